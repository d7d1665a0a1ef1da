r"""
A filling in a padded array, and the slides on it
"""

from libc.limits cimport INT_MAX
from libc.stdint cimport int64_t
from libc.string cimport memcpy, memmove

from sage_nps.kernel.buffers cimport ints, row_lengths
from sage_nps.kernel.checks cimport indent_of, require_diagram
from sage_nps.kernel.watch cimport Watch, tick


cdef extern from *:
    bint likely(bint condition) noexcept nogil


# More slides at once were measured to be no faster.
cdef enum:
    MOST_SLIDES = 16


cdef struct Slide:
    int* cell
    Py_ssize_t row
    int entry
    int number


cdef class Board:
    # Each row is padded to the length of the row above, and by at least one. So every cell has
    # a neighbour below and to the right, and the memory stays linear in the number of cells.
    # In a shifted shape the cell below lies one place earlier: for a row's first, in its padding.

    def __cinit__(self, shape, int padding=INT_MAX):
        cdef int i, place, width, length = 0, above = 0
        self.size = require_diagram(shape)
        self.indent = indent_of(shape)
        self.shape = row_lengths(shape)
        self.rows = len(shape)
        self.starts = ints(self.rows + 1)
        self.strides = ints(self.rows + 1)
        self.unvisited = ints(self.rows + 1)
        place = 1  # leaves a neighbour to the left of the first cell
        for i in range(self.rows + 1):
            length = self.shape.data.as_ints[i]
            width = max(length + 1, above)
            self.starts.data.as_ints[i] = place
            self.strides.data.as_ints[i] = width - self.indent
            place += width
            above = length
        self.cells = ints(place)
        for i in range(place):
            self.cells.data.as_ints[i] = padding

    cdef void load(self, const int* entries) noexcept nogil:
        cdef int i, length
        for i in range(self.rows):
            length = self.shape.data.as_ints[i]
            memcpy(
                self.cells.data.as_ints + self.starts.data.as_ints[i], entries, length * sizeof(int)
            )
            entries += length

    cdef void store(self, int* entries) noexcept nogil:
        cdef int i, length
        for i in range(self.rows):
            length = self.shape.data.as_ints[i]
            memcpy(
                entries, self.cells.data.as_ints + self.starts.data.as_ints[i], length * sizeof(int)
            )
            entries += length

    cdef int64_t sort(
        self, const int* order, int slides, int content, int* ends, Watch* watch, bint reports
    ) except -1 nogil:
        # ``ends``, unless NULL, receives the row and the column where each slide stops.
        # ``content`` is 1 for the slides of tabloids.pyx, and else 0.
        # One slide is a chain of dependent loads, so many run at once, a step each in turn.
        # A step reads antidiagonal d + 1 and writes antidiagonal d. As long as each slide stays
        # two antidiagonals behind the one before, it sees just what it would see on its own.
        cdef int* cells = self.cells.data.as_ints
        cdef const int* starts = self.starts.data.as_ints
        cdef const int* strides = self.strides.data.as_ints
        cdef int* unvisited = self.unvisited.data.as_ints
        cdef Slide[MOST_SLIDES] moving
        cdef Slide* last = moving
        cdef Slide* slide
        cdef int* cell
        cdef int started = 0, right, under
        cdef Py_ssize_t row, stride
        cdef int64_t exchanges = 0

        memcpy(unvisited, self.shape.data.as_ints, self.rows * sizeof(int))
        while started < slides or last != moving:
            if started < slides and last != moving + MOST_SLIDES:
                row = order[started]
                slide = last - 1
                if last == moving or (
                    (slide.row - row) * (1 + self.indent) + (slide.cell - cells)
                    > starts[slide.row] + unvisited[row]
                ):
                    unvisited[row] -= 1
                    cell = cells + starts[row] + unvisited[row]
                    last[0] = Slide(cell, row, cell[0], started)
                    last += 1
                    started += 1
                    if reports:
                        watch.done = <double> started / slides
            slide = moving
            while slide != last:
                cell, row = slide.cell, slide.row
                stride = strides[row]
                right, under = cell[1], cell[stride]
                if likely(min(right - content, under) < slide.entry):
                    cell[0] = min(right, under)
                    slide.entry += content - 2 * (content & (under < right))
                    # Arithmetic, not a branch: the direction is a coin toss.
                    slide.row = row + (under < right)
                    slide.cell = cell + 1 + (under < right) * (stride - 1)
                    slide += 1
                else:
                    cell[0] = slide.entry
                    if ends:
                        ends[2 * slide.number] = <int> row
                        ends[2 * slide.number + 1] = <int> (cell - cells - starts[row])
                    last -= 1
                    memmove(slide, slide + 1, (last - slide) * sizeof(Slide))
            exchanges += last - moving
            tick(watch, last - moving + 2)
        return exchanges
