r"""
What a limit shape computes with, and how that is built from its description

A *model* has the curve in floating point, and what is known about it exactly.

A description is a triple: the kind of curve, the arguments of its constructor as plain
data, and whether it is mirrored. Pickles hold descriptions, so each form here must stay
readable for good.
"""

from __future__ import annotations

import math
import sys
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from reprlib import repr as short_repr
from typing import Any

import numpy as np
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR
from scipy.special import digamma, loggamma

from sage_nps.inputs.fillings import as_shape
from sage_nps.inputs.kinds import as_flag, as_list_of_rows
from sage_nps.limit_shape.arcs import Arcs, ArrayBoundary
from sage_nps.limit_shape.arguments import (
    Pointwise,
    as_float,
    as_pair,
    as_real,
    as_tolerance,
    is_french,
    require_thread_safe,
    row_exponent,
)
from sage_nps.limit_shape.average import Logarithms, Transform
from sage_nps.limit_shape.fitting import Samples, fit_arcs, french_samples, has_few_steps
from sage_nps.limit_shape.formulas import as_formula, on_arrays, to_number, to_tree
from sage_nps.limit_shape.integrals import within_tolerance
from sage_nps.limit_shape.levels import height_error, level_arcs, solve_surface, surface_of_arcs
from sage_nps.limit_shape.polygon import (
    Number,
    Polygon,
    exact_sqrt,
    partition_polygon,
    rectangle_polygon,
    sign,
)
from sage_nps.limit_shape.validity import points_polygon
from sage_nps.limits import require
from sage_nps.runtime.interrupts import checkpoint, in_main_thread, symbolic_work, with_checkpoints

# --- What a limit shape computes with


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
        """Return the model of a polygon. The caller defers interrupts."""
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
        if polygon := self.usable_polygon():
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
        self.warn_if_smoothed()
        return Pointwise(self.usable_polygon(), self.arcs, **coordinates)

    def warn_if_smoothed(self) -> None:
        """Warn if noise was taken out of the curve, for the methods that have no tolerance."""
        budget = self.arcs.error_budget
        if budget.noise and (moved := budget.heights.max()) > _SILENT_SMOOTHING:
            _warn(
                f"this answer is from a smoothed curve, which can be off by about {moved:.1g}: "
                "its function has noise, or more steps than can be followed. Compute the function "
                "more precisely, or give its corners to from_points"
            )

    def usable_polygon(self) -> Polygon | None:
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


# --- The limit surface of a model: which points it has, and which method finds it there


def surface(model: Model, x: Any, y: Any, tolerance: float) -> Any:
    """Return what :meth:`~sage_nps.limit_shape.LimitShape.surface` describes."""
    tolerance, points = as_tolerance(tolerance), Pointwise(None, model.arcs, x=x, y=y)
    require_surface(points.count, model.arcs.count * model.arcs.degree)

    def checked(xs: np.ndarray, ys: np.ndarray) -> np.ndarray:
        with np.errstate(over="ignore"):
            contents, heights = math.sqrt(2) * xs, math.sqrt(2) * ys
        times, errors = surface_estimates(model, contents, heights, tolerance)
        if not (errors <= tolerance).all():
            k = errors.argmax()
            what = f"the surface at ({xs[k]:.8g}, {ys[k]:.8g})"
            within_tolerance(what, (times[k], errors[k]), tolerance, model.arcs)
        return times

    return points.within_region(checked)


def surface_estimates(
    model: Model, contents: np.ndarray, heights: np.ndarray, aim: float
) -> tuple[np.ndarray, np.ndarray]:
    """Return the surface and its errors at points `(u - v, u + v)`; NaN and 0 outside."""
    slack = height_error(model.arcs)
    inside = ArrayBoundary(model.arcs).contains(contents, heights, slack)
    if not model.is_bounded:
        inside |= abs(heights - abs(contents)) <= slack
    times, errors = np.full(len(inside), math.nan), np.zeros(len(inside))
    if inside.any():
        times[inside], errors[inside] = _inside(model, contents[inside], heights[inside], aim)
    return times, errors


def _inside(
    model: Model, contents: np.ndarray, heights: np.ndarray, aim: float
) -> tuple[np.ndarray, np.ndarray]:
    if model.level_of:
        whole, t = model.level_of
        times, errors = _inside(whole, contents * t**0.5, heights * t**0.5, aim * t)
        return np.minimum(times / t, 1), errors / t
    if not model.transform:
        return surface_of_arcs(model.arcs, contents, heights, aim)
    uncertainty = height_error(model.arcs, with_fit=False)
    # Under infinite tails, every level curve is above the axes.
    off_axes = model.is_bounded | (heights - abs(contents) > uncertainty)
    times, errors = np.zeros((2, len(contents)))
    points = contents[off_axes], heights[off_axes]
    times[off_axes], errors[off_axes] = solve_surface(
        model.transform, model.arcs, *points, uncertainty
    )
    return times, errors


