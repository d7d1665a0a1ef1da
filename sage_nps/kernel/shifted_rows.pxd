# The types of shifted_rows.py. Cython reads them beside it, and Python never does.

cimport cython


cdef int _NONE, _BEYOND


@cython.locals(k=Py_ssize_t)
cdef int _shift(int[::1] values, Py_ssize_t first, Py_ssize_t last, int new) except -1


@cython.locals(k=Py_ssize_t)
cdef int _unshift(int[::1] values, Py_ssize_t first, Py_ssize_t last) except -1


@cython.final
cdef class ShiftedRows:
    cdef int[::1] cells, named, length, start, by_column, by_row, queue, frozen
    cdef int[::1] end_row, end_content, cuts, first_touch, follows
    cdef int rows, top, width, found_row, found_cut, found_content
    cdef long long steps
    cdef object poll

    cdef inline int tick(self, int steps, double done) except -1

    @cython.locals(
        top=int, earlier=int, j=int, a=int, c=int, first=int, p=int, q=int, entry=int, right=int,
        under=int, down=int,
    )
    cdef int slide_row(self) except -1

    @cython.locals(j=int, k=int, last=int, a=int, c=int)
    cdef int record_slides(self) except -1

    @cython.locals(j=int, k=int, a=int, c=int, p=int)
    cdef int name_cells(self) except -1

    @cython.locals(top=int, width=int, count=int, k=int, j=int, p=int, cut=int, a=int, c=int, _=int)
    cdef int unsort_row(self) except -1

    @cython.locals(leader=int, candidates=int, row=int, c=int, a=int, up=int)
    cdef int find_last_tail(self, int first) except -1

    @cython.locals(has_leader=bint, row=int, c=int, column=int, up=int)
    cdef int find_last_head(self, int j) except -1

    @cython.locals(left=int)
    cdef inline int rises(self, int a, int c, bint is_head) except -1

    @cython.locals(p=int, q=int, up=int, entry=int)
    cdef int unslide(self, int a, int c, int home_row, int home_content, bint is_head) except -1
