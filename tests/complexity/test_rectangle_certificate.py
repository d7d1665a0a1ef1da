r"""
The last step in the proof of the rectangle's single sum, for symbolic r, m and j

With n = r m, and with d2 the second difference under (r, m) -> (r + 1, m - 1), the claim is that
Y_k = Gamma_k + n a_(k-1) / k satisfies Y_1 = n r and, for k >= 1, the recurrence

    2 (k+1) (2k-1) Y_(k+1) - 2k (2k+1) Y_k - n d2 Y_k = n k R_k.

The cases k = 1, 2 are expanded. For j >= 3, the case j less the case j - 1 is a sum over
p + q = j of a polynomial s(p) times

    base(p) = (-1)^j (r+p-2)! (m+q-2)! / ((r-q+1)! (m-p+1)! p!^2 q!^2).

As base(p+1) Z(p+1) = base(p) X(p) and Z(0) = X(j) = 0, the sum telescopes to 0 if there is a
polynomial w, the certificate, with X(p) w(p+1) - Z(p) w(p) = s(p).
"""

from math import factorial

import pytest
from sage.all import QQ, PolynomialRing, prod

from sage_nps import nps_average_complexity

# The numbers in the recurrence, in Gamma and in R, by names under which a test can change them.
TRUE = dict(up=2, stay=2, second=1, right=1, hooks=1, step=2, cross=2)

RING = PolynomialRing(QQ, "r, m, j, p")
r, m, j, p = RING.gens()
q = j - p
X, Z = (r + p - 1) * (m - p + 1) * q**2, p**2 * (m + q - 1) * (r - q + 1)
# Every summand is multiplied by this, to stay a polynomial. It has no zero at any j >= 3.
SCALE = (j + 1) ** 2 * j**2 * (j - 1) ** 2 * (j - 2)


def rising(x, k):
    assert k >= 0
    return prod(x + i for i in range(k))


def exactly(numerator, denominator):
    quotient, rest = numerator.quo_rem(RING(denominator))
    assert rest == 0
    return quotient


def left_side(k, Y, n, c):
    """Y(k, s) is taken at (r + s, m - s)."""
    up, stay = c["up"] * (k + 1) * (2 * k - 1), c["stay"] * k * (2 * k + 1)
    second = Y(k, 1) - 2 * Y(k, 0) + Y(k, -1)
    return up * Y(k + 1, 0) - stay * Y(k, 0) - c["second"] * n * second


def product_terms(k, first, second, lower=1):
    """The terms of [y^k] 2F1(*first; lower; y) 2F1(*second; lower; y)."""

    def term(upper, i):
        return prod(rising(x, i) for x in upper) * (QQ(1) / (rising(lower, i) * factorial(i)))

    return [term(first, i) * term(second, k - i) for i in range(k + 1)]


def gamma(k, r, m, c=TRUE):
    if k <= 2:
        return r * m * (r - 1) * (1 if k == 1 else (1 - m) / QQ(2))
    terms = product_terms(k - 1, (r + 1, 1 - m), (m + 1, 1 - r))
    e = sum(i * (k - 1 - i) * term for i, term in enumerate(terms))
    return gamma(k - 1, r, m, c) + c["step"] * r * m * e / QQ((k - 2) * (k - 1) ** 2 * k**2)


def expanded_Y(k, r, m, c=TRUE):
    a = sum(product_terms(k - 1, (r + 1, 1 - m), (m + 1, 1 - r)))
    return gamma(k, r, m, c) + c["hooks"] * r * m * a / QQ(k)


def defect(k, r, m, c):
    """The left side of the recurrence less the right, from the definitions, for an integer k."""
    R = sum(product_terms(k, (r + 1, 1 - m), (-r, m)) + product_terms(k, (m + 1, 1 - r), (r, -m)))
    R -= c["cross"] * r * m * sum(product_terms(k - 1, (1 - r, m + 1), (r + 1, 1 - m), 2))
    left = left_side(k, lambda k, s: expanded_Y(k, r + s, m - s, c), r * m, c)
    return left - c["right"] * r * m * k * R


