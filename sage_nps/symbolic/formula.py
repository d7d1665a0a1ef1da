r"""
The type of a symbolic result

Four rules keep its numbers right:

- No float enters a :class:`Formula`. It gets the float's exact value, remembers the field, and
  rounds once, when no symbol is left.
- An operation that computes with the value, or rewrites it, gives a :class:`Formula` again.
- What leaves the class is still safe, by the functions of :mod:`sage_nps.symbolic.functions`.
- A :class:`Formula` is made only of what survives Sage's copy through the pickled state.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cached_property, partial, wraps
from itertools import count
from typing import Any

from sage.arith.numerical_approx import digits_to_bits
from sage.functions.gamma import gamma1
from sage.functions.other import binomial, factorial
from sage.rings.complex_arb import ComplexBall, ComplexBallField
from sage.rings.rational import Rational
from sage.rings.real_mpfr import RealField
from sage.structure.element import Element, parent
from sage.symbolic.expression import Expression
from sage.symbolic.function import BuiltinFunction
from sage.symbolic.operators import FDerivativeOperator, add_vararg, mul_vararg
from sage.symbolic.ring import SR

from sage_nps.runtime.interrupts import make_interruptible, symbolic_work, with_interrupts_enabled
from sage_nps.symbolic.evaluation import (
    Field,
    NoNumber,
    Tree,
    as_rational,
    common_field,
    is_inexact,
    numerical_value,
    read,
    to_rational_or_ball,
)
from sage_nps.symbolic.functions import (
    DefinedFunction,
    Images,
    Sums,
    export,
    rewritten,
    subexpressions,
    substituted,
    to_latex,
    with_sums_shown,
)

Rows = tuple[Expression, ...]

# Up to this, no single step of an evaluation keeps an interrupt waiting for long.
_SHORT_ROW = 10**5
# Once a float has entered, a fraction with longer numbers than this prints as a float.
_SHORT_FRACTION = 1000


class Formula(Expression):
    r"""
    A symbolic expression that gives numbers without rounding errors.

    It differs from an ordinary expression only in how it is evaluated numerically. ``subs``,
    ``n``, ``float``, ``fast_callable`` and ``plot`` take a float for the exact number that it is,
    and round once at the end. They refuse numbers at which the rows are no partition.

    Arithmetic, functions such as ``log``, ``diff``, and rewritings such as ``simplify``,
    ``factor`` and ``expand`` keep this type.

    INPUT:

    - ``expression`` -- the formula
    - ``shapes`` -- tuples of rows, each of which must be a partition
    - ``field`` -- the field of any floats that have entered it, to which its values are rounded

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

    The terms of this difference cancel in all but their last digits::

        sage: E = TwoRowNPS(x, x).average_complexity()
        sage: (E - x^2/2 + x - 2*sqrt(pi*x) + log(x)).subs(x=1e20)
        -2.57721566485722
    """

    @symbolic_work()
    def __init__(
        self, expression: Expression, shapes: Iterable[Rows] = (), field: Field | None = None
    ) -> None:
        exact, fields = _without_floats(expression)
        # The constructor of an expression would wrap another one as a number.
        self.__setstate__(exact.__getstate__())
        Element.__init__(self, expression.parent())
        self._shapes = tuple({str(rows): tuple(map(SR, rows)) for rows in shapes}.values())
        self._field = common_field([field, *fields])

    def __reduce__(self) -> tuple[Any, ...]:
        return Formula, (_bare(self), self._shapes, self._field)

    def __getstate__(self) -> Any:
        return _bare(self).__getstate__()  # which lists the indices of sums too

    def __copy__(self) -> Formula:
        return self

    __hash__ = Expression.__hash__

    def _test_category(self, **options: Any) -> None:
        # Like any expression, a formula gets its category's methods without inheriting them.
        _bare(self)._test_category()

    def __bool__(self) -> bool:
        # Maxima decides an equation, and does not look into our sums.
        return bool(_written_out(_bare(self)) if self.is_relational() else _bare(self))

    def substitute(self, *arguments: Any, **values: Any) -> Expression:
        r"""
        Substitute as in any expression. Numbers for all symbols give the value, rounded once.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: C = TwoRowNPS(x, x).average_complexity()
            sage: C.subs(x=3), C.subs(x=RDF(1000)), C.subs(x=RBF(pi))
            (61/15, 499102.628366..., [4.4576291503485 +/- ...])
            sage: (C / var("n")).subs(x=1000.0)
            499102.628366.../n
            sage: C.subs({harmonic_number(x): log(x)})
            1/2*x^2 - x + 2*2^(2*x)/binomial(2*x, x) - log(x) - 2
        """
        with symbolic_work():
            given = _images(arguments, values)
            given = {key: image for key, image in given.items() if self._is_changed_by(key)}
            exact = {key: _without_floats(image) for key, image in given.items()}
            images = {key: image for key, (image, _) in exact.items()}
            field = common_field(
                [self._field, *(f for _, fields in exact.values() for f in fields)]
            )
            shapes = [_as_partition(rows, images, given) for rows in self._shapes]
            shapes += [rows for x in given.values() if isinstance(x, Formula) for rows in x._shapes]
            if not all(key.is_symbol() and _survives_copy(images[key]) for key in images):
                return as_formula(_bare(self).subs(images), shapes, field)
            point = {str(s): x.pyobject() for s, x in given.items() if x.is_numeric()}
            if not self.is_relational() and self._tree.symbols <= point.keys():
                with suppress(NoNumber):
                    return SR(self._value(point, field))
            return as_formula(substituted(_bare(self), images, field is not None), shapes, field)

    subs = substitute

    def _is_changed_by(self, key: Expression) -> bool:
        """Return whether a key is a pattern, or a symbol of the formula or of its rows."""
        if not key.is_symbol() or str(key) in self._tree.symbols:
            return True
        return any(row.has(key) for rows in self._shapes for row in rows)

    def numerical_approx(self, prec: Any = None, digits: Any = None, algorithm: Any = None) -> Any:
        r"""
        Return the value of a formula without symbols, to the precision asked for.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: TwoRowNPS(x, 2).average_complexity().subs(x=pi).n(digits=20)
            2.3954502076150253962
        """
        return self._value({}, RealField(digits_to_bits(digits) if prec is None else prec))

    def _eval_self(self, field: Any) -> Any:
        """Convert to ``float``, ``RR``, ``RIF`` and their like."""
        return field(self._value({}, field))

    _arb_ = _acb_ = _eval_self

    def _fast_callable_(self, builder: Any) -> Any:
        if self.operator() is operator.eq:
            return (self.lhs() - self.rhs())._fast_callable_(builder)
        symbols = self.variables()

        def at(*numbers: Any) -> Any:
            value = self.substitute(dict(zip(symbols, numbers)))
            return value.pyobject() if value.is_numeric() else value

        return builder.call(at, *symbols)

    def _value(self, point: dict[str, Any], field: Field | None) -> Any:
        with symbolic_work():
            exact = (to_rational_or_ball(x) for x in point.values() if not is_inexact(x))
            is_long = any(abs(x) > _SHORT_ROW for x in exact)
            work = partial(numerical_value, self._tree, point, field)
            return with_interrupts_enabled(work, is_long)

    @cached_property
    def _tree(self) -> Tree:
        return read(self)

    def variables(self) -> tuple[Expression, ...]:
        r"""
        Return the symbols that need a value, so not the index of a sum.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: TwoRowNPS(*var("a b")).average_complexity().variables()
            (a, b)
        """
        with symbolic_work():
            return tuple(s for s in _bare(self).variables() if str(s) in self._tree.symbols)

    free_variables = variables

    @symbolic_work()
    def unhold(self, exclude: Any = None) -> Expression:
        r"""
        Write out each sum that has a closed form, and each function that stands for sums.

        EXAMPLES::

            sage: from sage_nps import TwoRowNPS
            sage: C = TwoRowNPS(x, 100).average_complexity(); C
            1/4*(x - 1)*x - 2*S0(x, 100) + 2425
            sage: C.unhold().is_rational_expression()
            True
        """
        # Sage's part comes first, since it would multiply the long closed forms out again.
        unheld = _with_sums_hidden(partial(Expression.unhold, exclude=exclude), _bare(self))
        return as_formula(
            _written_out(unheld, exclude or (), unname=True), self._shapes, self._field
        )

    @symbolic_work()
    def _repr_(self) -> str:
        return Expression._repr_(self._printed())

    @symbolic_work()
    def _latex_(self) -> str:
        return to_latex(self._printed())

    def _printed(self) -> Expression:
        expression = _bare(self)
        if self._field is not None:
            expression = rewritten(expression, partial(_rounded_for_print, self._field))
        return with_sums_shown(expression)

    def _interface_init_(self, interface: Any) -> str:
        return export(self, interface)


def as_formula(expression: Any, shapes: Iterable[Rows] = (), field: Field | None = None) -> Any:
    r"""
    Return an expression as a :class:`Formula` if it can be one, and a number as a number.

    A ``field`` says that floats have entered. Then an expression without symbols is rounded.
    """
    if not isinstance(expression, Expression):
        return expression
    if not _survives_copy(expression):
        return expression
    if field is not None and expression.parent() is SR and not read(expression).symbols:
        if expression.is_relational():
            sides = (as_formula(side, (), field) for side in expression.operands())
            return expression.operator()(*sides)
        return SR(numerical_value(read(expression), {}, field))
    if expression.is_numeric():
        return expression
    formula = Formula(expression, shapes, field)
    # The copy finds symbols by their names, so it would replace one from SR.temp_var.
    return formula if set(_bare(formula).variables()) <= set(expression.variables()) else expression


def _survives_copy(expression: Expression) -> bool:
    """Return whether an expression is made of finite numbers, symbols and Sage's own functions."""
    if expression.has_wild() or type(expression) not in (Expression, Formula):
        return False  # a series has a class of its own
    for part in subexpressions(expression):
        head = part.operator()
        head = head.function() if isinstance(head, FDerivativeOperator) else head
        if head is None:
            if part.is_infinity() or part.is_numeric() and not _is_number(part.pyobject()):
                return False
        elif not (isinstance(head, BuiltinFunction) or head in _OPERATORS):
            return False  # a user's function, or the tuple inside cases or hypergeometric
    return True


