r"""
The sort, the bijection and its inverse
"""

from __future__ import annotations

from array import array
from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate
from random import Random
from typing import Any

from sage.combinat.partition import Partition
from sage.combinat.permutation import Permutation
from sage.combinat.tableau import Tableau
from sage.rings.integer import Integer

from sage_nps import kernel
from sage_nps.bijection.hook_tableaux import (
    HookTableau,
    hook_parent,
    hook_tableau_from,
    hook_values,
)
from sage_nps.inputs.fillings import (
    MACHINE_NUMBERS,
    STANDARD,
    TABLEAUX,
    Filling,
    as_filling,
    as_order,
    is_row_order,
    require_same_shape,
    require_sorted,
    unchecked,
)
from sage_nps.kernel.diagrams import Shape, conjugate, distance_sum
from sage_nps.limits import limit, require, stopwatch
from sage_nps.runtime.workers import progress_bar


def nps_sort(filling: Any, order: Any = "column") -> Tableau:
    r"""
    Return the filling sorted by the Novelli--Pak--Stoyanovskii algorithm.

    The algorithm visits the cells column by column from the right, each column from the
    bottom. The entry of the visited cell *slides*: it is exchanged with the smaller of its
    neighbours below and to the right, for as long as that neighbour is smaller than it. So
    the visited cells always rise along rows and columns, and in the end all cells do.

    INPUT:

    - ``filling`` -- a tableau or a list of rows, with distinct, comparable entries
    - ``order`` -- (default: ``"column"``) how the cells are visited:

      - ``"column"`` -- column by column from the right, each from the bottom
      - ``"row"`` -- row by row from the bottom, each from the right
      - a standard tableau of the same shape -- from its largest entry down

    OUTPUT:

    A ``StandardTableau`` if the entries are `1, \ldots, n`, else a ``Tableau``
    of the same entries.

    EXAMPLES:

    Here 1 stays, 2 slides down past 1, and 3 slides right past 2. Last, 4 slides right
    past 1, which is the smaller of its neighbours 1 and 2, and then down past 3::

        sage: import sage_nps
        sage: T = Tableau([[4, 2], [3, 1]])
        sage: [slide.tableau for slide in T.nps_trace()]
        [[[4, 2], [3, 1]], [[4, 1], [3, 2]], [[4, 1], [2, 3]], [[1, 3], [2, 4]]]
        sage: T.nps_sort()
        [[1, 3], [2, 4]]

    Another order can give another tableau, and the entries need not be numbers::

        sage: T.nps_sort("row")
        [[1, 2], [3, 4]]
        sage: sage_nps.nps_sort([["pear", "fig"], ["apple"]])
        [['apple', 'fig'], ['pear']]

    In column and row order each standard tableau comes out equally often. In
    other orders it need not::

        sage: from collections import Counter
        sage: order = [[1, 2, 5], [3, 4, 6]]
        sage: results = Counter(Partition([3, 3]).nps_sort(w, order) for w in Permutations(6))
        sage: sorted(results.values())
        [136, 144, 144, 144, 152]

    .. SEEALSO::

        :func:`~sage_nps.nps_bijection`, :func:`~sage_nps.nps_trace`,
        :func:`~sage_nps.nps_exchanges`, :func:`~sage_nps.nps_average_complexity`

    REFERENCES:

    - J.-C. Novelli, I. Pak and A. V. Stoyanovskii, *A direct bijective proof of the
      hook-length formula*, Discrete Math. Theor. Comput. Sci. 1 (1997), 53--67.
    """
    if small := SMALL.bijection(filling, order):
        return small_tableau(*small)
    filling = as_filling(filling)
    return filling.tableau(sort_ranks(filling, order)[0], is_sorted=True)


def nps_exchanges(filling: Any, order: Any = "column") -> Integer:
    r"""
    Return the number of exchanges that the NPS algorithm makes on the filling.

    INPUT:

    - ``filling``, ``order`` -- as for :func:`~sage_nps.nps_sort`

    EXAMPLES::

        sage: import sage_nps
        sage: T = Tableau([[4, 2], [3, 1]])
        sage: T.nps_exchanges(), T.nps_exchanges("row"), T.nps_sort().nps_exchanges()
        (4, 3, 0)
    """
    if (exchanges := SMALL.exchanges(filling, order)) is not None:
        return exchanges
    return Integer(sort_ranks(as_filling(filling), order)[1])


