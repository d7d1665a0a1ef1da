r"""
Drawing diagrams with primitives: frames, heat maps and tilings

This module loads Sage's graphics, so it is imported late. Lengths are in heights of a cell.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from math import cos, pi, sin, sqrt
from typing import TYPE_CHECKING, Any

import numpy as np
from sage.plot.polygon import polygon

from sage_nps.inputs.kinds import as_flag, as_list
from sage_nps.inputs.values import Values
from sage_nps.pictures.primitives import Label, Parallelograms, Raster, Stroke, assembled
from sage_nps.pictures.styles import (
    Layout,
    as_color,
    as_colormap,
    as_convention,
    check_options,
    grid_walk,
    outline,
    row_spans,
)
from sage_nps.pictures.text import Frame, label

if TYPE_CHECKING:
    from matplotlib.colors import Colormap
    from sage.plot.graphics import Graphics

# --- Drawing one frame: its filling, its hook tableau and the marks on them


_BLACK, _WHITE, _FAINT = (0, 0, 0), (1, 1, 1), (0.7, 0.7, 0.74)
_PATH, _PATH_ON_AN_IMAGE = "#ffc266", "#ff3b1d"
_SORTED, _AROUND_SORTED, _RING = (0.89, 0.94, 0.99), (0.12, 0.38, 0.68), (0.75, 0.1, 0.15)


class Pen:
    """Collects the primitives of a picture, with labels of the size ``font``."""

    def __init__(self, font: float, color: Any, cmap: Any, as_image: bool) -> None:
        self.parts: list[Any] = []
        self._font, self._as_image = font, as_image
        self._color = as_color(
            (_PATH_ON_AN_IMAGE if as_image else _PATH) if color is None else color
        )
        self._cmap = None if cmap is None else as_colormap(cmap)
        # The path runs through the entries, so a dark colour is lightened.
        is_light = _is_light(self._color)
        self._tint = self._color if is_light else tuple((1 + c) / 2 for c in self._color)
        self._pale = tuple(1 - (1 - c) / 3 for c in self._color)

    def write(
        self, words: str, at: Any, is_centred: bool = False, color: Any = _BLACK, scale: float = 1
    ) -> None:
        """Write some words at a point."""
        if words:
            self.parts.append(Label(words, at, scale * self._font, color, is_centred))

    def filling(self, frame: Frame, layout: Layout) -> None:
        """Draw the entries, the sorted region, the path and the candidates."""
        rows, path = frame.rows or [], frame.path
        shape, centres = list(map(len, rows)), _centres([*path, *frame.compared[:1]])
        faint = [place for way in frame.faint for place in (*_centres(way), None)]
        spans = row_spans(shape, frame.indent, frame.unsorted or shape)
        if self._as_image:
            cmap = self._cmap or as_colormap("YlGnBu")
            self._image(frame, frame.ranks, layout, cmap, (1, len(frame.ranks)))
            self._stroke(layout, outline(spans), _BLACK, 0.07, 3)
            self._stroke(layout, faint, self._pale, 0.03, 3.5)
            self._stroke(layout, centres, self._color, 0.13, 4)
            self._dots(layout, frame.candidates or frame.compared, _BLACK, 0.1)
            self._dots(layout, path[:1] if frame.candidates else path[-1:], self._color, 0.35)
            return
        cells = _cells(row_spans(shape, frame.indent))
        if self._cmap:
            shares = ((rank - 0.5) / len(cells) for rank in frame.ranks)
            shades = {cell: self._cmap(share)[:3] for cell, share in zip(cells, shares)}
            self._frame_cells(layout, path)
            self._stroke(layout, faint, _FAINT, 0.06, 2)
        else:
            shades = {**dict.fromkeys(_cells(spans), _SORTED), **dict.fromkeys(path, self._pale)}
            shades.update(dict.fromkeys(path[:1] if frame.candidates else path[-1:], self._tint))
            self._stroke(layout, faint, _FAINT, 0.1, 1.5)
            self._stroke(layout, centres, self._tint, 0.2, 2)
            if frame.compared or frame.candidates and len(path) > 1:
                self._arrowhead(layout, *centres[-2:])
        self._stroke(layout, outline(spans), _AROUND_SORTED, 0.075, 3.5)
        self._rings(layout, frame.candidates or frame.compared, frame.compared[:1] or path[:1])
        self._table(rows, frame.indent, shades, layout)

    def hook(self, frame: Frame, layout: Layout) -> None:
        """Draw hook values with the hook of the path's first cell, and an arrow along the path."""
        rows, path, (i, j) = frame.rows or [], frame.path, frame.path[0]
        spans = [(0, 0)] * i + [(j, len(rows[i]))]
        spans += [(j, j + 1) for row in rows[i + 1 :] if len(row) > j]
        if self._as_image:
            self._signed_image(frame, rows, layout)
            self._stroke(layout, outline(spans), _BLACK, 0.03, 3)
            self._stroke(layout, _centres(path), self._color, 0.1, 4)
            self._dots(layout, path[:1], self._color, 0.25)
            self._tip(layout, _centres(path), self._color, 0.4)
            return
        self._stroke(layout, _centres(path), self._tint, 0.2, 2)
        if len(path) > 1:
            self._arrowhead(layout, *_centres(path[-2:]))
        self._stroke(layout, outline(spans), _AROUND_SORTED, 0.075, 3.5)
        self._rings(layout, path[-1:], path[-1:])
        self._table(rows, 0, {**dict.fromkeys(_cells(spans), _SORTED), (i, j): self._tint}, layout)

    def paths(self, frame: Frame, layout: Layout, paths: Any, is_plain: bool) -> None:
        """Draw paths, each with its time from 0 to 1, in one colour or in that of the time."""
        shape = list(map(len, frame.rows or ()))
        if not self._as_image:
            self._stroke(layout, grid_walk(shape, frame.indent), _FAINT, 0.02, 1)
        side = layout.cell_height * max(len(shape), *shape[:1], 4)
        width = side * min(0.014, 0.025 / sqrt(len(paths) + 1))
        self._stroke(layout, outline(row_spans(shape, frame.indent)), _BLACK, side / 250, 3)
        # So that many paths stay quick, those of nearly one time are one line.
        shades: dict[int, list] = {}
        for k, (time, path) in enumerate(paths):
            # Paths that share cells run side by side.
            shift = 0.2 + 0.6 * ((0.5 + 0.382 * k) % 1)
            places = [(i + shift, j + 1 - shift) for i, j in path]
            shades.setdefault(0 if is_plain else int(64 * time), []).append(places)
        cmap = self._cmap or (lambda time: as_colormap("plasma")(0.85 - 0.85 * time))
        for shade, lines in shades.items():
            color = self._color if is_plain else cmap((shade + 0.5) / 64)[:3]
            self._stroke(layout, [x for line in lines for x in (*line, None)], color, width, 4)
            self._dots(layout, [(i - 0.5, j - 0.5) for (i, j), *_ in lines], color, 2.6 * width)
            for line in lines if len(paths) <= 300 else ():
                self._tip(layout, line, color, 4.5 * width)

    def hooks(self, frame: Frame, layout: Layout) -> None:
        """Draw the hook tableau, with the values that a slide changed or that name candidates."""
        rows, marked, shades = frame.hooks or [], frame.marked_hooks, {}
        if self._as_image:
            self._signed_image(frame, rows, layout)
            self._dots(layout, marked, self._color, 0.12)
            return
        if frame.candidates:
            winner = marked[list(frame.candidates).index(frame.path[0])]
            self._rings(layout, marked, [winner])
            shades = {} if self._cmap else {winner: self._tint}
        elif self._cmap:
            self._frame_cells(layout, marked)
        else:
            shades = dict.fromkeys(marked, self._tint)
        self._table(rows, frame.indent, shades, layout)

    def _table(self, rows: Any, indent: int, shades: dict[Any, Any], layout: Layout) -> None:
        shape = list(map(len, rows))
        for cell, shade in shades.items():
            self._fill(layout, _square(*cell), shade, 1)
        self._stroke(layout, grid_walk(shape, indent), _BLACK, 0.03, 3)
        for (i, j), entry in zip(_cells(row_spans(shape, indent)), chain.from_iterable(rows)):
            ink = _BLACK if _is_light(shades.get((i, j), _WHITE)) else _WHITE
            self.write(label(entry), layout.points([(i + 0.5, j + 0.5)])[0], True, ink)

    def _image(
        self, frame: Frame, values: Any, layout: Layout, cmap: Colormap, limits: Any
    ) -> None:
        shape = list(map(len, frame.rows or ()))
        self.parts.append(raster(shape, frame.indent, values, layout, cmap, limits))
        self._stroke(layout, outline(row_spans(shape, frame.indent)), _BLACK, 0.03, 3)

    def _signed_image(self, frame: Frame, rows: Any, layout: Layout) -> None:
        values = list(chain.from_iterable(rows))
        most = max(1, *map(abs, values))
        self._image(frame, values, layout, as_colormap("PuOr"), (-most, most))

    def _tip(self, layout: Layout, places: list[Any], color: Any, size: float) -> None:
        """Draw an arrowhead of this size at the end of a path, along its last few steps."""
        if len(places) > 1:
            cells = size / layout.cell_height
            end, back = complex(*places[-1]), complex(*places[-2 - int(cells) :][0])
            along = (end - back) / abs(end - back) * cells
            corners = [end + along * z for z in (0.5, -0.5 + 0.45j, -0.5 - 0.45j)]
            self._fill(layout, [(z.real, z.imag) for z in corners], color, 4)

    def _frame_cells(self, layout: Layout, cells: Sequence[Any]) -> None:
        squares = ([*_square(*cell), cell, None] for cell in cells)
        self._stroke(layout, list(chain.from_iterable(squares)), self._color, 0.125, 4)

    def _rings(self, layout: Layout, cells: Sequence[Any], winners: Sequence[Any]) -> None:
        turns = [(0.42 * sin(k * pi / 20), 0.42 * cos(k * pi / 20)) for k in range(41)]
        for i, j in cells:
            ring = [(i + 0.5 + down, j + 0.5 + right) for down, right in turns]
            self._stroke(layout, ring, _RING, 0.085 if (i, j) in winners else 0.035, 4.5)

    def _dots(self, layout: Layout, cells: Sequence[Any], color: Any, width: float) -> None:
        # A slanted stroke: Matplotlib snaps a level one to pixels, and drops it if none is left.
        dots = ([(i + 0.499, j + 0.498), (i + 0.501, j + 0.502), None] for i, j in cells)
        self._stroke(layout, list(chain.from_iterable(dots)), color, width, 4.5)

    def _arrowhead(self, layout: Layout, before: Any, end: Any) -> None:
        (i, j), down, right = end, end[0] - before[0], end[1] - before[1]
        base = i - 0.45 * down, j - 0.45 * right
        wings = [(base[0] + side * right, base[1] + side * down) for side in (-0.33, 0.33)]
        self._fill(layout, [(i + 0.2 * down, j + 0.2 * right), *wings], self._tint, 2)

    def _fill(self, layout: Layout, places: list[Any], color: Any, layer: float) -> None:
        style = {"color": tuple(map(float, color)), "thickness": 0, "zorder": layer}
        self.parts.append(polygon(layout.points(places), **style)[0])

    def _stroke(self, layout: Layout, places: Any, color: Any, width: float, layer: float) -> None:
        if len(places) > 1:
            self.parts.append(Stroke(layout.points(places), color, width, layer))


