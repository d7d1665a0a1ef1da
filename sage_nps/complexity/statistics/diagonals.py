r"""
How many standard tableaux have an entry of at most `k` in a cell

The kernel finds these counts from one determinant for all cells of a diagonal and all `k`.
A diagonal is named by its *content* `j - i`. The manual derives the determinant.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from sage.rings.integer import Integer

from sage_nps import kernel
from sage_nps.complexity.long_numbers import product
from sage_nps.complexity.moduli import lift_columns, residues
from sage_nps.complexity.statistics import costs
from sage_nps.kernel.diagrams import Shape, conjugate
from sage_nps.runtime.limits import TooLargeError
from sage_nps.runtime.workers import Workers

# The counts of recent diagonals and their bytes, by shape and content, the latest last.
_kept: dict[tuple[Shape, int], tuple[list[list[Integer]], float]] = {}


class TableauCounter:
    r"""
    Counts the standard tableaux of one shape by the entry in a cell.

    EXAMPLES:

    The cell `(1, 1)` of the shape `(3, 2)` holds 4 in two of the five tableaux, and else 5::

        sage: from sage_nps.complexity.statistics.diagonals import TableauCounter
        sage: from sage_nps.inputs.options import as_workers
        sage: counter = TableauCounter((3r, 2r))
        sage: counter.tableaux(), counter.entries_at(1r, 1r)
        (5, range(4, 6))
        sage: counter.at_most(0r, as_workers(None, None, None))
        [[5], [2, 5]]
    """

    def __init__(self, shape: Shape) -> None:
        self.shape, self.heights, self.size = shape, conjugate(shape), sum(shape)
        self._bits = costs.tableaux_bits(shape, self.heights, self._hook_lengths())

    def tableaux(self) -> Integer:
        r"""Return `f^\lambda` without forming `n!`, which on a thin shape is far longer."""
        hooks = Counter(self._hook_lengths())
        top = product(k for k in range(1, self.size + 1) if k not in hooks)
        return top // product(Integer(k) ** (times - 1) for k, times in hooks.items() if times > 1)

    def entries_at(self, i: int, j: int) -> range:
        """Return the entries that a cell can hold."""
        # The cells weakly below and to the right of this one.
        beyond = sum(self.shape[i : self.heights[j]]) - j * (self.heights[j] - i)
        return range((i + 1) * (j + 1), self.size - beyond + 2)

    def entries_in_row(self, i: int) -> Iterator[tuple[int, range]]:
        """Yield each column `j` of a row with ``entries_at(i, j)``, in constant time for each."""
        beyond = 0
        for j in reversed(range(self.shape[i])):
            beyond += self.heights[j] - i
            yield j, range((i + 1) * (j + 1), self.size - beyond + 2)

    def cost(self, content: int) -> tuple[float, float]:
        """Estimate the seconds and bytes of :meth:`at_most`."""
        shape, content = key = self._cheaper_side(content)
        if key in _kept:
            return 0, 0
        return costs.diagonal_cost(shape, self.size, _rows_crossed(shape, content), self._bits)

    def at_most(self, content: int, workers: Workers) -> list[list[Integer]]:
        r"""
        Count the standard tableaux with at most `k` in each cell of a diagonal, from the top.

        The `k` are those of :meth:`entries_at`. The lists are kept, and must not be changed.
        """
        key = self._cheaper_side(content)
        known = _kept.pop(key, None) or self._count(content, workers)
        _kept[key] = known
        # Forget the oldest diagonals, but never this one. Another thread may change the dictionary.
        held = 0.0
        for other, (_, size) in reversed(_kept.copy().items()):
            held += size
            if held > costs.kept_bytes() and other != key:
                _kept.pop(other, None)
        return known[0]

    def _count(self, content: int, workers: Workers) -> tuple[list[list[Integer]], float]:
        """Return the lists of :meth:`at_most`, and the bytes that they take."""
        shape, side_content = self._cheaper_side(content)
        if 2 * self.size >= kernel.LONGEST:
            raise TooLargeError("counting entries has a fixed limit of 2^23 cells; use fewer")
        tableaux, cost = self.tableaux(), self._determinant_cost(shape, side_content)
        what, task = "counting entries", kernel.diagonal_residues
        primes, rows = residues(what, task, shape, side_content, tableaux, cost, workers)
        # A row has the counts over f modulo one prime: for each cell in turn, k = 0, ..., n.
        counts = []
        for place, i in enumerate(_rows_crossed(self.shape, content)):
            entries, offset = self.entries_at(i, i + content), place * (self.size + 1)
            columns = [row[offset + entries.start : offset + entries.stop] for row in rows]
            counts.append(list(lift_columns(primes, columns, tableaux, tableaux)))
        return counts, costs.diagonal_bytes(len(shape), sum(map(len, counts)), len(primes))

    def _cheaper_side(self, content: int) -> tuple[Shape, int]:
        """Return the shape and the content, or their conjugates, which have the same counts."""
        sides = (self.shape, content), (self.heights, -content)
        return min(sides, key=lambda side: (self._determinant_cost(*side), side))

    def _determinant_cost(self, shape: Shape, content: int) -> tuple[float, float]:
        return costs.determinant_cost(shape, self.size, _rows_crossed(shape, content))

    def _hook_lengths(self) -> Iterator[int]:
        heights = self.heights
        return (n - j + heights[j] - i - 1 for i, n in enumerate(self.shape) for j in range(n))


def _rows_crossed(shape: Shape, content: int) -> range:
    """Return the rows that have a cell on the diagonal, by bisection."""
    low, high = 0, len(shape)
    while low < high:
        row = (low + high) // 2
        low, high = (row + 1, high) if shape[row] - row > content else (low, row)
    return range(max(-content, 0), low)
