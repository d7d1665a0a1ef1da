r"""
The errors of numerical results

A numerical method returns a value and an estimate of its error. That estimate adds the
error of the quadrature rule to the effect of the curve's own
:class:`~sage_nps.limit_shape.geometry.arcs.ErrorBudget`.
"""

from __future__ import annotations

import math
from typing import Any

from sage.rings.real_double import RDF

from sage_nps.limit_shape.geometry.arcs import EPSILON, Arcs


def model_error(arcs: Arcs, value: float, u_weight: float, v_weight: float) -> float:
    r"""
    Return how much rounding and the errors of the arcs can change a constant.

    An area that is added at `(u, v)` changes the constant by at most
    ``u_weight * u + v_weight * v`` times as much. It also changes the dilation
    to the area 1, which acts on the whole ``value``.
    """
    budget = arcs.error_budget
    weights = u_weight * budget.us + v_weight * budget.vs + 1.5 * abs(value)
    return float((budget.areas * weights).sum()) + 16 * EPSILON * abs(value)


def within_tolerance(what: str, estimate: tuple[float, float], tolerance: float, arcs: Arcs) -> Any:
    """Return the value of ``(value, error)`` in ``RDF``, or raise if the error is too large."""
    value, error = estimate
    if not (math.isfinite(value) and error <= tolerance * max(1, abs(value))):
        noise = arcs.error_budget.noise
        to_blame = noise and min(error / 100, tolerance / 4) < model_error(arcs, value, 1, 1)
        cause = f", since the curve's function has noise of about {noise:.1g}" if to_blame else ""
        raise ArithmeticError(
            f"{what} misses the tolerance {tolerance:g}: the estimate {value:.10g} has an error "
            f"of about {error:.1g}{cause}; pass a larger tolerance"
        )
    return RDF(value)
