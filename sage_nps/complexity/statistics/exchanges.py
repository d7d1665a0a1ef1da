r"""
The exchange numbers
"""

from __future__ import annotations

from collections.abc import Iterator
from math import lgamma, log
from operator import add
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps.complexity.average.hook_expansion import admitted_denominator, cost_of_a_prime
from sage_nps.complexity.moduli import all_combined, prime_count, residues
from sage_nps.complexity.statistics.any_order import drop_distances, unusual_visits
from sage_nps.inputs.costs import clipped
from sage_nps.inputs.options import as_workers
from sage_nps.inputs.shapes import as_shape
from sage_nps.kernel import modular
from sage_nps.kernel.diagrams import Shape, conjugate, distance_sum
from sage_nps.runtime.interrupts import interruptible
from sage_nps.runtime.limits import require
from sage_nps.runtime.progress import progress_bar
from sage_nps.runtime.workers import Workers

_WHAT, _INSTEAD = "finding the exchange numbers", "nps_average_complexity or a smaller shape"


@interruptible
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
    workers, visits = as_workers(threads, executor, progress), unusual_visits(shape, order)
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
    # The sum of |x| d(b, x) over the cells, for b = 1, ..., n.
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
    # The forward differences of N_k at k = 0.
    size = sum(clipped(shape))
    degree = min(sum(clipped(shape[:2])) + 2 * len(shape) - 2, size)
    digits = lgamma(size + 1) / log(2**8)
    output = size * (digits + 100)
    require(_WHAT, size * (degree * 1e-7 + digits * 1e-9), output, instead=_INSTEAD)

    denominator = admitted_denominator(shape, _WHAT, _INSTEAD)
    # binom(n, s) 2^s rises up to s = 2n/3, and is a term of 3^n.
    largest = Integer(size).binomial(degree) << degree if 3 * degree <= 2 * size else 3**size
    bound = denominator * largest * distance_sum(shape)
    primes = prime_count(int(bound.nbits()))
    seconds, memory, by_pairs = cost_of_a_prime(shape)
    combining = degree * primes * (1e-7 + 1e-9 * primes)
    summing = size * (degree * (1e-7 + 5e-10 * primes) + digits * (2e-9 + 6e-11 * primes))
    held = memory + primes * (30 * degree + 16 * (len(shape) + shape[0]) + 6 * primes)
    require(_WHAT, primes * seconds + combining + summing, output + held, instead=_INSTEAD)

    task, cost = modular.coefficient_residues, (seconds, memory)
    moduli, rows = residues(_WHAT, task, shape, by_pairs, bound, cost, workers)
    differences, divisor = [], denominator
    for s, c in zip(range(degree + 1), all_combined(moduli, rows, denominator, bound)):
        differences.append(c / divisor)
        divisor = divisor * (size - s) // (s + 1)
    return differences
