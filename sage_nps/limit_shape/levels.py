r"""
The level curves and the limit surface of a uniform standard tableau

With `F` as in :mod:`~sage_nps.limit_shape.average`, the points `w`
of the upper half plane with `(1 - t) \operatorname{Im} F(w) = \operatorname{Im} w`
form the graph of a function of `\operatorname{Re} w`, which is 0 where there is
no such point. As `w` runs along it, `z = w - (1 - t) F(w)` runs through the real
line. The height and the slope of the level curve at `z` are explicit in `w`; see
:doc:`/proofs/level_curves`.

In the coordinates `z = u - v` and `h = u + v`, the level curve of time `t` belongs at `z` to the
point `w` with `w - z = (1 - t) F(w)`. As `t` rises, `|w - z|` falls strictly, and each circle
around `z` has one such point; see :doc:`/proofs/level_curves`. So an inner search finds the
angle of `w - z` on a circle, and an outer one finds the radius at which the height is `h`.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import islice
from typing import Any

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from sage_nps.limit_shape.arcs import EPSILON, Arcs, ArrayBoundary, ErrorBudget, matching_polygons
from sage_nps.limit_shape.average import Transform, polygon_potential, polygon_transform
from sage_nps.limit_shape.fitting import Samples, fit_arcs
from sage_nps.limit_shape.integrals import FEWER_CORNERS
from sage_nps.limits import require, stopwatch

_ACCURACY = 1e-11  # relative to the size of the level curve
_MOST_POINTS = 10**5


def level_arcs(arcs: Arcs, t: float, transform: Transform | None = None) -> Arcs:
    r"""
    Return the curve that encloses the share ``t`` of the entries, dilated to the area 1.

    Without its ``transform``, a curved boundary is replaced by polygons.
    """
    rounding = _rounding(arcs, t, 1e-6)
    polygons = [arcs] if arcs.degree == 1 else list(islice(matching_polygons(arcs, 2e-8), 2))
    transforms = [transform] if transform else list(map(polygon_transform, polygons))
    aim = _ACCURACY * math.sqrt(t) + rounding
    points, contents, heights, slopes, errors = _sample_level(polygons[-1], transforms, t, aim)
    errors += rounding + _inherited_error(arcs.error_budget, points, t)
    errors = np.maximum.reduce([errors, np.roll(errors, 1), np.roll(errors, -1)])
    scale = math.sqrt(2 * t)
    xs = contents / scale
    spline = CubicHermiteSpline(xs, heights / scale, slopes)
    samples = Samples(spline, xs[0], xs[-1], lambda x: np.interp(x, xs, errors / scale))
    # The area must come out as 1 by itself, which checks all of the above.
    try:
        level = fit_arcs(samples, normalize=False)
    except ValueError as error:
        raise ArithmeticError(f"the level curve for t = {t:g} is out of reach: {error}") from None
    level.error_budget = level.error_budget._replace(noise=arcs.error_budget.noise)
    return level


def level_sketch(arcs: Arcs, t: float) -> list[tuple[float, float]]:
    """Return points of the level curve at its true size, good enough for a picture."""
    t = min(t, 1 - 1e-9)
    aim = 1e-6 * math.sqrt(t) + _rounding(arcs, t, 0.01)
    polygon = arcs if arcs.degree == 1 else next(matching_polygons(arcs, 1e-6))
    _, contents, heights, slopes, _ = _sample_level(polygon, [polygon_transform(polygon)], t, aim)
    places = np.interp(np.arange(8 * len(contents) - 7) / 8, np.arange(len(contents)), contents)
    heights = CubicHermiteSpline(contents, heights, slopes)(places)
    # Beyond its ends the curve runs along the axes.
    above = np.flatnonzero(heights - abs(places) > 10 * aim)
    kept = slice(max(above[0] - 1, 0), above[-1] + 2)
    return list(zip(*(np.array([places, heights])[:, kept] / math.sqrt(2)).tolist()))


def _rounding(arcs: Arcs, t: float, most: float) -> float:
    """Return the heights' rounding error; raise if it could change the area by over ``most``."""
    width = arcs.us[-1] + arcs.vs[0]
    rounding = 32 * EPSILON * (width + 1 / math.sqrt(t)) * (1 + abs(math.log(t)))
    if rounding * width > most * math.sqrt(t):
        raise ValueError(f"the level t = {t:g} of this shape is too thin for floating point")
    return rounding


