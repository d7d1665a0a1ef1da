r"""
The closed forms as symbolic results

A result may end up inside another expression, where Sage evaluates it term by
term. So each is written in a way that does not cancel in floating point.
"""

from __future__ import annotations

from typing import Any

from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_nps.complexity.average.two_row import single_sum
from sage_nps.symbolic.formula import Formula
from sage_nps.symbolic.numbers import as_rational
from sage_nps.two_row.formulas.forms import BY_DIFFERENCE, FORMULAS
from sage_nps.two_row.formulas.symbolic_values import (
    ResultEvaluator,
    from_exact,
    without_positive_poles,
)
from sage_nps.two_row.results.named import S0, D, without_sums

# Up to this second row, or this difference, the formula in lowest terms loses under two digits.
SHORT_ROW, SHORT_DIFFERENCE = 5, 12
# Beyond this second row, the powers in a rational function would soon overflow a double.
LONGEST_RATIONAL = 30


def symbolic_result(form: str, a: Any, b: Any) -> Formula:
    """Return a form of the average, or the worst case, on rows of which one is symbolic."""
    return Formula(expression_of(form, SR(a), SR(b)), [(a, b)])


def expression_of(form: str, a: Expression, b: Expression) -> Expression:
    """Return a form as a bare expression, written so that its terms do not cancel."""
    formula, rows = FORMULAS[form], {"a": a, "b": b}
    ring = ResultEvaluator(a.variables() + b.variables())
    if form == "worst_case":
        return ring.value(formula, rows).expand()
    x, length = (b, (a - b).expand()) if form in BY_DIFFERENCE else (a, b)
    n = as_rational(length)
    if form == "double_sums" or (n is None and form not in BY_DIFFERENCE):
        return ring.value(formula, rows)
    if n is not None and n <= (SHORT_DIFFERENCE if form in BY_DIFFERENCE else SHORT_ROW):
        return from_exact(without_sums(formula, form in BY_DIFFERENCE, n), x)
    if form not in BY_DIFFERENCE and n <= LONGEST_RATIONAL:
        return without_positive_poles(without_sums(formula, False, n), x)
    polynomial, weight, _, _ = single_sum(a, b, 1)
    return polynomial + weight * (D if form in BY_DIFFERENCE else S0)(x, length)