def _cells(spans: list[tuple[int, int]]) -> list[tuple[int, int]]:
    return [(i, j) for i, span in enumerate(spans) for j in range(*span)]


def _centres(cells: Sequence[Any]) -> list[Any]:
    return [(i + 0.5, j + 0.5) for i, j in cells]


def _square(i: int, j: int) -> list[tuple[int, int]]:
    return [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)]


def _is_light(color: Any) -> bool:
    """Return whether black is easier to read on this colour than white."""
    return 0.299 * color[0] + 0.587 * color[1] + 0.114 * color[2] >= 0.49


# --- The values in a diagram as an image


# A longer side is sampled, so that the bounding box of a thin shape stays small.
_MOST_PIXELS = 2000


def plot_values(given: Values, convention: Any, options: dict[str, Any]) -> Graphics:
    """Return the heat map of the values in a diagram."""
    check_options("a heat map", options, own=("cmap", "colorbar"))
    style, layout = dict(options), Layout(as_convention(convention))
    cmap = as_colormap(style.pop("cmap", "YlGnBu"))
    colorbar = as_flag("colorbar", style.pop("colorbar", True))
    shape, indent, values = given.shape, given.shape.indent, np.asarray(given.numbers)
    if np.isnan(values).all():
        return assembled([], style)
    edges = outline(row_spans(shape, indent, _blank_starts(shape, values)))
    limits = float(np.nanmin(values)), float(np.nanmax(values))
    image = raster(shape, indent, values, layout, cmap, limits, colorbar)
    image.exponent = given.exponent
    left, right, bottom, top = layout.box(edges)
    width = min(max(right - left, top - bottom) / 400, 0.1 * min(right - left, top - bottom))
    return assembled([image, Stroke(layout.points(edges), (0, 0, 0), width, 3)], style)


