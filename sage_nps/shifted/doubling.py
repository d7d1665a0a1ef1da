r"""
The straight shape that consists of two copies of a shifted one
"""

from __future__ import annotations

from typing import Any

from sage.combinat.partition import Partition
from sage.rings.integer import Integer

from sage_nps.inputs.costs import require_list
from sage_nps.inputs.shapes import as_shape
from sage_nps.kernel.diagrams import ShiftedDiagram, conjugate
from sage_nps.runtime.interrupts import interruptible


@interruptible
def double(shape: Any) -> Partition:
    r"""
    Return the straight partition with the Frobenius coordinates `(\lambda_i \mid \lambda_i - 1)`.

    It has the two cells `(i, j + 1)` and `(j, i)` for each cell `(i, j)` of the shifted shape.
    To leading order, a large shifted shape needs half the exchanges of its double, on average
    and at worst; see :doc:`/guide/shifted`.

    INPUT:

    - ``shape`` -- a strict partition, or a shifted tableau for its shape

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: shifted.double([3, 2, 1]), shifted.double([5, 2])
        ([4, 4, 4], [6, 4, 2, 1, 1])
        sage: shifted.double([5, 2]).frobenius_coordinates()
        ([5, 2], [4, 1])
    """
    shape = as_shape(shape, ShiftedDiagram)
    require_list("the double", max(shape, default=0))
    ends = tuple(i + length for i, length in enumerate(shape))
    parts = [end + 1 for end in ends] + list(conjugate(ends)[len(shape) :])
    return Partition([Integer(part) for part in parts])
