r"""
The algorithm slide by slide
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

from sage.combinat.tableau import Tableau
from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from sage_nps.bijection.costs import watched
from sage_nps.bijection.hook_tableaux import HookTableau, hook_tableau_from
from sage_nps.bijection.sorting import sort_and_record, sort_ranks
from sage_nps.inputs.fillings import Filling, as_filling
from sage_nps.inputs.options import as_count, as_integer
from sage_nps.inputs.orders import as_order
from sage_nps.kernel.rows import cells_in_order, slide, split
from sage_nps.pictures.costs import require_frames
from sage_nps.pictures.diagrams import animate_frames, plot_frames
from sage_nps.pictures.frames import Frame, fits
from sage_nps.pictures.tex import frames_latex, frames_on_a_page, slide_latex
from sage_nps.pictures.text import frames_text, slide_text
from sage_nps.runtime.interrupts import interruptible
from sage_nps.runtime.limits import require
from sage_nps.runtime.progress import in_notebook

# A filling with more rows or columns than this is left out of the text, or of the LaTeX. The
# second bound also holds for the picture that a notebook shows in place of the text.
_TEXT_SIDE, _LATEX_SIDE = 20, 9
# How many slides the text and the LaTeX of a trace show at most.
_TEXT_SLIDES, _LATEX_SLIDES = 10, 11
# Looking for slides that move must stay quick on a large filling that is nearly sorted.
_SEARCHED_SLIDES = 10**4


@interruptible
def nps_trace(filling: Any, order: Any = "column") -> Trace:
    r"""
    Return the slides that sort the filling, one for each cell.

    In a *slide*, the entry of the visited cell changes places with the smaller of its
    neighbours to the right and below, until neither is smaller than it.

    INPUT:

    - ``filling``, ``order`` -- as for :func:`~sage_nps.nps_sort`

    OUTPUT:

    A :class:`~sage_nps.bijection.trace.Trace`, which computes a slide when it is asked for.

    EXAMPLES::

        sage: import sage_nps
        sage: trace = Tableau([[4, 2], [3, 1]]).nps_trace()
        sage: [(slide.entry, slide.path) for slide in trace]
        [(1, [(1, 1)]),
         (2, [(0, 1), (1, 1)]),
         (3, [(1, 0), (1, 1)]),
         (4, [(0, 0), (0, 1), (1, 1)])]
        sage: trace[1].tableau, trace[1].hook_tableau
        ([[4, 1], [3, 2]], [[0, -1], [0, 0]])
    """
    return Trace(filling, order)


class Trace(SageObject, Sequence):
    r"""
    The lazy sequence of the slides of one run; made by :func:`~sage_nps.nps_trace`.

    It has a :class:`Slide` for each cell, also where the entry stays put. Text,
    LaTeX and pictures show the start and then the slides that move something,
    each beside the hook tableau. Those of a long trace are abridged.

    EXAMPLES::

        sage: import sage_nps
        sage: trace = Tableau([[4, 2], [3, 1]]).nps_trace(); trace
        NPS trace in column order: 4 slides
        <BLANKLINE>
        start
         4  2   |   0  0
         3  1   |   0  0
        <BLANKLINE>
        slide 1: 2 moves (0, 1) -> (1, 1)
         4  1*  |   0 -1
         3  2*  |   0  0
        <BLANKLINE>
        slide 2: 3 moves (1, 0) -> (1, 1)
         4  1   |   0 -1
         2* 3*  |   1  0
        <BLANKLINE>
        slide 3: 4 moves (0, 0) -> (0, 1) -> (1, 1)
         1* 3*  |   0 -1
         2  4*  |   1  0
        sage: len(trace), trace[-1].tableau == Tableau([[4, 2], [3, 1]]).nps_sort()
        (4, True)

    TESTS::

        sage: TestSuite(trace).run()
    """

    def __init__(self, filling: Any, order: Any) -> None:
        self._filling = as_filling(filling)
        self._visits = as_order(self._filling.shape, order)
        self._name = str(order) if isinstance(order, str) else None

    def __reduce__(self) -> tuple:
        """Pickle as plain rows, which every version of Sage can read."""
        return Trace, (self.filling().to_list(), self._name or self.order().to_list())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Trace) and (
            (self._filling, self._visits, self._name)
            == (other._filling, other._visits, other._name)
        )

    def __hash__(self) -> int:
        return hash(self._filling.ranks.tobytes())

    def __len__(self) -> int:
        return len(self._visits)

    def __iter__(self) -> Iterator[Slide]:
        return self._slides_from(0)

    @interruptible
    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            wanted = range(len(self))[index]
            if not wanted:
                return []
            first, step = min(wanted[0], wanted[-1]), abs(wanted.step)
            slides = self._listed(first, (len(wanted) - 1) * step + 1, step)
            return slides if wanted.step > 0 else slides[::-1]
        index = as_integer("the number of a slide", index)
        if not -len(self) <= index < len(self):
            raise IndexError(f"there is no slide {index} in a trace of length {len(self)}")
        return next(self._slides_from(index % len(self)))

    @interruptible
    def filling(self) -> Tableau:
        r"""
        Return the filling before the first slide.

        EXAMPLES::

            sage: from sage_nps import nps_trace
            sage: nps_trace([[3, 1], [2]]).filling()
            [[3, 1], [2]]
        """
        return self._filling.tableau(self._filling.ranks)

    @interruptible
    def order(self) -> Any:
        r"""
        Return ``"column"``, ``"row"`` or the standard tableau that orders the visits.

        EXAMPLES::

            sage: from sage_nps import nps_trace
            sage: nps_trace([[3, 1], [2]]).order(), nps_trace([[3, 1], [2]], [[1, 3], [2]]).order()
            ('column', [[1, 3], [2]])
        """
        if self._name:
            return self._name
        shape = self._filling.shape
        cells = list(cells_in_order(shape, self._visits))
        ranks = array(
            "i", [len(cells) - k for k in sorted(range(len(cells)), key=cells.__getitem__)]
        )
        return Filling(shape, ranks).tableau(ranks, is_sorted=True)

    @interruptible
    def plot(self, convention: Any = None, slides: Any = 11, **options: Any) -> Any:
        r"""
        Return a picture of the start and of the slides that move, each beside its hook tableau.

        INPUT:

        - ``convention`` -- ``"English"``, ``"French"`` or ``"Russian"``; by default
          ``Tableaux.options.convention``
        - ``slides`` -- (default: 11) the most slides to show
        - ``color`` -- the colour of the path
        - ``cmap`` -- a colour map, which shades each cell by the rank of its entry
        - ``fontsize`` -- in points; unless ``figsize`` is given, the cells grow with it
        - ``figsize``, ``title`` and others -- as for Sage's ``show``; one that would
          have no effect is an error

        EXAMPLES::

            sage: import sage_nps
            sage: trace = Tableau([[4, 2], [3, 1]]).nps_trace()
            sage: trace.plot(convention="Russian", color="green", title="Four slides")
            Graphics object consisting of 54 graphics primitives
        """
        return plot_frames(*self._frames_to_plot(slides), convention, options)

    @interruptible
    def animate(self, convention: Any = None, slides: Any = 100, **options: Any) -> Any:
        r"""
        Return an animation with one frame for the start and one for each slide that moves.

        The arguments are those of :meth:`plot`. Save it with ``.save("sort.gif")``, or with
        ``.gif(savefile="sort.gif", delay=50, iterations=1)``; neither needs ImageMagick.

        EXAMPLES::

            sage: import sage_nps
            sage: Tableau([[4, 2], [3, 1]]).nps_trace().animate()
            Animation with 4 frames
        """
        return animate_frames(*self._frames_to_plot(slides), convention, options)

    @interruptible
    def _repr_(self) -> str:
        order = f"{self._name} order" if self._name else "the order of a tableau"
        heading = f"NPS trace in {order}: {len(self)} slide{'s' * (len(self) != 1)}"
        return frames_text(heading, *self._frames(_TEXT_SLIDES, self._fits(_TEXT_SIDE)))

    @interruptible
    def _latex_(self) -> str:
        most, is_small = _LATEX_SLIDES, self._fits(_LATEX_SIDE)
        if is_small:
            across, down = frames_on_a_page(self.filling().to_list())
            most = min(most, across * down - 1)
        return frames_latex(*self._frames(most, is_small))

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        """Let Jupyter show a small trace or slide as its picture; elsewhere return ``None``."""
        wants_text = display_manager.preferences.text in ("plain", "ascii_art", "unicode_art")
        if wants_text or not in_notebook() or not self._fits(_LATEX_SIDE):
            return None
        return self.plot()._rich_repr_(display_manager, **options)

    def _fits(self, side: int) -> bool:
        return fits(self._filling.shape, side)

    def _frames_to_plot(self, slides: Any) -> tuple[list[Frame], str]:
        most = as_count("slides", slides, minimum=0)
        require_frames(1 + min(most, len(self)), len(self))
        return self._frames(most, with_tableaux=True)

    def _frames(self, most: int, with_tableaux: bool) -> tuple[list[Frame], str]:
        """Return the start and the first ``most`` slides that move, and a remark on the rest."""
        frames, left = [self._start_frame(with_tableaux)], len(self)
        for item in islice(self, _SEARCHED_SLIDES):
            if len(item.path) > 1:
                if len(frames) > most:
                    break
                frames.append(item._frame(with_tableaux))
            left -= 1
        return frames, f"and {left} more slide{'s' * (left > 1)}" if left else ""

    def _start_frame(self, with_tableaux: bool) -> Frame:
        if not with_tableaux:
            return Frame("start")
        rows = self.filling().to_list()
        hooks = [[0] * len(row) for row in rows] if self._name else None
        return Frame("start", rows, hooks, self._filling.ranks)

    def _after(self, slides: int) -> tuple[array, array | None]:
        """Return the ranks after so many slides, and the hook values if the order has a name."""
        if self._name:
            return sort_and_record(self._filling, self._name, slides)
        return sort_ranks(self._filling, self.order(), slides)[0], None

    def _listed(self, first: int, length: int, step: int) -> list[Slide]:
        """Return every ``step``-th of ``length`` slides from ``first`` on, within the limits."""
        slides, cells, checked = [], 0, 0
        with watched("listing these slides", "sliding", 0) as poll:
            for done, item in enumerate(islice(self._slides_from(first), length)):
                poll(done / length)
                if done % step == 0:
                    slides.append(item)
                    cells += len(item.path) + 3
                if cells > checked + 10**5:
                    require("listing these slides", memory=200 * cells, instead="iteration")
                    checked = cells
        return slides

    def _slides_from(self, first: int) -> Iterator[Slide]:
        shape, _, entries = self._filling
        rows = split(shape, self._after(first)[0])
        for number, (i, j) in islice(enumerate(cells_in_order(shape, self._visits)), first, None):
            entry = Integer(rows[i][j]) if entries is None else entries[rows[i][j] - 1]
            yield Slide(self, number, entry, slide(rows, i, j))


class Slide(SageObject):
    r"""
    One slide of a :class:`Trace`.

    Its ``number`` is its place in the trace, ``entry`` is what slides, and
    ``path`` lists the cells that the entry passes, with both ends.

    EXAMPLES::

        sage: import sage_nps
        sage: slide = Tableau([[4, 2], [3, 1]]).nps_trace()[3]; slide
        slide 3: 4 moves (0, 0) -> (0, 1) -> (1, 1)
         1* 3*  |   0 -1
         2  4*  |   1  0
        sage: slide.number, slide.entry, slide.path
        (3, 4, [(0, 0), (0, 1), (1, 1)])

    TESTS::

        sage: TestSuite(slide).run()
    """

    def __init__(self, trace: Trace, number: int, entry: Any, path: list[tuple[int, int]]) -> None:
        self._trace = trace
        self.number = Integer(number)
        self.entry = entry
        self.path = [(Integer(i), Integer(j)) for i, j in path]

    def __reduce__(self) -> tuple:
        return Slide, (self._trace, self.number, self.entry, self.path)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Slide) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(tuple(self.path))

    @interruptible
    def plot(self, convention: Any = None, **options: Any) -> Any:
        r"""
        Return a picture of the filling after this slide, with its path, beside the hook tableau.

        The arguments are those of :meth:`Trace.plot`.

        EXAMPLES::

            sage: import sage_nps
            sage: Tableau([[4, 2], [3, 1]]).nps_trace()[3].plot()
            Graphics object consisting of 15 graphics primitives
        """
        require_frames(1, len(self._trace))
        return plot_frames([self._frame(with_tableaux=True)], "", convention, options)

    @interruptible
    def _repr_(self) -> str:
        return slide_text(self._frame(self._fits(_TEXT_SIDE)))

    @interruptible
    def _latex_(self) -> str:
        return slide_latex(self._frame(self._fits(_LATEX_SIDE)))

    _rich_repr_ = Trace._rich_repr_

    def _fits(self, side: int) -> bool:
        return self._trace._fits(side)

    def _frame(self, with_tableaux: bool) -> Frame:
        frame = Frame(f"slide {self.number}", entry=self.entry, path=self.path)
        if not with_tableaux:
            return frame
        ranks, values = self._state
        hooks = None if values is None else split(self._trace._filling.shape, values)
        return frame._replace(rows=self.tableau.to_list(), hooks=hooks, ranks=ranks)

    @cached_property
    def _state(self) -> tuple[array, array | None]:
        return self._trace._after(int(self.number) + 1)

    @property
    @interruptible
    def tableau(self) -> Tableau:
        r"""
        The filling after this slide.

        EXAMPLES::

            sage: import sage_nps
            sage: Tableau([[4, 2], [3, 1]]).nps_trace()[2].tableau
            [[4, 1], [2, 3]]
        """
        is_last = self.number + 1 == len(self._trace)
        return self._trace._filling.tableau(self._state[0], is_sorted=is_last)

    @property
    @interruptible
    def hook_tableau(self) -> HookTableau | None:
        r"""
        The hook tableau after this slide, or ``None`` if a tableau gave the order.

        EXAMPLES::

            sage: import sage_nps
            sage: Tableau([[4, 2], [3, 1]]).nps_trace()[2].hook_tableau
            [[0, -1], [1, 0]]
        """
        hooks = self._state[1]
        return None if hooks is None else hook_tableau_from(self._trace._filling.shape, hooks)