def _inherited_error(budget: ErrorBudget, points: np.ndarray, t: float) -> np.ndarray:
    r"""
    Return how far the errors of a curve can move its level curve at the points `w`.

    To first order, the level curve moves by the mean of the curve's change under the
    Poisson kernel of `w`. The dilation to the area 1 adds to that.
    """
    largest, area = budget.heights.max(initial=0), budget.areas.sum()
    return np.minimum(largest, area / points.imag) + area * math.sqrt(t)


def _sample_level(
    polygon: Arcs, transforms: list[Transform], t: float, aim: float
) -> tuple[Any, ...]:
    r"""
    Return arrays along the level curve: `w`, content, height, slope, and error of the height.

    The points are so close that cubic interpolation has an error below ``aim``. The level
    curve is that of the last of the ``transforms``. Its difference from that of an earlier,
    coarser one counts as an error, and the points are not refined far below that. The
    ``polygon`` tells where to look.
    """
    check_time = level_stopwatch(polygon.count)
    (*coarser, transform), potential = transforms, polygon_potential(polygon)[0]
    width = potential.corners[-1] - potential.corners[0]

    def table(reals: np.ndarray) -> np.ndarray:
        points = reals + 1j * _imaginary_parts(transform, width, reals, t)
        contents, heights, slopes = _height(transform, points, t)
        # The height is stationary in w, so the same points serve for the coarser polygon.
        differences = [abs(heights - _height(other, points, t, contents)[1]) for other in coarser]
        check_time()
        return np.array(
            [reals, points.imag, contents, heights, slopes, sum(differences, 0 * reals)]
        )

    corners, reach = potential.corners, 1.01 * math.sqrt((1 - t) / t) + 0.01
    sharpest = corners[np.argsort(-abs(potential.weights[0]), kind="stable")[:64]]
    even = np.linspace(corners[0] - reach, corners[-1] + reach, 128)
    found = [table(np.union1d(even, sharpest))]
    left, right = found[0][:, :-1], found[0][:, 1:]
    while left.size:
        middle = table((left[0] + right[0]) / 2)
        (z0, h0, s0), (z1, h1, s1), (z, h, s) = left[2:5], right[2:5], middle[2:5]
        run = np.maximum(z1 - z0, aim / 4)
        p, chord = (z - z0) / run, (h1 - h0) / run
        cubic = h0 + run * p * (chord + (1 - p) * ((1 - p) * (s0 - chord) - p * (s1 - chord)))
        # Simpson's rule on the slopes sees an error that vanishes at the middle by chance.
        slope = chord + (1 - p) * (1 - 3 * p) * (s0 - chord) + p * (3 * p - 2) * (s1 - chord)
        miss = np.minimum(abs(cubic - h) + abs(slope - s) * run / 8, run)
        uncertainty = np.maximum.reduce([left[5], middle[5], right[5]])
        again = (miss > aim + uncertainty / 4) & (left[0] < middle[0]) & (middle[0] < right[0])
        if sum(block.shape[1] for block in found) > _MOST_POINTS:
            again[:] = False
        middle[5] += np.where(again, 0, miss)
        found.append(middle)
        left = np.hstack([left[:, again], middle[:, again]])
        right = np.hstack([middle[:, again], right[:, again]])
    rows = np.hstack(found)
    rows = rows[:, np.argsort(rows[0])]
    rising = np.append(True, rows[2, 1:] > np.maximum.accumulate(rows[2])[:-1] + aim / 16)
    real, imaginary, *rest = rows[:, rising]
    return (real + 1j * imaginary, *rest)


