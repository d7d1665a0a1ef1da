r"""
The sort on a shifted shape, slide by slide
"""

from __future__ import annotations

from array import array
from typing import Any

from sage_nps.bijection.trace import Trace
from sage_nps.inputs.fillings import Filling
from sage_nps.kernel.diagrams import ShiftedDiagram
from sage_nps.shifted.maps import plain_rows, sorted_result


# Pickles name this module and this class.
class ShiftedTrace(Trace):
    """A trace on a shifted shape, whose fillings are plain rows until they are sorted."""

    _kind = ShiftedDiagram

    @staticmethod
    def _tableau(filling: Filling, ranks: array, is_sorted: bool = False) -> Any:
        return (sorted_result if is_sorted else plain_rows)(filling, ranks)


def nps_trace(filling: Any, order: Any = "row") -> Trace:
    r"""
    Return the slides that sort the shifted filling, one for each cell.

    INPUT:

    - ``filling``, ``order`` -- as for :func:`~sage_nps.shifted.nps_sort`

    OUTPUT:

    A :class:`~sage_nps.bijection.trace.Trace`, with text, LaTeX and pictures of the shifted
    diagram. The cells of a path count the indentation. The ``tableau`` of a slide is a list of
    rows, and that of the last one is what :func:`~sage_nps.shifted.nps_sort` returns. Its
    ``hook_tableau`` is ``None``, since a row of the hook tabloid depends on all slides of that row.

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: trace = shifted.nps_trace([[2, 5, 1], [6, 4], [3]])
        sage: trace[4]
        slide 4: 5 moves (0, 1) -> (0, 2) -> (1, 2)
         2  1* 4*
            3  5*
               6
        sage: trace[4].tableau, trace[-1].tableau
        ([[2, 1, 4], [3, 5], [6]], [(1, 2, 4), (3, 5), (6,)])
    """
    return ShiftedTrace(filling, order)
