r"""
The paper's lower bound for the average

Its integrand is `(a + \ell)/2 - a \ell / (a + \ell)`. The first term is a moment.
The second is integrated over the two ends of the hook, in one cell for each pair
of arcs. The content is linear on an arc, and `a + \ell` is the difference of the
two contents. So the integrand is a polynomial over a linear form, and the order
of the Gauss rule that a cell needs is known beforehand from its distance to the
pole. Nothing is judged from samples, which a thin shape could deceive.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from sage_nps.limit_shape import costs
from sage_nps.limit_shape.geometry.arcs import Arcs, gauss
from sage_nps.limit_shape.integrals.errors import model_error

_BATCH = 2**16


def average_lower_bound(arcs: Arcs, tolerance: float) -> tuple[float, float]:
    r"""Return the integral of `(a^2 + \ell^2) / (2 (a + \ell))`, and a bound on its error."""
    costs.require_lower_bound(float(arcs.degrees.sum()))
    aim = tolerance / 100
    total, indices = _within_arcs(arcs), np.arange(arcs.count)
    rows = _BATCH // arcs.count + 1
    for start in range(0, arcs.count, rows):
        first, second = np.nonzero(indices[start : start + rows, None] < indices)
        total += _between_arcs(arcs, np.array([first + start, second]), aim)
    value = float(arcs.integral(0, 0.5, 0.5) - total)
    return value, aim * (1 + 8 * total) + model_error(arcs, value, 1, 1)


def _within_arcs(arcs: Arcs) -> float:
    r"""Return the integral of `a \ell / (a + \ell)` over the hooks with both ends on one arc."""
    nodes, weights = gauss(2 * arcs.degree + 1)
    pieces, total = np.arange(arcs.count)[:, None], 0.0
    lengths = (arcs.u_series[1] - arcs.v_series[1])[:, None]
    for t, weight in zip(nodes, weights):
        u, top, du, _ = arcs.at(pieces, t * nodes)
        end, v, _, dv = arcs.at(pieces, t)
        values = (end - u) * (top - v) * du * dv / lengths
        total -= weight * float((values * weights / (1 - nodes)).sum())
    return total


def _between_arcs(arcs: Arcs, pieces: Any, aim: float) -> float:
    r"""
    Return the integral of `a \ell / (a + \ell)` over the hooks that end on some pairs of arcs.

    In each array the first row is for the end of the leg, and the second for that of the arm.
    A cell that is nearer to the pole than it is long is halved, until it is negligible.
    """
    contents = arcs.u_series[0] - arcs.v_series[0]
    lengths = arcs.u_series[1] - arcs.v_series[1]
    starts, widths, total = np.zeros(pieces.shape), np.ones(pieces.shape), 0.0
    while pieces.size:
        sizes = widths * lengths[pieces]
        ends = contents[pieces] + starts * lengths[pieces]
        gaps, longer = ends[1] - ends[0] - sizes[0], np.maximum(*sizes)
        apart = gaps >= 0.99 * longer
        # The error falls by the size of the Bernstein ellipse through the pole, for each degree.
        terms = -math.log(aim) / np.log(1.7 + 4 * np.maximum(gaps / longer, 0.99))
        degrees = 3 * np.maximum(*arcs.degrees[pieces]) + terms
        orders = np.where(apart, np.ceil(degrees / 2), 0).astype(int)
        for order in np.flatnonzero(np.bincount(orders)[1:]) + 1:
            cells, step = np.flatnonzero(orders == order), _BATCH // order**2 + 1
            for some in (cells[k : k + step] for k in range(0, len(cells), step)):
                total += _rule(arcs, order, *(z.take(some, 1) for z in (pieces, starts, widths)))
        near = np.flatnonzero(~apart & (sizes[0] * sizes[1] * longer > aim / (4 * arcs.count)))
        pieces, starts, widths, sizes = (z[:, near] for z in (pieces, starts, widths, sizes))
        halved = np.array([sizes[0] >= sizes[1], sizes[0] < sizes[1]])
        widths = np.where(halved, widths / 2, widths)
        starts = np.hstack([starts, starts + halved * widths])
        pieces, widths = np.tile(pieces, 2), np.tile(widths, 2)
    return total


def _rule(arcs: Arcs, order: int, pieces: Any, starts: Any, widths: Any) -> float:
    r"""Return the Gauss rule of this order for `a \ell / (a + \ell)`, summed over some cells."""
    nodes, weights = (column[:, None] for column in gauss(order))
    u, top, du, _ = arcs.at(pieces[0], starts[0] + widths[0] * nodes)
    end, v, _, dv = arcs.at(pieces[1], starts[1] + widths[1] * nodes)
    arm, leg = end - u[:, None], top[:, None] - v
    values = arm * leg
    arm += leg
    values /= np.maximum(arm, 1e-150, out=arm)
    inner = np.einsum("ijk,jk->ik", values, dv * weights * widths[1])
    return -float((inner * du * weights * widths[0]).sum())
