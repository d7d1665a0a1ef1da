r"""
Sorting the top row of a shifted filling into the rows below, and undoing that

:doc:`/proofs/shifted_bijection` defines the terms, and proves that the two maps are inverse.
The rows come without their indentation, so ``rows[a][c]`` is the cell of content `c` in row `a`,
which lies in column `a + c`. Both functions change the rows in place.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import Any

from sage_nps.kernel.rows import slide

Rows = list[list[int]]
Cell = tuple[int, int]


def sort_top_row(rows: Rows, poll: Callable[[float], None]) -> list[Cell]:
    """Slide the entries of row 0, and return the (row, column) that each of its cells names."""
    width, ends, touches = len(rows[0]), {}, {}
    for j in reversed(range(width)):
        path = slide(rows, 0, j, indent=1)
        ends[j] = path[-1]
        if on_diagonal := [a for a, c in path if c == 0]:
            touches[j] = on_diagonal
        poll(1 - j / width)

    cuts, touching = {0: 0}, sorted(touches)
    for j, earlier in zip(touching, touching[1:]):
        k = touches[earlier][0]
        if j not in cuts and k - 1 in touches[j] and ends[j] != (k - 1, 0):
            cuts[j], cuts[earlier] = k - 1, k

    by_column: list[Any] = [None] * width
    by_row: list[Any] = [None] * len(rows)
    for j, (a, c) in ends.items():
        if j in cuts:
            _shift(by_column, j, cuts[j], None)
            _shift(by_row, cuts[j], a, c)
        else:
            _shift(by_column, j, a + c, c)

    queue, named = (c for c in by_row[:1] + by_column if c is not None), []
    for j in range(width):
        if j + 1 < len(rows) and by_row[j + 1] is not None:
            named.append((j + 1, j + 1 + by_row[j + 1]))
        else:
            c = next(queue)
            named.append((j - c, j) if c <= j else (0, c))
    return named


def unsort_top_row(rows: Rows, named: list[Cell], poll: Callable[[float], None]) -> None:
    """Undo :func:`sort_top_row`, given its result."""
    by_row: list[Any] = [None] * len(rows)
    queue = []
    for j, (a, b) in enumerate(named):
        if a == j + 1:
            by_row[a] = b - a
        else:
            queue.append(b - a)
    if (len(named) - len(queue)) % 2 == 0:
        by_row[0] = queue.pop(0)

    frozen, cut = set(), -1
    for _ in range(len(named) - len(queue)):
        a, cut = _last_tail(rows, by_row, top=cut + 1)
        _unslide(rows, (a, by_row[a]), (cut, 0))
        _unshift(by_row, cut, a)
        frozen.add(cut)
        poll(0)

    dealt = iter(queue)
    by_column: list[Any] = [0 if j in frozen else next(dealt) for j in range(len(named))]
    for j in range(len(named)):
        a, c = _last_head(rows, by_column, j, frozen)
        _unslide(rows, (a, c), (0, j), frozen)
        if c == 0:
            frozen.discard(a)
        _unshift(by_column, j, a + c)
        poll(j / len(named))


def _last_tail(rows: Rows, by_row: list[Any], top: int) -> tuple[int, int]:
    """Return the row of the last leader to retire in a sweep, and the row in which it retires."""
    leader, candidates = None, 0
    row = content = 0  # how far the leader's back path has come
    for a in range(len(by_row) - 1, top - 1, -1):
        if by_row[a] is not None:
            candidates += 1
            if leader is None or by_row[a] >= content:
                leader, row, content = a, a, by_row[a]
        while leader is not None and row == a:
            if content == 0 and (candidates % 2 == 0 or a == top):
                retired, leader = (leader, a), None
            else:
                row, content = _step_back(rows, row, content)
    return retired


def _last_head(rows: Rows, by_column: list[Any], j: int, frozen: Collection[int]) -> Cell:
    """Return the end of the head from `(0, j)`, which is the westmost candidate."""
    leader: Any = None
    row = content = 0  # how far the leader's back path has come
    for column in range(len(by_column) - 1, j - 1, -1):
        if (a := column - by_column[column]) >= row:
            row, content = leader = a, by_column[column]
        while leader and row + content == column > j:
            row, content = _step_back(rows, row, content, frozen)
    return leader


def _step_back(rows: Rows, a: int, c: int, frozen: Collection[int] = ()) -> Cell:
    """Return the larger neighbour above or to the left, but no diagonal cell of a frozen row."""
    if a == 0 or (c > (a in frozen) and rows[a][c - 1] > rows[a - 1][c + 1]):
        return a, c - 1
    return a - 1, c + 1


def _unslide(rows: Rows, end: Cell, start: Cell, frozen: Collection[int] = ()) -> None:
    (a, c), entry = end, rows[end[0]][end[1]]
    while (a, c) != start:
        row, content = _step_back(rows, a, c, frozen)
        rows[a][c], a, c = rows[row][content], row, content
    rows[a][c] = entry


def _shift(values: list[Any], first: int, last: int, new: Any) -> None:
    values[first : last + 1] = [*values[first + 1 : last + 1], new]


def _unshift(values: list[Any], first: int, last: int) -> None:
    values[first : last + 1] = [None, *values[first:last]]
