"""The limit surface against closed forms, roots of polynomials, and sampled tableaux."""

import math

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from published_curves import ROOT, pittel_romik, schur_weyl, schur_weyl_ends
from sage.all import RDF, Partition, sqrt
from support import shapes

from sage_nps import TooLargeError, limit_shape, limits, nps_random_array
from sage_nps.limit_shape import from_function, from_partition

SQUARE = limit_shape.rectangle()


def at_cells(gamma, n, rows, columns, *tolerance):
    scale = math.sqrt(2 * n)
    return gamma.surface((columns - rows) / scale, (columns + rows) / scale, *tolerance)


def test_the_axis_of_the_square():
    ys = np.linspace(0, ROOT, 1001)
    assert abs(SQUARE.surface(0, ys, 1e-12) - np.sin(math.pi * ys / (2 * ROOT)) ** 2).max() < 1e-13
    assert SQUARE.surface(0, sqrt(2)).parent() is RDF


@given(st.floats(0.001, 0.999), st.floats(-0.99, 0.99))
def test_the_square_against_pittel_and_romik(t, share):
    x = share * math.sqrt(2 * t * (1 - t))
    assert abs(SQUARE.surface(x, pittel_romik(t, x), 1e-10) - t) < 1e-10


def test_no_ordinary_point_among_many_misses_a_fine_tolerance():
    ts, shares = np.random.default_rng(1).uniform([0.001, -0.99], [0.999, 0.99], (20000, 2)).T
    xs = shares * np.sqrt(2 * ts * (1 - ts))
    assert abs(SQUARE.surface(xs, [*map(pittel_romik, ts, xs)], 1e-11) - ts).max() < 1e-11


def test_the_sides_of_the_square():
    us = np.linspace(0, 1, 101)
    first_row = (1 - np.sqrt(1 - us**2)) / 2
    assert abs(at_cells(SQUARE, 1, 0, us) - first_row).max() < 1e-6
    assert abs(at_cells(SQUARE, 1, 1 - us, 1) - (1 - first_row)).max() < 1e-6


def test_the_plancherel_curve_grows_by_dilation():
    gamma, xs = limit_shape.plancherel(), np.linspace(-ROOT, ROOT, 41)
    ts = np.linspace(0.01, 1, 12)[:, None]
    assert abs(gamma.surface(np.sqrt(ts) * xs, np.sqrt(ts) * gamma.curve(xs)) - ts).max() < 1e-5


@pytest.mark.slow
@pytest.mark.parametrize("c", [0.5, 2])
def test_a_fitted_curve_against_its_closed_form(c):
    gamma = from_function(lambda x: schur_weyl(c, x), schur_weyl_ends(c))
    for t in (0.1, 0.6, 0.99):
        d = c * math.sqrt(t)
        xs = np.linspace(d - 2, d + 2, 30)[1:-1] / ROOT
        found = gamma.surface(math.sqrt(t) * xs, math.sqrt(t) * schur_weyl(d, xs), 1e-6)
        assert abs(found - t).max() < 1e-6


@pytest.mark.slow
def test_vershiks_curve_against_the_route_of_any_curve():
    gamma = limit_shape.vershik()
    fitted = from_function(lambda u: -math.log(-math.expm1(-u)), (0, 40), True, "french")
    xs = np.linspace(-2, 2, 9)
    ys = abs(xs) + np.linspace(0.1, 0.9, 5)[:, None] * (gamma.curve(xs) - abs(xs))
    assert abs(gamma.surface(xs, ys, 1e-10) - fitted.surface(xs, ys)).max() < 1e-5
    assert gamma.surface([-50, 0, 3], [50, 0, 3]).tolist() == [0, 0, 0]


def height_by_roots(shape, content, t):
    """The level curve over a content, in cells, from the roots of a polynomial."""
    minima = [j - i for i, j in Partition(shape).outside_corners()]
    maxima = [j - i for i, j in Partition(shape).corners()]
    z = mpmath.mpc(content, 1e-25)
    top, bottom = (np.poly(corners).astype(int).tolist() for corners in (minima, maxima))
    terms = [a - z * b - (1 - t) * c for a, b, c in zip([*bottom, 0], [0, *bottom], top)]
    # Not polyroots, whose order of coefficients changes with the version of mpmath.
    companion = [[-a / terms[0] for a in terms[1:]], *np.eye(len(minima))[:-1].tolist()]
    with mpmath.extraprec(200):
        w = max(mpmath.eig(mpmath.matrix(companion))[0], key=mpmath.im)
    signed = [(1, c) for c in minima] + [(-1, c) for c in maxima]
    return content - 2 / mpmath.pi * sum(s * (content - c) * mpmath.arg(w - c) for s, c in signed)


