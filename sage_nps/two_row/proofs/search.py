r"""
Recurrences and certificates, from Sage's symbolic summation and linear algebra

Nothing here is trusted: a wrong result can only make the checker reject a step.
Maxima's ``Zeilberger`` and ``WZ_certificate``, which calls it, are not used, since
an interrupt can leave Maxima hanging for the rest of the session.
"""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache, reduce
from itertools import product
from operator import mul
from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_nps.runtime.interrupts import checkpoint
from sage_nps.two_row.formulas.symbolic_values import SymbolicEvaluator
from sage_nps.two_row.formulas.trees import (
    Tree,
    node,
    number,
    subexpressions,
    variables,
)

# Symbols of our own, so that no assumption of the user's reaches the search.
_PREFIX = "nps_"
_HIGHEST_ORDER = 3


def gosper(term: Tree, index: Tree, upper: Tree) -> tuple[Tree, Tree]:
    r"""
    Return a polynomial whose forward difference is ``term``, and the sum from 1 to ``upper``.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.forms import b, k
        sage: from sage_nps.two_row.proofs.search import gosper
        sage: gosper(k, k, b)
        (k*(k - 1)/2, b*(b + 1)/2)
    """
    summand, k = _to_symbolic(term), _to_symbolic(index)
    antidifference = (summand.gosper_term(k) * summand).normalize()
    value = antidifference.subs({k: _to_symbolic(upper) + 1}) - antidifference.subs({k: 1})
    return node("certificate", _to_tree(antidifference)), _to_tree(value)


@lru_cache(maxsize=16)
def zeilberger(term: Tree, variable: Tree, index: Tree) -> tuple[list[Tree], Tree, Tree]:
    r"""
    Return the coefficients, the right side and the certificate of a recurrence for a sum from 1.

    For the ``term`` `F(n, k)` these are polynomials `c_r(n)`, `-(RF)(n, 1)` and the rational
    function `R` with `\sum_r c_r F(n + r, k) = (RF)(n, k + 1) - (RF)(n, k)`. The right side
    assumes that the upper end of the sum adds nothing, which the proof has to confirm.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.forms import b, binomial, k
        sage: from sage_nps.two_row.proofs.search import zeilberger
        sage: zeilberger(binomial(b, k), b, k)
        ([-2, 1], 1, -k/(b - k + 1))
    """
    summand, n, k = map(_to_symbolic, (term, variable, index))
    ring = _ring(summand)
    # Sage does not cancel 2^(k + 1)/2^k, so each such power is shifted by itself.
    powers = [x for x in subexpressions(term) if x.kind == "^" and x.operands[0].kind == "number"]
    marks = {tree: variables(f"power{place}")[0] for place, tree in enumerate(powers)}
    marked = _to_symbolic(_replaced(term, marks))

    def shifted(symbol: Expression, shift: int) -> Any:
        images = {symbol: symbol + shift}
        for tree, mark in marks.items():
            power, base, exponent = map(_to_symbolic, (mark, *tree.operands))
            images[power] = power * base ** (shift * exponent.coefficient(symbol))
        return _to_fraction((marked.subs(images) / marked).to_gamma().gamma_normalize(), ring)

    for order in range(1, _HIGHEST_ORDER + 1):
        shifts = [shifted(n, shift) for shift in range(order + 1)]
        if coefficients := _telescoper(shifts, shifted(k, 1), ring(str(k))):
            break
    else:
        raise ValueError(f"the sum of {term} has no recurrence up to order {_HIGHEST_ORDER}")
    left = sum(map(mul, coefficients, shifts))
    quotient = _to_symbolic(_factored(left))
    certificate = ((quotient * summand).gosper_term(k) * quotient).normalize()
    right = -certificate.subs({k: 1}) * summand.subs({k: 1})
    return (
        [_factored(c) for c in coefficients],
        _to_tree(right),
        node("certificate", _to_tree(certificate)),
    )


def binomial_coefficients(polynomial: Tree, x: Tree, y: Tree) -> dict[tuple[int, int], Tree]:
    r"""
    Return the nonzero coefficients of a polynomial at each `\binom{x}{r} \binom{y}{s}`.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.forms import a, b
        sage: from sage_nps.two_row.proofs.search import binomial_coefficients
        sage: binomial_coefficients(a^2 * b, a, b)
        {(1, 1): 1, (2, 1): 2}
    """
    value, u, v = _to_symbolic(polynomial).expand(), _to_symbolic(x), _to_symbolic(y)
    coefficients = {}
    for r, s in product(range(int(value.degree(u)) + 1), range(int(value.degree(v)) + 1)):
        difference = value
        for symbol in [u] * r + [v] * s:
            difference = difference.subs({symbol: symbol + 1}) - difference
        coefficient = difference.subs({u: 0, v: 0}).expand()
        if not coefficient.is_trivial_zero():
            coefficients[r, s] = _to_tree(coefficient)
    return coefficients


