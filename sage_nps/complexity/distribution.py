r"""
The exact distribution of the number of exchanges
"""

from __future__ import annotations

from itertools import accumulate
from math import exp, lgamma, log
from typing import Any

from sage.rings.integer_ring import ZZ

from sage_nps import kernel
from sage_nps.complexity.worst import nps_worst_complexity
from sage_nps.inputs.orders import as_order
from sage_nps.inputs.shapes import as_shape
from sage_nps.kernel.diagrams import Shape, conjugate
from sage_nps.runtime.interrupts import held_interrupts, interruptible
from sage_nps.runtime.limits import TooLargeError, require
from sage_nps.runtime.progress import progress_bar

# The kernel keeps ranks in 16 bits. No shape of this size could finish anyway.
_MOST_CELLS = 2**15


@interruptible
def nps_distribution(shape: Any, order: Any = "column") -> Any:
    r"""
    Return the sum of `q^e` over all fillings of the shape, `e` being the number of exchanges.

    INPUT:

    - ``shape`` -- a partition
    - ``order`` -- as for :func:`~sage_nps.nps_sort`

    OUTPUT:

    A polynomial in ``ZZ['q']``.

    EXAMPLES::

        sage: import sage_nps
        sage: D = Partition([3, 2]).nps_distribution(); D
        14*q^4 + 37*q^3 + 41*q^2 + 23*q + 5
        sage: D.derivative()(1) / D(1) == Partition([3, 2]).nps_average_complexity()
        True

    Row order has the same mean, but another distribution::

        sage: Partition([3, 2]).nps_distribution("row")
        13*q^4 + 38*q^3 + 42*q^2 + 22*q + 5

    ALGORITHM:

    One polynomial is carried for each standard filling of the cells visited so
    far. That takes about `n f^\lambda` slides.
    The default limits admit every shape of up to 17 cells, and beyond that those with few
    standard tableaux: rectangles up to `4 \times 5`, `3 \times 7` and `2 \times 13`, or one
    row of 800 cells.
    """
    shape = as_shape(shape)
    require_states("the exact distribution", shape, True, "nps_simulate")
    visits = as_order(shape, order)
    with progress_bar("distribution") as report:
        counts = kernel.distribution(shape, visits, report)
    with held_interrupts():  # an interrupt while FLINT allocates can leave malloc locked
        return ZZ["q"](counts)


def require_states(what: str, shape: Shape, by_exchanges: bool, instead: str) -> None:
    r"""
    Refuse a shape with too many partial results to carry a polynomial, or a count, for each.

    EXAMPLES::

        sage: from sage_nps.complexity.distribution import require_states
        sage: require_states("counting", (10^6,), False, "less")
        Traceback (most recent call last):
        ...
        TooLargeError: counting is beyond the fixed limit of 32768 cells; use less
    """
    if sum(shape) > _MOST_CELLS:
        raise TooLargeError(
            f"{what} is beyond the fixed limit of {_MOST_CELLS} cells; use {instead}"
        )
    require(what, *_cost(shape, by_exchanges), instead=instead)


def _cost(shape: Shape, by_exchanges: bool) -> tuple[float, float]:
    size, heights = sum(shape), conjugate(shape)
    hooks = (row - j + heights[j] - i - 1 for i, row in enumerate(shape) for j in range(row))
    tableaux = exp(min(lgamma(size + 1) - sum(map(log, hooks)), 600))
    terms = int(nps_worst_complexity(shape) + 1) if by_exchanges else 1
    words = terms * (lgamma(size + 1) // log(2**64) + 1)
    # On a thin shape the number of states falls slowly as cells are taken away.
    layers = 2 + size / (2 + log(tableaux) ** 2 / (size or 1))
    steps = words / 6 + size + 50 if kernel.COMPILED else words / 500 + size
    steps *= tableaux * size * layers
    # The two largest layers lack one cell and two; the contents give the second's share of f.
    contents = sum(row * (row - 1) // 2 - i * row for i, row in enumerate(shape))
    states = tableaux * (1.5 + abs(contents) / max(size * (size - 1), 1))
    state_bytes = 8 * words + 200 + (2 * size if kernel.COMPILED else 8 * size + 50 * len(shape))
    if by_exchanges:
        return steps * kernel.STEP, states * state_bytes
    # The last layer is kept too, and so is a total for each entry that each cell can hold.
    totals = size + sum(
        row * (2 * above - i * (row + 1))
        for i, (row, above) in enumerate(zip(shape, accumulate(shape, initial=0)))
    )
    return steps * kernel.STEP, (states + tableaux / 2) * state_bytes + totals * (24 * words + 500)
