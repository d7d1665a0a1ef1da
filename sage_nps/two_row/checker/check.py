r"""
Checking a step

Both sides of the claim must have a value wherever its conditions hold, and the
left side, minus the right side, minus the step's combination of known zeros,
must vanish. Its terms are compared from the deepest sums outwards. The range of
the parameters and indices is cut along every bound of a sum and every place
where a binomial vanishes or a divisor changes sign. On each piece the terms
must cancel as rational functions, unless the piece fixes an index: then they
are boundary terms, and join the terms with one sum less.

No value of a parameter is ever sampled, so a step that passes holds on its
whole range.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any
from weakref import WeakSet

from sage_nps.runtime.interrupts import checkpoint
from sage_nps.two_row.checker.claims import Claim, ProofError, Step
from sage_nps.two_row.checker.normal_form import add, leaf, normal_form
from sage_nps.two_row.checker.regions import Region, Undecided
from sage_nps.two_row.checker.terms import MAX_DEPTH, Expander, Scope, Term
from sage_nps.two_row.formulas.trees import Tree

# The steps that have passed the check. A step is immutable, and many proofs share it.
_passed: WeakSet[Step] = WeakSet()


def check_chain(premises: Iterable[Claim], steps: Iterable[Step], again: bool = True) -> None:
    r"""
    Raise :class:`ProofError` unless each step follows from the premises and earlier steps.

    Unless ``again`` is true, a step that has passed before is not computed again.

    EXAMPLES::

        sage: from sage_nps import TwoRowNPS
        sage: from sage_nps.two_row.checker.check import check_chain
        sage: steps = TwoRowNPS.prove("binomial_sum").steps
        sage: check_chain([], steps)
        sage: check_chain([], steps[1:])
        Traceback (most recent call last):
        ...
        ProofError: step 3 fails: it cites what is neither a premise nor an earlier step: ...
    """
    known = set(premises)
    for number, step in enumerate(steps, 1):
        try:
            if again or step not in _passed:
                check_step(step)
                _passed.add(step)
            for claim in step.uses:
                if claim not in known:
                    raise ProofError(
                        f"it cites what is neither a premise nor an earlier step: {claim}"
                    )
        except ProofError as error:
            raise ProofError(f"step {number} fails: {error}") from None
        known.add(step)


def check_step(step: Step) -> None:
    r"""
    Raise :class:`ProofError` unless a step follows from the claims that it uses.

    EXAMPLES:

    Pascal's rule holds from `m = 0` on::

        sage: from sage_nps.two_row.checker.check import check_step
        sage: from sage_nps.two_row.checker.claims import Step
        sage: from sage_nps.two_row.formulas.trees import binomial, equal, variables
        sage: k, m = variables("k m")
        sage: pascal = equal(binomial(m + 1, k), binomial(m, k) + binomial(m, k - 1))
        sage: check_step(Step("", pascal, (m >= 0,)))

    A single exception is enough to reject a claim::

        sage: check_step(Step("", equal(binomial(m, 2*m), 0), (m >= 0,)))
        Traceback (most recent call last):
        ...
        ProofError: the two sides differ where m >= 0, -m >= 0

    So is a pole, even if it is multiplied by an empty sum::

        sage: from sage_nps.two_row.formulas.trees import summation
        sage: check_step(Step("", equal(summation(k, 1, m, 1) / m, 0), (m >= 0, m <= 0)))
        Traceback (most recent call last):
        ...
        ProofError: there is a pole where m >= 0, -m >= 0
    """
    try:
        _check(step)
    except ProofError:
        raise
    except Exception as error:  # a malformed step, or a definition that never ends
        raise ProofError(f"the checker cannot decide this step: {error!r}") from error


def _check(step: Step) -> None:
    """Check a step; a malformed one may raise any exception."""
    for claim in (step, *step.uses):
        if claim.equation.kind != "=":
            raise ProofError(f"{claim.equation} is not an equation")
    left, right = step.equation.operands
    difference = left - right
    if step.combination is not None:
        if not _is_known_zero(step.combination):
            raise ProofError("a part of the combination is not known to be zero")
        difference -= step.combination
    expander = Expander(step)
    if expander.domain.is_empty:
        raise ProofError("no integers satisfy the conditions")
    for side in (left, right):
        for scope, operation in expander.partial_operations(side, expander.values, Scope()):
            # A product with 0 cancels wherever its other factor has a value.
            _cancel([Term(scope, leaf(expander.ring.zero()) * operation)], expander.domain, ())
    terms = expander.expand(difference, expander.values, Scope())
    for depth in range(MAX_DEPTH, -1, -1):
        deepest = [term for term in terms if term.scope.depth == depth]
        terms += _cancel(deepest, expander.domain, expander.indices[:depth])


def _is_known_zero(formula: Tree) -> bool:
    """Return whether a formula is a linear combination of citations and changes of index."""
    zeros = [_is_known_zero(operand) for operand in formula.operands]
    if formula.kind in ("+", "-", "negative"):
        return all(zeros)
    if formula.kind == "*":
        return any(zeros)
    if formula.kind == "/":
        return zeros[0]
    if formula.kind in ("sum", "when"):
        return zeros[-1]
    return formula.kind in ("cite", "reindex")


def _cancel(terms: list[Term], region: Region, indices: tuple[Any, ...]) -> list[Term]:
    """Check that sums over the same ``indices`` cancel on a region; return their boundary terms."""
    checkpoint()
    terms = [term for term in terms if False not in map(region.sign, term.scope.guards)]
    try:
        for term in terms:
            for guard in term.scope.guards:
                region.holds(guard)
        if not add([normal_form(term.formula, region) for term in terms]):
            return []
        for index in reversed(indices):
            if region.restrict(index) != index:
                return _drop_index(terms, region, indices, index)
        cut = region.layer()
        if cut is None:
            raise ProofError(f"the two sides differ where {region}")
    except Undecided as undecided:
        (cut,) = undecided.args
    return [left for part in region.split(cut) for left in _cancel(terms, part, indices)]


def _drop_index(
    terms: list[Term], region: Region, indices: tuple[Any, ...], index: Any
) -> list[Term]:
    """Return terms on a region that fixes an index as sums over the other indices."""
    ring = region.ring
    renamed = dict(zip([other for other in indices if other != index], indices))
    images = [renamed.get(x, x) for x in ring.gens()]
    images[ring.gens().index(index)] = region.restrict(index)(*images)

    def substitute(formula: Tree) -> Tree:
        if formula.kind == "polynomial":
            return leaf(ring(formula.label(*images)))
        return Tree(formula.kind, tuple(map(substitute, formula.operands)), formula.label)

    guards = (ring(form(*images)) for form in region.forms)
    scope = Scope(len(indices) - 1, tuple(guard for guard in guards if guard))
    return [Term(scope, substitute(term.formula)) for term in terms]
