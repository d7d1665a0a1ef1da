r"""
The sub-shapes of a straight or shifted diagram

A sub-shape `\mu` of `\lambda` is a tuple of row lengths, padded with zeros to the rows of
`\lambda`. A standard tableau is a chain of sub-shapes, each with one cell more than the last.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from math import gcd, log2, sqrt

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps.inputs.kinds import clipped
from sage_nps.kernel.diagrams import Diagram, Shape
from sage_nps.limits import require
from sage_nps.runtime.workers import progress_bar

# Counting the sub-shapes exactly must not delay a refusal.
_COUNTED_CELLS = 10**6


def covers(shape: Diagram, mu: Shape) -> Iterator[tuple[int, Shape]]:
    r"""
    Yield each row in which `\mu` can grow by a cell within the diagram, and what it grows to.

    EXAMPLES::

        sage: from sage_nps.complexity.sub_shapes import covers
        sage: from sage_nps.kernel.diagrams import Diagram, ShiftedDiagram
        sage: list(covers(Diagram((4, 2, 1)), (2, 1, 0)))
        [(0, (3, 1, 0)), (1, (2, 2, 0)), (2, (2, 1, 1))]
        sage: list(covers(ShiftedDiagram((4, 2, 1)), (2, 1, 0)))
        [(0, (3, 1, 0))]
    """
    room, indent = shape[0], shape.indent
    for i, length in enumerate(mu):
        if length < room and length < shape[i]:
            yield i, (*mu[:i], length + 1, *mu[i + 1 :])
        if not length:
            break
        room = length - indent


def count_sub_shapes(shape: Diagram) -> tuple[float, float]:
    r"""
    Return how many sub-shapes a nonempty diagram has, and how many it has without its first row.

    The numbers are floats, and the time is linear in the cells below the first row.

    EXAMPLES::

        sage: from sage_nps.complexity.sub_shapes import count_sub_shapes
        sage: from sage_nps.kernel.diagrams import Diagram, ShiftedDiagram
        sage: count_sub_shapes(Diagram((3, 2, 1))), count_sub_shapes(ShiftedDiagram((3, 2, 1)))
        ((14.0, 5.0), (8.0, 4.0))
    """
    # ways[x] counts the ways to choose the rows below a row of x cells. Longer rows have as many
    # as the longest that is listed.
    ways = [1.0]
    for length in reversed(shape[1:]):
        ways += ways[-1:] * (length + 1 - len(ways))
        ways = [1.0] * shape.indent + list(accumulate(ways))
    return sum(ways) + ways[-1] * (shape[0] + 1 - len(ways)), ways[-1]


def layers(shape: Diagram, progress: bool | None = None) -> Iterator[tuple[dict, dict]]:
    r"""
    Yield `f^\mu` and `f^{\lambda/\mu}`, as dictionaries by `\mu`, for each size from `n` down.

    These count the chains from the empty shape up to `\mu`, and from `\mu` up to `\lambda`.

    EXAMPLES::

        sage: from sage_nps.complexity.sub_shapes import layers
        sage: from sage_nps.kernel.diagrams import Diagram
        sage: list(layers(Diagram((2, 1))))[:2]
        [({(2, 1): 2}, {(2, 1): 1}), ({(1, 1): 1, (2, 0): 1}, {(1, 1): 1, (2, 0): 1})]
    """
    size = sum(shape)
    with progress_bar("summing over sub-shapes", progress) as report:
        belows = [{(0,) * len(shape): 1}]
        for k in range(size):
            below: dict[Shape, int] = {}
            for mu, count in belows[-1].items():
                for _, nu in covers(shape, mu):
                    below[nu] = below.get(nu, 0) + count
            belows.append(below)
            report(k / size / 2)
        above = {tuple(shape): 1}
        yield belows.pop(), above
        while belows:
            below, larger, above = belows.pop(), above, {}
            for mu in below:
                count = 0
                for _, nu in covers(shape, mu):
                    count += larger[nu]
                above[mu] = count
            report(1 - len(belows) / size / 2)
            yield below, above


def lattice_average(shape: Diagram, progress: bool | None, instead: str) -> Rational:
    r"""
    Return the mean of `\sum_k (i_k + j_k) (H_n - H_{n-k} - 1)`, which is `C`.

    Here `(i_k, j_k)` is the cell of `k` in a uniform standard tableau. This is
    Sulzgruber's general formula, which holds on straight and on shifted shapes.
    """
    if not shape:
        return Rational(0)
    require("the sum over sub-shapes", *lattice_average_cost(shape), instead)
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


def lattice_average_cost(shape: Diagram) -> tuple[float, float]:
    """Estimate the seconds and the bytes of :func:`lattice_average`, by a fit to timings."""
    shape = type(shape)(clipped(shape))
    size, rows, lower_cells = sum(shape), len(shape), sum(shape[1:]) or 1
    count, lower = estimated_sub_shapes(shape)
    widest = min(lower, 2 * sqrt(rows) * count / size + 1)  # the most sub-shapes of one size
    # The lengths of a count of tableaux and of a weight, in the 30-bit digits of Python.
    count_digits = 1 + lower_cells * log2(2 * rows * size / lower_cells) / 60
    weight_digits = 1 + size / 20
    step = 5e-7 + 2e-9 * (count_digits + 4) * weight_digits
    memory = 2 * widest * (200 + 8 * rows + 8 * count_digits + 4 * weight_digits)
    return count * rows * step / 2, memory


def estimated_sub_shapes(shape: Diagram) -> tuple[float, float]:
    """Return what ``count_sub_shapes`` does, or a rough guess if the rows are far too long."""
    lower_cells = sum(shape[1:])
    if lower_cells > _COUNTED_CELLS:
        return lower_cells**2 / len(shape), lower_cells
    count, lower = count_sub_shapes(shape) if shape else (1.0, 1.0)
    return min(1e100, count), lower


def layers_cost(shape: Shape) -> tuple[float, float]:
    """Estimate the seconds and bytes of :func:`layers`; the shape has no more rows than columns."""
    shape = Diagram(clipped(shape))
    rows, lower_cells, count = len(shape), sum(shape[1:]), estimated_sub_shapes(shape)[0]
    # The length of a count of tableaux, and how many cells a sub-shape can gain or lose.
    bits = lower_cells * log2(2 * rows * (1 + shape[0] // (lower_cells or 1))) if shape else 0
    corners = min(rows, 2 * sum(part > i for i, part in enumerate(shape)))
    seconds = count * (1.5e-6 * (corners + 2) + 2.5e-7 * rows + 2e-12 * bits**2)
    return seconds + 4e-6 * sum(shape), count * (250 + 8 * rows + bits / 8) + 300 * sum(shape)
