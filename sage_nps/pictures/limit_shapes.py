r"""
Pictures of limit shapes
"""

from __future__ import annotations

import math
from importlib.util import find_spec
from itertools import accumulate
from typing import Any

from sage_nps.inputs.fillings import Filling, as_filling
from sage_nps.inputs.kinds import as_list, is_kind
from sage_nps.inputs.options import as_integer, choose
from sage_nps.inputs.shapes import as_shape
from sage_nps.limit_shape import LimitShape
from sage_nps.limit_shape.loading import numerics
from sage_nps.pictures.frames import grid_walk
from sage_nps.pictures.styles import as_color, as_colormap, check_options, take_legend_options
from sage_nps.runtime.extras import load_modules, needs
from sage_nps.runtime.interrupts import held_interrupts
from sage_nps.runtime.limits import require

# Sage would import these while it draws, where we cannot guard them.
_FOR_CONTOURS = (
    "contourpy",
    "sage.ext.interpreters.wrapper_cdf",
    "sage.ext.interpreters.wrapper_py",
)
_HEAT_MAP_POINTS = 240
_POINTS_ON_AN_ARC = 32
_THINNEST = 0.01  # of the height at 0; a thinner tail hides behind the axis
_OF_LEVELS = ("color", "rgbcolor", "hue", "alpha", "linestyle")
_OF_THE_CURVE = (
    *("color", "thickness", "linestyle", "alpha", "legend_label", "legend_color", "zorder"),
    *("rgbcolor", "hue", "marker", "markersize", "markeredgecolor", "markeredgewidth"),
    "markerfacecolor",
)
_OF_HEAT_MAPS = ("cmap", "colorbar")


def plot_limit_shape(
    gamma: LimitShape,
    partition: Any = None,
    p: Any = 2,
    hook: Any = None,
    heat_map: str | None = None,
    tableau: Any = None,
    levels: Any = None,
    **options: Any,
) -> Any:
    r"""
    Draw what :meth:`~sage_nps.limit_shape.LimitShape.plot` describes.

    EXAMPLES::

        sage: from sage_nps import limit_shape
        sage: limit_shape.staircase().plot(p=3, levels=2)  # indirect doctest
        Traceback (most recent call last):
        ...
        ValueError: levels need p = 2: under another scaling the entries follow other curves
    """
    choose("heat_map", heat_map, [None, "arm", "leg", "distance"])
    if heat_map is not None and tableau is not None:
        raise ValueError("give heat_map or tableau, not both: one would hide the other")
    exponent, times = float(numerics().row_exponent(p)), _as_times(levels)
    if times and exponent != 0.5:
        raise ValueError("levels need p = 2: under another scaling the entries follow other curves")
    is_heated = heat_map is not None or tableau is not None
    style, colors, legend = _split_options(options, is_heated)
    if is_heated and times and not {"color", "rgbcolor", "hue"} & set(style):
        style["color"] = "orangered"  # Sage's blue would vanish on the map
    with needs("plotting", "passagemath-plot"):
        from sage.plot.line import line
        from sage.plot.point import point

    filling = None if tableau is None else as_filling(tableau)
    shape = None if partition is None else as_shape(partition)
    diagrams = [parts for parts in (shape, filling and filling[0]) if parts]
    curve = _visible_curve(gamma, diagrams, exponent, style)
    left, right = curve[0], curve[-1]
    picture = line([left, (0, 0), right], color="black", zorder=3)
    if heat_map is not None:
        picture += _length_map(gamma, heat_map, left[0], right[0], **colors)
    if filling is not None:
        picture += _entry_map(filling, exponent, **colors)
    if shape is not None:
        picture += _cells(shape, exponent)
    of_levels = {name: style[name] for name in _OF_LEVELS if name in style}
    for t in times:
        points = _between(numerics().level_sketch(gamma._arcs, t), left[0], right[0])
        picture += line(points, thickness=0.6 * style["thickness"], zorder=4, **of_levels)
    if hook is not None:
        x, y = (numerics().as_real("the hook", z) for z in numerics().as_pair("hook", hook))
        with held_interrupts():
            ends = [(float(z), float(gamma.curve(z))) for z in gamma.hook_coordinates(x, y)]
            corner = (float(x), float(y))
        picture += line([ends[0], corner, ends[1]], color="crimson", thickness=2, zorder=5)
        picture += point(corner, color="crimson", size=40, zorder=5)
    if is_heated and not isinstance(size := style.get("figsize") or 8, (list, tuple)):
        # The colour bar is as tall as the figure, so the figure must be as flat as the shape.
        flatness = max(y for _, y in curve) / (right[0] - left[0])
        style["figsize"] = (size, size * (0.075 + 0.775 * min(flatness, 1)))
    picture += line(curve, **style)
    picture.set_legend_options(**legend)
    return picture


