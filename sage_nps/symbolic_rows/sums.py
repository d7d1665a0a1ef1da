r"""
The average as one hypergeometric sum for each pair of rows

The *particles* of a shape with `r` rows are `l_i = \lambda_i + r - i`, for `i = 1, \ldots, r`.
A pair of them is written `a > b`, with `z = a - b`, and `w` runs over the others. `\kappa` is
the sum of the contents `j - i`. The manual's page on any shape proves both formulas.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import Any

from sage.functions.other import binomial
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_nps.complexity.average.row_pairs import polynomial_part
from sage_nps.kernel.diagrams import particles
from sage_nps.runtime.interrupts import with_checkpoints
from sage_nps.symbolic.functions import finite_sum, index_symbol, lazy_binomial


def three_row_sums(rows: list[Expression]) -> Expression:
    r"""
    Return `C = \kappa/2 - 1 - \sum_{a > b} (w z / Q + 2 \sum_{k=1}^b s_k (1 - a k / Q))`.

    Here `Q = (a - w)(b - w)`, and `s_k` is term `k` of the single sum on two rows.
    """
    k = _index(rows)
    total = polynomial_part(rows).expand() + 3
    for a, b, (w,) in pairs(particles(rows)):
        z, Q = a - b, (a - w) * (b - w)
        s = (-1) ** k * binomial(b, k) / ((2 * k - 1) * lazy_binomial(z + 2 * k - 1, 2 * k - 1))
        total -= w * z / Q + 2 * finite_sum(s * (1 - a * k / Q), k, 1, b)
    return total


def pair_sums(rows: list[Expression]) -> Expression:
    r"""
    Return `C = \kappa/2 - \binom{r+1}{3} + \sum_{a > b} (z \eta_a - z (H_a - H_z) + S_{ab})`.

    Here `\eta_a` sums `1/(a - w)` over all other particles, and `S_{ab}` is the sum over
    `1 \leq k \leq b` of `\binom{b}{k} / \binom{a+k}{k}` times :func:`move_weight`.
    """
    k, places = _index(rows), particles(rows)
    terms = [polynomial_part(rows).expand()]
    for i, a in enumerate(places):
        eta = SR.sum(1 / (a - w) for w in places[:i] + places[i + 1 :])
        terms.append(SR.sum(a - b for b in places[i + 1 :]) * eta)
    for a, b, others in with_checkpoints(pairs(places)):
        # As a sum, H_a - H_z has b terms however long the upper row is.
        terms.append(-(a - b) * finite_sum(1 / (a - b + k), k, 1, b))
        share = binomial(b, k) / lazy_binomial(a + k, k)
        terms.append(finite_sum(share * move_weight(a, b, k, others), k, 1, b))
    return SR.sum(terms)


def move_weight(a: Any, b: Any, k: Any, others: list[Any]) -> Any:
    r"""
    Return `\frac{(z + 2k)^2}{k (z + k)} \prod_w \frac{(a + k - w)(b - k - w)}{(a - w)(b - w)}`.

    It belongs to the move of `a` to `a + k` and of `b` to `b - k`, and vanishes if either
    lands on another particle.
    """
    weight = (a - b + 2 * k) ** 2 / (k * (a - b + k))
    for w in others:
        weight *= (a + k - w) * (b - k - w) / ((a - w) * (b - w))
    return weight


def pairs(places: list[Any]) -> Iterator[tuple[Any, Any, list[Any]]]:
    """Yield each pair of particles, the larger first, with the list of the others."""
    for i, j in combinations(range(len(places)), 2):
        yield places[i], places[j], [w for n, w in enumerate(places) if n not in (i, j)]


def _index(rows: list[Expression]) -> Expression:
    return index_symbol("k", [symbol for row in rows for symbol in row.variables()])
