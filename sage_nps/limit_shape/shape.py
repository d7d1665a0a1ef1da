r"""
Limit shapes: their integrals, leading terms and partitions
"""

from __future__ import annotations

import math
import warnings
from typing import Any

from sage_nps.inputs.options import as_integer
from sage_nps.interrupts import interruptible
from sage_nps.limit_shape.curve import Curve
from sage_nps.limit_shape.options import as_tolerance, row_exponent
from sage_nps.limits import require


# Pickles name this module and this class.
class LimitShape(Curve):
    r"""
    A limit curve `\gamma`, with the region `D_\gamma` between it and `|x|`.

    Make one with a constructor of :mod:`sage_nps.limit_shape`.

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
        Return the area of `D_\gamma`, which is 1, exactly so for an exact polygon.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.rectangle(pi).area()
            1
        """
        tolerance = as_tolerance(tolerance)
        if self._polygon:
            return self._polygon.area()
        return self._moment("the area", (1, 0, 0), tolerance)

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
        from sage_nps.limit_shape import formulas, integrals

        tolerance = as_tolerance(tolerance)
        formula = formulas.as_formula(f, ["x", "y"])
        function = formula if callable(formula) else formulas.to_function(formula)
        estimate = integrals.integrate(self._arcs, function, tolerance)
        return _accurate("the integral", estimate, tolerance)

    def arm_integral(self, tolerance: Any = 1e-8) -> Any:
        r"""
        Return `I_1 = \iint a_\gamma`, exactly for an exact polygon.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.rectangle(4).arm_integral()
            1
        """
        tolerance = as_tolerance(tolerance)
        if self._polygon:
            return self._polygon.arm_integral()
        return self._moment("the arm integral", (0, 1, 0), tolerance)

    def leg_integral(self, tolerance: Any = 1e-8) -> Any:
        r"""
        Return `I_2 = \iint \ell_\gamma`, exactly for an exact polygon.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.rectangle(4).leg_integral()
            1/4
        """
        tolerance = as_tolerance(tolerance)
        if self._polygon:
            return self._polygon.conjugate().arm_integral()
        return self._moment("the leg integral", (0, 0, 1), tolerance)

    def worst_constant(self, tolerance: Any = 1e-8) -> Any:
        r"""
        Return `\iint d_\gamma`, the limit of `W / n^{3/2}`, exactly for an exact polygon.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.staircase().worst_constant()
            1/3*sqrt(2)
        """
        from sage_nps.limit_shape.integrals import worst_constant

        tolerance = as_tolerance(tolerance)
        if self._polygon:
            return self._polygon.worst_constant()
        return _accurate("the worst constant", worst_constant(self._arcs, tolerance), tolerance)

    def worst_upper_bound(self, tolerance: Any = 1e-8) -> Any:
        r"""
        Return the paper's upper estimate of :meth:`worst_constant`, exactly for an exact polygon.

        .. MATH::

            \frac{\sqrt 2}{2} \iint_{s < t} (t - s) (1 + \gamma'(s)) (1 - \gamma'(t)) \, dt \, ds
            = I_1 + I_2.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.staircase().worst_upper_bound()
            2/3*sqrt(2)
        """
        from sage_nps.limit_shape.exact import tidy

        tolerance = as_tolerance(tolerance)
        if self._polygon:
            return tidy(self.arm_integral() + self.leg_integral())
        return self._moment("the upper bound", (0, 1, 1), tolerance)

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
        from sage_nps.limit_shape.integrals import average_lower_bound

        tolerance = as_tolerance(tolerance)
        return _accurate("the lower bound", average_lower_bound(self._arcs, tolerance), tolerance)

    def average_constant(self, tolerance: Any = 1e-5) -> Any:
        r"""
        Return the constant that `C / n^{3/2}` tends to, numerically.

        .. WARNING::

            This constant is not in the paper. Its formula is derived in
            :doc:`/limit_shapes` and agrees with extrapolated exact values, but
            the passage to the limit is not proved.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.rectangle().average_constant()  # abs tol 1e-5
            0.36317
        """
        from sage_nps.limit_shape.average import average_constant

        tolerance = as_tolerance(tolerance)
        return _accurate("the average constant", average_constant(self._arcs, tolerance), tolerance)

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
        which is not proved.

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
        from sage.combinat.partition import Partition

        from sage_nps.limit_shape.partitions import row_lengths

        n, exponent = as_integer("n", n, minimum=0), row_exponent(p)
        self._warn_if_no_limit(exponent, stacklevel=3)
        if n == 0:
            return Partition([])
        size = float(min(n, 10**300))
        per_row, per_column = size ** float(1 - exponent), size ** float(exponent)
        rows, columns = self._arcs.vs[0] * per_row, self._arcs.us[-1] * per_column
        require(f"a partition of {size:.3g} cells", 2e-5 * rows, 200 * rows, "a smaller n")
        if rows <= columns * (1 + 1e-9):
            return Partition(row_lengths(self._arcs, n, per_row))
        return Partition(row_lengths(self._arcs.conjugate(), n, per_column)).conjugate()

    def _moment(self, what: str, weights: tuple[int, int, int], tolerance: float) -> Any:
        r"""
        Return the integral of a combination of 1, the arm and the leg, numerically.

        EXAMPLES::

            sage: from sage_nps import limit_shape
            sage: limit_shape.rectangle()._moment("a sum", (1r, 1r, 0r), 1e-8r)  # abs tol 1e-8
            1.5
        """
        from sage_nps.limit_shape.integrals import moment

        return _accurate(what, moment(self._arcs, *weights), tolerance)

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
        from sage.rings.real_double import RDF
        from sage.structure.element import Expression

        from sage_nps.limit_shape.exact import as_real, sign, tidy

        exponent = row_exponent(p)
        symbolic = isinstance(n, Expression) and bool(n.variables())
        if not symbolic:
            n = as_real("n", n)
            if sign(n) < 0:
                raise ValueError(f"n must not be negative, but is {n}")
        self._warn_if_no_limit(exponent, stacklevel=4)
        if 2 * exponent == 1:
            constant = balanced(tolerance)
        else:
            integral = self.arm_integral if 2 * exponent > 1 else self.leg_integral
            constant = integral(tolerance) / divisor
        power = 1 + max(exponent, 1 - exponent)
        if symbolic:
            return constant * n**power
        if isinstance(n, float) or constant.parent() is RDF:
            return RDF(constant) * RDF(n) ** RDF(power)
        return tidy(constant * n**power)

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
        from sage_nps.limit_shape.partitions import has_whole_rows

        if exponent not in (0, 1):
            return
        p, lines = ("1", "rows") if exponent else ("oo", "columns")
        if not has_whole_rows(self._arcs if exponent else self._arcs.conjugate()):
            warnings.warn(
                f"no partitions tend to this curve for p = {p}, since it does not consist of "
                f"{lines} of width 1, so the leading terms do not apply to it",
                stacklevel=stacklevel,
            )


def _accurate(what: str, estimate: tuple[float, float], tolerance: float) -> Any:
    r"""
    Return the value of an estimate, unless its error misses the tolerance.

    EXAMPLES::

        sage: from sage_nps.limit_shape.shape import _accurate
        sage: _accurate("the area", (1.0r, 1e-3r), 1e-8r)
        Traceback (most recent call last):
        ...
        ArithmeticError: the area misses the tolerance 1e-08: the estimate 1 has an error of about
        0.001; pass a larger tolerance
    """
    from sage.rings.real_double import RDF

    value, error = estimate
    if not (math.isfinite(value) and error <= tolerance * max(1, abs(value))):
        raise ArithmeticError(
            f"{what} misses the tolerance {tolerance:g}: the estimate {value:.10g} has an error "
            f"of about {error:.1g}; pass a larger tolerance"
        )
    return RDF(value)
