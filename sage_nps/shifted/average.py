r"""
The exact average on shifted shapes
"""

from __future__ import annotations

from itertools import accumulate
from math import gcd, log2, sqrt
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps.inputs.costs import clipped
from sage_nps.inputs.shapes import as_shape
from sage_nps.kernel.diagrams import Shape, ShiftedDiagram
from sage_nps.runtime.interrupts import interruptible
from sage_nps.runtime.limits import require
from sage_nps.runtime.progress import progress_bar

# Counting the sub-shapes exactly must not delay a refusal.
_COUNTED_CELLS = 10**5


@interruptible
def nps_average_complexity(shape: Any) -> Rational:
    r"""
    Return `C`, the exact mean number of exchanges in row order on the shifted shape.

    INPUT:

    - ``shape`` -- a strict partition, or a shifted tableau for its shape

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: shifted.nps_average_complexity([4, 2, 1])
        208/35
        sage: shifted.nps_average_complexity(range(11, 0, -1))
        6244214005235963/23433909899400
        sage: shifted.nps_average_complexity(range(50, 0, -1))
        Traceback (most recent call last):
        ...
        TooLargeError: the shifted average needs ...

    ALGORITHM:

    Let `(i_k, j_k)` be the cell of `k` in a uniform shifted standard tableau, and `H_k`
    the harmonic number. Then `C` is the mean of `\sum_k (i_k + j_k) (H_n - H_{n-k} - 1)`.
    One pass over the strict sub-shapes adds this up. A staircase of `r` rows has `2^r`
    of them, so the default limits allow 26 rows.
    """
    shape = as_shape(shape, ShiftedDiagram)
    size = sum(shape)
    if len(shape) < 2:
        return Rational((size * (size - 1), 4))  # an insertion sort
    instead = "a smaller shape, or the mean of nps_exchanges on random fillings"
    require("the shifted average", *average_cost(shape), instead=instead)
    scale = 1
    for k in range(2, size + 1):
        scale *= k // gcd(scale, k)
    # For each sub-shape of one size: its tableaux, and their sums so far, times scale.
    layer = {(0,) * len(shape): (1, 0)}
    weight = -scale
    with progress_bar("summing over sub-shapes") as report:
        for k in range(size):
            weight += scale // (size - k)
            layer = _next_layer(shape, layer, weight)
            report(k / size)
    tableaux, total = layer[shape]
    return Integer(total) / Integer(tableaux * scale)


def average_cost(shape: Shape) -> tuple[float, float]:
    r"""
    Estimate the seconds and bytes of the average of a strict shape with two or more rows.

    EXAMPLES::

        sage: from sage_nps.shifted.average import average_cost
        sage: average_cost((3, 1))[0] < 1 < 3600 < average_cost(tuple(range(40, 0, -1)))[0]
        True
    """
    shape = clipped(shape)
    size, rows, lower_cells = sum(shape), len(shape), sum(shape[1:])
    if lower_cells > _COUNTED_CELLS:
        lower = max(float(shape[1]), 2.0 ** min(rows, 300))
        count = lower * shape[0] / 2
    else:
        ways = [1.0]  # ways[x]: the sub-shapes of the rows so far whose top row is at most x
        for length in reversed(shape[1:]):
            ways = list(accumulate([1.0, *ways, *ways[-1:] * (length - len(ways))]))
        lower = ways[-1]
        count = 1 + sum(ways) + lower * (shape[0] - len(ways))
    widest = min(lower, 2 * sqrt(rows) * count / size + 1)
    # The lengths of a count of tableaux and of a weight, in the 30-bit digits of Python.
    count_digits = 1 + lower_cells * log2(2 * rows * size / lower_cells) / 60
    weight_digits = 1 + size / 20
    step = 5e-7 + 2e-9 * (count_digits + 4) * weight_digits
    memory = 2 * widest * (200 + 8 * rows + 8 * count_digits + 4 * weight_digits)
    return count * rows * step / 2, memory


def _next_layer(shape: Shape, layer: dict[Shape, tuple[int, int]], weight: int) -> dict:
    larger: dict[Shape, tuple[int, int]] = {}
    for mu, (count, total) in layer.items():
        weighted, room = count * weight, shape[0]
        for i, length in enumerate(mu):
            if length < room and length < shape[i]:
                grown = (*mu[:i], length + 1, *mu[i + 1 :])
                old_count, old_total = larger.get(grown, (0, 0))
                larger[grown] = old_count + count, old_total + total + (2 * i + length) * weighted
            if not length:
                break
            room = length - 1
    return larger
