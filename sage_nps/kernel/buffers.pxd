# Flat arrays that Python owns, so that an interrupt cannot leak them.

from cpython cimport array


cdef inline array.array ints(Py_ssize_t length):
    return array.array("i", [0]) * length


cdef inline array.array words(Py_ssize_t length):
    return array.array("Q", [0]) * length
