from cpython cimport array
from libc.stdint cimport int64_t

from sage_nps.kernel.watch cimport Watch


cdef class Board:
    cdef array.array shape, starts, strides, cells, unvisited
    cdef int rows, size
    cdef int indent

    cdef void load(self, const int* entries) noexcept nogil
    cdef void store(self, int* entries) noexcept nogil
    cdef int64_t sort(
        self, const int* order, int slides, int content, int* ends, Watch* watch, bint reports
    ) except -1 nogil
