r"""
A multiple of the denominator of the shifted average
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from sage_nps.complexity.moduli import primes_up_to
from sage_nps.kernel.diagrams import Shape


def denominator_factors(shape: Shape) -> list[int]:
    r"""
    Return prime powers whose product is `\gcd(2 d^2, g) \operatorname{lcm}(1, \ldots, K)`.

    Here `g` counts the standard tableaux, and `K` is the sum of the four largest parts.
    :doc:`/proofs/shifted_average` defines `d`, and proves that this clears the denominator.

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: from sage_nps.shifted.denominators import denominator_factors
        sage: prod(denominator_factors((3r, 2r))), shifted.nps_average_complexity([3, 2])
        (120, 103/30)
    """
    first, degree = shape[0], sum(shape[:4])
    particles = [*shape, *(-j for j in set(range(1, first + 1)) - set(shape))]
    factors = []
    for prime in primes_up_to(max(degree, 2 * first)):
        in_d = sum(_spread(particles, power) for power in _powers(prime, 2 * first))
        in_gcd = 2 * in_d + (prime == 2)
        if in_gcd:
            in_gcd = min(in_gcd, _exponent_in_count(shape, prime))
        factors.append(prime ** (in_gcd + len(list(_powers(prime, degree)))))
    return factors


def _powers(prime: int, top: int) -> Iterator[int]:
    power = prime
    while power <= top:
        yield power
        power *= prime


def _spread(particles: list[int], modulus: int) -> int:
    """Return by how many the congruent pairs can fall if one particle changes its class."""
    sizes = Counter([particle % modulus for particle in particles]).values()
    return max(max(sizes) - 1 - (min(sizes) if len(sizes) == modulus else 0), 0)


def _exponent_in_count(shape: Shape, prime: int) -> int:
    r"""Return the exponent of a prime in `g = n! \prod 1/l_i! \prod (l_i - l_j)/(l_i + l_j)`."""
    size, exponent = sum(shape), 0
    for power in _powers(prime, max(size, 2 * shape[0])):
        seen: Counter[int] = Counter()
        exponent += size // power
        for part in shape:
            exponent += seen[part % power] - seen[-part % power] - part // power
            seen[part % power] += 1
    return exponent