_OPERATORS = {add_vararg, mul_vararg, operator.pow}
_OPERATORS |= {getattr(operator, name) for name in ("eq", "ne", "lt", "le", "gt", "ge")}


def _is_number(value: object) -> bool:
    with suppress(NoNumber):
        return to_rational_or_ball(value) is not None
    # Algebraic numbers count, but not the branches of a piecewise function.
    return isinstance(value, Element) and not is_inexact(value)


def _bare(expression: Expression) -> Expression:
    return Expression.__copy__(expression)


def _without_floats(expression: Expression) -> tuple[Expression, list[Field]]:
    """Return an expression with the exact value of each float, and the fields of its floats."""
    fields = [expression._field] if isinstance(expression, Formula) else []

    def rule(part: Expression) -> Any:
        if not (part.is_numeric() and is_inexact(number := part.pyobject())):
            return None
        fields.append(parent(number))
        value = to_rational_or_ball(number)
        if isinstance(value, ComplexBall) and value.is_exact():
            real, imaginary = (to_rational_or_ball(x) for x in (value.real(), value.imag()))
            return real + imaginary * SR(-1).sqrt()
        return value if isinstance(value, Rational) else None  # a ball needs no care

    expression = _bare(expression)
    return rewritten(expression, rule) if _survives_copy(expression) else expression, fields


