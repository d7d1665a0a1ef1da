r"""
The exact distribution of the number of exchanges, and its variance
"""

from __future__ import annotations

from array import array
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import accumulate, chain, combinations
from math import comb, exp, factorial, lgamma, log
from operator import mul, sub
from typing import Any

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_nps import kernel
from sage_nps.complexity.bounds import worst_complexity
from sage_nps.inputs.fillings import as_order, as_shape, plain_order
from sage_nps.kernel.diagrams import Shape, conjugate
from sage_nps.kernel.plain.modular.polynomials import unpack
from sage_nps.limits import TooLargeError, limit, require
from sage_nps.runtime.interrupts import deferred_interrupts
from sage_nps.runtime.workers import progress_bar


def nps_distribution(shape: Any, order: Any = "column") -> Any:
    r"""
    Return the sum of `q^e` over all fillings of the shape, `e` being the number of exchanges.

    INPUT:

    - ``shape`` -- a partition
    - ``order`` -- as for :func:`~sage_nps.nps_sort`

    OUTPUT:

    A polynomial in ``ZZ['q']``.

    EXAMPLES::

        sage: import sage_nps
        sage: D = Partition([3, 2]).nps_distribution(); D
        14*q^4 + 37*q^3 + 41*q^2 + 23*q + 5
        sage: D.derivative()(1) / D(1) == Partition([3, 2]).nps_average_complexity()
        True

    Row order has the same mean, but another distribution::

        sage: Partition([3, 2]).nps_distribution("row")
        13*q^4 + 38*q^3 + 42*q^2 + 22*q + 5

    Few columns are quick in column order, and few rows in row order::

        sage: D = Partition([2] * 20).nps_distribution()
        sage: D.degree(), D[0] == catalan_number(20)
        (400, True)

    ALGORITHM:

    A hook has a product formula. Any other shape takes the cheaper of two sweeps, which carry
    one polynomial for each of their states. In any order, the states can be the standard
    fillings of the cells visited so far. In column and row order they can be *patterns*, whose
    number is polynomial in `n` for a fixed number of columns or of rows, respectively.
    :doc:`/guide/distribution` has more, and :doc:`/guide/performance` says how far they reach.

    .. SEEALSO::

        :func:`~sage_nps.nps_variance`, :func:`~sage_nps.nps_simulate`
    """
    shape = as_shape(shape)
    require_few_cells("the exact distribution", shape, instead="nps_simulate")
    order = plain_order(shape, order)
    lines = _lines(shape, order)
    method = choose_method(shape, lines, whole=True)
    with progress_bar("distribution") as report:
        if hook := arm_and_leg(shape):
            counts = hook_counts(*hook, report)
        elif lines and method == "patterns":
            counts = counts_by_patterns(lines, report)
        else:
            counts = kernel.distribution(shape, as_order(shape, order), report)
    with deferred_interrupts():  # an interrupt while FLINT allocates can leave malloc locked
        return ZZ["q"](counts)


def nps_variance(shape: Any, order: Any = "column") -> Any:
    r"""
    Return the variance of the number of exchanges, over all fillings of the shape.

    INPUT:

    - ``shape`` -- a partition
    - ``order`` -- as for :func:`~sage_nps.nps_sort`

    OUTPUT:

    A rational number.

    EXAMPLES::

        sage: import sage_nps
        sage: shape = Partition([3, 2])
        sage: shape.nps_variance()
        239/225
        sage: C = shape.nps_average_complexity()
        sage: sum((shape.nps_exchanges(word) - C)^2 for word in Permutations(5)) / factorial(5)
        239/225

    Unlike the mean, it is not the same in row order::

        sage: shape.nps_variance("row")
        463/450

    One row has the variance of the number of inversions, and a hook may have any size::

        sage: n = 10^9
        sage: Partition([n]).nps_variance() == n * (n - 1) * (2*n + 5) / 72
        True

    ALGORITHM:

    As for :func:`~sage_nps.nps_distribution`. A pattern carries only three Taylor coefficients
    at `q = 1` in place of a polynomial, so the variance reaches further on thin shapes.

    .. SEEALSO::

        :func:`~sage_nps.nps_average_complexity`, :func:`~sage_nps.nps_simulate`
    """
    shape = as_shape(shape)
    order = plain_order(shape, order)
    if hook := arm_and_leg(shape):
        return QQ(hook_variance(*hook).as_integer_ratio())
    require_few_cells("the exact variance", shape, instead="nps_simulate")
    lines = _lines(shape, order)
    method = choose_method(shape, lines, whole=False)
    with progress_bar("variance") as report:
        if lines and method == "patterns":
            fillings, first, second = taylor_by_patterns(lines, report)
        else:
            counts = kernel.distribution(shape, as_order(shape, order), report)
            fillings, first, second = (
                sum(comb(e, k) * count for e, count in enumerate(counts)) for k in range(3)
            )
    variance = Fraction(2 * second + first, fillings) - Fraction(first, fillings) ** 2
    return QQ(variance.as_integer_ratio())


