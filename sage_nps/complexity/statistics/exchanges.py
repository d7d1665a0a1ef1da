r"""
The exchange numbers: how often two given entries are exchanged

Let `T_b` be the sum, over all fillings, of `i + j` at the end of the slide of `b`. Then the
exchange numbers are `m(a) = T_{a+1} - T_a`. The manual proves this.
"""

from __future__ import annotations

from collections.abc import Iterator
from operator import add
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.complexity.average.costs import require_expansion
from sage_nps.complexity.long_numbers import product
from sage_nps.complexity.moduli import denominator_factors, lift_columns, residues
from sage_nps.complexity.statistics.any_order import drop_distances, visits_unless_usual
from sage_nps.complexity.statistics.costs import require_exchange_numbers, require_exchange_table
from sage_nps.inputs.options import as_workers
from sage_nps.inputs.shapes import as_shape
from sage_nps.kernel.diagrams import Shape, conjugate, distance_sum
from sage_nps.runtime.interrupts import interruptible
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
    workers, visits = as_workers(threads, executor, progress), visits_unless_usual(shape, order)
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
    for s, c in zip(range(degree + 1), lift_columns(primes, rows, denominator, bound)):
        differences.append(c / divisor)
        divisor = divisor * (size - s) // (s + 1)
    return differences
