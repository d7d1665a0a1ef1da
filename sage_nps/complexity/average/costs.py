r"""
What the algorithms for the average cost, and which is the fastest

The constants are fitted to timings. A shape has no more rows than columns, and where primes are
concerned it has at least one cell.
"""

from __future__ import annotations

from math import ceil, factorial, log2
from typing import NamedTuple

from sage.rings.integer import Integer

from sage_nps import kernel
from sage_nps.bijection.costs import typical_seconds
from sage_nps.complexity.moduli import prime_count
from sage_nps.inputs.costs import clipped
from sage_nps.kernel.diagrams import Shape
from sage_nps.runtime.limits import TooLargeError, has_room, require

# On more cells the sum of the exchanges over all fillings could pass 64 bits.
_MOST_ENUMERATED_CELLS = 18
# Up to so many rows and columns the work in Python counts, and the hook expansion has the least.
_SMALL_SPAN = 64


class ExpansionCost(NamedTuple):
    """What the hook expansion costs, by the cheaper of the kernel's two methods."""

    seconds: float  # for one prime
    memory: float  # in bytes
    by_pairs: bool  # a univariate product for each pair of legs, in place of bivariate products
    fewest_primes: float  # how many the smallest denominator would take, that of a rectangle


def fastest_algorithm(shape: Shape) -> str:
    """Return the name of the fastest algorithm for a shape that is no hook."""
    if len(shape) == 2:
        return "two_row"
    if kernel.COMPILED and len(shape) + shape[0] <= _SMALL_SPAN:
        return "hook_expansion"
    costs = {"row_pairs": row_pairs_cost(shape), "convolution": _convolution_cost(shape)[:2]}
    if shape[0] == shape[-1]:
        costs["rectangle"] = rectangle_cost(len(shape), shape[0])
    return min(costs, key=lambda name: (not has_room(costs[name][1]), costs[name][0]))


def rectangle_cost(rows: int, columns: int) -> tuple[float, float]:
    """Estimate the seconds and the bytes of the single sum of a rectangle."""
    span = sum(clipped((rows, columns)))
    return 3e-5 + span * (6e-6 + 1.5e-9 * span), 500 * span


def row_pairs_cost(shape: Shape) -> tuple[float, float]:
    """Estimate the seconds and the bytes of the sums for all pairs of rows."""
    rows, lower = len(shape), clipped(shape[1:])
    first, second = ((rows + sum(shape[i : i + 1])).bit_length() for i in (0, 1))
    # A pair has as many terms as its lower particle says, and each adds three factors.
    with_first = sum(lower) + (rows - 1) * (rows - 2) // 2
    terms = sum(i * (part + rows - 1 - i) for i, part in enumerate(lower, 1))
    bits = 3 * (with_first * first + (terms - with_first) * second) + rows**2 * first
    longest = 3 * (sum(lower[:1]) + rows) * first
    seconds = 3e-5 + rows**2 * (3e-6 + 2.5e-7 * rows)
    seconds += terms * (7e-7 + rows * (8e-8 + 2e-11 * rows * second))
    seconds += with_first * (rows * first) ** 2 * 2e-12 + bits * longest.bit_length() ** 2 * 2.5e-10
    return seconds, bits / 4 + 3 * longest + (400 + first) * with_first + 200 * rows**2


def require_convolution(what: str, shape: Shape, instead: str) -> tuple[float, float]:
    r"""
    Return the seconds and the bytes of the convolution for one prime, or refuse it.

    Like :func:`require_expansion`, this counts with the fewest primes.
    """
    seconds, memory, each = _convolution_cost(shape)
    require(what, seconds, memory, instead=instead)
    _require_transforms(what, shape, instead)
    return each, memory


