r"""
Content tabloids and the hook-content bijection, compiled

:mod:`sage_nps.kernel.plain.tabloids` defines what these functions compute.
"""

from cpython cimport array
from libc.limits cimport INT_MAX
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memmove

from sage_nps.kernel.board cimport Board
from sage_nps.kernel.buffers cimport first_int, ints
from sage_nps.kernel.checks cimport (
    require_hooks,
    require_ints,
    require_key,
    require_output,
    require_shape,
)
from sage_nps.kernel.generator cimport Generator, below, stream
from sage_nps.kernel.inverse cimport undo_slides
from sage_nps.kernel.watch cimport Watch, tick, watching

from sage_nps.kernel.plain.tabloids import LARGEST_ENTRY


def first_fault(shape, array.array entries, int max_entry, bint semistandard):
    r"""
    Return the first cell that keeps this from being a content tabloid, or a semistandard tableau.
    """
    require_ints("entries", entries, require_shape(shape))
    require_max_entry(shape, max_entry)
    cdef array.array lengths = array.array("i", shape)
    cdef const int* row = entries.data.as_ints
    cdef const int* above = NULL
    cdef int i, j, least
    for i in range(len(lengths)):
        for j in range(lengths.data.as_ints[i]):
            least = 1 + i - j
            if semistandard:
                least = max(row[j - 1] if j else 1, above[j] + 1 if i else 1)
            if not least <= row[j] <= max_entry:
                return i, j
        above, row = row, row + lengths.data.as_ints[i]
    return None


def random_tabloid(shape, int max_entry, array.array key, uint64_t number=0):
    """Return the entries of a uniform content tabloid, from one stream of the key."""
    require_shape(shape)
    require_max_entry(shape, max_entry)
    require_key(key)
    cdef Board board = Board(shape, INT_MAX)
    cdef array.array sums = ints(board.size)
    cdef Watch watch = watching(None)
    with nogil:
        draw(board, max_entry, stream(<uint64_t*> key.data.as_voidptr, number), &watch)
        board.store(sums.data.as_ints)
    return with_contents(board, sums, -1)


def sort_tabloid(shape, array.array entries, int max_entry, bint record=False, poll=None):
    r"""
    Return the semistandard entries, the hook values if ``record`` is set, and the number of moves.
    """
    require_tabloid(shape, entries, max_entry, False)
    cdef Board board = Board(shape, INT_MAX)
    cdef array.array result = with_contents(board, entries, 1)
    cdef array.array hooks = ints(board.size if record else 0), scratch = ints(2 * board.rows + 1)
    cdef Watch watch = watching(poll)
    cdef int* values = hooks.data.as_ints if record else NULL
    cdef int64_t moves
    with nogil:
        board.load(result.data.as_ints)
        moves = slide_all(board, values, scratch.data.as_ints, &watch, 1)
        board.store(result.data.as_ints)
    return with_contents(board, result, -1), hooks if record else None, moves


def fill_semistandard(shape, int max_entry, array.array key, uint64_t start, out, poll=None):
    """Write the uniform tableaux numbered from ``start`` into ``out``, each in its bounding box."""
    require_shape(shape)
    require_max_entry(shape, max_entry)
    require_key(key)
    cdef Board board = Board(shape, INT_MAX)
    cdef Py_ssize_t width = shape[0] if shape else 0, box = board.rows * width
    cdef object view = require_output(out, box)  # while it lives, ``out`` cannot be resized
    cdef Py_ssize_t i, j, k, samples = len(view) // box if box else 0
    cdef int* target = first_int(view)
    cdef const int* sums
    cdef Watch watch = watching(poll)
    with nogil:
        for k in range(samples):
            watch.done = <double> k / samples
            draw(board, max_entry, stream(<uint64_t*> key.data.as_voidptr, start + k), &watch)
            slide_all(board, NULL, NULL, &watch, 1.0 / samples)
            for i in range(board.rows):
                sums = board.cells.data.as_ints + board.starts.data.as_ints[i]
                for j in range(board.shape.data.as_ints[i]):
                    target[j] = sums[j] - j + i
                target += width


