r"""
The algorithm slide by slide
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from itertools import compress, count
from operator import ne
from typing import Any

from sage.combinat.tableau import Tableau

from sage_nps.bijection.hook_tableaux import HookTableau, hook_tableau_from
from sage_nps.bijection.maps import sort_and_record, sort_visits
from sage_nps.bijection.steps import Step, Steps
from sage_nps.inputs.fillings import Filling, as_filling, as_order
from sage_nps.kernel.diagrams import Diagram
from sage_nps.kernel.rows import cells_in_order, slide, split
from sage_nps.pictures.text import Frame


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


# Pickles name this module and both of its classes.
class Trace(Steps):
    r"""
    The lazy sequence of the slides of one run; made by :func:`~sage_nps.nps_trace`.

    It has a :class:`Slide` for each cell, also where the entry stays put. Text,
    LaTeX and pictures show the start and then the slides that move something,
    each beside the hook tableau. Those of a long trace show some slides from all over the run. A
    slice is an :class:`~sage_nps.bijection.steps.Excerpt`, a list that can be shown in the same
    ways.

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
        <BLANKLINE>
        Slides that move nothing are left out.
        sage: len(trace), trace[-1].tableau == Tableau([[4, 2], [3, 1]]).nps_sort()
        (4, True)

    TESTS::

        sage: TestSuite(trace).run()
    """

    _noun, _direction = "slide", 1
    _kind: type[Diagram] = Diagram
    _tableau = staticmethod(Filling.tableau)

    def __init__(self, filling: Any, order: Any) -> None:
        self._filling = as_filling(filling, kind=self._kind)
        self._visits = as_order(self._filling.shape, order)
        self._name = str(order) if isinstance(order, str) else None

    def __reduce__(self) -> tuple:
        """Pickle as plain rows, which every version of Sage can read."""
        rows = [list(row) for row in self._filling.arranged(self._filling.ranks)]
        return type(self), (rows, self._name or split(self._filling.shape, self._ordering().ranks))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Trace) and (
            (self._kind, self._filling, self._visits, self._name)
            == (other._kind, other._filling, other._visits, other._name)
        )

    def __hash__(self) -> int:
        return hash(self._filling.ranks.tobytes())

    def filling(self) -> Tableau:
        r"""
        Return the filling before the first slide.

        EXAMPLES::

            sage: from sage_nps import nps_trace
            sage: nps_trace([[3, 1], [2]]).filling()
            [[3, 1], [2]]
        """
        return self._tableau(self._filling, self._filling.ranks)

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
        ordering = self._ordering()
        return self._tableau(ordering, ordering.ranks, True)

    def _ordering(self) -> Filling:
        shape = self._filling.shape
        cells = list(cells_in_order(shape, self._visits))
        places = sorted(range(len(cells)), key=cells.__getitem__)
        return Filling(shape, array("i", [len(cells) - k for k in places]))

    def _heading(self) -> str:
        order = f"{self._name} order" if self._name else "the order of a tableau"
        return f"{'Shifted ' * self._kind.indent}NPS trace in {order}"

    @property
    def _unsorted(self) -> Filling:
        return self._filling

    def _after(self, steps: int) -> tuple[array, array | None]:
        if self._name and not self._kind.indent:
            return sort_and_record(self._filling, self._name, steps)
        return sort_visits(self._filling, self._visits[:steps])[0], None

    def _steps_from(self, first: int) -> Iterator[Slide]:
        shape = self._filling.shape
        rows = split(shape, self._after(first)[0])
        cells = cells_in_order(tuple(self._unvisited(first)), self._visits[first:])
        for number, (i, j) in enumerate(cells, first):
            entry = self._filling.entry(rows[i][j])
            path = slide(rows, i, j, shape.indent)
            yield Slide(
                self, number, entry, [(a, a + b) for a, b in path] if shape.indent else path
            )


class Slide(Step):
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

    def _frame(self, with_tableaux: bool) -> Frame:
        trace, number = self._trace, int(self.number)
        frame = Frame(f"slide {number}", entry=self.entry, path=self.path)
        if not with_tableaux:
            return frame
        shape, before, after = trace._filling.shape, self._before()[1], self._state[1]
        changed = compress(count(), map(ne, before or (), after or ()))
        frame = frame._replace(
            marked_hooks=list(map(shape.cell_at, changed)),
            unsorted=trace._unvisited(number + 1),
        )
        return trace._with_state(frame, self._state)

    @property
    def tableau(self) -> Tableau:
        r"""
        The filling after this slide.

        EXAMPLES::

            sage: import sage_nps
            sage: Tableau([[4, 2], [3, 1]]).nps_trace()[2].tableau
            [[4, 1], [2, 3]]
        """
        is_last = self.number + 1 == len(self._trace)
        return self._trace._tableau(self._trace._filling, self._state[0], is_last)

    @property
    def hook_tableau(self) -> HookTableau | None:
        r"""
        The hook tableau after this slide, or ``None`` in another order or on a shifted shape.

        EXAMPLES::

            sage: import sage_nps
            sage: Tableau([[4, 2], [3, 1]]).nps_trace()[2].hook_tableau
            [[0, -1], [1, 0]]
        """
        hooks = self._state[1]
        return None if hooks is None else hook_tableau_from(self._trace._filling.shape, hooks)
