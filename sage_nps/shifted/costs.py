r"""
What shifted tableaux cost, by estimates that are fitted to timings
"""

from __future__ import annotations

from sage_nps import kernel
from sage_nps.inputs.costs import require_cells
from sage_nps.kernel.diagrams import Shape
from sage_nps.runtime.limits import require


def require_shifted_cells(shape: Shape) -> None:
    """Refuse a shape whose tableau would pass the limits. Sage makes an object for each entry."""
    require_cells(shape)
    require(f"a shifted tableau of {sum(shape)} cells", 2e-6 * sum(shape), 500 * sum(shape))


def require_hook_walk(shape: Shape) -> None:
    """Refuse Sagan's walk, if it would pass the limit on time."""
    require("the hook walk", seconds=50 * sum(shape) * kernel.STEP)
