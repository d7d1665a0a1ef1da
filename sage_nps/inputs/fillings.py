r"""
Fillings

The algorithm only compares entries, so the kernel gets their ranks.
"""

from __future__ import annotations

import operator
from array import array
from itertools import chain
from typing import Any, NamedTuple

from sage.combinat.tableau import StandardTableaux, Tableau, Tableaux
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.inputs.costs import require_cells
from sage_nps.inputs.entries import clean, rising_places
from sage_nps.inputs.kinds import as_list, as_list_of_rows, require_items
from sage_nps.inputs.shapes import as_shape, refuse_skew
from sage_nps.inputs.shifted import unwrapped, without_primes
from sage_nps.kernel.diagrams import Shape

# Sage 9.5 drops an interrupt while it joins categories, as it does to make this parent.
_STANDARD = StandardTableaux()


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
        parent = _STANDARD if is_sorted and self.entries is None else Tableaux()
        return unchecked(parent, self._arranged(ranks))

    def _arranged(self, ranks: array) -> list[tuple]:
        if self.entries is None:
            return kernel.numbers(self.shape, ranks, Integer)
        return kernel.gather(self.shape, ranks, self.entries, 1)


class _OfIntegers(Filling):
    # A new Sage integer costs as much as dozens of exchanges, so results reuse those given.
    rows: list[tuple] | None = None

    def _arranged(self, ranks: array) -> list[tuple]:
        if self.rows is None:
            return super()._arranged(ranks)
        return kernel.rearrange(self.rows, self.ranks, ranks)


def unchecked(parent: Any, rows: Any, **options: Any) -> Any:
    r"""
    Return the element of ``parent`` with these rows, without Sage's slow check.

    All results are built here, since Sage may change how to skip the check.

    EXAMPLES::

        sage: from sage_nps.inputs.fillings import unchecked
        sage: unchecked(StandardTableaux(), [(1, 2)]).parent()
        Standard tableaux
    """
    return parent.element_class(parent, rows, check=False, **options)


def as_rows(name: str, rows: Any, shifted: bool = False) -> tuple[Shape, list[tuple]]:
    r"""
    Return the shape and the rows of a tableau, a matrix, an array or a list of rows.

    EXAMPLES::

        sage: from sage_nps.inputs.fillings import as_rows
        sage: as_rows("a filling", [range(2), [5], []])
        ((2, 1), [(0, 1), (5,)])
    """
    rows = as_list_of_rows(name, unwrapped(name, rows) if shifted else rows)
    if set(map(type, rows)) <= {tuple, list}:
        # A list can repeat one long row, so the copies are counted first.
        require_items(name, range(sum(map(len, rows))))
        rows = list(map(tuple, rows))
    else:
        require_items(name, *(row for row in rows if type(row) is not tuple))
        rows = [
            row if type(row) is tuple else tuple(as_list(f"row {i} of {name}", row, word=True))
            for i, row in enumerate(rows)
        ]
    if shifted:
        rows = [without_primes(i, row) for i, row in enumerate(rows)]
    refuse_skew(rows)
    shape = as_shape(list(map(len, rows)), shifted)
    require_cells(shape)
    return shape, rows[: len(shape)]


def as_filling(filling: Any, name: str = "a filling", shifted: bool = False) -> Filling:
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
    shape, rows = as_rows(name, filling, shifted)
    ranks = kernel.small_integers(rows, (Integer,))
    if ranks is None:
        ranks = kernel.small_integers(rows, (Integer, int))
        if ranks is not None and kernel.is_permutation(ranks):
            return Filling(shape, ranks)
    elif kernel.is_permutation(ranks):
        reusing = _OfIntegers(shape, ranks)
        reusing.rows = rows
        return reusing

    entries = [clean(entry) for entry in chain.from_iterable(rows)]
    rising = rising_places(shape, entries, shifted)
    ranks = array("i", [0]) * len(entries)
    for rank, place in enumerate(rising, 1):
        ranks[place] = rank
    entries = [entries[place] for place in rising]
    if all(type(e) in (Integer, Rational) and e == k for k, e in enumerate(entries, 1)):
        return Filling(shape, ranks)
    return Filling(shape, ranks, entries)


def require_sorted(name: str, filling: Filling, shifted: bool = False) -> None:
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
    if not shifted and kernel.is_sorted(filling.shape, filling.ranks):
        return
    start, above = 0, array("i")
    for i, length in enumerate(filling.shape):
        row = filling.ranks[start : start + length]
        for earlier, later, up, left in ((above, row, 1, 0), (row, row[1:], 0, 1)):
            if any(map(operator.gt, earlier, later)):
                j = list(map(operator.gt, earlier, later)).index(True) + i * shifted
                raise ValueError(
                    f"{name} must rise along rows and columns, "
                    f"but falls from cell {i - up, j} to cell {i, j + left}"
                )
        start, above = start + length, row[shifted:]
