r"""
What it costs to evaluate a formula

The estimates are fitted to timings, and rational, since a float could overflow.
"""

from __future__ import annotations

from sage.rings.integer import Integer

from sage_nps.runtime.limits import require

_SHORT_BITS = 10**5


def require_number(bits: Integer) -> None:
    """Refuse an exact power or binomial of this size, if it is too costly."""
    if bits > _SHORT_BITS:
        seconds = bits * bits.nbits() ** 2 / 10**9
        require("this exact value", seconds, 3 * bits, instead="floating-point numbers")


def require_harmonic(length: Integer) -> None:
    """Refuse an exact harmonic number, if it is too costly."""
    require_number(10 * length)


def require_terms(terms: int, repeats: int) -> None:
    """Refuse a sum of so many terms, if to add it up ``repeats`` times is too costly."""
    if terms * repeats > 100:
        bits = 3 * Integer(terms) * terms.bit_length()
        seconds = repeats * (terms * 30_000 + bits * bits.nbits() ** 2) / 10**9
        require(f"a sum of {terms} terms", seconds, 3 * bits, instead="shorter rows")


def require_precision(bits: int) -> None:
    """Refuse to evaluate with balls of this precision, if it is too costly."""
    require("this precision", seconds=Integer(bits) ** 2 / 10**9, instead="fewer digits")
