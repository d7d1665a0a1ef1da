r"""
The average on rows that are linear in one unknown `x`, reduced to two rows

The notation is that of :mod:`sage_nps.complexity.average.row_pairs`. A pair `a > b` of particles
adds a sum over `1 \leq k \leq b`. If `b` is a constant, that sum is a rational function of `x`.
Otherwise :doc:`/proofs/families` shows that the pair adds

.. MATH::

    z \eta_a + b\, q(0) + c\, B(a, b) - 2 S(a, b), \qquad
    B(a, b) = \sum_{k=1}^b \tau_k, \qquad S(a, b) = S_0(a - 1, b),

where the rational functions `q(0)` and `c` come from a long division. If `z = a - b` is a
constant, `B` and `S` are combinations of 1, `H_b` and `G_b = 4^b / \binom{2b}{b}`. If `b` and `z`
both grow, their sums are asymptotic series.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import Any, NamedTuple

from sage.misc.misc_c import balanced_sum
from sage.rings.fraction_field_element import FractionFieldElement as Fraction
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_nps.complexity.average.row_pairs import pair_sum, polynomial_part
from sage_nps.complexity.average.two_row import term_quotient
from sage_nps.kernel.diagrams import particles
from sage_nps.limits import require
from sage_nps.runtime.interrupts import checkpoint, with_checkpoints
from sage_nps.symbolic.rows import POLYNOMIALS

FRACTIONS = POLYNOMIALS.fraction_field()
_k = PolynomialRing(POLYNOMIALS, "k").gen()


class Combination(NamedTuple):
    r"""
    The sum of ``rational``, and of ``harmonic[n]`` `H_n` and ``central[n]`` `G_n` over some `n`.

    Each `n` is a linear polynomial in `x`, and each coefficient a rational function.
    """

    rational: Fraction
    harmonic: dict[Polynomial, Fraction]
    central: dict[Polynomial, Fraction]


def reduced_average(rows: list[Polynomial], terms: int = 0) -> Combination:
    r"""
    Return `C` on rows that are linear in `x`, and a partition for large `x`.

    The result is exact if all rows that grow have the same slope. For each pair with two
    different positive slopes, the series are cut after so many ``terms``.

    For each slope `s`, the index `n` is `s x`; or the last row of that slope, if that is larger.
    So `n` is not negative wherever the rows are a partition.

    EXAMPLES::

        sage: from sage_nps.symbolic.families import reduced_average
        sage: from sage_nps.symbolic.rows import x as m
        sage: reduced_average([m, m])
        Combination(rational=1/2*x^2 - x - 2, harmonic={x: -1}, central={x: 2})
    """
    require(f"a formula for {len(rows)} rows", *_cost(rows, terms), "integers for the rows")
    places = [int(w[0]) if w.is_constant() else w for w in particles(rows)]
    indices = {row[1]: row - min(row[0], 0) for row in rows}
    rational = [FRACTIONS(polynomial_part(rows))]
    simple: dict[Any, Any] = defaultdict(int)  # the multiple of each 1/h
    harmonic: dict[Polynomial, Fraction] = defaultdict(FRACTIONS.zero)
    central: dict[Polynomial, Fraction] = defaultdict(FRACTIONS.zero)
    for i, a in enumerate(places):
        gaps = sum(a - b for b in places[i + 1 :])
        for w in places[:i] + places[i + 1 :]:
            simple[a - w] += gaps
    by_difference = {b: _ByDifference(b) for b in places if not isinstance(b, int)}
    for a, b in with_checkpoints(combinations(places, 2)):
        z = a - b
        if isinstance(b, int):
            above, below = pair_sum(a, b, places, POLYNOMIALS, lambda done: checkpoint())
            rational.append(above / below)
            for k in range(1, b + 1):
                simple[z + k] -= z
            continue
        boundary, c = _divided(a, b, [w for w in places if w != a and w != b])
        if z.is_constant():
            S, B = by_difference[b].at(int(z[0]))
            one, of_harmonic, of_central = (c * u - 2 * v for u, v in zip(B, S))
            n = indices[b[1]]
            harmonic_shift, central_shift = _shifts(n, int((b - n)[0]))
            rational.append(boundary + one + of_harmonic * harmonic_shift)
            harmonic[n] += of_harmonic
            central[n] += of_central * central_shift
        else:
            series = list(_single_sum_terms(a - 1, b, terms))
            J = sum(k * term for k, term in enumerate(series, 1))
            rational.append(boundary - 2 * sum(series) - c * (2 * a * J + b) / (a + b))
    rational += [FRACTIONS(multiple) / h for h, multiple in simple.items()]
    return Combination(balanced_sum(rational), dict(harmonic), dict(central))


def _cost(rows: list[Polynomial], terms: int) -> tuple[Any, Any]:
    """Estimate the seconds and the bytes. They are rational, since a float could overflow."""
    r, growing = len(rows), [row for row in rows if not row.is_constant()]
    constants = [abs(row[0]) for row in rows[len(growing) :]]
    span = sum(abs(p[0] - q[0]) for p, q in zip(growing, growing[1:]) if p[1] == q[1])
    degree = span + 2 * r + 2 * max(constants, default=0) + 2 * terms
    pairs = len(growing) * (len(growing) - 1) // 2
    seconds = QQ(r**2 * (sum(constants) + r * len(constants))) / 10**5 / 4
    seconds += QQ(pairs * (r**2 + 3 * (span + terms) * (30 + span + terms))) / 10**5
    seconds += QQ(degree**3 * len(growing) * r) / 10**9
    return seconds, 100 * degree**2 * r


def _divided(a: Polynomial, b: Polynomial, others: list[Any]) -> tuple[Fraction, Fraction]:
    r"""
    Return `b\, q(0)` and `c` such that `\Phi = (a + k)\, q(k - 1) - (b - k)\, q(k) + c`.

    Here `\Phi = (z + 2k)^2 (P - 1) / y`, with `y = k (z + k)` and the product `P` of
    `1 - y / ((a - w)(b - w))` over the other particles.
    """
    factors = [(a - w) * (b - w) for w in others]
    # The product times its denominator, with k in the role of y.
    product = _k.parent().prod(factor - _k for factor in factors)
    denominator, y = product[0], _k * (a - b + _k)
    rest = _k.parent().zero()
    for coefficient in reversed(product.list()[1:]):
        rest = rest * y + coefficient
    rest *= (a - b + 2 * _k) ** 2
    q_at_zero = POLYNOMIALS.zero()
    for degree in reversed(range(rest.degree())):
        q_at_zero = rest[degree + 1] * QQ((1, 2))  # the coefficient of k^degree in q
        image = (a + _k) * _falling_power(degree) - (b - _k).shift(degree)
        rest -= image * q_at_zero
    return b * q_at_zero / denominator, rest[0] / denominator


def _falling_power(degree: int) -> Polynomial:
    """Return `(k - 1)^{degree}`. It is computed in `x`, where FLINT does the work."""
    return _k.parent()(((POLYNOMIALS.gen() - 1) ** degree).list())


class _ByDifference:
    """The sums `S` and `B` at `(b + z, b)`, as coefficients of 1, `H_b` and `G_b`."""

    def __init__(self, b: Polynomial) -> None:
        half, self._b = QQ((1, 2)), b
        self._S = [(1, half, -1), (0, 1, -2 * b / (2 * b + 1))]  # from z = 1
        self._B = [(-half, 0, half)]  # from z = 0

    def at(self, z: int) -> tuple[tuple, tuple]:
        """Return both for this difference, by the recurrences in the difference."""
        b, S, B = self._b, self._S, self._B
        for d in with_checkpoints(range(len(S) - 2, z - 2)):
            terms = zip(S[-2], S[-1], (2 * b / (d + 2), 0, 0))
            step = ((4 * b + 3 * d + 5) * v - 2 * (b + d + 2) * u - w for u, v, w in terms)
            S.append(tuple(value / (2 * b + d + 2) for value in step))
        for d in with_checkpoints(range(len(B), z + 1)):
            B.append(tuple((2 * (b + d) * v - w) / (2 * b + d) for v, w in zip(B[-1], (b, 0, 0))))
        return S[z - 1], B[z]


def _shifts(n: Polynomial, shift: int) -> tuple[Fraction, Fraction]:
    """Return `H_{n + shift} - H_n` and `G_{n + shift} / G_n`."""
    steps = [n + j for j in range(min(shift, 0) + 1, max(shift, 0) + 1)]
    difference = FRACTIONS.sum(1 / step for step in steps)
    ratio = FRACTIONS.prod(2 * step / (2 * step - 1) for step in steps)
    return (difference, ratio) if shift >= 0 else (-difference, 1 / ratio)


def _single_sum_terms(a: Polynomial, b: Polynomial, count: int) -> Iterator[Fraction]:
    """Yield the first terms of `S_0(a, b)`."""
    term = -b / (a - b + 2)
    for k in with_checkpoints(range(1, count + 1)):
        yield term
        above, below = term_quotient(a, b, k)
        term *= above / below
