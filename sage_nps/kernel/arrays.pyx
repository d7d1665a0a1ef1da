r"""
Between rows of Python objects and flat arrays, compiled

:mod:`sage_nps.kernel.plain.arrays` defines what these functions compute.
"""

from cpython cimport array
from cpython.float cimport PyFloat_AsDouble
from cpython.object cimport Py_TYPE, PyObject, PyTypeObject
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM

from sage_nps.kernel.buffers cimport ints, row_lengths, words
from sage_nps.kernel.checks cimport (
    has_each_rank,
    indent_of,
    require_diagram,
    require_ints,
    require_range,
    require_ranks,
    require_shape,
    rises,
)
from sage_nps.kernel.watch cimport Watch, tick, watching


cdef extern from "Python.h":
    PyObject** PySequence_Fast_ITEMS(object sequence)
    bint PyType_IS_GC(PyTypeObject* kind)
    void PyObject_GC_UnTrack(void* item)
    # With NULL, a value that is too large is clipped.
    Py_ssize_t PyNumber_AsSsize_t(object number, PyObject* error) except? -1


cdef extern from *:
    """
    #ifdef __GNUC__
    #define prefetch __builtin_prefetch
    #else
    #define prefetch(address)
    #endif
    """
    # The entries of a shuffled filling lie all over the heap, so they are asked for early.
    void prefetch(const void* address) noexcept nogil


def small_integers(rows, tuple types):
    r"""
    Return the entries as one array, or ``None`` unless all are integers of these types that fit.
    """
    rows = as_tuples(rows)
    cdef array.array result = ints(count_entries(rows))
    cdef Watch watch = watching(None)
    cdef Py_ssize_t j, value, place = 0
    cdef tuple row
    known = None
    for row in rows:
        for j in range(len(row)):
            if j + 16 < len(row):
                prefetch(PySequence_Fast_ITEMS(row)[j + 16])
            entry = row[j]
            if type(entry) is not known:
                known = type(entry)
                if known not in types:
                    return None
            value = PyNumber_AsSsize_t(entry, NULL)
            if value != <int> value:
                return None
            result.data.as_ints[place] = <int> value
            place += 1
            tick(&watch, 30)
    return result


def rank_numbers(rows, tuple kinds not None, tuple integers not None=()):
    """Return the ranks and the rising entries, or ``None`` unless all are distinct as floats."""
    rows, (integer, *_) = as_tuples(rows), kinds
    cdef Py_ssize_t place, k = 0, size = count_entries(rows)
    require_diagram((size,) if size else ())
    cdef array.array values = words(2 * size), places = ints(2 * size), ranks = ints(size)
    cdef double* value = values.data.as_doubles
    cdef Watch watch = watching(None)
    for row in rows:
        for entry in <tuple> row:
            if not value_of(entry, kinds, value + k):
                return None
            k += 1
            tick(&watch, 30)
    if size and not rank_values(value, value + size, places.data.as_ints, size, ranks.data.as_ints):
        return None
    cdef list rising = [None] * size
    k = 0
    for row in rows:
        for entry in <tuple> row:
            if type(entry) is int:
                place = entry
                entry = integers[place] if 0 <= place < len(integers) else integer(entry)
            rising[ranks.data.as_ints[k] - 1] = entry
            k += 1
            tick(&watch, 50)
    return ranks, rising


cdef int value_of(entry, tuple kinds, double* value) except -1:
    # Returns 1 for an integer, 2 for a float that is no NaN, and 0 for all else. Rounding
    # can make two integers equal, but never turn them round.
    cdef Py_ssize_t integer
    if type(entry) is kinds[0] or type(entry) is int:
        integer = PyNumber_AsSsize_t(entry, NULL)
        value[0] = integer
        return -9e18 < value[0] < 9e18
    for kind in kinds:
        if type(entry) is kind:
            value[0] = PyFloat_AsDouble(entry)
            return 2 * (value[0] == value[0])
    return 0


cdef bint rank_values(
    double* values, double* spare, int* places, Py_ssize_t size, int* ranks
) except -1:
    # Returns whether the values are distinct. ``places`` has room for twice the size. This is a
    # merge sort without branches, since qsort is slower and cannot be interrupted.
    cdef int* spare_places = places + size
    cdef Py_ssize_t k, left, right, middle, end, taken, width = 1
    cdef bint is_right
    cdef Watch watch = watching(None)
    for k in range(size):
        places[k] = k
    while width < size:
        k = 0
        while k < size:
            left, middle, end = k, min(k + width, size), min(k + 2 * width, size)
            right = middle
            while left < middle and right < end:
                is_right = values[right] < values[left]
                taken = left + ((right - left) & -<Py_ssize_t> is_right)
                spare[k], spare_places[k] = values[taken], places[taken]
                k, left, right = k + 1, left + 1 - is_right, right + is_right
            taken = left if left < middle else right
            while k < end:
                spare[k], spare_places[k] = values[taken], places[taken]
                k, taken = k + 1, taken + 1
        values, spare, places, spare_places = spare, values, spare_places, places
        width *= 2
        tick(&watch, size)
    for k in range(size):
        if k and values[k - 1] == values[k]:
            return False
        ranks[places[k]] = k + 1
    return True


cdef tuple as_tuples(rows):
    rows = tuple(rows)
    for row in <tuple> rows:
        if type(row) is not tuple:
            raise TypeError("the kernel takes rows as tuples")
    return rows


cdef Py_ssize_t count_entries(tuple rows) noexcept:
    cdef Py_ssize_t size = 0
    for row in rows:
        size += len(<tuple> row)
    return size


