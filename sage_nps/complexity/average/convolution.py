r"""
The average by products of polynomials, at a cost that follows the Durfee square

The formula of :mod:`~sage_nps.complexity.average.row_pairs` is a harmonic part `C_0` plus a sum
for each pair of rows. The kernel adds all those sums modulo primes, and the Chinese remainder
theorem recovers their total. `C_0` is found once, as a rational number.
"""

from __future__ import annotations

from math import ceil, log2

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.complexity.average.row_pairs import polynomial_part
from sage_nps.complexity.bounds import worst_complexity
from sage_nps.complexity.moduli import (
    denominator_factors,
    fewest_primes,
    lift,
    prime_count,
    product,
    require_transforms,
    residues,
    sum_of_fractions,
)
from sage_nps.inputs.kinds import clipped
from sage_nps.kernel.diagrams import Shape
from sage_nps.kernel.plain.modular.polynomials import pack, unpack
from sage_nps.limits import require
from sage_nps.runtime.workers import Workers


def convolved_average(shape: Shape, workers: Workers) -> Rational:
    """Return `C` by products of polynomials, for a shape with no more rows than columns."""
    if not shape:
        return Rational(0)
    what, instead = "the exact average", "nps_simulate or limit_shape for an estimate"
    seconds, memory = require_convolution(what, shape, instead)
    denominator = product(denominator_factors(shape))
    require(what, prime_count(int(denominator.nbits())) * seconds, instead=instead)
    # The multiple of the denominator of C is one of every h in C_0 too.
    harmonic = harmonic_part(shape)
    bound = denominator * (worst_complexity(shape) + abs(harmonic).ceil())
    task, cost = kernel.convolution_residues, (seconds, memory)
    primes, values = residues(what, task, shape, None, bound, cost, workers)
    return harmonic + lift(primes, values, denominator, bound) / denominator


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
    # The points of all transforms for one cell of the Durfee square's diagonal.
    points = 13 * columns + 6.5 * sum(parts) / side
    if kernel.COMPILED:
        steps = 3000 + 60 * span + 4 * ceil(side / 4) * points * 0.2 * log2(2 * span)
    else:
        steps = 20 * span + side * points * (1.5 + span**0.6 / 100)
    each = steps * kernel.RESIDUE_STEP
    # The harmonic part, the denominator, and the Chinese remainder theorem.
    once = 1e-4 + span * (3e-6 + 1.5e-7 * rows / log2(span)) + primes * (4e-6 + 2e-8 * primes)
    return once + primes * each, 1500 * span, each
