r"""
Limit shapes: their integrals, leading terms and partitions
"""

from __future__ import annotations

import warnings
from typing import Any

from sage.combinat.partition import Partition
from sage.structure.element import Expression

from sage_nps.inputs.options import as_count
from sage_nps.limit_shape.curve import Curve
from sage_nps.limit_shape.loading import numerics
from sage_nps.runtime.extras import needs
from sage_nps.runtime.interrupts import held_interrupts, interruptible
from sage_nps.runtime.limits import require

# The weights of 1, the arm and the leg.
_MOMENTS = {
    "area": (1, 0, 0),
    "arm_integral": (0, 1, 0),
    "leg_integral": (0, 0, 1),
    "worst_upper_bound": (0, 1, 1),
}


# Pickles name this module and this class.
class LimitShape(Curve):
    r"""
    A limit curve `\gamma`, with the region `D_\gamma` between it and `|x|`.

    Make one with a constructor of :mod:`sage_nps.limit_shape`.

    The area, :meth:`worst_constant`, :meth:`worst_upper_bound` and the integrals
    of the arm and the leg are exact for an exact polygon and for
    :func:`plancherel`.

    A numerical result is in ``RDF``. Its estimated error is at most
    ``tolerance``, or that share of it if it exceeds 1; otherwise the method
    raises an ``ArithmeticError``.

    EXAMPLES::

        sage: from sage_nps import limit_shape
        sage: square = limit_shape.rectangle()
        sage: square.worst_constant()
        1
        sage: square.average_lower_bound()  # abs tol 1e-8
        0.29543145
    """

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
        tools = numerics()
        tolerance = tools.as_tolerance(tolerance)
        function = tools.on_arrays(tools.as_formula(f, ["x", "y"]))
        if getattr(f, "__func__", None) in (Curve.arm, Curve.leg, Curve.distance):
            function = f  # these take arrays themselves
        estimate = tools.integrate(self._arcs, function, tolerance)
        return tools.accurate("the integral", estimate, tolerance, self._arcs)

    def arm_integral(self, tolerance: Any = 1e-8) -> Any:
        r"""
        Return `I_1 = \iint a_\gamma`.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.rectangle(4).arm_integral()
            1
        """
        return self._constant("arm_integral", tolerance)

    def leg_integral(self, tolerance: Any = 1e-8) -> Any:
        r"""
        Return `I_2 = \iint \ell_\gamma`.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.rectangle(4).leg_integral()
            1/4
        """
        return self._constant("leg_integral", tolerance)

    def worst_constant(self, tolerance: Any = 1e-8) -> Any:
        r"""
        Return `\iint d_\gamma`, the limit of `W / n^{3/2}`.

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

    def average_constant(self, tolerance: Any = 1e-5) -> Any:
        r"""
        Return the limit of `C / n^{3/2}`: exactly for :func:`plancherel`, and else numerically.

        This constant is not in the paper. :doc:`/proofs/limit_theorem` proves the limit,
        from a theorem of Biane, for partitions that stay within one interval.

        .. WARNING::

            :func:`vershik` has unbounded support, so the theorem does not cover
            it. It gets the value of the same integral, with a warning.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.rectangle().average_constant()  # abs tol 1e-5
            0.363174
            sage: limit_shape.plancherel().average_constant()
            -256/81*(6*log(2) - 5)/pi^2
        """
        constant = self._constant("average_constant", tolerance)
        self._warn_if_unbounded(stacklevel=3)
        return constant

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
        return self._leading_term(n, p, tolerance, self.worst_constant, 1)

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
        return self._leading_term(n, p, tolerance, self.average_constant, 2)

    @interruptible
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
        row_lengths = numerics().row_lengths
        n, exponent = as_count("n", n, minimum=0), numerics().row_exponent(p)
        self._warn_if_no_limit(exponent, stacklevel=5)
        if n == 0:
            return Partition([])
        size = float(min(n, 10**300))
        per_row, per_column = size ** float(1 - exponent), size ** float(exponent)
        rows, columns = self._arcs.vs[0] * per_row, self._arcs.us[-1] * per_column
        require(f"a partition of {size:.3g} cells", 2e-5 * rows, 200 * rows, "a smaller n")
        if rows <= columns * (1 + 1e-9):
            return Partition(row_lengths(self._arcs, n, per_row))
        return Partition(row_lengths(self._arcs.conjugate(), n, per_column)).conjugate()

    @interruptible
    def plot(
        self,
        partition: Any = None,
        p: Any = 2,
        hook: Any = None,
        heat_map: str | None = None,
        tableau: Any = None,
        levels: Any = None,
        **options: Any,
    ) -> Any:
        r"""
        Return a picture of the curve over `|x|`.

        INPUT:

        - ``partition`` -- (optional) a partition whose cells to draw, scaled to the area 1
        - ``p`` -- (default: 2) the scaling of that partition, or of the tableau
        - ``hook`` -- (optional) an interior point `(x, y)` whose arm and leg to draw
        - ``heat_map`` -- (optional) ``"arm"``, ``"leg"`` or ``"distance"``
        - ``tableau`` -- (optional) a filling to draw as a heat map, scaled to the area 1;
          the colour is the rank of the entry over the number of cells
        - ``levels`` -- (optional) a list of numbers `0 < t \leq 1`, whose
          :meth:`level_curve` to draw at its true size; or an integer `k`, for the
          `k` curves that cut the shape into equal parts
        - ``options`` -- for the curve, those of :func:`~sage.plot.line.line`, such as
          ``color``, ``thickness`` or ``legend_label``; for a heat map, ``cmap`` and
          ``colorbar``; and those of :meth:`~sage.plot.graphics.Graphics.show`, such as
          ``figsize``, ``fontsize`` or ``title``

        The level curves take the colour of the curve, and need `p = 2`. An option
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
            sage: gamma.plot(cmap="magma")
            Traceback (most recent call last):
            ...
            TypeError: the option cmap does not apply to a limit shape without heat_map or tableau;
            it takes color, ...
        """
        with needs("plotting", "passagemath-plot"):
            from sage_nps.pictures.limit_shapes import plot_limit_shape

        return plot_limit_shape(self, partition, p, hook, heat_map, tableau, levels, **options)

    def _constant(self, name: str, tolerance: Any) -> Any:
        r"""
        Return a constant: in closed form if there is one, and numerically otherwise.
        """
        tools, arcs = numerics(), self._arcs
        tolerance = tools.as_tolerance(tolerance)
        if name in self._model.constants:
            return self._model.constants[name]
        if self._polygon and hasattr(self._polygon, name):
            with held_interrupts():
                return getattr(self._polygon, name)()
        if name in _MOMENTS:
            estimate = tools.moment(arcs, *_MOMENTS[name])
        else:
            estimate = getattr(tools, name)(arcs, tolerance)
        return tools.accurate(f"the {name.replace('_', ' ')}", estimate, tolerance, arcs)

    def _warn_if_unbounded(self, stacklevel: int) -> None:
        r"""
        Warn that the theorem on the average does not cover Vershik's curve or its level curves.
        """
        kind, arguments, _ = self._description
        while kind == "level":
            kind, arguments, _ = arguments[0]
        if kind == "vershik":
            warnings.warn(
                "this curve has unbounded support, so the limit theorem does not cover it: the "
                "value is that of the integral, and is not proved to be the limit of C / n^(3/2)",
                stacklevel=stacklevel,
            )

    def _leading_term(self, n: Any, p: Any, tolerance: Any, balanced: Any, divisor: int) -> Any:
        r"""
        Return a leading term, with the constant ``balanced()`` or an integral over ``divisor``.

        TESTS::

            sage: from sage_nps import limit_shape
            sage: limit_shape.rectangle().worst_asymptotics(-1)  # indirect doctest
            Traceback (most recent call last):
            ...
            ValueError: n must not be negative, but is -1
        """
        tools = numerics()
        exponent = tools.row_exponent(p)
        with held_interrupts():
            symbolic = isinstance(n, Expression) and bool(n.variables())
            if symbolic and n.is_relational():
                raise TypeError(f"n must be a number or a formula, not the relation {n}")
            if not symbolic:
                n = tools.as_real("n", n)
                if tools.sign(n) < 0:
                    raise ValueError(f"n must not be negative, but is {n}")
        self._warn_if_no_limit(exponent, stacklevel=4)
        if 2 * exponent == 1:
            constant, divisor = balanced(tolerance), 1
        else:
            integral = self.arm_integral if 2 * exponent > 1 else self.leg_integral
            constant = integral(tolerance)
        power = 1 + max(exponent, 1 - exponent)
        with held_interrupts():
            constant = constant / divisor
            if symbolic:
                return constant * n**power
            if isinstance(n, float) or constant.parent() is tools.RDF:
                return tools.RDF(float(constant)) * tools.RDF(float(n)) ** tools.RDF(power)
            return tools.tidy(constant * n**power)

    def _warn_if_no_limit(self, exponent: Any, stacklevel: int) -> None:
        r"""
        Warn if no partitions tend to this curve, as can happen for `p = 1` and `p = \infty`.

        TESTS::

            sage: from sage_nps import limit_shape
            sage: limit_shape.staircase().partition(100, p=1)  # indirect doctest
            doctest:...: UserWarning: no partitions tend to this curve for p = 1, since it does not
            consist of rows of width 1, so the leading terms do not apply to it
            [91, 9]
        """
        if exponent not in (0, 1):
            return
        p, lines = ("1", "rows") if exponent else ("oo", "columns")
        if not numerics().has_whole_rows(self._arcs if exponent else self._arcs.conjugate()):
            warnings.warn(
                f"no partitions tend to this curve for p = {p}, since it does not consist of "
                f"{lines} of width 1, so the leading terms do not apply to it",
                stacklevel=stacklevel,
            )
