from cpython cimport array

from sage_nps.kernel.generator cimport Generator
from sage_nps.kernel.watch cimport Watch


cdef class ShiftedWalk:
    cdef array.array shape, lengths, heights, starts, firsts, guides
    cdef int size, rows

    cdef int run(self, Generator seeded, int* ranks, Watch* watch, double share) except -1 nogil
