"""What a picture of a limit shape holds, and its options."""

import math

import numpy as np
import pytest
from published_curves import pittel_romik
from sage.combinat.partition import Partition

from sage_nps import limit_shape
from sage_nps.limit_shape import from_partition

SQUARE = limit_shape.rectangle()


def test_the_picture_shows_the_curve_the_cells_and_the_hook():
    shape = Partition([4, 2, 1])
    gamma = from_partition(shape)
    _, cells, hook, _, curve = gamma.plot(shape, hook=(0.1, 0.3))
    assert all(abs(gamma.curve(x) - y) < 1e-12 for x, y in curve)
    assert all(abs(x) - 1e-12 <= y <= gamma.curve(x) + 1e-12 for x, y in cells)
    left, corner, right = hook
    assert abs(math.dist(corner, right) - gamma.arm(0.1, 0.3)) < 1e-12
    assert abs(math.dist(corner, left) - gamma.leg(0.1, 0.3)) < 1e-12


@pytest.mark.parametrize("name, largest", [("arm", 2), ("leg", 0.5), ("distance", 2.5)])
def test_heat_maps(name, largest):
    picture = limit_shape.rectangle(4).plot(heat_map=name)
    values = [z for row in picture[1].xy_data_array for z in row if not math.isnan(z)]
    assert 0.98 * largest < max(values) <= largest


@pytest.mark.parametrize("levels", [3, [0.25, 0.5, 0.75], np.array([0.25, 0.5, 0.75])])
def test_levels_are_drawn_at_their_true_size(levels):
    _, *lines, _ = SQUARE.plot(levels=levels)
    assert len(lines) == 3
    for t, line in zip((0.25, 0.5, 0.75), lines):
        xs = np.linspace(-0.6, 0.6, 99)
        drawn = np.interp(xs, line.xdata, line.ydata)
        assert abs(drawn - [pittel_romik(t, x) for x in xs]).max() < 1e-4


@pytest.mark.slow
def test_levels_of_a_curved_boundary_and_the_last_level():
    gamma = limit_shape.plancherel()
    for t, line in zip((0.01, 1), gamma.plot(levels=[0.01, 1])[1:3]):
        xs, ys = np.array([line.xdata, line.ydata]) / math.sqrt(t)
        assert abs(gamma.curve(xs) - ys).max() < 1e-3 and xs[-1] > 1.4


@pytest.mark.slow
@pytest.mark.parametrize(
    "gamma",
    [
        limit_shape.staircase(),
        limit_shape.rectangle(10**6),
        SQUARE.level_curve(0.5),
        limit_shape.from_points([(0, 1), (1000, 0)], True, "french"),
        limit_shape.from_function(1, (-1, 1)),
        limit_shape.from_function(lambda u: 1 - u * u, (0, 1), True, "french").conjugate(),
        limit_shape.from_function(lambda u: math.exp(-u), (0, 40), True, "french"),
    ],
    ids=str,
)
def test_every_kind_of_curve_is_drawn(gamma):
    _, heat, level, curve = gamma.plot(heat_map="arm", levels=1)
    gaps = abs(gamma.curve(curve.xdata) - curve.ydata)
    assert gaps[1:-1].max() < 1e-9 and gaps.max() < 0.01  # a cut tail ends on its axis
    assert curve.xdata[0] < heat.xrange[0] < 0 < heat.xrange[1] < curve.xdata[-1]
    assert (np.array(level.ydata) < gamma.curve(level.xdata) + 1e-4).all()


def test_tails_are_cut_unless_asked_for():
    gamma = limit_shape.vershik()
    assert 2 < max(gamma.plot()[-1].xdata) < 4
    assert max(gamma.plot(xmax=8)[-1].xdata) >= 8
    assert max(gamma.plot([100])[-1].xdata) > 10 / math.sqrt(2)


@pytest.mark.slow
@pytest.mark.parametrize(
    "base, changes",
    [
        ({}, [{"figsize": 3}, {"title": "A"}, {"fontsize": 20}, {"color": "red"}]),
        ({"legend_label": "A"}, [{"legend_loc": "lower left"}, {"linestyle": ":"}]),
        ({"tableau": [[1, 3], [2, 4]]}, [{"cmap": "gray"}, {"colorbar": False}, {"figsize": 3}]),
    ],
)
def test_options_change_the_picture(base, changes, tmp_path):
    def image(**options):
        SQUARE.plot(dpi=30, **base, **options).save(str(tmp_path / "picture.png"))
        return (tmp_path / "picture.png").read_bytes()

    plain = image()
    assert image() == plain
    for change in changes:
        assert image(**change) != plain, change


