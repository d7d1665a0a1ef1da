from cpython cimport array
from libc.stdint cimport int64_t

from sage_nps.kernel.board cimport Board
from sage_nps.kernel.sorting.batch cimport Batch
from sage_nps.kernel.sorting.wavefront cimport Wavefront
from sage_nps.kernel.watch cimport Watch


cdef class Sorter:
    cdef Board board
    cdef Wavefront wavefront
    cdef Batch batch
    cdef array.array order, ends, row_ends, column
    cdef int size, slides, group
    cdef bint content

    cdef int64_t run(
        self, const int* ranks, int count, int* result, int* hooks, int64_t* exchanges,
        Watch* watch, bint reports,
    ) except -1 nogil
    cdef int record(self, int* hooks, Watch* watch) except -1 nogil


cdef bint takes_batches(shape, Py_ssize_t samples, double step, double exchange) except -1
