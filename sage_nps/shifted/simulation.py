r"""
Uniform shifted standard tableaux, and simulation of the exchanges
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from sage_nps.bijection.sampling import random_standard_array, random_standard_ranks
from sage_nps.complexity.simulation import Simulation, simulate
from sage_nps.inputs.fillings import Filling, as_shape
from sage_nps.inputs.kinds import as_workers
from sage_nps.kernel.diagrams import ShiftedDiagram
from sage_nps.shifted.complexity import nps_average_complexity
from sage_nps.shifted.maps import require_shifted_cells, sorted_result

if TYPE_CHECKING:
    from numpy import ndarray
    from sage.rings.rational import Rational

# --- Uniform shifted standard tableaux


def nps_random_tableau(shape: Any, algorithm: Any = None, seed: Any = None) -> Any:
    r"""
    Return a uniformly random shifted standard tableau, as a ``ShiftedPrimedTableau``.

    INPUT:

    - ``shape`` -- a strict partition
    - ``algorithm`` -- one of

      - ``"nps"`` -- sort a random filling; about `n^{3/2}` steps on a staircase, `n^2` on a row
      - ``"hook_walk"`` -- Sagan's walk; about `n \log n` steps
      - ``None`` (default) -- the hook walk, which is faster on large shapes. For many samples of a
        small shape, ``"nps"`` is faster.

    - ``seed`` -- an integer, which leaves Sage's random state alone; by default
      the result follows ``set_random_seed``

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: shifted.nps_random_tableau([5, 3, 1], seed=1)
        [(1, 2, 4, 5, 9), (3, 6, 7), (8,)]
        sage: T = shifted.nps_random_tableau([5, 3, 1], "nps")
        sage: T in ShiftedPrimedTableaux([5, 3, 1], weight=[1] * 9)
        True
        sage: shifted.nps_random_tableau(range(200, 0, -1))[-1]
        (20100,)
    """
    shape = as_shape(shape, ShiftedDiagram)
    require_shifted_cells(shape)
    ranks = random_standard_ranks(shape, algorithm, seed)
    return sorted_result(Filling(shape, ranks), ranks)


def nps_random_array(
    shape: Any,
    samples: Any,
    algorithm: Any = None,
    seed: Any = None,
    threads: Any = None,
    executor: Any = None,
    progress: Any = None,
) -> ndarray:
    r"""
    Return independent, uniformly random shifted standard tableaux, as one NumPy array.

    INPUT:

    - ``shape`` -- a strict partition
    - ``samples`` -- how many tableaux
    - ``algorithm``, ``seed`` -- as for :func:`~sage_nps.shifted.nps_random_tableau`
    - ``threads``, ``executor``, ``progress`` -- as for :func:`sage_nps.nps_simulate`

    OUTPUT:

    An array of type ``int32`` and shape (samples, rows, columns). Row `i` is indented by `i`, so
    ``[k, i, j]`` is the cell `(i, j)` of sample `k`, or 0 outside the diagram. Sample `k` depends
    on the shape, the algorithm, the seed and `k` alone, and sample 0 is what
    :func:`~sage_nps.shifted.nps_random_tableau` draws.

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: shifted.nps_random_array([5, 3, 1], 1000, seed=1)[0]
        array([[1, 2, 4, 5, 9],
               [0, 3, 6, 7, 0],
               [0, 0, 8, 0, 0]], dtype=int32)
    """
    workers = as_workers(threads, executor, progress)
    return random_standard_array(as_shape(shape, ShiftedDiagram), samples, algorithm, seed, workers)


# --- The number of exchanges on random fillings of a shifted shape


# Pickles name this module and this class.
class ShiftedSimulation(Simulation):
    """A simulation on a shifted shape, whose exact mean is known in row order."""

    _kind = ShiftedDiagram

    def _exact_mean(self) -> Rational:
        return nps_average_complexity(self.shape) if self.order == "row" else None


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