# --- The curved limit shapes that have a name


def plancherel_model() -> Model:
    """Return the Plancherel curve, with the closed forms of :doc:`/proofs/limit_theorem`."""

    def height(x: np.ndarray) -> np.ndarray:
        # The usual formula would cancel at the ends.
        angle = np.arccos(np.minimum(abs(x) / math.sqrt(2), 1))
        return abs(x) + 2 * math.sqrt(2) / math.pi * (np.sin(angle) - angle * np.cos(angle))

    with symbolic_work():
        arm = 128 / (27 * pi**2)
        closed_forms = {
            "area": QQ(1),
            "arm_integral": arm,
            "leg_integral": arm,
            "worst_upper_bound": 2 * arm,
            "worst_constant": 16 / (9 * pi),
            "average_constant": 2 * arm * (5 - 6 * SR(2).log()) / 3,
        }
    arcs = fit_arcs(Samples(height, -math.sqrt(2), math.sqrt(2)), normalize=False)
    return Model(arcs, closed_forms=closed_forms, transform=_plancherel_logarithms)


def vershik_model() -> Model:
    """Return Vershik's curve, the limit shape of uniformly random partitions."""

    def height(x: np.ndarray) -> np.ndarray:
        rate = math.pi / math.sqrt(3)
        return abs(x) + 2 / rate * np.log1p(np.exp(-rate * abs(x)))

    # The tails sink below the rounding of |x| well inside this interval.
    arcs = fit_arcs(Samples(height, -30.0, 30.0), normalize=False)
    return Model(arcs, transform=_vershik_logarithms, is_bounded=False)


def _plancherel_logarithms(w: np.ndarray) -> Logarithms:
    r"""Here `\tau` is the arcsine law on `[-2, 2]`, and `F + 1/F = w`."""
    root, is_left = np.sqrt(w - 2) * np.sqrt(w + 2), w.real < 0
    f = (w + root) / 2
    logarithm = np.log(np.where(is_left, -f, f))
    return Logarithms(logarithm.real, 1.0 * is_left, logarithm.imag, -2 / f, 1 / root)


def _vershik_logarithms(w: Any) -> Logarithms:
    r"""Here `\tau` is a logistic law, and `\log F` is a digamma function."""
    unit = 2j * math.sqrt(6)
    a = 0.5 + w / unit
    psi = digamma(a)
    weighted = w * (psi - 1) - unit * (loggamma(a) - math.log(2 * math.pi) / 2)
    # SciPy has no complex trigamma function, and only Newton's steps use the derivative.
    step = 1e-6 * abs(a)
    derivative = (digamma(a + step) - psi) / (step * unit)
    return Logarithms(psi.real + math.log(abs(unit)), 0.5, psi.imag, weighted, derivative)


# --- The stored description of a curve, and the model that is built from it


_NAMED = {
    "staircase": "of staircases",
    "plancherel": "of the Plancherel measure",
    "vershik": "of uniform partitions",
}


def partition_arguments(shape: Any, p: Any) -> tuple[Any, ...]:
    """Return the stored arguments of ``from_partition``: the parts, and `1/p`."""
    return tuple(as_shape(shape)), to_tree(row_exponent(p))


def points_arguments(
    points: Any, normalize: Any, convention: Any, tolerance: Any
) -> tuple[Any, ...]:
    """Return the stored arguments of ``from_points``, without the last two if both are defaults."""
    normalize, french = as_flag("normalize", normalize), is_french(convention)
    tolerance = as_float("the tolerance", tolerance)
    points = as_list_of_rows("the points", points)
    require_polygon(len(points))
    corners = []
    with symbolic_work():
        for k, point in enumerate(with_checkpoints(points)):
            name, pair = f"a coordinate of point {k}", as_pair(f"point {k}", point)
            corners.append(tuple(to_tree(as_real(name, z)) for z in pair))
    options = ("french" if french else "russian", tolerance) if french or tolerance else ()
    return (tuple(corners), normalize, *options)


def function_arguments(f: Any, interval: Any, normalize: Any, convention: Any) -> tuple[Any, ...]:
    """Return the stored arguments of ``from_function``; the convention only if it is French."""
    ends = [as_float("an end of the interval", x) for x in as_pair("the interval", interval)]
    normalize = as_flag("normalize", normalize)
    options = ("french",) if is_french(convention) else ()
    return (as_formula(f, ["x"]), *ends, normalize, *options)


@symbolic_work()
def rectangle_arguments(ratio: Any) -> tuple[Any, ...]:
    """Return the stored argument of ``rectangle``."""
    return (to_tree(as_real("the ratio", ratio)),)


