r"""
The drop function and the exchange numbers
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator
from itertools import accumulate, repeat
from math import lgamma, log
from operator import add
from typing import Any

from sage.combinat.tableau import Tableau
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.complexity.average.hook_expansion import ExpansionCost, require_expansion
from sage_nps.complexity.distribution import custom_order, drop_distances, omega
from sage_nps.complexity.entry_counts import TableauCounter, kept_bytes, require_pass_over_cells
from sage_nps.complexity.moduli import (
    denominator_factors,
    lift_columns,
    prime_count,
    product,
    residues,
)
from sage_nps.inputs.fillings import as_shape
from sage_nps.inputs.kinds import as_integer, as_workers, clipped
from sage_nps.kernel.diagrams import Shape, conjugate, distance_sum
from sage_nps.limits import require
from sage_nps.runtime.workers import Workers, progress_bar

# --- The drop function: where the slide of an entry ends


def nps_drop_function(
    shape: Any,
    b: Any,
    order: Any = "column",
    threads: Any = None,
    executor: Any = None,
    progress: Any = None,
) -> Tableau:
    r"""
    Return, for each cell, in how many fillings the slide of the entry ``b`` ends there.

    A slide that makes no exchange ends where it starts, so the counts add up to `n!`.

    INPUT:

    - ``shape`` -- a partition of `n`
    - ``b`` -- an entry, from 1 to `n`
    - ``order`` -- as for :func:`~sage_nps.nps_sort`. Column and row order give the same, in
      polynomial time; any other reaches about as far as :func:`~sage_nps.nps_distribution`
      does in that order
    - ``threads``, ``executor``, ``progress`` -- as for :func:`~sage_nps.nps_simulate`;
      only column and row order share out their work

    OUTPUT:

    A ``Tableau`` of the shape, with the counts `d(b, x)` as its entries.

    EXAMPLES::

        sage: import sage_nps
        sage: Partition([3, 2]).nps_drop_function(3)
        [[0, 16, 40], [24, 40]]
        sage: Partition([3, 3]).nps_drop_function(5)
        [[0, 0, 144], [0, 216, 360]]
        sage: Partition([3, 3]).nps_drop_function(5, order=[[1, 2, 5], [3, 4, 6]])
        [[0, 0, 148], [0, 212, 360]]
        sage: Partition([3, 2]).nps_drop_function(0)
        Traceback (most recent call last):
        ...
        ValueError: the entry b must be from 1 to the number of cells, 5, not 0

    ALGORITHM:

    From the counts of :func:`~sage_nps.nps_entry_counts`; see :doc:`/proofs/statistics`.
    """
    shape, b = as_shape(shape), as_integer("the entry b", b)
    size = sum(shape)
    if not 1 <= b <= size:
        raise ValueError(f"the entry b must be from 1 to the number of cells, {size}, not {b}")
    workers, visits = as_workers(threads, executor, progress), custom_order(shape, order)
    if visits is None:
        return Tableau(_uniform_drops(shape, b, workers))
    return Tableau(_drops(shape, b, visits, progress))


def _drops(shape: Shape, b: int, visits: array, progress: bool | None) -> list[list[Integer]]:
    r"""
    Return `d(b, x) = \sum_{k \geq b} \omega(k, x) / (n - b + 1)`, which holds in every order.
    """
    counts, larger = omega(shape, visits, progress), sum(shape) - b + 1
    rows = [[0] * length for length in shape]
    for (k, i, j), count in counts.items():
        if k >= b:
            rows[i][j] += count
    return [[Integer(count // larger) for count in row] for row in rows]


def _uniform_drops(shape: Shape, b: int, workers: Workers) -> list[list[Integer]]:
    r"""
    Return `d(b, x)` in column or row order, where each tableau comes from `n!/f^\lambda` fillings.

    It is that number, times the number of tableaux with at least `b` in `x`, over `n - b + 1`.
    """
    what, instead, size = "the drop function", "a smaller shape", sum(shape)
    require_pass_over_cells(what, shape, instead)
    require_drops(what, size, instead)
    counter = TableauCounter(shape)

    # A cell that always holds at least b, or never does, needs no determinant. The others are
    # listed by diagonal, each with the place of b - 1 among the entries that it can hold.
    always = []
    undecided: dict[int, list[tuple[int, int, int]]] = {}
    for i in range(len(shape)):
        for j, entries in counter.entries_in_row(i):
            if b <= entries[0]:
                always.append((i, j))
            elif b <= entries[-1]:
                undecided.setdefault(j - i, []).append((i, j, b - 1 - entries[0]))
    contents = sorted(undecided, key=abs)
    costs = ((*counter.cost(content), len(undecided[content])) for content in contents)
    seconds = require_drops(what, size, instead, costs)

    tableaux, fillings, larger = counter.tableaux, Integer(size).factorial(), size - b + 1
    rows, each, whole = [[Integer(0)] * n for n in shape], fillings // tableaux, fillings // larger
    for i, j in always:
        rows[i][j] = whole
    with progress_bar(what, workers.progress) as report:
        total, quiet = sum(seconds), workers._replace(progress=False)
        for content, done in zip(contents, accumulate(seconds, initial=0)):
            report(done / total)
            at_most = counter.at_most(content, quiet)
            for i, j, place in undecided[content]:
                rows[i][j] = each * (tableaux - at_most[min(i, j)][place]) // larger
    return rows


# --- The exchange numbers: how often two given entries are exchanged
#
# Let `T_b` be the sum, over all fillings, of `i + j` at the end of the slide of `b`. Then the
# exchange numbers are `m(a) = T_{a+1} - T_a`. The manual proves this.


_WHAT, _INSTEAD = "finding the exchange numbers", "nps_average_complexity or a smaller shape"


def nps_exchange_numbers(
    shape: Any,
    order: Any = "column",
    threads: Any = None,
    executor: Any = None,
    progress: Any = None,
) -> tuple[Integer, ...]:
    r"""
    Return `(m(1), \ldots, m(n-1))`, where `m(a)` fillings exchange `a` with a given larger entry.

    Which larger entry is given makes no difference.

    INPUT:

    - ``shape`` -- a partition of `n`
    - ``order`` -- as for :func:`~sage_nps.nps_sort`. Column and row order give the same, in
      polynomial time; any other reaches about as far as :func:`~sage_nps.nps_distribution`
      does in that order
    - ``threads``, ``executor``, ``progress`` -- as for :func:`~sage_nps.nps_simulate`;
      only column and row order share out their work

    EXAMPLES::

        sage: import sage_nps
        sage: m = Partition([3, 2]).nps_exchange_numbers(); m
        (36, 20, 28, 12)
        sage: sum((5 - a) * m[a - 1] for a in (1..4)) / factorial(5)
        34/15
        sage: Partition([4, 3]).nps_exchange_numbers(order=[[1, 2, 5, 7], [3, 4, 6]])
        (1440, 1008, 1152, 960, 1206, 714)

    ALGORITHM:

    From the coefficients of the hook expansion; see :doc:`/proofs/statistics`.
    """
    shape = as_shape(shape)
    workers, visits = as_workers(threads, executor, progress), custom_order(shape, order)
    if sum(shape) < 2:
        return ()
    if visits is None:
        distances = _uniform_distances(
            conjugate(shape) if len(shape) > shape[0] else shape, workers
        )
    else:
        distances = iter(drop_distances(shape, visits, progress))
    numbers, before = [], next(distances)
    for distance in distances:
        numbers.append(distance - before)
        before = distance
    return tuple(numbers)


def _uniform_distances(shape: Shape, workers: Workers) -> Iterator[Integer]:
    r"""
    Yield `T_1, \ldots, T_n` in column or row order, for a shape with no more rows than columns.

    Let `N_k` be the mean, over the standard tableaux, of the sum of `i + j` over the cells of
    `1, \ldots, k`. Then `T_{k+1} = n!\, (N_n - N_k) / (n - k)`. As `N_k` is a polynomial in `k`,
    its values come from a table of differences.
    """
    size, total = sum(shape), distance_sum(shape)
    differences = _differences(shape, workers)
    scale = Integer(1)
    for difference in differences:
        scale = scale.lcm(difference.denominator())
    table = [(difference * scale).numerator() for difference in differences]
    # The scale divides the number of standard tableaux.
    unit = Integer(size).factorial() // scale
    with progress_bar(_WHAT, workers.progress) as report:
        for k in range(size):
            yield unit * (total * scale - table[0]) // (size - k)
            table = [*map(add, table, table[1:]), table[-1]]
            report(k / size)


def _differences(shape: Shape, workers: Workers) -> list[Rational]:
    r"""
    Return the forward differences of `N_k` at `k = 0`.

    That of order `s` is `c_s / \binom{n}{s}`, with the coefficient `c_s` of the hook expansion.
    """
    size = sum(shape)
    degree = min(sum(shape[:2]) + 2 * len(shape) - 2, size)
    require_exchange_table(_WHAT, shape, degree, _INSTEAD)
    expansion = require_expansion(_WHAT, shape, _INSTEAD)
    denominator = product(denominator_factors(shape))
    # |c_s| is at most N binom(n, s) 2^s. The last two factors rise up to s = 2n/3, and never pass
    # their sum 3^n.
    largest = Integer(size).binomial(degree) << degree if 3 * degree <= 2 * size else 3**size
    bound = denominator * largest * distance_sum(shape)
    require_exchange_numbers(_WHAT, shape, degree, int(bound.nbits()), expansion, _INSTEAD)

    task, cost = kernel.coefficient_residues, (expansion.seconds, expansion.memory)
    primes, rows = residues(_WHAT, task, shape, expansion.by_pairs, bound, cost, workers)
    differences, divisor = [], denominator
    for s, c in zip(range(degree + 1), lift_columns(primes, rows, repeat(denominator), bound)):
        differences.append(c / divisor)
        divisor = divisor * (size - s) // (s + 1)
    return differences


# --- Estimates of cost, fitted to timings


def require_drops(
    what: str, size: int, instead: str, diagonals: Iterable[tuple[float, float, int]] = ()
) -> list[float]:
    r"""
    Refuse a drop function that is too costly; else return the seconds for each of its diagonals.

    ``diagonals`` yields the seconds and the bytes of each, and how many of its cells are needed.
    It is read only up to a refusal.
    """
    product = _factorial_bytes(size) ** 1.4 * 2e-10
    # Equal counts share their memory, but not once they are printed or saved.
    seconds, output = 2e-6 * size + 10 * product, _output_bytes(size)
    require(what, seconds, output, instead=instead)
    shares, largest, kept = [], 0.0, 0.0
    for counting, memory, cells in diagonals:
        shares.append(counting + product * cells)
        seconds += shares[-1]
        largest, kept = max(largest, memory), min(kept + memory / 2, kept_bytes())
        require(what, seconds, output + largest + kept, instead=instead)
    return shares


def require_exchange_table(what: str, shape: Shape, degree: int, instead: str) -> None:
    """Refuse a shape whose exchange numbers are too costly even with their polynomial at hand."""
    size = sum(clipped(shape))
    seconds = size * (min(degree, size) * 1e-7 + _factorial_bytes(size) * 1e-9)
    require(what, seconds, _output_bytes(size), instead=instead)


def require_exchange_numbers(
    what: str, shape: Shape, degree: int, bits: int, expansion: ExpansionCost, instead: str
) -> None:
    """Refuse exchange numbers that are too costly, if the coefficients have so many bits."""
    size, primes = sum(shape), prime_count(bits)
    combining = degree * primes * (1e-7 + 1e-9 * primes)
    each = degree * (1e-7 + 5e-10 * primes) + _factorial_bytes(size) * (2e-9 + 6e-11 * primes)
    seconds = primes * expansion.seconds + combining + size * each
    held = expansion.memory + primes * (30 * degree + 16 * (len(shape) + shape[0]) + 6 * primes)
    require(what, seconds, _output_bytes(size) + held, instead=instead)


def _factorial_bytes(size: int) -> float:
    return lgamma(size + 1) / log(2**8)


def _output_bytes(size: int) -> float:
    """Estimate the memory of `n` integers as long as `n!`."""
    return size * (_factorial_bytes(size) + 100)
