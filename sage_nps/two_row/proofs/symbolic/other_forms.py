r"""
The other forms of the average, from recurrences for the single sum

Each form has a closed form in the place of the single sum. The two are equal, since they obey
one recurrence and have the same first values.
"""

from __future__ import annotations

from typing import Any

from sage.functions.log import harmonic_number
from sage.functions.other import binomial, symbolic_sum
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_nps.two_row.formulas import forms
from sage_nps.two_row.formulas.forms import FORMULAS
from sage_nps.two_row.formulas.trees import Tree, substitute
from sage_nps.two_row.proofs.search import zeilberger
from sage_nps.two_row.proofs.symbolic import single_sum
from sage_nps.two_row.proofs.symbolic.steps import Step, in_ring, notation, own_symbol, the_call
from sage_nps.two_row.proofs.symbolic.unknown_sums import with_unknown_sums

a, b, delta, k = map(own_symbol, ("a", "b", "delta", "k"))


def equal_rows() -> list[Step]:
    """Return the steps that prove the form for `a = b`."""
    closed = in_ring(the_call(FORMULAS["equal_rows"]))
    induction = _by_recurrence("S_0(b, b)", forms.b, forms.b, closed)
    return [*single_sum.steps(), *induction, _insertion("equal_rows", a=b)]


def nested_sums() -> list[Step]:
    """Return the steps that prove the form with sums up to `b`."""
    closed = in_ring(the_call(FORMULAS["nested_sums"]))
    induction = _by_recurrence("S_0(a, b)", forms.a, forms.b, closed, where="0 \\leq b \\leq a - 2")
    return [*single_sum.steps(), *induction, _insertion("nested_sums")]


def fixed_difference() -> list[Step]:
    r"""Return the steps that prove the form with sums up to `\delta = a - b`."""
    closed = in_ring(the_call(FORMULAS["fixed_difference"]), a=b + delta)
    equal = in_ring(forms.EQUAL_ROWS(forms.b))
    one_apart = harmonic_number(b) - 2 * b / (2 * b + 1) * 2 ** (2 * b) / binomial(2 * b, b)
    return [
        *single_sum.steps(),
        *_by_recurrence("S_0(b, b)", forms.b, forms.b, equal),
        *_by_recurrence("S_0(b + 1, b)", forms.b + 1, forms.b, one_apart),
        *_by_recurrence(
            "S_0(b + \\delta, b)",
            forms.b + forms.delta,
            forms.delta,
            closed,
            where="b, \\delta \\geq 0",
            first_values=(equal, one_apart),
        ),
        _insertion("fixed_difference"),
    ]


def _by_recurrence(
    name: str,
    first_row: Tree,
    variable: Tree,
    closed: Expression,
    where: str = "b \\geq 0",
    first_values: tuple[Expression, ...] = (),
) -> list[Step]:
    """
    Return the steps that the single sum at ``a = first_row`` is ``closed``, by induction.

    Its first values are taken from its definition, unless earlier steps have given them.
    """
    index, _, _, term = the_call(FORMULAS["single_sum"]).label.body.operands
    term = substitute(term, forms.a, first_row)
    trees, right_tree, certificate = zeilberger(term, variable, index)
    coefficients = [in_ring(tree) for tree in trees]
    F, R, right, n = map(in_ring, (term, *certificate.operands, right_tree, variable))
    sums, G = symbolic_sum(F, k, 1, b), R * F

    def left_side(sequence: Expression, divisor: Any = 1) -> Expression:
        shifts = enumerate(coefficients)
        return SR.sum(c * sequence.subs({n: n + shift}) / divisor for shift, c in shifts)

    last_terms = SR.sum(
        c * F.subs({n: n + shift}).subs({k: b + beyond})
        for shift, c in enumerate(coefficients)
        for beyond in range(shift + 1 if variable is forms.b else 1)
    )
    letter = "\\delta" if variable is forms.delta else variable.label
    steps = [
        Step(
            f"Let $F$ be term $k$ of the single sum ${name}$. Sage finds a recurrence in "
            f"${letter}$ with a certificate $R$: its left side, applied to $F$, is the forward "
            "difference of $R F$ in $k$. Both are divided by $F$ here.",
            left_side(F, divisor=F) == G.subs({k: k + 1}) / F - R,
            f"If ${where}$, then $R$ has no pole and $F$ no zero for $1 \\leq k \\leq b$.",
            notation(F=F, R=R),
        ),
        Step(
            "Sum over $1 \\leq k < b$. The two ends of the telescope and the terms with "
            "$k \\geq b$ give the right side of the recurrence, for $b \\geq 1$.",
            G.subs({k: b}) - G.subs({k: 1}) + last_terms == right,
        ),
        Step("The recurrence for $b = 0$.", (left_side(sums) == right).subs({b: 0})),
        with_unknown_sums(
            f"The closed form of ${name}$ obeys the same recurrence.", left_side(closed) == right
        ),
    ]
    for value in range(len(coefficients) - 1):
        known = first_values[value] if first_values else sums.subs({n: value})
        relation = closed.subs({n: value}) == known
        steps.append(with_unknown_sums(f"The two agree at ${letter} = {value}$.", relation))
    conclusion = (
        f"The leading coefficient of the recurrence is not 0 for ${where}$, so by induction "
        f"${name}$ is the closed form."
    )
    return [*steps[:-1], steps[-1]._replace(argued=conclusion)]


def _insertion(name: str, **rows: Any) -> Step:
    """Return the last step, which puts a form's value of the single sum into the theorem."""
    theorem, form = FORMULAS["single_sum"], FORMULAS[name]
    inserted = in_ring(theorem, **rows).subs(
        {in_ring(the_call(theorem), **rows): in_ring(the_call(form))}
    )
    return Step(
        "On the left, this value stands for the single sum in the formula for $C$. On the right "
        "is the formula that the package evaluates.",
        inserted == in_ring(form),
    )