def nps_hook_tableau(filling: Any, order: Any = "column") -> HookTableau:
    r"""
    Return the hook tableau that the NPS algorithm records on the filling.

    The *hook tableau* `H` records where the slides of :func:`~sage_nps.nps_sort` end. It starts
    as zeros. After a slide from `(i, j)` to `(i', j')`, column `j` changes: `H(s, j)` becomes
    `H(s+1, j) - 1` for `s = i, \dots, i'-1`, and `H(i', j)` becomes `j' - j`.

    Each value names a cell in the hook of its own cell: `v \geq 0` names the cell `v` steps to the
    right, and `-v` the cell `v` steps down. Together with the sorted filling, the hook tableau
    determines the filling.

    INPUT:

    - ``filling`` -- a tableau or a list of rows, with distinct, comparable entries
    - ``order`` -- ``"column"`` (default) or ``"row"``

    Row order is column order on the transpose, with the hook tableau
    transposed back and negated. So its values have the same ranges.

    OUTPUT:

    A :class:`~sage_nps.HookTableau` of the same shape.

    EXAMPLES:

    Here 2 slides down from `(0, 1)`, which sets `H(0, 1) = -1`, and 3 slides right from
    `(1, 0)`, which sets `H(1, 0) = 1`. Last, 4 slides from `(0, 0)` to `(1, 1)`. So `H(0, 0)`
    becomes `1 - 1`, and `H(1, 0)` is set to 1 again::

        sage: import sage_nps
        sage: T = Tableau([[4, 2], [3, 1]])
        sage: [slide.hook_tableau for slide in T.nps_trace()][1:]
        [[[0, -1], [0, 0]], [[0, -1], [1, 0]], [[0, -1], [1, 0]]]
        sage: T.nps_hook_tableau(), T.nps_hook_tableau("row")
        ([[0, -1], [1, 0]], [[1, -1], [1, 0]])

    .. SEEALSO:: :func:`~sage_nps.nps_bijection`, :meth:`sage_nps.HookTableau.plot_hook`

    REFERENCES:

    - J.-C. Novelli, I. Pak and A. V. Stoyanovskii, *A direct bijective proof of the
      hook-length formula*, Discrete Math. Theor. Comput. Sci. 1 (1997), 53--67.
    """
    if small := SMALL.bijection(filling, order):
        return small_hook_tableau(*small)
    filling = as_filling(filling)
    return hook_tableau_from(filling.shape, sort_and_record(filling, order)[1])


def nps_bijection(filling: Any, order: Any = "column") -> tuple[Tableau, HookTableau]:
    r"""
    Return the sorted filling and its hook tableau, which together determine the filling.

    :func:`~sage_nps.nps_sort` slides each entry down and to the right, past smaller
    neighbours. The *hook tableau* `H` starts as zeros and records where the slides end. After
    a slide from `(i, j)` to `(i', j')`, column `j` changes: `H(s, j)` becomes `H(s+1, j) - 1`
    for `s = i, \dots, i'-1`, and `H(i', j)` becomes `j' - j`.

    Each value names a cell in the hook of its own cell: `v \geq 0` names the cell `v` steps
    to the right, and `-v` the cell `v` steps down. So there are `\prod h(i, j)` hook tableaux,
    where `h` is the hook length. Each pair of a standard tableau and a hook tableau comes from
    exactly one filling with `1, \dots, n`, which proves `n! = f^\lambda \prod h(i, j)`.

    INPUT:

    - ``filling`` -- a tableau or a list of rows, with distinct, comparable entries
    - ``order`` -- ``"column"`` (default) or ``"row"``

    OUTPUT:

    The result of :func:`~sage_nps.nps_sort`, and a :class:`~sage_nps.HookTableau`.

    EXAMPLES:

    Here 2 slides down from `(0, 1)`, which sets `H(0, 1) = -1`, and 3 slides right from
    `(1, 0)`, which sets `H(1, 0) = 1`. Last, 4 slides from `(0, 0)` to `(1, 1)`. So `H(0, 0)`
    becomes `1 - 1`, and `H(1, 0)` is set to 1 again::

        sage: import sage_nps
        sage: T = Tableau([[4, 2], [3, 1]])
        sage: P, H = T.nps_bijection(); P, H
        ([[1, 3], [2, 4]], [[0, -1], [1, 0]])
        sage: P.nps_inverse(H) == T
        True

    .. SEEALSO::

        :func:`~sage_nps.nps_inverse`, :func:`~sage_nps.nps_trace`, :class:`~sage_nps.HookTableaux`

    REFERENCES:

    - J.-C. Novelli, I. Pak and A. V. Stoyanovskii, *A direct bijective proof of the
      hook-length formula*, Discrete Math. Theor. Comput. Sci. 1 (1997), 53--67.
    """
    if small := SMALL.bijection(filling, order):
        return small_tableau(*small), small_hook_tableau(*small)
    filling = as_filling(filling)
    ranks, hooks = sort_and_record(filling, order)
    return filling.tableau(ranks, is_sorted=True), hook_tableau_from(filling.shape, hooks)