def unsort_tabloid(shape, array.array entries, array.array hooks, int max_entry, poll=None):
    """Return the content tabloid that is mapped to these semistandard entries and hook values."""
    require_tabloid(shape, entries, max_entry, True)
    require_hooks(shape, hooks)
    cdef Board board = Board(shape, 0)
    return undo_slides(board, with_contents(board, entries, 1), hooks, True, poll)


cdef int require_max_entry(shape, int max_entry) except -1:
    if not len(shape) <= max_entry <= LARGEST_ENTRY:
        raise ValueError(f"the kernel takes a max_entry from {len(shape)} to 2^30, not {max_entry}")
    return 0


cdef int require_tabloid(shape, array.array entries, int max_entry, bint semistandard) except -1:
    cell = first_fault(shape, entries, max_entry, semistandard)
    if cell is not None:
        raise ValueError(f"the kernel finds the entry in cell {cell} outside its range")
    return 0


cdef array.array with_contents(Board board, array.array entries, int sign):
    # An entry that is pushed aside keeps the sum of its value and its content j - i, which is
    # positive. So the board holds these sums.
    cdef array.array result = entries[:]
    cdef int* row = result.data.as_ints
    cdef int i, j
    for i in range(board.rows):
        for j in range(board.shape.data.as_ints[i]):
            row[j] += sign * (j - i)
        row += board.shape.data.as_ints[i]
    return result


cdef int draw(Board board, int max_entry, Generator generator, Watch* watch) except -1 nogil:
    cdef int* sums
    cdef int i, j
    for i in range(board.rows):
        sums = board.cells.data.as_ints + board.starts.data.as_ints[i]
        for j in range(board.shape.data.as_ints[i]):
            sums[j] = 1 + below(&generator, max_entry + j - i)
            tick(watch, 1)
    return 0


cdef int64_t slide_all(
    Board board, int* hooks, int* scratch, Watch* watch, double share
) except -1 nogil:
    # Returns the moves. Unless NULL, ``hooks`` receives the hook values, which takes 2 rows + 1
    # zeros of scratch. The slides make up this share of the work that the watch reports.
    cdef const int* length = board.shape.data.as_ints
    cdef int* place = scratch  # of each row's first cell
    cdef int* column = NULL  # H(s, j) - s, so that the update is a plain move
    cdef Py_ssize_t i, j, end_row, end_column, height = 0
    cdef int64_t moves = 0
    cdef double step = share / max(board.size, 1)
    if hooks:
        column = scratch + board.rows + 1
        for i in range(board.rows):
            place[i + 1] = place[i] + length[i]
    for j in range(length[0] - 1, -1, -1):
        while length[height] > j:
            height += 1
        for i in range(height - 1, -1, -1):
            end_row, end_column = i, j
            slide(board, &end_row, &end_column)
            moves += end_row - i + end_column - j
            if hooks:
                memmove(column + i, column + i + 1, (end_row - i) * sizeof(int))
                column[end_row] = end_column - j - end_row
            watch.done = min(watch.done + step, 1.0)
            tick(watch, 2 + end_row - i + end_column - j)
        for i in range(height if hooks else 0):
            hooks[place[i] + j] = column[i] + i
    return moves


cdef inline void slide(Board board, Py_ssize_t* i, Py_ssize_t* j) noexcept nogil:
    # The sliding entry keeps its value, so its sum changes by one with each move.
    cdef const int* strides = board.strides.data.as_ints
    cdef Py_ssize_t row = i[0], stride, down
    cdef int* cell = board.cells.data.as_ints + board.starts.data.as_ints[row] + j[0]
    cdef int entry = cell[0], right, under
    while True:
        stride = strides[row]
        right, under = cell[1], cell[stride]
        if entry <= min(right - 1, under):
            break
        down = under < right
        cell[0] = min(right, under)
        cell += 1 + (stride - 1 & -down)
        entry += 1 - 2 * down
        row += down
    cell[0] = entry
    i[0], j[0] = row, cell - board.cells.data.as_ints - board.starts.data.as_ints[row]