def _imaginary_parts(transform: Transform, width: float, reals: np.ndarray, t: float) -> np.ndarray:
    r"""
    Return `\operatorname{Im} w` for the points `w` of time ``t`` with these real parts.

    Where there is no such point, the result is tiny. With `q = (\operatorname{Im} w)^2`, the
    ratio `(1 - t)/t` is a concave rising function of `q`, at least `q` and nearly linear.
    So the secant method converges fast.
    """
    wanted = (1 - t) / t
    least = (EPSILON * width) ** 2

    def excess(where: np.ndarray, squares: np.ndarray) -> np.ndarray:
        points = reals[where] + 1j * np.sqrt(squares)
        here = transform(points)
        ratio = np.exp(here.modulus) * here.sine / points.imag
        return 1 / np.maximum(ratio - 1, 1e-100) / wanted - 1

    result = np.full(len(reals), 1.01 * wanted + least)
    pending, low, high = np.arange(len(reals)), np.full(len(reals), least), result.copy()
    previous, before = high, excess(pending, high)
    squares = high / 2
    for step in range(80):
        result[pending], now = squares, excess(pending, squares)
        low, high = np.where(now < 0, squares, low), np.where(now < 0, high, squares)
        with np.errstate(all="ignore"):
            guess = squares - now * (squares - previous) / (now - before)
        fallback = np.where(low > least, np.sqrt(low * high), np.maximum(high / 1e4, least))
        guess = np.where((low < guess) & (guess < high) & (step % 8 < 7), guess, fallback)
        go_on = (abs(now) > 1e-13 / t) & (high - low > 1e-12 * high)
        if not go_on.any():
            break
        pending, low, high, previous, before, squares = (
            array[go_on] for array in (pending, low, high, squares, now, guess)
        )
    return np.sqrt(result)


