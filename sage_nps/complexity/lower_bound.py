r"""
The lower bound from hook tableaux
"""

from __future__ import annotations

from collections import Counter
from typing import Any

from sage.rings.rational import Rational

from sage_nps.complexity.costs import require_lower_bound
from sage_nps.complexity.long_numbers import sum_of_fractions
from sage_nps.inputs.shapes import as_shape
from sage_nps.kernel.diagrams import conjugate
from sage_nps.runtime.interrupts import interruptible


@interruptible
def nps_lower_bound(shape: Any) -> Rational:
    r"""
    Return `E|H|`, the mean norm of a uniform hook tableau of the shape.

    The *norm* `|H|` of a hook tableau is the sum of the absolute values of its entries. The
    average complexity is at least this mean, and equal to it on hook shapes only.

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
    require_lower_bound(shape)
    if shape and len(shape) > shape[0]:
        shape = conjugate(shape)
    lower_rows = shape[1:]
    heights = conjugate(lower_rows)
    numerators: Counter[int] = Counter()  # by hook length
    for i, (length, length_below) in enumerate(zip(shape, (*lower_rows, 0))):
        # The cells without a leg add 0/2, 1/2, 2/2, ...; a long row takes no loop over them.
        overhang = length - length_below
        numerators[1] += overhang * (overhang - 1) // 2
        for j in range(length_below):
            arm, leg = length - j - 1, heights[j] - i
            numerators[arm + leg + 1] += arm * (arm + 1) + leg * (leg + 1)
    return sum_of_fractions([(top, 2 * hook) for hook, top in numerators.items()])
