r"""
The constant of the average

In the coordinates `(u - v, u + v)` let the slope of a polygon rise by `2 m_k`
at its corner `c_k`, and put `F(w) = \prod (w - c_k)^{m_k}`. A point `w` of the
upper half plane stands for the time `t` and the content `z` with

.. MATH::

    1 - t = \operatorname{Im} w / \operatorname{Im} F(w), \qquad z = w - (1 - t) F(w).

The constant is an integral over `w` in which no equation has to be solved;
see :doc:`/limit_shapes`. Any other curve is a limit of polygons.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from sage_nps.limit_shape.arcs import EPSILON, Arcs
from sage_nps.limit_shape.integrals import model_error, moment
from sage_nps.limit_shape.potential import Potential
from sage_nps.limit_shape.quadrature import double_integral
from sage_nps.limits import require

_MOST_REFINEMENTS = 3
_EVALUATIONS = 4e7


def average_constant(arcs: Arcs, tolerance: float) -> tuple[float, float]:
    r"""
    Return the constant of the average, and an estimate of its error.

    EXAMPLES::

        sage: from sage_nps.limit_shape.arcs import Arcs
        sage: from sage_nps.limit_shape.average import average_constant
        sage: average_constant(Arcs.straight([0, 1, 1], [1, 1, 0]), 1e-5r)[0]  # abs tol 1e-5
        0.36317
    """
    width = arcs.us[-1] + arcs.vs[0]
    # The corners of a thin shape are far from 0 and close to each other.
    rounding = EPSILON * width**2
    if rounding > tolerance / 2:
        raise ArithmeticError(
            f"the shape is too thin for its average constant to reach the tolerance {tolerance:g}"
        )
    if arcs.degree == 1:
        value, error = _of_polygon(arcs, tolerance)
    else:
        _require_time(int(1 / math.sqrt(tolerance)), tolerance)
        polygons = _inscribed_polygons(arcs, 16 * tolerance * min(1, 3 / width))
        previous = _of_polygon(next(polygons), 2 * tolerance)[0]
        for polygon in islice(polygons, _MOST_REFINEMENTS):
            # Halving the sides divides the error by four, so the change is three times the rest.
            value, error = _of_polygon(polygon, tolerance / 2)
            error, previous = error + abs(value - previous), value
            if error <= 0.9 * tolerance * max(1, value):
                break
    return value * moment(arcs, 1, 0, 0)[0] ** 1.5, error + rounding * value + model_error(arcs)


def _require_time(sides: int, tolerance: float) -> None:
    r"""
    Refuse a polygon with so many sides that its constant would take too long.

    EXAMPLES::

        sage: from sage_nps import limit_shape
        sage: limit_shape.plancherel().average_constant(1e-12)  # indirect doctest
        Traceback (most recent call last):
        ...
        TooLargeError: the average constant of a polygon with ... sides needs about ...
    """
    require(
        f"the average constant of a polygon with {sides} sides",
        seconds=0.02 * sides * (1e-5 / tolerance) ** 0.25,
        instead="a larger tolerance",
    )


def _inscribed_polygons(arcs: Arcs, gap: float) -> Iterator[Arcs]:
    r"""
    Yield a polygon with its corners on the curve and within ``gap`` of it, and then finer ones.

    A side is split where the curve is furthest from it, so corners fall on kinks.

    EXAMPLES::

        sage: from sage_nps.limit_shape.average import Arcs, _inscribed_polygons
        sage: polygons = _inscribed_polygons(Arcs([[0], [1], [0]], [[1], [0], [-1]]), 0.1r)
        sage: [next(polygons).count for _ in range(3)]
        [2, 4, 8]
    """
    parameters = np.linspace(0, 1, int(min(32 / math.sqrt(gap), 2**20 / arcs.count)) + 16)[1:]
    u, v, _, _ = arcs.at(np.arange(arcs.count)[:, None], parameters)
    us = np.maximum.accumulate([0, *u.ravel()])
    vs = np.minimum.accumulate([arcs.vs[0], *np.maximum(v.ravel()[:-1], 0), 0])

    def split(corners: list[int], beyond: float) -> list[int]:
        finer = [0]
        for a, b in zip(corners, corners[1:]):
            du, dv = us[b] - us[a], vs[b] - vs[a]
            offsets = abs((us[a:b] - us[a]) * dv - (vs[a:b] - vs[a]) * du)
            if offsets.max() > beyond * math.hypot(du, dv):
                finer.append(a + int(offsets.argmax()))
            finer.append(b)
        return finer

    corners = [0, len(us) - 1]
    while len(finer := split(corners, gap)) > len(corners):
        corners = finer
    while True:
        yield Arcs.straight(us[corners], vs[corners])
        corners = split(corners, gap * 1e-4)


def _of_polygon(polygon: Arcs, tolerance: float) -> tuple[float, float]:
    r"""
    Return the constant of a polygon after scaling it to the area 1, and its error.

    EXAMPLES::

        sage: from sage_nps.limit_shape.arcs import Arcs
        sage: from sage_nps.limit_shape.average import _of_polygon
        sage: _of_polygon(Arcs.straight([0, 1], [1, 0]), 1e-5r)[0]  # abs tol 1e-4
        0.2617
    """
    _require_time(polygon.count, tolerance)
    scale = moment(polygon, 1, 0, 0)[0] ** -0.5
    du, dv = polygon.u_series[1], polygon.v_series[1]
    corners = scale * (np.array(polygon.us) - np.array(polygon.vs))
    angles = np.array([1, *np.clip(-dv / (du - dv), 0, 1), 0])  # arg F / pi on the real line
    potential = Potential(corners, -np.diff(angles))
    mean_height = moment(polygon, 0, 1, 1)[0] * scale**3

    # The integrands decay at least like |w|^-5, and are at most logarithmic near the real line.
    width = corners[-1] - corners[0]
    far = 4 * width + 10 * tolerance ** (-1 / 3)
    levels = np.log([tolerance / (1000 * width), far])
    levels = np.linspace(*levels, int((levels[1] - levels[0]) / 3) + 2)
    sharpest = np.sort(corners[np.argsort(-abs(np.diff(angles)), kind="stable")[:16]])
    outside = np.geomspace(1, far, 8)
    knots = np.unique([*(corners[0] - outside), *corners[[0, -1]], *sharpest])
    knots = np.concatenate([knots, corners[-1] + outside])

    def line(labels: Any, points: Any) -> tuple[Any, Any, Any, Any]:
        owners, k = np.divmod(np.arange(len(points) * (len(knots) - 1)), len(knots) - 1)
        return owners, k, knots[k], knots[k + 1]

    def integrand(_: Any, level: Any, __: Any, real: Any) -> list[Any]:
        imaginary = np.broadcast_to(np.exp(level), real.shape)
        points = (real + 1j * imaginary).ravel()
        density, lifetime, height = _growth(points, potential, angles).reshape(3, *real.shape)
        density *= imaginary
        return [density * lifetime * height, density * height, density * lifetime]

    outer = (np.zeros(len(levels) - 1, int), levels[:-1], levels[1:])
    # The aim is relative to the total, which exceeds the constant by the mean height.
    aim = tolerance / min(4, max(1, 2 * mean_height))
    (total, height, lifetime), error = double_integral(outer, line, integrand, aim, _EVALUATIONS)
    # Two integrals with known values tell whether the rule has missed a peak.
    defect = max(abs(height - mean_height), abs(lifetime - 1) * mean_height)
    return float(total - mean_height), float(max(error, defect))


def _growth(points: Any, potential: Potential, angles: Any) -> Any:
    r"""
    Return, for points `w`, the density of cells, their `-\log(1 - t)` and their height.

    EXAMPLES:

    The square grows at its centre for `w = i`, where `t = 1/2`::

        sage: import numpy as np
        sage: from sage_nps.limit_shape.average import Potential, _growth
        sage: angles = np.array([1r, 0r, 1r, 0r])
        sage: square = Potential(np.array([-1r, 0r, 1r]), -np.diff(angles))
        sage: _growth(np.array([1jr]), square, angles).ravel().tolist()  # abs tol 1e-12
        [0.318309886184, 0.693147180560, 1]
    """
    logarithm, weighted, log_derivative = potential(points)
    passed = np.searchsorted(potential.corners, points.real, side="right")
    base, turn = angles[passed], logarithm.imag
    argument = math.pi * base + turn
    sine = np.sin(np.where(base < 0.5, argument, math.pi * (1 - base) - turn))
    sine = np.maximum(sine, 1e-100)
    shift = points.imag * (np.cos(argument) / sine + 1j)  # (1 - t) F(w)

    density = abs(1 - shift * log_derivative) ** 2 / math.pi
    lifetime = logarithm.real + np.log(sine / points.imag)
    content = (points - shift).real
    ahead = np.append(np.cumsum(potential.weights[1, ::-1])[::-1], 0)[passed]
    height = content + 2 * ahead + 2 / math.pi * (weighted.imag - content * argument)
    return np.array([density, lifetime, height])
