r"""
The worst case on two rows, by three sums of Sage's
"""

from __future__ import annotations

from sage.functions.generalized import kronecker_delta
from sage.functions.other import binomial, symbolic_sum
from sage.symbolic.ring import SR

from sage_nps.two_row.formulas.forms import FORMULAS
from sage_nps.two_row.proofs.symbolic.steps import Step, in_ring, own_symbol

START = (
    "Cited, not checked: the general formula in Section 3 of Schneider and Sulzgruber, "
    "arXiv:1606.07597. By it, $W(a, b)$ is the sum over the cells of the distance to the furthest "
    "cell that lies weakly below and weakly to the right."
)


def steps() -> list[Step]:
    """Return the steps from the general formula to the closed form."""
    a, b, j = map(own_symbol, "abj")
    equal_rows = kronecker_delta(a, b, hold=True)
    parts = [
        Step(
            "The cells $(1, j)$ that have a cell below them.",
            symbolic_sum(a - j + equal_rows, j, 1, b) == b * (a + equal_rows) - binomial(b + 1, 2),
            "The furthest cell ends a row, so its distance is the larger of $a - j$ and "
            "$b - j + 1$. That is $a - j$, and one more if $a = b$.",
        ),
        Step("The rest of the first row.", symbolic_sum(a - j, j, b + 1, a) == binomial(a - b, 2)),
        Step("The second row.", symbolic_sum(b - j, j, 1, b) == binomial(b, 2)),
    ]
    total = SR.sum(part.relation.rhs() for part in parts)
    return [*parts, Step("Their total is $W(a, b)$.", total == in_ring(FORMULAS["worst_case"]))]
