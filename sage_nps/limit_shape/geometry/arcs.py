r"""
Curves in floating point

Every numerical method works on one model of the curve: a chain of polynomial
arcs, which meet in *knots*. Each kink and each local maximum or minimum is a knot.
"""

from __future__ import annotations

import math
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss
from numpy.polynomial.polynomial import polyval
from scipy.optimize import brentq

from sage_nps.limit_shape.geometry.boundary import Boundary

EPSILON = float(np.finfo(float).eps)


class ErrorBudget(NamedTuple):
    r"""
    Estimates of how far fitted arcs are from the true curve.

    The arrays have an entry for each stretch of the curve: the error of its
    height, the error of its area, and the largest `u` and `v` on it. ``noise``
    is that of the function which the arcs were fitted to.
    """

    heights: Any = np.empty(0)
    areas: Any = np.empty(0)
    us: Any = np.empty(0)
    vs: Any = np.empty(0)
    noise: float = 0.0


class Arcs(Boundary):
    r"""
    A boundary made of polynomial arcs, each with a parameter from 0 to 1.

    INPUT:

    - ``u_series``, ``v_series`` -- arrays; column `i` holds the coefficients
      of arc `i`, the constant term first
    - ``budget`` -- (optional) an :class:`ErrorBudget`; without it the arcs count as exact

    The content `u - v` must be linear on each arc.

    EXAMPLES::

        sage: from sage_nps.limit_shape.geometry.arcs import Arcs
        sage: Arcs([[0], [1], [0]], [[1], [0], [-1]]).leg(0.5r, 0.25r)
        0.5
    """

    def __init__(self, u_series: Any, v_series: Any, budget: ErrorBudget | None = None) -> None:
        self.u_series, self.v_series = np.array(u_series, float), np.array(v_series, float)
        self.error_budget = budget or ErrorBudget()
        used = (self.u_series != 0) | (self.v_series != 0)
        self.degrees = len(used) - 1 - used[::-1].argmax(axis=0)
        self.degree, self.count = len(self.u_series) - 1, self.u_series.shape[1]
        us = np.maximum.accumulate([0, *self.u_series[0, 1:], self.u_series[:, -1].sum()])
        vs = np.maximum.accumulate([0, *self.v_series[0, ::-1]])[::-1]
        super().__init__(us.tolist(), vs.tolist(), float)

    @classmethod
    def straight(cls, us: Any, vs: Any) -> Arcs:
        """Return the polygon with the corners ``(us[i], vs[i])``."""
        us, vs = np.array(us, float), np.array(vs, float)
        du, dv = np.diff(us), np.diff(vs)
        sides = du > dv
        return cls([us[:-1][sides], du[sides]], [vs[:-1][sides], dv[sides]])

    def conjugate(self) -> Arcs:
        """Return the mirror image."""
        powers = range(self.degree + 1)
        # This substitutes 1 - t for t.
        reverse = np.array([[(-1) ** i * math.comb(j, i) for j in powers] for i in powers])
        u_series, v_series = reverse @ self.v_series[:, ::-1], reverse @ self.u_series[:, ::-1]
        return Arcs(
            u_series,
            v_series,
            self.error_budget._replace(us=self.error_budget.vs, vs=self.error_budget.us),
        )

    def dilated(self, factor: float) -> Arcs:
        """Return the curve with all lengths times ``factor``."""
        heights, areas, us, vs, noise = self.error_budget
        budget = ErrorBudget(factor * heights, factor**2 * areas, factor * us, factor * vs, noise)
        return Arcs(factor * self.u_series, factor * self.v_series, budget)

    def integral(self, constant: float, u_weight: float, v_weight: float) -> float:
        """Return the integral of ``constant + u_weight * u + v_weight * v`` under the arcs."""
        nodes, weights = gauss(2 * self.degree)  # exact for these polynomials
        u, v, du, dv = self.at(np.arange(self.count)[:, None], nodes)
        # The part right of x = 0 is summed by columns and the left part by rows, so that a long
        # thin tail does not magnify rounding errors. A rectangle at the origin is left over.
        near_rows = (u >= v)[:, len(nodes) // 2, None]
        by_columns = du * v * (constant + u_weight * u + v_weight * v / 2)
        by_rows = -dv * u * (constant + u_weight * u / 2 + v_weight * v)
        u, v, _, _ = self.at(
            min(int((~near_rows).sum()), self.count - 1), float(not near_rows.any())
        )
        corner = u * v * (constant + u_weight * u / 2 + v_weight * v / 2)
        return float((np.where(near_rows, by_columns, by_rows) * weights).sum() + corner)

    def at(self, pieces: Any, parameters: Any) -> tuple[Any, Any, Any, Any]:
        """Return `u`, `v`, `u'` and `v'` at ``parameters`` on the arcs numbered ``pieces``."""
        results = []
        for series in (self.u_series, self.v_series):
            slope = series[-1][pieces]
            value = slope * parameters + series[-2][pieces]
            for coefficients in series[-3::-1]:
                slope = slope * parameters + value
                value = value * parameters + coefficients[pieces]
            results.append((value, slope))
        (u, du), (v, dv) = results
        return u, v, du, dv

    def parameters_at(self, pieces: Any, u_weight: Any, v_weight: Any, level: Any) -> Any:
        """Return where on some arcs ``u_weight * u + v_weight * v`` rises to ``level``."""
        series = u_weight * self.u_series[:, pieces] + v_weight * self.v_series[:, pieces]
        if self.degree == 1:
            with np.errstate(all="ignore"):
                return np.nan_to_num((level - series[0]) / abs(series[1])).clip(0, 1)
        low = np.zeros(np.broadcast_shapes(series.shape[1:], np.shape(level)))
        for step in 0.5 ** np.arange(1, 54):
            low += step * (polyval(low + step, series, tensor=False) < level)
        return low

    def _solve(self, piece: int, form: tuple[int, int], level: float) -> tuple[float, float]:
        """Return the point of one arc where ``form`` equals ``level``."""
        if self.degree == 1:
            return super()._solve(piece, form, level)
        us, vs = self.u_series[::-1, piece], self.v_series[::-1, piece]
        excess = (form[0] * us + form[1] * vs).tolist()
        excess[-1] -= level
        if _horner(0.0, excess) >= 0:
            parameter = 0.0
        elif _horner(1.0, excess) <= 0:
            parameter = 1.0
        else:
            parameter = brentq(_horner, 0.0, 1.0, args=(excess,), xtol=EPSILON, maxiter=500)
        return _horner(parameter, us.tolist()), _horner(parameter, vs.tolist())


def _horner(x: float, coefficients: list[float]) -> float:
    """Evaluate a polynomial, leading coefficient first; NumPy is slow on a single float."""
    value = 0.0
    for coefficient in coefficients:
        value = value * x + coefficient
    return value


@cache
def gauss(order: int) -> tuple[Any, Any]:
    """Return the nodes and the weights of the Gauss rule on the interval from 0 to 1."""
    nodes, weights = leggauss(order)
    return (nodes + 1) / 2, weights / 2
