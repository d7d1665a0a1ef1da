r"""
Uniform random standard tableaux
"""

from __future__ import annotations

from array import array
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from sage.combinat.tableau import StandardTableau
from sage.rings.integer import Integer

from sage_nps import kernel
from sage_nps.bijection.maps import sort_ranks, typical_seconds
from sage_nps.inputs.fillings import Filling, as_order, as_shape
from sage_nps.inputs.kinds import as_count, as_workers, choose, require_cells, require_indices
from sage_nps.inputs.seeds import as_key
from sage_nps.kernel.diagrams import Diagram, Shape, indent_of
from sage_nps.kernel.rows import Poll
from sage_nps.limits import limit, require
from sage_nps.runtime.extras import needs
from sage_nps.runtime.workers import Workers, packed, progress_bar, unpacked

if TYPE_CHECKING:
    from numpy import ndarray


def nps_random_tableau(shape: Any, algorithm: Any = None, seed: Any = None) -> StandardTableau:
    r"""
    Return a uniformly random standard tableau of the shape.

    INPUT:

    - ``shape`` -- a partition
    - ``algorithm`` -- one of

      - ``"nps"`` -- sort a random filling; about `n^{3/2}` steps on a square, `n^2` on a row
      - ``"hook_walk"`` -- the Greene--Nijenhuis--Wilf walk; about `n \log n` steps on every shape
      - ``None`` (default) -- the hook walk, which is faster on large shapes. For many samples of a
        small shape, ``"nps"`` is faster.

    - ``seed`` -- one of

      - an integer or a NumPy ``SeedSequence``, which gives the same result every time
      - a NumPy ``Generator`` or ``RandomState``, which each call advances
      - ``None`` (default) -- draw from Sage's random state, so that the result
        follows ``set_random_seed``; any other seed leaves that state alone

    :doc:`/reference/parallel` says how to seed work in several processes.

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
        require_random_sort(shape)
        filling = Filling(shape, kernel.random_ranks(sum(shape), as_key(seed)))
        return sort_ranks(filling, _uniform_order(shape))[0]
    require("the hook walk", walk_seconds(shape))
    walk = kernel.shifted_hook_walk if shape.indent else kernel.hook_walk
    with progress_bar("sampling") as report:
        return walk(shape, as_key(seed), report)


def random_standard_array(
    shape: Diagram, samples: float, algorithm: Any, seed: Any, workers: Workers
) -> ndarray:
    """Return an array of uniform standard tableaux of a straight or shifted shape."""
    by_sorting = _is_by_sorting(algorithm)
    require_indices(sum(shape), "a smaller shape")
    cost = sample_cost(shape, by_sorting)
    return random_array(shape, samples, _fill, by_sorting, seed, cost, workers)


def _is_by_sorting(algorithm: Any) -> bool:
    return choose("algorithm", algorithm, (None, "nps", "hook_walk")) == "nps"


def _uniform_order(shape: Diagram) -> str:
    return "row" if shape.indent else "column"


def _fill(shape: Diagram, by_sorting: bool, key: array, start: int, out: Any, poll: Poll) -> None:
    order = as_order(shape, _uniform_order(shape)) if by_sorting else None
    kernel.fill_samples(shape, order, key, start, out, poll)


# --- Many random tableaux of any kind as one NumPy array, on threads or on an executor


def random_array(
    shape: Shape,
    samples: float,
    fill: Callable[..., None],
    option: Any,
    seed: Any,
    cost: SampleCost,
    workers: Workers,
    typecode: str = "i",
) -> ndarray:
    r"""
    Return an array of the shape (samples, rows, columns), with 0 outside the diagram.

    ``fill(shape, option, key, start, out, poll)`` writes the samples from ``start`` on into the
    flat buffer ``out``, whose entries have the ``typecode``. It must pickle.
    """
    samples = as_count("samples", samples, minimum=0)
    entry_bytes = array(typecode).itemsize * (1 if workers.executor is None else 2)
    seconds, room = require_array(shape, samples, cost, entry_bytes)
    workers = workers._replace(threads=int(min(workers.threads_for(seconds), room)))
    with needs("an array", "numpy"):
        import numpy

    rows, columns = len(shape), max(shape, default=0)
    common = fill, packed(shape), option, as_key(seed)
    result = numpy.zeros((samples, rows, columns), typecode)
    flat, box = result.reshape(-1), rows * columns
    parts = workers.share_out(samples if box else 0, seconds)
    places = [flat[start * box : stop * box] for start, stop in parts]
    if workers.executor is None:
        calls: list[tuple] = [(*common, start, place) for (start, _), place in zip(parts, places)]
        workers.run("sampling", _fill_in_place, calls, seconds, cost.memory)
    else:
        calls = [(typecode, len(place), *common, start) for (start, _), place in zip(parts, places)]
        batches = workers.run("sampling", _filled, calls, seconds, cost.memory)
        while batches:
            places.pop()[:] = numpy.frombuffer(batches.pop(), typecode)
    return result


def _fill_in_place(
    fill: Callable[..., None], shape: bytes, *arguments: Any, poll: Poll = None
) -> None:
    """Call ``fill``; a packed shape keeps the task small."""
    fill(unpacked(shape), *arguments, poll)


def _filled(typecode: str, length: int, *arguments: Any, poll: Poll = None) -> array:
    """Return what :func:`_fill_in_place` writes, for a worker in another process."""
    out = array(typecode, [0]) * length
    _fill_in_place(*arguments, out, poll=poll)
    return out


# --- Estimates of cost, fitted to timings

_SECONDS_TO_SEND_A_ROW = 5e-7


def require_random_sort(shape: Shape) -> None:
    """Refuse to sample by sorting a random filling, if that would pass the limit on time."""
    require("sorting a random filling", typical_seconds(shape), instead='algorithm="hook_walk"')


def walk_seconds(shape: Shape) -> float:
    """Estimate the time of one hook walk."""
    # The walk jumps about in tables of the rows and columns, and long ones leave the cache.
    misses = min((len(shape) + max(shape, default=0)) * 2.5e-13, 1e-6)
    return sum(shape) * ((25 + 15 * indent_of(shape)) * kernel.STEP + misses) + 10 * kernel.STEP


class SampleCost(NamedTuple):
    """The seconds of one random tableau, the bytes that a thread works in, and what costs less."""

    seconds: float
    memory: int
    instead: str = "fewer samples"


def sample_cost(shape: Shape, by_sorting: bool) -> SampleCost:
    """Estimate the cost of one standard tableau in an array."""
    memory = (48 if by_sorting else 4) * (sum(shape) + max(shape, default=0)) + 100 * len(shape)
    if by_sorting:
        instead = 'fewer samples or algorithm="hook_walk"'
        return SampleCost(typical_seconds(shape), memory + 1000, instead)
    return SampleCost(walk_seconds(shape), memory + 1000)


def require_array(
    shape: Shape, samples: int, cost: SampleCost, entry_bytes: int
) -> tuple[float, float]:
    """Return the seconds for an array of tableaux and how many threads have room, or refuse it."""
    rows, columns = len(shape), max(shape, default=0)
    each = cost.seconds + rows * columns * kernel.STEP
    seconds = min(samples, 10**280) * each + (1 + min(samples, 16)) * rows * _SECONDS_TO_SEND_A_ROW
    held = samples * rows * columns * entry_bytes
    what = f"an array of {Integer(samples)} x {rows} x {columns} entries"
    require(what, seconds, held + cost.memory, cost.instead)
    return seconds, (limit("memory") - held) / cost.memory