def _lines(shape: Shape, order: Any) -> Shape | None:
    """Return the rows in row order and the columns in column order, also if given as a tableau."""
    visits = as_order(shape, order)
    if visits == as_order(shape, "row"):
        return shape
    return conjugate(shape) if visits == as_order(shape, "column") else None


# --- The number of exchanges on a hook, in any order
#
# The arm and the leg are sorted by insertion, and then the corner slides into one of them. So the
# exchanges are a sum of three independent parts: the inversions of the arm, those of the leg, and
# the distance of a uniform cell from the corner. The manual has the proof.


def arm_and_leg(shape: Shape) -> tuple[int, int] | None:
    """Return the arm and the leg of a hook, or ``None`` for any other shape."""
    return (shape[0] - 1, len(shape) - 1) if shape and sum(shape[1:2]) < 2 else None


def hook_counts(arm: int, leg: int, report: Callable[[float], None]) -> list[int]:
    """Return how many fillings need 0, 1, 2, ... exchanges."""
    counts = [1] + [2] * min(arm, leg) + [1] * abs(arm - leg)
    degree = len(counts) + comb(arm, 2) + comb(leg, 2)
    for k in sorted(chain(range(2, arm + 1), range(2, leg + 1))):
        # Multiply by 1 - q^k, and divide by 1 - q.
        counts = list(accumulate(map(sub, counts + [0] * (k - 1), [0] * k + counts)))
        report((len(counts) / degree) ** 2)
    shares = comb(arm + leg, arm)
    return [shares * count for count in counts]


def hook_variance(arm: int, leg: int) -> Fraction:
    """Return the variance of the number of exchanges."""
    lines, cells = (arm, leg), arm + leg + 1
    inversions = Fraction(sum(k * (k - 1) * (2 * k + 5) for k in lines), 72)
    mean = Fraction(sum(k * (k + 1) for k in lines), 2 * cells)
    square = Fraction(sum(k * (k + 1) * (2 * k + 1) for k in lines), 6 * cells)
    return inversions + square - mean**2


# --- The number of exchanges in row order, by following the smallest entry
#
# Taking the smallest entry away leaves a smaller skew shape with another order of visits. The
# orders that arise from row order are given by *patterns*: arrays b(i, j) for 0 <= j <= i < r,
# where r is the number of rows. A pattern is the semistandard tableau whose row i has b(i, 0) empty
# cells, then the letter j up to the column b(i, j), and then the letter i + 1.
# The proofs are in the manual, ``doc/proofs/distribution.rst``.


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
    return unpack(total, width)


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

        sage: from sage_nps.complexity.distribution import count_patterns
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


# --- Totals for an order that is neither column nor row order
#
# Such an order need not give each standard tableau equally often. The drop function, the exchange
# numbers and the average all follow from `\omega(k, x)`, the number of fillings whose sorted
# tableau has `k` in the cell `x`. An order is given by its *visits*: the row of each cell in turn.


def custom_order(shape: Shape, order: Any) -> array | None:
    """Read an order; return its visits, or ``None`` if they are those of column or row order."""
    order = plain_order(shape, order)
    # A named order is not spelled out, since the shape may have far too many cells for that.
    if isinstance(order, str):
        return None
    visits = as_order(shape, order)
    return None if visits in (as_order(shape, "column"), as_order(shape, "row")) else visits


def omega(shape: Shape, visits: array, progress: bool | None) -> dict[tuple[int, int, int], int]:
    r"""
    Return the `\omega(k, (i, j))` that are not 0, by `(k, i, j)`.

    EXAMPLES::

        sage: from array import array
        sage: from sage_nps.complexity.distribution import omega
        sage: sorted(omega((2r, 1r), array("i", [0, 1, 0]), None).items())
        [((1, 0, 0), 6), ((2, 0, 1), 3), ((2, 1, 0), 3), ((3, 0, 1), 3), ((3, 1, 0), 3)]
    """
    what = "an order other than column and row order"
    require_states(what, shape, instead="one of those two")
    with progress_bar("following every filling", progress) as report:
        return kernel.placements(shape, visits, report)


