r"""
Content tabloids and the hook-content bijection
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sage_nps.kernel.plain.generator import below, stream
from sage_nps.kernel.plain.inverse import undo_slides
from sage_nps.kernel.plain.sampling import fill_boxes
from sage_nps.kernel.rows import Poll, flatten, split

# With any content added, an entry up to this stays below the compiled kernel's padding.
LARGEST_ENTRY = 2**30


def first_fault(
    shape: tuple[int, ...], entries: Sequence[int], max_entry: int, semistandard: bool
) -> tuple[int, int] | None:
    r"""
    Return the first cell that keeps this from being a content tabloid, or a semistandard tableau.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.tabloids import first_fault
        sage: first_fault((2, 1), [1, 0, 3], 3, False), first_fault((2, 1), [1, 0, 3], 3, True)
        (None, (0, 1))
    """
    rows = split(shape, entries)
    for i, row in enumerate(rows):
        for j, entry in enumerate(row):
            least = 1 + i - j
            if semistandard:
                least = max(row[j - 1] if j else 1, rows[i - 1][j] + 1 if i else 1)
            if not least <= entry <= max_entry:
                return i, j
    return None


def random_tabloid(
    shape: tuple[int, ...], max_entry: int, key: array, number: int = 0
) -> Sequence[int]:
    r"""
    Return the entries of a uniform content tabloid, from one stream of the key.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.tabloids import random_tabloid
        sage: random_tabloid((1, 1), 2r, [1, 2, 3, 4])[1]
        2
    """
    words = stream(key, number)
    least = (1 + i - j for i, length in enumerate(shape) for j in range(length))
    return _flat((low + _below_any(words, max_entry + 1 - low) for low in least), max_entry)


def sort_tabloid(
    shape: tuple[int, ...],
    entries: Sequence[int],
    max_entry: int,
    record: bool = False,
    poll: Poll = None,
) -> tuple[Sequence[int], array | None, int]:
    r"""
    Return the semistandard entries, the hook values if ``record`` is set, and the number of moves.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.tabloids import sort_tabloid
        sage: sort_tabloid((2, 1), [1, 0, 3], 3, True)
        (array('i', [1, 1, 3]), array('i', [1, 0, 0]), 1)
    """
    rows = [*split(shape, entries), []]
    hooks = [[0] * length for length in shape]
    beyond = max_entry + 2  # stands for a missing neighbour
    height = moves = done = 0
    for j in reversed(range(max(shape, default=0))):
        while len(rows[height]) > j:
            height += 1
        for i in reversed(range(height)):
            a, b, entry = i, j, rows[i][j]
            while True:
                right = rows[a][b + 1] if b + 1 < len(rows[a]) else beyond
                under = rows[a + 1][b] if b < len(rows[a + 1]) else beyond
                if entry <= right and entry < under:
                    break
                if right + 1 < under:
                    rows[a][b] = right + 1
                    b += 1
                else:
                    rows[a][b] = under - 1
                    a += 1
            rows[a][b] = entry
            moves += a - i + b - j
            if record:
                for s in range(i, a):
                    hooks[s][j] = hooks[s + 1][j] - 1
                hooks[a][j] = b - j
            done += 1
            if poll:
                poll(done / len(entries))
    result = _flat((entry for row in rows for entry in row), max_entry)
    return result, flatten(hooks) if record else None, moves


def fill_semistandard(
    shape: tuple[int, ...], max_entry: int, key: array, start: int, out: Any, poll: Poll = None
) -> None:
    r"""
    Write the uniform tableaux numbered from ``start`` into ``out``, each in its bounding box.

    ``out`` is a flat buffer. It keeps what it holds outside the diagrams.
    """

    def draw(k: int, report: Poll) -> Sequence[int]:
        tabloid = random_tabloid(shape, max_entry, key, start + k)
        return sort_tabloid(shape, tabloid, max_entry, poll=report)[0]

    fill_boxes(shape, draw, out, poll)


def unsort_tabloid(
    shape: tuple[int, ...], entries: Sequence[int], hooks: array, max_entry: int, poll: Poll = None
) -> Sequence[int]:
    r"""
    Return the content tabloid that is mapped to these semistandard entries and hook values.

    An entry that is pushed aside keeps the sum of its value and its content. On these
    sums, the backward steps are those of the inverse for standard tableaux.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.tabloids import unsort_tabloid
        sage: unsort_tabloid((2, 1), [1, 1, 3], [1, 0, 0], 3)
        array('i', [1, 0, 3])
    """
    rows = split(shape, entries)
    rows = [[entry + j - i for j, entry in enumerate(row)] for i, row in enumerate(rows)]
    undo_slides(rows, hooks, True, poll)
    return _flat((entry for row in rows for entry in row), max_entry)


def _flat(entries: Iterable[int], max_entry: int) -> Sequence[int]:
    return array("i", entries) if max_entry <= LARGEST_ENTRY else list(entries)


def _below_any(words: Iterator[int], bound: int) -> int:
    if bound <= 2**32:
        return below(words, bound)
    bits = (bound - 1).bit_length()
    while True:
        digits = b"".join(next(words).to_bytes(8, "big") for _ in range(0, bits, 64))
        if (value := int.from_bytes(digits, "big") >> -bits % 64) < bound:
            return value
