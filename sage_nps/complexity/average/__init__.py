r"""
The exact average, and the choice of an algorithm
"""

from __future__ import annotations

from collections.abc import Callable
from math import factorial
from typing import Any

from sage.combinat.partition import Partition
from sage.rings.rational import Rational

from sage_nps.complexity.average.convolution import convolved_average
from sage_nps.complexity.average.costs import fastest_algorithm
from sage_nps.complexity.average.enumeration import enumerated_average
from sage_nps.complexity.average.hook_expansion import expanded_average
from sage_nps.complexity.average.lattice import lattice_average
from sage_nps.complexity.average.rectangle import rectangle_average
from sage_nps.complexity.average.row_pairs import row_pairs_average
from sage_nps.complexity.average.two_row import two_row_average
from sage_nps.complexity.lower_bound import nps_lower_bound
from sage_nps.complexity.statistics.any_order import drop_distances, visits_unless_usual
from sage_nps.inputs.kinds import is_kind, shown
from sage_nps.inputs.options import as_workers, choose
from sage_nps.inputs.shapes import as_shape, rereadable, symbolic_rows
from sage_nps.kernel.diagrams import conjugate, distance_sum
from sage_nps.runtime.interrupts import interruptible

_ALGORITHMS = (
    None,
    "hook_expansion",
    "two_row",
    "lattice",
    "enumeration",
    "rectangle",
    "row_pairs",
    "convolution",
)

# Symbolic rows need the layers above this one, so the package supplies the function for them.
average_formula: Callable[[list[Any]], Any]


