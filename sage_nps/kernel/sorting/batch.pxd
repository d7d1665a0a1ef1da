from cpython cimport array
from libc.stdint cimport int16_t, int64_t

from sage_nps.kernel.board cimport Board
from sage_nps.kernel.watch cimport Watch


cdef enum:
    LANES = 64  # BATCH_LANES of batch.h
    LARGEST_BATCH = 2000  # cells; more would leave the cache


cdef class Batch:
    cdef Board board
    cdef array.array memory, places
    cdef int16_t* tables
    cdef Py_ssize_t table_length

    cdef int64_t sort(
        self, const int* order, int slides, const int* ranks, int count, int* result, int* hooks,
        int64_t* exchanges, Watch* watch, bint reports,
    ) except -1 nogil
    cdef int unsort(
        self, const int* ranks, const int* hooks, int count, int* result, Watch* watch
    ) except -1 nogil


cdef bint batch_pays(shape, Py_ssize_t samples, double step, double exchange) except -1
