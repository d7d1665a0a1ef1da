r"""
The exact average, and the choice of an algorithm
"""

from __future__ import annotations

from array import array
from math import factorial, isfinite, log2
from typing import Any

from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.bijection.maps import typical_seconds
from sage_nps.complexity.average.convolution import convolution_cost, convolved_average
from sage_nps.complexity.average.hook_expansion import expanded_average
from sage_nps.complexity.average.rectangle import rectangle_average, rectangle_cost
from sage_nps.complexity.average.row_pairs import row_pairs_average, row_pairs_cost
from sage_nps.complexity.average.two_row import single_sum_cost, two_row_average
from sage_nps.complexity.bounds import lower_bound_cost, nps_lower_bound
from sage_nps.complexity.distribution import custom_order, sweep
from sage_nps.complexity.sub_shapes import lattice_average
from sage_nps.inputs.fillings import as_order
from sage_nps.inputs.kinds import clipped, shown
from sage_nps.kernel.diagrams import Diagram, Shape, conjugate
from sage_nps.limits import TooLargeError, has_room, require
from sage_nps.runtime.extras import needs
from sage_nps.runtime.workers import Workers, progress_bar

ALGORITHMS = (
    None,
    "hook_expansion",
    "two_row",
    "lattice",
    "enumeration",
    "rectangle",
    "row_pairs",
    "convolution",
)


def integer_average(
    shape: Shape,
    algorithm: str | None = None,
    workers: Workers = Workers(None, None, False),  # noqa: B008
    order: Any = "column",
) -> Rational:
    """Return `C` by one of the ``ALGORITHMS``; by default by the fastest, with no progress bar."""
    progress = workers.progress
    visits = custom_order(shape, order)
    if algorithm == "enumeration":
        return enumerated_average(shape, progress, visits)
    if visits is not None:
        if algorithm is not None:
            raise ValueError(
                f"the algorithm {algorithm!r} needs column or row order; "
                "for this order the choices are None, 'enumeration'"
            )
        if not _is_hook(shape):  # on a hook, all orders have the same distribution
            fillings, exchanges, _ = sweep("average", shape, visits, progress)
            return Rational((exchanges, fillings))
    wide = _widened(shape)
    if algorithm is None:
        if _is_hook(wide):
            return nps_lower_bound(wide)  # which is exact on a hook
        algorithm = fastest_algorithm(wide)
    if algorithm == "convolution":
        return convolved_average(wide, workers)
    if algorithm == "row_pairs":
        return row_pairs_average(wide, progress)
    if algorithm == "rectangle":
        if shape[:1] != shape[-1:]:
            raise ValueError(
                "the algorithm 'rectangle' needs rows of equal length, "
                f"but the first has {shown(shape[0])} cells and the last {shown(shape[-1])}"
            )
        return rectangle_average(len(wide), max(wide, default=0), progress)
    if algorithm == "hook_expansion":
        return expanded_average(wide, workers)
    if algorithm == "lattice":
        return lattice_average(Diagram(wide), progress, "algorithm=None")
    if len(wide) > 2:
        raise ValueError(
            "the algorithm 'two_row' needs at most two rows or two columns, "
            f"but the shape has {len(shape)} rows and {shape[0]} columns"
        )
    return two_row_average(*(*wide, 0, 0)[:2])


def numerical_average(shape: Shape, workers: Workers) -> float:
    """Return `C` to twelve digits, by the integral, or by an exact algorithm if that is quicker."""
    wide = _widened(shape)
    if len(wide) + max(wide, default=0) > _SMALL_SPAN:
        cost = integral_cost(wide)
        is_too_large, seconds = min(map(_rank, _exact_costs(wide).values()))
        # The exact estimates count with the fewest primes, and most shapes need twice as many.
        if _rank(cost) < (is_too_large, 2 * seconds):
            require("the numerical average", *cost, "limit_shape or nps_average_asymptotics")
            with needs("the numerical average", "numpy", "scipy"):
                from sage_nps.complexity.average.integral import integrated_average

            return integrated_average(wide, workers, *cost)
    if not isfinite(value := float(integer_average(wide, None, workers))):
        raise OverflowError("the average is beyond the range of a float; use exact=True")
    return value


def _widened(shape: Shape) -> Shape:
    """Return the shape or its conjugate, whichever has no more rows than columns."""
    return conjugate(shape) if shape and len(shape) > shape[0] else shape


def _is_hook(shape: Shape) -> bool:
    return len(shape) < 2 or shape[1] == 1


# --- The average from its definition


def enumerated_average(
    shape: Shape, progress: bool | None = None, visits: array | None = None
) -> Rational:
    """Return the average complexity by sorting all `n!` fillings, by default in column order."""
    require_enumeration(shape, "algorithm=None")
    with progress_bar("sorting every filling", progress) as report:
        total = kernel.total_exchanges(shape, visits or as_order(shape, "column"), report)
    return Rational((total, factorial(sum(shape))))


# --- Estimates of cost, fitted to timings


# On more cells the sum of the exchanges over all fillings could pass 64 bits.
_MOST_ENUMERATED_CELLS = 18
# Up to so many rows and columns the work in Python counts, and the hook expansion has the least.
_SMALL_SPAN = 64


def fastest_algorithm(shape: Shape) -> str:
    """Return the name of the fastest algorithm for a shape that is no hook."""
    if len(shape) == 2:
        return "two_row"
    if kernel.COMPILED and len(shape) + shape[0] <= _SMALL_SPAN:
        return "hook_expansion"
    costs = _exact_costs(shape)
    return min(costs, key=lambda name: _rank(costs[name]))


def _exact_costs(shape: Shape) -> dict[str, tuple[float, float]]:
    """
    Return the seconds and the bytes of each algorithm that can be the fastest on a large shape.
    """
    if _is_hook(shape):
        return {"hook": lower_bound_cost(shape)}
    if len(shape) == 2:
        return {"two_row": single_sum_cost(*shape)}
    costs = {"row_pairs": row_pairs_cost(shape), "convolution": convolution_cost(shape)[:2]}
    if shape[0] == shape[-1]:
        costs["rectangle"] = rectangle_cost(len(shape), shape[0])
    return costs


def _rank(cost: tuple[float, float]) -> tuple[bool, float]:
    return not has_room(cost[1]), cost[0]


def integral_cost(shape: Shape) -> tuple[float, float]:
    """Estimate the seconds of the two runs of the integral, and the bytes of one thread."""
    span = len(shape) + float(clipped(shape[:1])[0])
    corners, depth = len(set(shape)), log2(span)
    outer = 1e-4 * depth**3 + 6e-5 * corners * log2(2 + span / corners) ** 3
    return 0.01 + 8e-6 * span + outer * (
        0.7 if kernel.COMPILED else 30 + len(shape) / 2
    ), 600 * span


def require_enumeration(shape: Shape, instead: str) -> None:
    """Refuse a shape that has too many fillings to sort them all."""
    size = sum(shape)
    what = f"sorting all {size}! fillings"
    if size > _MOST_ENUMERATED_CELLS:
        raise TooLargeError(
            f"{what} is beyond the fixed limit of {_MOST_ENUMERATED_CELLS} cells; use {instead}"
        )
    require(what, factorial(size) * typical_seconds(shape), instead=instead)
