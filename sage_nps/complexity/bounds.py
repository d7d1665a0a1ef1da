r"""
The worst case, a filling that reaches it, and the lower bound from hook tableaux
"""

from __future__ import annotations

from array import array
from collections import Counter
from typing import Any

from sage.combinat.tableau import Tableau
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps.complexity.moduli import sum_of_fractions
from sage_nps.inputs.fillings import Filling, as_shape
from sage_nps.inputs.kinds import clipped, require_cells
from sage_nps.kernel.diagrams import Shape, conjugate, distance_sum
from sage_nps.kernel.plain.modular.polynomials import pack, unpack
from sage_nps.kernel.rows import flatten
from sage_nps.limits import require

# --- The worst case, and a filling that reaches it


def worst_complexity(shape: Shape) -> int:
    """Return `W`: the sum of `i + j` over the furthest cell from each cell, less `N`."""
    # The rows are read from the bottom up. A row falls into runs of cells whose furthest cells
    # have the same i + j. This stack holds that value and the width of each run, from the left.
    runs: list[tuple[int, int]] = []
    covered = in_row = total = 0
    for i in reversed(range(len(shape))):
        furthest, width = i + shape[i] - 1, shape[i] - covered
        while runs and runs[-1][0] <= furthest:
            beaten, beaten_width = runs.pop()
            in_row -= beaten * beaten_width
            width += beaten_width
        runs.append((furthest, width))
        covered = shape[i]
        in_row += furthest * width
        total += in_row
    return total - distance_sum(shape)


def nps_worst_tableau(shape: Any) -> Tableau:
    r"""
    Return a filling on which the NPS algorithm, in column order, makes `W` exchanges.

    INPUT:

    - ``shape`` -- a partition

    EXAMPLES::

        sage: import sage_nps
        sage: T = Partition([5, 4, 1, 1]).nps_worst_tableau(); T
        [[5, 4, 3, 2, 1], [9, 8, 7, 6], [11], [10]]
        sage: T.nps_exchanges(), T.nps_worst_complexity()
        (17, 17)

    ALGORITHM:

    The rectangle from the first cell to a furthest corner gets the smallest
    entries, rising in the order of their visit, so each slides to that corner.
    What lies to its right, and then what lies below it, is filled likewise.
    """
    shape = as_shape(shape)
    require_cells(shape)
    rows = [array("i", [0]) * length for length in shape]
    entry = 0
    # The pieces left to fill: their first row, the row after their last, and their first column.
    pieces = [(0, len(shape), 0)]
    while pieces:
        top, end, left = pieces.pop()
        bottom = i = top  # bottom becomes the first row that ends in a furthest corner
        while i < end and shape[i] > left:
            if i + shape[i] > bottom + shape[bottom]:
                bottom = i
            i += 1
        if i == top:
            continue
        height, right = bottom + 1 - top, shape[bottom]
        last = entry + height * (right - left)
        for k in range(height):
            rows[top + k][left:right] = array("i", range(last - k, entry, -height))
        entry = last
        pieces += [(bottom + 1, end, left), (top, bottom, right)]
    ranks = flatten(rows)
    return Filling(shape, ranks).tableau(ranks)


# --- The lower bound from hook tableaux


def nps_lower_bound(shape: Any) -> Rational:
    r"""
    Return `E|H|`, the mean norm of a uniform hook tableau of the shape.

    The *norm* `|H|` of a hook tableau is the sum of the absolute values of its entries. The
    average complexity is at least this mean, and equal to it on hook shapes only.

    INPUT:

    - ``shape`` -- a partition

    EXAMPLES::

        sage: import sage_nps
        sage: Partition([4, 4, 2]).nps_lower_bound(), Partition([4, 4, 2]).nps_average_complexity()
        (109/15, 95/12)
        sage: Partition([5, 1, 1]).nps_lower_bound(), Partition([5, 1, 1]).nps_average_complexity()
        (75/14, 75/14)

    ALGORITHM:

    A cell with arm `a` and leg `l` adds `(a(a+1) + l(l+1)) / (2(a+l+1))`, which is
    `(h^2 - 1 + (a - l)^2) / (4h)` for its hook length `h`. The numerators for each `h` come from
    a few products of long integers, so the time does not grow with the number of cells.
    """
    shape = as_shape(shape)
    require("the lower bound", *lower_bound_cost(shape))
    if shape and len(shape) > shape[0]:
        shape = conjugate(shape)
    first, *lower_rows = shape or (0,)
    heights = conjugate(tuple(lower_rows))
    numerators = Counter(_numerators(lower_rows, heights))
    # The first row may be huge. Its cells without a leg add 0/2, 1/2, 2/2, ...
    overhang = first - len(heights)
    numerators[1] += overhang * (overhang - 1)
    for arm, leg in zip(range(first - 1, -1, -1), heights):
        numerators[arm + leg + 1] += 2 * (arm * (arm + 1) + leg * (leg + 1))
    return sum_of_fractions([(top, 4 * hook) for hook, top in numerators.items()])


def _numerators(rows: list[int], heights: Shape) -> dict[int, int]:
    """Return for each hook length `h` the sum of `h^2 - 1 + (a - l)^2` over its cells."""
    # The cell (i, j) has h = (rows[i] - i) + (heights[j] - j) - 1 and
    # a - l = (rows[i] + i) - (heights[j] + j). The pairs with h < 1 are no cells.
    r, c = len(rows), len(heights)
    width = 3 * (r + c).bit_length() // 8 + 1
    of_rows, of_columns = [0] * (r + c), [0] * (r + c)
    for i, length in enumerate(rows):
        of_rows[length - i + r - 1] = length + i
    for j, height in enumerate(heights):
        of_columns[height - j + c - 1] = height + j
    (u0, u1, u2), (v0, v1, v2) = (
        [Integer(pack([x and x**power for x in line], width)) for power in range(3)]
        for line in (of_rows, of_columns)
    )
    counts, squares = (
        unpack(int(product >> 8 * width * (r + c)), width, r + c)
        for product in (u0 * v0, u2 * v0 + u0 * v2 - 2 * u1 * v1)
    )
    terms = enumerate(zip(counts, squares), 1)
    return {h: count * (h * h - 1) + square for h, (count, square) in terms if count}


# --- Estimates of cost, fitted to timings


def lower_bound_cost(shape: Shape) -> tuple[float, float]:
    """Estimate the seconds and the bytes of the lower bound."""
    parts = clipped(shape)
    rows, columns = len(parts), max(parts, default=0)
    second = sum(parts[1:2]) if rows <= columns else sum(part > 1 for part in parts)
    # One fraction is added for each hook length. Their common denominator divides both the
    # product of these lengths and the lcm of all numbers up to the longest.
    fractions = min(2 * second + min(rows, columns), rows + columns)
    longest = rows + max(shape, default=0)
    bits = min(fractions * longest.bit_length(), 2 * longest)
    adding = bits * bits.bit_length() ** 2 * 3e-10
    seconds = 2e-6 * (rows + second) + 5e-6 * fractions + adding
    return seconds, 500 * fractions + 300 * second + 2 * bits
