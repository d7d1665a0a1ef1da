r"""
What the distribution, the lower bound and the sums over sub-shapes cost

The constants are fitted to timings. An estimate is a pair of seconds and bytes.
"""

from __future__ import annotations

from itertools import accumulate
from math import ceil, exp, lgamma, log, log2

from sage_nps import kernel
from sage_nps.complexity.hook_shapes import arm_and_leg
from sage_nps.complexity.patterns import count_patterns
from sage_nps.complexity.sub_shapes import count_sub_shapes
from sage_nps.complexity.worst import worst_complexity
from sage_nps.inputs.costs import clipped
from sage_nps.kernel.diagrams import Diagram, Shape, conjugate
from sage_nps.runtime.limits import TooLargeError, limit, require
from sage_nps.runtime.workers import Workers

# The kernel of the distribution keeps ranks in 16 bits. No larger shape could finish anyway.
_MOST_CELLS = 2**15
# Counting the patterns exactly must not delay a refusal.
_COUNTED_PATTERNS = 10**9
# Counting the sub-shapes exactly must not delay a refusal.
_COUNTED_CELLS = 10**6
# A task takes several primes, which share its memory, but stays short and small.
_TASK_SECONDS = 0.5
_SHORTEST_TASK_SECONDS = 0.002
_TASK_PRIMES = 256


def task_count(primes: int, seconds: float, workers: Workers) -> int:
    """Return among how many tasks to share out the primes, which take ``seconds`` in all."""
    tasks = ceil(max(seconds / _TASK_SECONDS, primes / _TASK_PRIMES))
    if seconds > 2 * _SHORTEST_TASK_SECONDS:
        threads = workers.threads_for(seconds)
        tasks = threads * ceil(tasks / threads)
    return min(tasks, primes)


def estimated_sub_shapes(shape: Diagram) -> tuple[float, float]:
    """Return what ``count_sub_shapes`` does, or a rough guess if the rows are far too long."""
    lower_cells = sum(shape[1:])
    if lower_cells > _COUNTED_CELLS:
        return lower_cells**2 / len(shape), lower_cells
    count, lower = count_sub_shapes(shape) if shape else (1.0, 1.0)
    return min(1e100, count), lower


def lattice_cost(shape: Shape) -> tuple[float, float]:
    """Estimate the cost of a sum over the sub-shapes; the shape has no more rows than columns."""
    shape = Diagram(clipped(shape))
    rows, lower_cells, count = len(shape), sum(shape[1:]), estimated_sub_shapes(shape)[0]
    # The length of a count of tableaux, and how many cells a sub-shape can gain or lose.
    bits = lower_cells * log2(2 * rows * (1 + shape[0] // (lower_cells or 1))) if shape else 0
    corners = min(rows, 2 * sum(part > i for i, part in enumerate(shape)))
    seconds = count * (1.5e-6 * (corners + 2) + 2.5e-7 * rows + 2e-12 * bits**2)
    return seconds + 4e-6 * sum(shape), count * (250 + 8 * rows + bits / 8) + 300 * sum(shape)


def require_lower_bound(shape: Shape) -> None:
    """Refuse a shape whose lower bound is too costly."""
    parts = clipped(shape)
    rows, columns = len(parts), max(parts, default=0)
    # The loop over the cells skips the longer of the first row and the first column.
    cells = sum(parts) - max(rows, columns)
    second = sum(parts[1:2]) if rows <= columns else sum(part > 1 for part in parts)
    # One fraction is added for each hook length. Their common denominator divides both the
    # product of these lengths and the lcm of all numbers up to the longest.
    fractions = min(2 * second + min(rows, columns), rows + columns)
    longest = rows + max(shape, default=0)
    bits = min(fractions * longest.bit_length(), 2 * longest)
    adding = bits * bits.bit_length() ** 2 * 3e-10
    seconds = 6e-7 * (rows + cells) + 5e-6 * fractions + adding
    require("the lower bound", seconds, 500 * fractions + 2 * bits)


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
