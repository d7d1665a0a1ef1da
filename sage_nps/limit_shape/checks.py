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

from sage_nps.limit_shape.exact import sign

_AREA_SLACK = 1e-8


def slack(thickness: Any, width: Any) -> float:
    r"""
    Return by how much rounding may put an inexact curve too high or too low.

    This allows for a square root of a rounding error, as at the ends of an arc.

    EXAMPLES::

        sage: from sage_nps.limit_shape.checks import slack
        sage: slack(1, 2)  # rel tol 1e-6
        1e-07
    """
    return 1e-7 * abs(float(thickness)) + 8 * sys.float_info.epsilon * abs(float(width))


def check_points(points: Sequence[tuple[Any, Any]], slack: float) -> None:
    r"""
    Raise an error unless the points lie, from left to right, on a limit curve of some area.

    EXAMPLES::

        sage: from sage_nps.limit_shape.checks import check_points
        sage: check_points([(-1, 1), (0, 3), (1, 1)], 0)
        Traceback (most recent call last):
        ...
        ValueError: the curve is steeper than 1: it has slope 2 between x = -1 and x = 0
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
        # Compare with the best point so far, since many small excesses add up.
        x0, y0 = points[0]
        for x1, y1 in points:
            gain = x1 - x0 - direction * (y1 - y0)
            if sign(gain) >= 0:
                x0, y0 = x1, y1
            elif sign(gain + margin) < 0:
                raise ValueError(f"the curve is steeper than 1: {_steep_part(x0, y0, x1, y1)}")


def check_area(area: Any, normalize: bool, exact: bool) -> None:
    r"""
    Raise an error unless the area is 1, or is positive and will be normalized.

    EXAMPLES::

        sage: from sage_nps.limit_shape.checks import check_area
        sage: check_area(2, False, True)
        Traceback (most recent call last):
        ...
        ValueError: the area between the curve and |x| is 2, not 1; pass normalize=True to
        rescale the curve
    """
    if sign(area) <= 0:
        raise ValueError("the curve encloses no area with |x|")
    if not normalize and (sign(area - 1) if exact else abs(area - 1) > _AREA_SLACK):
        shown = area if exact else f"{float(area):.10g}"
        raise ValueError(
            f"the area between the curve and |x| is {shown}, not 1; "
            "pass normalize=True to rescale the curve"
        )


def _steep_part(x0: Any, y0: Any, x1: Any, y1: Any) -> str:
    r"""
    Describe a chord that is too steep.

    EXAMPLES::

        sage: from sage_nps.limit_shape.checks import _steep_part
        sage: _steep_part(0, 1, 0, 2)
        'it jumps by 1 at x = 0'
    """
    if _show(x0) == _show(x1) or abs(float(y1 - y0)) > 100 * abs(float(x1 - x0)):
        return f"it jumps by {_show(y1 - y0)} at x = {_show(x0)}"
    slope = _show((y1 - y0) / (x1 - x0))
    return f"it has slope {slope} between x = {_show(x0)} and x = {_show(x1)}"


def _show(value: Any) -> str:
    r"""
    Return an exact number in full, and an inexact one to eight digits.

    EXAMPLES::

        sage: from sage_nps.limit_shape.checks import _show
        sage: _show(1/3), _show(1/3.)
        ('1/3', '0.33333333')
    """
    inexact = isinstance(value, float) or hasattr(value, "prec")
    return f"{float(value):.8g}" if inexact else str(value)
