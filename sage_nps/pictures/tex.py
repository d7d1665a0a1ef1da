r"""
Frames as LaTeX, which needs no package beyond those that Sage's own tableaux do
"""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from typing import Any

from sage.combinat.output import tex_from_array
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps.pictures.frames import Cells, Frame, label

# A display cannot break, so it has to fit on one page of an article.
_DIGITS_A_LINE, _LINES_A_PAGE = 68, 36
# The frames break into lines, in the largest of these sizes that leaves room for a slide's title.
_SIZES = r"\footnotesize", r"\scriptsize", r"\tiny"
_BOX = r"\setbox0\hbox{%s\parbox{\dimexpr\linewidth-\parindent}{\lineskip2ex$#1$}}"
_TOO_HIGH = r"\ifdim\dimexpr\ht0+\dp0>.85\textheight"
_FITTED = "\n".join(
    [
        r"\def\npsframes#1{" + _BOX % "",
        *(rf"{_TOO_HIGH}{_BOX % size}\fi" for size in _SIZES),
        r"\box0}\npsframes",
    ]
)
_BREAK = "\n" r"\hskip0pt plus1fil\penalty0\hskip1.5em plus-1fil" "\n"
# Grave, acute, circumflex, tilde, diaeresis, caron and cedilla: what pdflatex sets unaided.
_ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030c\u0327"


def frames_on_a_page(rows: Sequence[Sequence[Any]]) -> int:
    """Return how many frames with this filling fit on a page."""
    widest = max((len(label(entry)) for row in rows for entry in row), default=0)
    columns = max(map(len, rows), default=0)
    across = max(1, _DIGITS_A_LINE // (columns * (widest + 5) + 5))
    return across * (_LINES_A_PAGE // (len(rows) + 2))


def frames_latex(frames: list[Frame], remark: str) -> str:
    """Return the frames, fitted to the page, above a remark, if there is one."""
    ending = [rf"\ldots\text{{ {remark}}}"] if remark else []
    if frames[0].rows is None:
        lines = [frame_latex(frame) + r" \\" for frame in frames if frame.path]
        return "\n".join([r"\begin{array}{l}", *lines, *ending, r"\end{array}"])
    boxes = [
        rf"\begin{{array}}[t]{{@{{}}l@{{}}}}\text{{{frame.title}}}\\{_tableaux(frame)}\end{{array}}"
        for frame in frames
    ]
    return f"{_FITTED}{{{_BREAK.join(boxes + ending)}}}"


def frame_latex(frame: Frame) -> str:
    """Return the tableaux of a step, or just the ends of its path if the frame has none."""
    if frame.rows is not None:
        return _tableaux(frame)
    return (
        rf"\text{{{frame.title}: }} {_entry(frame.entry)} "
        rf"\text{{ from }} {frame.path[0]} \text{{ to }} {frame.path[-1]}"
    )


def _tableaux(frame: Frame) -> str:
    """Return the filling beside the hook tableau, with underlines and boxes as their marks."""
    if not frame.rows:
        return r"\emptyset"
    rows = [[_entry(entry) for entry in row] for row in frame.rows]
    tableaux = [_marked(rows, frame.indent, frame.path, frame.candidates)]
    if frame.hooks is not None:
        marks = ((), frame.marked_hooks) if frame.candidates else (frame.marked_hooks, ())
        tableaux.append(_marked([list(map(str, row)) for row in frame.hooks], frame.indent, *marks))
    return r"\;\;".join(tableaux)


def _marked(texts: list[list[str]], indent: int, underlined: Cells, boxed: Cells) -> str:
    rows: list[Any] = [[None] * i * indent + row for i, row in enumerate(texts)]
    for i, j in underlined:
        rows[i][j] = rf"\mathbf{{{rows[i][j]}}}"
        if (i, j) not in boxed:
            rows[i][j] = rf"\smash[b]{{\underline{{{rows[i][j]}}}}}"
    for i, j in boxed:
        rows[i][j] = rf"\smash{{\fboxsep=1pt\boxed{{{rows[i][j]}}}}}"
    for i, row in enumerate(rows):
        row[i * indent] += r"\rule[-.9ex]{0pt}{3ex}"  # room for the marks, so that rows line up
    return tex_from_array(rows)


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
