cdef int value_of(entry, tuple kinds, double* value) except -1
cdef bint rank_values(
    double* values, double* spare, int* places, Py_ssize_t size, int* ranks
) except -1