def _telescoper(shifts: list[Any], ratio: Any, k: Any) -> list[Any]:
    r"""
    Return coprime polynomials, free of `k`, that make `\sum_r c_r s_r F` telescope, or ``[]``.

    The `s_r` are the ``shifts``, and ``ratio`` is `F(k + 1) / F(k)`.

    Let `q` be the common denominator of the shifts, and write the ratio of `F/q` as
    `A(k) C(k+1) / (B(k) C(k))`, where no factor of `A` is a factor of `B` shifted up.
    Gosper's equation `A(k) X(k+1) - B(k-1) X(k) = C q \sum_r c_r s_r` is then linear in
    the `c_r` and the coefficients of the polynomial `X`.
    """
    ring = k.parent()
    q = reduce(lambda x, y: x.lcm(y), (shift.denominator() for shift in shifts))
    ratio *= q / q.subs({k: k + 1})
    A, B, C = ratio.numerator(), ratio.denominator(), ring.one()
    for (above, _), (below, _) in product(_factors(A), _factors(B)):
        if above.degree(k) == below.degree(k) == 1:
            gap = above / above.coefficient({k: 1}) - below / below.coefficient({k: 1})
            steps = _as_integer(gap)
            while steps > 0 and above.divides(A) and below.divides(B):
                A, B = A // above, B // above.subs({k: k - steps})
                C *= ring.prod(above.subs({k: k - step - 1}) for step in range(steps))
    columns = [-C * ring(q * shift) for shift in shifts]
    B, top = B.subs({k: k - 1}), max(A.degree(k), B.degree(k))
    degree = max(column.degree(k) for column in columns) - top + 1
    if (A - B).degree(k) < top > 0:
        # At one degree of X the two highest terms of the left side cancel.
        special = (B - A).coefficient({k: top - 1}) / A.coefficient({k: top})
        degree = max(degree, _as_integer(special))
    columns = [A * (k + 1) ** d - B * k**d for d in range(degree + 1)] + columns
    powers = range(max(column.degree(k) for column in columns) + 1)
    system = [[column.coefficient({k: power}) for column in columns] for power in powers]
    checkpoint()
    for solution in matrix(ring.fraction_field(), system).right_kernel_matrix():
        if solution[-1]:
            monic = [c / solution[-1] for c in solution[-len(shifts) :]]
            scale = reduce(lambda x, y: x.lcm(y), (c.denominator() for c in monic))
            cleared = [ring(c * scale) for c in monic]
            content = reduce(lambda x, y: x.gcd(y), (c.content() for c in cleared))
            return [c * (scale.lc().sign() / content) for c in cleared]
    return []


def _as_integer(fraction: Any) -> int:
    """Return a rational function as an integer if it is one, and else 0."""
    return int(QQ(fraction)) if fraction in QQ and QQ(fraction).is_integral() else 0


def _replaced(formula: Tree, images: dict[Tree, Tree]) -> Tree:
    """Return a formula with other subtrees in the place of some."""
    if formula in images:
        return images[formula]
    return replace(formula, operands=tuple(_replaced(x, images) for x in formula.operands))


def _to_symbolic(formula: Tree) -> Expression:
    """Return a formula in the symbolic ring."""
    symbols = {name: SR.symbol(_PREFIX + name) for name in formula.free_variables}
    return SymbolicEvaluator([]).value(formula, symbols).unhold()


def _ring(expression: Expression) -> Any:
    """Return the polynomials in the symbols of an expression."""
    names = sorted(map(str, expression.variables())) or [_PREFIX + "x"]
    return PolynomialRing(QQ, len(names), names)


def _to_fraction(expression: Expression, ring: Any) -> Any:
    """Return a symbolic rational function as a quotient of polynomials."""
    checkpoint()
    above, below = (side.polynomial(ring=ring) for side in expression.numerator_denominator())
    return above / below


def _to_tree(expression: Expression) -> Tree:
    """Return a symbolic rational function as a factored tree."""
    return _factored(_to_fraction(expression, _ring(expression)))


def _factored(fraction: Any) -> Tree:
    r"""
    Return a polynomial, or a quotient of two, as a formula that is factored alike on every Sage.
    """
    ring = fraction.parent().fraction_field().ring()
    letters = variables(" ".join(name[len(_PREFIX) :] for name in ring.variable_names()))
    above, below = (ring(side) for side in (fraction.numerator(), fraction.denominator()))
    unit = above.lc() / below.lc()
    sides: tuple[list[Any], list[Any]] = ([], [])
    for side, polynomial, sign in zip(sides, (above, below), (1, -1)):
        for factor, power in _factors(polynomial):
            unit /= factor.lc() ** (sign * power)
            side.append(_power(_polynomial(factor, letters), power))
    result = _product(abs(unit.numerator()), sides[0])
    if sides[1] or unit.denominator() != 1:
        result /= _product(unit.denominator(), sides[1])
    return -result if unit < 0 else result


def _factors(polynomial: Any) -> list[tuple[Any, int]]:
    """Return the primitive irreducible factors that are not constant, the short ones first."""
    # Sage factors a constant with PARI, which crashes outside the main thread.
    pairs = [] if polynomial.is_constant() else polynomial.factor()
    scaled = [(factor * (factor.lc().sign() / factor.content()), power) for factor, power in pairs]
    return sorted(scaled, key=lambda pair: (len(pair[0].dict()), str(pair[0])))


def _polynomial(polynomial: Any, letters: tuple[Tree, ...]) -> Tree:
    """Return a polynomial with a positive leading coefficient as a formula."""
    result: Any = None
    for coefficient, monomial in polynomial:
        powers = [_power(x, power) for x, power in zip(letters, monomial.degrees()) if power]
        term = _product(abs(coefficient), powers)
        result = term if result is None else node("+" if coefficient > 0 else "-", result, term)
    return result


def _product(constant: Any, factors: list[Tree]) -> Tree:
    """Return a number times formulas, without a needless 1."""
    return reduce(mul, factors if constant == 1 and factors else [number(constant), *factors])


def _power(base: Tree, exponent: int) -> Tree:
    """Return a power, without a needless 1."""
    return base if exponent == 1 else base**exponent
