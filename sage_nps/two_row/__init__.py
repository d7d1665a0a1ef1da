r"""
Closed forms for shapes with two rows, and their proofs

:class:`TwoRowNPS` is the interface. Behind it, each layer imports only from
those below it:

- ``rows`` -- reads and checks the lengths of the rows
- ``proofs`` -- the steps of the proofs, and the search for their recurrences and certificates
- ``results`` -- the closed forms as symbolic expressions that are accurate in floating point
- ``costs`` -- estimates of time and memory
- ``checker`` -- decides whether a step follows from the steps that it cites
- ``formulas`` -- the closed forms, as trees; the same tree is evaluated and proved
"""

from sage_nps.runtime.extras import load_modules, load_symbolics, needs

_NEEDS = ("TwoRowNPS", "passagemath-symbolics", "passagemath-flint", "passagemath-singular")

load_symbolics(*_NEEDS)
# Sage would import this in the middle of a substitution, where an interrupt is not safe.
load_modules("TwoRowNPS", ["sage.arith.numerical_approx"])
with needs(*_NEEDS):
    from sage_nps.two_row.two_row_nps import TwoRowNPS

__all__ = ["TwoRowNPS"]
