r"""
The values in a diagram as an image

This module loads Sage's graphics, so it is imported late.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from sage_nps.inputs.options import as_flag
from sage_nps.pictures.layout import Layout, as_convention, outline, row_spans
from sage_nps.pictures.primitives import Raster, Stroke, assembled
from sage_nps.pictures.styles import as_colormap, check_options

# A longer side is sampled, so that the bounding box of a thin shape stays small.
_MOST_PIXELS = 2000


def plot_values(
    shape: Sequence[int], indent: int, values: Any, convention: Any, options: dict[str, Any]
) -> Any:
    """Return the heat map of real values, which are listed row after row."""
    check_options("a heat map", options, own=("cmap", "colorbar"))
    style, layout = dict(options), Layout(as_convention(convention))
    cmap = as_colormap(style.pop("cmap", "YlGnBu"))
    colorbar = as_flag("colorbar", style.pop("colorbar", True))
    if not shape:
        return assembled([], style)
    values, edges = np.asarray(values), outline(row_spans(shape, indent))
    limits = float(values.min()), float(values.max())
    left, right, bottom, top = layout.box(edges)
    width = min(max(right - left, top - bottom) / 400, 0.1 * min(right - left, top - bottom))
    parts = [
        raster(shape, indent, values, layout, cmap, limits, colorbar),
        Stroke(layout.points(edges), (0, 0, 0), width, 3),
    ]
    return assembled(parts, style)


def raster(
    shape: Sequence[int],
    indent: int,
    values: Any,
    layout: Layout,
    cmap: Any,
    limits: tuple[float, float],
    colorbar: bool = False,
) -> Raster:
    """Return the image of the values in a diagram that is not empty."""
    lengths, height, width = np.array(shape), len(shape), shape[0]
    starts = np.cumsum(lengths) - lengths
    rows, columns = (_samples(side) for side in (height, width))
    places = columns - indent * rows[:, None]
    is_cell = (0 <= places) & (places < lengths[rows, None])
    pixels = np.where(is_cell, np.asarray(values)[starts[rows, None] + places * is_cell], np.nan)
    return Raster(pixels, layout.points([(0, 0), (0, width), (height, 0)]), cmap, limits, colorbar)


def _samples(side: int) -> Any:
    count = min(side, _MOST_PIXELS)
    return (2 * np.arange(count) + 1) * side // (2 * count)
