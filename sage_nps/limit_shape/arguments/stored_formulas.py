r"""
Formulas as plain data

A number or a symbolic expression is stored as nested tuples of strings,
integers and floats. Such a *tree* pickles in the same way in every version of
Sage, and evaluates quickly even if it has ``piecewise`` or ``cases`` in it,
which ``fast_callable`` does not take in every version. A formula that has no tree is left
to Sage's own numerical evaluation.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from sage.functions.generalized import dirac_delta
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

from sage_nps.inputs.kinds import is_kind, shown
from sage_nps.limit_shape.arguments.reals import ELEMENTARY, as_real, require_thread_safe
from sage_nps.runtime.interrupts import symbolic_work
from sage_nps.runtime.threads import require_main_thread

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

        sage: from sage_nps.limit_shape.arguments.stored_formulas import as_formula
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

        sage: from sage_nps.limit_shape.arguments.stored_formulas import to_tree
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
    elif name not in OPERATORS and not (
        name in symbol_table["functions"] and named_function(name, len(operands)) == function
    ):
        raise NoTree(f"cannot evaluate {formula}")
    return (name, *(to_tree(operand, variables) for operand in operands))


def check_tree(tree: Any, variables: int) -> None:
    """Raise an error unless ``tree`` is a valid tree with at most this number of ``variables``."""
    if isinstance(tree, float):
        return
    is_node = isinstance(tree, tuple) and len(tree) > 1 and isinstance(tree[0], str)
    node: Any = tree if is_node else ("", None)
    name, *operands = node
    first, kinds = operands[0], list(map(type, operands))
    children: list[Any] = []
    if name == "rational":
        valid = kinds == [int, int] and operands[1] != 0
    elif name == "variable":
        valid = kinds == [int] and 0 <= first < variables
    elif name == "constant":
        valid = kinds == [str] and first in constants_name_table
    elif name == "algebraic":
        valid, children = kinds[0] is int and len(operands) > 2, operands[1:]
    elif name == "piecewise":
        valid = variables > 0 and all(type(b) is tuple and len(b) == 2 for b in operands[1:])
        children = [first, *(branch[1] for branch in operands[1:] if valid)]
    else:
        valid, children = (
            name in (*OPERATORS, "cases") or name in symbol_table["functions"],
            operands,
        )
    if not valid:
        raise ValueError(f"{shown(tree)} describes no number or formula")
    for child in children:
        check_tree(child, variables)


def to_number(tree: Any) -> Any:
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
        roots = polynomial.roots(AA, multiplicities=False) if polynomial else []
        if not 0 <= operands[0] < len(roots):
            raise ValueError(f"{polynomial} has no real root number {operands[0]}")
        return SR(roots[operands[0]])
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
