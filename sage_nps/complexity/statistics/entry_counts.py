r"""
The numbers `f^\lambda(x, k)` of standard tableaux with the entry `k` in the cell `x`
"""

from __future__ import annotations

from typing import Any

from sage.rings.integer import Integer

from sage_nps.complexity.costs import lattice_cost
from sage_nps.complexity.statistics.costs import require_pass_over_cells
from sage_nps.complexity.statistics.diagonals import TableauCounter
from sage_nps.complexity.sub_shapes import layers
from sage_nps.inputs.options import as_integer, as_workers, choose
from sage_nps.inputs.shapes import as_shape
from sage_nps.kernel.diagrams import Diagram, Shape, conjugate
from sage_nps.runtime.interrupts import interruptible
from sage_nps.runtime.limits import require


@interruptible
def nps_entry_counts(
    shape: Any,
    i: Any,
    j: Any,
    algorithm: Any = None,
    threads: Any = None,
    executor: Any = None,
    progress: Any = None,
) -> dict[Integer, Integer]:
    r"""
    Return how many standard tableaux of the shape have each entry in the cell `(i, j)`.

    These are the numbers `f^\lambda(x, k)` of the general formula for the average.

    INPUT:

    - ``shape`` -- a partition
    - ``i``, ``j`` -- the row and the column of a cell, counted from 0
    - ``algorithm`` -- one of

      - ``None`` (default) or ``"determinant"`` -- polynomial time
      - ``"lattice"`` -- a sum over all sub-shapes, which reaches about `12 \times 12`

    - ``threads``, ``executor``, ``progress`` -- as for :func:`~sage_nps.nps_simulate`;
      only the determinant shares out its work

    OUTPUT:

    A dictionary from entries to counts, without zeros.

    EXAMPLES::

        sage: import sage_nps
        sage: Partition([3, 2]).nps_entry_counts(1, 0)
        {2: 2, 3: 2, 4: 1}
        sage: counts = Partition([15] * 15).nps_entry_counts(7, 7)
        sage: min(counts), max(counts, key=counts.get), max(counts)
        (64, 113, 162)
        sage: Partition([3, 2]).nps_entry_counts(1, 2)
        Traceback (most recent call last):
        ...
        ValueError: (1, 2) is not a cell of the shape; rows and columns count from 0

    ALGORITHM:

    See :doc:`/proofs/statistics`. One determinant serves all cells with the same `j - i`. The
    latest diagonals are kept, up to about 130 MB, so their other cells come at once.
    """
    shape, i, j = as_shape(shape), as_integer("the row", i), as_integer("the column", j)
    if not (0 <= i < len(shape) and 0 <= j < shape[i]):
        raise ValueError(f"{i, j} is not a cell of the shape; rows and columns count from 0")
    choose("algorithm", algorithm, (None, "determinant", "lattice"))
    workers = as_workers(threads, executor, progress)
    if algorithm == "lattice":
        return _by_sub_shapes(shape, i, j, progress)
    what, instead = "counting entries", "samples from nps_random_tableau"
    require_pass_over_cells(what, shape, instead)
    counter = TableauCounter(shape)
    entries = counter.entries_at(i, j)
    if len(entries) == 1:
        return {Integer(entries[0]): counter.tableaux()}
    require(what, *counter.cost(j - i), instead=instead)
    at_most = counter.at_most(j - i, workers)[min(i, j)]
    return {Integer(k): count - less for k, count, less in zip(entries, at_most, [0, *at_most])}


def _by_sub_shapes(shape: Shape, i: int, j: int, progress: bool | None) -> dict[Integer, Integer]:
    r"""
    Return the entry counts of the cell `x = (i, j)` as sums over sub-shapes.

    The entry `k` is in `x` in `\sum f^\mu f^{\lambda/(\mu \cup x)}` tableaux, summed over the
    sub-shapes `\mu` of size `k - 1` to which `x` can be added.
    """
    if len(shape) > shape[0]:
        shape, i, j = conjugate(shape), j, i
    require("counting entries", *lattice_cost(shape), instead='algorithm="determinant"')
    counts = {}
    entry = sum(shape) + 1
    with_cell: dict[Shape, int] = {}  # the skew counts of the sub-shapes with one cell more
    for below, above in layers(Diagram(shape), progress):
        count = sum(
            below[mu] * with_cell.get((*mu[:i], j + 1, *mu[i + 1 :]), 0)
            for mu in below
            if mu[i] == j
        )
        if count:
            counts[Integer(entry)] = Integer(count)
        entry, with_cell = entry - 1, above
    return dict(reversed(counts.items()))
