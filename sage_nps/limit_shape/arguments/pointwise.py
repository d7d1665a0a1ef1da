r"""
Heights, arms, legs and hooks at a user's points: exact numbers, floats or arrays
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF

from sage_nps.inputs.kinds import as_list, is_kind
from sage_nps.limit_shape import costs
from sage_nps.limit_shape.arguments.reals import as_float, as_real
from sage_nps.limit_shape.geometry.arcs import Arcs
from sage_nps.limit_shape.geometry.array_boundary import ArrayBoundary
from sage_nps.limit_shape.geometry.exact_reals import exact_sqrt, simplified
from sage_nps.limit_shape.geometry.polygon import Polygon
from sage_nps.runtime.interrupts import symbolic_work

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
            costs.require_array(math.prod(self._shape))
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

        def ends(x: Any, y: Any) -> tuple[Any, Any]:
            u, v = (x + y) / sqrt2, (y - x) / sqrt2
            self._check(boundary.is_interior(u, v), no_hook, x, y)
            return x - boundary.leg(u, v) / sqrt2, x + boundary.arm(u, v) / sqrt2

        return self._map(ends)

    def point(self) -> tuple[Any, ...]:
        """Return the point `(x, y)` with the hook coordinates `(s, t)`."""
        boundary, sqrt2 = self.boundary, self.sqrt2
        unordered = "hook coordinates have s <= t, unlike s = {} and t = {}"

        def corner(s: Any, t: Any) -> tuple[Any, Any]:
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


def _as_array(name: str, value: Any) -> Any:
    if not _is_array(value):
        return np.array(_to_float(as_real(name, value)))
    if isinstance(value, np.ndarray):
        costs.require_array(value.size)
        if np.ma.is_masked(value):
            raise ValueError(f"{name} has masked entries; fill them or leave them out")
        value = np.asarray(value)
    else:
        value = as_list(name, value)
        costs.require_array(len(value))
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
