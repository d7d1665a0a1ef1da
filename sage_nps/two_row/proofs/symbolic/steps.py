r"""
Steps in the symbolic ring, their symbols, and their check
"""

from __future__ import annotations

from typing import Any, NamedTuple

from sage.misc.latex import latex_variable_name
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_nps.two_row.formulas.symbolic_values import SymbolicEvaluator
from sage_nps.two_row.formulas.trees import Tree, subexpressions


class Step(NamedTuple):
    """A ``relation`` for Sage to check, why it is needed, and what is only ``argued`` about it."""

    reason: str
    relation: Expression
    argued: str = ""
    # Equations that say what the letters in the reason or the relation stand for.
    notation: tuple[Expression, ...] = ()


def holds(relation: Expression) -> bool:
    """Return whether Sage, doing all sums and integrals, finds that the sides differ by 0."""
    return (relation.lhs() - relation.rhs()).unhold().simplify_full().is_trivial_zero()


def own_symbol(name: str) -> Expression:
    """Return a symbol that is typeset as ``name``, but that no assumption of the user's reaches."""
    return SR.symbol(f"{name}_", latex_name=latex_variable_name(name))


def notation(**values: Expression) -> tuple[Expression, ...]:
    """Return equations that give names to expressions."""
    return tuple(own_symbol(name) == value for name, value in values.items())


def in_ring(formula: Tree, **values: Any) -> Expression:
    """Return a tree in the symbolic ring, at the given values and else at the proof's symbols."""
    symbols = {name: own_symbol(name) for name in formula.free_variables}
    return SymbolicEvaluator([]).value(formula, {**symbols, **values})


def the_call(form: Tree) -> Tree:
    """Return the call in a form of the average: the single sum, or what the form has for it."""
    (call,) = (part for part in subexpressions(form) if part.kind == "call")
    return call
