r"""
Identities in sums that have no closed form

Sage does not see that `H_{b+1} = H_b + 1/(b+1)`. Once every sum is written as an unknown plus
its last terms, what is left is an identity that Sage can check.
"""

from __future__ import annotations

from sage.functions.other import Function_sum, symbolic_sum
from sage.rings.integer_ring import ZZ
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_nps.two_row.proofs.symbolic.steps import Step, own_symbol


def with_unknown_sums(reason: str, relation: Expression) -> Step:
    """Return a step whose relation has a symbol for each sum or harmonic number, up to a shift."""
    unknowns: dict[str, Expression] = {}
    k = own_symbol("k")

    def rewrite(part: Expression) -> Expression:
        operator, operands = part.operator(), part.operands()
        if isinstance(operator, Function_sum):
            return split(*operands)
        if str(operator) == "harmonic_number":
            length, order = (*operands, 1)[:2]  # only a held one has its order as an operand
            return split(1 / k**order, k, SR.one(), length)
        return operator(*map(rewrite, operands)) if operands else part

    def split(
        term: Expression, index: Expression, lower: Expression, upper: Expression
    ) -> Expression:
        if not upper.variables():
            return symbolic_sum(term, index, lower, upper)
        shift = ZZ(upper.subs(dict.fromkeys(upper.variables(), 0)))
        base = (upper - shift).expand()
        whole = symbolic_sum(term.subs({index: k}), k, lower, base)
        equation = unknowns.setdefault(repr(whole), own_symbol(f"s{len(unknowns) + 1}") == whole)
        between = range(min(shift, 0) + 1, max(shift, 0) + 1)
        terms = SR.sum(rewrite(term.subs({index: base + n})) for n in between)
        return equation.lhs() + shift.sign() * terms

    rewritten = rewrite(relation)
    used = {str(symbol) for symbol in rewritten.variables()}
    notation = tuple(each for each in unknowns.values() if str(each.lhs()) in used)
    if notation:
        reason += " Each sum is written as one of the unknowns below, plus or minus its last terms."
    return Step(reason, rewritten, notation=notation)
