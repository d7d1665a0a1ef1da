r"""
The limit surface: the time at which the level curves reach a point

In the coordinates `z = u - v` and `h = u + v`, the level curve of time `t` belongs at `z` to the
point `w` with `w - z = (1 - t) F(w)`. As `t` rises, `|w - z|` falls strictly, and each circle
around `z` has one such point; see :doc:`/proofs/level_curves`. So an inner search finds the
angle of `w - z` on a circle, and an outer one finds the radius at which the height is `h`.
"""

from __future__ import annotations

import math
from itertools import islice
from typing import Any

import numpy as np

from sage_nps.limit_shape import costs
from sage_nps.limit_shape.geometry.approximation import matching_polygons
from sage_nps.limit_shape.geometry.arcs import EPSILON, Arcs
from sage_nps.limit_shape.geometry.array_boundary import ArrayBoundary
from sage_nps.limit_shape.integrals.potential import Transform, polygon_transform

_MOST_REFINEMENTS = 6
# An angle is kept as log(tan(angle / 2)), which is precise near 0 and near pi.
_FLATTEST = 40.0
_MOST_STEPS = 120


def blur_of(arcs: Arcs, with_fit: bool = True) -> float:
    """Return the error of a height `u + v`, from rounding and from the fit of the arcs."""
    fit = arcs.error_budget.heights.max(initial=0) if with_fit else 0
    return 8 * EPSILON * (arcs.us[-1] + arcs.vs[0]) + fit


def surface_of_arcs(arcs: Arcs, contents: Any, heights: Any, tolerance: float) -> tuple[Any, Any]:
    r"""
    Return the surface at points of the closed region, and estimates of its errors.

    A curve is replaced by finer and finer polygons, for the points that still need them.
    """
    scale = arcs.integral(1, 0, 0) ** -0.5

    def on_polygon(polygon: Arcs, where: Any, coarser: Arcs | None) -> tuple[Any, Any]:
        own = polygon_transform(polygon, 1e-15)
        other = polygon_transform(coarser, 1e-15) if coarser else None
        points = scale * contents[where], scale * heights[where]
        return solve_surface(own, polygon.dilated(scale), *points, blur_of(arcs), other)

    pending = np.arange(len(contents))
    if arcs.degree == 1:
        return on_polygon(arcs, pending, None)
    times, errors = np.empty((2, len(contents)))
    polygons = matching_polygons(arcs, max(tolerance, 1e-7) / 4)
    coarser = next(polygons)
    for polygon in islice(polygons, _MOST_REFINEMENTS):
        times[pending], errors[pending] = on_polygon(polygon, pending, coarser)
        pending, coarser = pending[errors[pending] > tolerance], polygon
        if not len(pending):
            break
    return times, errors


def solve_surface(
    transform: Transform,
    arcs: Arcs,
    contents: Any,
    heights: Any,
    blur: float,
    coarser: Transform | None = None,
) -> tuple[Any, Any]:
    r"""
    Return the surface of the curve with this ``transform``, and estimates of its errors.

    ``blur`` is the error of a height. The difference from a ``coarser`` transform adds to it.
    """
    # The level curves rest on the axes, on the boundary and on the lines of a jump. Just inside
    # the region and just below such a line they move, and the time there is the one we want.
    z = contents.clip(32 * blur - arcs.vs[0], arcs.us[-1] - 32 * blur)
    top = sum(ArrayBoundary(arcs).with_content(z))
    wanted = np.maximum(np.minimum(heights, top) - blur, abs(z) + blur)
    search = _Search(transform, z)
    times, errors, speeds, reached = search.run(wanted, blur, arcs.us[-1] + arcs.vs[0])

    shifts = abs(z - contents)
    if coarser:
        # The modulus bounds the change of the height, and does not vanish by chance.
        w = search.best_points
        here, there = transform(w), coarser(w)
        shifts += abs(w * (here.of_f - there.of_f) - (here.weighted - there.weighted))
    # Where the region is thinner than the blur the search finds the end of time, as at a tip.
    from_tip = 1 - abs(z) / np.where(z < 0, arcs.vs[0], arcs.us[-1])
    errors += np.where(top - abs(z) < 4 * blur, from_tip, 0)
    # One more step undoes the move off the line.
    times += ((heights - reached) / speeds).clip(-errors, errors)
    return times.clip(0, 1), errors + shifts / speeds + 16 * EPSILON


