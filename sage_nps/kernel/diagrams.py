r"""
Straight and shifted diagrams

Wherever only the row lengths matter, a plain tuple serves as a straight shape.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

Shape = tuple[int, ...]


class Diagram(Shape):
    """The positive, weakly falling row lengths of a Young diagram, and where its rows start."""

    __slots__ = ()
    # How much further right each row starts than the one above it.
    indent = 0

    def start(self, i: int) -> int:
        """Return the column of the first cell in row ``i``."""
        return i * self.indent

    def cell_at(self, place: int) -> tuple[int, int]:
        """Return the cell that has this place, from 0, when the rows are read in turn."""
        i = 0
        while place >= self[i]:
            place -= self[i]
            i += 1
        return i, self.start(i) + place


class ShiftedDiagram(Diagram):
    """The strictly falling row lengths of a diagram whose row `i` starts in column `i`."""

    __slots__ = ()
    indent = 1


def indent_of(shape: Shape) -> int:
    """Return 1 for a shifted diagram, and 0 for a straight one or a plain tuple."""
    return getattr(shape, "indent", 0)


def conjugate(shape: Shape) -> Shape:
    """Return the column lengths."""
    columns: list[int] = []
    for height in range(len(shape), 0, -1):
        columns += [height] * (shape[height - 1] - len(columns))
    return tuple(columns)


def particles(rows: Sequence[Any]) -> list[Any]:
    r"""Return `\lambda_i + r - i` for the rows `i = 1, \ldots, r`, which may be symbolic."""
    return [row + len(rows) - i for i, row in enumerate(rows, 1)]


def distance_sum(shape: Shape) -> int:
    r"""
    Return `N(\lambda)`, the sum of `i + j` over the cells.
    """
    step = 1 + indent_of(shape)
    return sum(step * i * length + length * (length - 1) // 2 for i, length in enumerate(shape))
