r"""
Polygonal curves and their closed forms
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from sage.misc.misc_c import balanced_sum
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.rings.real_mpfr import RealField
from sage.structure.element import Expression

from sage_nps.limit_shape.geometry.boundary import Boundary, valley_layers
from sage_nps.limit_shape.geometry.exact_reals import by_size, exact_sqrt, simplified
from sage_nps.runtime.interrupts import with_checkpoints

# The closed forms cancel on thin shapes, so inexact corners get extra digits.
HIGH_PRECISION = RealField(200)


class Polygon:
    r"""
    The polygon with the corners ``scale * (us[i], vs[i])``.

    The common factor keeps the arithmetic rational for a partition.

    EXAMPLES::

        sage: from sage_nps.limit_shape.geometry.polygon import Polygon
        sage: Polygon([0, 1], [1, 0], sqrt(2)).area()
        1
    """

    def __init__(self, us: Sequence[Any], vs: Sequence[Any], scale: Any) -> None:
        self.us, self.vs, self.scale = us, vs, scale
        self.is_exact = scale.parent() is not HIGH_PRECISION

    @cached_property
    def boundary(self) -> Boundary:
        """The path through the scaled corners."""
        us, vs = ([self.scale * z for z in with_checkpoints(side)] for side in (self.us, self.vs))
        return Boundary(us, vs, by_size)

    @cached_property
    def irrationals(self) -> list[Any]:
        """The symbolic expressions among the coordinates and the scale."""
        return [z for z in (*self.us, *self.vs, self.scale) if isinstance(z, Expression)]

    def conjugate(self) -> Polygon:
        """Return the mirror image."""
        return Polygon(self.vs[::-1], self.us[::-1], self.scale)

    def area(self) -> Any:
        """Return the area."""
        sides = with_checkpoints(zip(self.us, self.us[1:], self.vs, self.vs[1:]))
        return self._scaled(sum((v0 - v1) * (u0 + u1) for u0, u1, v0, v1 in sides) / 2, 2)

    def arm_integral(self) -> Any:
        """Return the integral of the arm: a row of length `u` adds `u^2/2`."""
        sides = with_checkpoints(zip(self.us, self.us[1:], self.vs, self.vs[1:]))
        total = sum((v0 - v1) * (u0 * u0 + u0 * u1 + u1 * u1) for u0, u1, v0, v1 in sides)
        return self._scaled(total / 6, 3)

    def leg_integral(self) -> Any:
        """Return the integral of the leg."""
        return self.conjugate().arm_integral()

    def worst_upper_bound(self) -> Any:
        """Return the integral of the arm plus the leg."""
        return simplified(self.arm_integral() + self.leg_integral())

    def worst_constant(self) -> Any:
        r"""
        Return the integral of the distance.

        ALGORITHM:

        If `L` runs through the widths of the valleys at height `h`, the
        integral is `\int (h^2/2 - \sum L^2/8) \, dh`; see :doc:`/proofs/limit_theorem`.

        EXAMPLES::

            sage: from sage_nps.limit_shape.geometry.polygon import Polygon
            sage: Polygon([0, 1, 1], [1, 1, 0], 1).worst_constant()
            1
        """
        zero = self.us[0]
        symbolic = any(isinstance(value, Expression) for value in (*self.us, *self.vs))
        corners = with_checkpoints(zip(self.us, self.vs))
        top = max((u + v for u, v in corners), key=by_size if symbolic else None)
        us, vs = [zero, *self.us, top], [top, *self.vs, zero]
        heights = [u + v for u, v in with_checkpoints(zip(us, vs))]
        contents = [u - v for u, v in with_checkpoints(zip(us, vs))]

        def content(piece: int, knot: int) -> Any:
            if piece <= knot <= piece + 1:
                return contents[knot]
            run, rise = contents[piece + 1] - contents[piece], heights[piece + 1] - heights[piece]
            return contents[piece] + (heights[knot] - heights[piece]) * (run / rise)

        layers = []
        keys = [by_size(height) for height in heights] if symbolic else heights
        for left, right, low, high in with_checkpoints(valley_layers(keys)):
            a = content(right, low) - content(left, low)
            b = content(right, high) - content(left, high)
            layers.append((heights[high] - heights[low]) * (a * a + a * b + b * b))
        # A running sum would carry the common denominator of all slopes through every step.
        return self._scaled((4 * top**3 - balanced_sum(layers)) / 24, 3)

    def _scaled(self, value: Any, dimension: int) -> Any:
        """Return ``value * scale^dimension``, in a short form or in ``RDF``."""
        if not self.is_exact:
            return RDF(value * self.scale**dimension)
        product = simplified(value) * self.scale**dimension
        if not isinstance(product, Expression):
            return product
        return min(simplified(product), product, key=lambda form: len(str(form)))


def partition_polygon(shape: Sequence[int], row_exponent: Any) -> Polygon:
    r"""
    Return the boundary of a partition whose rows shrink by ``n^row_exponent``.

    EXAMPLES::

        sage: from sage_nps.limit_shape.geometry.polygon import partition_polygon
        sage: partition_polygon([3, 1], 1).boundary.us
        [0, 1/4, 1/4, 3/4, 3/4]
    """
    n = ZZ(sum(shape))
    stretch = simplified(n ** QQ(1 - 2 * row_exponent))
    us, vs = [QQ(0)], [QQ(len(shape))]
    for row in with_checkpoints(reversed(range(len(shape)))):
        if row == 0 or shape[row - 1] > shape[row]:
            us += [shape[row] * stretch] * 2
            vs += [vs[-1], QQ(row)]
    return Polygon(us, vs, simplified(n ** QQ(row_exponent) / n))


def rectangle_polygon(ratio: Any) -> Polygon:
    """Return the rectangle whose rows are ``ratio`` times as long as its columns."""
    if isinstance(ratio, float):
        ratio = HIGH_PRECISION(ratio)
        scale = 1 / ratio.sqrt()
    else:
        scale = exact_sqrt(1 / ratio)
    return Polygon([QQ(0), ratio, ratio], [QQ(1), QQ(1), QQ(0)], scale)
