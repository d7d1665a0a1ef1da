r"""
The hook expansion modulo primes

The manual's page on the hook expansion derives these formulas.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from itertools import accumulate

from sage_nps.kernel.plain.modular.polynomials import factorials, product
from sage_nps.kernel.rows import Poll


def hook_values(shape: tuple[int, ...], modulus: int) -> list[list[int]]:
    r"""
    Return the shifted Schur functions `S(p, q)` of the hooks at the shape, indexed by `p`, `q`.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.modular.expansion import hook_values
        sage: hook_values((4, 4, 2), 10^9)
        [[10, 40, 60], [50, 260, 420], [140, 800, 1320], [180, 1080, 1800]]
    """
    e = [1] + [0] * len(shape)
    for i, part in enumerate(reversed(shape)):
        for q in range(i, -1, -1):
            e[q + 1] = (e[q + 1] + (part + q) * e[q]) % modulus
    values = [e[1:]]
    for p in range(shape[0] - 1):
        s = [*values[p], 0]
        values.append(
            [(s[0] * e[q + 1] - s[q + 1] - (p + q + 1) * s[q]) % modulus for q in range(len(shape))]
        )
    return values


def average_residues(
    shape: tuple[int, ...],
    primes: tuple[int, ...],
    by_pairs: bool,
    poll: Poll = None,
    variant: str | None = None,
) -> list[int]:
    r"""
    Return the average complexity of a nonempty shape modulo each of the primes.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.modular.expansion import average_residues
        sage: average_residues((4r, 4r, 2r), (101r,), True)[0] * 12 % 101
        95
    """
    averages = []
    for prime, c in zip(primes, coefficient_residues(shape, primes, by_pairs, poll)):
        weights = accumulate(pow(k, -1, prime) for k in range(2, len(c)))
        averages.append(sum(term * weight for term, weight in zip(c[2:], weights)) % prime)
    return averages


def coefficient_residues(
    shape: tuple[int, ...],
    primes: tuple[int, ...],
    by_pairs: bool,
    poll: Poll = None,
    variant: str | None = None,
) -> list[array]:
    r"""
    Return the factors `c_k` of `H_k - 1` in the average, modulo each of the primes.

    With `r` rows and `m` columns, `k` runs from 0 to `2(r + m) - 1`. ``by_pairs``
    tells the compiled version how to multiply; this one always goes by pairs of legs.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.modular.expansion import coefficient_residues
        sage: coefficient_residues((2r, 1r), (101r,), True)
        [array('q', [0, 0, 3, 100, 0, 0, 0, 0])]
    """
    results = []
    for turn, prime in enumerate(primes):
        c = [0] * (2 * (len(shape) + shape[0]))
        for fraction in _add_terms(c, shape, prime):
            if poll:
                poll((turn + fraction) / len(primes))
        results.append(array("q", [(-1) ** k * term % prime for k, term in enumerate(c)]))
    return results


def _add_terms(c: list[int], shape: tuple[int, ...], prime: int) -> Iterator[float]:
    # Leaves out the sign (-1)^k, and yields the fraction done.
    r, m = len(shape), shape[0]
    s = hook_values(shape, prime)
    factorial, inverse = factorials(len(c), prime)
    c[2] = ((s[1][0] if m > 1 else 0) + (s[0][1] if r > 1 else 0)) * inverse[2]
    for p in range(1, m):
        for q in range(1, r):
            k = p + q + 1
            binomial = factorial[k - 3] * inverse[p - 1] * inverse[q - 1]
            c[k] += 2 * binomial * inverse[k] * s[p][q]
        yield 0
    # A second leg that does not fit in the shape contributes nothing.
    legs = sum(part > 1 for part in shape[1:])
    for q2 in range(legs):
        for q1 in range(q2 + 1, r):
            share = [inverse[p + q1 + 1] * inverse[p + q2 + 1] for p in range(m)]
            a, b = ([share[p] * s[p][q] for p in range(m)] for q in (q1, q2))
            plain, weighted = (product(x, b, prime) for x in (a, [p * a[p] for p in range(m)]))
            for arms in range(2 * m - 1):
                k = arms + q1 + q2 + 2
                c[k] += 2 * (q1 - q2) * factorial[k - 2] * (2 * weighted[arms] - arms * plain[arms])
            yield (q2 + q1 / r) / legs
