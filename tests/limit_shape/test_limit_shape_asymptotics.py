"""The constants against known values and against exact complexities, and the paper's misprints."""

import math
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.combinat.partition import Partition, Partitions
from sage.combinat.tableau import StandardTableaux
from sage.functions.trig import arcsin
from sage.misc.functional import sqrt
from sage.rings.infinity import infinity
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from sage_nps import TooLargeError, limit_shape, limits
from sage_nps import nps_average_complexity as average
from sage_nps import nps_lower_bound as lower_bound
from sage_nps import nps_worst_complexity as worst
from sage_nps.limit_shape import from_function, from_partition
from sage_nps.limit_shape.average import Potential

X = SR.symbol("x")
# The curve, W, the lower bound and C over n^(3/2), and C/W. A string is right to its last digit.
TABLE = {
    "square": (limit_shape.rectangle, 1, (4 * math.log(2) - 1) / 6, "0.36317", "0.363"),
    "2:1": (lambda: limit_shape.rectangle(2), 3 * sqrt(2) / 4, "0.33497", "0.398004", "0.375"),
    "L": (lambda: from_partition([2, 1]), 4 * sqrt(3) / 9, "0.26074", "0.3057", "0.397"),
    "Plancherel": (
        limit_shape.plancherel,
        "0.5658842",
        "0.2521569",
        256 * (5 / 3 - 2 * math.log(2)) / (27 * math.pi**2),
        "0.476",
    ),
    "staircase": (limit_shape.staircase, sqrt(2) / 3, math.sqrt(2) / 6, "0.2617", "0.555"),
}


def agrees(value, expected, tolerance):
    if isinstance(expected, str):
        return f"{float(value):.{len(expected) - 2}f}" == expected
    if isinstance(expected, float):
        return abs(value - expected) < tolerance
    return str(value) == str(expected)


@pytest.mark.parametrize("name", TABLE)
def test_the_table(name):
    make, worst_constant, bound, constant, ratio = TABLE[name]
    gamma = make()
    found = gamma.average_constant()
    assert agrees(gamma.worst_constant(), worst_constant, 1e-8)
    assert agrees(gamma.average_lower_bound(), bound, 1e-8)
    assert agrees(found, constant, 1e-5)
    assert agrees(found / float(gamma.worst_constant()), ratio, 0)


def test_the_closed_forms_of_the_plancherel_curve_against_the_numerical_route():
    exact = limit_shape.plancherel()
    formula = 2 / pi * (X * arcsin(X / sqrt(2)) + sqrt(2 - X**2))
    numerical = from_function(formula, (-sqrt(2), sqrt(2)))
    for name in ("area", "arm_integral", "leg_integral", "worst_upper_bound", "worst_constant"):
        assert SR(getattr(exact, name)()).is_exact()
        assert abs(float(getattr(exact, name)()) - getattr(numerical, name)(1e-10)) < 1e-10
    assert abs(float(exact.average_constant()) - numerical.average_constant()) < 1e-5
    ratio = exact.average_constant() / exact.worst_constant()
    assert (ratio - 16 * (5 - 6 * SR(2).log()) / (9 * pi)).expand().is_trivial_zero()


def test_the_steps_of_the_limit_theorem_on_a_small_shape():
    shape = Partition([4, 2, 1])
    n, tableaux = 7, StandardTableaux(shape).list()
    sums = [
        sum(i + j for t in tableaux for i, j in shape.cells() if t[i][j] <= k) / QQ(len(tableaux))
        for k in range(n + 1)
    ]
    terms = [(sums[n] - sums[k]) / (n - k) for k in range(n)]
    assert average(shape) == sum(terms) - sums[n]
    assert all(0 <= term <= 3 for term in terms)
    assert QQ(AA(n * sqrt(n) * from_partition(shape).worst_upper_bound())) == sums[n] + n


@pytest.mark.slow
def test_vershiks_curve():
    gamma = limit_shape.vershik()
    assert abs(gamma.worst_constant(1e-10) - 0.8546603245534) < 1e-12
    assert abs(gamma.average_lower_bound(1e-10) - 0.3798490331354) < 1e-11
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert abs(gamma.average_constant() - 0.388101) < 2e-6
    u, rate = np.geomspace(1e-3, 9, 30), math.pi / math.sqrt(6)
    v = -np.log(-np.expm1(-rate * u)) / rate
    assert np.allclose(gamma.curve((u - v) / math.sqrt(2)), (u + v) / math.sqrt(2), 0, 1e-11)


