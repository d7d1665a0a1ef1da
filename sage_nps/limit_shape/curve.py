r"""
A limit curve and the hooks of its points
"""

from __future__ import annotations

from reprlib import repr as short_repr
from typing import Any, TypeVar

from sage.structure.sage_object import SageObject

from sage_nps.limit_shape.loading import numerics
from sage_nps.runtime.interrupts import held_interrupts
from sage_nps.runtime.threads import in_main_thread

_Self = TypeVar("_Self", bound="Curve")
_NAMED = {
    "staircase": "of staircases",
    "plancherel": "of the Plancherel measure",
    "vershik": "of uniform partitions",
}


class Curve(SageObject):
    r"""
    The geometry of a :class:`~sage_nps.limit_shape.LimitShape`.

    Results are exact for an exact polygon and exact arguments, and in ``RDF`` otherwise.
    Arguments that are NumPy arrays or lists are broadcast, and give arrays of floats.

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
        self._adopt((kind, arguments, mirrored), numerics().build(kind, arguments, mirrored))

    def _adopt(self: _Self, description: tuple[Any, ...], model: Any) -> _Self:
        self._description, self._model = description, model
        self._arcs = model.arcs
        return self

    @property
    def _polygon(self) -> Any:
        r"""
        The polygon, if the curve is one and this thread may compute with its corners.
        """
        if self._model.polygon and not in_main_thread():
            for number in self._model.polygon.irrationals:
                numerics().require_harmless(number)
        return self._model.polygon

    def _derived(self: _Self, description: tuple[Any, ...], model: Any) -> _Self:
        r"""
        Return a curve with a model that is already there. A user's function is not asked again.
        """
        return type(self).__new__(type(self))._adopt(description, model)

    def __copy__(self: _Self) -> _Self:
        r"""
        Return the curve itself, which never changes.

        TESTS::

            sage: from sage_nps import limit_shape
            sage: gamma = limit_shape.staircase()
            sage: copy(gamma) is deepcopy(gamma) is gamma
            True
        """
        return self

    def __deepcopy__(self: _Self, memo: Any) -> _Self:
        return self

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
        with held_interrupts():
            text = _describe(*self._description)
        return text[0].upper() + text[1:]

    def conjugate(self: _Self) -> _Self:
        r"""
        Return the mirror image `\gamma(-x)`, the limit shape of the conjugate partitions.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.rectangle(2).conjugate().partition(18)
            [3, 3, 3, 3, 3, 3]
        """
        kind, arguments, mirrored = self._description
        if kind in _NAMED:
            return self
        model = self._model._replace(polygon=self._polygon)  # which a thread may be refused
        return self._derived((kind, arguments, not mirrored), model.conjugate())

    def level_curve(self: _Self, t: Any) -> _Self:
        r"""
        Return the curve that the smallest entries of a uniform standard tableau fill.

        In a large tableau of this shape, the smallest `t n` of the `n` entries
        fill a diagram whose boundary tends to a curve `\gamma_t` of area `t`. This
        is a theorem of Biane; see :doc:`/proofs/limit_theorem`.

        INPUT:

        - ``t`` -- a number with `0 < t \leq 1`

        OUTPUT:

        `\gamma_t` dilated to the area 1; so its true height at `x` is
        ``sqrt(t) * level.curve(x / sqrt(t))``. Its results are numerical, except
        that the Plancherel curve is its own level curve. If the boundary is curved,
        their constants may need a tolerance of ``1e-5``, or ``1e-4`` for `t` near 1.

        EXAMPLES:

        Half of the entries of a square lie below its horizontal diagonal::

            sage: from sage_nps import limit_shape
            sage: half = limit_shape.rectangle().level_curve(1/2); half
            Level curve at t = 0.5 of the limit shape of rectangles with ratio 1
            sage: half.curve([0, 0.5, 0.9]).tolist()  # abs tol 1e-9
            [1, 1, 1]
        """
        t = numerics().as_level(t)
        if t == 1 or self._description[0] == "plancherel":
            return self
        model = numerics().level_model(self._model, t)
        return self._derived(("level", (self._description, t), False), model)

    def curve(self, x: Any) -> Any:
        r"""
        Return the height `\gamma(x)` at a real number, or at each number of an array.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: [limit_shape.rectangle().curve(x) for x in (-5, 0, 1/2)]
            [5, sqrt(2), sqrt(2) - 1/2]
            sage: import numpy
            sage: limit_shape.staircase().curve(numpy.arange(-2, 3))
            array([2., 1., 1., 1., 2.])
        """
        at = self._pointwise(x=x)
        return at.map(lambda x: (sum(at.boundary.above(at.root * x)) / at.root,))[0]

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
        at = self._pointwise(x=x, y=y)
        no_hook = "the point ({}, {}) has no hook: it is not strictly between |x| and the curve"

        def ends(x: Any, y: Any) -> tuple[Any, Any]:
            u, v = (x + y) / at.root, (y - x) / at.root
            at.insist(at.boundary.is_interior(u, v), no_hook, x, y)
            return x - at.boundary.leg(u, v) / at.root, x + at.boundary.arm(u, v) / at.root

        return at.map(ends)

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
        at = self._pointwise(s=s, t=t)
        unordered = "hook coordinates have s <= t, unlike s = {} and t = {}"

        def corner(s: Any, t: Any) -> tuple[Any, Any]:
            at.insist(at.is_ordered(s, t), unordered, s, t)
            u, v = at.boundary.above(at.root * s)[0], at.boundary.above(at.root * t)[1]
            return (u - v) / at.root, (u + v) / at.root

        return at.map(corner)

    def _length(self, name: str, x: Any, y: Any) -> Any:
        r"""
        Return the arm, the leg or the distance of any point.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.staircase()._length("leg", 0, 0)
            0
        """
        at = self._pointwise(x=x, y=y)
        return at.map(lambda x, y: (at.length(name, (x + y) / at.root, (y - x) / at.root),))[0]

    def _pointwise(self, **arguments: Any) -> Any:
        return numerics().Pointwise(self._polygon, self._arcs, **arguments)


def _describe(kind: str, arguments: tuple[Any, ...], mirrored: bool) -> str:
    noun = "limit shape"
    if kind == "partition":
        exponent = numerics().to_number(arguments[1])
        scaling = "" if 2 * exponent == 1 else f" with p = {1 / exponent if exponent else 'oo'}"
        source = f"of the partition {short_repr(list(arguments[0]))}{scaling}"
    elif kind == "points":
        source = f"through {len(arguments[0])} points"
    elif kind == "function":
        convention = " in French coordinates" if "french" in arguments[4:] else ""
        source = f"of a function on [{arguments[1]:g}, {arguments[2]:g}]{convention}"
    elif kind == "rectangle":
        source = f"of rectangles with ratio {numerics().to_number(arguments[0])}"
    elif kind == "level":
        noun, source = "level curve", f"at t = {arguments[1]:g} of the {_describe(*arguments[0])}"
    else:
        source = _NAMED[kind]
    return f"{'conjugate ' if mirrored else ''}{noun} {source}"
