r"""
The sums of all pairs of rows modulo primes, by products of polynomials

The *particles* of a shape with `r` rows are `\lambda_i + r - i`, and any other natural number is
a *hole*. Let `\Pi(x)` be the product of `x - w` over the particles `w \neq x`. Put
`\alpha_x = x!/\Pi(x)` at a particle and `\beta_x = \Pi(x)/x!` at a hole, and both 0 elsewhere.
The manual's page on any shape proves that the average, less its harmonic part `C_0`, is

.. MATH::

    \sum_{v \geq 0} \sum_{k, k' \geq 1} \beta_v \alpha_{v+k} \alpha_{v+k'} \beta_{v+k+k'}
        \left( \frac{1}{k k'} - \frac{k'}{k^3} \right).

Each hole `v < r` takes two products. For `v \geq r`, each particle `v + k` takes two. There are
no more of either than the shape has cells on its main diagonal.
"""

from __future__ import annotations

from collections.abc import Iterator
from operator import mul, sub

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
    most = 2 * sum(part > i for i, part in enumerate(shape))
    results = []
    for turn, prime in enumerate(primes):
        total = 0
        for done, share in enumerate(_shares(shape, prime)):
            total += share
            if poll:
                poll((turn + done / most) / len(primes))
        results.append(total % prime)
    return results


def _shares(shape: tuple[int, ...], prime: int) -> Iterator[int]:
    """Yield the share of each hole below `r`, and of each particle above."""
    r = len(shape)
    particles = [part + i for i, part in enumerate(reversed(shape))]
    last = particles[-1]
    factorial, inverse = factorials(2 * last, prime)
    alpha, beta = _sequences(particles, factorial, inverse, prime)
    reciprocals = [factorial[k] * inverse[k + 1] % prime for k in range(last)]
    cubes = [x**3 % prime for x in reciprocals]

    def both(first: list[int], second: list[int], direction: int) -> Iterator[int]:
        # The lists run over k and k' from 1 up; the first is reversed if the direction is -1.
        a, c = (list(map(mul, first, weights))[::direction] for weights in (reciprocals, cubes))
        b, d = (list(map(mul, second, weights)) for weights in (reciprocals, range(1, last + 1)))
        return map(sub, product(a, b, prime), product(c, d, prime))

    for v in sorted(set(range(r)).difference(particles)):
        yield beta[v] * sum(map(mul, both(alpha[v + 1 :], alpha[v + 1 :], 1), beta[v + 2 :]))
    for b in particles:
        if b > r:
            sums = both(beta[r:b][::-1], beta[b + 1 : b + 1 + last - r], -1)
            yield alpha[b] * sum(map(mul, sums, alpha[r + 1 :]))


def _sequences(
    particles: list[int], factorial: list[int], inverse: list[int], prime: int
) -> tuple[list[int], list[int]]:
    """Return alpha up to the last particle, and beta up to twice that."""
    # The factorial and its inverse, continued to negative indices by leaving out the factor 0.
    gamma, inverse_gamma = (
        values + [-x if k % 2 else x for k, x in enumerate(others)][::-1]
        for values, others in ((factorial, inverse), (inverse, factorial))
    )
    occupied, beta = set(particles), list(inverse)
    firsts = [w for w in particles if w - 1 not in occupied]
    ends = [w + 1 for w in particles if w + 1 not in occupied]
    for first, end in zip(firsts, ends):  # a run of consecutive particles
        beta = [y * gamma[x - first] * inverse_gamma[x - end] % prime for x, y in enumerate(beta)]
    alpha = [0] * (particles[-1] + 1)
    for w in particles:
        alpha[w], beta[w] = pow(beta[w], -1, prime), 0
    return alpha, beta
