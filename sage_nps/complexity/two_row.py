r"""
The average on two rows, by a single sum

Schneider and Sulzgruber prove that for `a \geq b \geq 0`

.. MATH::

    C(a, b) = \frac{a(a-1)}{4} + \frac{b(b-3)}{4}
        - 2 \sum_{k=1}^{b} \frac{(-1)^k \binom{b}{k}}{(2k-1) \binom{a-b+2k}{2k-1}}.

They write the denominator as `(a-b+2)_{2k-1} / (2k-2)!`; with a binomial in its
place no factorial of `a` is ever formed. :func:`single_sum` is the one
definition of this formula: :func:`two_row_average` evaluates it, and
:meth:`sage_nps.TwoRowNPS.prove` proves it.
"""

from __future__ import annotations

from collections import Counter
from math import comb, prod
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps.limits import require

# The factor ``slope * k + offset``.
_Linear = tuple[int, int]

# Below this many terms, a loop over Python's integers beats further splitting.
_LEAF_TERMS = 16


def single_sum(a: Any, b: Any, k: Any) -> tuple[Any, int, int, list[tuple[Any, Any, int]]]:
    r"""
    Return the parts of the single-sum formula, in the ring of the arguments.

    OUTPUT:

    A tuple ``(polynomial, weight, base, binomials)``. The average is
    ``polynomial`` plus ``weight`` times the sum over `k = 1, \dots, b` of
    ``base^k`` times ``binomial(top, bottom)^exponent`` for each triple
    ``(top, bottom, exponent)`` in ``binomials``.

    EXAMPLES::

        sage: from sage_nps.complexity.two_row import single_sum
        sage: single_sum(5, 3, 2)
        (5, -2, -1, [(3, 2, 1), (3, 1, -1), (6, 3, -1)])
    """
    polynomial = a * (a - 1) / 4 + b * (b - 3) / 4
    return polynomial, -2, -1, [(b, k, 1), (2 * k - 1, 1, -1), (a - b + 2 * k, 2 * k - 1, -1)]


def two_row_average(a: int, b: int) -> Rational:
    r"""
    Return the average number of exchanges on the shape `(a, b)`.

    INPUT:

    - ``a``, ``b`` -- integers with `a \geq b \geq 0`

    EXAMPLES::

        sage: from sage_nps.complexity.two_row import two_row_average
        sage: two_row_average(3, 2), two_row_average(3, 3), two_row_average(4, 0)
        (34/15, 61/15, 3)
        sage: two_row_average(10^9, 3).floor()
        249999999750000000

    TESTS::

        sage: two_row_average(2, 3)
        Traceback (most recent call last):
        ...
        ValueError: two rows need a >= b >= 0, not a = 2 and b = 3
        sage: two_row_average(10^9, 10^9)
        Traceback (most recent call last):
        ...
        TooLargeError: the exact average on two rows needs about ...

    ALGORITHM:

    Binary splitting on the quotient of consecutive terms, and one gcd.
    """
    if not a >= b >= 0:
        raise ValueError(f"two rows need a >= b >= 0, not a = {a} and b = {b}")
    a, b = int(a), int(b)
    bits = 3 * b * (a + b).bit_length()
    require(
        "the exact average on two rows",
        seconds=bits * bits.bit_length() ** 2 // 10**9,
        memory=3 * bits,
        instead="a shorter second row",
    )
    polynomial, weight, base, binomials = single_sum(Integer(a), Integer(b), 1)
    if b == 0:
        return Rational(polynomial)
    first = base * prod(Rational(comb(top, bottom)) ** power for top, bottom, power in binomials)
    _, denominator, numerator = _split(base, *_term_quotient(a, b), 1, b)
    # Sage can interrupt a product of rationals, but not a quotient of integers.
    later_terms = Rational(numerator) * ~Rational(denominator)
    return polynomial + weight * first * (1 + later_terms)


def _term_quotient(a: int, b: int) -> tuple[list[_Linear], list[_Linear]]:
    r"""
    Return the factors above and below the bar of term `k + 1` over term `k`, without the base.

    TESTS::

        sage: from sage_nps.complexity.two_row import _term_quotient
        sage: [sorted(factors) for factors in _term_quotient(10, 3)]
        [[(-1, 3), (2, -1), (2, 0)], [(1, 1), (2, 8), (2, 9)]]
    """
    exponents: Counter[_Linear] = Counter()
    at_zero, at_one = (single_sum(Integer(a), Integer(b), k)[3] for k in (0, 1))
    for (top, bottom, power), (next_top, next_bottom, _) in zip(at_zero, at_one):
        for start, end, exponent in (
            (top, next_top, power),
            (bottom, next_bottom, -power),
            (top - bottom, next_top - next_bottom, -power),
        ):
            slope = int(end - start)
            for offset in range(min(start, end) + 1, max(start, end) + 1):
                exponents[slope, offset] += exponent if slope > 0 else -exponent
    return list((+exponents).elements()), list((-exponents).elements())


def _split(
    base: int, above: list[_Linear], below: list[_Linear], start: int, stop: int
) -> tuple[Integer, Integer, Integer]:
    r"""
    Return ``(P, Q, T)`` for the quotients at ``start <= k < stop``.

    Their product is `P/Q`, and the sum of their partial products is `T/Q`.

    TESTS::

        sage: from sage_nps.complexity.two_row import _split
        sage: P, Q, T = _split(1, [], [(1, 0)], 1, 40)
        sage: T / Q == sum(1 / factorial(k) for k in range(1, 40))
        True
    """
    if stop - start <= _LEAF_TERMS:
        p, q, t = 1, 1, 0
        for k in range(start, stop):
            divisor = prod([slope * k + offset for slope, offset in below])
            p *= base * prod([slope * k + offset for slope, offset in above])
            q *= divisor
            t = t * divisor + p
        return Integer(p), Integer(q), Integer(t)
    middle = (start + stop) // 2
    p1, q1, t1 = _split(base, above, below, start, middle)
    p2, q2, t2 = _split(base, above, below, middle, stop)
    return p1 * p2, q1 * q2, t1 * q2 + p1 * t2
