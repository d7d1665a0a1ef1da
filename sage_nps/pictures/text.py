r"""
Frames as text
"""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from typing import Any

from sage.combinat.tableau import Tableaux

from sage_nps.pictures.frames import Frame, label

_MOST_CELLS = 7


def frames_text(heading: str, frames: list[Frame], remark: str) -> str:
    """Return the frames between a heading and a remark, if there is one."""
    parts = [heading, *(frame_text(frame) for frame in frames if frame.rows or frame.path)]
    if remark:
        parts.append(f"... {remark}")
    return ("\n" if frames[0].rows is None else "\n\n").join(parts)


def frame_text(frame: Frame) -> str:
    """Return a line with the title and the path, and below it the filling, if the frame has one."""
    line = frame.title
    if frame.path:
        verb = "stays at" if len(frame.path) == 1 else "goes back" if frame.candidates else "moves"
        line += f": {label(frame.entry)} {verb} {_cells(frame.path, ' -> ')}"
    if frame.candidates:
        line += f"; candidates {_cells(frame.candidates, ', ')}"
    return line if frame.rows is None else f"{line}\n{_grid(frame)}"


def _cells(cells: Sequence[Any], separator: str) -> str:
    shown = cells if len(cells) <= _MOST_CELLS else [*cells[:2], "...", cells[-1]]
    return separator.join(map(str, shown))


def _grid(frame: Frame) -> str:
    """Return the filling with the path starred, beside the hook tableau."""
    labels = [[label(entry) for entry in row] for row in frame.rows or ()]
    width = 1 + max(_width(text) for row in labels for text in row)
    marks = {**dict.fromkeys(frame.candidates, "?"), **dict.fromkeys(frame.path, "*")}
    lines = [
        "".join(
            " " * (width - _width(text)) + text + marks.get((i, j), " ")
            for j, text in enumerate([""] * i * frame.indent + row)
        )
        for i, row in enumerate(labels)
    ]
    if frame.hooks is not None:
        digits = 2 + len(str(max(len(labels), len(labels[0])) - 1))
        lines = [
            f"{line}{' ' * (width + 1) * (len(labels[0]) - len(row))}  | "
            + "".join(str(value).rjust(digits) for value in row)
            for line, row in zip(lines, frame.hooks)
        ]
    if Tableaux.options.convention() == "French":
        lines.reverse()
    return "\n".join(line.rstrip() for line in lines)


def _width(text: str) -> int:
    """Return the width in a terminal: two for an East Asian character, and none for an accent."""
    letters = [c for c in text if not unicodedata.combining(c)]
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in letters)
