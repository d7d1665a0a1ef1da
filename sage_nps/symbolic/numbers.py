r"""
Sage's kinds of numbers, as rationals and balls
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.rings.complex_arb import ComplexBallField
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import coercion_model, parent
from sage.symbolic.ring import SR


class NoNumber(TypeError):
    """A value is not a real number of a kind that we can compute with."""


def as_rational(value: Any) -> Any:
    """Return a symbolic expression as a rational, or ``None`` if it is not written as one."""
    value = SR(value)
    if value.is_numeric() and isinstance(value.pyobject(), (int, Integer, Rational)):
        return QQ(value.pyobject())
    return None


def is_inexact(number: Any) -> bool:
    """Return whether a number is a float, a ball or an interval."""
    kind = parent(number)
    return isinstance(number, (float, complex)) or (kind is not SR and hasattr(kind, "precision"))


def precision(field: Any) -> int:
    """Return the bits of a field of floats, which may be Python's ``float`` or ``complex``."""
    return field.precision() if hasattr(field, "precision") else 53


def common_field(numbers: Iterable[Any]) -> Any:
    """Return the field that Sage would compute in, or ``None`` if all the numbers are exact."""
    inexact = list(filter(is_inexact, numbers))
    return coercion_model.common_parent(*inexact) if inexact else None


def unrounded(number: Any) -> Any:
    r"""
    Return a real number as a rational; a ball or an interval of some width, as a ball.

    EXAMPLES::

        sage: from sage_nps.symbolic.numbers import unrounded
        sage: unrounded(0.375), unrounded(CDF(2)), unrounded(RIF(1, 2)).parent()
        (3/8, 2, Real ball field with 53 bits of precision)
    """
    if isinstance(number, (int, Integer, Rational)):
        return QQ(number)
    if is_inexact(number):
        parts = (number.real, number.imag) if isinstance(number, complex) else (number,)
        ball = ComplexBallField(precision(parent(number)))(*parts)
        if ball.is_real() and ball.real().is_finite():
            return ball.real().mid().exact_rational() if ball.is_exact() else ball.real()
    raise NoNumber(f"{number} is not one real number")


def without_floats(expression: Any) -> Any:
    """Return an expression in which each float is replaced by its exact value."""
    if operands := expression.operands():
        return expression.operator()(*map(without_floats, operands))
    if expression.is_numeric() and is_inexact(expression.pyobject()):
        return SR(unrounded(expression.pyobject()))
    return expression
