r"""
The class of limit shapes
"""

# ruff: noqa: E402  (the numerical libraries are loaded first, so that a missing one is named)
from __future__ import annotations

from sage_nps.limit_shape.loading import load_numerics

load_numerics()

from typing import TYPE_CHECKING, Any

from sage.rings.rational import Rational
from sage.rings.real_double import RDF
from sage.structure.element import Expression
from sage.structure.sage_object import SageObject

from sage_nps.inputs.kinds import as_count, as_flag
from sage_nps.limit_shape.arcs import has_whole_rows, nearest_partition
from sage_nps.limit_shape.arguments import as_level, as_size, as_tolerance, row_exponent
from sage_nps.limit_shape.average import average_constant, exact_average, rounded_average
from sage_nps.limit_shape.formulas import as_formula, on_arrays
from sage_nps.limit_shape.integrals import (
    average_lower_bound,
    integrate,
    model_error,
    within_tolerance,
    worst_constant,
)
from sage_nps.limit_shape.models import Model, build, in_words, surface
from sage_nps.limit_shape.polygon import simplified
from sage_nps.runtime.extras import needs
from sage_nps.runtime.interrupts import make_interruptible, symbolic_work

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics

# These constants are integrals of c + a u + b v, with the weights (c, a, b): the arm has the
# same integral as the coordinate u along the rows, and the leg the same as v.
_MOMENTS = {
    "area": (1, 0, 0),
    "arm_integral": (0, 1, 0),
    "leg_integral": (0, 0, 1),
    "worst_upper_bound": (0, 1, 1),
}
_NUMERICAL_METHODS = {
    "worst_constant": worst_constant,
    "average_constant": lambda arcs, aim: rounded_average(arcs) or average_constant(arcs, aim),
    "average_lower_bound": average_lower_bound,
}


