r"""
Diagrams as Sage graphics: the frames of a sort, their animation, and heat maps
"""

from __future__ import annotations

from collections.abc import Callable
from math import sqrt
from typing import TYPE_CHECKING, Any

from sage_nps.inputs.kinds import as_count, as_flag
from sage_nps.inputs.values import as_values
from sage_nps.kernel.diagrams import Diagram, Shape
from sage_nps.limits import require
from sage_nps.pictures.styles import (
    Layout,
    as_convention,
    check_options,
    load_plotting,
    outline,
    row_spans,
)
from sage_nps.pictures.text import Cells, Frame, fits, label
from sage_nps.runtime.extras import needs

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics

# --- Frames as Sage graphics and animations


# The font's size, the gap between diagrams and the longer side of an image, in heights of a cell.
_FONT, _GAP, _IMAGE_SIDE = 0.42, 0.6, 9
_SMALL = 0.8  # the size of a remark, beside the other text

_INCHES_A_CELL = 0.42
_LARGEST_INCHES = 14
_OWN_OPTIONS = ("color", "cmap", "hook_tableau")


def plot_frames(
    frames: list[Frame], remark: str, convention: Any, options: dict[str, Any]
) -> Graphics:
    """Draw the frames on one sheet, above a remark, if there is one."""
    check_options("a picture of slides", options, own=("columns", *_OWN_OPTIONS))
    return Sheet(frames, len(frames), remark, convention, options).draw(frames)


def animate_frames(
    frames: list[Frame], remark: str, convention: Any, options: dict[str, Any]
) -> Any:
    """Draw each frame on a sheet of the same size, and return the sheets as an animation."""
    check_options("an animation of slides", options, own=("delay", "iterations", *_OWN_OPTIONS))
    with needs("an animation", "passagemath-plot"):
        from sage_nps.pictures.gif import GifAnimation

    options = dict(options)
    timing = {name: options.pop(name) for name in ("delay", "iterations") if name in options}
    sheet = Sheet(frames, 1, remark, convention, options)
    return GifAnimation([sheet.draw([frame]) for frame in frames]).timed(**timing)


def plot_hook(rows: list[list[int]], i: int, j: int, convention: Any, options: Any) -> Graphics:
    """Draw a hook tableau with the hook of one cell, and an arrow to the cell that it names."""
    check_options("a picture of a hook", options, own=("color",))
    require_frames(1, tuple(map(len, rows)), options)
    value = rows[i][j]
    path = [(i, j + k) if value > 0 else (i + k, j) for k in range(abs(value) + 1)]
    frame = Frame(f"H{i, j} = {value} names the cell {path[-1]}", rows, path=path)
    sheet = Sheet([frame], 1, "", convention, options)
    return sheet.draw([frame], lambda pen, *where: pen.hook(*where))


def plot_paths(
    shape: Diagram, paths: list[tuple[Any, Cells]], remark: str, convention: Any, options: Any
) -> Graphics:
    """Draw paths in one diagram, each in the colour of its time from 0 to 1."""
    check_options("a picture of paths", options, own=("color", "cmap"))
    if None not in (options.get("color"), options.get("cmap")):
        raise TypeError("give color or cmap, not both")
    require_frames(1, shape, options)
    frame = Frame("", [[""] * length for length in shape], indent=shape.indent)
    if options.get("figsize") is None and options.get("fontsize") is None:
        options = {**options, "figsize": min(7, 2.5 + max((0, len(shape), *shape[:1])) / 2)}
    is_plain = options.get("color") is not None
    sheet = Sheet([frame], 1, remark, convention, options)
    return sheet.draw([frame], lambda pen, *where: pen.paths(*where, paths, is_plain))


