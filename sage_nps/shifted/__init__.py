r"""
The NPS algorithm on shifted shapes

The *shifted diagram* of a strict partition `\lambda` indents row `i` by `i` cells, so
it has the cells `(i, j)` with `i \leq j < i + \lambda_i`, counted from 0. A filling is
given by its rows without the indentation, or as a ``ShiftedPrimedTableau`` without primes.

The sort visits the rows from the bottom, each from the right. The entry of the visited
cell changes places with the smaller of its neighbours below and to the right, until
neither is smaller. Fischer proved that each shifted standard tableau comes out equally often.

EXAMPLES::

    sage: from sage_nps import shifted
    sage: shifted.nps_sort([[2, 5, 1], [6, 4], [3]]).pp()
     1  2  4
        3  5
           6
    sage: shifted.nps_average_complexity([3, 2, 1]), shifted.nps_worst_complexity([3, 2, 1])
    (113/20, 12)
"""

from sage_nps.runtime.interrupts import make_interruptible
from sage_nps.shifted.complexity import (
    double,
    nps_average_complexity,
    nps_worst_complexity,
    nps_worst_tableau,
)
from sage_nps.shifted.maps import (
    nps_bijection,
    nps_exchanges,
    nps_hook_tableau,
    nps_inverse,
    nps_sort,
)
from sage_nps.shifted.simulation import nps_random_array, nps_random_tableau, nps_simulate
from sage_nps.shifted.trace import nps_trace

__all__ = [
    "double",
    "nps_average_complexity",
    "nps_bijection",
    "nps_exchanges",
    "nps_hook_tableau",
    "nps_inverse",
    "nps_random_array",
    "nps_random_tableau",
    "nps_simulate",
    "nps_sort",
    "nps_trace",
    "nps_worst_complexity",
    "nps_worst_tableau",
]
make_interruptible(globals())


def __dir__() -> list[str]:
    return list(__all__)
