r"""
The constructors of limit shapes
"""

from __future__ import annotations

import math
from typing import Any

from sage_nps.inputs.options import as_list
from sage_nps.inputs.shapes import as_shape
from sage_nps.limit_shape.options import as_float, as_pair, load_numerics, row_exponent
from sage_nps.limit_shape.shape import LimitShape


def from_partition(shape: Any, p: Any = 2) -> LimitShape:
    r"""
    Return the boundary of a partition of `n`, scaled to the area 1.

    INPUT:

    - ``shape`` -- a partition that is not empty
    - ``p`` -- (default: 2) a rational number from 1 up, or ``oo``; the rows
      shrink by `n^{1/p}` and the columns by `n^{1/q}`, where `1/p + 1/q = 1`

    EXAMPLES::

        sage: from sage_nps import limit_shape
        sage: gamma = limit_shape.from_partition([4, 4, 2]); gamma
        Limit shape of the partition [4, 4, 2]
        sage: 10^(3/2) * gamma.worst_constant() - 10
        17
        sage: limit_shape.from_partition([30, 10], p=1).arm_integral()
        5/16

    TESTS::

        sage: limit_shape.from_partition([])
        Traceback (most recent call last):
        ...
        ValueError: the empty partition has no limit shape: it cannot be scaled to the area 1
    """
    parts = as_shape(shape)
    if not parts:
        raise ValueError(
            "the empty partition has no limit shape: it cannot be scaled to the area 1"
        )
    load_numerics()
    return LimitShape("partition", (parts, _plain("p", row_exponent(p))))


def from_points(points: Any, normalize: bool = False) -> LimitShape:
    r"""
    Return the polygonal curve through some points.

    INPUT:

    - ``points`` -- pairs `(x, y)` from left to right, the first and the last on
      `y = |x|`; if all are exact, so are the results that have a closed form
    - ``normalize`` -- (default: ``False``) whether to dilate the curve to the
      area 1; otherwise another area is an error

    EXAMPLES::

        sage: from sage_nps import limit_shape
        sage: points = [(-2, 2), (-1, 3), (0, 2), (1, 3), (2, 2)]
        sage: limit_shape.from_points(points, normalize=True).worst_constant()
        4/9*sqrt(3)
        sage: limit_shape.from_points(points)
        Traceback (most recent call last):
        ...
        ValueError: the area between the curve and |x| is 6, not 1; pass normalize=True to
        rescale the curve
    """
    load_numerics()
    corners = tuple(
        tuple(_plain(f"a coordinate of point {k}", value) for value in as_pair(f"point {k}", point))
        for k, point in enumerate(as_list("the points", points))
    )
    if len(corners) < 2:
        raise ValueError(f"a curve needs at least two points, not {len(corners)}")
    return LimitShape("points", (corners, bool(normalize)))


def from_function(f: Any, interval: Any, normalize: bool = False) -> LimitShape:
    r"""
    Return the curve that is ``f`` on an interval and `|x|` outside it.

    INPUT:

    - ``f`` -- a number, a symbolic expression in one variable, or a Python
      function of a float; it may have kinks anywhere
    - ``interval`` -- a pair `(a, b)` with `a < 0 < b`, at which ``f`` meets `|x|`
    - ``normalize`` -- (default: ``False``) whether to dilate the curve to the
      area 1; otherwise another area is an error

    All results for such a curve are numerical. It can be pickled if ``f`` can,
    which rules out a ``lambda``.

    .. WARNING::

        In an expression write ``max_symbolic`` and ``min_symbolic``. Python's
        ``max`` picks one of its arguments before this function sees them.

    EXAMPLES::

        sage: from sage_nps import limit_shape
        sage: square = limit_shape.from_function(sqrt(2) - abs(x), (-1/sqrt(2), 1/sqrt(2)))
        sage: square.worst_constant()  # abs tol 1e-8
        1
        sage: cut = limit_shape.from_function(lambda x: min(2 - abs(x), 1.5), (-1, 1), True)
        sage: cut.area()  # abs tol 1e-8
        1
        sage: limit_shape.from_function(2 - x^2, (-1, 1), normalize=True)
        Traceback (most recent call last):
        ...
        ValueError: the curve is steeper than 1: it has slope 1.99... between x = -1 and x = ...
    """
    load_numerics()
    from sage_nps.limit_shape.formulas import as_formula

    low, high = (as_float("an end of the interval", x) for x in as_pair("the interval", interval))
    if math.isinf(low) or math.isinf(high):
        raise ValueError(
            f"the interval ({low:g}, {high:g}) is unbounded, "
            "but a limit curve must equal |x| outside a bounded one"
        )
    if not low < 0 < high:
        raise ValueError(f"the interval (a, b) must have a < 0 < b, unlike ({low:g}, {high:g})")
    return LimitShape("function", (as_formula(f, ["x"]), low, high, bool(normalize)))


def rectangle(ratio: Any = 1) -> LimitShape:
    r"""
    Return the limit shape of rectangles.

    INPUT:

    - ``ratio`` -- (default: 1) the length of a row over the length of a column

    EXAMPLES::

        sage: from sage_nps import limit_shape
        sage: limit_shape.rectangle(2).worst_constant()
        3/4*sqrt(2)
        sage: limit_shape.rectangle(2).partition(18)
        [6, 6, 6]
    """
    load_numerics()
    from sage_nps.limit_shape.exact import as_real, sign

    if sign(as_real("the ratio", ratio)) <= 0:
        raise ValueError(f"the ratio must be positive, not {ratio}")
    return LimitShape("rectangle", (_plain("the ratio", ratio),))


def staircase() -> LimitShape:
    r"""
    Return the limit shape of the partitions `(k, k - 1, \ldots, 1)`.

    EXAMPLES::

        sage: from sage_nps import limit_shape
        sage: limit_shape.staircase().curve(1/3)
        1
    """
    return LimitShape("staircase", ())


def plancherel() -> LimitShape:
    r"""
    Return the limit shape of partitions under the Plancherel measure.

    This is the curve of Logan and Shepp, and of Vershik and Kerov:

    .. MATH::

        \gamma(x) = \frac{2}{\pi} \Bigl( x \arcsin \frac{x}{\sqrt 2} + \sqrt{2 - x^2} \Bigr),
        \qquad |x| \leq \sqrt 2.

    EXAMPLES::

        sage: from sage_nps import limit_shape
        sage: limit_shape.plancherel().worst_constant()  # abs tol 1e-7
        0.5658842
    """
    return LimitShape("plancherel", ())


def _plain(name: str, number: Any) -> Any:
    r"""
    Return a real number as plain data.

    EXAMPLES::

        sage: from sage_nps.limit_shape.constructors import _plain
        sage: _plain("the ratio", 2/3)
        ('rational', 2, 3)
    """
    from sage_nps.limit_shape.exact import as_real
    from sage_nps.limit_shape.formulas import to_tree

    return to_tree(as_real(name, number))
