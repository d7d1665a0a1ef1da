r"""
The level curves of a uniform standard tableau

With `F` as in :mod:`~sage_nps.limit_shape.integrals.potential`, the points `w`
of the upper half plane with `(1 - t) \operatorname{Im} F(w) = \operatorname{Im} w`
form the graph of a function of `\operatorname{Re} w`, which is 0 where there is
no such point. As `w` runs along it, `z = w - (1 - t) F(w)` runs through the real
line. The height and the slope of the level curve at `z` are explicit in `w`; see
:doc:`/proofs/level_curves`.
"""

from __future__ import annotations

import math
from itertools import islice
from typing import Any

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from sage_nps.limit_shape import costs
from sage_nps.limit_shape.fitting.chebyshev import fit_arcs
from sage_nps.limit_shape.fitting.samples import Samples
from sage_nps.limit_shape.geometry.approximation import matching_polygons
from sage_nps.limit_shape.geometry.arcs import EPSILON, Arcs, ErrorBudget
from sage_nps.limit_shape.integrals.potential import Transform, polygon_potential, polygon_transform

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


def _inherited_error(budget: ErrorBudget, points: Any, t: float) -> Any:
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
    check_time = costs.level_stopwatch(polygon.count)
    (*coarser, transform), potential = transforms, polygon_potential(polygon)[0]
    width = potential.corners[-1] - potential.corners[0]

    def table(reals: Any) -> Any:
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


def _imaginary_parts(transform: Transform, width: float, reals: Any, t: float) -> Any:
    r"""
    Return `\operatorname{Im} w` for the points `w` of time ``t`` with these real parts.

    Where there is no such point, the result is tiny. With `q = (\operatorname{Im} w)^2`, the
    ratio `(1 - t)/t` is a concave rising function of `q`, at least `q` and nearly linear.
    So the secant method converges fast.
    """
    wanted = (1 - t) / t
    least = (EPSILON * width) ** 2

    def excess(where: Any, squares: Any) -> Any:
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
    transform: Transform, points: Any, t: float, contents: Any = None
) -> tuple[Any, Any, Any]:
    """Return the content, the height and the slope of the level curve for points `w`."""
    here = transform(points)
    logarithm = here.of_f + math.log1p(-t)
    if contents is None:
        contents = (points - np.exp(logarithm)).real
    shift = points - contents
    action = (points * logarithm - here.weighted - shift * np.log(shift)).imag
    slopes = (1 - 2 * logarithm.imag / math.pi).clip(-1, 1)
    return contents, contents - 2 / math.pi * action, slopes
