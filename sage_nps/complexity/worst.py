r"""
The worst case, and a filling that reaches it
"""

from __future__ import annotations

from array import array
from typing import Any

from sage.combinat.tableau import Tableau
from sage.rings.integer import Integer

from sage_nps.inputs.costs import require_cells
from sage_nps.inputs.fillings import Filling
from sage_nps.inputs.shapes import as_shape
from sage_nps.kernel.diagrams import Shape, distance_sum
from sage_nps.kernel.rows import flatten
from sage_nps.runtime.interrupts import interruptible


def nps_worst_complexity(shape: Any) -> Integer:
    r"""
    Return `W`, the most exchanges that the NPS algorithm makes on a filling of the shape.

    The Novelli--Pak--Stoyanovskii algorithm sorts a *filling*, which has `1, \ldots, n` in the
    `n` cells in any arrangement, into a standard tableau. It visits the columns from right to
    left, each from the bottom up. The entry of the visited cell *slides*: it is exchanged with
    the smaller of its neighbours to the right and below, until neither is smaller than it.

    The *worst-case complexity* `W` is the largest number of exchanges over all `n!` fillings.
    An entry slides at most to the furthest cell that lies weakly below and to the right of it.
    Schneider and Sulzgruber prove that in some filling every entry goes that far. So `W` is the
    sum over the cells of the number of steps to that furthest cell.

    INPUT:

    - ``shape`` -- a partition, or a tableau for its shape

    OUTPUT:

    An ``Integer``.

    EXAMPLES:

    On the shape `(2, 2)` the last cell is the furthest from each, at 2, 1, 1 and 0 steps::

        sage: import sage_nps
        sage: Partition([2, 2]).nps_worst_complexity()
        4
        sage: [slide.path for slide in Tableau([[4, 2], [3, 1]]).nps_trace()]
        [[(1, 1)], [(0, 1), (1, 1)], [(1, 0), (1, 1)], [(0, 0), (0, 1), (1, 1)]]

    The time is linear in the number of rows::

        sage: Partition([4, 4, 2]).nps_worst_complexity()
        17
        sage: sage_nps.nps_worst_complexity([10^9, 10^9])
        1000000000000000000

    .. SEEALSO::

        :func:`~sage_nps.nps_worst_tableau`, :func:`~sage_nps.nps_average_complexity`,
        :func:`~sage_nps.nps_distribution`

    REFERENCES:

    - J.-C. Novelli, I. Pak and A. V. Stoyanovskii, *A direct bijective proof of the hook-length
      formula*, Discrete Math. Theor. Comput. Sci. 1 (1997), 53--67.
    - C. Schneider and R. Sulzgruber, *Asymptotic and exact results on the complexity of the
      Novelli--Pak--Stoyanovskii algorithm*, `arXiv:1606.07597 <https://arxiv.org/abs/1606.07597>`_.
    """
    return Integer(worst_complexity(as_shape(shape)))


def worst_complexity(shape: Shape) -> int:
    """Return `W`: the sum of `i + j` over the furthest cell from each cell, less `N`."""
    # The rows are read from the bottom up. A row falls into runs of cells whose furthest cells
    # have the same i + j. This stack holds that value and the width of each run, from the left.
    runs: list[tuple[int, int]] = []
    covered = in_row = total = 0
    for i in reversed(range(len(shape))):
        furthest, width = i + shape[i] - 1, shape[i] - covered
        while runs and runs[-1][0] <= furthest:
            beaten, beaten_width = runs.pop()
            in_row -= beaten * beaten_width
            width += beaten_width
        runs.append((furthest, width))
        covered = shape[i]
        in_row += furthest * width
        total += in_row
    return total - distance_sum(shape)


@interruptible
def nps_worst_tableau(shape: Any) -> Tableau:
    r"""
    Return a filling on which the NPS algorithm, in column order, makes `W` exchanges.

    INPUT:

    - ``shape`` -- a partition

    EXAMPLES::

        sage: import sage_nps
        sage: T = Partition([5, 4, 1, 1]).nps_worst_tableau(); T
        [[5, 4, 3, 2, 1], [9, 8, 7, 6], [11], [10]]
        sage: T.nps_exchanges(), T.nps_worst_complexity()
        (17, 17)

    ALGORITHM:

    The rectangle from the first cell to a furthest corner gets the smallest
    entries, rising in the order of their visit, so each slides to that corner.
    What lies to its right, and then what lies below it, is filled likewise.
    """
    shape = as_shape(shape)
    require_cells(shape)
    rows = [array("i", [0]) * length for length in shape]
    entry = 0
    # The pieces left to fill: their first row, the row after their last, and their first column.
    pieces = [(0, len(shape), 0)]
    while pieces:
        top, end, left = pieces.pop()
        bottom = i = top  # bottom becomes the first row that ends in a furthest corner
        while i < end and shape[i] > left:
            if i + shape[i] > bottom + shape[bottom]:
                bottom = i
            i += 1
        if i == top:
            continue
        for j in reversed(range(left, shape[bottom])):
            for row in range(bottom, top - 1, -1):
                entry += 1
                rows[row][j] = entry
        pieces += [(bottom + 1, end, left), (top, bottom, shape[bottom])]
    ranks = flatten(rows)
    return Filling(shape, ranks).tableau(ranks)
