r"""
One run of the kernel's sort, within the limits
"""

from __future__ import annotations

from array import array
from typing import Any

from sage_nps import kernel
from sage_nps.inputs.fillings import Filling
from sage_nps.inputs.orders import as_order, is_row_order
from sage_nps.inputs.shapes import Shape, conjugate, distance_sum
from sage_nps.limits import current, require
from sage_nps.progress import progress_bar


def sort_ranks(filling: Filling, order: Any) -> tuple[array, int]:
    r"""
    Return the sorted ranks and the number of exchanges.

    EXAMPLES::

        sage: from sage_nps.bijection.running import sort_ranks
        sage: from sage_nps.inputs.fillings import as_filling
        sage: sort_ranks(as_filling([[4, 2], [3, 1]]), "row")
        (array('i', [1, 2, 3, 4]), 3)
    """
    ranks, _, exchanges = _run(filling.shape, filling.ranks, as_order(filling.shape, order), False)
    return ranks, exchanges


def sort_and_record(filling: Filling, order: Any, slides: int | None = None) -> tuple[array, array]:
    r"""
    Return the ranks and the hook values after all slides, or after the first few.

    EXAMPLES::

        sage: from sage_nps.bijection.running import sort_and_record
        sage: from sage_nps.inputs.fillings import as_filling
        sage: sort_and_record(as_filling([[4, 2], [3, 1]]), "row", 2)
        (array('i', [4, 2, 1, 3]), array('i', [0, 0, 1, 0]))
    """
    shape, ranks, _ = filling
    if not is_row_order(order):
        return _run(shape, ranks, as_order(shape, "column")[:slides], True)[:2]
    flipped = Filling(conjugate(shape), kernel.transpose(shape, ranks))
    ranks, hooks = sort_and_record(flipped, "column", slides)
    return kernel.transpose(flipped.shape, ranks), kernel.transpose(flipped.shape, hooks, -1)


def typical_seconds(shape: Shape) -> float:
    r"""
    Estimate the time to shuffle and sort one filling.

    EXAMPLES::

        sage: from sage_nps.bijection.running import typical_seconds
        sage: typical_seconds((100,) * 100) < typical_seconds((10000,))
        True
    """
    return (distance_sum(shape) / 2 + 8 * sum(shape) + 8) * kernel.STEP


def may_take_too_long(shape: Shape) -> bool:
    r"""
    Return whether some filling of the shape might pass the limit on time.

    EXAMPLES::

        sage: from sage_nps.bijection.running import may_take_too_long
        sage: may_take_too_long((1000, 1000)), may_take_too_long((10^7,))
        (False, True)
    """
    longest_slide = len(shape) + max(shape, default=0)
    return sum(shape) * longest_slide * kernel.STEP > current()["seconds"]


def _run(shape: Shape, ranks: array, order: array, record: bool) -> tuple[array, Any, int]:
    if len(order) == len(ranks) and may_take_too_long(shape):
        # Rank k ends within k - 1 steps of the first cell, and an exchange lifts one entry by
        # one step. This bounds the work from below, so a nearly sorted filling is not refused.
        steps = (i + j for i, length in enumerate(shape) for j in range(length))
        exchanges = sum(step - rank for step, rank in zip(steps, ranks) if step > rank)
        require("sorting this filling", seconds=exchanges * kernel.STEP, instead="a smaller one")
    with progress_bar("sorting") as report:
        return kernel.sort(shape, ranks, order, record, report)
