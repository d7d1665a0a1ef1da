r"""
The inverse of the bijection step by step
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from sage.combinat.tableau import Tableau
from sage.rings.integer import Integer

from sage_nps import kernel
from sage_nps.bijection.hook_tableaux import HookTableau, hook_tableau_from
from sage_nps.bijection.maps import as_pair, sort_and_record, unsort_ranks
from sage_nps.bijection.steps import Step, Steps
from sage_nps.inputs.fillings import Filling, as_order
from sage_nps.kernel.diagrams import conjugate
from sage_nps.kernel.rows import split
from sage_nps.pictures.text import Frame

Cell = tuple[int, int]


def nps_inverse_trace(tableau: Any, hook_tableau: Any, order: Any = "column") -> InverseTrace:
    r"""
    Return the steps of :func:`~sage_nps.nps_inverse`, which undo the slides from last to first.

    To undo the slide from `(i, j)`, look at column `j` of the hook tableau `H` from row `i` down.
    Each value `H(a, j) \geq 0` names a *candidate* `(a, j + H(a, j))` for the end of that slide.
    The *way back* of a candidate leads to `(i, j)`, always to the larger of the neighbours above
    and to the left that lie in the sorted region. The candidate whose way lies furthest to the
    upper right wins, and its entry goes back along it. In row order, rows and columns change roles.

    INPUT:

    - ``tableau``, ``hook_tableau``, ``order`` -- as for :func:`~sage_nps.nps_inverse`

    OUTPUT:

    An :class:`~sage_nps.bijection.inverse_trace.InverseTrace`, which computes a step when it is
    asked for.

    EXAMPLES::

        sage: import sage_nps
        sage: trace = Tableau([[1, 3], [2, 4]]).nps_inverse_trace([[0, -1], [1, 0]])
        sage: trace[0].candidates, trace[0].entry, trace[0].path
        ([(0, 0), (1, 1)], 4, [(1, 1), (0, 1), (0, 0)])
        sage: trace[0].tableau, trace[0].hook_tableau
        ([[4, 1], [2, 3]], [[0, -1], [1, 0]])
        sage: trace[-1].tableau
        [[4, 2], [3, 1]]

    .. SEEALSO:: :func:`~sage_nps.nps_trace`, :doc:`/guide/inverse`
    """
    return InverseTrace(tableau, hook_tableau, order)


# Pickles name this module and both of its classes.
class InverseTrace(Steps):
    r"""
    The lazy sequence of the steps of the inverse; made by :func:`~sage_nps.nps_inverse_trace`.

    It has an :class:`InverseStep` for each cell. Text, LaTeX and pictures show the steps that move
    something, and then the result. Each step is shown on the tableaux *before* it, where its
    candidates can be read off. The text has ``*`` on the way back and ``?`` at the other
    candidates.

    EXAMPLES::

        sage: import sage_nps
        sage: trace = sage_nps.nps_inverse_trace([[1, 3], [2, 4]], [[1, 0], [1, 0]]); trace
        NPS inverse trace in column order: 4 steps
        <BLANKLINE>
        step 0: 3 goes back (0, 1) -> (0, 0); candidates (0, 1), (1, 1)
         1* 3*  |   1  0
         2  4?  |   1  0
        <BLANKLINE>
        step 1: 4 goes back (1, 1) -> (1, 0); candidates (1, 1)
         3  1   |   0  0
         2* 4*  |   1  0
        <BLANKLINE>
        result
         3  1   |   0  0
         4  2   |   0  0
        <BLANKLINE>
        Steps that move nothing are left out.

    TESTS::

        sage: TestSuite(trace).run()
    """

    _name: str
    _noun, _direction = "step", -1

    def __init__(self, tableau: Any, hook_tableau: Any, order: Any) -> None:
        self._filling, self._hooks = as_pair(tableau, hook_tableau, order)
        self._name = str(order)
        self._visits = as_order(self._filling.shape, order)

    def __reduce__(self) -> tuple:
        """Pickle as plain rows, which every version of Sage can read."""
        rows = self._filling.tableau(self._filling.ranks).to_list()
        return InverseTrace, (rows, split(self._filling.shape, self._hooks), self._name)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, InverseTrace) and (
            (self._filling, self._hooks, self._name) == (other._filling, other._hooks, other._name)
        )

    def __hash__(self) -> int:
        return hash(self._hooks.tobytes())

    def filling(self) -> Tableau:
        r"""
        Return the filling after the last step.

        EXAMPLES::

            sage: from sage_nps import nps_inverse_trace
            sage: nps_inverse_trace([[1, 3], [2]], [[1, 0], [0]]).filling()
            [[3, 1], [2]]
        """
        return self._filling.tableau(self._unsorted.ranks)

    def order(self) -> str:
        r"""
        Return ``"column"`` or ``"row"``.

        EXAMPLES::

            sage: from sage_nps import nps_inverse_trace
            sage: nps_inverse_trace([[1, 3], [2]], [[1, 0], [0]]).order()
            'column'
        """
        return self._name

    def _heading(self) -> str:
        return f"NPS inverse trace in {self._name} order"

    @cached_property
    def _unsorted(self) -> Filling:
        return Filling(self._filling.shape, unsort_ranks(self._filling, self._hooks, self._name))

    def _after(self, steps: int) -> tuple[array, array]:
        if not steps:
            return self._filling.ranks, self._hooks
        return sort_and_record(self._unsorted, self._name, len(self) - steps)

    def _steps_from(self, first: int) -> Iterator[InverseStep]:
        shape: Any = self._filling.shape
        ranks, hooks = self._after(first)
        if is_flipped := self._name == "row":  # which is column order on the transpose
            ranks, hooks = kernel.transpose(shape, ranks, 1), kernel.transpose(shape, hooks, -1)
            shape = conjugate(shape)
        rows, values, number = split(shape, ranks), split(shape, hooks), 0
        for j, height in enumerate(conjugate(shape)):
            column = [values[a][j] for a in range(height)]
            for i in range(max(first - number, 0), height):
                candidates = [(a, j + column[a]) for a in range(i, height) if column[a] >= 0]
                path = _undo_slide(rows, column, (i, j), candidates)
                if is_flipped:
                    path, candidates = ([(b, a) for a, b in each] for each in (path, candidates))
                yield InverseStep(
                    self, number + i, self._filling.entry(rows[i][j]), path, candidates
                )
            number += height


def _undo_slide(
    rows: list[list[int]], column: list[int], start: Cell, candidates: list[Cell]
) -> list[Cell]:
    """Undo the slide from ``start`` in the rows and its column of hook values; return the way."""
    (i, j), in_row, path = start, dict(candidates), candidates[-1:]
    while path[-1] != start:
        a, b = path[-1]
        if a == i or (b > j and rows[a][b - 1] > rows[a - 1][b]):
            path.append((a, b - 1))
        elif in_row.get(a - 1, -1) < b:
            path.append((a - 1, b))
        else:  # that row's candidate lies further to the upper right
            path = [(a - 1, in_row[a - 1])]
    for (a, b), (c, d) in zip(path, path[1:]):
        rows[a][b], rows[c][d] = rows[c][d], rows[a][b]
    column[i : path[0][0] + 1] = [0, *(value + 1 for value in column[i : path[0][0]])]
    return path


class InverseStep(Step):
    r"""
    One step of an :class:`InverseTrace`.

    Its ``number`` is its place in the trace, and ``candidates`` are the cells that the hook
    tableau names. ``entry`` is that of the winner, and ``path`` its way back, with both ends.

    EXAMPLES::

        sage: import sage_nps
        sage: step = sage_nps.nps_inverse_trace([[1, 3], [2, 4]], [[0, -1], [1, 0]])[0]; step
        step 0: 4 goes back (1, 1) -> (0, 1) -> (0, 0); candidates (0, 0), (1, 1)
         1* 3*  |   0 -1
         2  4*  |   1  0

    TESTS::

        sage: TestSuite(step).run()
    """

    def __init__(
        self, trace: InverseTrace, number: int, entry: Any, path: list[Cell], candidates: list[Cell]
    ) -> None:
        super().__init__(trace, number, entry, path)
        self._candidates = candidates

    @cached_property
    def candidates(self) -> list[tuple[Integer, Integer]]:
        r"""
        The cells in which the hook tableau says that the slide may have ended.

        EXAMPLES::

            sage: import sage_nps
            sage: sage_nps.nps_inverse_trace([[1, 3], [2, 4]], [[0, -1], [1, 0]])[0].candidates
            [(0, 0), (1, 1)]
        """
        return [(Integer(i), Integer(j)) for i, j in self._candidates]

    def __reduce__(self) -> tuple:
        return InverseStep, (*super().__reduce__()[1], self.candidates)

    def _frame(self, with_tableaux: bool) -> Frame:
        trace, number = self._trace, int(self.number)
        frame = Frame(
            f"step {number}", entry=self.entry, path=self.path, candidates=self.candidates
        )
        if not with_tableaux:
            return frame
        (i, j), state = self._path[-1], self._before()
        naming = [(i, b) if trace._name == "row" else (a, j) for a, b in self.candidates]
        frame = frame._replace(
            marked_hooks=naming, unsorted=trace._unvisited(number), faint=self._other_ways(state[0])
        )
        return trace._with_state(frame, state)

    def _other_ways(self, ranks: array) -> list[list[Cell]]:
        """Return the ways back of the losers, each up to the cell where it joins another way."""
        (i, j), starts = self._path[-1], self._trace._row_starts
        ways, reached = [], set(self._path)
        for cell in self._candidates:
            way = [cell]
            while cell not in reached:
                reached.add(cell)
                a, b = cell
                neighbours = [(a - 1, b)] * (a > i) + [(a, b - 1)] * (b > j)
                way.append(cell := max(neighbours, key=lambda x: ranks[starts[x[0]] + x[1]]))
            ways.append(way)
        return [way for way in ways if len(way) > 1]

    @property
    def tableau(self) -> Tableau:
        r"""
        The filling after this step.

        EXAMPLES::

            sage: import sage_nps
            sage: sage_nps.nps_inverse_trace([[1, 3], [2, 4]], [[0, -1], [1, 0]])[1].tableau
            [[4, 1], [3, 2]]
        """
        return self._trace._filling.tableau(self._state[0])

    @property
    def hook_tableau(self) -> HookTableau:
        r"""
        The hook tableau after this step.

        EXAMPLES::

            sage: import sage_nps
            sage: sage_nps.nps_inverse_trace([[1, 3], [2, 4]], [[0, -1], [1, 0]])[1].hook_tableau
            [[0, -1], [0, 0]]
        """
        hooks: Any = self._state[1]
        return hook_tableau_from(self._trace._filling.shape, hooks)
