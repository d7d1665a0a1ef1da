r"""
Content tabloids and the hook-content bijection, compiled

:mod:`sage_nps.kernel.plain.tabloids` defines what these functions compute.

An entry that a slide pushes aside keeps the sum of its value and its content `j - i`, which is
positive. So the sort works on these sums. The sliding entry keeps its value, and so its sum changes
by one with each move.
"""

from cpython cimport array
from libc.stdint cimport int64_t, uint64_t

from sage_nps.kernel.board cimport Board
from sage_nps.kernel.buffers cimport first_int, ints, row_lengths
from sage_nps.kernel.checks cimport (
    require_hooks,
    require_ints,
    require_key,
    require_output,
    require_shape,
)
from sage_nps.kernel.generator cimport Generator, below, stream
from sage_nps.kernel.inverse cimport undo_slides
from sage_nps.kernel.sorting.sorter cimport Sorter
from sage_nps.kernel.watch cimport Watch, tick, watching

from sage_nps.kernel.arrays import column_order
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
    cdef array.array sums = ints(require_shape(shape)), lengths = row_lengths(shape)
    require_max_entry(shape, max_entry)
    require_key(key)
    cdef Generator generator = stream(<uint64_t*> key.data.as_voidptr, number)
    cdef Watch watch = watching(None)
    with nogil:
        draw(lengths.data.as_ints, max_entry, generator, sums.data.as_ints, &watch)
    return with_contents(shape, sums, -1)


def sort_tabloid(shape, array.array entries, int max_entry, bint record=False, poll=None):
    r"""
    Return the semistandard entries, the hook values if ``record`` is set, and the number of moves.
    """
    require_tabloid(shape, entries, max_entry, False)
    cdef Sorter sorter = Sorter(shape, column_order(shape), 1, record, True)
    cdef array.array sums = with_contents(shape, entries, 1)
    cdef array.array hooks = ints(sorter.size if record else 0)
    cdef Watch watch = watching(poll)
    cdef int* values = hooks.data.as_ints if record else NULL
    cdef int64_t moves
    with nogil:
        moves = sorter.run(sums.data.as_ints, 1, sums.data.as_ints, values, NULL, &watch, True)
    return with_contents(shape, sums, -1), hooks if record else None, moves


def fill_semistandard(shape, int max_entry, array.array key, uint64_t start, out, poll=None):
    """Write the uniform tableaux numbered from ``start`` into ``out``, each in its bounding box."""
    cdef array.array drawn = ints(require_shape(shape)), lengths = row_lengths(shape)
    require_max_entry(shape, max_entry)
    require_key(key)
    cdef Sorter sorter = Sorter(shape, column_order(shape), 1, False, True)
    cdef const int* length = lengths.data.as_ints
    cdef Py_ssize_t rows = len(shape), width = length[0], box = rows * width
    cdef object view = require_output(out, box)  # while it lives, ``out`` cannot be resized
    cdef Py_ssize_t i, j, k, samples = len(view) // box if box else 0
    cdef int* target = first_int(view)
    cdef const uint64_t* key_words = <uint64_t*> key.data.as_voidptr
    cdef int* sums
    cdef Watch watch = watching(poll)
    with nogil:
        for k in range(samples):
            sums, watch.done = drawn.data.as_ints, <double> k / samples
            draw(length, max_entry, stream(key_words, start + k), sums, &watch)
            sorter.run(sums, 1, sums, NULL, NULL, &watch, samples == 1)
            for i in range(rows):
                for j in range(length[i]):
                    target[j] = sums[j] - j + i
                sums += length[i]
                target += width


def unsort_tabloid(shape, array.array entries, array.array hooks, int max_entry, poll=None):
    """Return the content tabloid that is mapped to these semistandard entries and hook values."""
    require_tabloid(shape, entries, max_entry, True)
    require_hooks(shape, hooks)
    cdef Watch watch = watching(poll)
    return undo_slides(Board(shape, 0), with_contents(shape, entries, 1), hooks, 1, True, &watch)


cdef int require_max_entry(shape, int max_entry) except -1:
    if not len(shape) <= max_entry <= LARGEST_ENTRY:
        raise ValueError(f"the kernel takes a max_entry from {len(shape)} to 2^30, not {max_entry}")
    return 0


cdef int require_tabloid(shape, array.array entries, int max_entry, bint semistandard) except -1:
    cell = first_fault(shape, entries, max_entry, semistandard)
    if cell is not None:
        raise ValueError(f"the kernel finds the entry in cell {cell} outside its range")
    return 0


cdef array.array with_contents(shape, array.array entries, int sign):
    cdef array.array result = entries[:]
    cdef int* row = result.data.as_ints
    cdef int i, j, length
    for i, length in enumerate(shape):
        for j in range(length):
            row[j] += sign * (j - i)
        row += length
    return result


cdef int draw(
    const int* length, int max_entry, Generator generator, int* sums, Watch* watch
) except -1 nogil:
    cdef int j, i = 0
    while length[i]:
        for j in range(length[i]):
            sums[j] = 1 + below(&generator, max_entry + j - i)
            tick(watch, 1)
        sums += length[i]
        i += 1
    return 0
