r"""
Totals for an order that is neither column nor row order

Such an order need not give each standard tableau equally often. The drop function, the exchange
numbers and the average all follow from `\omega(k, x)`, the number of fillings whose sorted
tableau has `k` in the cell `x`. An order is given by its *visits*: the row of each cell in turn.
"""

from __future__ import annotations

from array import array
from itertools import accumulate
from typing import Any

from sage.rings.integer import Integer

from sage_nps import kernel
from sage_nps.complexity.costs import require_states
from sage_nps.inputs.orders import as_order, plain_order
from sage_nps.kernel.diagrams import Shape
from sage_nps.runtime.progress import progress_bar


def visits_unless_usual(shape: Shape, order: Any) -> array | None:
    """Read an order; return its visits, or ``None`` if they are those of column or row order."""
    order = plain_order(shape, order)
    # A named order is not spelled out, since the shape may have far too many cells for that.
    if isinstance(order, str):
        return None
    visits = as_order(shape, order)
    return None if visits in (as_order(shape, "column"), as_order(shape, "row")) else visits


def omega(shape: Shape, visits: array, progress: bool | None) -> dict[tuple[int, int, int], int]:
    r"""
    Return the `\omega(k, (i, j))` that are not 0, by `(k, i, j)`.

    EXAMPLES::

        sage: from array import array
        sage: from sage_nps.complexity.statistics.any_order import omega
        sage: sorted(omega((2r, 1r), array("i", [0, 1, 0]), None).items())
        [((1, 0, 0), 6), ((2, 0, 1), 3), ((2, 1, 0), 3), ((3, 0, 1), 3), ((3, 1, 0), 3)]
    """
    what = "an order other than column and row order"
    require_states(what, shape, instead="one of those two")
    with progress_bar("following every filling", progress) as report:
        return kernel.placements(shape, visits, report)


def drop_distances(shape: Shape, visits: array, progress: bool | None) -> list[Integer]:
    r"""
    Return `T_1, \ldots, T_n`, where `T_b` sums `i + j` at the end of the slide of `b`.

    The sum is over all fillings. The slide of `b` ends in the cell `x` in
    `d(b, x) = \sum_{k \geq b} \omega(k, x) / (n - b + 1)` of them.

    EXAMPLES::

        sage: from array import array
        sage: from sage_nps.complexity.statistics.any_order import drop_distances
        sage: drop_distances((2r, 1r), array("i", [0, 1, 0]), None)
        [4, 6, 6]
    """
    counts, distances = omega(shape, visits, progress), [0] * sum(shape)
    for (k, i, j), count in counts.items():
        distances[-k] += (i + j) * count
    return [Integer(total // larger) for larger, total in enumerate(accumulate(distances), 1)][::-1]
