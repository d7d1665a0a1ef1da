r"""
Limit curves as polynomial arcs, in floating point

Every numerical method works on one model of the curve: a chain of polynomial
arcs, which meet in *knots*. Each kink and each local maximum or minimum is a knot.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss
from numpy.polynomial.polynomial import polyval
from sage.combinat.partition import Partition
from scipy.optimize import brentq

from sage_nps.limit_shape.polygon import ACROSS, CONTENT, DOWN, Boundary, Floats, Number
from sage_nps.limits import require

# --- Curves in floating point


EPSILON = float(np.finfo(float).eps)


class ErrorBudget(NamedTuple):
    r"""
    Estimates of how far fitted arcs are from the true curve.

    The arrays have an entry for each stretch of the curve: the error of its
    height, the error of its area, and the largest `u` and `v` on it. ``noise``
    is that of the function which the arcs were fitted to.
    """

    heights: Any = np.empty(0)
    areas: Any = np.empty(0)
    us: Any = np.empty(0)
    vs: Any = np.empty(0)
    noise: float = 0.0


class Arcs(Boundary):
    r"""
    A boundary made of polynomial arcs, each with a parameter from 0 to 1.

    INPUT:

    - ``u_series``, ``v_series`` -- arrays; column `i` holds the coefficients
      of arc `i`, the constant term first
    - ``budget`` -- (optional) an :class:`ErrorBudget`; without it the arcs count as exact

    The content `u - v` must be linear on each arc.

    EXAMPLES::

        sage: from sage_nps.limit_shape.arcs import Arcs
        sage: Arcs([[0], [1], [0]], [[1], [0], [-1]]).leg(0.5r, 0.25r)
        0.5
    """

    def __init__(self, u_series: Any, v_series: Any, budget: ErrorBudget | None = None) -> None:
        self.u_series, self.v_series = np.array(u_series, float), np.array(v_series, float)
        self.error_budget = budget or ErrorBudget()
        used = (self.u_series != 0) | (self.v_series != 0)
        self.degrees = len(used) - 1 - used[::-1].argmax(axis=0)
        self.degree, self.count = len(self.u_series) - 1, self.u_series.shape[1]
        us = np.maximum.accumulate([0, *self.u_series[0, 1:], self.u_series[:, -1].sum()])
        vs = np.maximum.accumulate([0, *self.v_series[0, ::-1]])[::-1]
        super().__init__(us.tolist(), vs.tolist(), float)

    @classmethod
    def straight(cls, us: Any, vs: Any) -> Arcs:
        """Return the polygon with the corners ``(us[i], vs[i])``."""
        us, vs = np.array(us, float), np.array(vs, float)
        du, dv = np.diff(us), np.diff(vs)
        sides = du > dv
        return cls([us[:-1][sides], du[sides]], [vs[:-1][sides], dv[sides]])

    def conjugate(self) -> Arcs:
        """Return the mirror image."""
        powers = range(self.degree + 1)
        # This substitutes 1 - t for t.
        reverse = np.array([[(-1) ** i * math.comb(j, i) for j in powers] for i in powers])
        u_series, v_series = reverse @ self.v_series[:, ::-1], reverse @ self.u_series[:, ::-1]
        return Arcs(
            u_series,
            v_series,
            self.error_budget._replace(us=self.error_budget.vs, vs=self.error_budget.us),
        )

    def dilated(self, factor: float) -> Arcs:
        """Return the curve with all lengths times ``factor``."""
        heights, areas, us, vs, noise = self.error_budget
        budget = ErrorBudget(factor * heights, factor**2 * areas, factor * us, factor * vs, noise)
        return Arcs(factor * self.u_series, factor * self.v_series, budget)

    def integral(self, constant: float, u_weight: float, v_weight: float) -> float:
        """Return the integral of ``constant + u_weight * u + v_weight * v`` under the arcs."""
        nodes, weights = gauss(2 * self.degree)  # exact for these polynomials
        u, v, du, dv = self.at(np.arange(self.count)[:, None], nodes)
        # The part right of x = 0 is summed by columns and the left part by rows, so that a long
        # thin tail does not magnify rounding errors. A rectangle at the origin is left over.
        near_rows = (u >= v)[:, len(nodes) // 2, None]
        by_columns = du * v * (constant + u_weight * u + v_weight * v / 2)
        by_rows = -dv * u * (constant + u_weight * u / 2 + v_weight * v)
        u, v, _, _ = self.at(
            min(int((~near_rows).sum()), self.count - 1), float(not near_rows.any())
        )
        corner = u * v * (constant + u_weight * u / 2 + v_weight * v / 2)
        return float((np.where(near_rows, by_columns, by_rows) * weights).sum() + corner)

    def at(self, pieces: np.ndarray | int, parameters: Floats) -> tuple[np.ndarray, ...]:
        """Return `u`, `v`, `u'` and `v'` at ``parameters`` on the arcs numbered ``pieces``."""
        results = []
        for series in (self.u_series, self.v_series):
            slope = series[-1][pieces]
            value = slope * parameters + series[-2][pieces]
            for coefficients in series[-3::-1]:
                slope = slope * parameters + value
                value = value * parameters + coefficients[pieces]
            results.append((value, slope))
        (u, du), (v, dv) = results
        return u, v, du, dv

    def parameters_at(
        self, pieces: np.ndarray, u_weight: Floats, v_weight: Floats, level: np.ndarray
    ) -> np.ndarray:
        """Return where on some arcs ``u_weight * u + v_weight * v`` rises to ``level``."""
        series = u_weight * self.u_series[:, pieces] + v_weight * self.v_series[:, pieces]
        if self.degree == 1:
            with np.errstate(all="ignore"):
                return np.nan_to_num((level - series[0]) / abs(series[1])).clip(0, 1)
        low = np.zeros(np.broadcast_shapes(series.shape[1:], np.shape(level)))
        for step in 0.5 ** np.arange(1, 54):
            low += step * (polyval(low + step, series, tensor=False) < level)
        return low

    def _solve(self, piece: int, form: tuple[int, int], level: float) -> tuple[float, float]:
        """Return the point of one arc where ``form`` equals ``level``."""
        if self.degree == 1:
            return super()._solve(piece, form, level)
        us, vs = self.u_series[::-1, piece], self.v_series[::-1, piece]
        excess = (form[0] * us + form[1] * vs).tolist()
        excess[-1] -= level
        if _horner(0.0, excess) >= 0:
            parameter = 0.0
        elif _horner(1.0, excess) <= 0:
            parameter = 1.0
        else:
            parameter = brentq(_horner, 0.0, 1.0, args=(excess,), xtol=EPSILON, maxiter=500)
        return _horner(parameter, us.tolist()), _horner(parameter, vs.tolist())


def _horner(x: float, coefficients: list[float]) -> float:
    """Evaluate a polynomial, leading coefficient first; NumPy is slow on a single float."""
    value = 0.0
    for coefficient in coefficients:
        value = value * x + coefficient
    return value


@cache
def gauss(order: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the nodes and the weights of the Gauss rule on the interval from 0 to 1."""
    nodes, weights = leggauss(order)
    return (nodes + 1) / 2, weights / 2


