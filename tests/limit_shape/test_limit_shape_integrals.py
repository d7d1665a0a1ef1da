"""The paper's integrals, each against an independent computation."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.combinat.partition import Partition, Partitions
from sage.functions.log import exp, log
from sage.misc.functional import sqrt
from sage.rings.infinity import infinity
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR
from scipy.integrate import dblquad, quad

from sage_nps import limit_shape
from sage_nps.limit_shape import from_function, from_partition, from_points

x, y = SR.symbol("x"), SR.symbol("y")
ROOT = math.sqrt(2)
STAIRCASE = limit_shape.staircase()


def worst_by_definition(shape):
    cells = shape.cells()
    return sum(max(a - i + b - j for a, b in cells if a >= i and b >= j) for i, j in cells)


@st.composite
def polygons(draw):
    """Corners with slopes from -1 to 1, ends included."""
    steps = draw(st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5)), max_size=5))
    steps = [(draw(st.integers(1, 5)), 0), *steps, (draw(st.integers(0, 5)), 1)]
    u, v = 0, sum(down for _, down in steps)
    points = [(-v, v)]
    for across, down in steps:
        u, v = u + across, v - down
        points.append((u - v, u + v))
    return points


@pytest.mark.parametrize("n", range(1, 11))
def test_the_worst_case_is_the_integral_minus_n(n):
    for shape in Partitions(n):
        gamma = from_partition(shape)
        assert QQ(AA(n * sqrt(n) * gamma.worst_constant())) - n == worst_by_definition(shape)


@pytest.mark.parametrize(
    "p, a, b", [(1, 64, 1), (QQ((3, 2)), 16, 4), (3, 4, 16), (infinity, 1, 64)]
)
def test_sums_of_arms_and_legs_in_every_scaling(p, a, b):
    shape = Partition([20, 20, 11, 5, 5, 2, 1])
    gamma = from_partition(shape, p)
    assert gamma.area() == 1
    assert 64 * a * gamma.arm_integral() - 32 == sum(map(sum, shape.arm_lengths()))
    assert 64 * b * gamma.leg_integral() - 32 == sum(map(sum, shape.leg_lengths()))


def test_irrational_scalings_are_exact():
    gamma = from_partition([4, 2, 1], 3)
    result = gamma.worst_constant()
    assert result.is_exact()
    assert abs(float(result) - gamma.integrate(gamma.distance)) < 1e-8


@pytest.mark.slow
@settings(max_examples=8)
@given(polygons())
def test_a_polygon_and_the_same_curve_as_a_black_box(points):
    exact = from_points(points, normalize=True)
    box = from_function(exact.curve, (-10, 10))
    for name in ("area", "worst_constant", "worst_upper_bound", "arm_integral", "leg_integral"):
        assert abs(getattr(box, name)() - float(getattr(exact, name)())) < 1e-9
    assert abs(box.average_lower_bound() - exact.average_lower_bound()) < 1e-9
    assert abs(box.conjugate().arm_integral() - float(exact.leg_integral())) < 1e-9


@settings(max_examples=6)
@given(polygons())
def test_closed_forms_are_the_integrals_of_the_lengths(points):
    gamma = from_points(points, normalize=True)
    assert abs(gamma.integrate(gamma.distance, 1e-5) - float(gamma.worst_constant())) < 1e-5
    assert abs(gamma.integrate(gamma.arm) - float(gamma.arm_integral())) < 1e-8


class TestBothCoordinates:
    """SciPy integrates the paper's formulas as printed, on a lopsided smooth curve."""

    @staticmethod
    def height(x):
        return 1 + (1 - x * x) * (2 + x) / 8

    @staticmethod
    def slope(x):
        return (1 - 4 * x - 3 * x * x) / 8

    AREA = 4 / 3

    @pytest.fixture
    def gamma(self):
        return from_function(self.height, (-1, 1), normalize=True)

    def in_hook_coordinates(self, kernel):
        def integrand(t, s):
            rise = self.height(t) - self.height(s)
            return kernel(t - s, rise) * (1 + self.slope(s)) * (1 - self.slope(t))

        return dblquad(integrand, -1, 1, lambda s: s, 1, epsabs=1e-11)[0] / self.AREA**1.5

    def in_x_and_y(self, gamma, f, tolerance=1e-10):
        end, options = self.AREA**-0.5, {"epsabs": tolerance, "epsrel": 0}

        def column(x):
            return quad(lambda y: f(x, y), abs(x), gamma.curve(x), **options)[0]

        return quad(column, -end, end, points=[0], **options)[0]

    def test_arm(self, gamma):
        hooks = self.in_hook_coordinates(lambda run, rise: ROOT / 4 * (run + rise))
        assert abs(gamma.arm_integral() - hooks) < 1e-9
        assert abs(self.in_x_and_y(gamma, gamma.arm) - hooks) < 1e-9

    def test_leg(self, gamma):
        hooks = self.in_hook_coordinates(lambda run, rise: ROOT / 4 * (run - rise))
        assert abs(gamma.leg_integral() - hooks) < 1e-9
        assert abs(self.in_x_and_y(gamma, gamma.leg) - hooks) < 1e-9

    def test_upper_bound(self, gamma):
        hooks = self.in_hook_coordinates(lambda run, rise: ROOT / 2 * run)
        plane = self.in_x_and_y(gamma, lambda x, y: gamma.arm(x, y) + gamma.leg(x, y))
        assert abs(gamma.worst_upper_bound() - hooks) < 1e-9
        assert abs(plane - hooks) < 1e-9

    def test_lower_bound(self, gamma):
        def kernel(x, y):
            arm, leg = gamma.arm(x, y), gamma.leg(x, y)
            return (arm**2 + leg**2) / (2 * (arm + leg))

        hooks = self.in_hook_coordinates(lambda run, rise: ROOT / 8 * (run + rise**2 / run))
        assert abs(gamma.average_lower_bound() - hooks) < 1e-9
        assert abs(self.in_x_and_y(gamma, kernel) - hooks) < 1e-9

    @pytest.mark.slow
    def test_distance(self, gamma):
        assert abs(self.in_x_and_y(gamma, gamma.distance, 1e-8) - gamma.worst_constant()) < 1e-7
        assert abs(gamma.integrate(gamma.distance, 1e-7) - gamma.worst_constant()) < 1e-7

    def test_any_function(self, gamma):
        plane = self.in_x_and_y(gamma, lambda x, y: math.exp(x) * y)
        assert abs(gamma.integrate(exp(x) * y) - plane) < 1e-9


