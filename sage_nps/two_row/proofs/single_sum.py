r"""
The theorem, from an integral over two binomial variables

The integrand is a polynomial plus the mean of `\psi(X - Y)`, where `\psi(z) = z |z|`. Moments
give the polynomial. The mean expands in the central differences of `\psi`, and a WZ pair shows
that the `k`-th of them gives term `k` of the single sum.
"""

from __future__ import annotations

from typing import Any

from sage.functions.other import binomial, factorial, symbolic_sum
from sage.symbolic.expression import Expression
from sage.symbolic.integration.integral import definite_integral
from sage.symbolic.ring import SR

from sage_nps.symbolic.functions import own_symbol
from sage_nps.two_row import forms
from sage_nps.two_row.proofs.steps import PARTITION, Step, notation, rising

START = (
    "Put $d = a - b + 1$, $q = 1 - t$, $N = \\binom{a}{2} + \\binom{b + 1}{2}$ and "
    "$\\psi(z) = z |z|$. Let $X$ and $Y$ be independent and binomial, with $a + 1$ and $b$ trials "
    "of probability $t$, and let $P = (X - Y) (\\binom{X}{2} + \\binom{Y}{2} + 1)$. Then "
    "$C(a, b) + N$ is the integral of $(N - E[P - \\psi(X - Y)] / (t d)) / q$ over "
    "$0 \\leq t \\leq 1$. This is not checked here. The manual derives it, in steps 1 and 2 of "
    "the page on the hook expansion, from the premises."
)

a, b, d, k, m, t, x, y, z = map(own_symbol, "abdkmtxyz")
q = 1 - t


def steps() -> list[Step]:
    """Return the steps from the integral to the single sum."""
    expansion = Step(
        "Let $D$ be the central second difference, and $B$ binomial with $d$ trials. One more "
        "trial in both $X$ and $Y$ multiplies the generating function of $X - Y$ by this factor.",
        (q + t * z) * (q + t / z) == 1 + q * t * (z - 2 + 1 / z),
        "So it acts on $\\psi$ as $1 + q t D$. By the binomial theorem, $E[\\psi(X - Y)]$ is the "
        "sum of $\\binom{b}{k} (q t)^k E[D^k \\psi(B)]$ over $0 \\leq k \\leq b$.",
    )
    polynomial_part, integrals = _polynomial_part(), _integrals_of_differences()
    term = Step(
        "So term $k \\geq 1$ of the expansion adds $\\binom{b}{k} T$ to $C(a, b)$.",
        binomial(b, k) * _integral_of_difference().subs({d: a - b + 1}) == -2 * forms.TERM,
        where=rising(1, k, b, a),
    )
    total = polynomial_part[-1].relation.lhs() - 2 * symbolic_sum(forms.TERM, k, 1, b)
    last = Step(
        "The two parts add up to $C(a, b)$. On the right is the formula that the package "
        "evaluates.",
        total == forms.FORMS["single_sum"],
        where=PARTITION,
    )
    return [expansion, *polynomial_part, *integrals, term, last]


def _polynomial_part() -> list[Step]:
    r"""Return the steps that integrate `P` together with the term `k = 0`, which is `B^2`."""
    moments = [SR.one()]
    for _ in range(3):
        moments.append((m * t * moments[-1] + t * q * moments[-1].diff(t)).expand())

    def mean(polynomial: Expression, variable: Expression, trials: Any) -> Expression:
        terms = polynomial.expand().coefficients(variable)
        return SR.sum(c * moments[int(power)].subs({m: trials}) for c, power in terms)

    N = binomial(a, 2) + binomial(b + 1, 2)
    P = (x - y) * (binomial(x, 2) + binomial(y, 2) + 1)
    means = mean(mean(P, x, a + 1), y, b) - mean(x**2, x, a - b + 1)
    quotient = (means / (t * (a - b + 1))).normalize().expand().collect(t)
    integrand = ((N - quotient) / q).normalize().expand().collect(t)
    return [
        *(
            Step(
                f"Moment {power} of a binomial variable with $m$ trials.",
                symbolic_sum(x**power * binomial(m, x) * t**x * q ** (m - x), x, 0, m) == moment,
                where=rising(0, m),
            )
            for power, moment in enumerate(moments)
        ),
        Step(
            "The term $k = 0$ is $E[B^2]$. With these moments, $E[P - B^2] / (t d)$ is this.",
            means / (t * (a - b + 1)) == quotient,
            where=PARTITION,
        ),
        Step(
            "So the integrand without the terms $k \\geq 1$ is a polynomial.",
            (N - quotient) / q == integrand,
            where=PARTITION,
        ),
        Step(
            "Integrate it, and subtract $N$.",
            definite_integral(integrand, t, 0, 1, hold=True) - N
            == a * (a - 1) / 4 + b * (b - 3) / 4,
            where=PARTITION,
        ),
    ]


