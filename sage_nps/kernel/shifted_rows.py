# cython: boundscheck=True, annotation_typing=False
r"""
The shifted bijection and its inverse, one top row after another

:doc:`/proofs/shifted_bijection` defines the terms, and proves that the two maps are inverse.
This file runs as it stands, and Cython compiles it with the types of ``shifted_rows.pxd``. It keeps
its bounds checks, so it needs no checks of its arguments to be safe.
"""

from __future__ import annotations

from array import array
from itertools import accumulate

from sage_nps.kernel.rows import Poll

_NONE = -1  # in a table of contents or rows
_BEYOND = 2**31 - 1  # larger than every entry


def shifted_bijection(shape: tuple, ranks: array, poll: Poll = None) -> tuple[array, array]:
    r"""
    Return the sorted ranks, and the row and the column that each cell names, in turn.

    EXAMPLES::

        sage: from sage_nps.kernel.shifted_rows import shifted_bijection
        sage: shifted_bijection((2r, 1r), [3, 2, 1])
        (array('i', [1, 2, 3]), array('i', [1, 1, 1, 1, 1, 1]))
    """
    result, named = array("i", ranks), array("i", [0, 0]) * len(ranks)
    ShiftedRows(shape, result, named, poll).sort()
    return result, named


def shifted_inverse(shape: tuple, ranks: array, named: array, poll: Poll = None) -> array:
    """Undo :func:`shifted_bijection`."""
    result = array("i", ranks)
    ShiftedRows(shape, result, array("i", named), poll).unsort()
    return result


