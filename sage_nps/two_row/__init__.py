r"""
Closed forms for shapes with two rows, and their proofs

:class:`TwoRowNPS` is the interface. Behind it, each layer imports only from
those below it:

- ``rows`` -- reads the arguments
- ``proofs`` -- the steps, and the search for their recurrences and certificates
- ``results`` -- the closed forms as symbolic expressions that do not cancel
- ``checker`` -- decides whether a step follows from the steps that it cites
- ``formulas`` -- the closed forms, as trees that are evaluated and proved alike
"""

from sage_nps.runtime.extras import load_modules, load_symbolics, needs

_NEEDS = ("TwoRowNPS", "passagemath-symbolics", "passagemath-flint", "passagemath-singular")

load_symbolics(*_NEEDS)
load_modules("TwoRowNPS", ["sage.arith.numerical_approx"])  # else in the middle of a subs
with needs(*_NEEDS):
    from sage_nps.two_row.two_row_nps import TwoRowNPS

__all__ = ["TwoRowNPS"]
