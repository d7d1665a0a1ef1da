r"""
Frames: the states of a sort, as text, LaTeX and plots show them
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from sage_nps.kernel.diagrams import Shape, conjugate

_LONGEST_ENTRY = 24


class Frame(NamedTuple):
    """A filling at the start or after a slide, with that slide and the hook tableau."""

    title: str
    rows: list[list[Any]] | None = None  # None if the filling is too large to show
    hooks: list[list[Any]] | None = None  # None if there is no hook tableau to show
    ranks: Sequence[int] = ()  # of the entries, from 1, row after row
    entry: Any = None  # the one that has slid
    path: Sequence[tuple[int, int]] = ()  # the cells that it has passed; none at the start


def label(entry: Any) -> str:
    r"""
    Return an entry as one short line of printable text.

    EXAMPLES::

        sage: from sage_nps.pictures.frames import label
        sage: label(1/2), label(0.25), label(2^100), label("a\tb")
        ('1/2', '0.25', '12676506002...96703205376', 'a\\tb')
    """
    text = str(entry)
    if not isinstance(entry, str) and "." in text and text.lstrip("-").replace(".", "").isdigit():
        text = text.rstrip("0") + "0" * text.rstrip("0").endswith(".")
    text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    half = _LONGEST_ENTRY // 2 - 1
    return text if len(text) <= _LONGEST_ENTRY + 1 else f"{text[:half]}...{text[-half:]}"


def fits(shape: Shape, side: int) -> bool:
    """Return whether a shape has at most this many rows and columns."""
    return max((len(shape), *shape[:1])) <= side


def grid_walk(shape: Any) -> list[tuple[int, int]]:
    r"""
    Return the corners along one walk over all edges of a diagram.

    One long line is drawn far faster than a line for each edge.
    """
    walk = [(0, 0)]
    for i, length in enumerate(shape, 1):
        walk += [(i, 0), (i, length), (i, 0)]
    walk.append((0, 0))
    for j, height in enumerate(conjugate(shape), 1):
        walk += [(0, j), (height, j), (0, j)]
    return walk
