r"""
The hook-content bijection and its inverse
"""

from __future__ import annotations

from typing import Any

from sage.combinat.tableau import SemistandardTableau, Tableau, Tableaux

from sage_nps.bijection.costs import inverse_seconds, likely_exchanges, may_take_too_long, watched
from sage_nps.bijection.hook_tableaux import HookTableau, hook_tableau_from, hook_values
from sage_nps.inputs.fillings import unchecked
from sage_nps.inputs.shapes import require_same_shape
from sage_nps.kernel import tabloid_loops
from sage_nps.runtime.interrupts import interruptible
from sage_nps.semistandard.tabloids import as_tabloid, integer_rows, semistandard_tableau


@interruptible
def nps_bijection(tabloid: Any, max_entry: Any) -> tuple[SemistandardTableau, HookTableau]:
    r"""
    Return the semistandard tableau and the hook tabloid that determine a content tabloid.

    INPUT:

    - ``tabloid`` -- a tableau or a list of rows, whose entry in cell `(i, j)` is an
      integer from `1 + i - j` to ``max_entry``
    - ``max_entry`` -- an integer, at least the number of rows

    OUTPUT:

    A ``SemistandardTableau`` with entries up to ``max_entry``, and a
    :class:`~sage_nps.HookTableau`.

    EXAMPLES::

        sage: from sage_nps import semistandard
        sage: semistandard.nps_bijection([[4, 3], [4, 1], [4, 3]], 4)
        ([[1, 2], [3, 3], [4, 4]], [[-1, -1], [0, -1], [1, 0]])
        sage: semistandard.nps_bijection([[4, 3], [1, 1]], 4)
        Traceback (most recent call last):
        ...
        ValueError: the entry 1 in cell (1, 0) is outside its range from 2 to 4

    ALGORITHM:

    The cells are visited in column order. Let `s` be the sliding entry, and `x` and `y` its
    neighbours to the right and below. While `s > x` or `s \geq y`, it moves right and leaves
    `x + 1` behind if `x + 1 < y`, and otherwise moves down and leaves `y - 1` behind.
    """
    shape, entries, max_entry = as_tabloid(tabloid, max_entry)
    loops, step = tabloid_loops(max_entry)
    seconds = likely_exchanges(shape, entries) * step if may_take_too_long(shape, step) else 0
    with watched("sorting this tabloid", "sorting", seconds) as poll:
        entries, hooks, _ = loops.sort_tabloid(shape, entries, max_entry, True, poll)
    return semistandard_tableau(shape, entries, max_entry), hook_tableau_from(shape, hooks)


@interruptible
def nps_inverse(tableau: Any, hook_tabloid: Any, max_entry: Any) -> Tableau:
    r"""
    Return the content tabloid that the bijection maps to this tableau and hook tabloid.

    INPUT:

    - ``tableau`` -- a semistandard tableau with entries up to ``max_entry``, or its rows
    - ``hook_tabloid`` -- a :class:`~sage_nps.HookTableau` of the same shape, or its rows
    - ``max_entry`` -- an integer, at least the number of rows

    EXAMPLES::

        sage: from sage_nps import HookTableaux, semistandard
        sage: semistandard.nps_inverse([[1, 2], [3, 3], [4, 4]], [[-1, -1], [0, -1], [1, 0]], 4)
        [[4, 3], [4, 1], [4, 3]]

    The content tabloids that sort to a given tableau::

        sage: [semistandard.nps_inverse([[1, 1], [3]], H, 3) for H in HookTableaux([2, 1])]
        [[[3, 1], [2]], [[1, 1], [3]], [[1, 0], [3]]]

    TESTS::

        sage: semistandard.nps_inverse([[1, 1], [3]], [[0, 0]], 3)
        Traceback (most recent call last):
        ...
        ValueError: the hook tabloid has shape [2], which differs from the shape [2, 1] in row 1:
        only one has the cell (1, 0)
    """
    shape, entries, max_entry = as_tabloid(tableau, max_entry, semistandard=True)
    shape_of_hooks, hooks = hook_values(hook_tabloid)
    require_same_shape("the hook tabloid", shape_of_hooks, shape, name_cell=True)
    loops, step = tabloid_loops(max_entry)
    with watched("the inverse", "inverting", inverse_seconds(shape, hooks, step)) as poll:
        entries = loops.unsort_tabloid(shape, entries, hooks, max_entry, poll)
    return unchecked(Tableaux(), integer_rows(shape, entries, 1 - max(shape, default=0), max_entry))
