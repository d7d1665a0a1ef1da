r"""
The hook-content bijection and its inverse
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import Any, NamedTuple

from sage.combinat.tableau import SemistandardTableau, SemistandardTableaux_all, Tableau, Tableaux
from sage.rings.integer import Integer

from sage_nps import kernel
from sage_nps.bijection.hook_tableaux import HookTableau, hook_tableau_from, hook_values
from sage_nps.bijection.maps import inverse_seconds, likely_exchanges, may_take_too_long, watched
from sage_nps.inputs.fillings import (
    as_rows,
    is_numeric_table,
    is_semistandard,
    require_same_shape,
    unchecked,
    without_padding,
)
from sage_nps.inputs.kinds import as_count, as_integer
from sage_nps.kernel import LARGEST_ENTRY, tabloid_loops
from sage_nps.kernel.diagrams import Diagram, Shape
from sage_nps.kernel.rows import split


def nps_bijection(tabloid: Any, max_entry: Any) -> tuple[SemistandardTableau, HookTableau]:
    r"""
    Return the semistandard tableau and the hook tabloid that determine a content tabloid.

    INPUT:

    - ``tabloid`` -- a tableau or a list of rows, whose entry in cell `(i, j)` is an
      integer from `1 + i - j` to ``max_entry``
    - ``max_entry`` -- an integer, at least the number of rows

    OUTPUT:

    A ``SemistandardTableau`` with entries up to ``max_entry``, and a
    :class:`~sage_nps.HookTableau`.

    EXAMPLES::

        sage: from sage_nps import semistandard
        sage: semistandard.nps_bijection([[4, 3], [4, 1], [4, 3]], 4)
        ([[1, 2], [3, 3], [4, 4]], [[-1, -1], [0, -1], [1, 0]])
        sage: semistandard.nps_bijection([[4, 3], [1, 1]], 4)
        Traceback (most recent call last):
        ...
        ValueError: the entry 1 in cell (1, 0) is outside its range from 2 to 4

    ALGORITHM:

    The cells are visited in column order. Let `s` be the sliding entry, and `x` and `y` its
    neighbours to the right and below. While `s > x` or `s \geq y`, it moves right and leaves
    `x + 1` behind if `x + 1 < y`, and otherwise moves down and leaves `y - 1` behind.
    """
    shape, entries, max_entry = as_tabloid(tabloid, max_entry)
    loops, step = tabloid_loops(max_entry)
    seconds = likely_exchanges(shape, entries) * step if may_take_too_long(shape, step) else 0
    with watched("sorting this tabloid", "sorting", seconds) as poll:
        entries, hooks, _ = loops.sort_tabloid(shape, entries, max_entry, True, poll)
    return semistandard_tableau(shape, entries, max_entry), hook_tableau_from(shape, hooks)


def nps_inverse(tableau: Any, hook_tabloid: Any, max_entry: Any) -> Tableau:
    r"""
    Return the content tabloid that the bijection maps to this tableau and hook tabloid.

    INPUT:

    - ``tableau`` -- a semistandard tableau with entries up to ``max_entry``, or its rows
    - ``hook_tabloid`` -- a :class:`~sage_nps.HookTableau` of the same shape, or its rows
    - ``max_entry`` -- an integer, at least the number of rows

    EXAMPLES::

        sage: from sage_nps import HookTableaux, semistandard
        sage: semistandard.nps_inverse([[1, 2], [3, 3], [4, 4]], [[-1, -1], [0, -1], [1, 0]], 4)
        [[4, 3], [4, 1], [4, 3]]

    The content tabloids that sort to a given tableau::

        sage: [semistandard.nps_inverse([[1, 1], [3]], H, 3) for H in HookTableaux([2, 1])]
        [[[3, 1], [2]], [[1, 1], [3]], [[1, 0], [3]]]

    TESTS::

        sage: semistandard.nps_inverse([[1, 1], [3]], [[0, 0]], 3)
        Traceback (most recent call last):
        ...
        ValueError: the hook tabloid has shape [2], which differs from the shape [2, 1] in row 1:
        only one has the cell (1, 0)
    """
    shape, entries, max_entry = as_tabloid(tableau, max_entry, semistandard=True)
    shape_of_hooks, hooks = hook_values(hook_tabloid)
    require_same_shape("the hook tabloid", shape_of_hooks, shape, name_cell=True)
    loops, step = tabloid_loops(max_entry)
    with watched("the inverse", "inverting", inverse_seconds(shape, hooks, step)) as poll:
        entries = loops.unsort_tabloid(shape, entries, hooks, max_entry, poll)
    return unchecked(Tableaux(), integer_rows(shape, entries, 1 - max(shape, default=0), max_entry))


# --- Reading content tabloids, and making tableaux of the kernel's entries
#
# Here the values of the entries matter, and not only their order, so nothing is ranked.


# Made while the import defers interrupts, since Sage 9.5 would drop one here.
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
    if is_numeric_table(rows):
        # A tableau has no entry 0. A tabloid may have some, unless it is a padded tableau.
        unpadded = without_padding(rows, Diagram, is_semistandard, zero_is_entry=not semistandard)
        rows = (
            unpadded
            if unpadded is not rows and (semistandard or is_semistandard(unpadded))
            else rows
        )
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
