r"""
Limits on time and memory

Every function estimates its cost from the size of its input before it starts,
and raises :class:`TooLargeError` if the estimate passes one of two limits:

``seconds``
    Processor time, summed over all threads and workers; one hour by default.
    The estimates are fixed formulas fitted to the benchmark machine, so a
    refusal does not depend on the load. Work whose cost cannot be foreseen,
    such as sorting a given filling or calling your function, is also timed as it runs.

``memory``
    Bytes; 4 GiB by default. What the operating system allows (physical memory,
    ``ulimit -v``, ``ulimit -d``, a container's cap) applies as well.

Sorting one filling of at most 128 numbers takes microseconds, and is not checked.

EXAMPLES::

    sage: from sage_nps import limits
    sage: limits.current()
    {'memory': 4294967296, 'seconds': 3600}
    sage: with limits.change(memory=10^6):
    ....:     Partition([1000] * 1000).nps_random_tableau()
    Traceback (most recent call last):
    ...
    TooLargeError: a tableau of 1000000 cells needs about ... MB, above the limit
    memory=1 MB; use ..., or raise the limit with sage_nps.limits.change(memory=...)
"""

from __future__ import annotations

import math
import os
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from contextvars import ContextVar
from pathlib import Path
from reprlib import repr as short_repr
from time import thread_time
from types import SimpleNamespace
from typing import Any

__all__ = ["TooLargeError", "change", "current"]

# For each limit, its default and then the changes for the whole process. The last one holds.
_of_the_process = {
    name: deque([SimpleNamespace(limits={name: default})], maxlen=1000)
    for name, default in (("memory", 4 * 2**30), ("seconds", 3600))
}
_of_the_block: ContextVar[dict[str, float] | None] = ContextVar("limits", default=None)

# Below this, asking the operating system would cost more than the work.
_NEGLIGIBLE_BYTES = 2**24
# Work that the estimate let through is stopped at this multiple of the limit.
_OVERRUN = 3


def __dir__() -> list[str]:
    return list(__all__)


class TooLargeError(ValueError):
    r"""
    The work asked for would pass a limit on time or memory.

    EXAMPLES::

        sage: from sage_nps import TooLargeError
        sage: try:
        ....:     Partition([10] * 10).nps_distribution()
        ....: except TooLargeError:
        ....:     print("refused")
        refused
    """


def current() -> dict[str, float]:
    r"""
    Return the limits in force.

    EXAMPLES::

        sage: from sage_nps import limits
        sage: limits.current()["seconds"]
        3600
    """
    return {name: limit(name) for name in _of_the_process}


def limit(name: str) -> float:
    """Return one of the limits in force."""
    local = _of_the_block.get()
    return local[name] if local and name in local else _of_the_process[name][-1].limits[name]


def change(*, seconds: Any = None, memory: Any = None) -> ExitStack:
    r"""
    Set the limits, for good or for the length of a ``with`` block.

    A change for good holds in the whole process. One made with ``with``, or
    inside such a block, holds only in its own thread or ``asyncio`` task. Other
    threads can see it for the instant before the block is entered.

    INPUT:

    - ``seconds`` -- a positive number or ``oo``; processor time
    - ``memory`` -- a positive number or ``oo``; bytes

    EXAMPLES::

        sage: from sage_nps import limits
        sage: with limits.change(seconds=oo):
        ....:     limits.current()["seconds"]
        inf
        sage: limits.current()["seconds"]
        3600
        sage: limits.change(seconds=7200)
        limits: seconds=7200, memory=4294.97 MB
        sage: limits.change(seconds=3600)
        limits: seconds=3600, memory=4294.97 MB

    TESTS::

        sage: limits.change(memory=-1)
        Traceback (most recent call last):
        ...
        ValueError: the limit memory must be positive, not -1
    """
    wanted = {"seconds": seconds, "memory": memory}
    new = {name: _positive(name, value) for name, value in wanted.items() if value is not None}
    return _Change(new)


def require(what: str, seconds: Any = 0, memory: Any = 0, instead: str = "a smaller shape") -> None:
    r"""
    Raise :class:`TooLargeError` unless the estimated cost is within the limits.

    INPUT:

    - ``what`` -- the work, as the subject of the message
    - ``seconds``, ``memory`` -- its estimated cost
    - ``instead`` -- what the user can use in its place
    """
    # Written so that an estimate that overflowed to NaN is refused too.
    if memory and not memory <= limit("memory"):
        excess = f"{_about(memory // 10**6)} MB, above the limit memory="
        _refuse(what, f"{excess}{limit('memory') / 1e6:g} MB", instead, "memory")
    if seconds and not seconds <= limit("seconds"):
        excess = f"{_about(seconds)} s, above the limit seconds={limit('seconds'):g}"
        _refuse(what, excess, instead, "seconds")
    if memory > _NEGLIGIBLE_BYTES and memory > (allowed := free_memory()):
        raise TooLargeError(
            f"{what} needs {_about(memory // 10**6)} MB, above the memory limit of the operating "
            f"system, which leaves this process {max(allowed, 0) / 1e6:.0f} MB; use {instead}"
        )


