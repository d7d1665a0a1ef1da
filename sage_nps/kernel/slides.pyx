r"""
The sort and its hook tableau, compiled

:mod:`sage_nps.kernel.plain.slides` defines what these functions compute.
"""

from cpython cimport array
from libc.stdint cimport int64_t

from sage_nps.kernel.board cimport Board
from sage_nps.kernel.buffers cimport ints, words
from sage_nps.kernel.checks cimport count_fillings, require_diagram, require_order, require_ranks
from sage_nps.kernel.sorting.sorter cimport Sorter
from sage_nps.kernel.watch cimport Watch, watching


def sort(shape, array.array ranks, array.array order, bint record=False, poll=None):
    r"""
    Return the sorted ranks, the hook values if ``record`` is set, and the number of exchanges.
    """
    require_ranks(ranks, require_diagram(shape))
    result, hooks, exchanges = sorted_fillings(shape, ranks, 1, order, record, poll)
    return result, hooks, exchanges[0]


def sort_many(shape, array.array ranks, array.array order, bint record=False, poll=None):
    """Return what :func:`sort` does for fillings that stand one after another."""
    samples = count_fillings(ranks, require_diagram(shape))
    return sorted_fillings(shape, ranks, samples, order, record, poll)


def slide_ends(shape, array.array ranks, array.array order, poll=None):
    """Return the row and the place in it where each slide stops, in turn."""
    cdef Board board = Board(shape)
    require_ranks(ranks, board.size)
    require_order(shape, order, True)
    cdef array.array ends = ints(2 * board.size)
    cdef Watch watch = watching(poll)
    with nogil:
        board.load(ranks.data.as_ints)
        board.sort(order.data.as_ints, board.size, 0, ends.data.as_ints, &watch, True)
    return ends


cdef tuple sorted_fillings(
    shape, array.array ranks, Py_ssize_t samples, array.array order, bint record, poll
):
    cdef Sorter sorter = Sorter(shape, order, samples, record)
    cdef array.array result = ints(len(ranks)), exchanges = words(samples)
    cdef array.array hooks = ints(len(ranks) if record else 0)
    cdef Watch watch = watching(poll)
    cdef Py_ssize_t place, k = 0
    with nogil:
        while k < samples:
            place, watch.done = k * sorter.size, <double> k / samples
            sorter.run(
                ranks.data.as_ints + place, min(sorter.group, samples - k),
                result.data.as_ints + place, hooks.data.as_ints + place if record else NULL,
                <int64_t*> exchanges.data.as_voidptr + k, &watch, samples == 1,
            )
            k += sorter.group
    return result, hooks if record else None, exchanges
