r"""
The stored description of a curve, and the model that is built from it

A description is a triple: the kind of curve, the arguments of its constructor as plain
data, and whether it is mirrored. Pickles hold descriptions, so each form here must stay
readable for good.
"""

from __future__ import annotations

import math
from contextlib import suppress
from functools import partial
from reprlib import repr as short_repr
from typing import Any

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_nps.inputs.kinds import as_list_of_rows, shown
from sage_nps.inputs.options import as_flag
from sage_nps.inputs.shapes import as_shape
from sage_nps.limit_shape import costs
from sage_nps.limit_shape.arguments.parameters import (
    as_level,
    as_pair,
    is_french,
    row_exponent,
)
from sage_nps.limit_shape.arguments.reals import as_float, as_real
from sage_nps.limit_shape.arguments.stored_formulas import (
    as_formula,
    check_tree,
    to_number,
    to_tree,
)
from sage_nps.limit_shape.fitting.chebyshev import fit_arcs
from sage_nps.limit_shape.fitting.compiler import on_arrays
from sage_nps.limit_shape.fitting.french import french_samples
from sage_nps.limit_shape.fitting.points import points_polygon
from sage_nps.limit_shape.fitting.samples import Samples, has_few_steps
from sage_nps.limit_shape.geometry.arcs import Arcs
from sage_nps.limit_shape.geometry.exact_reals import exact_sqrt, sign
from sage_nps.limit_shape.geometry.polygon import Polygon, partition_polygon, rectangle_polygon
from sage_nps.limit_shape.models import Model
from sage_nps.limit_shape.named_curves import plancherel_model, vershik_model
from sage_nps.runtime.interrupts import checkpoint, symbolic_work, with_checkpoints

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
    costs.require_polygon(len(points))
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


def build(kind: Any, arguments: Any, mirrored: Any) -> Model:
    """Return the model of a description, after checking it: it may come from a damaged pickle."""
    counts = _KINDS.get(kind, ()) if isinstance(kind, str) else ()
    if not isinstance(arguments, tuple) or len(arguments) not in counts:
        raise ValueError(
            f"{shown(kind)} with {shown(arguments)} describes no curve; "
            "use a constructor in limit_shape"
        )
    mirrored = as_flag("mirrored", mirrored)
    if kind == "plancherel":
        return plancherel_model()
    if kind == "vershik":
        return vershik_model()
    if kind == "level":
        if not isinstance(arguments[0], tuple) or len(arguments[0]) != 3:
            raise ValueError(f"{shown(arguments[0])} describes no curve")
        model = build(*arguments[0]).level(as_level(arguments[1]))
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


def _number(tree: Any) -> Any:
    checkpoint()
    check_tree(tree, variables=0)
    return as_real("a number", to_number(tree))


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
    function, normalize = on_arrays(formula), as_flag("normalize", normalize)
    sample = partial(french_samples, function) if french else partial(Samples, function, low)
    # Steps may be meant, or come from rounding. They are meant if they make a limit curve.
    if has_few_steps(function, low, high):
        with suppress(ValueError):
            return fit_arcs(sample(high, rounds=False), normalize)
    return fit_arcs(sample(high, rounds=True), normalize)
