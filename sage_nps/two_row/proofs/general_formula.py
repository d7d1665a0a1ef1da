r"""
The general formulas on two rows: the worst case, the five double sums, the sum over sub-shapes
"""

from __future__ import annotations

from functools import cache
from typing import Any

from sage_nps.two_row.checker.claims import Step, cite, reindex
from sage_nps.two_row.formulas.forms import FORMS, FORMULAS, a, b, i, j, k
from sage_nps.two_row.formulas.trees import (
    Function,
    Tree,
    binomial,
    equal,
    harmonic,
    number,
    summation,
    when,
)
from sage_nps.two_row.proofs import premises
from sage_nps.two_row.proofs.premises import PARTITION, C, W, f, g, weight
from sage_nps.two_row.proofs.tactics import m, polynomial_sum

# The sum of the distances of the cells of a shape from its corner.
N = Function("N", (i, j), binomial(i, 2) + binomial(j + 1, 2))

COUNTS = (premises.HOOK_LENGTHS, premises.AITKEN)
_CUTS = (premises.CUT_IN_FIRST_ROW, premises.CUT_IN_SECOND_ROW)


def _over_sub_shapes(conditions: list[Tree], term: Any) -> Tree:
    """Return the sum over the pairs `(i, j)` in the box that satisfy the conditions."""
    return summation(i, 0, a, summation(j, 0, b, when(conditions, term)))


LATTICE_SUM = _over_sub_shapes(
    [j <= i, i + j < a + b],
    f(i, j) * g(a, b, i, j) / f(a, b) * ((N(a, b) - N(i, j)) / (a + b - i - j)),
)


@cache
def worst_case() -> Step:
    r"""
    Return the last step of the proof of the worst case.

    EXAMPLES::

        sage: from sage_nps.two_row.proofs.general_formula import worst_case
        sage: worst_case()
        W(a, b) = a*(a - 1)/2 + b*(b - 1)/2 + [a = b]*b for 0 <= b, b <= a
    """
    row = polynomial_sum(m - j)
    return Step(
        "The maximum is $a - j$, or one more if $a = b$. So each row adds up like a single row, "
        "and equal rows add $b$ ones.",
        equal(W(a, b), FORMULAS["worst_case"]),
        PARTITION,
        cite(premises.GENERAL_WORST_CASE)
        + cite(row, m=a)
        + cite(row, m=b)
        + when([equal(a, b)], cite(polynomial_sum(number(1)), m=b)),
        (premises.MAXIMUM,),
    )


@cache
def double_sums() -> Step:
    """Return the last step of the proof of the formula with five double sums."""
    constant_part = (
        summation(j, 1, a, (j - 1) / f(a, b) * cite(premises.ONE_ENTRY_IN_FIRST_ROW))
        + summation(j, 1, b, j / f(a, b) * cite(premises.ONE_ENTRY_IN_SECOND_ROW))
        + cite(polynomial_sum(j - 1), m=a)
        + cite(polynomial_sum(j), m=b)
    )
    return Step(
        "In the general formula, the part of the weight that is free of $k$ sums to the first "
        "term. In the rest, write out the numbers of tableaux: the five sums match term by term, "
        "and every term outside their ranges is zero.",
        equal(C(a, b), FORMS["double_sums"]),
        PARTITION,
        cite(premises.GENERAL_FORMULA) + (harmonic(a + b) - 1) * constant_part,
        _CUTS + COUNTS,
    )


def _first_row(factor: Tree) -> Tree:
    """Return the general formula's sum over the first row, indexed by sub-shapes `(i, j)`."""
    term = factor * f(i - 1, j) * g(a, b, i, j) / f(a, b) * weight(i + j)
    return _over_sub_shapes([j < i], term)


def _second_row(factor: Tree) -> Tree:
    """Return the same for the second row; in both, ``factor`` replaces the cell's distance."""
    term = factor * f(i, j - 1) * g(a, b, i, j) / f(a, b) * weight(i + j)
    return _over_sub_shapes([1 <= j, j <= i], term)


_by_shapes = Step(
    "Index each term of the general formula by the shape $(i, j)$ of the entries up to $k$.",
    equal(C(a, b), _first_row(i - 1) + _second_row(j)),
    PARTITION,
    cite(premises.GENERAL_FORMULA)
    + reindex(premises.FIRST_ROW, j, j + k)
    + reindex(premises.SECOND_ROW, k, j + k),
    (*_CUTS, premises.HOOK_LENGTHS),
)
LATTICE_FORMULA = Step(
    "Sum by parts. The factors $i - 1$ and $j$ are the increments of $N$. Shift $i$ or $j$ by "
    "one in the part that holds $N$ of the smaller shape; then the harmonic numbers cancel "
    "at each shape, and the empty shape leaves the last term.",
    equal(C(a, b), LATTICE_SUM - N(a, b)),
    PARTITION,
    cite(_by_shapes)
    + reindex(_first_row(N(a, b) - N(i - 1, j)), i + 1, j)
    + reindex(_second_row(N(a, b) - N(i, j - 1)), i, j + 1),
    (N, *COUNTS),
)
