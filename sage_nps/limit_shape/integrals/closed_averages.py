r"""
The constant of the average for rectangles and the staircase

:doc:`/proofs/closed_constants` derives both formulas.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

from sage.functions.log import dilog
from sage.functions.transcendental import zeta
from sage.rings.complex_arb import ComplexBallField
from sage.rings.qqbar import QQbar
from sage.symbolic.constants import catalan, pi
from sage.symbolic.ring import SR

from sage_nps.limit_shape.geometry.arcs import EPSILON, Arcs
from sage_nps.limit_shape.geometry.exact_reals import sign, simplified
from sage_nps.limit_shape.geometry.polygon import Polygon
from sage_nps.limit_shape.integrals.errors import model_error
from sage_nps.runtime.interrupts import symbolic_work
from sage_nps.symbolic.formula import Formula

Corners = Sequence[Any]


@symbolic_work()
def exact_average(polygon: Polygon) -> Any:
    """Return the constant of an exact polygon, or ``None`` if it has no closed form."""

    def is_full(part: Any, whole: Any) -> bool:
        return not sign(whole - part)

    us, vs = polygon.us, polygon.vs
    if _is_staircase(us, vs, is_full):
        return _staircase(SR(2).sqrt(), zeta(SR(3)), pi)
    if not _is_rectangle(us, vs, is_full):
        return None
    if not (is_wide := sign(us[-1] - vs[0])):
        return _rectangle(SR(1), catalan, pi).expand()
    p = SR(simplified(polygon.scale * (us[-1] if is_wide > 0 else vs[0])))
    # The terms of a long rectangle cancel, which a Formula allows for when it is evaluated.
    return Formula(_rectangle(p, dilog(_times_i(1 / p)).imag_part(), pi))


def _times_i(number: Any) -> Any:
    try:
        return SR(-1).sqrt() * number
    except TypeError:  # Sage's symbolic I does not multiply an element of AA
        return SR(QQbar.gen()) * number


def rounded_average(arcs: Arcs) -> tuple[float, float] | None:
    """Return the constant and its error, if the arcs are such a shape up to rounding."""

    def is_full(part: float, whole: float) -> bool:
        return abs(whole - part) <= 4 * EPSILON * whole

    if arcs.degree > 1:
        return None
    us, vs = arcs.us, arcs.vs
    ratio = max(us[-1] / vs[0], vs[0] / us[-1])
    with symbolic_work():
        balls = ComplexBallField(100 + 2 * math.ceil(math.log2(ratio)))
        if _is_staircase(us, vs, is_full):
            constant = _staircase(balls(2).sqrt(), balls(3).zeta(), balls.pi())
        elif _is_rectangle(us, vs, is_full):
            p = balls(ratio).sqrt()
            constant = _rectangle(p, (balls(0, 1) / p).polylog(2).imag(), balls.pi())
        else:
            return None
        value = float(constant.real()) * arcs.integral(1, 0, 0) ** 1.5
    return value, model_error(arcs, value, 2, 2)


def _is_staircase(us: Corners, vs: Corners, is_full: Callable[[Any, Any], bool]) -> bool:
    return all(is_full(u + v, vs[0]) for u, v in zip(us, vs))


def _is_rectangle(us: Corners, vs: Corners, is_full: Callable[[Any, Any], bool]) -> bool:
    """Return whether each side runs along the last row or along the last column."""
    return all(is_full(v, vs[0]) or is_full(u, us[-1]) for u, v in zip(us, vs[1:]))


def _staircase(root_of_two: Any, zeta_of_three: Any, pi: Any) -> Any:
    return root_of_two / 6 * ((4 + 14 * zeta_of_three) / pi**2 - 1)


def _rectangle(p: Any, tangent_integral: Any, pi: Any) -> Any:
    r"""Return the constant for the sides `p \geq 1` and `1/p`, given `\mathrm{Ti}_2(1/p)`."""
    q = 1 / p
    s = p + q
    logarithms = s**3 * (1 + q**2).log() / 6 + q**3 * p.log() / 3
    arcs = 2 * s * tangent_integral - (p - q) * s**2 * q.arctan() / 2
    rest = (3 * (p**2 + q**2) - 10) / 6
    return 5 * p / 12 + q / 6 - q**3 / 4 - logarithms + (arcs + rest) / pi
