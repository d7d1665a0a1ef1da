r"""
The kernel's sort and its inverse on ranks, in any order and within the limits
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Sequence
from typing import Any

from sage_nps import kernel
from sage_nps.bijection import costs
from sage_nps.inputs.fillings import Filling
from sage_nps.inputs.orders import as_order, is_row_order
from sage_nps.kernel.diagrams import Shape, conjugate


def sort_ranks(filling: Filling, order: Any) -> tuple[array, int]:
    """Return the sorted ranks and the number of exchanges."""
    return sort_visits(filling, as_order(filling.shape, order))


def sort_visits(filling: Filling, visits: array) -> tuple[array, int]:
    """Return the ranks and the number of exchanges after a start of an order."""
    ranks, _, exchanges = _sort(filling.shape, filling.ranks, visits, record=False)
    return ranks, exchanges


def sort_and_record(filling: Filling, order: Any, slides: int | None = None) -> tuple[array, array]:
    """Return the ranks and the hook values after all slides, or after the first few."""

    def sort(shape: Shape, ranks: array) -> tuple[array, array]:
        return _sort(shape, ranks, as_order(shape, "column")[:slides], record=True)[:2]

    ranks, hooks = _in_column_order(sort, order, filling.shape, filling.ranks)
    return ranks, hooks


def unsort_ranks(tableau: Filling, hooks: array, order: Any) -> array:
    """Return the ranks that the sort turns into this tableau and these hook values."""
    seconds = costs.inverse_seconds(tableau.shape, hooks)

    def unsort(shape: Shape, ranks: array, hooks: array) -> tuple[array]:
        with costs.watched("the inverse", "inverting", seconds) as poll:
            return (kernel.unsort(shape, ranks, hooks, poll),)

    return _in_column_order(unsort, order, tableau.shape, tableau.ranks, hooks)[0]


def _in_column_order(work: Callable, order: Any, shape: Shape, *given: array) -> Sequence[array]:
    r"""
    Run ``work``, which knows column order only, in column or row order.

    It takes and returns ranks, followed by hook values if there are any. Row order is
    column order on the transpose, where the hook values change sign.
    """
    if not is_row_order(order):
        return work(shape, *given)

    def transposed(shape: Shape, arrays: Sequence[array]) -> list[array]:
        return [kernel.transpose(shape, values, sign) for values, sign in zip(arrays, (1, -1))]

    flipped = conjugate(shape)
    return transposed(flipped, work(flipped, *transposed(shape, given)))


def _sort(shape: Shape, ranks: array, visits: array, record: bool) -> tuple[array, Any, int]:
    if costs.is_brief(shape):
        return kernel.sort(shape, ranks, visits, record)
    exchanges = 0.0
    if costs.may_take_too_long(shape):
        # Later slides are longer, so the first few do less than their share.
        exchanges = costs.likely_exchanges(shape, ranks) * (len(visits) / len(ranks)) ** 2
    with costs.watched("sorting this filling", "sorting", exchanges * kernel.EXCHANGE) as poll:
        return kernel.sort(shape, ranks, visits, record, poll)
