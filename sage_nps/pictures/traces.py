r"""
Traces as plots and animations
"""

from __future__ import annotations

from typing import Any

from sage_nps.bijection.trace import Slide, Trace
from sage_nps.extras import needs
from sage_nps.inputs.options import as_integer
from sage_nps.limits import require
from sage_nps.pictures.diagrams import Sheet
from sage_nps.pictures.frames import SMALL_SIDE, Frame, first_frame, fits, frame_of, moving_slides
from sage_nps.progress import in_notebook

# Matplotlib's cost of one label.
_LABEL_SECONDS, _LABEL_BYTES = 0.004, 12000


def plot_trace(self: Trace, convention: Any = None, slides: Any = 11, **options: Any) -> Any:
    r"""
    Return a picture of the start and of the slides that move, each beside its hook tableau.

    INPUT:

    - ``convention`` -- ``"English"``, ``"French"`` or ``"Russian"``; by default
      ``Tableaux.options.convention``
    - ``slides`` -- (default: 11) the most slides to show
    - ``options`` -- as for ``show``, such as ``figsize``

    EXAMPLES::

        sage: import sage_nps  # indirect doctest
        sage: Tableau([[4, 2], [3, 1]]).nps_trace().plot(convention="Russian")
        Graphics object consisting of 54 graphics primitives
    """
    frames, remark = _frames(self, slides)
    return Sheet(frames[0], len(frames), convention).draw(frames, remark, **options)


def animate_trace(self: Trace, convention: Any = None, slides: Any = 100, **options: Any) -> Any:
    r"""
    Return an animation with one frame for the start and one for each slide that moves.

    The arguments are those of :meth:`plot`. Save it with ``.save("sort.gif")``.

    EXAMPLES::

        sage: import sage_nps  # indirect doctest
        sage: Tableau([[4, 2], [3, 1]]).nps_trace().animate()
        Animation with 4 frames
    """
    with needs("an animation", "passagemath-plot"):
        from sage_nps.pictures.gif import GifAnimation

    frames, remark = _frames(self, slides)
    sheet = Sheet(frames[0], 1, convention)
    if remark:
        sheet.frame_width = max(sheet.frame_width, len(remark) / 3)
    return GifAnimation([sheet.draw([frame], remark, **options) for frame in frames])


def plot_slide(self: Slide, convention: Any = None, **options: Any) -> Any:
    r"""
    Return a picture of the filling after this slide, with its path, beside the hook tableau.

    The arguments are those of :meth:`Trace.plot`.

    EXAMPLES::

        sage: import sage_nps  # indirect doctest
        sage: Tableau([[4, 2], [3, 1]]).nps_trace()[3].plot()
        Graphics object consisting of 15 graphics primitives
    """
    _require_labels(len(self._trace))
    frame = frame_of(self)
    return Sheet(frame, 1, convention).draw([frame], **options)


def show_in_notebook(self: Any, display_manager: Any, **options: Any) -> Any:
    r"""
    Let Jupyter show a small trace or slide as its picture; elsewhere return ``None``.

    EXAMPLES::

        sage: from sage.repl.rich_output import get_display_manager
        sage: from sage_nps import nps_trace  # indirect doctest
        sage: nps_trace([[2, 1]])._rich_repr_(get_display_manager()) is None
        True
    """
    shape = getattr(self, "_trace", self)._filling.shape
    wants_text = display_manager.preferences.text in ("plain", "ascii_art", "unicode_art")
    if wants_text or not in_notebook() or not fits(shape, SMALL_SIDE):
        return None
    return self.plot()._rich_repr_(display_manager, **options)


def _frames(trace: Trace, most: Any) -> tuple[list[Frame], str]:
    most = as_integer("slides", most, minimum=0)
    _require_labels(len(trace) * (1 + min(most, len(trace))))
    slides, remark = moving_slides(trace, most)
    return [first_frame(trace), *map(frame_of, slides)], remark


def _require_labels(cells: int) -> None:
    instead = "fewer slides, or a heat map from LimitShape.plot(tableau=...)"
    require("this picture", 2 * cells * _LABEL_SECONDS, 2 * cells * _LABEL_BYTES, instead)
