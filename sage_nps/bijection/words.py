r"""
The sort as a method of partitions, which are filled with a word or with an array of many fillings
"""

from __future__ import annotations

from collections.abc import Iterable
from types import ModuleType
from typing import TYPE_CHECKING, Any

from sage.combinat.tableau import Tableau
from sage.rings.integer import Integer

from sage_nps.bijection import maps, trace
from sage_nps.bijection.hook_tableaux import HookTableau
from sage_nps.bijection.maps import SMALL
from sage_nps.inputs.fillings import (
    as_rows,
    as_shape,
    is_numeric_table,
    require_same_shape,
    rows_within,
)
from sage_nps.inputs.kinds import as_list, is_kind
from sage_nps.kernel.rows import split
from sage_nps.runtime.extras import needs

if TYPE_CHECKING:
    from numpy import ndarray

__all__ = [
    "nps_bijection",
    "nps_exchanges",
    "nps_hook_tableau",
    "nps_inverse",
    "nps_sort",
    "nps_trace",
]


def nps_sort(shape: Any, word: Any, order: Any = "column") -> Tableau | ndarray:
    r"""
    Fill the shape with the word, row by row, and sort it by the NPS algorithm.

    INPUT:

    - ``word`` -- a list or ``Permutation`` with one entry for each cell; or a NumPy array of
      integers or floats. For a shape with `n` cells, `r` rows and `c` columns, its axes are

      - `(N, n)` for `N` words
      - `(N, r, c)` for `N` fillings, as ``nps_random_array`` returns them; whatever stands outside
        the diagram is ignored
      - `(r, c)` for one such filling, if `r > 1`

    - ``order`` -- as for :func:`~sage_nps.nps_sort`

    OUTPUT:

    A tableau, as from :func:`~sage_nps.nps_sort`. For `N` fillings, an array with the same axes and
    type, and with 0 outside the diagram.

    EXAMPLES::

        sage: import numpy, sage_nps
        sage: Partition([2, 2]).nps_sort(Permutation([4, 2, 3, 1]))
        [[1, 3], [2, 4]]
        sage: Partition([2, 2]).nps_sort(numpy.array([[4, 2, 3, 1], [0, 30, 10, 20]]))
        array([[ 1,  3,  2,  4],
               [ 0, 20, 10, 30]])
        sage: Partition([2, 2]).nps_sort([1, 2, 3])
        Traceback (most recent call last):
        ...
        ValueError: the shape has 4 cells, but the word has 3 entries
    """
    if small := SMALL.bijection(word, order, shape):
        return maps.small_tableau(*small)
    if _holds_many(shape, word):
        return _arrays().sort_arrays(as_shape(shape), word, order, "tableaux")[0]
    return maps.nps_sort(_fill(shape, word), order)


def nps_hook_tableau(shape: Any, word: Any, order: Any = "column") -> HookTableau | ndarray:
    r"""
    Fill the shape with the word, row by row, and return the NPS algorithm's hook tableau.

    INPUT:

    - ``word`` -- a word, or an array of many fillings, as for the method ``nps_sort``
    - ``order`` -- ``"column"`` (default) or ``"row"``

    OUTPUT:

    The hook tableau that :func:`~sage_nps.nps_hook_tableau` defines. For many fillings, an array
    of type ``int32`` with the same axes.

    EXAMPLES::

        sage: import sage_nps
        sage: Partition([2, 2]).nps_hook_tableau([4, 2, 3, 1])
        [[0, -1], [1, 0]]
    """
    if small := SMALL.bijection(word, order, shape):
        return maps.small_hook_tableau(*small)
    if _holds_many(shape, word):
        return _arrays().sort_arrays(as_shape(shape), word, order, "hooks")[0]
    return maps.nps_hook_tableau(_fill(shape, word), order)


def nps_exchanges(shape: Any, word: Any, order: Any = "column") -> Integer | ndarray:
    r"""
    Fill the shape with the word, row by row, and count the NPS algorithm's exchanges.

    INPUT:

    - ``word`` -- a word, or an array of many fillings, as for the method ``nps_sort``
    - ``order`` -- as for :func:`~sage_nps.nps_sort`

    OUTPUT:

    An integer. For many fillings, an array with one ``int64`` for each.

    EXAMPLES::

        sage: import numpy, sage_nps
        sage: Partition([2, 2]).nps_exchanges([4, 2, 3, 1])
        4
        sage: Partition([2, 1]).nps_exchanges(numpy.array([[1, 2, 3], [3, 1, 2]]))
        array([0, 1])
    """
    if (exchanges := SMALL.exchanges(word, order, shape)) is not None:
        return exchanges
    if _holds_many(shape, word):
        return _arrays().sort_arrays(as_shape(shape), word, order, "exchanges")[0]
    return maps.nps_exchanges(_fill(shape, word), order)


