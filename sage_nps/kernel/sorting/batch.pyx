r"""
Many small fillings side by side, for the loops of ``batch.h``
"""

from cpython cimport array
from libc.stdint cimport INT16_MAX, int16_t, int64_t, uintptr_t
from libc.string cimport memcpy, memset

from sage_nps.kernel.board cimport Board
from sage_nps.kernel.buffers cimport ints, row_lengths
from sage_nps.kernel.checks cimport indent_of, require_diagram
from sage_nps.kernel.watch cimport Watch, tick


cdef extern from "batch.h" nogil:
    enum:
        BATCH_SLIDE, BATCH_RECORD, BATCH_UNSLIDE

    ctypedef struct Lanes16:
        int indent
        const int* length
        const int* starts
        const int* strides
        void* cells
        void* hooks
        void* from_below
        void* from_right
        void* descends
        int exchanges[LANES]

    void batch_step(Lanes16* lanes, int step, int i, int j)


cdef bint batch_pays(shape, Py_ssize_t samples, double step, double exchange) except -1:
    # Compares the nanoseconds. A batch takes a step for each pair of a cell and one to its lower
    # right, and one filling after another takes an exchange for every other unit of distance.
    cdef Py_ssize_t i, length, size = require_diagram(shape), indent = indent_of(shape)
    if samples < 4 or size > LARGEST_BATCH:
        return False
    cdef array.array lengths = row_lengths(shape)
    cdef double pairs = 0, distances = 0
    for i in range(len(shape)):
        length = lengths.data.as_ints[i]
        pairs += (i + 1) * length * (length + 1 + indent * i) / 2.0
        distances += length * ((1 + indent) * i + (length - 1) / 2.0)
    cdef Py_ssize_t batches = (samples + LANES - 1) // LANES
    return batches * pairs * step + 50 * size < samples * (distances / 2 * exchange + 8 * size)


cdef class Batch:
    # Five tables, as in Lanes16, each with the lanes of every place of the board.

    def __cinit__(self, shape):
        self.board = Board(shape)
        if self.board.size > LARGEST_BATCH:
            raise ValueError(f"a batch takes at most {LARGEST_BATCH} cells")
        self.table_length = (len(self.board.cells) + 1) * LANES
        self.memory, self.places = ints(5 * self.table_length // 2 + 16), ints(self.board.size)
        self.tables = <int16_t*> ((<uintptr_t> self.memory.data.as_ints + 63) // 64 * 64)
        cdef Py_ssize_t i, j, k = 0
        for j in range(self.table_length):
            self.tables[j] = INT16_MAX
        for i in range(self.board.rows):
            for j in range(self.board.shape.data.as_ints[i]):
                self.places.data.as_ints[k] = (self.board.starts.data.as_ints[i] + j) * LANES
                k += 1

    cdef int64_t sort(
        self, const int* order, int slides, const int* ranks, int count, int* result, int* hooks,
        int64_t* exchanges, Watch* watch, bint reports,
    ) except -1 nogil:
        # As Sorter.run. The lanes from ``count`` on hold old entries, which nobody reads.
        cdef Lanes16 lanes = lanes_of(self)
        cdef int* unvisited = self.board.unvisited.data.as_ints
        cdef int i, k
        cdef int64_t total = 0
        memcpy(unvisited, lanes.length, self.board.rows * sizeof(int))
        load(self, lanes.cells, ranks, count)
        for k in range(slides):
            i = order[k]
            unvisited[i] -= 1
            batch_step(&lanes, BATCH_RECORD if hooks else BATCH_SLIDE, i, unvisited[i])
            if reports:
                watch.done = <double> k / slides
            tick(watch, LANES + k)
        store(self, lanes.cells, result, count if result else 0)
        store(self, lanes.hooks, hooks, count if hooks else 0)
        for k in range(count):
            total += lanes.exchanges[k]
            if exchanges:
                exchanges[k] = lanes.exchanges[k]
        return total

    cdef int unsort(
        self, const int* ranks, const int* hooks, int count, int* result, Watch* watch
    ) except -1 nogil:
        cdef Lanes16 lanes = lanes_of(self)
        cdef int i, j
        load(self, lanes.cells, ranks, count)
        load(self, lanes.hooks, hooks, count)
        for j in range(lanes.length[0]):
            i = 0
            while lanes.length[i] > j:
                batch_step(&lanes, BATCH_UNSLIDE, i, j)
                tick(watch, LANES + self.board.size)
                i += 1
        store(self, lanes.cells, result, count)
        return 0


cdef inline Lanes16 lanes_of(Batch batch) noexcept nogil:
    cdef Lanes16 lanes
    memset(&lanes, 0, sizeof(Lanes16))
    lanes.indent, lanes.length = batch.board.indent, batch.board.shape.data.as_ints
    lanes.starts, lanes.strides = batch.board.starts.data.as_ints, batch.board.strides.data.as_ints
    lanes.cells, lanes.hooks = table(batch, 0), table(batch, 1)
    lanes.from_below, lanes.from_right = table(batch, 2), table(batch, 3)
    lanes.descends = table(batch, 4)
    return lanes


cdef inline void* table(Batch batch, int number) noexcept nogil:
    return <void*> (batch.tables + number * batch.table_length)


cdef inline void load(Batch batch, void* cells, const int* values, int count) noexcept nogil:
    cdef Py_ssize_t k, lane, size = batch.board.size
    cdef int16_t* cell
    for k in range(size):
        cell = <int16_t*> cells + batch.places.data.as_ints[k]
        for lane in range(count):
            cell[lane] = <int16_t> values[lane * size + k]


cdef inline void store(Batch batch, const void* cells, int* values, int count) noexcept nogil:
    cdef Py_ssize_t k, lane, size = batch.board.size
    cdef const int* place = batch.places.data.as_ints
    for lane in range(count):
        for k in range(size):
            values[lane * size + k] = (<const int16_t*> cells)[place[k] + lane]
