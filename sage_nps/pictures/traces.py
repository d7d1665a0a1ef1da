r"""
Traces as plots and animations
"""

from __future__ import annotations

from typing import Any

from sage_nps.bijection.trace import Slide, Trace
from sage_nps.inputs.options import as_count
from sage_nps.pictures.diagrams import Sheet
from sage_nps.pictures.frames import SMALL_SIDE, Frame, first_frame, fits, frame_of, moving_slides
from sage_nps.pictures.styles import load_plotting
from sage_nps.runtime.extras import needs
from sage_nps.runtime.limits import require
from sage_nps.runtime.progress import in_notebook

# Matplotlib's cost of one label.
_LABEL_SECONDS, _LABEL_BYTES = 0.004, 12000


def plot_trace(trace: Trace, convention: Any, slides: Any, options: dict[str, Any]) -> Any:
    r"""
    Draw the start and the slides that move on one sheet.

    EXAMPLES::

        sage: from sage_nps import nps_trace  # indirect doctest
        sage: nps_trace([[2, 1]]).plot(slides=0)
        Graphics object consisting of 8 graphics primitives
    """
    frames, remark = _frames(trace, slides)
    return Sheet(frames[0], len(frames), convention).draw(frames, remark, **options)


def animate_trace(trace: Trace, convention: Any, slides: Any, options: dict[str, Any]) -> Any:
    r"""
    Draw the start and the slides that move, each on a sheet of the same size.

    EXAMPLES::

        sage: from sage_nps import nps_trace  # indirect doctest
        sage: nps_trace([[3, 2, 1]]).animate(slides=1)
        Animation with 2 frames
    """
    load_plotting()
    with needs("an animation", "passagemath-plot"):
        from sage_nps.pictures.gif import GifAnimation

    frames, remark = _frames(trace, slides)
    sheet = Sheet(frames[0], 1, convention)
    if remark:
        sheet.frame_width = max(sheet.frame_width, len(remark) / 3)
    return GifAnimation([sheet.draw([frame], remark, **options) for frame in frames])


def plot_slide(slide: Slide, convention: Any, options: dict[str, Any]) -> Any:
    r"""
    Draw one slide.

    EXAMPLES::

        sage: from sage_nps import nps_trace  # indirect doctest
        sage: nps_trace([[1]])[0].plot()
        Graphics object consisting of 6 graphics primitives
    """
    _require_labels(len(slide._trace))
    frame = frame_of(slide)
    return Sheet(frame, 1, convention).draw([frame], **options)


def show_in_notebook(item: Trace | Slide, display_manager: Any, options: dict[str, Any]) -> Any:
    r"""
    Let Jupyter show a small trace or slide as its picture; elsewhere return ``None``.

    EXAMPLES::

        sage: from sage.repl.rich_output import get_display_manager
        sage: from sage_nps import nps_trace  # indirect doctest
        sage: nps_trace([[2, 1]])._rich_repr_(get_display_manager()) is None
        True
    """
    shape = (item._trace if isinstance(item, Slide) else item)._filling.shape
    wants_text = display_manager.preferences.text in ("plain", "ascii_art", "unicode_art")
    if wants_text or not in_notebook() or not fits(shape, SMALL_SIDE):
        return None
    return item.plot()._rich_repr_(display_manager, **options)


def _frames(trace: Trace, most: Any) -> tuple[list[Frame], str]:
    most = as_count("slides", most, minimum=0)
    _require_labels(len(trace) * (1 + min(most, len(trace))))
    slides, remark = moving_slides(trace, most)
    return [first_frame(trace), *map(frame_of, slides)], remark


def _require_labels(cells: int) -> None:
    instead = "fewer slides, or a heat map from LimitShape.plot(tableau=...)"
    require("this picture", 2 * cells * _LABEL_SECONDS, 2 * cells * _LABEL_BYTES, instead)
