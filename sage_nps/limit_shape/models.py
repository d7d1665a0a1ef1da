r"""
What a limit shape computes with

A model has the curve in floating point, and what is known about it exactly. Its methods
check their arguments, and choose between a closed form and a numerical method.
"""

from __future__ import annotations

import sys
import traceback
import warnings
from dataclasses import dataclass, field
from typing import Any

from sage.rings.real_double import RDF
from sage.structure.element import Expression

from sage_nps.inputs.options import as_count, as_flag
from sage_nps.limit_shape.arguments.parameters import as_size, as_tolerance, row_exponent
from sage_nps.limit_shape.arguments.pointwise import Pointwise
from sage_nps.limit_shape.arguments.reals import require_thread_safe
from sage_nps.limit_shape.arguments.stored_formulas import as_formula
from sage_nps.limit_shape.fitting.compiler import on_arrays
from sage_nps.limit_shape.geometry.arcs import Arcs
from sage_nps.limit_shape.geometry.exact_reals import simplified
from sage_nps.limit_shape.geometry.partitions import has_whole_rows, nearest_partition
from sage_nps.limit_shape.geometry.polygon import Polygon
from sage_nps.limit_shape.integrals.any_function import integrate
from sage_nps.limit_shape.integrals.average import average_constant
from sage_nps.limit_shape.integrals.closed_averages import exact_average, rounded_average
from sage_nps.limit_shape.integrals.errors import model_error, within_tolerance
from sage_nps.limit_shape.integrals.levels import level_arcs
from sage_nps.limit_shape.integrals.lower_bound import average_lower_bound
from sage_nps.limit_shape.integrals.potential import Transform
from sage_nps.limit_shape.integrals.worst import worst_constant
from sage_nps.runtime.interrupts import symbolic_work, with_checkpoints
from sage_nps.runtime.threads import in_main_thread

# These constants are integrals of c + a u + b v, with the weights (c, a, b): the arm has the
# same integral as the coordinate u along the rows, and the leg the same as v.
_MOMENTS = {
    "area": (1, 0, 0),
    "arm_integral": (0, 1, 0),
    "leg_integral": (0, 0, 1),
    "worst_upper_bound": (0, 1, 1),
}
_NUMERICAL_METHODS = {
    "worst_constant": worst_constant,
    "average_constant": lambda arcs, aim: rounded_average(arcs) or average_constant(arcs, aim),
    "average_lower_bound": average_lower_bound,
}
# A method without a tolerance warns if smoothing has moved the curve further than this.
_SILENT_SMOOTHING = 1e-10


