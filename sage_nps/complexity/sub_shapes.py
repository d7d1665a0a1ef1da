r"""
The walk over all sub-shapes
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate
from math import log2

from sage_nps.inputs.costs import clipped
from sage_nps.kernel.diagrams import Shape
from sage_nps.runtime.progress import progress_bar

# Counting the sub-shapes exactly must not delay a refusal.
_COUNTED_CELLS = 10**6


def lattice_cost(shape: Shape) -> tuple[float, float]:
    r"""
    Estimate the seconds and bytes of a sum over the sub-shapes of a shape that is not tall.

    EXAMPLES::

        sage: from sage_nps.complexity.sub_shapes import lattice_cost
        sage: lattice_cost((3, 3))[0] < 1 < 3600 < lattice_cost((20,) * 20)[0]
        True
    """
    shape = clipped(shape)
    rows, lower_cells = len(shape), sum(shape[1:])
    if not lower_cells:
        count = sum(shape) + 1.0
    elif lower_cells > _COUNTED_CELLS:
        count = lower_cells**2 / rows
    else:
        ways = [1.0]  # ways[x]: the sub-shapes of the rows so far whose top row is at most x
        for length in reversed(shape[1:]):
            ways = list(accumulate(ways + ways[-1:] * (length + 1 - len(ways))))
        count = min(1e100, sum(ways) + ways[-1] * (shape[0] - shape[1]))
    bits = lower_cells * log2(2 * rows * (1 + shape[0] // (lower_cells or 1))) if shape else 0
    corners = min(rows, 2 * sum(part > i for i, part in enumerate(shape)))
    seconds = count * (1.5e-6 * (corners + 2) + 2.5e-7 * rows + 2e-12 * bits**2)
    return seconds + 4e-6 * sum(shape), count * (250 + 8 * rows + bits / 8) + 300 * sum(shape)


def layers(shape: Shape, progress: bool | None = None) -> Iterator[tuple[dict, dict]]:
    r"""
    Yield `f^\mu` and `f^{\lambda/\mu}` by `\mu` padded with zeros, for each size from `n` down.

    EXAMPLES::

        sage: from sage_nps.complexity.sub_shapes import layers
        sage: [dict(counts) for counts in next(layers((2, 1)))]
        [{(2, 1): 2}, {(2, 1): 1}]
    """
    size, rows = sum(shape), range(len(shape))
    with progress_bar("summing over sub-shapes", progress) as report:
        belows = [Counter({(0,) * len(shape): 1})]
        for k in range(size):
            below: Counter[Shape] = Counter()
            for mu, count in belows[-1].items():
                for i in rows:
                    if mu[i] < shape[i] and (i == 0 or mu[i] < mu[i - 1]):
                        below[(*mu[:i], mu[i] + 1, *mu[i + 1 :])] += count
            belows.append(below)
            report(k / size / 2)
        above = Counter({shape: 1})
        while belows:
            yield belows.pop(), above
            larger, above = above, Counter()
            for mu, count in larger.items():
                for i, next_length in zip(rows, (*mu[1:], 0)):
                    if mu[i] > next_length:
                        above[(*mu[:i], mu[i] - 1, *mu[i + 1 :])] += count
            report(1 - len(belows) / (size + 1) / 2)
