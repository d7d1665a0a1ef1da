r"""
From the sum over sub-shapes to the single sum

In the coordinates `x = i + 1`, `y = j`, the sum over sub-shapes is a sum over
a full box, of a polynomial plus `\psi(0, x - y) = (x - y) |x - y|`. Moments give
the polynomial part. The rest, `E`, obeys Pascal's rule when both sides of the
box grow, which expands it in the values `E(d, 0, k)` on one row; `\psi(k, \cdot)`
is the `k`-th central second difference. One recurrence evaluates those.
"""

from __future__ import annotations

from functools import cache
from typing import Any

from sage_nps.complexity.average import two_row as fast
from sage_nps.two_row.checker.claims import Step, cite, reindex
from sage_nps.two_row.formulas.forms import FORMS, S0, summand
from sage_nps.two_row.formulas.trees import (
    Function,
    Tree,
    binomial,
    equal,
    node,
    number,
    summation,
    total,
    variables,
    when,
)
from sage_nps.two_row.proofs.beta_sums import BETA_RULE, JOINT_MOMENT, MOMENT, B
from sage_nps.two_row.proofs.general_formula import COUNTS, LATTICE_FORMULA, LATTICE_SUM, N
from sage_nps.two_row.proofs.premises import PARTITION, C
from sage_nps.two_row.proofs.search import binomial_coefficients
from sage_nps.two_row.proofs.tactics import creative_telescoping, polynomial_sum, same_solution

a, b, d, i, j, k, m, x, y, z = variables("a b d i j k m x y z")


def _over_box(m: Any, term: Tree) -> Tree:
    r"""Return the sum over `0 \leq x \leq m` and `0 \leq y \leq b` with binomial weights."""
    return summation(x, 0, m, summation(y, 0, b, binomial(m, x) * binomial(b, y) * term))


psi = Function(
    "psi",
    (k, z),
    when([equal(k, 0)], when([0 < z], z**2) - when([z < 0], z**2))
    + when([equal(k, 1)], when([0 < z], 2) - when([z < 0], 2))
    + when([2 <= k], 2 * (-1) ** (k + z) * z / (k - 1) * binomial(2 * k - 2, k - 1 + z)),
)
E = Function("E", (m, b, k), _over_box(m, B(x + y + k, m + b - x - y + k) * psi(k, x - y)))

_ALTERNATING = summation(x, 1, d, (-1) ** x * x * binomial(d, x) * binomial(k + d - x - 1, d))
J = Function("J", (d, k), _ALTERNATING)


def _without_polynomial_part() -> Step:
    """Return the step that writes the average in terms of `E`."""
    polynomial = (x - y) * (N(a, b) - 1 - binomial(x, 2) - binomial(y, 2))
    term = B(x + y, a + b + 1 - x - y) * (polynomial + psi(0, x - y))
    on_box = Step(
        "Put $x = i + 1$ and $y = j$. One term of Aitken's determinant gives the part of the box "
        "with $x > y$; the other, with $x$ and $y$ exchanged, gives the part with $x < y$.",
        equal(C(a, b), 1 / (a - b + 1) * _over_box(a + 1, term) - N(a, b)),
        PARTITION,
        cite(LATTICE_FORMULA)
        + reindex(LATTICE_SUM, i - 1, j)
        - reindex(_over_box(a + 1, when([x < y], term)), y, x) / (a - b + 1),
        (N, B, psi, *COUNTS),
    )
    moments = [
        c * cite(JOINT_MOMENT, m=a + 1, r=r, s=s)
        for (r, s), c in binomial_coefficients(polynomial, x, y).items()
    ]
    return Step(
        "The polynomial part is a combination of eight moments, and the rest is $E$.",
        equal(C(a, b), a * (a - 1) / 4 + b * (b - 3) / 4 + a - b + E(a + 1, b, 0) / (a - b + 1)),
        PARTITION,
        cite(on_box) + total(moments) / (a - b + 1),
        (N, B, E),
        found="the coefficients of the moments",
    )