def _integral_of_difference() -> Expression:
    r"""Return `T`, the claimed integral of `(qt)^{k-1} E[D^k \psi(B)] / d` for `k \geq 1`."""
    return -2 * (-1) ** k * factorial(2 * k - 2) * factorial(d) / factorial(d + 2 * k - 1)


def _difference(order: int, point: int) -> int:
    r"""Return `D^k \psi` at an integer, from the definition."""
    if order == 0:
        return point * abs(point)
    left, middle, right = (_difference(order - 1, point + shift) for shift in (-1, 0, 1))
    return left - 2 * middle + right


def _integrals_of_differences() -> list[Step]:
    """Return the steps that prove the value `T`."""
    T = _integral_of_difference()
    beta = factorial(k + x - 1) * factorial(k + d - x - 1) / factorial(2 * k + d - 1)
    weight = factorial(d) / (factorial(x) * factorial(d - x)) * beta / d
    difference = 2 * (-1) ** (k + x) * x * factorial(2 * k - 2)
    difference /= (k - 1) * factorial(k - 1 + x) * factorial(k - 1 - x)
    next_difference = difference.subs({x: x + 1}) - 2 * difference + difference.subs({x: x - 1})
    F = weight * difference / T
    G = (-1) ** x * factorial(k + d - x) / ((k - 1) * d * (d + 1))
    G /= factorial(x - 2) * factorial(d + 1 - x) * factorial(k - 1 - x)
    R = -(d + k - x) * (x - 1) / ((d - x + 1) * (d + 1))
    return [
        Step(
            "For $k \\geq 1$ we claim that the integral of $(q t)^{k - 1} E[D^k \\psi(B)] / d$ is "
            "$T$. The relation is the case $k = 1$, as a sum over the values $x$ of $B$.",
            symbolic_sum(2 * weight.subs({k: 1}), x, 1, d) == T.subs({k: 1}),
            "$D \\psi(x)$ is twice the sign of $x$. Here and below, the value $x$ of $B$ leads to "
            "Euler's beta integral, which is $(k + x - 1)! (k + d - x - 1)! / (2 k + d - 1)!$.",
            notation(T=T),
            where=rising(1, d),
        ),
        Step(
            "For $k \\geq 2$ we claim that $D^k \\psi(x)$ is $\\Psi$, where $1 / j!$ is 0 for "
            "$j < 0$. For $k = 2$, the two have the same generating function.",
            symbolic_sum(difference.subs({k: 2}) * z**x, x, -1, 1)
            == SR.sum(_difference(2, point) * z**point for point in (-1, 0, 1)),
            "Both are 0 for $|x| \\geq 2$.",
            notation(Psi=difference),
        ),
        Step(
            "Induction on $k$: the second difference of $\\Psi$, divided by $\\Psi$ at $k + 1$.",
            next_difference / difference.subs({k: k + 1}) == 1,
            "Without the sign $(-1)^x$ both are entire functions of $x$, so they agree at all "
            "other integers too.",
            where=rising(1, x, k - 2),
        ),
        Step(
            "So the integral, divided by $T$, is the sum of $F$ over $1 \\leq x \\leq k - 1$. We "
            "show that this is 1. For $d = 1$ it has only the term $x = 1$.",
            F.subs({d: 1, x: 1}) == 1,
            notation=notation(F=F),
            where=rising(2, k),
        ),
        Step(
            "The WZ certificate $R$ of $F$, on the right, is $G / F$.",
            G / F == R,
            notation=notation(G=G),
            where=rising(2, x, d) + rising(x, k - 1),
            nonzero=(R.denominator(),),
        ),
        Step(
            "The WZ equation $F(d + 1, x) - F(d, x) = G(d, x + 1) - G(d, x)$, divided by $F$.",
            F.subs({d: d + 1}) / F - 1 == (G.subs({x: x + 1}) - G) / F,
            "Unlike $R$, the terms $F$ and $G$ have no pole for $1 \\leq x \\leq k$, so the "
            "equation holds at all those $x$. As $G$ is 0 at $x = 1$ and at $x = k$, the sum of "
            "$F$ is the same for all $d \\geq 1$.",
            where=rising(2, x, d) + rising(x, k - 2),
        ),
    ]
