r"""
Sums over all fillings, compiled

:mod:`sage_nps.kernel.plain.exhaustive` defines what these functions compute.
"""

from cpython cimport array
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.limits cimport USHRT_MAX
from libc.stdint cimport int64_t, uint16_t

from math import factorial

from sage_nps.kernel.board cimport Board
from sage_nps.kernel.buffers cimport ints
from sage_nps.kernel.checks cimport require_order, require_shape
from sage_nps.kernel.watch cimport Watch, tick, watching

from sage_nps.kernel.rows import cells_in_order


def total_exchanges(shape, array.array order, poll=None):
    """Sort every filling, and return the sum of the exchanges."""
    require_shape(shape)
    cdef Board board = Board(shape)
    require_order(shape, order, True)
    if board.size > 18:
        raise ValueError("on more than 18 cells the kernel's sum could pass 64 bits")
    cdef array.array filling = array.array("i", range(1, board.size + 1))
    cdef array.array counters = ints(board.size + 1)
    cdef int* ranks = filling.data.as_ints
    cdef int* swaps = counters.data.as_ints
    cdef Watch watch = watching(poll)
    cdef double share = 1 / factorial(board.size)
    cdef int64_t total = 0
    cdef int k = 1, other
    with nogil:
        # Heap's walk through the permutations. The first one, the identity, needs no exchange.
        while k < board.size:
            if swaps[k] == k:
                swaps[k] = 0
                k += 1
                continue
            other = swaps[k] if k & 1 else 0
            ranks[other], ranks[k] = ranks[k], ranks[other]
            swaps[k] += 1
            k = 1
            board.load(ranks)
            total += board.sort(order.data.as_ints, board.size, 0, NULL, &watch, False)
            watch.done += share
    return total


def placements(shape, array.array order, poll=None):
    r"""
    Return how many fillings end with `k` in the cell `(i, j)`, by `(k, i, j)` and without zeros.
    """
    # A state lists the ranks of the visited cells in the order of their visit.
    cdef int size = require_shape(shape), k, c, place, smaller, rank
    require_order(shape, order, True)
    if size >= USHRT_MAX:
        raise ValueError(f"the kernel keeps ranks in 16 bits, too few for {size} cells")
    cells = list(cells_in_order(shape, order))
    visits = {cell: k for k, cell in enumerate(cells)}
    cdef array.array rights = array.array("i", [visits.get((i, j + 1), size) for i, j in cells])
    cdef array.array unders = array.array("i", [visits.get((i + 1, j), size) for i, j in cells])
    cdef array.array scratch = array.array("H", [USHRT_MAX]) * (size + 1)  # ends with a sentinel
    cdef uint16_t* state = scratch.data.as_ushorts
    cdef const uint16_t* source
    cdef Watch watch = watching(poll)
    cdef dict earlier, states = {b"": 1}
    for k in range(size):
        earlier, states = states, {}
        for key, fillings in earlier.items():
            source = <const uint16_t*> PyBytes_AS_STRING(key)
            watch.done = min(watch.done + 1.0 / size / len(earlier), 1.0)
            for rank in range(k + 1):
                for c in range(k):
                    state[c] = source[c] + (source[c] >= rank)
                place = k
                while True:
                    smaller = rights.data.as_ints[place]
                    if state[unders.data.as_ints[place]] < state[smaller]:
                        smaller = unders.data.as_ints[place]
                    if state[smaller] > rank:
                        break
                    state[place] = state[smaller]
                    place = smaller
                state[place] = rank
                target = PyBytes_FromStringAndSize(<char*> state, 2 * (k + 1))
                states[target] = states.get(target, 0) + fillings
                tick(&watch, 100 + k)
    cdef list totals = [{} for _ in cells]
    for key, fillings in states.items():
        source = <const uint16_t*> PyBytes_AS_STRING(key)
        for k in range(size):
            totals[k][source[k] + 1] = (<dict> totals[k]).get(source[k] + 1, 0) + fillings
            tick(&watch, 100)
    return {
        (entry, *cell): count for cell, row in zip(cells, totals) for entry, count in row.items()
    }
