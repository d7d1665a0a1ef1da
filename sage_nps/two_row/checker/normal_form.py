r"""
Formulas without sums, as rational functions

On a region, every factorial `(x + c)!` is a polynomial times one factorial
`(x + c_0)!`, where `x + c_0` has the lower bound 0, and likewise for harmonic
numbers and powers. These *atoms* and the values of unknown functions are then
treated as indeterminates. If what is left is zero, the formula is zero at every
point of the region, because each divisor on the way was shown not to vanish.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from math import factorial, prod
from typing import Any

from sage_nps.runtime.interrupts import checkpoint
from sage_nps.two_row.checker.claims import ProofError
from sage_nps.two_row.checker.regions import Region, coefficients
from sage_nps.two_row.formulas.trees import Tree

# A set of pairs (atom, exponent); an atom is a tuple that starts with its kind.
Monomial = frozenset[tuple[Any, int]]
# A normal form: the nonzero coefficient of each monomial, which is a rational function.
Value = dict[Monomial, Any]

_ONE: Monomial = frozenset()

# A product of more factors than this is not written out.
_LONGEST = 10**4


def normal_form(formula: Tree, region: Region) -> Value:
    r"""
    Return a formula whose leaves are polynomials as a combination of monomials in atoms.

    This raises :class:`~sage_nps.two_row.checker.regions.Undecided` if the
    region has to be split first, and :class:`ProofError` at a pole.

    EXAMPLES::

        sage: from sage_nps.two_row.checker.normal_form import leaf, normal_form
        sage: from sage_nps.two_row.checker.regions import Region
        sage: from sage_nps.two_row.formulas.trees import factorial
        sage: R.<a, b> = QQ[]
        sage: normal_form(factorial(leaf(a + 1)) / factorial(leaf(a - 1)), Region(R, [a - 1]))
        {frozenset(): a^2 + a}
        sage: normal_form(leaf(a) / leaf(a), Region(R, [a, -a]))
        Traceback (most recent call last):
        ...
        ProofError: there is a pole where a >= 0, -a >= 0
    """
    checkpoint()
    kind, ring = formula.kind, region.ring
    if kind == "polynomial":
        return _value(region.restrict(formula.label))
    if kind in ("+", "*", "/"):
        left, right = (normal_form(operand, region) for operand in formula.operands)
        if kind == "+":
            return add([left, right])
        return _multiply(left, right if kind == "*" else _invert(right, region))
    forms = [region.restrict(operand.label) for operand in formula.operands]
    if kind == "call":
        return _value(ring.one(), (kind, formula.label, *forms))
    if kind == "binomial":
        return _binomial(forms[0], forms[1], region)
    if kind == "^":
        return _power(forms[0], forms[1])
    if kind in ("!", "harmonic"):
        return _factorial_or_harmonic(kind, forms[0], region)
    raise ProofError(f"{kind!r} is not an operation on numbers")


def leaf(polynomial: Any) -> Tree:
    """Return a polynomial as the leaf of a tree."""
    return Tree("polynomial", (), polynomial)


def add(values: list[Value]) -> Value:
    """Return the sum of normal forms."""
    result: Value = {}
    for value in values:
        for monomial, coefficient in value.items():
            result[monomial] = result[monomial] + coefficient if monomial in result else coefficient
    return {monomial: coefficient for monomial, coefficient in result.items() if coefficient}


def _value(polynomial: Any, *atom: tuple[Any, ...]) -> Value:
    """Return the normal form of a polynomial, times an atom if there is one."""
    field = polynomial.parent().fraction_field()
    return {frozenset((each, 1) for each in atom): field(polynomial)} if polynomial else {}


def _multiply(left: Value, right: Value) -> Value:
    """Return the product of two normal forms."""
    products = []
    for first, x in left.items():
        for second, y in right.items():
            exponents = Counter(dict(first))
            exponents.update(dict(second))
            for atom in exponents:
                if atom[:2] == ("^", -1):
                    exponents[atom] %= 2
            products.append({frozenset(pair for pair in exponents.items() if pair[1]): x * y})
    return add(products)


def _invert(value: Value, region: Region) -> Value:
    """Return one over a normal form, having shown that it vanishes nowhere in the region."""
    if not value:
        raise ProofError(f"there is a pole where {region}")
    (monomial, coefficient), *others = value.items()
    if others or any(atom[0] not in ("!", "^") for atom, _ in monomial):
        raise ProofError(f"a divisor may vanish where {region}")
    numerator = coefficient.numerator()
    if not numerator.is_constant():
        for factor, _ in [(numerator, 1)] if numerator.degree() == 1 else numerator.factor():
            form = factor * factor.denominator()
            if not (region.holds(form - 1) or region.holds(-form - 1)):
                raise ProofError(f"there is a pole where {region}")
    return {frozenset((atom, -exponent) for atom, exponent in monomial): ~coefficient}


def _factorial_or_harmonic(kind: str, form: Any, region: Region) -> Value:
    """Return the factorial or the harmonic number of a linear form, in terms of its atom."""
    ring = region.ring
    if not region.holds(form):
        raise ProofError(f"{form} is negative under a factorial or harmonic number where {region}")
    distance = region.lower_bound(form) or 0
    base = form - distance
    if kind == "!":
        product = prod((base + step + 1 for step in _steps(distance)), start=ring.one())
        return _value(product, (kind, base)) if base else _value(product)
    fractions = sum(~ring.fraction_field()(base + step + 1) for step in _steps(distance))
    return add([_value(ring.one(), (kind, base)) if base else {}, {_ONE: fractions}])


def _binomial(top: Any, bottom: Any, region: Region) -> Value:
    """Return a binomial coefficient of two linear forms."""
    if not region.holds(bottom):
        return {}
    if bottom.is_constant():
        length = int(bottom.constant_coefficient())
        falling = prod((top - step for step in _steps(length)), start=region.ring.one())
        return _value(falling * ~region.ring.base_ring()(factorial(length)))
    above = _factorial_or_harmonic("!", top, region)
    if not region.holds(top - bottom):
        return {}
    below = _multiply(
        _factorial_or_harmonic("!", bottom, region),
        _factorial_or_harmonic("!", top - bottom, region),
    )
    # Factorials are positive, so there is no pole to look for.
    ((monomial, coefficient),) = below.items()
    return _multiply(above, {frozenset((atom, -e) for atom, e in monomial): ~coefficient})


def _power(base: Any, exponent: Any) -> Value:
    """Return a nonzero constant to the power of a linear form."""
    ring = base.parent()
    if not base or not base.is_constant():
        raise ProofError(f"the base {base} of a power is not a nonzero constant")
    slopes, constant = coefficients(exponent, ring)
    number = base.constant_coefficient()
    if abs(constant) > _LONGEST:
        raise ProofError(f"the exponent {exponent} is too large")
    monomial = frozenset((("^", number, x), slope) for x, slope in zip(ring.gens(), slopes))
    return _multiply(_value(ring(number**constant)), {monomial: ring.fraction_field().one()})


def _steps(count: int) -> Iterator[int]:
    """Yield ``range(count)`` for a product or a sum, unless that is too long to write out."""
    if count > _LONGEST:
        raise ProofError(f"a product or sum of {count} terms is too long to write out")
    for step in range(count):
        checkpoint()
        yield step
