"""Level curves against closed forms and against sampled tableaux."""

import math

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from published_curves import pittel_romik, schur_weyl, schur_weyl_ends

from sage_nps import limit_shape, nps_random_tableau
from sage_nps.limit_shape import from_function, from_partition

XS = np.linspace(-1.5, 1.5, 601)


def true_size(gamma, t, xs):
    return math.sqrt(t) * gamma.level_curve(t).curve(xs / math.sqrt(t))


@pytest.mark.slow
@settings(max_examples=15)
@given(st.floats(0.001, 0.999))
@example(0.5)
@example(0.500001)
def test_the_square_against_pittel_and_romik(t):
    expected = [pittel_romik(t, x) for x in XS]
    assert abs(true_size(limit_shape.rectangle(), t, XS) - expected).max() < 1e-9


@pytest.mark.slow
@pytest.mark.parametrize("c, t", [(0.5, 0.3), (2, 0.1), (2, 0.7)])
def test_a_curved_boundary_against_its_closed_form(c, t):
    level = from_function(lambda x: schur_weyl(c, x), schur_weyl_ends(c)).level_curve(t)
    d = c * math.sqrt(t)
    assert abs(level.curve(2 * XS) - schur_weyl(d, 2 * XS)).max() < 1e-7
    exact = from_function(lambda x: schur_weyl(d, x), schur_weyl_ends(d))
    assert abs(level.worst_constant(1e-6) - exact.worst_constant()) < 1e-6


@settings(max_examples=8)
@given(st.floats(-4, 4), st.floats(0.01, 0.99))
def test_the_third_free_cumulant_of_rectangles(exponent, t):
    # At the area 1 it is twice the difference of the two integrals.
    level = limit_shape.rectangle(10**exponent).level_curve(t)
    expected = math.sqrt(t) * (10 ** (exponent / 2) - 10 ** (-exponent / 2)) / 2
    found = level.arm_integral(1e-7) - level.leg_integral(1e-7)
    assert abs(found - expected) < 2e-7 * max(1, abs(expected))


@pytest.mark.slow
def test_a_sampled_tableau_follows_the_levels():
    shape = [part * 80 for part in (4, 2, 1) for _ in range(80)]
    rows, gamma = nps_random_tableau(shape, seed=1), from_partition([4, 2, 1])
    for t in (0.2, 0.5, 0.9):
        inner = [int((np.array(row, int) <= t * sum(shape)).sum()) for row in rows]
        gaps = from_partition(inner).curve(XS) - gamma.level_curve(t).curve(XS)
        assert math.sqrt(t) * abs(gaps).max() < 0.02


@pytest.mark.slow
def test_levels_of_levels_and_of_mirror_images():
    gamma = from_partition([3, 1])
    direct = gamma.level_curve(0.3).curve(XS)
    assert abs(gamma.level_curve(0.6).level_curve(0.5).curve(XS) - direct).max() < 1e-7
    assert abs(gamma.conjugate().level_curve(0.3).curve(-XS) - direct).max() < 1e-9


def test_levels_that_are_the_curve_itself():
    assert limit_shape.staircase().level_curve(1) == limit_shape.staircase()
    assert limit_shape.plancherel().level_curve(0.3) == limit_shape.plancherel()


@pytest.mark.parametrize("t", [0, -1, 1.5, math.nan, 1e-300])
def test_bad_levels(t):
    with pytest.raises(ValueError, match="level t"):
        limit_shape.rectangle().level_curve(t)


@pytest.mark.slow
def test_the_levels_of_vershiks_curve_against_the_route_of_any_curve():
    fitted = from_function(lambda u: -math.log(-math.expm1(-u)), (0, 40), True, "french")
    ours, theirs = (gamma.level_curve(0.9) for gamma in (limit_shape.vershik(), fitted))
    assert abs(ours.worst_constant() - theirs.worst_constant(1e-3)) < 1e-6
    assert abs(ours.curve(3 * XS) - theirs.curve(3 * XS)).max() < 1e-6
