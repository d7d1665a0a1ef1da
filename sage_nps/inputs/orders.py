r"""
Orders in which the cells are visited
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from typing import Any

from sage_nps.inputs.fillings import Filling, as_filling, require_sorted
from sage_nps.inputs.kinds import shown
from sage_nps.inputs.options import choose
from sage_nps.inputs.shapes import require_same_shape
from sage_nps.kernel.diagrams import Shape
from sage_nps.kernel.rows import split


def as_order(shape: Shape, order: Any, shifted: bool = False) -> array:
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
    order = _read(shape, order, shifted)
    rows = array("i")
    if order == "column":
        upwards = array("i", range(len(shape) - 1, -1, -1))
        # A shifted shape starts with a triangle, whose column j has j + 1 cells.
        triangle = len(shape) * shifted
        ends = [i + length for i, length in enumerate(shape)] if shifted else shape
        for height, (end, below) in enumerate(zip(ends, (*ends[1:], triangle)), 1):
            if end > below:
                rows += upwards[-height:] * (end - below)
        for height in range(triangle, 0, -1):
            rows += upwards[-height:]
    elif order == "row":
        for i in reversed(range(len(shape))):
            rows += array("i", [i]) * shape[i]
    else:
        rows = order.ranks[:]
        for rank, i in zip(order.ranks, (i for i, n in enumerate(shape) for _ in range(n))):
            rows[-rank] = i
    return rows


def plain_order(shape: Shape, order: Any) -> str | list[list[int]]:
    r"""
    Return the order as its name or as plain rows, which can be read more than once.

    EXAMPLES::

        sage: from sage_nps.inputs.orders import plain_order
        sage: plain_order((2, 1), iter([[1, 3], [2]])), plain_order((2, 1), "row")
        ([[1, 3], [2]], 'row')
    """
    order = _read(shape, order)
    return order if isinstance(order, str) else split(shape, order.ranks)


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
            f"hook tableaux exist only for the orders 'column' and 'row', not for {shown(order)}"
        )
    return choose("order", order, ("column", "row")) == "row"


def _read(shape: Shape, order: Any, shifted: bool = False) -> str | Filling:
    if isinstance(order, str) and order in ("column", "row"):
        return str(order)
    if isinstance(order, str) or not (isinstance(order, Iterable) or hasattr(order, "tolist")):
        raise ValueError(
            f"unknown order {shown(order)}; "
            "the choices are 'column', 'row' and a standard tableau of the same shape"
        )
    tableau = as_filling(order, "the order", shifted)
    require_same_shape("the order", tableau.shape, shape)
    if tableau.entries is not None:
        raise ValueError(
            f"the order must be a standard tableau, with the entries 1 to {sum(shape)}"
        )
    require_sorted("the order", tableau, shifted)
    return tableau
