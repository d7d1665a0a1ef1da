r"""
A user's formula as plain data, and as a function of NumPy arrays

A number or a symbolic expression is stored as nested tuples of strings,
integers and floats. Such a *tree* pickles in the same way in every version of
Sage, and evaluates quickly even if it has ``piecewise`` or ``cases`` in it,
which ``fast_callable`` does not take in every version. A formula that has no tree is left
to Sage's own numerical evaluation.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

import numpy as np
from sage.functions.generalized import dirac_delta
from sage.rings.integer import Integer
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.structure.element import Expression
from sage.structure.parent import Parent
from sage.symbolic.constants import constants_name_table
from sage.symbolic.expression import (
    find_registered_function,
    get_sfunction_from_serial,
    symbol_table,
)
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from sage_nps.inputs.kinds import ELEMENTARY, function_name, is_kind, shown
from sage_nps.limit_shape.arguments import as_real, require_thread_safe
from sage_nps.limit_shape.polygon import Number
from sage_nps.limits import stopwatch
from sage_nps.runtime.interrupts import checkpoint, require_main_thread, symbolic_work

# --- Formulas as plain data


OPERATORS: dict[str, Any] = {
    "+": add_vararg,
    "*": mul_vararg,
    "^": operator.pow,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
_SYMBOLS = {function: symbol for symbol, function in OPERATORS.items()}


class NoTree(ValueError):
    """A formula has a function, or a bound variable, that no tree can hold."""


# Pickles name this module and this class.
@dataclass(frozen=True)
class SageFormula:
    """An expression as a Python function of the variables with these names."""

    expression: Expression = field(compare=False)
    variables: tuple[str, ...]
    text: str

    def __call__(self, *point: float) -> Any:
        require_thread_safe(self.expression)
        with symbolic_work():
            value = self.expression.subs(dict(zip(map(SR.symbol, self.variables), point)))
            try:
                return value.n()
            except (TypeError, NotImplementedError):
                return value


@symbolic_work()
def as_formula(f: Any, variables: Sequence[str]) -> Any:
    r"""
    Return a Python function as it is, and a number or an expression as a tree if it has one.

    An expression must use the names in ``variables``. It may use others if it is
    callable, as ``f(s, t) = t`` is, or if there is only one variable.

    EXAMPLES::

        sage: from sage_nps.limit_shape.formulas import as_formula
        sage: f(s, t) = t
        sage: as_formula(f, ["x", "y"]), as_formula(t, ["x"]), as_formula(abs, ["x"])
        (('variable', 1), ('variable', 0), <built-in function abs>)
    """
    if isinstance(f, (Polynomial, MPolynomial)):
        f = SR(f)
    if not isinstance(f, Expression):
        # Sage's sets and rings can be called, but are no functions.
        is_function = callable(f) and not isinstance(f, Parent)
        if is_function and is_kind(f, "cypari2.Gen"):
            require_main_thread("evaluating a function of PARI's")
        return f if is_function else to_tree(as_real("f, if not a function,", f))
    require_thread_safe(f)
    if f.is_relational():
        raise TypeError(f"f must be a formula, not the relation {f}; see cases() for conditions")
    if f.has(dirac_delta(SR.wild())):
        raise ValueError(f"f must be a function, but {f} has a dirac_delta, which no sample sees")
    free = SR(f).free_variables()
    if f.parent() is not SR or (len(variables) == 1 and free):
        names = [str(variable) for variable in (free if f.parent() is SR else f.arguments())]
        if len(names) != len(variables):
            raise ValueError(
                f"f must be a function of {' and '.join(variables)}, not of {', '.join(names)}"
            )
        variables = names
    try:
        return to_tree(SR(f), variables)
    except NoTree:
        if unknown := set(map(str, free)) - set(variables):
            raise ValueError(f"the formula has the unknown variable {min(unknown)}") from None
        return SageFormula(SR(f), tuple(variables), str(f))


def to_tree(formula: Any, variables: Sequence[str] = ()) -> Any:
    r"""
    Return the tree of a real number, or of an expression in the named ``variables``.

    EXAMPLES::

        sage: from sage_nps.limit_shape.formulas import to_tree
        sage: to_tree(abs(x) + 1/2, ["x"])
        ('+', ('abs', ('variable', 0)), ('rational', 1, 2))
        sage: to_tree(abs(x))
        Traceback (most recent call last):
        ...
        NoTree: the formula has the unknown variable x
    """
    if not isinstance(formula, Expression) or formula.is_numeric():
        formula = as_real("a number in the formula", formula)
        if isinstance(formula, float):
            return formula
        if not isinstance(formula, Expression):
            return ("rational", int(formula.numerator()), int(formula.denominator()))
        if formula.is_numeric():
            require_main_thread("exact arithmetic with an algebraic number")
            number = AA(formula.pyobject())
            index = number.minpoly().roots(AA, multiplicities=False).index(number)
            return ("algebraic", index, *map(to_tree, number.minpoly()))
    if formula.is_symbol():
        if str(formula) not in variables:
            raise NoTree(f"the formula has the unknown variable {formula}")
        return ("variable", variables.index(str(formula)))
    function, operands = formula.operator(), formula.operands()
    if function is None:
        as_real("a constant in the formula", formula)
        return ("constant", formula.pyobject().name())
    name = _SYMBOLS.get(function) or function_name(function)
    if name == "piecewise":
        branches = [
            ((float(part.lower()), float(part.upper())), to_tree(SR(branch), variables))
            for domain, branch in formula.items()
            for part in domain
        ]
        return (name, to_tree(operands[1], variables), *branches)
    if name == "cases":
        operands = [part for case in operands[0].operands() for part in case.operands()]
    elif name.startswith("nps_"):  # a new process would not know our functions by their names
        raise NoTree(f"cannot evaluate {formula}")
    elif name not in OPERATORS and not (
        name in symbol_table["functions"] and named_function(name, len(operands)) == function
    ):
        raise NoTree(f"cannot evaluate {formula}")
    return (name, *(to_tree(operand, variables) for operand in operands))


def to_number(tree: Any) -> Number:
    """Return the number that a tree without variables stands for."""
    if isinstance(tree, float):
        return tree
    name, *operands = tree
    if name == "rational":
        return QQ(operands[0]) / operands[1]
    if name == "constant":
        return constants_name_table[operands[0]].expression()
    if name == "algebraic":
        require_main_thread("exact arithmetic with an algebraic number")
        polynomial = QQ["z"]([to_number(coefficient) for coefficient in operands[1:]])
        return SR(polynomial.roots(AA, multiplicities=False)[operands[0]])
    function = OPERATORS.get(name) or named_function(name, len(operands))
    return function(*(SR(to_number(operand)) for operand in operands))


def named_function(name: str, count: int) -> Any:
    """Return the symbolic function with this name and number of arguments."""
    if name not in ELEMENTARY:
        require_main_thread(f"evaluating the function {name}")
    try:
        # Sage has two functions called harmonic_number, and its table keeps the one loaded last.
        return get_sfunction_from_serial(find_registered_function(name, count))
    except ValueError:
        return symbol_table["functions"][name]


# --- Compiling a formula or a Python function into a function of NumPy arrays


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
        sage: from sage_nps.limit_shape.formulas import on_arrays
        sage: from sage_nps.limit_shape.formulas import to_tree
        sage: tent = piecewise([((-1, 0), 1 + x), ((0, 1), 1 - x)])
        sage: on_arrays(to_tree(2 * tent, ["x"]))(np.array([0r, 0.25r, 3r])).tolist()
        [2.0, 1.5, nan]
        sage: on_arrays(math.sqrt)(np.array([4.0r, -4.0r])).tolist()
        [2.0, nan]
    """
    function = None if callable(formula) else _compile(formula)

    check_time = stopwatch("evaluating f", 0, 0, "a faster function or a larger tolerance")

    def one_by_one(*arrays: Any) -> np.ndarray:
        values = []
        for point in zip(*(array.tolist() for array in arrays)):
            values.append(_call(formula, *point))
            if not len(values) % 32:
                check_time()
        return np.array(values)

    def values_at(*arrays: Any) -> np.ndarray:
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
    def values_at(*arrays: Any) -> np.ndarray:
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


def _real(values: np.ndarray) -> np.ndarray:
    return np.where(np.isfinite(values) & (values.imag == 0), values.real, math.nan)
