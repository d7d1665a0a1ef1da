r"""
What the traces of the sort and of its inverse share: a lazy sequence of steps that shows itself
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, compress, count, islice
from numbers import Number
from operator import ne
from typing import TYPE_CHECKING, Any

from sage.misc.latex import latex
from sage.rings.integer import Integer

from sage_nps import kernel
from sage_nps.bijection.maps import watched
from sage_nps.inputs.fillings import Filling
from sage_nps.inputs.kinds import as_count, as_integer, as_list, choose
from sage_nps.kernel.rows import cells_in_order, split, unvisited
from sage_nps.limits import require
from sage_nps.pictures.diagrams import animate_frames, plot_frames, plot_paths, require_frames
from sage_nps.pictures.text import (
    Cells,
    Frame,
    Pictured,
    fits,
    frame_latex,
    frame_text,
    frames_latex,
    frames_on_a_page,
    frames_text,
    label,
)

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics

# A filling with more rows or columns than this is left out of the text, or of the LaTeX. The
# second bound also holds for the picture that a notebook shows in place of the text.
_TEXT_SIDE, _LATEX_SIDE = 20, 9
# How many steps the text and the LaTeX of a trace show at most.
_TEXT_STEPS, _LATEX_STEPS = 10, 11
# The text and the LaTeX list steps only if the cells times the longest slide are at most this,
# since they have to run the whole sort.
_LISTED_WORK = 5 * 10**7 if kernel.COMPILED else 10**5


class Steps(Pictured, Sequence):
    """A sequence with a :class:`Step` for each cell of ``_filling``, found when asked for."""

    _filling: Filling
    _noun: str  # what a step is called
    _name: str | None  # of the order
    _visits: array
    _direction: int  # 1 for the sort, and -1 for its inverse
    # A number of steps and the state after them, from which a loop over the steps goes on.
    _latest: tuple[int, Any] = (-1, None)

    def _heading(self) -> str:
        raise NotImplementedError

    def _steps_from(self, first: int) -> Iterator[Any]:
        raise NotImplementedError

    def _after(self, steps: int) -> tuple[array, array | None]:
        """Return the ranks after so many steps, and the hook values if there are any."""
        raise NotImplementedError

    @property
    def _unsorted(self) -> Filling:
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
        have rings, and the ways back of the losers are faint. A diagram of over 30 rows or columns
        is drawn as an image, without its entries.

        INPUT:

        - ``convention`` -- ``"English"``, ``"French"`` or ``"Russian"``; by default
          ``Tableaux.options.convention``
        - ``slides`` -- (default: 11) the most steps to show, or a list of their numbers. If more
          steps move, those shown are spread over the whole run.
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

    def plot_paths(self, convention: Any = None, slides: Any = 24, **options: Any) -> Graphics:
        r"""
        Return one diagram with the paths of many steps.

        A path starts at a dot and ends in an arrowhead. Its colour says how late in the run it
        comes, from light to dark.

        INPUT:

        - ``slides`` -- (default: 24) the most paths to show, or a list of the numbers of steps
        - ``cmap`` -- a colour map for the paths, from the first step to the last
        - ``color`` -- one colour for all paths
        - ``convention``, ``figsize``, ``title`` and others -- as for :meth:`plot`

        EXAMPLES::

            sage: import sage_nps
            sage: trace = Partition([100] * 100).nps_trace(Permutations(10^4).random_element())
            sage: trace.plot_paths("Russian")
            Graphics object consisting of ... graphics primitives

        The slides from the first column::

            sage: trace.plot_paths(slides=range(9900, 10^4), color="black")
            Graphics object consisting of ... graphics primitives
        """
        numbers, remark = self._chosen(slides)
        shape = self._filling.shape
        longest = len(shape) + max(shape, default=0)
        require("this picture", 2e-6 * len(numbers) * longest, 150 * len(numbers) * longest)
        paths = [(step.number / len(self), step._path) for step in self._steps_at(numbers)]
        remark = remark if len(numbers) < len(self._moving) else ""
        return plot_paths(shape, paths, remark, convention, options)

    def animate(
        self, convention: Any = None, slides: Any = 100, by: Any = "slide", **options: Any
    ) -> Any:
        r"""
        Return an animation with a frame for each step, or for each exchange.

        INPUT:

        - ``by`` -- one of

          - ``"slide"`` (default) -- the frames of :meth:`plot`, one after another
          - ``"exchange"`` -- a frame just before each exchange, and one with the result. It marks
            the entry that moves, and has rings on the neighbours that the entry is compared with.

        - ``delay`` -- (default: 100) the time for each frame, in hundredths of a second
        - ``iterations`` -- (default: 0) how often it plays, or 0 for ever
        - the others -- as for :meth:`plot`, without ``columns``

        Save it with ``.save("sort.gif")``, which needs no ImageMagick.

        EXAMPLES::

            sage: import sage_nps
            sage: Tableau([[4, 2], [3, 1]]).nps_trace().animate(delay=200)
            Animation with 4 frames
            sage: film = Tableau([[4, 2], [3, 1]]).nps_trace().animate(by="exchange"); film
            Animation with 5 frames
            sage: film[2]
            Graphics object consisting of ... graphics primitives
        """
        if choose("by", by, ("slide", "exchange")) == "slide":
            return animate_frames(*self._frames_to_plot(slides, options), convention, options)
        numbers, remark = self._chosen(slides)
        steps = self._steps_at(numbers)
        return animate_frames(self._exchanges(steps, options), remark, convention, options)

    def _repr_(self) -> str:
        heading = f"{self._heading()}: {len(self)} {self._noun}{'s' * (len(self) != 1)}"
        if not self._is_listed():
            return heading
        return frames_text(heading, *self._frames(_TEXT_STEPS, self._fits(_TEXT_SIDE)))

    def _latex_(self) -> str:
        if not self._is_listed():
            return rf"\text{{{self!r}}}"
        most, is_small = _LATEX_STEPS, self._fits(_LATEX_SIDE)
        if is_small:
            most = min(most, frames_on_a_page(self._filling.arranged(self._filling.ranks)) - 1)
        return frames_latex(*self._frames(most, is_small))

    def _is_a_picture(self) -> bool:
        return self._fits(_LATEX_SIDE)

    def _fits(self, side: int) -> bool:
        return fits(self._filling.shape, side)

    def _is_listed(self) -> bool:
        shape = self._filling.shape
        return len(self) * (len(shape) + max(shape, default=0)) <= _LISTED_WORK

    def _step(self, index: Any) -> Any:
        return next(self._steps_from(self._number(index)))

    def _number(self, index: Any) -> int:
        index = as_integer(f"the number of a {self._noun}", index)
        if not -len(self) <= index < len(self):
            raise IndexError(f"there is no {self._noun} {index} in a trace of length {len(self)}")
        return index % len(self)

    def _listed(self, first: int, length: int, stride: int) -> list[Any]:
        """Return every ``stride``-th of ``length`` steps from ``first`` on, within the limits."""
        steps, cells, checked, what = [], 0, 0, f"listing these {self._noun}s"
        with watched(what, "sliding", 0) as poll:
            for done, step in enumerate(islice(self._steps_from(first), length)):
                poll(done / length)
                if done % stride == 0:
                    steps.append(step)
                    cells += len(step._path) + len(step._candidates) + 3
                if cells > checked + 10**5:
                    require(what, memory=200 * cells, instead="iteration")
                    checked = cells
        return steps

    @cached_property
    def _moving(self) -> list[int]:
        """The numbers of the steps that move their entry."""
        shape, ranks, _ = self._unsorted
        with watched("sorting this filling", "sorting", 0) as poll:
            ends = iter(kernel.slide_ends(shape, ranks, self._visits, poll))
        moves = [*map(ne, cells_in_order(shape, self._visits), zip(ends, ends))]
        return [*compress(count(), moves[:: self._direction])]

    def _chosen(self, slides: Any) -> tuple[list[int], str]:
        """Return the numbers of the steps to show, and a remark on those that are left out."""
        if isinstance(slides, Iterable) and not isinstance(slides, (str, Number)):
            return [*map(self._number, as_list("slides", slides))], ""
        most = as_count("slides, if not a list,", slides, minimum=0)
        moving, noun = self._moving, self._noun
        if most >= len(moving):
            remark = f"{noun.capitalize()}s that move nothing are left out."
            return moving, remark * (len(moving) < len(self))
        # One of these has the sorted tableau: the last slide, or the first step back.
        moving = moving[:: -self._direction]
        numbers = sorted(moving[k * len(moving) // most] for k in range(most))
        return numbers, f"Shown: {most} of the {len(moving)} {noun}s that move."

    def _steps_at(self, numbers: list[int]) -> list[Any]:
        """
        Return some steps, from one pass if there are many, and else each by a sort of its own.
        """
        if len(numbers) < 30:
            return [*map(self._step, numbers)]
        wanted, first = set(numbers), min(numbers)
        steps = enumerate(islice(self._steps_from(first), max(numbers) + 1 - first), first)
        found = {number: step for number, step in steps if number in wanted}
        return [found[number] for number in numbers]

    def _frames_to_plot(self, slides: Any, options: dict[str, Any]) -> tuple[list[Frame], str]:
        require_frames(1, self._filling.shape, options)
        return self._frames(slides, True, options)

    def _frames(
        self, slides: Any, with_tableaux: bool, options: dict[str, Any] | None = None
    ) -> tuple[list[Frame], str]:
        """Return the frames of the chosen steps and of the unsorted filling, and a remark."""
        numbers, remark = self._chosen(slides)
        if options is not None:
            require_frames(1 + len(numbers), self._filling.shape, options)
        frames = [step._frame(with_tableaux) for step in self._steps_at(numbers)]
        unsorted = Frame("start" if self._direction > 0 else "result")
        if with_tableaux:
            unsorted = self._with_state(unsorted, self._after(len(self) * (self._direction < 0)))
        return [unsorted, *frames] if self._direction > 0 else [*frames, unsorted], remark

    def _exchanges(self, steps: list[Any], options: dict[str, Any]) -> list[Frame]:
        """Return a frame before each exchange of these steps, and one after the last step."""
        require_frames(1 + sum(len(step._path) - 1 for step in steps), self._filling.shape, options)
        frames = [frame for step in steps for frame in step._exchange_frames()]
        done = int(steps[-1].number) + 1 if steps else 0
        title = f"after {self._noun} {done - 1}" if steps else "start"
        if not self._moving or done > self._moving[-1]:
            title, done = "result", len(self)
        last = Frame(title, unsorted=self._unvisited(done))
        return [*frames, self._with_state(last, self._after(done))]

    def _unvisited(self, steps: int) -> list[int]:
        """Return how many cells of each row lie before the sorted region, after so many steps."""
        slides = steps if self._direction > 0 else len(self) - steps
        return unvisited(self._filling.shape, self._visits[:slides])

    @cached_property
    def _row_starts(self) -> list[int]:
        """The cell `(i, j)` has the place ``_row_starts[i] + j`` among the ranks."""
        shape = self._filling.shape
        return [total - shape.start(i) for i, total in enumerate(accumulate(shape, initial=0))]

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

    _candidates: Cells = ()

    def __init__(self, trace: Any, number: int, entry: Any, path: list[tuple[int, int]]) -> None:
        self._trace, self._path = trace, path
        self.number = Integer(number)
        self.entry = entry

    @cached_property
    def path(self) -> list[tuple[Integer, Integer]]:
        r"""
        The cells that the entry passes, with both ends.

        EXAMPLES::

            sage: import sage_nps
            sage: Tableau([[4, 2], [3, 1]]).nps_trace()[3].path
            [(0, 0), (0, 1), (1, 1)]
        """
        return [(Integer(i), Integer(j)) for i, j in self._path]

    def _frame(self, with_tableaux: bool) -> Frame:
        raise NotImplementedError

    def _before(self) -> tuple[array, array | None]:
        done, state = self._trace._latest
        return state if done == self.number else self._trace._after(int(self.number))

    @cached_property
    def _state(self) -> tuple[array, array | None]:
        """The ranks and the hook values after this step."""
        trace, (ranks, hooks) = self._trace, self._before()
        if len(self._path) > 1:
            ranks = self._moved(ranks, self._path)
            hooks = hooks and self._recorded(hooks)
        trace._latest = int(self.number) + 1, (ranks, hooks)
        return ranks, hooks

    def _moved(self, ranks: array, path: Cells) -> array:
        """Return the ranks after the entry has gone along this path."""
        starts, result = self._trace._row_starts, ranks[:]
        places = [starts[i] + j for i, j in path]
        for place, source in zip(places, places[1:] + places[:1]):
            result[place] = ranks[source]
        return result

    def _recorded(self, hooks: array) -> array:
        """Return the hook values after this step, which changes one column, or one row."""
        trace, starts, result = self._trace, self._trace._row_starts, hooks[:]
        (i, j), (a, b) = sorted([self._path[0], self._path[-1]])
        if trace._name == "row":
            line, sign, last = [starts[i] + t for t in range(j, b + 1)], -1, i - a
        else:
            line, sign, last = [starts[s] + j for s in range(i, a + 1)], 1, b - j
        if trace._direction < 0:
            line, sign, last = line[::-1], -sign, 0
        for place, source in zip(line, line[1:]):
            result[place] = hooks[source] - sign
        result[line[-1]] = last
        return result

    def _exchange_frames(self) -> Iterator[Frame]:
        trace, path, (ranks, hooks) = self._trace, self._path, self._before()
        shape, step = trace._filling.shape, trace._direction
        unsorted = trace._unvisited(int(self.number) + (step > 0))
        for k, ((i, j), target) in enumerate(zip(path, path[1:]), 1):
            a, b = (i, j + step) if target[0] != i else (i + step, j)
            is_compared = 0 <= a < len(shape) and 0 <= b - shape.start(a) < shape[a]
            is_compared = is_compared and (step > 0 or a >= path[-1][0] and b >= path[-1][1])
            other = trace._filling.entry(ranks[trace._row_starts[target[0]] + target[1]])
            frame = Frame(
                f"{trace._noun} {self.number}: exchange {label(self.entry)} and {label(other)}",
                path=path[:k],
                compared=[target, (a, b)][: 1 + is_compared],
                unsorted=unsorted,
            )
            yield trace._with_state(frame, (self._moved(ranks, path[:k]), hooks))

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

    def animate(self, convention: Any = None, by: Any = "slide", **options: Any) -> Any:
        r"""
        Return an animation of just these steps, with the options of the trace's animation.

        EXAMPLES::

            sage: import sage_nps
            sage: Tableau([[4, 2], [3, 1]]).nps_trace()[2:].animate()
            Animation with 2 frames
        """
        is_by_slide = choose("by", by, ("slide", "exchange")) == "slide"
        frames = self._frames_to_plot(options)
        frames = frames if is_by_slide else self[0]._trace._exchanges(self, options)
        return animate_frames(frames, "", convention, options)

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
