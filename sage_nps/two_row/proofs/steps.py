r"""
The steps of a proof, and their check
"""

from __future__ import annotations

from typing import Any, NamedTuple

from sage.functions.other import Function_sum, symbolic_sum
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_nps.symbolic.functions import own_symbol
from sage_nps.two_row.forms import a, b, k


def rising(*terms: Any) -> tuple[Expression, ...]:
    """Return the inequalities which say that each term is at most the next."""
    return tuple(SR(low) <= high for low, high in zip(terms, terms[1:]))


PARTITION = rising(0, b, a)


class Step(NamedTuple):
    """A ``relation`` for Sage to check, why it is needed, and what is only ``argued`` about it."""

    reason: str
    relation: Expression
    argued: str = ""
    # Equations that say what the letters in the reason or the relation stand for.
    notation: tuple[Expression, ...] = ()
    # The range of the integer variables, as linear inequalities from rising().
    where: tuple[Expression, ...] = ()
    # Products of linear factors that must have no zero on that range.
    nonzero: tuple[Expression, ...] = ()


def holds(relation: Expression) -> bool:
    """Return whether Sage, doing all sums and integrals, finds that the sides differ by 0."""
    return (relation.lhs() - relation.rhs()).unhold().simplify_full().is_trivial_zero()


def has_zero(product: Expression, where: tuple[Expression, ...]) -> bool:
    r"""
    Return whether a product of linear factors has a real zero on a range.

    EXAMPLES::

        sage: from sage_nps.two_row.proofs.steps import has_zero
        sage: a, b = var("a b")
        sage: [has_zero((a - b) * (b + 1), (0 <= b, b <= last)) for last in (a, a - 1)]
        [True, False]
    """
    symbols = sorted({s for part in (product, *where) for s in part.variables()}, key=str)

    def coefficients(linear: Expression) -> list:
        # QQ refuses a slope with a symbol in it, so a factor that is not linear is an error.
        slopes = (linear.diff(symbol).expand() for symbol in symbols)
        return [*map(QQ, (linear.subs(dict.fromkeys(symbols, 0)), *slopes))]

    region = [coefficients(each.rhs() - each.lhs()) for each in where]
    zeros = (coefficients(factor) for factor, _ in product.factor_list())
    return not all(Polyhedron(ieqs=region, eqns=[zero]).is_empty() for zero in zeros)


def notation(**values: Expression) -> tuple[Expression, ...]:
    """Return equations that give names to expressions."""
    return tuple(own_symbol(name) == value for name, value in values.items())


def with_unknown_sums(step: Step) -> Step:
    r"""
    Return a step with a symbol for each sum or harmonic number, up to a shift of its end.

    Sage does not see that `H_{b+1} = H_b + 1/(b+1)`. Once every sum is written as an unknown plus
    its last terms, what is left is an identity that Sage can check.
    """
    unknowns: dict[str, Expression] = {}

    def rewrite(part: Expression) -> Expression:
        operator, operands = part.operator(), part.operands()
        if isinstance(operator, Function_sum):
            return split(*operands)
        if str(operator) == "harmonic_number":
            return split(1 / k, k, SR.one(), operands[0])
        return operator(*map(rewrite, operands)) if operands else part

    def split(
        term: Expression, index: Expression, first: Expression, last: Expression
    ) -> Expression:
        if not last.variables():
            return symbolic_sum(term, index, first, last)
        shift = ZZ(last.subs(dict.fromkeys(last.variables(), 0)))
        base = (last - shift).expand()
        whole = symbolic_sum(term.subs({index: k}), k, first, base)
        equation = unknowns.setdefault(repr(whole), own_symbol(f"s{len(unknowns) + 1}") == whole)
        between = range(min(shift, 0) + 1, max(shift, 0) + 1)
        terms = SR.sum(rewrite(term.subs({index: base + n})) for n in between)
        return equation.lhs() + shift.sign() * terms

    relation, reason = rewrite(step.relation), step.reason
    used = set(map(str, relation.variables()))
    names = tuple(each for each in unknowns.values() if str(each.lhs()) in used)
    if names:
        reason += " Each sum is written as one of the unknowns below, plus or minus its last terms."
    return step._replace(reason=reason, relation=relation, notation=names)
