r"""
Where the cells of a straight or shifted diagram lie, in each convention

A *place* is a pair (row, column) of reals. The cell `(i, j)` reaches from that place to
`(i + 1, j + 1)`.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby
from math import sqrt
from typing import Any, NamedTuple

from sage.combinat.tableau import Tableaux

from sage_nps.inputs.options import choose
from sage_nps.kernel.diagrams import conjugate

Place = tuple[float, float]


def as_convention(convention: Any) -> str:
    """Return ``"English"``, ``"French"`` or ``"Russian"``; for ``None``, Sage's option."""
    convention = convention.capitalize() if isinstance(convention, str) else convention
    choose("convention", convention, (None, "English", "French", "Russian"))
    return convention or Tableaux.options.convention()


class Layout(NamedTuple):
    """A convention, the size of a cell, and the point of the place `(0, 0)`."""

    convention: str
    cell_width: float = 1
    cell_height: float = 1
    x: float = 0
    y: float = 0

    def points(self, places: Iterable[Any]) -> list[Any]:
        """Return the points of some places, and keep each ``None``."""
        return [place and self._point(*place) for place in places]

    def box(self, places: Iterable[Any]) -> tuple[float, float, float, float]:
        """Return the least and the largest `x`, and the same for `y`, of some places."""
        xs, ys = zip(*self.points([(0, 0), *filter(None, places)]))
        return min(xs), max(xs), min(ys), max(ys)

    def _point(self, i: float, j: float) -> tuple[float, float]:
        if self.convention == "Russian":
            right, up = (j - i) / sqrt(2), (i + j) / sqrt(2)
        else:
            right, up = j, i if self.convention == "French" else -i
        return self.x + float(right) * self.cell_width, self.y + float(up) * self.cell_height


def outline(spans: Iterable[tuple[int, int]]) -> list[Place | None]:
    r"""
    Return the boundary of a region, as segments with ``None`` between them.

    ``spans`` has the first column of each row and the column after its last.
    """
    places: list[Place | None] = []
    top, above = 0, (0, 0)
    for span, rows in groupby([*spans, (0, 0)]):
        bottom = top + sum(1 for _ in rows)
        # Two rows share a boundary where exactly one of them has cells.
        a, b, c, d = sorted([*above, *span])
        edges = [((top, left), (top, right)) for left, right in ((a, b), (c, d)) if left < right]
        edges += [((top, j), (bottom, j)) for j in span if span[0] < span[1]]
        places += [place for edge in edges for place in (*edge, None)]
        top, above = bottom, span
    return places


def row_spans(shape: Sequence[int], indent: int, skipped: Sequence[int] = ()) -> list[Any]:
    """Return the spans of a diagram's rows, without the first ``skipped`` cells of each."""
    skipped = skipped or [0] * len(shape)
    return [(i * indent + k, i * indent + n) for i, (k, n) in enumerate(zip(skipped, shape))]


def grid_walk(shape: Sequence[int], indent: int = 0) -> list[tuple[int, int]]:
    r"""
    Return the corners along one walk over all edges of a diagram.

    One long line is drawn far faster than a line for each edge.
    """
    walk = [(0, 0)]
    for i, (start, end) in enumerate(row_spans(shape, indent)):
        walk += [(i, start), (i + 1, start), (i + 1, end), (i + 1, start)]
    walk += walk[::-1]
    ends = [end for _, end in row_spans(shape, indent)]
    for j, height in enumerate(conjugate(tuple(ends)), 1):
        walk += [(0, j), (min(height, j) if indent else height, j), (0, j)]
    return walk
