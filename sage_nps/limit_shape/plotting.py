r"""
From a curve and the arguments of its ``plot`` to the points that are drawn
"""

from __future__ import annotations

import math
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from sage_nps.inputs.fillings import as_shape
from sage_nps.inputs.kinds import as_count, as_flag, as_integer, as_list, choose, is_kind
from sage_nps.inputs.values import as_values
from sage_nps.kernel.diagrams import indent_of
from sage_nps.limit_shape.arcs import Arcs, ArrayBoundary
from sage_nps.limit_shape.arguments import as_float, as_level, as_pair, as_real, row_exponent
from sage_nps.limit_shape.levels import level_sketch
from sage_nps.limit_shape.models import Model, surface_estimates
from sage_nps.limits import require
from sage_nps.pictures.charts import (
    SHARES,
    HeatMap,
    Point,
    as_style,
    cell_grid,
    entry_map,
    plot_curve,
    plot_relief,
    relief_options,
    upright,
)
from sage_nps.runtime.interrupts import symbolic_work

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics

_POINTS_ON_AN_ARC = 32
_THINNEST = 0.01  # of the height at 0; a thinner tail hides behind the axis
_VISIBLE = 0.005  # an error of the surface
_MOST_WALLS = 20
_WALL = 1e-7  # half its thickness


def plot_limit_shape(
    model: Model,
    partition: Any,
    p: Any,
    hook: Any,
    heat_map: str | None,
    tableau: Any,
    levels: Any,
    options: dict[str, Any],
) -> Graphics:
    """Draw what :meth:`~sage_nps.limit_shape.LimitShape.plot` describes."""
    choose("heat_map", heat_map, [None, "arm", "leg", "distance", "surface"])
    if heat_map is not None and tableau is not None:
        raise ValueError("give heat_map or tableau, not both: one would hide the other")
    exponent, levels = float(row_exponent(p)), _as_levels(levels)
    if levels and exponent != 0.5:
        raise ValueError("levels need p = 2: under another scaling the entries follow other curves")
    style = as_style(options, heat_map is not None or tableau is not None, bool(levels))
    if style.heat_map:
        style.heat_map["colorbar"] = as_flag("colorbar", style.heat_map["colorbar"])
    filled, entries, _ = as_values([] if tableau is None else tableau)
    shape = () if partition is None else as_shape(partition)
    if shape:
        require_drawn_grid(len(shape) + shape[0])

    diagrams = [parts for parts in (shape, filled) if parts]
    curve = _visible_curve(model, diagrams, exponent, style.line)
    low, high = curve[0][0], curve[-1][0]
    colors = None
    if heat_map is not None:
        colors = _heat_map(model, heat_map, low, high)
    elif filled:
        colors = entry_map(filled, entries, *_cell_size(filled, exponent))
    return plot_curve(
        curve,
        style,
        colors,
        grid=cell_grid(shape, *_cell_size(shape, exponent)) if shape else (),
        levels=[_between(level_sketch(model.arcs, t), low, high) for t in levels],
        hook=() if hook is None else _hook(model, hook),
    )


def plot_surface(model: Model, plot_points: Any, options: dict[str, Any]) -> Any:
    """Draw what :meth:`~sage_nps.limit_shape.LimitShape.plot3d` describes."""
    count, arcs = as_count("plot_points", plot_points, minimum=2), model.arcs
    style = relief_options(options)
    require_drawn_mesh(count**2)
    _, (left, _), *_, (right, _), _ = _visible_curve(model, [], 0.5, {})

    def lines(knots: Any, end: float) -> np.ndarray:
        even = np.linspace(0, min(end, max(knots)), count)
        # A jump runs along the line through a side, so the mesh has a line on each side of that.
        walls = np.array(knots if arcs.count <= _MOST_WALLS else [])
        return np.unique(np.clip([*even, *walls * (1 - _WALL), *walls * (1 + _WALL)], 0, even[-1]))

    columns, rows = lines(arcs.us, math.sqrt(2) * right), lines(arcs.vs, -math.sqrt(2) * left)
    boundary = ArrayBoundary(arcs)
    if arcs.degree > 1:  # the mesh follows thin tails if its lines meet on the boundary
        columns, rows = (
            np.union1d(columns, boundary.arm(0, rows).clip(0, columns[-1])),
            np.union1d(rows, boundary.leg(columns, 0).clip(0, rows[-1])),
        )
    tops = boundary.leg(columns * (1 - _WALL / 100), 0)
    us, vs = np.repeat(columns, len(rows)), np.minimum(rows, tops[:, None]).ravel()
    # The mesh keeps clear of the axes, towards which the surface of infinite tails falls to 0.
    times = _surface(model, *(z.clip(1e-9) * (1 - _WALL / 10) for z in (us, vs)))

    corners = np.arange(len(us)).reshape(len(columns), -1)[:-1, :-1].reshape(-1, 1)
    faces = corners + [0, len(rows), len(rows) + 1, 1]
    sides = vs[faces[:, 2:]] - vs[faces[:, 1::-1]]
    is_wall = np.diff(us[faces[:, :2]]).ravel() < 3 * _WALL * columns[-1]
    is_seen = np.where(is_wall, sides.all(axis=1), sides.any(axis=1))
    faces = faces[is_seen & ~np.isnan(times[faces]).any(axis=1)]
    used, faces = np.unique(faces, return_inverse=True)
    points = np.transpose([*upright(us, vs), times])[used]
    return plot_relief(points, faces.reshape(-1, 4), style)


