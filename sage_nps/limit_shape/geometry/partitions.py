r"""
From a curve back to a partition
"""

from __future__ import annotations

from typing import Any

import numpy as np
from sage.combinat.partition import Partition

from sage_nps.limit_shape import costs
from sage_nps.limit_shape.geometry.arcs import Arcs, gauss
from sage_nps.runtime.interrupts import interruptible

_BATCH = 2**12


@interruptible
def nearest_partition(arcs: Arcs, n: int, row_exponent: Any) -> Partition:
    """Return a partition of ``n`` near the curve, if rows shrink by ``n^row_exponent``."""
    if n == 0:
        return Partition([])
    size = float(min(n, 10**300))
    per_row, per_column = size ** float(1 - row_exponent), size ** float(row_exponent)
    rows, columns = arcs.vs[0] * per_row, arcs.us[-1] * per_column
    costs.require_partition(size, rows, columns)
    if rows <= columns * (1 + 1e-9):
        return Partition(row_lengths(arcs, n, per_row))
    return Partition(row_lengths(arcs.conjugate(), n, per_column)).conjugate()


def row_lengths(arcs: Arcs, n: int, rows_per_unit: float) -> list[int]:
    r"""
    Share ``n`` cells among the rows, in proportion to the area of each row's strip.

    Cells that are left over go to the largest remainders, the top row first.

    EXAMPLES::

        sage: from sage_nps.limit_shape.geometry.arcs import Arcs
        sage: from sage_nps.limit_shape.geometry.partitions import row_lengths
        sage: row_lengths(Arcs.straight([0, 1], [1, 0]), 9r, 3.0r)
        [5, 3, 1]
    """
    vs = np.array(arcs.vs)
    levels = np.minimum(np.arange(int(vs[0] * rows_per_unit) + 2) / rows_per_unit, vs[0])

    def area_up_to(pieces: Any, ends: Any) -> Any:
        nodes, weights = gauss(arcs.degree)
        u, _, _, dv = arcs.at(pieces[:, None], ends[:, None] * nodes)
        return -ends * (u * dv * weights).sum(axis=1)

    def area_beyond(levels: Any) -> Any:
        pieces = np.clip(np.searchsorted(-vs, -levels) - 1, 0, arcs.count - 1)
        ends = arcs.parameters_at(pieces, 0, -1, -levels)
        return before[pieces] + area_up_to(pieces, ends)

    before = np.cumsum([0, *area_up_to(np.arange(arcs.count), np.ones(arcs.count))])
    beyond = [area_beyond(levels[k : k + _BATCH]) for k in range(0, len(levels), _BATCH)]
    strips = np.maximum(-np.diff(np.concatenate(beyond)), 0)

    # Integers keep the sum exact for any n.
    weights = [int(strip * 2.0**80) for strip in strips.tolist()]
    total = sum(weights)
    lengths = [n * weight // total for weight in weights]
    # Remainders that differ by rounding alone are a tie.
    remainders = np.array([round(n * weight % total / total, 6) for weight in weights])
    for row in np.argsort(-remainders, kind="stable")[: n - sum(lengths)].tolist():
        lengths[row] += 1
    return sorted(filter(None, lengths), reverse=True)


def has_whole_rows(arcs: Arcs) -> bool:
    """Return whether the shape is a union of rows of height 1, as every limit for `p = 1` is."""
    us, vs = np.array(arcs.us), np.array(arcs.vs)
    whole = np.round(vs[:-1])
    off_level = np.maximum(abs(vs[:-1] - whole), abs(vs[1:] - whole))
    return bool(np.diff(us) @ off_level < 1e-7 and abs(vs[0] - whole[0]) < 1e-6)