@symbolic_work()
def in_words(kind: str, arguments: tuple[Any, ...], mirrored: bool) -> str:
    """Return the printed name of a curve, in lower case."""
    noun = "limit shape"
    if kind == "partition":
        exponent = to_number(arguments[1])
        scaling = "" if 2 * exponent == 1 else f" with p = {1 / exponent if exponent else 'oo'}"
        source = f"of the partition {short_repr(list(arguments[0]))}{scaling}"
    elif kind == "points":
        source = f"through {len(arguments[0])} points"
    elif kind == "function":
        convention = " in French coordinates" if "french" in arguments[4:] else ""
        source = f"of a function on [{arguments[1]:g}, {arguments[2]:g}]{convention}"
    elif kind == "rectangle":
        source = f"of rectangles with ratio {to_number(arguments[0])}"
    elif kind == "level":
        noun, source = "level curve", f"at t = {arguments[1]:g} of the {in_words(*arguments[0])}"
    else:
        source = _NAMED[kind]
    return f"{'conjugate ' if mirrored else ''}{noun} {source}"


STORED_ARGUMENTS: dict[str, Callable[..., tuple[Any, ...]]] = {
    "partition": partition_arguments,
    "points": points_arguments,
    "function": function_arguments,
    "rectangle": rectangle_arguments,
}


def build(kind: str, arguments: tuple[Any, ...], mirrored: bool) -> Model:
    """Return the model of a description."""
    if kind == "plancherel":
        return plancherel_model()
    if kind == "vershik":
        return vershik_model()
    if kind == "level":
        model = build(*arguments[0]).level(arguments[1])
    elif kind == "function":
        model = Model(_function(*arguments))
    else:
        with symbolic_work():
            model = Model.of_polygon(_polygon(kind, arguments))
    return model.conjugate() if mirrored else model


def _polygon(kind: str, arguments: tuple[Any, ...]) -> Polygon:
    if kind == "partition":
        return _partition(*arguments)
    if kind == "points":
        return _points(*arguments)
    if kind == "staircase":
        return Polygon([QQ(0), QQ(1)], [QQ(1), QQ(0)], exact_sqrt(QQ(2)))
    if sign(ratio := _number(arguments[0])) <= 0:
        raise ValueError(f"the ratio must be positive, not {ratio}")
    return rectangle_polygon(ratio)


def _number(tree: Any) -> Number:
    checkpoint()
    return as_real("a number", to_number(tree))


def _partition(parts: tuple[int, ...], exponent: Any) -> Polygon:
    if not parts:
        raise ValueError(
            "the empty partition has no limit shape: it cannot be scaled to the area 1"
        )
    return partition_polygon(parts, _number(exponent))


def _points(
    points: tuple[Any, ...], normalize: bool, convention: str = "russian", tolerance: float = 0
) -> Polygon:
    if len(points) < 2:
        raise ValueError(f"a curve needs at least two points, not {len(points)}")
    if not 0 <= tolerance < math.inf:
        raise ValueError(f"the tolerance must be finite and not negative, unlike {tolerance:g}")
    corners = [(_number(x), _number(y)) for x, y in points]
    return points_polygon(corners, normalize, is_french(convention), tolerance)


def _function(
    formula: Any, low: float, high: float, normalize: bool, convention: str = "russian"
) -> Arcs:
    interval, french = f"({low:g}, {high:g})", is_french(convention)
    if math.isinf(low) or math.isinf(high):
        raise ValueError(
            f"the interval {interval} is unbounded; end it where the curve has met the axes to "
            "the accuracy that you need"
        )
    if french and not low == 0 < high:
        raise ValueError(f"a French interval (a, b) must have a = 0 < b, unlike {interval}")
    if not french and not low < 0 < high:
        raise ValueError(f"the interval (a, b) must have a < 0 < b, unlike {interval}")
    if not 1e-100 < high - low < 1e100:
        raise ValueError(f"the interval {interval} must have a length from 1e-100 to 1e100")
    function = on_arrays(formula)
    sample = partial(french_samples, function) if french else partial(Samples, function, low)
    # A step function is represented exactly if it is a limit curve; else its steps are rounding.
    if has_few_steps(function, low, high):
        with suppress(ValueError):
            return fit_arcs(sample(high, rounds=False), normalize)
    return fit_arcs(sample(high, rounds=True), normalize)


# --- Estimates of cost, fitted to timings


def require_polygon(points: int) -> None:
    """Check the cost of ``from_points``."""
    require(f"a polygon of {points} points", 3e-5 * points, 2000 * points, "fewer")


def require_surface(points: int, sides: int) -> None:
    """Check the cost of the surface at so many points, on a polygon with so many sides."""
    seconds = points * (2e-5 + 1e-6 * min(sides, 100))
    require(f"the surface at {points} points", seconds, instead="fewer points")
