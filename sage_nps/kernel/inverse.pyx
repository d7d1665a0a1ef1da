r"""
The inverse of the bijection, compiled

:mod:`sage_nps.kernel.plain.inverse` defines what this computes.
"""

from cpython cimport array
from libc.string cimport memmove

from sage_nps.kernel.board cimport Board
from sage_nps.kernel.buffers cimport ints
from sage_nps.kernel.checks cimport count_fillings, require_hooks, require_ranks, rises
from sage_nps.kernel.sorting.batch cimport LANES, Batch
from sage_nps.kernel.sorting.sorter cimport takes_batches
from sage_nps.kernel.watch cimport Watch, tick, watching


cdef extern from *:
    """
    #ifdef __GNUC__
    #define prefetch_near(cell, offset) \\
        __builtin_prefetch((void *) ((uintptr_t) (cell) + (offset) * sizeof(int)))
    #else
    #define prefetch_near(cell, offset)
    #endif
    """
    # The address need not lie in the array.
    void prefetch_near(const int* cell, Py_ssize_t offset) noexcept nogil
    bint unlikely(bint condition) noexcept nogil


# An entry on its way back from row ``origin``. It has reached ``row``, ``arm`` cells right of the
# current column.
cdef struct Way:
    int origin
    int row
    int arm
    int entry


def unsort(shape, array.array ranks, array.array hooks, poll=None):
    """Return the filling that column order maps to these sorted ranks and hook values."""
    cdef Board board = Board(shape, 0)
    require_ranks(ranks, board.size)
    require_hooks(shape, hooks)
    cdef Watch watch = watching(poll)
    return undo_slides(board, ranks, hooks, 1, False, &watch)


def unsort_many(shape, array.array ranks, array.array hooks, poll=None):
    """Return what :func:`unsort` does for pairs that stand one after another."""
    cdef Board board = Board(shape, 0)
    cdef Py_ssize_t k, place, samples = count_fillings(ranks, board.size)
    require_hooks(shape, hooks, samples)
    for k in range(samples):
        if not rises(board.shape.data.as_ints, ranks.data.as_ints + k * board.size):
            raise ValueError("the kernel takes sorted ranks")
    cdef Watch watch = watching(poll)
    # On a thin shape most exchanges are undone by moving a whole row or column.
    cdef double thickness = min(board.rows, board.shape.data.as_ints[0])
    if not takes_batches(shape, samples, 8, min(thickness * thickness / 3, 5)):
        return undo_slides(board, ranks, hooks, samples, False, &watch)
    cdef Batch batch = Batch(shape)
    cdef array.array result = ints(len(ranks))
    with nogil:
        k = 0
        while k < samples:
            place, watch.done = k * board.size, <double> k / samples
            batch.unsort(
                ranks.data.as_ints + place, hooks.data.as_ints + place, min(LANES, samples - k),
                result.data.as_ints + place, &watch,
            )
            k += LANES
    return result


