r"""
Fillings

The algorithm only compares entries, so the kernel gets their ranks.
"""

from __future__ import annotations

import heapq
import operator
from array import array
from itertools import chain
from reprlib import repr as short_repr
from typing import Any, NamedTuple

from sage.combinat.tableau import StandardTableaux, Tableau, Tableaux
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.inputs.options import as_list, require_items
from sage_nps.inputs.shapes import Shape, as_shape, cell_at, refuse_skew, require_cells

# Python cannot be interrupted inside one sort, so long lists are sorted in pieces.
_PIECE = 2**14


class Filling(NamedTuple):
    r"""
    A shape, the rank of each cell's entry, and the entries in rising order.

    ``entries`` is ``None`` if they are `1, \ldots, n`.

    EXAMPLES::

        sage: from sage_nps.inputs.fillings import as_filling
        sage: as_filling([["c", "a"], ["b"]])
        Filling(shape=(2, 1), ranks=array('i', [3, 1, 2]), entries=['a', 'b', 'c'])
    """

    shape: Shape
    ranks: array
    entries: list[Any] | None = None

    def tableau(self, ranks: array, is_sorted: bool = False) -> Tableau:
        r"""
        Return the tableau that has these entries arranged by ``ranks``.

        EXAMPLES::

            sage: from array import array
            sage: from sage_nps.inputs.fillings import as_filling
            sage: as_filling([["c", "a"], ["b"]]).tableau(array("i", [1, 3, 2]))
            [['a', 'c'], ['b']]
        """
        parent = StandardTableaux() if is_sorted and self.entries is None else Tableaux()
        if self.entries is None:
            rows = kernel.numbers(self.shape, ranks, Integer)
        else:
            rows = kernel.gather(self.shape, ranks, self.entries, 1)
        return parent.element_class(parent, rows, check=False)


def as_rows(name: str, rows: Any) -> tuple[Shape, list[tuple]]:
    r"""
    Return the shape and the rows of a tableau, a matrix, an array or a list of rows.

    EXAMPLES::

        sage: from sage_nps.inputs.fillings import as_rows
        sage: as_rows("a filling", [range(2), [5], []])
        ((2, 1), [(0, 1), (5,)])
    """
    rows = as_list(name, rows)
    require_items(name, *rows)
    rows = [
        row if type(row) is tuple else tuple(as_list(f"row {i} of {name}", row))
        for i, row in enumerate(rows)
    ]
    refuse_skew(rows)
    shape = as_shape([len(row) for row in rows])
    require_cells(shape)
    return shape, rows[: len(shape)]


def as_filling(filling: Any, name: str = "a filling") -> Filling:
    r"""
    Check that the entries are distinct and comparable, and rank them.

    EXAMPLES::

        sage: from sage_nps.inputs.fillings import as_filling
        sage: as_filling([[1/2, -3], [2^70]]).ranks
        array('i', [2, 1, 3])
        sage: as_filling([[1, 5], [5]])
        Traceback (most recent call last):
        ...
        ValueError: the entry 5 is repeated, in cells (0, 1) and (1, 0)
        sage: as_filling([[1, "a"]])
        Traceback (most recent call last):
        ...
        TypeError: the entries 1 in cell (0, 0) and 'a' in cell (0, 1) do not compare
    """
    shape, rows = as_rows(name, filling)
    ranks = kernel.small_integers(rows, (Integer, int))
    if ranks is not None and kernel.is_permutation(ranks):
        return Filling(shape, ranks)

    entries = [_clean(entry) for entry in chain.from_iterable(rows)]
    rising = _rising_places(shape, entries)
    ranks = array("i", [0]) * len(entries)
    for rank, place in enumerate(rising, 1):
        ranks[place] = rank
    entries = [entries[place] for place in rising]
    if all(type(e) in (Integer, Rational) and e == k for k, e in enumerate(entries, 1)):
        return Filling(shape, ranks)
    return Filling(shape, ranks, entries)


def require_sorted(name: str, filling: Filling) -> None:
    r"""
    Raise unless the filling rises along its rows and down its columns.

    EXAMPLES::

        sage: from sage_nps.inputs.fillings import as_filling, require_sorted
        sage: require_sorted("the tableau", as_filling([[2, 3], [1]]))
        Traceback (most recent call last):
        ...
        ValueError: the tableau must rise along rows and columns, but falls from cell (0, 0)
        to cell (1, 0)
    """
    start, above = 0, array("i")
    for i, length in enumerate(filling.shape):
        row = filling.ranks[start : start + length]
        for earlier, later, up, left in ((above, row, 1, 0), (row, row[1:], 0, 1)):
            if any(map(operator.gt, earlier, later)):
                j = list(map(operator.gt, earlier, later)).index(True)
                raise ValueError(
                    f"{name} must rise along rows and columns, "
                    f"but falls from cell {i - up, j} to cell {i, j + left}"
                )
        start, above = start + length, row


def _clean(entry: Any) -> Any:
    # NumPy's scalars compare through floats, which would merge large integers.
    if type(entry).__module__ == "numpy" and getattr(entry, "ndim", None) == 0:
        entry = entry.item()
    return Integer(entry) if type(entry) is int else entry


def _rising_places(shape: Shape, entries: list[Any]) -> list[int]:
    def describe(place: int) -> str:
        return f"{short_repr(entries[place])} in cell {cell_at(shape, place)}"

    def incomparable(*places: int) -> str:
        first, second = map(describe, sorted(places))
        return f"the entries {first} and {second} do not compare"

    class Compared(int):
        def __lt__(self, other: Any) -> bool:
            try:
                return bool(entries[self] < entries[other])
            except (TypeError, ValueError, ArithmeticError) as error:
                raise TypeError(incomparable(int(self), int(other))) from error

    def sort(key: Any) -> list[int]:
        places = range(len(entries))
        pieces = [sorted(places[k : k + _PIECE], key=key) for k in places[::_PIECE]]
        return list(heapq.merge(*pieces, key=key))

    for place, entry in enumerate(entries):
        if type(entry) is not Integer and _is_unordered(entry):
            raise ValueError(f"the entry {describe(place)} does not compare with anything")
    try:
        rising = sort(entries.__getitem__)
    except (TypeError, ValueError, ArithmeticError):
        rising = sort(Compared)  # slower, but it names the cells
    for low, high in zip(rising, rising[1:]):
        if not entries[low] < entries[high]:
            if entries[low] == entries[high]:
                first, second = (cell_at(shape, place) for place in sorted((low, high)))
                raise ValueError(
                    f"the entry {short_repr(entries[low])} is repeated, "
                    f"in cells {first} and {second}"
                )
            raise ValueError(incomparable(low, high))
    return rising


def _is_unordered(entry: Any) -> bool:
    # Some of Sage's NaNs equal themselves, and its complex numbers compare as pairs.
    if entry is None or type(entry) is float:
        return entry is None or entry != entry
    if type(entry) is Rational or not hasattr(entry, "__float__") and type(entry) is not complex:
        return False
    try:
        number = complex(entry)
    except (TypeError, ValueError, ArithmeticError):
        return False
    imag = getattr(entry, "imag", 0)
    return number != number or number.imag != 0 and bool((imag() if callable(imag) else imag) != 0)
