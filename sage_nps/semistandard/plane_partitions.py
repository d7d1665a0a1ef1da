r"""
Uniform plane partitions in a box
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.integer import Integer

from sage_nps.inputs.fillings import unchecked
from sage_nps.inputs.kinds import as_list
from sage_nps.inputs.options import as_count
from sage_nps.kernel.diagrams import conjugate
from sage_nps.kernel.rows import split
from sage_nps.runtime.extras import needs
from sage_nps.runtime.interrupts import interruptible
from sage_nps.semistandard.costs import require_plane_partition
from sage_nps.semistandard.sampling import random_entries


@interruptible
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
