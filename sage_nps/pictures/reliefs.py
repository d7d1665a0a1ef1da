r"""
A function on a region as a surface in space
"""

from __future__ import annotations

from typing import Any

from sage_nps.pictures.styles import as_color, as_colormap
from sage_nps.runtime.extras import load_modules, needs

_SHADES = 40
_OWN = ("cmap", "color", "opacity")
_OF_VIEWERS = ("online", "page_title", "projection", "theme", "viewpoint", "axes_labels")
# An axis and an angle for three.js: from the front, since its own view of a surface is edge-on.
_VIEWPOINT = ((-0.95, -0.17, -0.26), 68)


def relief_options(options: dict[str, Any]) -> dict[str, Any]:
    """Check a user's options, and replace ``color`` or ``cmap`` by a colour map."""
    load_modules("plotting in space", ["sage.plot.plot3d.all"], "passagemath-plot")
    with needs("plotting in space", "passagemath-plot"):
        from sage.plot.plot3d.base import SHOW_DEFAULTS

    for name in options:
        if name not in (*_OWN, *_OF_VIEWERS, *SHOW_DEFAULTS):
            raise TypeError(
                f"the option {name} does not apply to a surface in space; it takes plot_points, "
                f"{', '.join(_OWN)}, and options of Sage's show such as viewer, frame and mesh"
            )
    style = {"aspect_ratio": (1, 1, 1), "viewpoint": _VIEWPOINT, **options}
    if "color" in style and "cmap" in style:
        raise ValueError("give color or cmap, not both")
    colors = [as_color(style.pop("color"))] if "color" in style else style.pop("cmap", "YlGnBu")
    return {**style, "cmap": as_colormap(colors)}


def plot_relief(points: Any, faces: Any, style: dict[str, Any]) -> Any:
    """Draw faces, given by the numbers of their points, in colours for heights from 0 to 1."""
    with needs("plotting in space", "passagemath-plot"):
        from sage.plot.plot3d.index_face_set import IndexFaceSet
        from sage.plot.plot3d.texture import Texture

    options = dict(style)
    cmap, opacity = options.pop("cmap"), options.pop("opacity", 1)
    colors = [tuple(map(float, cmap((k + 0.5) / _SHADES)[:3])) for k in range(_SHADES)]
    textures = [Texture(color) for color in colors]
    shades = (points[faces, 2].mean(axis=1) * _SHADES).astype(int).clip(0, _SHADES - 1)
    relief = IndexFaceSet(
        faces.tolist(),
        list(map(tuple, points.tolist())),
        texture_list=[textures[k] for k in shades],
        opacity=opacity,
    )
    relief._set_extra_kwds(options)
    return relief
