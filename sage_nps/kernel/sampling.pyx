r"""
Random fillings and the hook walk, compiled

:mod:`sage_nps.kernel.plain.sampling` defines what these functions compute, draw for draw.
"""

from cpython cimport array
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

from sage_nps.kernel.buffers cimport first_int, ints, row_lengths, words
from sage_nps.kernel.checks cimport (
    MOST_CELLS,
    indent_of,
    require_diagram,
    require_key,
    require_order,
    require_output,
    require_shape,
)
from sage_nps.kernel.generator cimport Generator, below, stream
from sage_nps.kernel.row_index cimport index_rows
from sage_nps.kernel.shifted_walk cimport ShiftedWalk
from sage_nps.kernel.sorting.sorter cimport Sorter
from sage_nps.kernel.watch cimport Watch, tick, watching


cdef int shuffle(int* ranks, int size, Generator generator, Watch* watch) except -1 nogil:
    cdef int k, other
    for k in range(size):
        other = below(&generator, k + 1)
        ranks[k] = ranks[other]
        ranks[other] = k + 1
        if k % 256 == 0:
            tick(watch, 256)
    return 0


cdef int shuffle_each(
    int* ranks, int size, Py_ssize_t count, const uint64_t* key, uint64_t start, Watch* watch
) except -1 nogil:
    cdef Py_ssize_t k
    for k in range(count):
        shuffle(ranks + k * size, size, stream(key, start + k), watch)
    return 0


def random_ranks(int size, array.array key, uint64_t number=0):
    """Return a uniform permutation of ``1, ..., size`` from one stream of the key."""
    require_key(key)
    if not 0 <= size <= MOST_CELLS:
        raise ValueError(f"the kernel shuffles 0 to 2^29 ranks, not {size}")
    cdef array.array ranks = ints(size)
    cdef Watch watch = watching(None)
    with nogil:
        shuffle(ranks.data.as_ints, size, stream(<uint64_t*> key.data.as_voidptr, number), &watch)
    return ranks


def simulate(shape, array.array order, array.array key, uint64_t start, uint64_t stop, poll=None):
    """Return the exchanges that the random fillings numbered ``start, ..., stop - 1`` need."""
    require_order(shape, order, True)
    require_key(key)
    if stop < start or stop - start > 1ULL << 40:
        raise ValueError(f"the kernel cannot hold the samples from {start} to {stop}")
    cdef Py_ssize_t count, k = 0, samples = stop - start
    cdef Sorter sorter = Sorter(shape, order, samples)
    cdef array.array ranks = ints(sorter.group * sorter.size), counts = words(samples)
    cdef const uint64_t* key_words = <uint64_t*> key.data.as_voidptr
    cdef Watch watch = watching(poll)
    with nogil:
        while k < samples:
            count, watch.done = min(sorter.group, samples - k), <double> k / samples
            shuffle_each(ranks.data.as_ints, sorter.size, count, key_words, start + k, &watch)
            sorter.run(
                ranks.data.as_ints, count, NULL, NULL, <int64_t*> counts.data.as_voidptr + k,
                &watch, False,
            )
            k += count
    return counts


def hook_walk(shape, array.array key, poll=None):
    """Return the ranks of a uniform standard tableau."""
    cdef HookWalk walk = HookWalk(shape)
    require_key(key)
    cdef array.array ranks = ints(walk.size)
    cdef Generator generator = stream(<uint64_t*> key.data.as_voidptr, 0)
    cdef Watch watch = watching(poll)
    with nogil:
        walk.run(generator, ranks.data.as_ints, &watch, 1)
    return ranks


