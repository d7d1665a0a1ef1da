r"""
The number of exchanges on random fillings
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from math import ceil, sqrt
from typing import Any

from sage.combinat.partition import Partition
from sage.rings.integer import Integer
from sage.rings.real_double import RDF
from sage.structure.sage_object import SageObject

from sage_nps import kernel
from sage_nps.bijection.running import typical_seconds
from sage_nps.inputs.fillings import as_rows
from sage_nps.inputs.options import as_integer
from sage_nps.inputs.orders import as_order
from sage_nps.inputs.seeds import as_key
from sage_nps.inputs.shapes import Shape, as_shape, require_cells
from sage_nps.interrupts import interruptible
from sage_nps.limits import require
from sage_nps.workers import as_workers

# A task is long enough to be worth sending to a cluster, and short enough to wait for.
_TASK_SECONDS = 0.25
_MOST_TASKS = 4096


@interruptible
def nps_simulate(
    shape: Any,
    samples: Any,
    order: Any = "column",
    seed: Any = None,
    threads: Any = None,
    executor: Any = None,
    progress: Any = None,
) -> Simulation:
    r"""
    Sort uniformly random fillings of the shape, and count the exchanges of each.

    INPUT:

    - ``shape`` -- a partition
    - ``samples`` -- how many fillings, at least one
    - ``order`` -- as for :func:`~sage_nps.nps_sort`
    - ``seed`` -- an integer, which leaves Sage's random state alone; by default
      the result follows ``set_random_seed``
    - ``threads`` -- how many threads; by default one for each core
    - ``executor`` -- a ``concurrent.futures.Executor`` to use instead of
      threads; its workers need ``sage_nps`` installed
    - ``progress`` -- ``True`` or ``False``; by default a bar appears after two
      seconds, in a terminal or in Jupyter

    OUTPUT:

    A :class:`~sage_nps.complexity.simulation.Simulation`. Its `k`-th count
    depends on the shape, the order, the seed and `k` alone. If a worker fails,
    its error is raised.

    EXAMPLES::

        sage: import sage_nps
        sage: result = Partition([4, 4, 2]).nps_simulate(1000, seed=1); result
        1000 random fillings of shape [4, 4, 2]: mean 7.799 exchanges, standard error 0.069
        sage: abs(result.mean - 95/12) < 3 * result.stderr
        True
        sage: result.counts[:5] == Partition([4, 4, 2]).nps_simulate(5, seed=1, threads=1).counts
        True
    """
    shape, samples = as_shape(shape), as_integer("samples", samples, minimum=1)
    workers = as_workers(threads, executor, progress)
    require_cells(shape)
    seconds = min(samples, 10**280) * typical_seconds(shape)
    require("the simulation", seconds, memory=90 * samples, instead="fewer samples")
    visits, key = as_order(shape, order), as_key(seed)
    tasks = min(samples, _MOST_TASKS, max(ceil(seconds / _TASK_SECONDS), 16 * workers.threads))
    calls = [
        (shape, visits, key, samples * k // tasks, samples * (k + 1) // tasks) for k in range(tasks)
    ]
    batches = workers.run("simulating", kernel.simulate, calls, seconds, 24 * sum(shape))
    if not isinstance(order, str):
        order = [[int(entry) for entry in row] for row in as_rows("the order", order)[1]]
    return Simulation(shape, order, chain.from_iterable(batches))


class Simulation(SageObject):
    r"""
    The result of :func:`~sage_nps.nps_simulate`.

    It has these attributes:

    - ``shape``, ``order`` -- what was simulated
    - ``counts`` -- the list of the numbers of exchanges, one for each sample
    - ``mean`` -- their mean, a ``Rational``
    - ``stderr`` -- the standard error of the mean, in ``RDF``; ``NaN`` for one sample

    EXAMPLES::

        sage: import sage_nps
        sage: result = Partition([2, 2]).nps_simulate(4, seed=1)
        sage: result.counts, result.mean, result.stderr
        ([4, 1, 2, 2], 9/4, 0.6291528696058958)
    """

    def __init__(self, shape: Shape, order: Any, counts: Iterable[int]) -> None:
        r"""
        TESTS::

            sage: import sage_nps
            sage: TestSuite(Partition([2, 2]).nps_simulate(4)).run()
        """
        self.shape = Partition([Integer(part) for part in shape])
        self.order = order
        self.counts = []
        # Equal counts share one Integer, which is slow to make and large to keep.
        integers: dict[int, Integer] = {}
        total = squares = 0
        for count in counts:
            if count not in integers:
                integers[count] = Integer(count)
            self.counts.append(integers[count])
            total += count
            squares += count * count
        n = len(self.counts)
        self.mean = Integer(total) / n
        self.stderr = RDF(sqrt((n * squares - total**2) / (n * n * (n - 1))) if n > 1 else "nan")

    def __reduce__(self) -> tuple:
        r"""
        Pickle as plain integers, which every version of Sage can read.

        TESTS::

            sage: import sage_nps
            sage: loads(dumps(Partition([2, 2]).nps_simulate(4, "row"))).order
            'row'
        """
        return Simulation, (as_shape(self.shape), self.order, [int(count) for count in self.counts])

    def __eq__(self, other: object) -> bool:
        r"""
        TESTS::

            sage: from sage_nps import nps_simulate
            sage: nps_simulate([3], 50, seed=1) == nps_simulate([3], 50, seed=1)
            True
        """
        return isinstance(other, Simulation) and self.__reduce__() == other.__reduce__()

    def _repr_(self) -> str:
        r"""
        TESTS::

            sage: from sage_nps import nps_simulate
            sage: nps_simulate([1], 1)
            1 random filling of shape [1]: mean 0 exchanges, standard error nan
        """
        n = len(self.counts)
        shape = self.shape if len(self.shape) <= 10 else f"{str(self.shape[:10])[:-1]}, ...]"
        return (
            f"{n} random filling{'s' * (n > 1)} of shape {shape}: "
            f"mean {float(self.mean):.10g} exchanges, standard error {float(self.stderr):.3g}"
        )
