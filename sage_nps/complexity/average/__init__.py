r"""
The exact average, and the choice of an algorithm
"""

from __future__ import annotations

from math import factorial
from typing import Any

from sage.rings.rational import Rational

from sage_nps.complexity.average.enumeration import enumerated_average
from sage_nps.complexity.average.hook_expansion import expanded_average, expansion_cost
from sage_nps.complexity.average.lattice import lattice_average
from sage_nps.complexity.average.two_row import two_row_average
from sage_nps.complexity.lower_bound import nps_lower_bound
from sage_nps.complexity.statistics.any_order import drop_distances, unusual_visits
from sage_nps.complexity.sub_shapes import lattice_cost
from sage_nps.inputs.options import as_workers, choose
from sage_nps.inputs.shapes import as_shape
from sage_nps.kernel.diagrams import Shape, conjugate, distance_sum
from sage_nps.runtime.interrupts import interruptible
from sage_nps.runtime.limits import has_room

_ALGORITHMS = (None, "hook_expansion", "two_row", "lattice", "enumeration")


@interruptible
def nps_average_complexity(
    shape: Any,
    algorithm: Any = None,
    threads: Any = None,
    executor: Any = None,
    progress: Any = None,
    order: Any = "column",
) -> Rational:
    r"""
    Return `C`, the exact mean number of exchanges of the NPS algorithm over all fillings.

    It is the same in column and row order, and for the conjugate shape.

    INPUT:

    - ``shape`` -- a partition, or a tableau for its shape
    - ``algorithm`` -- one of

      - ``None`` (default) -- the fastest; polynomial time in column and row order
      - ``"hook_expansion"`` -- polynomial time on every shape
      - ``"two_row"`` -- a single sum, for at most two rows or two columns
      - ``"lattice"`` -- the general formula, a sum over all sub-shapes
      - ``"enumeration"`` -- sort all `n!` fillings

    - ``threads``, ``executor``, ``progress`` -- as for :func:`~sage_nps.nps_simulate`;
      only the hook expansion shares out its work
    - ``order`` -- as for :func:`~sage_nps.nps_sort`. Any but column and row order takes
      ``None`` or ``"enumeration"``, and reaches about as far as :func:`~sage_nps.nps_distribution`

    EXAMPLES::

        sage: import sage_nps
        sage: Partition([4, 4, 2]).nps_average_complexity()
        95/12
        sage: [Partition([3, 3]).nps_average_complexity(algorithm)
        ....:  for algorithm in ("hook_expansion", "two_row", "lattice", "enumeration")]
        [61/15, 61/15, 61/15, 61/15]
        sage: sage_nps.nps_average_complexity([100] * 100).n()
        363000.663127013

    Another order can have another average::

        sage: shape = Partition([4, 3])
        sage: shape.nps_average_complexity()
        506/105
        sage: shape.nps_average_complexity(order=[[1, 2, 5, 7], [3, 4, 6]])
        4049/840

    TESTS::

        sage: Partition([3, 3, 3]).nps_average_complexity("two_row")
        Traceback (most recent call last):
        ...
        ValueError: the algorithm 'two_row' needs at most two rows or two columns, but the
        shape has 3 rows and 3 columns
    """
    shape = as_shape(shape)
    choose("algorithm", algorithm, _ALGORITHMS)
    workers = as_workers(threads, executor, progress)
    visits = unusual_visits(shape, order)
    if algorithm == "enumeration":
        return enumerated_average(shape, progress, visits)
    if visits is not None:
        if algorithm is not None:
            raise ValueError(
                f"the algorithm {algorithm!r} needs column or row order; "
                "for this order the choices are None, 'enumeration'"
            )
        ends = sum(drop_distances(shape, visits, progress))
        return Rational((ends, factorial(len(visits)))) - distance_sum(shape)
    wide = conjugate(shape) if shape and len(shape) > shape[0] else shape
    if algorithm is None:
        if len(wide) < 2 or wide[1] == 1:
            return nps_lower_bound(wide)
        algorithm = _fastest(wide)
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


def _fastest(shape: Shape) -> str:
    if len(shape) == 2:
        return "two_row"
    expansion_seconds = expansion_cost(shape)[0]
    # The lattice wins on a long row with a few cells below it, and only where it matters.
    if expansion_seconds > 0.05 and sum(shape[1:]) < shape[0]:
        seconds, memory = lattice_cost(shape)
        if seconds < expansion_seconds and has_room(memory):
            return "lattice"
    return "hook_expansion"
