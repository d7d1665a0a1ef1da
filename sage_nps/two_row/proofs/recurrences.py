r"""
The other forms of the single sum, and three auxiliary sums

Each sum equals its closed form, since the two obey one recurrence and have the same first values.
The recurrences and their certificates are those that Zeilberger's algorithm finds, as in
``maxima(term).Zeilberger(k, n)``. Here they are stated, and Sage checks them.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from sage.functions.log import harmonic_number
from sage.functions.other import symbolic_sum
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_nps.complexity.average.two_row import two_row_polynomial
from sage_nps.symbolic.functions import own_symbol
from sage_nps.two_row import forms
from sage_nps.two_row.forms import AUXILIARY_SUMS, TERM, a, b, delta, k
from sage_nps.two_row.proofs import single_sum
from sage_nps.two_row.proofs.steps import PARTITION, Step, notation, rising, with_unknown_sums


class Recurrence(NamedTuple):
    r"""A recurrence in ``variable`` for the sum of ``term`` over `1 \leq k \leq b`."""

    name: str  # of the sum, in LaTeX
    term: Expression
    variable: Expression
    coefficients: tuple[Any, ...]
    right: Expression
    certificate: Expression
    where: tuple[Expression, ...] = ()  # besides 0 <= b

    def left(self, sequence: Expression, divisor: Any = 1) -> Expression:
        """Return the left side at a sequence, with each term divided by ``divisor``."""
        n, shifts = self.variable, enumerate(self.coefficients)
        return SR.sum(c * sequence.subs({n: n + shift}) / divisor for shift, c in shifts)


_last_two = (b - k + 1) * (b - k + 2)
IN_SECOND_ROW = Recurrence(
    "S_0(a, b)",
    TERM,
    b,
    *forms.RECURRENCE,
    -k * (b + 1) * (a + b + 2) * (a - b + 2 * k) * (a - b + 2 * k - 1)
    / ((a - b) * (a - b + 1) * _last_two),
    where=rising(b, a - 1),
)  # fmt: skip
IN_DIFFERENCE = Recurrence(
    "S_0(b + delta, b)",
    TERM.subs({a: b + delta}),
    delta,
    (-2 * (b + delta + 2), 4 * b + 3 * delta + 5, -(2 * b + delta + 2)),
    2 * b / (delta + 2),
    2 * k,
    where=rising(0, delta),
)
ON_EQUAL_ROWS = Recurrence(
    "S_0(b, b)",
    TERM.subs({a: b}),
    b,
    (-2 * (b + 1) * (b + 2), (4 * b + 5) * (b + 2), -(2 * b + 3) * (b + 2)),
    SR(1) / 2,
    (b + 1) * (2 * k - 1) * k**2 / _last_two,
)
ONE_APART = Recurrence(
    "S_0(b + 1, b)",
    TERM.subs({a: b + 1}),
    b,
    (-2 * (b + 1) * (b + 3), 4 * b**2 + 17 * b + 16, -(2 * b + 5) * (b + 2)),
    SR(1),
    (b + 1) * (2 * k + 1) * k**2 / _last_two,
)
_terms = {name: sides[0].operands()[0] for name, sides in AUXILIARY_SUMS.items()}
BINOMIAL = Recurrence("U(b)", _terms["binomial_sum"], b, (-2, 1), SR(1), -2 * k / (b + 1))
INVERSE = Recurrence("V(b)", _terms["inverse_binomial_sum"], b, (1, -2), -2 / (b + 1), SR(1))


def recurrence(rule: Recurrence = IN_SECOND_ROW) -> list[Step]:
    """Return the steps that prove a recurrence, by telescoping."""
    F, R, n = rule.term, rule.certificate, rule.variable
    G = R * F
    last_terms = SR.sum(
        c * F.subs({n: n + shift}).subs({k: b + beyond})
        for shift, c in enumerate(rule.coefficients)
        for beyond in range(shift + 1 if n is b else 1)
    )
    at_zero = (each.subs({b: 0}) for each in rule.where)
    return [
        Step(
            f"Let ${rule.name}$ be the sum of $F$ over $1 \\leq k \\leq b$. The left side of its "
            f"recurrence in ${_letter(n)}$, applied to $F$, is the forward difference of $R F$ in "
            "$k$. Both are divided by $F$ here.",
            rule.left(F, divisor=F) == G.subs({k: k + 1}) / F - R,
            "On this range $F$ is not 0, and none of its shifts has a pole.",
            notation(F=F, R=R),
            rising(1, k, b - 1) + rule.where,
            (R.denominator(), R.denominator().subs({k: k + 1})),
        ),
        Step(
            "Sum over $1 \\leq k < b$. The two ends of the telescope and the terms with "
            "$k \\geq b$ give the right side of the recurrence.",
            G.subs({k: b}) - G.subs({k: 1}) + last_terms == rule.right,
            where=rising(1, b) + rule.where,
            nonzero=tuple(R.denominator().subs({k: end}) for end in (1, b)),
        ),
        Step(
            "The recurrence for $b = 0$.",
            (rule.left(symbolic_sum(F, k, 1, b)) == rule.right).subs({b: 0}),
            where=tuple(at_zero),
        ),
    ]


def closed_form(rule: Recurrence, closed: Expression, *first_values: Expression) -> list[Step]:
    """
    Return the steps that prove a closed form of a sum, by induction.

    The first values of the sum are taken from its definition, unless they are given.
    """
    n, order = rule.variable, len(rule.coefficients) - 1
    # The last value that the recurrence reaches must still belong to a partition.
    where = rising(0, b, a - order) if rule.term.has(a) else rising(0, b) + rule.where
    steps = [
        Step(
            f"The closed form of ${rule.name}$ obeys the same recurrence, whose leading "
            "coefficient is not 0.",
            rule.left(closed) == rule.right,
            where=where,
            nonzero=(SR(rule.coefficients[-1]),),
        )
    ]
    for value in range(order):
        total = symbolic_sum(rule.term, k, 1, b).subs({n: value})
        relation = closed.subs({n: value}) == (first_values[value] if first_values else total)
        where = rising(value, a) if relation.has(a) else rising(0, b) * relation.has(b)
        steps.append(Step(f"The two agree at ${_letter(n)} = {value}$.", relation, where=where))
    steps[-1] = steps[-1]._replace(argued=f"So by induction ${rule.name}$ is the closed form.")
    return [*recurrence(rule), *map(with_unknown_sums, steps)]


def equal_rows() -> list[Step]:
    """Return the steps that prove the form for `a = b`."""
    last = _insertion("equal_rows", forms.EQUAL_ROWS, first_row=b)
    return [*single_sum.steps(), *closed_form(ON_EQUAL_ROWS, forms.EQUAL_ROWS), last]


def nested_sums() -> list[Step]:
    """Return the steps that prove the form with sums up to `b`."""
    last = _insertion("nested_sums", forms.NESTED)
    return [*single_sum.steps(), *closed_form(IN_SECOND_ROW, forms.NESTED), last]


def fixed_difference() -> list[Step]:
    r"""Return the steps that prove the form with sums up to `\delta = a - b`."""
    one_apart = harmonic_number(b) - 2 * b / (2 * b + 1) * forms.CENTRAL
    return [
        *single_sum.steps(),
        *closed_form(ON_EQUAL_ROWS, forms.EQUAL_ROWS),
        *closed_form(ONE_APART, one_apart),
        *closed_form(IN_DIFFERENCE, forms.FIXED_DIFFERENCE, forms.EQUAL_ROWS, one_apart),
        _insertion("fixed_difference", forms.FIXED_DIFFERENCE.subs({delta: a - b})),
    ]


def binomial_sum() -> list[Step]:
    """Return the steps that prove the value of the first auxiliary sum."""
    return closed_form(BINOMIAL, AUXILIARY_SUMS["binomial_sum"][1])


def inverse_binomial_sum() -> list[Step]:
    """Return the steps that prove the value of the second auxiliary sum."""
    return closed_form(INVERSE, AUXILIARY_SUMS["inverse_binomial_sum"][1])


def nested_binomial_sum() -> list[Step]:
    """Return the steps that find the third auxiliary sum from two forms of `S_0(b, b)`."""
    first, second, third = (value for _, value in AUXILIARY_SUMS.values())
    unknown = own_symbol("x")

    def nested(value: Any) -> Expression:
        return forms.nested_form(first, second, value).subs({a: b})

    steps = [
        Step(
            "At $a = b$ the three sums in the closed form of $S_0(a, b)$ are $U(b)$, $V(b)$ and "
            "the sum $x$ of the theorem. With the claimed value of $x$, that form is $S_0(b, b)$.",
            nested(third) == forms.EQUAL_ROWS,
            where=rising(0, b),
        ),
        Step(
            "No other value of $x$ gives the same result.",
            nested(unknown) - nested(0) == -unknown / 2,
            where=rising(0, b),
        ),
    ]
    return [
        *closed_form(IN_SECOND_ROW, forms.NESTED),
        *closed_form(ON_EQUAL_ROWS, forms.EQUAL_ROWS),
        *binomial_sum(),
        *inverse_binomial_sum(),
        *map(with_unknown_sums, steps),
    ]


def _insertion(form: str, value: Expression, first_row: Expression = a) -> Step:
    """Return the last step, which puts a value of the single sum into the theorem."""
    return Step(
        "On the left, this value stands for the single sum in the formula for $C$. On the right "
        "is the formula that the package evaluates.",
        two_row_polynomial(first_row, b) - 2 * value == forms.FORMS[form],
        where=PARTITION if first_row is a else rising(0, b),
    )


def _letter(variable: Expression) -> str:
    return str(variable).rstrip("_")
