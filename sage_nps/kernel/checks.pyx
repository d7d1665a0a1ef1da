r"""
The kernel's checks of its arguments

The loops use their arguments as indices and sizes without looking again. So every
compiled function starts with these checks, whoever calls it.
"""

from cpython cimport array
from cpython.long cimport PyLong_AsLongLongAndOverflow

from numbers import Integral

from sage_nps.kernel.diagrams import Diagram, ShiftedDiagram

from sage_nps.kernel.buffers cimport ints, row_lengths


def check_hooks(shape, array.array hooks):
    """Raise unless each hook value lies between minus the leg and the arm of its cell."""
    require_hooks(shape, hooks)


cdef int indent_of(shape) noexcept:
    return type(shape) is ShiftedDiagram


cdef long long require_parts(shape) except -1:
    # Returns the number of cells. Only these tuples will do: others could change after the check.
    cdef int indent = indent_of(shape), overflow
    cdef long long length, above = MOST_CELLS + indent, size = 0
    if not (indent or type(shape) is tuple or type(shape) is Diagram) or len(shape) > MOST_CELLS:
        raise TypeError("the kernel takes a shape as a tuple")
    for part in <tuple> shape:
        if type(part) is not int and not isinstance(part, Integral):
            raise TypeError(f"the kernel takes integers as row lengths, not {part!r}")
        length = PyLong_AsLongLongAndOverflow(part, &overflow)  # -1 if it overflows
        if not 0 < length <= above - indent:
            raise ValueError(f"the kernel takes no row of length {part} at this place of a shape")
        above = length
        size += above
    return size


cdef int require_shape(shape) except -1:
    if indent_of(shape):
        raise ValueError("this loop of the kernel takes no shifted shape")
    return require_diagram(shape)


cdef int require_diagram(shape) except -1:
    # A straight or a shifted shape.
    cdef long long size = require_parts(shape)
    if size > MOST_CELLS:
        raise ValueError(f"the kernel takes at most 2^29 cells, not {size}")
    return size


cdef int require_ints(str name, array.array values, Py_ssize_t length) except -1:
    if values is None or values.ob_descr.typecode != ord("i"):
        raise TypeError(f"the kernel takes {name} as an array of type 'i'")
    if len(values) != length:
        raise ValueError(f"the kernel expects {length} {name}, not {len(values)}")
    return 0


cdef int require_range(str name, array.array values, long long low, long long high) except -1:
    require_ints(name, values, len(values))
    cdef const int* value = values.data.as_ints
    cdef Py_ssize_t k, length = len(values)
    cdef int least, most
    if length:
        least = most = value[0]
        for k in range(length):
            least, most = min(least, value[k]), max(most, value[k])
        if least < low or most > high:
            raise ValueError(f"the kernel takes {name} from {low} to {high}, not {least} to {most}")
    return 0


cdef int require_ranks(array.array ranks, Py_ssize_t size) except -1:
    require_ints("ranks", ranks, size)
    count_fillings(ranks, size)
    return 0


cdef Py_ssize_t count_fillings(array.array ranks, Py_ssize_t size) except -1:
    # They stand one after another, and each has the ranks 1 to size.
    require_range("ranks", ranks, 1, size)
    cdef Py_ssize_t samples = len(ranks) // max(size, 1)
    require_ints("ranks", ranks, samples * size)
    if not has_each_rank(ranks, size):
        raise ValueError("the kernel takes each rank once")
    return samples


cdef bint has_each_rank(array.array values, Py_ssize_t size) except -1:
    # Each filling flips all marks, so they need not be cleared for the next.
    cdef array.array marks = ints(size // 4 + 1)
    cdef char* seen = marks.data.as_chars
    cdef const int* value = values.data.as_ints
    cdef Py_ssize_t k, sample
    cdef char mark
    for sample in range(len(values) // max(size, 1)):
        mark = 1 - sample % 2
        for k in range(size):
            if value[k] < 1 or value[k] > size or seen[value[k]] == mark:
                return False
            seen[value[k]] = mark
        value += size
    return True


cdef bint rises(const int* length, const int* row) noexcept:
    # Whether the values rise along the rows and down the columns. The lengths end with 0.
    cdef Py_ssize_t j
    cdef bint falls = False
    while length[0]:
        for j in range(1, length[0]):
            falls |= row[j - 1] >= row[j]
        for j in range(length[1]):
            falls |= row[j] >= row[length[0] + j]
        row += length[0]
        length += 1
    return not falls


cdef int require_order(shape, array.array order, bint whole) except -1:
    # A cell is visited after those to its right and below it.
    require_ints("visits", order, require_diagram(shape) if whole else len(order))
    require_range("rows to visit", order, 0, len(shape) - 1)
    cdef array.array lengths = row_lengths(shape)
    cdef int* unvisited = lengths.data.as_ints
    cdef Py_ssize_t k, i, indent = indent_of(shape)
    for k in range(len(order)):
        i = order.data.as_ints[k]
        unvisited[i] -= 1
        if unvisited[i] < unvisited[i + 1] + (indent if unvisited[i + 1] else 0):
            raise ValueError(f"visit {k} of the order, in row {i}, comes too early or has no cell")
    return 0


cdef int require_column_order(shape, array.array order) except -1:
    # Accepts a start of column order too.
    require_order(shape, order, False)
    cdef array.array lengths = row_lengths(shape)
    cdef Py_ssize_t k, row = 0, height = 0, column = lengths.data.as_ints[0]
    for k in range(len(order)):
        if row == 0:
            while lengths.data.as_ints[height] >= column:
                height += 1
            row, column = height, column - 1
        row -= 1
        if order.data.as_ints[k] != row:
            raise ValueError("the kernel records hook values in column order only")
    return 0


cdef int require_hooks(shape, array.array hooks, Py_ssize_t samples=1) except -1:
    require_ints("hook values", hooks, samples * require_shape(shape))
    cdef array.array lengths = row_lengths(shape)
    cdef array.array columns = ints(shape[0] if shape else 0)
    cdef const int* length = lengths.data.as_ints
    cdef int* height = columns.data.as_ints
    cdef Py_ssize_t i, j, known = 0, rows = len(shape)
    cdef const int* row = hooks.data.as_ints
    for i in range(len(shape) - 1, -1, -1):
        for j in range(known, length[i]):
            height[j] = i + 1
        known = length[i]
    for _ in range(samples):
        for i in range(rows):
            for j in range(length[i]):
                if not i - height[j] < row[j] < length[i] - j:
                    raise ValueError(
                        f"the hook value {row[j]} in cell {i, j} is outside its range "
                        f"from {i + 1 - height[j]} to {length[i] - j - 1}"
                    )
            row += length[i]
    return 0


cdef int require_key(array.array key) except -1:
    if key is None or key.typecode != "Q" or len(key) != 4:
        raise TypeError("the kernel takes a key as an array of four words of type 'Q'")
    return 0


cdef object require_output(out, Py_ssize_t box):
    # Returns a view of a buffer that has room for a whole number of boxes.
    view = memoryview(out)
    if view.readonly or view.format != "i" or view.ndim != 1 or not view.c_contiguous:
        raise TypeError("the kernel writes samples into a flat, writable buffer of type 'i'")
    if len(view) % box if box else len(view):
        raise ValueError(f"the kernel cannot cut {len(view)} places into samples of {box}")
    return view