@settings(max_examples=25)
@given(shapes(4, 9, smallest=1), st.data())
def test_it_is_the_least_time_that_reaches_the_point(shape, data):
    i, j = data.draw(st.sampled_from(Partition(shape).cells()))
    # Halves and wholes lie on the sides, and on the lines of the jumps.
    row, column = (int(k) + data.draw(st.sampled_from([0.25, 0.5, 1])) for k in (i, j))
    t = float(at_cells(from_partition(shape), sum(shape), row, column, 1e-7))
    with mpmath.workdps(40):
        before = height_by_roots(shape, column - row, mpmath.mpf(t) - 1e-7)
        after = height_by_roots(shape, column - row, min(t + 1e-7, 1 - mpmath.mpf(1e-30)))
        assert row + column - before > 1e-18 and row + column - after < 1e-13


def test_a_jump_takes_its_lower_value():
    below, on, above = at_cells(from_partition([9, 3]), 12, 1 + np.array([-1e-9, 0, 1e-9]), 2.9)
    assert abs(on - below) < 1e-5 and above - on > 0.1


@pytest.mark.parametrize("shape", [(1,), (2, 1), (5, 1, 1), (7, 4, 4, 1)])
def test_every_corner_of_a_cell_has_a_value(shape):
    rows, columns = np.transpose(Partition(shape).cells()).astype(int)[:, :, None]
    values = at_cells(
        from_partition(shape), sum(shape), rows + [0, 0, 1, 1], columns + [0, 1, 0, 1]
    )
    assert (values[:, 0] <= values[:, 1]).all() and (values[:, 2] <= values[:, 3]).all()


@pytest.mark.parametrize("parts", [[1], [4, 2, 1]])
def test_the_means_of_sampled_tableaux(parts):
    side = 120 // parts[0]
    shape = [part * side for part in parts for _ in range(side)]
    means = nps_random_array(shape, 100, seed=1).mean(axis=0) / sum(shape)
    rows, columns = np.indices(means.shape) + 0.5
    limit = at_cells(from_partition(parts), sum(shape), rows, columns)
    assert (np.isnan(limit) == (means == 0)).all()
    assert np.nanmean(abs(limit - means)) < 0.002 and np.nanmax(abs(limit - means)) < 0.06


def test_level_curves_and_mirror_images():
    xs, ys = np.linspace(-1, 1, 9), np.linspace(0, 1, 7)[:, None]
    staircase = limit_shape.staircase().surface(xs, ys)
    assert np.allclose(SQUARE.level_curve(0.5).surface(xs, ys), staircase, 0, 1e-5, equal_nan=True)
    gamma = from_partition([3, 1]).level_curve(0.7)
    assert np.allclose(gamma.conjugate().surface(-xs, ys), gamma.surface(xs, ys), equal_nan=True)


@pytest.mark.parametrize("x, y", [(0, -0.1), (0, 1.5), (0.3, 0.2), (2, 2), (1e308, 1.7e308)])
def test_a_point_outside(x, y):
    with pytest.raises(ValueError, match="outside the region"):
        SQUARE.surface(x, y)
    assert np.isnan(SQUARE.surface([x, 0], [y, 1])).tolist() == [True, False]


def test_it_meets_its_tolerance_or_raises():
    with pytest.raises(ArithmeticError, match=r"surface at \(0.70710678, 0.70710678\) misses"):
        SQUARE.surface([0, ROOT / 2], ROOT / 2, 1e-10)
    rough = from_function(lambda u: np.float32(1 - u), (0, 1), True, "french")
    assert abs(rough.surface(0, 0.5, 1e-4) - limit_shape.staircase().surface(0, 0.5)) < 1e-4
    with pytest.raises(ArithmeticError, match="noise"):
        rough.surface(0, 0.5, 1e-9)
    with limits.change(seconds=1), pytest.raises(TooLargeError, match="surface"):
        SQUARE.surface(np.zeros(500), np.zeros((500, 1)))
    assert SQUARE.surface([], []).shape == (0,)


@pytest.mark.parametrize("exponent", [10, 14, 16, 20, 40])
@pytest.mark.parametrize("share", [0, 1e-6, 0.025, 0.5, 0.99])
def test_a_thin_rectangle_fills_like_one_row_or_raises(exponent, share):
    gamma, length = limit_shape.rectangle(10**exponent), 10 ** (exponent / 2)
    try:
        found = at_cells(gamma, 1, 0.5 / length, share * length)
    except ArithmeticError:
        assert exponent > 14
    else:
        assert abs(found - share) < 2e-5


@pytest.mark.slow
def test_no_point_of_a_fine_grid_loses_its_search():
    gamma, xs = limit_shape.vershik(), np.linspace(-0.8, 1, 200)
    ys = abs(xs) + np.linspace(0, 1, 200)[:, None] * (gamma.curve(xs) - abs(xs))
    assert (np.diff(gamma.surface(xs, ys, tolerance=1e-9), axis=0) > 0).all()
