r"""
Orders in which the cells are visited
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from reprlib import repr as short_repr
from typing import Any

from sage_nps.inputs.fillings import as_filling, require_sorted
from sage_nps.inputs.options import choose
from sage_nps.inputs.shapes import Shape, conjugate, require_same_shape


def as_order(shape: Shape, order: Any) -> array:
    r"""
    Return the row of each cell, in the order of their visit.

    EXAMPLES::

        sage: from sage_nps.inputs.orders import as_order
        sage: [list(as_order((2r, 2r), order)) for order in ("column", "row", [[1, 3], [2, 4]])]
        [[1, 0, 1, 0], [1, 1, 0, 0], [1, 0, 1, 0]]
        sage: as_order((2, 2), "diagonal")
        Traceback (most recent call last):
        ...
        ValueError: unknown order 'diagonal'; the choices are 'column', 'row' and
        a standard tableau of the same shape
    """
    named = isinstance(order, str) or not isinstance(order, Iterable)
    rows = array("i")
    if named and order == "column":
        upwards = array("i", reversed(range(len(shape))))
        for height in reversed(conjugate(shape)):
            rows += upwards[-height:]
    elif named and order == "row":
        for i in reversed(range(len(shape))):
            rows += array("i", [i]) * shape[i]
    elif named:
        raise ValueError(
            f"unknown order {short_repr(order)}; "
            "the choices are 'column', 'row' and a standard tableau of the same shape"
        )
    else:
        tableau = as_filling(order, "the order")
        require_same_shape("the order", tableau.shape, shape)
        if tableau.entries is not None:
            raise ValueError(
                f"the order must be a standard tableau, with the entries 1 to {sum(shape)}"
            )
        require_sorted("the order", tableau)
        rows = tableau.ranks[:]
        for rank, i in zip(tableau.ranks, (i for i, n in enumerate(shape) for _ in range(n))):
            rows[-rank] = i
    return rows


def is_row_order(order: Any) -> bool:
    r"""
    Tell apart the two orders that have hook tableaux, and refuse any other.

    EXAMPLES::

        sage: from sage_nps.inputs.orders import is_row_order
        sage: is_row_order("row"), is_row_order("column")
        (True, False)
        sage: is_row_order([[1, 2]])
        Traceback (most recent call last):
        ...
        ValueError: hook tableaux exist only for the orders 'column' and 'row', not for [[1, 2]]
    """
    if isinstance(order, Iterable) and not isinstance(order, str):
        raise ValueError(
            "hook tableaux exist only for the orders 'column' and 'row', "
            f"not for {short_repr(order)}"
        )
    return choose("order", order, ("column", "row")) == "row"
