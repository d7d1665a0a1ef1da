r"""
The constructors of limit shapes

``import sage_nps`` loads this module, but no numerical or symbolic one. The first curve does that.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from sage_nps.limit_shape.loading import load_numerics
from sage_nps.runtime.extras import needs

if TYPE_CHECKING:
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
    return _curve("partition", shape, p)


def from_points(
    points: Any, normalize: bool = False, convention: str = "russian", tolerance: Any = 0
) -> LimitShape:
    r"""
    Return the polygonal curve through some points.

    INPUT:

    - ``points`` -- pairs `(x, y)` from left to right, the first and the last on
      `y = |x|`; if all are exact, so are the results that have a closed form
    - ``normalize`` -- (default: ``False``) whether to dilate the curve to the
      area 1; otherwise another area is an error
    - ``convention`` -- (default: ``"russian"``) with ``"french"``, `x` runs along
      the first row and `y` is the height above it; the points start at `x = 0`,
      and the boundary drops to the axis after the last one
    - ``tolerance`` -- (default: 0) by how much each coordinate may miss a valid
      curve, for rounded or measured points. They are then moved onto such a
      curve, which is dilated to the area 1. All results are those of that
      polygon, in ``RDF``.

    The methods of the result use Russian coordinates in either case.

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
        sage: limit_shape.from_points([(0, 1/2), (2, 1/2)], convention="french").worst_constant()
        5/4

    The square, to three digits::

        sage: rounded = [(-0.707, 0.707), (0, 1.415), (0.707, 0.707)]
        sage: limit_shape.from_points(rounded)
        Traceback (most recent call last):
        ...
        ValueError: the curve is steeper than 1: ...; point 1 misses a valid curve by 0.00025.
        If the points are rounded or measured, pass tolerance=0.001 or more
        sage: limit_shape.from_points(rounded, tolerance=0.001).worst_constant()  # abs tol 1e-3
        1
    """
    return _curve("points", points, normalize, convention, tolerance)


def from_function(
    f: Any, interval: Any, normalize: bool = False, convention: str = "russian"
) -> LimitShape:
    r"""
    Return the curve that is ``f`` on an interval and `|x|` outside it.

    INPUT:

    - ``f`` -- a number, a symbolic expression in one variable, or a Python
      function of a float; it may have kinks anywhere
    - ``interval`` -- a pair `(a, b)` with `a < 0 < b`, at which ``f`` meets `|x|`
    - ``normalize`` -- (default: ``False``) whether to dilate the curve to the
      area 1; otherwise another area is an error
    - ``convention`` -- (default: ``"russian"``) with ``"french"``, ``f`` is the
      height of the diagram over its first row, on an interval `(0, b)`. It must
      not rise, may jump and may be infinite at 0; at `b` the boundary drops to
      the axis. The methods of the result still use Russian coordinates.

    All results for such a curve are numerical. Up to about 1000 steps are followed
    exactly. More than that count as noise, like the rounding of ``float32``. Noise is smoothed
    away: it limits the tolerances that can be met, and the methods without one warn. The
    curve can be pickled if ``f`` can, which rules out a ``lambda``.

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
        sage: disc = limit_shape.from_function(sqrt(1 - x^2), (0, 1), True, "french")
        sage: disc.arm_integral() / (8 / (3 * pi^1.5)).n()  # abs tol 1e-8
        1
        sage: limit_shape.from_function(2 - x^2, (-1, 1), normalize=True)
        Traceback (most recent call last):
        ...
        ValueError: the curve is steeper than 1: it has slope 1.99... between x = -1 and x = ...
    """
    return _curve("function", f, interval, normalize, convention)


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
    return _curve("rectangle", ratio)


def staircase() -> LimitShape:
    r"""
    Return the limit shape of the partitions `(k, k - 1, \ldots, 1)`.

    EXAMPLES::

        sage: from sage_nps import limit_shape
        sage: limit_shape.staircase().curve(1/3)
        1
    """
    return _curve("staircase")


def plancherel() -> LimitShape:
    r"""
    Return the limit shape of partitions under the Plancherel measure.

    This is the curve of Logan and Shepp, and of Vershik and Kerov:

    .. MATH::

        \gamma(x) = \frac{2}{\pi} \Bigl( x \arcsin \frac{x}{\sqrt 2} + \sqrt{2 - x^2} \Bigr),
        \qquad |x| \leq \sqrt 2.

    Its constants are exact, except for the lower bound.

    EXAMPLES::

        sage: from sage_nps import limit_shape
        sage: limit_shape.plancherel().worst_constant()
        16/9/pi
    """
    return _curve("plancherel")


def vershik() -> LimitShape:
    r"""
    Return the limit shape of uniformly random partitions.

    In French coordinates it is Vershik's curve `e^{-c x} + e^{-c y} = 1`, where
    `c = \pi / \sqrt 6`. Its results are numerical.

    Its support is unbounded. The constants are the limits for uniformly random partitions, and for
    any others whose long rows and columns weigh little; see :doc:`/proofs/random_shapes`.

    EXAMPLES::

        sage: from sage_nps import limit_shape
        sage: gamma = limit_shape.vershik()
        sage: gamma.worst_constant(), gamma.average_lower_bound()  # abs tol 1e-8
        (0.85466032, 0.37984903)
        sage: gamma.average_constant().n(digits=4)
        0.3881
    """
    return _curve("vershik")


def _curve(kind: str, *given: Any) -> LimitShape:
    load_numerics()
    with needs("a limit shape"):
        from sage_nps.limit_shape.models import STORED_ARGUMENTS
        from sage_nps.limit_shape.shape import LimitShape

    return LimitShape(kind, STORED_ARGUMENTS[kind](*given) if given else ())
