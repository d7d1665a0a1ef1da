r"""
Fillings as lists of rows, and the slide on them, for both kernels and their callers
"""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any, Optional

# The type of the argument ``poll``.
Poll = Optional[Callable[[float], None]]


def split(shape: tuple[int, ...], values: Iterable[Any]) -> list[list[Any]]:
    """Cut the values into rows."""
    remaining = iter(values)
    return [list(islice(remaining, length)) for length in shape]


def flatten(rows: Iterable[Iterable[int]]) -> array:
    """Join the rows into one array."""
    return array("i", chain.from_iterable(rows))


def cells_in_order(shape: tuple[int, ...], order: Iterable[int]) -> Iterator[tuple[int, int]]:
    r"""
    Yield the cells that an order visits.

    EXAMPLES::

        sage: from sage_nps.kernel.rows import cells_in_order
        sage: list(cells_in_order((2, 1), [0, 1, 0]))
        [(0, 1), (1, 0), (0, 0)]
    """
    unvisited = list(shape)
    for i in order:
        unvisited[i] -= 1
        yield i, unvisited[i]


def unvisited(shape: tuple[int, ...], order: Iterable[int]) -> list[int]:
    """Return how many cells of each row are left after a start of an order."""
    visits = Counter(order)
    return [length - visits[i] for i, length in enumerate(shape)]


def slide(rows: list[list[int]], i: int, j: int, indent: int = 0) -> list[tuple[int, int]]:
    r"""
    Slide the entry at ``(i, j)``, in place, and return the cells that it passes.

    It changes places with the smaller of its neighbours below and to the
    right for as long as that neighbour is smaller than it. Each row starts
    ``indent`` columns further right, and ``j`` counts from the start of its row.

    EXAMPLES::

        sage: from sage_nps.kernel.rows import slide
        sage: rows = [[4, 1], [2, 3]]
        sage: slide(rows, 0, 0), rows
        ([(0, 0), (0, 1), (1, 1)], [[1, 3], [2, 4]])
    """
    path = [(i, j)]
    while True:
        a, b = i, j
        if j + 1 < len(rows[i]) and rows[i][j + 1] < rows[a][b]:
            a, b = i, j + 1
        under = j - indent
        if i + 1 < len(rows) and 0 <= under < len(rows[i + 1]) and rows[i + 1][under] < rows[a][b]:
            a, b = i + 1, under
        if (a, b) == (i, j):
            return path
        rows[i][j], rows[a][b] = rows[a][b], rows[i][j]
        i, j = a, b
        path.append((i, j))