# Pickles name this module and this class.
class LimitShape(SageObject):
    r"""
    A limit curve `\gamma`, with the region `D_\gamma` between it and `|x|`.

    Make one with a constructor of :mod:`sage_nps.limit_shape`.

    The area, :meth:`worst_constant`, :meth:`worst_upper_bound` and the integrals
    of the arm and the leg are exact for an exact polygon and for
    :func:`plancherel`.

    A numerical result is in ``RDF``. Its estimated error is at most
    ``tolerance``, or that share of it if it exceeds 1; otherwise the method
    raises an ``ArithmeticError``.

    The methods that take a point, such as :meth:`curve` and :meth:`arm`, are exact
    for an exact polygon and exact arguments, and in ``RDF`` otherwise. Arguments that
    are NumPy arrays or lists are broadcast, and give arrays of floats. If noise was taken out
    of a function, each method that has no tolerance warns.

    EXAMPLES::

        sage: from sage_nps import limit_shape
        sage: square = limit_shape.rectangle()
        sage: square.worst_constant()
        1
        sage: square.average_lower_bound()  # abs tol 1e-8
        0.29543145
        sage: square.curve(0), square.curve(0.0)  # abs tol 1e-15
        (sqrt(2), 1.414213562373095)
        sage: square.conjugate()
        Conjugate limit shape of rectangles with ratio 1
    """

    def __init__(self, kind: str, arguments: tuple[Any, ...], mirrored: bool = False) -> None:
        load_numerics()
        self._description = kind, arguments, mirrored
        self._built = build(kind, arguments, mirrored)

    @property
    def _model(self) -> Model:
        load_numerics()  # if another thread made the curve, the main one still has a part to load
        return self._built

    def _derived(self, description: tuple[Any, ...], model: Model) -> LimitShape:
        """Return the curve with a finished model, so that a user's function is not called again."""
        curve = type(self).__new__(type(self))
        curve._description, curve._built = description, model
        return curve

    def __copy__(self) -> LimitShape:
        return self  # a curve never changes

    def __deepcopy__(self, memo: Any) -> LimitShape:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the description alone, which every version of Sage can read."""
        return type(self), self._description

    def __eq__(self, other: object) -> bool:
        """Return whether two curves were constructed in the same way."""
        return isinstance(other, LimitShape) and self._description == other._description

    def __hash__(self) -> int:
        return hash(self._description)

    def _repr_(self) -> str:
        text = in_words(*self._description)
        return text[0].upper() + text[1:]

    def conjugate(self) -> LimitShape:
        r"""
        Return the mirror image `\gamma(-x)`, the limit shape of the conjugate partitions.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.rectangle(2).conjugate().partition(18)
            [3, 3, 3, 3, 3, 3]
        """
        kind, arguments, mirrored = self._description
        if kind in ("staircase", "plancherel", "vershik"):  # these are symmetric
            return self
        return self._derived((kind, arguments, not mirrored), self._model.conjugate())

    def level_curve(self, t: Any) -> LimitShape:
        r"""
        Return the boundary of the smallest entries of a large uniform standard tableau.

        In a large tableau of this shape, the smallest `t n` of the `n` entries
        fill a diagram whose boundary tends to a curve `\gamma_t` of area `t`. This
        is a theorem of Biane; see :doc:`/proofs/limit_theorem`.

        INPUT:

        - ``t`` -- a number with `0 < t \leq 1`

        OUTPUT:

        `\gamma_t` dilated to the area 1; so its true height at `x` is
        ``sqrt(t) * level.curve(x / sqrt(t))``. Its results are numerical, except
        that the Plancherel curve is its own level curve. If the boundary is curved,
        their constants may need a tolerance of ``1e-4``, and with long thin tails ``1e-3``.
        Those of :func:`vershik` meet the defaults.

        EXAMPLES:

        Half of the entries of a square lie below its horizontal diagonal::

            sage: from sage_nps import limit_shape
            sage: half = limit_shape.rectangle().level_curve(1/2); half
            Level curve at t = 0.5 of the limit shape of rectangles with ratio 1
            sage: half.curve([0, 0.5, 0.9]).tolist()  # abs tol 1e-9
            [1, 1, 1]
        """
        model, t = self._model, as_level(t)
        if t == 1 or self._description[0] == "plancherel":
            return self
        return self._derived(("level", (self._description, t), False), model.level(t))

    def surface(self, x: Any, y: Any, tolerance: Any = 1e-5) -> Any:
        r"""
        Return the limit of entry over `n` at a point, in a uniform standard tableau.

        This is the least `t` with `\gamma_t(x) \geq y`, where `\gamma_t` is the
        :meth:`level_curve` at its true size. The surface of a shape with several corners can
        jump, along the line through a side. On that line it has the lower value. On the axes
        `y = |x|` it is the limit from inside, which the entries of the first row or column follow.

        INPUT:

        - ``x``, ``y`` -- real numbers, or arrays of them
        - ``tolerance`` -- (default: ``1e-5``) the error allowed at each point

        OUTPUT:

        A number in ``RDF``, or an array of floats. A point outside the closed region `D_\gamma`
        raises a ``ValueError``, and gives NaN in an array.

        EXAMPLES:

        On the axis of the square it is `\sin^2(\pi y / 2 \sqrt 2)`::

            sage: from sage_nps import limit_shape
            sage: square = limit_shape.rectangle()
            sage: square.surface(0, sqrt(2)/3)  # abs tol 1e-12
            0.25
            sage: square.surface(0, [0, 0.5, 1, 1.5]).round(4).tolist()
            [0.0, 0.278, 0.8028, nan]

        The shape `(9, 3)` has a jump between its two rows, next to the inner corner::

            sage: x, y = 1.9 / sqrt(24), 3.9 / sqrt(24)
            sage: limit_shape.from_partition([9, 3]).surface(x, [y, y + 1e-9]).round(3).tolist()
            [0.557, 0.663]

        .. SEEALSO:: :meth:`plot` with ``heat_map="surface"``, :meth:`plot3d`
        """
        return surface(self._model, x, y, tolerance)

    def curve(self, x: Any) -> Any:
        r"""
        Return the height `\gamma(x)` at a real number, or at each number of an array.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: [limit_shape.rectangle().curve(x) for x in (-5, 0, 1/2)]
            [5, sqrt(2), sqrt(2) - 1/2]
            sage: import numpy
            sage: limit_shape.staircase().curve(numpy.arange(-2, 3))
            array([2., 1., 1., 1., 2.])
        """
        return self._model.at(x=x).height()

    def arm(self, x: Any, y: Any) -> Any:
        r"""
        Return `a_\gamma(x, y)`, the distance to the curve up and to the right.

        It is 0 unless the point is in the interior of `D_\gamma`.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: staircase = limit_shape.staircase()
            sage: staircase.arm(0, 1/2), staircase.arm(0, 2)
            (1/2*sqrt(2), 0)
        """
        return self._model.at(x=x, y=y).length("arm")

    def leg(self, x: Any, y: Any) -> Any:
        r"""
        Return `\ell_\gamma(x, y)`, the distance to the curve up and to the left.

        It is 0 unless the point is in the interior of `D_\gamma`.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.rectangle(4).leg(0, sqrt(2)/4)
            1/4
        """
        return self._model.at(x=x, y=y).length("leg")

    def distance(self, x: Any, y: Any) -> Any:
        r"""
        Return `d_\gamma(x, y)`, the length of the longest slide that can start at a point.

        It is half the largest perimeter of a rectangle in `D_\gamma` with this
        lowest corner, and 0 unless the point is in the interior. The rectangle
        reaches the highest point of the curve between the ends of the hook.

        EXAMPLES:

        In a square that point is the top corner, not an end::

            sage: from sage_nps import limit_shape
            sage: square, y = limit_shape.rectangle(), sqrt(2)/2
            sage: square.distance(0, y), square.arm(0, y), square.leg(0, y)
            (1, 1/2, 1/2)
        """
        return self._model.at(x=x, y=y).length("distance")

    def hook_coordinates(self, x: Any, y: Any) -> tuple[Any, Any]:
        r"""
        Return the abscissas `(s, t)` at which the leg and the arm of an interior point end.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.staircase().hook_coordinates(1/4, 1/2)
            (-1/4, 3/4)
            sage: limit_shape.staircase().hook_coordinates(0, 2)
            Traceback (most recent call last):
            ...
            ValueError: the point (0, 2) has no hook: it is not strictly between |x| and the curve
        """
        return self._model.at(x=x, y=y).hook_coordinates()

    def point(self, s: Any, t: Any) -> tuple[Any, Any]:
        r"""
        Return the point `(x, y)` with the hook coordinates `s \leq t`.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.staircase().point(-1/4, 3/4)
            (1/4, 1/2)
            sage: limit_shape.staircase().point(1, 0)
            Traceback (most recent call last):
            ...
            ValueError: hook coordinates have s <= t, unlike s = 1 and t = 0
        """
        return self._model.at(s=s, t=t).point()

    def area(self, tolerance: Any = 1e-8) -> Any:
        r"""
        Return the area of `D_\gamma`, which is 1.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.rectangle(pi).area()
            1
        """
        return self._constant("area", tolerance)

    def integrate(self, f: Any, tolerance: Any = 1e-8) -> Any:
        r"""
        Return `\iint f(x, y) \, dx \, dy` over `D_\gamma`, numerically.

        INPUT:

        - ``f`` -- a number, an expression in ``x`` and ``y``, or a function of
          two floats; it may have kinks and jumps, and a logarithmic singularity
          on the boundary
        - ``tolerance`` -- (default: ``1e-8``) the error allowed

        ``f`` is only sampled, so a spike or an island narrower than about a
        fiftieth of the shape can escape notice.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: staircase = limit_shape.staircase()
            sage: y = var('y')
            sage: staircase.integrate(x^2 * y)  # abs tol 1e-8
            0.133333333
            sage: staircase.integrate(lambda x, y: y < 1/2r)  # abs tol 1e-8
            0.25
            sage: staircase.integrate(staircase.distance)  # abs tol 1e-8
            0.471404521
        """
        lengths = LimitShape.arm, LimitShape.leg, LimitShape.distance
        arcs, tolerance = self._model.arcs, as_tolerance(tolerance)
        if getattr(f, "__func__", None) not in lengths:  # these take arrays already
            f = on_arrays(as_formula(f, ["x", "y"]))
        return within_tolerance("the integral", integrate(arcs, f, tolerance), tolerance, arcs)

    def arm_integral(self, tolerance: Any = 1e-8) -> Any:
        r"""
        Return `I_1 = \iint a_\gamma`, the integral of the :meth:`arm` over `D_\gamma`.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.rectangle(4).arm_integral()
            1
        """
        return self._constant("arm_integral", tolerance)

    def leg_integral(self, tolerance: Any = 1e-8) -> Any:
        r"""
        Return `I_2 = \iint \ell_\gamma`, the integral of the :meth:`leg` over `D_\gamma`.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.rectangle(4).leg_integral()
            1/4
        """
        return self._constant("leg_integral", tolerance)

    def worst_constant(self, tolerance: Any = 1e-8) -> Any:
        r"""
        Return `\iint d_\gamma`, the limit of `W / n^{3/2}`.

        Here `W` is the greatest number of exchanges on a partition of `n` near the
        curve, and `d_\gamma` is the :meth:`distance`.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.staircase().worst_constant()
            1/3*sqrt(2)
        """
        return self._constant("worst_constant", tolerance)

    def worst_upper_bound(self, tolerance: Any = 1e-8) -> Any:
        r"""
        Return the paper's upper estimate of :meth:`worst_constant`.

        .. MATH::

            \frac{\sqrt 2}{2} \iint_{s < t} (t - s) (1 + \gamma'(s)) (1 - \gamma'(t)) \, dt \, ds
            = I_1 + I_2.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.staircase().worst_upper_bound()
            2/3*sqrt(2)
        """
        return self._constant("worst_upper_bound", tolerance)

    def average_lower_bound(self, tolerance: Any = 1e-8) -> Any:
        r"""
        Return the paper's lower bound for `\liminf C / n^{3/2}`, numerically.

        .. MATH::

            \frac{\sqrt 2}{8} \iint_{s < t}
            \Bigl( t - s + \frac{(\gamma(t) - \gamma(s))^2}{t - s} \Bigr)
            (1 + \gamma'(s)) (1 - \gamma'(t)) \, dt \, ds.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.plancherel().average_lower_bound()  # abs tol 1e-7
            0.2521569
        """
        return self._constant("average_lower_bound", tolerance)

    def average_constant(self, tolerance: Any = 1e-5, exact: bool = False) -> Any:
        r"""
        Return the limit of `C / n^{3/2}`.

        Here `C` is the average number of exchanges on a partition of `n` near the curve.
        This constant is not in the paper. :doc:`/proofs/limit_theorem` proves the limit,
        from a theorem of Biane.

        INPUT:

        - ``tolerance`` -- (default: ``1e-5``) the error allowed in a numerical result
        - ``exact`` -- (default: ``False``) whether to return the
          :doc:`closed form </proofs/closed_constants>`. Rectangles and the staircase have
          one if their corners are exact, whichever constructor made them, and so has
          :func:`plancherel`. Any other curve raises a ``ValueError``.

        OUTPUT:

        A symbolic expression if ``exact``, and always for :func:`plancherel`. Otherwise a number
        in ``RDF``, which comes from the closed form where there is one.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.from_partition([2, 1]).average_constant()  # abs tol 1e-5
            0.305655
            sage: limit_shape.rectangle().average_constant(exact=True)
            4*catalan/pi - 2/3/pi - 4/3*log(2) + 1/3
            sage: limit_shape.from_partition([3, 3]).average_constant(exact=True).n(digits=20)
            0.37504873332555623382
            sage: limit_shape.plancherel().average_constant()
            -256/81*(6*log(2) - 5)/pi^2
            sage: limit_shape.from_partition([2, 1]).average_constant(exact=True)
            Traceback (most recent call last):
            ...
            ValueError: the average constant has a closed form only for rectangles, the staircase
            and plancherel(); use exact=False for a number
        """
        if not as_flag("exact", exact) or "average_constant" in self._model.closed_forms:
            return self._constant("average_constant", tolerance)
        as_tolerance(tolerance)
        polygon = self._model.usable_polygon()
        is_exact = polygon is not None and polygon.is_exact
        if polygon and is_exact and (constant := exact_average(polygon)) is not None:
            return constant
        inexact = "" if is_exact else ", and only if no float, function or level describes them"
        raise ValueError(
            "the average constant has a closed form only for rectangles, the staircase and "
            f"plancherel(){inexact}; use exact=False for a number"
        )

    def worst_asymptotics(self, n: Any, p: Any = 2, tolerance: Any = 1e-8) -> Any:
        r"""
        Return the leading term of `W` for partitions of ``n`` that tend to this curve.

        INPUT:

        - ``n`` -- a number or a symbolic expression
        - ``p`` -- (default: 2) the scaling, as in :func:`from_partition`
        - ``tolerance`` -- (default: ``1e-8``) the error allowed in the constant

        OUTPUT:

        `I_1 n^{1 + 1/p}` for `p < 2`, :meth:`worst_constant` times `n^{3/2}`
        for `p = 2`, and `I_2 n^{1 + 1/q}` for `p > 2`, where `1/p + 1/q = 1`

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: square, n = limit_shape.rectangle(), var('n')
            sage: [square.worst_asymptotics(n, p) for p in (1, 3/2, 2, 3, oo)]
            [1/2*n^2, 1/2*n^(5/3), n^(3/2), 1/2*n^(5/3), 1/2*n^2]
            sage: square.worst_asymptotics(100)
            1000
        """
        return self._leading_term("worst_constant", n, p, tolerance)

    def average_asymptotics(self, n: Any, p: Any = 2, tolerance: Any = 1e-5) -> Any:
        r"""
        Return the leading term of `C` for partitions of ``n`` that tend to this curve.

        For `p \neq 2` it is half of :meth:`worst_asymptotics`, by a theorem of
        the paper. For `p = 2` it is :meth:`average_constant` times `n^{3/2}`,
        by the theorem of :doc:`/proofs/limit_theorem`.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.from_partition([2, 1], p=1).average_asymptotics(var('n'), p=1)
            5/36*n^2
            sage: limit_shape.rectangle().average_asymptotics(100)  # abs tol 0.01
            363.17
        """
        return self._leading_term("average_constant", n, p, tolerance)

    def partition(self, n: Any, p: Any = 2) -> Any:
        r"""
        Return a partition of exactly ``n`` cells whose boundary is close to this curve.

        INPUT:

        - ``n`` -- a nonnegative integer
        - ``p`` -- (default: 2) the scaling, as in :func:`from_partition`

        Each row, or each column if there are fewer of those, gets its share of
        the area, rounded.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.plancherel().partition(30)
            [9, 6, 5, 3, 3, 2, 1, 1]
            sage: limit_shape.rectangle().partition(27, p=3/2)
            [9, 9, 9]
        """
        n, exponent = as_count("n", n, minimum=0), row_exponent(p)
        self._require_limit(exponent)
        self._model.warn_if_smoothed()
        return nearest_partition(self._model.arcs, n, exponent)

    def plot(
        self,
        partition: Any = None,
        p: Any = 2,
        hook: Any = None,
        heat_map: str | None = None,
        tableau: Any = None,
        levels: Any = None,
        **options: Any,
    ) -> Graphics:
        r"""
        Return a picture of the curve over `|x|`.

        INPUT:

        - ``partition`` -- (optional) a partition whose cells to draw, scaled to the area 1
        - ``p`` -- (default: 2) the scaling of that partition, or of the tableau
        - ``hook`` -- (optional) an interior point `(x, y)` whose arm and leg to draw
        - ``heat_map`` -- (optional) ``"arm"``, ``"leg"``, ``"distance"`` or ``"surface"``
        - ``tableau`` -- (optional) what :func:`~sage_nps.plot_heat_map` takes, to draw at the
          area 1; the colour is the rank of the entry over the number of cells. A shifted
          tableau fills the right half, as it does in its :func:`~sage_nps.shifted.double`
        - ``levels`` -- (optional) a list of numbers `0 < t \leq 1`, whose
          :meth:`level_curve` to draw at its true size; or an integer `k`, for the
          `k` curves that cut the shape into equal parts
        - ``options`` -- for the curve, those of :func:`~sage.plot.line.line`, such as
          ``color``, ``thickness`` or ``legend_label``; for a heat map, ``cmap`` and
          ``colorbar``; for the levels, ``level_color``; and those of
          :meth:`~sage.plot.graphics.Graphics.show`, such as ``figsize`` or ``title``

        The level curves need `p = 2`. They are orange, unless you give a colour. An option
        that does not apply is an error. Tails too thin to be seen are cut off,
        unless ``xmin`` and ``xmax`` ask for them.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: gamma = limit_shape.plancherel()
            sage: gamma.plot(color="red", title="Plancherel", figsize=4)
            Graphics object consisting of 2 graphics primitives
            sage: gamma.plot(gamma.partition(100), hook=(0.2, 0.5))
            Graphics object consisting of 5 graphics primitives
            sage: limit_shape.from_partition([4, 2, 1]).plot(heat_map="distance", cmap="magma")
            Graphics object consisting of 3 graphics primitives
            sage: gamma.plot(tableau=gamma.partition(10^4).nps_random_tableau(), levels=3)
            Graphics object consisting of 6 graphics primitives
            sage: limit_shape.rectangle().plot(heat_map="surface")
            Graphics object consisting of 3 graphics primitives
            sage: gamma.plot(cmap="magma")
            Traceback (most recent call last):
            ...
            TypeError: the option cmap does not apply to a limit shape without heat_map or tableau;
            it takes color, ...
        """
        with needs("plotting", "passagemath-plot"):
            from sage_nps.limit_shape.plotting import plot_limit_shape

        return plot_limit_shape(self._model, partition, p, hook, heat_map, tableau, levels, options)

    def plot3d(self, plot_points: Any = 50, **options: Any) -> Any:
        r"""
        Return the :meth:`surface` as a picture in space, over the region `D_\gamma`.

        INPUT:

        - ``plot_points`` -- (default: 50) the number of samples along a row and along a column
        - ``options`` -- ``cmap`` or ``color``, ``opacity``, and those of
          :meth:`~sage.plot.plot3d.base.Graphics3d.show`, such as ``viewer`` or ``frame``

        A jump is drawn as a wall. Tails too thin to be seen are cut off.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.from_partition([4, 2, 1]).plot3d(cmap="magma")
            Graphics3d Object
        """
        with needs("plotting", "passagemath-plot"):
            from sage_nps.limit_shape.plotting import plot_surface

        return plot_surface(self._model, plot_points, options)

    def _constant(self, name: str, tolerance: Any) -> Any:
        """Return the constant of the method ``name``, in closed form if there is one."""
        model, tolerance = self._model, as_tolerance(tolerance)
        arcs = model.arcs
        if name in model.closed_forms:
            return model.closed_forms[name]
        if (polygon := model.usable_polygon()) and hasattr(polygon, name):
            with symbolic_work():
                return getattr(polygon, name)()
        if name in _MOMENTS:
            value = arcs.integral(*_MOMENTS[name])
            estimate = value, model_error(arcs, value, *_MOMENTS[name][1:])
        else:
            estimate = _NUMERICAL_METHODS[name](arcs, tolerance)
        return within_tolerance(f"the {name.replace('_', ' ')}", estimate, tolerance, arcs)

    def _leading_term(self, name: str, n: Any, p: Any, tolerance: Any) -> Any:
        r"""
        Return the leading term of `W` or `C`, whose constant for `p = 2` is ``name``.

        For any other `p` the constant of `W` is the integral of the arm or of the leg,
        whichever is of the higher order, and that of `C` is half of it.
        """
        exponent, n = row_exponent(p), as_size(n)
        self._require_limit(exponent)
        is_average, divisor = name == "average_constant", 1
        if 2 * exponent != 1:
            name = "arm_integral" if 2 * exponent > 1 else "leg_integral"
            divisor = 2 if is_average else 1
        constant = self._constant(name, tolerance)
        power = 1 + max(exponent, 1 - exponent)
        with symbolic_work():
            constant = constant / divisor
            if isinstance(n, Expression) and n.variables():
                return constant * n**power
            if isinstance(n, float) or constant.parent() is RDF:
                return RDF(float(constant)) * RDF(float(n)) ** RDF(power)
            return simplified(constant * n**power)

    def _require_limit(self, exponent: Rational) -> None:
        r"""Raise if no partitions tend to the curve, as can happen for `p = 1` and `p = \infty`."""
        if exponent not in (0, 1):
            return
        arcs = self._model.arcs
        p, lines = ("1", "rows") if exponent else ("oo", "columns")
        if not has_whole_rows(arcs if exponent else arcs.conjugate()):
            raise ValueError(
                f"no partitions tend to this curve for p = {p}, since it does not consist of "
                f"{lines} of width 1; make such a curve with from_partition(..., p={p})"
            )


make_interruptible(LimitShape)
