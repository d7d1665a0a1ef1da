r"""
The average in polynomial time

The kernel evaluates the hook expansion modulo primes. With a proven multiple `D` of
the denominator, `C D` is an integer from 0 to `W D`, and the Chinese remainder theorem
recovers it. The manual derives both the expansion and `D`.
"""

from __future__ import annotations

from sage.misc.misc_c import prod
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.complexity.average.costs import require_expansion
from sage_nps.complexity.moduli import denominator_factors, lift, prime_count, residues
from sage_nps.complexity.worst import worst_complexity
from sage_nps.kernel.diagrams import Shape
from sage_nps.runtime.limits import require
from sage_nps.runtime.workers import Workers


def expanded_average(shape: Shape, workers: Workers) -> Rational:
    """Return `C` by the hook expansion, for a shape with no more rows than columns."""
    if not shape:
        return Rational(0)
    what, instead = "the hook expansion", "nps_simulate or limit_shape for an estimate"
    seconds, memory, by_pairs, _ = require_expansion(what, shape, instead)
    denominator = Integer(prod(denominator_factors(shape)))
    bound = denominator * worst_complexity(shape)
    require(what, prime_count(int(bound.nbits())) * seconds, instead=instead)
    task, cost = kernel.average_residues, (seconds, memory)
    primes, values = residues(what, task, shape, by_pairs, bound, cost, workers)
    return lift(primes, values, denominator, bound) / denominator
