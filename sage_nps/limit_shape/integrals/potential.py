r"""
The logarithmic potential of masses on the real line

In the coordinates `(u - v, u + v)` let the slope of a polygon rise by `2 m_k`
at its corner `c_k`. Its potential is the logarithm of `F(w) = \prod (w - c_k)^{m_k}`.

A curve can have thousands of corners, and its potential is needed at millions
of points. Points are therefore taken in square panels on the real line. Only
the corners near a panel are summed one by one; the others give a Taylor series.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from sage_nps.limit_shape.geometry.arcs import Arcs

_REACH = 4  # corners within this many half widths of a panel's centre are near
_FEW = 40  # corners, for which series do not pay
_CHUNK = 2**15  # pairs of a point and a corner that are handled at once


class Potential:
    r"""
    The masses `m_k` at the increasing real ``corners`` `c_k`.

    The Taylor series stop at the relative error ``accuracy``.
    """

    def __init__(self, corners: Any, masses: Any, accuracy: float = 3e-13) -> None:
        self.corners = corners
        self._terms = math.ceil(math.log(min(accuracy, 1e-7)) / math.log(math.sqrt(2) / _REACH))
        self.weights = np.array([masses, masses * corners])
        # No panel is narrower than a few of the gaps around it.
        index = np.arange(len(corners) + 1)
        last = len(corners) - 1
        self._finest = (corners[(index + 2).clip(0, last)] - corners[(index - 3).clip(0)]) / 4
        self._series: dict[float, Any] = {}

    def __call__(self, points: Any) -> Any:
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

    def _expansion(self, centre: float, radius: float) -> tuple[slice, Any]:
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

    def _directly(self, points: Any, near: slice) -> Any:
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


def polygon_potential(polygon: Arcs, accuracy: float = 3e-13) -> tuple[Potential, Any]:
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
    def of_f(self) -> Any:
        r"""`\log F`."""
        return self.modulus + 1j * (math.pi * self.base + self.turn)

    @property
    def sine(self) -> Any:
        r"""The sine of `\arg F`."""
        acute = math.pi * np.minimum(self.base, 1 - self.base)
        return np.sin(acute + np.where(self.base < 0.5, self.turn, -self.turn))

    def height(self, contents: Any) -> Any:
        """Return `u + v` on the level curves, at the ``contents`` that belong to the points."""
        return contents + 2 / math.pi * (self.weighted.imag - contents * self.of_f.imag)


Transform = Callable[[Any], Logarithms]


def polygon_transform(polygon: Arcs, accuracy: float = 3e-13) -> Transform:
    """Return the function that gives the logarithms of a polygon, dilated to the area 1."""
    return partial(logarithms, *polygon_potential(polygon, accuracy))


def logarithms(potential: Potential, angles: Any, points: Any) -> Logarithms:
    """Return the logarithms at some points, from what :func:`polygon_potential` returns."""
    plain, weighted, derivative = potential(points)
    passed = np.searchsorted(potential.corners, points.real, side="right")
    ahead = np.append(np.cumsum(potential.weights[1, ::-1])[::-1], 0)[passed]
    weighted = weighted + 1j * math.pi * ahead
    return Logarithms(plain.real, angles[passed], plain.imag, weighted, derivative)


def _horner(series: Any, points: Any) -> Any:
    """Return the values of the polynomials whose coefficients are the rows of ``series``."""
    if len(points) < 100:  # then the calls cost more than the arithmetic
        return _products(series, np.vander(points, series.shape[1], increasing=True))
    values = series[:, -1:] * points
    for k in range(series.shape[1] - 2, 0, -1):
        values += series[:, k, None]
        values *= points
    return values + series[:, :1]


def _products(first: Any, second: Any) -> Any:
    """Return ``first @ second.T`` without BLAS, whose threads stall on a busy machine."""
    return np.einsum("ik,jk->ij", first, second)
