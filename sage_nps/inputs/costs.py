r"""
Limits on the size of what is read
"""

from __future__ import annotations

from sage_nps.kernel.diagrams import Shape
from sage_nps.runtime.limits import TooLargeError, limit, require


def clipped(shape: Shape) -> Shape:
    """Return the shape with absurdly long rows cut, so that no estimate overflows a float."""
    return tuple(min(part, 10**20) for part in shape)


def require_cells(shape: Shape) -> None:
    """Refuse a shape whose tableaux would pass the limits, or the kernel's 32-bit indices."""
    size = sum(shape)
    # No shape of this size costs more than one column, and most are far below the limits.
    if size < 10**4 and size * 1.3e-6 <= limit("seconds") and 300 * size <= limit("memory"):
        return
    instead = "a smaller shape, or nps_worst_complexity, which builds no tableau"
    seconds = min(size + 10 * len(shape) + 2 * max(shape, default=0), 10**20) * 1e-7
    require(f"a tableau of {size} cells", seconds, 150 * (size + len(shape)), instead)
    require_indices(size, instead)


def require_indices(size: int, instead: str) -> None:
    """Refuse more cells than the kernel's 32-bit indices can reach, whatever the limits."""
    if size > 2**29:
        raise TooLargeError(f"{size} cells are above the fixed limit of 2^29; use {instead}")


def require_list(name: str, length: int) -> None:
    """Refuse to make a list of this length, if it would pass the limit on memory."""
    require(f"{name} with {length} items", 0, 40 * length)


def require_spelled_out(name: str, length: int) -> None:
    """Refuse to read on from an iterator that has given so many items."""
    require(f"{name} with at least {length} items", length / 10**7, 150 * length)


def require_ranking(count: int) -> None:
    """Refuse to sort so many entries by comparison, if that would pass the limit on time."""
    require(f"ranking {count} entries", count * 8e-7)
