r"""
Fitting polynomial arcs to a user's function
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial, chebyshev

from sage_nps.limit_shape import validity
from sage_nps.limit_shape.arcs import EPSILON, Arcs, ErrorBudget

# --- Sampling a curve that is given as a function
#
# The samples are of its *thickness* `\gamma(x) - |x|`, which falls to 0 on both
# sides. They tell where the curve ends, how noisy the function is, and whether it
# is a limit curve at all.


# The number of evenly spaced samples that every fit must match, to catch narrow bumps. It avoids
# steps that are a power of two, at which a function's rounding errors would not show.
GRID = 8210
_MOST_NOISE = 0.01  # relative to the height at 0


class Samples:
    r"""
    The thickness of a curve as a function of arrays, which records all its values.

    INPUT:

    - ``function`` -- the height `\gamma` on arrays, NaN where it has no value
    - ``low``, ``high`` -- the ends of its interval
    - ``known_error`` -- (optional) a bound on the error of the function, on
      arrays; without it the noise is measured
    - ``least_noise`` -- (default: 0) noise that the function is known to have
    - ``rounds`` -- (default: ``True``) whether a function that is constant between jumps counts
      as rounded

    The attributes ``low`` and ``high`` are narrowed to where the curve is above `|x|`.
    ``thickness`` is `\gamma(0)`, and ``grid`` has evenly spaced abscissas with their values.
    """

    def __init__(
        self,
        function: Callable[[Any], Any],
        low: float,
        high: float,
        known_error: Callable[[Any], Any] | None = None,
        least_noise: float = 0.0,
        rounds: bool = True,
    ) -> None:
        self._function, self._known_error, self._rounds = function, known_error, rounds
        self._width = high - low
        self.low, self.high = valid_values(function, np.array([low, high]), 1e-6 * self._width)[0]
        self._ends = self.low, self.high
        self._seen: list[Any] = []
        self.thickness = float(self(np.zeros(1))[0])
        while True:
            self._width = self.high - self.low
            xs = np.linspace(self.low, self.high, GRID)
            values = self(xs)
            heights = self._seen[-1][1]
            self.noise = max(least_noise, self._noise_of(xs, heights))
            self.check()
            validity.check_area(self.thickness, normalize=True, exact=False)
            # The thickness never grows outwards, so the curve ends where it first vanishes.
            gone = xs[values <= 4 * EPSILON * abs(xs)]
            self.low = gone[gone < 0].max(initial=self.low)
            self.high = gone[gone > 0].min(initial=self.high)
            inside = (self.low <= xs) & (xs <= self.high)
            self.grid = xs[inside], values[inside]
            if 4 * inside.sum() > GRID:
                break
            self._seen = []
        self._seen = [(xs[inside], heights[inside])]
        if self.noise and not inside.all():
            self.noise = max(least_noise, self._noise_of(*self._seen[0]))
        if self.noise > _MOST_NOISE * self.thickness:
            raise ValueError(
                f"f has noise of about {self.noise:.1g}, too much for a curve of height "
                f"{self.thickness:.2g}; compute it more precisely"
            )

    def __call__(self, xs: np.ndarray) -> np.ndarray:
        """Return the thickness at an array of abscissas."""
        flat = xs.ravel()
        heights = valid_values(self._function, flat, 1e-14 * self._width)[1]
        self._seen.append((flat, heights))
        return (heights - abs(flat)).clip(0).reshape(xs.shape)

    def uncertainty(self, xs: np.ndarray) -> np.ndarray:
        """Return a bound on the error of the function at ``xs``, apart from rounding."""
        return self.noise + (self._known_error(xs) if self._known_error else 0 * xs)

    def end_noise(self, xs: np.ndarray) -> np.ndarray:
        """Return the error at ``xs`` if a square root at each end magnifies the noise."""
        if not self.noise:
            return 0 * xs
        distances = np.minimum(xs - self._ends[0], self._ends[1] - xs).clip(0) + self.noise
        return self.noise * np.sqrt(self.thickness / distances)

    def seen(self) -> tuple[np.ndarray, np.ndarray]:
        """Return all abscissas sampled so far, from left to right, and the heights there."""
        xs, heights = (np.concatenate(column) for column in zip(*self._seen))
        xs, first = np.unique(xs, return_index=True)
        return xs, heights[first]

    def check(self) -> None:
        """Raise an error unless all samples so far lie on a limit curve."""
        xs, heights = self.seen()
        slack = (
            validity.rounding_slack(self.thickness, self._width) + 4 * self.uncertainty(xs).max()
        )
        extra = 4 * self.end_noise(xs)
        if (extra > 4 * slack).any() and (abs(heights - abs(xs)) < extra)[[0, -1]].all():
            # The noisiest samples, next to the ends, are replaced by segments of slope 1 and -1.
            xs, heights = xs[extra <= 4 * slack], heights[extra <= 4 * slack]
            left, right = (xs[0] - heights[0]) / 2, (xs[-1] + heights[-1]) / 2
            xs, heights = np.hstack([left, xs, right]), np.hstack([-left, heights, right])
            slack *= 4
        validity.check_samples(xs, heights, slack, self.thickness, french=False)

    def _noise_of(self, xs: np.ndarray, heights: np.ndarray) -> float:
        return 0.0 if self._known_error else noise_of(self._function, xs, heights, self._rounds)


def noise_of(
    function: Callable[[Any], Any], xs: np.ndarray, values: np.ndarray, rounds: bool = True
) -> float:
    r"""
    Return the size of a function's noise beyond the rounding of floats, from an even grid.

    Sixth differences hide a smooth function and show noise. They show kinks
    too, but between two kinks the function is smooth, and noise is not.
    A function that is constant between its kinks counts as rounded, if ``rounds``.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_nps.limit_shape.fitting import noise_of
        sage: xs, kinked = np.linspace(0r, 1r, 8000r), lambda x: abs(np.sin(999r * x))
        sage: noise_of(kinked, xs, kinked(xs))
        0.0
    """

    def roughness(places: np.ndarray, heights: np.ndarray) -> np.ndarray:
        rounding = 2 * EPSILON * (abs(places) + abs(heights))[..., 3:-3]
        return abs(np.diff(heights, 6)) / 25 - rounding

    rough = roughness(xs, values)
    noise = float(np.sort(rough)[-len(rough) // 20])
    if not noise > 0:
        return 0.0
    suspects = xs[3:-3][rough >= noise]
    places = suspects[:: len(suspects) // 32 + 1, None]
    places = places + (xs[1] - xs[0]) * np.linspace(0.37, 0.43, 12)
    probes = function(places.ravel()).reshape(places.shape)
    noisy = roughness(places, probes).max(axis=1) > noise / 30
    if rounds:
        noisy |= np.ptp(probes, axis=1) == 0
    return noise if noisy.mean() >= 0.75 else 0.0


def has_few_steps(function: Callable[[Any], Any], low: float, high: float) -> bool:
    """Return whether a function has plateaus, and not far more of them than a fit can follow."""
    xs, spacing = np.linspace(low, high, 200)[:-1], (high - low) / GRID
    here, nearby, further = (function(xs + share * spacing) for share in (0, 1e-4, 1))
    return bool((here == nearby).any() and ((here == nearby) & (here != further)).mean() < 0.25)


def valid_values(
    function: Callable[[Any], Any], xs: np.ndarray, reach: float
) -> tuple[np.ndarray, np.ndarray]:
    r"""
    Return abscissas and the function's values there.

    An abscissa at which the value is NaN, through rounding or `0/0`, is moved towards 0 by
    at most ``reach``.
    """
    places, values = xs.copy(), function(xs)
    step = min(reach / 128, EPSILON * float(abs(xs).max(initial=0)) / 2 or reach)
    while len(bad := np.flatnonzero(np.isnan(values))):
        if not 0 < step <= reach:
            raise ValueError(f"the curve has no real value at x = {xs[bad[0]]:.8g}")
        # At 0 the step goes to the right, where a French curve lies.
        places[bad] = xs[bad] - np.where(xs[bad] > 0, step, -step)
        values[bad[:1]] = function(places[bad[:1]])
        if len(bad) > 1 and not np.isnan(values[bad[0]]):
            values[bad[1:]] = function(places[bad[1:]])
        step *= 2
    return places, values


# --- Sampling a curve that is given in French coordinates
#
# The user's function is the height `v` over the point `u` of the first row. The fit needs
# `\gamma(x)`, so each of its samples solves `u - v = \sqrt 2 x` on the boundary.


_SECANT_STEPS = 8


def french_samples(function: Callable[[Any], Any], end: float, rounds: bool = True) -> Samples:
    r"""Return the samples of `\gamma` for the diagram under a falling function on ``(0, end)``."""
    (start, end), _ = valid_values(function, np.array([0, end]), 1e-6 * end)

    def heights(us: np.ndarray) -> np.ndarray:
        distinct, back = np.unique(us, return_inverse=True)
        return valid_values(function, distinct, 1e-14 * end)[1][back]

    even = np.linspace(start, end, GRID)
    # More samples crowd at the ends, where the function is often steep or infinite.
    near = (end - start) * np.geomspace(EPSILON, 1 / 256, 400)
    us = np.concatenate([even, start + near, end - near])
    vs = heights(us)
    noise = noise_of(function, even, vs[:GRID], rounds)
    if not (rounds or noise):
        jumps = _around_jumps(heights, even, vs[:GRID])
        us, vs = np.append(us, jumps), np.append(vs, heights(jumps))
    order = np.argsort(us)
    us, vs = us[order], vs[order]
    thickness = np.minimum(us, vs).max()
    slack = validity.rounding_slack(thickness, end) + 4 * noise
    validity.check_samples(us - start, vs, slack, thickness, french=True)
    validity.check_area(thickness, normalize=True, exact=False)
    us, vs = np.concatenate([[0], us, [end]]), np.concatenate([vs[:1], vs, [0]]).clip(0)
    contents = np.maximum.accumulate(us - vs)

    def russian(xs: np.ndarray) -> np.ndarray:
        targets = math.sqrt(2) * xs
        after = np.searchsorted(contents, targets).clip(1, len(us) - 1)
        brackets = np.array([us[after - 1], vs[after - 1], us[after], vs[after]])
        return abs(xs) + math.sqrt(2) * _thickness(heights, targets, brackets)

    # On a tall shape, noise in the height runs along the boundary and hardly moves it.
    least_noise = noise * min(1, end / vs[0])
    ends = -vs[0] / math.sqrt(2), end / math.sqrt(2)
    return Samples(russian, *ends, least_noise=least_noise, rounds=rounds)


def _around_jumps(heights: Callable[[Any], Any], us: np.ndarray, vs: np.ndarray) -> np.ndarray:
    """Return both sides of the end of each plateau, so that no later sample has to find them."""
    is_flat = np.diff(vs) == 0
    ends = np.flatnonzero(is_flat[:-1] & ~is_flat[1:]) + 1
    left, right = us[ends], us[ends + 1]
    for _ in range(54 * bool(len(ends))):
        middle = (left + right) / 2
        stays = heights(middle) == vs[ends]
        left, right = np.where(stays, middle, left), np.where(stays, right, middle)
    return np.append(left, right)


def _thickness(
    heights: Callable[[Any], Any], targets: np.ndarray, brackets: np.ndarray
) -> np.ndarray:
    r"""
    Return `\min(u, v)` at the points of the boundary with `u - v` equal to the ``targets``.

    The rows of ``brackets`` are `u` and `v` of a point before each target, and of one after it.
    """
    result, first = np.empty(len(targets)), brackets.copy()
    pending = np.arange(len(targets))
    for step in range(_SECANT_STEPS + 100):
        u0, v0, u1, v1 = brackets[:, pending]
        target = targets[pending]
        before, after = target - (u0 - v0), (u1 - v1) - target
        share = (before / np.maximum(before + after, 1e-300)).clip(0, 1)
        u, v = u0 + share * (u1 - u0), v0 + share * (v1 - v0)
        result[pending] = np.minimum(u, v)
        uncertainty = np.minimum.reduce([u1 - u0, abs(v0 - v1), before, after])
        unsure = uncertainty > EPSILON * (u + v)
        pending, u, target = pending[unsure], u[unsure], target[unsure]
        if not len(pending):
            break
        if step == _SECANT_STEPS:
            # The remaining targets lie on a jump of the function. Bisection restarts from their
            # first brackets, so that targets on the same jump share their evaluations.
            brackets[:, pending] = first[:, pending]
        if step >= _SECANT_STEPS:
            u = (brackets[0, pending] + brackets[2, pending]) / 2
        v = heights(u).clip(0)
        row = np.where(u - v < target, 0, 2)
        brackets[row, pending], brackets[row + 1, pending] = u, v
    return result


# --- Fitting polynomial arcs to a function
#
# The interval is halved until, on each part, a Chebyshev interpolant fits the *thickness*
# `\gamma(x) - |x|`. A part that becomes very narrow holds a kink, which is then located. Last,
# neighbours that one polynomial fits are joined, so that arcs end at the kinks.
#
# Each step treats all parts at once, as an array of records: the ends ``low`` and ``high``,
# the Chebyshev ``series``, and the ``misfit``, which estimates its largest error.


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


def _nodes(lows: np.ndarray, highs: np.ndarray) -> np.ndarray:
    lows, highs = lows[:, None], highs[:, None]
    return (lows * (1 - _NODES) + highs * _NODES).clip(lows, highs)


def _evaluate(parts: np.ndarray, xs: np.ndarray) -> np.ndarray:
    r"""
    Return the thickness at ``xs`` by the interpolants of ``parts``, ordered from left to right.
    """
    owners = (np.searchsorted(parts["low"], xs, "right") - 1).clip(0)
    lows, highs = parts["low"][owners], parts["high"][owners]
    places = (2 * (xs - lows) / (highs - lows) - 1).clip(-1, 1)
    return chebyshev.chebval(places, parts["series"].T[:, owners], tensor=False)


def _fit(
    function: Callable[[Any], Any], lows: np.ndarray, highs: np.ndarray, known: tuple[Any, Any]
) -> np.ndarray:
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


def _noise_floor(parts: np.ndarray, samples: Samples) -> np.ndarray:
    """Return the error of the function itself on each part: its rounding and its noise."""
    heights = np.maximum(-parts["low"], parts["high"]) + abs(parts["series"][:, 0])
    noise = samples.uncertainty(_nodes(parts["low"], parts["high"])).max(axis=1)
    noise = np.maximum(noise, samples.end_noise((parts["low"] + parts["high"]) / 2))
    return 4 * EPSILON * heights + noise


def _is_good(parts: Any, samples: Samples) -> np.ndarray:
    r"""
    Return which fits are as good as the integrals need, or as the function allows.

    A misfit enters an integral times the length of its part and its distance from 0.
    """
    size = samples.thickness
    lengths = (parts["high"] - parts["low"]) / size
    reaches = np.maximum(-parts["low"], parts["high"]) / size
    weights = np.maximum(lengths * reaches, (1000 * lengths).clip(0.01, 1))
    return parts["misfit"] <= _ACCURACY * size / weights + 5 * _noise_floor(parts, samples)


def _bisect(samples: Samples) -> np.ndarray:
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


def _split_at_kinks(lows: np.ndarray, highs: np.ndarray, samples: Samples) -> np.ndarray:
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


def _join(parts: np.ndarray, samples: Samples) -> np.ndarray:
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


def _cut_at_turns(parts: np.ndarray, samples: Samples) -> np.ndarray:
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
