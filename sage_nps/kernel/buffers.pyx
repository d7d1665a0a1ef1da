r"""
New arrays, without the cost of a call of ``array.array``
"""

from cpython cimport array


cdef array.array no_ints = array.array("i"), no_words = array.array("Q")


cdef array.array ints(Py_ssize_t length):
    return zeros(no_ints, length)


cdef array.array words(Py_ssize_t length):
    return zeros(no_words, length)


cdef array.array zeros(array.array kind, Py_ssize_t length):
    # An empty array has a null pointer, which memset must not get.
    return array.clone(kind, max(length, 0), length > 0)


cdef array.array row_lengths(shape):
    # With a 0 at the end, for the row below the last.
    cdef tuple parts = <tuple> shape  # the checks have seen that it is one
    cdef array.array lengths = ints(len(parts) + 1)
    cdef Py_ssize_t i
    for i in range(len(parts)):
        lengths.data.as_ints[i] = parts[i]
    return lengths
