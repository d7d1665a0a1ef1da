r"""
Frames as LaTeX, which needs no package beyond those that Sage's own tableaux do
"""

from __future__ import annotations

import unicodedata
from itertools import chain
from typing import Any

from sage.combinat.output import tex_from_array
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps.pictures.frames import Frame, label

# A display cannot break, so it has to fit on one page of an article.
_DIGITS_A_LINE, _LINES_A_PAGE = 68, 36
# Grave, acute, circumflex, tilde, diaeresis, caron and cedilla: what pdflatex sets unaided.
_ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030c\u0327"


def frames_on_a_page(rows: list[list[Any]]) -> tuple[int, int]:
    """Return how many frames with this filling fit across a page, and how many down."""
    widest = max((len(label(entry)) for row in rows for entry in row), default=0)
    columns = max(map(len, rows), default=0)
    across = max(1, _DIGITS_A_LINE // (columns * (widest + 5) + 5))
    return across, _LINES_A_PAGE // (len(rows) + 2)


def frames_latex(frames: list[Frame], remark: str) -> str:
    """Return an array of the start and the slides after it, above a remark, if there is one."""
    start, *slides = frames
    if start.rows is None:
        across, lines = 1, [slide_latex(slide) + r" \\" for slide in slides]
    else:
        across, lines = min(frames_on_a_page(start.rows)[0], len(frames)), []
        for k in range(0, len(frames), across):
            abreast = frames[k : k + across]
            lines.append(" & ".join(rf"\text{{{frame.title}}}" for frame in abreast) + r" \\")
            lines.append(" &\n".join(map(_tableaux, abreast)) + r" \\ \\")
    if remark:
        lines.append(rf"\ldots\text{{ {remark}}}")
    body = "\n".join(lines).removesuffix(r" \\ \\")
    return f"\\begin{{array}}{{{'l' * across}}}\n{body}\n\\end{{array}}"


def slide_latex(frame: Frame) -> str:
    """Return the tableaux after a slide, or just the ends of its path if the frame has none."""
    if frame.rows is not None:
        return _tableaux(frame)
    return (
        rf"\text{{{frame.title}: }} {_entry(frame.entry)} "
        rf"\text{{ from }} {frame.path[0]} \text{{ to }} {frame.path[-1]}"
    )


def _tableaux(frame: Frame) -> str:
    """Return the filling with the path underlined, beside the hook tableau."""
    if not frame.rows:
        return r"\emptyset"
    rows = [[_entry(entry) for entry in row] for row in frame.rows]
    for i, j in frame.path:
        rows[i][j] = rf"\smash[b]{{\underline{{\mathbf{{{rows[i][j]}}}}}}}"
    tableaux = [rows] if frame.hooks is None else [rows, [list(map(str, r)) for r in frame.hooks]]
    for row in chain(*tableaux):
        row[0] += r"\rule[-.9ex]{0pt}{1ex}"  # room for an underline, so that all rows line up
    return r"\;\;".join(map(tex_from_array, tableaux)) + r"\quad"


def _entry(entry: Any) -> str:
    """Return a rational number as it is, and any other entry in typewriter type."""
    text = label(entry)
    if isinstance(entry, (Integer, Rational)):
        return text
    return rf"\text{{\texttt{{{''.join(map(_character, text))}}}}}"


def _character(character: str) -> str:
    """Return LaTeX that prints the character, or else its escape sequence in Python."""
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalnum() and all(mark in _ACCENTS for mark in marks):
        if ord(character) < 0x180:
            return character
    if character == " ":
        return "~"
    if character.isascii():
        # The braces keep the typewriter font from joining two signs into one.
        return rf"\symbol{{{ord(character)}}}" + "{}" * (character in "!?")
    return "".join(map(_character, ascii(character)[1:-1]))