def _blank_starts(shape: Sequence[int], values: np.ndarray) -> list[int]:
    """Return how many blank cells each row starts with. The outline leaves them out."""
    lengths = np.array(shape)
    starts = np.cumsum(lengths) - lengths
    filled = np.append(np.flatnonzero(~np.isnan(values)), len(values))
    return np.minimum(filled[np.searchsorted(filled, starts)] - starts, lengths).tolist()


def raster(
    shape: Sequence[int],
    indent: int,
    values: Any,
    layout: Layout,
    cmap: Colormap,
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


def _samples(side: int) -> np.ndarray:
    count = min(side, _MOST_PIXELS)
    return (2 * np.arange(count) + 1) * side // (2 * count)


# --- A stack of cubes in a box as a tiling of a hexagon by lozenges


# The steps to the next row, to the next column and upwards, as in Sage's picture.
_STEPS = np.array([[-(3**0.5) / 2, -0.5], [3**0.5 / 2, -0.5], [0, 1]])
_COLORS = ("#f4e6c3", "#2b5c8a", "#d9773b")


def plot_cubes(rows: list[list[int]], box: list[int], options: dict[str, Any]) -> Graphics:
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


def _above(heights: np.ndarray, top: int) -> np.ndarray:
    """Return how many heights of each row are above each level from 0 to ``top - 1``."""
    counts = [np.searchsorted(-row, -np.arange(top)) for row in heights]
    return np.array(counts, int).reshape(len(heights), top)
