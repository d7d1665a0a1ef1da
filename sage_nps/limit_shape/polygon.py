r"""
Limit curves that are polygons, in exact arithmetic

An exact number is a ``Rational`` where possible, and otherwise a constant
symbolic expression. Nothing here calls Maxima: signs come from interval
arithmetic and from the field of algebraic reals. That field calls PARI, so
only the main thread uses it.

Inside the package a curve is a path in the coordinates

.. MATH::

    u = (x + y) / \sqrt 2, \qquad v = (y - x) / \sqrt 2,

along the rows and the columns. From left to right `u` rises from 0 and `v`
falls to 0. Nothing is lost to rounding in these coordinates, however thin the
shape. We call `u - v` the *content* of a point and `u + v` its *height*.
"""

from __future__ import annotations

import math
import operator
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, cmp_to_key
from typing import TYPE_CHECKING, Any, Union

import numpy as np
from sage.misc.misc_c import balanced_sum
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import AA
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.rings.real_mpfi import RealIntervalField
from sage.rings.real_mpfr import RealField
from sage.structure.element import Expression
from sage.symbolic.ring import SR

from sage_nps.runtime.interrupts import (
    checkpoint,
    in_main_thread,
    require_main_thread,
    with_checkpoints,
    with_interrupts_enabled,
)

if TYPE_CHECKING:
    from sage.rings.qqbar import AlgebraicReal

# An exact number, or a float where the input was inexact.
Number = Union[Rational, Expression, float]
# One float, or an array of them.
Floats = Union[float, np.ndarray]

# --- Exact real numbers


# A number field of at most this degree is made in a moment.
_SMALL_DEGREE = 8


def preload_algebraic_numbers() -> None:
    """Compute with some radicals, so that Sage imports now what it would import on first use."""
    two, six = exact_sqrt(QQ(2)), exact_sqrt(QQ(6))
    simplified(two * six + 1 / (1 + exact_sqrt(QQ(3))))
    simplified(Integer(2**70 + 1) ** QQ((1, 3)) * QQ(12) ** QQ((2, 3)))
    AA(1 + QQ(2) ** QQ((1, 3))).minpoly().roots(AA)


def sign(value: Any) -> int:
    r"""
    Return the sign of a number.

    A transcendental expression that vanishes to 2000 bits counts as zero.

    EXAMPLES::

        sage: from sage_nps.limit_shape.polygon import sign
        sage: sign(sqrt(2) * sqrt(6) - 2 * sqrt(3)), sign(sqrt(10^80 + 1) - 10^40)
        (0, 1)
    """
    checkpoint()
    if isinstance(value, Expression):
        if value.is_trivial_zero():
            return 0
        for precision in (64, 2048):
            interval = RealIntervalField(precision)(value)
            if not interval.contains_zero():
                return 1 if interval > 0 else -1
        if (value := value.expand()).is_trivial_zero():
            return 0
        require_main_thread("deciding whether two irrational numbers are equal")
        try:
            algebraic = AA(value)
        except (TypeError, ValueError, NotImplementedError):
            return 0
        return int(
            with_interrupts_enabled(
                algebraic.sign, math.prod(_powers(value).values()) > _SMALL_DEGREE
            )
        )
    return int(value > 0) - int(value < 0)


by_size: Any = cmp_to_key(lambda first, second: sign(operator.sub(first, second)))


def exact_sqrt(value: Rational | Expression) -> Rational | Expression:
    """Return the square root of a positive exact number, with a rational denominator."""
    if isinstance(value, Expression):
        return value.sqrt()
    return (value.numerator() * value.denominator()).sqrt() / value.denominator()


def simplified(value: Any) -> Any:
    r"""
    Return an exact number in a short form, and as a ``Rational`` if it is seen to be one.

    EXAMPLES::

        sage: from sage_nps.limit_shape.polygon import simplified
        sage: simplified(1 / (1 + sqrt(2)))
        sqrt(2) - 1
        sage: simplified(sqrt(2) * sqrt(3) * sqrt(6)).parent()
        Rational Field
    """
    if not isinstance(value, Expression):
        return value
    value = value.expand()
    if value.is_numeric():
        number = value.pyobject()
        if isinstance(number, (int, Integer, Rational)):
            return QQ(number)
        return from_algebraic(AA(number)) if in_main_thread() else value
    powers = _powers(value)
    degree = math.prod(powers.values())
    # One root is short already, and many would take a huge number field.
    if len(powers) > 1 and degree <= _SMALL_DEGREE and in_main_thread():
        try:
            algebraic = AA(value)
        except (TypeError, ValueError, NotImplementedError):
            return value
        if algebraic.degree() <= 2:
            return _from_minimal_polynomial(algebraic, algebraic.minpoly())
    return value


