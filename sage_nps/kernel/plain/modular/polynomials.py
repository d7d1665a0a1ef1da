r"""
Factorials and products of polynomials modulo a prime
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import accumulate


def factorials(top: int, prime: int) -> tuple[list[int], list[int]]:
    r"""
    Return `0!, \ldots, top!` and their inverses.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.modular.polynomials import factorials
        sage: factorials(3r, 7r)
        ([1, 1, 2, 6], [1, 1, 4, 6])
    """
    values = list(accumulate(range(1, top + 1), lambda a, k: a * k % prime, initial=1))
    return values, [pow(value, -1, prime) for value in values]


def product(a: list[int], b: list[int], prime: int) -> list[int]:
    r"""
    Multiply two lists of coefficients, by one product of long integers.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.modular.polynomials import product
        sage: product([1r, 1r], [1r, -1r], 7r)
        [1, 0, 6]
    """
    width = (2 * prime.bit_length() + len(a).bit_length()) // 8 + 1
    x, y = (pack((c % prime for c in factor), width) for factor in (a, b))
    return [c % prime for c in unpack(x * y, width, len(a) + len(b) - 1)]


def pack(coefficients: Iterable[int], width: int) -> int:
    """Return the value of a polynomial at `256^{width}`, which must exceed its coefficients."""
    return int.from_bytes(b"".join(c.to_bytes(width, "little") for c in coefficients), "little")


def unpack(value: int, width: int, length: int | None = None) -> list[int]:
    """Undo :func:`pack`. Without a ``length``, the list ends at its last nonzero coefficient."""
    size = (value.bit_length() + 7) // 8 if length is None else length * width
    digits = value.to_bytes(size, "little")
    return [int.from_bytes(digits[k : k + width], "little") for k in range(0, size, width)]
