r"""
What makes a limit curve, and the polygon through a user's points

A limit curve has slopes between `-1` and `1`, lies on or above `|x|`, meets
`|x|` at both ends, and encloses the area 1 with it. Exact input must satisfy
this exactly, and inexact input up to rounding.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from sage.rings.rational_field import QQ
from sage.structure.element import Expression

from sage_nps.limit_shape.polygon import (
    HIGH_PRECISION,
    Number,
    Polygon,
    exact_sqrt,
    sign,
    simplified,
)
from sage_nps.runtime.interrupts import with_checkpoints

# --- What makes a curve a limit curve


_AREA_SLACK = 1e-8


def rounding_slack(thickness: float, width: float) -> float:
    r"""
    Return by how much rounding may put an inexact curve too high or too low.

    This allows for a square root of a rounding error, as at the ends of an arc.
    """
    return 1e-7 * abs(float(thickness)) + 8 * sys.float_info.epsilon * abs(float(width))


def check_points(points: Sequence[tuple[Any, Any]], slack: float) -> None:
    r"""
    Raise an error unless the points lie, from left to right, on a limit curve of any area.

    ``slack`` is the error allowed in a coordinate, and is 0 for exact points.
    """
    # An end that is off by e changes the area by about e^2 only, so it gets more room.
    margin, end_margin = (slack, 10 * slack) if slack else (0, 0)
    for (x0, _), (x1, _) in zip(points, points[1:]):
        if sign(x1 - x0 + margin) < 0:
            raise ValueError(
                f"the points must go from left to right, but x = {_show(x1)} "
                f"follows x = {_show(x0)}"
            )
    dips = [(x, y) for x, y in points if sign(y - sign(x) * x + end_margin) < 0]
    if dips:
        x, y = min(dips, key=lambda point: float(point[1]) - abs(float(point[0])))
        raise ValueError(f"the curve dips below |x|: at x = {_show(x)} it is {_show(y)}")
    for side, (x, y) in (("left", points[0]), ("right", points[-1])):
        if sign(y - sign(x) * x - end_margin) > 0:
            raise ValueError(
                f"the curve does not meet |x| at its {side} end: at x = {_show(x)} it is {_show(y)}"
            )
    for direction in (1, -1):
        # Compare with the point where x - direction * y was largest: small excesses add up.
        x0, y0 = points[0]
        for x1, y1 in points:
            gain = x1 - x0 - direction * (y1 - y0)
            if sign(gain) >= 0:
                x0, y0 = x1, y1
            elif sign(gain + margin) < 0:
                raise ValueError(f"the curve is steeper than 1: {_steep_part(x0, y0, x1, y1)}")


def check_french_points(points: Sequence[tuple[Any, Any]], slack: float) -> None:
    """Raise unless the points start at `x = 0`, go right and down, and stay above `y = 0`."""
    margin = slack or 0
    if sign(abs(points[0][0]) - 10 * margin) > 0:
        raise ValueError(f"the curve must start at x = 0, not at x = {_show(points[0][0])}")
    furthest, (x0, y0) = points[0][0], points[0]
    for x, y in points:
        if sign(x - furthest + margin) < 0:
            raise ValueError(
                f"the points must go from left to right, but x = {_show(x)} "
                f"follows x = {_show(furthest)}"
            )
        if sign(y + 10 * margin) < 0:
            raise ValueError(f"the height is negative: at x = {_show(x)} it is {_show(y)}")
        if sign(y - y0 - margin) > 0:
            raise ValueError(
                f"the height must not rise, but it is {_show(y0)} at x = {_show(x0)} "
                f"and {_show(y)} at x = {_show(x)}"
            )
        furthest = x if sign(x - furthest) > 0 else furthest
        x0, y0 = (x, y) if sign(y - y0) <= 0 else (x0, y0)


def check_arrays(xs: np.ndarray, ys: np.ndarray, slack: float, french: bool) -> None:
    r"""
    Check arrays of inexact points, by passing the few that can be at fault to the checks above.
    """
    suspects = {0, len(xs) - 1, int((ys if french else ys - abs(xs)).argmin())}
    for rising in (xs, -ys) if french else (xs, xs + ys, xs - ys):
        losses = np.maximum.accumulate(rising) - rising
        if (losses > slack).any():
            first = int((losses > slack).argmax())
            suspects |= {first, int(np.flatnonzero(losses[:first] == 0)[-1])}
    points = [(float(xs[k]), float(ys[k])) for k in sorted(suspects)]
    (check_french_points if french else check_points)(points, float(slack))


def check_samples(
    xs: np.ndarray, ys: np.ndarray, slack: float, thickness: float, french: bool
) -> None:
    """Check the samples of a function, and name noise as a cause where it could be one."""
    try:
        check_arrays(xs, ys, slack, french)
    except ValueError as error:
        steps = np.diff(ys) if french else abs(np.diff(ys)) - np.diff(xs)
        if slack < steps.max() < thickness / 5:
            raise ValueError(f"{error}; if that is noise, compute f more precisely") from None
        raise


def check_area(
    area: Any, normalize: bool, exact: bool, uncertainty: float = 0, advice: str = ""
) -> None:
    r"""
    Raise an error unless the area is 1, or is positive and will be normalized.

    An inexact area may be off by ``uncertainty``, besides rounding.
    """
    if sign(area) <= 0:
        raise ValueError("the curve encloses no area with |x|")
    if not normalize and (sign(area - 1) if exact else abs(area - 1) > _AREA_SLACK + uncertainty):
        shown = area if exact else f"{float(area):.10g}"
        raise ValueError(
            f"the area between the curve and |x| is {shown}, not 1; "
            f"pass normalize=True to rescale the curve{advice}"
        )


def _steep_part(x0: Number, y0: Number, x1: Number, y1: Number) -> str:
    """Describe a chord that is too steep."""
    if _show(x0) == _show(x1) or abs(float(y1 - y0)) > 100 * abs(float(x1 - x0)):
        return f"it jumps by {_show(y1 - y0)} at x = {_show(x0)}"
    slope = _show((y1 - y0) / (x1 - x0))
    return f"it has slope {slope} between x = {_show(x0)} and x = {_show(x1)}"


def _show(value: Number) -> str:
    """Return an exact number in full, and an inexact one to eight digits."""
    inexact = isinstance(value, float) or hasattr(value, "prec")
    return f"{float(value):.8g}" if inexact else str(value)


# --- From points to a polygon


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
    check_area(area, normalize, exact, uncertainty, rounded)
    square = 1 / (stretch * area) if normalize or tolerance else QQ(1) / stretch
    return Polygon(us, vs, exact_sqrt(square) if exact else HIGH_PRECISION(square).sqrt())


def _exact_path(points: Sequence[tuple[Any, Any]], french: bool) -> tuple[list[Any], list[Any]]:
    r"""Check exact points; return their `u` and `v`, both times `\sqrt 2` if they are Russian."""
    try:
        (check_french_points if french else check_points)(points, 0)
    except ValueError as error:
        raise ValueError(f"{error}{_advice(np.array(points, float), french, 0)}") from None
    path = [*points, (points[-1][0], QQ(0))] if french else [(x + y, y - x) for x, y in points]
    return [_rational_if_possible(u) for u, _ in path], [_rational_if_possible(v) for _, v in path]


def _repaired(
    points: Sequence[tuple[Any, Any]], french: bool, tolerance: float
) -> tuple[np.ndarray, np.ndarray]:
    """Return `u` and `v` of the valid path near inexact points, extended to both axes."""
    array = np.array(points, float)
    if not abs(array).max() < 1e150:
        raise ValueError("inexact points must have coordinates below 1e150")
    xs, ys = array.T
    us, vs, misses = _nearest_path(array, french)
    thickness = np.minimum(xs, ys) if french else ys - abs(xs)
    slack = rounding_slack(thickness.max(), xs[-1] - xs[0])
    if not (tolerance and misses.max() <= tolerance + slack):
        try:
            check_arrays(xs, ys, slack, french)
        except ValueError as error:
            raise ValueError(f"{error}{_advice(array, french, tolerance)}") from None
    return np.concatenate([[0], us, us[-1:]]), np.concatenate([vs[:1], vs, [0]])


def _nearest_path(points: np.ndarray, french: bool) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the monotone path nearest to the points, and how far each is from a valid curve."""

    def rising(values: np.ndarray) -> np.ndarray:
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


def _advice(points: np.ndarray, french: bool, tolerance: float) -> str:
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


def _rational_if_possible(value: Number) -> Number:
    """Return an exact number, as a ``Rational`` if no algebra is needed to see that it is one."""
    return simplified(value) if isinstance(value, Expression) and value.is_numeric() else value
