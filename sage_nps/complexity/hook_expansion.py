r"""
The average in polynomial time

The kernel evaluates the hook expansion modulo primes of 62 bits. With a proven
multiple `D` of the denominator, `C D` is an integer from 0 to `W D`, and the
Chinese remainder theorem recovers it. The manual derives both the expansion and `D`.
"""

from __future__ import annotations

from itertools import islice
from math import log2

from sage.misc.misc_c import prod
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.complexity.moduli import denominator_factors, fourier_primes
from sage_nps.complexity.worst import nps_worst_complexity
from sage_nps.inputs.shapes import Shape, clipped
from sage_nps.limits import require, spare_memory
from sage_nps.workers import Workers

# Each prime exceeds 2^61.
_PRIME_BITS = 61


def expansion_cost(shape: Shape) -> tuple[float, float]:
    r"""
    Estimate the seconds and bytes of the hook expansion on a nonempty shape that is not tall.

    This assumes a typical denominator, so that it needs no work of its own.

    EXAMPLES::

        sage: from sage_nps.complexity.hook_expansion import expansion_cost
        sage: expansion_cost((10,) * 10) < expansion_cost((100,) * 100)
        True
    """
    shape = clipped(shape)
    seconds, memory, _ = _cost_of_a_prime(shape)
    bits = (len(shape) + shape[0] + sum(shape[1:2])) / 0.7
    return seconds * (2 + bits / _PRIME_BITS), memory


def expanded_average(shape: Shape, workers: Workers) -> Rational:
    r"""
    Return the average complexity of a shape that is not tall, by the hook expansion.

    EXAMPLES::

        sage: from sage_nps.complexity.hook_expansion import expanded_average
        sage: from sage_nps.workers import as_workers
        sage: expanded_average((4r, 4r, 2r), as_workers(None, None, None))
        95/12
    """
    if not shape:
        return Rational(0)
    what, instead = "the hook expansion", "nps_simulate or limit_shape for an estimate"
    require(what, *expansion_cost(shape), instead=instead)
    denominator = Integer(prod([Integer(factor) for factor in denominator_factors(shape)]))
    largest = denominator * nps_worst_complexity(shape)
    # One prime more than is needed: any fault in a residue then shows as a numerator too large.
    count = int(largest.nbits()) // _PRIME_BITS + 2
    seconds, memory, by_pairs = _cost_of_a_prime(shape)
    require(what, count * seconds, instead=instead)

    calls = [(shape, prime, root, by_pairs) for prime, root in islice(fourier_primes(), count)]
    residues = workers.run(what, kernel.average_residue, calls, count * seconds, memory)
    numerator, modulus = Integer(0), Integer(1)
    for (_, prime, _, _), residue in zip(calls, residues):
        missing = residue * int(denominator % prime) - int(numerator % prime)
        numerator += modulus * (missing * pow(int(modulus % prime), -1, prime) % prime)
        modulus *= prime
    if numerator > largest:
        raise ArithmeticError("the residues of the average disagree: a worker computed wrongly")
    return numerator / denominator


def _cost_of_a_prime(shape: Shape) -> tuple[float, float, bool]:
    # Seconds, bytes, and whether univariate products by pairs of legs beat two bivariate ones.
    rows, columns = len(shape), shape[0]
    length = 2.0 ** int(max(rows + columns - 2, 1)).bit_length()
    pairs = sum(rows - i for i in range(1, rows) if shape[i] > 1)
    table = 8 * rows * length + 160 * length
    if not kernel.COMPILED:
        return (pairs + 2) * (length**1.6 / 8 + 8 * length) * kernel.STEP, 8 * table, True
    overhead = 20000 + 10 * rows * length
    by_pairs = (overhead + (4 * pairs + 2) * length * (log2(length) + 3)) * kernel.STEP, table
    whole = (overhead + 4 * length**2 * (log2(length) + 1)) * kernel.STEP, table + 8 * length**2
    if by_pairs < whole or whole[1] > 2**24 and whole[1] > spare_memory():
        return (*by_pairs, True)
    return (*whole, False)
