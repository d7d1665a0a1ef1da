r"""
The choice of the sort's loop, by the processor, the shape and the order
"""

from cpython cimport array
from libc.limits cimport INT_MAX
from libc.stdint cimport int64_t

from sage_nps.kernel.board cimport Board
from sage_nps.kernel.buffers cimport row_lengths
from sage_nps.kernel.checks cimport indent_of, require_diagram, require_order
from sage_nps.kernel.sorting.wavefront cimport Wavefront, vector_width
from sage_nps.kernel.watch cimport Watch


# With fewer slides under way at once, the loop on rows was measured to be faster.
cdef enum:
    FEWEST_LANES = 3

cdef object forced = None


def lanes():
    """Return how many slides step in one vector: 8 with AVX2, 4 on arm64, and 0 without vectors."""
    return vector_width()


def variants():
    """Return the names of the loops that this processor can run."""
    return ("rows", "strided", "linked") if vector_width() else ("rows",)


def force_variant(name):
    r"""
    Make all later sorts use this loop, or with ``None`` the fastest. This is for tests.

    ``"strided"`` still gives way to ``"linked"`` where its memory would not be linear.
    """
    global forced
    if name is not None and name not in variants():
        raise ValueError(f"the kernel has the variants {variants()} here, not {name!r}")
    forced = name


cdef class Sorter:
    # Sorts any number of fillings of one shape in one order, which may stop early.

    def __cinit__(self, shape, array.array order):
        self.size = require_diagram(shape)
        require_order(shape, order, False)
        self.order, self.slides = order, len(order)
        name = forced
        if name is None:
            vectors_pay = self.slides > 8 and vector_width() > 0
            vectors_pay = vectors_pay and typical_lanes(shape, order) >= FEWEST_LANES
            name = "strided" if vectors_pay else "rows"
        if name == "rows":
            self.board = Board(shape, INT_MAX)
        else:
            self.wavefront = Wavefront(shape, order, name == "linked")

    @property
    def variant(self):
        if self.board is not None:
            return "rows"
        return "strided" if self.wavefront.stride else "linked"

    cdef int64_t run(
        self, const int* ranks, int* result, int* ends, Watch* watch, bint reports
    ) except -1 nogil:
        # Return the exchanges. Unless they are NULL, ``result`` receives the sorted ranks, and
        # ``ends`` the row and the column where each slide stops.
        cdef int64_t exchanges
        if self.board is not None:
            self.board.load(ranks)
            exchanges = self.board.sort(self.order.data.as_ints, self.slides, ends, watch, reports)
            if result:
                self.board.store(result)
        else:
            self.wavefront.load(ranks)
            exchanges = self.wavefront.sort(watch, reports)
            if result:
                self.wavefront.store(result)
            if ends:
                self.wavefront.locate_ends(ends)
        return exchanges


cdef double typical_lanes(shape, array.array order) except -1:
    # The exchanges of a random filling, roughly, over the ticks that it takes to start all slides.
    cdef array.array lengths = row_lengths(shape)
    cdef int* unvisited = lengths.data.as_ints
    cdef Py_ssize_t k, i, diagonal, last = 0, slope = 1 + indent_of(shape)
    cdef int64_t distances = 0, ticks = 1
    for k in range(len(order)):
        i = order.data.as_ints[k]
        unvisited[i] -= 1
        diagonal = slope * i + unvisited[i]
        distances += diagonal
        ticks += max(1, diagonal + 2 - last)
        last = diagonal
    return 0.4 * distances / ticks
