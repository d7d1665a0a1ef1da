"""Heat maps and lozenge tilings."""

import math

import numpy as np
import pytest
from drawn import centre_of, count_of, pixels
from hypothesis import given
from hypothesis import strategies as st
from sage.all import QQ, RR, PlanePartition, ShiftedPrimedTableau, SkewTableau, dumps, loads
from support import shapes

from sage_nps import (
    TooLargeError,
    limit_shape,
    nps_drop_function,
    nps_random_array,
    nps_random_tableau,
    plot_heat_map,
    semistandard,
    shifted,
)
from sage_nps.semistandard import plot_tiling, random_plane_partition

RED, LIME, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)


def image_of(tableau):
    return np.nan_to_num(plot_heat_map(tableau)[0].values, nan=-9).tolist()


@pytest.mark.parametrize(
    "convention, along_row, along_column",
    [("English", [1, 0], [0, -1]), ("French", [1, 0], [0, 1]), ("Russian", [1, 1], [-1, 1])],
)
def test_the_conventions(convention, along_row, along_column, tmp_path):
    picture = plot_heat_map([[1, 2], [3]], convention, cmap=["red", "lime", "blue"], colorbar=False)
    image = pixels(picture, tmp_path, figsize=2)
    for color, expected in (LIME, along_row), (BLUE, along_column):
        step = centre_of(color, image) - centre_of(RED, image)
        assert np.round(step / abs(step).max()).tolist() == expected
        assert count_of(color, image) == pytest.approx(count_of(RED, image), rel=0.1)


@given(shapes(smallest=1), st.integers(0, 9))
def test_a_sample_is_drawn_like_its_tableau(shape, seed):
    strict = sorted(set(shape), reverse=True)
    for draw_array, draw, arguments in (
        (nps_random_array, nps_random_tableau, [shape]),
        (shifted.nps_random_array, shifted.nps_random_tableau, [strict]),
        (semistandard.nps_random_array, semistandard.nps_random_tableau, [shape, 7]),
    ):
        [sample] = draw_array(*arguments, 1, seed=seed)
        expected = np.where(sample, sample, -9).tolist()
        assert image_of(sample) == image_of(draw(*arguments, seed=seed)) == expected


@pytest.mark.parametrize(
    "tableau, expected",
    [
        ([[0, 2], [1, 0]], [[0, 2], [1, 0]]),
        (np.array([[0, 2], [1, 3]]), [[0, 2], [1, 3]]),
        (np.array([[3, 1], [2, 0]]), [[3, 1], [2, -9]]),
        (np.array([[0, 0, -2, 0], [1, 0, 0, 0], [0, 0, 0, 0]]), [[0, 0, -2], [1, -9, -9]]),
        (np.array([[0, 1, 0], [0, 0, 5]]), [[0, 1, 0], [-9, 0, 5]]),
        (np.array([[1, 0], [0, np.nan]]), [[1, 0], [0, -9]]),
        (np.array([[1, np.nan, 2], [3, 0, 0]]), [[1, -9, 2], [3, -9, -9]]),
        (np.ma.masked_equal([[7, 0, 7], [0, 7, 7]], 7), [[-9, 0], [0, -9]]),
        ([[1, float("nan")], [RR("nan")]], [[1, -9], [-9, -9]]),
        (SkewTableau([[None, 2], [1]]), [[-9, 2], [1, -9]]),
        (SkewTableau([[None, "b"], ["a"]]), [[-9, 2], [1, -9]]),
        (np.array([[1, 2.5], [0, 2.75]]), [[1, 2.5], [-9, 2.75]]),
        ([[QQ(1) / 2, 2**40], [-1]], [[0.5, 2**40], [-1, -9]]),
        ([["b", "c"], ["a"]], [[2, 3], [1, -9]]),
        ([[4 * 10**400, 10**400, -(10**400)]], [[4, 1, -1]]),
        ([[QQ(3) / 10**400, QQ(1) / 10**400]], [[3, 1]]),
        (ShiftedPrimedTableau([[1, "2p"], [2]]), [[1, 1.5], [-9, 2]]),
    ],
    ids=str,
)
def test_what_chooses_the_colours(tableau, expected):
    assert image_of(tableau) == expected


def test_huge_values_are_scaled_and_the_colour_bar_says_so():
    drops = nps_drop_function([13] * 13, 75)
    picture, largest = plot_heat_map(drops), max(map(max, drops))
    assert largest > 10**300
    assert picture[0].limits[1] == float(largest / QQ(10) ** picture[0].exponent)
    [bar] = picture.matplotlib().axes[0].child_axes
    assert bar.get_ylabel() == rf"$\times 10^{{{picture[0].exponent}}}$"
    with pytest.raises(ValueError, match=r"inf in cell \(0, 1\) has no colour"):
        plot_heat_map(np.array([[1, np.inf]]))


def test_the_variance_of_samples_has_their_diagram():
    samples = nps_random_array([6, 6, 2, 2, 2], 50, seed=1)
    assert (np.array(image_of(samples.var(axis=0))) == -9).tolist() == (samples[0] == 0).tolist()
    gamma = limit_shape.from_partition([6, 6, 2, 2, 2])
    ours, theirs = (gamma.plot(tableau=each)[1] for each in (samples.var(axis=0), samples[0]))
    assert (ours.xrange, ours.yrange) == (theirs.xrange, theirs.yrange)
    assert np.array_equal(np.isnan(ours.xy_data_array), np.isnan(theirs.xy_data_array))


