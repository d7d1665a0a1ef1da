r"""
Random streams

Sage's generator is one global sequence behind the GIL. A simulation needs a
stream for each sample, the same on every thread and machine, so the kernel has
its own: Blackman and Vigna's xoshiro256**, started by the SplitMix64 mixer.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

_MASK = 2**64 - 1


def stream(key: Iterable[int], number: int) -> Iterator[int]:
    r"""
    Yield the 64-bit words of the stream with this number.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.generator import stream
        sage: next(stream([1, 2, 3, 4], 0)) == next(stream([1, 2, 3, 4], 1))
        False
    """
    a, b, c, d = (_mix(word + (number + 1) * 0x9E3779B97F4A7C15 & _MASK) for word in key)
    while True:
        yield _rotate(b * 5 & _MASK, 7) * 9 & _MASK
        c, d = c ^ a, d ^ b
        a, b, c, d = a ^ d, b ^ c, c ^ (b << 17 & _MASK), _rotate(d, 45)


def below(words: Iterator[int], bound: int) -> int:
    r"""
    Return an exactly uniform integer in ``range(bound)``, by Lemire's rejection.

    EXAMPLES:

    The word 0 would favour one of three outcomes, so it is passed over::

        sage: from sage_nps.kernel.plain.generator import below
        sage: below(iter([0, 2^63]), 3)
        1
    """
    while True:
        result, fraction = divmod((next(words) >> 32) * bound, 2**32)
        if fraction >= 2**32 % bound:
            return result


def _mix(word: int) -> int:
    word = (word ^ word >> 30) * 0xBF58476D1CE4E5B9 & _MASK
    word = (word ^ word >> 27) * 0x94D049BB133111EB & _MASK
    return word ^ word >> 31


def _rotate(word: int, bits: int) -> int:
    return (word << bits | word >> 64 - bits) & _MASK
