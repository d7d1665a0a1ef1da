r"""
A proof for the checker: its premises, its steps, and how it prints
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from sage.structure.sage_object import SageObject
from sage.symbolic.expression import Expression

from sage_nps.inputs.options import choose
from sage_nps.runtime.interrupts import symbolic_work
from sage_nps.symbolic.formula import Formula
from sage_nps.two_row.checker.check import check_chain
from sage_nps.two_row.checker.claims import Claim, Step
from sage_nps.two_row.costs import require_proof
from sage_nps.two_row.formulas.printing import render
from sage_nps.two_row.formulas.symbolic_values import in_users_symbols
from sage_nps.two_row.formulas.trees import (
    Function,
    equal,
    subexpressions,
    variables,
)
from sage_nps.two_row.proofs import general_formula, other_forms, single_sum
from sage_nps.two_row.proofs.layout import Paragraph, as_latex, as_text
from sage_nps.two_row.proofs.premises import PREMISES

STATEMENTS: dict[str, Callable[[], Step]] = {
    "single_sum": single_sum.single_sum,
    "double_sums": general_formula.double_sums,
    **other_forms.STATEMENTS,
    "worst_case": general_formula.worst_case,
}

_CONVENTIONS = (
    "All variables are integers, and $H$ is the harmonic number. A term is zero where a "
    "condition in square brackets fails. Every step is checked, and whatever Sage did not find "
    "for it is stated in the package."
)


class Proof(SageObject):
    r"""
    A checked proof, as returned by :meth:`sage_nps.TwoRowNPS.prove`.

    It prints as numbered steps. Its ``latex`` is a run of paragraphs for the
    body of a document that loads ``amsmath``.

    EXAMPLES::

        sage: from sage_nps import TwoRowNPS
        sage: TwoRowNPS.prove("binomial_sum")
        Theorem.
            sum(binomial(b + k, k)/2^k, k, 1, b) = 2^b - 1 for 0 <= b
        ...
        Step 3. A first value. Stated, then checked.
            sum(binomial(k, k)/2^k, k, 1, 0) = 2^0 - 1
        <BLANKLINE>
        Step 4. Induction on b: both sides have the same first values and the same recurrence,
        whose leading coefficient does not vanish on this range. Uses steps 1, 2, 3. Stated, then
        checked.
            sum(binomial(b + k, k)/2^k, k, 1, b) = 2^b - 1 for 0 <= b
    """

    def __init__(self, statement: str) -> None:
        self._statement = choose("statement", statement, STATEMENTS)
        require_proof()
        with symbolic_work():
            claims = dict.fromkeys(_dependencies(STATEMENTS[statement]()))
            self._premises = tuple(premise for premise in PREMISES if premise in claims)
            self._steps = tuple(claim for claim in claims if isinstance(claim, Step))
            self._evaluation = single_sum.evaluation() if statement == "single_sum" else ()
            check_chain(self._premises, self._steps + self._evaluation, again=False)

    @property
    def premises(self) -> tuple[Claim, ...]:
        r"""
        The equations that the proof cites without checking them.

        Each has an ``equation``, the ``conditions`` on its variables, and its
        source as its ``reason``.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: TwoRowNPS.prove().premises[3]
            f(i, j) = (i - j + 1)/(i + 1)*binomial(i + j, j) for 0 <= j, j <= i
            (the hook-length formula)
            sage: TwoRowNPS.prove("recurrence").premises
            ()
        """
        return self._premises

    @property
    def steps(self) -> tuple[Step, ...]:
        r"""
        The equations that are checked, each from earlier ones; the last is the theorem.

        Each has an ``equation``, its ``conditions``, a ``reason`` in words, what
        Sage ``found`` for it, and the premises and steps that it ``uses``.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: TwoRowNPS.prove().steps[-1]
            C(a, b) = a*(a - 1)/4 + b*(b - 3)/4 - 2*S0(a, b) for 0 <= b, b <= a
        """
        return self._steps

    def statement(self) -> Expression:
        r"""
        Return the proved equation in the symbolic ring. It holds under :meth:`conditions`.

        Its sums add themselves up once their bounds are integers. At integers, ``C``
        and ``W`` are evaluated as for any other shape, without the formulas for two rows.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: TwoRowNPS.prove("binomial_sum").statement()
            sum(binomial(b + k_, k_)/2^k_, k_, 1, b) == 2^b - 1
            sage: theorem = TwoRowNPS.prove().statement()
            sage: theorem.lhs(), theorem.free_variables()
            (C(a, b), (a, b))
            sage: theorem.subs(a=5, b=3)
            (897/140) == (897/140)
        """
        with symbolic_work():
            return Formula(in_users_symbols(self._steps[-1].equation))

    def conditions(self) -> tuple[Expression, ...]:
        r"""
        Return the symbolic inequalities that the integers in :meth:`statement` must satisfy.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: TwoRowNPS.prove().conditions()
            (0 <= b, b <= a)
        """
        with symbolic_work():
            return tuple(map(in_users_symbols, self._steps[-1].conditions))

    def verify(self) -> bool:
        r"""
        Check every step anew and return ``True``, or raise a ``ValueError`` that names the step.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: TwoRowNPS.prove("inverse_binomial_sum").verify()
            True
        """
        require_proof()
        with symbolic_work():
            check_chain(self._premises, self._steps + self._evaluation)
        return True

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the statement alone: loading finds and checks the proof again."""
        return Proof, (self._statement,)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Proof) and self._statement == other._statement

    def __hash__(self) -> int:
        return hash(self._statement)

    def _repr_(self) -> str:
        return as_text(self._paragraphs(), partial(_line, latex=False))

    def _latex_(self) -> str:
        return as_latex(self._paragraphs(), partial(_line, latex=True))

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        """Show plain text in a notebook, whose MathJax cannot set paragraphs."""
        return display_manager.types.OutputPlainText(repr(self))

    def _paragraphs(self) -> Iterator[Paragraph]:
        """Yield the heading, the words and the formulas of each paragraph."""
        yield "Theorem", "", [self._steps[-1]]
        functions = dict.fromkeys(
            part.label
            for claim in (*self._premises, *self._steps, *self._evaluation)
            for part in subexpressions(claim.equation)
            if part.kind == "call"
        )
        yield "Notation", _CONVENTIONS, list(functions)
        for number, premise in enumerate(self._premises, 1):
            yield f"Premise {number}", f"Cited, not checked: {premise.reason}.", [premise]
        for number, step in enumerate(self._steps, 1):
            sources = []
            for kind, claims in (("premise", self._premises), ("step", self._steps)):
                used = [str(n) for n, claim in enumerate(claims, 1) if claim in step.uses]
                if used:
                    sources.append(f"{kind}{'s' * (len(used) > 1)} {', '.join(used)}")
            prose = f"{step.reason} Uses {' and '.join(sources)}." if sources else step.reason
            prose += f" Found by Sage: {step.found}." if step.found else " Stated, then checked."
            parts = [] if step.combination is None else subexpressions(step.combination)
            certificates = [
                Claim("", equal(variables("R")[0], part), ())
                for part in parts
                if part.kind == "certificate"
            ]
            yield f"Step {number}", prose, [step, *certificates]
        if self._evaluation:
            prose = "The package adds up the terms $F$ by these rules. Stated, then checked."
            yield "Evaluation", prose, list(self._evaluation)


def _dependencies(claim: Claim) -> Iterator[Claim]:
    """Yield the claims that a claim rests on, each after those that it uses, and then the claim."""
    for used in claim.uses if isinstance(claim, Step) else ():
        yield from _dependencies(used)
    yield claim


def _line(formula: Claim | Function, latex: bool) -> str:
    """Return a claim with its range, or the definition of a function."""
    math = r"$\displaystyle {}$" if latex else "{}"
    if isinstance(formula, Function):
        call = formula(*formula.parameters)
        if formula.body is None:
            meaning = formula.meaning if latex else formula.meaning.replace("$", "")
            return f"{math.format(render(call, latex))} is {meaning}"
        formula = Claim("", equal(call, formula.body), ())
    text = math.format(render(formula.equation, latex))
    if formula.conditions:
        text += r"\quad for~" if latex else " for "
        text += ", ".join(math.format(render(each, latex)) for each in formula.conditions)
    return text
