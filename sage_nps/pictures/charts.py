r"""
Charts: limit curves, surfaces in space, and histograms
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from importlib.util import find_spec
from math import isqrt
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from sage_nps.inputs.kinds import shown
from sage_nps.kernel.diagrams import Diagram
from sage_nps.pictures.styles import (
    as_color,
    as_colormap,
    check_options,
    grid_walk,
    take_legend_options,
)
from sage_nps.runtime.extras import load_modules, needs

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics

# --- Pictures of a curve over `|x|`, with heat maps and grids of cells below it
#
# A diagram stands on its corner here: `u` runs along its rows, up and to the right, and
# `v` along its columns, up and to the left.


Point = tuple[float, float]

SHARES = [k / 20 for k in range(21)]  # the contours of entry over n
_HEAT_MAP_POINTS = 240
_OF_LEVELS = ("color", "rgbcolor", "hue", "alpha", "linestyle")
_OF_THE_CURVE = (
    *("color", "thickness", "linestyle", "alpha", "legend_label", "legend_color", "zorder"),
    *("rgbcolor", "hue", "marker", "markersize", "markeredgecolor", "markeredgewidth"),
    "markerfacecolor",
)
_OF_HEAT_MAPS = ("cmap", "colorbar")


class Style(NamedTuple):
    """Checked options: of the line and the whole picture, a heat map, the legend, the levels."""

    line: dict[str, Any]
    heat_map: dict[str, Any]
    legend: dict[str, Any]
    levels: dict[str, Any]


class HeatMap(NamedTuple):
    r"""
    A function of flat arrays `u` and `v` to draw as filled contours; NaN is not drawn.

    ``extent`` has the largest `u`, `v` and `u + v`. ``contours`` is a number of contours or
    a list of their values, and ``plot_points`` the number of samples in each direction.
    """

    value: Callable[[Any, Any], Any]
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
    own = _OF_THE_CURVE + _OF_HEAT_MAPS * has_heat_map + ("level_color",) * has_levels
    check_options(what, style, own, legend="legend_label" in style)
    colors = {}
    if has_heat_map:
        colors["cmap"] = as_colormap(style.pop("cmap", "YlGnBu"))
        colors["colorbar"] = style.pop("colorbar", True)
    if "color" in style:
        style["color"] = as_color(style["color"])
    levels = {name: style[name] for name in _OF_LEVELS if name in style}
    is_colored = bool({"color", "rgbcolor", "hue"} & set(style))
    if "level_color" in style or not is_colored:
        levels = {name: levels[name] for name in ("alpha", "linestyle") if name in levels}
        levels["color"] = as_color(style.pop("level_color", "orangered"))
    if has_heat_map and not is_colored:
        style["color"] = "black"  # Sage's blue would vanish on the map
    label: dict[str, Any] = {
        name: style.pop(name) for name in ("legend_label", "legend_color") if name in style
    }
    legend = take_legend_options(style)
    return Style({**style, **label}, colors, legend, levels)


def plot_curve(
    curve: list[Point],
    style: Style,
    heat_map: HeatMap | None = None,
    grid: Sequence[Point] = (),
    levels: Sequence[list[Point]] = (),
    hook: Sequence[Point] = (),
) -> Graphics:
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

        from sage_nps.pictures.primitives import SpacedTicks

    left, right, options = curve[0], curve[-1], dict(style.line)
    picture = line([left, (0, 0), right], color="black", zorder=3)
    if heat_map:
        picture += _filled_contours(heat_map, **style.heat_map)
    if not {"ticks", "tick_formatter", "ticks_integer", "scale"} & set(options):
        options["ticks"] = [SpacedTicks(), SpacedTicks()]
    if grid:
        picture += line(grid, color="gray", thickness=0.6, zorder=2)
    for points in levels:
        picture += line(points, thickness=0.6 * options["thickness"], zorder=4, **style.levels)
    if hook:
        picture += line(hook, color="crimson", thickness=2, zorder=5)
        picture += point(hook[1], color="crimson", size=40, zorder=5)
    picture += line(curve, **options)
    picture.set_legend_options(**style.legend)
    return picture


def upright(u: Any, v: Any) -> Point:
    """Return the point `(x, y)` that lies ``u`` along the rows and ``v`` along the columns."""
    return (u - v) / math.sqrt(2), (u + v) / math.sqrt(2)


def cell_grid(shape: tuple[int, ...], width: float, height: float) -> list[Point]:
    """Return one path along all edges of a diagram whose cells have this size."""
    return [upright(j * width, i * height) for i, j in grid_walk(shape)]


def entry_map(shape: Diagram, entries: Any, width: float, height: float) -> HeatMap:
    """Return the heat map of the share of the entries, given row by row, up to each cell's own."""
    lengths, is_blank = np.array(shape), np.isnan(entries)
    ranks = np.searchsorted(np.sort(entries), entries, side="right")
    shares = np.where(is_blank, math.nan, ranks / max(np.sum(~is_blank), 1))
    starts = np.cumsum(lengths) - lengths

    def value(us: np.ndarray, vs: np.ndarray) -> np.ndarray:
        i = np.floor(vs / height)
        j = np.floor(us / width) - shape.indent * i
        rows = i.clip(0, len(shape) - 1).astype(int)
        is_cell = (i == rows) & (0 <= j) & (j < lengths[rows])
        return np.where(is_cell, shares[starts[rows] + (j * is_cell).astype(int)], math.nan)

    top = max((i + 1) * height + (shape.start(i) + n) * width for i, n in enumerate(shape))
    extent = (shape[0] * width, len(shape) * height, top)
    return HeatMap(value, extent, SHARES, 2 * _HEAT_MAP_POINTS)


