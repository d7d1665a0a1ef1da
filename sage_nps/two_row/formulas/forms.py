r"""
The closed forms on the shape `(a, b)`

The five ``FORMS`` of the average are from Section 6 of Schneider and Sulzgruber's
paper, and ``FORMULAS`` adds the worst case. These are the trees that
:class:`~sage_nps.TwoRowNPS` evaluates and that the proofs end with.

EXAMPLES::

    sage: from sage_nps.two_row.formulas.forms import FORMS, S0
    sage: FORMS["single_sum"]
    a*(a - 1)/4 + b*(b - 3)/4 - 2*S0(a, b)
    sage: S0.body
    sum((-1)^k*binomial(b, k)/((2*k - 1)*binomial(a - b + 2*k, 2*k - 1)), k, 1, b)
"""

from __future__ import annotations

from functools import reduce
from operator import mul
from typing import Any

from sage_nps.complexity.average.two_row import single_sum
from sage_nps.two_row.formulas.trees import (
    Function,
    Tree,
    binomial,
    equal,
    harmonic,
    summation,
    variables,
    when,
)

a, b, delta, i, j, k = variables("a b delta i j k")


def summand(a: Any, b: Any) -> Tree:
    r"""
    Return term `k` of the single sum `S_0(a, b)`.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.forms import b, summand
        sage: summand(b + 1, b)
        (-1)^k*binomial(b, k)/((2*k - 1)*binomial(b + 1 - b + 2*k, 2*k - 1))
    """
    _, _, base, binomials = single_sum(a, b, k)
    above = [base**k]
    below: list[Tree] = []
    for top, bottom, exponent in binomials:
        factor = top if bottom == 1 else binomial(top, bottom)
        (above if exponent > 0 else below).extend([factor] * abs(exponent))
    return reduce(mul, above) / reduce(mul, below)


def _average(value_of_s0: Tree) -> Tree:
    """Return the average `C(a, b)`, given a formula for the single sum `S_0(a, b)`."""
    polynomial, weight, _, _ = single_sum(a, b, k)
    return polynomial - (-weight) * value_of_s0


def _double_sums() -> Tree:
    """Return the formula with five double sums."""
    first_row = (j - 1) * (2 * j - k) / k * binomial(k, j)
    second_row = j * (k - 2 * j + 2) / k * binomial(k, j - 1)
    rest = a + b - k
    s1, s2, s3, s4, s5 = (
        summation(j, j1, j2, summation(k, k1, k2, row * binomial(rest, bottom) * harmonic(rest)))
        for (j1, j2), (k1, k2), row, bottom in (
            ((1, b), (j, 2 * j - 1), first_row, a - j),
            ((1, b), (j, 2 * j - 1), first_row, b - j - 1),
            ((b + 1, a), (j, b + j), first_row, a - j),
            ((1, b), (2 * j, a + j), second_row, b - j),
            ((1, b), (2 * j, b + j), second_row, a - j + 1),
        )
    )
    one_over_dimension = (a + 1) / ((a - b + 1) * binomial(a + b, b))
    distances = binomial(a, 2) + binomial(b + 1, 2)
    return distances * (harmonic(a + b) - 1) - one_over_dimension * (s1 - s2 + s3 + s4 - s5)


def _nested_in_b() -> Tree:
    """Return the single sum as sums whose terms are free of `b`."""
    outer = 2**i / (i * binomial(a + i, i))
    inner = summation(j, 1, i, binomial(a + j, j) / 2**j)
    return (
        1
        - 2**b / binomial(a + b, b) * (1 + summation(i, 1, b, binomial(a + i, i) / 2**i))
        - (a - b + 1) / 2 * (summation(i, 1, b, outer) + summation(i, 1, b, outer * inner))
        + (a - b + 1) * (harmonic(a) + harmonic(b) / 2 - harmonic(a - b))
    )


def _nested_in_delta() -> Tree:
    r"""Return the single sum at `a = b + \delta` as sums whose terms are free of `\delta`."""

    def outer(i: Tree) -> Tree:
        return 2**i * binomial(b + i, i) / (binomial(2 * b + i, i) * (2 * b + i + 1))

    def inner(upper: Tree) -> Tree:
        term = binomial(2 * b + j, j) / (2**j * binomial(b + j, j) * (2 * b + j))
        return summation(j, 1, upper, term)

    excess = 2 ** (2 * b) / binomial(2 * b, b) - 1
    return 2 * (b + delta + 1) * outer(delta) * (2 * b * inner(delta) - excess) + (delta + 1) * (
        excess * (1 / (2 * b + 1) + summation(i, 1, delta, outer(i)))
        - 2 * b * summation(i, 1, delta, outer(i) * inner(i))
        + harmonic(2 * b + delta)
        + harmonic(b) / 2
        - harmonic(2 * b)
        - harmonic(delta)
    )


SINGLE_SUM = summation(k, 1, b, summand(a, b))
S0 = Function("S0", (a, b), SINGLE_SUM)
NESTED = Function("T", (a, b), _nested_in_b())
FIXED_DIFFERENCE = Function("D", (b, delta), _nested_in_delta())
EQUAL_ROWS = Function("Q", (b,), 1 + harmonic(b) / 2 - 2 ** (2 * b) / binomial(2 * b, b))

FORMS = {
    "single_sum": _average(S0(a, b)),
    "double_sums": _double_sums(),
    "nested_sums": _average(NESTED(a, b)),
    "fixed_difference": _average(FIXED_DIFFERENCE(b, a - b)),
    "equal_rows": b * (b - 2) / 2 - 2 * EQUAL_ROWS(b),
}
FORMULAS = {**FORMS, "worst_case": a * (a - 1) / 2 + b * (b - 1) / 2 + when([equal(a, b)], b)}

# These forms are functions of b and a - b, and any sums in them run up to a - b.
BY_DIFFERENCE = ("fixed_difference", "equal_rows")
