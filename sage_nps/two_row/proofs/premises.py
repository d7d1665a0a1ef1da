r"""
The equations that the proofs cite without checking them

Cells and entries count from 1 here, as in the paper. The numbers of exchanges and of tableaux
have no defining formula, so the checker knows only what the premises say about them.
"""

from __future__ import annotations

from typing import Any

from sage_nps.two_row.checker.claims import Claim
from sage_nps.two_row.formulas.forms import a, b, i, j, k
from sage_nps.two_row.formulas.trees import (
    Function,
    Tree,
    binomial,
    equal,
    harmonic,
    summation,
    when,
)

C = Function("C", (a, b), meaning="the average number of exchanges on the shape $(a, b)$")
W = Function("W", (a, b), meaning="the largest number of exchanges on the shape $(a, b)$")
f = Function("f", (i, j), meaning="the number of standard tableaux of shape $(i, j)$")
g = Function(
    "g", (a, b, i, j), meaning="the number of standard tableaux of skew shape $(a, b)/(i, j)$"
)
u1, u2 = (
    Function(
        f"u{row}",
        (a, b, j, k),
        meaning=f"the number of standard tableaux of shape $(a, b)$ with $k$ in cell $({row}, j)$",
    )
    for row in (1, 2)
)

PARTITION = (0 <= b, b <= a)


def weight(entry: Any) -> Tree:
    r"""
    Return the factor that the general formula gives to an entry.

    EXAMPLES::

        sage: from sage_nps.two_row.proofs.premises import k, weight
        sage: weight(k)
        H(a + b) - H(a + b - k) - 1
    """
    return harmonic(a + b) - harmonic(a + b - entry) - 1


FIRST_ROW, SECOND_ROW = (
    summation(j, 1, length, summation(k, 1, a + b, distance * u(a, b, j, k) / f(a, b) * weight(k)))
    for length, distance, u in ((a, j - 1, u1), (b, j, u2))
)

GENERAL_FORMULA = Claim(
    "the general formula, as in Section 6 of Schneider and Sulzgruber, arXiv:1606.07597",
    equal(C(a, b), FIRST_ROW + SECOND_ROW),
    PARTITION,
)
CUT_IN_FIRST_ROW = Claim(
    "cutting a tableau at an entry $k$ of the first row leaves a tableau of the smaller entries "
    "and a skew tableau of the larger ones",
    equal(
        u1(a, b, j, k),
        when([j <= k, k < 2 * j, k <= b + j], f(j - 1, k - j) * g(a, b, j, k - j)),
    ),
    (*PARTITION, 1 <= j, j <= a),
)
CUT_IN_SECOND_ROW = Claim(
    "cutting a tableau at an entry $k$ of the second row",
    equal(u2(a, b, j, k), when([2 * j <= k, k <= a + j], f(k - j, j - 1) * g(a, b, k - j, j))),
    (1 <= j, j <= b, b <= a),
)
HOOK_LENGTHS = Claim(
    "the hook-length formula",
    equal(f(i, j), (i - j + 1) / (i + 1) * binomial(i + j, j)),
    (0 <= j, j <= i),
)
AITKEN = Claim(
    "Aitken's determinant for skew tableaux",
    equal(g(a, b, i, j), binomial(a + b - i - j, a - i) - binomial(a + b - i - j, b - i - 1)),
    (0 <= j, j <= i, i <= a, j <= b, b <= a),
)
ONE_ENTRY_IN_FIRST_ROW = Claim(
    "each tableau has exactly one entry in a cell of the first row",
    equal(summation(k, 1, a + b, u1(a, b, j, k)), f(a, b)),
    CUT_IN_FIRST_ROW.conditions,
)
ONE_ENTRY_IN_SECOND_ROW = Claim(
    "each tableau has exactly one entry in a cell of the second row",
    equal(summation(k, 1, a + b, u2(a, b, j, k)), f(a, b)),
    CUT_IN_SECOND_ROW.conditions,
)

MAXIMUM = Function("max", (i, j), i + when([i < j], j - i))
GENERAL_WORST_CASE = Claim(
    "the general formula for the worst case, as in Section 3 of Schneider and Sulzgruber: the sum "
    "over the cells of the distance to the furthest cell below and to the right, which ends a row",
    equal(
        W(a, b),
        summation(j, 1, b, MAXIMUM(a - j, b - j + 1))
        + summation(j, b + 1, a, a - j)
        + summation(j, 1, b, b - j),
    ),
    PARTITION,
)

PREMISES = (
    GENERAL_FORMULA,
    CUT_IN_FIRST_ROW,
    CUT_IN_SECOND_ROW,
    HOOK_LENGTHS,
    AITKEN,
    ONE_ENTRY_IN_FIRST_ROW,
    ONE_ENTRY_IN_SECOND_ROW,
    GENERAL_WORST_CASE,
)
