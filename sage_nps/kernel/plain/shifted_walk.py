r"""
The hook walk on a shifted shape
"""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate

from sage_nps.kernel.plain.generator import below, stream
from sage_nps.kernel.rows import Poll, flatten


def shifted_hook_walk(shape: tuple[int, ...], key: array, poll: Poll = None) -> array:
    r"""
    Return the ranks of a uniform shifted standard tableau, by Sagan's walk.

    From a uniform empty cell, jump to a uniform other cell of its hook until a corner
    is reached. The hook of `(i, j)` has its arm, its leg, and then all of row `j + 1`.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.shifted_walk import shifted_hook_walk
        sage: list(shifted_hook_walk((3, 1), [1, 2, 3, 4])) in ([1, 2, 3, 4], [1, 2, 4, 3])
        True
    """
    return shifted_walk(shape, stream(key, 0), poll)


def shifted_walk(shape: tuple[int, ...], words: Iterator[int], poll: Poll) -> array:
    """Return the ranks that the walk finds with these random words."""
    width = max(shape, default=0)
    lengths, heights = [*shape] + [0] * (width + 1 - len(shape)), [0] * width
    for i, length in enumerate(shape):
        heights[i : i + length] = [i + 1] * length
    rows = [[0] * length for length in shape]
    size, total = sum(shape), 0
    for left in range(size, 0, -1):
        # The start is drawn from a slightly stale list of cells, and again if it is filled.
        if total == 0 or left < total - total // 16:
            total, first = left, [0, *accumulate(lengths[: len(shape)])]
        while True:
            cell = below(words, total)
            i = bisect_right(first, cell) - 1
            if cell - first[i] < lengths[i]:
                break
        j = i + cell - first[i]
        while True:
            arm, leg = i + lengths[i] - j - 1, heights[j] - i - 1
            if arm + leg == 0:
                break
            step = below(words, arm + leg + lengths[j + 1])
            if step < arm:
                j += step + 1
            elif step < arm + leg:
                i += step - arm + 1
            else:
                i, j = j + 1, j + 1 + step - arm - leg
        rows[i][j - i] = left
        lengths[i] -= 1
        heights[j] -= 1
        if poll:
            poll(1 - left / size)
    return flatten(rows)
