r"""
What shifted tableaux cost, by estimates that are fitted to timings
"""

from __future__ import annotations

from math import log2, sqrt

from sage_nps import kernel
from sage_nps.bijection.costs import likely_exchanges, may_take_too_long
from sage_nps.complexity.costs import estimated_sub_shapes
from sage_nps.complexity.moduli import prime_count
from sage_nps.inputs.costs import clipped, require_cells
from sage_nps.inputs.fillings import Filling
from sage_nps.kernel.diagrams import Shape, ShiftedDiagram
from sage_nps.runtime.limits import TooLargeError, has_room, require

_AVERAGE, _INSTEAD = "the shifted average", "nps_simulate, or limit_shape on the double"
_SLIDE = 5e-7  # the seconds of one exchange in Python


def require_shifted_cells(shape: Shape) -> None:
    """Refuse a shape whose tableau would pass the limits. Sage makes an object for each entry."""
    require_cells(shape)
    require(f"a shifted tableau of {sum(shape)} cells", 2e-6 * sum(shape), 500 * sum(shape))


def bijection_seconds(filling: Filling) -> float:
    """Guess the time of the bijection, if it might pass the limit."""
    shape, ranks, _ = filling
    return _SLIDE * likely_exchanges(shape, ranks) if may_take_too_long(shape, _SLIDE) else 0


def require_inverse(shape: Shape) -> float:
    """Return the time of the inverse, which sweeps a row for each of its cells, or raise."""
    require_shifted_cells(shape)
    seconds = 2e-7 * sum(length * (length + 2 * (len(shape) - i)) for i, length in enumerate(shape))
    require("the inverse", seconds)
    return seconds


def fastest_algorithm(shape: Shape) -> str:
    """Return the name of the faster algorithm for the average of a nonempty shape."""
    seconds, _, memory = _convolution_cost(shape, None)
    costs = {"convolution": (seconds, memory), "lattice": _lattice_cost(shape)}
    return min(costs, key=lambda name: (not has_room(costs[name][1]), costs[name][0]))


def require_lattice(shape: Shape) -> None:
    """Refuse a sum over the sub-shapes that would pass the limits."""
    require(_AVERAGE, *_lattice_cost(shape), _INSTEAD)


def require_convolution(shape: Shape, bits: int | None = None) -> tuple[float, float]:
    r"""
    Return the seconds and the bytes for one prime, or refuse the convolution.

    Without the ``bits`` of the denominator, this counts with the fewest primes.
    """
    seconds, each, memory = _convolution_cost(shape, bits)
    require(_AVERAGE, seconds, memory, _INSTEAD)
    if 4 * shape[0] >= kernel.LONGEST:
        raise TooLargeError(f"{_AVERAGE} has a fixed limit of 2^22 columns; use {_INSTEAD}")
    return each, memory


def _convolution_cost(shape: Shape, bits: int | None) -> tuple[float, float, float]:
    """Estimate the seconds in all, those of one prime, and the bytes."""
    rows, first, degree = len(shape), *map(float, clipped((shape[0], sum(shape[:4]))))
    if kernel.COMPILED:
        steps = 2000 + first * (
            400 + 10 * rows + (16 * first + 5 * degree) * 0.19 * log2(4 * first)
        )
    else:
        steps = first * (rows + first * (50 + first**0.6))
    each = steps * kernel.RESIDUE_STEP
    once = 1.5e-4 + 3e-7 * first**2 / log2(1 + first)  # the denominator
    # lcm(1, ..., K) has about K / log(2) bits.
    return once + prime_count(bits or degree / 0.7) * each, each, 6000 * first


def _lattice_cost(shape: Shape) -> tuple[float, float]:
    shape = ShiftedDiagram(clipped(shape))
    size, rows, lower_cells = sum(shape), len(shape), sum(shape[1:]) or 1
    count, lower = estimated_sub_shapes(shape)
    widest = min(lower, 2 * sqrt(rows) * count / size + 1)  # the most sub-shapes of one size
    # The lengths of a count of tableaux and of a weight, in the 30-bit digits of Python.
    count_digits = 1 + lower_cells * log2(2 * rows * size / lower_cells) / 60
    weight_digits = 1 + size / 20
    step = 5e-7 + 2e-9 * (count_digits + 4) * weight_digits
    memory = 2 * widest * (200 + 8 * rows + 8 * count_digits + 4 * weight_digits)
    return count * rows * step / 2, memory
