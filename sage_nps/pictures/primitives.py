r"""
Graphics primitives whose size is measured in the coordinates of the picture

Sage measures text and the width of lines in points, so they do not follow when a picture is saved
at another size. This module loads Sage's graphics, so it is imported late.
"""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.collections import PathCollection
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D
from sage.plot.contour_plot import ContourPlot
from sage.plot.graphics import Graphics
from sage.plot.line import Line
from sage.plot.primitive import GraphicPrimitive
from sage.plot.text import Text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.colors import Colormap

# Half the height of a digit, for a font of the size 1.
_MIDDLE = 0.365
# Matplotlib fills one path with many parts fast, but fails on millions.
_MOST_PARTS = 50000


def assembled(primitives: list[Any], options: dict[str, Any]) -> Graphics:
    """Return one picture of the primitives, without axes unless Sage's ``options`` ask for them."""
    picture = Graphics()
    for primitive in primitives:
        picture.add_primitive(primitive)  # adding pictures would copy them each time
    picture._set_extra_kwds({"axes": False, **options})
    picture.set_aspect_ratio(options.get("aspect_ratio", 1))
    return picture


class Label(Text):
    """Words that are centred at a point or start there, in a font of ``size`` units."""

    def __init__(self, words: str, at: Any, size: float, color: Any, is_centred: bool) -> None:
        super().__init__(_as_text(words), at, {"rgbcolor": color, "zorder": 5})
        self._size, self._is_centred = size, is_centred

    def _render_on_subplot(self, subplot: Axes) -> None:
        outline, (left, right) = _glyphs(self.string)
        shift = Affine2D().translate(-(left + right) / 2 * self._is_centred, -_MIDDLE)
        patch = _Glyphs(outline, lw=0, color=self.options()["rgbcolor"], zorder=5)
        patch.placing, patch.anchor = shift.scale(self._size), (self.x, self.y)
        subplot.add_artist(patch).set_in_layout(False)


def text_width(words: str) -> float:
    """Return the width of a :class:`Label` of the size 1."""
    left, right = _glyphs(_as_text(words))[1]
    return right - left


class Stroke(Line):
    """A line of ``width`` units, which breaks at each point that is ``None``."""

    def __init__(self, points: list[Any], color: Any, width: float, layer: float) -> None:
        xs, ys = ([np.nan if p is None else float(p[k]) for p in points] for k in (0, 1))
        super().__init__(xs, ys, {"rgbcolor": color, "zorder": layer})
        self._width = width

    def get_minmax_data(self) -> dict[str, float]:
        return _box(np.transpose([self.xdata, self.ydata]))

    def _render_on_subplot(self, subplot: Axes) -> None:
        color, layer = self.options()["rgbcolor"], self.options()["zorder"]
        line = _Line(self.xdata, self.ydata, color=color, zorder=layer, solid_capstyle="round")
        line.width = self._width
        subplot.add_artist(line).set_in_layout(False)


class Raster(GraphicPrimitive):
    r"""
    An array of values as an image, in which NaN is left blank.

    ``corners`` are the points of its first pixel's outer corner, of the end of its first row and
    of the end of its first column. ``limits`` are the values at the two ends of the ``cmap``.
    """

    exponent = 0  # the values are in units of this power of ten

    def __init__(
        self, values: np.ndarray, corners: Any, cmap: Colormap, limits: Any, colorbar: bool
    ) -> None:
        super().__init__({})
        self._cmap, self._has_colorbar = cmap, colorbar
        self.values, self.corners, self.limits = values, np.array(corners, float), limits

    def _repr_(self) -> str:
        return "Image of {} x {} values".format(*self.values.shape)

    def get_minmax_data(self) -> dict[str, float]:
        return _box(self.corners)

    def _render_on_subplot(self, subplot: Axes) -> None:
        origin, *ends = self.corners
        placing = Affine2D.from_values(*(ends - origin).ravel(), *origin)
        ranges, aspect = (subplot.get_xlim(), subplot.get_ylim()), subplot.get_aspect()
        image = subplot.imshow(
            self.values,
            self._cmap,
            vmin=self.limits[0],
            vmax=self.limits[1],
            extent=(0, 1, 1, 0),
            origin="upper",
            interpolation="nearest",
            aspect=aspect,
            transform=placing + subplot.transData,
        )
        subplot.set(xlim=ranges[0], ylim=ranges[1])  # which imshow has changed
        if self._has_colorbar:
            bar = _color_bar(subplot, image)
            if self.exponent:
                bar.set_label(rf"$\times 10^{{{self.exponent}}}$")


