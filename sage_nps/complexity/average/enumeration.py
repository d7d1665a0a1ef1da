r"""
The average from its definition
"""

from __future__ import annotations

from array import array
from math import factorial

from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.complexity.average.costs import require_enumeration
from sage_nps.inputs.orders import as_order
from sage_nps.kernel.diagrams import Shape
from sage_nps.runtime.progress import progress_bar


def enumerated_average(
    shape: Shape, progress: bool | None = None, visits: array | None = None
) -> Rational:
    """Return the average complexity by sorting all `n!` fillings, by default in column order."""
    require_enumeration(shape, "algorithm=None")
    with progress_bar("sorting every filling", progress) as report:
        total = kernel.total_exchanges(shape, visits or as_order(shape, "column"), report)
    return Rational((total, factorial(sum(shape))))
