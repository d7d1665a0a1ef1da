r"""
Formulas with sums, as lists of terms

A :class:`Term` is a formula without sums, summed over the integer points of a
polyhedron. Indices are named by their depth, so two sums over the same depth
can be added point by point, whatever their ranges.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from sage.matrix.constructor import matrix
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_nps.runtime.interrupts import checkpoint
from sage_nps.two_row.checker.claims import Claim, ProofError, Step
from sage_nps.two_row.checker.normal_form import leaf
from sage_nps.two_row.checker.regions import Region, coefficients
from sage_nps.two_row.formulas.trees import Function, Tree

MAX_DEPTH = 3

# The operations that have a value at all integers, and those that may have none.
_TOTAL = ("number", "variable", "certificate", "negative", "+", "-", "*", "binomial")
_PARTIAL = ("/", "^", "!", "harmonic")

# The polynomial for which each variable stands.
Values = dict[str, Any]


class Scope(NamedTuple):
    """The range of nested sums: their number, and the linear forms that are nonnegative on it."""

    depth: int = 0
    guards: tuple[Any, ...] = ()


class Term(NamedTuple):
    """The sum of a ``formula`` over all values of the indices that its ``scope`` allows."""

    scope: Scope
    formula: Tree


class Expander:
    """Expands the formulas of one step into terms, and checks each citation's conditions."""

    def __init__(self, step: Step) -> None:
        self.step = step
        indices = [f"index{depth + 1}" for depth in range(MAX_DEPTH)]
        self.ring = PolynomialRing(QQ, [*step.parameters, *indices])
        self.indices = self.ring.gens()[-MAX_DEPTH:]
        self.values: Values = dict(zip(step.parameters, self.ring.gens()))
        self.rules: dict[Function, Claim | None] = {}
        for rule in step.unfold:
            if isinstance(rule, Function):
                self.rules[rule] = None
            elif isinstance(rule, Claim) and rule.equation.operands[0].kind == "call":
                self.rules[rule.equation.operands[0].label] = rule
            else:
                raise ProofError(f"{rule} is neither a function nor a claim that gives its value")
        self.domain = Region(self.ring, self._guards(step.conditions, self.values))

    def expand(self, formula: Tree, values: Values, scope: Scope) -> list[Term]:
        r"""
        Return terms that add up to a formula summed over a scope.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: from sage_nps.two_row.checker.terms import Expander, Scope
            sage: from sage_nps.two_row.formulas.forms import S0, a, b
            sage: E = Expander(TwoRowNPS.prove("recurrence").steps[-1])
            sage: [term.scope for term in E.expand(a + S0(a, b + 1), E.values, Scope())]
            [Scope(depth=0, guards=()), Scope(depth=1, guards=(index1 - 1, b - index1 + 1))]
        """
        checkpoint()
        kind, operands = formula.kind, formula.operands
        if kind == "number":
            return [Term(scope, leaf(self.ring(formula.label)))]
        if kind == "variable":
            if formula.label not in values:
                raise ProofError(f"the variable {formula.label} is not bound")
            return [Term(scope, leaf(values[formula.label]))]
        if kind == "certificate":
            return self.expand(operands[0], values, scope)
        if kind == "negative":
            return self.expand(-1 * operands[0], values, scope)
        if kind == "-":
            return self.expand(operands[0] + -operands[1], values, scope)
        if kind == "+":
            merged: dict[Scope, Tree] = {}
            for operand in operands:
                for place, part in self.expand(operand, values, scope):
                    merged[place] = _combine("+", merged[place], part) if place in merged else part
            return [Term(*item) for item in merged.items()]
        if kind == "*":
            return [
                Term(place, _combine("*", left.formula, right))
                for left in self.expand(operands[0], values, scope)
                for place, right in self.expand(operands[1], values, left.scope)
            ]
        if kind == "/":
            return [
                Term(place, _combine("/", part, self._plain(operands[1], values, place)))
                for place, part in self.expand(operands[0], values, scope)
            ]
        if _is_product(formula):
            base, exponent = operands[0], operands[1].label
            return self.expand(
                base if exponent == 1 else base * base ** (exponent - 1), values, scope
            )
        if kind == "when":
            guards = scope.guards + self._guards(operands[:-1], values)
            return self.expand(operands[-1], values, Scope(scope.depth, guards))
        if kind == "sum":
            return self.expand(*self._enter(formula, self._next_indices(scope, 1), values, scope))
        if kind == "reindex":
            return self._reindex(operands[0], operands[1:], values, scope)
        if kind == "polynomial":  # it could hold the index of a sum that it stands beside
            raise ProofError("only the checker may write a polynomial as a leaf")
        forms = [self._form(operand, values) for operand in operands]
        if kind == "cite":
            claim, names = formula.label
            return self._cite(claim, {**values, **dict(zip(names, forms))}, scope)
        if kind == "call" and formula.label in self.rules:
            return self._unfold(formula.label, forms, scope)
        return [Term(scope, Tree(kind, tuple(map(leaf, forms)), formula.label))]

    def partial_operations(self, formula: Tree, values: Values, scope: Scope) -> Iterator[Term]:
        r"""
        Yield each division, power, factorial and harmonic number that could be undefined, with
        the range on which it must be defined.

        Only a sum or a case *around* an operation narrows that range, whereas in
        :meth:`expand` one beside it does too. Every function is replaced by its definition.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: from sage_nps.two_row.checker.terms import Expander, Scope
            sage: from sage_nps.two_row.formulas.forms import S0, a, b
            sage: E = Expander(TwoRowNPS.prove("recurrence").steps[-1])
            sage: terms = E.partial_operations(S0(a, b) / a, E.values, Scope())
            sage: [term.scope.depth for term in terms]
            [1, 1, 0]
        """
        kind, operands = formula.kind, formula.operands
        if kind == "when":
            guards = scope.guards + self._guards(operands[:-1], values)
            yield from self.partial_operations(operands[-1], values, Scope(scope.depth, guards))
        elif kind == "sum":
            yield from self.partial_operations(
                *self._enter(formula, self._next_indices(scope, 1), values, scope)
            )
        elif kind == "call":
            function, forms = formula.label, [self._form(x, values) for x in operands]
            if function.body is not None:
                names = [parameter.label for parameter in function.parameters]
                yield from self.partial_operations(function.body, dict(zip(names, forms)), scope)
        elif kind in _TOTAL or kind in _PARTIAL:
            for operand in operands:
                yield from self.partial_operations(operand, values, scope)
            if kind in _PARTIAL and not _is_product(formula):
                operation = 1 / operands[1] if kind == "/" else formula
                yield Term(scope, self._plain(operation, values, scope))
        else:
            raise ProofError(f"{kind!r} is not an operation on numbers")

    def _plain(self, formula: Tree, values: Values, scope: Scope) -> Tree:
        """Return the expansion of a formula that has neither sums nor cases."""
        terms = self.expand(formula, values, scope)
        if [term.scope for term in terms] != [scope]:
            raise ProofError(f"{formula} has a sum or a case where none is allowed")
        return terms[0].formula

    def _form(self, formula: Tree, values: Values) -> Any:
        """Return a formula that is linear with integer coefficients, as a polynomial."""
        plain = self._plain(formula, values, Scope())
        if plain.kind != "polynomial":
            raise ProofError(f"{formula} is not linear with integer coefficients")
        coefficients(plain.label, self.ring)
        return plain.label

    def _guards(self, conditions: tuple[Tree, ...], values: Values) -> tuple[Any, ...]:
        """Return forms that are all nonnegative exactly where the conditions hold."""
        guards = []
        for condition in conditions:
            if condition.kind not in ("<=", "<", "="):
                raise ProofError(f"the condition {condition} is no equation or inequality")
            left, right = (self._form(side, values) for side in condition.operands)
            gap = right - left
            guards += {"<=": [gap], "<": [gap - 1], "=": [gap, -gap]}[condition.kind]
        return tuple(guards)

    def _next_indices(self, scope: Scope, count: int) -> list[Any]:
        """Return the first indices that a scope does not use."""
        if scope.depth + count > MAX_DEPTH:
            raise ProofError(f"sums are nested more than {MAX_DEPTH} deep")
        return list(self.indices[scope.depth : scope.depth + count])

    def _enter(
        self, sums: Tree, images: list[Any], values: Values, scope: Scope
    ) -> tuple[Tree, Values, Scope]:
        """Return the summand of nested sums whose indices become ``images``, and its range."""
        for image in images:
            index, lower, upper, sums = sums.operands
            bounds = (image - self._form(lower, values), self._form(upper, values) - image)
            scope = Scope(scope.depth + 1, scope.guards + bounds)
            values = {**values, index.label: image}
        return sums, values, scope

    def _reindex(
        self, sums: Tree, images: tuple[Tree, ...], values: Values, scope: Scope
    ) -> list[Term]:
        """Expand nested sums minus the same sums in new indices."""
        indices = self._next_indices(scope, len(images))
        renamed, inner = dict(values), sums
        for index in indices:
            if inner.kind != "sum":
                raise ProofError(f"there are more new indices than sums in {sums}")
            renamed[inner.operands[0].label], inner = index, inner.operands[-1]
        forms = [self._form(image, renamed) for image in images]
        jacobian = matrix([[form.monomial_coefficient(x) for x in indices] for form in forms])
        if abs(jacobian.determinant()) != 1:
            raise ProofError(f"the new indices {images} do not permute the integer points")
        old, new = (self.expand(*self._enter(sums, x, values, scope)) for x in (indices, forms))
        return old + [Term(place, leaf(-self.ring.one()) * part) for place, part in new]

    def _cite(self, claim: Claim | None, values: Values, scope: Scope) -> list[Term]:
        """Expand the difference of the sides of a claim, or of the hypothesis of the induction."""
        if claim is None:
            claim = self.step
            if claim.induction is None:
                raise ProofError("the step cites itself, but is no induction")
            measure = self._form(claim.induction, self.values)
            if self.domain.lower_bound(measure) is None:
                raise ProofError(f"the induction on {claim.induction} has no start")
            self._require((measure - self._form(claim.induction, values) - 1,), scope)
        if not isinstance(claim, Claim):
            raise ProofError(f"the step cites {claim!r}, which is not a claim")
        self._require(self._guards(claim.conditions, values), scope)
        left, right = claim.equation.operands
        return self.expand(left - right, values, scope)

    def _unfold(self, function: Function, arguments: list[Any], scope: Scope) -> list[Term]:
        """Expand a call by the function's definition, or by the claim that gives its value."""
        claim = self.rules[function]
        call, body = claim.equation.operands if claim else (None, function.body)
        parameters = function.parameters if call is None else call.operands
        values = {x.label: form for x, form in zip(parameters, arguments) if x.kind == "variable"}
        if body is None or len(values) != len(arguments):
            raise ProofError(f"nothing defines {function.name} at all arguments")
        if claim:
            self._require(self._guards(claim.conditions, values), scope)
        return self.expand(body, values, scope)

    def _require(self, forms: tuple[Any, ...], scope: Scope) -> None:
        """Raise unless the forms are nonnegative throughout a scope."""
        region = Region(self.ring, self.domain.forms + scope.guards)
        for form in () if region.is_empty else forms:
            if not region.sign(form):
                raise ProofError(f"a citation needs {form} >= 0, but is made where {region}")


def _is_product(formula: Tree) -> bool:
    """Return whether a formula is a power with a positive constant integer as its exponent."""
    if formula.kind != "^" or formula.operands[1].kind != "number":
        return False
    return formula.operands[1].label > 0 and formula.operands[1].label.is_integral()


def _combine(kind: str, left: Tree, right: Tree) -> Tree:
    """Return a sum, product or quotient, as one polynomial if that hides no pole."""
    if left.kind == right.kind == "polynomial":
        if kind != "/":
            return leaf(left.label + right.label if kind == "+" else left.label * right.label)
        if right.label and right.label.is_constant():
            return leaf(left.label * ~right.label.constant_coefficient())
    return Tree(kind, (left, right))