@interruptible
def nps_average_complexity(
    shape: Any,
    algorithm: Any = None,
    threads: Any = None,
    executor: Any = None,
    progress: Any = None,
    order: Any = "column",
) -> Any:
    r"""
    Return `C`, the exact mean number of exchanges of the NPS algorithm over all fillings.

    The Novelli--Pak--Stoyanovskii algorithm sorts a *filling*, which has `1, \ldots, n` in the
    `n` cells in any arrangement, into a standard tableau. It visits the columns from right to
    left, each from the bottom up. The entry of the visited cell *slides*: it is exchanged with
    the smaller of its neighbours to the right and below, until neither is smaller than it.

    The *average complexity* `C` is the number of exchanges, summed over all `n!` fillings and
    divided by `n!`. It is the same in column and row order, and for the conjugate shape.

    INPUT:

    - ``shape`` -- a partition, or a tableau for its shape; or a list of rows, some of them symbolic
    - ``algorithm`` -- one of

      - ``None`` (default) -- the fastest; polynomial time in column and row order
      - ``"row_pairs"`` -- a sum for each pair of rows, or of columns if they are fewer; quick if
        there are few, however long the first is
      - ``"convolution"`` -- the same sums all at once, modulo primes; polynomial time on every
        shape, and the less the smaller its Durfee square is
      - ``"rectangle"`` -- a single sum, for a rectangle
      - ``"hook_expansion"`` -- another formula that takes polynomial time on every shape; the
        fastest on small ones
      - ``"two_row"`` -- a single sum, for at most two rows or two columns
      - ``"lattice"`` -- the general formula, a sum over all sub-shapes
      - ``"enumeration"`` -- sort all `n!` fillings

    - ``threads``, ``executor``, ``progress`` -- as for :func:`~sage_nps.nps_simulate`;
      only ``"convolution"`` and ``"hook_expansion"`` share out their work
    - ``order`` -- as for :func:`~sage_nps.nps_sort`. Any but column and row order takes
      ``None`` or ``"enumeration"``, and reaches about as far as
      :func:`~sage_nps.nps_distribution` does in that order

    OUTPUT:

    A ``Rational``; for symbolic rows, a :class:`~sage_nps.symbolic.formula.Formula`.

    EXAMPLES:

    On the shape `(2, 1)` only the entry in the first cell can slide. It makes one exchange
    unless it is the 1, and so four of the six fillings take one::

        sage: import sage_nps
        sage: [Tableau([[a, b], [c]]).nps_exchanges() for a, b, c in Permutations(3)]
        [0, 0, 1, 1, 1, 1]
        sage: Partition([2, 1]).nps_average_complexity()
        2/3

    Larger shapes need no enumeration::

        sage: Partition([4, 4, 2]).nps_average_complexity()
        95/12
        sage: [Partition([3, 3]).nps_average_complexity(algorithm)
        ....:  for algorithm in ("hook_expansion", "two_row", "lattice", "enumeration")]
        [61/15, 61/15, 61/15, 61/15]
        sage: sage_nps.nps_average_complexity([100] * 100).n()
        363000.663127013
        sage: [Partition([3, 3]).nps_average_complexity(algorithm)
        ....:  for algorithm in ("row_pairs", "convolution", "rectangle")]
        [61/15, 61/15, 61/15]
        sage: sage_nps.nps_average_complexity([10^9, 2, 1]).floor()
        249999999749999999

    Symbolic rows give a formula::

        sage: a, b, c = var("a b c")
        sage: sage_nps.nps_average_complexity([a, 1, 1])
        1/4*(a^3 + a^2 - 4*a + 20)/(a + 2)
        sage: sage_nps.nps_average_complexity([a, b, c]).subs(a=4, b=4, c=2)
        95/12

    Another order can have another average::

        sage: shape = Partition([4, 3])
        sage: shape.nps_average_complexity()
        506/105
        sage: shape.nps_average_complexity(order=[[1, 2, 5, 7], [3, 4, 6]])
        4049/840

    .. SEEALSO::

        :func:`~sage_nps.nps_worst_complexity`, :func:`~sage_nps.nps_lower_bound`,
        :func:`~sage_nps.nps_distribution`, :func:`~sage_nps.nps_simulate`

    REFERENCES:

    - J.-C. Novelli, I. Pak and A. V. Stoyanovskii, *A direct bijective proof of the hook-length
      formula*, Discrete Math. Theor. Comput. Sci. 1 (1997), 53--67.
    - C. Schneider and R. Sulzgruber, *Asymptotic and exact results on the complexity of the
      Novelli--Pak--Stoyanovskii algorithm*, `arXiv:1606.07597 <https://arxiv.org/abs/1606.07597>`_.

    TESTS::

        sage: Partition([3, 3, 3]).nps_average_complexity("two_row")
        Traceback (most recent call last):
        ...
        ValueError: the algorithm 'two_row' needs at most two rows or two columns, but the
        shape has 3 rows and 3 columns
    """
    if algorithm is not None:
        _check_algorithm(algorithm)
    workers = as_workers(threads, executor, progress)
    if not isinstance(shape, Partition) and (rows := symbolic_rows(shape := rereadable(shape))):
        return _formula(rows, algorithm, order)
    shape = as_shape(shape)
    visits = visits_unless_usual(shape, order)
    if algorithm == "enumeration":
        return enumerated_average(shape, progress, visits)
    if visits is not None:
        if algorithm is not None:
            raise ValueError(
                f"the algorithm {algorithm!r} needs column or row order; "
                "for this order the choices are None, 'enumeration'"
            )
        # A slide makes as many exchanges as its end lies further out than its start.
        ends = sum(drop_distances(shape, visits, progress))
        return Rational((ends, factorial(len(visits)))) - distance_sum(shape)
    wide = conjugate(shape) if shape and len(shape) > shape[0] else shape
    if algorithm is None:
        if len(wide) < 2 or wide[1] == 1:
            return nps_lower_bound(wide)  # which is exact on a hook
        algorithm = fastest_algorithm(wide)
    if algorithm == "convolution":
        return convolved_average(wide, workers)
    if algorithm == "row_pairs":
        return row_pairs_average(wide, progress)
    if algorithm == "rectangle":
        if shape[:1] != shape[-1:]:
            raise ValueError(
                "the algorithm 'rectangle' needs rows of equal length, "
                f"but the first has {shown(shape[0])} cells and the last {shown(shape[-1])}"
            )
        return rectangle_average(len(wide), max(wide, default=0), progress)
    if algorithm == "hook_expansion":
        return expanded_average(wide, workers)
    if algorithm == "lattice":
        return lattice_average(wide, progress)
    if len(wide) > 2:
        raise ValueError(
            "the algorithm 'two_row' needs at most two rows or two columns, "
            f"but the shape has {len(shape)} rows and {shape[0]} columns"
        )
    return two_row_average(*(*wide, 0, 0)[:2])


def _check_algorithm(algorithm: Any) -> None:
    # Other functions take the order as their second argument.
    is_named_order = isinstance(algorithm, str) and algorithm in ("column", "row")
    if is_named_order or is_kind(algorithm, "sage.Tableau", "builtins.list"):
        raise ValueError(f"{shown(algorithm)} is no algorithm; pass an order as order=...")
    choose("algorithm", algorithm, _ALGORITHMS)


def _formula(rows: list[Any], algorithm: Any, order: Any) -> Any:
    if algorithm is not None:
        raise ValueError(f"the algorithm {algorithm!r} needs integers; symbolic rows take None")
    if not (isinstance(order, str) and order in ("column", "row")):
        raise ValueError(f"symbolic rows need column or row order, not {shown(order)}")
    return average_formula(rows)  # noqa: F821
