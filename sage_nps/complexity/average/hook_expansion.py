r"""
The average in polynomial time

The kernel evaluates the hook expansion modulo primes. With a proven multiple `D` of
the denominator, `C D` is an integer from 0 to `W D`, and the Chinese remainder theorem
recovers it. The manual derives both the expansion and `D`.
"""

from __future__ import annotations

from math import log2
from typing import NamedTuple

from sage.misc.misc_c import prod
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.complexity.bounds import worst_complexity
from sage_nps.complexity.moduli import (
    ESTIMATE,
    denominator_factors,
    fewest_primes,
    lift,
    prime_count,
    require_transforms,
    residues,
)
from sage_nps.inputs.kinds import clipped
from sage_nps.kernel.diagrams import Shape
from sage_nps.limits import has_room, require
from sage_nps.runtime.workers import Workers


def expanded_average(shape: Shape, workers: Workers) -> Rational:
    """Return `C` by the hook expansion, for a shape with no more rows than columns."""
    if not shape:
        return Rational(0)
    what, instead = "the hook expansion", ESTIMATE
    seconds, memory, by_pairs, _ = require_expansion(what, shape, instead)
    denominator = Integer(prod(denominator_factors(shape)))
    bound = denominator * worst_complexity(shape)
    require(what, prime_count(int(bound.nbits())) * seconds, instead=instead)
    task, cost = kernel.average_residues, (seconds, memory)
    primes, values = residues(what, task, shape, by_pairs, bound, cost, workers)
    return lift(primes, values, denominator, bound) / denominator


# --- Estimates of cost, fitted to timings


class ExpansionCost(NamedTuple):
    """What the hook expansion costs, by the cheaper of the kernel's two methods."""

    seconds: float  # for one prime
    memory: float  # in bytes
    by_pairs: bool  # a univariate product for each pair of legs, in place of bivariate products
    fewest_primes: float  # how many the smallest denominator would take, that of a rectangle


def require_expansion(what: str, shape: Shape, instead: str) -> ExpansionCost:
    r"""
    Return the cost of the hook expansion, or refuse it if even the fewest primes cost too much.

    This comes before the denominator, which itself takes long on a huge shape.
    """
    cost = _expansion_cost(shape)
    require(what, cost.seconds * cost.fewest_primes, cost.memory, instead=instead)
    require_transforms(what, shape, instead)
    return cost


def _expansion_cost(shape: Shape) -> ExpansionCost:
    rows, columns, primes = len(shape), float(clipped(shape[:1])[0]), fewest_primes(shape)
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
