r"""
What the algorithms for the average cost, and which is the fastest

The constants are fitted to timings. Where the hook expansion is concerned, a shape has at least
one cell, and no more rows than columns.
"""

from __future__ import annotations

from math import factorial, log2
from typing import NamedTuple

from sage.rings.integer import Integer

from sage_nps import kernel
from sage_nps.bijection.costs import typical_seconds
from sage_nps.complexity.costs import lattice_cost
from sage_nps.complexity.moduli import prime_count
from sage_nps.inputs.costs import clipped
from sage_nps.kernel.diagrams import Shape
from sage_nps.runtime.limits import TooLargeError, has_room, require

# On more cells the sum of the exchanges over all fillings could pass 64 bits.
_MOST_ENUMERATED_CELLS = 18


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
    # The sum over sub-shapes can win only on a long row with a few cells below it.
    if sum(shape[1:]) < shape[0]:
        cost = _expansion_cost(shape)
        expansion_seconds = cost.seconds * cost.fewest_primes
        if expansion_seconds > 0.05:  # below that, counting the sub-shapes does not pay
            seconds, memory = lattice_cost(shape)
            if seconds < expansion_seconds and has_room(memory):
                return "lattice"
    return "hook_expansion"


def require_expansion(what: str, shape: Shape, instead: str) -> ExpansionCost:
    r"""
    Return the cost of the hook expansion, or refuse it if even the fewest primes cost too much.

    This comes before the denominator, which itself takes long on a huge shape.
    """
    cost = _expansion_cost(shape)
    require(what, cost.seconds * cost.fewest_primes, cost.memory, instead=instead)
    if 2 * (len(shape) + shape[0]) > kernel.LONGEST:
        raise TooLargeError(f"{what} has a fixed limit of 2^23 rows and columns; use {instead}")
    return cost


def _expansion_cost(shape: Shape) -> ExpansionCost:
    top = clipped(shape[:2])
    rows, columns = len(shape), float(top[0])
    primes = prime_count((2 * rows + sum(top)) / 0.7)  # lcm(1, ..., m) has about m / log(2) bits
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
