r"""
Reading shapes, fillings and orders

The algorithm only compares entries, so the kernel gets their ranks.
"""

from __future__ import annotations

import operator
from array import array
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import chain, count
from reprlib import repr as short_repr
from typing import Any, NamedTuple

from sage.combinat.partition import Partition
from sage.combinat.skew_partition import SkewPartition
from sage.combinat.tableau import StandardTableaux, Tableau, Tableaux
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.real_double import RDF

from sage_nps import kernel
from sage_nps.inputs.entries import as_entry, rising_places
from sage_nps.inputs.kinds import (
    as_integer,
    as_list,
    as_list_of_rows,
    choose,
    describe,
    is_kind,
    require_cells,
    require_items,
    require_list,
    shown,
)
from sage_nps.kernel.diagrams import Diagram, Shape, indent_of
from sage_nps.kernel.rows import split

# --- Reading shapes


_INTEGERS = {int, Integer}


def as_shape(shape: Any, kind: type[Diagram] = Diagram) -> Diagram:
    """Return the diagram of a partition, of a list of parts or of a tableau."""
    parts = list(shape) if isinstance(shape, (list, tuple, Partition)) else _parts_of(shape, kind)
    if set(map(type, parts)) <= _INTEGERS and min(parts, default=0) >= 0:
        return as_diagram(list(map(int, parts)), kind)
    lengths = [as_integer(f"the length of row {i}", part, 0) for i, part in enumerate(parts)]
    return as_diagram(lengths, kind)


def symbolic_rows(shape: Any) -> list[Any] | None:
    """Return the items of a list or a vector if one of them has a variable, and else ``None``."""
    if not (isinstance(shape, (list, tuple)) or is_kind(shape, "sage.FreeModuleElement")):
        return None
    rows = as_list("a shape", shape)
    others = (row for row in rows if type(row) not in _INTEGERS)
    kinds = "sage.Expression", "sage.Polynomial", "sage.MPolynomial"
    return rows if any(is_kind(row, *kinds) and row.variables() for row in others) else None


def as_diagram(lengths: list[int], kind: type[Diagram]) -> Diagram:
    """Return the diagram with rows of these lengths, if they fall as they must."""
    if kind.indent:
        _require_strict(lengths)
    if lengths != sorted(lengths, reverse=True):
        i = next(i for i in range(1, len(lengths)) if lengths[i] > lengths[i - 1])
        raise ValueError(
            f"row lengths must not rise, but row {i - 1} has length {lengths[i - 1]} "
            f"and row {i} has length {lengths[i]}"
        )
    return kind(filter(None, lengths))


def _parts_of(shape: Any, kind: type[Diagram]) -> list[Any]:
    if isinstance(shape, SkewPartition):
        if shape.inner():
            raise ValueError(f"the NPS algorithm is not defined on the skew shape {shape}")
        return list(shape.outer())
    if kind.indent:
        refuse_straight("a tableau", shape)
    classes = ["sage.ShiftedPrimedTableau"] if kind.indent else ["sage.Tableau", "sage.SkewTableau"]
    if not is_kind(shape, *classes):
        return as_list("a shape", shape)
    rows = [row if type(row) is tuple else as_list("a tableau's row", row) for row in shape]
    refuse_skew(rows)
    return [len(row) for row in rows]


def refuse_straight(name: str, value: Any) -> None:
    """Raise if ``value`` is one of Sage's straight tableaux, where a shifted one is wanted."""
    if is_kind(value, "sage.Tableau", "sage.SkewTableau"):
        raise TypeError(
            f"{name} must be shifted, but {describe(value)} is straight; "
            "pass list(...) of it to indent its rows"
        )


def refuse_skew(rows: Any, kind: type[Diagram] = Diagram) -> None:
    """Raise if a row starts with ``None``, Sage's mark for the cells that a skew shape lacks."""
    for row in rows:
        if row and row[0] is None:
            i = next(i for i, each in enumerate(rows) if each is row)
            raise ValueError(
                f"row {i} starts with None, but the NPS algorithm is not defined on a skew shape, "
                "and shifted rows are given without their indentation"
                if kind.indent
                else f"the NPS algorithm is not defined on a skew shape, but cell ({i}, 0) is empty"
            )


def require_same_shape(name: str, shape: Shape, expected: Shape, name_cell: bool = False) -> None:
    """Raise if two shapes differ, and say in which row, or even in which cell."""
    if shape != expected:
        row = next(i for i, (a, b) in enumerate(zip((*shape, 0), (*expected, 0))) if a != b)
        cell = row, row * indent_of(expected) + min((*shape, 0)[row], (*expected, 0)[row])
        raise ValueError(
            f"{name} has shape {short_repr(list(shape))}, "
            f"which differs from the shape {short_repr(list(expected))} in row {row}"
            + f": only one has the cell {cell}"
            * name_cell
        )


