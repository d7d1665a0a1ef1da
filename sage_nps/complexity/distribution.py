r"""
The exact distribution of the number of exchanges, and its variance
"""

from __future__ import annotations

from fractions import Fraction
from math import comb
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_nps import kernel
from sage_nps.complexity.costs import choose_method, require_few_cells
from sage_nps.complexity.hook_shapes import arm_and_leg, hook_counts, hook_variance
from sage_nps.complexity.patterns import counts_by_patterns, taylor_by_patterns
from sage_nps.inputs.orders import as_order, plain_order
from sage_nps.inputs.shapes import as_shape
from sage_nps.kernel.diagrams import Shape, conjugate
from sage_nps.runtime.interrupts import held_interrupts, interruptible
from sage_nps.runtime.progress import progress_bar


@interruptible
def nps_distribution(shape: Any, order: Any = "column") -> Any:
    r"""
    Return the sum of `q^e` over all fillings of the shape, `e` being the number of exchanges.

    INPUT:

    - ``shape`` -- a partition
    - ``order`` -- as for :func:`~sage_nps.nps_sort`

    OUTPUT:

    A polynomial in ``ZZ['q']``.

    EXAMPLES::

        sage: import sage_nps
        sage: D = Partition([3, 2]).nps_distribution(); D
        14*q^4 + 37*q^3 + 41*q^2 + 23*q + 5
        sage: D.derivative()(1) / D(1) == Partition([3, 2]).nps_average_complexity()
        True

    Row order has the same mean, but another distribution::

        sage: Partition([3, 2]).nps_distribution("row")
        13*q^4 + 38*q^3 + 42*q^2 + 22*q + 5

    Few columns are quick in column order, and few rows in row order::

        sage: D = Partition([2] * 20).nps_distribution()
        sage: D.degree(), D[0] == catalan_number(20)
        (400, True)

    ALGORITHM:

    A hook has a product formula. Any other shape takes the cheaper of two sweeps, which carry
    one polynomial for each of their states. In any order, the states can be the standard
    fillings of the cells visited so far. In column and row order they can be *patterns*, whose
    number is polynomial in `n` for a fixed number of columns or of rows, respectively.
    :doc:`/guide/distribution` has more, and :doc:`/guide/performance` says how far they reach.

    .. SEEALSO::

        :func:`~sage_nps.nps_variance`, :func:`~sage_nps.nps_simulate`
    """
    shape = as_shape(shape)
    require_few_cells("the exact distribution", shape, instead="nps_simulate")
    order = plain_order(shape, order)
    lines = _lines(shape, order)
    method = choose_method(shape, lines, whole=True)
    with progress_bar("distribution") as report:
        if hook := arm_and_leg(shape):
            counts = hook_counts(*hook, report)
        elif lines and method == "patterns":
            counts = counts_by_patterns(lines, report)
        else:
            counts = kernel.distribution(shape, as_order(shape, order), report)
    with held_interrupts():  # an interrupt while FLINT allocates can leave malloc locked
        return ZZ["q"](counts)


@interruptible
def nps_variance(shape: Any, order: Any = "column") -> Any:
    r"""
    Return the variance of the number of exchanges, over all fillings of the shape.

    INPUT:

    - ``shape`` -- a partition
    - ``order`` -- as for :func:`~sage_nps.nps_sort`

    OUTPUT:

    A rational number.

    EXAMPLES::

        sage: import sage_nps
        sage: shape = Partition([3, 2])
        sage: shape.nps_variance()
        239/225
        sage: C = shape.nps_average_complexity()
        sage: sum((shape.nps_exchanges(word) - C)^2 for word in Permutations(5)) / factorial(5)
        239/225

    Unlike the mean, it is not the same in row order::

        sage: shape.nps_variance("row")
        463/450

    One row has the variance of the number of inversions, and a hook may have any size::

        sage: n = 10^9
        sage: Partition([n]).nps_variance() == n * (n - 1) * (2*n + 5) / 72
        True

    ALGORITHM:

    As for :func:`~sage_nps.nps_distribution`. A pattern carries only three Taylor coefficients
    at `q = 1` in place of a polynomial, so the variance reaches further on thin shapes.

    .. SEEALSO::

        :func:`~sage_nps.nps_average_complexity`, :func:`~sage_nps.nps_simulate`
    """
    shape = as_shape(shape)
    order = plain_order(shape, order)
    if hook := arm_and_leg(shape):
        return QQ(hook_variance(*hook).as_integer_ratio())
    require_few_cells("the exact variance", shape, instead="nps_simulate")
    lines = _lines(shape, order)
    method = choose_method(shape, lines, whole=False)
    with progress_bar("variance") as report:
        if lines and method == "patterns":
            fillings, first, second = taylor_by_patterns(lines, report)
        else:
            counts = kernel.distribution(shape, as_order(shape, order), report)
            fillings, first, second = (
                sum(comb(e, k) * count for e, count in enumerate(counts)) for k in range(3)
            )
    variance = Fraction(2 * second + first, fillings) - Fraction(first, fillings) ** 2
    return QQ(variance.as_integer_ratio())


def _lines(shape: Shape, order: Any) -> Shape | None:
    """Return the rows in row order and the columns in column order, also if given as a tableau."""
    visits = as_order(shape, order)
    if visits == as_order(shape, "row"):
        return shape
    return conjugate(shape) if visits == as_order(shape, "column") else None