class Sheet:
    r"""
    A grid of equal frames in one convention, with a scale at which their entries fit.

    INPUT:

    - ``frames`` -- all that will be drawn; they have one shape and the same entries
    - ``count`` -- how many frames the sheet holds
    - ``remark`` -- a line below them, or an empty string
    - ``convention``, ``options`` -- as for the ``plot`` of a trace
    """

    def __init__(
        self, frames: list[Frame], count: int, remark: str, convention: Any, options: dict[str, Any]
    ) -> None:
        load_plotting()
        with needs("plotting", "passagemath-plot"):
            from sage_nps.pictures.primitives import text_width

        self._options = {name: value for name, value in options.items() if value is not None}
        self._remark, convention, sample = remark, as_convention(convention), frames[0]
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
        titles = _FONT * max(text_width(frame.title) for frame in frames)
        self._frame_width = max(used, 2.5 + _GAP, titles + _GAP) + _GAP * (len(self._layouts) > 1)
        self._frame_height = top - bottom + 1 + _GAP
        fitting = round(sqrt(1.4 * count * self._frame_height / self._frame_width))
        columns = as_count("columns", self._options.pop("columns", max(fitting, 1)), minimum=1)
        self._across = min(count, columns)
        self._width = max(
            self._across * self._frame_width - _GAP * (len(self._layouts) > 1),
            _SMALL * _FONT * text_width(self._remark) + _GAP,
        )
        self._height = -(-count // self._across) * self._frame_height + bool(remark)

    def draw(self, frames: list[Frame], paint: Callable | None = None) -> Graphics:
        """Return the frames as one picture. ``paint(pen, frame, layout)`` replaces the usual."""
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
            for draw, layout in zip([paint] if paint else [Pen.filling, Pen.hooks], self._layouts):
                draw(pen, frame, layout._replace(x=layout.x + left, y=layout.y + top))
        if self._remark:
            pen.write(self._remark, (0, 0.6 - height), scale=_SMALL)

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


# --- A tableau of any size as a picture


def plot_heat_map(tableau: Any, convention: Any = None, **options: Any) -> Graphics:
    r"""
    Return a picture of a tableau in which each cell is coloured by its entry.

    INPUT:

    - ``tableau`` -- a straight or skew tableau, a ``ShiftedPrimedTableau``, a list of rows, or a
      NumPy array with two axes, such as one sample or the mean of any ``nps_random_array``
    - ``convention`` -- ``"English"``, ``"French"`` or ``"Russian"``; by default
      ``Tableaux.options.convention``
    - ``cmap`` -- (default: ``"YlGnBu"``) a colour map
    - ``colorbar`` -- (default: ``True``) whether to show the scale of the colours
    - ``figsize``, ``title`` and others -- as for Sage's ``show``; one that would have no effect
      is an error

    Of an array, the picture shows the smallest straight or shifted diagram that holds all nonzero
    values. Masked cells and NaN are left blank; if they pad the array, a zero is a value. Values
    beyond the range of a float are divided by a power of ten, which the colour bar shows.

    A primed entry `k'` counts as `k - 1/2`. Entries that are no floating-point numbers or
    rationals, such as strings, must be distinct and are coloured by their rank. A side of over
    2000 cells is sampled.

    OUTPUT:

    A ``Graphics`` object in which a cell is a unit square, and the diagram's corner is the origin.

    EXAMPLES::

        sage: import sage_nps
        sage: sage_nps.plot_heat_map(Partition([300] * 300).nps_random_tableau(), "Russian")
        Graphics object consisting of 2 graphics primitives
        sage: samples = sage_nps.shifted.nps_random_array(range(50, 0, -1), 100)
        sage: sage_nps.plot_heat_map(samples.mean(axis=0), cmap="magma", colorbar=False)
        Graphics object consisting of 2 graphics primitives

    .. SEEALSO:: :meth:`sage_nps.limit_shape.LimitShape.plot`, which adds the level curves
    """
    values = as_values(tableau)
    load_plotting()
    with needs("plotting", "passagemath-plot"):
        from sage_nps.pictures.pen import plot_values

    return plot_values(values, convention, options)


# --- Estimates of cost, fitted to timings


# With more rows or columns, entries are too small to read.
_LABELLED_SIDE = 30
# Matplotlib's cost of one label, and ours of one cell in an image.
_LABEL_COST, _PIXEL_COST = (0.001, 12000), (3e-7, 60)


def is_an_image(shape: Shape, options: dict[str, Any]) -> bool:
    """Return whether a frame is drawn without its entries. A ``fontsize`` asks for them."""
    return not fits(shape, _LABELLED_SIDE) and options.get("fontsize") is None


def require_frames(frames: int, shape: Shape, options: dict[str, Any]) -> None:
    """Refuse to plot too many frames. Each cell has two values, its entry and its hook value."""
    seconds, memory = _PIXEL_COST if is_an_image(shape, options) else _LABEL_COST
    values = 2 * frames * sum(shape)
    instead = "fewer slides, or a heat map from plot_heat_map"
    require("this picture", values * seconds + frames / 50, values * memory, instead)