def _split_options(options: dict[str, Any], is_heated: bool) -> tuple[dict[str, Any], ...]:
    r"""
    Check the options, and return those of the curve, of the heat map and of the legend.
    """
    style = {
        "thickness": 2,
        "zorder": 4,
        "aspect_ratio": 1,
        "frame": True,
        "axes": False,
        **options,
    }
    what = "a limit shape" + " without heat_map or tableau" * (not is_heated and "cmap" in style)
    own = _OF_THE_CURVE + _OF_HEAT_MAPS * is_heated
    check_options(what, style, own, legend="legend_label" in style)
    colors = {
        "cmap": as_colormap(style.pop("cmap", "YlGnBu")),
        "colorbar": numerics().as_flag("colorbar", style.pop("colorbar", True)),
    }
    if "color" in style:
        style["color"] = as_color(style["color"])
    label: dict[str, Any] = {
        name: style.pop(name) for name in ("legend_label", "legend_color") if name in style
    }
    legend = take_legend_options(style)
    return {**style, **label}, colors, legend


def _as_times(levels: Any) -> list[float]:
    r"""
    Return the levels to draw, from a list of them or from their number.

    EXAMPLES::

        sage: from sage_nps.pictures.limit_shapes import _as_times
        sage: _as_times(3), _as_times([1/2])
        ([0.25, 0.5, 0.75], [0.5])
    """
    if levels is None:
        return []
    if is_kind(levels, "builtins.int", "sage.Integer", "numpy.integer"):
        count = as_integer("the number of levels", levels, minimum=0)
        require(f"a picture of {count} level curves", seconds=count // 10, instead="fewer")
        return [k / (count + 1) for k in range(1, count + 1)]
    levels = as_list("levels, if not an integer,", levels)
    require(f"a picture of {len(levels)} level curves", seconds=len(levels) / 10, instead="fewer")
    return [numerics().as_level(t) for t in levels]


def _visible_curve(
    gamma: LimitShape, diagrams: list[Any], exponent: float, style: dict[str, Any]
) -> list[tuple[float, float]]:
    r"""
    Return the points of the curve as far as it can be seen, with a short stretch of each axis.
    """
    points = _points(gamma)
    low, high = points[0][0], points[-1][0]
    asked = [numerics().as_float(k, style[k]) for k in ("xmin", "xmax") if style.get(k) is not None]
    thinnest = _THINNEST * float(gamma.curve(0.0))
    # A straight piece is seen up to its thin end, so each point vouches for its neighbours.
    thick = [k for k, (x, y) in enumerate(points) if y - abs(x) > thinnest] or [0, len(points) - 1]
    seen = [points[max(thick[0] - 1, 0)][0], points[min(thick[-1] + 1, len(points) - 1)][0]]
    if gamma._arcs.degree > 1 and high - low > 2 * (seen[1] - seen[0]):
        for parts in diagrams:
            width, height = _cell_size(parts, exponent)
            seen += [_upright(0, len(parts) * height)[0], _upright(parts[0] * width, 0)[0]]
        low, high = max(low, 1.15 * min(seen + asked)), min(high, 1.15 * max(seen + asked))
        points = _between(points, low, high)
    overhang = max(y for _, y in points) / 10
    low, high = min([low - overhang, *asked]), max([high + overhang, *asked])
    return [(low, -low), *points, (high, high)]


def _points(gamma: LimitShape) -> list[tuple[float, float]]:
    with needs("plotting", "numpy"):
        import numpy as np

    arcs = gamma._arcs
    parameters = np.linspace(0, 1, 2 if arcs.degree == 1 else _POINTS_ON_AN_ARC)
    us, vs, _, _ = arcs.at(np.arange(arcs.count)[:, None], parameters)
    return list(map(_upright, us.ravel().tolist(), vs.ravel().tolist()))


def _between(points: list[Any], low: float, high: float) -> list[tuple[float, float]]:
    return [(x, y) for x, y in points if low <= x <= high]


def _upright(u: float, v: float) -> tuple[float, float]:
    r"""
    Return the point `(x, y)` that lies ``u`` along the rows and ``v`` along the columns.

    EXAMPLES::

        sage: from sage_nps.pictures.limit_shapes import _upright
        sage: _upright(1.0r, 1.0r)  # abs tol 1e-15
        (0.0, 1.414213562373095)
    """
    return (u - v) / math.sqrt(2), (u + v) / math.sqrt(2)


def _cells(shape: tuple[int, ...], exponent: float) -> Any:
    r"""
    Return the grid of a partition of `n` whose rows shrink by ``n^exponent``.

    EXAMPLES::

        sage: from sage_nps.pictures.limit_shapes import _cells
        sage: _cells((2r, 1r), 0.5r)
        Graphics object consisting of 1 graphics primitive
    """
    with needs("plotting", "passagemath-plot"):
        from sage.plot.line import line

    if not shape:
        return line([])
    lines = len(shape) + shape[0]
    require(f"a picture of {lines} lines", seconds=2e-5 * lines, memory=1000 * lines)
    width, height = _cell_size(shape, exponent)
    corners = [_upright(j * width, i * height) for i, j in grid_walk(shape)]
    return line(corners, color="gray", thickness=0.6, zorder=2)


def _length_map(gamma: LimitShape, name: str, low: float, high: float, **colors: Any) -> Any:
    r"""
    Return filled contours of the arm, the leg or the distance.

    EXAMPLES::

        sage: from sage_nps import limit_shape
        sage: from sage_nps.pictures.limit_shapes import _length_map
        sage: _length_map(limit_shape.staircase(), "arm", -1r, 1r)
        Graphics object consisting of 1 graphics primitive
    """
    arcs = gamma._arcs
    length = getattr(arcs, name)

    def value(u: float, v: float) -> float:
        return length(u, v) if arcs.is_interior(u, v) else math.nan

    points = _between(_points(gamma), low, high)
    extent = [math.sqrt(2) * z for z in (points[-1][0], -points[0][0], max(y for _, y in points))]
    return _heat_map(value, *extent, plot_points=_HEAT_MAP_POINTS, contours=24, **colors)


def _entry_map(filling: Filling, exponent: float, **colors: Any) -> Any:
    r"""
    Return filled contours of the ranks of the entries, as fractions of the largest.

    EXAMPLES::

        sage: from sage_nps.inputs.fillings import as_filling
        sage: from sage_nps.pictures.limit_shapes import _entry_map
        sage: _entry_map(as_filling([]), 0.5r)
        Graphics object consisting of 0 graphics primitives
    """
    with needs("plotting", "passagemath-plot"):
        from sage.plot.graphics import Graphics

    shape, ranks, _ = filling
    if not shape:
        return Graphics()
    width, height = _cell_size(shape, exponent)
    starts = [0, *accumulate(shape)]

    def value(u: float, v: float) -> float:
        i, j = math.floor(v / height), math.floor(u / width)
        is_cell = 0 <= i < len(shape) and 0 <= j < shape[i]
        return ranks[starts[i] + j] / len(ranks) if is_cell else math.nan

    top = max(i * height + length * width for i, length in enumerate(shape, 1))
    levels = [k / 20 for k in range(21)]
    extent = (shape[0] * width, len(shape) * height, top)
    return _heat_map(value, *extent, plot_points=2 * _HEAT_MAP_POINTS, contours=levels, **colors)


def _cell_size(shape: tuple[int, ...], exponent: float) -> tuple[float, float]:
    r"""
    Return the extent of a cell along the rows and along the columns, at the area 1.

    EXAMPLES::

        sage: from sage_nps.pictures.limit_shapes import _cell_size
        sage: _cell_size((2r, 2r), 1.0r)
        (0.25, 1.0)
    """
    return sum(shape) ** -exponent, sum(shape) ** (exponent - 1)


def _heat_map(value: Any, most_u: float, most_v: float, most_sum: float, **options: Any) -> Any:
    r"""
    Return filled contours of ``value(u, v)``, given the largest `u`, `v` and `u + v`.

    EXAMPLES::

        sage: from sage_nps.pictures.limit_shapes import _heat_map
        sage: _heat_map(max, 1, 1, 2, plot_points=5)
        Graphics object consisting of 1 graphics primitive
    """
    with needs("plotting", "passagemath-plot"):
        from sage.plot.contour_plot import contour_plot

        present = list(filter(find_spec, _FOR_CONTOURS))
    load_modules("plotting", present, "passagemath-plot")

    root = math.sqrt(2)
    across, up = (-most_v / root, most_u / root), (0, most_sum / root)
    return contour_plot(lambda x, y: value((x + y) / root, (y - x) / root), across, up, **options)
