r"""
The exact distribution of the number of exchanges, and its variance
"""

from __future__ import annotations

from array import array
from collections.abc import Callable
from fractions import Fraction
from itertools import accumulate, chain, combinations
from math import comb, exp, lgamma, log, prod
from operator import mul, sub
from typing import Any

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_nps import kernel
from sage_nps.bijection.maps import watched
from sage_nps.inputs.fillings import as_order, as_shape, plain_order
from sage_nps.kernel.diagrams import Shape, conjugate
from sage_nps.kernel.plain.orders import MOST_CELLS, MOST_ROWS, level_sizes
from sage_nps.kernel.rows import cells_in_order
from sage_nps.limits import TooLargeError, limit, require, spare_memory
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

    A hook has a product formula. On any other shape, taking the smallest entry away leaves a skew
    shape with another order of visits. One sweep follows these orders, with a polynomial for each.
    Their number is polynomial in `n` for a fixed number of columns in column order, or of rows in
    row order. :doc:`/guide/distribution` has more, and :doc:`/guide/performance` says how far it
    reaches.

    .. SEEALSO::

        :func:`~sage_nps.nps_variance`, :func:`~sage_nps.nps_simulate`
    """
    shape = as_shape(shape)
    require_few_cells("the exact distribution", shape, instead="nps_simulate")
    order = plain_order(shape, order)
    if hook := arm_and_leg(shape):
        require("the exact distribution", *_hook_cost(*hook), instead="nps_simulate")
        with progress_bar("distribution") as report:
            counts = hook_counts(*hook, report)
    else:
        counts = sweep("distribution", shape, as_order(shape, order))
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

    As for :func:`~sage_nps.nps_distribution`. An order carries only three Taylor coefficients
    at `q = 1` in place of a polynomial, so the variance reaches further on thin shapes.

    .. SEEALSO::

        :func:`~sage_nps.nps_average_complexity`, :func:`~sage_nps.nps_simulate`
    """
    shape = as_shape(shape)
    order = plain_order(shape, order)
    if hook := arm_and_leg(shape):
        return QQ(hook_variance(*hook).as_integer_ratio())
    require_few_cells("the exact variance", shape, instead="nps_simulate")
    fillings, first, second = sweep("variance", shape, as_order(shape, order))
    variance = Fraction(2 * second + first, fillings) - Fraction(first, fillings) ** 2
    return QQ(variance.as_integer_ratio())


def sweep(result: str, shape: Shape, visits: array, progress: bool | None = None) -> list[int]:
    """
    Return the coefficients of the distribution, or for another result three of them at `q = 1`.
    """
    what, whole = f"the exact {result}", result == "distribution"
    require_few_cells(what, shape, instead="nps_simulate")
    if shape and len(shape) > shape[0]:
        shape, visits = conjugate(shape), array("i", [j for _, j in cells_in_order(shape, visits)])
    if len(shape) > MOST_ROWS:
        raise TooLargeError(
            f"{what} is beyond the fixed limit of {MOST_ROWS} rows or columns; use nps_simulate"
        )
    seconds, memory = sweep_cost(shape, visits, whole)
    require(what, seconds, memory, instead="nps_simulate")
    # The number of states is a guess, so the sweep is also watched as it runs.
    room = spare_memory() if memory > 10**6 else limit("memory")
    try:
        with watched(what, result, seconds, "nps_simulate", progress) as poll:
            return kernel.distribution(shape, visits, whole, room, poll)
    except MemoryError:
        raise TooLargeError(
            f"{what} needs over {room / 1e6:.0f} MB, which is all the memory that it may use; use "
            "nps_simulate, or raise the limit with sage_nps.limits.change(memory=...)"
        ) from None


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


# --- Totals for an order that is neither column nor row order
#
# Such an order need not give each standard tableau equally often. The drop function and the
# exchange numbers follow from `\omega(k, x)`, the number of fillings whose sorted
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


# Counting the patterns exactly must not delay a refusal.
_COUNTED_PATTERNS = 10**12


def require_few_cells(what: str, shape: Shape, instead: str) -> None:
    """Refuse more cells than any method can take that follows all fillings at once."""
    if sum(shape) > MOST_CELLS:
        raise TooLargeError(
            f"{what} is beyond the fixed limit of {MOST_CELLS} cells; use {instead}"
        )


