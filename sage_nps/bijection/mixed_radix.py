r"""
Numbers whose digits each have a base of their own

Both directions split the digits in halves, since one digit at a time is quadratic.
"""

from __future__ import annotations

from sage.misc.misc_c import prod
from sage.rings.integer import Integer


def number_of(digits: list[int], bases: list[int]) -> Integer:
    r"""
    Return the number with these digits, the leading one first.

    EXAMPLES::

        sage: from sage_nps.bijection.mixed_radix import number_of
        sage: number_of([1, 0, 5], [24, 60, 60])
        3605
    """
    if len(bases) < 2:
        return Integer(sum(digits))
    half = len(bases) // 2
    high, low = number_of(digits[:half], bases[:half]), number_of(digits[half:], bases[half:])
    return high * _product(bases[half:]) + low


def digits_of(number: Integer, bases: list[int]) -> list[int]:
    """Undo :func:`number_of`."""
    if len(bases) < 2:
        return [int(number)] * len(bases)
    half = len(bases) // 2
    high, low = number.quo_rem(_product(bases[half:]))
    return digits_of(high, bases[:half]) + digits_of(low, bases[half:])


def _product(bases: list[int]) -> Integer:
    return prod([*map(Integer, bases)])
