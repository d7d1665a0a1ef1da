"""Arm, leg, distance, hook coordinates and partitions, at points and on arrays."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.combinat.partition import Partition, Partitions
from sage.misc.functional import sqrt
from sage.modules.free_module_element import vector
from sage.rings.infinity import infinity
from sage.rings.rational_field import QQ
from scipy.optimize import brentq

from sage_nps import TooLargeError, limit_shape
from sage_nps.limit_shape import from_function, from_partition

ROOT = math.sqrt(2)
SCALINGS = [1, QQ((3, 2)), 2, 3, infinity]
shapes = st.lists(st.integers(1, 12), min_size=1, max_size=8).map(
    lambda p: Partition(sorted(p)[::-1])
)


def wave(x):
    return 1 + (1 - x * x) * (1 + math.sin(9 * x)) / 12


WAVE = from_function(wave, (-1, 1), normalize=True)
MIRRORED_WAVE = WAVE.conjugate()
PLANCHEREL = limit_shape.plancherel()


@pytest.mark.parametrize("parts", [[1], [3, 1], [4, 4, 2, 1, 1, 1], [5, 1, 1]])
def test_the_centre_of_a_cell_exactly(parts):
    shape, gamma = Partition(parts), from_partition(parts)
    n = shape.size()
    for i, j in shape.cells():
        x, y = (j - i) / sqrt(2 * n), (i + j + 1) / sqrt(2 * n)
        slide = max(a - i + b - j for a, b in shape.cells() if a >= i and b >= j)
        assert QQ((gamma.arm(x, y) * 2) ** 2 * n) == (2 * shape.arm_length(i, j) + 1) ** 2
        assert QQ((gamma.leg(x, y) * 2) ** 2 * n) == (2 * shape.leg_length(i, j) + 1) ** 2
        assert QQ(gamma.distance(x, y) ** 2 * n) == (slide + 1) ** 2


@given(shapes, st.sampled_from(SCALINGS), st.floats(0.01, 0.99), st.floats(0.01, 0.99))
def test_hooks_in_every_scaling(shape, p, du, dv):
    gamma, n = from_partition(shape, p), int(shape.size())
    across = n ** (1 / float(p))
    down = n / across
    for i, j in shape.cells():
        u, v = (j + du) / across, (i + dv) / down
        x, y = (u - v) / ROOT, (u + v) / ROOT
        top = max((b + 1) / across + (a + 1) / down for a, b in shape.cells() if a >= i and b >= j)
        assert abs(gamma.arm(x, y) - (shape[i] / across - u)) < 1e-12
        assert abs(gamma.leg(x, y) - (shape.conjugate()[j] / down - v)) < 1e-12
        assert abs(gamma.distance(x, y) - (top - u - v)) < 1e-12


def test_on_the_line_through_a_corner():
    # The leg runs along the side of the first column; a rectangle has no room there.
    gamma = from_partition([2] + [1] * 7)
    x, y = QQ((1, 6)) / sqrt(2), QQ((1, 2)) / sqrt(2)
    assert gamma.leg(x, y) == QQ((5, 2))
    assert gamma.distance(x, y) == QQ((1, 2))


def test_lengths_vanish_outside_the_interior():
    gamma = from_partition([3, 1])
    inner_corner, on_axis, on_side = (
        (0, sqrt(2) / 2),
        (QQ((1, 4)),) * 2,
        (sqrt(2) / 4, 3 * sqrt(2) / 4),
    )
    for point in [inner_corner, on_axis, on_side, (0, 0), (0, -1), (9, 10), (0.0, 5.0)]:
        assert gamma.arm(*point) == gamma.leg(*point) == gamma.distance(*point) == 0


@given(st.floats(-0.9, 0.9), st.floats(0.02, 0.98))
def test_a_curve_with_many_peaks_against_its_formula(x, part):
    scale = WAVE.curve(0) / wave(0)
    y = abs(x) + part * (wave(x) - abs(x))
    s = brentq(lambda s: s + wave(s) - x - y, -1, x, xtol=1e-14)
    t = brentq(lambda t: t - wave(t) - x + y, x, 1, xtol=1e-14)
    top = max(wave(s + (t - s) * k / 4000) for k in range(4001))
    point = (scale * x, scale * y)
    assert abs(WAVE.arm(*point) - scale * ROOT * (t - x)) < 1e-9
    assert abs(WAVE.leg(*point) - scale * ROOT * (x - s)) < 1e-9
    assert abs(WAVE.distance(*point) - scale * ROOT * (top - y)) < 1e-6
    assert abs(MIRRORED_WAVE.leg(-point[0], point[1]) - WAVE.arm(*point)) < 1e-9


@given(st.floats(-1.3, 1.2), st.floats(0.01, 1))
def test_hook_coordinates_both_ways(s, part):
    t = s + part * (1.3 - s)
    back = PLANCHEREL.hook_coordinates(*PLANCHEREL.point(s, t))
    assert abs(back[0] - s) < 1e-9 and abs(back[1] - t) < 1e-9


@given(shapes, st.sampled_from(SCALINGS))
def test_a_boundary_gives_its_partition_back(shape, p):
    assert from_partition(shape, p).partition(shape.size(), p) == shape
    assert from_partition(shape).conjugate().partition(shape.size()) == shape.conjugate()


@given(st.integers(0, 3000), st.sampled_from([QQ((5, 4)), 2, 5]))
def test_partitions_have_n_cells(n, p):
    for gamma in (WAVE, PLANCHEREL, limit_shape.rectangle(7), limit_shape.staircase()):
        assert gamma.partition(n, p) in Partitions(n)


@pytest.mark.parametrize("p", [QQ((3, 2)), 2, 3])
def test_partitions_are_within_a_cell_of_the_curve(p):
    n = 10**6
    side = n ** -min(1 / float(p), 1 - 1 / float(p))
    for gamma in (WAVE, PLANCHEREL):
        near = from_partition(gamma.partition(n, p), p)
        assert (
            max(abs(near.curve(k / 99) - gamma.curve(k / 99)) for k in range(-200, 200)) < 2 * side
        )


def test_huge_partitions():
    assert sum(from_partition([2, 1], 1).partition(10**40, 1)) == 10**40
    with pytest.raises(TooLargeError):
        limit_shape.rectangle().partition(10**40)


@pytest.mark.parametrize("method", ["worst_asymptotics", "average_asymptotics", "partition"])
@pytest.mark.parametrize("p", [1, infinity])
def test_a_scaling_that_cannot_reach_the_curve_is_refused(method, p):
    for gamma in limit_shape.staircase(), limit_shape.rectangle(2), from_partition([30, 10]):
        with pytest.raises(ValueError, match="no partitions tend to this curve for p = "):
            getattr(gamma, method)(1000, p=p)
    assert from_partition([30, 10], p=1).worst_asymptotics(1000, p=1) == 750**2 / 2 + 250**2 / 2


@pytest.mark.slow
def test_warnings_point_at_the_caller():
    rough = limit_shape.from_function(lambda u: np.float32(1 - u), (0, 1), True, "french")
    with pytest.warns(UserWarning) as caught:
        rough.curve(0)
        rough.plot()
    assert [warning.filename for warning in caught] == [__file__] * 2


@pytest.mark.parametrize("gamma", [WAVE, from_partition([5, 3, 3, 1]), PLANCHEREL])
def test_arrays_give_what_single_points_give(gamma):
    xs, ys = np.linspace(-1.6, 1.6, 23)[:, None], np.linspace(-0.1, 1.7, 19)
    assert np.allclose(gamma.curve(xs), [[gamma.curve(x)] for x in xs.ravel()], 0, 1e-12)
    for length in (gamma.arm, gamma.leg, gamma.distance):
        expected = [[length(x, y) for y in ys] for x in xs.ravel()]
        assert np.count_nonzero(expected) > 40
        assert np.allclose(length(xs, ys), expected, 0, 1e-11)
    x, y = np.linspace(-0.2, 0.2, 7) + 0.013, 0.45
    s, t = gamma.hook_coordinates(x, y)
    assert np.allclose([s, t], np.transpose([gamma.hook_coordinates(z, y) for z in x]), 0, 1e-11)
    assert np.allclose(gamma.point(s, t), [x, np.full(7, y)], 0, 1e-11)


def test_arrays_of_any_kind():
    gamma, expected = limit_shape.staircase(), [1, 1, 2]
    kinds = [range(3), vector(QQ, [0, 1, 2]), (0, QQ(1), sqrt(2) ** 2), np.arange(3, dtype="f4")]
    for array in kinds:
        assert np.allclose(gamma.curve(array), expected, 0, 1e-15)
    assert gamma.curve(np.empty((0, 3))).shape == (0, 3)
    assert gamma.curve(np.array(2.5)) == 2.5


@pytest.mark.parametrize(
    "array, error, message",
    [
        (np.array([0, np.nan]), ValueError, "must be finite"),
        (np.array([1j]), TypeError, "real numbers"),
        (np.array([True]), TypeError, "real numbers"),
        (np.ma.array([0, 1], mask=[0, 1]), ValueError, "masked"),
        ([[0], [0, 1]], ValueError, "differ in length"),
        ({0, 1}, TypeError, "not the set"),
        (np.broadcast_to(0.0, 10**12), TooLargeError, "array of 1000000000000 points"),
    ],
)
def test_bad_arrays(array, error, message):
    with pytest.raises(error, match=message):
        PLANCHEREL.curve(array)
