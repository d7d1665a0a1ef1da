r"""
The average on two rows, by a single sum

Schneider and Sulzgruber prove that for `a \geq b \geq 0`

.. MATH::

    C(a, b) = \frac{a(a-1)}{4} + \frac{b(b-3)}{4}
        - 2 \sum_{k=1}^{b} \frac{(-1)^k \binom{b}{k}}{(2k-1) \binom{a-b+2k}{2k-1}}.

They write the denominator as `(a-b+2)_{2k-1} / (2k-2)!`; with a binomial in its
place no factorial of `a` is ever formed. :func:`single_sum` states the formula for
the whole package, and :meth:`sage_nps.TwoRowNPS.prove` proves it. Its value is
computed from :func:`first_term` and :func:`term_quotient`, and the proof also
checks that these two agree with the statement.
"""

from __future__ import annotations

from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps.complexity.average.costs import require_single_sum
from sage_nps.runtime.interrupts import checkpoint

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

        sage: from sage_nps.complexity.average.two_row import single_sum
        sage: single_sum(5, 3, 2)
        (5, -2, -1, [(3, 2, 1), (3, 1, -1), (6, 3, -1)])
    """
    polynomial = a * (a - 1) / 4 + b * (b - 3) / 4
    return polynomial, -2, -1, [(b, k, 1), (2 * k - 1, 1, -1), (a - b + 2 * k, 2 * k - 1, -1)]


def first_term(a: Any, b: Any) -> tuple[Any, Any]:
    r"""
    Return the numerator and the denominator of the term `k = 1`.

    EXAMPLES::

        sage: from sage_nps.complexity.average.two_row import first_term
        sage: first_term(5, 3)
        (-3, 4)
    """
    return -b, a - b + 2


def term_quotient(a: Any, b: Any, k: Any) -> tuple[Any, Any]:
    r"""
    Return the numerator and the denominator of term `k + 1` over term `k`.

    EXAMPLES::

        sage: from sage_nps.complexity.average.two_row import term_quotient
        sage: term_quotient(5, 3, 1)
        (-4, 60)
    """
    return (k - b) * (2 * k - 1) * (2 * k), (k + 1) * (a - b + 2 * k + 1) * (a - b + 2 * k + 2)


def add_terms(a: Any, b: int, ring: Any = Integer) -> Any:
    r"""
    Return the sum of all `b` terms, where ``a`` is an integer or an element of ``ring``.

    EXAMPLES::

        sage: from sage_nps.complexity.average.two_row import add_terms
        sage: add_terms(5, 3), add_terms(polygen(QQ), 1, QQ["x"])
        (-197/280, -1/(x + 1))
    """
    above, below = first_term(a, b)
    _, denominator, numerator = _split(a, b, ring, 1, b)
    # Of all Sage's ways to reduce a fraction, only the method _mul_ can be interrupted.
    return (above * (numerator + denominator) / ring(1))._mul_(~(below * denominator / ring(1)))


def two_row_average(a: int, b: int) -> Rational:
    r"""
    Return the average number of exchanges on the shape `(a, b)`.

    INPUT:

    - ``a``, ``b`` -- integers with `a \geq b \geq 0`

    EXAMPLES::

        sage: from sage_nps.complexity.average.two_row import two_row_average
        sage: two_row_average(3, 2), two_row_average(3, 3), two_row_average(4, 0)
        (34/15, 61/15, 3)
        sage: two_row_average(10^9, 3).floor()
        249999999750000000

    ALGORITHM:

    Binary splitting on the quotient of consecutive terms, and one gcd.
    """
    if not a >= b >= 0:
        raise ValueError(f"two rows need a >= b >= 0, not a = {a} and b = {b}")
    a, b = int(a), int(b)
    require_single_sum(a, b)
    polynomial, weight, _, _ = single_sum(Integer(a), Integer(b), 1)
    return polynomial + weight * add_terms(a, b)


def _split(a: Any, b: int, ring: Any, start: int, stop: int) -> tuple[Any, Any, Any]:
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
        return ring(p), ring(q), ring(t)
    middle = (start + stop) // 2
    p1, q1, t1 = _split(a, b, ring, start, middle)
    p2, q2, t2 = _split(a, b, ring, middle, stop)
    checkpoint()
    return p1 * p2, q1 * q2, t1 * q2 + p1 * t2
