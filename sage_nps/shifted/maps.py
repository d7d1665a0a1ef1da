r"""
The sort on shifted shapes, Fischer's bijection and its inverse
"""

from __future__ import annotations

from array import array
from collections.abc import Callable
from functools import cache
from itertools import chain
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.bijection.maps import likely_exchanges, may_take_too_long, sort_ranks, watched
from sage_nps.inputs.fillings import (
    MOST_SHARED,
    Filling,
    as_filling,
    require_same_shape,
    require_sorted,
    shared,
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
from sage_nps.kernel.shifted_rows import shifted_bijection, shifted_inverse
from sage_nps.limits import require
from sage_nps.runtime.extras import needs
from sage_nps.runtime.workers import progress_bar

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
    ranks, tabloid = _sorted_and_recorded(filling)
    return sorted_result(filling, ranks), tabloid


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
    named = as_tabloid(tabloid, shape)
    with watched("the inverse", "inverting", seconds) as poll:
        return plain_rows(tableau, shifted_inverse(shape, tableau.ranks, named, poll))


def _sorted_and_recorded(filling: Filling) -> tuple[array, list[list[Any]]]:
    shape = filling.shape
    require_shifted_cells(shape)
    with watched("this bijection", "sorting", bijection_seconds(filling)) as poll:
        ranks, named = shifted_bijection(shape, filling.ranks, poll)
    integers = shared(Integer, max(shape, default=0))
    rows, columns = (kernel.gather(shape, named[k::2], integers, 0) for k in (0, 1))
    return ranks, [[*zip(*both)] for both in zip(rows, columns)]


# --- From the kernel's ranks to Sage's shifted tableaux


def plain_rows(filling: Filling, ranks: array) -> list[list[Any]]:
    """Return the entries arranged by ``ranks``. Sage has no type for an unsorted filling."""
    return [list(row) for row in filling.arranged(ranks)]


def sorted_result(filling: Filling, ranks: array) -> Any:
    """Return the entries arranged by the sorted ``ranks``, in Sage's type if that can hold them."""
    if not all(map(_is_positive_integer, filling.entries or ())):
        return plain_rows(filling, ranks)
    with needs("shifted tableaux", "passagemath-combinat"):
        from sage.combinat.shifted_primed_tableau import PrimedEntry, ShiftedPrimedTableaux

    if filling.entries is None and len(ranks) <= MOST_SHARED:
        rows = kernel.gather(filling.shape, ranks, shared(_unprimed(PrimedEntry), len(ranks)), 0)
    else:
        rows, done = filling.arranged(ranks), 0
        with progress_bar("building the tableau") as report:
            for i, row in enumerate(rows):
                rows[i] = tuple([*map(_unprimed(PrimedEntry), row)])
                done += len(row)
                report(done / len(ranks))
    return unchecked(ShiftedPrimedTableaux(), rows, preprocessed=True)


@cache
def _unprimed(kind: type) -> Callable[[Any], Any]:
    """Return the function from an integer to Sage's ``PrimedEntry``, which stores its double."""
    return lambda entry: kind(None, entry + entry)


def _is_positive_integer(entry: Any) -> bool:
    return type(entry) in (Integer, Rational) and entry > 0 and entry.denominator() == 1


# --- Reading hook tabloids of shifted shapes


def as_tabloid(tabloid: Any, shape: Diagram) -> array:
    """Return the row and the column that each cell of a hook tabloid names, after checking them."""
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
    cells = [(i, j) for i, length in enumerate(shape) for j in range(i, i + length)]
    items = [*chain.from_iterable(rows)]
    is_plain = {*map(type, items)} <= {tuple, list} and {*map(len, items)} <= {2}
    named: Any = is_plain and kernel.small_integers([*map(tuple, items)], (Integer, int))
    named = named or [z for cell, item in zip(cells, items) for z in _as_pair(cell, item)]
    for (i, j), a, b in zip(cells, named[::2], named[1::2]):
        is_in_hook = (a == i and b >= j) or (b == j and a >= i) or a == j + 1
        if not (is_in_hook and a < len(shape) and a <= b < a + shape[a]):
            raise ValueError(
                f"cell {i, j} of {name} names {shown((a, b))}, which is not in its hook"
            )
    return array("i", named)


def _as_pair(cell: tuple[int, int], item: Any) -> list[int]:
    place = f"cell {cell} of the hook tabloid"
    pair = as_list(f"the cell named in {place}", item)
    if len(pair) != 2:
        raise ValueError(f"{place} must name a cell (row, column), not {shown(item)}")
    return [as_integer(f"a coordinate in {place}", z) for z in pair]


# --- Estimates of cost, fitted to timings

_SLIDE = 6e-9 if kernel.COMPILED else 8e-7  # the seconds of one exchange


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
    steps = sum(length * (length + 2 * (len(shape) - i)) for i, length in enumerate(shape))
    seconds = steps * _SLIDE / 2
    require("the inverse", seconds)
    return seconds
