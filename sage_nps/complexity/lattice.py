r"""
Sums over all sub-shapes

With `N(\mu)` the sum of `i + j` over the cells of `\mu`, Sulzgruber's general
formula for the average becomes, after summation by parts,

.. MATH::

    C(\lambda) = \sum_{\mu \subsetneq \lambda} \frac{f^\mu f^{\lambda/\mu}}{f^\lambda}
        \frac{N(\lambda) - N(\mu)}{n - |\mu|} - N(\lambda).
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate
from math import log2
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps.complexity.lower_bound import sum_of_fractions
from sage_nps.inputs.options import as_integer
from sage_nps.inputs.shapes import Shape, as_shape, clipped, conjugate, distance_sum
from sage_nps.interrupts import interruptible
from sage_nps.limits import require
from sage_nps.progress import progress_bar

# Counting the sub-shapes exactly must not delay a refusal.
_COUNTED_CELLS = 10**6


def lattice_cost(shape: Shape) -> tuple[float, float]:
    r"""
    Estimate the seconds and bytes of a sum over the sub-shapes of a shape that is not tall.

    EXAMPLES::

        sage: from sage_nps.complexity.lattice import lattice_cost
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
    return count * (2e-6 * (rows + 2) + 2e-12 * bits**2), count * (250 + 8 * rows + bits / 8)


def lattice_average(shape: Shape, progress: bool | None = None) -> Rational:
    r"""
    Return the average complexity of a shape that is not tall, by the general formula.

    EXAMPLES::

        sage: from sage_nps.complexity.lattice import lattice_average
        sage: lattice_average((4, 4, 2))
        95/12
    """
    require("the general formula", *lattice_cost(shape), instead='algorithm="hook_expansion"')
    total, tableaux = distance_sum(shape), 1
    terms = []
    for left, (below, above) in enumerate(_layers(shape, progress)):
        if left:
            terms.append(
                (sum(below[mu] * above[mu] * (total - distance_sum(mu)) for mu in above), left)
            )
        else:
            tableaux = below[shape]
    return sum_of_fractions(terms) / tableaux - total


@interruptible
def nps_entry_counts(shape: Any, i: Any, j: Any) -> dict[Integer, Integer]:
    r"""
    Return how many standard tableaux of the shape have each entry in the cell `(i, j)`.

    These are the numbers `f^\lambda(x, k)` of the general formula for the average.

    INPUT:

    - ``shape`` -- a partition
    - ``i``, ``j`` -- the row and the column of a cell, counted from 0

    OUTPUT:

    A dictionary from entries to counts, without zeros.

    EXAMPLES::

        sage: import sage_nps
        sage: Partition([3, 2]).nps_entry_counts(1, 0)
        {2: 2, 3: 2, 4: 1}
        sage: Partition([3, 2]).nps_entry_counts(1, 2)
        Traceback (most recent call last):
        ...
        ValueError: (1, 2) is not a cell of the shape; rows and columns count from 0

    ALGORITHM:

    A sum over all sub-shapes, so it reaches about `12 \times 12`.
    """
    shape, i, j = as_shape(shape), as_integer("the row", i), as_integer("the column", j)
    if not (0 <= i < len(shape) and 0 <= j < shape[i]):
        raise ValueError(f"{i, j} is not a cell of the shape; rows and columns count from 0")
    if len(shape) > shape[0]:
        shape, i, j = conjugate(shape), j, i
    require("counting entries", *lattice_cost(shape), instead="samples from nps_random_tableau")
    counts = {}
    entry = sum(shape) + 1
    with_cell: dict[Shape, int] = {}
    for below, above in _layers(shape):
        count = sum(
            below[mu] * with_cell.get((*mu[:i], j + 1, *mu[i + 1 :]), 0)
            for mu in below
            if mu[i] == j
        )
        if count:
            counts[Integer(entry)] = Integer(count)
        entry, with_cell = entry - 1, above
    return dict(reversed(counts.items()))


def _layers(shape: Shape, progress: bool | None = None) -> Iterator[tuple[dict, dict]]:
    # For each size from n down to 0: f^mu and f^(shape/mu), by sub-shape mu padded with zeros.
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