def require_states(what: str, shape: Shape, instead: str) -> None:
    """Refuse a shape on which the kernel cannot count the results of all fillings."""
    require_few_cells(what, shape, instead)
    require(what, *_placements_cost(shape), instead=instead)


def _hook_cost(arm: int, leg: int) -> tuple[float, float]:
    counts, count_bytes = (arm**2 + leg**2) / 2 + arm + leg + 1, lgamma(arm + leg + 2) / log(256)
    seconds = counts * ((arm + leg) * (3e-8 + 3e-10 * count_bytes) + 1e-6)
    return seconds, 4 * counts * (count_bytes + 50)


def sweep_cost(shape: Shape, visits: array, whole: bool) -> tuple[float, float]:
    """Estimate the seconds and bytes of the sweep over orders."""
    size = sum(shape)
    named = [(shape, "row"), (conjugate(shape), "column")]
    lines = next((lines for lines, order in named if visits == as_order(shape, order)), None)
    if lines is None:  # within a factor of four of the states in random orders
        states, rows = 3 * _tableaux(shape) ** 0.7, size
    else:
        states, rows = _states_in_row_order(lines), len(lines)
    terms, limbs = level_sizes(shape, whole)[1][size // 2]
    words = terms * limbs + size / 16
    runs = min(rows * (rows + 1) / 2, size / 4 + 1)
    seconds = states * (runs * (9e-8 + 1.3e-9 * words) + 1.5e-9 * size)
    widest = min(rows + 1, 5) * states / max(size, 1)
    memory = (widest + 2) * (8 * words + 24)
    return (seconds, memory) if kernel.COMPILED else (seconds * (40 + size / 2), 3 * memory)


def _states_in_row_order(shape: Shape) -> float:
    """Estimate how many orders arise. This is within a third on squares, staircases and strips."""
    # Each further row of one cell adds as many states as the last.
    ones = shape.count(1)
    core = shape[: len(shape) - max(ones - 4, 0)]
    # This product is the number of patterns on a rectangle, and a rough guess on other shapes.
    # Each row at least doubles it, so the first hundred are enough to refuse a shape.
    factors = (1 + m / (i + j + 1) for j, m in enumerate(core[:100]) for i in range(j + 1))
    patterns = exp(min(sum(map(log, factors)), 600))
    if patterns < _COUNTED_PATTERNS:
        patterns = count_patterns(core)
    # Patterns that differ by a letter that does not occur are the same order.
    return 1.2 * patterns * prod(m / (m + 1) for m in core[:100]) * (1 + ones)


def count_patterns(shape: Shape) -> int:
    r"""
    Return the number of *patterns*, which are labellings of the orders that arise from row order.

    :doc:`/proofs/distribution` defines them. Their diagonals are lattice paths that do not meet
    and end freely, so a Pfaffian counts them.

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


def _tableaux(shape: Shape) -> float:
    heights = conjugate(shape)
    hooks = (row - j + heights[j] - i - 1 for i, row in enumerate(shape) for j in range(row))
    return exp(min(lgamma(sum(shape) + 1) - sum(map(log, hooks)), 600))


def _placements_cost(shape: Shape) -> tuple[float, float]:
    """Estimate the cost of keeping a count for each standard filling of the visited cells."""
    size, tableaux = sum(shape), _tableaux(shape)
    words = lgamma(size + 1) // log(2**64) + 1
    # The states of all stages, as a multiple of the number f of standard tableaux. It is larger
    # on a thin shape, where the early stages have nearly as many states as the last.
    stages = 2 + size / (2 + log(tableaux) ** 2 / (size or 1))
    steps = words / 6 + size + 50 if kernel.COMPILED else words / 500 + size
    # The last two stages are in memory at once, and have f states each. So is a total for each
    # entry that each cell can hold.
    state_bytes = 8 * words + 200 + (2 * size if kernel.COMPILED else 8 * size + 50 * len(shape))
    totals = size + sum(
        row * (2 * above - i * (row + 1))
        for i, (row, above) in enumerate(zip(shape, accumulate(shape, initial=0)))
    )
    memory = 2 * tableaux * state_bytes + totals * (24 * words + 500)
    return steps * tableaux * size * stages * kernel.STEP, memory
