r"""
A proof in the symbolic ring: its steps, their check, and how it prints
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.structure.sage_object import SageObject
from sage.symbolic.expression import Expression

from sage_nps.inputs.options import choose
from sage_nps.runtime.extras import load_modules
from sage_nps.runtime.interrupts import symbolic_work, with_checkpoints
from sage_nps.runtime.threads import require_main_thread
from sage_nps.symbolic.formula import Formula
from sage_nps.two_row.checker.claims import ProofError
from sage_nps.two_row.costs import require_proof
from sage_nps.two_row.formulas.forms import FORMULAS, a, b
from sage_nps.two_row.formulas.symbolic_values import in_users_symbols
from sage_nps.two_row.formulas.trees import equal
from sage_nps.two_row.proofs.layout import Paragraph, as_latex, as_text
from sage_nps.two_row.proofs.premises import PARTITION, C, W
from sage_nps.two_row.proofs.symbolic import other_forms, single_sum, worst_case
from sage_nps.two_row.proofs.symbolic.printing import relation_as_latex, relation_as_text
from sage_nps.two_row.proofs.symbolic.steps import holds, in_ring

# For each statement, the complexity that it is about, what it starts from, and its steps.
STATEMENTS = {
    "single_sum": (C(a, b), single_sum.START, single_sum.steps),
    "nested_sums": (C(a, b), single_sum.START, other_forms.nested_sums),
    "fixed_difference": (C(a, b), single_sum.START, other_forms.fixed_difference),
    "equal_rows": (C(b, b), single_sum.START, other_forms.equal_rows),
    "worst_case": (W(a, b), worst_case.START, worst_case.steps),
}
_ONLY_BY_CHECKER = (
    "double_sums",
    "recurrence",
    "binomial_sum",
    "inverse_binomial_sum",
    "nested_binomial_sum",
)

_METHOD = (
    "Sage checks the last relation of each step: it does the sums and integrals, and simplifies "
    "the difference of the sides to 0. Any relations before it are notation. The words that join "
    "the steps are not checked by machine. Nor are poles, vanishing terms and the ranges of the "
    "variables, which Sage does not see; these points are marked as argued."
)


class SymbolicProof(SageObject):
    r"""
    A proof in the symbolic ring, from :meth:`sage_nps.TwoRowNPS.prove` with ``"symbolic"``.

    Sage checks each of its :attr:`steps`. It prints them with what it starts from, and with
    the points that are argued and not checked. Its ``latex`` is a run of paragraphs for the
    body of a document that loads ``amsmath``.

    EXAMPLES::

        sage: from sage_nps import TwoRowNPS
        sage: TwoRowNPS.prove("worst_case", algorithm="symbolic")
        Theorem. For integers 0 <= b <= a:
            W(a, b) == 1/2*(a - 1)*a + 1/2*(b - 1)*b + b*kronecker_delta(a, b)
        <BLANKLINE>
        Start. Cited, not checked: the general formula in Section 3 of Schneider and Sulzgruber,
        ...
        Step 3. The second row.
            sum(b - j, j, 1, b) == 1/2*(b - 1)*b
        <BLANKLINE>
        Step 4. Their total is W(a, b).
        ...

    .. SEEALSO:: :doc:`/proofs/two_row`
    """

    def __init__(self, statement: str) -> None:
        if isinstance(statement, str) and statement in _ONLY_BY_CHECKER:
            raise ValueError(
                f"there is no symbolic proof of {statement!r}; the default algorithm proves it: "
                f"TwoRowNPS.prove({statement!r})"
            )
        self._statement = choose("statement", statement, STATEMENTS)
        complexity, self._start, find_steps = STATEMENTS[statement]
        self._theorem = equal(complexity, FORMULAS[statement])
        _prepare_maxima()
        with symbolic_work():
            self._steps = tuple(find_steps())
        self.verify()

    @property
    def steps(self) -> tuple[Expression, ...]:
        r"""
        The relations that Sage checks. The right side of the last is the proved formula.

        Their sums and integrals are held. Their symbols are the proof's own, ``a_``, ``b_``,
        ``k_`` and so on, so that no assumption on your ``a``, ``b`` or ``k`` changes them. The
        printed proof leaves the underscores out.

        EXAMPLES:

        This is how :meth:`verify` checks a step::

            sage: from sage_nps import TwoRowNPS
            sage: step = TwoRowNPS.prove(algorithm="symbolic").steps[2]; step
            sum(t_^x_*(-t_ + 1)^(m_ - x_)*x_*binomial(m_, x_), x_, 0, m_) == m_*t_
            sage: (step.lhs() - step.rhs()).unhold().simplify_full()
            0
            sage: step.subs(m_=3, t_=1/2).unhold()
            (3/2) == (3/2)
        """
        return tuple(step.relation for step in self._steps)

    def statement(self) -> Expression:
        r"""
        Return the proved equation, in your ``a`` and ``b``. It holds under :meth:`conditions`.

        At integers, ``C`` and ``W`` are evaluated as for any other shape, without the formulas
        for two rows.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: theorem = TwoRowNPS.prove(algorithm="symbolic").statement(); theorem
            C(a, b) == 1/4*(a - 1)*a + 1/4*(b - 3)*b
            - 2*sum((-1)^k_*binomial(b, k_)/((2*k_ - 1)*binomial(a - b + 2*k_, 2*k_ - 1)), k_, 1, b)
            sage: theorem.subs(a=5, b=3)
            (897/140) == (897/140)
        """
        with symbolic_work():
            return Formula(in_users_symbols(self._theorem))

    def conditions(self) -> tuple[Expression, ...]:
        r"""
        Return the symbolic inequalities that the integers in :meth:`statement` must satisfy.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: TwoRowNPS.prove("worst_case", algorithm="symbolic").conditions()
            (0 <= b, b <= a)
        """
        conditions = PARTITION if "a" in self._theorem.free_variables else (0 <= b,)
        with symbolic_work():
            return tuple(map(in_users_symbols, conditions))

    def verify(self) -> bool:
        r"""
        Check every step anew and return ``True``, or raise a ``ValueError`` that names the step.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: TwoRowNPS.prove("worst_case", algorithm="symbolic").verify()
            True
        """
        _prepare_maxima()
        with symbolic_work():
            for number, relation in enumerate(with_checkpoints(self.steps), 1):
                if not holds(relation):
                    raise ProofError(f"step {number} fails: Sage does not confirm {relation}")
        return True

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the statement alone: loading finds and checks the proof again."""
        return SymbolicProof, (self._statement,)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SymbolicProof) and self._statement == other._statement

    def __hash__(self) -> int:
        return hash(self._statement)

    def _repr_(self) -> str:
        with symbolic_work():
            return as_text(self._paragraphs(), relation_as_text)

    def _latex_(self) -> str:
        with symbolic_work():
            return as_latex(self._paragraphs(), relation_as_latex)

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        """Show plain text in a notebook, whose MathJax cannot set paragraphs."""
        return display_manager.types.OutputPlainText(repr(self))

    def _paragraphs(self) -> Iterator[Paragraph]:
        """Yield the heading, the words and the relations of each paragraph."""
        bound = " \\leq a" if "a" in self._theorem.free_variables else ""
        yield "Theorem", f"For integers $0 \\leq b{bound}$:", [in_ring(self._theorem)]
        yield "Start", self._start, []
        yield "Method", _METHOD, []
        for number, step in enumerate(self._steps, 1):
            yield f"Step {number}", step.reason, [*step.notation, step.relation]
            if step.argued:
                yield "Argued", step.argued, []


def _prepare_maxima() -> None:
    """Start Maxima, which does Sage's sums, unless the limits or the thread forbid the work."""
    require_main_thread("a symbolic proof")
    require_proof(symbolic=True)
    load_modules("a symbolic proof", ["sage.interfaces.maxima_lib"], "passagemath-maxima")
