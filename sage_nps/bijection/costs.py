r"""
What sorting, sampling and listing cost, by estimates that are fitted to timings
"""

from __future__ import annotations

from array import array
from bisect import bisect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import accumulate
from random import Random
from typing import NamedTuple

from sage.rings.integer import Integer

from sage_nps import kernel
from sage_nps.inputs.costs import require_cells
from sage_nps.kernel.diagrams import Shape, distance_sum, indent_of
from sage_nps.runtime.limits import limit, require, stopwatch
from sage_nps.runtime.progress import progress_bar

_SAMPLED_CELLS = 2000
# How long work that seems to be above the limit may try to prove that wrong.
_TRIAL_SECONDS = 1.0
_SECONDS_TO_SEND_A_ROW = 5e-7
# Work that is certain to end sooner needs neither a stopwatch nor a progress bar.
_BRIEF_SECONDS = 0.01


def is_brief(shape: Shape) -> bool:
    """Return whether every filling is sorted in a moment, and within the limit on time."""
    return _BRIEF_SECONDS > sum(shape) ** 2 * kernel.EXCHANGE <= limit("seconds")


def may_take_too_long(shape: Shape, step: float = kernel.EXCHANGE) -> bool:
    """Return whether some filling might pass the limit on time, at ``step`` seconds an exchange."""
    longest_slide = len(shape) + max(shape, default=0)
    return sum(shape) * longest_slide * step > limit("seconds")


def typical_seconds(shape: Shape) -> float:
    """Estimate the time to shuffle and sort one filling."""
    return distance_sum(shape) / 2 * kernel.EXCHANGE + (12 * sum(shape) + 20) * kernel.STEP


def likely_exchanges(shape: Shape, ranks: array) -> float:
    r"""
    Estimate the exchanges from a sample of the pairs in one row or column that are out of order.

    Their number is exact on a row, and close on a square.
    """
    starts = [0, *accumulate(shape)]
    draws, inverted = Random(0), 0
    for _ in range(_SAMPLED_CELLS):
        place = draws.randrange(len(ranks))
        i = bisect(starts, place) - 1
        j = place - starts[i]
        k = draws.randrange(i + j or 1)
        partner = starts[k] + j if k < i else starts[i] + k - i
        inverted += (i + j) * (ranks[partner] > ranks[place])
    return inverted * len(ranks) / _SAMPLED_CELLS


@contextmanager
def watched(what: str, label: str, seconds: float) -> Iterator[Callable[[float], None]]:
    r"""
    Yield a ``poll`` for the kernel that shows progress and holds the limit on time.

    This is for work whose cost depends on the filling, so that ``seconds`` is only a guess.
    """
    check = stopwatch(what, seconds, _TRIAL_SECONDS, "a smaller filling")
    with progress_bar(label) as report:

        def poll(done: float) -> None:
            check()
            report(done)

        yield poll


def inverse_seconds(shape: Shape, hooks: array, step: float = kernel.EXCHANGE) -> float:
    """Estimate the time to invert, and refuse it if that is above the limit."""
    # Each exchange is undone once, and there are at least as many as the hook values add up to.
    seconds = sum(map(abs, hooks)) * step if may_take_too_long(shape, step) else 0
    require("the inverse", seconds)
    return seconds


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


def require_numbering(shape: Shape) -> None:
    """Refuse to rank or unrank hook tableaux of too many cells."""
    require_cells(shape)
    require("numbering these hook tableaux", sum(shape) * 1e-5, instead="iteration")


def require_listing(shape: Shape, count: int, by_rank: bool = False) -> None:
    """Refuse too long a list of hook tableaux; to find each one ``by_rank`` is ten times slower."""
    size = 250 + 8 * sum(shape) + 50 * len(shape)
    seconds = min(count * size * (10 if by_rank else 1), 10**300) / (3 * 10**7)
    require("listing these hook tableaux", seconds, count * size, "iteration or random_element")
