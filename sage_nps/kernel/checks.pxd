from cpython cimport array


cdef enum:
    MOST_CELLS = 1 << 29


cdef int indent_of(shape) noexcept
cdef long long require_parts(shape) except -1
cdef int require_diagram(shape) except -1
cdef int require_shape(shape) except -1
cdef int require_ints(str name, array.array values, Py_ssize_t length) except -1
cdef int require_range(str name, array.array values, long long low, long long high) except -1
cdef int require_ranks(array.array ranks, Py_ssize_t size) except -1
cdef Py_ssize_t count_fillings(array.array ranks, Py_ssize_t size) except -1
cdef bint has_each_rank(array.array values, Py_ssize_t size) except -1
cdef bint rises(const int* length, const int* values) noexcept
cdef int require_order(shape, array.array order, bint whole) except -1
cdef int require_column_order(shape, array.array order) except -1
cdef int require_hooks(shape, array.array hooks, Py_ssize_t samples=*) except -1
cdef int require_key(array.array key) except -1
cdef object require_output(out, Py_ssize_t box)