def fill_samples(shape, array.array order, array.array key, uint64_t start, out, poll=None):
    """Write the uniform tableaux numbered from ``start`` into ``out``, each in its bounding box."""
    cdef int size = require_diagram(shape), rows = len(shape), indent = indent_of(shape)
    if order is not None:
        require_order(shape, order, True)
    require_key(key)
    cdef Py_ssize_t width = shape[0] if shape else 0, box = rows * width
    cdef object view = require_output(out, box)  # while it lives, ``out`` cannot be resized
    cdef Py_ssize_t i, k, samples = len(view) // box if box else 0
    cdef int* target = first_int(view)
    cdef HookWalk walk = HookWalk(shape) if order is None and not indent else None
    cdef ShiftedWalk shifted = ShiftedWalk(shape) if order is None and indent else None
    cdef Sorter sorter = None if order is None else Sorter(shape, order, samples)
    cdef Py_ssize_t count, group = 1 if order is None else sorter.group
    cdef array.array lengths = array.array("i", shape), ranks = ints(group * size)
    cdef const uint64_t* key_words = <uint64_t*> key.data.as_voidptr
    cdef int* drawn = ranks.data.as_ints
    cdef const int* row
    cdef Watch watch = watching(poll)
    with nogil:
        for k in range(samples):
            watch.done = <double> k / samples
            if walk is not None:
                walk.run(stream(key_words, start + k), drawn, &watch, 1.0 / samples)
            elif shifted is not None:
                shifted.run(stream(key_words, start + k), drawn, &watch, 1.0 / samples)
            elif k % group == 0:
                count = min(group, samples - k)
                shuffle_each(drawn, size, count, key_words, start + k, &watch)
                sorter.run(drawn, count, drawn, NULL, NULL, &watch, samples == 1)
            row = drawn + k % group * size
            for i in range(rows):
                memcpy(target + i * indent, row, lengths.data.as_ints[i] * sizeof(int))
                row += lengths.data.as_ints[i]
                target += width
                tick(&watch, 1 + width // 4)


cdef class HookWalk:
    # Cell (i, j) has of_row[i] + of_column[j] other cells in its hook, where of_row[i] is the row's
    # length less i, and of_column[j] the column's height less j + 2. Each step waits for the one
    # before, so every instruction between two draws counts.
    cdef array.array shape, lengths, row_parts, column_parts, starts, firsts, guides
    cdef int size, rows

    def __cinit__(self, shape):
        self.size, self.rows = require_shape(shape), len(shape)
        # An empty array has no address, which memcpy would not take.
        self.shape, self.lengths = row_lengths(shape), ints(self.rows + 1)
        self.row_parts, self.column_parts = ints(self.rows), ints(shape[0] if shape else 0)
        self.starts, self.firsts = ints(self.rows + 1), ints(self.rows + 1)
        self.guides = ints(2 * self.rows + 1)

    cdef int run(self, Generator seeded, int* ranks, Watch* watch, double share) except -1 nogil:
        # The walk makes up this share of the work that the watch reports.
        cdef int* length = self.lengths.data.as_ints
        cdef int* of_row = self.row_parts.data.as_ints
        cdef int* of_column = self.column_parts.data.as_ints
        cdef int* start = self.starts.data.as_ints
        cdef int* first = self.firsts.data.as_ints
        cdef int* guide = self.guides.data.as_ints
        cdef Generator generator = seeded  # a local one stays in registers
        cdef Py_ssize_t i, j, lower, step
        cdef int left, hook, cell, total = 0, shift = 0
        cdef double before = watch.done
        memcpy(length, self.shape.data.as_ints, self.rows * sizeof(int))
        for i in range(self.rows):
            start[i + 1] = start[i] + length[i]
            of_row[i] = length[i] - i
            for j in range(length[i + 1], length[i]):
                of_column[j] = i - j - 1
        for left in range(self.size, 0, -1):
            if total == 0 or left <= total - total // 16 - 1:
                total = left
                shift = index_rows(length, of_column[0] + 2, first, guide)
                watch.done = before + share * (self.size - left) / self.size
            while True:
                cell = below(&generator, total)
                i = guide[cell >> shift]
                i += first[i + 1] <= cell
                while first[i + 1] <= cell:
                    i += 1
                j = cell - first[i]
                if j < length[i]:
                    break
            while True:
                hook = of_row[i] + of_column[j]
                if hook == 0:
                    break
                step = <unsigned int> below(&generator, hook)
                lower = j + 2 - of_row[i] + step  # the row reached, if the step passes the arm
                j += (step + 1) & ((lower - i - 1) >> 31)
                i = max(i, lower)
            ranks[start[i] + j] = left
            length[i] -= 1
            of_row[i] -= 1
            of_column[j] -= 1
            tick(watch, 24)
        return 0
