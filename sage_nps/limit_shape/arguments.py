r"""
Reading the arguments of a limit shape's methods: real numbers, parameters and points
"""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np
from sage.rings.infinity import InfinityElement
from sage.rings.qqbar import AA
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.structure.element import Element, Expression, RingElement

from sage_nps.inputs.entries import exact_value
from sage_nps.inputs.kinds import (
    ELEMENTARY,
    as_list,
    choose,
    describe,
    function_name,
    is_kind,
    is_residue,
    native,
    shown,
)
from sage_nps.limit_shape.arcs import Arcs, ArrayBoundary
from sage_nps.limit_shape.polygon import (
    Floats,
    Number,
    Polygon,
    exact_sqrt,
    from_algebraic,
    sign,
    simplified,
)
from sage_nps.limits import require
from sage_nps.runtime.interrupts import in_main_thread, require_main_thread, symbolic_work

# --- The kinds of real number that limit shapes take


def as_real(name: str, value: Any) -> Number:
    r"""
    Return a finite real number as an exact number, or as a ``float`` if it is inexact.

    EXAMPLES::

        sage: from sage_nps.limit_shape.arguments import as_real
        sage: [as_real("x", x) for x in (1/2, AA(8).sqrt(), 0.5 * sqrt(2))]
        [1/2, 2*sqrt(2), 0.7071067811865476]
        sage: as_real("x", I)
        Traceback (most recent call last):
        ...
        TypeError: x must be a real number, not I
    """
    if isinstance(value, float) and math.isfinite(value):
        return float(value)
    value = _native(value)
    if isinstance(value, numbers.Rational) and not isinstance(value, (bool, np.timedelta64)):
        return QQ(exact_value(value))
    with symbolic_work(when=not isinstance(value, numbers.Real)):
        return _as_other_real(name, value)


def _as_other_real(name: str, value: Any) -> Number:
    if isinstance(value, Expression) and value.is_numeric() and not value.is_infinity():
        return as_real(name, value.pyobject())
    approximation = as_float(name, value)
    if not math.isfinite(approximation):
        raise ValueError(f"{name} must be finite, not {value}")
    if isinstance(value, Expression):
        return value if value.is_exact() else approximation
    if isinstance(value, RingElement) and value.parent().is_exact():
        require_main_thread(f"exact arithmetic with an algebraic number, as {name} is,")
        return from_algebraic(AA(value))
    return approximation


def as_float(name: str, value: Any) -> float:
    """Return a real number, which may be infinite, as a float."""
    value = _native(value)
    with symbolic_work(when=not isinstance(value, numbers.Real)):
        return _as_float(name, value)


def _as_float(name: str, value: Any) -> float:
    is_number = _is_number(value)
    if is_number:
        require_thread_safe(value)
        try:
            return float(value)
        except OverflowError:
            return math.inf if value > 0 else -math.inf
        except (TypeError, ValueError, ArithmeticError, RuntimeError):
            pass
    text = shown(value) if is_number or isinstance(value, str) else describe(value)
    raise TypeError(f"{name} must be a real number, not {text}")


def require_thread_safe(value: Any) -> None:
    """Outside the main thread, refuse a number or a formula whose evaluation may call PARI."""
    if in_main_thread() or isinstance(value, (numbers.Real, InfinityElement)):
        return
    if not isinstance(value, Expression):
        if isinstance(value, Element) or is_kind(value, "cypari2.Gen"):
            require_main_thread(f"computing with a number of type {type(value).__name__}")
    elif value.is_numeric():
        require_thread_safe(value.pyobject())
    elif (function := value.operator()) is not None:
        name = function_name(function)
        if name not in ELEMENTARY:
            require_main_thread(f"evaluating the function {name}")
        for operand in value.operands()[name == "piecewise" :]:
            require_thread_safe(operand)


def _native(value: Any) -> Any:
    return value if isinstance(value, (np.timedelta64, np.datetime64)) else native(value)


def _is_number(value: Any) -> bool:
    if isinstance(value, (bool, np.timedelta64)):
        return False
    if isinstance(value, (numbers.Real, Decimal, Expression, InfinityElement)):
        return True
    if isinstance(value, RingElement):
        return not (is_residue(value) or is_kind(value, "sage.pAdicGenericElement"))
    return is_kind(value, "sympy.Expr", "mpmath.mpnumeric")


# --- Checks of the parameters of limit shapes: scalings, tolerances and levels


