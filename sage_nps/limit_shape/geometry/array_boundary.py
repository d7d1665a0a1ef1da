r"""
The geometry of arcs at many points at once
"""

from __future__ import annotations

from typing import Any

import numpy as np

from sage_nps.limit_shape.geometry.arcs import Arcs
from sage_nps.limit_shape.geometry.boundary import ACROSS, CONTENT, DOWN


class ArrayBoundary:
    r"""
    The methods of a :class:`~sage_nps.limit_shape.geometry.boundary.Boundary`, on flat arrays.
    """

    def __init__(self, arcs: Arcs) -> None:
        self._arcs = arcs
        self._us, self._vs = np.array(arcs.us), np.array(arcs.vs)

    def with_content(self, content: Any) -> tuple[Any, Any]:
        """Return the points with this `u - v`, on the path or on the axes beyond it."""
        _, u, v = self._crossing(CONTENT, content, "left")
        beyond = (content <= -self._vs[0]) | (content >= self._us[-1])
        return np.where(beyond, content.clip(0), u), np.where(beyond, (-content).clip(0), v)

    def is_interior(self, u: Any, v: Any) -> Any:
        """Return which points lie strictly between the axes and the path."""
        inside = (u > 0) & (u < self._us[-1]) & (v > 0) & (v < self._vs[0])
        return inside & (u + v < sum(self.with_content(u - v)))

    def contains(self, content: Any, height: Any, slack: float) -> Any:
        """Return which points `(u - v, u + v)` lie in the closed region, up to ``slack``."""
        inside = (-self._vs[0] - slack <= content) & (content <= self._us[-1] + slack)
        top = sum(self.with_content(content))
        return inside & (abs(content) - slack <= height) & (height <= top + slack)

    def arm(self, u: Any, v: Any) -> Any:
        """Return the distances from interior points to the ends of their rows."""
        return self._crossing(DOWN, -v, "right")[1] - u

    def leg(self, u: Any, v: Any) -> Any:
        """Return the distances from interior points to the ends of their columns."""
        return self._crossing(ACROSS, u, "left")[2] - v

    def distance(self, u: Any, v: Any) -> Any:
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

    def _crossing(self, form: tuple[int, int], level: Any, side: str) -> tuple[Any, Any, Any]:
        knots = form[0] * self._us + form[1] * self._vs
        index = np.searchsorted(knots, level, side).clip(1, self._arcs.count)
        u, v, _, _ = self._arcs.at(index - 1, self._arcs.parameters_at(index - 1, *form, level))
        return index, u, v
