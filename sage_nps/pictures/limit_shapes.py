r"""
Pictures of a curve over `|x|`, with heat maps and grids of cells below it

A diagram stands on its corner here: `u` runs along its rows, up and to the right, and
`v` along its columns, up and to the left.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from importlib.util import find_spec
from itertools import accumulate
from typing import Any, NamedTuple

from sage_nps.pictures.frames import grid_walk
from sage_nps.pictures.styles import as_color, as_colormap, check_options, take_legend_options
from sage_nps.runtime.extras import load_modules, needs

Point = tuple[float, float]

# Sage would import these while it draws, where we cannot guard them.
_FOR_CONTOURS = (
    "contourpy",
    "sage.ext.interpreters.wrapper_cdf",
    "sage.ext.interpreters.wrapper_py",
)
_HEAT_MAP_POINTS = 240
_OF_LEVELS = ("color", "rgbcolor", "hue", "alpha", "linestyle")
_OF_THE_CURVE = (
    *("color", "thickness", "linestyle", "alpha", "legend_label", "legend_color", "zorder"),
    *("rgbcolor", "hue", "marker", "markersize", "markeredgecolor", "markeredgewidth"),
    "markerfacecolor",
)
_OF_HEAT_MAPS = ("cmap", "colorbar")


class Style(NamedTuple):
    """Checked options: of the line and the whole picture, of a heat map if any, of the legend."""

    line: dict[str, Any]
    heat_map: dict[str, Any]
    legend: dict[str, Any]


class HeatMap(NamedTuple):
    r"""
    A function of `u` and `v` to draw as filled contours; it is NaN where nothing is drawn.

    ``extent`` has the largest `u`, `v` and `u + v`. ``contours`` is a number of contours or
    a list of their values, and ``plot_points`` the number of samples in each direction.
    """

    value: Callable[[float, float], float]
    extent: Sequence[float]
    contours: int | list[float] = 24
    plot_points: int = _HEAT_MAP_POINTS


def as_style(options: dict[str, Any], has_heat_map: bool, has_levels: bool) -> Style:
    """Check a user's options, and add the defaults."""
    style = {
        "thickness": 2,
        "zorder": 4,
        "aspect_ratio": 1,
        "frame": True,
        "axes": False,
        **options,
    }
    what = "a limit shape" + " without heat_map or tableau" * (not has_heat_map and "cmap" in style)
    own = _OF_THE_CURVE + _OF_HEAT_MAPS * has_heat_map
    check_options(what, style, own, legend="legend_label" in style)
    colors = {}
    if has_heat_map:
        colors["cmap"] = as_colormap(style.pop("cmap", "YlGnBu"))
        colors["colorbar"] = style.pop("colorbar", True)
    if "color" in style:
        style["color"] = as_color(style["color"])
    elif has_heat_map and has_levels and not {"rgbcolor", "hue"} & set(style):
        style["color"] = "orangered"  # Sage's blue would vanish on the map
    label: dict[str, Any] = {
        name: style.pop(name) for name in ("legend_label", "legend_color") if name in style
    }
    legend = take_legend_options(style)
    return Style({**style, **label}, colors, legend)


def plot_curve(
    curve: list[Point],
    style: Style,
    heat_map: HeatMap | None = None,
    grid: Sequence[Point] = (),
    levels: Sequence[list[Point]] = (),
    hook: Sequence[Point] = (),
) -> Any:
    r"""
    Return the picture of a curve whose ends lie on `y = |x|`.

    INPUT:

    - ``curve`` -- its points, from left to right
    - ``style``, ``heat_map`` -- the options, and a function to draw under the curve
    - ``grid`` -- a path to draw in grey, as from :func:`cell_grid`
    - ``levels`` -- more curves, to draw with a thinner line
    - ``hook`` -- three points: the end of a leg, its corner, and the end of the arm
    """
    with needs("plotting", "passagemath-plot"):
        from sage.plot.line import line
        from sage.plot.point import point

    left, right, options = curve[0], curve[-1], dict(style.line)
    picture = line([left, (0, 0), right], color="black", zorder=3)
    if heat_map:
        picture += _filled_contours(heat_map, **style.heat_map)
    if style.heat_map and not isinstance(size := options.get("figsize") or 8, (list, tuple)):
        # The colour bar is as tall as the figure, so the figure must be as flat as the shape.
        flatness = max(y for _, y in curve) / (right[0] - left[0])
        options["figsize"] = (size, size * (0.075 + 0.775 * min(flatness, 1)))
    if grid:
        picture += line(grid, color="gray", thickness=0.6, zorder=2)
    of_levels = {name: options[name] for name in _OF_LEVELS if name in options}
    for points in levels:
        picture += line(points, thickness=0.6 * options["thickness"], zorder=4, **of_levels)
    if hook:
        picture += line(hook, color="crimson", thickness=2, zorder=5)
        picture += point(hook[1], color="crimson", size=40, zorder=5)
    picture += line(curve, **options)
    picture.set_legend_options(**style.legend)
    return picture


def upright(u: float, v: float) -> Point:
    """Return the point `(x, y)` that lies ``u`` along the rows and ``v`` along the columns."""
    return (u - v) / math.sqrt(2), (u + v) / math.sqrt(2)


def cell_grid(shape: tuple[int, ...], width: float, height: float) -> list[Point]:
    """Return one path along all edges of a diagram whose cells have this size."""
    return [upright(j * width, i * height) for i, j in grid_walk(shape)]


def entry_map(shape: tuple[int, ...], ranks: Sequence[int], width: float, height: float) -> HeatMap:
    """Return the heat map of rank over `n`, from the ranks of the `n` entries row by row."""
    starts = [0, *accumulate(shape)]

    def value(u: float, v: float) -> float:
        i, j = math.floor(v / height), math.floor(u / width)
        is_cell = 0 <= i < len(shape) and 0 <= j < shape[i]
        return ranks[starts[i] + j] / len(ranks) if is_cell else math.nan

    top = max(i * height + length * width for i, length in enumerate(shape, 1))
    extent = (shape[0] * width, len(shape) * height, top)
    return HeatMap(value, extent, [k / 20 for k in range(21)], 2 * _HEAT_MAP_POINTS)


def _filled_contours(heat_map: HeatMap, **options: Any) -> Any:
    with needs("plotting", "passagemath-plot"):
        from sage.plot.contour_plot import contour_plot

        present = list(filter(find_spec, _FOR_CONTOURS))
    load_modules("plotting", present, "passagemath-plot")

    root = math.sqrt(2)
    most_u, most_v, most_sum = heat_map.extent
    return contour_plot(
        lambda x, y: heat_map.value((x + y) / root, (y - x) / root),
        (-most_v / root, most_u / root),
        (0, most_sum / root),
        plot_points=heat_map.plot_points,
        contours=heat_map.contours,
        **options,
    )