@dataclass(frozen=True)
class Model:
    r"""
    A limit curve as polynomial ``arcs``, and also as a ``polygon`` if it is one.

    A named curve has its known constants in ``closed_forms``, under the names of their methods,
    and its potential in ``transform``. ``is_bounded`` is false if the arcs leave out infinite
    tails. A level curve has its curve and its time in ``level_of``.
    """

    arcs: Arcs
    polygon: Polygon | None = None
    closed_forms: dict[str, Any] = field(default_factory=dict)
    transform: Transform | None = None
    is_bounded: bool = True
    level_of: tuple[Model, float] | None = None

    @classmethod
    def of_polygon(cls, polygon: Polygon) -> Model:
        """Return the model of a polygon. The caller holds interrupts."""
        scale = float(polygon.scale)
        sides = map(with_checkpoints, (polygon.us, polygon.vs))
        us, vs = ([scale * float(value) for value in side] for side in sides)
        if not 1e-100 < us[-1] < 1e100 or not 1e-100 < vs[0] < 1e100:
            raise ValueError("the shape is too thin for floating point: a side is beyond 1e100")
        return cls(Arcs.straight(us, vs), polygon)

    def conjugate(self) -> Model:
        """Return the mirror image."""
        if self.transform:
            return self  # the named curves are symmetric
        if polygon := self._usable_polygon():
            with symbolic_work():
                return Model.of_polygon(polygon.conjugate())
        level_of = self.level_of and (self.level_of[0].conjugate(), self.level_of[1])
        return Model(self.arcs.conjugate(), is_bounded=self.is_bounded, level_of=level_of)

    def level(self, t: float) -> Model:
        """Return the level curve at ``t``, dilated to the area 1."""
        if t == 1:
            return self
        arcs = level_arcs(self.arcs, t, self.transform)
        return Model(arcs, is_bounded=self.is_bounded, level_of=(self, t))

    def at(self, **coordinates: Any) -> Pointwise:
        """Return the geometry at a point or at arrays of points. The keywords are for messages."""
        self._warn_if_smoothed()
        return Pointwise(self._usable_polygon(), self.arcs, **coordinates)

    def constant(self, name: str, tolerance: Any) -> Any:
        """Return the constant of the method ``name``, in closed form if there is one."""
        tolerance = as_tolerance(tolerance)
        if name in self.closed_forms:
            return self.closed_forms[name]
        if (polygon := self._usable_polygon()) and hasattr(polygon, name):
            with symbolic_work():
                return getattr(polygon, name)()
        if name in _MOMENTS:
            value = self.arcs.integral(*_MOMENTS[name])
            estimate = value, model_error(self.arcs, value, *_MOMENTS[name][1:])
        else:
            estimate = _NUMERICAL_METHODS[name](self.arcs, tolerance)
        return within_tolerance(f"the {name.replace('_', ' ')}", estimate, tolerance, self.arcs)

    def average(self, tolerance: Any, exact: Any) -> Any:
        """Return the constant of the average; if ``exact``, in closed form or not at all."""
        if not as_flag("exact", exact) or "average_constant" in self.closed_forms:
            return self.constant("average_constant", tolerance)
        as_tolerance(tolerance)
        polygon = self._usable_polygon()
        is_exact = polygon is not None and polygon.is_exact
        if polygon and is_exact and (constant := exact_average(polygon)) is not None:
            return constant
        inexact = "" if is_exact else ", and only if no float, function or level describes them"
        raise ValueError(
            "the average constant has a closed form only for rectangles, the staircase and "
            f"plancherel(){inexact}; use exact=False for a number"
        )

    def integrate(self, f: Any, tolerance: Any, takes_arrays: bool) -> Any:
        """Return the integral of a user's function or formula in `x` and `y`."""
        tolerance = as_tolerance(tolerance)
        function = f if takes_arrays else on_arrays(as_formula(f, ["x", "y"]))
        estimate = integrate(self.arcs, function, tolerance)
        return within_tolerance("the integral", estimate, tolerance, self.arcs)

    def leading_term(self, name: str, n: Any, p: Any, tolerance: Any) -> Any:
        r"""
        Return the leading term of `W` or `C`, whose constant for `p = 2` is ``name``.

        For any other `p` the constant of `W` is the integral of the arm or of the leg,
        whichever is of the higher order, and that of `C` is half of it.
        """
        exponent, n = row_exponent(p), as_size(n)
        self._warn_if_no_limit(exponent)
        is_average, divisor = name == "average_constant", 1
        if 2 * exponent != 1:
            name = "arm_integral" if 2 * exponent > 1 else "leg_integral"
            divisor = 2 if is_average else 1
        constant = self.constant(name, tolerance)
        power = 1 + max(exponent, 1 - exponent)
        with symbolic_work():
            constant = constant / divisor
            if isinstance(n, Expression) and n.variables():
                return constant * n**power
            if isinstance(n, float) or constant.parent() is RDF:
                return RDF(float(constant)) * RDF(float(n)) ** RDF(power)
            return simplified(constant * n**power)

    def partition(self, n: Any, p: Any) -> Any:
        """Return a partition of ``n`` whose boundary, in the scaling ``p``, is near the curve."""
        n, exponent = as_count("n", n, minimum=0), row_exponent(p)
        self._warn_if_no_limit(exponent)
        self._warn_if_smoothed()
        return nearest_partition(self.arcs, n, exponent)

    def _warn_if_smoothed(self) -> None:
        """Warn if noise was taken out of the curve, for the methods that have no tolerance."""
        budget = self.arcs.error_budget
        if budget.noise and (moved := budget.heights.max()) > _SILENT_SMOOTHING:
            _warn(
                f"this answer is from a smoothed curve, which can be off by about {moved:.1g}: "
                "its function has noise, or more steps than can be followed. Compute the function "
                "more precisely, or give its corners to from_points"
            )

    def _warn_if_no_limit(self, exponent: Any) -> None:
        r"""Warn if no partitions tend to the curve, as can happen for `p = 1` and `p = \infty`."""
        if exponent not in (0, 1):
            return
        p, lines = ("1", "rows") if exponent else ("oo", "columns")
        if not has_whole_rows(self.arcs if exponent else self.arcs.conjugate()):
            _warn(
                f"no partitions tend to this curve for p = {p}, since it does not consist of "
                f"{lines} of width 1, so the leading terms do not apply to it"
            )

    def _usable_polygon(self) -> Polygon | None:
        """Return the polygon, or raise an error if its corners need PARI in the wrong thread."""
        if self.polygon and not in_main_thread():
            for number in self.polygon.irrationals:
                require_thread_safe(number)
        return self.polygon


def _warn(message: str) -> None:
    """Warn at the user's line, since Python shows a warning only once for each line."""
    frames = enumerate(traceback.walk_stack(sys._getframe()), 1)
    modules = ((k, frame.f_globals.get("__name__", "")) for k, (frame, _) in frames)
    level = next((k for k, name in modules if not name.startswith("sage_nps.")), 1)
    warnings.warn(message, stacklevel=level)
