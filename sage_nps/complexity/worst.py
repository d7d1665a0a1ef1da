r"""
The worst case

An entry can slide no further than to the most distant cell below and to the
right of it. Schneider and Sulzgruber prove that one filling makes every entry
go that far.
"""

from __future__ import annotations

from array import array
from typing import Any

from sage.combinat.tableau import Tableau
from sage.rings.integer import Integer

from sage_nps.inputs.costs import require_cells
from sage_nps.inputs.fillings import Filling
from sage_nps.inputs.shapes import as_shape
from sage_nps.kernel.diagrams import distance_sum
from sage_nps.kernel.rows import flatten
from sage_nps.runtime.interrupts import interruptible


def nps_worst_complexity(shape: Any) -> Integer:
    r"""
    Return `W`, the most exchanges that the NPS algorithm makes on a filling of the shape.

    INPUT:

    - ``shape`` -- a partition, or a tableau for its shape

    EXAMPLES::

        sage: import sage_nps
        sage: Partition([4, 4, 2]).nps_worst_complexity()
        17
        sage: sage_nps.nps_worst_complexity([10^9, 10^9])
        1000000000000000000

    ALGORITHM:

    The sum over the cells of the distance to the furthest cell below and to the
    right, in time linear in the number of rows.
    """
    shape = as_shape(shape)
    # Runs of columns, from the left, in which the furthest cell has the same i + j.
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
    return Integer(total - distance_sum(shape))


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
    pieces = [(0, len(shape), 0)]
    while pieces:
        top, end, left = pieces.pop()
        bottom = i = top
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
