r"""
The other closed forms and the auxiliary identities, from recurrences for the single sum
"""

from __future__ import annotations

from functools import cache
from typing import Any

from sage_nps.two_row.checker.claims import Step, cite
from sage_nps.two_row.formulas.expressions import (
    Expression,
    Function,
    binomial,
    equal,
    harmonic,
    summation,
)
from sage_nps.two_row.formulas.forms import (
    EQUAL_ROWS,
    FIXED_DIFFERENCE,
    FORMS,
    NESTED,
    S0,
    a,
    b,
    delta,
    i,
    j,
    k,
    recurrence_in_b,
    summand,
)
from sage_nps.two_row.proofs.premises import PARTITION, C
from sage_nps.two_row.proofs.single_sum import single_sum
from sage_nps.two_row.proofs.tactics import (
    Recurrence,
    Sequence,
    creative_telescoping,
    same_solution,
)

_INSERT = "Insert this value of the single sum into the theorem."

# The last term may be S0(a, a + 1), which is finite although (a, a + 1) is no shape.
_IN_B = Recurrence(b, recurrence_in_b, lambda b: (b - 1 <= a,))

_ALMOST_EQUAL_ROWS = Function(
    "P", (b,), harmonic(b) - 2 * b / (2 * b + 1) * (2 ** (2 * b) / binomial(2 * b, b))
)


def _solved(sequence: Sequence, term: Expression, closed: Sequence, operator: Any) -> Step:
    r"""
    Return the step that a sum over `1 \leq k \leq b` has a closed form, by a recurrence in `b`.

    TESTS::

        sage: from sage_nps.two_row.proofs.other_forms import _solved, b, binomial, k, summation
        sage: row = lambda b: summation(k, 1, b, binomial(b, k))
        sage: _solved(row, binomial(b, k), lambda b: 2^b - 1, lambda b: ([-2, 1], 1))
        sum(binomial(b, k), k, 1, b) = 2^b - 1 for 0 <= b
    """
    rule = Recurrence(b, operator)
    return same_solution(creative_telescoping(sequence, term, b, rule), sequence, closed, rule)


@cache
def recurrence() -> Step:
    r"""
    Return the step that proves the recurrence of the single sum in `b`.

    EXAMPLES::

        sage: from sage_nps.two_row.proofs.other_forms import recurrence
        sage: recurrence().equation.operands[1], recurrence().conditions
        (-(a + b + 2)/(a - b), (0 <= b, b + 1 <= a))
    """
    return creative_telescoping(lambda b: S0(a, b), summand(a, b), b, _IN_B)


@cache
def _sum_as_nested_sums() -> Step:
    r"""
    Return the step that writes the single sum as nested sums in `b`.

    TESTS::

        sage: from sage_nps.two_row.proofs.other_forms import _sum_as_nested_sums
        sage: _sum_as_nested_sums()
        S0(a, b) = T(a, b) for 0 <= b, b <= a
    """
    rule = _IN_B._replace(conditions=lambda b: (b <= a,))
    return same_solution(recurrence(), lambda b: S0(a, b), lambda b: NESTED(a, b), rule)


@cache
def _sum_on_equal_rows() -> Step:
    r"""
    Return the step that evaluates the single sum at `a = b`.

    TESTS::

        sage: from sage_nps.two_row.proofs.other_forms import _sum_on_equal_rows
        sage: _sum_on_equal_rows()
        S0(b, b) = Q(b) for 0 <= b
    """
    return _solved(
        lambda b: S0(b, b),
        summand(b, b),
        EQUAL_ROWS,
        lambda b: ([2 * (b + 1), -(4 * b + 5), 2 * b + 3], -(1 / (2 * (b + 2)))),
    )


@cache
def nested_sums() -> Step:
    r"""
    Return the last step of the proof of the form with nested sums.

    EXAMPLES::

        sage: from sage_nps.two_row.proofs.other_forms import nested_sums
        sage: nested_sums()
        C(a, b) = a*(a - 1)/4 + b*(b - 3)/4 - 2*T(a, b) for 0 <= b, b <= a
    """
    combination = cite(single_sum()) - 2 * cite(_sum_as_nested_sums())
    return Step(_INSERT, equal(C(a, b), FORMS["nested_sums"]), PARTITION, combination)


@cache
def equal_rows() -> Step:
    r"""
    Return the last step of the proof of the form for equal rows.

    EXAMPLES::

        sage: from sage_nps.two_row.proofs.other_forms import equal_rows
        sage: equal_rows()
        C(b, b) = b*(b - 2)/2 - 2*Q(b) for 0 <= b
    """
    combination = cite(single_sum(), a=b) - 2 * cite(_sum_on_equal_rows())
    return Step(_INSERT, equal(C(b, b), FORMS["equal_rows"]), (0 <= b,), combination)


