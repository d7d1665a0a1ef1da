r"""
The bijection on shifted shapes
"""

from __future__ import annotations

from typing import Any

from sage.rings.integer import Integer

from sage_nps.bijection.costs import watched
from sage_nps.inputs.fillings import Filling, as_filling, require_sorted
from sage_nps.kernel.diagrams import ShiftedDiagram
from sage_nps.kernel.rows import flatten, split
from sage_nps.runtime.interrupts import interruptible
from sage_nps.shifted import costs
from sage_nps.shifted.results import plain_rows, sorted_result
from sage_nps.shifted.tabloids import as_tabloid
from sage_nps.shifted.top_row import sort_top_row, unsort_top_row


@interruptible
def nps_bijection(filling: Any) -> tuple[Any, list[list[tuple[Integer, Integer]]]]:
    r"""
    Return the filling sorted in row order and its hook tabloid, which together determine it.

    The *hook* of `(i, j)` consists of that cell, those to its right, those below it, and all of
    row `j + 1`. A *hook tabloid* names a cell of each cell's hook. Each pair of a shifted
    standard tableau and a hook tabloid comes from exactly one filling.

    The sort is Fischer's. The tabloid is this package's own, and may differ from hers.
    :doc:`/proofs/shifted_bijection` defines it.

    INPUT:

    - ``filling`` -- as for :func:`~sage_nps.shifted.nps_sort`

    OUTPUT:

    The result of :func:`~sage_nps.shifted.nps_sort`, and the tabloid as rows of cells `(i, j)`.
    Its rows are listed without their indentation, and its cells count it.

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: T, H = shifted.nps_bijection([[3, 9, 8, 6], [1, 2, 5], [4, 7]]); T
        [(1, 2, 3, 5), (4, 6, 8), (7, 9)]
        sage: H
        [[(1, 2), (2, 3), (0, 2), (1, 3)], [(1, 1), (1, 2), (1, 3)], [(2, 2), (2, 3)]]
        sage: shifted.nps_inverse(T, H)
        [[3, 9, 8, 6], [1, 2, 5], [4, 7]]

    .. SEEALSO:: :func:`~sage_nps.shifted.nps_inverse`, :func:`~sage_nps.shifted.nps_trace`
    """
    filling = as_filling(filling, kind=ShiftedDiagram)
    rows, tabloid = _sorted_and_recorded(filling)
    return sorted_result(filling, flatten(rows)), tabloid


@interruptible
def nps_hook_tableau(filling: Any) -> list[list[tuple[Integer, Integer]]]:
    r"""
    Return the hook tabloid of a shifted filling, as in :func:`~sage_nps.shifted.nps_bijection`.

    INPUT:

    - ``filling`` -- as for :func:`~sage_nps.shifted.nps_sort`

    EXAMPLES:

    In a filling that is sorted already, each cell names itself::

        sage: from sage_nps import shifted
        sage: shifted.nps_hook_tableau([[1, 2], [3]]), shifted.nps_hook_tableau([[3, 2], [1]])
        ([[(0, 0), (0, 1)], [(1, 1)]], [[(1, 1), (1, 1)], [(1, 1)]])
    """
    return _sorted_and_recorded(as_filling(filling, kind=ShiftedDiagram))[1]


@interruptible
def nps_inverse(tableau: Any, tabloid: Any) -> list[list[Any]]:
    r"""
    Return the rows of the filling that :func:`~sage_nps.shifted.nps_bijection` maps to this pair.

    INPUT:

    - ``tableau`` -- a shifted filling that rises along its rows and columns
    - ``tabloid`` -- rows of the same lengths, with a cell `(i, j)` of each cell's hook

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: shifted.nps_inverse([[1, 2], [3]], [[(1, 1), (0, 1)], [(1, 1)]])
        [[3, 1], [2]]
        sage: shifted.nps_inverse([[1, 2], [3]], [[(0, 0), (0, 0)], [(1, 1)]])
        Traceback (most recent call last):
        ...
        ValueError: cell (0, 1) of the hook tabloid names (0, 0), which is not in its hook
    """
    tableau = as_filling(tableau, "the tableau", ShiftedDiagram)
    require_sorted("the tableau", tableau)
    shape = tableau.shape
    seconds = costs.require_inverse(shape)
    named, rows = as_tabloid(tabloid, shape), split(shape, tableau.ranks)
    with watched("the inverse", "inverting", seconds) as poll:
        for i, cells in enumerate(named):
            local = [(a - i, b - i) for a, b in cells]
            unsort_top_row(rows[i:], local, _share(poll, i, len(shape)))
    return plain_rows(tableau, flatten(rows))


def _sorted_and_recorded(filling: Filling) -> tuple[list[list[int]], list[list[Any]]]:
    shape = filling.shape
    costs.require_shifted_cells(shape)
    rows, tabloid = split(shape, filling.ranks), []
    numbers = [Integer(k) for k in range(max(shape, default=0))]
    seconds = costs.bijection_seconds(filling)
    with watched("this bijection", "sorting", seconds) as poll:
        for done, i in enumerate(reversed(range(len(shape)))):
            named = sort_top_row(rows[i:], _share(poll, done, len(shape)))
            tabloid.append([(numbers[a + i], numbers[b + i]) for a, b in named])
    return rows, tabloid[::-1]


def _share(poll: Any, done: int, rows: int) -> Any:
    return lambda fraction: poll((done + fraction) / rows)
