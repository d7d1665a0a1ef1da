r"""
The drop function: where the slide of an entry ends
"""

from __future__ import annotations

from array import array
from itertools import accumulate
from typing import Any

from sage.combinat.tableau import Tableau
from sage.rings.integer import Integer

from sage_nps.complexity.statistics.any_order import omega, visits_unless_usual
from sage_nps.complexity.statistics.costs import require_drops, require_pass_over_cells
from sage_nps.complexity.statistics.diagonals import TableauCounter
from sage_nps.inputs.options import as_integer, as_workers
from sage_nps.inputs.shapes import as_shape
from sage_nps.kernel.diagrams import Shape
from sage_nps.runtime.interrupts import interruptible
from sage_nps.runtime.progress import progress_bar
from sage_nps.runtime.workers import Workers


@interruptible
def nps_drop_function(
    shape: Any,
    b: Any,
    order: Any = "column",
    threads: Any = None,
    executor: Any = None,
    progress: Any = None,
) -> Tableau:
    r"""
    Return, for each cell, in how many fillings the slide of the entry ``b`` ends there.

    A slide that makes no exchange ends where it starts, so the counts add up to `n!`.

    INPUT:

    - ``shape`` -- a partition of `n`
    - ``b`` -- an entry, from 1 to `n`
    - ``order`` -- as for :func:`~sage_nps.nps_sort`. Column and row order give the same, in
      polynomial time; any other reaches about as far as :func:`~sage_nps.nps_distribution`
      does in that order
    - ``threads``, ``executor``, ``progress`` -- as for :func:`~sage_nps.nps_simulate`;
      only column and row order share out their work

    OUTPUT:

    A ``Tableau`` of the shape, with the counts `d(b, x)` as its entries.

    EXAMPLES::

        sage: import sage_nps
        sage: Partition([3, 2]).nps_drop_function(3)
        [[0, 16, 40], [24, 40]]
        sage: Partition([3, 3]).nps_drop_function(5)
        [[0, 0, 144], [0, 216, 360]]
        sage: Partition([3, 3]).nps_drop_function(5, order=[[1, 2, 5], [3, 4, 6]])
        [[0, 0, 148], [0, 212, 360]]
        sage: Partition([3, 2]).nps_drop_function(0)
        Traceback (most recent call last):
        ...
        ValueError: the entry b must be from 1 to the number of cells, 5, not 0

    ALGORITHM:

    From the counts of :func:`~sage_nps.nps_entry_counts`; see :doc:`/proofs/statistics`.
    """
    shape, b = as_shape(shape), as_integer("the entry b", b)
    size = sum(shape)
    if not 1 <= b <= size:
        raise ValueError(f"the entry b must be from 1 to the number of cells, {size}, not {b}")
    workers, visits = as_workers(threads, executor, progress), visits_unless_usual(shape, order)
    if visits is None:
        return Tableau(_uniform_drops(shape, b, workers))
    return Tableau(_drops(shape, b, visits, progress))


def _drops(shape: Shape, b: int, visits: array, progress: bool | None) -> list[list[Integer]]:
    r"""
    Return `d(b, x) = \sum_{k \geq b} \omega(k, x) / (n - b + 1)`, which holds in every order.
    """
    counts, larger = omega(shape, visits, progress), sum(shape) - b + 1
    rows = [[0] * length for length in shape]
    for (k, i, j), count in counts.items():
        if k >= b:
            rows[i][j] += count
    return [[Integer(count // larger) for count in row] for row in rows]


def _uniform_drops(shape: Shape, b: int, workers: Workers) -> list[list[Integer]]:
    r"""
    Return `d(b, x)` in column or row order, where each tableau comes from `n!/f^\lambda` fillings.

    It is that number, times the number of tableaux with at least `b` in `x`, over `n - b + 1`.
    """
    what, instead, size = "the drop function", "a smaller shape", sum(shape)
    require_pass_over_cells(what, shape, instead)
    require_drops(what, size, instead)
    counter = TableauCounter(shape)

    # A cell that always holds at least b, or never does, needs no determinant. The others are
    # listed by diagonal, each with the place of b - 1 among the entries that it can hold.
    always = []
    undecided: dict[int, list[tuple[int, int, int]]] = {}
    for i in range(len(shape)):
        for j, entries in counter.entries_in_row(i):
            if b <= entries[0]:
                always.append((i, j))
            elif b <= entries[-1]:
                undecided.setdefault(j - i, []).append((i, j, b - 1 - entries[0]))
    contents = sorted(undecided, key=abs)
    costs = ((*counter.cost(content), len(undecided[content])) for content in contents)
    seconds = require_drops(what, size, instead, costs)

    tableaux, fillings, larger = counter.tableaux(), Integer(size).factorial(), size - b + 1
    rows, each, whole = [[Integer(0)] * n for n in shape], fillings // tableaux, fillings // larger
    for i, j in always:
        rows[i][j] = whole
    with progress_bar(what, workers.progress) as report:
        total, quiet = sum(seconds), workers._replace(progress=False)
        for content, done in zip(contents, accumulate(seconds, initial=0)):
            report(done / total)
            at_most = counter.at_most(content, quiet)
            for i, j, place in undecided[content]:
                rows[i][j] = each * (tableaux - at_most[min(i, j)][place]) // larger
    return rows