@cache
def fixed_difference() -> Step:
    r"""
    Return the last step of the proof of the form for a fixed difference of the rows.

    EXAMPLES::

        sage: from sage_nps.two_row.proofs.other_forms import fixed_difference
        sage: fixed_difference()
        C(a, b) = a*(a - 1)/4 + b*(b - 3)/4 - 2*D(b, a - b) for 0 <= b, b <= a
    """
    one_apart = _solved(
        lambda b: S0(b + 1, b),
        summand(b + 1, b),
        _ALMOST_EQUAL_ROWS,
        lambda b: (
            [2 * (b + 1) * (b + 3), -(4 * b**2 + 17 * b + 16), (b + 2) * (2 * b + 5)],
            -1,
        ),
    )
    rule = Recurrence(
        delta,
        lambda delta: (
            [2 * (b + delta + 2), -(4 * b + 3 * delta + 5), 2 * b + delta + 2],
            -(2 * b / (delta + 2)),
        ),
        lambda delta: (0 <= b,),
    )

    def sequence(delta: Any) -> Expression:
        return S0(b + delta, b)

    in_delta = same_solution(
        creative_telescoping(sequence, summand(b + delta, b), b, rule),
        sequence,
        lambda delta: FIXED_DIFFERENCE(b, delta),
        rule,
        _sum_on_equal_rows(),
        one_apart,
    )
    combination = cite(single_sum()) - 2 * cite(in_delta, delta=a - b)
    return Step(_INSERT, equal(C(a, b), FORMS["fixed_difference"]), PARTITION, combination)


def _powers_over_index(b: Any) -> Expression:
    r"""
    Return the value of the second auxiliary sum.

    TESTS::

        sage: from sage_nps.two_row.proofs.other_forms import _powers_over_index, b
        sage: _powers_over_index(b)
        1/2^b*sum(2^k/k, k, 1, b)
    """
    return 1 / 2**b * summation(k, 1, b, 2**k / k)


@cache
def binomial_sum() -> Step:
    r"""
    Return the last step of the proof of the first auxiliary identity.

    EXAMPLES::

        sage: from sage_nps.two_row.proofs.other_forms import binomial_sum
        sage: binomial_sum()
        sum(binomial(b + k, k)/2^k, k, 1, b) = 2^b - 1 for 0 <= b
    """

    def term(b: Any) -> Expression:
        return binomial(b + k, k) / 2**k

    return _solved(
        lambda b: summation(k, 1, b, term(b)), term(b), lambda b: 2**b - 1, lambda b: ([-2, 1], 1)
    )


@cache
def inverse_binomial_sum() -> Step:
    r"""
    Return the last step of the proof of the second auxiliary identity.

    EXAMPLES::

        sage: from sage_nps.two_row.proofs.other_forms import inverse_binomial_sum
        sage: inverse_binomial_sum()
        sum(2^k/(k*binomial(b + k, k)), k, 1, b) = 1/2^b*sum(2^k/k, k, 1, b) for 0 <= b
    """

    def term(b: Any) -> Expression:
        return 2**k / (k * binomial(b + k, k))

    return _solved(
        lambda b: summation(k, 1, b, term(b)),
        term(b),
        _powers_over_index,
        lambda b: ([-1, 2], 2 / (b + 1)),
    )


@cache
def nested_binomial_sum() -> Step:
    r"""
    Return the last step of the proof of the third auxiliary identity.

    EXAMPLES::

        sage: from sage_nps.two_row.proofs.other_forms import nested_binomial_sum
        sage: nested_binomial_sum()
        sum(2^i/(i*binomial(b + i, i))*sum(binomial(b + j, j)/2^j, j, 1, i), i, 1, b)
        = 2*H(b) - 1/2^b*sum(2^k/k, k, 1, b) for 0 <= b
    """
    inner = summation(j, 1, i, binomial(b + j, j) / 2**j)
    return Step(
        "Compare the two values of the single sum at $a = b$. The other two sums in $T(b, b)$ are "
        "known, which leaves this one.",
        equal(
            summation(i, 1, b, 2**i / (i * binomial(b + i, i)) * inner),
            2 * harmonic(b) - _powers_over_index(b),
        ),
        (0 <= b,),
        2 * (cite(_sum_as_nested_sums(), a=b) - cite(_sum_on_equal_rows()))
        - 2 ** (b + 1) / binomial(2 * b, b) * cite(binomial_sum())
        - cite(inverse_binomial_sum()),
        (NESTED, EQUAL_ROWS),
    )