def nps_inverse(tableau: Any, hook_tableau: Any, order: Any = "column") -> Tableau:
    r"""
    Return the filling that the NPS bijection maps to this tableau and hook tableau.

    INPUT:

    - ``tableau`` -- a filling that rises along its rows and columns
    - ``hook_tableau`` -- a :class:`~sage_nps.HookTableau` of the same shape, or its rows
    - ``order`` -- ``"column"`` (default) or ``"row"``; it must be the order that was used for the
      bijection, since the same pair comes from another filling in the other order

    EXAMPLES::

        sage: import sage_nps
        sage: StandardTableau([[1, 3, 5], [2, 4]]).nps_inverse([[2, 0, 0], [1, 0]])
        [[5, 1, 3], [4, 2]]

    The fillings that sort to a given tableau::

        sage: [sage_nps.nps_inverse([[1, 2], [3]], H) for H in sage_nps.HookTableaux([2, 1])]
        [[[3, 2], [1]], [[1, 2], [3]], [[2, 1], [3]]]

    .. SEEALSO:: :func:`~sage_nps.nps_inverse_trace`, which shows how it works

    TESTS::

        sage: sage_nps.nps_inverse([[1, 2], [3]], [[0, 0]])
        Traceback (most recent call last):
        ...
        ValueError: the hook tableau has shape [2], which differs from the shape [2, 1] in row 1
    """
    tableau, hooks = as_pair(tableau, hook_tableau, order)
    return tableau.tableau(unsort_ranks(tableau, hooks, order))


def as_pair(tableau: Any, hook_tableau: Any, order: Any) -> tuple[Filling, array]:
    """Check the arguments of the inverse; return the tableau and the hook values."""
    is_row_order(order)  # a bad order is named before a large tableau is read
    tableau = as_filling(tableau, "the tableau")
    require_sorted("the tableau", tableau)
    shape_of_hooks, hooks = hook_values(hook_tableau)
    require_same_shape("the hook tableau", shape_of_hooks, tableau.shape)
    return tableau, hooks


# --- The commonest small fillings, which the kernel reads by itself


SMALL = kernel.SmallSorter(MACHINE_NUMBERS, Tableau, Partition, Permutation)


def small_tableau(shape: Shape, rows: list[tuple], is_standard: bool, hooks: Any) -> Tableau:
    """Return the sorted filling in a result of ``SMALL.bijection``."""
    return unchecked(STANDARD if is_standard else TABLEAUX, rows)


def small_hook_tableau(shape: Shape, rows: Any, is_standard: bool, hooks: list) -> HookTableau:
    """Return the hook tableau in a result of ``SMALL.bijection``."""
    return unchecked(hook_parent(shape), hooks)


# --- The kernel's sort and its inverse on ranks, in any order and within the limits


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
    seconds = inverse_seconds(tableau.shape, hooks)

    def unsort(shape: Shape, ranks: array, hooks: array) -> tuple[array]:
        with watched("the inverse", "inverting", seconds) as poll:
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
    if is_brief(shape):
        return kernel.sort(shape, ranks, visits, record)
    exchanges = 0.0
    if may_take_too_long(shape):
        # Later slides are longer, so the first few do less than their share.
        exchanges = likely_exchanges(shape, ranks) * (len(visits) / len(ranks)) ** 2
    with watched("sorting this filling", "sorting", exchanges * kernel.EXCHANGE) as poll:
        return kernel.sort(shape, ranks, visits, record, poll)


# --- Estimates of cost, fitted to timings


_SAMPLED_CELLS = 2000
# How long work that seems to be above the limit may try to prove that wrong.
_TRIAL_SECONDS = 1.0
# Work that is certain to end sooner needs neither a stopwatch nor a progress bar.
_BRIEF_SECONDS = 0.01


def is_brief(shape: Shape) -> bool:
    """Return whether every filling is sorted in a moment, and within the limit on time."""
    return _BRIEF_SECONDS > sum(shape) ** 2 * kernel.EXCHANGE <= limit("seconds")


def may_take_too_long(shape: Shape, step: float = kernel.EXCHANGE) -> bool:
    """Return whether some filling might pass the limit on time, at ``step`` seconds an exchange."""
    longest_slide = len(shape) + max(shape, default=0)
    return sum(shape) * longest_slide * step > limit("seconds")


def typical_seconds(shape: Shape) -> float:
    """Estimate the time to shuffle and sort one filling."""
    return distance_sum(shape) / 2 * kernel.EXCHANGE + (12 * sum(shape) + 20) * kernel.STEP


def likely_exchanges(shape: Shape, ranks: array) -> float:
    r"""
    Estimate the exchanges from a sample of the pairs in one row or column that are out of order.

    Their number is exact on a row, and close on a square.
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


@contextmanager
def watched(
    what: str,
    label: str,
    seconds: float,
    instead: str = "a smaller filling",
    progress: bool | None = None,
) -> Iterator[Callable[[float], None]]:
    r"""
    Yield a ``poll`` for the kernel that shows progress and holds the limit on time.

    This is for work whose cost depends on the filling, so that ``seconds`` is only a guess.
    """
    check = stopwatch(what, seconds, _TRIAL_SECONDS, instead)
    with progress_bar(label, progress) as report:

        def poll(done: float) -> None:
            check()
            report(done)

        yield poll


def inverse_seconds(shape: Shape, hooks: array, step: float = kernel.EXCHANGE) -> float:
    """Estimate the time to invert, and refuse it if that is above the limit."""
    # Each exchange is undone once, and there are at least as many as the hook values add up to.
    seconds = sum(map(abs, hooks)) * step if may_take_too_long(shape, step) else 0
    require("the inverse", seconds)
    return seconds
