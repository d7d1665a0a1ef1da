r"""
The limit constant of the average

In the coordinates `(u - v, u + v)` let the slope of a polygon rise by `2 m_k`
at its corner `c_k`. Its potential is the logarithm of `F(w) = \prod (w - c_k)^{m_k}`.

A curve can have thousands of corners, and its potential is needed at millions
of points. Points are therefore taken in square panels on the real line. Only
the corners near a panel are summed one by one; the others give a Taylor series.

A point `w` of the upper half plane stands for the time `t` and the content `z` with

.. MATH::

    1 - t = \operatorname{Im} w / \operatorname{Im} F(w), \qquad z = w - (1 - t) F(w).

The constant is an integral over `w` in which no equation has to be solved;
see :doc:`/proofs/level_curves`. Any other curve is a limit of polygons.

:doc:`/proofs/closed_constants` derives the closed forms for rectangles and the staircase.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from sage.functions.log import dilog
from sage.functions.transcendental import zeta
from sage.rings.complex_arb import ComplexBallField
from sage.rings.qqbar import QQbar
from sage.symbolic.constants import catalan, pi
from sage.symbolic.ring import SR

from sage_nps.limit_shape.arcs import EPSILON, Arcs, matching_polygons
from sage_nps.limit_shape.integrals import model_error, single_integrals
from sage_nps.limit_shape.polygon import Number, Polygon, sign, simplified
from sage_nps.limits import require, stopwatch
from sage_nps.runtime.interrupts import symbolic_work
from sage_nps.symbolic.formula import Formula

# --- The logarithmic potential of masses on the real line


_REACH = 4  # corners within this many half widths of a panel's centre are near
_FEW = 40  # corners, for which series do not pay
_CHUNK = 2**15  # pairs of a point and a corner that are handled at once


class Potential:
    r"""
    The masses `m_k` at the increasing real ``corners`` `c_k`.

    The Taylor series stop at the relative error ``accuracy``.
    """

    def __init__(self, corners: np.ndarray, masses: np.ndarray, accuracy: float = 3e-13) -> None:
        self.corners = corners
        self._terms = math.ceil(math.log(min(accuracy, 1e-7)) / math.log(math.sqrt(2) / _REACH))
        self.weights = np.array([masses, masses * corners])
        # No panel is narrower than a few of the gaps around it.
        index = np.arange(len(corners) + 1)
        last = len(corners) - 1
        self._finest = (corners[(index + 2).clip(0, last)] - corners[(index - 3).clip(0)]) / 4
        self._series: dict[float, Any] = {}

    def __call__(self, points: np.ndarray) -> np.ndarray:
        r"""
        Return `\sum m_k \log(w - c_k)`, `\sum m_k c_k \log(w - c_k)` and `\sum m_k / (w - c_k)`.

        For a corner to the right of `w` the logarithm is that of `c_k - w`. The
        multiples of `\pi i` that this leaves out would drown a small argument.
        """
        if len(self.corners) <= _FEW:
            pieces = np.array_split(points, len(points) * len(self.corners) // _CHUNK + 1)
            return np.hstack([self._directly(piece, slice(None)) for piece in pieces])
        outside = np.maximum(self.corners[0] - points.real, points.real - self.corners[-1])
        finest = self._finest[np.searchsorted(self.corners, points.real)]
        radii = np.maximum(np.maximum(points.imag, outside / 8), finest)
        radii = np.ldexp(1.0, np.frexp(radii)[1])
        centres = radii * (2 * np.floor(points.real / (2 * radii)) + 1)
        # A centre is an odd multiple of its radius, a power of two, so it determines the panel.
        order = np.argsort(centres)
        result = np.empty((3, len(points)), complex)
        for panel in np.split(order, np.flatnonzero(np.diff(centres[order])) + 1):
            centre, radius = centres[panel[0]], radii[panel[0]]
            near, series = self._expansion(centre, radius)
            size = _CHUNK // (near.stop - near.start + 8) + 1
            for start in range(0, len(panel), size):
                some = panel[start : start + size]
                far = _horner(series, (points[some] - centre) / radius)
                result[:, some] = far + self._directly(points[some], near)
        return result

    def _expansion(self, centre: float, radius: float) -> tuple[slice, np.ndarray]:
        """Return the corners near a panel, and the three Taylor series for the others."""
        if centre not in self._series:
            reach = [centre - _REACH * radius, centre + _REACH * radius]
            near = slice(*np.searchsorted(self.corners, reach).tolist())
            offsets = np.delete(self.corners, near) - centre
            weights = np.delete(self.weights, near, axis=1)
            powers = np.vander(radius / offsets, self._terms + 1, increasing=True)
            moments = _products(weights, powers.T[1:])
            constants = _products(weights, np.log(abs(offsets))[None])
            logarithms = np.hstack([constants, -moments[:, :-1] / np.arange(1, self._terms)])
            series = np.vstack([logarithms, -moments[0] / radius])
            self._series[centre] = near, series.astype(complex)
        return self._series[centre]

    def _directly(self, points: np.ndarray, near: slice) -> np.ndarray:
        """Return the three sums of :meth:`__call__` over the corners ``near``, term by term."""
        weights, imaginary = self.weights[:, near], points.imag.copy()
        offsets = points.real.copy() - self.corners[near, None]
        squares = offsets * offsets
        squares += imaginary * imaginary
        result = np.empty((3, len(points)), complex)
        with np.errstate(divide="ignore", over="ignore"):
            result.imag[:2] = np.einsum("ik,kj->ij", weights, np.arctan(imaginary / offsets))
        result.real[:2] = np.einsum("ik,kj->ij", weights / 2, np.log(squares))
        shares = np.divide(weights[0, :, None], squares, out=squares)
        result.real[2] = np.einsum("kj,kj->j", shares, offsets)
        result.imag[2] = -imaginary * shares.sum(axis=0)
        return result


def polygon_potential(polygon: Arcs, accuracy: float = 3e-13) -> tuple[Potential, np.ndarray]:
    r"""Return the potential of a polygon at the area 1, and `\arg F / \pi` between its corners."""
    du, dv = polygon.u_series[1], polygon.v_series[1]
    corners = (np.array(polygon.us) - np.array(polygon.vs)) / polygon.integral(1, 0, 0) ** 0.5
    angles = np.concatenate([[1], np.clip(-dv / (du - dv), 0, 1), [0]])
    return Potential(corners, -np.diff(angles), accuracy), angles


class Logarithms(NamedTuple):
    r"""
    What the level curves need of `F` at points `w`, with `\tau` the measure of the masses.

    `\log F` is ``modulus`` `+ i (\pi` ``base`` `+` ``turn`` `)`, which keeps the digits of an
    argument near 0 or `\pi`. ``weighted`` is `\int r \log(w - r) \, d\tau(r)`, and
    ``derivative`` is `F'/F`.
    """

    modulus: Any
    base: Any
    turn: Any
    weighted: Any
    derivative: Any

    @property
    def of_f(self) -> np.ndarray:
        r"""`\log F`."""
        return self.modulus + 1j * (math.pi * self.base + self.turn)

    @property
    def sine(self) -> np.ndarray:
        r"""The sine of `\arg F`."""
        acute = math.pi * np.minimum(self.base, 1 - self.base)
        return np.sin(acute + np.where(self.base < 0.5, self.turn, -self.turn))

    def height(self, contents: np.ndarray) -> np.ndarray:
        """Return `u + v` on the level curves, at the ``contents`` that belong to the points."""
        return contents + 2 / math.pi * (self.weighted.imag - contents * self.of_f.imag)


Transform = Callable[[Any], Logarithms]


def polygon_transform(polygon: Arcs, accuracy: float = 3e-13) -> Transform:
    """Return the function that gives the logarithms of a polygon, dilated to the area 1."""
    return partial(logarithms, *polygon_potential(polygon, accuracy))


def logarithms(potential: Potential, angles: np.ndarray, points: np.ndarray) -> Logarithms:
    """Return the logarithms at some points, from what :func:`polygon_potential` returns."""
    plain, weighted, derivative = potential(points)
    passed = np.searchsorted(potential.corners, points.real, side="right")
    ahead = np.append(np.cumsum(potential.weights[1, ::-1])[::-1], 0)[passed]
    weighted = weighted + 1j * math.pi * ahead
    return Logarithms(plain.real, angles[passed], plain.imag, weighted, derivative)


def _horner(series: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Return the values of the polynomials whose coefficients are the rows of ``series``."""
    if len(points) < 100:  # then the calls cost more than the arithmetic
        return _products(series, np.vander(points, series.shape[1], increasing=True))
    values = series[:, -1:] * points
    for k in range(series.shape[1] - 2, 0, -1):
        values += series[:, k, None]
        values *= points
    return values + series[:, :1]


