r"""
Two patterns of proof: telescoping, and induction from a recurrence and its first values
"""

from __future__ import annotations

from typing import NamedTuple

from sage_nps.two_row.checker.claims import Step, cite, reindex
from sage_nps.two_row.formulas.trees import (
    Function,
    Tree,
    equal,
    node,
    subexpressions,
    substitute,
    summation,
    total,
    variables,
    when,
)
from sage_nps.two_row.proofs.search import gosper, zeilberger

j, m = variables("j m")


class Recurrence(NamedTuple):
    r"""
    A linear recurrence in `n`, the ``variable``, to be used from the value ``start`` on.

    The ``coefficients`` belong to the terms `n, n + 1, \dots`. The ``conditions``
    say, besides ``start <= n``, where term `n` exists.
    """

    variable: Tree
    coefficients: list[Tree]
    right: Tree
    conditions: tuple[Tree, ...] = ()
    start: int = 0

    def claim(self, sequence: Tree) -> tuple[Tree, tuple[Tree, ...]]:
        r"""
        Return the equation that a sequence satisfies the recurrence, and its range.

        EXAMPLES::

            sage: from sage_nps.two_row.proofs.tactics import Recurrence, j, m
            sage: Recurrence(m, [-j, m], j).claim(2^m)
            (m*2^(m + 1) - j*2^m = j, (0 <= m,))
        """
        n, order, left = self.variable, len(self.coefficients) - 1, None
        for shift, c in reversed(list(enumerate(self.coefficients))):
            sign, term = "+", substitute(sequence, n, n + shift)
            if left is not None and c.kind == "negative":
                sign, c = "-", c.operands[0]
            term = term if c.label == 1 else c * term
            left = term if left is None else node(sign, left, term)
        conditions = (substitute(each, n, n + order) for each in self.conditions)
        return equal(left, self.right), (self.start <= n, *conditions)


def polynomial_sum(term: Tree) -> Step:
    r"""
    Return the step that evaluates the sum of a polynomial over `1 \leq j \leq m`.

    EXAMPLES::

        sage: from sage_nps.two_row.proofs.tactics import j, polynomial_sum
        sage: polynomial_sum(2 * j - 1)
        sum(2*j - 1, j, 1, m) = m^2 for 0 <= m
    """
    certificate, value = gosper(term, j, m)
    return Step(
        "The term is $R(j + 1) - R(j)$, so the sum telescopes.",
        equal(summation(j, 1, m, term), value),
        (0 <= m,),
        -reindex(summation(j, 1, m + 1, certificate), j + 1),
        found="$R$ and the right side, by Gosper's algorithm",
    )


def creative_telescoping(
    sequence: Tree,
    definition: Tree,
    n: Tree,
    conditions: tuple[Tree, ...] = (),
    start: int = 0,
) -> tuple[Step, Recurrence]:
    r"""
    Find a recurrence in ``n`` for a sequence whose ``definition`` is a sum from 1.

    Return the step that proves it, and the recurrence.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.trees import binomial, summation
        sage: from sage_nps.two_row.proofs.tactics import creative_telescoping, j, m
        sage: row = summation(j, 1, m, binomial(m, j))
        sage: creative_telescoping(row, row, m)[0]
        sum(binomial(m + 1, j), j, 1, m + 1) - 2*sum(binomial(m, j), j, 1, m) = 1 for 0 <= m
    """
    k, _, upper, term = definition.operands
    coefficients, right, certificate = zeilberger(term, n, k)
    rule = Recurrence(n, coefficients, right, conditions, start)
    step = Step(
        f"Creative telescoping. With $t({k})$ the term of the last sum, the left side has the term "
        f"$R({k} + 1) t({k} + 1) - R({k}) t({k})$ for ${k} < {upper}$, and $R$ has no pole there. "
        "The remaining terms and the two ends of the telescope add up to the right side.",
        *rule.claim(sequence),
        -reindex(summation(k, 1, upper, certificate * term), k + 1),
        _functions(sequence),
        found="the recurrence, its right side and $R$, by linear algebra and Gosper's algorithm",
    )
    return step, rule


def same_solution(
    known: Step, rule: Recurrence, sequence: Tree, closed: Tree, *first: Step
) -> Step:
    r"""
    Return the step ``sequence = closed``, given a step ``known`` that the sequence obeys ``rule``.

    It cites new steps, which show that ``closed`` obeys the same recurrence and has the same
    first values. The first values of the sequence come from the steps ``first``, or else from
    its definition.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.trees import binomial, summation
        sage: from sage_nps.two_row.proofs.tactics import *
        sage: row = summation(j, 1, m, binomial(m, j))
        sage: same_solution(*creative_telescoping(row, row, m), row, 2^m - 1)
        sum(binomial(m, j), j, 1, m) = 2^m - 1 for 0 <= m
    """
    n, name, order = rule.variable, rule.variable.label, len(rule.coefficients) - 1
    solves = Step(
        "The closed form obeys the same recurrence. With its sums and products as indeterminates, "
        "each with its rule for a shift, this is an identity of rational functions.",
        *rule.claim(closed),
        unfold=_functions(closed),
        found="the recurrence",
    )
    back = n - order
    *lower, leading = (substitute(c, n, back) for c in rule.coefficients)
    recurrences = cite(known, **{name: back}) - cite(solves, **{name: back})
    hypotheses = total([c * cite(None, **{name: back + shift}) for shift, c in enumerate(lower)])
    cases = [when([rule.start <= back], (recurrences - hypotheses) / leading)]
    for place, value in enumerate(range(rule.start, rule.start + order)):
        equation = substitute(equal(sequence, closed), n, value)
        conditions = tuple(substitute(each, n, value) for each in rule.conditions)
        if first:
            unfold = _functions(first[place].equation.operands[1] + closed)
            agree = Step("A first value.", equation, conditions, cite(first[place]), unfold)
        else:
            agree = Step("A first value.", equation, conditions, unfold=_functions(equation))
        cases.append(when([equal(n, value)], cite(agree)))
    return Step(
        f"Induction on ${name}$: both sides have the same first values and the same recurrence, "
        "whose leading coefficient does not vanish on this range.",
        equal(sequence, closed),
        (rule.start <= n, *rule.conditions),
        total(cases),
        induction=n,
    )


def _functions(formula: Tree) -> tuple[Function, ...]:
    """Return the functions that a formula calls."""
    calls = (part.label for part in subexpressions(formula) if part.kind == "call")
    return tuple(dict.fromkeys(calls))
