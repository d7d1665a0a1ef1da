r"""
From the description of a curve to its model

A description is the name of a constructor and its arguments as plain data.
Pickles hold descriptions, so each form here must stay readable for good.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from sage_nps.inputs.kinds import shown
from sage_nps.inputs.shapes import as_shape
from sage_nps.limit_shape.geometry.arcs import Arcs
from sage_nps.limit_shape.geometry.exact import root, sign
from sage_nps.limit_shape.geometry.polygon import Polygon, partition_polygon, rectangle_polygon
from sage_nps.limit_shape.inputs.evaluation import on_arrays
from sage_nps.limit_shape.inputs.fitting import fit_arcs
from sage_nps.limit_shape.inputs.formulas import check_tree, to_number
from sage_nps.limit_shape.inputs.french import french_samples
from sage_nps.limit_shape.inputs.options import as_flag, as_level, is_french
from sage_nps.limit_shape.inputs.points import points_polygon
from sage_nps.limit_shape.inputs.reals import as_float, as_real
from sage_nps.limit_shape.inputs.samples import Samples
from sage_nps.limit_shape.integrals.levels import level_arcs
from sage_nps.runtime.interrupts import checkpoint, held_interrupts, with_checkpoints

# The numbers of arguments that each kind of description can have.
_KINDS = {
    "plancherel": (0,),
    "vershik": (0,),
    "staircase": (0,),
    "rectangle": (1,),
    "partition": (2,),
    "points": (2, 4),
    "function": (4, 5),
    "level": (2,),
}


class Model(NamedTuple):
    r"""
    What a curve is computed from: its polygon if it is one, its arcs, and any known constants.

    EXAMPLES::

        sage: from sage_nps.limit_shape.models import build
        sage: build("plancherel", (), False).constants["worst_constant"]
        16/9/pi
    """

    polygon: Polygon | None
    arcs: Arcs
    constants: dict[str, Any]

    def conjugate(self) -> Model:
        r"""
        Return the mirror image, without the known constants.

        EXAMPLES::

            sage: from sage_nps.limit_shape.models import build
            sage: build("rectangle", (4.0r,), False).conjugate().arcs.us
            [0.0, 0.5, 0.5]
        """
        if self.polygon:
            return _of_polygon(self.polygon.conjugate())
        return Model(None, self.arcs.conjugate(), {})


def build(kind: Any, arguments: Any, mirrored: Any) -> Model:
    r"""
    Return the model of a description, which may come from a damaged pickle.

    EXAMPLES::

        sage: from sage_nps.limit_shape.models import build
        sage: polygon, arcs, _ = build("rectangle", (('rational', 4r, 1r),), True)
        sage: polygon.boundary.us, arcs.vs
        ([0, 1/2, 1/2], [2.0, 2.0, 0.0])
    """
    counts = _KINDS.get(kind, ()) if isinstance(kind, str) else ()
    if not isinstance(arguments, tuple) or len(arguments) not in counts:
        raise ValueError(
            f"{shown(kind)} with {shown(arguments)} describes no curve; "
            "use a constructor in limit_shape"
        )
    mirrored = as_flag("mirrored", mirrored)
    if kind == "plancherel":
        samples = Samples(_plancherel, -math.sqrt(2), math.sqrt(2))
        return Model(None, fit_arcs(samples, False), _plancherel_constants())
    if kind == "vershik":
        # The tails sink below the rounding of |x| well inside this interval.
        return Model(None, fit_arcs(Samples(_vershik, -30.0, 30.0), False), {})
    if kind == "level":
        if not isinstance(arguments[0], tuple) or len(arguments[0]) != 3:
            raise ValueError(f"{shown(arguments[0])} describes no curve")
        model = level_model(build(*arguments[0]), as_level(arguments[1]))
    elif kind == "function":
        model = Model(None, _function(*arguments), {})
    else:
        model = _of_polygon(_polygon(kind, arguments))
    return model.conjugate() if mirrored else model


@held_interrupts()
def _polygon(kind: str, arguments: tuple[Any, ...]) -> Polygon:
    if kind == "partition":
        return _partition(*arguments)
    if kind == "points":
        return _points(*arguments)
    if kind == "staircase":
        return Polygon([QQ(0), QQ(1)], [QQ(1), QQ(0)], root(QQ(2)))
    if sign(ratio := _number(arguments[0])) <= 0:
        raise ValueError(f"the ratio must be positive, not {ratio}")
    return rectangle_polygon(ratio)


def level_model(model: Model, t: float) -> Model:
    r"""
    Return the model of a level curve.

    EXAMPLES::

        sage: from sage_nps.limit_shape.models import build, level_model
        sage: level_model(build("staircase", (), False), 0.5r).arcs.integral(1, 0, 0)  # tol 1e-9
        1
    """
    return model if t == 1 else Model(None, level_arcs(model.arcs, t), {})


def _number(tree: Any) -> Any:
    checkpoint()
    check_tree(tree, variables=0)
    return as_real("a number", to_number(tree))


@held_interrupts()
def _of_polygon(polygon: Polygon) -> Model:
    scale = float(polygon.scale)
    sides = map(with_checkpoints, (polygon.us, polygon.vs))
    us, vs = ([scale * float(value) for value in side] for side in sides)
    if not 1e-100 < us[-1] < 1e100 or not 1e-100 < vs[0] < 1e100:
        raise ValueError("the shape is too thin for floating point: a side is beyond 1e100")
    return Model(polygon, Arcs.straight(us, vs), {})


def _partition(shape: Any, exponent: Any) -> Polygon:
    parts, exponent = as_shape(shape), _number(exponent)
    if not parts:
        raise ValueError(
            "the empty partition has no limit shape: it cannot be scaled to the area 1"
        )
    if not (isinstance(exponent, Rational) and 0 <= exponent <= 1):
        raise ValueError(f"1/p must be a rational number from 0 to 1, not {exponent}")
    return partition_polygon(parts, exponent)


def _points(points: Any, normalize: Any, convention: Any = "russian", slack: Any = 0) -> Polygon:
    if not isinstance(points, tuple) or not all(type(p) is tuple and len(p) == 2 for p in points):
        raise ValueError(f"{shown(points)} describes no points")
    if len(points) < 2:
        raise ValueError(f"a curve needs at least two points, not {len(points)}")
    tolerance = as_float("the tolerance", slack)
    if not 0 <= tolerance < math.inf:
        raise ValueError(f"the tolerance must be finite and not negative, unlike {tolerance:g}")
    corners = [(_number(x), _number(y)) for x, y in points]
    normalize = as_flag("normalize", normalize)
    return points_polygon(corners, normalize, is_french(convention), tolerance)


def _function(
    formula: Any, low: Any, high: Any, normalize: Any, convention: Any = "russian"
) -> Arcs:
    if not callable(formula):
        check_tree(formula, variables=1)
    low, high = (as_float("an end of the interval", end) for end in (low, high))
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
    samples = french_samples(function, high) if french else Samples(function, low, high)
    return fit_arcs(samples, as_flag("normalize", normalize))


def _plancherel(x: Any) -> Any:
    r"""
    Return the Plancherel curve, in a form that does not cancel at its ends.
    """
    angle = np.arccos(np.minimum(abs(x) / math.sqrt(2), 1))
    return abs(x) + 2 * math.sqrt(2) / math.pi * (np.sin(angle) - angle * np.cos(angle))


@held_interrupts()
def _plancherel_constants() -> dict[str, Any]:
    r"""
    Return the closed forms that :doc:`/proofs/limit_theorem` derives.
    """
    arm = 128 / (27 * pi**2)
    return {
        "area": QQ(1),
        "arm_integral": arm,
        "leg_integral": arm,
        "worst_upper_bound": 2 * arm,
        "worst_constant": 16 / (9 * pi),
        "average_constant": 2 * arm * (5 - 6 * SR(2).log()) / 3,
    }


def _vershik(x: Any) -> Any:
    rate = math.pi / math.sqrt(3)
    return abs(x) + 2 / rate * np.log1p(np.exp(-rate * abs(x)))
