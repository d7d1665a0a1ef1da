r"""
The choice of the sort's loop, by the processor, the shape, the order and the number of fillings
"""

from cpython cimport array
from libc.limits cimport INT_MAX
from libc.stdint cimport int64_t
from libc.string cimport memmove

from sage_nps.kernel.board cimport Board
from sage_nps.kernel.buffers cimport ints, row_lengths
from sage_nps.kernel.checks cimport (
    indent_of,
    require_column_order,
    require_diagram,
    require_order,
    require_shape,
)
from sage_nps.kernel.sorting.batch cimport LANES, LARGEST_BATCH, Batch, batch_pays
from sage_nps.kernel.sorting.wavefront cimport Wavefront, vector_width
from sage_nps.kernel.watch cimport Watch, tick


# With fewer slides under way at once, the loop on rows was measured to be faster.
cdef enum:
    FEWEST_LANES = 3

cdef object forced = None


def lanes():
    """Return how many slides step in one vector: 8 with AVX2, 4 on arm64, and 0 without vectors."""
    return vector_width()


def variants():
    """Return the names of the loops that this processor can run."""
    return ("rows", "batch", "strided", "linked") if vector_width() else ("rows", "batch")


def force_variant(name):
    r"""
    Make all later sorts use this loop, or with ``None`` the fastest. This is for tests.

    ``"strided"`` still gives way to ``"linked"`` where its memory would not be linear, and
    ``"batch"`` to ``"rows"`` on large shapes and on tabloids.
    """
    global forced
    if name is not None and name not in variants():
        raise ValueError(f"the kernel has the variants {variants()} here, not {name!r}")
    forced = name


cdef bint takes_batches(shape, Py_ssize_t samples, double step, double exchange) except -1:
    if forced is None:
        return batch_pays(shape, samples, step, exchange)
    return forced == "batch" and require_diagram(shape) <= LARGEST_BATCH


cdef class Sorter:
    # Sorts fillings of one shape in one order, which may stop early, up to ``group`` at a time.
    # With ``content`` it makes the slides of the hook-content bijection; see tabloids.pyx.

    def __cinit__(
        self, shape, array.array order, Py_ssize_t samples=1, bint record=False, bint content=False
    ):
        self.size = require_diagram(shape)
        require_order(shape, order, False)
        self.order, self.slides, self.group, self.content = order, len(order), 1, content
        cdef Py_ssize_t i
        if record:
            require_shape(shape)
            require_column_order(shape, order)
            self.ends, self.row_ends = ints(2 * self.slides), row_lengths(shape)
            self.column = ints(len(shape))
            for i in range(1, len(shape)):
                self.row_ends.data.as_ints[i] += self.row_ends.data.as_ints[i - 1]
        if forced is None:
            vectors_pay = self.slides > 8 and vector_width() > 0
            vectors_pay = vectors_pay and typical_lanes(shape, order) >= FEWEST_LANES
        else:
            vectors_pay = forced in ("strided", "linked")
        if not content and takes_batches(shape, samples, 4, 1.5 if vectors_pay else 3):
            self.batch, self.group = Batch(shape), LANES
        elif vectors_pay:
            self.wavefront = Wavefront(shape, order, forced == "linked")
        else:
            self.board = Board(shape, INT_MAX)

    @property
    def variant(self):
        if self.wavefront is None:
            return "rows" if self.batch is None else "batch"
        return "strided" if self.wavefront.stride else "linked"

    cdef int64_t run(
        self, const int* ranks, int count, int* result, int* hooks, int64_t* exchanges,
        Watch* watch, bint reports,
    ) except -1 nogil:
        # Sort from 1 to ``group`` fillings, and return all their exchanges. The sorted ranks, the
        # hook values and the exchanges of each are written where the pointer is not NULL.
        cdef const int* order = self.order.data.as_ints
        if self.batch is not None:
            return self.batch.sort(
                order, self.slides, ranks, count, result, hooks, exchanges, watch, reports
            )
        cdef int* ends = self.ends.data.as_ints if hooks else NULL
        cdef int64_t total
        if self.board is not None:
            self.board.load(ranks)
            total = self.board.sort(order, self.slides, self.content, ends, watch, reports)
            if result:
                self.board.store(result)
        else:
            self.wavefront.load(ranks)
            total = self.wavefront.sort(self.content, watch, reports)
            if result:
                self.wavefront.store(result)
            if ends:
                self.wavefront.locate_ends(ends)
        if ends:
            self.record(hooks, watch)
        if exchanges:
            exchanges[0] = total
        return total

    cdef int record(self, int* hooks, Watch* watch) except -1 nogil:
        # Turn the row and the column where each slide stopped into the hook values.
        cdef const int* ends = self.ends.data.as_ints
        cdef const int* row_end = self.row_ends.data.as_ints
        cdef int* column = self.column.data.as_ints  # H(s, j) - s, so that an update is a move
        cdef int k, s, i, j = row_end[0], height = 0, end_row
        for k in range(self.slides):
            i = self.order.data.as_ints[k]
            if height == 0:
                height = i + 1
                j -= 1
            end_row = ends[2 * k]
            memmove(column + i, column + i + 1, (end_row - i) * sizeof(int))
            column[end_row] = ends[2 * k + 1] - j - end_row
            if i == 0 or k == self.slides - 1:
                for s in range(i, height):
                    hooks[(row_end[s - 1] if s else 0) + j] = column[s] + s
                height = 0
            tick(watch, 1 + (end_row - i) // 8)
        return 0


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