def _products(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Return ``first @ second.T`` without BLAS, whose threads stall on a busy machine."""
    return np.einsum("ik,jk->ij", first, second)


# --- The constant of the average complexity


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
        require_average_of_curve(tolerance)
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
    require_average_of_polygon(polygon.count, tolerance)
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

    def integrand(lines: np.ndarray, real: np.ndarray) -> list[Any]:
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


def _growing_cells(points: np.ndarray, potential: Potential, angles: np.ndarray) -> np.ndarray:
    r"""
    Return three arrays on the cells that are filled at the time and content of points `w`.

    They are the density of these cells in the plane of `w`, the value of `-\log(1 - t)` at
    their time `t`, and their height `u + v`.

    EXAMPLES:

    The square grows at its centre for `w = i`, where `t = 1/2`::

        sage: import numpy as np
        sage: from sage_nps.limit_shape.average import Potential, _growing_cells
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


# --- The constant of the average for rectangles and the staircase


Corners = Sequence[Any]


@symbolic_work()
def exact_average(polygon: Polygon) -> Number:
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


def _times_i(number: Number) -> Number:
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


# --- Estimates of cost, fitted to timings


def require_average_of_polygon(sides: int, tolerance: float) -> None:
    """Check the cost of the average constant of a polygon."""
    require(
        f"the average constant of a polygon with {sides} sides",
        seconds=0.01 * sides * (1e-5 / tolerance) ** 0.25,
        instead="a larger tolerance",
    )


def require_average_of_curve(tolerance: float) -> None:
    """Check the cost of the average constant of the polygon that a smooth curve will need."""
    require_average_of_polygon(int(6 * tolerance**-0.25), tolerance)
