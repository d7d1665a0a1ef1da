r"""
Formulas in integer variables, as trees

Sage's symbolic ring simplifies as it builds: `x/x` becomes 1, and a pole is
gone before anyone has looked at it. These trees stay as they are written, so
one tree can be evaluated, printed and checked.

EXAMPLES::

    sage: from sage_nps.two_row.formulas.trees import binomial, summation, variables
    sage: k, m = variables("k m")
    sage: summation(k, 1, m, binomial(m, k) * k / k)
    sum(binomial(m, k)*k/k, k, 1, m)
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import Any

from sage.rings.rational import Rational
from sage.structure.element import RingElement

from sage_nps.two_row.formulas.printing import render

_CONDITIONS = ("=", "<", "<=")

# For each kind of root, the least and the greatest number of its operands.
_ARITIES: dict[str, tuple[int, float]] = {
    **dict.fromkeys(("number", "variable", "polynomial"), (0, 0)),
    **dict.fromkeys(("negative", "!", "harmonic", "certificate"), (1, 1)),
    **dict.fromkeys(("+", "-", "*", "/", "^", "binomial", *_CONDITIONS), (2, 2)),
    "sum": (4, 4),
    "when": (1, inf),
    "reindex": (2, inf),
    **dict.fromkeys(("call", "cite"), (0, inf)),  # their labels say how many
}


def node(kind: str, *operands: Any) -> Tree:
    r"""
    Return a tree with the given root; an operand may be a rational number.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.trees import node
        sage: node("+", 1, node("!", 3))
        1 + 3!

    Only added constants are collected, so that a shifted formula reads well::

        sage: node("!", 3) + 1 - 3, node("!", 3) + 1 - 1, node("+", 1, 2)
        (3! - 2, 3!, 3)
    """
    written = Tree(kind, as_trees(*operands))
    trees = written.operands
    if kind == "+" and trees[0].kind == "number" and not trees[0].label:
        return trees[1]
    if kind in ("+", "-") and trees[1].kind == "number":
        left, shift = trees[0], trees[1].label if kind == "+" else -trees[1].label
        if left.kind == "number":
            return number(left.label + shift)
        if left.kind in ("+", "-") and left.operands[1].kind == "number":
            shift += left.operands[1].label * (1 if left.kind == "+" else -1)
            left = left.operands[0]
        return Tree("+" if shift > 0 else "-", (left, number(abs(shift)))) if shift else left
    return written


def as_trees(*values: Any) -> tuple[Tree, ...]:
    """Return the values as trees, with each rational number made a leaf."""
    return tuple(x if isinstance(x, Tree) else number(x) for x in values)


def number(value: Any) -> Tree:
    """Return a rational number as a leaf."""
    return Tree("number", (), Rational(value))


def _operator(kind: str, reflected: bool = False) -> Callable[..., Tree]:
    """Return the method for an arithmetic operator or a comparison."""
    return lambda *operands: node(kind, *(reversed(operands) if reflected else operands))


@dataclass(frozen=True, eq=False, repr=False)
class Tree:
    r"""
    A formula or a condition: the ``kind`` of its root, and its ``operands``.

    The ``label`` is a number's value, a variable's name, the :class:`Function` of a call, or the
    claim that a step of a proof cites. Arithmetic operators and comparisons build larger trees.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.trees import variables
        sage: a, b = variables("a b")
        sage: (a - b).kind, (a - b).operands, a.label
        ('-', (a, b), 'a')

    A malformed tree cannot be made, since it might be printed as one formula and checked as
    another::

        sage: from sage_nps.two_row.formulas.trees import Tree
        sage: Tree("-", (a, a, b))
        Traceback (most recent call last):
        ...
        ValueError: malformed formula: '-' cannot have 3 operands
    """

    kind: str
    operands: tuple[Tree, ...] = ()
    label: Any = None

    __add__, __radd__ = _operator("+"), _operator("+", reflected=True)
    __sub__, __rsub__ = _operator("-"), _operator("-", reflected=True)
    __mul__, __rmul__ = _operator("*"), _operator("*", reflected=True)
    __truediv__, __rtruediv__ = _operator("/"), _operator("/", reflected=True)
    __pow__, __rpow__ = _operator("^"), _operator("^", reflected=True)
    __le__, __ge__ = _operator("<="), _operator("<=", reflected=True)
    __lt__, __gt__ = _operator("<"), _operator("<", reflected=True)
    __neg__ = _operator("negative")

    def __post_init__(self) -> None:
        if fault := _why_malformed(self.kind, self.operands, self.label):
            raise ValueError(f"malformed formula: {fault}")

    def __repr__(self) -> str:
        return render(self)

    def __bool__(self) -> bool:
        """Raise a ``TypeError``, since Python would drop half of ``0 <= b <= a``."""
        raise TypeError(f"{self} has no truth value")

    @cached_property
    def free_variables(self) -> tuple[str, ...]:
        r"""
        The names of the variables that no sum binds, in alphabetical order.

        EXAMPLES::

            sage: from sage_nps.two_row.formulas.trees import summation, variables
            sage: a, b, k = variables("a b k")
            sage: summation(k, 1, b, a * k).free_variables
            ('a', 'b')
        """
        if self.kind == "variable":
            return (self.label,)
        names = [set(operand.free_variables) for operand in self.operands]
        if self.kind == "sum":
            index, lower, upper, summand = names
            names = [lower, upper, summand - index]
        return tuple(sorted(set().union(*names)))


@dataclass(frozen=True, eq=False)
class Function:
    """A named function of integers, defined by a formula ``body`` or only by its ``meaning``."""

    name: str
    parameters: tuple[Tree, ...]
    body: Tree | None = None
    meaning: str = ""

    def __post_init__(self) -> None:
        if not _are_trees(self.parameters) or any(x.kind != "variable" for x in self.parameters):
            raise ValueError(f"the parameters of {self.name} are not a tuple of variables")
        names = {parameter.label for parameter in self.parameters}
        if len(names) < len(self.parameters):
            raise ValueError(f"{self.name} has a parameter twice")
        if self.body is not None and not (
            isinstance(self.body, Tree)
            and self.body.kind not in _CONDITIONS
            and names.issuperset(self.body.free_variables)
        ):
            raise ValueError(f"the body of {self.name} is not a formula in its parameters")

    def __call__(self, *arguments: Any) -> Tree:
        if len(arguments) != len(self.parameters):
            raise TypeError(
                f"{self.name} takes {len(self.parameters)} arguments, not {len(arguments)}"
            )
        return Tree("call", as_trees(*arguments), self)


def _why_malformed(kind: Any, operands: Any, label: Any) -> str | None:
    """Return why these parts make no tree, or ``None`` if they make one."""
    if not isinstance(kind, str) or kind not in _ARITIES:
        return f"the kind {kind!r} is unknown"
    if not _are_trees(operands):
        return f"the operands of {kind!r} are not a tuple of formulas"
    least, greatest = _ARITIES[kind]
    if not least <= len(operands) <= greatest:
        return f"{kind!r} cannot have {len(operands)} operands"
    if not _label_fits(kind, label, len(operands)):
        return f"{kind!r} with {len(operands)} operands cannot have the label {label!r}"
    conditions = len(operands) - 1 if kind == "when" else 0
    for place, operand in enumerate(operands):
        if (operand.kind in _CONDITIONS) != (place < conditions):
            return f"{kind!r} needs a {'condition' if place < conditions else 'value'}: {operand}"
    if kind == "sum" and operands[0].kind != "variable":
        return f"the index {operands[0]} of a sum is not a variable"
    if kind == "reindex" and operands[0].kind != "sum":
        return f"{operands[0]} is not a sum, so it has no index to change"
    return None


def _are_trees(operands: Any) -> bool:
    """Return whether this is a tuple of formulas; a list could change after it was checked."""
    return isinstance(operands, tuple) and all(isinstance(x, Tree) for x in operands)


def _label_fits(kind: str, label: Any, arity: int) -> bool:
    """Return whether a root of this kind, with ``arity`` operands, can have the label."""
    if kind == "number":
        return isinstance(label, Rational)
    if kind == "variable":
        return isinstance(label, str) and label.isidentifier()
    if kind == "polynomial":
        return isinstance(label, RingElement)
    if kind == "call":
        return isinstance(label, Function) and len(label.parameters) == arity
    if kind == "cite":  # a claim, and the name of the parameter that each operand stands for
        names = label[1] if isinstance(label, tuple) and len(label) == 2 else None
        return (
            isinstance(names, tuple)
            and all(isinstance(name, str) for name in names)
            and len(set(names)) == len(names) == arity
        )
    return label is None


def variables(names: str) -> tuple[Tree, ...]:
    """Return a variable for each word of ``names``."""
    return tuple(Tree("variable", (), name) for name in names.split())


def binomial(top: Any, bottom: Any) -> Tree:
    """Return a binomial coefficient: a polynomial in ``top``, and 0 if ``bottom`` is negative."""
    return node("binomial", top, bottom)


def factorial(argument: Any) -> Tree:
    """Return the tree of a factorial."""
    return node("!", argument)


def harmonic(argument: Any) -> Tree:
    """Return the tree of a harmonic number."""
    return node("harmonic", argument)


def summation(index: Tree, lower: Any, upper: Any, summand: Any) -> Tree:
    """Return the sum over ``lower <= index <= upper``, which is 0 if there is no such index."""
    return node("sum", index, lower, upper, summand)


def when(conditions: list[Tree], value: Any) -> Tree:
    r"""
    Return ``value`` where the conditions hold; elsewhere 0, even if ``value`` has a pole.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.trees import variables, when
        sage: k, = variables("k")
        sage: when([k > 0], 1 / k)
        [0 < k]*1/k
    """
    return node("when", *conditions, value)


def equal(left: Any, right: Any) -> Tree:
    """Return the condition that two values are equal."""
    return node("=", left, right)


def total(terms: list[Any]) -> Tree:
    """Return the sum of a nonempty list."""
    return sum(terms[1:], terms[0])


def substitute(formula: Tree, variable: Tree, value: Any) -> Tree:
    r"""
    Replace a free variable of a formula by ``value``, which must contain no index of its sums.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.trees import substitute, variables
        sage: a, b = variables("a b")
        sage: substitute(a * (b + 1), b, b - 3)
        a*(b - 2)
    """
    if formula.kind == "variable" and formula.label == variable.label:
        return node("+", 0, value)
    if formula.kind == "sum" and formula.operands[0].label == variable.label:
        index, *bounds, summand = formula.operands
        return node("sum", index, *(substitute(x, variable, value) for x in bounds), summand)
    operands = tuple(substitute(operand, variable, value) for operand in formula.operands)
    if formula.kind in ("+", "-"):
        return node(formula.kind, *operands)
    return Tree(formula.kind, operands, formula.label) if operands else formula


def subexpressions(expression: Tree) -> list[Tree]:
    """Return the tree and all its subtrees, from left to right."""
    return [expression] + [part for each in expression.operands for part in subexpressions(each)]
