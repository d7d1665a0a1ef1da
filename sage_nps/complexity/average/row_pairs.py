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

from sage_nps.complexity.moduli import ESTIMATE, quotient, sum_of_fractions, sum_of_rationals
from sage_nps.inputs.kinds import clipped
from sage_nps.kernel.diagrams import Shape, particles
from sage_nps.limits import require
from sage_nps.runtime.workers import progress_bar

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
    require(_WHAT, *row_pairs_cost(shape), instead=ESTIMATE)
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
            sums.append(quotient(*pair_sum(a, b, places, Integer, advance)))
            for h in range(a - b + 1, a + 1):
                harmonic[h] -= a - b
            for w in places:
                if w != a:
                    harmonic[a - w] += a - b
        sums.append(sum_of_fractions([(multiple, h) for h, multiple in harmonic.items()]))
        return sum_of_rationals(sums)


def polynomial_part(rows: Sequence[Any]) -> Rational:
    r"""Return `\kappa/2 - \binom{r+1}{3}`. The rows may be symbolic."""
    twice_contents = sum(row * (row - 1 - 2 * i) for i, row in enumerate(rows))
    return twice_contents / Integer(4) - comb(len(rows) + 1, 3)


def pair_sum(
    a: Any, b: int, places: list[Any], ring: Any, advance: Callable[[int], None]
) -> tuple[Any, Any]:
    """
    Return the numerator and the denominator of the sum for one pair, as elements of ``ring``.

    The particles other than ``b`` may be polynomials. ``advance`` is told of the terms done.
    """
    # From the smallest up, so that integers are multiplied before polynomials join in.
    others = [(a - w) * (b - w) for w in reversed(places) if w != a and w != b]
    _, below, above = _split(a, b, others, ring, 1, b + 1, advance)
    return above, below * prod(others)


def _split(
    a: Any,
    b: int,
    others: list[Any],
    ring: Any,
    start: int,
    stop: int,
    advance: Callable[[int], None],
) -> tuple[Any, Any, Any]:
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
        return ring(p), ring(q), ring(t)
    middle = (start + stop) // 2
    p1, q1, t1 = _split(a, b, others, ring, start, middle, advance)
    p2, q2, t2 = _split(a, b, others, ring, middle, stop, advance)
    advance(0)
    return p1 * p2, q1 * q2, t1 * q2 + p1 * t2


# --- Estimates of cost, fitted to timings


def row_pairs_cost(shape: Shape) -> tuple[float, float]:
    """Estimate the seconds and the bytes of the sums for all pairs of rows."""
    rows, lower = len(shape), clipped(shape[1:])
    first, second = ((rows + sum(shape[i : i + 1])).bit_length() for i in (0, 1))
    # A pair has as many terms as its lower particle says, and each adds three factors.
    with_first = sum(lower) + (rows - 1) * (rows - 2) // 2
    terms = sum(i * (part + rows - 1 - i) for i, part in enumerate(lower, 1))
    bits = 3 * (with_first * first + (terms - with_first) * second) + rows**2 * first
    longest = 3 * (sum(lower[:1]) + rows) * first
    seconds = 3e-5 + rows**2 * (3e-6 + 2.5e-7 * rows)
    seconds += terms * (7e-7 + rows * (8e-8 + 2e-11 * rows * second))
    seconds += with_first * (rows * first) ** 2 * 2e-12 + bits * longest.bit_length() ** 2 * 2.5e-10
    return seconds, bits / 4 + 3 * longest + (400 + first) * with_first + 200 * rows**2
