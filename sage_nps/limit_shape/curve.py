r"""
A limit curve and the hooks of its points
"""

from __future__ import annotations

import math
from reprlib import repr as short_repr
from typing import Any, TypeVar

from sage.structure.sage_object import SageObject

from sage_nps.limit_shape.options import load_numerics

_Self = TypeVar("_Self", bound="Curve")


class Curve(SageObject):
    r"""
    The geometry of a :class:`~sage_nps.limit_shape.LimitShape`.

    Results are exact for an exact polygon and exact arguments, and in ``RDF`` otherwise.

    EXAMPLES::

        sage: from sage_nps import limit_shape
        sage: square = limit_shape.rectangle()
        sage: square.curve(0), square.curve(0.0)  # abs tol 1e-15
        (sqrt(2), 1.414213562373095)
    """

    def __init__(self, kind: str, arguments: tuple[Any, ...], mirrored: bool = False) -> None:
        r"""
        Build the curve from its description.

        TESTS::

            sage: from sage_nps import limit_shape
            sage: TestSuite(limit_shape.rectangle(sqrt(3)).conjugate()).run()
        """
        load_numerics()
        from sage_nps.limit_shape.models import build

        self._description = (kind, arguments, mirrored)
        self._polygon, self._arcs = build(kind, arguments, mirrored)

    def __reduce__(self) -> tuple[Any, ...]:
        r"""
        Pickle the description alone, which every version of Sage can read.

        TESTS::

            sage: from sage_nps import limit_shape
            sage: loads(dumps(limit_shape.from_function(1, (-1, 1)))).area()  # abs tol 1e-12
            1
        """
        return type(self), self._description

    def __eq__(self, other: object) -> bool:
        r"""
        Return whether two curves were constructed in the same way.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.rectangle(2) == limit_shape.rectangle(4/2) != limit_shape.rectangle()
            True
        """
        return isinstance(other, Curve) and self._description == other._description

    def __hash__(self) -> int:
        r"""
        Return the hash of the description.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: len({limit_shape.staircase(), limit_shape.staircase()})
            1
        """
        return hash(self._description)

    def _repr_(self) -> str:
        r"""
        Say how the curve was constructed.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.rectangle(2).conjugate()
            Conjugate limit shape of rectangles with ratio 2
            sage: limit_shape.from_partition([5, 3], p=1)
            Limit shape of the partition [5, 3] with p = 1
        """
        from sage_nps.limit_shape.formulas import to_number

        kind, arguments, mirrored = self._description
        if kind == "partition":
            exponent = to_number(arguments[1])
            scaling = "" if 2 * exponent == 1 else f" with p = {1 / exponent if exponent else 'oo'}"
            source = f"of the partition {short_repr(list(arguments[0]))}{scaling}"
        elif kind == "points":
            source = f"through {len(arguments[0])} points"
        elif kind == "function":
            source = f"of a function on [{arguments[1]:g}, {arguments[2]:g}]"
        elif kind == "rectangle":
            source = f"of rectangles with ratio {to_number(arguments[0])}"
        else:
            source = "of staircases" if kind == "staircase" else "of the Plancherel measure"
        return f"{'Conjugate limit' if mirrored else 'Limit'} shape {source}"

    def conjugate(self: _Self) -> _Self:
        r"""
        Return the mirror image `\gamma(-x)`, the limit shape of the conjugate partitions.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.rectangle(2).conjugate().partition(18)
            [3, 3, 3, 3, 3, 3]
        """
        kind, arguments, mirrored = self._description
        if kind in ("staircase", "plancherel"):
            return self
        return type(self)(kind, arguments, not mirrored)

    def curve(self, x: Any) -> Any:
        r"""
        Return the height `\gamma(x)` at a real number.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: [limit_shape.rectangle().curve(x) for x in (-5, 0, 1/2)]
            [5, sqrt(2), sqrt(2) - 1/2]
        """
        boundary, root, finish, (x,) = self._arithmetic(x=x)
        return finish(sum(boundary.above(root * x)) / root)

    def arm(self, x: Any, y: Any) -> Any:
        r"""
        Return `a_\gamma(x, y)`, the distance to the curve up and to the right.

        It is 0 unless the point is in the interior of `D_\gamma`.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: staircase = limit_shape.staircase()
            sage: staircase.arm(0, 1/2), staircase.arm(0, 2)
            (1/2*sqrt(2), 0)
        """
        return self._length("arm", x, y)

    def leg(self, x: Any, y: Any) -> Any:
        r"""
        Return `\ell_\gamma(x, y)`, the distance to the curve up and to the left.

        It is 0 unless the point is in the interior of `D_\gamma`.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.rectangle(4).leg(0, sqrt(2)/4)
            1/4
        """
        return self._length("leg", x, y)

    def distance(self, x: Any, y: Any) -> Any:
        r"""
        Return `d_\gamma(x, y)`, the longest way that an entry can slide from a point.

        It is half the largest perimeter of a rectangle in `D_\gamma` with this
        lowest corner, and 0 unless the point is in the interior. The rectangle
        reaches the highest point of the curve between the ends of the hook.

        EXAMPLES:

        In a square that point is the top corner, not an end::

            sage: from sage_nps import limit_shape
            sage: square, y = limit_shape.rectangle(), sqrt(2)/2
            sage: square.distance(0, y), square.arm(0, y), square.leg(0, y)
            (1, 1/2, 1/2)
        """
        return self._length("distance", x, y)

    def hook_coordinates(self, x: Any, y: Any) -> tuple[Any, Any]:
        r"""
        Return the abscissas `(s, t)` at which the leg and the arm of an interior point end.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.staircase().hook_coordinates(1/4, 1/2)
            (-1/4, 3/4)
            sage: limit_shape.staircase().hook_coordinates(0, 2)
            Traceback (most recent call last):
            ...
            ValueError: the point (0, 2) has no hook: it is not strictly between |x| and the curve
        """
        boundary, root, finish, (a, b) = self._arithmetic(x=x, y=y)
        u, v = (a + b) / root, (b - a) / root
        if not boundary.is_interior(u, v):
            raise ValueError(
                f"the point ({x}, {y}) has no hook: it is not strictly between |x| and the curve"
            )
        return finish(a - boundary.leg(u, v) / root), finish(a + boundary.arm(u, v) / root)

    def point(self, s: Any, t: Any) -> tuple[Any, Any]:
        r"""
        Return the point `(x, y)` with the hook coordinates `s \leq t`.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.staircase().point(-1/4, 3/4)
            (1/4, 1/2)
            sage: limit_shape.staircase().point(1, 0)
            Traceback (most recent call last):
            ...
            ValueError: hook coordinates have s <= t, unlike s = 1 and t = 0
        """
        boundary, root, finish, (left, right) = self._arithmetic(s=s, t=t)
        if boundary.key(left) > boundary.key(right):
            raise ValueError(f"hook coordinates have s <= t, unlike s = {s} and t = {t}")
        u, v = boundary.above(root * left)[0], boundary.above(root * right)[1]
        return finish((u - v) / root), finish((u + v) / root)

    def _length(self, name: str, x: Any, y: Any) -> Any:
        r"""
        Return the arm, the leg or the distance of any point.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.staircase()._length("leg", 0, 0)
            0
        """
        boundary, root, finish, (x, y) = self._arithmetic(x=x, y=y)
        u, v = (x + y) / root, (y - x) / root
        return finish(getattr(boundary, name)(u, v) if boundary.is_interior(u, v) else 0 * u)

    def _arithmetic(self, **arguments: Any) -> tuple[Any, Any, Any, list[Any]]:
        r"""
        Choose between exact and floating-point arithmetic.

        OUTPUT:

        the boundary, `\sqrt 2`, the function that finishes a result, and the arguments

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.staircase()._arithmetic(x=1/2, y=0.5)[1:]
            (1.4142135623730951, Real Double Field, [0.5, 0.5])
        """
        from sage.rings.rational_field import QQ
        from sage.rings.real_double import RDF

        from sage_nps.limit_shape import exact

        values = [exact.as_real(name, value) for name, value in arguments.items()]
        polygon = self._polygon
        if polygon and polygon.is_exact and not any(isinstance(z, float) for z in values):
            return polygon.boundary, exact.root(QQ(2)), exact.tidy, values
        return self._arcs, math.sqrt(2), RDF, [float(value) for value in values]
