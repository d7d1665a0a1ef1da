r"""
What makes a curve a limit curve

A limit curve has slopes between `-1` and `1`, lies on or above `|x|`, meets
`|x|` at both ends, and encloses the area 1 with it. Exact input must satisfy
this exactly, and inexact input up to rounding.
"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

from sage_nps.limit_shape.geometry.exact_reals import sign

_AREA_SLACK = 1e-8


def slack(thickness: Any, width: Any) -> float:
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


def check_arrays(xs: Any, ys: Any, slack: float, french: bool) -> None:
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


def check_samples(xs: Any, ys: Any, slack: float, thickness: float, french: bool) -> None:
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


def _steep_part(x0: Any, y0: Any, x1: Any, y1: Any) -> str:
    """Describe a chord that is too steep."""
    if _show(x0) == _show(x1) or abs(float(y1 - y0)) > 100 * abs(float(x1 - x0)):
        return f"it jumps by {_show(y1 - y0)} at x = {_show(x0)}"
    slope = _show((y1 - y0) / (x1 - x0))
    return f"it has slope {slope} between x = {_show(x0)} and x = {_show(x1)}"


def _show(value: Any) -> str:
    """Return an exact number in full, and an inexact one to eight digits."""
    inexact = isinstance(value, float) or hasattr(value, "prec")
    return f"{float(value):.8g}" if inexact else str(value)
