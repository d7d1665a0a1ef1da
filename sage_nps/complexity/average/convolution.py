r"""
The average by products of polynomials, modulo primes

The formula of :mod:`~sage_nps.complexity.average.row_pairs` is a harmonic part `C_0` plus a sum
for each pair of rows. The kernel adds all those sums modulo primes, and the Chinese remainder
theorem recovers their total. `C_0` is found once, as a rational number.
"""

from __future__ import annotations

from collections import Counter
from itertools import combinations, filterfalse, islice
from math import ceil, log2

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.complexity.average.row_pairs import polynomial_part
from sage_nps.complexity.bounds import worst_complexity
from sage_nps.complexity.moduli import (
    ESTIMATE,
    fewest_primes,
    lift,
    powers_up_to,
    prime_count,
    primes_up_to,
    product,
    require_transforms,
    residues,
    sum_of_fractions,
)
from sage_nps.inputs.kinds import clipped
from sage_nps.kernel.diagrams import Shape, particles
from sage_nps.kernel.plain.modular.polynomials import pack, unpack
from sage_nps.limits import require
from sage_nps.runtime.workers import Workers


def convolved_average(shape: Shape, workers: Workers) -> Rational:
    """Return `C` by products of polynomials, for a shape with no more rows than columns."""
    if not shape:
        return Rational(0)
    what, instead = "the exact average", ESTIMATE
    seconds, memory = require_convolution(what, shape, instead)
    denominator = product(tight_denominator_factors(shape))
    require(what, prime_count(int(denominator.nbits())) * seconds, instead=instead)
    harmonic = harmonic_part(shape)
    bound = denominator * (worst_complexity(shape) + abs(harmonic).ceil())
    task, cost = kernel.convolution_residues, (seconds, memory)
    primes, values = residues(what, task, shape, None, bound, cost, workers)
    return harmonic + lift(primes, values, denominator, bound) / denominator


