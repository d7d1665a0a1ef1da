r"""
The primes for the hook expansion, and how many it takes
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import compress
from math import isqrt

from sage_nps.inputs.shapes import Shape

# Proth's test needs a quadratic non-residue; a prime with none among these is just passed over.
_WITNESSES = (3, 5, 7)


def fourier_primes() -> Iterator[tuple[int, int]]:
    r"""
    Yield primes `c \cdot 2^{32} + 1` of 62 bits, each with a root of unity of order `2^{32}`.

    By Proth's theorem such a number `p` is prime if `a^{(p-1)/2} = -1` for some
    `a`, and then `a^c` is the root.

    EXAMPLES::

        sage: from sage_nps.complexity.moduli import fourier_primes
        sage: prime, root = next(fourier_primes())
        sage: is_prime(prime), Mod(root, prime).multiplicative_order() == 2^32
        (True, True)
    """
    factor = 2**30
    while True:
        prime, root = _next_prime_below(factor)
        yield prime, root
        factor = prime >> 32


def denominator_factors(shape: Shape) -> list[int]:
    r"""
    Return integers whose product is a multiple of the denominator of the average complexity.

    Let `l_i = \lambda_i + r - i` for the rows `i = 1, \ldots, r`. Each power `Q`
    of a prime `p` contributes `p` if `Q \leq l_1 + l_2`. It contributes
    `p^{2(s-1)}` as well if the fullest and the emptiest residue class of the `l_i`
    modulo `Q` differ in size by `s > 1`. The manual's page on the exact average
    proves this.

    EXAMPLES::

        sage: from sage_nps.complexity.moduli import denominator_factors
        sage: prod(denominator_factors((3r, 3r))), Partition([3, 3]).nps_average_complexity()
        (420, 61/15)
    """
    particles = [part + len(shape) - i for i, part in enumerate(shape, 1)]
    degree, width = sum(particles[:2]), particles[0] - particles[-1]
    factors = []
    for prime in _primes_up_to(degree):
        power = prime
        while power <= degree:
            spread = 0
            if power <= width:
                sizes = Counter([particle % power for particle in particles]).values()
                spread = max(sizes) - (min(sizes) if len(sizes) == power else 0)
            factors.append(prime ** (1 + 2 * max(spread - 1, 0)))
            power *= prime
    return factors


@lru_cache(maxsize=2**12)
def _next_prime_below(factor: int) -> tuple[int, int]:
    while True:
        factor -= 1
        candidate = (factor << 32) + 1
        for witness in _WITNESSES:
            sign = pow(witness, candidate // 2, candidate)
            if sign == candidate - 1:
                return candidate, pow(witness, factor, candidate)
            if sign != 1:
                break


def _primes_up_to(top: int) -> Iterator[int]:
    # Sage's prime_range needs PARI, which the smallest Sage lacks.
    sieve = bytearray([0, 0]) + bytearray([1]) * (top - 1)
    for k in range(2, isqrt(top) + 1):
        sieve[k * k :: k] = bytes(len(range(k * k, top + 1, k)))
    return compress(range(top + 1), sieve)