@symbolic_work()
def row_exponent(p: Any) -> Number:
    r"""Return `1/p` for a rational `p \geq 1` or `p = \infty`."""
    size = as_float("p", p)
    if size == math.inf:
        return QQ(0)
    value = simplified(as_real("p", p)) if size > 0 else 0
    if not isinstance(value, (float, Rational)) or QQ(value) < 1:
        raise ValueError(f"p must be a rational number from 1 up, or oo, not {p}")
    return 1 / QQ(value)


@symbolic_work()
def as_size(n: Any) -> Number:
    """Return the number of cells in a leading term: a formula, or a real number from 0 up."""
    if isinstance(n, Expression) and n.variables():
        if n.is_relational():
            raise TypeError(f"n must be a number or a formula, not the relation {n}")
        return n
    if sign(n := as_real("n", n)) < 0:
        raise ValueError(f"n must not be negative, but is {n}")
    return n


def as_tolerance(tolerance: Any) -> float:
    """Return a tolerance as a float, from `10^{-14}` up to but not including 1."""
    if not 1e-14 <= as_float("the tolerance", tolerance) < 1:
        raise ValueError(f"the tolerance must be at least 1e-14 and less than 1, not {tolerance}")
    return float(tolerance)


def as_pair(name: str, value: Any) -> list[Any]:
    """Return the two items of a pair."""
    items = as_list(name, value)
    if len(items) != 2:
        raise ValueError(f"{name} must be a pair of numbers, not {shown(value)}")
    return items


def as_level(t: Any) -> float:
    r"""Return a level `0 < t \leq 1`: the share of the entries that a level curve encloses."""
    level = as_float("a level", t)
    if not 0 < level <= 1:
        raise ValueError(f"a level t must have 0 < t <= 1, unlike {t}")
    return level


def is_french(convention: Any) -> bool:
    """Return whether a convention is ``"french"`` or else ``"russian"``, in upper or lower case."""
    name = convention.lower() if isinstance(convention, str) else convention
    return choose("convention", name, ["russian", "french"]) == "french"


# --- Heights, arms, legs and hooks at a user's points: exact numbers, floats or arrays


_BATCH = 2**15


