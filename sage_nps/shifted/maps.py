r"""
The sort on shifted shapes, Fischer's bijection and its inverse
"""

from __future__ import annotations

from array import array
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps.bijection.maps import likely_exchanges, may_take_too_long, sort_ranks, watched
from sage_nps.inputs.fillings import (
    Filling,
    as_filling,
    require_same_shape,
    require_sorted,
    unchecked,
)
from sage_nps.inputs.kinds import (
    as_integer,
    as_list,
    as_list_of_rows,
    is_kind,
    require_cells,
    require_items,
    shown,
)
from sage_nps.kernel.diagrams import Diagram, Shape, ShiftedDiagram
from sage_nps.kernel.rows import flatten, split
from sage_nps.limits import require
from sage_nps.runtime.extras import needs
from sage_nps.runtime.workers import progress_bar
from sage_nps.shifted.top_row import sort_top_row, unsort_top_row

# --- The sort on shifted shapes


def nps_sort(filling: Any, order: Any = "row") -> Any:
    r"""
    Return the filling of a shifted shape, sorted by the NPS algorithm.

    INPUT:

    - ``filling`` -- a list of rows of strictly falling lengths, with distinct,
      comparable entries; or a ``ShiftedPrimedTableau`` without primes
    - ``order`` -- (default: ``"row"``) how the cells are visited:

      - ``"row"`` -- row by row from the bottom, each from the right
      - ``"column"`` -- column by column from the right, each from the bottom
      - a shifted standard tableau of the same shape -- from its largest entry down

      Only row order is known to give each standard tableau equally often.
      Column order does not, on `(4, 3, 2, 1)`.

    OUTPUT:

    A ``ShiftedPrimedTableau`` without primes if the entries are positive integers,
    else a list of rows.

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: filling = [[8, 10, 7, 9], [2, 1, 4], [5, 6], [3]]
        sage: shifted.nps_sort(filling)
        [(1, 2, 4, 7), (3, 5, 8), (6, 9), (10,)]
        sage: shifted.nps_sort(filling, "column")
        [(1, 2, 3, 6), (4, 5, 7), (8, 9), (10,)]
        sage: shifted.nps_sort([["pear", "fig"], ["apple"]])
        [['apple', 'fig'], ['pear']]

    TESTS::

        sage: shifted.nps_sort([[1, 2], [3, 4]])
        Traceback (most recent call last):
        ...
        ValueError: a shifted shape must be strict, but row 0 has length 2 and row 1 has
        length 2, so cell (1, 2) has no cell above it
    """
    filling = as_filling(filling, kind=ShiftedDiagram)
    require_shifted_cells(filling.shape)
    return sorted_result(filling, sort_ranks(filling, order)[0])


def nps_exchanges(filling: Any, order: Any = "row") -> Integer:
    r"""
    Return the number of exchanges that the NPS algorithm makes on the shifted filling.

    INPUT:

    - ``filling``, ``order`` -- as for :func:`~sage_nps.shifted.nps_sort`

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: filling = [[8, 10, 7, 9], [2, 1, 4], [5, 6], [3]]
        sage: shifted.nps_exchanges(filling), shifted.nps_exchanges(filling, "column")
        (18, 17)
        sage: shifted.nps_exchanges(shifted.nps_sort(filling))
        0
    """
    return Integer(sort_ranks(as_filling(filling, kind=ShiftedDiagram), order)[1])


# --- The bijection on shifted shapes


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
    seconds = require_inverse(shape)
    named, rows = as_tabloid(tabloid, shape), split(shape, tableau.ranks)
    with watched("the inverse", "inverting", seconds) as poll:
        for i, cells in enumerate(named):
            local = [(a - i, b - i) for a, b in cells]
            unsort_top_row(rows[i:], local, _share(poll, i, len(shape)))
    return plain_rows(tableau, flatten(rows))


def _sorted_and_recorded(filling: Filling) -> tuple[list[list[int]], list[list[Any]]]:
    shape = filling.shape
    require_shifted_cells(shape)
    rows, tabloid = split(shape, filling.ranks), []
    numbers = [Integer(k) for k in range(max(shape, default=0))]
    seconds = bijection_seconds(filling)
    with watched("this bijection", "sorting", seconds) as poll:
        for done, i in enumerate(reversed(range(len(shape)))):
            named = sort_top_row(rows[i:], _share(poll, done, len(shape)))
            tabloid.append([(numbers[a + i], numbers[b + i]) for a, b in named])
    return rows, tabloid[::-1]


