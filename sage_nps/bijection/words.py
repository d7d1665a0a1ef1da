r"""
The sort as a method of partitions, which are filled with a word first
"""

from __future__ import annotations

from typing import Any

from sage.combinat.tableau import Tableau
from sage.rings.integer import Integer

from sage_nps.bijection import maps, trace
from sage_nps.bijection.hook_tableaux import HookTableau
from sage_nps.inputs.fillings import as_shape, is_numeric_table, rows_within
from sage_nps.inputs.kinds import as_list
from sage_nps.kernel.rows import split

__all__ = ["nps_bijection", "nps_exchanges", "nps_hook_tableau", "nps_sort", "nps_trace"]


def nps_sort(shape: Any, word: Any, order: Any = "column") -> Tableau:
    r"""
    Fill the shape with the word, row by row, and sort it by the NPS algorithm.

    INPUT:

    - ``word`` -- a list or ``Permutation`` with one entry for each cell; or one padded filling,
      such as a sample of ``nps_random_array``
    - ``order`` -- as for :func:`~sage_nps.nps_sort`

    EXAMPLES::

        sage: import sage_nps
        sage: Partition([2, 2]).nps_sort(Permutation([4, 2, 3, 1]))
        [[1, 3], [2, 4]]
        sage: Partition([2, 2]).nps_sort([1, 2, 3])
        Traceback (most recent call last):
        ...
        ValueError: the shape has 4 cells, but the word has 3 entries
    """
    return maps.nps_sort(_fill(shape, word), order)


def nps_hook_tableau(shape: Any, word: Any, order: Any = "column") -> HookTableau:
    r"""
    Fill the shape with the word, row by row, and return the NPS algorithm's hook tableau.

    INPUT:

    - ``word`` -- a list or ``Permutation`` with one entry for each cell; or one padded filling,
      such as a sample of ``nps_random_array``
    - ``order`` -- ``"column"`` (default) or ``"row"``

    EXAMPLES::

        sage: import sage_nps
        sage: Partition([2, 2]).nps_hook_tableau([4, 2, 3, 1])
        [[0, -1], [1, 0]]
    """
    return maps.nps_hook_tableau(_fill(shape, word), order)


def nps_exchanges(shape: Any, word: Any, order: Any = "column") -> Integer:
    r"""
    Fill the shape with the word, row by row, and count the NPS algorithm's exchanges.

    INPUT:

    - ``word`` -- a list or ``Permutation`` with one entry for each cell; or one padded filling,
      such as a sample of ``nps_random_array``
    - ``order`` -- as for :func:`~sage_nps.nps_sort`

    EXAMPLES::

        sage: import sage_nps
        sage: Partition([2, 2]).nps_exchanges([4, 2, 3, 1])
        4
    """
    return maps.nps_exchanges(_fill(shape, word), order)


def nps_bijection(shape: Any, word: Any, order: Any = "column") -> tuple[Tableau, HookTableau]:
    r"""
    Fill the shape with the word, row by row, and return the sorted filling and its hook tableau.

    INPUT:

    - ``word`` -- a list or ``Permutation`` with one entry for each cell; or one padded filling,
      such as a sample of ``nps_random_array``
    - ``order`` -- ``"column"`` (default) or ``"row"``

    EXAMPLES::

        sage: import sage_nps
        sage: Partition([2, 2]).nps_bijection([4, 2, 3, 1])
        ([[1, 3], [2, 4]], [[0, -1], [1, 0]])
    """
    return maps.nps_bijection(_fill(shape, word), order)


def nps_trace(shape: Any, word: Any, order: Any = "column") -> trace.Trace:
    r"""
    Fill the shape with the word, row by row, and return the NPS algorithm's run, slide by slide.

    INPUT:

    - ``word`` -- a list or ``Permutation`` with one entry for each cell; or one padded filling,
      such as a sample of ``nps_random_array``
    - ``order`` -- as for :func:`~sage_nps.nps_sort`

    EXAMPLES::

        sage: import sage_nps
        sage: Partition([2, 2]).nps_trace([4, 2, 3, 1])[-1].path
        [(0, 0), (0, 1), (1, 1)]
    """
    return trace.nps_trace(_fill(shape, word), order)


def _fill(shape: Any, word: Any) -> list[list[Any]]:
    shape = as_shape(shape)
    if is_numeric_table(word) and shape and word.shape == (len(shape), shape[0]):
        return rows_within(word, shape)
    word = as_list("the word", word, word=True)
    if len(word) != sum(shape):
        raise ValueError(f"the shape has {sum(shape)} cells, but the word has {len(word)} entries")
    return split(shape, word)