def is_permutation(array.array values):
    r"""Return whether the values are `1, \ldots, n` in some order."""
    require_ints("values", values, len(values))
    return has_each_rank(values, len(values))


def is_sorted(shape, array.array values):
    """Return whether the values rise along the rows and down the columns."""
    require_ints("values", values, require_shape(shape))
    cdef array.array lengths = row_lengths(shape)
    return rises(lengths.data.as_ints, values.data.as_ints)


def gather(shape, array.array indices, table, int lowest):
    """Return the rows of the shape, with ``table[index - lowest]`` for each index."""
    table = tuple(table)
    require_range("indices", indices, lowest, lowest + len(table) - 1)
    return build_rows(shape, indices, table, None, lowest, 0)


def numbers(shape, array.array ranks, kind):
    """Return the rows of the shape, with ``kind(rank)`` for each rank."""
    # Adding two of Sage's integers is twice as fast as converting one. ZZ.range is as fast, but
    # an interrupt inside it can crash Sage.
    require_range("ranks", ranks, 0, len(ranks))
    cdef int size = len(ranks), bits = 8
    while size >> bits > 1 << bits:  # two tables of equal length take the least cache
        bits += 1
    cdef int step = 1 << bits
    low = tuple([kind(k) for k in range(min(size + 1, step))])
    high = [kind(k * step) for k in range(size // step + 1)] if size >= step else None
    return build_rows(shape, ranks, low, high, 0, bits)


cdef list build_rows(shape, array.array indices, tuple table, list high, int lowest, int bits):
    require_ints("entries", indices, require_diagram(shape))
    cdef const int* index = indices.data.as_ints
    cdef Py_ssize_t j, length, place = 0
    cdef Watch watch = watching(None)
    cdef bint may_form_cycle
    rows = []
    for length in shape:
        row, may_form_cycle = PyTuple_New(length), False
        for j in range(length):
            if high is None:
                entry = table[index[place] - lowest]
            else:
                entry = high[index[place] >> bits] + table[index[place] & (1 << bits) - 1]
            Py_INCREF(entry)
            PyTuple_SET_ITEM(row, j, entry)
            may_form_cycle |= PyType_IS_GC(Py_TYPE(entry))
            place += 1
            tick(&watch, 30)
        if not may_form_cycle:
            PyObject_GC_UnTrack(<void*> row)  # as the collector would, after a slow look at it
        rows.append(row)
    return rows


def rearrange(rows, array.array ranks, array.array wanted):
    """Return the entries of the rows, which have these ranks, arranged by the wanted ranks."""
    rows = as_tuples(rows)
    cdef Py_ssize_t j, length, size = count_entries(rows)
    require_ranks(ranks, size)
    require_ranks(wanted, size)
    # The table owns each entry until it moves on. So the entries are touched only once, in the
    # order given, which tends to be their order in memory.
    cdef tuple row, table = PyTuple_New(size + 1)
    PyObject_GC_UnTrack(<void*> table)
    cdef PyObject** of_rank = PySequence_Fast_ITEMS(table)
    cdef PyObject** items
    cdef const int* rank = ranks.data.as_ints
    cdef Watch watch = watching(None)
    cdef bint may_form_cycle = False
    for row in rows:
        items, length = PySequence_Fast_ITEMS(row), len(row)
        for j in range(length):
            if j + 16 < length:
                prefetch(items[j + 16])
                prefetch(of_rank + rank[j + 16])
            Py_INCREF(<object> items[j])
            of_rank[rank[j]] = items[j]
            may_form_cycle |= PyType_IS_GC(Py_TYPE(<object> items[j]))
            tick(&watch, 10)
        rank += length
    rank, result = wanted.data.as_ints, []
    for length in map(len, rows):
        row = PyTuple_New(length)
        items = PySequence_Fast_ITEMS(row)
        for j in range(length):
            if j + 16 < length:
                prefetch(of_rank + rank[j + 16])
            items[j] = of_rank[rank[j]]
            of_rank[rank[j]] = NULL
            tick(&watch, 10)
        rank += length
        if length and not may_form_cycle:
            PyObject_GC_UnTrack(<void*> row)
        result.append(row)
    return result


def transpose(shape, array.array values, int sign=1):
    """Return the values column by column, times ``sign``."""
    require_ints("values", values, require_shape(shape))
    cdef array.array result = ints(len(values)), columns = ints(shape[0] + 1 if shape else 1)
    cdef int* free_place = columns.data.as_ints
    cdef Py_ssize_t j, length, place = 0
    for length in shape:
        for j in range(length):
            free_place[j + 1] += 1
    for j in range(1, len(columns)):
        free_place[j] += free_place[j - 1]
    for length in shape:
        for j in range(length):
            result.data.as_ints[free_place[j]] = sign * values.data.as_ints[place]
            free_place[j] += 1
            place += 1
    return result


def column_order(shape):
    """Return the row of each cell, column by column from the right, each from the bottom."""
    cdef array.array visits = ints(require_diagram(shape)), lengths = row_lengths(shape)
    cdef const int* length = lengths.data.as_ints
    cdef Py_ssize_t i, j, height = 0, place = 0, rows = len(shape), indent = indent_of(shape)
    for j in range(length[0] - 1, -1, -1):
        while height < rows and indent * height + length[height] > j:
            height += 1
        # Row i of a shifted shape starts in column i.
        for i in range(min(height - 1, j) if indent else height - 1, -1, -1):
            visits.data.as_ints[place] = i
            place += 1
    return visits
