r"""
What the traces of the sort and of its inverse share: a lazy sequence of steps that shows itself
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from numbers import Number
from typing import TYPE_CHECKING, Any

from sage.misc.latex import latex
from sage.rings.integer import Integer

from sage_nps.bijection.maps import watched
from sage_nps.inputs.fillings import Filling
from sage_nps.inputs.kinds import as_count, as_integer, as_list
from sage_nps.kernel.rows import split
from sage_nps.limits import require
from sage_nps.pictures.diagrams import animate_frames, plot_frames, require_frames
from sage_nps.pictures.text import (
    Frame,
    Pictured,
    fits,
    frame_latex,
    frame_text,
    frames_latex,
    frames_on_a_page,
    frames_text,
)

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics

# A filling with more rows or columns than this is left out of the text, or of the LaTeX. The
# second bound also holds for the picture that a notebook shows in place of the text.
_TEXT_SIDE, _LATEX_SIDE = 20, 9
# How many steps the text and the LaTeX of a trace show at most.
_TEXT_STEPS, _LATEX_STEPS = 10, 11
# Looking for steps that move must stay quick on a large filling that is nearly sorted.
_SEARCHED_STEPS = 10**4
# In a trace up to this length, the steps that are left out are counted by whether they move.
_COUNTED_STEPS = 400


class Steps(Pictured, Sequence):
    """A sequence with a :class:`Step` for each cell of ``_filling``, found when asked for."""

    _filling: Filling
    _noun: str  # what a step is called

    def _heading(self) -> str:
        raise NotImplementedError

    def _steps_from(self, first: int) -> Iterator[Any]:
        raise NotImplementedError

    def _after(self, steps: int) -> tuple[array, array | None]:
        """Return the ranks after so many steps, and the hook values if there are any."""
        raise NotImplementedError

    def _with_filling(self, frames: list[Frame], with_tableaux: bool, is_cut: bool) -> list[Frame]:
        """Return the frames of some steps together with that of the unsorted filling."""
        raise NotImplementedError

    def __len__(self) -> int:
        return len(self._filling.ranks)

    def __iter__(self) -> Iterator[Any]:
        return self._steps_from(0)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            wanted = range(len(self))[index]
            if not wanted:
                return Excerpt()
            first, step = min(wanted[0], wanted[-1]), abs(wanted.step)
            steps = self._listed(first, (len(wanted) - 1) * step + 1, step)
            return Excerpt(steps if wanted.step > 0 else steps[::-1])
        return self._step(index)

    def plot(self, convention: Any = None, slides: Any = 11, **options: Any) -> Graphics:
        r"""
        Return a picture of the steps that move, each beside its hook tableau.

        The path has a colour, and so have the hook values that a slide changed. The region that is
        sorted is framed. In a step of the inverse, the candidates and the values that name them
        have rings. A diagram of over 30 rows or columns is drawn as an image, without its entries.

        INPUT:

        - ``convention`` -- ``"English"``, ``"French"`` or ``"Russian"``; by default
          ``Tableaux.options.convention``
        - ``slides`` -- (default: 11) the most steps to show, or a list of their numbers
        - ``columns`` -- how many frames stand side by side
        - ``hook_tableau`` -- (default: ``True``) whether to show it
        - ``color`` -- the colour of the path
        - ``cmap`` -- a colour map, which shades each cell by the rank of its entry
        - ``fontsize`` -- in points; unless ``figsize`` is given, the cells grow with it
        - ``figsize``, ``title`` and others -- as for Sage's ``show``; one that would
          have no effect is an error

        The labels scale with the picture, at whatever size it is saved.

        EXAMPLES::

            sage: import sage_nps
            sage: trace = Tableau([[4, 2], [3, 1]]).nps_trace()
            sage: trace.plot(convention="Russian", color="green", title="Four slides")
            Graphics object consisting of ... graphics primitives
            sage: trace.plot(slides=[1, 3], columns=3, hook_tableau=False)
            Graphics object consisting of ... graphics primitives
        """
        return plot_frames(*self._frames_to_plot(slides, options), convention, options)

    def animate(self, convention: Any = None, slides: Any = 100, **options: Any) -> Any:
        r"""
        Return an animation with the frames of :meth:`plot`, one after another.

        INPUT:

        - ``delay`` -- (default: 100) the time for each frame, in hundredths of a second
        - ``iterations`` -- (default: 0) how often it plays, or 0 for ever
        - the others -- as for :meth:`plot`, without ``columns``

        Save it with ``.save("sort.gif")``, which needs no ImageMagick.

        EXAMPLES::

            sage: import sage_nps
            sage: Tableau([[4, 2], [3, 1]]).nps_trace().animate(delay=200)
            Animation with 4 frames
        """
        return animate_frames(*self._frames_to_plot(slides, options), convention, options)

    def _repr_(self) -> str:
        heading = f"{self._heading()}: {len(self)} {self._noun}{'s' * (len(self) != 1)}"
        return frames_text(heading, *self._frames(_TEXT_STEPS, self._fits(_TEXT_SIDE)))

    def _latex_(self) -> str:
        most, is_small = _LATEX_STEPS, self._fits(_LATEX_SIDE)
        if is_small:
            most = min(most, frames_on_a_page(self._filling.arranged(self._filling.ranks)) - 1)
        return frames_latex(*self._frames(most, is_small))

    def _is_a_picture(self) -> bool:
        return self._fits(_LATEX_SIDE)

    def _fits(self, side: int) -> bool:
        return fits(self._filling.shape, side)

    def _step(self, index: Any) -> Any:
        index = as_integer(f"the number of a {self._noun}", index)
        if not -len(self) <= index < len(self):
            raise IndexError(f"there is no {self._noun} {index} in a trace of length {len(self)}")
        return next(self._steps_from(index % len(self)))

    def _listed(self, first: int, length: int, stride: int) -> list[Any]:
        """Return every ``stride``-th of ``length`` steps from ``first`` on, within the limits."""
        steps, cells, checked, what = [], 0, 0, f"listing these {self._noun}s"
        with watched(what, "sliding", 0) as poll:
            for done, step in enumerate(islice(self._steps_from(first), length)):
                poll(done / length)
                if done % stride == 0:
                    steps.append(step)
                    cells += len(step.path) + len(getattr(step, "candidates", ())) + 3
                if cells > checked + 10**5:
                    require(what, memory=200 * cells, instead="iteration")
                    checked = cells
        return steps

    def _frames_to_plot(self, slides: Any, options: dict[str, Any]) -> tuple[list[Frame], str]:
        if not isinstance(slides, Iterable) or isinstance(slides, (str, Number)):
            most = as_count("slides, if not a list,", slides, minimum=0)
            require_frames(1 + min(most, len(self)), self._filling.shape, options)
            return self._frames(most, with_tableaux=True)
        numbers = as_list("slides", slides)
        require_frames(1 + len(numbers), self._filling.shape, options)
        frames = [self._step(number)._frame(with_tableaux=True) for number in numbers]
        return self._with_filling(frames, with_tableaux=True, is_cut=False), ""

    def _frames(self, most: int, with_tableaux: bool) -> tuple[list[Frame], str]:
        """Return the frames of the first ``most`` steps that move, and a remark on the rest."""
        moving = (step for step in islice(self, _SEARCHED_STEPS) if len(step.path) > 1)
        shown = list(islice(moving, min(most, len(self))))
        left = len(self) - (int(shown[-1].number) + 1 if shown else 0)
        remark = f"and {left} more {self._noun}{'s' * (left > 1)}"
        if len(self) <= _COUNTED_STEPS:
            count = sum(1 for _ in moving)
            remark += f", of which {count} move{'s' * (count == 1)}" * (count < left)
            is_cut = count > 0
        else:
            is_cut = left > 0 and (len(self) > _SEARCHED_STEPS or any(moving))
        frames = [step._frame(with_tableaux) for step in shown]
        return self._with_filling(frames, with_tableaux, is_cut), remark * is_cut

    def _with_state(self, frame: Frame, state: tuple[array, array | None]) -> Frame:
        """Return a frame with the tableaux of a result of :meth:`_after`."""
        shape, (ranks, hooks) = self._filling.shape, state
        return frame._replace(
            rows=self._filling.arranged(ranks),
            hooks=None if hooks is None else split(shape, hooks),
            ranks=ranks,
            indent=shape.indent,
        )


class Step(Pictured):
    """One of the :class:`Steps`, with its ``number``, its ``entry`` and that entry's ``path``."""

    def __init__(self, trace: Any, number: int, entry: Any, path: list[tuple[int, int]]) -> None:
        self._trace = trace
        self.number = Integer(number)
        self.entry = entry
        self.path = [(Integer(i), Integer(j)) for i, j in path]

    def _frame(self, with_tableaux: bool) -> Frame:
        raise NotImplementedError

    def __reduce__(self) -> tuple:
        return type(self), (self._trace, self.number, self.entry, self.path)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Step) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(tuple(self.path))

    def plot(self, convention: Any = None, **options: Any) -> Graphics:
        r"""
        Return the frame of this step in the picture of its trace, which takes the same options.

        EXAMPLES::

            sage: import sage_nps
            sage: Tableau([[4, 2], [3, 1]]).nps_trace()[3].plot()
            Graphics object consisting of ... graphics primitives
        """
        return Excerpt([self]).plot(convention, **options)

    def _repr_(self) -> str:
        return frame_text(self._frame(self._trace._fits(_TEXT_SIDE)))

    def _latex_(self) -> str:
        return frame_latex(self._frame(self._trace._fits(_LATEX_SIDE)))

    def _is_a_picture(self) -> bool:
        return self._trace._is_a_picture()


