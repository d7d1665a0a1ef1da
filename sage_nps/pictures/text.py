r"""
The states of a sort as text and as LaTeX
"""

from __future__ import annotations

import sys
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from sage.combinat.output import tex_from_array
from sage.combinat.tableau import Tableaux
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.structure.sage_object import SageObject

from sage_nps.kernel.diagrams import Shape
from sage_nps.runtime.workers import in_notebook

# --- Frames: the states of a sort, as text, LaTeX and plots show them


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
    compared: Cells = ()  # before one exchange: the neighbours in question, the winner first
    faint: Sequence[Cells] = ()  # the ways back of the candidates that lose


def label(entry: Any) -> str:
    r"""
    Return an entry as one short line of printable text.

    EXAMPLES::

        sage: from sage_nps.pictures.text import label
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


# --- Frames as text


_MOST_CELLS = 7


def frames_text(heading: str, frames: list[Frame], remark: str) -> str:
    """Return the frames between a heading and a remark, if there is one."""
    parts = [heading, *(frame_text(frame) for frame in frames if frame.rows or frame.path)]
    if remark:
        parts.append(remark)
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


# --- Frames as LaTeX, which needs no package beyond those that Sage's own tableaux do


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
_LAST_BREAK = "\n" r"\hfil\penalty-10000" "\n"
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
    ending = [rf"\text{{{remark}}}"] if remark else []
    if frames[0].rows is None:
        lines = [frame_latex(frame) + r" \\" for frame in frames if frame.path]
        return "\n".join([r"\begin{array}{l}", *lines, *ending, r"\end{array}"])
    boxes = [
        rf"\begin{{array}}[t]{{@{{}}l@{{}}}}\text{{{frame.title}}}\\{_tableaux(frame)}\end{{array}}"
        for frame in frames
    ]
    lines = [_BREAK.join(boxes), *ending]
    return f"{_FITTED}{{{_LAST_BREAK.join(lines)}}}"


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


# --- Objects that a notebook shows as their picture, in Sage's kernel and in Python's


class Pictured(SageObject):
    """An object with a method ``plot``, whose result stands for it if ``_is_a_picture``."""

    plot: Any

    def _is_a_picture(self) -> bool:
        raise NotImplementedError

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        """Return the picture for Sage's kernel; elsewhere return ``None``."""
        if _wants_text() or not in_notebook() or not self._is_a_picture():
            return None
        return self.plot()._rich_repr_(display_manager, **options)

    def _repr_png_(self) -> bytes | None:
        """Return the picture for Python's kernel, if this Sage can plot."""
        if _wants_text() or not self._is_a_picture():
            return None
        try:
            picture = self.plot()
        except ImportError:
            return None
        with TemporaryDirectory() as folder:
            picture.save(f"{folder}/picture.png")
            return Path(folder, "picture.png").read_bytes()


def _wants_text() -> bool:
    module = sys.modules.get("sage.repl.rich_output.display_manager")
    style = module and module.get_display_manager().preferences.text
    return style in ("plain", "ascii_art", "unicode_art")
