r"""
Formulas as plain data

A number or a symbolic expression is stored as nested tuples of strings,
integers and floats. Such a *tree* pickles in the same way in every version of
Sage, and evaluates quickly even if it has ``piecewise`` or ``cases`` in it,
which ``fast_callable`` does not take in every version.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.structure.element import Expression
from sage.symbolic.constants import constants_name_table
from sage.symbolic.expression import symbol_table
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from sage_nps.limit_shape.exact import as_real

_OPERATORS: dict[str, Any] = {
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
_SYMBOLS = {function: symbol for symbol, function in _OPERATORS.items()}
_ON_FLOATS: dict[str, Any] = {**_OPERATORS, "abs": abs, "max": max, "min": min}


def as_formula(f: Any, variables: Sequence[str]) -> Any:
    r"""
    Return a Python function as it is, and anything else as a tree.

    An expression is in the ``variables``, unless it is a callable one, or there
    is just one variable and so no doubt about which is meant.

    EXAMPLES::

        sage: from sage_nps.limit_shape.formulas import as_formula
        sage: f(s, t) = t
        sage: as_formula(f, ["x", "y"]), as_formula(t, ["x"]), as_formula(abs, ["x"])
        (('variable', 1), ('variable', 0), <built-in function abs>)
    """
    if isinstance(f, (Polynomial, MPolynomial)):
        f = SR(f)
    if not isinstance(f, Expression):
        return f if callable(f) else to_tree(as_real("f, if not a function,", f))
    if f.is_relational():
        raise TypeError(f"f must be a formula, not the relation {f}; see cases() for conditions")
    if f.parent() is not SR or (len(variables) == 1 and f.variables()):
        names = [str(variable) for variable in f.arguments()]
        if len(names) != len(variables):
            raise ValueError(
                f"f must be a function of {' and '.join(variables)}, not of {', '.join(names)}"
            )
        variables = names
    return to_tree(SR(f), variables)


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
        ValueError: the formula has the unknown variable x
    """
    if not isinstance(formula, Expression) or formula.is_numeric():
        formula = as_real("a number in the formula", formula)
        if isinstance(formula, float):
            return formula
        if not isinstance(formula, Expression):
            return ("rational", int(formula.numerator()), int(formula.denominator()))
        if formula.is_numeric():
            number = AA(formula.pyobject())
            index = number.minpoly().roots(AA, multiplicities=False).index(number)
            return ("algebraic", index, *map(to_tree, number.minpoly()))
    if formula.is_symbol():
        if str(formula) not in variables:
            raise ValueError(f"the formula has the unknown variable {formula}")
        return ("variable", variables.index(str(formula)))
    function, operands = formula.operator(), formula.operands()
    if function is None:
        as_real("a constant in the formula", formula)
        return ("constant", formula.pyobject().name())
    name = _SYMBOLS.get(function) or getattr(function, "name", lambda: str(function))()
    if name == "piecewise":
        branches = [
            ((float(part.lower()), float(part.upper())), to_tree(SR(branch), variables))
            for domain, branch in formula.items()
            for part in domain
        ]
        return (name, to_tree(operands[1], variables), *branches)
    if name == "cases":
        operands = [part for case in operands[0].operands() for part in case.operands()]
    elif name not in _OPERATORS and name not in symbol_table["functions"]:
        raise ValueError(f"cannot evaluate {formula}; pass a Python function instead")
    return (name, *(to_tree(operand, variables) for operand in operands))


def to_number(tree: Any) -> Any:
    r"""
    Return the number that a tree without variables stands for.

    EXAMPLES::

        sage: from sage_nps.limit_shape.formulas import to_number, to_tree
        sage: to_number(to_tree(pi * sqrt(2) / 3))
        1/3*sqrt(2)*pi
    """
    if isinstance(tree, float):
        return tree
    name, *operands = tree
    if name == "rational":
        return QQ(tuple(operands))
    if name == "constant":
        return constants_name_table[operands[0]].expression()
    if name == "algebraic":
        polynomial = QQ["z"]([to_number(coefficient) for coefficient in operands[1:]])
        return SR(polynomial.roots(AA, multiplicities=False)[operands[0]])
    function = _OPERATORS.get(name) or symbol_table["functions"][name]
    return function(*(SR(to_number(operand)) for operand in operands))


def to_function(tree: Any) -> Callable[..., Any]:
    r"""
    Return a Python function that evaluates a tree at floats.

    The intervals of a ``piecewise`` count as closed.

    EXAMPLES::

        sage: from sage_nps.limit_shape.formulas import to_function, to_tree
        sage: tent = piecewise([((-1, 0), 1 + x), ((0, 1), 1 - x)])
        sage: f = to_function(to_tree(2 * tent, ["x"]))
        sage: f(0.0r), f(0.25r)
        (2.0, 1.5)
    """
    if isinstance(tree, float) or tree[0] in ("rational", "constant", "algebraic"):
        value = float(to_number(tree))
        return lambda *point: value
    name, *operands = tree
    if name == "variable":
        return lambda *point: point[operands[0]]
    if name == "piecewise":
        argument = to_function(operands[0])
        branches = [(_within(argument, *ends), to_function(part)) for ends, part in operands[1:]]
    else:
        parts = [to_function(operand) for operand in operands]
        if name != "cases":
            function = _ON_FLOATS.get(name) or symbol_table["functions"][name]
            return lambda *point: function(*[part(*point) for part in parts])
        branches = list(zip(parts[::2], parts[1::2]))
    return lambda *point: next((f(*point) for holds, f in branches if holds(*point)), math.nan)


def real_value(function: Callable[..., Any], *point: float) -> float:
    r"""
    Return the value of a function as a float, or NaN where it has no finite real value.

    EXAMPLES::

        sage: from sage_nps.limit_shape.formulas import real_value
        sage: real_value(sqrt, 4.0r), real_value(sqrt, -4.0r), real_value(math.log, 0.0r)
        (2.0, nan, nan)
    """
    try:
        value = function(*point)
    except (ValueError, ArithmeticError):
        return math.nan
    if not isinstance(value, float):
        try:
            if isinstance(value, (str, bytes)):
                raise TypeError
            value = complex(value)
        except TypeError:
            place = ", ".join(f"{coordinate:.6g}" for coordinate in point)
            raise TypeError(f"f({place}) must be a number, not {value!r}") from None
        except ValueError:
            return math.nan
        value = math.nan if value.imag else value.real
    return value if math.isfinite(value) else math.nan


def _within(argument: Callable[..., float], low: float, high: float) -> Callable[..., bool]:
    r"""
    Return the condition that ``argument`` lies between ``low`` and ``high``.

    EXAMPLES::

        sage: from sage_nps.limit_shape.formulas import _within
        sage: _within(abs, 1, 2)(-2)
        True
    """
    return lambda *point: low <= argument(*point) <= high
