r"""
Compiling a formula or a Python function into a function of NumPy arrays
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np
from sage.rings.integer import Integer
from sage.structure.element import Expression

from sage_nps.inputs.kinds import shown
from sage_nps.limit_shape.arguments.reals import require_thread_safe
from sage_nps.limit_shape.arguments.stored_formulas import OPERATORS, named_function, to_number
from sage_nps.runtime.interrupts import checkpoint, symbolic_work
from sage_nps.runtime.limits import stopwatch

_IN_NUMPY = "abs exp log sin cos tan arcsin arccos arctan sinh cosh tanh arcsinh arccosh arctanh"
_ON_ARRAYS: dict[str, Any] = {
    **OPERATORS,
    **{name: getattr(np, name) for name in _IN_NUMPY.split()},
    "+": lambda *terms: reduce(operator.add, terms),
    "*": lambda *factors: reduce(operator.mul, factors),
    "max": lambda *values: reduce(np.maximum, values),
    "min": lambda *values: reduce(np.minimum, values),
    "arctan2": lambda y, x: np.arctan2(_real(y), _real(x)),
    "floor": lambda x: np.floor(_real(x)),
    "ceil": lambda x: np.ceil(_real(x)),
    "sgn": lambda x: np.sign(_real(x)),
    "unit_step": lambda x: np.heaviside(_real(x), 1),
    "heaviside": lambda x: np.heaviside(_real(x), math.nan),  # Sage's has no value at 0
}


def on_arrays(formula: Any) -> Callable[..., Any]:
    r"""
    Return a tree or a Python function as a function of flat arrays.

    Its value is NaN wherever there is no finite real one. The intervals of a
    ``piecewise`` count as closed.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_nps.limit_shape.fitting.compiler import on_arrays
        sage: from sage_nps.limit_shape.arguments.stored_formulas import to_tree
        sage: tent = piecewise([((-1, 0), 1 + x), ((0, 1), 1 - x)])
        sage: on_arrays(to_tree(2 * tent, ["x"]))(np.array([0r, 0.25r, 3r])).tolist()
        [2.0, 1.5, nan]
        sage: on_arrays(math.sqrt)(np.array([4.0r, -4.0r])).tolist()
        [2.0, nan]
    """
    function = None if callable(formula) else _compile(formula)

    check_time = stopwatch("evaluating f", 0, 0, "a faster function or a larger tolerance")

    def one_by_one(*arrays: Any) -> Any:
        values = []
        for point in zip(*(array.tolist() for array in arrays)):
            values.append(_call(formula, *point))
            if not len(values) % 32:
                check_time()
        return np.array(values)

    def values_at(*arrays: Any) -> Any:
        check_time()
        with np.errstate(all="ignore"):
            if function is None:
                return _real(one_by_one(*arrays))
            values = _real(function(*arrays) + 0 * arrays[0])
            # A real value can have complex steps, as abs(sqrt(x)) has.
            if (again := np.isnan(values)).any():
                values[again] = _real(function(*(array[again] + 0j for array in arrays)))
            return values

    return values_at


@symbolic_work()
def _compile(tree: Any) -> Callable[..., Any]:
    """Return the function of arrays that a tree stands for."""
    if isinstance(tree, float) or tree[0] in ("rational", "constant", "algebraic"):
        value = np.float64(float(to_number(tree)))
        return lambda *point: value
    name, *operands = tree
    if name == "variable":
        return lambda *point: point[operands[0]]
    if name == "piecewise":
        argument = _compile(operands[0])
        tests = [_within(argument, *ends) for ends, _ in operands[1:]]
        branches = [_compile(part) for _, part in operands[1:]]
    else:
        parts = [_compile(operand) for operand in operands]
        if name != "cases":
            function = _ON_ARRAYS.get(name) or _vectorized(name, operands)
            return lambda *point: function(*[part(*point) for part in parts])
        tests, branches = parts[::2], parts[1::2]
    return lambda *point: np.select(
        [np.broadcast_to(test(*point) != 0, point[0].shape) for test in tests],
        [branch(*point) for branch in branches],
        math.nan,
    )


def _within(argument: Callable[..., Any], low: float, high: float) -> Callable[..., Any]:
    return lambda *point: (low <= argument(*point)) & (argument(*point) <= high)


def _vectorized(name: str, operands: list[Any]) -> Callable[..., Any]:
    """Return a symbolic function that NumPy lacks as a function of arrays, taken entry by entry."""
    # An order or a branch must stay an integer.
    is_integer = [isinstance(z, tuple) and z[::2] == ("rational", 1) for z in operands]
    if all(is_integer):
        is_integer[-1] = False

    def at(*point: Any) -> complex:
        checkpoint()
        numbers = (z if z.imag else float(z.real) for z in point)
        return _call(function, *(Integer(z) if k else z for z, k in zip(numbers, is_integer)))

    @symbolic_work()
    def values_at(*arrays: Any) -> Any:
        values = np.vectorize(at, otypes=[complex])(*arrays)
        return values if values.imag.any() else values.real

    function = named_function(name, len(operands))
    return values_at


def _call(function: Callable[..., Any], *point: Any) -> complex:
    """Return the value of a user's function at a point, or NaN if it has none there."""
    try:
        value = function(*point)
    except (ValueError, ArithmeticError):
        return math.nan
    if isinstance(value, float):
        return value
    require_thread_safe(value)
    if isinstance(value, Expression):
        try:
            return float(value)  # much faster than complex()
        except (TypeError, ValueError):
            pass
    try:
        if isinstance(value, (str, bytes)):
            raise TypeError
        return complex(value)
    except TypeError:
        if isinstance(value, Expression) and not value.free_variables():
            return math.nan  # as heaviside(0) is
        place = ", ".join(f"{complex(z).real:.6g}" for z in point)
        raise TypeError(f"f({place}) must be a number, not {shown(value)}") from None
    except (ValueError, ArithmeticError):
        return math.nan


def _real(values: Any) -> Any:
    return np.where(np.isfinite(values) & (values.imag == 0), values.real, math.nan)