def stopwatch(what: str, seconds: float, trial: float, instead: str) -> Callable[[], None]:
    r"""
    Limit work whose cost can only be guessed; return a function for it to call now and then.

    That function raises :class:`TooLargeError` once the thread has used three times
    the limit. If the guess ``seconds`` is above the limit already, the work only
    gets ``trial`` seconds to prove it wrong.
    """
    most, started = limit("seconds"), thread_time()
    allowed = _OVERRUN * most if seconds <= most else min(trial, most)

    def check() -> None:
        if (spent := thread_time() - started) > allowed:
            needed = _about(seconds) if seconds > most else f"over {spent:.3g}"
            _refuse(what, f"{needed} s, above the limit seconds={most:g}", instead, "seconds")

    return check


def has_room(memory: float) -> bool:
    """Return whether one call may use so many bytes."""
    return memory <= (limit("memory") if memory <= _NEGLIGIBLE_BYTES else spare_memory())


def spare_memory() -> float:
    """Return how many bytes one call may use, under our limit and the system's."""
    return min(limit("memory"), free_memory())


class _Change(ExitStack):
    """A change that holds at once, and that entering it confines to the ``with`` block."""

    def __init__(self, limits: dict[str, float]) -> None:
        super().__init__()
        self.limits = limits
        if _of_the_block.get() is not None:
            self._hold_here()
            return
        for name in limits:
            changes: Any = _of_the_process[name]
            changes.append(self)
            # Not a saved value: that could be another thread's change, which is withdrawn by now.
            self.callback(changes.remove, self)

    def __enter__(self) -> _Change:
        self.close()
        self._hold_here()
        return self

    def __repr__(self) -> str:
        return f"limits: seconds={limit('seconds'):g}, memory={limit('memory') / 1e6:g} MB"

    def _hold_here(self) -> None:
        outer = _of_the_block.get()
        self.callback(_of_the_block.set, outer)
        _of_the_block.set({**(outer or {}), **self.limits})


def _refuse(what: str, excess: str, instead: str, name: str) -> None:
    raise TooLargeError(
        f"{what} needs {excess}; use {instead}, "
        f"or raise the limit with sage_nps.limits.change({name}=...)"
    )


def _about(amount: Any) -> str:
    return f"about {float(amount):.3g}" if amount <= 10**300 else "over 1e+300"


def _positive(name: str, value: Any) -> float:
    dimensions = getattr(value, "ndim", 0)
    if isinstance(value, bool) or not hasattr(value, "__float__") or dimensions:
        raise TypeError(f"the limit {name} must be a number, not {short_repr(value)}")
    try:
        number = float(value)
    except OverflowError:
        number = math.inf if value > 0 else -math.inf
    except (TypeError, ValueError, RuntimeError) as error:
        raise TypeError(f"the limit {name} must be a number, not {short_repr(value)}") from error
    if not number > 0:
        raise ValueError(f"the limit {name} must be positive, not {value}")
    return number


# --- What the operating system grants this process
#
# Whatever a system cannot tell counts as no restriction.


try:
    import resource
except ImportError:  # Windows
    resource = None  # type: ignore[assignment]

_PROCESS = Path("/proc/self")
_GROUPS = Path("/sys/fs/cgroup")
_UNKNOWN = (OSError, ValueError, AttributeError, IndexError)


def free_memory() -> float:
    """Return the bytes left under physical memory, ``ulimit`` and a container's cap."""
    mapped = resident = data = 0
    allowed = [math.inf]
    with suppress(*_UNKNOWN):
        page = os.sysconf("SC_PAGE_SIZE")
        with suppress(OSError):
            fields = [int(field) * page for field in (_PROCESS / "statm").read_text().split()]
            mapped, resident, data = fields[0], fields[1], fields[5]
        allowed.append(page * os.sysconf("SC_PHYS_PAGES") - resident)
    if resource is not None:
        for kind, used in ((resource.RLIMIT_AS, mapped), (resource.RLIMIT_DATA, data)):
            cap = resource.getrlimit(kind)[0]
            allowed.append(math.inf if cap == resource.RLIM_INFINITY else cap - used)
    for group in _control_groups("memory"):
        for name in ("memory.max", "memory.limit_in_bytes"):
            with suppress(*_UNKNOWN):
                allowed.append(int((group / name).read_text()) - resident)
    return min(allowed)


def usable_cores() -> int:
    """Return the least of ``SAGE_NUM_THREADS``, the CPU affinity and a container's CPU quota."""
    affinity = getattr(os, "sched_getaffinity", None)
    counts = [len(affinity(0)) if affinity else os.cpu_count() or 1]
    with suppress(ValueError):
        wanted = int(os.environ.get("SAGE_NUM_THREADS", 0))
        # The old "sage" script sets 1 by itself. The user's own 1 shows in both variables.
        if wanted != 1 or os.environ.get("SAGE_NUM_THREADS_PARALLEL", "1") == "1":
            counts.append(wanted)
    for group in _control_groups("cpu"):
        for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            with suppress(*_UNKNOWN):
                quota, period = " ".join((group / name).read_text() for name in names).split()
                counts.append(math.ceil(int(quota) / int(period)))
    return min(count for count in counts if count > 0)


def _control_groups(controller: str) -> Iterator[Path]:
    # A cap on any group above ours holds too. Version 2 has one tree, version 1 one a controller.
    lines = ["0::/", f"1:{controller}:/"]
    with suppress(OSError):
        lines = (_PROCESS / "cgroup").read_text().splitlines()
    for line in lines:
        _, controllers, path = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            root, group = _GROUPS / (controllers and controller), Path(path.lstrip("/"))
            yield from (root / folder for folder in (group, *group.parents))
