r"""
The constant of the worst case, numerically
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from sage_nps.limit_shape.geometry.arcs import EPSILON, Arcs
from sage_nps.limit_shape.geometry.boundary import valley_layers
from sage_nps.limit_shape.integrals.errors import model_error
from sage_nps.limit_shape.integrals.quadrature import single_integrals

# Cuts that crowd towards the ends show the rule any narrow feature there.
_CUTS = np.array([0, 0.002, 0.05, math.pi / 2 - 0.05, math.pi / 2 - 0.002, math.pi / 2])


def worst_constant(arcs: Arcs, tolerance: float) -> tuple[float, float]:
    r"""
    Return the limit of `W / n^{3/2}`, and an estimate of its error.

    This is the sum over layers of
    :meth:`~sage_nps.limit_shape.geometry.polygon.Polygon.worst_constant`, with curved sides.
    """
    top = max(arcs.heights)
    heights = np.array([top, *arcs.heights, top])
    layers = np.array(list(valley_layers(heights.tolist())), int).reshape(-1, 4)
    direction = np.array([-1, 1])[:, None, None]

    def valleys(labels: Any, angles: Any) -> Any:
        left, right, low, high = layers[labels].T[:, :, None]
        sides, low, high = np.array([left, right]) - 1, heights[low], heights[high]
        pieces = sides.clip(0, arcs.count - 1)
        # The substitution smooths the square roots at a rounded peak or floor.
        level = direction * (low + (high - low) * np.sin(angles) ** 2)
        u, v, _, _ = arcs.at(pieces, arcs.parameters_at(pieces, direction, direction, level))
        left, right = np.where(sides == pieces, u - v, level)
        return [(right - left) ** 2 * (high - low) * np.sin(2 * angles) / 8]

    value, error, rounding = top**3 / 6, 0.0, 2 * EPSILON * top**3
    if len(layers):
        labels, k = np.divmod(np.arange(len(layers) * (len(_CUTS) - 1)), len(_CUTS) - 1)
        aim = max(tolerance / 1000, rounding) / max(1, value)
        (total,), error = single_integrals(
            (labels, _CUTS[k], _CUTS[k + 1]), valleys, aim, 2e5, 1024
        )
        value -= float(total)
    # A peak that is too high or too low counts for all points that can slide to it.
    budget = arcs.error_budget
    peaks = min((budget.heights * budget.us * budget.vs).sum(), budget.heights.max(initial=0))
    return value, error + rounding + float(peaks) + model_error(arcs, value, 1, 1)
