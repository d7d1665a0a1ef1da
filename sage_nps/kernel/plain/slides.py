r"""
The sort and its hook tableau
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator

from sage_nps.kernel.diagrams import indent_of
from sage_nps.kernel.plain.arrays import is_permutation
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


def slide_ends(shape: tuple[int, ...], ranks: array, order: array, poll: Poll = None) -> array:
    r"""
    Return the row and the place in it where each slide stops, in turn.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.slides import slide_ends
        sage: slide_ends((2,), [2, 1], [0, 0])
        array('i', [0, 1, 0, 1])
    """
    rows, ends = split(shape, ranks), array("i")
    for done, (i, j) in enumerate(cells_in_order(shape, order)):
        ends.extend(slide(rows, i, j, indent_of(shape))[-1])
        if poll:
            poll(done / len(order))
    return ends


def sort_many(
    shape: tuple[int, ...], ranks: array, order: array, record: bool = False, poll: Poll = None
) -> tuple[array, array | None, array]:
    r"""
    Return what :func:`sort` does for fillings that stand one after another.

    This raises a ``ValueError`` unless each has the ranks `1, \ldots, n`.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.slides import sort_many
        sage: sort_many((2r,), [1, 2, 2, 1], [0, 0], True)
        (array('i', [1, 2, 1, 2]), array('i', [0, 0, 1, 0]), array('Q', [0, 1]))
    """
    result, hooks, exchanges = array("i"), array("i"), array("Q")
    for cells, report in each_filling(shape, ranks, poll):
        sorted_ranks, values, count = sort(shape, ranks[cells], order, record, report)
        result += sorted_ranks
        hooks.extend(values or ())
        exchanges.append(count)
    return result, hooks if record else None, exchanges


def each_filling(shape: tuple[int, ...], ranks: array, poll: Poll) -> Iterator[tuple[slice, Poll]]:
    """Check the ranks of each filling, and yield their places and a ``poll`` for its share."""
    size = sum(shape)

    def report(done: float) -> None:
        if poll:
            poll((start + done * size) / len(ranks))

    for start in range(0, len(ranks), size or 1):
        if not is_permutation(ranks[start : start + size]):
            raise ValueError("the kernel takes each rank once")
        yield slice(start, start + size), report
