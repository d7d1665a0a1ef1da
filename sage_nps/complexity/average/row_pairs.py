r"""
The average as one hypergeometric sum for each pair of rows

The *particles* of a shape with `r` rows are `\lambda_i + r - i`. For two of them, `a > b`, put
`z = a - b` and `\tau_k = a!\, b! / ((a+k)!\, (b-k)!)`, and let `w` run over the particles. With
the sum `\kappa` of the contents, the manual's page on any shape proves

.. MATH::

    C &= C_0 + \sum_{a > b} \sum_{k=1}^{b} \tau_k \frac{(z+2k)^2}{k(z+k)}
        \prod_{w \neq a, b} \left( 1 - \frac{k(z+k)}{(a-w)(b-w)} \right), \\
    C_0 &= \frac{\kappa}{2} - \binom{r+1}{3}
        - \sum_{a > b} z \left( H_a - H_z - \sum_{w \neq a} \frac{1}{a-w} \right).

As `H_a - H_z` has `b` terms too, the length of the first row hardly matters.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import combinations
from math import comb, prod
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps.complexity.average.costs import row_pairs_cost
from sage_nps.complexity.long_numbers import quotient, sum_of_fractions, sum_of_rationals
from sage_nps.kernel.diagrams import Shape, particles
from sage_nps.runtime.limits import require
from sage_nps.runtime.progress import progress_bar

_WHAT = "the sum over pairs of rows"
# Below this many terms, a loop over Python's integers beats further splitting.
_LEAF_TERMS = 24


def row_pairs_average(shape: Shape, progress: bool | None = None) -> Rational:
    r"""
    Return `C` by a sum for each pair of rows, in exact arithmetic.

    EXAMPLES::

        sage: from sage_nps.complexity.average.row_pairs import row_pairs_average
        sage: row_pairs_average((4r, 4r, 2r))
        95/12
    """
    require(_WHAT, *row_pairs_cost(shape), instead="nps_simulate or limit_shape for an estimate")
    places = particles(shape)
    terms, done = sum(i * b for i, b in enumerate(places)), 0
    harmonic: Counter[int] = Counter()  # the multiple of each 1/h in C_0
    sums = [polynomial_part(shape)]
    with progress_bar(_WHAT, progress) as report:

        def advance(count: int) -> None:
            nonlocal done
            done += count
            report(done / terms)

        for a, b in combinations(places, 2):
            others = [(a - w) * (b - w) for w in places if w not in (a, b)]
            _, below, above = _split(a, b, others, 1, b + 1, advance)
            sums.append(quotient(above, below * prod(others)))
            for h in range(a - b + 1, a + 1):
                harmonic[h] -= a - b
            for w in places:
                if w != a:
                    harmonic[a - w] += a - b
        sums.append(sum_of_fractions([(multiple, h) for h, multiple in harmonic.items()]))
        return sum_of_rationals(sums)


def polynomial_part(rows: Sequence[Any]) -> Any:
    r"""Return `\kappa/2 - \binom{r+1}{3}`. The rows may be symbolic."""
    twice_contents = sum(row * (row - 1 - 2 * i) for i, row in enumerate(rows))
    return twice_contents / Integer(4) - comb(len(rows) + 1, 3)


def _split(
    a: int, b: int, others: list[int], start: int, stop: int, advance: Callable[[int], None]
) -> tuple[Integer, Integer, Integer]:
    r"""
    Return ``(P, Q, T)`` for the terms ``start <= k < stop`` of one pair, by binary splitting.

    Put `t_k = \tau_k / (k(z+k))` and `t_0 = 1`. The product of the `t_k / t_{k-1}` is `P/Q`. The
    sum of the terms, times the product of ``others``, is `T/Q` times `t_k` at ``k = start - 1``.
    """
    if stop - start <= _LEAF_TERMS:
        p, q, t, z = 1, 1, 0, a - b
        for k in range(start, stop):
            move = k * (z + k)
            below = (a + k) * move
            p *= (b - k + 1) * ((k - 1) * (z + k - 1) or 1)
            q *= below
            t = t * below + p * prod([other - move for other in others], start=(z + 2 * k) ** 2)
        advance(stop - start)
        return Integer(p), Integer(q), Integer(t)
    middle = (start + stop) // 2
    p1, q1, t1 = _split(a, b, others, start, middle, advance)
    p2, q2, t2 = _split(a, b, others, middle, stop, advance)
    advance(0)
    return p1 * p2, q1 * q2, t1 * q2 + p1 * t2
