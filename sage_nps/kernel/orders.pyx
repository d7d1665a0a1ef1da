r"""
The distribution of the exchanges, by a sweep over the orders that remain, compiled

:mod:`sage_nps.kernel.plain.orders` defines what this computes.
"""

cimport cython
from cpython cimport array
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy, memset

from sage_nps.kernel.buffers cimport ints, row_lengths, words
from sage_nps.kernel.checks cimport require_order, require_shape
from sage_nps.kernel.watch cimport Watch, tick, watching

from sage_nps.kernel.plain.orders import MOST_CELLS, MOST_ROWS, level_sizes


cdef extern from *:
    """
    #ifdef __GNUC__
    #define prefetch_word __builtin_prefetch
    #else
    #define prefetch_word(address)
    #endif
    """
    void prefetch_word(const void* address) noexcept nogil


# A run of holes that leave the same order: the slot of that order, and the factor
# q^steps + ... + q^(steps + length - 1).
cdef struct Run:
    uint64_t code
    int64_t steps
    int64_t length


cdef enum:
    RUNS_AT_ONCE = 16  # so many look-ups wait for the memory together


def distribution(shape, array.array order, bint whole=True, double memory=1e300, poll=None):
    """Return the coefficients of the distribution, or its first three at `q = 1`."""
    cdef Py_ssize_t k, size = require_shape(shape)
    require_order(shape, order, True)
    if len(shape) > MOST_ROWS or size > MOST_CELLS:
        raise ValueError(f"the sweep takes at most {MOST_ROWS} rows and {MOST_CELLS} cells")
    bits, sizes = level_sizes(shape, whole)
    cdef Sweep sweep = Sweep(shape, bits, whole, memory)
    cdef Level now, later = Level(size, *sizes[0], sweep)
    cdef uint64_t* key = <uint64_t*> sweep.keys.data.as_voidptr
    for k in range(size):
        (<uint8_t*> key)[size - 1 - k] = order.data.as_ints[k]
    cdef int64_t* value = later.value_of(key, hashed(key, later.key_words))
    value[0], value[1] = 1, -whole
    cdef Watch watch = watching(poll)
    for k in range(size):
        now, later = later, Level(size - k - 1, *sizes[k + 1], sweep)
        with nogil:
            sweep.advance(now, later, &watch)
    value = <int64_t*> later.record(0) + later.key_words
    sweep.settle(later, value)
    counts = []
    for k in range(later.terms):
        counts.append(joined(value + k, later.terms, later.limbs, bits))
        tick(&watch, 100 * later.limbs)
    while whole and not counts[len(counts) - 1]:
        counts.pop()
    return counts


cdef joined(const int64_t* limb, Py_ssize_t stride, Py_ssize_t count, int bits):
    if count == 1:
        return limb[0]
    cdef Py_ssize_t half = count // 2
    high = joined(limb + half * stride, stride, count - half, bits)
    return joined(limb, stride, half, bits) + (high << half * bits)


cdef inline uint64_t hashed(const uint64_t* key, Py_ssize_t length) noexcept nogil:
    cdef uint64_t code = 0
    cdef Py_ssize_t k
    for k in range(length):
        code = (code ^ key[k]) * 0x9E3779B97F4A7C15ULL
        code ^= code >> 32
    return code


