r"""
Uniform semistandard tableaux, plane partitions and their tilings
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from sage.combinat.tableau import SemistandardTableau
from sage.rings.integer import Integer

from sage_nps.bijection.sampling import SampleCost, random_array
from sage_nps.inputs.fillings import as_rows, as_shape, unchecked
from sage_nps.inputs.kinds import (
    as_count,
    as_integer,
    as_list,
    as_workers,
    is_kind,
    require_cells,
    require_indices,
)
from sage_nps.inputs.seeds import as_key
from sage_nps.kernel import tabloid_loops
from sage_nps.kernel.diagrams import Shape, conjugate, distance_sum
from sage_nps.kernel.rows import split
from sage_nps.limits import require
from sage_nps.pictures.styles import load_plotting
from sage_nps.runtime.extras import needs
from sage_nps.runtime.workers import progress_bar
from sage_nps.semistandard.maps import as_max_entry, semistandard_tableau

if TYPE_CHECKING:
    from numpy import ndarray
    from sage.plot.graphics import Graphics

# --- Uniform semistandard tableaux


def nps_random_tableau(shape: Any, max_entry: Any, seed: Any = None) -> SemistandardTableau:
    r"""
    Return a uniformly random semistandard tableau of the shape, with entries up to ``max_entry``.

    INPUT:

    - ``shape`` -- a partition
    - ``max_entry`` -- an integer, at least the number of rows; above `2^{30}` the
      work is done in plain Python
    - ``seed`` -- an integer, which leaves Sage's random state alone; by default
      the result follows ``set_random_seed``

    EXAMPLES::

        sage: from sage_nps import semistandard
        sage: semistandard.nps_random_tableau([4, 4, 2], 5, seed=1)
        [[2, 2, 2, 4], [3, 3, 3, 5], [4, 4]]
        sage: T = semistandard.nps_random_tableau([30] * 30, 60)
        sage: T in SemistandardTableaux([30] * 30, max_entry=60)
        True

    ALGORITHM:

    Sort a uniform content tabloid. That takes about `n^{3/2}` steps on a square, and `n^2`
    on one row or column.
    """
    shape = as_shape(shape)
    max_entry = as_max_entry(shape, max_entry)
    return semistandard_tableau(shape, random_entries(shape, max_entry, seed), max_entry)


def nps_random_array(
    shape: Any,
    max_entry: Any,
    samples: Any,
    seed: Any = None,
    threads: Any = None,
    executor: Any = None,
    progress: Any = None,
) -> ndarray:
    r"""
    Return independent, uniformly random semistandard tableaux, as one NumPy array.

    INPUT:

    - ``shape``, ``max_entry``, ``seed`` -- as for
      :func:`~sage_nps.semistandard.nps_random_tableau`; ``max_entry`` must be below `2^{63}`
    - ``samples`` -- how many tableaux
    - ``threads``, ``executor``, ``progress`` -- as for :func:`sage_nps.nps_simulate`

    OUTPUT:

    An array of the shape (samples, rows, columns), with 0 outside the diagram. Its type is
    ``int32``, or ``int64`` if ``max_entry`` needs that. Sample `k` depends on the shape,
    ``max_entry``, the seed and `k` alone, and sample 0 is what
    :func:`~sage_nps.semistandard.nps_random_tableau` draws.

    EXAMPLES::

        sage: from sage_nps import semistandard
        sage: semistandard.nps_random_array([4, 4, 2], 5, 1000, seed=1)[0]
        array([[2, 2, 2, 4],
               [3, 3, 3, 5],
               [4, 4, 0, 0]], dtype=int32)
    """
    shape, workers = as_shape(shape), as_workers(threads, executor, progress)
    max_entry = as_max_entry(shape, max_entry)
    if max_entry >= 2**63:
        raise ValueError("an array needs a max_entry below 2^63; use nps_random_tableau")
    cost, typecode = sample_cost(shape, max_entry), "i" if max_entry < 2**31 else "q"
    return random_array(shape, samples, _fill, max_entry, seed, cost, workers, typecode)


def _fill(shape: Shape, max_entry: int, *arguments: Any) -> None:
    tabloid_loops(max_entry)[0].fill_semistandard(shape, max_entry, *arguments)


def random_entries(shape: Shape, max_entry: int, seed: Any) -> Sequence[int]:
    """Return the entries of a uniform semistandard tableau, row after row."""
    require_random_tabloid(shape, max_entry)
    loops, _ = tabloid_loops(max_entry)
    tabloid = loops.random_tabloid(shape, max_entry, as_key(seed))
    with progress_bar("sampling") as report:
        return loops.sort_tabloid(shape, tabloid, max_entry, False, report)[0]


# --- Uniform plane partitions in a box


def random_plane_partition(box: Any, seed: Any = None) -> Any:
    r"""
    Return a uniformly random element of Sage's ``PlanePartitions(box)``.

    INPUT:

    - ``box`` -- three integers from 0: the most rows, the most columns and the largest height
    - ``seed`` -- an integer, which leaves Sage's random state alone; by default
      the result follows ``set_random_seed``

    EXAMPLES::

        sage: from sage_nps import semistandard
        sage: P = semistandard.random_plane_partition([2, 3, 9], seed=1); P.z_tableau()
        [[8, 4, 4], [6, 2, 2]]
        sage: P.parent()
        Plane partitions inside a 2 x 3 x 9 box
        sage: semistandard.random_plane_partition([2, 3, 0]).cells()
        []

    ALGORITHM:

    In an `a \times c \times h` box, the heights are `h + i + 1 - T(i, j)` for a uniform
    semistandard tableau `T` of `a` rows of length `c`, with entries up to `a + h`.
    That takes about `ac(a + c)/4` steps, so the box is first turned to make `h` its
    longest side. The memory is linear in `ac`.
    """
    rows, columns, height = sides = as_box(box)
    require_plane_partition(rows, columns, height)
    with needs("plane partitions", "passagemath-combinat"):
        from sage.combinat.plane_partition import PlanePartitions

    heights = _random_heights(rows, columns, height, seed)
    # Sage 9.5 keeps the zeros and the lists as they come, and compares them with its own.
    return unchecked(PlanePartitions([*map(Integer, sides)]), heights)


def as_box(box: Any) -> list[int]:
    """Return the three sides of a box."""
    sides = as_list("the box", box)
    if len(sides) != 3:
        raise ValueError(f"the box must have three sides, not {len(sides)}")
    return [as_count(f"side {k} of the box", side, 0) for k, side in enumerate(sides)]


def _random_heights(rows: int, columns: int, height: int, seed: Any) -> list[list[Integer]]:
    if not rows * columns * height:
        random_entries((), 0, seed)  # the seed is checked all the same
        return [[Integer(0)] * columns for _ in range(rows)]
    if rows > max(columns, height):
        return [list(row) for row in zip(*_random_heights(columns, rows, height, seed))]
    if columns > height:
        return [_turned(row, columns) for row in _random_heights(rows, height, columns, seed)]
    shape = (columns,) * rows
    tableau = split(shape, random_entries(shape, rows + height, seed))
    tops = (Integer(height + i + 1) for i in range(rows))
    return [[top - entry for entry in row] for top, row in zip(tops, tableau)]


def _turned(row: Sequence[Integer], length: int) -> list[Integer]:
    """Return the conjugate of a row of heights, padded with zeros: its columns become heights."""
    heights = [Integer(part) for part in conjugate(tuple(map(int, row)))]
    return heights + [Integer(0)] * (length - len(heights))


# --- A plane partition of any size as a picture


def plot_tiling(plane_partition: Any, **options: Any) -> Graphics:
    r"""
    Return the tiling of a hexagon by lozenges that shows a plane partition in its box.

    INPUT:

    - ``plane_partition`` -- a ``PlanePartition``, or its heights as a list of rows or an array
    - ``box`` -- three integers, as for :func:`~sage_nps.semistandard.random_plane_partition`;
      by default the box of its parent, or else the least that holds it
    - ``colors`` -- three colours, for the faces on top, on the left and on the right
    - ``figsize``, ``title`` and others -- as for Sage's ``show``; one that would have no effect
      is an error

    OUTPUT:

    A ``Graphics`` object in which a lozenge has sides of length 1, and the far corner of the box is
    the origin. Rows run to the lower right, as in Sage's own picture.

    EXAMPLES::

        sage: from sage_nps import semistandard
        sage: P = semistandard.random_plane_partition([50, 50, 50])
        sage: semistandard.plot_tiling(P) + circle((0, 0), 25 * sqrt(3))
        Graphics object consisting of 4 graphics primitives
        sage: semistandard.plot_tiling([[2, 1]], box=[3, 3, 3], colors=["white", "red", "tan"])
        Graphics object consisting of 3 graphics primitives
    """
    box = options.pop("box", None)
    if is_kind(plane_partition, "sage.PlanePartition"):
        # Only Sage 10 has a method for the box.
        box = getattr(plane_partition.parent(), "_box", None) if box is None else box
        plane_partition = list(plane_partition)
    rows = _as_heights(plane_partition)
    least = [len(rows), len(rows[0]), rows[0][0]] if rows else [0, 0, 0]
    box = least if box is None else as_box(box)
    if any(side < needed for side, needed in zip(box, least)):
        raise ValueError(f"the plane partition needs the box {least}, and does not fit in {box}")
    require_tiling(box)
    load_plotting()
    with needs("plotting", "passagemath-plot"):
        from sage_nps.pictures.pen import plot_cubes

    return plot_cubes(rows, box, options)


def _as_heights(rows: Any) -> list[list[int]]:
    """Return the rows of a plane partition without their zeros, after checking that they fall."""
    heights: list[list[int]] = []
    for i, row in enumerate(as_rows("the plane partition", rows)[1]):
        heights.append([as_integer(f"the height in cell {i, j}", x, 0) for j, x in enumerate(row)])
        for j, height in enumerate(heights[i]):
            for a, b in (i - 1, j), (i, j - 1):
                if min(a, b) >= 0 and heights[a][b] < height:
                    raise ValueError(
                        f"the heights of a plane partition must not rise, but they do from "
                        f"cell {a, b} to cell {i, j}"
                    )
    return [list(filter(None, row)) for row in heights if row[0]]


# --- Estimates of cost, fitted to timings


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
    return SampleCost(seconds, 1000 + (sum(shape) + len(shape)) * (56 if step < 1e-8 else 150))


def require_plane_partition(rows: int, columns: int, height: int) -> None:
    """Refuse a box whose table of heights would pass the limits."""
    places = rows * (columns + 1)
    cost = min(places, 10**20) * 2e-7, places * (150 + height.bit_length() // 2)
    require("this plane partition", *cost, instead="a smaller box")


def require_tiling(box: list[int]) -> None:
    """Refuse to draw the lozenges of too large a box."""
    rows, columns, height = (min(side, 10**20) for side in box)
    lozenges = rows * columns + (rows + columns) * height + rows + columns + height
    require("this tiling", 3e-6 * lozenges, 400 * lozenges, "a smaller box")