@pytest.mark.parametrize(
    "options, error, message",
    [
        ({"cmap": "gray"}, TypeError, "cmap does not apply .* without heat_map or tableau"),
        ({"colorbar": True}, TypeError, "colorbar does not apply"),
        ({"bins": 3}, TypeError, "bins does not apply"),
        ({"legend_loc": "best"}, TypeError, "legend_loc does not apply"),
        ({"color": "rouge"}, ValueError, "unknown color"),
        ({"heat_map": "arm", "cmap": "rouge"}, ValueError, "unknown cmap"),
        ({"heat_map": "ARM"}, ValueError, "the choices are"),
        ({"heat_map": "arm", "tableau": [[1]]}, ValueError, "not both"),
        ({"levels": 0.5}, TypeError, "levels, if not an integer, must be a list"),
        ({"levels": [2]}, ValueError, "0 < t <= 1"),
        ({"levels": 2, "p": 3}, ValueError, "levels need p = 2"),
    ],
)
def test_options_that_do_not_apply(options, error, message):
    with pytest.raises(error, match=message):
        SQUARE.plot(**options)


def test_options_reach_the_curve_and_the_levels():
    _, level, curve = SQUARE.plot(levels=1, color="red", thickness=5)
    assert level.options()["rgbcolor"] == curve.options()["rgbcolor"] == (1, 0, 0)
    assert (level.options()["thickness"], curve.options()["thickness"]) == (3, 5)


def test_empty_diagrams_add_nothing():
    assert len(SQUARE.plot([], tableau=[])) == len(SQUARE.plot()) == 2


def test_the_boundary_stands_out_from_the_levels():
    for options in ({}, {"tableau": [[1]]}, {"color": "green", "level_color": "red"}):
        *_, level, curve = SQUARE.plot(levels=1, **options)
        assert level.options()["rgbcolor"] != curve.options()["rgbcolor"]


def test_the_heat_map_of_the_surface():
    heat = SQUARE.plot(heat_map="surface")[1]
    values = np.array(heat.xy_data_array)
    ys = np.linspace(*heat.yrange, len(values))
    middle = values[1:-1, len(values) // 2]
    assert abs(middle - np.sin(math.pi * ys[1:-1] / math.sqrt(8)) ** 2).max() < 0.002
    assert math.isnan(values[0, 0])


@pytest.mark.parametrize(
    "gamma", [from_partition([9, 3]), limit_shape.staircase(), limit_shape.plancherel()], ids=str
)
def test_the_surface_in_space_covers_the_region(gamma):
    faces = np.array(gamma.plot3d(20).face_list())
    x, y, t = faces.transpose(2, 0, 1)
    area = abs((x * np.roll(y, 1, axis=1) - y * np.roll(x, 1, axis=1)).sum(axis=1)).sum() / 2
    assert abs(area - 1) < 0.005
    known = gamma.surface(x * (1 - 1e-8), y * (1 - 1e-8), 1e-3)
    assert abs(known - t).max() < 1e-3


@pytest.mark.parametrize(
    "options, error, message",
    [
        ({"levels": 3}, TypeError, "levels does not apply"),
        ({"color": "red", "cmap": "gray"}, ValueError, "not both"),
        ({"cmap": "rouge"}, ValueError, "unknown cmap"),
        ({"opacity": 2}, ValueError, "opacity must be"),
        ({"plot_points": 1}, ValueError, "plot_points"),
    ],
)
def test_options_that_do_not_apply_in_space(options, error, message):
    with pytest.raises(error, match=message):
        SQUARE.plot3d(**options)


def test_opacity_and_mesh_reach_the_viewers():
    for options, expected in ({}, (1, None)), ({"opacity": 0.5, "mesh": True}, (0.5, True)):
        relief = SQUARE.plot3d(3, **options)
        [(_, surface)] = relief.threejs_repr(relief.default_render_params())
        assert (surface["opacity"], surface.get("showMeshGrid")) == expected
