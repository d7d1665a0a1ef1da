r"""
The average and the worst case, for integer rows and for symbolic ones

Each function reads its rows, and calls :mod:`sage_nps.complexity` or :mod:`sage_nps.symbolic`.
"""

from __future__ import annotations

from typing import Any

from sage.combinat.partition import Partition
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.real_double import RDF

from sage_nps.complexity.average import ALGORITHMS, integer_average, numerical_average
from sage_nps.complexity.bounds import worst_complexity
from sage_nps.complexity.distribution import custom_order
from sage_nps.inputs.fillings import as_shape, symbolic_rows
from sage_nps.inputs.kinds import (
    as_flag,
    as_integer,
    as_list,
    as_workers,
    choose,
    describe,
    is_iterator,
    is_kind,
    shown,
)
from sage_nps.kernel.diagrams import Diagram
from sage_nps.runtime.extras import needs
from sage_nps.runtime.interrupts import require_main_thread, symbolic_work
from sage_nps.runtime.workers import Workers


def nps_average_complexity(
    shape: Any,
    algorithm: Any = None,
    threads: Any = None,
    executor: Any = None,
    progress: Any = None,
    order: Any = "column",
    exact: Any = True,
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
    - ``exact`` -- (default: ``True``) with ``False``, the result is a float with a relative error
      of at most `10^{-12}`, in a time that grows about linearly with the number of rows and columns

    OUTPUT:

    A ``Rational``; for symbolic rows, a :class:`~sage_nps.symbolic.formula.Formula`.

    With ``exact=False``, an element of ``RDF``. Its error is estimated from two independent runs,
    and not proved. If the estimate is above `10^{-12}`, this raises an ``ArithmeticError``.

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

    Twelve digits reach much further than the exact value::

        sage: Partition(range(2000, 0, -1)).nps_average_complexity(exact=False)  # rel tol 1e-12
        740812965.8259282

    Symbolic rows give a formula. It has no sum if the first rows differ by constants and the
    others are constants::

        sage: a, b, c, m = var("a b c m")
        sage: sage_nps.nps_average_complexity([a, 1, 1])
        1/4*(a^3 + a^2 - 4*a + 20)/(a + 2)
        sage: sage_nps.nps_average_complexity([m, m, m])
        1/4*(3*m^3 - 6*m^2 - 35*m - 30)/(m + 1)
        + 3/2*2^(2*m)*(9*m + 5)/((2*m + 1)*binomial(2*m, m)) - 4*harmonic_number(m)
        sage: sage_nps.nps_average_complexity([a, b, c]).subs(a=4, b=4, c=2)
        95/12

    Another order can have another average::

        sage: shape = Partition([4, 3])
        sage: shape.nps_average_complexity()
        506/105
        sage: shape.nps_average_complexity(order=[[1, 2, 5, 7], [3, 4, 6]])
        4049/840

    .. SEEALSO::

        :func:`~sage_nps.nps_average_asymptotics`,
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
    rows = _read(shape)
    if exact is not True and not as_flag("exact", "None" if exact is None else exact):
        return _numerical(rows, algorithm, workers, order)
    if isinstance(rows, Diagram):
        return integer_average(rows, algorithm, workers, order)
    if algorithm is not None:
        raise ValueError(f"the algorithm {algorithm!r} needs integers; symbolic rows take None")
    if not (isinstance(order, str) and order in ("column", "row")):
        raise ValueError(f"symbolic rows need column or row order, not {shown(order)}")
    with needs("a formula for symbolic rows"):
        from sage_nps.symbolic.complexities import average_formula
        from sage_nps.two_row import TwoRowNPS

    with symbolic_work():
        return TwoRowNPS(rows).average_complexity() if len(rows) < 3 else average_formula(rows)


def nps_average_asymptotics(rows: Any, precision: Any = 1) -> Any:
    r"""
    Return the asymptotic expansion of the average `C` on rows that are linear in one symbol.

    As the symbol `m` grows, `C` has an expansion in the terms `m^{j/2}` and `\log m`. Half powers
    and the logarithm occur only if two rows grow at the same rate. :doc:`/proofs/families` has the
    proof; the leading term is that of Schneider and Sulzgruber's theorem on imbalanced scaling.

    INPUT:

    - ``rows`` -- a list of rows `\alpha m + \delta` with rational `\alpha` and `\delta`, which
      are a partition for large `m`
    - ``precision`` -- (default: 1) an integer or a rational `p`; the expansion ends in `O(m^{-p})`

    OUTPUT:

    An element of Sage's ``AsymptoticRing``, with exact coefficients.

    EXAMPLES::

        sage: from sage_nps import nps_average_asymptotics, nps_average_complexity
        sage: m = var("m")
        sage: nps_average_asymptotics([m, m, m])
        3/4*m^2 - 9/4*m + 27/4*sqrt(pi)*m^(1/2) - 4*log(m) - 4*euler_gamma - 13/2
        + 39/32*sqrt(pi)*m^(-1/2) + O(m^(-1))
        sage: expansion = nps_average_asymptotics([3*m, 2*m, m], precision=2); expansion
        7/2*m^2 - 7/2*m + 8 - 111/4*m^(-1) + O(m^(-2))

    Its ``exact_part()`` leaves out the O-term, and takes a number::

        sage: expansion.exact_part().subs(m=1000).n()
        3.49650797225000e6
        sage: nps_average_complexity([3000, 2000, 1000]).n()
        3.49650797247365e6

    .. SEEALSO:: :func:`~sage_nps.nps_average_complexity`, :doc:`/guide/average`

    TESTS::

        sage: nps_average_asymptotics([m^2, m])
        Traceback (most recent call last):
        ...
        ValueError: the rows must be linear in m, unlike m^2
        sage: nps_average_asymptotics([100, m])
        Traceback (most recent call last):
        ...
        ValueError: the rows (100, m) are no partition for large m
    """
    if not isinstance(precision, Rational):
        precision = Rational(as_integer("the precision, unless it is a rational,", precision))
    if isinstance(lengths := _read(rows), Diagram):
        raise ValueError(f"the rows must be linear in one symbol, but {describe(rows)} has none")
    require_main_thread("an asymptotic expansion")
    with needs("an asymptotic expansion", "passagemath-symbolics"):
        from sage_nps.symbolic.asymptotics import average_expansion

    with symbolic_work():
        return average_expansion(lengths, precision)


def nps_worst_complexity(shape: Any) -> Any:
    r"""
    Return `W`, the most exchanges that the NPS algorithm makes on a filling of the shape.

    The Novelli--Pak--Stoyanovskii algorithm sorts a *filling*, which has `1, \ldots, n` in the
    `n` cells in any arrangement, into a standard tableau. It visits the columns from right to
    left, each from the bottom up. The entry of the visited cell *slides*: it is exchanged with
    the smaller of its neighbours to the right and below, until neither is smaller than it.

    The *worst-case complexity* `W` is the largest number of exchanges over all `n!` fillings.
    An entry slides at most to the furthest cell that lies weakly below and to the right of it.
    Schneider and Sulzgruber prove that in some filling every entry goes that far. So `W` is the
    sum over the cells of the number of steps to that furthest cell.

    INPUT:

    - ``shape`` -- a partition, or a tableau for its shape; or a list of rows, some of them symbolic

    OUTPUT:

    An ``Integer``; for symbolic rows, a :class:`~sage_nps.symbolic.formula.Formula`. That is a
    polynomial where the rows decide which cell is the furthest, and has ``max_symbolic`` otherwise.

    EXAMPLES:

    On the shape `(2, 2)` the last cell is the furthest from each, at 2, 1, 1 and 0 steps::

        sage: import sage_nps
        sage: Partition([2, 2]).nps_worst_complexity()
        4
        sage: [slide.path for slide in Tableau([[4, 2], [3, 1]]).nps_trace()]
        [[(1, 1)], [(0, 1), (1, 1)], [(1, 0), (1, 1)], [(0, 0), (0, 1), (1, 1)]]

    The time is linear in the number of rows::

        sage: Partition([4, 4, 2]).nps_worst_complexity()
        17
        sage: sage_nps.nps_worst_complexity([10^9, 10^9])
        1000000000000000000

    Symbolic rows give a formula::

        sage: a, b, m = var("a b m")
        sage: sage_nps.nps_worst_complexity([m, m, m])
        3/2*m^2 + 3/2*m
        sage: sage_nps.nps_worst_complexity([a, b])
        1/2*a^2 - a*b + 1/2*b^2 + b*max(a - 1, b) - 1/2*a + 1/2*b

    .. SEEALSO::

        :func:`~sage_nps.nps_worst_tableau`, :func:`~sage_nps.nps_average_complexity`,
        :func:`~sage_nps.nps_distribution`

    REFERENCES:

    - J.-C. Novelli, I. Pak and A. V. Stoyanovskii, *A direct bijective proof of the hook-length
      formula*, Discrete Math. Theor. Comput. Sci. 1 (1997), 53--67.
    - C. Schneider and R. Sulzgruber, *Asymptotic and exact results on the complexity of the
      Novelli--Pak--Stoyanovskii algorithm*, `arXiv:1606.07597 <https://arxiv.org/abs/1606.07597>`_.
    """
    if isinstance(rows := _read(shape), Diagram):
        return Integer(worst_complexity(rows))
    with needs("a formula for symbolic rows"):
        from sage_nps.symbolic.complexities import worst_formula

    with symbolic_work():
        return worst_formula(rows)


def _numerical(rows: Diagram | list[Any], algorithm: Any, workers: Workers, order: Any) -> Any:
    if not isinstance(rows, Diagram):
        raise ValueError(
            "exact=False needs integers; put floats into the formula for symbolic rows"
        )
    if algorithm is not None:
        raise ValueError(f"the algorithm {algorithm!r} is exact; exact=False takes None")
    if custom_order(rows, order) is not None:
        raise ValueError("exact=False needs column or row order")
    return RDF(numerical_average(rows, workers))


def _read(shape: Any) -> Diagram | list[Any]:
    """Return a shape as its diagram, or as a list of expressions if a symbol is left in it."""
    if isinstance(shape, Partition):
        return as_shape(shape)
    if is_iterator(shape):
        shape = as_list("a shape", shape)  # it is read twice
    if (parts := symbolic_rows(shape)) is None:
        return as_shape(shape)
    with needs("a formula for symbolic rows"):
        from sage_nps.symbolic.rows import as_symbolic_rows

    with symbolic_work():
        rows = as_symbolic_rows(parts)
        return rows if any(row.variables() for row in rows) else as_shape(rows)


def _check_algorithm(algorithm: Any) -> None:
    # Other functions take the order as their second argument.
    is_named_order = isinstance(algorithm, str) and algorithm in ("column", "row")
    if is_named_order or is_kind(algorithm, "sage.Tableau", "builtins.list"):
        raise ValueError(f"{shown(algorithm)} is no algorithm; pass an order as order=...")
    choose("algorithm", algorithm, ALGORITHMS)
