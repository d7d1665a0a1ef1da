r"""
Frames as Sage graphics and animations
"""

from __future__ import annotations

from itertools import chain
from math import sqrt
from typing import Any

from sage.combinat.tableau import Tableaux

from sage_nps.inputs.options import choose
from sage_nps.pictures.frames import Frame, grid_walk, label
from sage_nps.pictures.styles import as_color, as_colormap, check_options, load_plotting
from sage_nps.runtime.extras import needs

# The font's size, a digit's width and the gap between diagrams, in units of a cell's height.
_FONT = 0.42
_DIGIT = 0.64 * _FONT
_GAP = 0.6

_INCHES_A_CELL = 0.42
_LARGEST_INCHES = 14
_PATH_COLOR = "#ffc266"


def plot_frames(frames: list[Frame], remark: str, convention: Any, options: dict[str, Any]) -> Any:
    """Draw the frames on one sheet, above a remark, if there is one."""
    return Sheet(frames[0], len(frames), convention).draw(frames, remark, options)


def animate_frames(
    frames: list[Frame], remark: str, convention: Any, options: dict[str, Any]
) -> Any:
    """Draw each frame on a sheet of the same size, and return the sheets as an animation."""
    load_plotting()
    with needs("an animation", "passagemath-plot"):
        from sage_nps.pictures.gif import GifAnimation

    sheet = Sheet(frames[0], 1, convention)
    sheet.frame_width = max(sheet.frame_width, len(remark) / 3)
    return GifAnimation([sheet.draw([frame], remark, options) for frame in frames])


