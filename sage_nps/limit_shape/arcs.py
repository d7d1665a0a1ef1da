r"""
Curves in floating point

Every numerical method works on one model of the curve: a chain of polynomial
arcs, with a knot at each kink and at each local maximum or minimum.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.optimize import brentq
from scipy.special import comb

from sage_nps.limit_shape.boundary import Boundary

EPSILON = float(np.finfo(float).eps)


class Arcs(Boundary):
    r"""
    A boundary made of polynomial arcs, each with a parameter from 0 to 1.

    INPUT:

    - ``u_series``, ``v_series`` -- arrays; column `i` holds the coefficients
      of arc `i`, the constant term first
    - ``area_error`` -- the area between the model and the true curve
    - ``height_error`` -- their largest difference in height, weighted by the
      area below the place

    EXAMPLES::

        sage: from sage_nps.limit_shape.arcs import Arcs
        sage: Arcs([[0], [1], [0]], [[1], [0], [-1]]).leg(0.5r, 0.25r)
        0.5
    """

    def __init__(
        self, u_series: Any, v_series: Any, area_error: float = 0.0, height_error: float = 0.0
    ) -> None:
        r"""
        Store the arcs and find their knots.

        TESTS::

            sage: from sage_nps.limit_shape.arcs import Arcs
            sage: Arcs([[0], [1], [0]], [[1], [0], [-1]]).vs
            [1.0, 0.0]
        """
        self.u_series, self.v_series = np.array(u_series, float), np.array(v_series, float)
        self.area_error, self.height_error = area_error, height_error
        self.degree, self.count = len(self.u_series) - 1, self.u_series.shape[1]
        us = np.maximum.accumulate([0, *self.u_series[0, 1:], self.u_series[:, -1].sum()])
        vs = np.maximum.accumulate([0, *self.v_series[0, ::-1]])[::-1]
        super().__init__(us.tolist(), vs.tolist(), float)

    @classmethod
    def straight(cls, us: Any, vs: Any) -> Arcs:
        r"""
        Return the polygon with these corners.

        EXAMPLES::

            sage: from sage_nps.limit_shape.arcs import Arcs
            sage: Arcs.straight([0, 2, 2], [1, 1, 0]).count
            2
        """
        us, vs = (np.array([float(value) for value in values]) for values in (us, vs))
        du, dv = np.diff(us), np.diff(vs)
        sides = du > dv
        return cls([us[:-1][sides], du[sides]], [vs[:-1][sides], dv[sides]])

    def conjugate(self) -> Arcs:
        r"""
        Return the mirror image.

        EXAMPLES::

            sage: from sage_nps.limit_shape.arcs import Arcs
            sage: Arcs([[0], [1], [0]], [[1], [0], [-1]]).conjugate().u_series.tolist()
            [[0.0], [2.0], [-1.0]]
        """
        powers = np.arange(self.degree + 1)[:, None]
        reverse = (-1) ** powers * comb(powers.T, powers)  # substitutes 1 - t for t
        u_series, v_series = reverse @ self.v_series[:, ::-1], reverse @ self.u_series[:, ::-1]
        return Arcs(u_series, v_series, self.area_error, self.height_error)

    def at(self, pieces: Any, parameters: Any) -> tuple[Any, Any, Any, Any]:
        r"""
        Return `u`, `v` and their derivatives at some parameters of some arcs.

        EXAMPLES::

            sage: from sage_nps.limit_shape.arcs import Arcs
            sage: [float(z) for z in Arcs([[0], [1], [0]], [[1], [0], [-1]]).at(0r, 0.5r)]
            [0.5, 0.75, 1.0, -1.0]
        """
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
        r"""
        Return the parameter on each arc at which a rising linear form reaches ``level``.

        EXAMPLES::

            sage: from sage_nps.limit_shape.arcs import Arcs
            sage: arcs = Arcs([[0], [1], [0]], [[1], [0], [-1]])
            sage: arcs.parameters_at([0], 1r, -1r, 0r).tolist()  # abs tol 1e-14
            [0.618033988749895]
        """
        series = u_weight * self.u_series[:, pieces] + v_weight * self.v_series[:, pieces]
        low = np.zeros(np.shape(pieces))
        for step in 0.5 ** np.arange(1, 54):
            low += step * (polyval(low + step, series, tensor=False) < level)
        return low

    def _solve(self, piece: int, form: tuple[int, int], level: float) -> tuple[float, float]:
        r"""
        Return the point of one arc where ``form`` equals ``level``.

        EXAMPLES::

            sage: from sage_nps.limit_shape.arcs import Arcs
            sage: Arcs([[0], [1], [0]], [[1], [0], [-1]])._solve(0, (1, 0), 0.5r)
            (0.5, 0.75)
        """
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
    r"""
    Evaluate a polynomial, leading coefficient first; NumPy is slow on a single float.

    EXAMPLES::

        sage: from sage_nps.limit_shape.arcs import _horner
        sage: _horner(2, [1, 0, 3])
        7.0
    """
    value = 0.0
    for coefficient in coefficients:
        value = value * x + coefficient
    return value
