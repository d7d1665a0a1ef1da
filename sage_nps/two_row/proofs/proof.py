r"""
A proof in the symbolic ring: its premises, its steps and their check
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from sage.structure.sage_object import SageObject
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_nps.complexity.average.two_row import two_row_polynomial
from sage_nps.inputs.kinds import choose
from sage_nps.limits import require
from sage_nps.runtime.extras import load_modules
from sage_nps.runtime.interrupts import require_main_thread, symbolic_work, with_checkpoints
from sage_nps.symbolic.formula import Formula
from sage_nps.symbolic.functions import with_sums_shown
from sage_nps.two_row import forms
from sage_nps.two_row.forms import Complexity, a, b, two_row_sum
from sage_nps.two_row.proofs import general_formulas, recurrences, single_sum
from sage_nps.two_row.proofs.printing import Paragraph, as_latex, as_text, relation_as_text
from sage_nps.two_row.proofs.steps import PARTITION, Step, has_zero, holds, rising


class Premise(NamedTuple):
    """A fact that a proof cites without checking it. Its ``reason`` names the fact."""

    reason: str


class _Route(NamedTuple):
    """The steps of a proof, the range of its theorem, and what it starts from."""

    steps: Callable[[], list[Step]]
    where: tuple[Expression, ...]
    start: str = ""
    premises: tuple[str, ...] = ()


_AVERAGE = (
    "the general formula, as in Section 6 of Schneider and Sulzgruber, arXiv:1606.07597",
    "cutting a tableau at an entry $k$ of the first row leaves a tableau of the smaller entries "
    "and a skew tableau of the larger ones",
    "cutting a tableau at an entry $k$ of the second row",
    "the hook-length formula",
    "Aitken's determinant for skew tableaux",
)
_WORST = ("the general formula for the worst case, as in Section 3 of Schneider and Sulzgruber",)
STATEMENTS = {
    "single_sum": _Route(single_sum.steps, PARTITION, single_sum.START, _AVERAGE),
    "double_sums": _Route(
        general_formulas.double_sums, PARTITION, general_formulas.AVERAGE_START, _AVERAGE
    ),
    "nested_sums": _Route(recurrences.nested_sums, PARTITION, single_sum.START, _AVERAGE),
    "fixed_difference": _Route(recurrences.fixed_difference, PARTITION, single_sum.START, _AVERAGE),
    "equal_rows": _Route(recurrences.equal_rows, rising(0, b), single_sum.START, _AVERAGE),
    "recurrence": _Route(recurrences.recurrence, rising(0, b) + rising(b + 1, a)),
    "binomial_sum": _Route(recurrences.binomial_sum, rising(0, b)),
    "inverse_binomial_sum": _Route(recurrences.inverse_binomial_sum, rising(0, b)),
    "nested_binomial_sum": _Route(recurrences.nested_binomial_sum, rising(0, b)),
    "worst_case": _Route(
        general_formulas.worst_case, PARTITION, general_formulas.WORST_START, _WORST
    ),
}

_METHOD = (
    "Sage checks the last relation of each step: it does the sums and integrals, and simplifies "
    "the difference of the sides to 0. Any relations before it are notation. Sage also checks that "
    "no certificate has a pole, and no leading coefficient a zero, on the range of its step. The "
    "words that join the steps are not checked by machine, nor are the points marked as argued."
)


class Proof(SageObject):
    r"""
    A proof in Sage's symbolic ring, as returned by :meth:`sage_nps.TwoRowNPS.prove`.

    Sage checks each of its :attr:`steps`. It prints them with what it starts from, and with
    the points that are argued and not checked. Its ``latex`` is a run of paragraphs for the
    body of a document that loads ``amsmath``.

    EXAMPLES::

        sage: from sage_nps import TwoRowNPS
        sage: TwoRowNPS.prove("worst_case")
        Theorem. For integers with 0 <= b, b <= a:
            W(a, b) == 1/2*(a - 1)*a + 1/2*(b - 1)*b + b*kronecker_delta(a, b)
        <BLANKLINE>
        Premise 1. Cited, not checked: the general formula for the worst case, as in Section 3 of
        ...
        Step 3. The second row. For 0 <= b, b <= a:
            sum(b - j, j, 1, b) == 1/2*(b - 1)*b
        ...

    .. SEEALSO:: :doc:`/proofs/two_row`
    """

    def __init__(self, statement: str) -> None:
        self._statement = choose("statement", statement, STATEMENTS)
        self._route = STATEMENTS[statement]
        with symbolic_work():
            self._steps = tuple(self._route.steps())

    @property
    def premises(self) -> tuple[Premise, ...]:
        r"""
        The facts that the proof cites without checking them. Each has a ``reason`` that names it.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: TwoRowNPS.prove().premises[3].reason
            'the hook-length formula'
            sage: TwoRowNPS.prove("binomial_sum").premises
            ()
        """
        return tuple(map(Premise, self._route.premises))

    @property
    def steps(self) -> tuple[Expression, ...]:
        r"""
        The relations that Sage checks.

        Their sums and integrals are held. Their symbols are the proof's own, ``a_``, ``b_``,
        ``k_`` and so on, so that no assumption on your ``a``, ``b`` or ``k`` changes them. The
        printed proof leaves the underscores out, and gives the range of each step.

        EXAMPLES:

        This is how :meth:`verify` checks a step::

            sage: from sage_nps import TwoRowNPS
            sage: step = TwoRowNPS.prove().steps[2]; step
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

        Its sums add themselves up once their bounds are integers. At integers, ``C`` and ``W`` are
        evaluated as for any other shape, without the formulas for two rows.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: TwoRowNPS.prove("binomial_sum").statement()
            sum(binomial(b + k_, k_)/2^k_, k_, 1, b) == 2^b - 1
            sage: theorem = TwoRowNPS.prove().statement(); theorem
            C(a, b) == 1/4*(a - 1)*a + 1/4*(b - 3)*b
            - 2*sum((-1)^k_*binomial(b, k_)/((2*k_ - 1)*binomial(a - b + 2*k_, 2*k_ - 1)), k_, 1, b)
            sage: theorem.subs(a=5, b=3)
            (897/140) == (897/140)
        """
        with symbolic_work():
            return Formula(_in_users_symbols(_theorem(self._statement)))

    def conditions(self) -> tuple[Expression, ...]:
        r"""
        Return the symbolic inequalities that the integers in :meth:`statement` must satisfy.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: TwoRowNPS.prove("worst_case").conditions()
            (0 <= b, b <= a)
        """
        with symbolic_work():
            return tuple(map(_in_users_symbols, self._route.where))

    def verify(self) -> bool:
        r"""
        Check every step anew and return ``True``, or raise a ``ValueError`` that names the step.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: TwoRowNPS.prove("inverse_binomial_sum").verify()
            True
        """
        require_main_thread("a proof")
        require("a proof", seconds=10, instead="the formula alone")
        load_modules("a proof", ["sage.interfaces.maxima_lib"], "passagemath-maxima")
        load_modules("a proof", ["sage.geometry.polyhedron.backend_ppl"], "passagemath-polyhedra")
        with symbolic_work():
            for number, step in enumerate(with_checkpoints(self._steps), 1):
                for product in step.nonzero:
                    if has_zero(product, step.where):
                        raise ValueError(f"step {number} fails: {product} is 0 within its range")
                if not holds(step.relation):
                    raise ValueError(f"step {number} fails: Sage does not confirm {step.relation}")
        return True

    def __reduce__(self) -> tuple[Any, ...]:
        return Proof, (self._statement,)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Proof) and self._statement == other._statement

    def __hash__(self) -> int:
        return hash(self._statement)

    def _repr_(self) -> str:
        with symbolic_work():
            return as_text(self._paragraphs())

    def _latex_(self) -> str:
        with symbolic_work():
            return as_latex(self._paragraphs())

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        """Show plain text in a notebook, whose MathJax cannot set paragraphs."""
        return display_manager.types.OutputPlainText(repr(self))

    def _paragraphs(self) -> Iterator[Paragraph]:
        """Yield the heading, the words and the relations of each paragraph."""
        theorem = with_sums_shown(_in_users_symbols(_theorem(self._statement)))
        yield "Theorem", f"For integers with {_in_words(self._route.where)}:", [theorem]
        for number, premise in enumerate(self._route.premises, 1):
            yield f"Premise {number}", f"Cited, not checked: {premise}.", []
        if self._route.start:
            yield "Start", self._route.start, []
        yield "Method", _METHOD, []
        for number, step in enumerate(self._steps, 1):
            words = step.reason + (f" For {_in_words(step.where)}:" if step.where else "")
            yield f"Step {number}", words, [*step.notation, step.relation]
            if step.argued:
                yield "Argued", step.argued, []


def _theorem(statement: str) -> Expression:
    """Return the equation that a proof proves, with its sums as functions that add them up."""
    if statement == "recurrence":
        return forms.recurrence(a, b)
    if statement == "worst_case":
        return Complexity("W")(a, b) == forms.WORST_CASE
    if statement in forms.AUXILIARY_SUMS:
        value = forms.AUXILIARY_SUMS[statement][1]
        return two_row_sum(statement)(b) == value.subs({forms.POWERS: two_row_sum("powers")(b)})
    if statement == "equal_rows":
        return Complexity("C")(b, b) == forms.FORMS[statement]
    if statement == "fixed_difference":
        single = two_row_sum(statement)(b, a - b)
        return Complexity("C")(a, b) == two_row_polynomial(a, b) - 2 * single
    return Complexity("C")(a, b) == forms.average_form(statement, a, b)


def _in_users_symbols(relation: Expression) -> Expression:
    return relation.subs({a: SR.symbol("a"), b: SR.symbol("b")})


def _in_words(inequalities: tuple[Expression, ...]) -> str:
    """Return linear inequalities as mathematics between dollar signs."""
    texts = (
        relation_as_text(each).replace("<=", r"\leq").replace("*", " ") for each in inequalities
    )
    return ", ".join(f"${text}$" for text in texts)
