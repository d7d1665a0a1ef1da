r"""
What a picture of a trace shows, whatever the medium
"""

from __future__ import annotations

from itertools import islice
from typing import Any, NamedTuple

from sage_nps.bijection.trace import Slide, Trace
from sage_nps.kernel.diagrams import conjugate

# The most rows and columns that LaTeX and a notebook draw unasked.
SMALL_SIDE = 9
# Looking for slides that move must stay quick on a large filling that is nearly sorted.
_SEARCHED_SLIDES = 10**4
_LONGEST_ENTRY = 24


class Frame(NamedTuple):
    r"""
    A filling with the path that led to it, and the hook tableau if there is one.

    EXAMPLES::

        sage: from sage_nps import nps_trace
        sage: from sage_nps.pictures.frames import frame_of
        sage: frame_of(nps_trace([[2, 1]])[1])
        Frame(title='slide 1', rows=[[1, 2]], hooks=[[1, 0]], path=[(0, 0), (0, 1)], ranks=...)
    """

    title: str
    rows: Any
    hooks: Any
    path: list[tuple[int, int]]
    ranks: Any = ()


def frame_of(slide: Slide) -> Frame:
    r"""
    Return the state after a slide.

    EXAMPLES::

        sage: from sage_nps import nps_trace
        sage: from sage_nps.pictures.frames import frame_of
        sage: frame_of(nps_trace([[2, 1]], [[1, 2]])[0]).hooks is None
        True
    """
    title = f"slide {slide.number}"
    return Frame(title, slide.tableau, slide.hook_tableau, slide.path, slide._state[0])


def first_frame(trace: Trace) -> Frame:
    r"""
    Return the state before the first slide.

    EXAMPLES::

        sage: from sage_nps import nps_trace
        sage: from sage_nps.pictures.frames import first_frame
        sage: first_frame(nps_trace([[2, 1]]))
        Frame(title='start', rows=[[2, 1]], hooks=[[0, 0]], path=[], ranks=array('i', [2, 1]))
    """
    rows = trace.filling()
    hooks = [[0] * len(row) for row in rows] if trace._name else None
    return Frame("start", rows, hooks, [], trace._filling.ranks)


def moving_slides(trace: Trace, most: int) -> tuple[list[Slide], str]:
    r"""
    Return the first slides that move an entry, and a remark on those left out, or ``""``.

    EXAMPLES::

        sage: from sage_nps import nps_trace
        sage: from sage_nps.pictures.frames import moving_slides
        sage: slides, remark = moving_slides(nps_trace([[5, 4, 3, 2, 1]]), 2)
        sage: [slide.entry for slide in slides], remark
        ([2, 3], 'and 2 more slides')
    """
    slides: list[Slide] = []
    seen = 0
    for slide in islice(trace, _SEARCHED_SLIDES):
        if len(slide.path) > 1:
            if len(slides) == most:
                break
            slides.append(slide)
        seen += 1
    left = len(trace) - seen
    return slides, f"and {left} more slide{'s' * (left > 1)}" if left else ""


def label(entry: Any) -> str:
    r"""
    Return an entry as one short line of printable text.

    EXAMPLES::

        sage: from sage_nps.pictures.frames import label
        sage: label(1/2), label(0.25), label(2^100), label("a\tb")
        ('1/2', '0.25', '12676506002...96703205376', 'a\\tb')
    """
    text = str(entry)
    if not isinstance(entry, str) and "." in text and text.lstrip("-").replace(".", "").isdigit():
        text = text.rstrip("0") + "0" * text.rstrip("0").endswith(".")
    text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    half = _LONGEST_ENTRY // 2 - 1
    return text if len(text) <= _LONGEST_ENTRY + 1 else f"{text[:half]}...{text[-half:]}"


def fits(shape: tuple[int, ...], side: int) -> bool:
    r"""
    Return whether a shape has at most this many rows and columns.

    EXAMPLES::

        sage: from sage_nps.pictures.frames import fits
        sage: fits((4, 1), 4), fits((4, 1), 3)
        (True, False)
    """
    return max((len(shape), *shape[:1])) <= side


def grid_walk(shape: Any) -> list[tuple[int, int]]:
    r"""
    Return one walk along all edges of a diagram, which draws far faster than a line an edge.

    EXAMPLES::

        sage: from sage_nps.pictures.frames import grid_walk
        sage: grid_walk((1,))
        [(0, 0), (1, 0), (1, 1), (1, 0), (0, 0), (0, 1), (1, 1), (0, 1)]
    """
    walk = [(0, 0)]
    for i, length in enumerate(shape, 1):
        walk += [(i, 0), (i, length), (i, 0)]
    walk.append((0, 0))
    for j, height in enumerate(conjugate(shape), 1):
        walk += [(0, j), (height, j), (0, j)]
    return walk
