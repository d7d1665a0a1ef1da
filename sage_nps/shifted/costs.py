r"""
What shifted tableaux cost, by estimates that are fitted to timings
"""

from __future__ import annotations

from math import log2, sqrt

from sage_nps import kernel
from sage_nps.complexity.costs import estimated_sub_shapes
from sage_nps.inputs.costs import clipped, require_cells
from sage_nps.kernel.diagrams import Shape, ShiftedDiagram
from sage_nps.runtime.limits import require


def require_shifted_cells(shape: Shape) -> None:
    """Refuse a shape whose tableau would pass the limits. Sage makes an object for each entry."""
    require_cells(shape)
    require(f"a shifted tableau of {sum(shape)} cells", 2e-6 * sum(shape), 500 * sum(shape))


def require_hook_walk(shape: Shape) -> None:
    """Refuse Sagan's walk, if it would pass the limit on time."""
    require("the hook walk", seconds=50 * sum(shape) * kernel.STEP)


def require_average(shape: Shape) -> None:
    """Refuse a shape of two or more rows whose exact average would pass the limits."""
    shape = ShiftedDiagram(clipped(shape))
    size, rows, lower_cells = sum(shape), len(shape), sum(shape[1:])
    count, lower = estimated_sub_shapes(shape)
    widest = min(lower, 2 * sqrt(rows) * count / size + 1)  # the most sub-shapes of one size
    # The lengths of a count of tableaux and of a weight, in the 30-bit digits of Python.
    count_digits = 1 + lower_cells * log2(2 * rows * size / lower_cells) / 60
    weight_digits = 1 + size / 20
    step = 5e-7 + 2e-9 * (count_digits + 4) * weight_digits
    memory = 2 * widest * (200 + 8 * rows + 8 * count_digits + 4 * weight_digits)
    instead = "a smaller shape, or the mean of nps_exchanges on random fillings"
    require("the shifted average", count * rows * step / 2, memory, instead)
