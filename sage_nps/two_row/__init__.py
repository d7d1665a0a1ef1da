r"""
Closed forms for shapes with two rows, and their proofs

- ``two_row_nps`` -- :class:`TwoRowNPS`, the interface
- ``proofs`` -- the proofs, as relations that Sage checks
- ``forms`` -- the closed forms, each stated once; the same expression is evaluated and proved
- ``saved`` -- the functions that formulas saved in format 2 call when they are loaded
"""

from sage_nps.runtime.extras import load_modules, needs
from sage_nps.runtime.interrupts import make_interruptible

load_modules("TwoRowNPS", ["sage_nps.symbolic"])  # which starts the symbolic part of a modular Sage
with needs("TwoRowNPS"):
    from sage_nps.two_row.two_row_nps import TwoRowNPS

__all__ = ["TwoRowNPS"]
make_interruptible(TwoRowNPS)
