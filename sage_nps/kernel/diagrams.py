r"""
Shapes, and what is computed from their row lengths alone
"""

from __future__ import annotations

Shape = tuple[int, ...]


def conjugate(shape: Shape) -> Shape:
    """Return the column lengths."""
    columns: list[int] = []
    for height in range(len(shape), 0, -1):
        columns += [height] * (shape[height - 1] - len(columns))
    return tuple(columns)


def distance_sum(shape: Shape) -> int:
    r"""
    Return `N(\lambda)`, the sum of `i + j` over the cells.
    """
    return sum(i * length + length * (length - 1) // 2 for i, length in enumerate(shape))


def cell_at(shape: Shape, place: int, shifted: bool = False) -> tuple[int, int]:
    """Return the cell that has this place, from 0, when the rows are read in turn."""
    i = 0
    while place >= shape[i]:
        place -= shape[i]
        i += 1
    return i, place + i * shifted
