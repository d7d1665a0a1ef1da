r"""
Integrals over many cells at once

SciPy's ``dblquad`` does not serve here. It calls Python once a point, and a
partition can have `10^5` pairs of sides. Its rule also has no node at the ends
of an interval, so it can step over a jump and still report a tiny error. This
module runs the Gauss--Lobatto rule, which has such nodes, on whole arrays of
intervals, and halves those whose last Legendre coefficients are too large.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.polynomial.legendre import legvander
from scipy.special import roots_jacobi

_ORDER = 11
_LOBATTO = np.array([-1, *roots_jacobi(_ORDER - 2, 1, 1)[0], 1])
_NODES = (_LOBATTO + 1) / 2
# From values at the nodes to the mean and to the last three Legendre coefficients.
_ANALYSIS = np.linalg.inv(legvander(_LOBATTO, _ORDER - 1))[[0, -3, -2, -1]].T
_MOST_ROUNDS = 60
_BATCH = 2**12


class EvaluationsLeft:
    """The number of evaluations that an integral may still spend on halving."""

    def __init__(self, evaluations: float) -> None:
        self.left = evaluations


def single_integrals(
    intervals: tuple[Any, Any, Any],
    integrand: Callable[[Any, Any], Any],
    tolerance: float,
    evaluations: float,
    batch: int = _BATCH,
) -> tuple[Any, float]:
    r"""
    Return some integrals over a union of intervals, and an estimate of the error of the first.

    ``integrand`` takes an array of labels and a matrix with a row of points for
    each, and returns a list of matrices. The other arguments are those
    of :func:`double_integral`. At most ``batch`` intervals are evaluated at once.
    """
    labels, lows, highs = (np.asarray(column) for column in intervals)

    def values(rows: Any, nodes: Any) -> tuple[Any, Any]:
        return np.asarray(integrand(labels[rows], nodes)), None

    owned = (np.zeros(len(labels), int), lows, highs)
    sums, errors = _adapt(values, owned, tolerance, 1.0, EvaluationsLeft(evaluations), batch)
    return sums[:, 0], float(errors[0])


def double_integral(
    outer: tuple[Any, Any, Any],
    inner: Callable[[Any, Any], tuple[Any, Any, Any, Any]],
    integrand: Callable[[Any, Any, Any, Any], Any],
    tolerance: float,
    evaluations: float,
) -> tuple[Any, float]:
    r"""
    Return some iterated integrals, and an estimate of the error of the first.

    An interval has a label, such as the index of an arc, and two ends.

    INPUT:

    - ``outer`` -- arrays ``(labels, lows, highs)`` of the outer intervals
    - ``inner`` -- takes arrays of outer labels and outer points; returns arrays
      ``(owners, labels, lows, highs)`` of inner intervals, where ``owners``
      are indices of outer points
    - ``integrand`` -- takes columns of outer labels, outer points and inner
      labels, and a matrix of inner points; returns a list of matrices
    - ``tolerance`` -- the error to aim for, relative if the integral exceeds 1
    - ``evaluations`` -- how many to spend on halving before giving up

    EXAMPLES:

    The area of a quarter of a disc::

        sage: import numpy as np
        sage: from sage_nps.limit_shape.integrals.quadrature import double_integral
        sage: def inner(labels, xs):
        ....:     return np.arange(len(xs)), labels, 0 * xs, np.sqrt(1 - xs * xs)
        sage: outer, one = ([0r], [0r], [1r]), lambda i, x, j, y: [1 + 0 * y]
        sage: double_integral(outer, inner, one, 1e-9r, 1e6r)[0].tolist()  # abs tol 1e-9
        [0.7853981634]
    """
    labels, lows, highs = (np.asarray(column) for column in outer)
    floor = 1 / float(np.sum(highs - lows))
    budget = EvaluationsLeft(evaluations)

    def inner_integrals(origins: Any, nodes: Any) -> tuple[Any, Any]:
        tags, points = np.repeat(labels[origins], _ORDER), nodes.ravel()
        owners, inner_tags, starts, ends = inner(tags, points)

        def values(rows: Any, inner_nodes: Any) -> tuple[Any, Any]:
            owner, tag = owners[rows, None], inner_tags[rows, None]
            return np.asarray(integrand(tags[owner], points[owner], tag, inner_nodes)), None

        # With a smaller tolerance, the outer rule does not mistake inner errors for features.
        sums, errors = _adapt(values, (owners, starts, ends), tolerance / 6, floor, budget, _BATCH)
        return sums.reshape(-1, *nodes.shape), errors.reshape(nodes.shape)

    owners = np.zeros(len(labels), int)
    sums, errors = _adapt(inner_integrals, (owners, lows, highs), tolerance * 0.6, 1.0, budget, 8)
    return sums[:, 0], float(errors[0])


def _adapt(
    function: Callable[[Any, Any], tuple[Any, Any]],
    intervals: tuple[Any, Any, Any],
    tolerance: float,
    floor: float,
    budget: EvaluationsLeft,
    batch: int,
) -> tuple[Any, Any]:
    r"""
    Return many integrals and their errors, halving intervals where needed.

    ``intervals`` are arrays ``(owners, lows, highs)``, where an owner is the index of the
    integral that the interval belongs to. ``function`` takes the indices of at most ``batch``
    intervals and a row of nodes within each. It returns matrices of values, and their errors
    or ``None``. An integral is done when its error is below ``tolerance`` times the larger of
    its absolute value and ``floor``.
    """
    owners, lows, highs = intervals
    origins = np.arange(len(owners))
    done: list[Any] = []  # rows: error of the rule, error of the values, the integrals
    for rounds in range(_MOST_ROUNDS + 1):
        for start in range(sum(block.shape[1] for block in done), len(origins), batch):
            rows = slice(start, start + batch)
            lengths = highs[rows] - lows[rows]
            values, noise = function(origins[rows], lows[rows, None] + lengths[:, None] * _NODES)
            series = values @ _ANALYSIS
            inherited = 0 * lengths if noise is None else noise @ _ANALYSIS[:, 0]
            own = abs(series[0, :, 1:]).sum(axis=1) / 2
            done.append(np.vstack([own, inherited, series[:, :, 0]]) * lengths)
        table, owner = np.hstack(done), owners[origins]
        totals = np.array([np.bincount(owner, row) for row in table])
        allowed = tolerance * np.maximum(floor, abs(totals[2]))
        share = allowed / np.bincount(owner)
        split = (totals[0] > allowed)[owner] & (table[0] > share[owner])
        budget.left -= 2 * _ORDER * int(split.sum())
        if not split.any() or budget.left < 0 or rounds == _MOST_ROUNDS:
            break
        middles = (lows[split] + highs[split]) / 2
        origins = np.concatenate([origins[~split], origins[split], origins[split]])
        lows = np.concatenate([lows[~split], lows[split], middles])
        highs = np.concatenate([highs[~split], middles, highs[split]])
        done = [table[:, ~split]]
    return totals[2:], totals[0] + totals[1]
