r"""
The algorithm on a shape with two rows, of known or unknown lengths
"""

from __future__ import annotations

from functools import cache
from typing import Any

from sage.combinat.partition import Partition
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.structure.sage_object import SageObject
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_nps.complexity.average.two_row import two_row_average
from sage_nps.inputs.kinds import as_list, choose, describe
from sage_nps.limits import require
from sage_nps.runtime.extras import needs
from sage_nps.runtime.interrupts import symbolic_work
from sage_nps.symbolic.formula import Formula, as_formula
from sage_nps.symbolic.rows import row_length, rows_are_never_a_partition
from sage_nps.two_row import forms


class TwoRowNPS(SageObject):
    r"""
    The complexity of the NPS algorithm on the shape `(a, b)`.

    It gives the average `C(a, b)` and the maximum `W(a, b)` of the number of exchanges over all
    fillings, in closed form, and proves these formulas.

    INPUT:

    - ``a``, ``b`` -- integers with `a \geq b \geq 0`, or symbolic expressions
      whose symbols stand for integers that make them so; or ``a`` alone, a
      partition with at most two rows

    A symbolic result is a :class:`~sage_nps.symbolic.formula.Formula`: a symbolic
    expression, which takes exact and floating-point numbers alike, and raises a
    ``ValueError`` unless `a \geq b \geq 0`.

    EXAMPLES::

        sage: from sage_nps import TwoRowNPS
        sage: TwoRowNPS(3, 2).average_complexity(), TwoRowNPS(3, 2).worst_complexity()
        (34/15, 4)
        sage: TwoRowNPS(Partition([3, 2]))
        NPS algorithm on the two rows (3, 2)
        sage: a, m = var("a m")
        sage: TwoRowNPS(a, 1).average_complexity()
        1/4*(a^3 - 3*a + 6)/(a + 1)
        sage: TwoRowNPS(m, m).average_complexity()
        1/2*m^2 - m + 2*2^(2*m)/binomial(2*m, m) - harmonic_number(m) - 2

    .. SEEALSO:: :doc:`/guide/two_row`, :doc:`/proofs/two_row`

    REFERENCES:

    - C. Schneider and R. Sulzgruber, *Asymptotic and exact results on the complexity of the
      Novelli--Pak--Stoyanovskii algorithm*, arXiv:1606.07597, Section 6

    TESTS::

        sage: TwoRowNPS(m, m + 1)
        Traceback (most recent call last):
        ...
        ValueError: the rows (m, m + 1) are no partition: a - b is -1
        sage: TwoRowNPS(5/2, 1)
        Traceback (most recent call last):
        ...
        TypeError: a must be an integer or a symbolic expression of Sage, not the Rational 5/2
        sage: TwoRowNPS(m, 2*m + 1)
        Traceback (most recent call last):
        ...
        ValueError: the rows (m, 2*m + 1) are no partition for any integers in place of the symbols
    """

    def __init__(self, a: Any, b: Any = None) -> None:
        with symbolic_work():
            if b is None:
                a, b = _two_rows_of(a)
            self._a, self._b = a, b = row_length("a", a), row_length("b", b)
            self._difference = row_length("a - b", a - b)
            for name, value in (("a", a), ("b", b), ("a - b", self._difference)):
                if isinstance(value, Integer) and value < 0:
                    raise ValueError(f"the rows ({a}, {b}) are no partition: {name} is {value}")
            if rows_are_never_a_partition([a, b]):
                raise ValueError(
                    f"the rows ({a}, {b}) are no partition for any integers in place of the symbols"
                )

    def average_complexity(self, form: str | None = None) -> Any:
        r"""
        Return the average number of exchanges over all fillings.

        INPUT:

        - ``form`` -- the formula to evaluate; all give the same values:

          - ``"single_sum"`` -- one sum of `b` terms
          - ``"double_sums"`` -- five double sums with harmonic numbers
          - ``"nested_sums"`` -- sums up to `b` whose terms are free of `b`
          - ``"fixed_difference"`` -- sums up to `a - b` whose terms are free of `a - b`
          - ``"equal_rows"`` -- no sum; only for `a = b`
          - ``None`` (default) -- ``"fixed_difference"`` if `b` is symbolic and
            `a - b` is an integer, and otherwise ``"single_sum"``

        OUTPUT:

        A rational number if both rows are integers, and otherwise a symbolic
        expression, which ``subs`` turns into a number.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: [TwoRowNPS(3, 3).average_complexity(f) for f in ("double_sums", "equal_rows")]
            [61/15, 61/15]

        A short second row gives a rational function, a small difference gives a
        closed form, and two symbols give a sum::

            sage: a, b, m = var("a b m")
            sage: TwoRowNPS(a, 2).average_complexity()
            1/4*(a^5 + 2*a^4 - 3*a^3 + 8*a^2 + 44*a + 16)/((a + 2)*(a + 1)*a)
            sage: TwoRowNPS(m + 1, m).average_complexity()
            1/2*m^2 - 1/2*m + 4*2^(2*m)*m/((2*m + 1)*binomial(2*m, m)) - 2*harmonic_number(m)
            sage: C = TwoRowNPS(a, b).average_complexity(); C
            1/4*(a - 1)*a + 1/4*(b - 3)*b
            - 2*sum((-1)^k_*binomial(b, k_)/((2*k_ - 1)*binomial(a - b + 2*k_, 2*k_ - 1)), k_, 1, b)
            sage: C.subs(a=3, b=2), C.subs(a=60.0, b=60.0)
            (34/15, 1760.83613124226)

        For a second row above 30 or a difference above 12, the terms of that formula would
        cancel in floating point. The sum then appears as a named function, which ``unhold()``
        writes out::

            sage: TwoRowNPS(a, 60).average_complexity()
            1/4*(a - 1)*a - 2*S0(a, 60) + 855

        TESTS::

            sage: TwoRowNPS(a, b).average_complexity("equal_rows")
            Traceback (most recent call last):
            ...
            ValueError: the form 'equal_rows' needs a = b, but the rows are (a, b)
        """
        choose("form", form, [*forms.FORMS, None])
        a, b, difference = self._a, self._b, self._difference
        known_a, known_b, known_difference = (isinstance(x, Integer) for x in (a, b, difference))
        if form is None:
            form = "fixed_difference" if known_difference and not known_b else "single_sum"
        if form == "equal_rows" and not (known_difference and difference == 0):
            raise ValueError(f"the form 'equal_rows' needs a = b, but the rows are ({a}, {b})")
        if known_a and known_b:
            if form == "single_sum":
                return two_row_average(a, b)
            _require_at_integers(form, a, b)
            return _at_integers(form, a, b)
        with symbolic_work():
            first = b + difference if known_difference else a
            return as_formula(forms.average_form(form, SR(first), SR(b)), [(first, b)])

    def worst_complexity(self) -> Any:
        r"""
        Return the largest number of exchanges over all fillings.

        It is `\binom{a}{2} + \binom{b}{2}`, and `b` more if `a = b`, as
        ``prove("worst_case")`` proves.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: TwoRowNPS(3, 3).worst_complexity()
            9
            sage: a, b = var("a b")
            sage: TwoRowNPS(b, b).worst_complexity()
            b^2
            sage: TwoRowNPS(a, b).worst_complexity()
            1/2*a^2 + 1/2*b^2 + b*kronecker_delta(a, b) - 1/2*a - 1/2*b
        """
        a, b = self._a, self._b
        if isinstance(a, Integer) and isinstance(b, Integer):
            return Integer(_at_integers("worst_case", a, b))
        with symbolic_work():
            return as_formula(forms.worst_case(SR(a), SR(b)), [(a, b)])

    def recurrence(self) -> Expression:
        r"""
        Return the recurrence in `b` of the single sum, as a symbolic equation.

        The symbolic function ``S0`` in it is the sum in `C(a, b) = a(a-1)/4 +
        b(b-3)/4 - 2 S_0(a, b)`, and at numbers it turns into its value. The equation holds for
        `a > b \geq 0`, and ``prove("recurrence")`` proves it.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: TwoRowNPS(*var("a b")).recurrence()
            (a + b + 2)*S0(a, b + 2) - (a + 3*b + 3)*S0(a, b + 1) + 2*(b + 1)*S0(a, b)
            == -(a + b + 2)/(a - b)
            sage: TwoRowNPS(a, 1).recurrence()
            (a + 3)*S0(a, 3) - (a + 6)*S0(a, 2) + 4*S0(a, 1) == -(a + 3)/(a - 1)
            sage: bool(TwoRowNPS(6, 2).recurrence())
            True

        TESTS::

            sage: TwoRowNPS(5, 5).recurrence()
            Traceback (most recent call last):
            ...
            ValueError: the recurrence needs a > b, but the rows are (5, 5)
        """
        a, b = self._a, self._b
        if isinstance(self._difference, Integer) and self._difference == 0:
            raise ValueError(f"the recurrence needs a > b, but the rows are ({a}, {b})")
        with symbolic_work():
            return as_formula(forms.recurrence(a, b))

    @classmethod
    def prove(cls, statement: str = "single_sum") -> Any:
        r"""
        Return the proof of a formula for all `a \geq b \geq 0`, once Sage has checked it.

        INPUT:

        - ``statement`` -- (default: ``"single_sum"``) a form of
          :meth:`average_complexity`, or one of

          - ``"worst_case"`` -- the formula of :meth:`worst_complexity`
          - ``"recurrence"`` -- the equation of :meth:`recurrence`, for `a > b`
          - ``"binomial_sum"`` -- `\sum_{k=1}^b 2^{-k} \binom{b+k}{k} = 2^b - 1`
          - ``"inverse_binomial_sum"`` --
            `\sum_{k=1}^b 2^k / (k \binom{b+k}{k}) = 2^{-b} \sum_{k=1}^b 2^k / k`
          - ``"nested_binomial_sum"`` --
            `\sum_{i=1}^b 2^i / (i \binom{b+i}{i}) \sum_{j=1}^i 2^{-j} \binom{b+j}{j}`
            equals `2 H_b - 2^{-b} \sum_{k=1}^b 2^k / k`

        OUTPUT:

        A :class:`~sage_nps.two_row.proofs.proof.Proof`, whose steps are relations of the symbolic
        ring. It prints what it cites, and what it argues in words.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: proof = TwoRowNPS.prove()
            sage: proof.statement().lhs(), proof.conditions()
            (C(a, b), (0 <= b, b <= a))
            sage: len(proof.premises), len(proof.steps)
            (5, 16)
            sage: TwoRowNPS.prove("worst_case").verify()
            True

        TESTS::

            sage: TwoRowNPS.prove("theorem")
            Traceback (most recent call last):
            ...
            ValueError: unknown statement 'theorem'; the choices are 'single_sum', ...

        ALGORITHM:

        The recurrences and their certificates are stated. Sage does the sums and integrals of
        each step with Maxima, and simplifies the difference of its sides to 0. Its ``Polyhedron``
        excludes the poles of the certificates and the zeros of the leading coefficients.
        """
        with needs("TwoRowNPS.prove", "passagemath-maxima", "passagemath-polyhedra"):
            from sage_nps.two_row.proofs.proof import Proof

        proof = Proof(statement)
        proof.verify()
        return proof

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(int(x) if isinstance(x, Integer) else x for x in self._rows())

    def _rows(self) -> tuple[Any, Any]:
        return self._a, self._b

    @symbolic_work()
    def __eq__(self, other: object) -> bool:
        """Return whether the rows are written alike."""
        return isinstance(other, TwoRowNPS) and all(
            SR(x).is_trivially_equal(SR(y)) for x, y in zip(self._rows(), other._rows())
        )

    @symbolic_work()
    def __hash__(self) -> int:
        return hash(self._rows())

    @symbolic_work()
    def _repr_(self) -> str:
        return f"NPS algorithm on the two rows {self._rows()}"

    @symbolic_work()
    def _latex_(self) -> str:
        return rf"\operatorname{{NPS}}\left({self._a._latex_()}, {self._b._latex_()}\right)"


