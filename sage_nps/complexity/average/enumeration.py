r"""
The average from its definition
"""

from __future__ import annotations

from array import array
from math import factorial

from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.bijection.costs import typical_seconds
from sage_nps.inputs.orders import as_order
from sage_nps.kernel.diagrams import Shape
from sage_nps.runtime.limits import TooLargeError, require
from sage_nps.runtime.progress import progress_bar

# On more cells the sum of the exchanges could pass 64 bits.
_MOST_CELLS = 18


def enumerated_average(
    shape: Shape, progress: bool | None = None, visits: array | None = None
) -> Rational:
    r"""
    Return the average complexity by sorting all `n!` fillings, by default in column order.

    EXAMPLES::

        sage: from sage_nps.complexity.average.enumeration import enumerated_average
        sage: enumerated_average((3r, 2r))
        34/15
    """
    size, instead = sum(shape), 'algorithm="hook_expansion"' if visits is None else "algorithm=None"
    if size > _MOST_CELLS:
        raise TooLargeError(
            f"sorting all {size}! fillings is beyond the fixed limit of {_MOST_CELLS} cells; "
            f"use {instead}"
        )
    fillings = factorial(size)
    require(f"sorting all {size}! fillings", fillings * typical_seconds(shape), instead=instead)
    with progress_bar("sorting every filling", progress) as report:
        return Rational(
            (kernel.total_exchanges(shape, visits or as_order(shape, "column"), report), fillings)
        )