def summand(c):
    """SCALE times s(p)."""

    def term(dp, dq, A, B, C, D):
        # G(r+P+A) G(m+Q+B) / (G(r-Q+C) G(m-P+D) P!^2 Q!^2) over base(p), without their signs.
        # G is the gamma function, and (P, Q) = (p - dp, q - dq).
        above = rising(r + p - 1, A - dp + 1) * rising(m + q - 1, B - dq + 1)
        below = rising(r - q + dq + C, 2 - dq - C) * rising(m - p + dp + D, 2 - dp - D)
        return above * below * (rising(p - dp + 1, dp) * rising(q - dq + 1, dq)) ** 2

    def hook(k, s):  # a term of n a_(k-1), and its P Q
        d = int(j + 1 - k)
        dp, dq = d // 2, d - d // 2
        return (-1) ** d * term(dp, dq, 1 + s, 1 - s, s, -s), (p - dp) * (q - dq)

    def increase(k, s):  # of Gamma_k over Gamma_(k-1)
        return c["step"] * prod(hook(k, s)) * exactly(SCALE, (k - 2) * (k - 1) ** 2 * k**2)

    def Y(k, s):  # less Gamma_(j-1), which cancels: see test_gamma_enters_by_its_differences
        gained = sum(increase(j + i, s) for i in range(int(k - j) + 1))
        return gained + c["hooks"] * hook(k, s)[0] * exactly(SCALE, k)

    def R(d):  # R_(j-d), with 1 / ((P+1) (Q+1)) in partial fractions
        squares = term(0, d, 1, 0, 1, 0) + term(0, d, 0, 1, 0, 1)
        cross = exactly(term(1, d, 1, 1, 0, 0), p) + exactly(term(d, 1, 1, 1, 0, 0), q)
        return (-1) ** d * (SCALE * squares + c["cross"] * cross * exactly(SCALE, j - d + 1))

    now, before = (
        left_side(j - d, Y, r * m, c) - c["right"] * r * m * (j - d) * R(d) for d in (0, 1)
    )
    return now - before


def telescoped(w):
    return X * w.subs({p: p + 1}) - Z * w


def certificate(s):
    """Solve for w from its highest power of p down, whether or not the equation then holds."""

    def reduced(target):
        # telescoped(p^i) starts with (4 - i) p^(i+3), so the coefficient of p^4 is found last.
        w = RING(0)
        for i in 7, 6, 5, 3, 2, 1, 0:
            w += (target - telescoped(w)).coefficient({p: i + 3}) * p**i / QQ(4 - i)
        return w, target - telescoped(w)

    (w, rest), (v, rest_of_fourth) = reduced(s), reduced(telescoped(p**4))
    return w + rest.quo_rem(rest_of_fourth)[0] * (p**4 - v)


def base(r, m, j, p):
    above = (-1) ** j * factorial(r + p - 2) * factorial(m + j - p - 2)
    below = factorial(r - j + p + 1) * factorial(m - p + 1) * (factorial(p) * factorial(j - p)) ** 2
    return QQ(above) / below


def test_the_first_cases():
    assert expanded_Y(1, r, m) == r * m * r
    assert defect(1, r, m, TRUE) == 0 and defect(2, r, m, TRUE) == 0


def test_gamma_enters_by_its_differences():
    def only_at(shift):
        return lambda k, s: int(s == shift)

    for Y in map(only_at, (-1, 0, 1)):
        assert left_side(j, Y, r * m, TRUE) == left_side(j - 1, Y, r * m, TRUE)


def test_the_sum_telescopes():
    s = summand(TRUE)
    w = certificate(s)
    assert (s.degree(p), w.degree(p)) == (10, 7)
    assert telescoped(w) == s
    assert Z.subs({p: 0}) == 0 and X.subs({p: j}) == 0


@pytest.mark.parametrize("name", TRUE)
def test_a_changed_coefficient_is_noticed(name):
    changed = {**TRUE, name: TRUE[name] + 1}
    s = summand(changed)
    assert telescoped(certificate(s)) != s
    assert defect(2, r, m, changed) != 0


@pytest.mark.parametrize("name", ["second", "right", "hooks", "step", "cross"])
def test_the_summand_is_that_of_the_recurrence(name):
    # With the true coefficients both sides are 0, which would say little.
    changed = {**TRUE, name: TRUE[name] + 1}
    s = summand(changed)
    for point in (9, 13, 3), (12, 8, 4), (11, 17, 6):
        rows, columns, k = point
        total = sum(base(*point, i) * s(*point, i) for i in range(k + 1)) / SCALE(*point, 0)
        assert total == defect(k, rows, columns, changed) - defect(k - 1, rows, columns, changed)
        assert total != 0
        for i in range(k):
            assert base(*point, i + 1) * Z(*point, i + 1) == base(*point, i) * X(*point, i)


@pytest.mark.parametrize("rows, columns", [(1, 4), (2, 2), (3, 5), (6, 4)])
def test_gamma_gives_the_average(rows, columns):
    total = sum(gamma(k, rows, columns) / QQ(2 * k * (2 * k - 1)) for k in range(1, rows + columns))
    total += QQ(rows * columns * (columns - rows)) / 4
    assert total == nps_average_complexity([columns] * rows, "lattice")
