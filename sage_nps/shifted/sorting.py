r"""
The sort on shifted shapes
"""

from __future__ import annotations

from typing import Any

from sage.rings.integer import Integer

from sage_nps.bijection.sorting import sort_ranks
from sage_nps.inputs.fillings import as_filling
from sage_nps.kernel.diagrams import ShiftedDiagram
from sage_nps.runtime.interrupts import interruptible
from sage_nps.shifted import costs
from sage_nps.shifted.results import sorted_result


@interruptible
def nps_sort(filling: Any, order: Any = "row") -> Any:
    r"""
    Return the filling of a shifted shape, sorted by the NPS algorithm.

    INPUT:

    - ``filling`` -- a list of rows of strictly falling lengths, with distinct,
      comparable entries; or a ``ShiftedPrimedTableau`` without primes
    - ``order`` -- (default: ``"row"``) how the cells are visited:

      - ``"row"`` -- row by row from the bottom, each from the right
      - ``"column"`` -- column by column from the right, each from the bottom
      - a shifted standard tableau of the same shape -- from its largest entry down

      Only row order is known to give each standard tableau equally often.
      Column order does not, on `(4, 3, 2, 1)`.

    OUTPUT:

    A ``ShiftedPrimedTableau`` without primes if the entries are positive integers,
    else a list of rows.

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: filling = [[8, 10, 7, 9], [2, 1, 4], [5, 6], [3]]
        sage: shifted.nps_sort(filling)
        [(1, 2, 4, 7), (3, 5, 8), (6, 9), (10,)]
        sage: shifted.nps_sort(filling, "column")
        [(1, 2, 3, 6), (4, 5, 7), (8, 9), (10,)]
        sage: shifted.nps_sort([["pear", "fig"], ["apple"]])
        [['apple', 'fig'], ['pear']]

    TESTS::

        sage: shifted.nps_sort([[1, 2], [3, 4]])
        Traceback (most recent call last):
        ...
        ValueError: a shifted shape must be strict, but row 0 has length 2 and row 1 has
        length 2, so cell (1, 2) has no cell above it
    """
    filling = as_filling(filling, kind=ShiftedDiagram)
    costs.require_shifted_cells(filling.shape)
    return sorted_result(filling, sort_ranks(filling, order)[0])


@interruptible
def nps_exchanges(filling: Any, order: Any = "row") -> Integer:
    r"""
    Return the number of exchanges that the NPS algorithm makes on the shifted filling.

    INPUT:

    - ``filling``, ``order`` -- as for :func:`~sage_nps.shifted.nps_sort`

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: filling = [[8, 10, 7, 9], [2, 1, 4], [5, 6], [3]]
        sage: shifted.nps_exchanges(filling), shifted.nps_exchanges(filling, "column")
        (18, 17)
        sage: shifted.nps_exchanges(shifted.nps_sort(filling))
        0
    """
    return Integer(sort_ranks(as_filling(filling, kind=ShiftedDiagram), order)[1])
