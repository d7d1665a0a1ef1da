r"""
From points to a polygon
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from sage.rings.rational_field import QQ
from sage.structure.element import Expression

from sage_nps.limit_shape.fitting import validity
from sage_nps.limit_shape.geometry.exact_reals import exact_sqrt, sign, simplified
from sage_nps.limit_shape.geometry.polygon import HIGH_PRECISION, Polygon
from sage_nps.runtime.interrupts import with_checkpoints


def points_polygon(
    points: Sequence[tuple[Any, Any]], normalize: bool, french: bool = False, tolerance: float = 0.0
) -> Polygon:
    """Return the polygon through points `(x, y)`, after checking that it is a limit curve."""
    exact = not tolerance and not any(isinstance(z, float) for point in points for z in point)
    if exact:
        us, vs = _exact_path(points, french)
    else:
        sides = _repaired(points, french, tolerance)
        us, vs = ([HIGH_PRECISION(z) for z in with_checkpoints(side.tolist())] for side in sides)
    # Sides along the axes are no part of the boundary.
    first = next((k for k, u in enumerate(us) if sign(u)), len(us)) - 1
    last = next(k for k, v in enumerate(vs) if not sign(v)) + 1
    us, vs = us[first:last], vs[first:last]
    # Russian points became (x + y, y - x), which is sqrt(2) (u, v) and has twice the area.
    stretch = 1 if french else 2
    area = Polygon(us, vs, QQ(1)).area() / stretch if len(us) > 1 else 0
    uncertainty = 2 * tolerance * float(us[-1] + vs[0]) if tolerance and len(us) > 1 else 0
    rounded = "" if exact else ", or a larger tolerance=... if the points are rounded"
    validity.check_area(area, normalize, exact, uncertainty, rounded)
    square = 1 / (stretch * area) if normalize or tolerance else QQ(1) / stretch
    return Polygon(us, vs, exact_sqrt(square) if exact else HIGH_PRECISION(square).sqrt())


def _exact_path(points: Sequence[tuple[Any, Any]], french: bool) -> tuple[list[Any], list[Any]]:
    r"""Check exact points; return their `u` and `v`, both times `\sqrt 2` if they are Russian."""
    try:
        (validity.check_french_points if french else validity.check_points)(points, 0)
    except ValueError as error:
        raise ValueError(f"{error}{_advice(np.array(points, float), french, 0)}") from None
    path = [*points, (points[-1][0], QQ(0))] if french else [(x + y, y - x) for x, y in points]
    return [_rational_if_possible(u) for u, _ in path], [_rational_if_possible(v) for _, v in path]


def _repaired(points: Sequence[tuple[Any, Any]], french: bool, tolerance: float) -> tuple[Any, Any]:
    """Return `u` and `v` of the valid path near inexact points, extended to both axes."""
    array = np.array(points, float)
    if not abs(array).max() < 1e150:
        raise ValueError("inexact points must have coordinates below 1e150")
    xs, ys = array.T
    us, vs, misses = _nearest_path(array, french)
    thickness = np.minimum(xs, ys) if french else ys - abs(xs)
    slack = validity.slack(thickness.max(), xs[-1] - xs[0])
    if not (tolerance and misses.max() <= tolerance + slack):
        try:
            validity.check_arrays(xs, ys, slack, french)
        except ValueError as error:
            raise ValueError(f"{error}{_advice(array, french, tolerance)}") from None
    return np.concatenate([[0], us, us[-1:]]), np.concatenate([vs[:1], vs, [0]])


def _nearest_path(points: Any, french: bool) -> tuple[Any, Any, Any]:
    """Return the monotone path nearest to the points, and how far each is from a valid curve."""

    def rising(values: Any) -> Any:
        upper, lower = np.maximum.accumulate(values), np.minimum.accumulate(values[::-1])[::-1]
        return ((upper + lower) / 2).clip(0)

    xs, ys = points.T
    given_us, given_vs = (xs, ys) if french else (xs + ys, ys - xs)
    us, vs = rising(given_us), rising(given_vs[::-1])[::-1]
    misses = np.maximum(abs(us - given_us), abs(vs - given_vs))
    misses[0] = max(misses[0], abs(given_us[0]))
    if not french:
        misses[-1] = max(misses[-1], abs(given_vs[-1]))
        misses /= 2
    return us, vs, misses


def _advice(points: Any, french: bool, tolerance: float) -> str:
    """Return the end of an error message that says which tolerance would accept the points."""
    with np.errstate(all="ignore"):
        misses = _nearest_path(points, french)[2]
    worst = int(misses.argmax())
    if not 0 < misses[worst] < math.inf:
        return ""
    enough = 10.0 ** math.ceil(math.log10(misses[worst]))
    beyond = f", more than the tolerance {tolerance:g}" if tolerance else ""
    return (
        f"; point {worst} misses a valid curve by {misses[worst]:.2g}{beyond}. "
        f"If the points are rounded or measured, pass tolerance={enough:g} or more"
    )


def _rational_if_possible(value: Any) -> Any:
    """Return an exact number, as a ``Rational`` if no algebra is needed to see that it is one."""
    return simplified(value) if isinstance(value, Expression) and value.is_numeric() else value
