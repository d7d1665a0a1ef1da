r"""
The type of a symbolic result
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cached_property, partial, wraps
from typing import Any

from sage.arith.numerical_approx import digits_to_bits
from sage.functions.log import harmonic_number
from sage.functions.other import binomial
from sage.rings.complex_arb import ComplexBallField
from sage.rings.real_mpfr import RealField
from sage.structure.element import Element
from sage.symbolic.expression import Expression, _subs_make_dict
from sage.symbolic.ring import SR

from sage_nps.runtime.interrupts import interruptible, released, symbolic_work
from sage_nps.symbolic.evaluation import Tree, numerical_value, read
from sage_nps.symbolic.export import export
from sage_nps.symbolic.functions import NamedFormula, free_symbols, lazy_binomial, subexpressions
from sage_nps.symbolic.numbers import NoNumber, as_rational, is_inexact, unrounded, without_floats

Rows = tuple[Expression, ...]

# Up to this, no single step of an evaluation keeps an interrupt waiting for long.
_SHORT_ROW = 10**5
_ANY = SR.wild(0), SR.wild(1)
_LAZY = binomial(*_ANY, hold=True) == lazy_binomial(*_ANY, hold=True)


def _as_formula(operation: Callable[..., Any]) -> Callable[..., Any]:
    """Return an operation of Sage's whose result is again a :class:`Formula`."""

    @wraps(operation)
    def method(*operands: Any, **options: Any) -> Any:
        with symbolic_work():
            bare = (Expression.__copy__(x) if isinstance(x, Formula) else x for x in operands)
            result = operation(*bare, **options)
            if not isinstance(result, Expression) or result.is_numeric():
                return result
            formulas = (x for x in operands if isinstance(x, Formula))
            return Formula(result, [rows for x in formulas for rows in x._shapes])

    return method


