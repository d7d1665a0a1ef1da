r"""
The constant of the average complexity

With `F` as in :mod:`~sage_nps.limit_shape.integrals.potential`, a point `w` of the
upper half plane stands for the time `t` and the content `z` with

.. MATH::

    1 - t = \operatorname{Im} w / \operatorname{Im} F(w), \qquad z = w - (1 - t) F(w).

The constant is an integral over `w` in which no equation has to be solved;
see :doc:`/proofs/level_curves`. Any other curve is a limit of polygons.
"""

from __future__ import annotations

import math
from itertools import islice
from typing import Any

import numpy as np

from sage_nps.limit_shape import costs
from sage_nps.limit_shape.geometry.approximation import matching_polygons
from sage_nps.limit_shape.geometry.arcs import EPSILON, Arcs
from sage_nps.limit_shape.integrals.errors import model_error
from sage_nps.limit_shape.integrals.potential import Potential, logarithms, polygon_potential
from sage_nps.limit_shape.integrals.quadrature import single_integrals
from sage_nps.runtime.limits import stopwatch

_MOST_REFINEMENTS = 4
_EVALUATIONS = 4e7


def average_constant(arcs: Arcs, tolerance: float) -> tuple[float, float]:
    """Return the limit of `C / n^{3/2}`, and an estimate of its error."""
    width = arcs.us[-1] + arcs.vs[0]
    # The corners of a thin shape are far from 0 and close to each other.
    rounding = EPSILON * width**2
    if rounding > tolerance / 2:
        raise ArithmeticError(
            f"the shape is too thin for its average constant to reach the tolerance {tolerance:g}"
        )
    area, mean_height = arcs.integral(1, 0, 0), arcs.integral(0, 1, 1)
    uncertainty = model_error(arcs, mean_height, 2, 2)
    if uncertainty > tolerance * max(1, mean_height):
        tolerance = max(tolerance, 1e-3)  # the result will be refused, so a rough one is enough
    if arcs.degree == 1:
        value, error = _of_polygon(arcs, tolerance / 1.2)
    else:
        costs.require_average_of_curve(tolerance)
        polygons = matching_polygons(arcs, 2 * tolerance**0.75)
        # The first polygon only serves for comparison, and true errors are far below the estimates.
        previous = _of_polygon(next(polygons), 8 * tolerance)[0]
        for polygon in islice(polygons, _MOST_REFINEMENTS):
            # Halving the sides divides the error by about 16, so the change exceeds what is left.
            value, error = _of_polygon(polygon, tolerance / 2)
            moment = polygon.integral(0, 1, 1) * (area / polygon.integral(1, 0, 0)) ** 1.5
            error, previous = error + abs(value - previous) + abs(moment - mean_height), value
            if error + uncertainty <= 0.95 * tolerance * max(1, value):
                break
    return value * area**1.5, error + rounding * value + uncertainty


def _of_polygon(polygon: Arcs, tolerance: float) -> tuple[float, float]:
    """Return the limit of `C / n^{3/2}` for a polygon scaled to the area 1, and its error."""
    costs.require_average_of_polygon(polygon.count, tolerance)
    check_time = stopwatch("the average constant", 0, 0, "a larger tolerance")
    potential, angles = polygon_potential(polygon, tolerance / 1000)
    corners = potential.corners
    mean_height = polygon.integral(0, 1, 1) / polygon.integral(1, 0, 0) ** 1.5

    # The integrands decay at least like |w|^-5, and are at most logarithmic near the real line.
    width = corners[-1] - corners[0]
    far = 4 * width + 10 * tolerance ** (-1 / 3)
    # The strip that is left out weighs up to its area times the width times a logarithm.
    lowest = tolerance / (300 * width * max(3, width / mean_height))
    sharpest = np.sort(corners[np.argsort(-abs(np.diff(angles)), kind="stable")[:16]])
    outside = np.geomspace(1, far, 6)
    knots = np.unique([*(corners[0] - outside), *corners[[0, -1]], *sharpest])
    knots = np.concatenate([knots, corners[-1] + outside])

    def integrand(lines: Any, real: Any) -> list[Any]:
        check_time()
        imaginary = lowest * np.exp(step * lines[:, None])
        points = (real + 1j * imaginary).ravel()
        density, lifetime, height = _growing_cells(points, potential, angles).reshape(
            3, *real.shape
        )
        density *= step * imaginary
        total, signs = density * lifetime * height, 1 - 2 * (lines[:, None] % 2)
        return [total, signs * total, density * height, density * lifetime]

    # The aim is relative to the total, which exceeds the constant by the mean height.
    aim = tolerance / min(4, max(1, 2 * mean_height))
    # The integral along a line is analytic in log Im w, so equal steps converge geometrically.
    # The alternating sum is the change from twice the step.
    step = 5 / math.log(10 / aim)
    for _ in range(_MOST_REFINEMENTS):
        count = int(math.log(far / lowest) / step) + 2
        lines, k = np.divmod(np.arange(count * (len(knots) - 1)), len(knots) - 1)
        intervals = lines, knots[k], knots[k + 1]
        sums, error = single_integrals(intervals, integrand, 0.8 * aim, _EVALUATIONS, 2**13)
        total, change, height, lifetime = sums.tolist()
        if abs(change) <= 0.2 * aim * max(1, total) or error > aim * max(1, total):
            break
        step /= 1.5
    # Two integrals with known values tell whether the rule has missed a peak.
    defect = max(abs(height - mean_height), abs(lifetime - 1) * mean_height)
    return total - mean_height, max(error + abs(change), defect)


def _growing_cells(points: Any, potential: Potential, angles: Any) -> Any:
    r"""
    Return three arrays on the cells that are filled at the time and content of points `w`.

    They are the density of these cells in the plane of `w`, the value of `-\log(1 - t)` at
    their time `t`, and their height `u + v`.

    EXAMPLES:

    The square grows at its centre for `w = i`, where `t = 1/2`::

        sage: import numpy as np
        sage: from sage_nps.limit_shape.integrals.average import Potential, _growing_cells
        sage: angles = np.array([1r, 0r, 1r, 0r])
        sage: square = Potential(np.array([-1r, 0r, 1r]), -np.diff(angles))
        sage: _growing_cells(np.array([1jr]), square, angles).ravel().tolist()  # abs tol 1e-12
        [0.318309886184, 0.693147180560, 1]
    """
    here = logarithms(potential, angles, points)
    sine = np.maximum(here.sine, 1e-100)
    shift = points.imag * (np.cos(here.of_f.imag) / sine + 1j)  # (1 - t) F(w)

    density = abs(1 - shift * here.derivative) ** 2 / math.pi
    lifetime = here.modulus + np.log(sine / points.imag)
    return np.array([density, lifetime, here.height((points - shift).real)])