def _two_rows_of(shape: Any) -> tuple[Any, Any]:
    """Return the lengths in a partition or a list of at most two rows, with 0 for a missing row."""
    if not isinstance(shape, (Partition, list, tuple)):
        raise TypeError(f"b must be given unless a is a partition, but a is {describe(shape)}")
    a, b, *others = as_list("the shape", shape) + [0, 0]
    if any(row_length("a row", row) != 0 for row in others):
        raise ValueError(f"the shape {shape} has more than two rows; use nps_average_complexity")
    return a, b


def _at_integers(form: str, a: Integer, b: Integer) -> Rational:
    """Return the value of a form as it is stated, term by term."""
    with symbolic_work():
        formula = _stated(form)
    return formula._value({"a_": a, "b_": b}, None)


@cache
def _stated(form: str) -> Formula:
    return Formula(forms.WORST_CASE if form == "worst_case" else forms.FORMS[form])


def _require_at_integers(form: str, a: Integer, b: Integer) -> None:
    """Refuse a form other than the single sum if it is too costly on the shape `(a, b)`."""
    n = a + b
    terms = {
        "double_sums": a * (2 * b + 1),
        "nested_sums": 4 * b,
        "fixed_difference": 4 * (a - b),
        "equal_rows": 0,
    }[form]
    bits = n if form == "double_sums" else terms * n.nbits() // 32
    # The estimates are rational numbers, since a float could overflow.
    seconds = (terms * (10**5 + 60 * bits) + 10 * n * n.nbits() ** 2) / 10**9
    memory = n * n if form == "double_sums" else 30 * n
    require(f"the form {form!r}", seconds, memory, instead="the form 'single_sum'")
