r"""
Reading fillings

The algorithm only compares entries, so the kernel gets their ranks.
"""

from __future__ import annotations

import operator
from array import array
from functools import lru_cache
from itertools import chain, count
from typing import Any, NamedTuple

from sage.combinat.tableau import StandardTableaux, Tableau, Tableaux
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.inputs.costs import require_cells
from sage_nps.inputs.entries import as_entry, rising_places
from sage_nps.inputs.kinds import as_list, as_list_of_rows, is_kind, require_items
from sage_nps.inputs.shapes import as_diagram, refuse_skew, refuse_straight
from sage_nps.kernel.diagrams import Diagram

# Sage 9.5 drops an interrupt while it joins categories, as it does to make this parent.
_STANDARD = StandardTableaux()
_PLAIN_ROWS = {tuple, list}


class Filling(NamedTuple):
    r"""
    A shape, the rank of each cell's entry, and the entries in rising order.

    ``entries`` is ``None`` if they are `1, \ldots, n`.

    EXAMPLES::

        sage: from sage_nps.inputs.fillings import as_filling
        sage: as_filling([["c", "a"], ["b"]])
        Filling(shape=(2, 1), ranks=array('i', [3, 1, 2]), entries=['a', 'b', 'c'])
    """

    shape: Diagram
    ranks: array
    entries: list[Any] | None = None

    def tableau(self, ranks: array, is_sorted: bool = False) -> Tableau:
        """Return the tableau that has these entries arranged by ``ranks``."""
        parent = _STANDARD if is_sorted and self.entries is None else Tableaux()
        return unchecked(parent, self.arranged(ranks))

    def entry(self, rank: int) -> Any:
        """Return the entry of this rank."""
        return Integer(rank) if self.entries is None else self.entries[rank - 1]

    def arranged(self, ranks: array) -> list[tuple]:
        """Return the rows of that tableau."""
        if self.entries is None:
            return kernel.numbers(self.shape, ranks, Integer)
        return kernel.gather(self.shape, ranks, self.entries, 1)


class _OfIntegers(Filling):
    """A filling whose results reuse its Sage integers: a new one costs dozens of exchanges."""

    rows: list[tuple] | None = None

    def arranged(self, ranks: array) -> list[tuple]:
        if self.rows is None:
            return super().arranged(ranks)
        return kernel.rearrange(self.rows, self.ranks, ranks)


def unchecked(parent: Any, rows: Any, **options: Any) -> Any:
    r"""
    Return the element of ``parent`` with these rows, without Sage's slow check.

    All results are built here, since Sage may change how to skip the check.
    """
    return parent.element_class(parent, rows, check=False, **options)


def as_rows(name: str, rows: Any, kind: type[Diagram] = Diagram) -> tuple[Diagram, list[tuple]]:
    """Return the diagram and the rows of a tableau, a matrix, an array or a list of rows."""
    if kind.indent:
        refuse_straight(name, rows)
        rows = list(rows) if is_kind(rows, "sage.ShiftedPrimedTableau") else rows
    rows = as_list_of_rows(name, rows)
    if not _PLAIN_ROWS.issuperset(map(type, rows)):
        require_items(name, *(row for row in rows if type(row) is not tuple))
        rows = [
            row if type(row) is tuple else tuple(as_list(f"row {i} of {name}", row, word=True))
            for i, row in enumerate(rows)
        ]
    refuse_skew(rows, kind)
    shape = _diagram_of(kind, *map(len, rows))
    require_cells(shape)  # before the rows are copied: a list can repeat one long row
    rows = [*map(tuple, filter(None, rows))]
    return shape, [*map(_without_primes, count(), rows)] if kind.indent else rows


@lru_cache(maxsize=1)  # loops run over many fillings of one shape
def _diagram_of(kind: type[Diagram], *lengths: int) -> Diagram:
    return as_diagram(list(lengths), kind)


def _without_primes(i: int, row: tuple) -> tuple:
    """Return row ``i`` with integers for Sage's ``PrimedEntry``, none of which may have a prime."""
    samples = dict(zip(map(type, row), row))
    primed = {kind for kind, entry in samples.items() if is_kind(entry, "sage.PrimedEntry")}
    if not primed:
        return row
    for j, entry in enumerate(row, i):
        if type(entry) in primed and entry.is_primed():
            raise ValueError(
                f"the NPS algorithm takes no primed entries, but cell {i, j} holds {entry}"
            )
    return tuple([entry.integer() if type(entry) in primed else entry for entry in row])


def as_filling(filling: Any, name: str = "a filling", kind: type[Diagram] = Diagram) -> Filling:
    """Check that the entries are distinct and comparable, and rank them."""
    shape, rows = as_rows(name, filling, kind)
    ranks = kernel.small_integers(rows, (Integer,))
    if ranks is None:
        ranks = kernel.small_integers(rows, (Integer, int))
        if ranks is not None and kernel.is_permutation(ranks):
            return Filling(shape, ranks)
    elif kernel.is_permutation(ranks):
        reusing = tuple.__new__(_OfIntegers, (shape, ranks, None))  # the constructor is slow
        reusing.rows = rows
        return reusing

    entries = [as_entry(entry) for entry in chain.from_iterable(rows)]
    rising = rising_places(shape, entries)
    ranks = array("i", [0]) * len(entries)
    for rank, place in enumerate(rising, 1):
        ranks[place] = rank
    entries = [entries[place] for place in rising]
    if all(type(e) in (Integer, Rational) and e == k for k, e in enumerate(entries, 1)):
        return Filling(shape, ranks)
    return Filling(shape, ranks, entries)


def require_sorted(name: str, filling: Filling) -> None:
    """Raise unless the filling rises along its rows and down its columns."""
    shape = filling.shape
    if not shape.indent and kernel.is_sorted(shape, filling.ranks):
        return
    start, above = 0, array("i")
    for i, length in enumerate(shape):
        row = filling.ranks[start : start + length]
        for earlier, later, up, left in ((above, row, 1, 0), (row, row[1:], 0, 1)):
            if any(map(operator.gt, earlier, later)):
                j = list(map(operator.gt, earlier, later)).index(True) + shape.start(i)
                raise ValueError(
                    f"{name} must rise along rows and columns, "
                    f"but falls from cell {i - up, j} to cell {i, j + left}"
                )
        start, above = start + length, row[shape.indent :]