def _share(poll: Any, done: int, rows: int) -> Any:
    return lambda fraction: poll((done + fraction) / rows)


# --- From the kernel's ranks to Sage's shifted tableaux


def plain_rows(filling: Filling, ranks: array) -> list[list[Any]]:
    """Return the entries arranged by ``ranks``. Sage has no type for an unsorted filling."""
    return [list(row) for row in filling.arranged(ranks)]


def sorted_result(filling: Filling, ranks: array) -> Any:
    """Return the entries arranged by the sorted ``ranks``, in Sage's type if that can hold them."""
    if not all(map(_is_positive_integer, filling.entries or ())):
        return plain_rows(filling, ranks)
    rows = filling.arranged(ranks)
    with needs("shifted tableaux", "passagemath-combinat"):
        from sage.combinat.shifted_primed_tableau import PrimedEntry, ShiftedPrimedTableaux

    done = 0
    with progress_bar("building the tableau") as report:
        for i, row in enumerate(rows):
            rows[i] = tuple([PrimedEntry(None, entry + entry) for entry in row])
            done += len(row)
            report(done / len(ranks))
    return unchecked(ShiftedPrimedTableaux(), rows, preprocessed=True)


def _is_positive_integer(entry: Any) -> bool:
    return type(entry) in (Integer, Rational) and entry > 0 and entry.denominator() == 1


# --- Reading hook tabloids of shifted shapes


def as_tabloid(tabloid: Any, shape: Diagram) -> list[list[tuple[int, int]]]:
    """Return the rows of a hook tabloid of this shape, after checking each cell that it names."""
    name = "the hook tabloid"
    rows = as_list_of_rows(name, tabloid)
    require_items(name, *rows)
    rows = [
        as_list_of_rows(name, row)
        if is_kind(row, "numpy.ndarray")
        else as_list(f"row {i} of {name}", row)
        for i, row in enumerate(rows)
    ]
    while rows and not rows[-1]:
        rows.pop()
    require_same_shape(name, tuple(map(len, rows)), shape, name_cell=True)
    return [
        [_named_cell(shape, i, j, item) for j, item in enumerate(row, i)]
        for i, row in enumerate(rows)
    ]


def _named_cell(shape: Diagram, i: int, j: int, item: Any) -> tuple[int, int]:
    place = f"cell {i, j} of the hook tabloid"
    pair = as_list(f"the cell named in {place}", item)
    if len(pair) != 2:
        raise ValueError(f"{place} must name a cell (row, column), not {shown(item)}")
    a, b = (as_integer(f"a coordinate in {place}", z) for z in pair)
    is_cell = 0 <= a < len(shape) and a <= b < a + shape[a]
    if not (is_cell and ((a == i and b >= j) or (b == j and a >= i) or a == j + 1)):
        raise ValueError(f"{place} names {shown((a, b))}, which is not in its hook")
    return a, b


# --- Estimates of cost, fitted to timings

_SLIDE = 5e-7  # the seconds of one exchange in Python


def require_shifted_cells(shape: Shape) -> None:
    """Refuse a shape whose tableau would pass the limits. Sage makes an object for each entry."""
    require_cells(shape)
    require(f"a shifted tableau of {sum(shape)} cells", 2e-6 * sum(shape), 500 * sum(shape))


def bijection_seconds(filling: Filling) -> float:
    """Guess the time of the bijection, if it might pass the limit."""
    shape, ranks, _ = filling
    return _SLIDE * likely_exchanges(shape, ranks) if may_take_too_long(shape, _SLIDE) else 0


def require_inverse(shape: Shape) -> float:
    """Return the time of the inverse, which sweeps a row for each of its cells, or raise."""
    require_shifted_cells(shape)
    seconds = 2e-7 * sum(length * (length + 2 * (len(shape) - i)) for i, length in enumerate(shape))
    require("the inverse", seconds)
    return seconds
