r"""
The exact value of a formula, at rational numbers or at polynomials in `x`

A closed form in `x` is a polynomial in the ``ATOMS`` `2^x`, `H_x`, `H_{2x}`, `\binom{2x}{x}` and
its inverse. The coefficients are rational functions of `x`, which FLINT keeps in lowest terms.
Sage's symbolic ring would leave a long sum of fractions.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from sage.functions.log import harmonic_number
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_nps.complexity.average.two_row import add_terms
from sage_nps.runtime.interrupts import checkpoint
from sage_nps.two_row.formulas.forms import S0
from sage_nps.two_row.formulas.trees import Tree

POLYNOMIALS = PolynomialRing(QQ, "x")
x = POLYNOMIALS.gen()

# Each atom is an operation, its operands, and the exponent to which its value is raised.
ATOMS: list[tuple[str, tuple[Any, ...], int]] = [
    ("^", (POLYNOMIALS(2), x), 1),
    ("harmonic", (x,), 1),
    ("harmonic", (2 * x,), 1),
    ("binomial", (2 * x, x), 1),
    ("binomial", (2 * x, x), -1),
]
# Singular's implementation would convert every coefficient in every operation.
WITH_ATOMS = PolynomialRing(
    POLYNOMIALS.fraction_field(), len(ATOMS), "atom", implementation="generic"
)

OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "negative": operator.neg,
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
}


class ExactEvaluator:
    r"""
    Evaluates formulas whose sums have integer bounds.

    An instance remembers partial sums, so that a sum over the partial sums of
    another takes linear time.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.exact_values import ExactEvaluator
        sage: from sage_nps.two_row.formulas.forms import FORMS
        sage: {ExactEvaluator().value(form, {"a": 3, "b": 3}) for form in FORMS.values()}
        {61/15}
    """

    def __init__(self) -> None:
        self._partial_sums: dict[tuple[Any, ...], tuple[Integer, Any]] = {}
        self._harmonic_numbers: dict[Any, Any] = {}

    def value(self, formula: Tree, values: dict[str, Any]) -> Any:
        r"""
        Return the value of a formula, given those of its variables.

        EXAMPLES::

            sage: from sage_nps.two_row.formulas.exact_values import ExactEvaluator, x
            sage: from sage_nps.two_row.formulas.forms import S0, a
            sage: [ExactEvaluator().value(S0(a, 1), {"a": point}) for point in (9, x)]
            [-1/10, -1/(x + 1)]
        """
        kind = formula.kind
        if kind == "variable":
            return values[formula.label]
        if kind == "number":
            return formula.label
        if kind == "sum":
            return self._sum(formula, values)
        if kind == "when":
            holds = all(self.value(condition, values) for condition in formula.operands[:-1])
            return self.value(formula.operands[-1], values) if holds else QQ.zero()
        operands = [self.value(operand, values) for operand in formula.operands]
        checkpoint()
        if kind == "/" and operands[1].parent() is WITH_ATOMS:
            head, forms, exponent = ATOMS[WITH_ATOMS.gens().index(operands[1])]
            return operands[0] * _atom(head, *forms, exponent=-exponent)
        if kind in OPERATORS:
            return OPERATORS[kind](*operands)
        if kind == "call":
            if formula.label is S0 and operands[0] == x:
                return add_terms(x, int(operands[1]), POLYNOMIALS)
            names = [parameter.label for parameter in formula.label.parameters]
            return self.value(formula.label.body, dict(zip(names, operands)))
        if any(operand.parent() is POLYNOMIALS and operand.degree() > 0 for operand in operands):
            return _at_polynomials(kind, *map(POLYNOMIALS, operands))
        if kind == "^":
            return operands[0] ** Integer(operands[1])
        if kind == "binomial":
            return Integer(operands[0]).binomial(Integer(operands[1]))
        if kind != "harmonic":
            raise ValueError(f"no closed form has an operation {kind!r}")
        (length,) = operands
        if length not in self._harmonic_numbers:
            self._harmonic_numbers[length] = harmonic_number(Integer(length))
        return self._harmonic_numbers[length]

    def _sum(self, formula: Tree, values: dict[str, Any]) -> Any:
        """Return a sum, going on from where the last sum of the same terms ended."""
        index, lower, upper, summand = formula.operands
        first, last = (Integer(self.value(bound, values)) for bound in (lower, upper))
        others = [values[name] for name in summand.free_variables if name != index.label]
        key = (formula, first, *others)
        done, result = self._partial_sums.get(key, (last + 1, 0))
        if done > last:
            done, result = first - 1, Integer(0)
        for point in range(done + 1, last + 1):
            result += self.value(summand, {**values, index.label: Integer(point)})
        if last >= first:
            self._partial_sums[key] = last, result
        return result


def _at_polynomials(kind: str, *forms: Any) -> Any:
    """Return a power, a harmonic number or a binomial coefficient of linear polynomials."""
    last = forms[-1]
    shift = Integer(last[0])
    if kind == "^":
        return forms[0][0] ** shift * _atom(kind, forms[0], x) ** Integer(last[1])
    if kind == "harmonic":
        above = sum(1 / (last - step) for step in range(shift))
        below = sum(1 / (last + step + 1) for step in range(-shift))
        return _atom(kind, last - shift) + above - below
    if not last.is_constant():
        return _atom(kind, *forms)
    return POLYNOMIALS.prod(forms[0] - step for step in range(shift)) / shift.factorial()


def _atom(kind: str, *forms: Any, exponent: int = 1) -> Any:
    """Return the generator of ``WITH_ATOMS`` that stands for this atom."""
    return WITH_ATOMS.gen(ATOMS.index((kind, forms, exponent)))
