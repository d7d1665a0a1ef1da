r"""
A stack of cubes in a box as a tiling of a hexagon by lozenges

This module loads Sage's graphics, so it is imported late.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from sage_nps.inputs.kinds import as_list
from sage_nps.pictures.primitives import Parallelograms, assembled
from sage_nps.pictures.styles import as_color, check_options

# The steps to the next row, to the next column and upwards, as in Sage's picture.
_STEPS = np.array([[-(3**0.5) / 2, -0.5], [3**0.5 / 2, -0.5], [0, 1]])
_COLORS = ("#f4e6c3", "#2b5c8a", "#d9773b")


def plot_cubes(rows: list[list[int]], box: list[int], options: dict[str, Any]) -> Any:
    """Return the tiling for some rows of heights that fit in the box."""
    check_options("a tiling", options, own=("colors",))
    style = dict(options)
    colors = [as_color(color) for color in as_list("colors", style.pop("colors", _COLORS))]
    if len(colors) != 3:
        raise ValueError(f"colors must have three items, not {len(colors)}")
    heights = np.zeros(box[:2], int)
    for i, row in enumerate(rows):
        heights[i, : len(row)] = row
    # Each line of cubes along an axis ends in one visible face.
    depths = {2: heights, 0: _above(heights.T, box[2]), 1: _above(heights, box[2])}
    width = min(0.04, 2 / max(*box, 1)) if max(box) <= 60 else 0
    parts = []
    for (axis, depth), color in zip(depths.items(), colors):
        sides = np.delete(_STEPS, axis, axis=0)
        places = np.indices(depth.shape).reshape(2, -1).T
        origins = np.einsum("ik,kj->ij", places, sides) + depth.reshape(-1, 1) * _STEPS[axis]
        if len(origins):
            parts.append(Parallelograms(origins, sides, color, width))
    return assembled(parts, style)


def _above(heights: Any, top: int) -> Any:
    """Return how many heights of each row are above each level from 0 to ``top - 1``."""
    counts = [np.searchsorted(-row, -np.arange(top)) for row in heights]
    return np.array(counts, int).reshape(len(heights), top)