def _require_strict(parts: Sequence[int]) -> None:
    """Raise unless the parts fall strictly, but for zeros at the end."""
    for i, (above, part) in enumerate(zip(parts, parts[1:]), 1):
        if part and part >= above:
            raise ValueError(
                f"a shifted shape must be strict, but row {i - 1} has length {above} and "
                f"row {i} has length {part}, so cell {i, i + part - 1} has no cell above it"
            )


# --- NumPy arrays that are padded with zeros, as the samples of ``nps_random_array`` are


Rows = list[list[Any]]


def is_numeric_table(value: object) -> bool:
    """Return whether this is a NumPy array of real numbers with two axes."""
    table: Any = value
    return is_kind(value, "numpy.ndarray") and table.ndim == 2 and table.dtype.kind in "iufO"


def rows_within(table: Any, shape: Shape, indent: int = 0) -> Rows:
    """Return the entries of an array in the cells of a diagram. A masked one is ``None``."""
    require_list("the array", table.size)
    return [
        row[i * indent :][:length] for i, (row, length) in enumerate(zip(table.tolist(), shape))
    ]


def smallest_diagram(is_used: Any, kind: type[Diagram]) -> Diagram | None:
    """Return the smallest diagram of this kind with all the true cells of an array, if any."""
    if not is_used.any():
        return kind()
    height = is_used.any(axis=1).nonzero()[0][-1] + 1
    is_used = is_used[:height]
    has_cells = is_used.any(axis=1)
    if kind.indent and (has_cells & (is_used.argmax(axis=1) < range(height))).any():
        return None
    ends = ((is_used.shape[1] - is_used[:, ::-1].argmax(axis=1)) * has_cells).tolist()
    for i in reversed(range(height - 1)):
        ends[i] = max(ends[i : i + 2])
    return kind(end - i * kind.indent for i, end in enumerate(ends))


def is_standard(rows: Rows) -> bool:
    """Return whether these rows are a standard tableau."""
    entries = sorted(entry for row in rows for entry in row)
    return is_semistandard(rows) and entries == list(range(1, len(entries) + 1))


def is_semistandard(rows: Rows) -> bool:
    """Return whether these rows are a semistandard tableau."""
    is_rising = all(all(map(operator.le, row, row[1:])) for row in rows)
    pairs = zip([[0] * len(rows[0]), *rows], rows)
    return is_rising and all(all(map(operator.lt, above, row)) for above, row in pairs)


def without_padding(
    value: Any,
    kind: type[Diagram],
    is_sample: Callable[[Rows], bool] = is_standard,
    zero_is_entry: bool = True,
) -> Any:
    r"""
    Return the rows of a padded array, and all else as it is.

    An array is padded if it has two or more zeros, and they are the places outside a diagram. A
    single zero is an entry, unless the rest ``is_sample``: then both readings are plausible.
    Where no ``zero_is_entry``, it is padding too.

    EXAMPLES::

        sage: import numpy
        sage: from sage_nps.inputs.fillings import Diagram, without_padding
        sage: without_padding(numpy.array([[4, 1, 3], [2, 0, 0]]), Diagram)
        [[4, 1, 3], [2]]
        sage: without_padding(numpy.array([[3, 1], [2, 0]]), Diagram).tolist()
        [[3, 1], [2, 0]]
    """
    if not is_numeric_table(value) or is_kind(value, "numpy.MaskedArray"):
        return value
    require_list("the array", value.size)
    is_used = value.__array__() != 0
    shape, cells = smallest_diagram(is_used, kind), int(is_used.sum())
    if not shape or sum(shape) != cells or cells == value.size:
        return value
    rows = rows_within(value, shape, kind.indent)
    # The rows of a shifted filling are never equally long, so there a single zero is padding too.
    if value.size - cells > 1 or not zero_is_entry or kind.indent and len(value) > 1:
        return rows
    if min(value.shape) > 1 and is_sample(rows):
        raise ValueError(
            "the 0 in the last place of this array could be padding or an entry; for padding, "
            "pass [row[row > 0] for row in array], and for an entry, pass array.tolist()"
        )
    return value


# --- Reading fillings


# Sage 9.5 drops an interrupt while it joins categories, as it does to make this parent.
STANDARD, TABLEAUX = StandardTableaux(), Tableaux()
# The kernel ranks these by itself, and ``int``.
MACHINE_NUMBERS = Integer, float, type(RDF.zero())
# Integers are immutable and slow to make, so all results share those up to this bound.
MOST_SHARED = 10**5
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
        parent = STANDARD if is_sorted and self.entries is None else TABLEAUX
        return unchecked(parent, self.arranged(ranks))

    def entry(self, rank: int) -> Any:
        """Return the entry of this rank."""
        return Integer(rank) if self.entries is None else self.entries[rank - 1]

    def arranged(self, ranks: array) -> list[tuple]:
        """Return the rows of that tableau."""
        if self.entries is not None:
            return kernel.gather(self.shape, ranks, self.entries, 1)
        if len(ranks) <= MOST_SHARED:
            return kernel.gather(self.shape, ranks, shared(Integer, len(ranks)), 0)
        return kernel.numbers(self.shape, ranks, Integer)