def constant_by_roots(minima, maxima):
    """The defining integral over t, with the slopes of each curve from roots of a polynomial."""
    top, bottom = np.poly(maxima), np.poly(minima)
    edges = np.linspace(minima[0], minima[-1], 3001)
    zs, step = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]

    def mean_height(t):
        # (u - z) top(u) = (1 - t) bottom(u)
        rows = np.append(top, 0) - zs[:, None] * np.append(0, top) - (1 - t) * bottom
        companions = np.tile(np.eye(len(minima), k=-1), (len(zs), 1, 1)).astype(complex)
        companions[:, 0] = -(rows[:, 1:] - 1e-9j * np.append(0, top)[1:]) / rows[:, :1]
        roots = np.linalg.eigvals(companions)
        u = roots[np.arange(len(zs)), roots.imag.argmax(axis=1)]
        slopes = 1 - 2 * abs(np.angle(np.polyval(top, u) / np.polyval(bottom, u))) / math.pi
        heights = -minima[0] + step * (np.cumsum(slopes) - slopes / 2)
        return step * (heights**2 - zs**2).sum() / 4

    full = mean_height(1 - 1e-7)
    nodes, weights = np.polynomial.legendre.leggauss(16)
    angles = (nodes + 1) * math.pi / 4
    terms = [(full - mean_height(math.sin(a) ** 2)) * 2 * math.tan(a) for a in angles]
    return weights @ terms * math.pi / 4 - full


def test_the_average_constant_against_its_definition():
    # The contents of the corners of (3, 1), which has the area 4.
    expected = constant_by_roots(np.array([-2, 0, 3]) / 2, np.array([-1, 2]) / 2)
    assert abs(from_partition([3, 1]).average_constant() - expected) < 1e-4


@pytest.mark.parametrize("parts", [[1], [3, 1]])
def test_the_average_constant_against_extrapolated_exact_values(parts):
    factors = np.array([8, 12, 16, 20, 24]) * (2 if parts == [1] else 1)
    ratios = []
    for k in factors.tolist():
        shape = [part * k for part in parts for _ in range(k)]
        ratios.append(float(average(shape)) / sum(shape) ** 1.5)
    basis = [factors**0, 1 / factors, np.log(factors) / factors**2, 1 / factors**2]
    limit = np.linalg.lstsq(np.array(basis).T, ratios, rcond=None)[0][0]
    assert abs(from_partition(parts).average_constant() - limit) < 2e-5


@pytest.mark.slow
def test_the_average_constant_of_a_lopsided_smooth_curve():
    gamma = from_function(lambda x: 1 + (1 - x * x) * (2 + x) / 8, (-1, 1), normalize=True)
    constant = gamma.average_constant(1e-4)
    assert abs(constant - gamma.conjugate().average_constant(1e-4)) < 1e-4
    shape = gamma.partition(3000)
    assert abs(float(average(shape)) / 3000**1.5 - constant) < 3e-3


@pytest.mark.slow
def test_the_average_constant_meets_a_tighter_tolerance():
    gamma = from_partition([5, 3, 3, 1])
    assert abs(gamma.average_constant(1e-4) - gamma.average_constant(1e-8)) < 1e-4
    assert abs(gamma.average_constant(1e-8) - gamma.conjugate().average_constant(1e-8)) < 1e-8


def test_the_average_constant_of_thin_shapes():
    thin = from_partition([2 * 10**8, 10**8])
    assert abs(2 * thin.average_constant(1e-4) / float(thin.arm_integral()) - 1) < 1e-3
    with pytest.raises(ArithmeticError, match="too thin"):
        from_partition([2 * 10**16, 10**16]).average_constant()