def _powers(value: Expression) -> dict[str, float]:
    """Return the powers in an expression, each with the denominator of its exponent."""
    found = {text: order for part in value.operands() for text, order in _powers(part).items()}
    if value.operator() is operator.pow:
        exponent = value.operands()[1]
        found[str(value)] = QQ(exponent).denominator() if exponent.is_numeric() else math.inf
    return found


def from_algebraic(value: AlgebraicReal) -> Number:
    """Return an element of ``AA`` as an exact number."""
    return _from_minimal_polynomial(value, with_interrupts_enabled(value.minpoly))


def _from_minimal_polynomial(value: AlgebraicReal, polynomial: Any) -> Number:
    if polynomial.degree() == 1:
        return -polynomial[0]
    if polynomial.degree() == 2:
        middle = -polynomial[1] / 2
        return middle + sign(value - middle) * exact_sqrt(middle**2 - polynomial[0])
    return SR(value)


# --- The geometry of a boundary curve


# The coefficients of the linear forms u, -v and u - v, which never fall along a boundary.
ACROSS, DOWN, CONTENT = (1, 0), (0, -1), (1, -1)


class Boundary:
    r"""
    A path through the knots ``(us[i], vs[i])``, straight between them.

    A subclass may bend the pieces, if the height stays monotone on each.
    The coordinates are floats or exact numbers, which ``key`` orders.

    EXAMPLES::

        sage: from sage_nps.limit_shape.polygon import Boundary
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

    def with_content(self, content: Number) -> tuple[Number, Number]:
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

    def arm(self, u: Number, v: Number) -> Number:
        """Return the distance from an interior point to the end of its row."""
        return self._crossing(DOWN, -v, bisect_right)[1] - u

    def leg(self, u: Number, v: Number) -> Number:
        """Return the distance from an interior point to the end of its column."""
        return self._crossing(ACROSS, u, bisect_left)[2] - v

    def distance(self, u: Number, v: Number) -> Number:
        r"""
        Return the greatest gain in `u + v` from an interior point to the path within its hook.
        """
        first, _, top = self._crossing(ACROSS, u, bisect_right)
        last, end, _ = self._crossing(DOWN, -v, bisect_left)
        return max(u + top, end + v, *self.heights[first:last], key=self.key) - u - v

    def _crossing(
        self, form: tuple[int, int], level: Number, search: Callable[..., int]
    ) -> tuple[int, Number, Number]:
        r"""
        Return the next knot's index and the point where ``form`` reaches ``level``.

        Where the form is constant, ``bisect_left`` finds the first such point
        and ``bisect_right`` the last.
        """
        index = search(self._levels[form], self.key(level))
        return (index, *self._solve(index - 1, form, level))

    def _solve(self, piece: int, form: tuple[int, int], level: Number) -> tuple[Number, Number]:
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

        sage: from sage_nps.limit_shape.polygon import valley_layers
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


# --- Polygonal curves and their closed forms


# The closed forms cancel on thin shapes, so inexact corners get extra digits.
HIGH_PRECISION = RealField(200)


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

    def arm_integral(self) -> Number:
        """Return the integral of the arm: a row of length `u` adds `u^2/2`."""
        sides = with_checkpoints(zip(self.us, self.us[1:], self.vs, self.vs[1:]))
        total = sum((v0 - v1) * (u0 * u0 + u0 * u1 + u1 * u1) for u0, u1, v0, v1 in sides)
        return self._scaled(total / 6, 3)

    def leg_integral(self) -> Number:
        """Return the integral of the leg."""
        return self.conjugate().arm_integral()

    def worst_upper_bound(self) -> Number:
        """Return the integral of the arm plus the leg."""
        return simplified(self.arm_integral() + self.leg_integral())

    def worst_constant(self) -> Number:
        r"""
        Return the integral of the distance.

        ALGORITHM:

        If `L` runs through the widths of the valleys at height `h`, the
        integral is `\int (h^2/2 - \sum L^2/8) \, dh`; see :doc:`/proofs/limit_theorem`.

        EXAMPLES::

            sage: from sage_nps.limit_shape.polygon import Polygon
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


def partition_polygon(shape: Sequence[int], row_exponent: Number) -> Polygon:
    r"""
    Return the boundary of a partition whose rows shrink by ``n^row_exponent``.

    EXAMPLES::

        sage: from sage_nps.limit_shape.polygon import partition_polygon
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


def rectangle_polygon(ratio: Number) -> Polygon:
    """Return the rectangle whose rows are ``ratio`` times as long as its columns."""
    if isinstance(ratio, float):
        ratio = HIGH_PRECISION(ratio)
        scale = 1 / ratio.sqrt()
    else:
        scale = exact_sqrt(1 / ratio)
    return Polygon([QQ(0), ratio, ratio], [QQ(1), QQ(1), QQ(0)], scale)
