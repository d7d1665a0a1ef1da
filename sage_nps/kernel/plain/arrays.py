r"""
Between rows and flat arrays
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from itertools import chain
from math import isnan
from typing import Any

from sage_nps.kernel.diagrams import ShiftedDiagram
from sage_nps.kernel.rows import flatten, split


def small_integers(rows: Sequence[tuple], types: tuple[type, ...]) -> array | None:
    r"""
    Return the entries as one array, or ``None`` unless all are integers of these types that fit.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.arrays import small_integers
        sage: small_integers([(1, -2), (3,)], (Integer,)), small_integers([(1/2,)], (Integer,))
        (array('i', [1, -2, 3]), None)
    """
    if all(type(entry) in types and -(2**31) <= entry < 2**31 for row in rows for entry in row):
        return flatten(rows)
    return None


def rank_numbers(
    rows: Sequence[tuple], kinds: tuple, integers: tuple = ()
) -> tuple[array, list[Any]] | None:
    r"""
    Return the ranks and the rising entries, or ``None`` unless all are distinct as floats.

    ``kinds`` has a type of integers, which replaces ``int``, and then types of 64-bit floats.
    ``integers`` has the first few of that type from 0 on, to spare making them.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.arrays import rank_numbers
        sage: rank_numbers([(7, 0.5r), (-2,)], (Integer, float))
        (array('i', [3, 2, 1]), [-2, 0.5, 7])
    """
    entries = [kinds[0](x) if type(x) is int else x for x in chain.from_iterable(rows)]
    if not all(type(x) in kinds[1:] or type(x) is kinds[0] and abs(x) < 9e18 for x in entries):
        return None
    values = [*map(float, entries)]
    if any(map(isnan, values)) or len({*values}) < len(values):
        return None
    rising, ranks = (
        sorted(range(len(values)), key=values.__getitem__),
        array("i", [0]) * len(values),
    )
    for rank, place in enumerate(rising, 1):
        ranks[place] = rank
    return ranks, [entries[place] for place in rising]


def is_permutation(values: array) -> bool:
    r"""
    Return whether the values are `1, \ldots, n` in some order.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.arrays import is_permutation
        sage: is_permutation([2, 1]), is_permutation([2, 2])
        (True, False)
    """
    return len({value for value in values if 1 <= value <= len(values)}) == len(values)


def is_sorted(shape: tuple[int, ...], values: array) -> bool:
    r"""
    Return whether the values rise along the rows and down the columns.

    EXAMPLES::

        sage: from array import array
        sage: from sage_nps.kernel.plain.arrays import is_sorted
        sage: is_sorted((2, 1), array("i", [1, 3, 2])), is_sorted((2, 1), array("i", [2, 3, 1]))
        (True, False)
    """
    rows = split(shape, values)
    pairs = chain(((row, row[1:]) for row in rows), zip(rows, rows[1:]))
    return all(a < b for earlier, later in pairs for a, b in zip(earlier, later))


def gather(
    shape: tuple[int, ...], indices: array, table: Sequence[Any], lowest: int
) -> list[tuple]:
    r"""
    Return the rows of the shape, with ``table[index - lowest]`` for each index.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.arrays import gather
        sage: gather((2, 1), [3, 1, 2], ["a", "b", "c"], 1)
        [('c', 'a'), ('b',)]
    """
    return [tuple(row) for row in split(shape, (table[index - lowest] for index in indices))]


def numbers(shape: tuple[int, ...], ranks: array, kind: type[Any]) -> list[tuple]:
    r"""
    Return the rows of the shape, with ``kind(rank)`` for each rank.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.arrays import numbers
        sage: numbers((2, 1), [3, 1, 2], float)
        [(3.0, 1.0), (2.0,)]
    """
    return [tuple(row) for row in split(shape, (kind(rank) for rank in ranks))]


def rearrange(rows: Sequence[tuple], ranks: array, wanted: array) -> list[tuple]:
    r"""
    Return the entries of the rows, which have these ranks, arranged by the wanted ranks.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.arrays import rearrange
        sage: rearrange([("c", "a"), ("b",)], [3, 1, 2], [1, 3, 2])
        [('a', 'c'), ('b',)]
    """
    table = [None] * len(ranks)
    for rank, entry in zip(ranks, chain.from_iterable(rows)):
        table[rank - 1] = entry
    return gather(tuple(map(len, rows)), wanted, table, 1)


def transpose(shape: tuple[int, ...], values: array, sign: int = 1) -> array:
    r"""
    Return the values column by column, times ``sign``.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.arrays import transpose
        sage: transpose((2, 1), [1, 2, 3], -1)
        array('i', [-1, -3, -2])
    """
    columns: list[list[int]] = [[] for _ in range(max(shape, default=0))]
    for row in split(shape, values):
        for column, value in zip(columns, row):
            column.append(sign * value)
    return flatten(columns)


def column_order(shape: tuple[int, ...]) -> array:
    r"""
    Return the row of each cell, column by column from the right, each from the bottom.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.arrays import column_order
        sage: column_order((3r, 2r))
        array('i', [0, 1, 0, 1, 0])
    """
    visits, upwards = array("i"), array("i", range(len(shape) - 1, -1, -1))
    # A shifted shape starts with a triangle, whose column j has j + 1 cells.
    triangle, ends = 0, shape
    if isinstance(shape, ShiftedDiagram):
        triangle, ends = len(shape), tuple(shape.start(i) + n for i, n in enumerate(shape))
    for height, (end, below) in enumerate(zip(ends, (*ends[1:], triangle)), 1):
        if end > below:
            visits += upwards[-height:] * (end - below)
    for height in range(triangle, 0, -1):
        visits += upwards[-height:]
    return visits
