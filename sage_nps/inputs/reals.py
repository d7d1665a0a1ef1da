r"""
The exact values of real numbers of all kinds

Two kinds of number compare through a common type that rounds, or refuse to compare, or
crash. As rationals they all compare rightly.
"""

from __future__ import annotations

from contextlib import suppress
from decimal import Decimal
from math import inf
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps.inputs.kinds import is_kind

# A float with a larger exponent would fill the memory as a rational. It is left as it is.
_LARGEST_EXPONENT = 10**6


def exact_value(entry: Any) -> Any:
    r"""
    Return a fraction or a float of any library as a Sage rational, and all else as it is.

    EXAMPLES::

        sage: from decimal import Decimal
        sage: from sage_nps.inputs.reals import exact_value
        sage: [exact_value(x) for x in (0.1, Decimal("0.1"), float("-inf"), pi, "0.1")]
        [3602879701896397/36028797018963968, 1/10, -Infinity, pi, '0.1']
    """
    if type(entry) in (Integer, Rational):
        return entry
    if type(entry) is tuple:
        return tuple(map(exact_value, entry))
    if is_kind(entry, "sage.Expression"):
        return exact_value(entry.pyobject()) if entry.is_numeric() else entry
    if is_kind(entry, "sage.ComplexNumber", "sage.ComplexDoubleElement") and not entry.imag():
        return exact_value(entry.real())
    with suppress(TypeError, ValueError, ArithmeticError):  # an infinity or a NaN
        if ratio := _integer_ratio(entry):
            return Rational(tuple(map(int, ratio)))
    with suppress(TypeError, ValueError, ArithmeticError):
        if hasattr(entry, "__float__") and abs(float(entry)) == inf and entry == float(entry):
            return Infinity if float(entry) > 0 else -Infinity
    return entry


def _integer_ratio(number: Any) -> tuple[Any, Any] | None:
    """Return the numerator and the denominator, or ``None`` if there are none within reach."""
    if is_kind(number, "sympy.Rational"):
        return number.p, number.q
    if is_kind(number, "numpy.integer"):
        return number, 1
    if is_kind(number, "sympy.Float", "mpmath.mpf", "mpmath._mpf", "sage.mpf"):
        is_negative, mantissa, exponent, _ = number._mpf_
        if abs(exponent) > _LARGEST_EXPONENT or not mantissa and exponent:  # or it is not finite
            return None
        return (-1) ** is_negative * (mantissa << max(exponent, 0)), 1 << max(-exponent, 0)
    if isinstance(number, Decimal) and abs(number.adjusted()) > _LARGEST_EXPONENT:
        return None
    if is_kind(number, "sage.RealNumber"):
        is_huge = number and abs(number.sign_mantissa_exponent()[2]) > _LARGEST_EXPONENT
        return None if is_huge else number.exact_rational().as_integer_ratio()
    return number.as_integer_ratio() if hasattr(number, "as_integer_ratio") else None