class ShiftedRows:
    r"""
    A shifted filling that is changed in place, and the tables of the row in hand.

    Rows count from that row, ``top``. A cell is given by its row `a` and its content `c`, so that
    it lies in column `a + c`.
    """

    def __init__(self, shape: tuple, cells: array, named: array, poll: Poll) -> None:
        self.cells, self.named, self.poll, self.steps = cells, named, poll, 0
        self.rows, self.length = len(shape), array("i", [*shape, 0])
        self.start = array("i", accumulate(shape, initial=0))
        table = array("i", [0]) * (self.length[0] + 2)
        self.by_column, self.by_row, self.queue, self.frozen = (table[:] for _ in range(4))
        self.end_row, self.end_content, self.cuts = (table[:] for _ in range(3))
        self.first_touch, self.follows = table[:], table[:]

    def tick(self, steps: int, done: float) -> None:
        self.steps += steps
        if self.steps > 2**16 and self.poll is not None:
            self.steps = 0
            self.poll(done / self.rows)

    def sort(self) -> None:
        for top in range(self.rows - 1, -1, -1):
            self.top, self.width = top, self.length[top]
            self.slide_row()
            self.record_slides()
            self.name_cells()

    def slide_row(self) -> None:
        """Note where each slide ends, and the row in which it first touches the diagonal."""
        top, earlier = self.top, _NONE  # the first touch of the last slide that had one
        for j in range(self.width - 1, -1, -1):
            a, c, first, p = 0, j, _NONE, self.start[top] + j
            entry, self.follows[j] = self.cells[p], 0
            while True:
                if c == 0:
                    first = a if first < 0 else first
                    self.follows[j] |= a == earlier - 1
                q = self.start[top + a + 1] + c - 1
                right = self.cells[p + 1] if c + 1 < self.length[top + a] else _BEYOND
                under = self.cells[q] if 0 < c <= self.length[top + a + 1] else _BEYOND
                if min(right, under) >= entry:
                    break
                self.cells[p], down = min(right, under), under < right
                a, c, p = a + down, c + 1 - 2 * down, p + 1 + down * (q - p - 1)
            self.cells[p], self.end_row[j], self.end_content[j] = entry, a, c
            self.first_touch[j] = first
            earlier = earlier if first < 0 else first
            self.tick(2 * a + c - j + 4, self.rows - top - (j + 1.0) / self.width)

    def record_slides(self) -> None:
        """Cut the slides that touch the diagonal into heads and tails, and enter their ends."""
        for j in range(self.width + 1):
            self.cuts[j] = self.by_column[j] = self.by_row[j] = _NONE
        self.cuts[0], last = 0, _NONE
        for j in range(self.width):
            k = self.first_touch[j]
            if k < 0:
                continue
            if last >= 0 and self.cuts[last] < 0 and self.follows[last]:
                if self.end_row[last] != k - 1 or self.end_content[last] != 0:
                    self.cuts[last], self.cuts[j] = k - 1, k
            last = j
        for j in range(self.width - 1, -1, -1):
            a, c = self.end_row[j], self.end_content[j]
            if self.cuts[j] >= 0:
                _shift(self.by_column, j, self.cuts[j], _NONE)
                _shift(self.by_row, self.cuts[j], a, c)
            else:
                _shift(self.by_column, j, a + c, c)
            self.tick(abs(a + c - j), self.rows - self.top)

    def name_cells(self) -> None:
        k = -1  # the queue has the content in row 0, and then those of the columns
        for j in range(self.width):
            if self.by_row[j + 1] >= 0:
                a, c = j + 1, self.by_row[j + 1]
            else:
                c = _NONE
                while c < 0:
                    c, k = self.by_row[0] if k < 0 else self.by_column[k], k + 1
                a = max(j - c, 0)
            p = 2 * (self.start[self.top] + j)
            self.named[p], self.named[p + 1] = self.top + a, self.top + a + c

    def unsort(self) -> None:
        for top in range(self.rows):
            self.top, self.width = top, self.length[top]
            self.unsort_row()

    def unsort_row(self) -> None:
        top, width, count, k = self.top, self.width, 0, 0
        for j in range(width + 1):
            self.by_row[j], self.frozen[j] = _NONE, 0
        for j in range(width):
            p = 2 * (self.start[top] + j)
            if self.named[p] - top == j + 1:
                self.by_row[j + 1] = self.named[p + 1] - self.named[p]
            else:
                self.queue[count], count = self.named[p + 1] - self.named[p], count + 1
        if (width - count) % 2 == 0:
            self.by_row[0], k = self.queue[0], 1

        cut = -1
        for _ in range(width - count + k):
            self.find_last_tail(cut + 1)
            a, cut = self.found_row, self.found_cut
            self.unslide(a, self.by_row[a], cut, 0, False)
            _unshift(self.by_row, cut, a)
            self.frozen[cut] = 1
            self.tick(width, top)

        for j in range(width):
            self.by_column[j] = 0 if self.frozen[j] else self.queue[k]
            k += 1 - self.frozen[j]
        for j in range(width):
            self.find_last_head(j)
            a, c = self.found_row, self.found_content
            self.unslide(a, c, 0, j, True)
            if c == 0:
                self.frozen[a] = 0
            _unshift(self.by_column, j, a + c)
            self.tick(width - j, top + (j + 1.0) / width)

    def find_last_tail(self, first: int) -> None:
        """Find the row of the last leader to retire in a sweep, and the row in which it retires."""
        leader, candidates, row, c = _NONE, 0, 0, 0  # the leader's back path has come to (row, c)
        for a in range(self.rows - self.top - 1, first - 1, -1):
            if self.by_row[a] >= 0:
                candidates += 1
                if leader < 0 or self.by_row[a] >= c:
                    leader, row, c = a, a, self.by_row[a]
            while leader >= 0 and row == a:
                if c == 0 and (candidates % 2 == 0 or a == first):
                    self.found_row, self.found_cut, leader = leader, a, _NONE
                else:
                    up = self.rises(row, c, False)
                    row, c = row - up, c - 1 + 2 * up

    def find_last_head(self, j: int) -> None:
        """Find the end of the head from `(0, j)`, which is the westmost candidate."""
        has_leader, row, c = False, 0, 0
        for column in range(self.width - 1, j - 1, -1):
            if column - self.by_column[column] >= row:
                has_leader, row, c = True, column - self.by_column[column], self.by_column[column]
                self.found_row, self.found_content = row, c
            while has_leader and row + c == column and column > j:
                up = self.rises(row, c, True)
                row, c = row - up, c - 1 + 2 * up

    def rises(self, a: int, c: int, is_head: bool) -> int:
        """Return whether a back path goes up. A head enters no diagonal cell of a frozen row."""
        if a == 0 or c <= is_head * self.frozen[a]:
            return a > 0
        left = self.cells[self.start[self.top + a] + c - 1]
        return left < self.cells[self.start[self.top + a - 1] + c + 1]

    def unslide(self, a: int, c: int, home_row: int, home_content: int, is_head: bool) -> None:
        p = self.start[self.top + a] + c
        entry = self.cells[p]
        while a != home_row or c != home_content:
            up = self.rises(a, c, is_head)
            a, c = a - up, c - 1 + 2 * up
            q = self.start[self.top + a] + c
            self.cells[p], p = self.cells[q], q
        self.cells[p] = entry


def _shift(values: array, first: int, last: int, new: int) -> None:
    for k in range(first, last):
        values[k] = values[k + 1]
    values[last] = new


def _unshift(values: array, first: int, last: int) -> None:
    for k in range(last, first, -1):
        values[k] = values[k - 1]
    values[first] = _NONE
