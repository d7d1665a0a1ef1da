r"""
What semistandard tableaux and plane partitions cost, by estimates that are fitted to timings
"""

from __future__ import annotations

from sage_nps.bijection.costs import SampleCost
from sage_nps.inputs.costs import require_cells, require_indices
from sage_nps.kernel import tabloid_loops
from sage_nps.kernel.diagrams import Shape, distance_sum
from sage_nps.runtime.limits import require


def require_random_tabloid(shape: Shape, max_entry: int) -> None:
    """Refuse to draw and sort a content tabloid, if that would pass the limits."""
    require_cells(shape)
    memory = sum(shape) * (150 + max_entry.bit_length() // 2)
    require("sorting a random tabloid", sample_cost(shape, max_entry).seconds, memory)


def sample_cost(shape: Shape, max_entry: int) -> SampleCost:
    """Estimate the cost of drawing and sorting one content tabloid."""
    require_indices(sum(shape), "a smaller shape")
    step = tabloid_loops(max_entry)[1]
    seconds = (distance_sum(shape) / 2 + 10 * sum(shape)) * step
    return SampleCost(seconds, 1000 + (sum(shape) + len(shape)) * (16 if step < 1e-8 else 150))


def require_plane_partition(rows: int, columns: int, height: int) -> None:
    """Refuse a box whose table of heights would pass the limits."""
    places = rows * (columns + 1)
    cost = min(places, 10**20) * 2e-7, places * (150 + height.bit_length() // 2)
    require("this plane partition", *cost, instead="a smaller box")
