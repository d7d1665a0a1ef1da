r"""
Exact real numbers

An exact number is a ``Rational`` where possible, and otherwise a constant
symbolic expression. Nothing here calls Maxima: signs come from interval
arithmetic and from the field of algebraic reals. That field calls PARI, so
only the main thread uses it.
"""

from __future__ import annotations

import math
import operator
from functools import cmp_to_key
from typing import Any

from sage.rings.integer import Integer
from sage.rings.qqbar import AA
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField
from sage.structure.element import Expression
from sage.symbolic.ring import SR

from sage_nps.runtime.interrupts import checkpoint, released
from sage_nps.runtime.threads import in_main_thread, require_main_thread

# A number field of at most this degree is made in a moment.
_SMALL_DEGREE = 8


def preload_algebraic_numbers() -> None:
    """Compute with some radicals, so that Sage imports now what it would import on first use."""
    two, six = exact_sqrt(QQ(2)), exact_sqrt(QQ(6))
    simplified(two * six + 1 / (1 + exact_sqrt(QQ(3))))
    simplified(Integer(2**70 + 1) ** QQ((1, 3)) * QQ(12) ** QQ((2, 3)))
    AA(1 + QQ(2) ** QQ((1, 3))).minpoly().roots(AA)


def sign(value: Any) -> int:
    r"""
    Return the sign of a number.

    A transcendental expression that vanishes to 2000 bits counts as zero.

    EXAMPLES::

        sage: from sage_nps.limit_shape.geometry.exact_reals import sign
        sage: sign(sqrt(2) * sqrt(6) - 2 * sqrt(3)), sign(sqrt(10^80 + 1) - 10^40)
        (0, 1)
    """
    checkpoint()
    if isinstance(value, Expression):
        if value.is_trivial_zero():
            return 0
        for precision in (64, 2048):
            interval = RealIntervalField(precision)(value)
            if not interval.contains_zero():
                return 1 if interval > 0 else -1
        if (value := value.expand()).is_trivial_zero():
            return 0
        require_main_thread("deciding whether two irrational numbers are equal")
        try:
            algebraic = AA(value)
        except (TypeError, ValueError, NotImplementedError):
            return 0
        return int(released(algebraic.sign, math.prod(_powers(value).values()) > _SMALL_DEGREE))
    return int(value > 0) - int(value < 0)


by_size: Any = cmp_to_key(lambda first, second: sign(operator.sub(first, second)))


def exact_sqrt(value: Any) -> Any:
    """Return the square root of a positive exact number, with a rational denominator."""
    if isinstance(value, Expression):
        return value.sqrt()
    return (value.numerator() * value.denominator()).sqrt() / value.denominator()


def simplified(value: Any) -> Any:
    r"""
    Return an exact number in a short form, and as a ``Rational`` if it is seen to be one.

    EXAMPLES::

        sage: from sage_nps.limit_shape.geometry.exact_reals import simplified
        sage: simplified(1 / (1 + sqrt(2)))
        sqrt(2) - 1
        sage: simplified(sqrt(2) * sqrt(3) * sqrt(6)).parent()
        Rational Field
    """
    if not isinstance(value, Expression):
        return value
    value = value.expand()
    if value.is_numeric():
        number = value.pyobject()
        if isinstance(number, (int, Integer, Rational)):
            return QQ(number)
        return from_algebraic(AA(number)) if in_main_thread() else value
    powers = _powers(value)
    degree = math.prod(powers.values())
    # One root is short already, and many would take a huge number field.
    if len(powers) > 1 and degree <= _SMALL_DEGREE and in_main_thread():
        try:
            algebraic = AA(value)
        except (TypeError, ValueError, NotImplementedError):
            return value
        if algebraic.degree() <= 2:
            return _from_minimal_polynomial(algebraic, algebraic.minpoly())
    return value


def _powers(value: Any) -> dict[str, float]:
    """Return the powers in an expression, each with the denominator of its exponent."""
    found = {text: order for part in value.operands() for text, order in _powers(part).items()}
    if value.operator() is operator.pow:
        exponent = value.operands()[1]
        found[str(value)] = QQ(exponent).denominator() if exponent.is_numeric() else math.inf
    return found


def from_algebraic(value: Any) -> Any:
    """Return an element of ``AA`` as an exact number."""
    return _from_minimal_polynomial(value, released(value.minpoly))


def _from_minimal_polynomial(value: Any, polynomial: Any) -> Any:
    if polynomial.degree() == 1:
        return -polynomial[0]
    if polynomial.degree() == 2:
        middle = -polynomial[1] / 2
        return middle + sign(value - middle) * exact_sqrt(middle**2 - polynomial[0])
    return SR(value)