@given(st.floats(-3, 3), st.floats(-9, 1))
def test_the_fast_potential_is_the_plain_sum(real, exponent):
    corners, masses = np.sin(np.linspace(-1.5, 1.5, 300)), np.cos(np.arange(300))
    w = complex(real, 10**exponent)
    logarithms = np.log(np.where(corners > real, corners - w, w - corners))
    plain = [masses @ logarithms, (masses * corners) @ logarithms, masses @ (1 / (w - corners))]
    assert np.allclose(Potential(corners, masses)(np.array([w]))[:, 0], plain, rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize(
    "gamma, p, sizes, closest",
    [
        (limit_shape.plancherel(), 2, (30, 300, 3000), 0.05),
        (from_partition([3, 1]), 2, (36, 400, 3600), 0.05),
        (limit_shape.staircase(), QQ((4, 3)), (16, 256, 2401), 0.1),
        (from_partition([3, 1]), 4, (256, 1296, 4096), 0.1),
        (from_partition([3, 2, 1], 1), 1, (12, 120, 600), 0.01),
        (from_partition([2, 2, 1], infinity), infinity, (10, 100, 1000), 0.01),
    ],
)
def test_exact_complexities_approach_the_leading_terms(gamma, p, sizes, closest):
    n = SR.symbol("n")
    terms = {worst: gamma.worst_asymptotics(n, p), average: gamma.average_asymptotics(n, p, 1e-4)}
    for exact, term in terms.items():
        gaps = [abs(float(exact(gamma.partition(k, p)) / term.subs(n=k)) - 1) for k in sizes]
        assert gaps[2] < gaps[1] < gaps[0]
        assert gaps[2] < closest


def test_long_work_is_refused():
    smooth, jagged = limit_shape.vershik(), from_partition(range(3000, 0, -1))
    calls = [
        lambda: smooth.average_constant(1e-8),
        jagged.average_constant,
        jagged.average_lower_bound,
        lambda: jagged.integrate(1),
        lambda: jagged.level_curve(0.5),
        lambda: smooth.plot(levels=10**9),
    ]
    for call in calls:
        with limits.change(seconds=1), pytest.raises(TooLargeError):
            call()


def test_a_slow_function_is_stopped_at_the_limit():
    def slow(*point):
        return min(1, sum(range(10**5)))

    square = limit_shape.rectangle()
    for call in (lambda: from_function(slow, (-1, 1)), lambda: square.integrate(slow)):
        with limits.change(seconds=0.02), pytest.raises(TooLargeError, match="evaluating f"):
            call()


class TestMisprints:
    def test_the_rotation_is_by_a_quarter_of_pi(self):
        # The first row ends on the diagonal, not on the y-axis.
        gamma = from_partition([4])
        assert gamma.curve(sqrt(2)) == sqrt(2)
        assert gamma.curve(0) < 2

    @staticmethod
    def integral_of_proposition_c(shape):
        nodes, weights = np.polynomial.legendre.leggauss(12)
        z, w = np.meshgrid((nodes + 1) / 2, (nodes + 1) / 2)
        total = 0
        for i, j in shape.cells():
            arm, leg = int(shape.arm_length(i, j)) + z, int(shape.leg_length(i, j)) + w
            total += weights @ ((arm**2 + leg**2) / (arm + leg + 1)) @ weights / 8
        return total

    def test_the_integral_bound_has_minus_half_n(self):
        for n in range(1, 9):
            for shape in Partitions(n):
                integral = self.integral_of_proposition_c(shape)
                assert integral - n / 2 < lower_bound(shape) <= average(shape) < integral + n / 2

    def test_that_integral_is_the_one_over_the_curve(self):
        gamma = from_partition([4, 4, 2])

        def kernel(x, y):
            arm, leg = gamma.arm(x, y), gamma.leg(x, y)
            return (arm**2 + leg**2) / (arm + leg + 10**-0.5)

        expected = self.integral_of_proposition_c(Partition([4, 4, 2]))
        assert abs(10**1.5 / 2 * gamma.integrate(kernel) - expected) < 1e-6

    def test_the_exponent_for_long_columns_has_q(self):
        n = 1000
        gamma = from_partition([1] * n, infinity)
        printed = n * gamma.leg_integral()  # (p + 1) / p tends to 1
        assert worst([1] * n) == (n - 1) * printed
        assert worst([1] * n) == gamma.worst_asymptotics(n, infinity) - n // 2
        assert average([1] * n) == gamma.average_asymptotics(n, infinity) - n // 4

    def test_the_sums_of_legs_and_hooks_have_minus_signs(self):
        shape = Partition([4, 4, 1])
        gamma, half = from_partition(shape), QQ((9, 2))
        arms, legs = (sum(map(sum, table)) for table in (shape.arm_lengths(), shape.leg_lengths()))
        assert legs == 27 * gamma.leg_integral() - half != 27 * gamma.leg_integral() + half
        assert arms + legs == 27 * gamma.worst_upper_bound() - 9 >= worst(shape)

    def test_the_left_side_of_the_imbalanced_bound_has_no_half_n(self):
        for n in range(1, 9):
            for shape in Partitions(n):
                pairs = [(shape.arm_length(*c), shape.leg_length(*c)) for c in shape.cells()]
                main = sum(QQ(a * a + b * b) / (a + b + 1) for a, b in pairs) / 2
                correction = sum(1 / QQ(2 * (a + b + 1)) for a, b in pairs)
                assert lower_bound(shape) == main + QQ(n) / 2 - correction < main + QQ(n) / 2
