r"""
The value of a formula at integers
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from sage.functions.log import harmonic_number
from sage.rings.integer import Integer

from sage_nps.two_row.formulas.expressions import Expression

_OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "negative": operator.neg,
    "certificate": lambda value: value,
}


class Exact:
    r"""
    Evaluates formulas in the rational numbers; subclasses do so in other rings.

    An instance remembers partial sums, so that a sum over the partial sums of
    another takes linear time.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.exact import Exact
        sage: from sage_nps.two_row.formulas.forms import FORMS
        sage: {Exact().value(form, {"a": 3, "b": 3}) for form in FORMS.values()}
        {61/15}
    """

    def __init__(self) -> None:
        r"""
        TESTS::

            sage: from sage_nps.two_row.formulas.exact import Exact
            sage: Exact()._partial_sums
            {}
        """
        self._partial_sums: dict[tuple[Any, ...], tuple[Integer, Any]] = {}
        self._harmonic_numbers: dict[Any, Any] = {}

    def value(self, formula: Expression, values: dict[str, Any]) -> Any:
        r"""
        Return the value of a formula, given those of its variables.

        EXAMPLES::

            sage: from sage_nps.two_row.formulas.exact import Exact
            sage: from sage_nps.two_row.formulas.forms import S0, a
            sage: Exact().value(S0(a, 1), {"a": 9})
            -1/10
        """
        kind = formula.kind
        if kind == "variable":
            return values[formula.label]
        if kind == "number":
            return formula.label
        if kind == "sum":
            return self.sum(formula, values)
        operands = [self.value(operand, values) for operand in formula.operands]
        if kind in _OPERATORS:
            return _OPERATORS[kind](*operands)
        if kind == "call":
            names = [parameter.label for parameter in formula.label.parameters]
            return self.value(formula.label.body, dict(zip(names, operands)))
        return self.special(kind, *operands)

    def special(self, kind: str, *operands: Any) -> Any:
        r"""
        Return a power, a binomial coefficient or a harmonic number.

        EXAMPLES::

            sage: from sage_nps.two_row.formulas.exact import Exact
            sage: Exact().special("binomial", 4, 2), Exact().special("harmonic", 3)
            (6, 11/6)
        """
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

    def sum(self, formula: Expression, values: dict[str, Any]) -> Any:
        r"""
        Return the value of a sum whose bounds are integers.

        EXAMPLES::

            sage: from sage_nps.two_row.formulas.exact import Exact
            sage: from sage_nps.two_row.formulas.forms import S0
            sage: Exact().sum(S0.body, {"a": 9, "b": 1})
            -1/10
        """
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