@cython.final
@cython.internal
cdef class Level:
    # The orders on so many cells, in a hash table. A record has the key, with a byte for each
    # cell, and then the terms of each limb. Records lie in blocks, which are freed once read.
    cdef Sweep sweep
    cdef Py_ssize_t cells, key_words, terms, limbs, record_words, count, slot_count
    cdef int block_bits
    cdef array.array blocks, slots

    def __cinit__(self, Py_ssize_t cells, Py_ssize_t terms, Py_ssize_t limbs, Sweep sweep):
        self.sweep, self.cells, self.terms, self.limbs = sweep, cells, terms, limbs
        self.key_words = cells // 8 + 1
        self.record_words = self.key_words + terms * limbs
        while self.record_words << self.block_bits < 1 << 13:
            self.block_bits += 1
        self.blocks = words(0)
        self.resize(16)

    def __dealloc__(self):
        for k in range(0 if self.blocks is None else len(self.blocks)):
            free(<void*> self.blocks.data.as_ulonglongs[k])

    cdef inline uint64_t* record(self, Py_ssize_t number) noexcept nogil:
        cdef uint64_t* block = <uint64_t*> self.blocks.data.as_ulonglongs[number >> self.block_bits]
        return block + (number & (1 << self.block_bits) - 1) * self.record_words

    cdef inline uint32_t* slot(self, uint64_t code) noexcept nogil:
        return <uint32_t*> self.slots.data.as_ints + (code & self.slot_count - 1)

    cdef int64_t* value_of(self, const uint64_t* key, uint64_t code) except NULL nogil:
        cdef uint64_t* record
        cdef Py_ssize_t k
        while self.slot(code)[0]:
            record, k = self.record(self.slot(code)[0] - 1), 0
            while k < self.key_words and record[k] == key[k]:
                k += 1
            if k == self.key_words:
                return <int64_t*> record + k
            code += 1
        if self.count & (1 << self.block_bits) - 1 == 0:
            with gil:
                self.add_block()
        record = self.record(self.count)
        memcpy(record, key, 8 * self.key_words)
        self.count += 1
        self.slot(code)[0] = self.count
        if 2 * self.count > self.slot_count:
            with gil:
                self.resize(2 * self.slot_count)
        return <int64_t*> record + self.key_words

    cdef int add_block(self) except -1:
        self.sweep.allocate(8 * self.record_words << self.block_bits)
        self.blocks.append(0)
        cdef void* block = calloc(self.record_words << self.block_bits, 8)
        if not block or self.count >= 1 << 31:
            free(block)
            raise MemoryError
        self.blocks.data.as_ulonglongs[len(self.blocks) - 1] = <uint64_t> block
        return 0

    cdef void free_block(self, Py_ssize_t number) noexcept nogil:
        free(<void*> self.blocks.data.as_ulonglongs[number])
        self.blocks.data.as_ulonglongs[number] = 0
        self.sweep.memory += 8 * self.record_words << self.block_bits

    cdef int resize(self, Py_ssize_t slot_count) except -1:
        # With no slots, the records can only be read in turn.
        self.sweep.allocate(4 * (slot_count - self.slot_count))
        self.slots = None
        self.slots, self.slot_count = ints(slot_count), slot_count
        cdef Watch watch = watching(None)
        cdef Py_ssize_t k
        cdef uint64_t code
        for k in range(self.count if slot_count else 0):
            code = hashed(self.record(k), self.key_words)
            while self.slot(code)[0]:
                code += 1
            self.slot(code)[0] = k + 1
            tick(&watch, 10 + self.key_words)
        return 0


