r"""
The worst case on shifted shapes
"""

from __future__ import annotations

from array import array
from typing import Any

from sage.rings.integer import Integer

from sage_nps import kernel
from sage_nps.complexity.worst import nps_worst_complexity as straight_worst_complexity
from sage_nps.inputs.costs import require_cells
from sage_nps.inputs.shapes import as_shape
from sage_nps.kernel.diagrams import ShiftedDiagram
from sage_nps.kernel.rows import flatten
from sage_nps.runtime.interrupts import interruptible


@interruptible
def nps_worst_complexity(shape: Any) -> Integer:
    r"""
    Return `W`, the most exchanges that the NPS algorithm makes on a filling of the shifted shape.

    It is the same in every order.

    INPUT:

    - ``shape`` -- a strict partition, or a shifted tableau for its shape

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: shifted.nps_worst_complexity([4, 2, 1])
        12
        sage: shifted.nps_worst_complexity([10^9, 10^9 - 1])
        999999999000000001

    ALGORITHM:

    Filling the indentation with cells gives a straight shape, in which the old cells
    can slide just as far. From its worst case we take the share of the new cells.
    The time is linear in the number of rows.
    """
    shape = as_shape(shape, ShiftedDiagram)
    furthest = surplus = 0
    for i in reversed(range(len(shape))):
        furthest = max(furthest, 2 * i + shape[i] - 1)
        surplus += i * (furthest - i) - i * (i - 1) // 2
    return straight_worst_complexity([i + length for i, length in enumerate(shape)]) - surplus


@interruptible
def nps_worst_tableau(shape: Any) -> list[list[Integer]]:
    r"""
    Return the rows of a shifted filling on which row order makes `W` exchanges.

    They are plain lists, since ``ShiftedPrimedTableau`` refuses a filling that is not sorted.

    INPUT:

    - ``shape`` -- a strict partition, or a shifted tableau for its shape

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: rows = shifted.nps_worst_tableau([4, 2, 1]); rows
        [[6, 5, 4, 7], [3, 2], [1]]
        sage: shifted.nps_exchanges(rows)
        12

    ALGORITHM:

    Take the furthest empty cell. The empty cells weakly above and left of it get the next
    entries, rising in the order of their visit, so that each slides to that cell. Repeat.
    """
    shape = as_shape(shape, ShiftedDiagram)
    require_cells(shape)
    rows = [array("i") for _ in shape]
    used = 0
    for bottom in sorted(range(len(shape)), key=lambda i: -2 * i - shape[i]):
        for i in range(bottom, -1, -1):
            count = bottom + shape[bottom] - i - len(rows[i])
            if count <= 0:
                break
            rows[i].extend(range(used + count, used, -1))
            used += count
    return [list(row) for row in kernel.numbers(shape, flatten(rows), Integer)]