def _expansion() -> Step:
    """Return the step that expands `E` in its values on one row."""
    second_difference = Step(
        "Each $psi$ is the central second difference of the one before.",
        equal(psi(k + 1, z), psi(k, z + 1) - 2 * psi(k, z) + psi(k, z - 1)),
        (0 <= k,),
        unfold=(psi,),
    )
    p, q = x + y + k, m + b - x - y + k
    shifts = []
    for u, v in ((1, 0), (0, 1), (1, 1)):
        term = binomial(m, x - u) * binomial(b, y - v) * B(p, q + 2) * psi(k, x - y)
        shifts.append(reindex(summation(x, u, m + u, summation(y, v, b + v, term)), x + u, y + v))
    rules = [cite(BETA_RULE, p=p + u, q=q + v) for u, v in ((0, 0), (1, 0), (0, 1))]
    pointwise = psi(k, x - y) * total(rules) + B(p + 1, q + 1) * cite(second_difference, z=x - y)
    pascal = Step(
        "Apply Pascal's rule to both binomials on the left and shift the three new sums back to "
        "the smaller box. The rule of the beta function leaves a second difference.",
        equal(E(m + 1, b + 1, k), E(m, b, k) + E(m, b, k + 1)),
        (0 <= m, 0 <= b, 0 <= k),
        total(shifts) - _over_box(m, pointwise),
        (E,),
    )
    return Step(
        "Induction on $b$, by Pascal's rule.",
        equal(E(d + b, b, k), summation(j, 0, b, binomial(b, j) * E(d, 0, k + j))),
        (0 <= d, 0 <= b, 0 <= k),
        when(
            [1 <= b],
            cite(pascal, m=d + b - 1, b=b - 1)
            + cite(None, b=b - 1)
            + cite(None, b=b - 1, k=k + 1)
            - reindex(summation(j, 1, b, binomial(b - 1, j - 1) * E(d, 0, k + j)), j + 1),
        ),
        induction=b,
    )


def _alternating_sum() -> Step:
    """Return the step that evaluates `J`."""
    known, rule = creative_telescoping(J(d, k), _ALTERNATING, d, (2 <= k,), start=1)
    return same_solution(known, rule, J(d, k), (1 - k) * d)


@cache
def single_sum() -> Step:
    """Return the last step of the proof that `C(a, b) = a(a-1)/4 + b(b-3)/4 - 2 S_0(a, b)`."""
    on_one_row = (E, B, psi, J)
    zeroth = Step(
        "Here $psi(0, x) = x^2$, so this is a combination of two moments.",
        equal(E(d, 0, 0), d * (1 - d)),
        (1 <= d,),
        2 * cite(MOMENT, m=d, r=2, p=0, q=0) + cite(MOMENT, m=d, r=1, p=0, q=0),
        on_one_row,
    )
    first = Step(
        "The term with $x = 0$ vanishes, and each of the others is $2/(d + 1)$.",
        equal(E(d, 0, 1), 2 * d / (d + 1)),
        (1 <= d,),
        2 / (d + 1) * cite(polynomial_sum(number(1)), m=d),
        on_one_row,
    )
    factor = 2 * (-1) ** k / ((2 * k - 1) * binomial(d + 2 * k - 1, 2 * k - 1))
    later = Step(
        "Term by term, the left side is a constant multiple of $J(d, k)$.",
        equal(E(d, 0, k), -(d * factor)),
        (1 <= d, 2 <= k),
        factor / (k - 1) * cite(_alternating_sum()),
        on_one_row,
    )
    gap = a - b + 1
    expanded = (
        cite(_expansion(), d=gap, k=0)
        + cite(zeroth, d=gap)
        + when([1 <= b], b * cite(first, d=gap))
        + summation(k, 2, b, binomial(b, k) * cite(later, d=gap))
    )
    return Step(
        "Expand $E(a + 1, b, 0)$ with $d = a - b + 1$. Its first term cancels $a - b$, and the "
        "others are the terms of the single sum.",
        equal(C(a, b), FORMS["single_sum"]),
        PARTITION,
        cite(_without_polynomial_part()) + expanded / gap,
        (S0,),
    )


def evaluation() -> tuple[Step, ...]:
    r"""
    Return the steps that check the first term of the single sum and the quotient of its terms.

    The fast evaluation by binary splitting uses these two, and not the definition of the sum.

    EXAMPLES::

        sage: from sage_nps.two_row.proofs.single_sum import evaluation
        sage: evaluation()[0]
        F(a, b, 1) = (-b)/(a - b + 2) for 1 <= b, b <= a
    """
    term = Function("F", (a, b, k), summand(a, b))
    first, quotient = node("/", *fast.first_term(a, b)), node("/", *fast.term_quotient(a, b, k))
    return (
        Step("", equal(term(a, b, 1), first), (1 <= b, b <= a), unfold=(term,)),
        Step(
            "",
            equal(term(a, b, k + 1), quotient * term(a, b, k)),
            (1 <= k, k < b, b <= a),
            unfold=(term,),
        ),
    )
