r"""
The limit surface of a model: which points it has, and which method finds it there
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from sage_nps.limit_shape import costs
from sage_nps.limit_shape.arguments.parameters import as_tolerance
from sage_nps.limit_shape.arguments.pointwise import Pointwise
from sage_nps.limit_shape.geometry.array_boundary import ArrayBoundary
from sage_nps.limit_shape.integrals.errors import within_tolerance
from sage_nps.limit_shape.integrals.surface import blur_of, solve_surface, surface_of_arcs
from sage_nps.limit_shape.models import Model


def surface(model: Model, x: Any, y: Any, tolerance: Any) -> Any:
    """Return what :meth:`~sage_nps.limit_shape.LimitShape.surface` describes."""
    tolerance, points = as_tolerance(tolerance), Pointwise(None, model.arcs, x=x, y=y)
    costs.require_surface(points.count, model.arcs.count * model.arcs.degree)

    def checked(xs: Any, ys: Any) -> Any:
        with np.errstate(over="ignore"):
            contents, heights = math.sqrt(2) * xs, math.sqrt(2) * ys
        times, errors = surface_estimates(model, contents, heights, tolerance)
        if not (errors <= tolerance).all():
            k = errors.argmax()
            what = f"the surface at ({xs[k]:.8g}, {ys[k]:.8g})"
            within_tolerance(what, (times[k], errors[k]), tolerance, model.arcs)
        return times

    return points.within_region(checked)


def surface_estimates(model: Model, contents: Any, heights: Any, aim: float) -> tuple[Any, Any]:
    """Return the surface and its errors at points `(u - v, u + v)`; NaN and 0 outside."""
    slack = blur_of(model.arcs)
    inside = ArrayBoundary(model.arcs).contains(contents, heights, slack)
    if not model.is_bounded:
        inside |= abs(heights - abs(contents)) <= slack
    times, errors = np.full(len(inside), math.nan), np.zeros(len(inside))
    if inside.any():
        times[inside], errors[inside] = _inside(model, contents[inside], heights[inside], aim)
    return times, errors


def _inside(model: Model, contents: Any, heights: Any, aim: float) -> tuple[Any, Any]:
    if model.level_of:
        whole, t = model.level_of
        times, errors = _inside(whole, contents * t**0.5, heights * t**0.5, aim * t)
        return np.minimum(times / t, 1), errors / t
    if not model.transform:
        return surface_of_arcs(model.arcs, contents, heights, aim)
    blur = blur_of(model.arcs, with_fit=False)
    # Under infinite tails, every level curve is above the axes.
    off_axes = model.is_bounded | (heights - abs(contents) > blur)
    times, errors = np.zeros((2, len(contents)))
    points = contents[off_axes], heights[off_axes]
    times[off_axes], errors[off_axes] = solve_surface(model.transform, model.arcs, *points, blur)
    return times, errors
