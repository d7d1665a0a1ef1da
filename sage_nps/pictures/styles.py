r"""
What every plot starts with: where its cells lie, and its options of style

A *place* is a pair (row, column) of reals. The cell `(i, j)` reaches from that place to
`(i + 1, j + 1)`.

Sage accepts an option that it does not know, and fails or ignores it only when the picture
is shown. So the options are checked here, when the picture is made.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import groupby
from math import sqrt
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

from sage.combinat.tableau import Tableaux

from sage_nps.inputs.kinds import choose, describe, shown
from sage_nps.kernel.diagrams import conjugate
from sage_nps.runtime.extras import load_modules, needs

if TYPE_CHECKING:
    from matplotlib.colors import Colormap

# --- Where the cells of a straight or shifted diagram lie, in each convention


Place = tuple[float, float]


def as_convention(convention: Any) -> str:
    """Return ``"English"``, ``"French"`` or ``"Russian"``; for ``None``, Sage's option."""
    convention = convention.capitalize() if isinstance(convention, str) else convention
    choose("convention", convention, (None, "English", "French", "Russian"))
    return convention or Tableaux.options.convention()


class Layout(NamedTuple):
    """A convention, the size of a cell, and the point of the place `(0, 0)`."""

    convention: str
    cell_width: float = 1
    cell_height: float = 1
    x: float = 0
    y: float = 0

    def points(self, places: Iterable[Any]) -> list[Any]:
        """Return the points of some places, and keep each ``None``."""
        return [place and self._point(*place) for place in places]

    def box(self, places: Iterable[Any]) -> tuple[float, float, float, float]:
        """Return the least and the largest `x`, and the same for `y`, of some places."""
        xs, ys = zip(*self.points([(0, 0), *filter(None, places)]))
        return min(xs), max(xs), min(ys), max(ys)

    def _point(self, i: float, j: float) -> tuple[float, float]:
        if self.convention == "Russian":
            right, up = (j - i) / sqrt(2), (i + j) / sqrt(2)
        else:
            right, up = j, i if self.convention == "French" else -i
        return self.x + float(right) * self.cell_width, self.y + float(up) * self.cell_height


def outline(spans: Iterable[tuple[int, int]]) -> list[Place | None]:
    r"""
    Return the boundary of a region, as segments with ``None`` between them.

    ``spans`` has the first column of each row and the column after its last.
    """
    places: list[Place | None] = []
    top, above = 0, (0, 0)
    for span, rows in groupby([*spans, (0, 0)]):
        bottom = top + sum(1 for _ in rows)
        # Two rows share a boundary where exactly one of them has cells.
        a, b, c, d = sorted([*above, *span])
        edges = [((top, left), (top, right)) for left, right in ((a, b), (c, d)) if left < right]
        edges += [((top, j), (bottom, j)) for j in span if span[0] < span[1]]
        places += [place for edge in edges for place in (*edge, None)]
        top, above = bottom, span
    return places


def row_spans(shape: Sequence[int], indent: int, skipped: Sequence[int] = ()) -> list[Any]:
    """Return the spans of a diagram's rows, without the first ``skipped`` cells of each."""
    skipped = skipped or [0] * len(shape)
    return [(i * indent + k, i * indent + n) for i, (k, n) in enumerate(zip(skipped, shape))]


def grid_walk(shape: Sequence[int], indent: int = 0) -> list[tuple[int, int]]:
    r"""
    Return the corners along one walk over all edges of a diagram.

    One long line is drawn far faster than a line for each edge.
    """
    walk = [(0, 0)]
    for i, (start, end) in enumerate(row_spans(shape, indent)):
        walk += [(i, start), (i + 1, start), (i + 1, end), (i + 1, start)]
    walk += walk[::-1]
    ends = [end for _, end in row_spans(shape, indent)]
    for j, height in enumerate(conjugate(tuple(ends)), 1):
        walk += [(0, j), (min(height, j) if indent else height, j), (0, j)]
    return walk


# --- What every plot starts with: loading Sage's graphics, and reading the options of style


