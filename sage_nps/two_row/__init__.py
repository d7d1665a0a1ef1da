r"""
Closed forms for shapes with two rows, and their proofs

:class:`TwoRowNPS` is the interface. Behind it, each layer imports only from
those below it:

- ``proofs`` -- the steps, and the search for their certificates
- ``checker`` -- decides whether a step follows from the steps that it cites
- ``formulas`` -- the closed forms, as trees that are evaluated and proved alike
"""

from sage_nps.extras import load_symbolics

load_symbolics("TwoRowNPS", "passagemath-symbolics", "passagemath-flint", "passagemath-singular")

from sage_nps.two_row.two_row_nps import TwoRowNPS  # noqa: E402

__all__ = ["TwoRowNPS"]
