r"""
The exact average on shifted shapes
"""

from __future__ import annotations

from typing import Any

from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.complexity.long_numbers import product
from sage_nps.complexity.moduli import lift, residues
from sage_nps.inputs.options import as_workers, choose
from sage_nps.inputs.shapes import as_shape
from sage_nps.kernel.diagrams import Shape, ShiftedDiagram
from sage_nps.runtime.interrupts import interruptible
from sage_nps.runtime.workers import Workers
from sage_nps.shifted import costs
from sage_nps.shifted.denominators import denominator_factors
from sage_nps.shifted.lattice import lattice_average
from sage_nps.shifted.worst import nps_worst_complexity


@interruptible
def nps_average_complexity(
    shape: Any,
    algorithm: Any = None,
    threads: Any = None,
    executor: Any = None,
    progress: Any = None,
) -> Rational:
    r"""
    Return `C`, the exact mean number of exchanges in row order on the shifted shape.

    INPUT:

    - ``shape`` -- a strict partition, or a shifted tableau for its shape
    - ``algorithm`` -- one of

      - ``None`` (default) -- the faster one
      - ``"convolution"`` -- :doc:`products of polynomials </proofs/shifted_average>` modulo
        primes; the time is about cubic in the first row, however many rows there are
      - ``"lattice"`` -- a sum over all strict sub-shapes; quick under a long first row, if the
        others are few or short

    - ``threads``, ``executor``, ``progress`` -- as for :func:`sage_nps.nps_simulate`;
      only ``"convolution"`` shares out its work

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: shifted.nps_average_complexity([4, 2, 1])
        208/35
        sage: [shifted.nps_average_complexity([7, 5, 3, 1], a) for a in ("convolution", "lattice")]
        [312166/15015, 312166/15015]
        sage: shifted.nps_average_complexity(range(100, 0, -1)).n()
        184202.560236690

    .. SEEALSO:: :func:`~sage_nps.shifted.nps_worst_complexity`, :func:`~sage_nps.shifted.double`
    """
    choose("algorithm", algorithm, (None, "convolution", "lattice"))
    workers, shape = as_workers(threads, executor, progress), as_shape(shape, ShiftedDiagram)
    if not shape or (len(shape) == 1 and algorithm is None):
        return Rational((sum(shape) * (sum(shape) - 1), 4))  # an insertion sort
    if (algorithm or costs.fastest_algorithm(shape)) == "lattice":
        return lattice_average(shape, progress)
    return _convolved_average(shape, workers)


def _convolved_average(shape: Shape, workers: Workers) -> Rational:
    costs.require_convolution(shape)  # before the denominator, which takes long on a huge shape
    denominator = product(denominator_factors(shape))
    cost = costs.require_convolution(shape, int(denominator.nbits()))
    bound = denominator * nps_worst_complexity(shape)
    task = kernel.shifted_residues
    primes, values = residues("the shifted average", task, shape, None, bound, cost, workers)
    return lift(primes, values, denominator, bound) / denominator
