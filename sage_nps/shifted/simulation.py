r"""
The number of exchanges on random fillings of a shifted shape
"""

from __future__ import annotations

from typing import Any

from sage_nps.complexity.simulation import Simulation, simulate
from sage_nps.kernel.diagrams import ShiftedDiagram
from sage_nps.runtime.interrupts import interruptible
from sage_nps.shifted.average import nps_average_complexity


# Pickles name this module and this class.
class ShiftedSimulation(Simulation):
    """A simulation on a shifted shape, whose exact mean is known in row order."""

    _kind = ShiftedDiagram

    def _exact_mean(self) -> Any:
        return nps_average_complexity(self.shape) if self.order == "row" else None


@interruptible
def nps_simulate(
    shape: Any,
    samples: Any,
    order: Any = "row",
    seed: Any = None,
    threads: Any = None,
    executor: Any = None,
    progress: Any = None,
) -> Simulation:
    r"""
    Sort uniformly random fillings of the shifted shape, and count the exchanges of each.

    INPUT:

    - ``shape`` -- a strict partition
    - ``order`` -- as for :func:`~sage_nps.shifted.nps_sort`
    - ``samples``, ``seed``, ``threads``, ``executor``, ``progress`` -- as for
      :func:`sage_nps.nps_simulate`

    OUTPUT:

    A :class:`~sage_nps.complexity.simulation.Simulation`. Its plot marks the exact mean in
    row order, and the sample's mean in any other.

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: result = shifted.nps_simulate([4, 2, 1], 1000, seed=1); result
        1000 random fillings of shifted shape [4, 2, 1]: mean ...
        sage: abs(result.mean - 208/35) < 3 * result.stderr
        True
    """
    return simulate(ShiftedSimulation, shape, samples, order, seed, threads, executor, progress)
