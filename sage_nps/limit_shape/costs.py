r"""
What the work on limit shapes costs

The estimates are fitted to timings. Each function raises ``TooLargeError`` if its
estimate is above the limits.
"""

from __future__ import annotations

from collections.abc import Callable

from sage_nps.runtime.limits import require, stopwatch

_FEWER_CORNERS = "a curve with fewer corners"


def require_polygon(points: int) -> None:
    """Check the cost of ``from_points``."""
    require(f"a polygon of {points} points", 3e-5 * points, 2000 * points, "fewer")


def require_array(points: int) -> None:
    """Check the cost of a height or a length at an array of points."""
    require(f"an array of {points} points", 3e-6 * points, 48 * points, "fewer points")


def require_partition(cells: float, rows: float, columns: float) -> None:
    """Check the cost of a partition near a curve: the fewer lines are fitted, the rows listed."""
    fitted = min(rows, columns)
    seconds, memory = 4e-6 * fitted + 4e-8 * rows, 200 * fitted + 32 * rows
    require(f"a partition of {cells:.3g} cells", seconds, memory, "a smaller n")


def require_surface(points: int, sides: int) -> None:
    """Check the cost of the surface at so many points, on a polygon with so many sides."""
    seconds = points * (2e-5 + 1e-6 * min(sides, 100))
    require(f"the surface at {points} points", seconds, instead="fewer points")


def surface_stopwatch() -> Callable[[], None]:
    """Return a function to check the time that the surface has used."""
    return stopwatch("the surface", 0, 0, "fewer points")


def require_integral(arcs: int) -> None:
    """Check the cost of integrating a user's function, which has a term for each pair of arcs."""
    require("this integral", seconds=arcs**2 * 2e-4, instead=_FEWER_CORNERS)


def require_lower_bound(total_degree: float) -> None:
    """Check the cost of the lower bound, given the sum of the degrees of the arcs."""
    require("the lower bound", seconds=2e-7 * total_degree**2, instead=_FEWER_CORNERS)


def require_average_of_polygon(sides: int, tolerance: float) -> None:
    """Check the cost of the average constant of a polygon."""
    require(
        f"the average constant of a polygon with {sides} sides",
        seconds=0.01 * sides * (1e-5 / tolerance) ** 0.25,
        instead="a larger tolerance",
    )


def require_average_of_curve(tolerance: float) -> None:
    """Check the cost of the average constant of the polygon that a smooth curve will need."""
    require_average_of_polygon(int(6 * tolerance**-0.25), tolerance)


def level_stopwatch(sides: int) -> Callable[[], None]:
    """Check the cost of a polygon's level curve; return a function to check the time used."""
    seconds = 2e-3 * sides
    require("a level curve", seconds=seconds, instead=_FEWER_CORNERS)
    return stopwatch("a level curve", seconds, 0, _FEWER_CORNERS)


def require_drawn_levels(count: int) -> None:
    """Check the cost of drawing so many level curves."""
    require(f"a picture of {count} level curves", seconds=count // 10, instead="fewer")


def require_drawn_grid(lines: int) -> None:
    """Check the cost of drawing the cells of a partition with so many rows plus columns."""
    require(f"a picture of {lines} lines", seconds=2e-5 * lines, memory=1000 * lines)


def require_drawn_mesh(points: int) -> None:
    """Check the cost of drawing the surface through so many points."""
    require(f"a picture of {points} points", 1e-4 * points, 1000 * points, "fewer plot_points")
