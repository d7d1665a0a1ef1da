r"""
The sort and its hook tableau
"""

from __future__ import annotations

from array import array

from sage_nps.kernel.diagrams import indent_of
from sage_nps.kernel.rows import Poll, cells_in_order, flatten, slide, split


def sort(
    shape: tuple[int, ...],
    ranks: array,
    order: array,
    record: bool = False,
    poll: Poll = None,
) -> tuple[array, array | None, int]:
    r"""
    Return the sorted ranks, the hook values if ``record`` is set, and the number of exchanges.

    The order may stop early. To record, it must be column order or a start of it,
    and the shape must be straight.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.slides import sort
        sage: sort((2, 2), [4, 2, 3, 1], [1, 0, 1, 0], True)
        (array('i', [1, 3, 2, 4]), array('i', [0, -1, 1, 0]), 4)
    """
    rows = split(shape, ranks)
    hooks = [[0] * length for length in shape]
    exchanges = 0
    for done, (i, j) in enumerate(cells_in_order(shape, order)):
        path = slide(rows, i, j, indent_of(shape))
        exchanges += len(path) - 1
        if record:
            end_row, end_column = path[-1]
            for s in range(i, end_row):
                hooks[s][j] = hooks[s + 1][j] - 1
            hooks[end_row][j] = end_column - j
        if poll:
            poll(done / len(order))
    return flatten(rows), flatten(hooks) if record else None, exchanges
