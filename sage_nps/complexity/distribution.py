r"""
The exact distribution of the number of exchanges
"""

from __future__ import annotations

from typing import Any

from sage.rings.integer_ring import ZZ

from sage_nps import kernel
from sage_nps.complexity.costs import require_states
from sage_nps.inputs.orders import as_order
from sage_nps.inputs.shapes import as_shape
from sage_nps.runtime.interrupts import held_interrupts, interruptible
from sage_nps.runtime.progress import progress_bar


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
    far. That takes about `n f^\lambda` slides, `f^\lambda` being the number of standard tableaux.

    The default limits admit every shape of up to 17 cells, and beyond that those with few
    standard tableaux: rectangles up to `4 \times 5`, `3 \times 7` and `2 \times 13`, or one
    row of 800 cells.
    """
    shape = as_shape(shape)
    require_states("the exact distribution", shape, by_exchanges=True, instead="nps_simulate")
    visits = as_order(shape, order)
    with progress_bar("distribution") as report:
        counts = kernel.distribution(shape, visits, report)
    with held_interrupts():  # an interrupt while FLINT allocates can leave malloc locked
        return ZZ["q"](counts)
