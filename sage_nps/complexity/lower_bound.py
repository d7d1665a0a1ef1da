r"""
The lower bound from hook tableaux
"""

from __future__ import annotations

from collections import Counter
from typing import Any

from sage.rings.rational import Rational

from sage_nps.inputs.shapes import as_shape, conjugate
from sage_nps.interrupts import interruptible
from sage_nps.limits import require


@interruptible
def nps_lower_bound(shape: Any) -> Rational:
    r"""
    Return `E|H|`, the mean norm of a uniform hook tableau of the shape.

    The average complexity is at least this, and equal to it on hook shapes.

    INPUT:

    - ``shape`` -- a partition

    EXAMPLES::

        sage: import sage_nps
        sage: Partition([4, 4, 2]).nps_lower_bound(), Partition([4, 4, 2]).nps_average_complexity()
        (109/15, 95/12)
        sage: Partition([5, 1, 1]).nps_lower_bound(), Partition([5, 1, 1]).nps_average_complexity()
        (75/14, 75/14)

    ALGORITHM:

    A cell with arm `a` and leg `l` adds `(a(a+1) + l(l+1)) / (2(a+l+1))`.
    """
    shape = as_shape(shape)
    lower_rows = shape[1:]
    cells = sum(lower_rows)
    hook_lengths = min(cells, len(shape) + max(shape, default=0))
    require(
        "the lower bound", seconds=cells // 10**6 + hook_lengths // 10**5, memory=250 * hook_lengths
    )
    heights = conjugate(lower_rows)
    numerators: Counter[int] = Counter()
    for i, (length, length_below) in enumerate(zip(shape, (*lower_rows, 0))):
        # The cells without a leg add 0/2, 1/2, 2/2, ..., however many they are.
        overhang = length - length_below
        numerators[1] += overhang * (overhang - 1) // 2
        for j in range(length_below):
            arm, leg = length - j - 1, heights[j] - i
            numerators[arm + leg + 1] += arm * (arm + 1) + leg * (leg + 1)
    return sum_of_fractions([(top, 2 * hook) for hook, top in numerators.items()])


def sum_of_fractions(fractions: list[tuple[int, int]]) -> Rational:
    r"""
    Return the sum of pairs (numerator, denominator), added by halves to keep the numbers short.

    EXAMPLES::

        sage: from sage_nps.complexity.lower_bound import sum_of_fractions
        sage: sum_of_fractions([(1, k) for k in range(1, 5)])
        25/12
    """
    terms = [Rational(fraction) for fraction in fractions] or [Rational(0)]
    # Sage's balanced_sum does the same, but cannot be interrupted.
    while len(terms) > 1:
        terms = [sum(terms[k : k + 2]) for k in range(0, len(terms), 2)]
    return terms[0]