def drop_distances(shape: Shape, visits: array, progress: bool | None) -> list[Integer]:
    r"""
    Return `T_1, \ldots, T_n`, where `T_b` sums `i + j` at the end of the slide of `b`.

    The sum is over all fillings. The slide of `b` ends in the cell `x` in
    `d(b, x) = \sum_{k \geq b} \omega(k, x) / (n - b + 1)` of them.

    EXAMPLES::

        sage: from array import array
        sage: from sage_nps.complexity.distribution import drop_distances
        sage: drop_distances((2r, 1r), array("i", [0, 1, 0]), None)
        [4, 6, 6]
    """
    counts, distances = omega(shape, visits, progress), [0] * sum(shape)
    for (k, i, j), count in counts.items():
        distances[-k] += (i + j) * count
    return [Integer(total // larger) for larger, total in enumerate(accumulate(distances), 1)][::-1]


# --- Estimates of cost, fitted to timings


# The kernel of the distribution keeps ranks in 16 bits. No larger shape could finish anyway.
_MOST_CELLS = 2**15
# Counting the patterns exactly must not delay a refusal.
_COUNTED_PATTERNS = 10**9


def choose_method(shape: Shape, lines: Shape | None, whole: bool) -> str:
    r"""
    Return the quickest way to the distribution that is within the limits, or refuse the shape.

    That is ``"hook"``, ``"patterns"`` or ``"states"``. Patterns need ``lines``: the rows in row
    order, the columns in column order. Unless ``whole``, only the variance is wanted.
    """
    costs = {"states": _states_cost(shape, by_exchanges=True)}
    if hook := arm_and_leg(shape):
        costs = {"hook": _hook_cost(*hook)}
    elif lines:
        costs["patterns"] = _patterns_cost(lines, whole)

    def excess(method: str) -> tuple[float, float]:
        seconds, memory = costs[method]
        return max(1, seconds / limit("seconds"), memory / limit("memory")), seconds

    method = min(costs, key=excess)
    what = "the exact distribution" if whole else "the exact variance"
    require(what, *costs[method], instead="nps_simulate")
    return method


def require_few_cells(what: str, shape: Shape, instead: str) -> None:
    """Refuse more cells than any method can take that follows all fillings at once."""
    if sum(shape) > _MOST_CELLS:
        raise TooLargeError(
            f"{what} is beyond the fixed limit of {_MOST_CELLS} cells; use {instead}"
        )


def require_states(what: str, shape: Shape, instead: str) -> None:
    """Refuse a shape on which the kernel cannot count the results of all fillings."""
    require_few_cells(what, shape, instead)
    require(what, *_states_cost(shape, by_exchanges=False), instead=instead)


def _hook_cost(arm: int, leg: int) -> tuple[float, float]:
    counts, count_bytes = (arm**2 + leg**2) / 2 + arm + leg + 1, lgamma(arm + leg + 2) / log(256)
    seconds = counts * ((arm + leg) * (3e-8 + 3e-10 * count_bytes) + 1e-6)
    return seconds, 4 * counts * (count_bytes + 50)


def _patterns_cost(shape: Shape, whole: bool) -> tuple[float, float]:
    size, rows = sum(shape), len(shape)
    # This product is the number of patterns on a rectangle, and a rough guess on other shapes.
    # Each row at least doubles it, so the first hundred are enough to refuse a shape.
    factors = (1 + m / (i + j + 1) for j, m in enumerate(shape[:100]) for i in range(j + 1))
    patterns = exp(min(sum(map(log, factors)), 600))
    if patterns < _COUNTED_PATTERNS:
        patterns = count_patterns(shape)
    counts = worst_complexity(shape) + 1 if whole else 3
    value_bytes = counts * (lgamma(size + 1) / log(256) + 1)
    seconds = 1.4 * rows * patterns * (1e-6 + 2e-7 * rows + 1.4e-9 * value_bytes)
    # The patterns with one number of empty cells are in memory at once.
    widest = min(rows + 1, 5) * patterns / size
    return seconds, (widest + 5) * (value_bytes + 300 + 4 * rows * (rows + 3))


def _states_cost(shape: Shape, by_exchanges: bool) -> tuple[float, float]:
    r"""
    Estimate the cost of following all fillings at once in the kernel.

    A *state* is a standard filling of the cells visited so far. The kernel keeps for each
    the number of fillings that lead to it; if ``by_exchanges``, one for each number of exchanges.
    """
    size, heights = sum(shape), conjugate(shape)
    hooks = (row - j + heights[j] - i - 1 for i, row in enumerate(shape) for j in range(row))
    tableaux = exp(min(lgamma(size + 1) - sum(map(log, hooks)), 600))
    counts = worst_complexity(shape) + 1 if by_exchanges else 1
    words = counts * (lgamma(size + 1) // log(2**64) + 1)
    # The states of all stages, as a multiple of the number f of standard tableaux. It is larger
    # on a thin shape, where the early stages have nearly as many states as the last.
    stages = 2 + size / (2 + log(tableaux) ** 2 / (size or 1))
    steps = words / 6 + size + 50 if kernel.COMPILED else words / 500 + size
    steps *= tableaux * size * stages
    # Two stages are in memory at once, at most those with one and with two cells left to visit.
    # The first has f states. The second has those tableaux whose 2 is beside the 1, or else those
    # where it is below: f (1/2 + c / (n (n - 1))) at most, c being the absolute sum of contents.
    contents = sum(row * (row - 1) // 2 - i * row for i, row in enumerate(shape))
    states = tableaux * (1.5 + abs(contents) / max(size * (size - 1), 1))
    state_bytes = 8 * words + 200 + (2 * size if kernel.COMPILED else 8 * size + 50 * len(shape))
    if by_exchanges:
        return steps * kernel.STEP, states * state_bytes
    # To count by cell and entry, the kernel keeps the last stage too, and a total for each entry
    # that each cell can hold.
    totals = size + sum(
        row * (2 * above - i * (row + 1))
        for i, (row, above) in enumerate(zip(shape, accumulate(shape, initial=0)))
    )
    return steps * kernel.STEP, (states + tableaux / 2) * state_bytes + totals * (24 * words + 500)
