r"""
The sort and its hook tableau, compiled

:mod:`sage_nps.kernel.plain.slides` defines what these functions compute.
"""

from cpython cimport array
from libc.stdint cimport int64_t
from libc.string cimport memmove

from sage_nps.kernel.buffers cimport ints, row_lengths
from sage_nps.kernel.checks cimport require_column_order, require_ranks, require_shape
from sage_nps.kernel.sorting.sorter cimport Sorter
from sage_nps.kernel.watch cimport Watch, tick, watching


def sort(shape, array.array ranks, array.array order, bint record=False, poll=None):
    r"""
    Return the sorted ranks, the hook values if ``record`` is set, and the number of exchanges.
    """
    cdef Sorter sorter = Sorter(shape, order)
    require_ranks(ranks, sorter.size)
    if record:
        require_shape(shape)
        require_column_order(shape, order)
    cdef array.array result = ints(sorter.size), ends = ints(2 * len(order) if record else 0)
    cdef int* end_cells = ends.data.as_ints if record else NULL
    cdef Watch watch = watching(poll)
    cdef int64_t exchanges
    with nogil:
        exchanges = sorter.run(ranks.data.as_ints, result.data.as_ints, end_cells, &watch, True)
    return result, hook_values(shape, sorter, end_cells, &watch) if record else None, exchanges


cdef array.array hook_values(shape, Sorter sorter, const int* ends, Watch* watch):
    cdef array.array hooks = ints(sorter.size), offsets = ints(len(shape))
    cdef array.array places = row_lengths(shape)
    cdef int* place = places.data.as_ints  # of the last cell visited in each row
    cdef int* column = offsets.data.as_ints  # H(s, j) - s, so that the update is a plain move
    cdef int k, s, i, j = shape[0] if shape else 0, height = 0, end_row
    for i in range(1, len(shape)):
        place[i] += place[i - 1]
    with nogil:
        for k in range(sorter.slides):
            i = sorter.order.data.as_ints[k]
            if height == 0:
                height = i + 1
                j -= 1
            place[i] -= 1
            end_row = ends[2 * k]
            memmove(column + i, column + i + 1, (end_row - i) * sizeof(int))
            column[end_row] = ends[2 * k + 1] - j - end_row
            if i == 0 or k == sorter.slides - 1:
                for s in range(i, height):
                    hooks.data.as_ints[place[s]] = column[s] + s
                height = 0
            tick(watch, 1 + (end_row - i) // 8)
    return hooks