cdef array.array undo_slides(
    Board board, array.array entries, array.array hooks, Py_ssize_t samples, bint less_content,
    Watch* watch,
):
    # The entries must be positive, and the board's padding 0. Finished cells are set to 0 too,
    # so that no backward step enters them. plain/inverse.py explains the arguments.
    cdef array.array filling = ints(samples * board.size), scratch = ints(2 * board.rows)
    cdef array.array stack = ints(board.rows * (sizeof(Way) // sizeof(int)))
    cdef Py_ssize_t k, first
    with nogil:
        for k in range(samples):
            first, watch.done = k * board.size, <double> k / samples
            board.load(entries.data.as_ints + first)
            undo_all(
                board, hooks.data.as_ints + first, filling.data.as_ints + first, less_content,
                scratch.data.as_ints, <Way*> stack.data.as_ints, watch, 1.0 / samples,
            )
    return filling


cdef int undo_all(
    Board board, const int* hooks, int* filling, bint less_content, int* scratch, Way* ways,
    Watch* watch, double share,
) except -1 nogil:
    cdef const int* lengths = board.shape.data.as_ints
    cdef int* place = scratch  # of each row's cell in the current column
    cdef int* column = scratch + board.rows  # H(s, j) - s, so that the update is a plain move
    cdef Way* way
    cdef int* home
    cdef int i, j, rival, waiting = 0, height = board.rows
    cdef double step = share / max(board.size, 1)
    for i in range(board.rows):
        place[i] = place[i - 1] + lengths[i - 1] if i else 0
    for j in range(lengths[0]):
        while lengths[height - 1] <= j:
            height -= 1
        for i in range(height):
            column[i] = hooks[place[i]] - i
        for i in range(height):
            rival = height - 1
            if waiting:
                rival = climb(board, ways + waiting - 1, i, j, column, watch)
            while rival >= 0:
                way = ways + waiting
                waiting += 1
                way.origin = way.row = rival
                way.arm = column[rival] + rival
                way.entry = cell_at(board, rival, j + way.arm)[0]
                way.entry -= less_content * (j + way.arm - rival)
                rival = climb(board, way, i, j, column, watch)
            waiting -= 1
            way, home = ways + waiting, cell_at(board, i, j)
            memmove(home + 1, home, way.arm * sizeof(int))
            home[0] = 0
            filling[place[i]] = way.entry
            place[i] += 1
            memmove(column + i + 1, column + i, (way.origin - i) * sizeof(int))
            watch.done = min(watch.done + step, 1.0)
            tick(watch, 4 + (way.origin - i + way.arm) // 8)
    return 0


cdef inline int* cell_at(Board board, Py_ssize_t row, Py_ssize_t col) noexcept nogil:
    return board.cells.data.as_ints + board.starts.data.as_ints[row] + col


cdef inline const int* step_back(
    const int* cell, Py_ssize_t is_up, Py_ssize_t stride
) noexcept nogil:
    # In bytes, which spares one instruction on the way to the next load.
    cdef Py_ssize_t further = (1 - stride) * <Py_ssize_t> sizeof(int)
    return <const int*> (<const char*> (cell - 1) + (is_up & further))


cdef int climb(
    Board board, Way* way, int i, int j, const int* column, Watch* watch
) except -2 nogil:
    # Move the entry back to row i and return -1, or return the row of a candidate that comes first.
    cdef const int* strides = board.strides.data.as_ints
    cdef Py_ssize_t row = way.row, arm = way.arm, stride, is_up
    cdef int* cell = cell_at(board, row, j + arm)
    cdef const int* above
    cdef Py_ssize_t up, left
    # Far from the diagonal most steps go one way, and a branch is guessed well. Near it the
    # direction is a coin toss, and arithmetic is faster.
    if row - i > 6 * arm or arm > 6 * (row - i):
        while row > i:
            stride = strides[row - 1]
            up, left = (cell - stride)[0], (cell - 1)[0]
            if up <= left:
                cell[0] = left
                cell -= 1
                arm -= 1
            elif column[row - 1] + row - 1 < arm:
                cell[0] = up
                cell -= stride
                row -= 1
            else:
                break
    elif row > i:
        above = cell - strides[row - 1]
        while row > i:
            up, left = above[0], (cell - 1)[0]
            if unlikely(column[row - 1] + row - 1 >= arm) and up > left:
                break
            stride = strides[row - 2] if row > 1 else 0
            prefetch_near(above, -8 * stride - 8)
            is_up = (left - up) >> 31  # -1 or 0
            cell[0] = max(up, left)
            cell = <int*> step_back(cell, is_up, cell - above)
            above = step_back(above, is_up, stride)
            arm += ~is_up
            row += is_up
    tick(watch, way.row - row + way.arm - arm)
    way.row, way.arm = row, arm
    return row - 1 if row > i else -1