def test_a_limit_shape_takes_a_sample():
    gamma = limit_shape.staircase()
    for shape in [3, 2, 1], [2, 1]:
        sample, tableau = nps_random_array(shape, 1, seed=1)[0], nps_random_tableau(shape, seed=1)
        ours, theirs = (gamma.plot(tableau=each)[1].xy_data_array for each in (sample, tableau))
        assert np.array_equal(ours, theirs, equal_nan=True)
    heat = gamma.plot(tableau=np.array([[1, 1, 5], [3, 0, 0]]))[1]
    assert set(np.nan_to_num(heat.xy_data_array).ravel()) == {0, 0.5, 0.75, 1}


def test_a_shifted_sample_follows_the_surface_of_its_double():
    square, [sample] = (
        limit_shape.rectangle(),
        shifted.nps_random_array(range(300, 0, -1), 1, seed=1),
    )
    heat = square.plot(tableau=sample)[1]
    shares = np.array(heat.xy_data_array)[::8, ::8]
    xs, ys = (
        np.linspace(*ends, len(heat.xy_data_array))[::8] for ends in (heat.xrange, heat.yrange)
    )
    assert np.isnan(shares[:, xs < -0.01]).all()
    assert np.nanmean(abs(shares - square.surface(xs, ys[:, None]))) < 0.005


def test_a_thin_shape_is_sampled_and_an_empty_one_is_blank(tmp_path):
    assert plot_heat_map(nps_random_tableau([20000] + [1] * 20000))[0].values.shape == (2000, 2000)
    assert (
        pixels(plot_heat_map([]), tmp_path).min() == pixels(plot_tiling([]), tmp_path).min() == 255
    )


@pytest.mark.parametrize(
    "draw", [lambda **o: plot_heat_map([[1, 2], [3]], **o), lambda **o: plot_tiling([[2, 1]], **o)]
)
def test_the_usual_options(draw, tmp_path):
    plain = pixels(draw(figsize=2), tmp_path)
    assert np.array_equal(pixels(loads(dumps(draw(figsize=2))), tmp_path), plain)
    for option in ({"title": "A"}, {"frame": True}, {"figsize": 3}, {"aspect_ratio": 2}):
        assert pixels(draw(**{"figsize": 2, **option}), tmp_path).shape != plain.shape
    with pytest.raises(TypeError, match="thickness does not apply"):
        draw(thickness=2)


@given(st.lists(st.integers(1, 5), min_size=3, max_size=3), st.integers(0, 99))
def test_the_lozenges_are_the_visible_faces(box, seed):
    partition = random_plane_partition(box, seed)
    cubes = set(map(tuple, partition.cells()))
    steps = np.array([[-math.sqrt(3) / 2, -0.5], [math.sqrt(3) / 2, -0.5], [0, 1]])
    for part, axis in zip(plot_tiling(partition), (2, 0, 1)):
        corners = []
        for corner in np.ndindex(*np.add(box, np.eye(3, dtype=int)[axis])):
            behind = tuple(np.subtract(corner, np.eye(3, dtype=int)[axis]))
            if corner not in cubes and (behind in cubes or not corner[axis]):
                corners.append(corner @ steps)
        found, expected = (np.round(each, 6).tolist() for each in (part.origins, corners))
        assert sorted(found) == sorted(expected)


def test_the_tiling_fills_its_hexagon(tmp_path):
    picture = plot_tiling(random_plane_partition([6, 6, 12], 1), colors=["red", "lime", "blue"])
    counts = [count_of(color, pixels(picture, tmp_path)) for color in (RED, LIME, BLUE)]
    assert np.allclose(np.divide(counts, counts[0]), [1, 2, 2], rtol=0.1)


def test_heights_in_any_form():
    pictures = [
        plot_tiling(each, box=[2, 3, 4])
        for each in ([[2, 1], [1]], np.array([[2, 1, 0], [1, 0, 0]]), PlanePartition([[2, 1], [1]]))
    ]
    assert len({str([part.origins for part in picture]) for picture in pictures}) == 1
    assert [len(part.origins) for part in plot_tiling([[2, 1, 0], [0, 0, 0]])] == [2, 4, 2]


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: plot_heat_map(nps_random_array([2, 1], 3)), ValueError, r"one sample, such as A"),
        (lambda: plot_heat_map([[1, -math.inf]]), ValueError, "has no colour"),
        (lambda: plot_heat_map([[None, "a"], ["a"]]), ValueError, r"cells \(0, 1\) and \(1, 0\)"),
        (lambda: plot_heat_map([[1]], "German"), ValueError, "unknown convention"),
        (lambda: plot_heat_map([[1]], cmap="rouge"), ValueError, "unknown cmap"),
        (lambda: plot_tiling([[1, 2]]), ValueError, r"from cell \(0, 0\) to cell \(0, 1\)"),
        (lambda: plot_tiling([[1, -1]]), ValueError, r"cell \(0, 1\) must be at least 0"),
        (lambda: plot_tiling([[3]], box=[2, 2, 2]), ValueError, "does not fit"),
        (lambda: plot_tiling([[1]], colors=["red"]), ValueError, "three items"),
        (lambda: plot_tiling([[10**400]]), TooLargeError, "tiling"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()
