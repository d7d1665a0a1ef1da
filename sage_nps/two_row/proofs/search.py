r"""
Certificates, from Sage's symbolic summation

Nothing here is trusted. A wrong certificate can only make the checker reject
a step.
"""

from __future__ import annotations

from functools import reduce
from operator import mul
from typing import Any

from sage.functions.other import binomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.symbolic.expression import Expression as Symbolic
from sage.symbolic.ring import SR

from sage_nps.interrupts import checkpoint
from sage_nps.two_row.formulas.expressions import Expression, node, variables
from sage_nps.two_row.formulas.symbolic import InSymbolicRing

# Symbols of our own, so that no assumption of the user's reaches the search.
_PREFIX = "nps_"


def gosper(term: Expression, index: Expression) -> Expression:
    r"""
    Return a polynomial `G` whose forward difference is the polynomial ``term``.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.forms import k
        sage: from sage_nps.two_row.proofs.search import gosper
        sage: gosper(k, k)
        k*(k - 1)/2
    """
    summand = _symbolic(term)
    return _certificate(summand.gosper_term(_symbolic(index)) * summand)


def zeilberger(
    term: Expression, variable: Expression, index: Expression, coefficients: list[Any]
) -> Expression:
    r"""
    Return the certificate of the recurrence with the given ``coefficients``.

    For the ``term`` `F(n, k)` this is the rational function `R` with
    `\sum_r c_r F(n + r, k) = (RF)(n, k + 1) - (RF)(n, k)`.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.forms import b, binomial, k
        sage: from sage_nps.two_row.proofs.search import zeilberger
        sage: zeilberger(binomial(b, k), b, k, [-2, 1])
        -k/(b - k + 1)

    ALGORITHM:

    Gosper's algorithm on the left side. Maxima's ``Zeilberger`` and
    ``WZ_certificate``, which calls Maxima, give the same certificates, but an
    interrupt can leave Maxima hanging for the rest of the session.
    """
    summand, n = _symbolic(term), _symbolic(variable)
    quotient = SR.sum(
        _symbolic(c) * (summand.subs({n: n + shift}) / summand).to_gamma().gamma_normalize()
        for shift, c in enumerate(coefficients)
    ).normalize()
    return _certificate((quotient * summand).gosper_term(_symbolic(index)) * quotient)


def _symbolic(formula: Any) -> Symbolic:
    r"""
    Return a formula in the symbolic ring.

    TESTS::

        sage: from sage_nps.two_row.formulas.forms import b
        sage: from sage_nps.two_row.proofs.search import _symbolic
        sage: _symbolic(b + 1)
        nps_b + 1
    """
    formula = node("certificate", formula)
    symbols = {name: SR.symbol(_PREFIX + name) for name in formula.free_variables}
    return SR(InSymbolicRing([], binomial).value(formula, symbols))


def _certificate(fraction: Symbolic) -> Expression:
    r"""
    Return a symbolic rational function as a formula, factored alike on every Sage.

    TESTS::

        sage: from sage_nps.two_row.proofs.search import _certificate
        sage: b = SR.symbol("nps_b")
        sage: _certificate((b^2 - 1) / (4*b + 2))
        (b + 1)*(b - 1)/(2*(2*b + 1))
    """
    checkpoint()
    names = sorted(map(str, fraction.variables())) or [_PREFIX]
    ring = PolynomialRing(QQ, len(names), names)
    letters = variables(" ".join(name[len(_PREFIX) :] for name in names))
    above, below = (side.polynomial(ring=ring) for side in fraction.numerator_denominator())
    factors = (above / below).factor()
    unit = QQ(factors.unit())
    sides: tuple[list[Any], list[Any]] = ([], [])
    for factor, exponent in sorted(factors, key=lambda pair: (len(pair[0].dict()), str(pair[0]))):
        scale = (1 if factor.lc() > 0 else -1) / factor.content()
        unit /= scale**exponent
        sides[exponent < 0].append(_power(_polynomial(scale * factor, letters), abs(exponent)))
    result = _product(abs(unit.numerator()), sides[0])
    if sides[1] or unit.denominator() != 1:
        result = node("/", result, _product(unit.denominator(), sides[1]))
    return node("certificate", node("negative", result) if unit < 0 else result)


def _polynomial(polynomial: Any, letters: tuple[Expression, ...]) -> Expression:
    r"""
    Return a polynomial with a positive leading coefficient as a formula.

    TESTS::

        sage: from sage_nps.two_row.formulas.forms import a, b
        sage: from sage_nps.two_row.proofs.search import _polynomial
        sage: R.<x, y> = QQ[]
        sage: _polynomial(x^2 - 2*y + 1, (a, b))
        a^2 - 2*b + 1
    """
    result: Any = None
    for coefficient, monomial in polynomial:
        powers = [_power(x, power) for x, power in zip(letters, monomial.degrees()) if power]
        term = _product(abs(coefficient), powers)
        result = term if result is None else node("+" if coefficient > 0 else "-", result, term)
    return result


def _product(number: Any, factors: list[Expression]) -> Any:
    r"""
    Return a number times formulas, without a needless 1.

    TESTS::

        sage: from sage_nps.two_row.formulas.forms import a, b
        sage: from sage_nps.two_row.proofs.search import _product
        sage: _product(1, [a, b]), _product(2, [a]), _product(1, [])
        (a*b, 2*a, 1)
    """
    return reduce(mul, factors if number == 1 and factors else [number, *factors])


def _power(base: Expression, exponent: int) -> Expression:
    r"""
    Return a power, without a needless 1.

    TESTS::

        sage: from sage_nps.two_row.formulas.forms import a
        sage: from sage_nps.two_row.proofs.search import _power
        sage: _power(a, 1), _power(a, 2)
        (a, a^2)
    """
    return base if exponent == 1 else base**exponent
