r"""
Fitting polynomial arcs to a function

The interval is halved until, on each part, a Chebyshev interpolant fits the *thickness*
`\gamma(x) - |x|`. A part that becomes very narrow holds a kink, which is then located. Last,
neighbours that one polynomial fits are joined, so that arcs end at the kinks.

Each step treats all parts at once, as an array of records: the ends ``low`` and ``high``,
the Chebyshev ``series``, and the ``misfit``, which estimates its largest error.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial, chebyshev

from sage_nps.limit_shape.fitting import validity
from sage_nps.limit_shape.fitting.samples import Samples
from sage_nps.limit_shape.geometry.arcs import EPSILON, Arcs, ErrorBudget

_DEGREE = 16
_NODES = (chebyshev.chebpts2(_DEGREE + 1) + 1) / 2
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(2 * _NODES - 1, _DEGREE)).T
_TO_POWERS = np.array(
    [
        np.pad(Chebyshev.basis(k, [0, 1]).convert(kind=Polynomial).coef, (0, _DEGREE - k))
        for k in range(_DEGREE + 1)
    ]
)
_SIGNS = (-1.0) ** np.arange(_DEGREE + 1)
_PART = np.dtype(
    [("low", float), ("high", float), ("series", float, _DEGREE + 1), ("misfit", float)]
)
_MOST_PARTS = 4096  # at one level of halving; more means noise
_ACCURACY = 1e-12  # relative to the height at 0


def fit_arcs(samples: Samples, normalize: bool) -> Arcs:
    """Return the arcs of a sampled curve, after checking that it is a limit curve."""
    parts = _bisect(samples)
    samples.check()
    return _assemble(_join(parts, samples), samples, normalize)


def _nodes(lows: Any, highs: Any) -> Any:
    lows, highs = lows[:, None], highs[:, None]
    return (lows * (1 - _NODES) + highs * _NODES).clip(lows, highs)


def _evaluate(parts: Any, xs: Any) -> Any:
    r"""
    Return the thickness at ``xs`` by the interpolants of ``parts``, ordered from left to right.
    """
    owners = (np.searchsorted(parts["low"], xs, "right") - 1).clip(0)
    lows, highs = parts["low"][owners], parts["high"][owners]
    places = (2 * (xs - lows) / (highs - lows) - 1).clip(-1, 1)
    return chebyshev.chebval(places, parts["series"].T[:, owners], tensor=False)


def _fit(function: Callable[[Any], Any], lows: Any, highs: Any, known: tuple[Any, Any]) -> Any:
    r"""
    Return the parts that interpolate a function on intervals, ordered from left to right.

    ``known`` has further abscissas and values. Missing one of these counts towards the misfit.
    """
    values = function(_nodes(lows, highs))
    series = np.einsum("ij,jk->ik", values - values[:, :1], _TO_SERIES)
    series[:, 0] += values[:, 0]
    parts = np.empty(len(lows), _PART)
    parts["low"], parts["high"] = lows, highs
    parts["misfit"] = 2 * abs(series[:, -4:]).sum(axis=1)
    # Coefficients at the level of rounding would only add false maxima.
    rounding = 2 * EPSILON * (values.max(axis=1) + np.maximum(-lows, highs))
    kept = np.logical_or.accumulate(abs(series[:, ::-1]) > rounding[:, None], axis=1)[:, ::-1]
    series *= kept
    # A linear correction restores the values at the ends, so that neighbours still meet.
    left, right = values[:, 0] - (series * _SIGNS).sum(axis=1), values[:, -1] - series.sum(axis=1)
    series[:, 0] += (right + left) / 2
    series[:, 1] += (right - left) / 2
    parts["series"] = series
    xs, expected = known
    owners = np.searchsorted(lows, xs, "right") - 1
    inside = (owners >= 0) & (xs <= highs[owners])
    misses = abs(_evaluate(parts, xs[inside]) - expected[inside])
    np.maximum.at(parts["misfit"], owners[inside], misses)
    return parts


def _noise_floor(parts: Any, samples: Samples) -> Any:
    """Return the error of the function itself on each part: its rounding and its noise."""
    heights = np.maximum(-parts["low"], parts["high"]) + abs(parts["series"][:, 0])
    noise = samples.uncertainty(_nodes(parts["low"], parts["high"])).max(axis=1)
    noise = np.maximum(noise, samples.end_noise((parts["low"] + parts["high"]) / 2))
    return 4 * EPSILON * heights + noise


def _is_good(parts: Any, samples: Samples) -> Any:
    r"""
    Return which fits are as good as the integrals need, or as the function allows.

    A misfit enters an integral times the length of its part and its distance from 0.
    """
    size = samples.thickness
    lengths = (parts["high"] - parts["low"]) / size
    reaches = np.maximum(-parts["low"], parts["high"]) / size
    weights = np.maximum(lengths * reaches, (1000 * lengths).clip(0.01, 1))
    return parts["misfit"] <= _ACCURACY * size / weights + 5 * _noise_floor(parts, samples)


def _bisect(samples: Samples) -> Any:
    """Return parts that cover the curve from left to right. None has 0 inside."""
    narrow = max(1e-7 * samples.thickness, 1000 * EPSILON * (samples.high - samples.low))
    lows, highs = np.array([samples.low, 0]), np.array([0, samples.high])
    done, kinks = [], []
    while len(lows):
        parts = _fit(samples, lows, highs, samples.grid)
        good = _is_good(parts, samples)
        if 2 * (~good).sum() > _MOST_PARTS:
            # So many misfits suggest noise on a stretch too short for the grid to measure it.
            noise = float(np.median(parts["misfit"][~good]))
            if noise <= 1e-6 * samples.thickness:
                samples.noise = max(samples.noise, noise)
                good = _is_good(parts, samples)
        if 2 * (~good).sum() > _MOST_PARTS:
            samples.check()
            raise ValueError(
                f"f has too much noise or too many kinks, as near x = {lows[~good][0]:.6g}; "
                "give its corners to from_points instead"
            )
        done.append(parts[good])
        kinks.append(parts[~good & (highs - lows <= narrow)])
        rest = parts[~good & (highs - lows > narrow)]
        middles = (rest["low"] + rest["high"]) / 2
        lows, highs = np.sort([*rest["low"], *middles]), np.sort([*middles, *rest["high"]])
    if len(kinked := np.concatenate(kinks)):
        done.append(_split_at_kinks(kinked["low"], kinked["high"], samples))
    parts = np.concatenate(done)
    return parts[np.argsort(parts["low"])]


def _split_at_kinks(lows: Any, highs: Any, samples: Samples) -> Any:
    """Return two straight parts for each interval, which meet at the kink in it."""
    start, end = samples(lows), samples(highs)
    slopes, rows = (end - start) / (highs - lows), np.arange(len(lows))
    left, right = lows, highs
    for _ in range(12):
        xs = np.linspace(left, right, 9)
        best = abs(samples(xs) - start - slopes * (xs - lows)).argmax(axis=0)
        left, kinks, right = (xs[(best + step).clip(0, 8), rows] for step in (-1, 0, 1))
    lows, highs = np.append(lows, kinks), np.append(kinks, highs)
    lows, highs = lows[lows < highs], highs[lows < highs]
    start, middle, end = samples(np.array([lows, (lows + highs) / 2, highs]))
    chords = np.zeros(len(lows), _PART)
    chords["low"], chords["high"], chords["misfit"] = lows, highs, abs(start + end - 2 * middle)
    chords["series"][:, 0], chords["series"][:, 1] = (end + start) / 2, (end - start) / 2
    return chords


def _join(parts: Any, samples: Samples) -> Any:
    """Join neighbouring parts while one polynomial fits all their samples; `f` is not called."""
    xs, heights = samples.seen()
    known, original = (xs, (heights - abs(xs)).clip(0)), parts
    parts, refused = parts.copy(), np.zeros(len(parts), bool)  # whether joining the next failed
    turn = 0
    while (open_ends := ~refused[:-1] & (parts["high"][:-1] != 0)).any():
        first = np.flatnonzero(open_ends & (np.arange(len(open_ends)) % 2 == turn))
        turn = 1 - turn
        if len(first):
            lows, highs = parts["low"][first], parts["high"][first + 1]
            unions = _fit(lambda places: _evaluate(original, places), lows, highs, known)
            good = _is_good(unions, samples)
            parts[first[good] + 1], refused[first[~good]] = unions[good], True
            parts, refused = np.delete(parts, first[good]), np.delete(refused, first[good])
    return parts


def _cut_at_turns(parts: Any, samples: Samples) -> Any:
    """Return the parts, cut where the height has a maximum or a minimum."""
    slopes = chebyshev.chebder(parts["series"], axis=1)
    slopes[:, 0] += np.where(parts["low"] < 0, -1, 1) * (parts["high"] - parts["low"]) / 2
    suspects = abs(slopes[:, 0]) < abs(slopes[:, 1:]).sum(axis=1)
    rounding = 64 * EPSILON * (samples.high - samples.low)
    pieces = [parts[~suspects]]
    for index in np.flatnonzero(suspects):
        part = parts[index : index + 1]
        low, high = part["low"][0], part["high"][0]
        slope = Chebyshev(slopes[index], [low, high]).trim()
        turns = {z.real for z in slope.roots() if abs(z.imag) < high - low}
        inner = sorted(z for z in turns if low + rounding < z < high - rounding)
        signs = np.sign(slope(np.convolve([low, *inner, high], [0.5, 0.5], "valid")))
        knots = np.array([low, *np.compress(signs[:-1] != signs[1:], inner), high])
        nothing = np.empty(0), np.empty(0)
        pieces.append(_fit(partial(_evaluate, part), knots[:-1], knots[1:], nothing))
        pieces[-1]["misfit"] = part["misfit"]
    parts = np.concatenate(pieces)
    return parts[np.argsort(parts["low"])]


def _assemble(parts: Any, samples: Samples, normalize: bool) -> Arcs:
    """Return the parts as arcs that end on both axes, together with their error budget."""
    floor = _noise_floor(parts, samples)
    largest = abs(parts["series"]).sum(axis=1)
    present = np.flatnonzero(largest > 8 * floor)
    validity.check_area(len(present), normalize=True, exact=False)
    kept = np.zeros(len(parts), bool)
    kept[present[0] : present[-1] + 1] = True
    misfits = np.maximum(parts["misfit"], floor) + np.where(kept, 0, largest)
    lows, highs = parts["low"], parts["high"]
    # A tail thinner than the rounding is invisible. We assume that it ends at twice the distance.
    tails = np.array([samples.low, samples.high])
    hidden = 4 * EPSILON * abs(tails) + samples.uncertainty(tails) / 4
    root = math.sqrt(2)
    budget = ErrorBudget(
        root * np.append(misfits, hidden),
        np.append(misfits * (highs - lows), hidden * abs(tails)),
        np.append(largest / 2 + highs.clip(0), [0, 2 * tails[1]]) * root,
        np.append(largest / 2 - lows.clip(None, 0), [-2 * tails[0], 0]) * root,
        samples.noise if samples.noise > _ACCURACY * samples.thickness / 100 else 0.0,
    )

    parts = _cut_at_turns(parts[kept], samples)
    thickness = np.einsum("ij,jk->ki", parts["series"], _TO_POWERS) / root
    line = np.zeros_like(thickness)
    line[0], line[1] = root * parts["low"], root * (parts["high"] - parts["low"])
    on_left = parts["low"] < 0
    u, v = thickness + line * ~on_left, thickness - line * on_left
    rounding, closing = 64 * EPSILON * (samples.high - samples.low), np.zeros((2, _DEGREE + 1, 1))
    if u[0, 0] > rounding:
        closing[0, 1], closing[1, 0] = u[0, 0], v[0, 0]
        u, v = np.hstack([closing[0], u]), np.hstack([closing[1], v])
    if (bottom := v[:, -1].sum()) > rounding:
        closing[0, :2, 0], closing[1, :2, 0] = (u[:, -1].sum(), 0), (bottom, -bottom)
        u, v = np.hstack([u, closing[0]]), np.hstack([v, closing[1]])
    degree = np.flatnonzero(u.any(axis=1) | v.any(axis=1))[-1]
    arcs = Arcs(u[: degree + 1], v[: degree + 1], budget)
    area = arcs.integral(1, 0, 0)
    validity.check_area(area, normalize, exact=False, uncertainty=budget.areas.sum())
    return arcs.dilated(1 / math.sqrt(area)) if normalize else arcs
