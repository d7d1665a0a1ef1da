r"""
The sums `S_0(a, b)` and `D(b, \delta) = S_0(b + \delta, b)` as symbolic functions
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from sage.rings.integer import Integer
from sage.symbolic.expression import Expression

from sage_nps.runtime.interrupts import symbolic_work
from sage_nps.symbolic.functions import NamedFormula
from sage_nps.symbolic.numbers import as_rational
from sage_nps.two_row import costs
from sage_nps.two_row.formulas import exact_values, forms
from sage_nps.two_row.formulas.symbolic_values import ResultEvaluator, from_exact

_DEFINITIONS = {"S0": forms.S0, "D": forms.FIXED_DIFFERENCE}


class NamedSum(NamedFormula):
    r"""
    The function ``"S0"`` or ``"D"``.

    EXAMPLES::

        sage: from sage_nps.two_row.results.named import D, S0
        sage: S0(x, 1), S0(9, 1), D(1, 8), S0(9.0, 1)
        (S0(x, 1), -1/10, -1/10, -0.100000000000000)
    """

    def __init__(self, name: str) -> None:
        self._definition = _DEFINITIONS[name]
        super().__init__(name, 2, name.replace("0", "_0"))

    def __reduce__(self) -> tuple[Any, ...]:
        return NamedSum, (self._definition.name,)

    def with_sums(self, *operands: Expression) -> Expression:
        """Return the definition, which has sums as long as the second argument."""
        symbols = [symbol for operand in operands for symbol in operand.variables()]
        call = self._definition(forms.a, forms.b)
        return ResultEvaluator(symbols).value(call, dict(zip("ab", operands)))

    def written_out(self, *operands: Expression) -> Expression:
        """Return the definition, with its sums added up if their length is known."""
        x, length = operands
        if (n := as_rational(length)) is None:
            return self.with_sums(x, length)
        return from_exact(without_sums(_CALLS[self._definition.name], self == D, n), x)

    @symbolic_work()
    def _derivative_(self, x: Any, length: Any, diff_param: int) -> Expression:
        raise ValueError(
            f"{self._definition.name} has no derivative as it stands; write it out with unhold()"
        )


S0, D = NamedSum("S0"), NamedSum("D")
_CALLS = {"S0": forms.S0(forms.a, forms.b), "D": forms.FIXED_DIFFERENCE(forms.b, forms.a - forms.b)}


def without_sums(formula: Any, by_difference: bool, n: Any) -> Any:
    """Return a formula as an exact function of `x`, on `(x + n, x)` or else on `(x, n)`."""
    costs.require_without_sums(formula, n)
    return _added_up(formula, by_difference, Integer(n))


@lru_cache(maxsize=8)
def _added_up(formula: Any, by_difference: bool, n: Integer) -> Any:
    x = exact_values.x
    rows = {"a": x + n, "b": x} if by_difference else {"a": x, "b": n}
    return exact_values.WITH_ATOMS(exact_values.ExactEvaluator().value(formula, rows))