def nps_bijection(shape: Any, word: Any, order: Any = "column") -> tuple[Any, ...]:
    r"""
    Fill the shape with the word, row by row, and return the sorted filling and its hook tableau.

    INPUT:

    - ``word`` -- a word, or an array of many fillings, as for the method ``nps_sort``
    - ``order`` -- ``"column"`` (default) or ``"row"``

    OUTPUT:

    The results of the methods ``nps_sort`` and ``nps_hook_tableau``. The method ``nps_inverse``
    takes them back to the filling.

    EXAMPLES::

        sage: import sage_nps
        sage: Partition([2, 2]).nps_bijection([4, 2, 3, 1])
        ([[1, 3], [2, 4]], [[0, -1], [1, 0]])
    """
    if small := SMALL.bijection(word, order, shape):
        return maps.small_tableau(*small), maps.small_hook_tableau(*small)
    if _holds_many(shape, word):
        return (*_arrays().sort_arrays(as_shape(shape), word, order, "tableaux", "hooks"),)
    return maps.nps_bijection(_fill(shape, word), order)


def nps_inverse(
    shape: Any, tableau: Any, hook_tableau: Any, order: Any = "column"
) -> Tableau | ndarray:
    r"""
    Return the filling of the shape that the NPS bijection maps to this tableau and hook tableau.

    INPUT:

    - ``tableau``, ``hook_tableau`` -- the two results of ``nps_bijection``; each may also be a word
      that lists the rows in turn. Arrays of many fillings must have the same axes.
    - ``order`` -- ``"column"`` (default) or ``"row"``; it must be the order that was used for the
      bijection

    OUTPUT:

    A ``Tableau``. For many fillings, an array with the axes and the type of ``tableau``.

    EXAMPLES::

        sage: import numpy, sage_nps
        sage: shape = Partition([2, 2])
        sage: shape.nps_inverse([1, 3, 2, 4], [0, -1, 1, 0])
        [[4, 2], [3, 1]]
        sage: shape.nps_inverse(*shape.nps_bijection(numpy.array([[4, 2, 3, 1], [2, 1, 4, 3]])))
        array([[4, 2, 3, 1],
               [2, 1, 4, 3]])
        sage: shape.nps_inverse(numpy.array([[1, 2, 3, 4]]), numpy.array([[0, 1, 0, 0]]))
        Traceback (most recent call last):
        ...
        ValueError: in filling 0, the hook value 1 in cell (0, 1) is outside its range from -1 to 0

    .. SEEALSO:: :func:`~sage_nps.nps_inverse`
    """
    shape = as_shape(shape)
    if _holds_many(shape, tableau):
        return _arrays().invert_arrays(shape, tableau, hook_tableau, order)
    pair = (_rows("the tableau", shape, tableau), _rows("the hook tableau", shape, hook_tableau))
    return maps.nps_inverse(*pair, order)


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


def _fill(shape: Any, word: Any, name: str = "the word") -> list[list[Any]]:
    shape = as_shape(shape)
    if is_numeric_table(word) and shape and word.shape == (len(shape), shape[0]):
        return rows_within(word, shape)
    word = as_list(name, word, word=True)
    if len(word) != sum(shape):
        raise ValueError(f"the shape has {sum(shape)} cells, but {name} has {len(word)} entries")
    return split(shape, word)


def _rows(name: str, shape: Any, value: Any) -> Any:
    """Return the rows of a tableau of the shape, which may be given as a word."""
    if not is_numeric_table(value):
        value = list(value) if isinstance(value, Tableau) else as_list(name, value, word=True)
        if value and all(isinstance(row, Iterable) and not isinstance(row, str) for row in value):
            found, rows = as_rows(name, value)
            require_same_shape(name, found, shape)
            return rows
    return _fill(shape, value, name)


def _holds_many(shape: Any, value: Any) -> bool:
    """Return whether this is an array that is meant to hold many fillings."""
    if not is_kind(value, "numpy.ndarray") or value.ndim < 2:
        return False
    shape = as_shape(shape)
    return len(shape) < 2 or value.shape != (len(shape), shape[0])


def _arrays() -> ModuleType:
    with needs("an array", "numpy"):
        from sage_nps.bijection import arrays

    return arrays
