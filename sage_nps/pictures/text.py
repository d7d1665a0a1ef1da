r"""
Frames as text
"""

from __future__ import annotations

import unicodedata

from sage.combinat.tableau import Tableaux

from sage_nps.pictures.frames import Frame, label

_LONGEST_PATH = 7


def frames_text(heading: str, frames: list[Frame], remark: str) -> str:
    """Return the start and the slides after it, between a heading and a remark, if there is one."""
    start, *slides = frames
    parts = [heading]
    if start.rows:
        parts.append(f"{start.title}\n{_grid(start)}")
    parts += map(slide_text, slides)
    if remark:
        parts.append(f"... {remark}")
    return ("\n" if start.rows is None else "\n\n").join(parts)


def slide_text(frame: Frame) -> str:
    """Return a line with the path of a slide, and below it the filling, if the frame has one."""
    cells = [str(cell) for cell in frame.path]
    if len(cells) > _LONGEST_PATH:
        cells[2:-1] = ["..."]
    verb = "moves" if len(cells) > 1 else "stays at"
    line = f"{frame.title}: {label(frame.entry)} {verb} {' -> '.join(cells)}"
    return line if frame.rows is None else f"{line}\n{_grid(frame)}"


def _grid(frame: Frame) -> str:
    """Return the filling with the path starred, beside the hook tableau."""
    labels = [[label(entry) for entry in row] for row in frame.rows or ()]
    width = 1 + max(_width(text) for row in labels for text in row)
    lines = [
        "".join(
            " " * (width - _width(text)) + text + " *"[(i, j) in frame.path]
            for j, text in enumerate(row)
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
