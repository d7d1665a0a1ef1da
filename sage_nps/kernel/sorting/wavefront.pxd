from cpython cimport array
from libc.stdint cimport int64_t

from sage_nps.kernel.watch cimport Watch


cdef class Wavefront:
    cdef array.array shape, cells, links, places, starts, diagonals, ends
    cdef int rows, size, slides, stride
    cdef int indent

    cdef int lay_out(self, bint linked) except -1
    cdef int plan(self, const int* order) except -1
    cdef void load(self, const int* entries) noexcept nogil
    cdef void store(self, int* entries) noexcept nogil
    cdef int64_t sort(self, bint content, Watch* watch, bint reports) except -1 nogil
    cdef void locate_ends(self, int* ends) noexcept nogil


cdef int vector_width() noexcept
