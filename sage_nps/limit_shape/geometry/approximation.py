r"""
Approximating a curve by polygons of the same area

Over each chord of the curve the polygon has one more corner, placed so that it
encloses the same area with the chord as the curve does. Its integrals are then
right to the fourth order in the length of the chords, not just to the second.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from sage_nps.limit_shape.geometry.arcs import Arcs, gauss

_POINTS = 2**15


def matching_polygons(arcs: Arcs, gap: float) -> Iterator[Arcs]:
    r"""
    Yield a polygon near the curve, and then finer ones, each with about twice the sides.

    No point of the curve spans a triangle of more than the area ``gap`` with its
    chord. A chord is split where the curve is furthest from it, so at a kink.
    """
    us, vs, areas = _fine_points(arcs)

    def furthest(corners: Any) -> tuple[Any, Any]:
        chords = np.repeat(np.arange(len(corners) - 1), np.diff(corners))
        a, b = corners[chords], corners[chords + 1]
        spans = abs((us[:-1] - us[a]) * (vs[b] - vs[a]) - (vs[:-1] - vs[a]) * (us[b] - us[a])) / 2
        best = np.lexsort((spans, chords))[corners[1:] - 1]
        return best, spans[best]

    corners = np.array([0, len(us) - 1])
    best, spans = furthest(corners)
    while True:
        if spans.max() <= gap:
            yield _with_apexes(us, vs, areas, corners, best)
            gap /= 8
            chosen = spans > gap * 1e-4
        else:
            chosen = spans > gap
        corners = np.union1d(corners, best[chosen])
        best, spans = furthest(corners)


def _fine_points(arcs: Arcs) -> tuple[Any, Any, Any]:
    """Return many points of the curve, and the area between it and each of their chords."""
    shares = np.sqrt(np.diff(arcs.us) - np.diff(arcs.vs))
    counts = np.where(arcs.degrees > 1, 8 + _POINTS * shares / shares.sum(), 1).astype(int)
    pieces = np.repeat(np.arange(arcs.count), counts)
    steps = 1 / counts[pieces]
    starts = (np.arange(len(pieces)) - (np.cumsum(counts) - counts)[pieces]) * steps
    us, vs, _, _ = arcs.at(pieces, starts)
    nodes, weights = gauss(3)
    u, v, du, dv = arcs.at(pieces, starts + steps * nodes[:, None])
    areas = (weights[:, None] * ((v - vs) * du - (u - us) * dv)).sum(axis=0) * steps / 2
    us = np.maximum.accumulate(np.concatenate([[0], us[1:], arcs.us[-1:]]))
    vs = np.maximum.accumulate(np.concatenate([[0], vs[::-1]]))[::-1]
    return us, vs, areas


def _with_apexes(us: Any, vs: Any, areas: Any, corners: Any, best: Any) -> Arcs:
    r"""
    Return the polygon through the points ``corners`` with an apex over each chord.

    The apex starts at the point ``best``, and moves until the area over the chord is the curve's.
    Both are arrays of indices into ``us`` and ``vs``.
    """
    a, b = corners[:-1], corners[1:]
    starts = np.repeat(a, b - a)
    fan = (vs[:-1] - vs[starts]) * np.diff(us) - (us[:-1] - us[starts]) * np.diff(vs)
    wanted = np.add.reduceat(areas + fan / 2, a)
    du, dv = us[b] - us[a], vs[a] - vs[b]
    # In the chord's own box the chord is p + q = 1, and the area is (p + q - 1) / 2.
    with np.errstate(all="ignore"):
        p, q = (us[best] - us[a]) / du, (vs[best] - vs[b]) / dv
        total = (1 + 2 * wanted / (du * dv)).clip(0, 2)
        p = (p + (total - p - q) / 2).clip((total - 1).clip(0), total.clip(None, 1))
    bent = (best > a) & (du * dv > 0) & (abs(total - 1) > 1e-10)
    p, q = np.where(bent, p, 0), np.where(bent, total - p, 1)
    apex_u, apex_v = us[a] + p * du, np.where(bent, vs[b] + q * dv, vs[a])
    return Arcs.straight(
        np.append(np.column_stack([us[a], apex_u]), us[-1]),
        np.append(np.column_stack([vs[a], apex_v]), 0),
    )
