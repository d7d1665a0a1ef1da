r"""
The geometry of a boundary curve

Inside the package a curve is a path in the coordinates

.. MATH::

    u = (x + y) / \sqrt 2, \qquad v = (y - x) / \sqrt 2,

along the rows and the columns. From left to right `u` rises from 0 and `v`
falls to 0. Nothing is lost to rounding in these coordinates, however thin the
shape. We call `u - v` the *content* of a point and `u + v` its *height*.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from sage_nps.runtime.interrupts import with_checkpoints

# The coefficients of the linear forms u, -v and u - v, which never fall along a boundary.
ACROSS, DOWN, CONTENT = (1, 0), (0, -1), (1, -1)


class Boundary:
    r"""
    A path through the knots ``(us[i], vs[i])``, straight between them.

    A subclass may bend the pieces, if the height stays monotone on each.
    The coordinates are floats or exact numbers, which ``key`` orders.

    EXAMPLES::

        sage: from sage_nps.limit_shape.geometry.boundary import Boundary
        sage: Boundary([0, 2, 2], [1, 1, 0], QQ).arm(1/2, 1/2)
        3/2
    """

    def __init__(self, us: Sequence[Any], vs: Sequence[Any], key: Callable[[Any], Any]) -> None:
        self.us, self.vs, self.key = us, vs, key
        self.heights = [u + v for u, v in with_checkpoints(zip(us, vs))]
        self._levels = {
            form: [key(form[0] * u + form[1] * v) for u, v in with_checkpoints(zip(us, vs))]
            for form in (ACROSS, DOWN, CONTENT)
        }

    def with_content(self, content: Any) -> tuple[Any, Any]:
        """Return the point with this `u - v`, on the path or on the axes beyond it."""
        if self.key(content) <= self._levels[CONTENT][0]:
            return self.us[0], -content
        if self.key(content) >= self._levels[CONTENT][-1]:
            return content, self.vs[-1]
        return self._crossing(CONTENT, content, bisect_left)[1:]

    def is_interior(self, u: Any, v: Any) -> bool:
        """Return whether a point lies strictly between the axes and the path."""
        key = self.key
        if not (key(0) < key(u) < key(self.us[-1]) and key(0) < key(v) < key(self.vs[0])):
            return False
        # Most points lie below a knot, which spares solving an equation.
        if key(v) < key(self.vs[bisect_right(self._levels[ACROSS], key(u))]):
            return True
        return key(u + v) < key(sum(self.with_content(u - v)))

    def arm(self, u: Any, v: Any) -> Any:
        """Return the distance from an interior point to the end of its row."""
        return self._crossing(DOWN, -v, bisect_right)[1] - u

    def leg(self, u: Any, v: Any) -> Any:
        """Return the distance from an interior point to the end of its column."""
        return self._crossing(ACROSS, u, bisect_left)[2] - v

    def distance(self, u: Any, v: Any) -> Any:
        r"""
        Return the greatest gain in `u + v` from an interior point to the path within its hook.
        """
        first, _, top = self._crossing(ACROSS, u, bisect_right)
        last, end, _ = self._crossing(DOWN, -v, bisect_left)
        return max(u + top, end + v, *self.heights[first:last], key=self.key) - u - v

    def _crossing(
        self, form: tuple[int, int], level: Any, search: Callable[..., int]
    ) -> tuple[int, Any, Any]:
        r"""
        Return the next knot's index and the point where ``form`` reaches ``level``.

        Where the form is constant, ``bisect_left`` finds the first such point
        and ``bisect_right`` the last.
        """
        index = search(self._levels[form], self.key(level))
        return (index, *self._solve(index - 1, form, level))

    def _solve(self, piece: int, form: tuple[int, int], level: Any) -> tuple[Any, Any]:
        """Return the point of one piece where ``form`` equals ``level``."""
        u, v = self.us[piece], self.vs[piece]
        du, dv = self.us[piece + 1] - u, self.vs[piece + 1] - v
        part = (level - form[0] * u - form[1] * v) / (form[0] * du + form[1] * dv)
        return u + part * du, v + part * dv


def valley_layers(heights: Sequence[Any]) -> Iterator[tuple[int, int, int, int]]:
    r"""
    Cut the valleys of a path that starts and ends at its greatest height into layers.

    OUTPUT:

    Tuples ``(left, right, low, high)``: the layer lies between the falling
    piece ``left`` and the rising piece ``right``, and between the heights of
    the knots ``low`` and ``high``. There are no more layers than pieces.

    EXAMPLES::

        sage: from sage_nps.limit_shape.geometry.boundary import valley_layers
        sage: list(valley_layers([3, 1, 2, 0, 3]))
        [(0, 1, 1, 2), (2, 3, 3, 2), (0, 3, 2, 0)]
    """
    falling: list[int] = []
    for piece in range(len(heights) - 1):
        low, top = piece, piece + 1
        if heights[top] < heights[low]:
            falling.append(piece)
        while heights[low] < heights[top]:
            left = falling[-1]
            high = falling.pop() if heights[left] <= heights[top] else top
            yield left, piece, low, high
            low = high
