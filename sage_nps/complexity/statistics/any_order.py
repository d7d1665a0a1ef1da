r"""
Totals for an order that is neither column nor row order

Such an order need not give each standard tableau equally often. All follows from
`\omega(k, x)`, the number of fillings whose result has `k` in the cell `x`.
"""

from __future__ import annotations

from array import array
from itertools import accumulate
from typing import Any

from sage.rings.integer import Integer

from sage_nps import kernel
from sage_nps.complexity.distribution import require_states
from sage_nps.inputs.orders import as_order, plain_order
from sage_nps.kernel.diagrams import Shape
from sage_nps.runtime.progress import progress_bar


def unusual_visits(shape: Shape, order: Any) -> array | None:
    r"""
    Read an order; return its visits, or ``None`` if they are those of column or row order.

    EXAMPLES::

        sage: from sage_nps.complexity.statistics.any_order import unusual_visits
        sage: [unusual_visits((3r, 2r), order) for order in ("row", [[1, 2, 3], [4, 5]])]
        [None, None]
        sage: unusual_visits((3r, 2r), [[1, 2, 5], [3, 4]])
        array('i', [0, 1, 1, 0, 0])
    """
    order = plain_order(shape, order)
    # With a name, the shape may be far too large to list its cells.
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
    require_states("an order other than column and row order", shape, False, "one of those two")
    with progress_bar("following every filling", progress) as report:
        return kernel.placements(shape, visits, report)


def drop_distances(shape: Shape, visits: array, progress: bool | None) -> list[Integer]:
    r"""
    Return the sum of `|x|\, d(b, x)` over the cells, for `b = 1, \ldots, n`.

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
