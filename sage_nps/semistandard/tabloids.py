r"""
Reading content tabloids, and making tableaux of the kernel's entries

Here the values of the entries matter, and not only their order, so nothing is ranked.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import Any, NamedTuple

from sage.combinat.tableau import SemistandardTableau, SemistandardTableaux_all
from sage.rings.integer import Integer

from sage_nps import kernel
from sage_nps.inputs.fillings import as_rows, unchecked
from sage_nps.inputs.options import as_count, as_integer
from sage_nps.kernel import LARGEST_ENTRY, tabloid_loops
from sage_nps.kernel.diagrams import Shape
from sage_nps.kernel.rows import split

# Made while the import holds interrupts back, since Sage 9.5 would drop one here.
_SEMISTANDARD = SemistandardTableaux_all()


class Tabloid(NamedTuple):
    """A shape, its entries as the kernel takes them, and a ``max_entry`` that admits them."""

    shape: Shape
    entries: Any
    max_entry: int


def as_max_entry(shape: Shape, max_entry: Any) -> int:
    """Return ``max_entry`` as an ``int``, if the shape has a semistandard tableau within it."""
    max_entry = as_count("max_entry", max_entry, None if shape else 0)
    if max_entry < len(shape):
        raise ValueError(
            f"max_entry is {max_entry}, but must be at least the number of rows: "
            f"cell {len(shape) - 1, 0} needs an entry of at least {len(shape)}"
        )
    return max_entry


def as_tabloid(rows: Any, max_entry: Any, semistandard: bool = False) -> Tabloid:
    """Check a content tabloid, or a semistandard tableau."""
    shape, rows = as_rows("the tableau" if semistandard else "a content tabloid", rows)
    bound = max_entry = as_max_entry(shape, max_entry)
    entries: Any = kernel.small_integers(rows, (Integer, int))
    if entries is None:
        rows = [
            [as_integer(f"the entry in cell {i, j}", entry) for j, entry in enumerate(row)]
            for i, row in enumerate(rows)
        ]
        entries = [entry for row in rows for entry in row]
    if max_entry > LARGEST_ENTRY:
        # The maps do not depend on max_entry, and a smaller one may suit the compiled loops.
        bound = min(max_entry, max(len(shape), max(entries, default=0)))
    if bound <= LARGEST_ENTRY and isinstance(entries, list):
        # An entry beyond 32 bits is out of range, and still is when it has been cut to fit.
        entries = array("i", (max(-(2**31), min(entry, 2**31 - 1)) for entry in entries))
    cell = tabloid_loops(bound)[0].first_fault(shape, entries, bound, semistandard)
    if cell is not None:
        raise ValueError(_fault(rows, cell, max_entry, semistandard))
    return Tabloid(shape, entries, bound)


def integer_rows(shape: Shape, entries: Sequence[int], low: int, high: int) -> list[tuple]:
    """Return the entries, which lie from ``low`` to ``high``, as rows of Sage's integers."""
    if isinstance(entries, array) and high - low < len(entries):
        return kernel.gather(shape, entries, [Integer(k) for k in range(low, high + 1)], low)
    return [tuple(row) for row in split(shape, (Integer(entry) for entry in entries))]


def semistandard_tableau(
    shape: Shape, entries: Sequence[int], max_entry: int
) -> SemistandardTableau:
    """Return the tableau with the kernel's sorted entries, unchecked."""
    return unchecked(_SEMISTANDARD, integer_rows(shape, entries, 1, max_entry))


def _fault(rows: list, cell: tuple[int, int], max_entry: int, semistandard: bool) -> str:
    i, j = cell
    entry, least = Integer(rows[i][j]), 1 if semistandard else 1 + i - j
    subject = f"the entry {entry} in cell {cell}"
    if not least <= entry <= max_entry:
        return f"{subject} is outside its range from {least} to {Integer(max_entry)}"
    if j and entry < Integer(rows[i][j - 1]):
        return f"the tableau is not semistandard: {subject} is smaller than the one to its left"
    return f"the tableau is not semistandard: {subject} is not larger than the one above it"
