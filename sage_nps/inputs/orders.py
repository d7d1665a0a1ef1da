r"""
Orders in which the cells are visited
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from typing import Any

from sage_nps import kernel
from sage_nps.inputs.fillings import Filling, as_filling, require_sorted
from sage_nps.inputs.kinds import shown
from sage_nps.inputs.options import choose
from sage_nps.inputs.shapes import require_same_shape
from sage_nps.kernel.diagrams import Diagram, Shape
from sage_nps.kernel.rows import split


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
    if isinstance(order, str) and order == "column":
        return kernel.column_order(shape)
    order = _read(shape, order)
    rows = array("i")
    if order == "row":
        for i in reversed(range(len(shape))):
            rows += array("i", [i]) * shape[i]
    else:
        rows = order.ranks[:]
        for rank, i in zip(order.ranks, (i for i, n in enumerate(shape) for _ in range(n))):
            rows[-rank] = i
    return rows


def plain_order(shape: Shape, order: Any) -> str | list[list[int]]:
    """Return the order as its name or as plain rows, which can be read more than once."""
    order = _read(shape, order)
    return order if isinstance(order, str) else split(shape, order.ranks)


def is_row_order(order: Any) -> bool:
    """Return whether this is row order and not column order; no other has hook tableaux."""
    if not isinstance(order, str) and isinstance(order, Iterable):
        raise ValueError(
            f"hook tableaux exist only for the orders 'column' and 'row', not for {shown(order)}"
        )
    return choose("order", order, ("column", "row")) == "row"


def _read(shape: Shape, order: Any) -> str | Filling:
    """Return an order as its name, or as a standard tableau of the shape."""
    if isinstance(order, str) and order in ("column", "row"):
        return str(order)
    if isinstance(order, str) or not (isinstance(order, Iterable) or hasattr(order, "tolist")):
        raise ValueError(
            f"unknown order {shown(order)}; "
            "the choices are 'column', 'row' and a standard tableau of the same shape"
        )
    tableau = as_filling(order, "the order", type(shape) if isinstance(shape, Diagram) else Diagram)
    require_same_shape("the order", tableau.shape, shape)
    if tableau.entries is not None:
        raise ValueError(
            f"the order must be a standard tableau, with the entries 1 to {sum(shape)}"
        )
    require_sorted("the order", tableau)
    return tableau
