r"""
Many random tableaux of any kind as one NumPy array, on threads or on an executor
"""

from __future__ import annotations

from array import array
from collections.abc import Callable
from typing import Any

from sage_nps.bijection.costs import SampleCost, require_array
from sage_nps.inputs.options import as_count
from sage_nps.inputs.seeds import as_key
from sage_nps.kernel.diagrams import Shape
from sage_nps.kernel.rows import Poll
from sage_nps.runtime.extras import needs
from sage_nps.runtime.workers import Workers, packed, unpacked


def random_array(
    shape: Shape,
    samples: Any,
    fill: Callable[..., None],
    option: Any,
    seed: Any,
    cost: SampleCost,
    workers: Workers,
    typecode: str = "i",
) -> Any:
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
        workers.run("sampling", _fill, calls, seconds, cost.memory)
    else:
        calls = [(typecode, len(place), *common, start) for (start, _), place in zip(parts, places)]
        batches = workers.run("sampling", _filled, calls, seconds, cost.memory)
        while batches:
            places.pop()[:] = numpy.frombuffer(batches.pop(), typecode)
    return result


def _fill(fill: Callable[..., None], shape: bytes, *arguments: Any, poll: Poll = None) -> None:
    """Call ``fill``; a packed shape keeps the task small."""
    fill(unpacked(shape), *arguments, poll)


def _filled(typecode: str, length: int, *arguments: Any, poll: Poll = None) -> array:
    """Return what :func:`_fill` writes, for a worker that cannot reach the result's memory."""
    out = array(typecode, [0]) * length
    _fill(*arguments, out, poll=poll)
    return out
