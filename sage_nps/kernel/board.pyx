r"""
A filling in a padded array, and the slides on it
"""

from cpython cimport array
from libc.limits cimport INT_MAX
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from sage_nps.kernel.buffers cimport ints
from sage_nps.kernel.watch cimport Watch, tick


# More slides at once were measured to be slower on large boards.
cdef enum:
    MOST_SLIDES = 16


cdef struct Slide:
    int place
    int row
    int entry


cdef class Board:
    # Each row is padded to the length of the row above, and by at least one. So every cell has
    # a neighbour below and to the right, and the memory stays linear in the number of cells.

    def __cinit__(self, shape, int padding=INT_MAX):
        cdef int i, place, width, length = 0, above = 0
        self.shape = array.array("i", shape)
        self.shape.append(0)
        self.rows = len(shape)
        self.size = sum(shape)
        self.starts = ints(self.rows + 1)
        self.strides = ints(self.rows + 1)
        self.unvisited = ints(self.rows + 1)
        place = 1  # leaves a neighbour to the left of the first cell
        for i in range(self.rows + 1):
            length = self.shape.data.as_ints[i]
            width = max(length + 1, above)
            self.starts.data.as_ints[i] = place
            self.strides.data.as_ints[i] = width
            place += width
            above = length
        self.cells = array.array("i", [padding]) * place
        self.moving = ints(3 * MOST_SLIDES)

    cdef void load(self, const int* entries) noexcept nogil:
        cdef int i, length
        for i in range(self.rows):
            length = self.shape.data.as_ints[i]
            memcpy(
                self.cells.data.as_ints + self.starts.data.as_ints[i], entries, length * sizeof(int)
            )
            entries += length

    cdef array.array unload(self):
        cdef array.array result = ints(self.size)
        cdef int* entries = result.data.as_ints
        cdef int i, length
        for i in range(self.rows):
            length = self.shape.data.as_ints[i]
            memcpy(
                entries, self.cells.data.as_ints + self.starts.data.as_ints[i], length * sizeof(int)
            )
            entries += length
        return result

    cdef int64_t sort(
        self, const int* order, int slides, int* ends, Watch* watch, bint reports
    ) except -1 nogil:
        # One slide is a chain of dependent loads, so many run at once, a step each in turn.
        # A step reads antidiagonal d + 1 and writes antidiagonal d. As long as each slide stays
        # two antidiagonals behind the one before, it sees just what it would see on its own.
        cdef int* cells = self.cells.data.as_ints
        cdef const int* starts = self.starts.data.as_ints
        cdef const int* strides = self.strides.data.as_ints
        cdef int* unvisited = self.unvisited.data.as_ints
        cdef Slide* first = <Slide*> self.moving.data.as_ints
        cdef Slide* last = first
        cdef Slide* slide
        cdef Slide* kept
        cdef int started = 0, entry, right, under, smaller
        cdef Py_ssize_t row, place, stride, down
        cdef int64_t exchanges = 0

        memcpy(unvisited, self.shape.data.as_ints, self.rows * sizeof(int))
        while started < slides or last != first:
            if started < slides:
                row = order[started]
                slide = last - 1
                if last == first or (
                    last - first < MOST_SLIDES
                    and slide.row + slide.place - starts[slide.row] > row + unvisited[row]
                ):
                    unvisited[row] -= 1
                    place = starts[row] + unvisited[row]
                    last[0] = Slide(<int> place, <int> row, cells[place])
                    last += 1
                    started += 1
                    if reports:
                        watch.done = <double> started / slides
            slide = kept = first
            while slide != last:
                place, row, entry = slide.place, slide.row, slide.entry
                slide += 1
                stride = strides[row]
                right, under = cells[place + 1], cells[place + stride]
                smaller = min(right, under)
                if smaller < entry:
                    cells[place] = smaller
                    # Arithmetic, not a branch: the direction is a coin toss.
                    down = under < right
                    kept.place = <int> (place + 1 + (-down & (stride - 1)))
                    kept.row = <int> (row + down)
                    kept.entry = entry
                    kept += 1
                else:
                    cells[place] = entry
                    if ends:
                        ends[2 * entry] = <int> row
                        ends[2 * entry + 1] = <int> (place - starts[row])
            last = kept
            exchanges += last - first
            tick(watch, last - first + 2)
        return exchanges
