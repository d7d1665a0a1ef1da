r"""
Sampling a curve that is given as a function

The samples are of its *thickness* `\gamma(x) - |x|`, which falls to 0 on both
sides. They tell where the curve ends, how noisy the function is, and whether it
is a limit curve at all.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from sage_nps.limit_shape.fitting import validity
from sage_nps.limit_shape.geometry.arcs import EPSILON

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

    def __call__(self, xs: Any) -> Any:
        """Return the thickness at an array of abscissas."""
        flat = xs.ravel()
        heights = valid_values(self._function, flat, 1e-14 * self._width)[1]
        self._seen.append((flat, heights))
        return (heights - abs(flat)).clip(0).reshape(xs.shape)

    def uncertainty(self, xs: Any) -> Any:
        """Return a bound on the error of the function at ``xs``, apart from rounding."""
        return self.noise + (self._known_error(xs) if self._known_error else 0 * xs)

    def end_noise(self, xs: Any) -> Any:
        """Return the error at ``xs`` if a square root at each end magnifies the noise."""
        if not self.noise:
            return 0 * xs
        distances = np.minimum(xs - self._ends[0], self._ends[1] - xs).clip(0) + self.noise
        return self.noise * np.sqrt(self.thickness / distances)

    def seen(self) -> tuple[Any, Any]:
        """Return all abscissas sampled so far, from left to right, and the heights there."""
        xs, heights = (np.concatenate(column) for column in zip(*self._seen))
        xs, first = np.unique(xs, return_index=True)
        return xs, heights[first]

    def check(self) -> None:
        """Raise an error unless all samples so far lie on a limit curve."""
        xs, heights = self.seen()
        slack = validity.slack(self.thickness, self._width) + 4 * self.uncertainty(xs).max()
        extra = 4 * self.end_noise(xs)
        if (extra > 4 * slack).any() and (abs(heights - abs(xs)) < extra)[[0, -1]].all():
            # The noisiest samples, next to the ends, are replaced by segments of slope 1 and -1.
            xs, heights = xs[extra <= 4 * slack], heights[extra <= 4 * slack]
            left, right = (xs[0] - heights[0]) / 2, (xs[-1] + heights[-1]) / 2
            xs, heights = np.hstack([left, xs, right]), np.hstack([-left, heights, right])
            slack *= 4
        validity.check_samples(xs, heights, slack, self.thickness, french=False)

    def _noise_of(self, xs: Any, heights: Any) -> float:
        return 0.0 if self._known_error else noise_of(self._function, xs, heights, self._rounds)


def noise_of(function: Callable[[Any], Any], xs: Any, values: Any, rounds: bool = True) -> float:
    r"""
    Return the size of a function's noise beyond the rounding of floats, from an even grid.

    Sixth differences hide a smooth function and show noise. They show kinks
    too, but between two kinks the function is smooth, and noise is not.
    A function that is constant between its kinks counts as rounded, if ``rounds``.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_nps.limit_shape.fitting.samples import noise_of
        sage: xs, kinked = np.linspace(0r, 1r, 8000r), lambda x: abs(np.sin(999r * x))
        sage: noise_of(kinked, xs, kinked(xs))
        0.0
    """

    def roughness(places: Any, heights: Any) -> Any:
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


def valid_values(function: Callable[[Any], Any], xs: Any, reach: float) -> tuple[Any, Any]:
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
