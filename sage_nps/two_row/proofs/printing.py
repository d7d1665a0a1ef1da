r"""
The paragraphs of a proof, as plain text and as LaTeX that fits on a page
"""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable

from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg

# A heading, prose with mathematics between dollar signs, and formulas to display.
Paragraph = tuple[str, str, list[Expression]]

_WIDTH = 96
# An expression of up to this many characters is set in one piece.
_UNBROKEN = 70
_BREAKS = (" + ", " - ", " = ", " == ", "*")

# How the LaTeX in the prose reads as plain text.
_PLAIN = (
    (r"\\binom\{(.*?)\}\{(.*?)\}", r"binomial(\1, \2)"),
    (r"\^\{(.*?)\}", r"^(\1)"),
    (r"\\leq", "<="),
    (r"\\geq", ">="),
    (r"[$\\]", ""),
)


def as_text(paragraphs: Iterable[Paragraph]) -> str:
    """Return paragraphs as wrapped text."""
    blocks = []
    for heading, prose, formulas in paragraphs:
        for pattern, replacement in _PLAIN:
            prose = re.sub(pattern, replacement, prose)
        lines = textwrap.wrap(f"{heading}. {prose}", _WIDTH)
        for formula in formulas:
            lines += _wrap(relation_as_text(formula))
        blocks.append("\n".join(lines))
    return "\n\n".join(blocks)


def as_latex(paragraphs: Iterable[Paragraph]) -> str:
    """Return paragraphs for the body of a document."""
    # Sage's view() puts this in math mode, where paragraphs need a box.
    lines = [r"\relax\ifmmode\vbox\fi{\raggedright\lineskiplimit=3pt\lineskip=3pt"]
    for heading, prose, formulas in paragraphs:
        prose = re.sub(r"\bdelta\b", r"\\delta", prose)
        lines.append(rf"\par\medskip\noindent\textbf{{{heading}.}} {prose}")
        for formula in formulas:
            lines.append(r"\par\nopagebreak\smallskip\noindent\hangindent=4em\hspace*{2em}%")
            lines.append(_relation_as_latex(formula))
    return "\n".join([*lines, r"\par}"])


def _wrap(text: str) -> list[str]:
    """Return a formula as indented lines, each broken as far outside all brackets as it can be."""
    lines, text = [], " " * 4 + text
    while len(text) > _WIDTH:
        depth, costs = 0, {}
        for place, character in enumerate(text[: _WIDTH + 1]):
            depth += (character in "([") - (character in ")]")
            if place > _WIDTH // 3 and text.startswith(_BREAKS, place):
                costs[place] = depth + (character == "*") / 2
        place = min(reversed(costs), key=costs.__getitem__, default=_WIDTH)
        lines.append(text[:place])
        text = " " * 8 + text[place:].lstrip()
    return [*lines, text]


def relation_as_text(relation: Expression) -> str:
    """Return a relation without the underscores that end the names of the proof's symbols."""
    return re.sub(r"_\b", "", repr(relation))


def _relation_as_latex(relation: Expression) -> str:
    """Return a relation as inline mathematics."""
    text = f"{_breakable(relation.lhs())} = {_breakable(relation.rhs())}"
    # Sage sets the index of a harmonic number as plain text.
    text = re.sub(r"(?<=H_\{)[^{}]*", lambda index: re.sub("[_*]", "", index[0]), text)
    return rf"$\displaystyle {text}$"


def _breakable(expression: Expression) -> str:
    """Return LaTeX whose long sums and products TeX can break, as it cannot inside Sage's."""
    operator, operands = expression.operator(), expression.operands()
    if operator is add_vararg:
        return " + ".join(map(_breakable, operands)).replace("+ -", "- ")
    if str(operator) in ("sum", "integrate") and operands[0].operator() is add_vararg:
        before, terms, after = expression._latex_().rpartition(operands[0]._latex_())
        return rf"{before}\biggl({terms}\biggr){after}"  # Sage leaves these brackets out
    if operator is not mul_vararg or len(relation_as_text(expression)) <= _UNBROKEN:
        return expression._latex_()
    # The long factors go last, and the others into fractions that are each short enough.
    fractions, brackets = [expression.parent().one()], []
    for factor in sorted(operands, key=lambda factor: not factor.is_numeric()):
        if factor.operator() is add_vararg and len(relation_as_text(factor)) > _UNBROKEN / 2:
            brackets.append(rf"\biggl({_breakable(factor)}\biggr)")
        elif len(relation_as_text(fractions[-1] * factor)) <= _UNBROKEN:
            fractions[-1] *= factor
        else:
            fractions.append(factor)
    written = [
        rf"\left({each._latex_()}\right)" if each.operator() is add_vararg else each._latex_()
        for each in fractions
    ]
    sign = {"1": "", "-1": "-"}.get(written[0])
    return (sign or "") + r" \cdot ".join(written[sign is not None :] + brackets)
