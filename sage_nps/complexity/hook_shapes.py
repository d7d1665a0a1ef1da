r"""
The number of exchanges on a hook, in any order

The arm and the leg are sorted by insertion, and then the corner slides into one of them. So the
exchanges are a sum of three independent parts: the inversions of the arm, those of the leg, and
the distance of a uniform cell from the corner. The manual has the proof.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from itertools import accumulate, chain
from math import comb
from operator import sub

from sage_nps.kernel.diagrams import Shape


def arm_and_leg(shape: Shape) -> tuple[int, int] | None:
    """Return the arm and the leg of a hook, or ``None`` for any other shape."""
    return (shape[0] - 1, len(shape) - 1) if shape and sum(shape[1:2]) < 2 else None


def hook_counts(arm: int, leg: int, report: Callable[[float], None]) -> list[int]:
    """Return how many fillings need 0, 1, 2, ... exchanges."""
    counts = [1] + [2] * min(arm, leg) + [1] * abs(arm - leg)
    degree = len(counts) + comb(arm, 2) + comb(leg, 2)
    for k in sorted(chain(range(2, arm + 1), range(2, leg + 1))):
        # Multiply by 1 - q^k, and divide by 1 - q.
        counts = list(accumulate(map(sub, counts + [0] * (k - 1), [0] * k + counts)))
        report((len(counts) / degree) ** 2)
    shares = comb(arm + leg, arm)
    return [shares * count for count in counts]


def hook_variance(arm: int, leg: int) -> Fraction:
    """Return the variance of the number of exchanges."""
    lines, cells = (arm, leg), arm + leg + 1
    inversions = Fraction(sum(k * (k - 1) * (2 * k + 5) for k in lines), 72)
    mean = Fraction(sum(k * (k + 1) for k in lines), 2 * cells)
    square = Fraction(sum(k * (k + 1) * (2 * k + 1) for k in lines), 6 * cells)
    return inversions + square - mean**2
