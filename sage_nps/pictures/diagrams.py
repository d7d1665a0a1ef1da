r"""
Frames as Sage graphics and animations
"""

from __future__ import annotations

from math import sqrt
from typing import Any

from sage_nps.inputs.options import as_count, as_flag
from sage_nps.pictures.costs import is_an_image
from sage_nps.pictures.frames import Frame, label
from sage_nps.pictures.layout import Layout, as_convention, outline, row_spans
from sage_nps.pictures.styles import check_options, load_plotting
from sage_nps.runtime.extras import needs

# The font's size, the gap between diagrams and the longer side of an image, in heights of a cell.
_FONT, _GAP, _IMAGE_SIDE = 0.42, 0.6, 9

_INCHES_A_CELL = 0.42
_LARGEST_INCHES = 14
_OWN_OPTIONS = ("color", "cmap", "hook_tableau")


def plot_frames(frames: list[Frame], remark: str, convention: Any, options: dict[str, Any]) -> Any:
    """Draw the frames on one sheet, above a remark, if there is one."""
    check_options("a picture of slides", options, own=("columns", *_OWN_OPTIONS))
    return Sheet(frames[0], len(frames), remark, convention, options).draw(frames)


def animate_frames(
    frames: list[Frame], remark: str, convention: Any, options: dict[str, Any]
) -> Any:
    """Draw each frame on a sheet of the same size, and return the sheets as an animation."""
    check_options("an animation of slides", options, own=("delay", "iterations", *_OWN_OPTIONS))
    with needs("an animation", "passagemath-plot"):
        from sage_nps.pictures.gif import GifAnimation

    options = dict(options)
    timing = {name: options.pop(name) for name in ("delay", "iterations") if name in options}
    sheet = Sheet(frames[0], 1, remark, convention, options)
    return GifAnimation([sheet.draw([frame]) for frame in frames]).timed(**timing)


class Sheet:
    r"""
    A grid of equal frames in one convention, with a scale at which their entries fit.

    INPUT:

    - ``sample`` -- one of the frames; all have its shape and its entries
    - ``count`` -- how many frames the sheet holds
    - ``remark`` -- a line below them, or an empty string
    - ``convention``, ``options`` -- as for the ``plot`` of a trace
    """

    def __init__(
        self, sample: Frame, count: int, remark: str, convention: Any, options: dict[str, Any]
    ) -> None:
        load_plotting()
        with needs("plotting", "passagemath-plot"):
            from sage_nps.pictures.primitives import text_width

        self._options = {name: value for name, value in options.items() if value is not None}
        self._remark, convention = remark and f"... {remark}", as_convention(convention)
        rows = sample.rows or []
        shape = tuple(map(len, rows))
        edges = outline(row_spans(shape, sample.indent))
        self._as_image = is_an_image(shape, options)
        if self._as_image:
            side = _IMAGE_SIDE / max(len(shape), shape[0])
            layouts = [Layout(convention, side, side)] * 2
        else:
            margin = 0.15 if convention == "Russian" else 0.3
            widths = (text_width(label(entry)) for row in rows for entry in row)
            layouts = [Layout(convention, max(1, _FONT * max(widths, default=0) + margin))]
            layouts.append(Layout(convention))
        with_hooks = as_flag("hook_tableau", self._options.pop("hook_tableau", True))

        # The layouts of the filling and the hook tableau, in a frame with its top left corner at 0.
        self._layouts, used = [], 0.0
        for layout in layouts[: 1 + (with_hooks and sample.hooks is not None)]:
            left, right, bottom, top = layout.box(edges)
            self._layouts.append(layout._replace(x=used - left, y=-1 - top))
            used += right - left + _GAP
        self._frame_width = max(used, 2.5 + _GAP) + _GAP * (len(self._layouts) > 1)
        self._frame_height = top - bottom + 1 + _GAP
        fitting = round(sqrt(1.4 * count * self._frame_height / self._frame_width))
        columns = as_count("columns", self._options.pop("columns", max(fitting, 1)), minimum=1)
        self._across = min(count, columns)
        self._width = max(
            self._across * self._frame_width - _GAP * (len(self._layouts) > 1),
            _FONT * text_width(self._remark) + _GAP,
        )
        self._height = -(-count // self._across) * self._frame_height + bool(remark)

    def draw(self, frames: list[Frame]) -> Any:
        """Return the frames as one picture."""
        with needs("plotting", "passagemath-plot"):
            from sage_nps.pictures.pen import Pen
            from sage_nps.pictures.primitives import assembled

        options, width, height = dict(self._options), self._width, self._height
        inches = _inches_a_cell(
            width, height, options.pop("figsize", None), options.get("fontsize")
        )
        points = float(options.get("fontsize", 72 * inches * _FONT))
        colors = options.pop("color", None), options.pop("cmap", None)
        pen = Pen(points / (72 * inches), *colors, self._as_image)
        for k, frame in enumerate(frames):
            left = k % self._across * self._frame_width
            top = -(k // self._across) * self._frame_height
            pen.write(frame.title if frame.rows else "empty tableau", (left, top - 0.5))
            for draw, layout in zip((pen.filling, pen.hooks), self._layouts):
                draw(frame, layout._replace(x=layout.x + left, y=layout.y + top))
        if self._remark:
            pen.write(self._remark, (0, 0.6 - height))

        box = {"xmin": -_GAP / 2, "xmax": width - _GAP / 2, "ymin": -height, "ymax": 0}
        # Sage's margins and its title take this much of the figure.
        figsize = (inches * width + 0.3, inches * height + 0.3 + points / 36 * ("title" in options))
        style = {"figsize": figsize, "fontsize": max(1, round(1.3 * points))}
        return assembled(pen.parts, {**style, **box, **options})


def _inches_a_cell(width: float, height: float, figsize: Any, fontsize: Any) -> float:
    """Return the height of a cell in a picture that is ``width`` by ``height`` cells."""
    if isinstance(figsize, (list, tuple)):
        return min(float(figsize[0]) / width, float(figsize[1]) / height)
    if figsize is not None:
        return float(figsize) / max(width, height)
    if fontsize is not None:
        return float(fontsize) / (72 * _FONT)
    return min(_INCHES_A_CELL, _LARGEST_INCHES / max(width, height))
