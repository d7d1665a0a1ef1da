r"""
The value of a formula in Sage's symbolic ring
"""

from __future__ import annotations

import operator
from collections.abc import Iterable
from itertools import count
from typing import Any

from sage.functions.log import harmonic_number
from sage.symbolic.expression import Expression as Symbolic
from sage.symbolic.ring import SR

from sage_nps.two_row.formulas.exact import Exact
from sage_nps.two_row.formulas.expressions import Expression
from sage_nps.two_row.formulas.functions import finite_sum, lazy_binomial


class InSymbolicRing(Exact):
    r"""
    Evaluates formulas at symbolic expressions, with indices that are none of their ``symbols``.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.forms import S0
        sage: from sage_nps.two_row.formulas.symbolic import InSymbolicRing
        sage: k = SR.var("k")
        sage: InSymbolicRing([k]).value(S0.body, {"a": k, "b": k}).operands()[1:]
        [k1_, 1, k]
    """

    def __init__(self, symbols: Iterable[Symbolic], binomial: Any = lazy_binomial) -> None:
        r"""
        TESTS::

            sage: from sage_nps.two_row.formulas.symbolic import InSymbolicRing
            sage: sorted(InSymbolicRing(SR.var("k j_"))._taken)
            ['j', 'k']
        """
        super().__init__()
        self._special = {"^": operator.pow, "binomial": binomial, "harmonic": harmonic_number}
        self._taken = {str(symbol).rstrip("_") for symbol in symbols}

    def special(self, kind: str, *operands: Any) -> Any:
        r"""
        Return a power, a binomial coefficient or a harmonic number.

        EXAMPLES::

            sage: from sage_nps.two_row.formulas.symbolic import InSymbolicRing
            sage: InSymbolicRing([]).special("harmonic", x)
            harmonic_number(x)
        """
        return self._special[kind](*map(SR, operands))

    def sum(self, formula: Expression, values: dict[str, Any]) -> Any:
        r"""
        Return a symbolic sum.

        EXAMPLES::

            sage: from sage_nps.two_row.formulas.forms import S0
            sage: from sage_nps.two_row.formulas.symbolic import InSymbolicRing
            sage: InSymbolicRing([x]).sum(S0.body, {"a": x, "b": 1})
            -1/(x + 1)
        """
        index, lower, upper, summand = formula.operands
        suffix = next(n for n in count() if f"{index.label}{n or ''}" not in self._taken)
        # The underscore keeps a user's own k, with its assumptions, out of the sum.
        symbol = SR.symbol(
            f"{index.label}{suffix or ''}_",
            latex_name=f"{index.label}_{{{suffix}}}" if suffix else index.label,
        )
        term = self.value(summand, {**values, index.label: symbol})
        return finite_sum(term, symbol, self.value(lower, values), self.value(upper, values))
