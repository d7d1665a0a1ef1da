r"""
The integral of any function over a shape
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from sage_nps.limit_shape import costs
from sage_nps.limit_shape.geometry.arcs import EPSILON, Arcs
from sage_nps.limit_shape.geometry.array_boundary import ArrayBoundary
from sage_nps.limit_shape.integrals.quadrature import double_integral
from sage_nps.runtime.limits import stopwatch

# How many intervals cover the shape in each direction before any is halved.
_RESOLUTIONS = (5, 8, 19, 41, 67)


def integrate(arcs: Arcs, function: Callable[..., Any], tolerance: float) -> tuple[float, float]:
    r"""
    Return the integral of a function of arrays `x` and `y`, and an estimate of its error.

    No rule sees a feature that falls between its nodes. So the integral is
    taken on finer and finer grids, until they agree.
    """
    costs.require_integral(arcs.count)
    # The function is sampled this far from the boundary, and from the lines through the
    # corners, where it may jump or be infinite.
    margin = 32 * EPSILON * (arcs.us[-1] + arcs.vs[0])
    largest, check_time = 0.0, stopwatch("this integral", 0, 0, "a larger tolerance")

    def kernel(u: Any, v: Any, arm: Any, leg: Any) -> Any:
        nonlocal largest
        check_time()
        us, vs = np.broadcast_to(u, v.shape).ravel(), v.ravel()
        x, y = (us - vs) / math.sqrt(2), (us + vs) / math.sqrt(2)
        values = function(x, y)
        if len(bad := np.flatnonzero(np.isnan(values))):
            values[bad] = function(x[bad] + margin / 4, y[bad] + margin / 8)
            bad = bad[np.isnan(values[bad])]
            inside = ArrayBoundary(arcs).is_interior(us[bad] + 4 * margin, vs[bad] + 4 * margin)
            if inside.any():
                k = bad[inside.argmax()]
                raise ValueError(f"f has no finite real value at (x, y) = ({x[k]:.8g}, {y[k]:.8g})")
            values[bad] = 0
        largest = max(largest, float(abs(values).max()))
        return values.reshape(v.shape)

    values: list[float] = []
    for resolution in _RESOLUTIONS:
        with np.errstate(all="ignore"):
            value, error = _over_hooks(arcs, kernel, tolerance / 2, resolution, 2e6, margin)
        error += largest * (
            4 * margin * (arcs.us[-1] + arcs.vs[0]) + 2 * arcs.error_budget.areas.sum()
        )
        allowed = tolerance * max(1, abs(value))
        if error > allowed:
            return value, error
        # Two grids can miss the same tip of an island, so they must agree far better than three.
        changes = [abs(value - other) for other in values[-2:]]
        uncertainty = 200 * changes[-1] if changes else math.inf
        if len(changes) == 2:
            uncertainty = min(uncertainty, 2 * max(changes))
        if uncertainty <= allowed:
            break
        values.append(value)
    return value, max(error, uncertainty)


def _over_hooks(
    arcs: Arcs,
    kernel: Callable[[Any, Any, Any, Any], Any],
    tolerance: float,
    resolution: int,
    evaluations: float,
    margin: float = 0.0,
) -> tuple[float, float]:
    r"""
    Integrate ``kernel(u, v, arm, leg)`` over the pairs of ends of a hook.

    The lines through the corners cut the shape into cells, one for each pair
    of arcs. Arm and leg are smooth on each. The points `(u, v)` keep
    ``margin`` away from the sides of their cell.
    """
    us, vs = np.array(arcs.us), np.array(arcs.vs)
    columns = _intervals(np.diff(us) / us[-1], resolution)
    rows, lows, highs = _intervals(-np.diff(vs) / vs[0], resolution)

    def later_rows(pieces: Any, starts: Any) -> tuple[Any, Any, Any, Any]:
        same = rows == pieces[:, None]
        later = (rows > pieces[:, None]) | (same & (highs > starts[:, None]))
        later[:, -1] = True  # every point needs an interval, even if it is empty
        owners, k = np.nonzero(later)
        cut = np.where(same[owners, k], starts[owners], rows[k] < pieces[owners])
        return owners, rows[k], np.maximum(lows[k], cut), highs[k]

    def integrand(first: Any, s: Any, second: Any, t: Any) -> list[Any]:
        u, top, du, _ = arcs.at(first, s)
        end, v, _, dv = arcs.at(second, t)
        arm, leg = end - u, top - v
        if margin:
            u = np.maximum(u - margin, us[first] + margin)
            v = np.maximum(v - margin, vs[second + 1] + margin)
        return [kernel(u, v, arm, leg) * (-du * dv)]

    values, error = double_integral(columns, later_rows, integrand, tolerance, evaluations)
    return float(values[0]), error


def _intervals(shares: Any, resolution: int) -> tuple[Any, Any, Any]:
    """Cut each arc into about ``shares * resolution`` intervals; return ``(arcs, lows, highs)``."""
    counts = np.ceil(shares * resolution).astype(int)
    pieces = np.repeat(np.arange(len(counts)), counts)
    ranks = np.arange(len(pieces)) - (np.cumsum(counts) - counts)[pieces]
    return pieces, ranks / counts[pieces], (ranks + 1) / counts[pieces]