def _convolution_cost(shape: Shape) -> tuple[float, float, float]:
    """Estimate the seconds with the fewest primes, the bytes, and the seconds of each prime."""
    parts = clipped(shape)
    rows, columns, primes = len(parts), float(parts[0]), _fewest_primes(shape)
    span, side = rows + columns, sum(part > i for i, part in enumerate(parts))
    # The points of all transforms for one cell of the Durfee square's diagonal.
    points = 13 * columns + 6.5 * sum(parts) / side
    if kernel.COMPILED:
        steps = 3000 + 60 * span + 4 * ceil(side / 4) * points * 0.2 * log2(2 * span)
    else:
        steps = 20 * span + side * points * (1.5 + span**0.6 / 100)
    each = steps * kernel.RESIDUE_STEP
    # The harmonic part, the denominator, and the Chinese remainder theorem.
    once = 1e-4 + span * (3e-6 + 1.5e-7 * rows / log2(span)) + primes * (4e-6 + 2e-8 * primes)
    return once + primes * each, 1500 * span, each


def _fewest_primes(shape: Shape) -> float:
    """Return how many primes the smallest denominator takes, that of a rectangle."""
    # lcm(1, ..., m) has about m / log(2) bits.
    return prime_count((2 * len(shape) + sum(clipped(shape[:2]))) / 0.7)


def _require_transforms(what: str, shape: Shape, instead: str) -> None:
    if 2 * (len(shape) + shape[0]) > kernel.LONGEST:
        raise TooLargeError(f"{what} has a fixed limit of 2^23 rows and columns; use {instead}")


def require_expansion(what: str, shape: Shape, instead: str) -> ExpansionCost:
    r"""
    Return the cost of the hook expansion, or refuse it if even the fewest primes cost too much.

    This comes before the denominator, which itself takes long on a huge shape.
    """
    cost = _expansion_cost(shape)
    require(what, cost.seconds * cost.fewest_primes, cost.memory, instead=instead)
    _require_transforms(what, shape, instead)
    return cost


def _expansion_cost(shape: Shape) -> ExpansionCost:
    rows, columns, primes = len(shape), float(clipped(shape[:1])[0]), _fewest_primes(shape)
    span, legs = rows + columns, max(rows - shape.count(1) - 1, 0)
    pairs = legs * (rows - (legs + 1) / 2)
    if not kernel.COMPILED:
        steps = pairs * (columns**1.6 / 12 + 8 * columns + 20) + 2 * rows * columns + 20 * span
        return ExpansionCost(
            steps * kernel.RESIDUE_STEP, 50 * rows * columns + 1000 * span, True, primes
        )
    hooks = 5000 + 100 * span + 1.5 * rows * columns
    by_pairs = hooks + 3 * rows * columns + (pairs + 4) * (150 + span * (1.5 * log2(span) + 1))
    bivariate = hooks + (span + 8) * (span + rows + 8) * (0.6 * log2(span) + 5)
    bivariate_bytes = 8 * (span + 8) * (span + 2 * rows + 80)
    if by_pairs < bivariate or not has_room(bivariate_bytes):
        return ExpansionCost(
            by_pairs * kernel.RESIDUE_STEP, 8 * rows * columns + 800 * span, True, primes
        )
    return ExpansionCost(bivariate * kernel.RESIDUE_STEP, bivariate_bytes, False, primes)


def require_enumeration(shape: Shape, instead: str) -> None:
    """Refuse a shape that has too many fillings to sort them all."""
    size = sum(shape)
    what = f"sorting all {size}! fillings"
    if size > _MOST_ENUMERATED_CELLS:
        raise TooLargeError(
            f"{what} is beyond the fixed limit of {_MOST_ENUMERATED_CELLS} cells; use {instead}"
        )
    require(what, factorial(size) * typical_seconds(shape), instead=instead)


def require_single_sum(a: int, b: int) -> None:
    """Refuse two rows on which the single sum is too costly."""
    bits = 3 * b * (a + b).bit_length()
    require(
        "the exact average on two rows",
        seconds=Integer(bits * bits.bit_length() ** 2) / 10**9,
        memory=3 * bits,
        instead="a shorter second row",
    )
