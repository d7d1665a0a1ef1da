r"""
The value of a formula in one symbol, when every sum has integer bounds

The work is done over the rational functions in that symbol, which FLINT keeps
in lowest terms; the symbolic ring would leave a heap of fractions.
"""

from __future__ import annotations

from typing import Any

from sage.functions.log import harmonic_number
from sage.functions.other import binomial
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.symbolic.expression import Expression as Symbolic
from sage.symbolic.ring import SR

from sage_nps.two_row.formulas.exact import Exact
from sage_nps.two_row.formulas.expressions import Expression

POLYNOMIALS = PolynomialRing(QQ, "x")

# The closed forms need five: 2^x, H(x), H(2x), binomial(2x, x) and its inverse.
_WITH_ATOMS = PolynomialRing(POLYNOMIALS.fraction_field(), [f"atom{n}" for n in range(5)])


class OneVariable(Exact):
    r"""
    Evaluates formulas in which the variable of ``POLYNOMIALS`` stands for ``symbol``.

    Whatever is not a rational function becomes an indeterminate, an *atom*.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.forms import S0
        sage: from sage_nps.two_row.formulas.one_variable import POLYNOMIALS, OneVariable
        sage: OneVariable(SR.var("m")).value(S0.body, {"a": POLYNOMIALS.gen(), "b": 1})
        -1/(x + 1)
    """

    def __init__(self, symbol: Symbolic) -> None:
        r"""
        TESTS::

            sage: from sage_nps.two_row.formulas.one_variable import OneVariable
            sage: OneVariable(SR.var("m") + 1).symbol
            m + 1
        """
        super().__init__()
        self.symbol = symbol
        self._atoms: list[tuple[Any, ...]] = []

    def value(self, formula: Expression, values: dict[str, Any]) -> Any:
        r"""
        Return the value of a formula, in which a divisor is a rational function or an atom.

        EXAMPLES::

            sage: from sage_nps.two_row.formulas.forms import b, binomial
            sage: from sage_nps.two_row.formulas.one_variable import POLYNOMIALS, OneVariable
            sage: ring = OneVariable(SR.var("m"))
            sage: ring.symbolic(ring.value(b / binomial(2 * b, b), {"b": POLYNOMIALS.gen()}))
            m/binomial(2*m, m)
        """
        if formula.kind != "/":
            return super().value(formula, values)
        above, below = (self.value(operand, values) for operand in formula.operands)
        if below.parent() is not _WITH_ATOMS:
            return above * ~below
        head, forms, exponent = self._atoms[_WITH_ATOMS.gens().index(below)]
        return above * self._atom(head, *forms, exponent=-exponent)

    def special(self, kind: str, *operands: Any) -> Any:
        r"""
        Return a power, a binomial coefficient or a harmonic number.

        EXAMPLES::

            sage: from sage_nps.two_row.formulas.one_variable import POLYNOMIALS, OneVariable
            sage: OneVariable(SR.var("m")).special("binomial", POLYNOMIALS.gen(), 2)
            1/2*x^2 - 1/2*x
        """
        forms = [POLYNOMIALS(operand) for operand in operands]
        if all(form.is_constant() for form in forms):
            return super().special(kind, *(form[0] for form in forms))
        last, x = forms[-1], POLYNOMIALS.gen()
        shift = Integer(last[0])
        if kind == "^":
            base = forms[0][0]
            return base**shift * self._atom(pow, POLYNOMIALS(base), x) ** Integer(last[1])
        if kind == "harmonic":
            above = sum(1 / (last - step) for step in range(shift))
            below = sum(1 / (last + step + 1) for step in range(-shift))
            return self._atom(harmonic_number, last - shift) + above - below
        if not last.is_constant():
            return self._atom(binomial, *forms)
        return POLYNOMIALS.prod(forms[0] - step for step in range(shift)) / shift.factorial()

    def symbolic(self, value: Any) -> Symbolic:
        r"""
        Return a value as a symbolic expression, with one coefficient for each product of atoms.

        EXAMPLES::

            sage: from sage_nps.two_row.formulas.one_variable import POLYNOMIALS, OneVariable
            sage: ring = OneVariable(SR.var("m"))
            sage: ring.symbolic(ring.special("harmonic", POLYNOMIALS.gen() + 1))
            1/(m + 1) + harmonic_number(m)
        """
        atoms = [head(*map(self._polynomial, forms)) ** power for head, forms, power in self._atoms]
        result = SR.zero()
        for exponents, fraction in (value * _WITH_ATOMS.one()).dict().items():
            above = fraction.numerator()
            term = self._polynomial(above * above.denominator()) / above.denominator()
            term /= SR.prod(map(self._polynomial, _factors(fraction.denominator())))
            result += term * SR.prod(atom**power for atom, power in zip(atoms, exponents))
        return result

    def _polynomial(self, polynomial: Any) -> Symbolic:
        r"""
        Return a polynomial at the symbol.

        TESTS::

            sage: from sage_nps.two_row.formulas.one_variable import POLYNOMIALS, OneVariable
            sage: OneVariable(SR.var("m"))._polynomial(POLYNOMIALS([1, 2, 3]))
            3*m^2 + 2*m + 1
        """
        return SR.sum(c * self.symbol**power for power, c in polynomial.dict().items())

    def _atom(self, head: Any, *forms: Any, exponent: int = 1) -> Any:
        r"""
        Return the indeterminate for a power of a function at some polynomials.

        TESTS::

            sage: from sage_nps.two_row.formulas.one_variable import POLYNOMIALS, OneVariable
            sage: OneVariable(SR.var("m"))._atom(harmonic_number, POLYNOMIALS.gen())
            atom0
        """
        atom = (head, forms, exponent)
        if atom not in self._atoms:
            self._atoms.append(atom)
        return _WITH_ATOMS.gen(self._atoms.index(atom))


def _factors(polynomial: Any) -> list[Any]:
    r"""
    Return a polynomial as a product, with a factor for each small root in `\frac12 \mathbb{Z}`.

    The denominators of the closed forms have no other roots, and general
    factoring would cost more than the rest of the work.

    TESTS::

        sage: from sage_nps.two_row.formulas.one_variable import POLYNOMIALS, _factors
        sage: x = POLYNOMIALS.gen()
        sage: _factors(x^2 * (x + 1/2) * (x^2 + 1))
        [x, x, 2*x + 1, 1/2*x^2 + 1/2]
    """
    factors, reach = [], 4 * polynomial.degree() + 4
    for twice in range(reach, -reach, -1):
        root = QQ((twice, 2))
        while not polynomial(root):
            factors.append(POLYNOMIALS([-root.numerator(), root.denominator()]))
            polynomial //= factors[-1]
    return [*factors, polynomial]