def tight_denominator_factors(shape: Shape) -> list[int]:
    r"""
    Return prime powers whose product is a multiple of the denominators of `C` and `C_0`.

    Each power `Q \leq 2 l_1` of a prime `p` contributes `p^{\max(e, [Q \leq l_1])}`. Here `e Q` is
    the largest multiple of `Q` that is a sum of two particles less two holes of the `Q`-core.
    :doc:`/proofs/any_shape` has the proof. Any upper bound may stand for `e`.

    EXAMPLES::

        sage: from sage_nps.complexity.average.convolution import tight_denominator_factors
        sage: prod(tight_denominator_factors((4r, 4r, 2r)))
        2520
        sage: Partition([4, 4, 2]).nps_average_complexity()
        95/12
    """
    places, factors = particles(shape), []
    # More candidates give a tighter bound, but only on a large shape is that worth their time.
    last, candidates = places[0], min(2 + places[0] // 200, len(shape) + 2, 24)
    unpushed = _extremes_of_core(places, 2 * last + candidates, candidates)
    for prime in primes_up_to(2 * last):
        for power in powers_up_to(prime, 2 * last):
            highs, lows = (
                _extremes_of_core(places, power, candidates) if power <= last else unpushed
            )
            factors.append(prime ** _largest_gain(highs, lows, power, least=int(power <= last)))
    return factors


def _extremes_of_core(places: list[int], modulus: int, count: int) -> tuple[list[int], list[int]]:
    """Return the highest particles and the lowest holes of the core, at most two of each class."""
    sizes = Counter(map(modulus.__rmod__, places))
    # The first hole of each class. Of the empty classes, only the first and the last few matter.
    holes = [residue + modulus * size for residue, size in sizes.items()]
    upwards, downwards = (
        islice(filterfalse(sizes.__contains__, residues), count)
        for residues in (range(modulus), reversed(range(modulus)))
    )
    holes += {*upwards, *downwards}
    holes.sort()
    highs = sorted(hole - k * modulus for hole in holes[-count:] for k in (1, 2))
    lows = sorted(hole + k * modulus for hole in holes[:count] for k in (0, 1))
    return highs[::-1][:count], lows[:count]


def _largest_gain(highs: list[int], lows: list[int], modulus: int, least: int) -> int:
    """Bound the largest integer (two particles less two holes) / modulus, from ``least`` up."""
    most = highs[0] + highs[1] - lows[0] - lows[1]
    # A choice with a particle or a hole that is not listed gives at most this.
    best = max(least, (most - min(highs[1] - highs[-1], lows[-1] - lows[1])) // modulus)
    if best < most // modulus:
        lowest = {total % modulus: total for total in sorted(map(sum, combinations(lows, 2)))[::-1]}
        for total in map(sum, combinations(highs, 2)):
            best = max(best, (total - lowest.get(total % modulus, total)) // modulus)
    return best


def harmonic_part(shape: Shape) -> Rational:
    r"""
    Return `C_0` for a nonempty shape, as a sum of integer multiples of the `1/h`.

    For a particle `a` let `Z_a` be the sum of its distances to the particles below it. The
    multiple of `1/h` is the sum of all distances `z \geq h` of two particles, less the `Z_a` with
    `a \geq h`, plus the `Z_a` with a particle at `a - h`, less those with one at `a + h`.

    EXAMPLES::

        sage: from sage_nps.complexity.average.convolution import harmonic_part
        sage: harmonic_part((2r, 1r))
        -2/3
    """
    last = shape[0] + len(shape) - 1
    occupied, distances, below = [0] * (last + 1), [0] * (last + 1), 0
    for count, part in enumerate(reversed(shape)):
        particle = part + count
        occupied[particle], distances[particle] = 1, count * particle - below
        below += particle
    pairs, mixed = (_correlation(values, occupied) for values in (occupied, distances))
    terms, tail = [], 0
    for h in range(last, 0, -1):
        tail += h * pairs[last + h] - distances[h]
        terms.append((tail + mixed[last + h] - mixed[last - h], h))
    return polynomial_part(shape) + sum_of_fractions(terms)


def _correlation(values: list[int], occupied: list[int]) -> list[int]:
    """Multiply two polynomials, the second reversed and of zeros and ones, as long integers."""
    # The smallest Sage has no fast product of polynomials.
    width = sum(values).bit_length() // 8 + 1
    x, y = (Integer(pack(factor, width)) for factor in (values, occupied[::-1]))
    return unpack(int(x._mul_(y)), width, 2 * len(values))


# --- Estimates of cost, fitted to timings


def require_convolution(what: str, shape: Shape, instead: str) -> tuple[float, float]:
    r"""
    Return the seconds and the bytes of the convolution for one prime, or refuse it.

    Like :func:`require_expansion`, this counts with the fewest primes.
    """
    seconds, memory, each = convolution_cost(shape)
    require(what, seconds, memory, instead=instead)
    require_transforms(what, shape, instead)
    return each, memory


def convolution_cost(shape: Shape) -> tuple[float, float, float]:
    """Estimate the seconds with the fewest primes, the bytes, and the seconds of each prime."""
    parts = clipped(shape)
    rows, columns, primes = len(parts), float(parts[0]), fewest_primes(shape)
    span, side = rows + columns, sum(part > i for i, part in enumerate(parts))
    size, runs = sum(parts), len(set(parts))
    if kernel.COMPILED:
        point = 0.22 * log2(2 * span)
        exchange = point * (min(2 * size + rows**2, side * (2 * span + 4 * rows)) + 24 * span)
        direct = min(0.38 * (2 * rows + 1.5 * columns), 30 * ceil(side / 4) * point) * span
        steps = 3000 + (120 + 1.15 * runs) * span + exchange + direct
    else:
        steps = 3 * size + span * (40 + 3 * runs + rows * (1.5 + span**0.6 / 100))
    each = steps * kernel.RESIDUE_STEP
    # The harmonic part, the denominator, and the Chinese remainder theorem.
    once = 1e-4 + span * (5e-6 + 2e-7 * rows / log2(span)) + primes * (4e-6 + 2e-8 * primes)
    return once + primes * each, 1500 * span, each
