r"""
Young diagrams as Sage graphics
"""

from __future__ import annotations

from math import sqrt
from typing import Any

from sage.combinat.tableau import Tableaux

from sage_nps.extras import needs
from sage_nps.inputs.options import choose
from sage_nps.pictures.frames import Frame, grid_walk, label

# In units of a cell's height.
_FONT = 0.42
_LETTER = 0.64 * _FONT
_GAP = 0.6
_INCHES_A_CELL = 0.42
_LARGEST_INCHES = 14


class Sheet:
    r"""
    A grid of equal frames in one convention, with a scale at which their entries fit.

    INPUT:

    - ``sample`` -- a frame with the shape and the entries of all
    - ``count`` -- how many frames the sheet holds
    - ``convention`` -- ``"English"``, ``"French"``, ``"Russian"``, or ``None`` for Sage's option

    EXAMPLES::

        sage: from sage_nps import nps_trace
        sage: from sage_nps.pictures.diagrams import Sheet
        sage: from sage_nps.pictures.frames import first_frame
        sage: Sheet(first_frame(nps_trace([[2, 1]])), 1, "German")
        Traceback (most recent call last):
        ...
        ValueError: unknown convention 'German'; the choices are None, 'English',
        'French', 'Russian'
    """

    def __init__(self, sample: Frame, count: int, convention: Any) -> None:
        r"""
        TESTS::

            sage: from sage_nps.pictures.diagrams import Sheet
            sage: from sage_nps.pictures.frames import Frame
            sage: Sheet(Frame("", [], None, []), 1, None).convention
            'English'
        """
        convention = convention.capitalize() if isinstance(convention, str) else convention
        choose("convention", convention, (None, "English", "French", "Russian"))
        self.convention = convention or Tableaux.options.convention()
        self.shape = [len(row) for row in sample.rows]
        longest = max((_width(label(entry)) for row in sample.rows for entry in row), default=0)
        self.stretch = max(1, longest * _LETTER + (0.15 if self.convention == "Russian" else 0.3))
        self.diagram_width, self.diagram_height = self._extent(self.stretch)
        hooks_width = 0 if sample.hooks is None else self._extent(1)[0] + _GAP
        self.frame_width = max(self.diagram_width + hooks_width, 2.5) + 2 * _GAP
        self.frame_height = self.diagram_height + 1 + _GAP
        self.across = max(
            1, min(count, round(sqrt(1.4 * count * self.frame_height / self.frame_width)))
        )
        self.down = -(-count // self.across)

    def draw(self, frames: list[Frame], remark: str = "", **options: Any) -> Any:
        r"""
        Return the frames as one picture, above a remark; ``options`` are those of ``show``.

        EXAMPLES::

            sage: from sage_nps.pictures.diagrams import Sheet
            sage: from sage_nps.pictures.frames import Frame
            sage: frame = Frame("start", [[1]], None, [])
            sage: Sheet(frame, 1, "French").draw([frame])
            Graphics object consisting of 3 graphics primitives
        """
        with needs("plotting", "passagemath-plot"):
            from sage.plot.graphics import Graphics
            from sage.plot.line import line
            from sage.plot.polygon import polygon
            from sage.plot.text import text

        width = self.across * self.frame_width - _GAP
        height = self.down * self.frame_height + bool(remark)
        size = options.pop("figsize", min(_LARGEST_INCHES, _INCHES_A_CELL * max(width, height)))
        if isinstance(size, (list, tuple)):
            inches = min(float(size[0]) / width, float(size[1]) / height)
        else:
            inches = float(size) / max(width, height)
        # Sage's margins take this much of the figure.
        figsize = (inches * width + 0.3, inches * height + 0.3)
        picture = Graphics()

        def add(part: Any) -> None:
            picture.add_primitive(part[0])  # adding pictures would copy them each time

        def write(words: str, at: tuple[float, float], align: str = "center") -> None:
            style = {"fontsize": 72 * inches * _FONT, "horizontal_alignment": align, "zorder": 5}
            # Matplotlib would set what stands between two dollar signs as a formula.
            add(text(words.replace("$", r"\$"), at, color="black", **style))

        for k, frame in enumerate(frames):
            left = k % self.across * self.frame_width
            top = -(k // self.across) * self.frame_height
            write(frame.title if self.shape else "empty tableau", (left, top - 0.5), "left")
            parts = [(frame.rows, left, self.stretch, frame.path)]
            if frame.hooks is not None:
                parts.append((frame.hooks, left + self.diagram_width + _GAP, 1, []))
            for rows, x, stretch, path in parts:
                origin = (x, top - 1, stretch)
                for i, j in path:
                    square = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)]
                    shade = "#ffc266" if (i, j) == path[-1] else "#ffeccc"
                    add(polygon(self._points(square, *origin), color=shade, zorder=1))
                if len(path) > 1:
                    centres = self._points([(i + 0.5, j + 0.5) for i, j in path], *origin)
                    add(line(centres, color="#ffc266", thickness=14 * inches, zorder=2))
                if self.shape:
                    grid = self._points(grid_walk(self.shape), *origin)
                    add(line(grid, color="black", thickness=min(1, 3 * inches), zorder=3))
                for i, row in enumerate(rows):
                    for j, entry in enumerate(row):
                        write(label(entry), self._points([(i + 0.52, j + 0.5)], *origin)[0])
        if remark:
            write(f"... {remark}", (0, 0.6 - height), "left")
        box = {"xmin": -_GAP / 2, "xmax": width - _GAP / 2, "ymin": -height, "ymax": 0}
        picture._set_extra_kwds({"axes": False, "figsize": figsize, **box, **options})
        picture.set_aspect_ratio(1)
        return picture

    def _extent(self, stretch: float) -> tuple[float, float]:
        rows, columns = len(self.shape), max(self.shape, default=0)
        if self.convention != "Russian":
            return columns * stretch, rows
        height = max((i + length for i, length in enumerate(self.shape, 1)), default=0)
        return (rows + columns) * stretch / sqrt(2), height / sqrt(2)

    def _points(
        self, places: list[Any], left: float, top: float, stretch: float
    ) -> list[tuple[float, float]]:
        bottom = top - self.diagram_height
        if self.convention == "English":
            return [(left + j * stretch, top - i) for i, j in places]
        if self.convention == "French":
            return [(left + j * stretch, bottom + i) for i, j in places]
        return [
            (left + (len(self.shape) + j - i) * stretch / sqrt(2), bottom + (i + j) / sqrt(2))
            for i, j in places
        ]


def _width(text: str) -> float:
    # In widths of a digit.
    return sum(
        1.55 if c in "mwMW@%#&^~<>+=" or not c.isascii() else 1 + c.isupper() / 5 for c in text
    )
