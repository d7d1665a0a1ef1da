r"""
The double sums and the worst case, from the paper's formulas for any shape

Cells and entries count from 1 here, as in the paper.
"""

from __future__ import annotations

from sage.functions.generalized import kronecker_delta
from sage.functions.log import harmonic_number
from sage.functions.other import binomial, symbolic_sum
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_nps.two_row import forms
from sage_nps.two_row.forms import a, b, j, k
from sage_nps.two_row.proofs.steps import PARTITION, Step, rising

AVERAGE_START = (
    "By the premises, $C(a, b)$ is a sum over the cells and the entries $k$: the distance of the "
    "cell from the corner, times the share of the standard tableaux with $k$ in that cell, times "
    "$H(a + b) - H(a + b - k) - 1$. Here $H$ is the harmonic number. Let $f(x, y)$ and $g(x, y)$ "
    "count the standard tableaux of the shapes $(x, y)$ and $(a, b) / (x, y)$."
)
WORST_START = (
    "By the premise, $W(a, b)$ is the sum over the cells of the distance to the furthest cell that "
    "lies weakly below and weakly to the right."
)


def double_sums() -> list[Step]:
    """Return the steps that match the general formula with the five double sums."""

    def f(x: Expression, y: Expression) -> Expression:
        return (x - y + 1) / (x + 1) * binomial(x + y, y)

    def g(x: Expression, y: Expression) -> Expression:
        return binomial(a + b - x - y, a - x) - binomial(a + b - x - y, b - x - 1)

    s1, s2, s3, s4, s5 = sums = forms.DOUBLE_SUMS
    t1, t2, t3, t4, t5 = (each.operands()[0].operands()[0] for each in sums)
    harmonic, distances = harmonic_number(a + b - k), binomial(a, 2) + binomial(b + 1, 2)
    in_first_row = (j - 1) * f(j - 1, k - j) * g(j, k - j) * harmonic
    in_second_row = j * f(k - j, j - 1) * g(k - j, j) * harmonic
    total = distances * (harmonic_number(a + b) - 1) - (s1 - s2 + s3 + s4 - s5) / f(a, b)
    return [
        Step(
            "The shares in one cell add up to 1. So $H(a + b) - 1$ is multiplied by the sum of the "
            "distances.",
            symbolic_sum(j - 1, j, 1, a) + symbolic_sum(j, j, 1, b) == distances,
            where=PARTITION,
        ),
        Step(
            "There are $f(j - 1, k - j) g(j, k - j)$ tableaux with $k$ in the cell $(1, j)$. Times "
            "the distance and $H(a + b - k)$, this gives the terms of the first two double sums.",
            in_first_row == t1 - t2,
            "The entry is at least $j$, below $2 j$, and at most $b + j$. For $j \\leq b$ that is "
            "the range of the first two sums.",
            where=rising(1, j, b, a) + rising(j, k, 2 * j - 1),
        ),
        Step(
            "The third double sum has the same terms as the first.",
            t3 == t1,
            "It covers $j > b$, where the entry is at most $b + j$ and the terms of the second "
            "sum are 0.",
            where=rising(1, b + 1, j, a) + rising(j, k, b + j),
        ),
        Step(
            "There are $f(k - j, j - 1) g(k - j, j)$ tableaux with $k$ in the cell $(2, j)$. This "
            "gives the terms of the last two double sums.",
            in_second_row == t4 - t5,
            "The entry runs from $2 j$ to $a + j$. The terms of the fifth sum are 0 for "
            "$k \\geq b + j$, so that sum may end earlier.",
            where=rising(1, j, b, a) + rising(2 * j, k, a + j),
        ),
        Step(
            "Divide by $f(a, b)$. On the right is the formula that the package evaluates.",
            total == forms.FORMS["double_sums"],
            where=PARTITION,
        ),
    ]


def worst_case() -> list[Step]:
    """Return the steps from the general formula to the closed form, by three sums."""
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
    steps = [*parts, Step("Their total is $W(a, b)$.", total == forms.WORST_CASE)]
    return [step._replace(where=PARTITION) for step in steps]
