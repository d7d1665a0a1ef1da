r"""
The shifted average as a sum over the strict sub-shapes
"""

from __future__ import annotations

from math import gcd

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps.complexity.sub_shapes import covers
from sage_nps.kernel.diagrams import Diagram, Shape
from sage_nps.runtime.progress import progress_bar
from sage_nps.shifted.costs import require_lattice


def lattice_average(shape: Diagram, progress: bool | None) -> Rational:
    r"""
    Return the mean of `\sum_k (i_k + j_k) (H_n - H_{n-k} - 1)`, which is `C`.

    Here `(i_k, j_k)` is the cell of `k` in a uniform standard tableau of a nonempty shape.
    """
    require_lattice(shape)
    size = sum(shape)
    scale = 1  # becomes lcm(1, ..., n), which makes each weight H_n - H_{n-k} - 1 an integer
    for k in range(2, size + 1):
        scale *= k // gcd(scale, k)
    layer = {(0,) * len(shape): (1, 0)}
    weight = -scale
    with progress_bar("summing over sub-shapes", progress) as report:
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
