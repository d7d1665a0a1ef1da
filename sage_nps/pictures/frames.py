r"""
Frames: the states of a sort, as text, LaTeX and plots show them
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from sage_nps.kernel.diagrams import Shape

_LONGEST_ENTRY = 24
Cells = Sequence[tuple[int, int]]


class Frame(NamedTuple):
    r"""
    A filling and its hook tableau, with a slide that has just been made or is about to be undone.

    Only a step of the inverse has ``candidates``. Cells count the ``indent`` of their row.
    """

    title: str
    rows: Sequence[Sequence[Any]] | None = None  # None if the filling is too large to show
    hooks: list[list[Any]] | None = None  # None if there is no hook tableau to show
    ranks: Sequence[int] = ()  # of the entries, from 1, row after row
    indent: int = 0
    entry: Any = None  # the one that moves
    path: Cells = ()  # the cells that it passes; none in a frame without a step
    candidates: Cells = ()
    marked_hooks: Cells = ()  # those that changed, or the one that names each candidate
    unsorted: Sequence[int] = ()  # how many cells of each row lie before the sorted region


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
