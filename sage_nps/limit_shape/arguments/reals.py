r"""
The kinds of real number that limit shapes take
"""

from __future__ import annotations

import math
import numbers
from decimal import Decimal
from typing import Any

import numpy as np
from sage.rings.infinity import InfinityElement
from sage.rings.integer import Integer
from sage.rings.qqbar import AA
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression, RingElement

from sage_nps.inputs.kinds import describe, is_kind, native, shown
from sage_nps.inputs.options import is_residue
from sage_nps.limit_shape.geometry.exact_reals import from_algebraic
from sage_nps.runtime.interrupts import symbolic_work
from sage_nps.runtime.threads import in_main_thread, require_main_thread

# Sage evaluates these without PARI.
ELEMENTARY = frozenset(
    "add_vararg mul_vararg pow lt le gt ge eq ne tuple abs max min exp log sin cos tan arcsin "
    "arccos arctan arctan2 sinh cosh tanh arcsinh arccosh arctanh cases piecewise".split()
)


def as_real(name: str, value: Any) -> Any:
    r"""
    Return a finite real number as an exact number, or as a ``float`` if it is inexact.

    EXAMPLES::

        sage: from sage_nps.limit_shape.arguments.reals import as_real
        sage: [as_real("x", x) for x in (1/2, AA(8).sqrt(), 0.5 * sqrt(2))]
        [1/2, 2*sqrt(2), 0.7071067811865476]
        sage: as_real("x", I)
        Traceback (most recent call last):
        ...
        TypeError: x must be a real number, not I
    """
    if isinstance(value, float) and math.isfinite(value):
        return float(value)
    value = _native(value)
    if isinstance(value, (Integer, Rational)):
        return QQ(value)
    if isinstance(value, numbers.Rational) and not isinstance(value, (bool, np.timedelta64)):
        return QQ((int(value.numerator), int(value.denominator)))
    with symbolic_work(when=not isinstance(value, numbers.Real)):
        return _as_other_real(name, value)


def _as_other_real(name: str, value: Any) -> Any:
    if isinstance(value, Expression) and value.is_numeric() and not value.is_infinity():
        return as_real(name, value.pyobject())
    approximation = as_float(name, value)
    if not math.isfinite(approximation):
        raise ValueError(f"{name} must be finite, not {value}")
    if isinstance(value, Expression):
        return value if value.is_exact() else approximation
    if isinstance(value, RingElement) and value.parent().is_exact():
        require_main_thread(f"exact arithmetic with an algebraic number, as {name} is,")
        return from_algebraic(AA(value))
    return approximation


def as_float(name: str, value: Any) -> float:
    """Return a real number, which may be infinite, as a float."""
    value = _native(value)
    with symbolic_work(when=not isinstance(value, numbers.Real)):
        return _as_float(name, value)


def _as_float(name: str, value: Any) -> float:
    is_number = _is_number(value)
    if is_number:
        require_thread_safe(value)
        try:
            return float(value)
        except OverflowError:
            return math.inf if value > 0 else -math.inf
        except (TypeError, ValueError, ArithmeticError, RuntimeError):
            pass
    text = shown(value) if is_number or isinstance(value, str) else describe(value)
    raise TypeError(f"{name} must be a real number, not {text}")


def require_thread_safe(value: Any) -> None:
    """Outside the main thread, refuse a number or a formula whose evaluation may call PARI."""
    if in_main_thread() or isinstance(value, (numbers.Real, InfinityElement)):
        return
    if not isinstance(value, Expression):
        if isinstance(value, Element) or is_kind(value, "cypari2.Gen"):
            require_main_thread(f"computing with a number of type {type(value).__name__}")
    elif value.is_numeric():
        require_thread_safe(value.pyobject())
    elif (function := value.operator()) is not None:
        name = getattr(function, "__name__", None) or getattr(function, "name", function.__str__)()
        if name not in ELEMENTARY:
            require_main_thread(f"evaluating the function {name}")
        for operand in value.operands()[name == "piecewise" :]:
            require_thread_safe(operand)


def _native(value: Any) -> Any:
    return value if isinstance(value, (np.timedelta64, np.datetime64)) else native(value)


def _is_number(value: Any) -> bool:
    if isinstance(value, (bool, np.timedelta64)):
        return False
    if isinstance(value, (numbers.Real, Decimal, Expression, InfinityElement)):
        return True
    if isinstance(value, RingElement):
        return not (is_residue(value) or is_kind(value, "sage.pAdicGenericElement"))
    return is_kind(value, "sympy.Expr", "mpmath.mpnumeric")
