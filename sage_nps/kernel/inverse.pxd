from cpython cimport array

from sage_nps.kernel.board cimport Board
from sage_nps.kernel.watch cimport Watch


cdef array.array undo_slides(
    Board board, array.array entries, array.array hooks, Py_ssize_t samples, bint less_content,
    Watch* watch,
)