def _height(
    transform: Transform, points: np.ndarray, t: float, contents: Any = None
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the content, the height and the slope of the level curve for points `w`."""
    here = transform(points)
    logarithm = here.of_f + math.log1p(-t)
    if contents is None:
        contents = (points - np.exp(logarithm)).real
    shift = points - contents
    action = (points * logarithm - here.weighted - shift * np.log(shift)).imag
    slopes = (1 - 2 * logarithm.imag / math.pi).clip(-1, 1)
    return contents, contents - 2 / math.pi * action, slopes


# --- The limit surface: the time at which the level curves reach a point


_MOST_REFINEMENTS = 6
# An angle is kept as log(tan(angle / 2)), which is precise near 0 and near pi.
_FLATTEST = 40.0
_MOST_STEPS = 120


def height_error(arcs: Arcs, with_fit: bool = True) -> float:
    """Return the error of a height `u + v`, from rounding and from the fit of the arcs."""
    fit = arcs.error_budget.heights.max(initial=0) if with_fit else 0
    return 8 * EPSILON * (arcs.us[-1] + arcs.vs[0]) + fit


def surface_of_arcs(
    arcs: Arcs, contents: np.ndarray, heights: np.ndarray, tolerance: float
) -> tuple[np.ndarray, np.ndarray]:
    r"""
    Return the surface at points of the closed region, and estimates of its errors.

    A curve is replaced by finer and finer polygons, for the points that still need them.
    """
    scale = arcs.integral(1, 0, 0) ** -0.5

    def on_polygon(
        polygon: Arcs, where: np.ndarray, coarser: Arcs | None
    ) -> tuple[np.ndarray, np.ndarray]:
        own = polygon_transform(polygon, 1e-15)
        other = polygon_transform(coarser, 1e-15) if coarser else None
        points = scale * contents[where], scale * heights[where]
        return solve_surface(own, polygon.dilated(scale), *points, height_error(arcs), other)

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
    contents: np.ndarray,
    heights: np.ndarray,
    uncertainty: float,
    coarser: Transform | None = None,
) -> tuple[np.ndarray, np.ndarray]:
    r"""
    Return the surface of the curve with this ``transform``, and estimates of its errors.

    ``uncertainty`` is the error of a height. The difference from ``coarser`` adds to it.
    """
    # The level curves rest on the axes, on the boundary and on the lines of a jump. Just inside
    # the region and just below such a line they move, and the time there is the one we want.
    z = contents.clip(32 * uncertainty - arcs.vs[0], arcs.us[-1] - 32 * uncertainty)
    top = sum(ArrayBoundary(arcs).with_content(z))
    wanted = np.maximum(np.minimum(heights, top) - uncertainty, abs(z) + uncertainty)
    search = _Search(transform, z)
    times, errors, speeds, reached = search.run(wanted, uncertainty, arcs.us[-1] + arcs.vs[0])

    shifts = abs(z - contents)
    if coarser:
        # The modulus bounds the change of the height, and does not vanish by chance.
        w = search.best_points
        here, there = transform(w), coarser(w)
        shifts += abs(w * (here.of_f - there.of_f) - (here.weighted - there.weighted))
    # Where the region is thinner than the uncertainty, the search ends at the time 1, as at a tip.
    from_tip = 1 - abs(z) / np.where(z < 0, arcs.vs[0], arcs.us[-1])
    errors += np.where(top - abs(z) < 4 * uncertainty, from_tip, 0)
    # One more step undoes the move off the line.
    times += ((heights - reached) / speeds).clip(-errors, errors)
    return times.clip(0, 1), errors + shifts / speeds + 16 * EPSILON


class _Search:
    """Newton's method within brackets, for the point `w` of each content `z` at some height."""

    def __init__(self, transform: Transform, z: np.ndarray) -> None:
        self._transform, self._z, self._angles = transform, z, np.arcsinh(-z)
        self._points, self.best_points = np.empty((2, len(z)), complex)

    def run(self, wanted: np.ndarray, uncertainty: float, width: float) -> np.ndarray:
        """Return the times, their errors, and the speeds and heights of the level curves then."""
        count, check_time = len(wanted), surface_stopwatch()
        best, pending = np.full((4, count), math.inf), np.arange(count)
        radii = np.zeros(count)  # logarithms, like their brackets
        low, high = np.log(np.full((2, count), [[EPSILON], [1e7 * width]]))
        earliest, latest, missed = np.zeros(count), np.ones(count), np.zeros(count)
        for step in range(_MOST_STEPS):
            check_time()
            times, heights, speeds, rates = self._on_circles(pending, np.exp(radii))
            misses, noise = heights - wanted[pending], uncertainty + 4 * EPSILON * np.exp(radii)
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
            # Halving a wide bracket loses the angle, so it waits while Newton's method converges.
            converges, missed[pending] = abs(misses) < missed[pending] / 10, abs(misses)
            is_trusted = (
                (low < guesses) & (guesses < high) & (converges | (step < 8 or step % 2 == 1))
            )
            radii = np.where(is_trusted, guesses, (low + high) / 2)
            go_on = (
                (abs(misses) > uncertainty / 4) & (best[1, pending] > 1e-13) & (high - low > 1e-14)
            )
            pending, radii, low, high, earliest, latest = (
                each[go_on] for each in (pending, radii, low, high, earliest, latest)
            )
            if not len(pending):
                break
        return best

    def _on_circles(self, where: np.ndarray, radii: np.ndarray) -> np.ndarray:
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


def _next_angles(angles: np.ndarray, excess: np.ndarray, slope: np.ndarray) -> np.ndarray:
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


# --- Estimates of cost, fitted to timings


def surface_stopwatch() -> Callable[[], None]:
    """Return a function to check the time that the surface has used."""
    return stopwatch("the surface", 0, 0, "fewer points")


def level_stopwatch(sides: int) -> Callable[[], None]:
    """Check the cost of a polygon's level curve; return a function to check the time used."""
    seconds = 2e-3 * sides
    require("a level curve", seconds=seconds, instead=FEWER_CORNERS)
    return stopwatch("a level curve", seconds, 0, FEWER_CORNERS)
