r"""
Sums over all fillings, compiled

:mod:`sage_nps.kernel.plain.exhaustive` defines what these functions compute.
"""

from cpython cimport array
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.limits cimport USHRT_MAX
from libc.stdint cimport int64_t, uint16_t, uint64_t
from libc.stdlib cimport calloc, free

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
            total += board.sort(order.data.as_ints, board.size, NULL, &watch, False)
            watch.done += share
    return total


cdef class Polynomials:
    # One polynomial for each key, all of one length, in blocks that never move.
    cdef dict numbers
    cdef uint64_t** blocks
    cdef Py_ssize_t words, limbs, per_block, block_count

    def __cinit__(self, Py_ssize_t words, Py_ssize_t limbs, Py_ssize_t most):
        self.numbers = {}
        self.words, self.limbs = words, limbs
        self.per_block = min(most, (1 << 22) // words + 1)
        self.blocks = <uint64_t**> calloc(most // self.per_block + 1, sizeof(uint64_t*))
        if not self.blocks:
            raise MemoryError

    def __dealloc__(self):
        for k in range(self.block_count):
            free(self.blocks[k])
        free(self.blocks)

    cdef uint64_t* at(self, bytes key) except NULL:
        found = self.numbers.get(key)
        if found is None:
            found = self.numbers[key] = len(self.numbers)
        cdef Py_ssize_t number = found, block = number // self.per_block
        if block == self.block_count:
            self.blocks[block] = <uint64_t*> calloc(self.per_block * self.words, sizeof(uint64_t))
            if not self.blocks[block]:
                raise MemoryError
            self.block_count += 1
        return self.blocks[block] + number % self.per_block * self.words


cdef void add(uint64_t* total, const uint64_t* term, Py_ssize_t words, bint carries) noexcept:
    cdef Py_ssize_t k
    cdef uint64_t carry = 0, word
    if not carries:
        for k in range(words):
            total[k] += term[k]
        return
    for k in range(words):
        word = term[k] + carry
        carry = word < carry
        total[k] += word
        carry += total[k] < word


def distribution(shape, array.array order, poll=None):
    """Return how many fillings need 0, 1, 2, ... exchanges."""
    cdef Polynomials total = sort_all(shape, order, poll, True)
    cdef const uint64_t* term = total.at(b"")
    cdef Watch watch = watching(None)
    cdef Py_ssize_t k
    counts = []
    for k in range(total.words // total.limbs):
        counts.append(long_integer(term + k * total.limbs, total.limbs))
        tick(&watch, 100 * total.limbs)
    while not counts[len(counts) - 1]:
        counts.pop()
    return counts


def placements(shape, array.array order, poll=None):
    r"""
    Return how many fillings end with `k` in the cell `(i, j)`, by `(k, i, j)` and without zeros.
    """
    require_order(shape, order, True)
    order = order[:]  # a poll could change the caller's
    cdef Polynomials results = sort_all(shape, order, poll, False)
    cdef Py_ssize_t k, size = len(order), limbs = results.limbs
    cdef Polynomials totals = Polynomials(limbs, limbs, size * min(size, len(results.numbers)) + 1)
    cdef const uint16_t* ranks
    cdef const uint64_t* term
    cdef uint16_t[2] pair
    cdef Watch watch = watching(poll)
    watch.done = 1
    for key in results.numbers:
        term, ranks = results.at(key), <const uint16_t*> PyBytes_AS_STRING(key)
        for k in range(size):
            pair[0], pair[1] = k, ranks[k]
            add(totals.at(PyBytes_FromStringAndSize(<char*> pair, 4)), term, limbs, limbs > 1)
            tick(&watch, 100 + limbs)
    cells, counts = list(cells_in_order(shape, order)), {}
    for key in totals.numbers:
        ranks = <const uint16_t*> PyBytes_AS_STRING(key)
        counts[(ranks[1] + 1, *cells[ranks[0]])] = long_integer(totals.at(key), limbs)
        tick(&watch, 100 * limbs)
    return counts


cdef long_integer(const uint64_t* words, Py_ssize_t limbs):
    return sum([int(words[c]) << 64 * c for c in range(limbs)])


cdef Polynomials sort_all(shape, array.array order, poll, bint by_exchanges):
    # Without by_exchanges each polynomial is a constant, the number of fillings of its state.
    # A state lists the ranks of the visited cells in the order of their visit, then a sentinel.
    cdef int size = require_shape(shape), k, c, place, smaller, rank, shift
    require_order(shape, order, True)
    if size >= USHRT_MAX:
        raise ValueError(f"the kernel keeps ranks in 16 bits, too few for {size} cells")
    cdef array.array rights = ints(size), unders = ints(size), reaches = ints(size + 1)
    cdef int* right = rights.data.as_ints
    cdef int* under = unders.data.as_ints
    cdef int* reach = reaches.data.as_ints
    visits, unvisited, fillings = {}, list(shape), factorial(size)
    reach[size] = -1
    for k in range(size):
        i = order[k]
        unvisited[i] -= 1
        j = unvisited[i]
        visits[i, j] = k
        right[k], under[k] = visits.get((i, j + 1), size), visits.get((i + 1, j), size)
        reach[k] = 1 + max(reach[right[k]], reach[under[k]])
    # No layer has more states than the shape has standard tableaux.
    tableaux = fillings
    for i, j in visits:
        tableaux //= shape[i] - j + sum([part > j for part in shape[i + 1:]])

    cdef Py_ssize_t limbs = fillings.bit_length() // 64 + 1, words = limbs, seen, length
    cdef array.array scratch = array.array("H", [USHRT_MAX]) * (size + 1)
    cdef uint16_t* state = scratch.data.as_ushorts
    cdef Polynomials old, new = Polynomials(words, limbs, 1)
    cdef const uint16_t* source
    cdef const uint64_t* term
    cdef Watch watch = watching(poll)
    new.at(b"")[0] = 1
    for k in range(size):
        words += limbs * reach[k] * by_exchanges
        # After the last cell a distribution wants only the sum over all states.
        length = 0 if by_exchanges and k + 1 == size else 2 * (k + 1)
        old = new
        new = Polynomials(words, limbs, tableaux)
        for seen, key in enumerate(old.numbers):
            term, source = old.at(key), <const uint16_t*> PyBytes_AS_STRING(key)
            watch.done = (k + <double> seen / len(old.numbers)) / size
            for rank in range(k + 1):
                for c in range(k):
                    state[c] = source[c] + (source[c] >= rank)
                place, shift = k, 0
                while True:
                    smaller = right[place]
                    if state[under[place]] < state[smaller]:
                        smaller = under[place]
                    if state[smaller] > rank:
                        break
                    state[place] = state[smaller]
                    place = smaller
                    shift += by_exchanges
                state[place] = rank
                target = PyBytes_FromStringAndSize(<char*> state, length)
                add(new.at(target) + shift * limbs, term, old.words, limbs > 1)
                tick(&watch, 100 + k + old.words)
    return new
