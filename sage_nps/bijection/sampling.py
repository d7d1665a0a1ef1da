r"""
Uniform standard tableaux
"""

from __future__ import annotations

from array import array
from typing import Any

from sage.combinat.tableau import StandardTableau

from sage_nps import kernel
from sage_nps.bijection import costs
from sage_nps.bijection.arrays import random_array
from sage_nps.bijection.sorting import sort_ranks
from sage_nps.inputs.costs import require_cells, require_indices
from sage_nps.inputs.fillings import Filling
from sage_nps.inputs.options import as_workers, choose
from sage_nps.inputs.orders import as_order
from sage_nps.inputs.seeds import as_key
from sage_nps.inputs.shapes import as_shape
from sage_nps.kernel.diagrams import Diagram
from sage_nps.kernel.rows import Poll
from sage_nps.runtime.interrupts import interruptible
from sage_nps.runtime.limits import require
from sage_nps.runtime.progress import progress_bar
from sage_nps.runtime.workers import Workers


@interruptible
def nps_random_tableau(shape: Any, algorithm: Any = None, seed: Any = None) -> StandardTableau:
    r"""
    Return a uniformly random standard tableau of the shape.

    INPUT:

    - ``shape`` -- a partition
    - ``algorithm`` -- one of

      - ``"nps"`` -- sort a random filling; about `n^{3/2}` steps on a square, `n^2` on a row
      - ``"hook_walk"`` -- the Greene--Nijenhuis--Wilf walk; about `n \log n` steps on every shape
      - ``None`` (default) -- the faster one, which is the hook walk

    - ``seed`` -- one of

      - an integer or a NumPy ``SeedSequence``, which gives the same result every time
      - a NumPy ``Generator`` or ``RandomState``, which each call advances
      - ``None`` (default) -- draw from Sage's random state, so that the result
        follows ``set_random_seed``; any other seed leaves that state alone

    A forked process, as of ``@parallel``, inherits Sage's random state. Until it
    calls ``set_random_seed`` itself, its place among the forks goes into its draws,
    so that the processes draw differently. A NumPy generator has no such guard:
    give each process its own. ``multiprocessing`` does not fork by default on macOS
    or from Python 3.14 on; there, give each task its own ``seed``.

    EXAMPLES::

        sage: import sage_nps
        sage: T = Partition([4, 4, 2]).nps_random_tableau(seed=1); T
        [[1, 2, 4, 6], [3, 5, 9, 10], [7, 8]]
        sage: Partition([4, 4, 2]).nps_random_tableau("nps") in StandardTableaux([4, 4, 2])
        True
        sage: Partition([300] * 300).nps_random_tableau()[-1][-1]
        90000
    """
    shape = as_shape(shape)
    ranks = random_standard_ranks(shape, algorithm, seed)
    return Filling(shape, ranks).tableau(ranks, is_sorted=True)


@interruptible
def nps_random_array(
    shape: Any,
    samples: Any,
    algorithm: Any = None,
    seed: Any = None,
    threads: Any = None,
    executor: Any = None,
    progress: Any = None,
) -> Any:
    r"""
    Return independent, uniformly random standard tableaux of the shape, as one NumPy array.

    INPUT:

    - ``shape`` -- a partition
    - ``samples`` -- how many tableaux
    - ``algorithm``, ``seed`` -- as for :func:`~sage_nps.nps_random_tableau`
    - ``threads``, ``executor``, ``progress`` -- as for :func:`~sage_nps.nps_simulate`

    OUTPUT:

    An array of type ``int32`` and shape (samples, rows, columns), with 0 outside
    the diagram. Sample `k` depends on the shape, the algorithm, the seed and `k`
    alone, and sample 0 is what :func:`~sage_nps.nps_random_tableau` draws.

    The array must fit the limit on memory, and with an executor twice over,
    since the workers' parts are copied into it.

    EXAMPLES::

        sage: import sage_nps
        sage: A = Partition([4, 4, 2]).nps_random_array(10000, seed=1)
        sage: A.shape
        (10000, 3, 4)
        sage: A[0]
        array([[ 1,  2,  4,  6],
               [ 3,  5,  9, 10],
               [ 7,  8,  0,  0]], dtype=int32)

    The mean entry of a cell beside its exact value, and a sample as a tableau::

        sage: exact = sum(T[1][1] for T in StandardTableaux([4, 4, 2])) / 252
        sage: round(float(A[:, 1, 1].mean()), 1), round(float(exact), 1)
        (5.3, 5.3)
        sage: StandardTableau([row[row > 0].tolist() for row in A[0]])
        [[1, 2, 4, 6], [3, 5, 9, 10], [7, 8]]

    TESTS::

        sage: sage_nps.nps_random_array([], 2).shape, sage_nps.nps_random_array([2], 0).shape
        ((2, 0, 0), (0, 1, 2))
    """
    workers = as_workers(threads, executor, progress)
    return random_standard_array(as_shape(shape), samples, algorithm, seed, workers)


def random_standard_ranks(shape: Diagram, algorithm: Any, seed: Any) -> array:
    """Return a uniform standard tableau of a straight or shifted shape, row after row."""
    by_sorting = _is_by_sorting(algorithm)
    require_cells(shape)
    if by_sorting:
        costs.require_random_sort(shape)
        filling = Filling(shape, kernel.random_ranks(sum(shape), as_key(seed)))
        return sort_ranks(filling, _uniform_order(shape))[0]
    require("the hook walk", costs.walk_seconds(shape))
    walk = kernel.shifted_hook_walk if shape.indent else kernel.hook_walk
    with progress_bar("sampling") as report:
        return walk(shape, as_key(seed), report)


def random_standard_array(
    shape: Diagram, samples: Any, algorithm: Any, seed: Any, workers: Workers
) -> Any:
    """Return an array of uniform standard tableaux of a straight or shifted shape."""
    by_sorting = _is_by_sorting(algorithm)
    require_indices(sum(shape), "a smaller shape")
    cost = costs.sample_cost(shape, by_sorting)
    return random_array(shape, samples, _fill, by_sorting, seed, cost, workers)


def _is_by_sorting(algorithm: Any) -> bool:
    return choose("algorithm", algorithm, (None, "nps", "hook_walk")) == "nps"


def _uniform_order(shape: Diagram) -> str:
    return "row" if shape.indent else "column"


def _fill(shape: Diagram, by_sorting: bool, key: array, start: int, out: Any, poll: Poll) -> None:
    order = as_order(shape, _uniform_order(shape)) if by_sorting else None
    kernel.fill_samples(shape, order, key, start, out, poll)