@cython.final
@cython.internal
cdef class Sweep:
    # A number has limbs of ``bits`` bits, and its carries wait until its order is read. A whole
    # polynomial is collected times 1 - q, so that a run is one addition and one subtraction.
    cdef array.array lengths, unplaced, labels, cells, keys
    cdef Py_ssize_t size, rows, width
    cdef int bits
    cdef bint whole
    cdef double memory  # the bytes that are left

    def __cinit__(self, shape, int bits, bint whole, double memory):
        self.bits, self.whole, self.memory = bits, whole, memory
        self.lengths, self.unplaced = row_lengths(shape), row_lengths(shape)
        self.size, self.rows = sum(shape), len(shape)
        self.width = self.lengths.data.as_ints[0] + 1
        self.labels = array.array("i", [-1]) * ((self.rows + 1) * self.width)
        self.cells, self.keys = ints(self.size), words(RUNS_AT_ONCE * (self.size // 8 + 1))

    cdef int allocate(self, double size) except -1:
        self.memory -= size
        if self.memory < 0:
            raise MemoryError
        return 0

    cdef int advance(self, Level now, Level later, Watch* watch) except -1 nogil:
        cdef Py_ssize_t number, k, count, label, low, high
        cdef Run runs[RUNS_AT_ONCE]
        cdef uint64_t* keys = <uint64_t*> self.keys.data.as_voidptr
        cdef const uint8_t* row
        cdef int64_t* value
        with gil:
            now.resize(0)
        for number in range(now.count):
            row = <uint8_t*> now.record(number)
            value, low, high = <int64_t*> row + now.key_words, 0, now.terms
            self.settle(now, value)
            while self.whole and is_zero(now, value + low):
                low += 1
            while self.whole and is_zero(now, value + high - 1):
                high -= 1
            self.place_labels(row, now.cells)
            label = 0
            while label < now.cells:
                count = 0
                while label < now.cells and count < RUNS_AT_ONCE:
                    runs[count] = self.erase(row, label, later, keys + count * later.key_words)
                    prefetch_word(later.slot(runs[count].code))
                    label, count = label + runs[count].length, count + 1
                for k in range(count):
                    if later.slot(runs[k].code)[0]:
                        prefetch_word(later.record(later.slot(runs[k].code)[0] - 1))
                        prefetch_word(later.record(later.slot(runs[k].code)[0] - 1) + 7)
                for k in range(count):
                    self.add(
                        later, later.value_of(keys + k * later.key_words, runs[k].code),
                        now, value, low, high, runs[k],
                    )
                watch.done = (self.size - now.cells + <double> number / now.count) / self.size
                tick(watch, count * (20 + now.record_words))
            if (number + 1) & (1 << now.block_bits) - 1 == 0 or number + 1 == now.count:
                now.free_block(number >> now.block_bits)
        return 0

    cdef inline void settle(self, Level level, int64_t* value) noexcept nogil:
        cdef Py_ssize_t t, limb, terms = level.terms
        cdef int bits = self.bits
        cdef int64_t mask = (<int64_t> 1 << bits) - 1
        for limb in range(level.limbs if self.whole else 0):
            for t in range(limb * terms + 1, (limb + 1) * terms):
                value[t] += value[t - 1]
        for t in range((level.limbs - 1) * terms):
            value[t + terms] += value[t] >> bits
            value[t] &= mask

    cdef inline void place_labels(self, const uint8_t* row, Py_ssize_t count) noexcept nogil:
        # The labels stand at the right end of their rows. All other places get -1.
        cdef int* label = self.labels.data.as_ints
        cdef int* cell = self.cells.data.as_ints
        cdef int* unplaced = self.unplaced.data.as_ints
        cdef Py_ssize_t i, k, width = self.width
        for i in range(self.rows):
            unplaced[i] = (i + 1) * width + self.lengths.data.as_ints[i]
        for k in range(count - 1, -1, -1):
            cell[k] = unplaced[row[k]]
            unplaced[row[k]] -= 1
            label[cell[k]] = k
        for i in range(self.rows):
            for k in range((i + 1) * width, unplaced[i] + 1):
                label[k] = -1

    cdef inline Run erase(
        self, const uint8_t* row, Py_ssize_t first, Level later, uint64_t* key
    ) noexcept nogil:
        # Write the order that is left without the label ``first``, and return its run.
        cdef const int* label = self.labels.data.as_ints
        cdef const int* cell = self.cells.data.as_ints
        cdef Py_ssize_t gap, last = first, hole = cell[first], width = self.width, steps = 0
        cdef uint8_t* moved = <uint8_t*> key
        cdef int up, left
        while last < later.cells:
            gap = cell[last + 1] - cell[last]
            if gap != 1 and gap != width:
                break
            last += 1
        memset(key + later.key_words - 1, 0, 8)
        memcpy(moved, row, first)
        memcpy(moved + first, row + first + 1, later.cells - first)
        while True:
            up, left = label[hole - width], label[hole - 1]
            if up > left:
                moved[up] += 1
                hole -= width
            elif left >= 0:
                hole -= 1
            else:
                return Run(hashed(key, later.key_words), steps, last + 1 - first)
            steps += 1

    cdef inline void add(
        self, Level later, int64_t* total, Level now, const int64_t* value,
        Py_ssize_t low, Py_ssize_t high, Run run,
    ) noexcept nogil:
        cdef int64_t e = run.steps, g = run.length, f = e + g
        cdef int64_t first = (f * (f - 1) - e * (e - 1)) // 2
        cdef int64_t second = (f * (f - 1) * (f - 2) - e * (e - 1) * (e - 2)) // 6
        cdef Py_ssize_t t
        for _ in range(now.limbs):
            if self.whole:
                for t in range(low, high):
                    total[t + e] += value[t]
                for t in range(low, high):
                    total[t + f] -= value[t]
            else:
                total[0] += g * value[0]
                total[1] += g * value[1] + first * value[0]
                total[2] += g * value[2] + first * value[1] + second * value[0]
            total, value = total + later.terms, value + now.terms


cdef inline bint is_zero(Level level, const int64_t* term) noexcept nogil:
    cdef Py_ssize_t limb
    for limb in range(level.limbs):
        if term[limb * level.terms]:
            return False
    return True
