"""A result meets its tolerance or raises: on thin shapes, long tails, noise and rounded points."""

import math

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from published_curves import ROOT, power_constants, schur_weyl, schur_weyl_average, schur_weyl_ends
from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ
from scipy.optimize import brentq
from scipy.special import zeta

from sage_nps import limit_shape
from sage_nps.limit_shape import from_function, from_partition, from_points

RATE = math.pi / math.sqrt(6)
ratios = st.floats(-4, 4).map(lambda exponent: 10**exponent)


def meets(gamma, name, expected, tolerance):
    return abs(getattr(gamma, name)(tolerance) - expected) <= tolerance * max(1, expected)


def assert_honest(gamma, constants, reached=1e-8):
    """The tolerance ``reached`` must be met; a smaller one may also be refused."""
    for name, expected in constants.items():
        assert meets(gamma, name, expected, reached), name
        for tolerance in (reached / 10, reached / 1000):
            try:
                assert meets(gamma, name, expected, tolerance), (name, tolerance)
            except ArithmeticError as error:
                assert "misses the tolerance" in str(error)
                break


@pytest.mark.slow
def test_a_thin_arm():
    def sliver(t):
        if not -0.001 < t < 1:
            return abs(t)
        return 2 * brentq(lambda u: u - (1 - u * u) / 1000 - t, 0, 1) - t

    found = from_function(sliver, (-0.001, 1), normalize=True).average_lower_bound()
    assert abs(found - 7.2541155371) < 1e-9
    assert abs(power_constants(1000, 2)["average_lower_bound"] - 7.2541155371) < 1e-10


@pytest.mark.parametrize("end", [25, 1e3, 1e5, 1e9])
def test_far_tails(end):
    gamma = from_function(
        lambda x: ROOT / RATE * np.logaddexp(RATE * x / ROOT, -RATE * x / ROOT), (-end, end)
    )
    assert_honest(gamma, {"arm_integral": zeta(3) / RATE**3, "worst_constant": 0.8546603245534})


@pytest.mark.slow
@settings(max_examples=8)
@given(ratios, st.floats(0.4, 4))
@example(1e4, 2.0)
@example(1e-4, 0.5)
def test_power_curves_in_french(ratio, k):
    gamma = from_function(lambda u: 1 - (u / ratio) ** k, (0, ratio), True, "french")
    assert_honest(gamma, power_constants(ratio, k))


@pytest.mark.slow
@settings(max_examples=5)
@given(ratios)
@example(1e4)
@example(1e-4)
def test_parabolas_in_russian(ratio):
    def height(x):
        # The root of ratio * s - (1 - s^2) = x
        s = 2 * (1 + x) / (ratio + math.sqrt(ratio**2 + 4 * (1 + x)))
        return ratio * s + 1 - s * s

    assert_honest(from_function(height, (-1, ratio), True), power_constants(ratio, 2))


@pytest.mark.slow
@settings(max_examples=8)
@given(ratios)
@example(1e4)
def test_vershiks_curve_stretched(ratio):
    a = math.sqrt(ratio)
    gamma = from_function(
        lambda u: -math.log(-math.expm1(-RATE * u / a)) / (RATE * a), (0, 40 * a), False, "french"
    )
    moment = zeta(3) / RATE**3
    assert_honest(gamma, {"area": 1, "arm_integral": a * moment, "leg_integral": moment / a}, 1e-6)


@pytest.mark.slow
@settings(max_examples=20)
@given(ratios)
def test_triangles(ratio):
    # Arm and leg are a and b times one affine function, whose mean is 1/3.
    a, b = math.sqrt(2 * ratio), math.sqrt(2 / ratio)
    bound = (a * a + b * b) / (6 * (a + b))
    constants = {"average_lower_bound": bound, "worst_constant": max(a, b) / 3}
    assert_honest(from_points([(0, b), (a, 0)], convention="french"), constants)
    assert_honest(from_function(lambda u: b - b * u / a, (0, a), convention="french"), constants)


@pytest.mark.slow
@settings(max_examples=2)
@given(st.floats(-1, 2).map(lambda exponent: 10**exponent))
@example(1.0)
@example(100.0)
def test_the_average_of_schur_weyl_curves(c):
    gamma = from_function(lambda x: schur_weyl(c, x), schur_weyl_ends(c))
    expected = schur_weyl_average(c)
    for tolerance in (1e-3, 1e-5):
        assert meets(gamma, "average_constant", expected, tolerance)


def test_the_average_of_a_square_with_a_long_thin_row():
    gamma = from_points([(0, 1), (1, 1), (1, 1e-6), (1000, 1e-6)], True, "french")
    expected = gamma.conjugate().average_constant(1e-7)
    assert all(meets(gamma, "average_constant", expected, 10.0**-k) for k in (2, 3, 5))


def plancherel_in(kind):
    def height(x):
        x, root = kind(x), kind(ROOT)
        return kind(2 / math.pi) * (x * np.arcsin(x / root) + np.sqrt(abs(kind(2) - x * x)))

    return height