@pytest.mark.slow
@pytest.mark.parametrize(
    "f",
    [
        lambda x: 1 + 0.9 * math.sin(40 * x) / 40 * (1 - x * x),
        lambda x: 1 + (1 - x**4) / 4,
        lambda x: 1 + abs(math.sin(3 * math.pi * x)) / (3 * math.pi),
        lambda x: 1 + (1 - abs(x) ** 1.5) / 1.5,
    ],
)
def test_the_worst_constant_of_hard_curves_against_fine_polygons(f):
    def inscribed(sides):
        grid = [2 * k / sides - 1 for k in range(sides + 1)]
        return from_points([(z, f(z)) for z in grid], True).worst_constant()

    assert abs(from_function(f, (-1, 1), True).worst_constant() - inscribed(24000)) < 3e-8


@pytest.mark.parametrize("ratio", [1, 2, 10**3, 10**12, QQ((1, 10**12))])
def test_the_lower_bound_of_rectangles_however_thin(ratio):
    a = math.sqrt(ratio)
    b = 1 / a
    # Each half of (a^2 + l^2) / (2 (a + l)) integrates to a logarithm in one direction.
    expected = quad(lambda s: a**3 * s * s * math.log1p(b / (a * s)), 0, 1, epsabs=1e-12)[0] / 2
    expected += quad(lambda s: b**3 * s * s * math.log1p(a / (b * s)), 0, 1, epsabs=1e-12)[0] / 2
    assert abs(limit_shape.rectangle(ratio).average_lower_bound() / expected - 1) < 1e-8


@pytest.mark.slow
@pytest.mark.parametrize(
    "f, expected",
    [
        (1, 1),
        ((x**2 * y).function(x, y), 2 / 15),
        ((x**2 * y).function(y, x), 0),
        (lambda x, y: y < 0.37, 0.37**2),
        (lambda x, y: x > 0.3, 0.7**2 / 2),
        (lambda x, y: 0.3 < y < 0.33, 0.33**2 - 0.3**2),
        (abs(y - 0.4), 2 * (0.4**3 / 3 - 0.2 + 1 / 3)),
        (log(1 - y), -1.5),
        (exp(-(10**4) * ((x - 0.1) ** 2 + (y - 0.6) ** 2)), math.pi / 10**4),
    ],
)
def test_hard_integrands(f, expected):
    assert abs(STAIRCASE.integrate(f) - expected) < 1e-8


@pytest.mark.slow
def test_a_jump_that_an_open_rule_steps_over():
    edge = 0.999
    value, error = dblquad(lambda v, u: float(u < edge), 0, 1, 0, 1)
    assert error < 1e-10 and abs(value - edge) > 1e-4
    assert abs(limit_shape.rectangle().integrate(lambda x, y: x + y < edge * ROOT) - edge) < 1e-8


@pytest.mark.slow
def test_an_island_on_which_two_coarse_grids_agree_by_chance():
    a, b, radius = -0.006029955108906332, 0.6570369893634868, 0.06499012947236013
    area = limit_shape.rectangle().integrate(
        lambda x, y: max(abs(x - a), abs(y - b)) < radius, tolerance=1e-5
    )
    assert abs(area - 4 * radius**2) < 1e-5


@pytest.mark.slow
@settings(max_examples=8)
@given(st.floats(-0.2, 0.2), st.floats(0.55, 0.85), st.floats(0.02, 0.15), st.booleans())
def test_islands_to_a_loose_tolerance(a, b, radius, is_round):
    def island(x, y):
        return (math.hypot if is_round else max)(abs(x - a), abs(y - b)) < radius

    area = (math.pi if is_round else 4) * radius**2
    assert abs(limit_shape.rectangle().integrate(island, tolerance=1e-3) - area) < 1e-3


@pytest.mark.slow
@pytest.mark.parametrize("f", [lambda x, y: 1 / (1 - y), lambda x, y: 1 / x])
def test_divergent_integrals_raise(f):
    with pytest.raises(ArithmeticError, match="misses the tolerance"):
        STAIRCASE.integrate(f, tolerance=1e-3)


def test_bad_integrands_and_tolerances():
    with pytest.raises(ValueError, match=r"no finite real value at \(x, y\) = \(-"):
        STAIRCASE.integrate(sqrt(x))
    with pytest.raises(ValueError, match="unknown variable z"):
        STAIRCASE.integrate(x * SR.symbol("z"))
    with pytest.raises(ValueError, match="the tolerance must be"):
        STAIRCASE.worst_constant(tolerance=-1)
    with pytest.raises(ArithmeticError, match="misses the tolerance 1e-14"):
        limit_shape.vershik().arm_integral(tolerance=1e-14)