# --- The geometry of arcs at many points at once


class ArrayBoundary:
    r"""
    The methods of a :class:`~sage_nps.limit_shape.polygon.Boundary`, on flat arrays.
    """

    def __init__(self, arcs: Arcs) -> None:
        self._arcs = arcs
        self._us, self._vs = np.array(arcs.us), np.array(arcs.vs)

    def with_content(self, content: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the points with this `u - v`, on the path or on the axes beyond it."""
        _, u, v = self._crossing(CONTENT, content, "left")
        beyond = (content <= -self._vs[0]) | (content >= self._us[-1])
        return np.where(beyond, content.clip(0), u), np.where(beyond, (-content).clip(0), v)

    def is_interior(self, u: Any, v: Any) -> np.ndarray:
        """Return which points lie strictly between the axes and the path."""
        inside = (u > 0) & (u < self._us[-1]) & (v > 0) & (v < self._vs[0])
        return inside & (u + v < sum(self.with_content(u - v)))

    def contains(self, content: np.ndarray, height: np.ndarray, slack: float) -> np.ndarray:
        """Return which points `(u - v, u + v)` lie in the closed region, up to ``slack``."""
        inside = (-self._vs[0] - slack <= content) & (content <= self._us[-1] + slack)
        top = sum(self.with_content(content))
        return inside & (abs(content) - slack <= height) & (height <= top + slack)

    def arm(self, u: Floats, v: np.ndarray) -> np.ndarray:
        """Return the distances from interior points to the ends of their rows."""
        return self._crossing(DOWN, -v, "right")[1] - u

    def leg(self, u: np.ndarray, v: Floats) -> np.ndarray:
        """Return the distances from interior points to the ends of their columns."""
        return self._crossing(ACROSS, u, "left")[2] - v

    def distance(self, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        r"""
        Return the greatest gain in `u + v` from interior points to the path within their hooks.
        """
        first, _, top = self._crossing(ACROSS, u, "right")
        last, end, _ = self._crossing(DOWN, -v, "left")
        highest = np.maximum(u + top, end + v)
        # The highest knot within a hook is a range maximum: two overlapping runs of knots cover
        # the range, and runs[k] is the greatest height among the next ``length`` knots from k.
        runs, length = self._us + self._vs, 1
        while length <= (last - first).max(initial=0):
            now = (last - first) // length == 1
            knots = np.maximum(runs[first[now]], runs[last[now] - length])
            highest[now] = np.maximum(highest[now], knots)
            runs, length = np.maximum(runs[:-length], runs[length:]), 2 * length
        return highest - u - v

    def _crossing(
        self, form: tuple[int, int], level: np.ndarray, side: str
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        knots = form[0] * self._us + form[1] * self._vs
        index = np.searchsorted(knots, level, side).clip(1, self._arcs.count)
        u, v, _, _ = self._arcs.at(index - 1, self._arcs.parameters_at(index - 1, *form, level))
        return index, u, v


# --- Approximating a curve by polygons of the same area
#
# Over each chord of the curve the polygon has one more corner, placed so that it
# encloses the same area with the chord as the curve does. Its integrals are then
# right to the fourth order in the length of the chords, not just to the second.


_POINTS = 2**15


def matching_polygons(arcs: Arcs, gap: float) -> Iterator[Arcs]:
    r"""
    Yield a polygon near the curve, and then finer ones, each with about twice the sides.

    No point of the curve spans a triangle of more than the area ``gap`` with its
    chord. A chord is split where the curve is furthest from it, so at a kink.
    """
    us, vs, areas = _fine_points(arcs)

    def furthest(corners: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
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


def _fine_points(arcs: Arcs) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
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


def _with_apexes(
    us: np.ndarray, vs: np.ndarray, areas: np.ndarray, corners: np.ndarray, best: np.ndarray
) -> Arcs:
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


# --- From a curve back to a partition


_BATCH = 2**12


def nearest_partition(arcs: Arcs, n: int, row_exponent: Number) -> Partition:
    """Return a partition of ``n`` near the curve, if rows shrink by ``n^row_exponent``."""
    if n == 0:
        return Partition([])
    size = float(min(n, 10**300))
    per_row, per_column = size ** float(1 - row_exponent), size ** float(row_exponent)
    rows, columns = arcs.vs[0] * per_row, arcs.us[-1] * per_column
    require_partition(size, rows, columns)
    if rows <= columns * (1 + 1e-9):
        return Partition(row_lengths(arcs, n, per_row))
    return Partition(row_lengths(arcs.conjugate(), n, per_column)).conjugate()


def row_lengths(arcs: Arcs, n: int, rows_per_unit: float) -> list[int]:
    r"""
    Share ``n`` cells among the rows, in proportion to the area of each row's strip.

    Cells that are left over go to the largest remainders, the top row first.

    EXAMPLES::

        sage: from sage_nps.limit_shape.arcs import Arcs
        sage: from sage_nps.limit_shape.arcs import row_lengths
        sage: row_lengths(Arcs.straight([0, 1], [1, 0]), 9r, 3.0r)
        [5, 3, 1]
    """
    vs = np.array(arcs.vs)
    levels = np.minimum(np.arange(int(vs[0] * rows_per_unit) + 2) / rows_per_unit, vs[0])

    def area_up_to(pieces: np.ndarray, ends: np.ndarray) -> np.ndarray:
        nodes, weights = gauss(arcs.degree)
        u, _, _, dv = arcs.at(pieces[:, None], ends[:, None] * nodes)
        return -ends * (u * dv * weights).sum(axis=1)

    def area_beyond(levels: np.ndarray) -> np.ndarray:
        pieces = np.clip(np.searchsorted(-vs, -levels) - 1, 0, arcs.count - 1)
        ends = arcs.parameters_at(pieces, 0, -1, -levels)
        return before[pieces] + area_up_to(pieces, ends)

    before = np.cumsum([0, *area_up_to(np.arange(arcs.count), np.ones(arcs.count))])
    beyond = [area_beyond(levels[k : k + _BATCH]) for k in range(0, len(levels), _BATCH)]
    strips = np.maximum(-np.diff(np.concatenate(beyond)), 0)

    # Integers keep the sum exact for any n.
    weights = [int(strip * 2.0**80) for strip in strips.tolist()]
    total = sum(weights)
    lengths = [n * weight // total for weight in weights]
    # Remainders that differ by rounding alone are a tie.
    remainders = np.array([round(n * weight % total / total, 6) for weight in weights])
    for row in np.argsort(-remainders, kind="stable")[: n - sum(lengths)].tolist():
        lengths[row] += 1
    return sorted(filter(None, lengths), reverse=True)


def has_whole_rows(arcs: Arcs) -> bool:
    """Return whether the shape is a union of rows of height 1, as every limit for `p = 1` is."""
    us, vs = np.array(arcs.us), np.array(arcs.vs)
    whole = np.round(vs[:-1])
    off_level = np.maximum(abs(vs[:-1] - whole), abs(vs[1:] - whole))
    return bool(np.diff(us) @ off_level < 1e-7 and abs(vs[0] - whole[0]) < 1e-6)


# --- Estimates of cost, fitted to timings


def require_partition(cells: float, rows: float, columns: float) -> None:
    """Check the cost of a partition near a curve: the fewer lines are fitted, the rows listed."""
    fitted = min(rows, columns)
    seconds, memory = 4e-6 * fitted + 4e-8 * rows, 200 * fitted + 32 * rows
    require(f"a partition of {cells:.3g} cells", seconds, memory, "a smaller n")