class Pointwise:
    r"""
    A curve together with checked coordinates, in the arithmetic that suits both.

    That is exact for an exact polygon and exact coordinates, NumPy's if a coordinate
    is an array, and that of floats otherwise. ``boundary`` is the curve and ``sqrt2``
    is `\sqrt 2` in this arithmetic.
    """

    def __init__(self, polygon: Polygon | None, arcs: Arcs, **arguments: Any) -> None:
        self.boundary: Any = arcs
        self.sqrt2: Any = math.sqrt(2)
        self._is_exact, self._shape = False, None
        if any(map(_is_array, arguments.values())):
            arrays = [_as_array(name, value) for name, value in arguments.items()]
            self._shape = np.broadcast_shapes(*(array.shape for array in arrays))
            require_array(math.prod(self._shape))
            self._values = [np.broadcast_to(array, self._shape).ravel() for array in arrays]
            self.boundary = ArrayBoundary(arcs)
            return
        self._values = [as_real(name, value) for name, value in arguments.items()]
        if polygon and polygon.is_exact and not any(isinstance(z, float) for z in self._values):
            with symbolic_work():
                self.boundary, self.sqrt2 = polygon.boundary, exact_sqrt(QQ(2))
            self._is_exact = True
        else:
            self._values = list(map(_to_float, self._values))

    @property
    def count(self) -> int:
        """The number of points."""
        return math.prod(self._shape or ())

    def within_region(self, function: Callable[[Any, Any], Any]) -> Any:
        """Apply a function of flat arrays that is NaN outside, where one point is an error."""
        if self._shape is not None:
            return self._map(lambda x, y: (function(x, y),))[0]
        (value,) = function(*np.array(self._values)[:, None])
        outside = "the point ({}, {}) is outside the region between |x| and the curve"
        self._check(not math.isnan(value), outside, *self._values)
        return RDF(value)

    def height(self) -> Any:
        r"""Return `\gamma(x)`."""
        boundary, sqrt2 = self.boundary, self.sqrt2
        return self._map(lambda x: (sum(boundary.with_content(sqrt2 * x)) / sqrt2,))[0]

    def length(self, name: str) -> Any:
        """Return the ``"arm"``, ``"leg"`` or ``"distance"`` of `(x, y)`, or 0 outside."""
        measure = getattr(self.boundary, name)

        def length(x: Any, y: Any) -> tuple[Any]:
            u, v = (x + y) / self.sqrt2, (y - x) / self.sqrt2
            inside = self.boundary.is_interior(u, v)
            if self._shape is None:
                return (measure(u, v) if inside else 0 * u,)
            return (np.where(inside, measure(u, v), 0.0),)

        return self._map(length)[0]

    def hook_coordinates(self) -> tuple[Any, ...]:
        """Return the abscissas `(s, t)` at which the leg and the arm of `(x, y)` end."""
        boundary, sqrt2 = self.boundary, self.sqrt2
        no_hook = "the point ({}, {}) has no hook: it is not strictly between |x| and the curve"

        def ends(x: Any, y: Any) -> tuple[Floats, Floats]:
            u, v = (x + y) / sqrt2, (y - x) / sqrt2
            self._check(boundary.is_interior(u, v), no_hook, x, y)
            return x - boundary.leg(u, v) / sqrt2, x + boundary.arm(u, v) / sqrt2

        return self._map(ends)

    def point(self) -> tuple[Any, ...]:
        """Return the point `(x, y)` with the hook coordinates `(s, t)`."""
        boundary, sqrt2 = self.boundary, self.sqrt2
        unordered = "hook coordinates have s <= t, unlike s = {} and t = {}"

        def corner(s: Any, t: Any) -> tuple[Floats, Floats]:
            is_ordered = boundary.key(s) <= boundary.key(t) if self._is_exact else s <= t
            self._check(is_ordered, unordered, s, t)
            u, v = boundary.with_content(sqrt2 * s)[0], boundary.with_content(sqrt2 * t)[1]
            return (u - v) / sqrt2, (u + v) / sqrt2

        return self._map(corner)

    def _map(self, function: Callable[..., tuple[Any, ...]]) -> tuple[Any, ...]:
        """Apply a function to the coordinates; return exact numbers, ``RDF`` or arrays."""
        if self._is_exact:
            with symbolic_work():
                return tuple(map(simplified, function(*self._values)))
        if self._shape is None:
            return tuple(map(RDF, function(*self._values)))
        batches = [
            function(*(values[start : start + _BATCH] for values in self._values))
            for start in range(0, max(math.prod(self._shape), 1), _BATCH)
        ]
        return tuple(np.concatenate(column).reshape(self._shape) for column in zip(*batches))

    def _check(self, holds: Any, message: str, *values: Any) -> None:
        """Raise a ``ValueError`` that names the first ``values`` for which a condition fails."""
        if self._shape is None:
            if not holds:
                raise ValueError(message.format(*values))
        elif not holds.all():
            raise ValueError(message.format(*(column[holds.argmin()] for column in values)))


def _to_float(number: Any) -> float:
    return number if isinstance(number, float) else as_float("a coordinate", number)


def _is_array(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    vectors = "sage.FreeModuleElement", "pandas.Series", "pandas.Index"
    return isinstance(value, (list, tuple, range)) or is_kind(value, *vectors)


def _as_array(name: str, value: Any) -> np.ndarray:
    if not _is_array(value):
        return np.array(_to_float(as_real(name, value)))
    if isinstance(value, np.ndarray):
        require_array(value.size)
        if np.ma.is_masked(value):
            raise ValueError(f"{name} has masked entries; fill them or leave them out")
        value = np.asarray(value)
    else:
        value = as_list(name, value)
        require_array(len(value))
    if isinstance(value, np.ndarray) and value.dtype != object:
        if value.dtype.kind not in "iuf":
            raise TypeError(f"{name} must be an array of real numbers, not of {value.dtype}")
        array = value.astype(float)
    else:
        try:
            entries = [_as_array(name, entry) for entry in value]
        except RecursionError:
            raise ValueError(f"{name} must be an array, but contains itself") from None
        if len({entry.shape for entry in entries}) > 1:
            raise ValueError(f"{name} must be an array, but its rows differ in length")
        array = np.array(entries, float)
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite, not {array[~np.isfinite(array)][0]}")
    return array


# --- Estimates of cost, fitted to timings


def require_array(points: int) -> None:
    """Check the cost of a height or a length at an array of points."""
    require(f"an array of {points} points", 3e-6 * points, 48 * points, "fewer points")
