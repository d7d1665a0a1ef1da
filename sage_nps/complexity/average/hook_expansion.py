r"""
The average in polynomial time

The kernel evaluates the hook expansion modulo primes. With a proven multiple `D` of
the denominator, `C D` is an integer from 0 to `W D`, and the Chinese remainder theorem
recovers it. The manual derives both the expansion and `D`.
"""

from __future__ import annotations

from math import log2

from sage.misc.misc_c import prod
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps.complexity.moduli import combined, denominator_factors, prime_count, residues
from sage_nps.complexity.worst import nps_worst_complexity
from sage_nps.inputs.costs import clipped
from sage_nps.kernel import modular
from sage_nps.kernel.diagrams import Shape
from sage_nps.runtime.limits import TooLargeError, has_room, require
from sage_nps.runtime.workers import Workers


def expansion_cost(shape: Shape) -> tuple[float, float]:
    r"""
    Estimate the seconds and bytes of the hook expansion on a nonempty shape that is not tall.

    This assumes the smallest denominator, so that it needs no work of its own.

    EXAMPLES::

        sage: from sage_nps.complexity.average.hook_expansion import expansion_cost
        sage: expansion_cost((10,) * 10) < expansion_cost((100,) * 100)
        True
    """
    shape = clipped(shape)
    seconds, memory, _ = cost_of_a_prime(shape)
    return seconds * prime_count((2 * len(shape) + sum(shape[:2])) / 0.7), memory


def expanded_average(shape: Shape, workers: Workers) -> Rational:
    r"""
    Return the average complexity of a shape that is not tall, by the hook expansion.

    EXAMPLES::

        sage: from sage_nps.complexity.average.hook_expansion import expanded_average
        sage: from sage_nps.inputs.options import as_workers
        sage: expanded_average((4r, 4r, 2r), as_workers(None, None, None))
        95/12
    """
    if not shape:
        return Rational(0)
    what, instead = "the hook expansion", "nps_simulate or limit_shape for an estimate"
    denominator = admitted_denominator(shape, what, instead)
    largest = denominator * nps_worst_complexity(shape)
    seconds, memory, by_pairs = cost_of_a_prime(shape)
    require(what, prime_count(int(largest.nbits())) * seconds, instead=instead)
    task, cost = modular.average_residues, (seconds, memory)
    primes, values = residues(what, task, shape, by_pairs, largest, cost, workers)
    return combined(primes, values, denominator, largest) / denominator


def admitted_denominator(shape: Shape, what: str, instead: str) -> Integer:
    r"""
    Return `D`, unless the expansion is beyond the limits whatever `D` is.

    EXAMPLES::

        sage: from sage_nps.complexity.average.hook_expansion import admitted_denominator
        sage: admitted_denominator((3r, 3r), "the hook expansion", "a smaller shape")
        420
    """
    require(what, *expansion_cost(shape), instead=instead)
    if 2 * (len(shape) + shape[0]) > modular.LONGEST:
        raise TooLargeError(f"{what} has a fixed limit of 2^23 rows and columns; use {instead}")
    return Integer(prod([Integer(factor) for factor in denominator_factors(shape)]))


def cost_of_a_prime(shape: Shape) -> tuple[float, float, bool]:
    r"""
    Estimate the seconds and bytes of one prime, and tell whether to go by pairs of legs.

    EXAMPLES::

        sage: from sage_nps.complexity.average.hook_expansion import cost_of_a_prime
        sage: cost_of_a_prime((1000, 800, 500))[2]
        True
    """
    rows, columns = len(shape), float(shape[0])
    span, legs = rows + columns, sum(part > 1 for part in shape[1:])
    pairs = legs * (rows - (legs + 1) / 2)
    if not modular.COMPILED:
        steps = pairs * (columns**1.6 / 12 + 8 * columns + 20) + 2 * rows * columns + 20 * span
        return steps * modular.STEP, 50 * rows * columns + 1000 * span, True
    hooks = 5000 + 100 * span + 1.5 * rows * columns
    by_pairs = hooks + 3 * rows * columns + (pairs + 4) * (150 + span * (1.5 * log2(span) + 1))
    whole = hooks + (span + 8) * (span + rows + 8) * (0.6 * log2(span) + 5)
    pairs_bytes = 8 * rows * columns + 800 * span
    whole_bytes = 8 * (span + 8) * (span + 2 * rows + 80)
    if by_pairs < whole or not has_room(whole_bytes):
        return by_pairs * modular.STEP, pairs_bytes, True
    return whole * modular.STEP, whole_bytes, False
