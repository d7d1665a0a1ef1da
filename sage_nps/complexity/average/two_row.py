r"""
The average on two rows, by a single sum

Schneider and Sulzgruber prove that for `a \geq b \geq 0`

.. MATH::

    C(a, b) = \frac{a(a-1)}{4} + \frac{b(b-3)}{4} - 2 S_0(a, b), \qquad
    S_0(a, b) = \sum_{k=1}^{b} \frac{(-1)^k \binom{b}{k}}{(2k-1) \binom{a-b+2k}{2k-1}}.

The first term is `-b/(a-b+2)`, and each later one follows from :func:`term_quotient`. So no
factorial of `a` is ever formed.
"""

from __future__ import annotations

from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps.complexity.moduli import quotient
from sage_nps.limits import require
from sage_nps.runtime.interrupts import checkpoint

# Below this many terms, a loop over Python's integers beats further splitting.
_LEAF_TERMS = 16


def two_row_average(a: int, b: int) -> Rational:
    r"""
    Return the average number of exchanges on the shape `(a, b)`, for `a \geq b \geq 0`.

    EXAMPLES::

        sage: from sage_nps.complexity.average.two_row import two_row_average
        sage: two_row_average(3, 2), two_row_average(3, 3), two_row_average(4, 0)
        (34/15, 61/15, 3)
        sage: two_row_average(10^9, 3).floor()
        249999999750000000
    """
    return two_row_polynomial(Integer(a), Integer(b)) - 2 * single_sum(int(a), int(b))


def two_row_polynomial(a: Any, b: Any) -> Any:
    """Return `C(a, b) + 2 S_0(a, b)`. The rows may be symbolic."""
    return a * (a - 1) / 4 + b * (b - 3) / 4


def single_sum(a: int, b: int) -> Rational:
    """Return `S_0(a, b)`, by binary splitting and one gcd."""
    require("the exact average on two rows", *single_sum_cost(a, b), "a shorter second row")
    _, below, above = _split(a, b, 1, b)
    return quotient(-b * (above + below), (a - b + 2) * below)


def term_quotient(a: Any, b: Any, k: Any) -> tuple[Any, Any]:
    """Return the numerator and the denominator of term `k + 1` over term `k`."""
    return (k - b) * (2 * k - 1) * (2 * k), (k + 1) * (a - b + 2 * k + 1) * (a - b + 2 * k + 2)


def _split(a: int, b: int, start: int, stop: int) -> tuple[Integer, Integer, Integer]:
    r"""
    Return ``(P, Q, T)`` for the values of :func:`term_quotient` at ``start <= k < stop``.

    Their product is `P/Q`, and the sum of their partial products is `T/Q`.
    """
    if stop - start <= _LEAF_TERMS:
        p, q, t = 1, 1, 0
        for k in range(start, stop):
            above, below = term_quotient(a, b, k)
            p *= above
            q *= below
            t = t * below + p
        return Integer(p), Integer(q), Integer(t)
    middle = (start + stop) // 2
    p1, q1, t1 = _split(a, b, start, middle)
    p2, q2, t2 = _split(a, b, middle, stop)
    checkpoint()
    return p1 * p2, q1 * q2, t1 * q2 + p1 * t2


def single_sum_cost(a: int, b: int) -> tuple[Rational, int]:
    """Estimate the seconds and the bytes. They are exact numbers, since a float could overflow."""
    bits = 3 * b * (a + b).bit_length()
    return Integer(bits * bits.bit_length() ** 2) / 10**9, 3 * bits
