r"""
The other closed forms and the auxiliary identities, from recurrences for the single sum
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from sage_nps.two_row.checker.claims import Step, cite
from sage_nps.two_row.formulas.forms import (
    EQUAL_ROWS,
    FIXED_DIFFERENCE,
    FORMS,
    NESTED,
    S0,
    SINGLE_SUM,
    a,
    b,
    delta,
    i,
    j,
    k,
)
from sage_nps.two_row.formulas.trees import (
    Function,
    Tree,
    binomial,
    equal,
    harmonic,
    substitute,
    summation,
)
from sage_nps.two_row.proofs.premises import PARTITION, C
from sage_nps.two_row.proofs.single_sum import single_sum
from sage_nps.two_row.proofs.tactics import Recurrence, creative_telescoping, same_solution

_INSERT = "Insert this value of the single sum into the theorem."

_ALMOST_EQUAL_ROWS = Function(
    "P", (b,), harmonic(b) - 2 * b / (2 * b + 1) * (2 ** (2 * b) / binomial(2 * b, b))
)
_POWERS_OVER_INDEX = 1 / 2**b * summation(k, 1, b, 2**k / k)


def _solved(sums: Tree, closed: Tree, definition: Tree | None = None) -> Step:
    """Return the step ``sums = closed``, by induction on `b`; a named sum needs its definition."""
    known, rule = creative_telescoping(sums, sums if definition is None else definition, b)
    return same_solution(known, rule, sums, closed)


@cache
def _recurrence_in_b() -> tuple[Step, Recurrence]:
    """Return the step that proves the recurrence of the single sum in `b`, and the recurrence."""
    # The last term may be S0(a, a + 1), which is finite although (a, a + 1) is no shape.
    return creative_telescoping(S0(a, b), SINGLE_SUM, b, (b - 1 <= a,))


@cache
def _sum_as_nested_sums() -> Step:
    """Return the step that writes the single sum as nested sums in `b`."""
    known, rule = _recurrence_in_b()
    return same_solution(known, rule._replace(conditions=(b <= a,)), S0(a, b), NESTED(a, b))


@cache
def _sum_on_equal_rows() -> Step:
    """Return the step that evaluates the single sum at `a = b`."""
    return _solved(S0(b, b), EQUAL_ROWS(b), substitute(SINGLE_SUM, a, b))


@cache
def _nested_sums() -> Step:
    combination = cite(single_sum()) - 2 * cite(_sum_as_nested_sums())
    return Step(_INSERT, equal(C(a, b), FORMS["nested_sums"]), PARTITION, combination)


@cache
def _equal_rows() -> Step:
    combination = cite(single_sum(), a=b) - 2 * cite(_sum_on_equal_rows())
    return Step(_INSERT, equal(C(b, b), FORMS["equal_rows"]), (0 <= b,), combination)


@cache
def _fixed_difference() -> Step:
    one_apart = _solved(S0(b + 1, b), _ALMOST_EQUAL_ROWS(b), substitute(SINGLE_SUM, a, b + 1))
    sums = S0(b + delta, b)
    known, rule = creative_telescoping(sums, substitute(SINGLE_SUM, a, b + delta), delta, (0 <= b,))
    in_delta = same_solution(
        known, rule, sums, FIXED_DIFFERENCE(b, delta), _sum_on_equal_rows(), one_apart
    )
    combination = cite(single_sum()) - 2 * cite(in_delta, delta=a - b)
    return Step(_INSERT, equal(C(a, b), FORMS["fixed_difference"]), PARTITION, combination)


@cache
def _binomial_sum() -> Step:
    return _solved(summation(k, 1, b, binomial(b + k, k) / 2**k), 2**b - 1)


@cache
def _inverse_binomial_sum() -> Step:
    return _solved(summation(k, 1, b, 2**k / (k * binomial(b + k, k))), _POWERS_OVER_INDEX)


@cache
def _nested_binomial_sum() -> Step:
    inner = summation(j, 1, i, binomial(b + j, j) / 2**j)
    return Step(
        "Compare the two values of the single sum at $a = b$. The other two sums in $T(b, b)$ are "
        "known, which leaves this one.",
        equal(
            summation(i, 1, b, 2**i / (i * binomial(b + i, i)) * inner),
            2 * harmonic(b) - _POWERS_OVER_INDEX,
        ),
        (0 <= b,),
        2 * (cite(_sum_as_nested_sums(), a=b) - cite(_sum_on_equal_rows()))
        - 2 ** (b + 1) / binomial(2 * b, b) * cite(_binomial_sum())
        - cite(_inverse_binomial_sum()),
        (NESTED, EQUAL_ROWS),
    )


# For each statement, the function that returns the last step of its proof.
STATEMENTS: dict[str, Callable[[], Step]] = {
    "nested_sums": _nested_sums,
    "fixed_difference": _fixed_difference,
    "equal_rows": _equal_rows,
    "recurrence": lambda: _recurrence_in_b()[0],
    "binomial_sum": _binomial_sum,
    "inverse_binomial_sum": _inverse_binomial_sum,
    "nested_binomial_sum": _nested_binomial_sum,
}
