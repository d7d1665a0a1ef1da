r"""
What a picture costs
"""

from __future__ import annotations

from typing import Any

from sage_nps.kernel.diagrams import Shape
from sage_nps.pictures.frames import fits
from sage_nps.runtime.limits import require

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


def require_tiling(box: list[int]) -> None:
    """Refuse to draw the lozenges of too large a box."""
    rows, columns, height = (min(side, 10**20) for side in box)
    lozenges = rows * columns + (rows + columns) * height + rows + columns + height
    require("this tiling", 3e-6 * lozenges, 400 * lozenges, "a smaller box")
