"""Real numbers of any kinds are ranked by their exact values."""

from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sage.all import AA, CC, QQ, RDF, RR, SR, ZZ, Infinity, RealField, pi, sqrt

from sage_nps import nps_exchanges, nps_sort


def nearest(value, bits):
    return Fraction(*map(int, RealField(bits)(QQ(value)).exact_rational().as_integer_ratio()))


def long_double(value):
    value = nearest(value, np.finfo(np.longdouble).nmant + 1)
    high = float(value)
    return np.longdouble(high) + np.longdouble(float(value - Fraction(high))), value


# Each makes a number near a fraction, and says which fraction that number is exactly.
KINDS = [
    lambda x: (x, x),
    lambda x: (QQ(x), x),
    lambda x: (AA(QQ(x)), x),
    lambda x: (sympy.Rational(x.numerator, x.denominator), x),
    lambda x: (int(x), int(x)),
    lambda x: (ZZ(int(x)), int(x)),
    lambda x: (Decimal(f"{round(x * 10**30)}e-30"), Fraction(round(x * 10**30), 10**30)),
    lambda x: (RealField(200)(QQ(x)), nearest(x, 200)),
    lambda x: (np.float32(float(nearest(x, 24))), nearest(x, 24)),
    *(
        lambda x, kind=kind: (kind(float(x)), Fraction(float(x)))
        for kind in (float, RR, RDF, CC, SR, np.float64, mpmath.mpf, sympy.Float)
    ),
    long_double,
]
# Close enough for any rounding to confuse them.
near = st.builds(
    lambda centre, step, k: centre + step * k,
    st.sampled_from([Fraction(1, 10), Fraction(-7, 3), Fraction(2**64), Fraction(0)]),
    st.sampled_from([Fraction(1), Fraction(1, 2**60), Fraction(1, 2**90)]),
    st.integers(-2, 2),
)


@pytest.mark.parametrize("first", KINDS)
@given(x=near, y=near, second=st.sampled_from(KINDS))
def test_any_two_kinds(first, second, x, y):
    (left, exact_left), (right, exact_right) = first(x), second(y)
    if exact_left == exact_right:
        with pytest.raises(ValueError, match="repeated"):
            nps_exchanges([[left, right]])
    else:
        assert nps_exchanges([[left, right]]) == (exact_left > exact_right)


def test_the_entries_come_back_as_they_were_given():
    row = [Fraction(3, 2), np.longdouble(2) ** 64, 1, ZZ(2) ** 64 + 2, RealField(200)(3)]
    assert [*map(type, nps_sort([row])[0])][1:] == [*map(type, (row[0], row[4], row[1], row[3]))]
    assert nps_exchanges([[QQ(1) / 10, np.longdouble(1) / 10]]) == (
        Fraction(*(np.longdouble(1) / 10).as_integer_ratio()) < Fraction(1, 10)
    )


def test_infinities_constants_tuples_and_huge_exponents():
    for top in (
        Infinity,
        float("inf"),
        RR("inf"),
        Decimal("inf"),
        mpmath.inf,
        np.longdouble("inf"),
    ):
        assert nps_exchanges([[top, Fraction(10**400), pi, Decimal(3), -top]]) == 10
    with pytest.raises(ValueError, match="repeated"):
        nps_sort([[Infinity, float("inf")]])
    # The double nearest to sqrt(2) is above it. Sage 9.5 cannot tell pi from its own.
    assert nps_exchanges([[sqrt(2), float(sqrt(2)), pi, Fraction(355, 113)]]) == 0
    assert nps_exchanges([[(1, ZZ(2) ** 64 + 2), (Fraction(1), np.longdouble(2) ** 64)]]) == 1
    assert nps_exchanges([[RR(2) ** 10**12, 1, RR(2) ** -(10**12)]]) == 3