def _rounded_for_print(field: Field, part: Expression) -> Expression | None:
    """Round a constant, unless it is an integer, a short fraction or an operand of a sum."""
    if read(part).symbols or part.is_relational():
        return part if isinstance(part.operator(), Sums) else None
    number = as_rational(part)
    if number is not None and number.height() < _SHORT_FRACTION:
        return part
    with suppress(NoNumber, ValueError):
        return SR(numerical_value(read(part), {}, field))
    return part


def _images(arguments: tuple[Any, ...], values: dict[str, Any]) -> Images:
    """Return the arguments of ``subs`` as one dictionary."""

    def pairs(argument: Any) -> Iterator[tuple[Any, Any]]:
        if isinstance(argument, dict):
            yield from argument.items()
        elif isinstance(argument, Expression):
            yield argument.lhs(), argument.rhs()
        else:
            for item in argument or ():
                yield from pairs(item)

    SR.one().subs(*arguments, **values)  # Sage refuses what is malformed or given twice
    named = ((SR.var(name), value) for name, value in values.items())
    return {SR.coerce(key): SR.coerce(image) for key, image in (*pairs(arguments), *named)}


def _as_partition(rows: Rows, images: Images, given: Images) -> Rows:
    """Return the rows after a substitution, unless they are certainly no partition."""
    lengths = tuple(row.subs(images) for row in rows)
    gaps = (upper - lower for upper, lower in zip(lengths, lengths[1:]))
    if any(map(_is_no_length, lengths)) or any(map(_is_no_length, gaps)):
        shown = tuple(row.subs(given) for row in rows)
        raise ValueError(f"there is no value at the rows {shown}, which are no partition")
    return lengths


def _is_no_length(value: Expression) -> bool:
    """Return whether a value is certainly not a nonnegative real number."""
    if (number := as_rational(value)) is not None:
        return number < 0
    with suppress(TypeError, ValueError, NotImplementedError):  # a symbol
        ball = ComplexBallField(53)(value)
        return not ball.real().is_finite() or ball.imag().is_nonzero() or ball.real() < 0
    return value.is_infinity()