def _filled_contours(heat_map: HeatMap, **options: Any) -> Graphics:
    with needs("plotting", "passagemath-plot"):
        from sage.plot.graphics import Graphics

        from sage_nps.pictures.primitives import Contours

        present = ["contourpy"] * bool(find_spec("contourpy"))  # Matplotlib imports it as it draws
    load_modules("plotting", present, "passagemath-plot")

    root, count = math.sqrt(2), heat_map.plot_points
    most_u, most_v, most_sum = heat_map.extent
    ranges = (-most_v / root, most_u / root), (0, most_sum / root)
    xs, ys = (each.ravel() for each in np.meshgrid(*(np.linspace(*r, count) for r in ranges)))
    values = heat_map.value((xs + ys) / root, (ys - xs) / root).reshape(count, count)
    options.update(fill=True, contours=heat_map.contours)
    picture = Graphics()
    picture.add_primitive(Contours(values.tolist(), *ranges, options))
    return picture


# --- A function on a region as a surface in space


_SHADES = 40
_OWN = ("cmap", "color", "opacity")
_OF_VIEWERS = ("online", "page_title", "projection", "theme", "viewpoint", "axes_labels")
_OF_SURFACES = ("mesh", "dots")
# An axis and an angle for three.js: from the front, since its own view of a surface is edge-on.
_VIEWPOINT = ((-0.95, -0.17, -0.26), 68)