# Sage would import most of these while it shows a picture, where an interrupt could cut an
# import short and leave the module broken.
_MODULES = (
    *("numpy", "PIL.Image", "PIL.PngImagePlugin", "PIL.GifImagePlugin", "PIL.JpegImagePlugin"),
    *("PIL.BmpImagePlugin", "PIL.PpmImagePlugin", "matplotlib", "matplotlib.figure"),
    *("matplotlib.backends.backend_agg", "matplotlib.pyplot", "matplotlib.textpath"),
    *(f"sage.plot.{name}" for name in ("graphics", "colors", "plot", "line", "polygon", "text")),
)
_OF_ANY_PICTURE = (
    *("figsize", "fontsize", "title", "title_pos", "dpi", "transparent", "fig_tight", "typeset"),
    *("xmin", "xmax", "ymin", "ymax", "aspect_ratio", "flip_x", "flip_y", "axes_pad"),
    *("axes", "frame", "scale", "base"),
)
_OF_AXES = (
    *("axes_labels", "axes_labels_size", "ticks", "tick_formatter", "ticks_integer"),
    *("gridlines", "gridlinesstyle", "hgridlinesstyle", "vgridlinesstyle"),
)


def load_plotting() -> None:
    """Import all that drawing and saving a picture takes, or say what to install."""
    load_modules("plotting", _MODULES, "passagemath-plot")


def check_options(
    what: str, options: dict[str, Any], own: Iterable[str] = (), legend: bool = False
) -> None:
    r"""
    Raise unless each option is one of Sage's ``show`` that has an effect here, or the plot's own.

    INPUT:

    - ``what`` -- the picture, for the message
    - ``options`` -- the user's, with ``axes`` or ``frame`` set if the picture has them by default
    - ``own`` -- the names of the plot's own options
    - ``legend`` -- whether the picture has one
    """
    load_plotting()
    with needs("plotting", "passagemath-plot"):
        from sage.plot.graphics import Graphics

    own = list(own)
    of_legend = ["show_legend", "legend_options", *(f"legend_{k}" for k in Graphics.LEGEND_OPTIONS)]
    for name in options:
        if name in _OF_AXES and not (options.get("axes") or options.get("frame")):
            raise TypeError(
                f"the option {name} does not apply to {what} without axes=True or frame=True"
            )
        if name not in (*own, *_OF_ANY_PICTURE, *_OF_AXES, *of_legend * legend):
            raise TypeError(
                f"the option {name} does not apply to {what}; it takes "
                f"{''.join(f'{name}, ' for name in own)}{'and ' * bool(own)}"
                "options of Sage's show such as figsize, fontsize and title"
            )
    for name in ("fontsize", "dpi"):
        if options.get(name) is not None:
            _require_positive(name, options[name])
    if (size := options.get("figsize")) is not None:
        is_pair = isinstance(size, (list, tuple)) and len(size) == 2
        for side in size if is_pair else [size]:
            _require_positive("figsize", side)


def take_legend_options(options: dict[str, Any]) -> dict[str, Any]:
    """Remove the legend's options from ``options``, and return them for ``set_legend_options``."""
    # Matplotlib 3.11 complains that its font lacks Sage's default weight, "medium".
    legend: dict[str, Any] = {"font_weight": "normal"}
    if options.get("fontsize"):
        legend["font_size"] = float(options["fontsize"])
    legend.update(options.pop("legend_options", {}))
    for name in [name for name in options if name.startswith("legend_")]:
        legend[name.removeprefix("legend_")] = options.pop(name)
    return legend


def as_color(color: Any) -> tuple[float, float, float]:
    """Return the red, green and blue of any colour that Sage or Matplotlib knows."""
    load_plotting()
    with needs("plotting", "passagemath-plot"):
        from matplotlib.colors import to_rgb
        from sage.plot.colors import rgbcolor

    for read in (rgbcolor, to_rgb):
        try:
            red, green, blue = map(float, read(color))
        except (TypeError, ValueError):
            continue
        return red, green, blue
    raise ValueError(f"unknown color {shown(color)}")


def as_colormap(cmap: Any) -> Colormap:
    """Return Matplotlib's colour map for a name, a list of colours or a colour map."""
    load_plotting()
    with needs("plotting", "passagemath-plot"):
        from matplotlib.colors import Colormap, ListedColormap
        from matplotlib.pyplot import colormaps, get_cmap

    if isinstance(cmap, Colormap):
        return cmap
    if isinstance(cmap, (list, tuple)) and cmap:
        return ListedColormap([as_color(color) for color in cmap])
    if isinstance(cmap, str) and cmap in colormaps():
        return get_cmap(cmap)
    raise ValueError(f"unknown cmap {shown(cmap)}; Sage's colormaps lists the names")


def _require_positive(name: str, value: Any) -> None:
    if not isinstance(value, Real) or isinstance(value, bool):
        raise TypeError(f"{name} must be a number, not {describe(value)}")
    if not 0 < float(value) < math.inf:
        raise ValueError(f"{name} must be positive, not {value}")