def _written_out(expression: Expression, exclude: Any = (), unname: bool = False) -> Expression:
    """Replace sums by their closed forms; with ``unname``, also the names of the other sums."""

    def rule(part: Expression) -> Expression | None:
        head = part.operator()
        if not isinstance(head, Sums) or head in exclude:
            return None
        closed = head.closed_form(*part.operands())
        return head.unnamed(*part.operands()) if closed is None and unname else closed

    return rewritten(expression, rule)


def _with_sums_hidden(
    rewriting: Callable[[Expression], Any], expression: Expression, also: Any = ()
) -> Any:
    """Apply a rewriting with symbols in place of our functions, which Maxima must not see."""
    taken = set(map(str, expression.variables()))
    symbols = (SR.symbol(name) for k in count() if (name := f"nps_part{k}") not in taken)
    hidden: Images = {}

    def rule(part: Expression) -> Expression | None:
        if isinstance(part.operator(), DefinedFunction) or part.operator() in also:
            return hidden[part] if part in hidden else hidden.setdefault(part, next(symbols))
        return None

    result = with_interrupts_enabled(partial(rewriting, rewritten(expression, rule)))
    return result.subs({symbol: part for part, symbol in hidden.items()})


def _keeping_type(operation: Callable[..., Any]) -> Callable[..., Any]:
    """Return an operation of Sage's that takes floats exactly, and returns a :class:`Formula`."""

    @wraps(operation)
    def method(*operands: Any, **options: Any) -> Any:
        with symbolic_work():
            bare, fields = [], []
            for operand in operands:
                if isinstance(operand, Expression) or is_inexact(operand):
                    operand = operand if isinstance(operand, Expression) else SR(operand)
                    operand, own_fields = _without_floats(operand)
                    fields += own_fields
                bare.append(operand)
            result = operation(*bare, **options)
            if options.get("hold"):
                return result  # the copy would drop the hold
            shapes = [rows for x in operands if isinstance(x, Formula) for rows in x._shapes]
            return as_formula(result, shapes, common_field(fields))

    return method


def _factorials(expression: Expression) -> set[str]:
    return {str(p) for p in subexpressions(expression) if p.operator() in (factorial, gamma1)}


def _rewriting(operation: Callable[..., Any], writes_out: bool) -> Callable[..., Any]:
    """Return one of Sage's rewritings as one that leaves the inside of our sums alone."""

    @wraps(operation)
    def rewrite(expression: Expression, *arguments: Any, **options: Any) -> Any:
        expression = _written_out(expression) if writes_out else expression
        work = partial(_with_sums_hidden, lambda x: operation(x, *arguments, **options), expression)
        result = work()
        # Maxima would write m / factorial(m) as 1 / factorial(m - 1), which has no value at 0.
        if writes_out and not _factorials(result) <= _factorials(expression):
            result = work(also=(binomial, factorial, gamma1))
        return result

    return _keeping_type(rewrite)


make_interruptible(Formula)

# Sage's functions call the method of their name, so log(C) is a Formula too.
_OPERATIONS = """
    __add__ __radd__ __sub__ __rsub__ __mul__ __rmul__ __truediv__ __rtruediv__ __pow__ __rpow__
    __neg__ __pos__ __abs__ __invert__ __eq__ __ne__ __lt__ __le__ __gt__ __ge__
    lhs rhs left right left_hand_side right_hand_side numerator denominator
    function derivative differentiate diff power sqrt abs exp log gamma log_gamma factorial zeta
    sin cos tan arcsin arccos arctan sinh cosh tanh arcsinh arccosh arctanh
"""
# These need to see a sum as its closed form, where it has one.
_SIMPLIFICATIONS = "factor partial_fraction normalize canonicalize_radical".split()
_SIMPLIFICATIONS += [name for name in dir(Expression) if "simplify" in name and name[0] != "_"]
_OTHER_REWRITINGS = """
    collect collect_common_factors combine horner distribute gamma_normalize to_gamma
    demoivre exponentialize half_angle rectform reduce_trig trig_reduce
""".split()
_OTHER_REWRITINGS += [name for name in dir(Expression) if "expand" in name and name[0] != "_"]

for _name in _OPERATIONS.split():
    setattr(Formula, _name, _keeping_type(getattr(Expression, _name)))
for _name in filter(partial(hasattr, Expression), _SIMPLIFICATIONS + _OTHER_REWRITINGS):
    setattr(Formula, _name, _rewriting(getattr(Expression, _name), _name in _SIMPLIFICATIONS))
