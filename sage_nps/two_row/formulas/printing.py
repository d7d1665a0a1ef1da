r"""
Formulas as text and as LaTeX, in the order in which they are written
"""

from __future__ import annotations

from typing import Any

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_COMMANDS = ("delta", "psi", "max")

# For each kind of tree: its precedence, the least precedence of each operand that needs no
# brackets, and its template.
_TEXT = {
    "+": (_SUM, (_SUM, _SUM), "{} + {}"),
    "-": (_SUM, (_SUM, _PRODUCT), "{} - {}"),
    "negative": (_SUM, (_PRODUCT,), "-{}"),
    "*": (_PRODUCT, (_PRODUCT, _PRODUCT), "{}*{}"),
    "/": (_PRODUCT, (_PRODUCT, _POWER), "{}/{}"),
    "^": (_POWER, (_ATOM, _ATOM), "{}^{}"),
    "!": (_POWER, (_ATOM,), "{}!"),
    "<=": (_SUM, (_SUM, _SUM), "{} <= {}"),
    "<": (_SUM, (_SUM, _SUM), "{} < {}"),
    "=": (_SUM, (_SUM, _SUM), "{} = {}"),
    "binomial": (_ATOM, (_SUM, _SUM), "binomial({}, {})"),
    "harmonic": (_ATOM, (_SUM,), "H({})"),
    "sum": (_ATOM, (_SUM, _SUM, _SUM, _SUM), "sum({3}, {0}, {1}, {2})"),
    "certificate": (_SUM, (_SUM,), "{}"),
}
_LATEX = {
    **_TEXT,
    "*": (_PRODUCT, (_PRODUCT, _PRODUCT), r"{} \,\penalty990 {}"),
    "/": (_PRODUCT, (_SUM, _SUM), r"\frac{{{}}}{{{}}}"),
    "^": (_POWER, (_ATOM, _SUM), "{}^{{{}}}"),
    "<=": (_SUM, (_SUM, _SUM), r"{} \leq {}"),
    "binomial": (_ATOM, (_SUM, _SUM), r"\binom{{{}}}{{{}}}"),
    "harmonic": (_ATOM, (_SUM,), "H_{{{}}}"),
    "sum": (_PRODUCT, (_SUM, _SUM, _SUM, _PRODUCT), r"\sum_{{{}={}}}^{{{}}} {}"),
}


def render(expression: Any, latex: bool = False, least: int = _SUM) -> str:
    r"""
    Return a tree as a string, in brackets if its precedence is below ``least``.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.trees import harmonic, variables
        sage: from sage_nps.two_row.formulas.printing import render
        sage: delta, = variables("delta")
        sage: print(render(harmonic(delta) / (2 * delta)))
        H(delta)/(2*delta)
        sage: print(render(harmonic(delta) / (delta + 1), latex=True))
        \frac{H_{\delta}}{\delta + 1}
    """
    kind, operands, label = expression.kind, expression.operands, expression.label
    group = "{{{}}}" if latex else "{}"  # TeX breaks no line inside braces
    if kind == "number":
        strength, text = _ATOM if label >= 0 and label.is_integral() else _SUM, str(label)
    elif kind == "variable":
        strength, text = _ATOM, _name(label, latex)
    elif kind == "call":
        arguments = ", ".join(render(operand, latex) for operand in operands)
        strength, text = _ATOM, group.format(f"{_name(label.name, latex)}({arguments})")
    elif kind == "when":
        conditions = ", ".join(render(operand, latex) for operand in operands[:-1])
        value = render(operands[-1], latex, _PRODUCT)
        bracket = group.format(f"[{conditions}]")
        strength, text = _PRODUCT, bracket + (r"\, " if latex else "*") + value
    elif kind in _TEXT:
        strength, needed, template = (_LATEX if latex else _TEXT)[kind]
        if latex and kind == "*":
            needed, template = _latex_product(*operands)
        text = template.format(*(render(x, latex, need) for x, need in zip(operands, needed)))
    else:
        strength, text = _ATOM, f"{kind}({', '.join(render(x, latex) for x in operands)})"
    if strength >= least:
        return text
    # Unlike \left and \right, these let TeX break the line between them.
    tall = any(command in text for command in (r"\frac", r"\sum", r"\binom"))
    return rf"\biggl({text}\biggr)" if tall else f"({text})"


def _latex_product(left: Any, right: Any) -> tuple[tuple[int, int], str]:
    """Return how to set a product so that no digits run together and no sum swallows a factor."""
    last = left
    while last.kind in ("*", "when"):
        last = last.operands[-1]
    needed = (_POWER if last.kind == "sum" else _PRODUCT, _PRODUCT)
    if render(right, True, _PRODUCT)[0].isdigit():
        return needed, r"{} \cdot {}"
    return needed, "{} {}" if left.kind == "number" else _LATEX["*"][2]


def _name(name: str, latex: bool) -> str:
    """Return the name of a variable or a function; in LaTeX, a final digit is a subscript."""
    if latex and name in _COMMANDS:
        return "\\" + name
    return f"{name[:-1]}_{name[-1]}" if latex and name[-1].isdigit() else name
