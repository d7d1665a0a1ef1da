r"""
The average by products of polynomials, at a cost that follows the Durfee square

The formula of :mod:`~sage_nps.complexity.average.row_pairs` is a harmonic part `C_0` plus a sum
for each pair of rows. The kernel adds all those sums modulo primes, and the Chinese remainder
theorem recovers their total. `C_0` is found once, as a rational number.
"""

from __future__ import annotations

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.complexity.average.costs import require_convolution
from sage_nps.complexity.average.row_pairs import polynomial_part
from sage_nps.complexity.long_numbers import product, sum_of_fractions
from sage_nps.complexity.moduli import denominator_factors, lift, prime_count, residues
from sage_nps.complexity.worst import worst_complexity
from sage_nps.kernel.diagrams import Shape
from sage_nps.runtime.limits import require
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
    x, y = (
        Integer(int.from_bytes(b"".join(c.to_bytes(width, "little") for c in factor), "little"))
        for factor in (values, occupied[::-1])
    )
    digits = int(x._mul_(y)).to_bytes(2 * len(values) * width, "little")
    return [int.from_bytes(digits[k : k + width], "little") for k in range(0, len(digits), width)]