# Pickles name this module and this class.
class Excerpt(Pictured, list):
    r"""
    A slice of a trace: a list of its steps that also has LaTeX, a picture and an animation.

    EXAMPLES::

        sage: import sage_nps
        sage: last = Tableau([[4, 2], [3, 1]]).nps_trace()[2:]
        sage: [slide.entry for slide in last], isinstance(last, list)
        ([3, 4], True)
    """

    __hash__ = None
    __repr__ = list.__repr__

    def __reduce__(self) -> tuple:
        return Excerpt, (list(self),)

    def __getitem__(self, index: Any) -> Any:
        found = list.__getitem__(self, index)
        return Excerpt(found) if isinstance(index, slice) else found

    def plot(self, convention: Any = None, **options: Any) -> Graphics:
        r"""
        Return a picture of just these steps, with the options of the trace's picture.

        EXAMPLES::

            sage: import sage_nps
            sage: Tableau([[4, 2], [3, 1]]).nps_trace()[2:].plot(columns=1)
            Graphics object consisting of ... graphics primitives
        """
        return plot_frames(self._frames_to_plot(options), "", convention, options)

    def animate(self, convention: Any = None, **options: Any) -> Any:
        r"""
        Return an animation of just these steps, with the options of the trace's animation.

        EXAMPLES::

            sage: import sage_nps
            sage: Tableau([[4, 2], [3, 1]]).nps_trace()[2:].animate()
            Animation with 2 frames
        """
        return animate_frames(self._frames_to_plot(options), "", convention, options)

    def _latex_(self) -> str:
        if not self._is_of_one_trace():
            return latex(list(self))
        return frames_latex([step._frame(step._is_a_picture()) for step in self], "")

    def _is_of_one_trace(self) -> bool:
        return bool(self) and all(isinstance(x, Step) and x._trace == self[0]._trace for x in self)

    def _is_a_picture(self) -> bool:
        return len(self) <= 1 + _LATEX_STEPS and self._is_of_one_trace() and self[0]._is_a_picture()

    def _frames_to_plot(self, options: dict[str, Any]) -> list[Frame]:
        if not self._is_of_one_trace():
            raise ValueError("a picture needs one or more steps, all of the same trace")
        require_frames(len(self), self[0]._trace._filling.shape, options)
        return [step._frame(with_tableaux=True) for step in self]
