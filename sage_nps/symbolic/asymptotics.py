r"""
The asymptotic expansion of the average on rows that are linear in one symbol

:mod:`sage_nps.symbolic.families` writes the average by rational functions, `H_n` and
`G_n = 4^n / \binom{2n}{n}`. Here each is expanded in `u = 1/m`, by the classical series

.. MATH::

    H_n \sim \log n + \gamma + \frac{1}{2n} - \sum_{j \geq 1} \frac{B_{2j}}{2j\, n^{2j}}, \qquad
    G_n \sim \sqrt{\pi n} \exp \sum_{j \geq 1} \frac{(2 - 2^{1-2j}) B_{2j}}{2j (2j-1)\, n^{2j-1}}.

The series are rational and know their own precision. Only the final terms go into Sage's
``AsymptoticRing``, whose own arithmetic and expansions are too slow for many terms.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from sage.arith.misc import bernoulli
from sage.rings.asymptotic.asymptotic_ring import AsymptoticExpansion, AsymptoticRing
from sage.rings.fraction_field_element import FractionFieldElement as Fraction
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.power_series_ring_element import PowerSeries
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.symbolic.constants import euler_gamma, pi
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_nps.limits import require
from sage_nps.runtime.interrupts import with_checkpoints
from sage_nps.symbolic.evaluation import as_rational
from sage_nps.symbolic.families import FRACTIONS, reduced_average
from sage_nps.symbolic.rows import POLYNOMIALS

_SERIES = PowerSeriesRing(QQ, "u")


def average_expansion(rows: list[Expression], precision: Rational) -> AsymptoticExpansion:
    """Return the expansion of `C` that ends in `O(m^{-precision})`."""
    symbol, linear = _as_linear(rows)
    order = max(precision.ceil(), 0)
    # The estimate is rational, since a float could overflow.
    require("this expansion", QQ(order) ** 3 / 10**7, 100 * order**2, "a lower precision")
    # Term k of a series has the order m^(1 - k).
    combination = reduced_average(linear, terms=order + _growth_of_factors(linear) + 1)
    # The coefficient of each m^exponent * log(m)^power.
    terms: dict[tuple[Rational, int], Expression] = defaultdict(SR.zero)

    def add(
        fraction: Fraction, series: PowerSeries | int, scale: Expression, *monomial: int
    ) -> None:
        half, logarithms = monomial or (0, 0)
        for exponent, coefficient in _expanded(fraction, series, order):
            terms[exponent + QQ((half, 2)), logarithms] += coefficient * scale

    add(combination.rational, 1, SR.one())
    for n, central in with_checkpoints(combination.central.items()):
        harmonic, slope = combination.harmonic[n], n[1]
        length = order + max(_degree(central), _degree(harmonic), 0) + 2
        logarithm, tail, factor = _classical_series(n, length)
        add(harmonic, logarithm + tail, SR.one())
        add(harmonic, 1, SR(slope).log() + euler_gamma)
        add(harmonic, 1, SR.one(), 0, 1)
        add(central, factor, (pi * slope).sqrt(), 1, 0)

    ring = AsymptoticRing(f"{symbol}^QQ * log({symbol})^ZZ", SR)
    m = ring.gen()
    result = (m**-precision).O()
    for (exponent, logarithms), coefficient in with_checkpoints(terms.items()):
        if (exponent, logarithms) > (-precision, 0) and not coefficient.is_trivial_zero():
            result += ring(coefficient) * m**exponent * (m.log() if logarithms else 1)
    return result


def _as_linear(rows: list[Expression]) -> tuple[Expression, list[Polynomial]]:
    """Return the one symbol of the rows, and the rows as polynomials in it."""
    symbols = sorted({symbol for row in rows for symbol in row.variables()}, key=str)
    if len(symbols) != 1:
        raise ValueError(
            f"the rows {tuple(rows)} must be linear in one symbol, but have {len(symbols)} symbols"
        )
    linear = []
    for row in rows:
        slope = row.diff(symbols[0]).expand()
        coefficients = [as_rational((row - slope * symbols[0]).expand()), as_rational(slope)]
        if any(c is None for c in coefficients):
            raise ValueError(f"the rows must be linear in {symbols[0]}, unlike {row}")
        linear.append(POLYNOMIALS(coefficients))
    sizes = [(row[1], row[0]) for row in linear] + [(0, 0)]
    if sizes != sorted(sizes, reverse=True):
        raise ValueError(f"the rows {tuple(rows)} are no partition for large {symbols[0]}")
    return symbols[0], linear


def _growth_of_factors(rows: list[Polynomial]) -> int:
    r"""
    Return a bound on the degree in `m` of the factor `c` of a pair with different slopes.

    A monomial `k^j` leaves a remainder of degree at most `j` in the division. Each factor
    `1 - y / ((a - w)(b - w))` has weight 2 above and at least 1 below, as `w` can be near
    only one of `a` and `b`. So each other particle adds at most 1.
    """
    return len(rows) - 2


def _classical_series(n: Polynomial, length: int) -> tuple[PowerSeries, ...]:
    r"""
    Return `\log(n / sm)`, `H_n - \log n - \gamma` and `G_n / \sqrt{\pi s m}` for `n = s m + d`.
    """
    u = _SERIES.gen()
    ratio = (1 + n[0] / n[1] * u).add_bigoh(length)
    v = (u / n[1] / ratio).add_bigoh(length)  # 1/n
    tail, exponent = v / 2, _SERIES.zero().add_bigoh(length)
    for j in with_checkpoints(range(1, length // 2 + 1)):
        term = bernoulli(2 * j, algorithm="flint") / (2 * j) * v ** (2 * j - 1)
        tail -= term * v
        exponent += (2 - QQ(2) ** (1 - 2 * j)) / (2 * j - 1) * term
    logarithm = ratio.log(length)
    return logarithm, tail, (exponent + logarithm / 2).exp(length)


def _expanded(fraction: Fraction, series: PowerSeries | int, order: int) -> Iterator[tuple]:
    """Yield the exponents down to ``-order`` and the coefficients of a fraction times a series."""
    fraction = FRACTIONS(fraction)
    degree = _degree(fraction)
    if fraction and (length := degree + order + 1) > 0:
        above, below = (
            _SERIES(part.reverse().list()).add_bigoh(length)
            for part in (fraction.numerator(), fraction.denominator())
        )
        product = above / below * series
        # A series raises an error for a coefficient beyond its precision.
        yield from ((QQ(degree - j), product[j]) for j in range(length))


def _degree(fraction: Fraction) -> int:
    return fraction.numerator().degree() - fraction.denominator().degree()
