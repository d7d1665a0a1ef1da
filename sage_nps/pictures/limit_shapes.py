r"""
Pictures of limit shapes
"""

from __future__ import annotations

import math
from typing import Any

from sage_nps.extras import needs
from sage_nps.inputs.options import choose
from sage_nps.inputs.shapes import as_shape
from sage_nps.limit_shape import LimitShape
from sage_nps.limit_shape.options import as_pair, row_exponent
from sage_nps.limits import require

_HEAT_MAP_POINTS = 240
_POINTS_ON_AN_ARC = 32


def plot_limit_shape(
    self: LimitShape,
    partition: Any = None,
    p: Any = 2,
    hook: Any = None,
    heat_map: str | None = None,
    **options: Any,
) -> Any:
    r"""
    Return a picture of the curve over `|x|`.

    INPUT:

    - ``partition`` -- (optional) a partition whose cells to draw, scaled to the area 1
    - ``p`` -- (default: 2) the scaling of that partition
    - ``hook`` -- (optional) an interior point `(x, y)` whose arm and leg to draw
    - ``heat_map`` -- (optional) ``"arm"``, ``"leg"`` or ``"distance"``
    - ``options`` -- passed to :func:`~sage.plot.line.line` for the curve, such
      as ``color``, ``legend_label`` or ``figsize``

    EXAMPLES::

        sage: from sage_nps import limit_shape
        sage: gamma = limit_shape.plancherel()
        sage: gamma.plot()  # indirect doctest
        Graphics object consisting of 2 graphics primitives
        sage: gamma.plot(gamma.partition(100), hook=(0.2, 0.5))
        Graphics object consisting of 5 graphics primitives
        sage: limit_shape.from_partition([4, 2, 1]).plot(heat_map="distance")
        Graphics object consisting of 3 graphics primitives
    """
    choose("heat_map", heat_map, [None, "arm", "leg", "distance"])
    exponent = row_exponent(p)
    with needs("the plot of a limit shape", "passagemath-plot"):
        from sage.plot.line import line
        from sage.plot.point import point
    import numpy as np

    arcs = self._arcs
    parameters = np.linspace(0, 1, 2 if arcs.degree == 1 else _POINTS_ON_AN_ARC)
    us, vs, _, _ = arcs.at(np.arange(arcs.count)[:, None], parameters)
    overhang = max(arcs.heights) / 10
    left, right = _upright(0, arcs.vs[0] + overhang), _upright(arcs.us[-1] + overhang, 0)
    curve = [left, *map(_upright, us.ravel().tolist(), vs.ravel().tolist()), right]

    picture = line([left, (0, 0), right], color="black", zorder=3)
    if heat_map is not None:
        picture += _heat_map(self, heat_map)
    if partition is not None:
        picture += _cells(as_shape(partition), float(exponent))
    if hook is not None:
        x, y = as_pair("hook", hook)
        ends = [(float(z), float(self.curve(z))) for z in self.hook_coordinates(x, y)]
        corner = (float(x), float(y))
        picture += line([ends[0], corner, ends[1]], color="crimson", thickness=2, zorder=5)
        picture += point(corner, color="crimson", size=40, zorder=5)
    style = {"thickness": 2, "zorder": 4, "aspect_ratio": 1, "frame": True, "axes": False}
    return picture + line(curve, **{**style, **options})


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
    from sage.combinat.partition import Partition
    from sage.plot.line import line

    if not shape:
        return line([])
    lines = len(shape) + shape[0]
    require(f"a picture of {lines} lines", seconds=2e-5 * lines, memory=1000 * lines)
    width, height = sum(shape) ** -exponent, sum(shape) ** (exponent - 1)
    # One path, which returns along each line, draws much faster than a primitive a line.
    path = []
    for i, length in enumerate(shape, 1):
        path += [(0, i), (length, i), (0, i)]
    path.append((0, 0))
    for j, length in enumerate(Partition(shape).conjugate(), 1):
        path += [(j, 0), (j, int(length)), (j, 0)]
    corners = [_upright(j * width, i * height) for j, i in path]
    return line(corners, color="gray", thickness=0.6, zorder=2)


def _heat_map(shape: LimitShape, name: str) -> Any:
    r"""
    Return filled contours of the arm, the leg or the distance.

    EXAMPLES::

        sage: from sage_nps import limit_shape
        sage: from sage_nps.pictures.limit_shapes import _heat_map
        sage: _heat_map(limit_shape.staircase(), "arm")
        Graphics object consisting of 1 graphics primitive
    """
    from sage.plot.contour_plot import contour_plot

    arcs = shape._arcs
    length = getattr(arcs, name)

    def value(x: float, y: float) -> float:
        u, v = (x + y) / math.sqrt(2), (y - x) / math.sqrt(2)
        return length(u, v) if arcs.is_interior(u, v) else math.nan

    across = (-arcs.vs[0] / math.sqrt(2), arcs.us[-1] / math.sqrt(2))
    up = (0, max(arcs.heights) / math.sqrt(2))
    style = {"cmap": "YlGnBu", "contours": 24, "colorbar": True}
    return contour_plot(value, across, up, plot_points=_HEAT_MAP_POINTS, **style)
