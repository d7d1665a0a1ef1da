r"""
A plane partition of any size as a picture
"""

from __future__ import annotations

from typing import Any

from sage_nps.inputs.fillings import as_rows
from sage_nps.inputs.kinds import is_kind
from sage_nps.inputs.options import as_integer
from sage_nps.pictures.costs import require_tiling
from sage_nps.pictures.styles import load_plotting
from sage_nps.runtime.extras import needs
from sage_nps.runtime.interrupts import interruptible
from sage_nps.semistandard.plane_partitions import as_box


@interruptible
def plot_tiling(plane_partition: Any, **options: Any) -> Any:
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
        from sage_nps.pictures.tilings import plot_cubes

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
