r"""
Claims, steps, and the expressions that are known to be zero

A step proves ``left = right`` by giving a ``combination`` of known zeros that
is equal to ``left - right``. The known zeros are :func:`cite` and
:func:`reindex`; they may be multiplied by anything, added, and summed.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from sage_nps.two_row.formulas.trees import (
    Function,
    Tree,
    as_trees,
    node,
    subexpressions,
)


class ProofError(ValueError):
    """Raised when a step of a proof is wrong, or cannot be confirmed."""


@dataclass(frozen=True, eq=False)
class Claim:
    r"""
    An ``equation`` that holds for all integers that satisfy the linear ``conditions``.

    A claim that is not a :class:`Step` is a premise, and ``reason`` is its source.

    EXAMPLES::

        sage: from sage_nps.two_row.checker.claims import Claim
        sage: from sage_nps.two_row.formulas.trees import equal, variables
        sage: a, b = variables("a b")
        sage: Claim("division", equal(a / a, 1), (a > 0,))
        a/a = 1 for 0 < a (division)
    """

    reason: str
    equation: Tree
    conditions: tuple[Tree, ...]

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of the claim's free variables, in alphabetical order."""
        relations = (self.equation, *self.conditions)
        return tuple(sorted({name for each in relations for name in each.free_variables}))

    def __repr__(self) -> str:
        text = repr(self.equation)
        if self.conditions:
            text += f" for {', '.join(map(repr, self.conditions))}"
        return text if isinstance(self, Step) else f"{text} ({self.reason.replace('$', '')})"


@dataclass(frozen=True, eq=False, repr=False)
class Step(Claim):
    r"""
    A claim with what the checker needs to confirm it.

    INPUT, after that of :class:`Claim`:

    - ``combination`` -- known zeros that add up to the left side minus the right
    - ``unfold`` -- functions to replace by their definitions, and claims
      ``F(x, y) = ...`` by which to replace ``F``; all other functions are unknowns
    - ``induction`` -- a variable; the step may cite itself at smaller values of it
    - ``found`` -- what Sage found for this step, in words; all else is stated

    EXAMPLES::

        sage: from sage_nps import TwoRowNPS
        sage: step = TwoRowNPS.prove("binomial_sum").steps[-1]; step
        sum(binomial(b + k, k)/2^k, k, 1, b) = 2^b - 1 for 0 <= b
        sage: step.induction, len(step.uses)
        (b, 3)
    """

    combination: Tree | None = None
    unfold: tuple[Function | Claim, ...] = ()
    induction: Tree | None = None
    found: str = ""

    @property
    def uses(self) -> tuple[Claim, ...]:
        """The premises and steps that this step cites or unfolds."""
        parts = [] if self.combination is None else subexpressions(self.combination)
        cited = [part.label[0] for part in parts if part.kind == "cite"]
        claims = [each for each in (*cited, *self.unfold) if isinstance(each, Claim)]
        return tuple(dict.fromkeys(claims))


def cite(claim: Claim | None, **values: Any) -> Tree:
    r"""
    Return a known zero: the left side of a claim minus its right side, at the given values.

    A parameter without a value is the variable of the same name. The claim
    ``None`` is the hypothesis of an induction.
    """
    return Tree("cite", as_trees(*values.values()), (claim, tuple(values)))


def reindex(sums: Tree, *images: Tree) -> Tree:
    r"""
    Return a known zero: nested sums minus the same sums with ``images`` for their indices.

    The checker insists that the replacement permutes the integer points. With
    the image `k + 1` this is the zero that makes a sum telescope.

    EXAMPLES::

        sage: from sage_nps.two_row.checker.claims import reindex
        sage: from sage_nps.two_row.formulas.trees import summation, variables
        sage: k, m = variables("k m")
        sage: reindex(summation(k, 1, m, k), k + 1)
        reindex(sum(k, k, 1, m), k + 1)
    """
    return node("reindex", sums, *images)
