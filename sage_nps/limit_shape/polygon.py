r"""
Polygonal curves and their closed forms
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.rings.real_mpfr import RealField
from sage.structure.element import Expression

from sage_nps.limit_shape import checks
from sage_nps.limit_shape.boundary import Boundary, valley_layers
from sage_nps.limit_shape.exact import by_size, root, sign, tidy

# The closed forms cancel on thin shapes, so inexact corners get spare digits.
_WIDE = RealField(200)


class Polygon:
    r"""
    The polygon with the corners ``scale * (us[i], vs[i])``.

    The common factor keeps the arithmetic rational for a partition.

    EXAMPLES::

        sage: from sage_nps.limit_shape.polygon import Polygon
        sage: Polygon([0, 1], [1, 0], sqrt(2)).area()
        1
    """

    def __init__(self, us: Sequence[Any], vs: Sequence[Any], scale: Any) -> None:
        r"""
        Store the corners.

        TESTS::

            sage: from sage_nps.limit_shape.polygon import Polygon
            sage: Polygon([0, 1], [1, 0], sqrt(2)).is_exact
            True
        """
        self.us, self.vs, self.scale = us, vs, scale
        self.is_exact = scale.parent() is not _WIDE

    @cached_property
    def boundary(self) -> Boundary:
        r"""
        The path through the scaled corners.

        EXAMPLES::

            sage: from sage_nps.limit_shape.polygon import Polygon
            sage: Polygon([0, 1], [1, 0], sqrt(2)).boundary.us
            [0, sqrt(2)]
        """
        us, vs = ([self.scale * value for value in values] for values in (self.us, self.vs))
        return Boundary(us, vs, by_size)

    def conjugate(self) -> Polygon:
        r"""
        Return the mirror image.

        EXAMPLES::

            sage: from sage_nps.limit_shape.polygon import Polygon
            sage: Polygon([0, 2], [1, 0], 1).conjugate().us
            [0, 1]
        """
        return Polygon(self.vs[::-1], self.us[::-1], self.scale)

    def area(self) -> Any:
        r"""
        Return the area.

        EXAMPLES::

            sage: from sage_nps.limit_shape.polygon import Polygon
            sage: Polygon([0, 3], [1, 0], 1).area()
            3/2
        """
        sides = zip(self.us, self.us[1:], self.vs, self.vs[1:])
        return self._scaled(sum((v0 - v1) * (u0 + u1) for u0, u1, v0, v1 in sides) / 2, 2)

    def arm_integral(self) -> Any:
        r"""
        Return the integral of the arm: a row of length `u` adds `u^2/2`.

        EXAMPLES::

            sage: from sage_nps.limit_shape.polygon import Polygon
            sage: Polygon([0, 1], [1, 0], sqrt(2)).arm_integral()
            1/3*sqrt(2)
        """
        sides = zip(self.us, self.us[1:], self.vs, self.vs[1:])
        total = sum((v0 - v1) * (u0 * u0 + u0 * u1 + u1 * u1) for u0, u1, v0, v1 in sides)
        return self._scaled(total / 6, 3)

    def worst_constant(self) -> Any:
        r"""
        Return the integral of the distance.

        ALGORITHM:

        If `L` runs through the widths of the valleys at height `h`, the
        integral is `\int (h^2/2 - \sum L^2/8) \, dh`; see :doc:`/limit_shapes`.

        EXAMPLES::

            sage: from sage_nps.limit_shape.polygon import Polygon
            sage: Polygon([0, 1, 1], [1, 1, 0], 1).worst_constant()
            1
        """
        zero = self.us[0]
        top = max((u + v for u, v in zip(self.us, self.vs)), key=by_size)
        us, vs = [zero, *self.us, top], [top, *self.vs, zero]
        heights = [u + v for u, v in zip(us, vs)]

        def content(piece: int, height: Any) -> Any:
            du, dv = us[piece + 1] - us[piece], vs[piece + 1] - vs[piece]
            return us[piece] - vs[piece] + (height - heights[piece]) * ((du - dv) / (du + dv))

        total = 4 * top**3
        for left, right, low, high in valley_layers([by_size(height) for height in heights]):
            a, b = (content(right, heights[k]) - content(left, heights[k]) for k in (low, high))
            total -= (heights[high] - heights[low]) * (a * a + a * b + b * b)
        return self._scaled(total / 24, 3)

    def _scaled(self, value: Any, dimension: int) -> Any:
        r"""
        Return a quantity of the unscaled corners as one of the polygon.

        EXAMPLES::

            sage: from sage_nps.limit_shape.polygon import Polygon
            sage: Polygon([0, 1], [1, 0], sqrt(2))._scaled(1, 3)
            2*sqrt(2)
        """
        if not self.is_exact:
            return RDF(value * self.scale**dimension)
        product = tidy(value) * self.scale**dimension
        return min(tidy(product), product, key=lambda form: len(str(form)))


def partition_polygon(shape: Sequence[int], row_exponent: Any) -> Polygon:
    r"""
    Return the boundary of a partition whose rows shrink by ``n^row_exponent``.

    EXAMPLES::

        sage: from sage_nps.limit_shape.polygon import partition_polygon
        sage: partition_polygon([3, 1], 1).boundary.us
        [0, 1/4, 1/4, 3/4, 3/4]
    """
    n = ZZ(sum(shape))
    stretch = tidy(n ** QQ(1 - 2 * row_exponent))
    us, vs = [QQ(0)], [QQ(len(shape))]
    for row in reversed(range(len(shape))):
        if row == 0 or shape[row - 1] > shape[row]:
            us += [shape[row] * stretch] * 2
            vs += [vs[-1], QQ(row)]
    return Polygon(us, vs, tidy(n ** QQ(row_exponent) / n))


def rectangle_polygon(ratio: Any) -> Polygon:
    r"""
    Return the rectangle whose rows are ``ratio`` times as long as its columns.

    EXAMPLES::

        sage: from sage_nps.limit_shape.polygon import rectangle_polygon
        sage: rectangle_polygon(2).boundary.us
        [0, sqrt(2), sqrt(2)]
    """
    if isinstance(ratio, float):
        ratio = _WIDE(ratio)
        scale = 1 / ratio.sqrt()
    else:
        scale = root(1 / ratio)
    return Polygon([QQ(0), ratio, ratio], [QQ(1), QQ(1), QQ(0)], scale)


def points_polygon(points: Sequence[tuple[Any, Any]], normalize: bool) -> Polygon:
    r"""
    Return the polygon through points `(x, y)`, after checking that it is a limit curve.

    EXAMPLES::

        sage: from sage_nps.limit_shape.polygon import points_polygon
        sage: points_polygon([(-1, 1), (1, 1)], False).boundary.us
        [0, sqrt(2)]
    """
    exact = not any(isinstance(value, float) for point in points for value in point)
    slack = 0.0
    if not exact:
        points = [(_WIDE(x), _WIDE(y)) for x, y in points]
        slack = checks.slack(max(y - abs(x) for x, y in points), points[-1][0] - points[0][0])
    checks.check_points(points, slack)
    us, vs = [x + y for x, y in points], [y - x for x, y in points]
    if exact:
        us, vs = ([_plain(value) for value in values] for values in (us, vs))
    else:
        # Undo the rounding that the check has let through.
        zero = _WIDE(0)
        us = list(accumulate([zero, *us, us[-1]], max))
        vs = list(accumulate([zero, *vs[::-1], vs[0]], max))[::-1]
    # Sides along the axes are no part of the boundary.
    first = sum(sign(u) == 0 for u in us) - 1
    last = sum(sign(v) > 0 for v in vs) + 1
    us, vs = us[first:last], vs[first:last]
    area = Polygon(us, vs, QQ(1)).area() / 2 if len(us) > 1 else 0
    checks.check_area(area, normalize, exact)
    square = 1 / (2 * area) if normalize else QQ(1) / 2
    return Polygon(us, vs, root(square) if exact else _WIDE(square).sqrt())


def _plain(value: Any) -> Any:
    r"""
    Return an exact number, as a ``Rational`` if no algebra is needed to see that it is one.

    EXAMPLES::

        sage: from sage_nps.limit_shape.polygon import _plain
        sage: _plain(sqrt(2) - sqrt(2)).parent()
        Rational Field
    """
    return tidy(value) if isinstance(value, Expression) and value.is_numeric() else value