class Sheet:
    r"""
    A grid of equal frames in one convention, with a scale at which their entries fit.

    INPUT:

    - ``sample`` -- one of the frames; all have its shape and its entries
    - ``count`` -- how many frames the sheet holds
    - ``convention`` -- ``"English"``, ``"French"``, ``"Russian"``, or ``None`` for Sage's option
    """

    def __init__(self, sample: Frame, count: int, convention: Any) -> None:
        convention = convention.capitalize() if isinstance(convention, str) else convention
        choose("convention", convention, (None, "English", "French", "Russian"))
        self.convention = convention or Tableaux.options.convention()
        rows = sample.rows or []
        self.shape = [len(row) for row in rows]
        longest = max((_width(label(entry)) for row in rows for entry in row), default=0)
        # How many times as wide as high a cell must be to hold the longest entry.
        self.stretch = max(1, longest * _DIGIT + (0.15 if self.convention == "Russian" else 0.3))
        self.diagram_width, self.diagram_height = self._extent(self.stretch)
        hooks_width = 0 if sample.hooks is None else self._extent(1)[0] + _GAP
        self.frame_width = max(self.diagram_width + hooks_width, 2.5) + 2 * _GAP
        self.frame_height = self.diagram_height + 1 + _GAP
        self.across = max(
            1, min(count, round(sqrt(1.4 * count * self.frame_height / self.frame_width)))
        )
        self.down = -(-count // self.across)

    def draw(self, frames: list[Frame], remark: str, options: dict[str, Any]) -> Any:
        """Return the frames as one picture, above a remark, with the options of ``Trace.plot``."""
        check_options("a picture of slides", options, own=("color", "cmap"))
        with needs("plotting", "passagemath-plot"):
            from sage.plot.graphics import Graphics

        options = {name: value for name, value in options.items() if value is not None}
        width = self.across * self.frame_width - _GAP
        height = self.down * self.frame_height + bool(remark)
        inches = _inches_a_cell(
            width, height, options.pop("figsize", None), options.get("fontsize")
        )
        points = float(options.get("fontsize", 72 * inches * _FONT))
        pen = _Pen(inches, points, options.pop("color", _PATH_COLOR), options.pop("cmap", None))
        for k, frame in enumerate(frames):
            left = k % self.across * self.frame_width
            top = -(k // self.across) * self.frame_height
            pen.write(frame.title if self.shape else "empty tableau", (left, top - 0.5), "left")
            self._diagram(pen, frame, (left, top - 1, self.stretch))
            if frame.hooks is not None:
                hooks = Frame("", frame.hooks)
                self._diagram(pen, hooks, (left + self.diagram_width + _GAP, top - 1, 1))
        if remark:
            pen.write(f"... {remark}", (0, 0.6 - height), "left")

        picture = Graphics()
        for part in pen.parts:
            picture.add_primitive(part[0])  # adding pictures would copy them each time
        box = {"xmin": -_GAP / 2, "xmax": width - _GAP / 2, "ymin": -height, "ymax": 0}
        # Sage's margins and its title take this much of the figure.
        figsize = (inches * width + 0.3, inches * height + 0.3 + points / 36 * ("title" in options))
        style = {"axes": False, "figsize": figsize, "fontsize": max(1, round(1.3 * points))}
        picture._set_extra_kwds({**style, **box, **options})
        picture.set_aspect_ratio(options.get("aspect_ratio", 1))
        return picture

    def _diagram(self, pen: _Pen, frame: Frame, origin: tuple[float, float, float]) -> None:
        """Draw a filling and its path; ``origin`` has the last three arguments of ``_points``."""

        def square(i: int, j: int) -> list[tuple[float, float]]:
            return self._points([(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)], *origin)

        cells = [(i, j) for i, length in enumerate(self.shape) for j in range(length)]
        shades = {}
        if pen.cmap is not None:
            count = len(frame.ranks)
            shades = {c: pen.cmap((k - 0.5) / count)[:3] for c, k in zip(cells, frame.ranks)}
            for cell in frame.path:
                pen.stroke([*square(*cell), square(*cell)[0]], pen.color, 9 * pen.inches, 4)
        elif frame.path:
            pale = tuple(1 - (1 - part) / 3 for part in pen.color)
            # The path runs through the entries, so a dark colour is lightened.
            tint = pen.color if _is_light(pen.color) else tuple((1 + c) / 2 for c in pen.color)
            if len(frame.path) > 1:
                centres = [(i + 0.5, j + 0.5) for i, j in frame.path]
                pen.stroke(self._points(centres, *origin), tint, 14 * pen.inches, 2)
            shades = {**dict.fromkeys(frame.path, pale), frame.path[-1]: tint}
        for cell, shade in shades.items():
            pen.fill(square(*cell), shade)
        if self.shape:
            grid = self._points(grid_walk(self.shape), *origin)
            pen.stroke(grid, "black", min(1, 3 * pen.inches), 3)
        for (i, j), entry in zip(cells, chain.from_iterable(frame.rows or ())):
            ink = "black" if _is_light(shades.get((i, j), (1, 1, 1))) else "white"
            pen.write(label(entry), self._points([(i + 0.52, j + 0.5)], *origin)[0], color=ink)

    def _extent(self, stretch: float) -> tuple[float, float]:
        """Return the width and the height of a diagram whose cells have the width ``stretch``."""
        rows, columns = len(self.shape), max(self.shape, default=0)
        if self.convention != "Russian":
            return columns * stretch, rows
        height = max((i + length for i, length in enumerate(self.shape, 1)), default=0)
        return (rows + columns) * stretch / sqrt(2), height / sqrt(2)

    def _points(
        self, places: list[Any], left: float, top: float, stretch: float
    ) -> list[tuple[float, float]]:
        """Return the points of the plane for places (row, column) in a diagram."""
        bottom = top - self.diagram_height
        if self.convention == "English":
            return [(left + j * stretch, top - i) for i, j in places]
        if self.convention == "French":
            return [(left + j * stretch, bottom + i) for i, j in places]
        return [
            (left + (len(self.shape) + j - i) * stretch / sqrt(2), bottom + (i + j) / sqrt(2))
            for i, j in places
        ]


class _Pen:
    """Collects the polygons, lines and labels of a picture, in one scale and style."""

    def __init__(self, inches: float, points: float, color: Any, cmap: Any) -> None:
        with needs("plotting", "passagemath-plot"):
            from sage.plot.line import line
            from sage.plot.polygon import polygon
            from sage.plot.text import text

        self._line, self._polygon, self._text = line, polygon, text
        self.inches, self.points, self.color = inches, points, as_color(color)
        self.cmap = None if cmap is None else as_colormap(cmap)
        self.parts: list[Any] = []

    def fill(self, corners: list[Any], color: Any) -> None:
        self.parts.append(self._polygon(corners, color=tuple(map(float, color)), zorder=1))

    def stroke(self, points: list[Any], color: Any, thickness: float, layer: int) -> None:
        self.parts.append(self._line(points, color=color, thickness=thickness, zorder=layer))

    def write(self, words: str, at: Any, align: str = "center", color: str = "black") -> None:
        style = {"fontsize": self.points, "horizontal_alignment": align, "zorder": 5}
        # Matplotlib would set what stands between two dollar signs as a formula.
        self.parts.append(self._text(words.replace("$", r"\$"), at, color=color, **style))


def _inches_a_cell(width: float, height: float, figsize: Any, fontsize: Any) -> float:
    """Return the height of a cell in a picture that is ``width`` by ``height`` cells."""
    if isinstance(figsize, (list, tuple)):
        return min(float(figsize[0]) / width, float(figsize[1]) / height)
    if figsize is not None:
        return float(figsize) / max(width, height)
    if fontsize is not None:
        return float(fontsize) / (72 * _FONT)
    return min(_INCHES_A_CELL, _LARGEST_INCHES / max(width, height))


def _is_light(color: Any) -> bool:
    """Return whether black is easier to read on this colour than white."""
    return 0.299 * color[0] + 0.587 * color[1] + 0.114 * color[2] >= 0.49


def _width(text: str) -> float:
    """Estimate the width of a label, in widths of a digit."""
    return sum(
        1.55 if c in "mwMW@%#&^~<>+=" or not c.isascii() else 1 + c.isupper() / 5 for c in text
    )
