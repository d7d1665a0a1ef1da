r"""
The functions that older stored results call when they are loaded

Such a result holds its sum as a call of :class:`Part`, and is rebuilt by :func:`ClosedForm`. Both
names are written in the stored files, so they cannot change.
"""

from __future__ import annotations

from typing import Any

from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_nps.complexity.average.two_row import single_sum
from sage_nps.runtime.interrupts import symbolic_work
from sage_nps.symbolic.formula import Formula
from sage_nps.symbolic.functions import DefinedFunction, safely, subexpressions
from sage_nps.symbolic.numbers import as_rational
from sage_nps.two_row.formulas.forms import BY_DIFFERENCE
from sage_nps.two_row.results import SHORT_ROW, expression_of


class Part(DefinedFunction):
    r"""
    The sum `S_0` in a form, or all of the double sums or of the worst case.

    Its arguments are `(a, b)`, or `(b, a - b)` in the forms ``BY_DIFFERENCE``, and
    the order of a derivative in the first of them.
    """

    def __init__(self, form: str) -> None:
        self._form = form
        super().__init__(f"nps_{form}", 3)

    def __reduce__(self) -> tuple[Any, ...]:
        return Part, (self._form,)

    def rows(self, x: Expression, n: Expression, order: Expression) -> tuple[Expression, ...]:
        """Return the rows at these arguments."""
        return (x + n, x) if self._form in BY_DIFFERENCE else (x, n)

    def written_out(self, *operands: Expression) -> Expression:
        """Return the part in the way that results are written now."""
        x, n, order = operands
        t, length = SR.symbol("nps_t"), n if as_rational(n) is not None else SR.symbol("nps_n")
        a, b = self.rows(t, length, order)
        part = expression_of(self._form, a, b)
        if self._form not in ("double_sums", "worst_case"):
            polynomial, weight, _, _ = single_sum(a, b, 1)
            part = (part - polynomial) / weight
        if as_rational(order):
            part = Formula(part).unhold().diff(t, int(order))
        return Formula(part).subs({t: x, SR.symbol("nps_n"): n})

    def _print_(self, *operands: Any) -> str:
        return safely(lambda: f"({self.written_out(*map(SR, operands))})")

    def _print_latex_(self, *operands: Any) -> str:
        return safely(lambda: rf"\left({self.written_out(*map(SR, operands))._latex_()}\right)")

    def _tderivative_(self, *operands: Any, diff_param: Expression) -> Expression:
        return self.written_out(*map(SR, operands)).diff(diff_param)


@symbolic_work()
def ClosedForm(computed: Expression, printed: Expression | None = None) -> Formula:
    """Return a result that was stored as an expression in parts, and as it printed."""
    calls = [part for part in subexpressions(computed) if isinstance(part.operator(), Part)]
    lengths = [as_rational(call.operands()[1]) for call in calls]
    # A long formula cancels as it was printed.
    if printed is None or any(n is not None and n > SHORT_ROW for n in lengths):
        printed = computed.subs(
            {call: call.operator().written_out(*call.operands()) for call in calls}
        )
    return Formula(printed, [call.operator().rows(*call.operands()) for call in calls])
