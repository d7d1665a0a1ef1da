r"""
The number of exchanges in row order, by following the smallest entry

Taking the smallest entry away leaves a smaller skew shape with another order of visits. The orders
that arise from row order are given by *patterns*: arrays `b(i, j)` for `0 \leq j \leq i < r`, where
`r` is the number of rows. A pattern is the semistandard tableau whose row `i` has `b(i, 0)` empty
cells, then the letter `j` up to the column `b(i, j)`, and then the letter `i + 1`.
The proofs are in the manual, ``doc/proofs/distribution.rst``.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import accumulate, combinations
from math import comb, factorial
from operator import mul
from typing import Any

from sage_nps.kernel.diagrams import Shape

Report = Callable[[float], None]
Taylor = tuple[int, int, int]


def counts_by_patterns(shape: Shape, report: Report) -> list[int]:
    """Return how many fillings need 0, 1, 2, ... exchanges in row order."""
    # A polynomial is kept as its value at a power of two that exceeds every coefficient.
    width = factorial(sum(shape)).bit_length() // 8 + 1
    bits = 8 * width

    def times_run(value: int, run: int) -> int:
        half = value if run < 4 else times_run(value, run // 2)
        even = half + (half << run // 2 * bits)
        return value + (even << bits) if run % 2 else even

    def add(total: int, value: int, steps: int, run: int) -> int:
        return total + ((times_run(value, run) if run > 1 else value) << steps * bits)

    total = _sweep(shape, 0, 1, add, report)
    packed = total.to_bytes((total.bit_length() + 7) // 8, "little")
    return [int.from_bytes(packed[k : k + width], "little") for k in range(0, len(packed), width)]


def taylor_by_patterns(shape: Shape, report: Report) -> Taylor:
    """Return the first three Taylor coefficients at `q = 1` of the distribution in row order."""

    @cache
    def weights(steps: int, run: int) -> tuple[int, int]:
        return comb(steps + run, 2) - comb(steps, 2), comb(steps + run, 3) - comb(steps, 3)

    def add(total: Taylor, value: Taylor, steps: int, run: int) -> Taylor:
        (x, y, z), (a, b, c), (first, second) = total, value, weights(steps, run)
        return x + run * a, y + run * b + first * a, z + run * c + first * b + second * a

    return _sweep(shape, (0, 0, 0), (1, 0, 0), add, report)


def _sweep(shape: Shape, zero: Any, one: Any, add: Callable[..., Any], report: Report) -> Any:
    r"""
    Return the distribution, in a ring of the caller's choice.

    ``add(total, value, e, g)`` returns ``total`` plus `q^e + \cdots + q^{e+g-1}` times ``value``.
    """
    # A pattern is flat, and each of its rows ends with the length of that row of the shape.
    # So b(i - 1, j - 1) stands i + 2 places before b(i, j).
    start = tuple(x for i, length in enumerate(shape) for x in (*[0] * (i + 1), length))
    places = [(i * (i + 3) // 2 + j, i, j) for i in range(len(shape)) for j in range(i + 1)]
    level, done, count = {start: one}, 0, count_patterns(shape)
    for _ in range(sum(shape)):
        earlier, level = level, {}
        while earlier:
            pattern, value = earlier.popitem()
            for place, i, j in places:
                run = pattern[place + 1] - pattern[place]
                if not run:
                    continue
                # The hole starts at the left end of this run of equal letters.
                moved, distance = list(pattern), i + pattern[place]
                while j:
                    moved[place] += 1
                    j -= 1
                    if pattern[place] == pattern[place - i - 2]:
                        place -= i + 2
                        i -= 1
                    else:
                        place -= 1
                moved[place] += 1
                key = tuple(moved)
                level[key] = add(level.get(key, zero), value, distance - i - pattern[place], run)
            done += 1
            report(done / count)
    return level.popitem()[1]


def count_patterns(shape: Shape) -> int:
    r"""
    Return the number of patterns.

    Their diagonals are lattice paths that do not meet and end freely, so a Pfaffian counts them.

    EXAMPLES::

        sage: from sage_nps.complexity.patterns import count_patterns
        sage: [count_patterns((m,) * m) for m in range(7)]
        [1, 2, 10, 112, 2772, 151008, 18076916]
    """
    rows, ends = len(shape), []
    for k in range(rows):
        paths = [0] * (rows - k) + [1]  # by their last position, which is shifted by rows - k
        for length in reversed(shape[: rows - k]):
            paths = list(accumulate(paths + [0] * (rows + length + 1 - len(paths))))
        ends.append(paths)
    if rows % 2:
        ends.append([1] + [0] * (rows + shape[0]))  # one more path, to the left of all others
    sums = [list(accumulate(paths)) for paths in ends]
    pairs = {
        (k, m): Fraction(sum(map(mul, ends[k], sums[m])) - sum(map(mul, ends[m], sums[k])))
        for k, m in combinations(range(len(ends)), 2)
    }
    pfaffian = Fraction(1)
    for k in range(0, len(ends), 2):
        pivot = pairs[k, k + 1]
        pfaffian *= pivot
        for a, b in combinations(range(k + 2, len(ends)), 2):
            pairs[a, b] -= (pairs[k, a] * pairs[k + 1, b] - pairs[k, b] * pairs[k + 1, a]) / pivot
    return int(pfaffian)