def relief_options(options: dict[str, Any]) -> dict[str, Any]:
    """Check a user's options, and replace ``color`` or ``cmap`` by a colour map."""
    load_modules("plotting in space", ["sage.plot.plot3d.all"], "passagemath-plot")
    with needs("plotting in space", "passagemath-plot"):
        from sage.plot.plot3d.base import SHOW_DEFAULTS

    for name in options:
        if name not in (*_OWN, *_OF_VIEWERS, *_OF_SURFACES, *SHOW_DEFAULTS):
            raise TypeError(
                f"the option {name} does not apply to a surface in space; it takes plot_points, "
                f"{', '.join(_OWN)}, and options of Sage's show such as viewer, frame and mesh"
            )
    style = {"aspect_ratio": (1, 1, 1), "viewpoint": _VIEWPOINT, "opacity": 1, **options}
    if not (isinstance(style["opacity"], Real) and 0 <= float(style["opacity"]) <= 1):
        raise ValueError(f"opacity must be a number from 0 to 1, not {shown(style['opacity'])}")
    style["opacity"] = float(style["opacity"])
    if "color" in style and "cmap" in style:
        raise ValueError("give color or cmap, not both")
    colors = [as_color(style.pop("color"))] if "color" in style else style.pop("cmap", "YlGnBu")
    return {**style, "cmap": as_colormap(colors)}


def plot_relief(points: Any, faces: Any, style: dict[str, Any]) -> Any:
    """Draw faces, given by the numbers of their points, in colours for heights from 0 to 1."""
    with needs("plotting in space", "passagemath-plot"):
        from sage.plot.plot3d.index_face_set import IndexFaceSet
        from sage.plot.plot3d.texture import Texture

    options = dict(style)
    cmap, opacity = options.pop("cmap"), options["opacity"]
    colors = [tuple(map(float, cmap((k + 0.5) / _SHADES)[:3])) for k in range(_SHADES)]
    textures = [Texture(color, opacity=opacity) for color in colors]
    shades = (points[faces, 2].mean(axis=1) * _SHADES).astype(int).clip(0, _SHADES - 1)
    relief = IndexFaceSet(
        faces.tolist(),
        list(map(tuple, points.tolist())),
        texture_list=[textures[k] for k in shades],
        opacity=opacity,
    )
    relief._set_extra_kwds(options)
    return relief


# --- The histogram of the numbers of exchanges


_MOST_BINS = 60
_OF_THE_BARS = (
    *("bins", "color", "edgecolor", "facecolor", "alpha", "fill", "hatch", "linewidth"),
    *("linestyle", "density", "cumulative", "range", "weights", "align", "rwidth", "label"),
    "zorder",
)


def plot_histogram(
    counts: list[int], find_mean: Callable[[], tuple[str, Any]], options: dict[str, Any]
) -> Graphics:
    r"""
    Draw the histogram of the counts, with a vertical line at a mean.

    ``find_mean()`` returns the name and the value of that mean. It may be slow, so it is
    called only after the options have been accepted.
    """
    options = {"frame": True, "axes": False, **options}
    check_options("a histogram", options, _OF_THE_BARS, legend=True)
    with needs("plotting", "passagemath-plot"):
        from sage.plot.histogram import histogram
        from sage.plot.line import line

    legend = {"loc": "upper right", "back_color": "white", "shadow": False}
    legend.update(take_legend_options(options))
    for name in ("color", "edgecolor", "facecolor"):
        if options.get(name, "none") != "none":
            options[name] = as_color(options[name])
    low, high = min(counts), max(counts)
    # Every bin covers equally many integers; otherwise some bars would stick out for no reason.
    width = (high - low) // min(_MOST_BINS, 2 * isqrt(len(counts))) + 1
    bins = [low - 0.5 + k * width for k in range((high - low) // width + 2)]
    style = {"bins": bins, "color": "#9ecae1", "edgecolor": "white", "axes_labels_size": 1.1}
    style["axes_labels"] = ["exchanges", "density" if options.get("density") else "fillings"]
    if not options.get("fill", True):
        style["edgecolor"] = options.get("color", "black")
    picture = histogram(counts, **{**style, **options})
    name, mean = find_mean()
    top = picture.ymax()
    mark = [(mean, 0), (mean, 1.04 * top)]
    picture += line(mark, color="crimson", thickness=2, legend_label=f"{name} {float(mean):.7g}")
    picture.ymax(1.3 * top)  # room for the legend
    picture.set_legend_options(**legend)
    return picture
