r"""
Binomial sums of the beta function

`B(p, q)` is the integral of `t^{p-1} (1-t)^{q-1}` over `[0, 1]`, continued to
`p = 0` and `q = 0` so that `B(p, q) = B(p+1, q) + B(p, q+1)` still holds. The
sums below are then moments of binomial distributions, but their proofs need
that rule alone, and no integral.
"""

from __future__ import annotations

from sage_nps.two_row.checker.claims import Step, cite, reindex
from sage_nps.two_row.formulas.trees import (
    Function,
    binomial,
    equal,
    factorial,
    harmonic,
    summation,
    variables,
    when,
)

b, m, p, q, r, s, x, y = variables("b m p q r s x y")

B = Function(
    "B",
    (p, q),
    when([0 < p, 0 < q], factorial(p - 1) * factorial(q - 1) / factorial(p + q - 1))
    - when([0 < p, equal(q, 0)], harmonic(p - 1))
    - when([equal(p, 0), 0 < q], harmonic(q - 1)),
)

BETA_RULE = Step(
    "The rule of the beta function, which holds on the two axes too.",
    equal(B(p, q), B(p + 1, q) + B(p, q + 1)),
    (0 <= p, 0 <= q),
    unfold=(B,),
)


_beta = B(p + x, q + m - x)
_binomial_theorem = Step(
    "Induction on $m$, by Pascal's rule and the rule of the beta function.",
    equal(summation(x, 0, m, binomial(m, x) * _beta), B(p, q)),
    (0 <= m, 0 <= p, 0 <= q),
    when(
        [1 <= m],
        cite(None, m=m - 1)
        + reindex(summation(x, 1, m, binomial(m - 1, x - 1) * _beta), x + 1)
        - summation(x, 0, m - 1, binomial(m - 1, x) * cite(BETA_RULE, p=p + x, q=q + m - 1 - x)),
    ),
    induction=m,
)
_weighted = summation(x, 0, m, binomial(m, x) * binomial(x, r) * _beta)
MOMENT = Step(
    "Shift $x$ by $r$, and the previous sum appears with $m - r$ for $m$.",
    equal(_weighted, binomial(m, r) * B(p + r, q)),
    (0 <= m, 0 <= p, 0 <= q, 0 <= r),
    reindex(_weighted, x + r)
    + when([r <= m], binomial(m, r) * cite(_binomial_theorem, m=m - r, p=p + r)),
)


_in_x, _in_y = binomial(m, x) * binomial(x, r), binomial(b, y) * binomial(y, s)
JOINT_MOMENT = Step(
    "Sum over $y$, then over $x$.",
    equal(
        summation(x, 0, m, summation(y, 0, b, _in_x * _in_y * B(x + y, m + b - x - y))),
        binomial(m, r) * binomial(b, s) * B(r + s, 0),
    ),
    (0 <= m, 0 <= b, 0 <= r, 0 <= s),
    summation(x, 0, m, _in_x * cite(MOMENT, m=b, r=s, p=x, q=m - x))
    + binomial(b, s) * cite(MOMENT, p=s, q=0),
)