def _as_levels(levels: Any) -> list[float]:
    """Return the levels `t` to draw, from a list of them or from their number."""
    if levels is None:
        return []
    if is_kind(levels, "builtins.int", "sage.Integer", "numpy.integer"):
        count = as_integer("the number of levels", levels, minimum=0)
        require_drawn_levels(count)
        return [k / (count + 1) for k in range(1, count + 1)]
    levels = as_list("levels, if not an integer,", levels)
    require_drawn_levels(len(levels))
    return [as_level(t) for t in levels]


def _visible_curve(
    model: Model, diagrams: list[Any], exponent: float, options: dict[str, Any]
) -> list[Point]:
    r"""
    Return the points of the curve, with a short stretch of `|x|` at each end.

    Long thin tails are cut off, but not within the ``diagrams``, nor within ``xmin`` and ``xmax``.
    """
    points = _points(model.arcs)
    low, high = points[0][0], points[-1][0]
    asked = [as_float(k, options[k]) for k in ("xmin", "xmax") if options.get(k) is not None]
    thinnest = _THINNEST * float(model.at(x=0.0).height())
    # A straight piece is visible up to its thin end, so one more point is kept on each side.
    thick = [k for k, (x, y) in enumerate(points) if y - abs(x) > thinnest] or [0, len(points) - 1]
    seen = [points[max(thick[0] - 1, 0)][0], points[min(thick[-1] + 1, len(points) - 1)][0]]
    if model.arcs.degree > 1 and high - low > 2 * (seen[1] - seen[0]):
        for parts in diagrams:
            width, height = _cell_size(parts, exponent)
            seen += [upright(0, len(parts) * height)[0], upright(parts[0] * width, 0)[0]]
        low, high = max(low, 1.15 * min(seen + asked)), min(high, 1.15 * max(seen + asked))
        points = _between(points, low, high)
    overhang = max(y for _, y in points) / 10
    low, high = min([low - overhang, *asked]), max([high + overhang, *asked])
    return [(low, -low), *points, (high, high)]


def _points(arcs: Arcs) -> list[Point]:
    parameters = np.linspace(0, 1, 2 if arcs.degree == 1 else _POINTS_ON_AN_ARC)
    us, vs, _, _ = arcs.at(np.arange(arcs.count)[:, None], parameters)
    return list(map(upright, us.ravel().tolist(), vs.ravel().tolist()))


def _between(points: list[Point], low: float, high: float) -> list[Point]:
    return [(x, y) for x, y in points if low <= x <= high]


def _hook(model: Model, corner: Any) -> list[Point]:
    """Return the end of the leg, the corner itself and the end of the arm."""
    x, y = (as_real("the hook", z) for z in as_pair("hook", corner))
    with symbolic_work():
        abscissas = model.at(x=x, y=y).hook_coordinates()
        left, right = ((float(z), float(model.at(x=z).height())) for z in abscissas)
        return [left, (float(x), float(y)), right]


def _heat_map(model: Model, name: str, low: float, high: float) -> HeatMap:
    """Return the heat map of a length or of the surface, from `x` = ``low`` to ``high``."""
    points = _between(_points(model.arcs), low, high)
    extent = [math.sqrt(2) * z for z in (points[-1][0], -points[0][0], max(y for _, y in points))]
    if name == "surface":
        return HeatMap(partial(_surface, model), extent, SHARES)
    boundary = ArrayBoundary(model.arcs)

    def values(us: np.ndarray, vs: np.ndarray) -> np.ndarray:
        return np.where(boundary.is_interior(us, vs), getattr(boundary, name)(us, vs), math.nan)

    return HeatMap(values, extent)


def _surface(model: Model, us: np.ndarray, vs: np.ndarray) -> np.ndarray:
    return surface_estimates(model, us - vs, us + vs, _VISIBLE)[0]


def _cell_size(shape: tuple[int, ...], exponent: float) -> tuple[float, float]:
    """Return the extent of a cell along the rows and along the columns, at the area 1."""
    size = sum(shape) * (1 + indent_of(shape))  # a shifted shape is half of its double
    return size**-exponent, size ** (exponent - 1)


# --- Estimates of cost, fitted to timings


def require_drawn_levels(count: int) -> None:
    """Check the cost of drawing so many level curves."""
    require(f"a picture of {count} level curves", seconds=count // 10, instead="fewer")


def require_drawn_grid(lines: int) -> None:
    """Check the cost of drawing the cells of a partition with so many rows plus columns."""
    require(f"a picture of {lines} lines", seconds=2e-5 * lines, memory=1000 * lines)


def require_drawn_mesh(points: int) -> None:
    """Check the cost of drawing the surface through so many points."""
    require(f"a picture of {points} points", 1e-4 * points, 1000 * points, "fewer plot_points")
