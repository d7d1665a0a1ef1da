# Flat arrays that Python owns, so that an interrupt cannot leak them.

from cpython cimport array


cdef array.array ints(Py_ssize_t length)
cdef array.array words(Py_ssize_t length)
cdef array.array row_lengths(shape)


cdef extern from "Python.h":
    Py_buffer* PyMemoryView_GET_BUFFER(object view)


cdef inline int* first_int(view) noexcept:
    return <int*> PyMemoryView_GET_BUFFER(view).buf
