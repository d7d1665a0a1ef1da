r"""
How many standard tableaux have an entry of at most `k` in a cell, a diagonal at a time
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from math import lgamma, log, log2
from typing import NamedTuple

from sage.rings.integer import Integer

from sage_nps.complexity.long_numbers import product
from sage_nps.complexity.moduli import all_combined, prime_count, residues
from sage_nps.inputs.costs import clipped
from sage_nps.kernel import modular
from sage_nps.kernel.diagrams import Shape, conjugate
from sage_nps.runtime.limits import TooLargeError, current, require
from sage_nps.runtime.workers import Workers

# Going through the hooks must not delay a refusal.
_COUNTED_CELLS = 10**5
# The latest diagonal is kept whatever its size.
_KEPT_BYTES = 2**27
_kept: dict[tuple[Shape, int], tuple[list[list[Integer]], float]] = {}


class Diagram(NamedTuple):
    r"""
    A shape with its conjugate; made by :func:`admitted_diagram`.

    EXAMPLES::

        sage: from sage_nps.complexity.statistics.diagonals import admitted_diagram
        sage: admitted_diagram((3r, 2r), "counting", "less")
        Diagram(shape=(3, 2), heights=(2, 2, 1), size=5, bits=2.32...)
    """

    shape: Shape
    heights: Shape
    size: int
    bits: float  # at least those of the number of standard tableaux

    def tableaux(self) -> Integer:
        r"""
        Return `f^\lambda`, without the detour over `n!`, which on a thin shape is far longer.

        EXAMPLES::

            sage: from sage_nps.complexity.statistics.diagonals import admitted_diagram
            sage: admitted_diagram((3r, 2r), "counting", "less").tableaux()
            5
        """
        hooks = Counter(_hook_lengths(self.shape, self.heights))
        top = product(k for k in range(1, self.size + 1) if k not in hooks)
        return top // product(Integer(k) ** (times - 1) for k, times in hooks.items() if times > 1)

    def entries(self, row: int) -> Iterator[range]:
        r"""
        Yield the entries that each cell of the row can hold, from the right.

        EXAMPLES::

            sage: from sage_nps.complexity.statistics.diagonals import admitted_diagram
            sage: list(admitted_diagram((3r, 2r), "counting", "less").entries(0r))
            [range(3, 6), range(2, 4), range(1, 2)]
        """
        beyond = 0
        for j in reversed(range(self.shape[row])):
            beyond += self.heights[j] - row
            yield range((row + 1) * (j + 1), self.size - beyond + 2)

    def entries_at(self, i: int, j: int) -> range:
        r"""
        Return the entries that one cell can hold.

        EXAMPLES::

            sage: from sage_nps.complexity.statistics.diagonals import admitted_diagram
            sage: admitted_diagram((3r, 2r), "counting", "less").entries_at(1r, 0r)
            range(2, 5)
        """
        beyond = sum(self.shape[i : self.heights[j]]) - j * (self.heights[j] - i)
        return range((i + 1) * (j + 1), self.size - beyond + 2)

    def cost(self, content: int) -> tuple[float, float]:
        r"""
        Estimate the seconds and bytes of :meth:`at_most`.

        EXAMPLES::

            sage: from sage_nps.complexity.statistics.diagonals import admitted_diagram
            sage: square = admitted_diagram((30r,) * 30, "counting", "less")
            sage: square.cost(20r) < square.cost(0r)
            True
        """
        shape, content = self._turned(content)
        if (shape, content) in _kept:
            return 0, 0
        seconds, memory = _cost_of_a_prime(shape, self.size, content)
        primes = prime_count(self.bits)
        values = self.size * (_rows_beyond(shape, content) - max(-content, 0))
        combining = values * (1e-6 + primes * (6e-8 + 4e-10 * primes))
        held = values * (100 + 22 * primes) + 6 * primes**2
        return primes * seconds + combining + 1e-6 * self.size, memory + held

    def at_most(self, content: int, workers: Workers) -> list[list[Integer]]:
        r"""
        Count the standard tableaux with at most `k` in each cell of a diagonal, from the top.

        The `k` are those of :meth:`entries_at`. The lists are kept, and must not be changed.

        EXAMPLES::

            sage: from sage_nps.complexity.statistics.diagonals import admitted_diagram
            sage: from sage_nps.inputs.options import as_workers
            sage: diagram = admitted_diagram((3r, 2r), "counting", "less")
            sage: diagram.at_most(0r, as_workers(None, None, None))
            [[5], [2, 5]]
        """
        key = self._turned(content)
        known = _kept.pop(key, None) or self._counted(content, workers)
        _kept[key] = known
        # A copy, since another thread may be here too.
        held = 0.0
        for other, (_, size) in reversed(_kept.copy().items()):
            held += size
            if held > kept_bytes() and other != key:
                _kept.pop(other, None)
        return known[0]

    def _turned(self, content: int) -> tuple[Shape, int]:
        # The conjugate has the same counts, and may be far cheaper.
        return min(
            (self.shape, content),
            (self.heights, -content),
            key=lambda turn: (_cost_of_a_prime(turn[0], self.size, turn[1]), turn),
        )

    def _counted(self, content: int, workers: Workers) -> tuple[list[list[Integer]], float]:
        shape, turned = self._turned(content)
        if 2 * self.size >= modular.LONGEST:
            raise TooLargeError("counting entries has a fixed limit of 2^23 cells; use fewer")
        tableaux, cost = self.tableaux(), _cost_of_a_prime(shape, self.size, turned)
        task = modular.diagonal_residues
        primes, rows = residues("counting entries", task, shape, turned, tableaux, cost, workers)
        counts = []
        for place, i in enumerate(range(max(-content, 0), _rows_beyond(self.shape, content))):
            entries, offset = self.entries_at(i, i + content), place * (self.size + 1)
            columns = [row[offset + entries.start : offset + entries.stop] for row in rows]
            counts.append(list(all_combined(primes, columns, tableaux, tableaux)))
        held = sum(map(len, counts)) * (100 + 6 * len(primes))
        return counts, held + 40 * len(shape) + 500


def admitted_diagram(shape: Shape, what: str, instead: str) -> Diagram:
    r"""
    Return the shape with its conjugate, unless it has too many cells to go through.

    EXAMPLES::

        sage: from sage_nps.complexity.statistics.diagonals import admitted_diagram
        sage: admitted_diagram((10^30,), "counting", "less")
        Traceback (most recent call last):
        ...
        TooLargeError: counting needs about ... MB, above the limit memory=...
    """
    size = sum(shape)
    require(what, 1e-6 * sum(clipped(shape)), 150 * size, instead=instead)
    heights = conjugate(shape)
    if size <= _COUNTED_CELLS:
        divisor = sum(map(log, _hook_lengths(shape, heights)))
    else:
        # A standard tableau is a word in its rows, or in its columns.
        divisor = max(sum(lgamma(part + 1) for part in parts) for parts in (shape, heights))
    return Diagram(shape, heights, size, max(lgamma(size + 1) - divisor, 0) / log(2))


def kept_bytes() -> float:
    r"""
    Return how many bytes the diagonals that are kept may take together.

    EXAMPLES::

        sage: from sage_nps import limits
        sage: from sage_nps.complexity.statistics.diagonals import kept_bytes
        sage: with limits.change(memory=1000):
        ....:     kept_bytes()
        250.0
    """
    return min(_KEPT_BYTES, current()["memory"] / 4)


def _hook_lengths(shape: Shape, heights: Shape) -> Iterator[int]:
    return (row - j + heights[j] - i - 1 for i, row in enumerate(shape) for j in range(row))


def _rows_beyond(shape: Shape, content: int) -> int:
    # How many rows end to the right of the diagonal, or on it.
    low, high = 0, len(shape)
    while low < high:
        row = (low + high) // 2
        low, high = (row + 1, high) if shape[row] - row > content else (low, row)
    return low


def _cost_of_a_prime(shape: Shape, size: int, content: int) -> tuple[float, float]:
    rows, order = len(shape), _rows_beyond(shape, content)
    cells, span = order - max(-content, 0), rows + shape[0]
    if not modular.COMPILED:
        point = order * rows * (span + order) / 4 + order**3 / 2 + span + size * cells / 4 + 50
        return (rows**3 + size * point) * modular.STEP, 100 * (rows**2 + size * (cells + 8))
    matrix = order * (order + 3)
    inverting = 5000 + rows * (size / 3 + rows * (order + 12) / 3)
    point = 0.45 * order**3 + 18 * order**2 + 200 * order + (cells + 7) * log2(2 * size) + 100
    steps = inverting + rows * shape[0] * (matrix + 40 * order) / 2 + size * point
    memory = 8 * rows * (rows + order + 6) + 24 * span * matrix + 48 * size * (cells + 8)
    return steps * modular.STEP, memory
