r"""
The paper's integrals, numerically

Each function returns a value and an estimate of its error.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.integrate import fixed_quad, quad

from sage_nps.limit_shape.arcs import EPSILON, Arcs
from sage_nps.limit_shape.boundary import valley_layers
from sage_nps.limit_shape.formulas import real_value
from sage_nps.limit_shape.quadrature import double_integral
from sage_nps.limits import require

# How many intervals cover the shape in each direction before any is halved.
_RESOLUTIONS = (5, 8, 19, 41, 67)


def moment(arcs: Arcs, constant: float, u_weight: float, v_weight: float) -> tuple[float, float]:
    r"""
    Return the integral of ``constant + u_weight * u + v_weight * v`` over the shape.

    The arm has the same integral as `u`, and the leg the same as `v`.

    EXAMPLES::

        sage: from sage_nps.limit_shape.arcs import Arcs
        sage: from sage_nps.limit_shape.integrals import moment
        sage: moment(Arcs.straight([0, 3], [1, 0]), 0r, 1r, 0r)[0]  # abs tol 1e-14
        1.5
    """

    def rows(parameters: Any) -> Any:
        u, v, _, dv = arcs.at(np.arange(arcs.count)[:, None], parameters)
        return (-dv * u * (constant + u_weight * u / 2 + v_weight * v)).sum(axis=0)

    # The rule is exact for these polynomials.
    value = float(fixed_quad(rows, 0, 1, n=2 * arcs.degree)[0])
    largest = constant + u_weight * arcs.us[-1] + v_weight * arcs.vs[0]
    return value, largest * (3 * arcs.area_error + 16 * EPSILON)


def worst_constant(arcs: Arcs, tolerance: float) -> tuple[float, float]:
    r"""
    Return the integral of the distance.

    This is the sum over layers of
    :meth:`~sage_nps.limit_shape.polygon.Polygon.worst_constant`, with curved sides.

    EXAMPLES::

        sage: from sage_nps.limit_shape.arcs import Arcs
        sage: from sage_nps.limit_shape.integrals import worst_constant
        sage: worst_constant(Arcs.straight([0, 1, 1], [1, 1, 0]), 1e-9r)[0]  # abs tol 1e-9
        1
    """
    top = max(arcs.heights)
    heights = np.array([top, *arcs.heights, top])
    layers = np.array(list(valley_layers(heights)), int).reshape(-1, 4)
    sides, low, high = layers[:, :2].T - 1, heights[layers[:, 2]], heights[layers[:, 3]]
    pieces = np.clip(sides, 0, arcs.count - 1)
    direction = np.array([[-1], [1]])

    def valleys(angle: float) -> float:
        # The substitution smooths the square roots at a rounded peak or floor.
        level = low + (high - low) * math.sin(angle) ** 2
        parameters = arcs.parameters_at(pieces, direction, direction, direction * level)
        u, v, _, _ = arcs.at(pieces, parameters)
        left, right = np.where(sides == pieces, u - v, direction * level)
        return float(((right - left) ** 2 * (high - low)).sum()) * math.sin(2 * angle) / 8

    # Cuts that crowd towards the ends show the rule any narrow feature there.
    cuts = [angle for small in (0.002, 0.05) for angle in (small, math.pi / 2 - small)]
    aim = tolerance * max(1, top / 8) / 16
    value, error = quad(valleys, 0, math.pi / 2, (), 1, aim, 0, limit=200, points=cuts)[:2]
    return top**3 / 6 - value, error + 2 * EPSILON * top**3 + model_error(arcs)


def average_lower_bound(arcs: Arcs, tolerance: float) -> tuple[float, float]:
    r"""
    Return the integral of `(a^2 + \ell^2) / (2 (a + \ell))`, in hook coordinates.

    EXAMPLES::

        sage: from sage_nps.limit_shape.arcs import Arcs
        sage: from sage_nps.limit_shape.integrals import average_lower_bound
        sage: average_lower_bound(Arcs.straight([0, 1], [1, 0]), 1e-9r)[0]  # abs tol 1e-9
        0.0833333333
    """
    require("the lower bound", seconds=arcs.count**2 * 1e-5, instead="a curve with fewer corners")

    def kernel(u: Any, v: Any, arm: Any, leg: Any) -> Any:
        return (arm * arm + leg * leg) / (2 * (abs(arm) + abs(leg)) + 1e-150)

    value, error = _over_hooks(arcs, kernel, 0.9 * tolerance, 1, 1e8)
    return value, error + model_error(arcs)


def integrate(arcs: Arcs, function: Callable[..., Any], tolerance: float) -> tuple[float, float]:
    r"""
    Return the integral of a function of `x` and `y` over the shape.

    No rule sees a feature that falls between its nodes. So the integral is
    taken on finer and finer grids, until they agree.

    EXAMPLES::

        sage: from sage_nps.limit_shape.arcs import Arcs
        sage: from sage_nps.limit_shape.integrals import integrate
        sage: square = Arcs.straight([0, 1, 1], [1, 1, 0])
        sage: integrate(square, lambda x, y: x * x, 1e-9r)[0]  # abs tol 1e-9
        0.0833333333
    """
    require("this integral", seconds=arcs.count**2 * 2e-4, instead="a curve with fewer corners")
    # The function is sampled this far from the boundary, and from the lines through the
    # corners, where it may jump or be infinite.
    margin = 32 * EPSILON * (arcs.us[-1] + arcs.vs[0])
    largest = 0.0

    def value_at(u: float, v: float) -> float:
        x, y = (u - v) / math.sqrt(2), (u + v) / math.sqrt(2)
        value = real_value(function, x, y)
        if math.isnan(value):
            value = real_value(function, x + margin / 4, y + margin / 8)
        if math.isnan(value) and arcs.is_interior(u + 4 * margin, v + 4 * margin):
            raise ValueError(f"f has no finite real value at (x, y) = ({x:.8g}, {y:.8g})")
        return 0.0 if math.isnan(value) else value

    def kernel(u: Any, v: Any, arm: Any, leg: Any) -> Any:
        nonlocal largest
        us = np.broadcast_to(u, v.shape).ravel().tolist()
        values = np.array([value_at(*point) for point in zip(us, v.ravel().tolist())])
        largest = max(largest, float(abs(values).max()))
        return values.reshape(v.shape)

    values: list[float] = []
    for resolution in _RESOLUTIONS:
        with np.errstate(all="ignore"):
            value, error = _over_hooks(arcs, kernel, tolerance / 2, resolution, 2e6, margin)
        error += largest * (4 * margin * (arcs.us[-1] + arcs.vs[0]) + 3 * arcs.area_error)
        allowed = tolerance * max(1, abs(value))
        if error > allowed:
            return value, error
        # Two grids can miss the same tip of an island, so they must agree far better than three.
        changes = [abs(value - other) for other in values[-2:]]
        doubt = 200 * changes[-1] if changes else math.inf
        if len(changes) == 2:
            doubt = min(doubt, 2 * max(changes))
        if doubt <= allowed:
            break
        values.append(value)
    return value, max(error, doubt)


def model_error(arcs: Arcs) -> float:
    r"""
    Return how much the misfit of the model can change the integral of a length.

    EXAMPLES::

        sage: from sage_nps.limit_shape.arcs import Arcs
        sage: from sage_nps.limit_shape.integrals import model_error
        sage: model_error(Arcs.straight([0, 1], [1, 0])) < 1e-14
        True
    """
    reach = arcs.us[-1] + arcs.vs[0]
    return reach * (3 * arcs.area_error + 16 * EPSILON) + 2 * arcs.height_error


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

    EXAMPLES::

        sage: from sage_nps.limit_shape.arcs import Arcs
        sage: from sage_nps.limit_shape.integrals import _over_hooks
        sage: arm = lambda u, v, arm, leg: arm
        sage: _over_hooks(Arcs.straight([0, 3], [1, 0]), arm, 1e-9r, 1r, 1e6r)[0]  # abs tol 1e-9
        1.5
    """
    us, vs = np.array(arcs.us), np.array(arcs.vs)
    columns = _intervals(np.diff(us) / us[-1], resolution)
    rows, lows, highs = _intervals(-np.diff(vs) / vs[0], resolution)

    def later_rows(pieces: Any, starts: Any) -> tuple[Any, Any, Any, Any]:
        same = rows == pieces[:, None]
        later = (rows > pieces[:, None]) | (same & (highs > starts[:, None]))
        later[:, -1] = True  # no point goes without an interval, if an empty one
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
    r"""
    Return intervals ``(arcs, lows, highs)``, of which an arc gets its share of ``resolution``.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_nps.limit_shape.integrals import _intervals
        sage: [column.tolist() for column in _intervals(np.array([0r, 1r]), 2r)]
        [[1, 1], [0.0, 0.5], [0.5, 1.0]]
    """
    counts = np.ceil(shares * resolution).astype(int)
    pieces = np.repeat(np.arange(len(counts)), counts)
    ranks = np.arange(len(pieces)) - (np.cumsum(counts) - counts)[pieces]
    return pieces, ranks / counts[pieces], (ranks + 1) / counts[pieces]
