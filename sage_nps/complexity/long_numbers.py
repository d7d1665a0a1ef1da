r"""
Long sums and products that can be interrupted

Sage's ``balanced_sum`` and ``prod`` also combine terms of equal length, but cannot be
interrupted within one long addition or multiplication.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational

# Fractions of this length are added in a tenth of a second.
_QUICK_BITS = 10**6


def product(factors: Iterable[Any]) -> Integer:
    """Return the product of integers, multiplied by halves to keep the numbers short."""
    return _by_halves(Integer._mul_, list(map(Integer, factors)) or [Integer(1)])


def sum_of_fractions(fractions: list[tuple[int, int]]) -> Rational:
    r"""
    Return the sum of pairs (numerator, denominator), added by halves to keep the numbers short.
    """
    return sum_of_rationals([Rational(fraction) for fraction in fractions])


def sum_of_rationals(terms: list[Rational]) -> Rational:
    """Return the sum, added by halves to keep the numbers short."""
    return _by_halves(_add, terms or [Rational(0)])


def quotient(top: Integer, bottom: Integer) -> Rational:
    """Return the reduced fraction."""
    # Of all Sage's ways to reduce a fraction, only the method _mul_ can be interrupted.
    return Rational(top)._mul_(~Rational(bottom))


def _add(x: Rational, y: Rational) -> Rational:
    if max(x.denominator().nbits(), y.denominator().nbits()) < _QUICK_BITS:
        return x + y
    top = x.numerator() * y.denominator() + y.numerator() * x.denominator()
    return quotient(top, x.denominator() * y.denominator())


def _by_halves(combine: Callable, terms: list) -> Any:
    """Combine neighbouring terms in pairs, until one is left."""
    while len(terms) > 1:
        unpaired = terms[-1:] if len(terms) % 2 else []
        terms = [combine(x, y) for x, y in zip(terms[::2], terms[1::2])] + unpaired
    return terms[0]
