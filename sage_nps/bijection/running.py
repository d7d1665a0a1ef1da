r"""
One run of the kernel's sort or of its inverse, within the limits
"""

from __future__ import annotations

from array import array
from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate
from random import Random
from typing import Any

from sage_nps import kernel
from sage_nps.inputs.fillings import Filling
from sage_nps.inputs.orders import as_order, is_row_order
from sage_nps.kernel.diagrams import Shape, conjugate, distance_sum
from sage_nps.runtime.limits import current, require, stopwatch
from sage_nps.runtime.progress import progress_bar

_SAMPLED_CELLS = 2000
# How long work that seems to be above the limit may try to prove that wrong.
_TRIAL_SECONDS = 1.0


def sort_ranks(
    filling: Filling, order: Any, slides: int | None = None, shifted: bool = False
) -> tuple[array, int]:
    r"""
    Return the ranks and the number of exchanges after all slides, or after the first few.

    EXAMPLES::

        sage: from sage_nps.bijection.running import sort_ranks
        sage: from sage_nps.inputs.fillings import as_filling
        sage: sort_ranks(as_filling([[4, 2], [3, 1]]), "row")
        (array('i', [1, 2, 3, 4]), 3)
    """
    visits = as_order(filling.shape, order, shifted)[:slides]
    ranks, _, exchanges = _run(filling.shape, filling.ranks, visits, False, shifted)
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

    def sort(shape: Shape, ranks: array) -> tuple[array, array]:
        return _run(shape, ranks, as_order(shape, "column")[:slides], True)[:2]

    ranks, hooks = _by_columns(sort, order, filling.shape, filling.ranks)
    return ranks, hooks


def unsort_ranks(tableau: Filling, hooks: array, order: Any) -> array:
    r"""
    Return the ranks that the sort turns into this tableau and these hook values.

    EXAMPLES::

        sage: from array import array
        sage: from sage_nps.bijection.running import unsort_ranks
        sage: from sage_nps.inputs.fillings import as_filling
        sage: unsort_ranks(as_filling([[1, 2], [3, 4]]), array("i", [1, -1, 1, 0]), "row")
        array('i', [4, 2, 3, 1])
    """
    # Each exchange is undone once, and there are at least as many as the hook values add up to.
    seconds = sum(map(abs, hooks)) * kernel.EXCHANGE if may_take_too_long(tableau.shape) else 0
    require("the inverse", seconds)

    def unsort(shape: Shape, ranks: array, hooks: array) -> tuple[array]:
        with watched("the inverse", "inverting", seconds) as poll:
            return (kernel.unsort(shape, ranks, hooks, poll),)

    return _by_columns(unsort, order, tableau.shape, tableau.ranks, hooks)[0]


def typical_seconds(shape: Shape) -> float:
    r"""
    Estimate the time to shuffle and sort one filling.

    EXAMPLES::

        sage: from sage_nps.bijection.running import typical_seconds
        sage: typical_seconds((100,) * 100) < typical_seconds((10000,))
        True
    """
    return distance_sum(shape) / 2 * kernel.EXCHANGE + (12 * sum(shape) + 20) * kernel.STEP


def may_take_too_long(shape: Shape, step: float = kernel.EXCHANGE) -> bool:
    r"""
    Return whether some filling might pass the limit on time, at ``step`` seconds an exchange.

    EXAMPLES::

        sage: from sage_nps.bijection.running import may_take_too_long
        sage: may_take_too_long((1000, 1000)), may_take_too_long((10^7,))
        (False, True)
    """
    longest_slide = len(shape) + max(shape, default=0)
    return sum(shape) * longest_slide * step > current()["seconds"]


@contextmanager
def watched(what: str, label: str, seconds: float) -> Iterator[Callable[[float], None]]:
    r"""
    Yield a ``poll`` for the kernel that shows progress and holds the limit on time.

    This is for work whose cost depends on the filling, so that ``seconds`` is only a guess.

    EXAMPLES::

        sage: from sage_nps import limits
        sage: from sage_nps.bijection.running import watched
        sage: with limits.change(seconds=0.01), watched("waiting", "waiting", 0) as poll:
        ....:     while True:
        ....:         poll(0.5)
        Traceback (most recent call last):
        ...
        TooLargeError: waiting needs over ... s, above the limit seconds=0.01; ...
    """
    check = stopwatch(what, seconds, _TRIAL_SECONDS, "a smaller filling")
    with progress_bar(label) as report:

        def poll(done: float) -> None:
            check()
            report(done)

        yield poll


def _by_columns(work: Callable, order: Any, shape: Shape, *given: array) -> Sequence[array]:
    # The work takes and returns ranks, and then hook values if there are any. Row order is column
    # order on the transpose, where the hook values change sign.
    if not is_row_order(order):
        return work(shape, *given)

    def transposed(shape: Shape, arrays: Sequence[array]) -> list[array]:
        return [kernel.transpose(shape, values, sign) for values, sign in zip(arrays, (1, -1))]

    flipped = conjugate(shape)
    return transposed(flipped, work(flipped, *transposed(shape, given)))


def _run(
    shape: Shape, ranks: array, order: array, record: bool, shifted: bool = False
) -> tuple[array, Any, int]:
    exchanges = 0.0
    if may_take_too_long(shape):
        # Later slides are longer, so a start of the run does less than its share.
        exchanges = likely_exchanges(shape, ranks) * (len(order) / len(ranks)) ** 2
    with watched("sorting this filling", "sorting", exchanges * kernel.EXCHANGE) as poll:
        return kernel.sort(shape, ranks, order, record, poll, shifted)


def likely_exchanges(shape: Shape, ranks: array) -> float:
    r"""
    Estimate the exchanges from a sample of the pairs in one row or column that are out of order.

    Their number is exact on a row, and close on a square.

    EXAMPLES::

        sage: from sage_nps.bijection.running import likely_exchanges
        sage: 4700 < likely_exchanges((100r,), range(100, 0, -1)) < 5200
        True
    """
    starts = [0, *accumulate(shape)]
    draws, inverted = Random(0), 0
    for _ in range(_SAMPLED_CELLS):
        place = draws.randrange(len(ranks))
        i = bisect(starts, place) - 1
        j = place - starts[i]
        k = draws.randrange(i + j or 1)
        partner = starts[k] + j if k < i else starts[i] + k - i
        inverted += (i + j) * (ranks[partner] > ranks[place])
    return inverted * len(ranks) / _SAMPLED_CELLS
