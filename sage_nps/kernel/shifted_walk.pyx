r"""
The hook walk on a shifted shape, compiled

:mod:`sage_nps.kernel.plain.shifted_walk` defines what this computes, draw for draw.
"""

from cpython cimport array
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from sage_nps.kernel.buffers cimport ints, row_lengths
from sage_nps.kernel.checks cimport indent_of, require_diagram, require_key
from sage_nps.kernel.generator cimport Generator, below, stream
from sage_nps.kernel.row_index cimport index_rows
from sage_nps.kernel.watch cimport Watch, tick, watching


def shifted_hook_walk(shape, array.array key, poll=None):
    """Return the ranks of a uniform shifted standard tableau."""
    cdef ShiftedWalk walk = ShiftedWalk(shape)
    require_key(key)
    cdef array.array ranks = ints(walk.size)
    cdef Generator generator = stream(<uint64_t*> key.data.as_voidptr, 0)
    cdef Watch watch = watching(poll)
    with nogil:
        walk.run(generator, ranks.data.as_ints, &watch, 1)
    return ranks


cdef class ShiftedWalk:
    def __cinit__(self, shape):
        if not indent_of(shape):
            raise TypeError("the kernel takes a shifted shape as a ShiftedDiagram")
        self.size, self.rows = require_diagram(shape), len(shape)
        cdef int width = shape[0] if shape else 0
        self.shape, self.lengths, self.heights = row_lengths(shape), ints(width + 1), ints(width)
        self.starts, self.firsts = ints(self.rows + 1), ints(self.rows + 1)
        self.guides = ints(2 * self.rows + 1)

    cdef int run(self, Generator seeded, int* ranks, Watch* watch, double share) except -1 nogil:
        # The walk makes up this share of the work that the watch reports.
        cdef int* length = self.lengths.data.as_ints
        cdef int* height = self.heights.data.as_ints
        cdef int* start = self.starts.data.as_ints
        cdef int* first = self.firsts.data.as_ints
        cdef int* guide = self.guides.data.as_ints
        cdef Generator generator = seeded  # a local one stays in registers
        cdef Py_ssize_t i, j, arm, bend, step, in_leg, in_row
        cdef int left, cell, rows = self.rows, total = 0, shift = 0
        cdef double before = watch.done
        memcpy(length, self.shape.data.as_ints, rows * sizeof(int))
        for i in range(rows):
            start[i + 1] = start[i] + length[i]
            for j in range(i, i + length[i]):
                height[j] = i + 1
        for left in range(self.size, 0, -1):
            if total == 0 or left < total - total // 16:
                total = left
                while length[rows - 1] == 0:
                    rows -= 1
                shift = index_rows(length, rows, first, guide)
                watch.done = before + share * (self.size - left) / self.size
            while True:
                cell = below(&generator, total)
                i = guide[cell >> shift]
                while first[i + 1] <= cell:
                    i += 1
                if cell - first[i] < length[i]:
                    break
            j = i + cell - first[i]
            while True:
                arm = i + length[i] - j - 1
                bend = arm + height[j] - i - 1  # where the hook turns into row j + 1
                if bend == 0:
                    break
                step = below(&generator, bend + length[j + 1])
                # Masks, not branches: which part of the hook comes next is a toss.
                in_leg, in_row = -<Py_ssize_t> (step >= arm), -<Py_ssize_t> (step >= bend)
                i += (step + 1 - arm & in_leg) - (step - bend & in_row)
                j += (step + 1 & ~in_leg) + (step + 1 - bend & in_row)
            ranks[start[i] + j - i] = left
            length[i] -= 1
            height[j] -= 1
            tick(watch, 24)
        return 0
