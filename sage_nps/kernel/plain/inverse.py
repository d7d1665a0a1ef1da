r"""
The inverse of the bijection
"""

from __future__ import annotations

from array import array

from sage_nps.kernel.plain import Poll
from sage_nps.kernel.plain.arrays import flatten, split


def unsort(shape: tuple[int, ...], ranks: array, hooks: array, poll: Poll = None) -> array:
    r"""
    Return the filling that column order maps to these sorted ranks and hook values.

    The slides are undone from the last to the first. The slide from `(i, j)`
    ended at one of the candidates `(a, j + H(a, j))` with `a \geq i` and
    `H(a, j) \geq 0`: the one whose way back lies furthest to the upper right.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.inverse import unsort
        sage: unsort((2, 2), [1, 3, 2, 4], [0, -1, 1, 0])
        array('i', [4, 2, 3, 1])
    """
    rows, values = split(shape, ranks), split(shape, hooks)
    height = len(shape)
    for j in range(max(shape, default=0)):
        while shape[height - 1] <= j:
            height -= 1
        for i in range(height):
            path: list[tuple[int, int]] = []
            # No candidate can win from below one that reaches the end of the next row.
            last = i
            while last + 1 < height and values[last][j] < shape[last + 1] - 1 - j:
                last += 1
            for a in range(last, i - 1, -1):
                if values[a][j] >= 0 and (not path or j + values[a][j] >= path[-1][1]):
                    path = [(a, j + values[a][j])]
                while path and path[-1][0] == a and path[-1] != (i, j):
                    path.append(_step_back(rows, path[-1], (i, j)))
            for (a, b), (c, d) in zip(path, path[1:]):
                rows[a][b], rows[c][d] = rows[c][d], rows[a][b]
            for s in range(path[0][0], i, -1):
                values[s][j] = values[s - 1][j] + 1
        if poll:
            poll(j / shape[0])
    return flatten(rows)


def _step_back(
    rows: list[list[int]], cell: tuple[int, int], home: tuple[int, int]
) -> tuple[int, int]:
    a, b = cell
    if a == home[0] or (b > home[1] and rows[a][b - 1] > rows[a - 1][b]):
        return a, b - 1
    return a - 1, b