@pytest.mark.slow
@pytest.mark.parametrize(
    "f, interval, convention, worst",
    [
        (plancherel_in(np.float32), (-ROOT, ROOT), "russian", 16 / (9 * math.pi)),
        (lambda x: np.float32(ROOT - abs(x)), (-ROOT / 2, ROOT / 2), "russian", 1),
        (lambda u: np.float32(ROOT - u), (0, ROOT), "french", ROOT / 3),
    ],
)
def test_single_precision(f, interval, convention, worst):
    gamma = from_function(f, interval, convention=convention)
    assert_honest(gamma, {"worst_constant": worst, "area": 1}, 1e-5)
    for constant in (gamma.worst_constant, gamma.average_lower_bound, gamma.average_constant):
        with pytest.raises(ArithmeticError, match="has noise of about"):
            constant(1e-8)


@pytest.mark.slow
@pytest.mark.parametrize("exponent, seed", [(-11, 0), (-7, 1), (-4, 2)])
def test_random_noise(exponent, seed):
    noise, generator, exact = 10**exponent, np.random.default_rng(seed), power_constants(1, 2)
    gamma = from_function(
        lambda u: 1 - u * u + noise * generator.uniform(-1, 1), (0, 1), True, "french"
    )
    assert_honest(gamma, exact, max(1e-8, 300 * noise))


def test_too_much_noise_is_refused_after_few_calls():
    generator, calls = np.random.default_rng(0), []

    def noisy(x):
        calls.append(x)
        return 1 + generator.uniform(-0.05, 0.05)

    with pytest.raises(ValueError, match="noise"):
        from_function(noisy, (-1, 1), True)
    assert len(calls) < 10**4


def test_french_points_and_steps_are_the_partition():
    exact = from_partition([3, 1])
    corners = [(0, 2), (1, 2), (1, 1), (3, 1)]
    for points in (corners, [*corners, (3, 0)], np.array(corners), matrix(QQ, corners)):
        gamma = from_points(points, True, "french")
        assert (gamma.arm_integral(), gamma.leg_integral()) == (QQ((5, 8)), QQ((3, 8)))
        assert gamma.worst_constant() == exact.worst_constant()
    steps = from_function(lambda u: 2 if u < 1 else 1, (0, 3), True, "French")
    names = "arm_integral", "leg_integral", "worst_constant"
    assert_honest(steps, {name: float(getattr(exact, name)()) for name in names})


@pytest.mark.parametrize(
    "make, message",
    [
        (lambda: from_points([(0, 1), (1, 2)], True, "french"), "must not rise"),
        (lambda: from_points([(1, 1), (2, 0)], True, "french"), "must start at x = 0"),
        (lambda: from_function(lambda u: 1 + u, (0, 1), True, "french"), "must not rise"),
        (lambda: from_function(lambda u: 1 - u, (0, 2), True, "french"), "negative"),
        (lambda: from_function(1, (-1, 1), True, "french"), "a = 0 < b"),
        (lambda: from_function(1, (-1, 1), True, "english"), "unknown convention"),
        (lambda: from_points([(-1, 1), (1, 1)], tolerance=-1), "not negative"),
        (lambda: from_points([(-2, 2), (2, 2)], tolerance=0.01), "area .* is 4, not 1"),
    ],
)
def test_bad_conventions_and_tolerances(make, message):
    with pytest.raises(ValueError, match=message):
        make()


@settings(max_examples=20)
@given(st.integers(2, 6), st.integers(0, 99), st.sampled_from(["russian", "french"]))
def test_measured_points(digits, seed, convention):
    size, sides = 10.0**-digits, np.linspace(0, 1, 40)
    u, v = np.append(sides, np.ones(40)), np.append(np.ones(40), sides[::-1])
    points = np.transpose([u, v] if convention == "french" else [(u - v) / ROOT, (u + v) / ROOT])
    points = points + np.random.default_rng(seed).uniform(-size, size, points.shape)
    given_points = points.copy()
    gamma = from_points(points, convention=convention, tolerance=size)
    assert abs(gamma.area() - 1) < 1e-14 and abs(gamma.worst_constant() - 1) < 10 * size
    assert (points == given_points).all()
    with pytest.raises(ValueError, match=r"point \d+ misses a valid curve by .* tolerance="):
        from_points(points, True, convention)


def test_the_error_names_the_point_and_the_amount():
    points = [(0, 1.0), (0.5, 1.0), (1, 1.0), (1, 0.5), (1, -0.02)]
    with pytest.raises(
        ValueError, match=r"point 4 misses .* by 0.02, more than the tolerance 0.01"
    ):
        from_points(points, convention="french", tolerance=0.01)
    repaired = from_points(points, convention="french", tolerance=0.02)
    assert abs(repaired.worst_constant() - limit_shape.rectangle().worst_constant()) < 1e-14


def test_a_thin_parabola():
    gamma = from_function(lambda u: 1 - (u / 100) ** 2, (0, 100), True, "french")
    assert_honest(gamma, power_constants(100, 2))


def test_noise_is_named_as_a_possible_cause():
    with pytest.raises(ValueError, match="must not rise.*if that is noise"):
        from_function(lambda u: 1 + 0.01 * (u > 0.5), (0, 1), True, "french")
