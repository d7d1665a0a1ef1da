r"""
Limits on time and memory

Every function estimates its cost from the size of its input before it starts,
and raises :class:`TooLargeError` if the estimate passes one of two limits:

``seconds``
    Processor time, summed over all threads and workers; one hour by default.
    The estimates are fixed formulas fitted to the benchmark machine, so a
    refusal does not depend on the load.

``memory``
    Bytes; 4 GiB by default. What the operating system allows (physical memory,
    ``ulimit -v``, ``ulimit -d``, a container's cap) applies as well.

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
import resource
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

_limits: dict[str, float] = {"memory": 4 * 2**30, "seconds": 3600}

# Below this, asking the operating system would cost more than the work.
_NEGLIGIBLE_BYTES = 2**24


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
    return dict(_limits)


def change(*, seconds: Any = None, memory: Any = None) -> ExitStack:
    r"""
    Set the limits, for good or for the length of a ``with`` block.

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

    TESTS::

        sage: limits.change(memory=-1)
        Traceback (most recent call last):
        ...
        ValueError: the limit memory must be positive, not -1
    """
    wanted = {"seconds": seconds, "memory": memory}
    new = {name: _positive(name, value) for name, value in wanted.items() if value is not None}
    restore = ExitStack()
    restore.callback(_limits.update, current())
    _limits.update(new)
    return restore


def require(what: str, seconds: Any = 0, memory: Any = 0, instead: str = "a smaller shape") -> None:
    r"""
    Raise :class:`TooLargeError` unless the estimated cost is within the limits.

    INPUT:

    - ``what`` -- the work, as the subject of the message
    - ``seconds``, ``memory`` -- its estimated cost
    - ``instead`` -- what the user can use in its place

    EXAMPLES::

        sage: from sage_nps.limits import require
        sage: require("counting", seconds=10)
        sage: require("counting", seconds=10^400, instead="a formula")
        Traceback (most recent call last):
        ...
        TooLargeError: counting needs over 1e+300 s, above the limit seconds=3600;
        use a formula, or raise the limit with sage_nps.limits.change(seconds=...)
    """
    # Written so that an estimate that overflowed to NaN is refused too.
    if not memory <= _limits["memory"]:
        excess = f"{_about(memory // 10**6)} MB, above the limit memory="
        _refuse(what, f"{excess}{_limits['memory'] / 1e6:g} MB", instead, "memory")
    if not seconds <= _limits["seconds"]:
        excess = f"{_about(seconds)} s, above the limit seconds={_limits['seconds']:g}"
        _refuse(what, excess, instead, "seconds")
    if memory > _NEGLIGIBLE_BYTES and memory > (allowed := _system_memory()):
        raise TooLargeError(
            f"{what} needs {_about(memory // 10**6)} MB, above the memory limit of the operating "
            f"system, which leaves this process {max(allowed, 0) / 1e6:.0f} MB; use {instead}"
        )


def spare_memory() -> float:
    r"""
    Return how many bytes one call may use, under our limit and the system's.

    EXAMPLES::

        sage: from sage_nps import limits
        sage: with limits.change(memory=1000):
        ....:     limits.spare_memory()
        1000.0
    """
    return min(_limits["memory"], _system_memory())


def _refuse(what: str, excess: str, instead: str, limit: str) -> None:
    raise TooLargeError(
        f"{what} needs {excess}; use {instead}, "
        f"or raise the limit with sage_nps.limits.change({limit}=...)"
    )


def _about(amount: Any) -> str:
    return f"about {float(amount):.3g}" if amount <= 10**300 else "over 1e+300"


def _positive(name: str, value: Any) -> float:
    if isinstance(value, (str, bool)) or not hasattr(value, "__float__"):
        raise TypeError(f"the limit {name} must be a number, not {value!r}")
    if not float(value) > 0:
        raise ValueError(f"the limit {name} must be positive, not {value}")
    return float(value)


def _system_memory() -> float:
    page = os.sysconf("SC_PAGE_SIZE")
    mapped = resident = data = 0
    with suppress(OSError):
        fields = [int(field) * page for field in Path("/proc/self/statm").read_text().split()]
        mapped, resident, data = fields[0], fields[1], fields[5]
    allowed: list[float] = [page * os.sysconf("SC_PHYS_PAGES") - resident]
    for kind, used in ((resource.RLIMIT_AS, mapped), (resource.RLIMIT_DATA, data)):
        cap = resource.getrlimit(kind)[0]
        allowed.append(math.inf if cap == resource.RLIM_INFINITY else cap - used)
    for name in ("memory.max", "memory/memory.limit_in_bytes"):
        with suppress(OSError, ValueError):
            allowed.append(int(Path("/sys/fs/cgroup", name).read_text()) - resident)
    return min(allowed)
