r"""
The inverse of the bijection
"""

from __future__ import annotations

from array import array

from sage_nps.kernel.plain.arrays import is_sorted
from sage_nps.kernel.plain.checks import check_hooks
from sage_nps.kernel.plain.slides import each_filling
from sage_nps.kernel.rows import Poll, flatten, split


def unsort(shape: tuple[int, ...], ranks: array, hooks: array, poll: Poll = None) -> array:
    r"""
    Return the filling that column order maps to these sorted ranks and hook values.

    The slides are undone from the last to the first. The slide from `(i, j)`
    ended at one of the candidates `(a, j + H(a, j))` with `a \geq i` and
    `H(a, j) \geq 0`: the one whose way back lies furthest to the upper right.

    The lowest candidate sets out first. When it would enter a row at or left of
    that row's candidate, it waits, and that one sets out. Undoing a slide changes
    no row below its end, and can only lower the entries that it passes, so the
    steps of a waiting entry stay right. Each step thus undoes one exchange, and
    the cost is the number of cells plus the number of exchanges.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.inverse import unsort
        sage: unsort((2, 2), [1, 3, 2, 4], [0, -1, 1, 0])
        array('i', [4, 2, 3, 1])
    """
    rows = split(shape, ranks)
    undo_slides(rows, hooks, False, poll)
    return flatten(rows)


def unsort_many(shape: tuple[int, ...], ranks: array, hooks: array, poll: Poll = None) -> array:
    r"""
    Return what :func:`unsort` does for pairs that stand one after another.

    This raises a ``ValueError`` unless each is a standard tableau and a hook tableau.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.inverse import unsort_many
        sage: unsort_many((2r,), [1, 2, 1, 2], [0, 0, 1, 0])
        array('i', [1, 2, 2, 1])
    """
    result = array("i")
    for cells, report in each_filling(shape, ranks, poll):
        if not is_sorted(shape, ranks[cells]):
            raise ValueError("the kernel takes sorted ranks")
        check_hooks(shape, hooks[cells])
        result += unsort(shape, ranks[cells], hooks[cells], report)
    return result


def undo_slides(rows: list[list[int]], hooks: array, less_content: bool, poll: Poll) -> None:
    r"""
    Do the work of :func:`unsort` in place. Of two equal neighbours, the left one counts as larger.

    With ``less_content``, each entry loses the content `j - i` of the cell where it sets out.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.inverse import undo_slides
        sage: rows = [[10, 20]]
        sage: undo_slides(rows, [1, 0], True, None); rows
        [[19, 9]]
    """
    shape = tuple(map(len, rows))
    values = split(shape, hooks)
    height = len(shape)
    for j in range(max(shape, default=0)):
        while shape[height - 1] <= j:
            height -= 1
        ways: list[tuple[int, int, int]] = []  # the row where each began, and the cell it reached
        for i in range(height):
            if not ways:
                ways.append((height - 1, height - 1, j + values[height - 1][j]))
            origin, a, b = ways.pop()
            while (a, b) != (i, j):
                if a == i or (b > j and rows[a][b - 1] >= rows[a - 1][b]):
                    rows[a][b], rows[a][b - 1] = rows[a][b - 1], rows[a][b]
                    b -= 1
                elif j + values[a - 1][j] < b:
                    rows[a][b], rows[a - 1][b] = rows[a - 1][b], rows[a][b]
                    a -= 1
                else:
                    ways.append((origin, a, b))
                    origin, a, b = a - 1, a - 1, j + values[a - 1][j]
            if less_content:
                rows[i][j] -= j + values[origin][j] - origin
            for s in range(origin, i, -1):
                values[s][j] = values[s - 1][j] + 1
            if poll:
                poll((j + i / height) / shape[0])
