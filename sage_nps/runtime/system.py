r"""
What the operating system grants this process

Whatever a system cannot tell counts as no restriction.
"""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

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
