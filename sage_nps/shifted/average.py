r"""
The exact average on shifted shapes
"""

from __future__ import annotations

from math import gcd
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps.complexity.sub_shapes import covers
from sage_nps.inputs.shapes import as_shape
from sage_nps.kernel.diagrams import Diagram, Shape, ShiftedDiagram
from sage_nps.runtime.interrupts import interruptible
from sage_nps.runtime.progress import progress_bar
from sage_nps.shifted.costs import require_average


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
    require_average(shape)
    scale = 1  # becomes lcm(1, ..., n), which makes each weight H_n - H_{n-k} - 1 an integer
    for k in range(2, size + 1):
        scale *= k // gcd(scale, k)
    layer = {(0,) * len(shape): (1, 0)}
    weight = -scale
    with progress_bar("summing over sub-shapes") as report:
        for k in range(size):
            weight += scale // (size - k)
            layer = _next_layer(shape, layer, weight)
            report(k / size)
    tableaux, total = layer[shape]
    return Integer(total) / Integer(tableaux * scale)


def _next_layer(shape: Diagram, layer: dict[Shape, tuple[int, int]], weight: int) -> dict:
    r"""
    Add a cell to the sub-shapes of one size in all ways; ``weight`` multiplies its `i + j`.

    A layer has for each sub-shape the number of its standard tableaux, and the total of their
    weighted sums of `i + j`. Only two layers are in memory at a time.
    """
    first_distances = [i + shape.start(i) for i in range(len(shape))]
    larger: dict[Shape, tuple[int, int]] = {}
    for mu, (count, total) in layer.items():
        weighted = count * weight
        for i, nu in covers(shape, mu):
            old_count, old_total = larger.get(nu, (0, 0))
            distance = first_distances[i] + mu[i]
            larger[nu] = old_count + count, old_total + total + distance * weighted
    return larger
