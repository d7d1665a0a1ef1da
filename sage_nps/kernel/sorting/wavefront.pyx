r"""
A filling stored by antidiagonals, for the vector loop of ``wavefront.h``
"""

from cpython cimport array
from libc.limits cimport INT_MAX
from libc.stdint cimport int64_t

from sage_nps.kernel.buffers cimport ints, row_lengths
from sage_nps.kernel.checks cimport indent_of, require_diagram, require_order
from sage_nps.kernel.watch cimport Watch, tick


cdef extern from "wavefront.h" nogil:
    enum:
        WAVE_TICKS

    ctypedef struct Wave:
        int* cells
        const int* links
        int stride
        int content
        int slides
        const int* starts
        const int* diagonals
        int* ends
        int started
        int moving
        int64_t exchanges

    int wave_width()
    void wave_reset(Wave* wave)
    void wave_round(Wave* wave)


cdef int vector_width() noexcept:
    return wave_width()


cdef class Wavefront:
    # A cell's neighbours to the right and below are adjacent on the next antidiagonal, and padding
    # stands in for those outside the shape. With a constant stride, the cell of row i on
    # antidiagonal d is at d * stride + i. That wastes the gap between two long arms, so there the
    # antidiagonals are packed, and each cell is linked to its right neighbour.

    def __cinit__(self, shape, array.array order, bint linked=False):
        self.size = require_diagram(shape)
        require_order(shape, order, False)
        if not wave_width():
            raise ValueError("the wavefront needs a processor with AVX2 or NEON")
        self.shape = row_lengths(shape)
        self.rows, self.slides, self.indent = len(shape), len(order), indent_of(shape)
        self.lay_out(linked)
        self.plan(order.data.as_ints)

    cdef int lay_out(self, bint linked) except -1:
        cdef const int* length = self.shape.data.as_ints
        cdef Py_ssize_t i, j, d, slope = 1 + self.indent, diagonals = 0, stride = 1
        cdef Py_ssize_t packed = 3, spread, cell = 0  # places 0 to 2 serve the idle lanes
        for i in range(self.rows + 1):
            diagonals = max(diagonals, slope * i + padded_length(length, i, self.indent))
        cdef array.array counts = ints(diagonals), tops = ints(diagonals), bottoms = ints(diagonals)
        cdef int* count = counts.data.as_ints
        cdef int* top = tops.data.as_ints
        cdef int* bottom = bottoms.data.as_ints
        for i in range(self.rows + 1):
            for d in range(
                max(slope * i - self.indent, 0), slope * i + padded_length(length, i, self.indent)
            ):
                top[d] = top[d] if count[d] else i
                bottom[d] = i
                count[d] += 1
        for d in range(diagonals):
            if d:
                stride = max(stride, bottom[d - 1] - top[d] + 1)
            count[d], packed = packed, packed + count[d]
        if stride > 128:
            stride += (16 - stride) & 31  # an odd number of cache lines, so that all sets are used
        spread = (diagonals + 1) * stride + self.rows + 3

        self.places = ints(self.size)
        cdef int* place = self.places.data.as_ints
        if not linked and spread <= min(4 * packed, INT_MAX):
            self.stride = stride
            self.cells = array.array("i", [INT_MAX]) * spread
            for i in range(self.rows):
                for j in range(length[i]):
                    place[cell + j] = (slope * i + j + 1) * stride + i + 2
                cell += length[i]
            return 0

        self.cells, self.links = array.array("i", [INT_MAX]) * packed, ints(packed)
        cdef int* link = self.links.data.as_ints
        cdef int* free_place = count
        link[0] = 1
        for i in range(self.rows + 1):
            for j in range(length[i]):
                d = slope * i + j
                place[cell + j] = free_place[d]
                link[free_place[d]] = free_place[d + 1]
            cell += length[i]
            for d in range(
                max(slope * i - self.indent, 0), slope * i + padded_length(length, i, self.indent)
            ):
                free_place[d] += 1
        return 0

    cdef int plan(self, const int* order) except -1:
        cdef array.array lengths = self.shape[:], firsts = ints(self.rows + 1)
        cdef int* unvisited = lengths.data.as_ints
        cdef int* first = firsts.data.as_ints
        cdef Py_ssize_t i, k
        self.starts, self.diagonals = ints(self.slides), ints(self.slides)
        self.ends = ints(self.slides)
        for i in range(self.rows):
            first[i + 1] = first[i] + unvisited[i]
        for k in range(self.slides):
            i = order[k]
            unvisited[i] -= 1
            self.starts.data.as_ints[k] = self.places.data.as_ints[first[i] + unvisited[i]]
            self.diagonals.data.as_ints[k] = (1 + self.indent) * i + unvisited[i]
        return 0

    cdef void load(self, const int* entries) noexcept nogil:
        cdef int* cells = self.cells.data.as_ints
        cdef const int* place = self.places.data.as_ints
        cdef Py_ssize_t k
        for k in range(self.size):
            cells[place[k]] = entries[k]

    cdef void store(self, int* entries) noexcept nogil:
        cdef const int* cells = self.cells.data.as_ints
        cdef const int* place = self.places.data.as_ints
        cdef Py_ssize_t k
        for k in range(self.size):
            entries[k] = cells[place[k]]

    cdef int64_t sort(self, bint content, Watch* watch, bint reports) except -1 nogil:
        cdef Wave wave
        wave.cells, wave.stride, wave.slides = self.cells.data.as_ints, self.stride, self.slides
        wave.links = NULL if self.stride else self.links.data.as_ints
        wave.starts, wave.diagonals = self.starts.data.as_ints, self.diagonals.data.as_ints
        wave.ends, wave.content = self.ends.data.as_ints, content
        wave_reset(&wave)
        while wave.started < wave.slides or wave.moving:
            wave_round(&wave)
            if reports:
                watch.done = <double> wave.started / wave.slides
            tick(watch, WAVE_TICKS * (wave.moving // 2 + 8))
        return wave.exchanges

    cdef void locate_ends(self, int* ends) noexcept nogil:
        # Write the row and the column where each slide stopped. This overwrites the entries.
        cdef int* cells = self.cells.data.as_ints
        cdef const int* place
        cdef Py_ssize_t i, j, k, axis
        for axis in range(2):
            place = self.places.data.as_ints
            for i in range(self.rows):
                for j in range(self.shape.data.as_ints[i]):
                    cells[place[j]] = j if axis else i
                place += self.shape.data.as_ints[i]
            for k in range(self.slides):
                ends[2 * k + axis] = cells[self.ends.data.as_ints[k]]


cdef inline Py_ssize_t padded_length(const int* length, Py_ssize_t i, int indent) noexcept:
    return max(length[i] + 1, length[i - 1] - indent if i else 0)
