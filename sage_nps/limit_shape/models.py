r"""
From the description of a curve to its model

A description is the name of a constructor and its arguments as plain data.
Pickles hold descriptions, so each form here must stay readable for good.
"""

from __future__ import annotations

import math
from typing import Any

from sage.rings.rational_field import QQ

from sage_nps.limit_shape.arcs import Arcs
from sage_nps.limit_shape.exact import root
from sage_nps.limit_shape.fitting import fit_arcs
from sage_nps.limit_shape.formulas import to_function, to_number
from sage_nps.limit_shape.polygon import (
    Polygon,
    partition_polygon,
    points_polygon,
    rectangle_polygon,
)


def build(kind: str, arguments: tuple[Any, ...], mirrored: bool) -> tuple[Polygon | None, Arcs]:
    r"""
    Return the polygon of a curve, if it is one, and its arcs.

    EXAMPLES::

        sage: from sage_nps.limit_shape.models import build
        sage: polygon, arcs = build("rectangle", (('rational', 4r, 1r),), True)
        sage: polygon.boundary.us, arcs.vs
        ([0, 1/2, 1/2], [2.0, 2.0, 0.0])
    """
    if kind == "plancherel":
        return None, fit_arcs(_plancherel, -math.sqrt(2), math.sqrt(2), False)
    if kind == "function":
        formula, low, high, normalize = arguments
        function = formula if callable(formula) else to_function(formula)
        arcs = fit_arcs(function, low, high, normalize)
        return None, arcs.conjugate() if mirrored else arcs
    if kind == "partition":
        polygon = partition_polygon(arguments[0], to_number(arguments[1]))
    elif kind == "points":
        points = [(to_number(x), to_number(y)) for x, y in arguments[0]]
        polygon = points_polygon(points, arguments[1])
    elif kind == "rectangle":
        polygon = rectangle_polygon(to_number(arguments[0]))
    elif kind == "staircase":
        polygon = Polygon([QQ(0), QQ(1)], [QQ(1), QQ(0)], root(QQ(2)))
    else:
        raise ValueError(f"unknown kind of curve {kind!r}; use a constructor in limit_shape")
    if mirrored:
        polygon = polygon.conjugate()
    scale = float(polygon.scale)
    us, vs = ([scale * float(value) for value in side] for side in (polygon.us, polygon.vs))
    if not 1e-100 < us[-1] < 1e100 or not 1e-100 < vs[0] < 1e100:
        raise ValueError("the shape is too thin for floating point: a side is beyond 1e100")
    return polygon, Arcs.straight(us, vs)


def _plancherel(x: float) -> float:
    r"""
    Return the Plancherel curve, in a form that does not cancel at its ends.

    EXAMPLES::

        sage: from sage_nps.limit_shape.models import _plancherel
        sage: _plancherel(0) - 2 * sqrt(2.) / pi.n()  # abs tol 1e-15
        0
    """
    angle = math.acos(min(abs(x) / math.sqrt(2), 1))
    return abs(x) + 2 * math.sqrt(2) / math.pi * (math.sin(angle) - angle * math.cos(angle))
