r"""
The inverse of the bijection, compiled

:mod:`sage_nps.kernel.plain.inverse` defines what this computes.
"""

from cpython cimport array
from libc.string cimport memmove

from sage_nps.kernel.board cimport Board
from sage_nps.kernel.buffers cimport ints
from sage_nps.kernel.checks cimport require_hooks, require_ranks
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
    return undo_slides(board, ranks, hooks, False, poll)


cdef array.array undo_slides(
    Board board, array.array entries, array.array hooks, bint less_content, poll
):
    # The entries must be positive, and the board's padding 0. Finished cells are set to 0 too,
    # so that no backward step enters them. plain/inverse.py explains the arguments.
    cdef const int* lengths = board.shape.data.as_ints
    cdef array.array filling = ints(board.size), offsets = ints(board.rows)
    cdef array.array places = ints(board.rows)
    cdef array.array stack = ints(board.rows * (sizeof(Way) // sizeof(int)))
    cdef int* place = places.data.as_ints  # of each row's cell in the current column
    cdef int* column = offsets.data.as_ints  # H(s, j) - s, so that the update is a plain move
    cdef Way* ways = <Way*> stack.data.as_ints
    cdef Way* way
    cdef int* home
    cdef int i, j, rival, waiting = 0, height = board.rows, done = 0
    cdef Watch watch = watching(poll)
    with nogil:
        board.load(entries.data.as_ints)
        for i in range(1, board.rows):
            place[i] = place[i - 1] + lengths[i - 1]
        for j in range(lengths[0]):
            while lengths[height - 1] <= j:
                height -= 1
            for i in range(height):
                column[i] = hooks.data.as_ints[place[i]] - i
            for i in range(height):
                rival = height - 1
                if waiting:
                    rival = climb(board, ways + waiting - 1, i, j, column, &watch)
                while rival >= 0:
                    way = ways + waiting
                    waiting += 1
                    way.origin = way.row = rival
                    way.arm = column[rival] + rival
                    way.entry = cell_at(board, rival, j + way.arm)[0]
                    way.entry -= less_content * (j + way.arm - rival)
                    rival = climb(board, way, i, j, column, &watch)
                waiting -= 1
                way, home = ways + waiting, cell_at(board, i, j)
                memmove(home + 1, home, way.arm * sizeof(int))
                home[0] = 0
                filling.data.as_ints[place[i]] = way.entry
                place[i] += 1
                memmove(column + i + 1, column + i, (way.origin - i) * sizeof(int))
                done += 1
                watch.done = <double> done / board.size
                tick(&watch, 4 + (way.origin - i + way.arm) // 8)
    return filling


cdef inline int* cell_at(Board board, Py_ssize_t row, Py_ssize_t col) noexcept nogil:
    return board.cells.data.as_ints + board.starts.data.as_ints[row] + col


cdef inline const int* step_back(
    const int* cell, Py_ssize_t rises, Py_ssize_t stride
) noexcept nogil:
    # In bytes, which spares one instruction on the way to the next load.
    cdef Py_ssize_t further = (1 - stride) * <Py_ssize_t> sizeof(int)
    return <const int*> (<const char*> (cell - 1) + (rises & further))


cdef int climb(
    Board board, Way* way, int i, int j, const int* column, Watch* watch
) except -2 nogil:
    # Move the entry back to row i and return -1, or return the row of a candidate that comes first.
    cdef const int* strides = board.strides.data.as_ints
    cdef Py_ssize_t row = way.row, arm = way.arm, stride, rises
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
            rises = (left - up) >> 31  # -1 or 0
            cell[0] = max(up, left)
            cell = <int*> step_back(cell, rises, cell - above)
            above = step_back(above, rises, stride)
            arm += ~rises
            row += rises
    tick(watch, way.row - row + way.arm - arm)
    way.row, way.arm = row, arm
    return row - 1 if row > i else -1
