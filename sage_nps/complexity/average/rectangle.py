r"""
The average on a rectangle, by a single sum

On `r` rows of length `m`, with `n = rm`, let `f = {}_2F_1(r+1, 1-m; 1; y)` and
`g = {}_2F_1(m+1, 1-r; 1; y)`. Let `a_j, b_j, c_j, e_j` be the coefficients of `y^j` in `fg`,
`y f' g`, `y f g'` and `y^2 f' g'`; they are integers. The manual proves

.. MATH::

    C = \frac{n(m-r)}{4} + \sum_{j=1}^{r+m-1} \frac{\Gamma_j}{2j(2j-1)}, \qquad
    \Gamma_{j+1} = \Gamma_j + \frac{2n\, e_j}{(j-1) j^2 (j+1)^2} \quad (j \geq 2),

with `\Gamma_1 = n(r-1)` and `\Gamma_2 = -n(r-1)(m-1)/2`, and the recurrence of the coefficients.
"""

from __future__ import annotations

from collections.abc import Iterator

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps.complexity.moduli import ESTIMATE, sum_of_fractions
from sage_nps.inputs.kinds import clipped
from sage_nps.limits import require
from sage_nps.runtime.workers import progress_bar

_WHAT = "the single sum of a rectangle"


def rectangle_average(rows: int, columns: int, progress: bool | None = None) -> Rational:
    r"""
    Return `C` on a rectangle with no more rows than columns.

    EXAMPLES::

        sage: from sage_nps.complexity.average.rectangle import rectangle_average
        sage: rectangle_average(2r, 3r)
        61/15
    """
    require(_WHAT, *rectangle_cost(rows, columns), instead=ESTIMATE)
    # The terms are long and their denominators short, so only remainders are added as fractions.
    whole, fractions = Integer(0), [(rows * columns * (columns - rows), 4)]
    with progress_bar(_WHAT, progress) as report:
        for j, gamma in zip(range(1, rows + columns), _gammas(Integer(rows), Integer(columns))):
            below = gamma.denominator() * (2 * j * (2 * j - 1))
            quotient, remainder = gamma.numerator().quo_rem(below)
            whole += quotient
            fractions.append((remainder, below))
            report(j / (rows + columns))
        return whole + sum_of_fractions(fractions)


def _gammas(r: Integer, m: Integer) -> Iterator[Rational]:
    r"""Yield `\Gamma_1, \Gamma_2, \ldots`."""
    yield Rational(r * m * (r - 1))
    gamma = -r * m * (r - 1) * (m - 1) / 2
    P, Q = (r + 1) * (1 - m), (m + 1) * (1 - r)
    j, a, b, c, e = Integer(1), P + Q, P, Q, Integer(0)
    while True:
        yield gamma
        j += 1
        # These four divisions are exact.
        step = (3 * e + P * c + Q * b) // j
        b = (step + (j + 1 + r - m) * b + P * a) // j
        c = (step + (j + 1 - r + m) * c + Q * a) // j
        a, e = (b + c) // j, e + step
        gamma += 2 * r * m * e / ((j - 1) * (j * (j + 1)) ** 2)


# --- Estimates of cost, fitted to timings


def rectangle_cost(rows: int, columns: int) -> tuple[float, float]:
    """Estimate the seconds and the bytes of the single sum of a rectangle."""
    span = sum(clipped((rows, columns)))
    return 3e-5 + span * (6e-6 + 1.5e-9 * span), 500 * span
