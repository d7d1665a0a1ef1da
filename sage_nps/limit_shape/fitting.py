r"""
From a function to polynomial arcs

The interval is halved until a Chebyshev interpolant fits each part. A part
that becomes very narrow holds a kink, which is then located. Last, neighbours
that one polynomial fits are joined, so that the knots are the kinks.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial, chebyshev
from scipy.integrate import fixed_quad
from scipy.optimize import minimize_scalar

from sage_nps.limit_shape import checks
from sage_nps.limit_shape.arcs import EPSILON, Arcs
from sage_nps.limit_shape.formulas import real_value

_DEGREE = 16
_NODES = chebyshev.chebpts2(_DEGREE + 1)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE))
_GRID = 8193  # samples that every fit must match, to catch narrow bumps
_MOST_PARTS = 2048  # at one level of halving; more means noise
_ACCURACIES = (1e-12, 1e-10, 1e-8, 1e-7)  # relative to the height at 0


class _Part(NamedTuple):
    low: float
    high: float
    series: Any
    misfit: float


class _Samples:
    r"""
    A curve that remembers where it has been evaluated.

    EXAMPLES::

        sage: from sage_nps.limit_shape.fitting import _Samples
        sage: _Samples(lambda x: 1, -1.0r, 1.0r).thickness
        1.0
    """

    def __init__(self, function: Callable[[float], Any], low: float, high: float) -> None:
        r"""
        Sample the function on a grid, and check the samples.

        TESTS::

            sage: from sage_nps.limit_shape.fitting import _Samples
            sage: _Samples(lambda x: sqrt(x), -1.0r, 1.0r)
            Traceback (most recent call last):
            ...
            ValueError: the curve has no real value at x = -1
        """
        self.function = function
        self.values: dict[float, float] = {}
        self.width = high - low
        self.low, self.high = (self._nearest_valid(end, 1e-6) for end in (low, high))
        self.thickness = self(0.0)
        for x in np.linspace(self.low, self.high, _GRID).tolist():
            self(x)
        self.check()

    def __call__(self, x: float) -> float:
        r"""
        Return the height at ``x``, which is at least `|x|`.

        EXAMPLES::

            sage: from sage_nps.limit_shape.fitting import _Samples
            sage: _Samples(lambda x: x / x, -1.0r, 1.0r)(0.0r)
            1.0
        """
        if x not in self.values:
            self.values[x] = self.values[self._nearest_valid(x, 1e-14)]
        return max(self.values[x], abs(x))

    def _nearest_valid(self, x: float, reach: float) -> float:
        r"""
        Evaluate at ``x``, or a little further in if rounding or `0/0` is in the way.

        EXAMPLES::

            sage: from sage_nps.limit_shape.fitting import _Samples
            sage: _Samples(lambda x: 1, -1.0r, 1.0r)._nearest_valid(0.3r, 0)
            0.3
        """
        step = 0.0
        while step <= reach * self.width:
            near = x - math.copysign(step, x)
            value = real_value(self.function, near)
            if not math.isnan(value):
                self.values[near] = value
                return near
            step = 2 * step or EPSILON * self.width / 4
        raise ValueError(f"the curve has no real value at x = {x:.8g}")

    def check(self) -> None:
        r"""
        Check all samples so far, and make them the ones that a fit must match.

        EXAMPLES::

            sage: from sage_nps.limit_shape.fitting import _Samples
            sage: _Samples(lambda x: 2, -1.0r, 1.0r)  # indirect doctest
            Traceback (most recent call last):
            ...
            ValueError: the curve does not meet |x| at its left end: at x = -1 it is 2
        """
        points = sorted(self.values.items())
        checks.check_points(points, checks.slack(self.thickness, self.width))
        self.xs, ys = np.array(points).T
        self.ys = np.maximum(ys, abs(self.xs))

    def fit(self, low: float, high: float) -> _Part:
        r"""
        Return the interpolant on an interval, with an estimate of its error.

        EXAMPLES::

            sage: from sage_nps.limit_shape.fitting import _Samples
            sage: _Samples(lambda x: 1, -1.0r, 1.0r).fit(0.0r, 0.5r).misfit < 1e-14
            True
        """
        xs = np.clip(low + (high - low) * (_NODES + 1) / 2, low, high).tolist()
        ys = np.array([self(x) for x in xs])
        series = _TO_SERIES @ (ys - ys[0])
        series[0] += ys[0]
        tail = 2 * abs(series[-4:]).sum()
        # Coefficients at the level of rounding would only add false maxima.
        series = chebyshev.chebtrim(series, 2 * EPSILON * ys.max())
        known = slice(*np.searchsorted(self.xs, [low, high]))
        fitted = chebyshev.chebval(2 * (self.xs[known] - low) / (high - low) - 1, series)
        return _Part(low, high, series, float(abs(fitted - self.ys[known]).max(initial=tail)))

    def is_good(self, part: _Part, accuracy: float) -> bool:
        r"""
        Return whether a fit is as good as ``accuracy`` asks, or as rounding allows.

        EXAMPLES::

            sage: from sage_nps.limit_shape.fitting import _Samples
            sage: samples = _Samples(lambda x: 2 - abs(x), -1.0r, 1.0r)
            sage: samples.is_good(samples.fit(-0.5r, 0.5r), 1e-6r)
            False
        """
        return part.misfit <= accuracy * self.thickness + 32 * EPSILON * float(part.series[0])

    def split_at_kink(self, low: float, high: float) -> list[_Part]:
        r"""
        Return two chords that meet where the curve is furthest from a single one.

        EXAMPLES::

            sage: from sage_nps.limit_shape.fitting import _Samples
            sage: samples = _Samples(lambda x: 2 - abs(x), -1.0r, 1.0r)
            sage: samples.split_at_kink(-1e-7r, 2e-7r)[0].high  # abs tol 1e-14
            0
        """
        width, start, rise = high - low, self(low), self(high) - self(low)
        best = minimize_scalar(
            lambda part: -abs(self(low + float(part) * width) - start - part * rise),
            bounds=(0, 1),
            method="bounded",
            options={"xatol": 1e-9},
        )
        kink = low + float(best.x) * width
        chords = []
        for a, b in ((low, kink), (kink, high)):
            series = np.array([self(b) + self(a), self(b) - self(a)]) / 2
            misfit = 2 * abs(self((a + b) / 2) - series[0])
            chords += [_Part(a, b, series, float(misfit))] if a < b else []
        return chords


def fit_arcs(function: Callable[[float], Any], low: float, high: float, normalize: bool) -> Arcs:
    r"""
    Return the model of a function on an interval, after checking that it is a limit curve.

    EXAMPLES::

        sage: from sage_nps.limit_shape.fitting import fit_arcs
        sage: fit_arcs(lambda x: 3 - abs(x - 1), -1.0r, 2.0r, True).us  # abs tol 1e-12
        [0, 1.414213562373, 1.414213562373]
    """
    with np.errstate(all="ignore"):
        samples = _Samples(function, low, high)
        checks.check_area(samples.thickness, normalize=True, exact=False)
        parts, accuracy = _bisect(samples)
        samples.check()
        joined = parts[:1]
        for part in parts[1:]:
            union = samples.fit(joined[-1].low, part.high)
            joined[-1:] = [union] if samples.is_good(union, accuracy) else [joined[-1], part]
    return _assemble(joined, samples, normalize)


def _bisect(samples: _Samples) -> tuple[list[_Part], float]:
    r"""
    Return parts that cover the curve from left to right, and the accuracy they reach.

    EXAMPLES::

        sage: from sage_nps.limit_shape.fitting import _bisect, _Samples
        sage: parts, accuracy = _bisect(_Samples(lambda x: 1, -1.0r, 1.0r))
        sage: len(parts), accuracy
        (2, 1e-12)
    """
    narrow = max(1e-7 * samples.thickness, 1000 * EPSILON * samples.width)
    for accuracy in _ACCURACIES:
        parts: list[_Part] = []
        pending = [(samples.low, 0.0), (0.0, samples.high)]
        while 0 < len(pending) <= _MOST_PARTS:
            intervals, pending = pending, []
            for low, high in intervals:
                part = samples.fit(low, high)
                if samples.is_good(part, accuracy):
                    parts.append(part)
                elif high - low <= narrow:
                    parts += samples.split_at_kink(low, high)
                else:
                    pending += [(low, (low + high) / 2), ((low + high) / 2, high)]
        if not pending:
            return sorted(parts, key=lambda part: part.low), accuracy
        samples.check()
    raise ValueError(
        f"the curve is too noisy or has too many kinks, as near x = {pending[0][0]:.6g}; "
        "give its corners to from_points instead"
    )


def _assemble(parts: list[_Part], samples: _Samples, normalize: bool) -> Arcs:
    r"""
    Return the arcs of the parts, cut at maxima and minima and closed at both ends.

    EXAMPLES::

        sage: from sage_nps.limit_shape.fitting import _assemble, _Samples
        sage: samples = _Samples(lambda x: 5/4 - x^2/4, -1.0r, 1.0r)
        sage: _assemble([samples.fit(-1.0r, 1.0r)], samples, True).count
        2
    """
    rounding = 64 * EPSILON * samples.width
    pieces = []  # pairs of polynomials: x + y and y - x
    area_error = height_error = 0.0
    for part in parts:
        curve = Chebyshev(part.series, [part.low, part.high])
        turns = {z.real for z in curve.deriv().roots() if abs(z.imag) < part.high - part.low}
        inner = sorted(z for z in turns if part.low + rounding < z < part.high - rounding)
        slopes = curve.deriv()(np.convolve([part.low, *inner, part.high], [0.5, 0.5], "valid"))
        knots = [part.low, *np.compress(slopes[:-1] * slopes[1:] <= 0, inner), part.high]
        for a, b in zip(knots, knots[1:]):
            x = Polynomial([a, b - a])
            y = curve(x)
            if min((y + x)(1), (y - x)(0)) > rounding:
                pieces.append((y + x, y - x))
                height_error = max(height_error, part.misfit * (y + x)(1) * (y - x)(0) / 2)
                area_error += part.misfit * (b - a)
    checks.check_area(len(pieces), normalize=True, exact=False)
    left, top = (side(0) for side in pieces[0])
    right, bottom = (side(1) for side in pieces[-1])
    if left > rounding:
        pieces.insert(0, (Polynomial([0, left]), Polynomial([top])))
    if bottom > rounding:
        pieces.append((Polynomial([right]), Polynomial([bottom, -bottom])))

    area = sum(fixed_quad(-u * v.deriv() / 2, 0, 1, n=_DEGREE)[0] for u, v in pieces)
    checks.check_area(float(area), normalize, exact=False)
    scale = 1 / math.sqrt(area) if normalize else 1.0
    series = np.zeros((2, max(len(side) for piece in pieces for side in piece), len(pieces)))
    for index, piece in enumerate(pieces):
        for axis, side in enumerate(piece):
            series[axis, : len(side), index] = side.coef * scale / math.sqrt(2)
    return Arcs(series[0], series[1], float(area_error * scale**2), float(height_error * scale**3))
