r"""
The sub-shapes of a straight or shifted diagram

A sub-shape `\mu` of `\lambda` is a tuple of row lengths, padded with zeros to the rows of
`\lambda`. A standard tableau is a chain of sub-shapes, each with one cell more than the last.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate

from sage_nps.kernel.diagrams import Diagram, Shape
from sage_nps.runtime.progress import progress_bar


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
