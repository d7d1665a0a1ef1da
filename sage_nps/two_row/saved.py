r"""
The functions that formulas on two rows call when they are loaded from format 2 or 3

Their names are written in the saved files, so they cannot change. In format 2, a formula holds its
sum as a call of :class:`Part`, and is rebuilt by :func:`ClosedForm`.
"""

from __future__ import annotations

from typing import Any

from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_nps.complexity.average.two_row import two_row_polynomial
from sage_nps.runtime.interrupts import symbolic_work
from sage_nps.symbolic.evaluation import as_rational
from sage_nps.symbolic.formula import Formula
from sage_nps.symbolic.functions import DefinedFunction, rewritten, subexpressions
from sage_nps.two_row.forms import BY_DIFFERENCE, average_form, two_row_sum, worst_case

NamedSum = two_row_sum


class Part(DefinedFunction):
    r"""
    The sum `S_0` in a form, or all of the double sums or of the worst case.

    Its arguments are `(a, b)`, or `(b, a - b)` in the forms ``BY_DIFFERENCE``, and
    the order of a derivative in the first of them.
    """

    def __init__(self, form: str) -> None:
        self._form = form
        for name in ("S0", "D", "single_sum", "nested_sums", "double_sums"):
            two_row_sum(name)  # a function must not be made later, while Sage evaluates this one
        super().__init__(f"nps_part_of_{form}", 3)

    def __reduce__(self) -> tuple[Any, ...]:
        return Part, (self._form,)

    def rows(self, x: Expression, n: Expression, order: Expression) -> tuple[Expression, ...]:
        """Return the rows at these arguments."""
        return (x + n, x) if self._form in BY_DIFFERENCE else (x, n)

    def shown(self, *operands: Expression) -> Expression:
        """Return the part in the way that formulas are written now."""
        x, n, order = operands
        t, length = SR.symbol("nps_t"), n if as_rational(n) is not None else SR.symbol("nps_n")
        rows = self.rows(t, length, order)
        part = worst_case(*rows) if self._form == "worst_case" else average_form(self._form, *rows)
        if self._form not in ("double_sums", "worst_case"):
            part = (two_row_polynomial(*rows) - part) / 2
        if as_rational(order):
            part = Formula(part).unhold().diff(t, int(order))
        return Formula(part).subs({t: x, SR.symbol("nps_n"): n})

    def _tderivative_(self, *operands: Any, diff_param: Expression) -> Expression:
        return self.shown(*map(SR, operands)).diff(diff_param)


@symbolic_work()
def ClosedForm(computed: Expression, printed: Expression | None = None) -> Formula:
    """Return a formula that was saved as an expression in parts, and as it printed."""

    def rule(part: Expression) -> Expression | None:
        return (
            part.operator().shown(*part.operands()) if isinstance(part.operator(), Part) else None
        )

    calls = [part for part in subexpressions(computed) if isinstance(part.operator(), Part)]
    shapes = [call.operator().rows(*call.operands()) for call in calls]
    return Formula(rewritten(computed, rule), shapes)