class Contours(ContourPlot):
    """Sage's filled contours, with a colour bar that is as high as the plot and not the figure."""

    def _render_on_subplot(self, subplot: Axes) -> None:
        options, extent = self.options(), (*self.xrange, *self.yrange)
        style = {"cmap": options["cmap"], "extent": extent, "extend": "neither"}
        contours = subplot.contourf(self.xy_data_array, options["contours"], **style)
        if options["colorbar"]:
            _color_bar(subplot, contours)


class SpacedTicks(MaxNLocator):
    """As many ticks as there is room for, at whatever size the picture is saved."""

    def __init__(self) -> None:
        super().__init__("auto", steps=[1, 2, 5, 10])

    def __reduce__(self) -> tuple:
        return SpacedTicks, ()  # without the axis that was drawn last


def _color_bar(subplot: Axes, colors: Any) -> Any:
    place = subplot.inset_axes([1.03, 0.02, 0.035, 0.96])
    return subplot.figure.colorbar(colors, cax=place, ticks=SpacedTicks())


class Parallelograms(GraphicPrimitive):
    """Copies of a parallelogram with two ``sides``, one at each of the ``origins``."""

    def __init__(self, origins: np.ndarray, sides: np.ndarray, color: Any, width: float) -> None:
        super().__init__({})
        self.origins, self.sides, self.color, self._width = origins, np.array(sides), color, width

    def _repr_(self) -> str:
        return f"{len(self.origins)} parallelograms"

    def get_minmax_data(self) -> dict[str, float]:
        return _box(self._outlines().reshape(-1, 2))

    def _outlines(self) -> np.ndarray:
        first, second = self.sides
        return self.origins[:, None] + np.array([0 * first, first, first + second, second])

    def _render_on_subplot(self, subplot: Axes) -> None:
        batches = np.array_split(self._outlines(), len(self.origins) // _MOST_PARTS + 1)
        paths = list(map(Path.make_compound_path_from_polys, batches))
        tiles = _Tiles(paths, facecolors=[self.color], edgecolors="black")
        tiles.width = self._width
        subplot.add_collection(tiles, autolim=False).set_in_layout(False)


class _Glyphs(PathPatch):
    placing: Any
    anchor: tuple[float, float]

    def get_transform(self) -> Any:
        # Not the transform of the data, which may stretch or mirror.
        scaling = Affine2D().scale(_pixels_a_unit(self))
        return self.placing + scaling.translate(*self.axes.transData.transform(self.anchor))


class _Scaled:
    """Gives a line or a collection of Matplotlib's its ``width`` in units when it is drawn."""

    width: float

    def draw(self: Any, renderer: Any) -> None:
        self.set_linewidth(self.width * _pixels_a_unit(self) / renderer.points_to_pixels(1))
        super().draw(renderer)  # type: ignore[misc]


class _Line(_Scaled, Line2D):
    pass


class _Tiles(_Scaled, PathCollection):
    pass


def _pixels_a_unit(artist: Any) -> float:
    axes = artist.axes
    return min(abs(axes.bbox.size / axes.viewLim.size))


def _as_text(words: str) -> str:
    # Matplotlib would set what stands between two dollar signs as a formula.
    return words.replace("$", r"\$")


@lru_cache(maxsize=4096)
def _glyphs(text: str) -> tuple[Any, tuple[float, float]]:
    """Return the outline of some text in a font of the size 1, and where it starts and ends."""
    if not text.strip():
        return Path(np.zeros((1, 2))), (0, 0)
    outline = TextPath((0, 0), text, size=1, prop=FontProperties(), usetex=False)
    xs = outline.vertices[outline.codes != Path.CLOSEPOLY, 0]
    return outline, (xs.min(), xs.max()) if len(xs) else (0, 0)


def _box(points: np.ndarray) -> dict[str, float]:
    (xmin, ymin), (xmax, ymax) = np.nanmin(points, 0).tolist(), np.nanmax(points, 0).tolist()
    return {"xmin": xmin, "xmax": xmax, "ymin": ymin, "ymax": ymax}
