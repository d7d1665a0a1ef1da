r"""
The recurring shapes of proof: telescoping, and a recurrence with its first values
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from sage_nps.two_row.checker.claims import Step, cite, reindex
from sage_nps.two_row.formulas.expressions import (
    Expression,
    Function,
    equal,
    node,
    number,
    subexpressions,
    summation,
    total,
    variables,
    when,
)
from sage_nps.two_row.proofs.search import gosper, zeilberger

j, k, m = variables("j k m")

# A formula as a function of the variable of a recurrence.
Sequence = Callable[[Any], Expression]


class Recurrence(NamedTuple):
    r"""
    A linear recurrence in ``variable``, to be used from the value ``start`` on.

    ``operator(n)`` is the list of the coefficients of the terms `n, n + 1, \dots`
    and the right side. ``conditions(n)`` says, besides ``start <= n``, where
    term `n` exists.

    EXAMPLES::

        sage: from sage_nps.two_row.proofs.tactics import Recurrence, m
        sage: Recurrence(m, lambda n: ([-2, 1], 0)).start
        0
    """

    variable: Expression
    operator: Callable[[Any], tuple[list[Any], Any]]
    conditions: Callable[[Any], tuple[Expression, ...]] = lambda n: ()
    start: int = 0

    def claim(self, sequence: Sequence) -> tuple[Expression, tuple[Expression, ...]]:
        r"""
        Return the equation that a sequence satisfies the recurrence, and its range.

        EXAMPLES::

            sage: from sage_nps.two_row.proofs.tactics import Recurrence, m
            sage: Recurrence(m, lambda n: ([-2, 1], 0)).claim(lambda n: 2^n)
            (2^(m + 1) - 2*2^m = 0, (0 <= m,))
        """
        n = self.variable
        coefficients, right = self.operator(n)
        left = None
        for shift, c in reversed(list(enumerate(coefficients))):
            sign, term = "+", sequence(n + shift)
            if left is not None and (c.kind == "negative" if isinstance(c, Expression) else c < 0):
                sign, c = "-", c.operands[0] if isinstance(c, Expression) else -c
            term = term if c == 1 else c * term
            left = term if left is None else node(sign, left, term)
        return equal(left, right), (self.start <= n, *self.conditions(n + (len(coefficients) - 1)))


def polynomial_sum(term: Any, value: Expression) -> Step:
    r"""
    Return the step that a polynomial in `j`, summed from 1 to `m`, has the given value.

    EXAMPLES::

        sage: from sage_nps.two_row.proofs.tactics import j, m, polynomial_sum
        sage: polynomial_sum(2 * j - 1, m^2)
        sum(2*j - 1, j, 1, m) = m^2 for 0 <= m
    """
    return Step(
        "The term is $R(j + 1) - R(j)$, by Gosper's algorithm, so the sum telescopes.",
        equal(summation(j, 1, m, term), value),
        (0 <= m,),
        -reindex(summation(j, 1, m + 1, gosper(term, j)), j + 1),
    )


def creative_telescoping(
    sequence: Sequence, term: Expression, upper: Any, rule: Recurrence
) -> Step:
    r"""
    Return the step that the sum of ``term`` over `1 \leq k \leq` ``upper`` obeys a recurrence.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.expressions import binomial, summation
        sage: from sage_nps.two_row.proofs.tactics import Recurrence, creative_telescoping, k, m
        sage: row = lambda n: summation(k, 1, n, binomial(n, k))
        sage: creative_telescoping(row, binomial(m, k), m, Recurrence(m, lambda n: ([-2, 1], 1)))
        sum(binomial(m + 1, k), k, 1, m + 1) - 2*sum(binomial(m, k), k, 1, m) = 1 for 0 <= m
    """
    certificate = zeilberger(term, rule.variable, k, rule.operator(rule.variable)[0])
    return Step(
        "Creative telescoping. With $F(k)$ the term of the last sum, the left side has the term "
        f"$R(k + 1) F(k + 1) - R(k) F(k)$ for $k < {upper}$, and $R$ has no pole there. "
        "The remaining terms and the two ends of the telescope add up to the right side.",
        *rule.claim(sequence),
        -reindex(summation(k, 1, upper, certificate * term), k + 1),
        _functions(sequence(rule.variable)),
    )


def same_solution(
    known: Step, sequence: Sequence, closed: Sequence, rule: Recurrence, *first: Step
) -> Step:
    r"""
    Return the step that a sequence, which obeys a recurrence by ``known``, has a closed form.

    The steps that it rests on show that ``closed`` obeys the same recurrence and
    has the same first values. If ``first`` is given, these steps evaluate the
    sequence there; otherwise its definition does.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.expressions import binomial, summation
        sage: from sage_nps.two_row.proofs.tactics import *
        sage: row = lambda n: summation(k, 1, n, binomial(n, k))
        sage: rule = Recurrence(m, lambda n: ([-2, 1], 1))
        sage: known = creative_telescoping(row, binomial(m, k), m, rule)
        sage: same_solution(known, row, lambda n: 2^n - 1, rule)
        sum(binomial(m, k), k, 1, m) = 2^m - 1 for 0 <= m
    """
    n, name = rule.variable, rule.variable.label
    order = len(rule.operator(n)[0]) - 1
    solves = Step(
        "The closed form obeys the same recurrence. With its sums and products as indeterminates, "
        "each with its rule for a shift, this is an identity of rational functions.",
        *rule.claim(closed),
        unfold=_functions(closed(n)),
    )
    back = n - order
    *lower, leading = rule.operator(back)[0]
    recurrences = cite(known, **{name: back}) - cite(solves, **{name: back})
    hypotheses = total([c * cite(None, **{name: back + shift}) for shift, c in enumerate(lower)])
    cases = [when([rule.start <= back], (recurrences - hypotheses) / leading)]
    for place, value in enumerate(range(rule.start, rule.start + order)):
        at = number(value)
        equation, conditions = equal(sequence(at), closed(at)), rule.conditions(at)
        if first:
            unfold = _functions(first[place].equation.operands[1] + closed(n))
            agree = Step("A first value.", equation, conditions, cite(first[place]), unfold)
        else:
            agree = Step("A first value.", equation, conditions, unfold=_functions(equation))
        cases.append(when([equal(n, value)], cite(agree)))
    return Step(
        f"Induction on ${name}$: both sides have the same first values and the same recurrence, "
        "whose leading coefficient does not vanish on this range.",
        equal(sequence(n), closed(n)),
        (rule.start <= n, *rule.conditions(n)),
        total(cases),
        induction=n,
    )


def _functions(formula: Expression) -> tuple[Function, ...]:
    r"""
    Return the functions that a formula calls.

    TESTS::

        sage: from sage_nps.two_row.formulas.forms import FORMS
        sage: from sage_nps.two_row.proofs.tactics import _functions
        sage: [function.name for function in _functions(FORMS["equal_rows"])]
        ['Q']
    """
    calls = (part.label for part in subexpressions(formula) if part.kind == "call")
    return tuple(dict.fromkeys(calls))
