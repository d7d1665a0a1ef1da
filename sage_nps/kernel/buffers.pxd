# Flat arrays that Python owns, so that an interrupt cannot leak them.

from cpython cimport array


cdef array.array ints(Py_ssize_t length)
cdef array.array words(Py_ssize_t length)
cdef array.array row_lengths(shape)