class _Search:
    """Newton's method within brackets, for the point `w` of each content `z` at some height."""

    def __init__(self, transform: Transform, z: Any) -> None:
        self._transform, self._z, self._angles = transform, z, np.arcsinh(-z)
        self._points, self.best_points = np.empty((2, len(z)), complex)

    def run(self, wanted: Any, blur: float, width: float) -> Any:
        """Return the times, their errors, and the speeds and heights of the level curves then."""
        count, check_time = len(wanted), costs.surface_stopwatch()
        best, pending = np.full((4, count), math.inf), np.arange(count)
        radii = np.zeros(count)  # logarithms, like their brackets
        low, high = np.log(np.full((2, count), [[EPSILON], [1e7 * width]]))
        earliest, latest = np.zeros(count), np.ones(count)
        for step in range(_MOST_STEPS):
            check_time()
            times, heights, speeds, rates = self._on_circles(pending, np.exp(radii))
            misses, noise = heights - wanted[pending], blur + 4 * EPSILON * np.exp(radii)
            low, latest = np.where(misses > 0, [radii, times], [low, latest])
            high, earliest = np.where(misses > 0, [high, earliest], [radii, times])

            # The speed can change fast, so it only measures a miss that rounding could cause.
            gaps = np.where(abs(misses) <= 2 * noise, abs(misses) / speeds, abs(latest - earliest))
            found = np.array([times, gaps + noise / speeds, speeds, heights])
            # Where rounding blurs the search, its last step need not be its best.
            better = found[1] < best[1, pending]
            kept = pending[better]
            best[:, kept], self.best_points[kept] = found[:, better], self._points[kept]

            guesses = radii + (misses / (speeds * rates)).clip(-2, 2)
            is_trusted = (low < guesses) & (guesses < high) & (step < 8 or step % 2 == 1)
            radii = np.where(is_trusted, guesses, (low + high) / 2)
            go_on = (abs(misses) > blur / 4) & (best[1, pending] > 1e-13) & (high - low > 1e-14)
            pending, radii, low, high, earliest, latest = (
                each[go_on] for each in (pending, radii, low, high, earliest, latest)
            )
            if not len(pending):
                break
        return best

    def _on_circles(self, where: Any, radii: Any) -> Any:
        r"""
        Find `w` with `\arg F(w) = \arg(w - z)` at these distances from `z`.

        Return `t`, the height, its derivative in `t`, and that of `-t` in the radius's logarithm.
        """
        result, pending = np.empty((4, len(where))), np.arange(len(where))
        low, high = np.full((2, len(where)), [[-2 * _FLATTEST], [2 * _FLATTEST]])
        angles, z = self._angles[where], self._z[where]
        for step in range(_MOST_STEPS):
            points = z + radii * (1j / np.cosh(angles) - np.tanh(angles))
            here, offsets = self._transform(points), points - z  # with the rounding of the points
            # Both angles are measured from the nearer end of the real line.
            acute, is_left = np.arctan2(offsets.imag, abs(offsets.real)), offsets.real < 0
            excess = math.pi * (here.base - is_left) + here.turn + np.where(is_left, acute, -acute)
            slope = 1 - offsets * here.derivative
            low, high = np.where(excess > 0, angles, low), np.where(excess > 0, high, angles)
            guesses = _next_angles(angles, excess, slope.real)
            is_last = abs(guesses - angles) <= 1e-8  # then Newton's next step would be rounding
            is_trusted = is_last | (low <= guesses) & (guesses <= high) & (step < 6 or step % 2 > 0)
            guesses = np.where(is_trusted, guesses, (low + high) / 2).clip(-_FLATTEST, _FLATTEST)

            rest = abs(offsets) / np.exp(here.modulus)
            speed = 2 / math.pi * offsets.imag / rest
            # The terms with the excess and the delay stand for the last, tiny step in the angle.
            delay = rest * slope.imag * (guesses - angles) / np.cosh(angles)
            height = here.height(z) - 2 / math.pi * offsets.real * excess + speed * delay
            rate = np.maximum(rest * abs(slope) ** 2 / np.maximum(slope.real, 1e-100), 1e-100)
            result[:, pending] = 1 - rest + delay, height, speed, rate
            self._angles[where[pending]], self._points[where[pending]] = guesses, points
            go_on = ~is_last & (abs(guesses - angles) > 1e-14)
            pending, angles, z, radii, low, high = (
                x[go_on] for x in (pending, guesses, z, radii, low, high)
            )
            if not len(pending):
                break
        return result


def _next_angles(angles: Any, excess: Any, slope: Any) -> Any:
    r"""
    Return Newton's step for an ``excess`` that falls with the angle at the rate ``slope``.

    The excess can vanish at the angles 0 and `\pi` too. Divided by the sine it does not, and is
    nearly linear in the cosine. So the step is taken in that.
    """
    sine, cosine = 1 / np.cosh(angles), -np.tanh(angles)
    with np.errstate(all="ignore"):
        change = excess * sine**2 / (2 * np.maximum(slope * sine + excess * cosine, 0))
        above, below = 1 / (1 + np.exp(-2 * angles)) + change, 1 / (1 + np.exp(2 * angles)) - change
        return (np.log(above.clip(0) / below.clip(0)) / 2).clip(-_FLATTEST, _FLATTEST)
