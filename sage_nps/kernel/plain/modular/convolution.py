r"""
The sums of all pairs of rows modulo primes, by products of polynomials

The *particles* of a shape with `r` rows are `\lambda_i + r - i` and the negative integers, and any
other integer is a *hole*. Let `F(x) = \prod (x - w) / x!`, over the particles `w \geq 0`. Put
`\alpha_x = 1/F'(x)` at a particle and `\beta_x = F(x)` at a hole, and both 0 elsewhere. The
manual's page on any shape proves that the average, less its harmonic part `C_0`, is

.. MATH::

    \sum_{a \geq 0} \alpha_a \sum_j \alpha_{j-a} [x^j] \left( \sum_{v < a} \frac{\beta_v x^v}{a - v}
        \right)^2
    - \sum_{k \geq 1} \sum_{v < a} \frac{a - v}{k^3} \beta_v \alpha_{v+k} \alpha_a \beta_{a+k}.

We call the two sums the *exchange part* and the *direct part*.
"""

from __future__ import annotations

from collections.abc import Iterator
from operator import mul

from sage_nps.kernel.plain.modular.polynomials import factorials, product
from sage_nps.kernel.rows import Poll


def convolution_residues(
    shape: tuple[int, ...],
    primes: tuple[int, ...],
    poll: Poll = None,
    variant: str | None = None,
) -> list[int]:
    r"""
    Return `C - C_0` for a nonempty shape modulo each of the primes.

    EXAMPLES::

        sage: from sage_nps.complexity.average.convolution import harmonic_part
        sage: from sage_nps.kernel.plain.modular.convolution import convolution_residues
        sage: convolution_residues((4r, 4r, 2r), (101r,)) == [
        ....:     (95/12 - harmonic_part((4r, 4r, 2r))) % 101]
        True
    """
    results = []
    for turn, prime in enumerate(primes):
        total = 0
        for done, share in enumerate(_shares(shape, prime)):
            total += share
            if poll:
                poll((turn + done / len(shape)) / len(primes))
        results.append(total % prime)
    return results


def _shares(shape: tuple[int, ...], prime: int) -> Iterator[int]:
    r"""Yield the share of each particle `a \geq 0` in both parts."""
    particles = [part + i for i, part in enumerate(reversed(shape))]
    last = particles[-1]
    factorial, inverse = factorials(2 * last, prime)
    alpha, beta = _sequences(particles, factorial, inverse, prime)
    reciprocals = [factorial[k] * inverse[k + 1] % prime for k in range(last)]
    # For each k, the sums over the holes v so far of the terms without a - v, and of v times those.
    plain, weighted, first = [0] * last, [0] * last, 0
    for i, a in enumerate(particles):
        for v in range(first, a):
            for b in particles[i:]:
                term = beta[v] * alpha[b] * reciprocals[b - v - 1] ** 3 % prime
                plain[b - v - 1] += term
                weighted[b - v - 1] += v * term
        first, later = a + 1, beta[a + 1 :]
        direct = a * sum(map(mul, later, plain)) - sum(map(mul, later, weighted))
        polynomial = list(map(mul, beta, reciprocals[:a][::-1]))
        square = product(polynomial, polynomial, prime)
        yield alpha[a] * (sum(map(mul, square, alpha[-a:] + alpha[:a])) - direct)


def _sequences(
    particles: list[int], factorial: list[int], inverse: list[int], prime: int
) -> tuple[list[int], list[int]]:
    """Return alpha from -last to last, and beta up to twice that. An index may be negative."""
    last = particles[-1]
    # The factorial and its inverse, continued to negative indices by leaving out the factor 0.
    gamma, inverse_gamma = (
        values + [-x if k % 2 else x for k, x in enumerate(others)][::-1]
        for values, others in ((factorial, inverse), (inverse, factorial))
    )
    sites, occupied = [*range(2 * last + 1), *range(-last, 0)], set(particles)
    values = [inverse_gamma[x] for x in sites]
    firsts = [w for w in particles if w - 1 not in occupied]
    ends = [w + 1 for w in particles if w + 1 not in occupied]
    for first, end in zip(firsts, ends):  # a run of consecutive particles
        values = [
            y * gamma[x - first] * inverse_gamma[x - end] % prime for x, y in zip(sites, values)
        ]
    alpha = [0] * (2 * last + 1)
    for w in (*range(-last, 0), *particles):
        alpha[w], values[w] = pow(values[w], -1, prime), 0
    return alpha, values
