r"""
How many standard tableaux have each entry in a cell

The kernel finds these counts from one determinant for all cells of a diagonal and all `k`.
A diagonal is named by its *content* `j - i`. The manual derives the determinant.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property, reduce
from math import lgamma, log, log2, perm
from typing import Any

from sage.rings.integer import Integer

from sage_nps import kernel
from sage_nps.complexity.moduli import lift_columns, prime_count, product, residues
from sage_nps.complexity.sub_shapes import layers, layers_cost
from sage_nps.inputs.fillings import as_shape
from sage_nps.inputs.kinds import as_integer, as_workers, choose, clipped
from sage_nps.kernel.diagrams import Diagram, Shape, conjugate
from sage_nps.limits import TooLargeError, current, require
from sage_nps.runtime.workers import Workers

# --- The numbers `f^\lambda(x, k)` of standard tableaux with the entry `k` in the cell `x`


def nps_entry_counts(
    shape: Any,
    i: Any,
    j: Any,
    algorithm: Any = None,
    threads: Any = None,
    executor: Any = None,
    progress: Any = None,
) -> dict[Integer, Integer]:
    r"""
    Return how many standard tableaux of the shape have each entry in the cell `(i, j)`.

    These are the numbers `f^\lambda(x, k)` of the general formula for the average.

    INPUT:

    - ``shape`` -- a partition
    - ``i``, ``j`` -- the row and the column of a cell, counted from 0
    - ``algorithm`` -- one of

      - ``None`` (default) or ``"determinant"`` -- polynomial time
      - ``"lattice"`` -- a sum over all sub-shapes, which reaches about `12 \times 12`

    - ``threads``, ``executor``, ``progress`` -- as for :func:`~sage_nps.nps_simulate`;
      only the determinant shares out its work

    OUTPUT:

    A dictionary from entries to counts, without zeros.

    EXAMPLES::

        sage: import sage_nps
        sage: Partition([3, 2]).nps_entry_counts(1, 0)
        {2: 2, 3: 2, 4: 1}
        sage: counts = Partition([15] * 15).nps_entry_counts(7, 7)
        sage: min(counts), max(counts, key=counts.get), max(counts)
        (64, 113, 162)
        sage: Partition([3, 2]).nps_entry_counts(1, 2)
        Traceback (most recent call last):
        ...
        ValueError: (1, 2) is not a cell of the shape; rows and columns count from 0

    ALGORITHM:

    See :doc:`/proofs/statistics`. One determinant serves all cells with the same `j - i`. The
    latest diagonals are kept, up to about 130 MB, so their other cells come at once.
    """
    shape, i, j = as_shape(shape), as_integer("the row", i), as_integer("the column", j)
    if not (0 <= i < len(shape) and 0 <= j < shape[i]):
        raise ValueError(f"{i, j} is not a cell of the shape; rows and columns count from 0")
    choose("algorithm", algorithm, (None, "determinant", "lattice"))
    workers = as_workers(threads, executor, progress)
    if algorithm == "lattice":
        return _by_sub_shapes(shape, i, j, progress)
    what, instead = "counting entries", "samples from nps_random_tableau"
    require_pass_over_cells(what, shape, instead)
    counter = TableauCounter(shape)
    entries = counter.entries_at(i, j)
    if len(entries) == 1:
        return {Integer(entries[0]): counter.tableaux}
    require(what, *counter.cost(j - i), instead=instead)
    at_most = counter.at_most(j - i, workers)[min(i, j)]
    return {Integer(k): count - less for k, count, less in zip(entries, at_most, [0, *at_most])}


def _by_sub_shapes(shape: Shape, i: int, j: int, progress: bool | None) -> dict[Integer, Integer]:
    r"""
    Return the entry counts of the cell `x = (i, j)` as sums over sub-shapes.

    The entry `k` is in `x` in `\sum f^\mu f^{\lambda/(\mu \cup x)}` tableaux, summed over the
    sub-shapes `\mu` of size `k - 1` to which `x` can be added.
    """
    if len(shape) > shape[0]:
        shape, i, j = conjugate(shape), j, i
    require("counting entries", *layers_cost(shape), instead='algorithm="determinant"')
    counts = {}
    entry = sum(shape) + 1
    with_cell: dict[Shape, int] = {}  # the skew counts of the sub-shapes with one cell more
    for below, above in layers(Diagram(shape), progress):
        count = sum(
            below[mu] * with_cell.get((*mu[:i], j + 1, *mu[i + 1 :]), 0)
            for mu in below
            if mu[i] == j
        )
        if count:
            counts[Integer(entry)] = Integer(count)
        entry, with_cell = entry - 1, above
    return dict(reversed(counts.items()))


# --- How many standard tableaux have an entry of at most `k` in a cell


# The counts of recent diagonals and their bytes, by shape and content, the latest last.
_kept: dict[tuple[Shape, int], tuple[list[list[Integer]], float]] = {}


class TableauCounter:
    r"""
    Counts the standard tableaux of one shape by the entry in a cell.

    EXAMPLES:

    The cell `(1, 1)` of the shape `(3, 2)` holds 4 in two of the five tableaux, and else 5::

        sage: from sage_nps.complexity.entry_counts import TableauCounter
        sage: from sage_nps.inputs.kinds import as_workers
        sage: counter = TableauCounter((3r, 2r))
        sage: counter.tableaux, counter.entries_at(1r, 1r)
        (5, range(4, 6))
        sage: counter.at_most(0r, as_workers(None, None, None))
        [[5], [2, 5]]
    """

    def __init__(self, shape: Shape) -> None:
        self.shape, self.heights, self.size = shape, conjugate(shape), sum(shape)
        self._bits = tableaux_bits(shape, self.heights, self._hook_lengths())
        self._scale_bits = min(self._bits, scale_bits(shape, self.heights, self._bits))

    @cached_property
    def tableaux(self) -> Integer:
        r"""`f^\lambda`, found without forming `n!`, which on a thin shape is far longer."""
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
        return diagonal_cost(
            shape, self.size, _rows_crossed(shape, content), self._scale_bits, self._bits
        )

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
            if held > kept_bytes() and other != key:
                _kept.pop(other, None)
        return known[0]

    def _count(self, content: int, workers: Workers) -> tuple[list[list[Integer]], float]:
        """Return the lists of :meth:`at_most`, and the bytes that they take."""
        shape, side_content = self._cheaper_side(content)
        if 2 * self.size >= kernel.LONGEST:
            raise TooLargeError("counting entries has a fixed limit of 2^23 cells; use fewer")
        tableaux, cost = self.tableaux, self._determinant_cost(shape, side_content)
        scales = self._scales
        bound = max(scales)
        what, task = "counting entries", kernel.diagonal_residues
        primes, rows = residues(what, task, shape, side_content, bound, cost, workers)
        # A row has the counts over f modulo one prime: for each cell in turn, k = 0, ..., n.
        counts = []
        for place, i in enumerate(_rows_crossed(self.shape, content)):
            entries, offset = self.entries_at(i, i + content), place * (self.size + 1)
            columns = [row[offset + entries.start : offset + entries.stop] for row in rows]
            own = scales[entries.start : entries.stop]
            lifted = lift_columns(primes, columns, own, bound)
            counts.append([x if s is tableaux else x * tableaux // s for x, s in zip(lifted, own)])
        return counts, diagonal_bytes(len(shape), sum(map(len, counts)), int(tableaux.nbits()))

    @cached_property
    def _scales(self) -> list[Integer]:
        r"""
        For each `k`, an integer that clears the denominator of the chance of at most `k` in a cell.

        That is `f^\lambda`, or `g \binom{n}{k}` if these are shorter. See :meth:`content_gcd`.
        """
        size = self.size
        if self._scale_bits >= self._bits:
            return [self.tableaux] * (size + 1)
        scales = [self.content_gcd()]
        for k in range(size):
            scales.append(scales[k] * (size - k) // (k + 1))
        return scales

    def content_gcd(self) -> Integer:
        r"""
        Return the gcd `g` of some of the integers `\prod_x (M + c(x)) / h(x)`.

        Here `c` is the content, `h` the hook length, and `M \geq r` or `M \leq -\lambda_1`.
        """
        sides, hooks = (self.shape, self.heights), product(self._hook_lengths())
        products = (
            product(perm(len(side) + more - i + n - 1, n) for i, n in enumerate(side))
            for side in sides
            for more in range(_CONTENT_PRODUCTS)
        )
        return reduce(Integer.gcd, products) // hooks

    def _cheaper_side(self, content: int) -> tuple[Shape, int]:
        """Return the shape and the content, or their conjugates, which have the same counts."""
        sides = (self.shape, content), (self.heights, -content)
        return min(sides, key=lambda side: (self._determinant_cost(*side), side))

    def _determinant_cost(self, shape: Shape, content: int) -> tuple[float, float]:
        return determinant_cost(shape, self.size, _rows_crossed(shape, content))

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


# --- Estimates of cost, fitted to timings


# Going through the hook lengths must not delay a refusal.
_COUNTED_CELLS = 10**5
# So many values of M on each side go into the gcd g.
_CONTENT_PRODUCTS = 8
_KEPT_BYTES = 2**27


def require_pass_over_cells(what: str, shape: Shape, instead: str) -> None:
    """Refuse a shape that has too many cells to go through them once."""
    require(what, 1e-6 * sum(clipped(shape)), 150 * sum(shape), instead=instead)


def tableaux_bits(shape: Shape, heights: Shape, hook_lengths: Iterable[int]) -> float:
    """Bound the bits of the number of standard tableaux; ``heights`` is the conjugate shape."""
    size = sum(shape)
    if size <= _COUNTED_CELLS:
        divisor = sum(map(log, hook_lengths))
    else:
        # The rows of its entries determine a tableau, so a multinomial coefficient bounds their
        # number. The same holds for the columns.
        divisor = max(sum(lgamma(part + 1) for part in parts) for parts in (shape, heights))
    return max(lgamma(size + 1) - divisor, 0) / log(2)


def scale_bits(shape: Shape, heights: Shape, count_bits: float) -> float:
    r"""Bound the bits of `g \binom{n}{k}`, given those of `f^\lambda`, if the shape is not huge."""
    size = sum(shape)
    if size > _COUNTED_CELLS:
        return count_bits
    contents = min(
        sum(lgamma(len(side) - i + n) - lgamma(len(side) - i) for i, n in enumerate(side))
        for side in (shape, heights)
    )
    return size + count_bits + (contents - lgamma(size + 1)) / log(2)


def determinant_cost(shape: Shape, size: int, diagonal: range) -> tuple[float, float]:
    """Estimate the cost of the determinant of a diagonal modulo one prime."""
    rows, span = len(shape), len(shape) + shape[0]
    order, cells = diagonal.stop, len(diagonal)
    if not kernel.COMPILED:
        point = order * rows * (span + order) / 4 + order**3 / 2 + span + size * cells / 4 + 50
        return (rows**3 + size * point) * kernel.RESIDUE_STEP, 100 * (rows**2 + size * (cells + 8))
    matrix = order * (order + 3)
    inverting = 5000 + rows * (size / 3 + rows * (order + 12) / 3)
    point = 0.45 * order**3 + 18 * order**2 + 200 * order + (cells + 7) * log2(2 * size) + 100
    steps = inverting + rows * shape[0] * (matrix + 40 * order) / 2 + size * point
    memory = 8 * rows * (rows + order + 6) + 24 * span * matrix + 48 * size * (cells + 8)
    return steps * kernel.RESIDUE_STEP, memory


def diagonal_cost(
    shape: Shape, size: int, diagonal: range, bits: float, count_bits: float
) -> tuple[float, float]:
    """
    Estimate the cost of the exact counts of a diagonal, given the bits of its scales and of a
    count.
    """
    seconds, memory = determinant_cost(shape, size, diagonal)
    primes, values = prime_count(bits), size * len(diagonal)
    combining = values * (1e-6 + primes * (6e-8 + 4e-10 * primes))
    combining += values * 2e-11 * bits * (count_bits - bits) / 60
    held = values * (100 + 16 * primes + count_bits / 8) + 6 * primes**2
    return primes * seconds + combining + 1e-6 * size, memory + held


def diagonal_bytes(rows: int, counts: int, bits: int) -> float:
    """Estimate the memory that the counts of a diagonal take while they are kept."""
    return counts * (100 + bits / 8) + 40 * rows + 500


def kept_bytes() -> float:
    """Return how many bytes the diagonals that are kept may take together."""
    return min(_KEPT_BYTES, current()["memory"] / 4)
