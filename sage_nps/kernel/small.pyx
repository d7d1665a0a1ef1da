r"""
The commonest small fillings, read and sorted in one compiled call

:mod:`sage_nps.kernel.plain.small` defines what this computes.
"""

cimport cython
from cpython cimport array
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from libc.stdint cimport int64_t

from sage_nps.kernel.arrays cimport rank_values, value_of
from sage_nps.kernel.sorting.sorter cimport Sorter
from sage_nps.kernel.watch cimport Watch, watching

from sage_nps.kernel.arrays import column_order, transpose
from sage_nps.kernel.diagrams import conjugate


cdef enum:
    MOST = 128


cdef struct Filling:
    int rows
    int size
    bint by_rows
    bint is_standard
    int length[MOST]
    int rank[MOST]


@cython.final
@cython.internal
cdef class Plan:
    # Row order is column order on the transpose, whose cells have these places in the filling.
    cdef tuple shape
    cdef Filling model
    cdef array.array places
    cdef Sorter sorter


@cython.final
cdef class SmallSorter:
    """Sorts a filling of at most 128 machine numbers, and returns ``None`` for all else."""

    cdef tuple kinds, tableau, partition, permutation, numbers
    cdef Plan plan  # the last one, since loops run over many fillings of one shape

    def __cinit__(self, tuple kinds not None, tableau, partition, permutation):
        if not kinds:
            raise ValueError("the kernel takes at least one kind of number")
        self.kinds, self.tableau = kinds, (tableau,)
        self.partition, self.permutation = (partition,), (permutation,)
        self.numbers = tuple([kinds[0](k) for k in range(-MOST, MOST + 1)])

    def exchanges(self, filling, order, shape=None):
        """Return the number of exchanges."""
        cdef Filling read
        if self.read(&read, filling, order, shape) is None:
            return None
        cdef int64_t count = run(self.plan_for(&read), &read, NULL, NULL)
        return self.numbers[MOST + count] if count <= MOST else self.kinds[0](count)

    def bijection(self, filling, order, shape=None):
        """Return the shape, the sorted rows, whether they are standard, and the hook values."""
        cdef Filling read
        cdef list entries = self.read(&read, filling, order, shape)
        if entries is None:
            return None
        cdef Plan plan = self.plan_for(&read)
        cdef int result[MOST]
        cdef int hooks[MOST]
        run(plan, &read, result, hooks)
        if read.is_standard:
            rows = rows_of(&read, result, self.numbers, MOST)
        else:
            rising = entries[:]
            for k, entry in enumerate(entries):
                rising[read.rank[k] - 1] = self.kinds[0](entry) if type(entry) is int else entry
            rows = rows_of(&read, result, tuple(rising), -1)
        return plan.shape, rows, read.is_standard, rows_of(&read, hooks, self.numbers, MOST)

    cdef list read(self, Filling* read, filling, order, shape):
        # Returns the entries. No item is read twice, and none passes the end of an array.
        if type(order) is not str or order != "column" and order != "row":
            return None
        read.by_rows, read.rows, read.size = order == "row", 0, 0
        cdef list entries = []
        cdef double length
        if shape is None:
            if not is_list(filling, self.tableau):
                return None
            for row in filling:
                if not is_list(row, ()) or not add_row(read, len(row)):
                    return None
                entries.extend(row)
        else:
            if not is_list(shape, self.partition) or not is_list(filling, self.permutation):
                return None
            for part in shape:
                if not value_of(part, self.kinds, &length) == 1 or not add_row(read, length):
                    return None
            for entry in filling:  # without len, which a Permutation answers in Python
                entries.append(entry)
                if len(entries) > read.size:
                    return None
        if not 0 < read.size == len(entries):
            return None
        cdef double values[MOST]
        cdef double spare[MOST]
        cdef int rising[2 * MOST]
        cdef char seen[MOST + 1]
        cdef int k, kind
        read.is_standard = True
        for k in range(read.size + 1):
            seen[k] = False
        for k in range(read.size):
            kind = value_of(entries[k], self.kinds, values + k)
            if not kind:
                return None
            if kind == 1 and 0 < values[k] <= read.size and not seen[<int> values[k]]:
                read.rank[k] = <int> values[k]
                seen[read.rank[k]] = True
            else:
                read.is_standard = False
        if read.is_standard or rank_values(values, spare, rising, read.size, read.rank):
            return entries
        return None

    cdef Plan plan_for(self, const Filling* read):
        cdef Plan plan = self.plan
        cdef int i = 0
        if plan is not None and plan.model.rows == read.rows and plan.model.by_rows == read.by_rows:
            while i < read.rows and plan.model.length[i] == read.length[i]:
                i += 1
        if i == read.rows:
            return plan
        plan = Plan()
        plan.model = read[0]
        plan.shape = shape = tuple([read.length[i] for i in range(read.rows)])
        plan.places = array.array("i", range(read.size))
        if read.by_rows:
            plan.places, shape = transpose(shape, plan.places), conjugate(shape)
        plan.sorter = Sorter(shape, column_order(shape), 1, True)
        self.plan = plan
        return plan


cdef inline bint is_list(items, tuple classes) except -1:
    return type(items) is tuple or type(items) is list or isinstance(items, classes)


cdef inline bint add_row(Filling* read, double length) noexcept:
    if not 0 < length <= MOST - read.size or read.rows and length > read.length[read.rows - 1]:
        return False
    read.length[read.rows] = <int> length
    read.rows += 1
    read.size += <int> length
    return True


cdef int64_t run(Plan plan, const Filling* read, int* result, int* hooks) except -1:
    # This keeps the GIL and is too short for the watch to report, so threads can share the plan.
    cdef const int* place = plan.places.data.as_ints
    cdef int ranks[MOST]
    cdef int values[MOST]
    cdef int k
    cdef Watch watch = watching(None)
    for k in range(read.size):
        ranks[k] = read.rank[place[k]]
    cdef int64_t count = plan.sorter.run(
        ranks, 1, ranks if result else NULL, values if result else NULL, NULL, &watch, False
    )
    for k in range(read.size if result else 0):
        result[place[k]], hooks[place[k]] = ranks[k], -values[k] if read.by_rows else values[k]
    return count


cdef list rows_of(const Filling* read, const int* values, tuple table, int offset):
    cdef int i, j
    rows = []
    for i in range(read.rows):
        row = PyTuple_New(read.length[i])
        for j in range(read.length[i]):
            entry = table[values[j] + offset]
            Py_INCREF(entry)
            PyTuple_SET_ITEM(row, j, entry)
        values += read.length[i]
        rows.append(row)
    return rows
