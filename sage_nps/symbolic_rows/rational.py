r"""
The average as a rational function of the first row

The sums of :mod:`sage_nps.symbolic_rows.sums` end at the smaller particle of a pair, which is
an integer here. So they can be added up.
"""

from __future__ import annotations

from typing import Any

from sage.rings.integer import Integer

from sage_nps.complexity.average.row_pairs import polynomial_part
from sage_nps.kernel.diagrams import particles
from sage_nps.runtime.interrupts import with_checkpoints
from sage_nps.symbolic_rows.sums import move_weight, pairs
from sage_nps.two_row.formulas.exact_values import POLYNOMIALS, x


def rational_average(lower_rows: list[Integer]) -> Any:
    r"""
    Return `C` on a first row of length `x` above these rows, as an element of `\QQ(x)`.

    EXAMPLES::

        sage: from sage_nps.symbolic_rows.rational import rational_average
        sage: rational_average([2, 1])(4), Partition([4, 2, 1]).nps_average_complexity()
        (26/7, 26/7)
    """
    rows = [x, *lower_rows]
    top, *places = particles(rows)
    taken = set(places)
    total = polynomial_part(rows)
    # The pairs of two integers add only multiples of 1/(top - w). Fractions are slow to add.
    residues = dict.fromkeys(places, Integer(0))
    for i, a in enumerate(places):
        gaps = sum(a - b for b in places[i + 1 :])
        total += gaps * sum(1 / (a - w) for w in places if w != a)
        residues[a] -= gaps
    for a, b, others in with_checkpoints(pairs(places)):
        z = a - b
        total -= z * sum(1 / (z + k) for k in range(1, b + 1))
        for k in range(1, b + 1):
            if a + k not in taken and b - k not in taken:
                term = b.binomial(k) / (a + k).binomial(k) * move_weight(a, b, k, others)
                # The top particle multiplies it by 1 - k (z + k) / ((top - a) (top - b)).
                total += term
                residues[a] -= term * k * (z + k) / z
                residues[b] += term * k * (z + k) / z
    gaps = sum(top - b for b in places)
    for b in with_checkpoints(places):
        total += (gaps + residues[b]) / (top - b) + _pair_with_top(top, b, places)
    return total


def _pair_with_top(top: Any, b: Integer, places: list[Integer]) -> Any:
    """Return the two sums over `k` of the pair that has the symbolic particle."""
    others = [w for w in places if w != b]
    total, share = POLYNOMIALS.zero(), POLYNOMIALS.one()
    for k in with_checkpoints(range(1, b + 1)):
        share *= (b - k + 1) / (top + k)
        total -= (top - b) / (top - b + k)
        if b - k not in others:
            total += share * move_weight(top, b, k, others)
    return total