class Formula(Expression):
    r"""
    A symbolic expression that gives numbers without rounding errors.

    It is the expression that it prints, and Sage's methods act on it as on any
    other. Only the ways to a number differ: ``subs``, ``n``, ``float``,
    ``fast_callable`` and ``plot`` evaluate it exactly or with balls, and refuse
    numbers at which its rows are no partition. Arithmetic and ``diff`` keep this type.

    INPUT:

    - ``expression`` -- the formula
    - ``shapes`` -- tuples of rows, each of which must be a partition

    EXAMPLES::

        sage: from sage_nps import TwoRowNPS
        sage: C = TwoRowNPS(x, 1).average_complexity(); C
        1/4*(x^3 - 3*x + 6)/(x + 1)
        sage: C.partial_fraction(), C.subs(x=3), C.subs(x=3.5)
        (1/4*x^2 - 1/4*x + 2/(x + 1) - 1/2, 3/2, 2.13194444444444)
        sage: C.subs(x=0)
        Traceback (most recent call last):
        ...
        ValueError: there is no value at the rows (0, 1), which are no partition
    """

    @symbolic_work()
    def __init__(self, expression: Expression, shapes: Iterable[Rows] = ()) -> None:
        # The constructor of an expression would wrap another one as a number.
        self.__setstate__(expression.__getstate__())
        Element.__init__(self, expression.parent())
        self._shapes = tuple({str(rows): tuple(map(SR, rows)) for rows in shapes}.values())

    def __reduce__(self) -> tuple[Any, ...]:
        return Formula, (Expression.__copy__(self), self._shapes)

    def __copy__(self) -> Formula:
        return self

    @interruptible
    def substitute(self, *arguments: Any, **values: Any) -> Expression:
        r"""
        Substitute as in any expression. Numbers for all symbols give the value, rounded once.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: C = TwoRowNPS(x, x).average_complexity()
            sage: C.subs(x=3), C.subs(x=RDF(1000)), C.subs(x=RBF(pi))
            (61/15, 499102.628366..., [4.4576291503485 +/- ...])
            sage: C.subs({harmonic_number(x): log(x)})
            1/2*x^2 - x + 2*2^(2*x)/binomial(2*x, x) - log(x) - 2
        """
        with symbolic_work():
            replace = partial(_substituted, arguments=arguments, values=values)
            images = {symbol: replace(symbol) for symbol in self._symbols}
            keys = [key for each in arguments if each for key in _subs_make_dict(each)]
            if not all(SR(key).is_symbol() for key in keys):
                return replace(self)
            shapes = [_as_partition(rows, images) for rows in self._shapes]
            if all(image.is_numeric() for image in images.values()):
                with suppress(NoNumber):
                    return SR(self._value({str(s): x.pyobject() for s, x in images.items()}))
                # Sage's own binomial refuses two fractions.
                result = replace(Expression.subs(self, _LAZY))
            else:
                result = replace(self)
            return result if result.is_numeric() else Formula(result, shapes)

    subs = substitute

    def numerical_approx(self, prec: Any = None, digits: Any = None, algorithm: Any = None) -> Any:
        r"""
        Return the value of a formula without symbols, to the precision asked for.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: TwoRowNPS(x, 2).average_complexity().subs(x=pi).n(digits=20)
            2.3954502076150253962
        """
        with suppress(NoNumber):
            return self._value({}, RealField(digits_to_bits(digits) if prec is None else prec))
        return super().numerical_approx(prec, digits, algorithm)

    def _eval_self(self, field: Any) -> Any:
        """Convert to ``float``, ``RR``, ``RIF`` and their like."""
        with suppress(NoNumber):
            return self._value({}, field)
        return Expression._eval_self(Expression.__copy__(self), field)

    _arb_ = _acb_ = _eval_self

    def _fast_callable_(self, builder: Any) -> Any:
        def at(*numbers: Any) -> Any:
            value = self.substitute(dict(zip(self._symbols, numbers)))
            return value.pyobject() if value.is_numeric() else value

        return builder.call(at, *self._symbols)

    def _value(self, point: dict[str, Any], field: Any = None) -> Any:
        with symbolic_work():
            exact = (unrounded(x) for x in point.values() if not is_inexact(x))
            is_long = any(abs(x) > _SHORT_ROW for x in exact)
            return released(partial(numerical_value, self._tree, point, field), is_long)

    @cached_property
    def _tree(self) -> Tree:
        return read(self)

    @cached_property
    def _symbols(self) -> tuple[Expression, ...]:
        """The symbols of the formula, and any more that its rows have."""
        of_rows = [s for rows in self._shapes for row in rows for s in row.variables()]
        return tuple(dict.fromkeys([*self.variables(), *of_rows]))

    def variables(self) -> tuple[Expression, ...]:
        r"""
        Return the symbols that need a value, so not the index of a sum.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: TwoRowNPS(*var("a b")).average_complexity().variables()
            (a, b)
        """
        return free_symbols(Expression.__copy__(self))

    free_variables = variables

    def __getstate__(self) -> Any:
        return Expression.__copy__(self).__getstate__()  # which lists the indices too

    @symbolic_work()
    def unhold(self, exclude: Any = None) -> Expression:
        r"""
        Write out the functions that stand for a formula, or else do as for any expression.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: C = TwoRowNPS(x, 100).average_complexity(); C
            1/4*(x - 1)*x - 2*S0(x, 100) + 2425
            sage: C.unhold().is_rational_expression()
            True
        """
        calls = [part for part in subexpressions(self) if isinstance(part.operator(), NamedFormula)]
        formulas = {
            call: call.operator().written_out(*call.operands())
            for call in calls
            if call.operator() not in (exclude or ())
        }
        if not formulas:
            return released(partial(super().unhold, exclude))
        return Formula(Expression.subs(self, formulas), self._shapes)

    @symbolic_work()
    def _repr_(self) -> str:
        return super()._repr_()

    @symbolic_work()
    def _latex_(self) -> str:
        text = super()._latex_()
        for part in subexpressions(self):
            if part.operator() == harmonic_number and as_rational(part.operands()[1]) == 1:
                # Sage sets the index as plain text.
                text = text.replace(part._latex_(), f"H_{{{part.operands()[0]._latex_()}}}")
        return text

    def _interface_init_(self, interface: Any) -> str:
        return export(self, interface)

    # A plot of C / m^2 needs exact values too, since 2^(2*m) soon overflows a double.
    __add__, __radd__ = _as_formula(Expression.__add__), _as_formula(Expression.__radd__)
    __sub__, __rsub__ = _as_formula(Expression.__sub__), _as_formula(Expression.__rsub__)
    __mul__, __rmul__ = _as_formula(Expression.__mul__), _as_formula(Expression.__rmul__)
    __truediv__ = _as_formula(Expression.__truediv__)
    __rtruediv__ = _as_formula(Expression.__rtruediv__)
    __pow__, __neg__ = _as_formula(Expression.__pow__), _as_formula(Expression.__neg__)
    function = _as_formula(Expression.function)
    derivative = differentiate = diff = _as_formula(Expression.derivative)

    def sqrt(self, hold: bool = False) -> Expression:
        r"""
        Return the square root.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: sqrt(TwoRowNPS(x, x).average_complexity()).subs(x=RDF(1000))
            706.47195865...
        """
        return super().sqrt(hold) if hold else self ** (SR.one() / 2)


def _substituted(expression: Expression, arguments: tuple, values: dict[str, Any]) -> Expression:
    return Expression.subs(expression, *arguments, **values)


def _as_partition(rows: Rows, images: dict[Expression, Expression]) -> Rows:
    """Return the rows after a substitution, unless they are certainly no partition."""
    shown = tuple(row.subs(images) for row in rows)
    try:
        exact = {symbol: without_floats(image) for symbol, image in images.items()}
    except NoNumber as error:
        raise ValueError(f"there is no value at the rows {shown}: {error}") from None
    lengths = [row.subs(exact) for row in rows]
    if any(map(_is_no_length, lengths)) or any(
        _is_no_length(upper - lower) for upper, lower in zip(lengths, lengths[1:])
    ):
        raise ValueError(f"there is no value at the rows {shown}, which are no partition")
    return shown


def _is_no_length(value: Expression) -> bool:
    """Return whether a value is certainly not a nonnegative real number."""
    if (number := as_rational(value)) is not None:
        return number < 0
    with suppress(TypeError, ValueError, NotImplementedError):  # a symbol
        ball = ComplexBallField(53)(value)
        return value.is_infinity() or ball.imag().is_nonzero() or ball.real() < 0
    return value.is_infinity()