_shared: dict[Callable, tuple] = {}


def shared(make: Callable[[int], Any], largest: int) -> tuple:
    """Return ``make(k)`` for each `k` from 0 to at least ``largest``, and keep a short table."""
    table = _shared.get(make, ())
    if len(table) <= largest:
        table += tuple(map(make, range(len(table), largest + 1)))
        if largest <= MOST_SHARED:
            _shared[make] = table
    return table


class _OfIntegers(Filling):
    """
    A large filling whose results reuse its Sage integers: a new one costs dozens of exchanges.
    """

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


def as_rows(
    name: str, rows: Any, kind: type[Diagram] = Diagram, may_be_skew: bool = False
) -> tuple[Diagram, list[tuple]]:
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
    if not may_be_skew:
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
    if not isinstance(filling, (list, Tableau)):
        if is_kind(filling, "numpy.ndarray") and filling.ndim == 3 and not kind.indent:
            raise TypeError(
                f"{name} must be a list of rows, not {describe(filling)}; for many fillings "
                "use the method of their shape, as in Partition([3, 2]).nps_sort(array)"
            )
        filling = without_padding(filling, kind)
    shape, rows = as_rows(name, filling, kind)
    ranks = kernel.small_integers(rows, (Integer,)) if sum(shape) > MOST_SHARED // 10 else None
    if ranks is None:
        ranks = kernel.small_integers(rows, (Integer, int))
        if ranks is not None and kernel.is_permutation(ranks):
            return Filling(shape, ranks)
    elif kernel.is_permutation(ranks):
        reusing = tuple.__new__(_OfIntegers, (shape, ranks, None))  # the constructor is slow
        reusing.rows = rows
        return reusing

    integers = shared(Integer, len(ranks)) if ranks and len(ranks) <= MOST_SHARED else ()
    if ranked := kernel.rank_numbers(rows, MACHINE_NUMBERS, integers):
        return Filling(shape, *ranked)

    entries = [as_entry(entry) for entry in chain.from_iterable(rows)]
    rising = rising_places(shape.cell_at, entries)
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


# --- Orders in which the cells are visited


def as_order(shape: Shape, order: Any) -> array:
    r"""
    Return the row of each cell, in the order of their visit.

    EXAMPLES::

        sage: from sage_nps.inputs.fillings import as_order
        sage: [list(as_order((2r, 2r), order)) for order in ("column", "row", [[1, 3], [2, 4]])]
        [[1, 0, 1, 0], [1, 1, 0, 0], [1, 0, 1, 0]]
        sage: as_order((2, 2), "diagonal")
        Traceback (most recent call last):
        ...
        ValueError: unknown order 'diagonal'; the choices are 'column', 'row' and
        a standard tableau of the same shape
    """
    if isinstance(order, str) and order == "column":
        return kernel.column_order(shape)
    order = _read(shape, order)
    rows = array("i")
    if order == "row":
        for i in reversed(range(len(shape))):
            rows += array("i", [i]) * shape[i]
    else:
        rows = order.ranks[:]
        for rank, i in zip(order.ranks, (i for i, n in enumerate(shape) for _ in range(n))):
            rows[-rank] = i
    return rows


def plain_order(shape: Shape, order: Any) -> str | list[list[int]]:
    """Return the order as its name or as plain rows, which can be read more than once."""
    order = _read(shape, order)
    return order if isinstance(order, str) else split(shape, order.ranks)


def is_row_order(order: Any) -> bool:
    """Return whether this is row order and not column order; no other has hook tableaux."""
    if not isinstance(order, str) and isinstance(order, Iterable):
        raise ValueError(
            f"hook tableaux exist only for the orders 'column' and 'row', not for {shown(order)}"
        )
    return choose("order", order, ("column", "row")) == "row"


def _read(shape: Shape, order: Any) -> str | Filling:
    """Return an order as its name, or as a standard tableau of the shape."""
    if isinstance(order, str) and order in ("column", "row"):
        return str(order)
    if isinstance(order, str) or not (isinstance(order, Iterable) or hasattr(order, "tolist")):
        raise ValueError(
            f"unknown order {shown(order)}; "
            "the choices are 'column', 'row' and a standard tableau of the same shape"
        )
    tableau = as_filling(order, "the order", type(shape) if isinstance(shape, Diagram) else Diagram)
    require_same_shape("the order", tableau.shape, shape)
    if tableau.entries is not None:
        raise ValueError(
            f"the order must be a standard tableau, with the entries 1 to {sum(shape)}"
        )
    require_sorted("the order", tableau)
    return tableau
