r"""
Sampling a curve that is given in French coordinates

The user's function is the height `v` over the point `u` of the first row. The fit needs
`\gamma(x)`, so each of its samples solves `u - v = \sqrt 2 x` on the boundary.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from sage_nps.limit_shape.fitting import validity
from sage_nps.limit_shape.fitting.samples import GRID, Samples, noise_of, valid_values
from sage_nps.limit_shape.geometry.arcs import EPSILON

_SECANT_STEPS = 8


def french_samples(function: Callable[[Any], Any], end: float, rounds: bool = True) -> Samples:
    r"""Return the samples of `\gamma` for the diagram under a falling function on ``(0, end)``."""
    (start, end), _ = valid_values(function, np.array([0, end]), 1e-6 * end)

    def heights(us: Any) -> Any:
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
    slack = validity.slack(thickness, end) + 4 * noise
    validity.check_samples(us - start, vs, slack, thickness, french=True)
    validity.check_area(thickness, normalize=True, exact=False)
    us, vs = np.concatenate([[0], us, [end]]), np.concatenate([vs[:1], vs, [0]]).clip(0)
    contents = np.maximum.accumulate(us - vs)

    def russian(xs: Any) -> Any:
        targets = math.sqrt(2) * xs
        after = np.searchsorted(contents, targets).clip(1, len(us) - 1)
        brackets = np.array([us[after - 1], vs[after - 1], us[after], vs[after]])
        return abs(xs) + math.sqrt(2) * _thickness(heights, targets, brackets)

    # On a tall shape, noise in the height runs along the boundary and hardly moves it.
    least_noise = noise * min(1, end / vs[0])
    ends = -vs[0] / math.sqrt(2), end / math.sqrt(2)
    return Samples(russian, *ends, least_noise=least_noise, rounds=rounds)


def _around_jumps(heights: Callable[[Any], Any], us: Any, vs: Any) -> Any:
    """Return both sides of the end of each plateau, so that no later sample has to find them."""
    is_flat = np.diff(vs) == 0
    ends = np.flatnonzero(is_flat[:-1] & ~is_flat[1:]) + 1
    left, right = us[ends], us[ends + 1]
    for _ in range(54 * bool(len(ends))):
        middle = (left + right) / 2
        stays = heights(middle) == vs[ends]
        left, right = np.where(stays, middle, left), np.where(stays, right, middle)
    return np.append(left, right)


def _thickness(heights: Callable[[Any], Any], targets: Any, brackets: Any) -> Any:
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
