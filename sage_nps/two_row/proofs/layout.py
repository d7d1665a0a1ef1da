r"""
The paragraphs of a proof, as plain text and as LaTeX
"""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable, Iterable
from typing import Any

# A heading, prose with mathematics between dollar signs, and formulas to display.
Paragraph = tuple[str, str, list[Any]]

_WIDTH = 96
_BREAKS = (" + ", " - ", " = ", " == ", " for ", "*")

# How the LaTeX in the prose reads as plain text.
_PLAIN = (
    (r"\\binom\{(.*?)\}\{(.*?)\}", r"binomial(\1, \2)"),
    (r"\^\{(.*?)\}", r"^(\1)"),
    (r"\\leq", "<="),
    (r"\\geq", ">="),
    (r"[$\\]", ""),
)


def as_text(paragraphs: Iterable[Paragraph], write: Callable[[Any], str]) -> str:
    """Return paragraphs as wrapped text, given a function to ``write`` a formula."""
    blocks = []
    for heading, prose, formulas in paragraphs:
        for pattern, replacement in _PLAIN:
            prose = re.sub(pattern, replacement, prose)
        lines = textwrap.wrap(f"{heading}. {prose}", _WIDTH)
        for formula in formulas:
            lines += _wrap(write(formula))
        blocks.append("\n".join(lines))
    return "\n\n".join(blocks)


def as_latex(paragraphs: Iterable[Paragraph], write: Callable[[Any], str]) -> str:
    """Return paragraphs for the body of a document, given a function to ``write`` a formula."""
    # Sage's view() puts this in math mode, where paragraphs need a box.
    lines = [r"\relax\ifmmode\vbox\fi{\raggedright\lineskiplimit=3pt\lineskip=3pt"]
    for heading, prose, formulas in paragraphs:
        prose = re.sub(r"\$(psi|delta)", r"$\\\1", prose)
        lines.append(rf"\par\medskip\noindent\textbf{{{heading}.}} {prose}")
        for formula in formulas:
            lines.append(r"\par\nopagebreak\smallskip\noindent\hangindent=4em\hspace*{2em}%")
            lines.append(write(formula))
    return "\n".join([*lines, r"\par}"])


def _wrap(text: str) -> list[str]:
    """Return a formula as indented lines, each broken as far outside all brackets as it can be."""
    lines, text = [], " " * 4 + text
    while len(text) > _WIDTH:
        depth, costs = 0, {}
        for place, character in enumerate(text[: _WIDTH + 1]):
            depth += (character in "([") - (character in ")]")
            if place > _WIDTH // 3 and text.startswith(_BREAKS, place):
                costs[place] = depth + (character == "*") / 2 - text.startswith(" for ", place)
        place = min(reversed(costs), key=costs.__getitem__, default=_WIDTH)
        lines.append(text[:place])
        text = " " * 8 + text[place:].lstrip()
    return [*lines, text]
