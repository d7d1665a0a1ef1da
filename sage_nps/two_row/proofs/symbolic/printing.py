r"""
Relations of the symbolic ring as text, and as LaTeX that fits on a page
"""

from __future__ import annotations

import re

from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg

# An expression of up to this many characters is set in one piece.
_UNBROKEN = 70


def relation_as_text(relation: Expression) -> str:
    """Return a relation without the underscores that end the names of the proof's symbols."""
    return re.sub(r"_\b", "", repr(relation))


def relation_as_latex(relation: Expression) -> str:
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
