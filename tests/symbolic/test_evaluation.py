"""The exact and the ball evaluation of formulas, against Python's fractions and mpmath."""

from fractions import Fraction
from math import comb

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import QQ, RR, SR, RealField, binomial, harmonic_number, pi, sin

from sage_nps.symbolic.formula import Formula
from sage_nps.symbolic.functions import FiniteSum, lazy_binomial

j, k, m, n, x = SR.var("j k m n x")
finite_sum = FiniteSum()
small = st.integers(-3, 3)


def choose(top, bottom):
    if bottom < 0:
        return 0
    return comb(top, bottom) if top >= 0 else (-1) ** bottom * comb(bottom - top - 1, bottom)


@given(small, small, st.integers(-5, 40), st.integers(-5, 20), small, st.integers(-2, 25))
def test_sums_of_binomials_also_where_they_vanish(p, q, top, bottom, first, last):
    summand = (-2) ** k * lazy_binomial(x + p * k, m + q * k) / (2 * k + 1)
    value = Formula(finite_sum(summand, k, first, n)).subs(x=top, m=bottom, n=last)
    expected = sum(
        Fraction(-2) ** i * choose(top + p * i, bottom + q * i) / (2 * i + 1)
        for i in range(first, last + 1)
    )
    assert QQ(value) == QQ(expected.as_integer_ratio() if expected else 0)


@given(st.integers(0, 12))
def test_an_inner_sum_is_reused_only_where_it_is_the_same(length):
    inner = finite_sum(1 / j, j, 1, k) + finite_sum(k / j, j, 1, n - k) + finite_sum(j, j, k, n)
    expected = sum(
        harmonic_number(QQ(i)) + i * harmonic_number(QQ(length - i)) + sum(range(i, length + 1))
        for i in range(1, length + 1)
    )
    assert Formula(finite_sum(inner, k, 1, n)).subs(n=length) == expected


@pytest.mark.parametrize("point", [0.375, 7.5, 2500.0, 1e9 + 0.5])
def test_balls_against_mpmath(point):
    formula = Formula(4**x / binomial(2 * x, x) - (pi * x).sqrt() + harmonic_number(x) / x**3)
    with mpmath.workprec(400):
        t = mpmath.mpf(point)
        expected = 4**t / mpmath.binomial(2 * t, t) - mpmath.sqrt(mpmath.pi * t)
        expected = RealField(200)(str(expected + mpmath.harmonic(t) / t**3))
    value = formula.subs(x=RealField(100)(point)).pyobject()
    assert value.precision() == 100 and abs(RealField(200)(value) / expected - 1) < 2**-99


def test_a_hidden_zero_ends_the_search_for_digits():
    zero = Formula(harmonic_number(x + 1) - harmonic_number(x) - 1 / (x + 1))
    assert abs(float(zero.subs(x=0.5))) == 0


def test_other_functions_and_complex_values():
    assert Formula(sin(x)).subs(x=RR(1)) == sin(RR(1))
    assert complex(Formula(x.sqrt()).subs(x=-4.0)) == pytest.approx(2j)
    assert Formula(finite_sum(sin(k), k, 1, n)).subs(n=2.0) == (sin(SR(1)) + sin(SR(2))).n(200).n(
        53
    )
    with pytest.raises(ValueError, match="pole"):
        Formula(1 / x).subs(x=0)
