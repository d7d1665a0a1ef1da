r"""
Uniform semistandard tableaux
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.combinat.tableau import SemistandardTableau

from sage_nps.bijection.arrays import random_array
from sage_nps.inputs.options import as_workers
from sage_nps.inputs.seeds import as_key
from sage_nps.inputs.shapes import as_shape
from sage_nps.kernel import tabloid_loops
from sage_nps.kernel.diagrams import Shape
from sage_nps.runtime.interrupts import interruptible
from sage_nps.runtime.progress import progress_bar
from sage_nps.semistandard.costs import require_random_tabloid, sample_cost
from sage_nps.semistandard.tabloids import as_max_entry, semistandard_tableau


@interruptible
def nps_random_tableau(shape: Any, max_entry: Any, seed: Any = None) -> SemistandardTableau:
    r"""
    Return a uniformly random semistandard tableau of the shape, with entries up to ``max_entry``.

    INPUT:

    - ``shape`` -- a partition
    - ``max_entry`` -- an integer, at least the number of rows; above `2^{30}` the
      work is done in plain Python
    - ``seed`` -- an integer, which leaves Sage's random state alone; by default
      the result follows ``set_random_seed``

    EXAMPLES::

        sage: from sage_nps import semistandard
        sage: semistandard.nps_random_tableau([4, 4, 2], 5, seed=1)
        [[2, 2, 2, 4], [3, 3, 3, 5], [4, 4]]
        sage: T = semistandard.nps_random_tableau([30] * 30, 60)
        sage: T in SemistandardTableaux([30] * 30, max_entry=60)
        True

    ALGORITHM:

    Sort a uniform content tabloid. That takes about `n^{3/2}` steps on a square, and `n^2`
    on one row or column.
    """
    shape = as_shape(shape)
    max_entry = as_max_entry(shape, max_entry)
    return semistandard_tableau(shape, random_entries(shape, max_entry, seed), max_entry)


@interruptible
def nps_random_array(
    shape: Any,
    max_entry: Any,
    samples: Any,
    seed: Any = None,
    threads: Any = None,
    executor: Any = None,
    progress: Any = None,
) -> Any:
    r"""
    Return independent, uniformly random semistandard tableaux, as one NumPy array.

    INPUT:

    - ``shape``, ``max_entry``, ``seed`` -- as for
      :func:`~sage_nps.semistandard.nps_random_tableau`; ``max_entry`` must be below `2^{63}`
    - ``samples`` -- how many tableaux
    - ``threads``, ``executor``, ``progress`` -- as for :func:`sage_nps.nps_simulate`

    OUTPUT:

    An array of the shape (samples, rows, columns), with 0 outside the diagram. Its type is
    ``int32``, or ``int64`` if ``max_entry`` needs that. Sample `k` depends on the shape,
    ``max_entry``, the seed and `k` alone, and sample 0 is what
    :func:`~sage_nps.semistandard.nps_random_tableau` draws.

    EXAMPLES::

        sage: from sage_nps import semistandard
        sage: semistandard.nps_random_array([4, 4, 2], 5, 1000, seed=1)[0]
        array([[2, 2, 2, 4],
               [3, 3, 3, 5],
               [4, 4, 0, 0]], dtype=int32)
    """
    shape, workers = as_shape(shape), as_workers(threads, executor, progress)
    max_entry = as_max_entry(shape, max_entry)
    if max_entry >= 2**63:
        raise ValueError("an array needs a max_entry below 2^63; use nps_random_tableau")
    cost, typecode = sample_cost(shape, max_entry), "i" if max_entry < 2**31 else "q"
    return random_array(shape, samples, _fill, max_entry, seed, cost, workers, typecode)


def _fill(shape: Shape, max_entry: int, *arguments: Any) -> None:
    tabloid_loops(max_entry)[0].fill_semistandard(shape, max_entry, *arguments)


def random_entries(shape: Shape, max_entry: int, seed: Any) -> Sequence[int]:
    """Return the entries of a uniform semistandard tableau, row after row."""
    require_random_tabloid(shape, max_entry)
    loops, _ = tabloid_loops(max_entry)
    tabloid = loops.random_tabloid(shape, max_entry, as_key(seed))
    with progress_bar("sampling") as report:
        return loops.sort_tabloid(shape, tabloid, max_entry, False, report)[0]
