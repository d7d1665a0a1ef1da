r"""
The value of a symbolic expression, exactly or with balls

A float is taken as the rational number that it is. Rational values are computed
exactly, and others with real or complex balls whose precision is doubled until it
suffices. So the only rounding is that of the result.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from math import inf
from typing import Any, Union

from sage.functions.log import harmonic_number
from sage.functions.other import Function_sum
from sage.rings.complex_arb import ComplexBall, ComplexBallField
from sage.rings.complex_mpfr import ComplexField
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBall, RealBallField
from sage.structure.element import coercion_model, parent
from sage.structure.parent import Parent
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from sage_nps.inputs.entries import exact_value
from sage_nps.limits import require
from sage_nps.runtime.interrupts import checkpoint

Value = Union[Rational, RealBall, ComplexBall]
# A field of floats, balls or intervals: one of Sage's, or Python's ``float`` or ``complex``.
Field = Union[Parent, type]

_OPERATORS = {add_vararg: "+", mul_vararg: "*", operator.pow: "power"}
# The functions that are evaluated here, by their names in Sage and their numbers of operands.
_FUNCTIONS = {
    ("binomial", 2): "binomial",
    ("factorial", 1): "factorial",
    ("gamma", 1): "gamma",
    ("harmonic_number", 1): "harmonic",
    ("kronecker_delta", 2): "delta",
}
# Where balls will do, they take over from exact powers, binomials and harmonic numbers here.
LONG = 2000
# A ball around zero counts as zero once its radius is below the least double.
_NEGLIGIBLE_BITS = 1100
_REFUSED = (TypeError, ValueError, ArithmeticError, AttributeError, NotImplementedError)


class NoNumber(TypeError):
    """An expression has no value of the kind that was asked for."""


def as_rational(value: Any) -> Rational | None:
    """Return a symbolic expression as a rational, or ``None`` if it is not written as one."""
    value = SR(value)
    if value.is_numeric() and isinstance(value.pyobject(), (int, Integer, Rational)):
        return QQ(value.pyobject())
    return None


def is_inexact(number: object) -> bool:
    """Return whether a number is a float, a ball or an interval."""
    kind = parent(number)
    return isinstance(number, (float, complex)) or (kind is not SR and hasattr(kind, "precision"))


def common_field(fields: Iterable[Field | None]) -> Field | None:
    """Return the field that Sage would compute in. ``None`` stands for exact numbers."""
    inexact = [field for field in fields if field is not None]
    return coercion_model.common_parent(*inexact) if inexact else None


def to_rational_or_ball(number: Any) -> Value:
    r"""
    Return a real float as a rational; a complex one, a ball or an interval as a ball.

    EXAMPLES::

        sage: from sage_nps.symbolic.evaluation import to_rational_or_ball
        sage: [to_rational_or_ball(x) for x in (0.375, CDF(2), RIF(1, 2))]
        [3/8, 2, [+/- 2.01]]
    """
    if isinstance(number, int) or isinstance(number := exact_value(number), (Integer, Rational)):
        return QQ(number)
    if is_inexact(number):
        parts = (number.real, number.imag) if isinstance(number, complex) else (number,)
        ball = _real_if_possible(ComplexBallField(_precision(parent(number)))(*parts))
        if _is_finite(ball):
            is_point = isinstance(ball, RealBall) and ball.is_exact()
            if is_point and not isinstance(exact_value(ball.mid()), Rational):
                return ball  # its exponent is so large that a rational would fill the memory
            return ball.mid().exact_rational() if is_point else ball
    raise NoNumber(f"{number} is no finite number")


@dataclass(frozen=True, eq=False)
class Tree:
    """An expression outside the symbolic ring, which is slow to walk and unsafe to interrupt."""

    kind: str
    operands: tuple[Tree, ...] = ()
    label: Any = None
    symbols: frozenset[str] = frozenset()

    def inexact_numbers(self) -> Iterator[Any]:
        """Yield the floats, balls and intervals that are written in the expression."""
        if self.kind == "inexact":
            yield self.label
        for operand in self.operands:
            yield from operand.inexact_numbers()


def read(expression: Expression) -> Tree:
    """Return an expression as a tree. A function of ours may give its own, by ``as_tree``."""
    head, operands = expression.operator(), expression.operands()
    if expression.is_symbol():
        return Tree("symbol", (), str(expression), frozenset([str(expression)]))
    if head is None:
        if (number := as_rational(expression)) is not None:
            return Tree("rational", (), number)
        if expression.is_numeric() and is_inexact(expression.pyobject()):
            return Tree("inexact", (), expression.pyobject())
        return Tree("constant", (), expression)
    if hasattr(head, "as_tree"):
        return head.as_tree(*operands)
    return read_call(head, operands)


def read_call(head: Any, operands: list[Expression]) -> Tree:
    """Return the tree of one of Sage's operators or functions at these operands."""
    if isinstance(head, Function_sum):
        return _read_sum(*operands)
    name = str(head)
    if name == "harmonic_number" and as_rational(operands[-1]) == 1:
        operands = operands[:1]  # one of Sage's two functions of this name has the order too
    kind = _OPERATORS.get(head) or _FUNCTIONS.get((name, len(operands)))
    kind = kind or (name if name in ("max", "min") else "function")
    return node(kind, tuple(map(read, operands)), head)


def node(kind: str, operands: tuple[Tree, ...], label: Any = None) -> Tree:
    """Return an operation on trees."""
    return Tree(kind, operands, label, frozenset().union(*(tree.symbols for tree in operands)))


def _read_sum(summand: Expression, index: Expression, *bounds: Expression) -> Tree:
    """Return a sum, labelled with its index and with its summand split by :func:`_binomials`."""
    term, lower, upper = map(read, (summand, *bounds))
    symbols = term.symbols - {str(index)} | lower.symbols | upper.symbols
    return Tree("sum", (term, lower, upper), (str(index), *_binomials(summand, index)), symbols)


def _binomials(summand: Expression, index: Expression) -> tuple[list[tuple], Tree]:
    r"""
    Split a summand into its binomials of linear arguments, and the rest.

    The first is a list of triples `(x, s, e)`. Each stands for the factor `(x!)^e`,
    where `x` grows by the integer `s` from one term to the next.
    """
    factorials: list[tuple] = []
    rest = []
    for factor in summand.operands() if summand.operator() is mul_vararg else [summand]:
        base, exponent = factor.operands() if factor.operator() is operator.pow else (factor, 1)
        is_binomial = str(base.operator()) in ("binomial", "nps_binomial")
        if is_binomial and (power := as_rational(exponent)) is not None and abs(power) == 1:
            top, bottom = base.operands()
            arguments = top, bottom, top - bottom
            steps = [as_rational((x.subs({index: index + 1}) - x).expand()) for x in arguments]
            if all(map(_is_integer, steps)):
                factorials += zip(
                    map(read, arguments), map(Integer, steps), (power, -power, -power)
                )
                continue
        rest.append(read(factor))
    return factorials, Tree("*", tuple(rest))


def numerical_value(tree: Tree, point: dict[str, Any], field: Field | None = None) -> Any:
    r"""
    Return the value of a tree, given a number for the name of each symbol.

    The value lies in ``field``, or else in that of the floats, balls or intervals
    among the numbers; if it is not real, in the complex counterpart. Without any
    field it is a rational. :class:`NoNumber` is raised if there is no such value.

    EXAMPLES::

        sage: from sage_nps.symbolic.evaluation import numerical_value, read
        sage: cancelling = ((x - 1)^40).expand()
        sage: abs(cancelling.subs(x=1.5).n()) > 0.001
        True
        sage: numerical_value(read(cancelling), {"x": 1.5})
        9.09494701772928e-13
    """
    if missing := tree.symbols - point.keys():
        raise NoNumber(f"{min(missing)} is a symbol")
    inexact = [*filter(is_inexact, point.values()), *tree.inexact_numbers()]
    field = field or common_field(map(parent, inexact))
    values = {name: to_rational_or_ball(number) for name, number in point.items()}
    try:
        if field is None:
            return _Evaluation(None).value(tree, values)
        given = map(to_rational_or_ball, inexact)
        has_width = any(not isinstance(x, Rational) and not x.is_exact() for x in given)
        return _rounded(_to_precision(tree, values, field, has_width), field)
    except ZeroDivisionError:
        raise ValueError("there is no value at a pole of the formula") from None


def _to_precision(tree: Tree, values: dict[str, Value], field: Field, has_width: bool) -> Value:
    """Return a rational, or a ball that is as accurate as the input allows."""
    bits = _precision(field)
    error, working = inf, bits + 32
    while True:
        require("this precision", seconds=Integer(working) ** 2 / 10**9, instead="fewer digits")
        evaluation = _Evaluation(RealBallField(working), _is_enclosure(field))
        value = evaluation.value(tree, values)
        if has_width or isinstance(value, Rational):
            return value
        if _is_finite(value):
            if value.accuracy() > bits + 8 or value.rad() < QQ(2) ** -(bits + _NEGLIGIBLE_BITS):
                return value
        # Terms can cancel by any number of digits, but then the error falls as the precision rises.
        if working > 64 * bits and not (_is_finite(value) and value.rad() < error / 2):
            raise ValueError("there is no value at a pole or a jump of the formula")
        error, working = value.rad(), 2 * working


def _rounded(value: Value, field: Field) -> Any:
    if isinstance(value, ComplexBall):
        if not value.imag().contains_zero() or _is_enclosure(field) and not value.is_real():
            if field in (float, complex):
                return complex(value)
            return (field.complex_field() if hasattr(field, "complex_field") else field)(value)
        value = value.real()
    return field(value)


class _Evaluation:
    """One evaluation. Values are rationals, or where they cannot be, balls."""

    def __init__(self, balls: RealBallField | None, must_enclose: bool = False) -> None:
        self._balls: Any = balls
        self._must_enclose = must_enclose
        self._harmonic_numbers: dict[Rational, Rational] = {}
        self._partial_sums: dict[Tree, tuple[list[Value], int, Value]] = {}
        self._repeats = 1  # how often the enclosing sums will ask for the present one

    def value(self, tree: Tree, values: dict[str, Value]) -> Value:
        kind = tree.kind
        if kind == "rational":
            return tree.label
        if kind in ("symbol", "inexact"):
            number = values[tree.label] if kind == "symbol" else to_rational_or_ball(tree.label)
            return number if isinstance(number, Rational) else self._ball(number)
        if kind == "constant":
            return self._ball(tree.label)
        if kind == "sum":
            return self._sum(tree, values)
        operands = [self.value(operand, values) for operand in tree.operands]
        if kind == "+":
            return reduce(operator.add, operands)
        if kind == "*":
            return reduce(operator.mul, operands, QQ.one())
        if kind in ("call", "function", "max", "min"):
            return getattr(self, f"_{kind}")(tree.label, operands)
        return getattr(self, f"_{kind}")(*operands)

    def _ball(self, number: Any) -> Value:
        if self._balls is None:
            raise NoNumber("the value is not rational")
        try:
            if isinstance(number, (Rational, RealBall)):
                return self._balls(number)
            return _real_if_possible(self._balls.complex_field()(number))
        except (TypeError, ValueError) as error:
            raise NoNumber(str(error)) from None

    def _is_exact(self, length: Value) -> bool:
        """Return whether to compute exactly with so many factors or terms."""
        return _is_integer(length) and (self._balls is None or abs(length) <= LONG)

    def _call(self, function: Any, operands: list[Value]) -> Value:
        """Evaluate a function of ours: by its route for integers, or else by its definition."""
        if all(map(_is_integer, operands)):
            if (value := function.at_integers(*map(int, operands))) is not None:
                return QQ(value)
        names, definition = function.defining_tree
        values = dict(zip(names, operands))
        for end in _ends_of_sums(definition):  # first, since other terms may have no exact value
            _as_bound(self.value(end, values))
        return self.value(definition, values)

    def _function(self, function: Callable[..., Any], operands: list[Value]) -> Value:
        """Apply any function of Sage's to balls."""
        balls = [*map(self._ball, operands)]
        complex_balls = [*map(self._balls.complex_field(), balls)]
        result = None
        # A real function has no finite ball outside its real domain, as log has none at -1.
        for arguments in balls, complex_balls:
            with suppress(*_REFUSED):
                value = function(*arguments)
                value = value.pyobject() if isinstance(value, Expression) else value
                if isinstance(value, (int, Integer, Rational, RealBall, ComplexBall)):
                    if _is_finite(result := self._ball(value)):
                        break
        return self._between_ends(function, operands) if result is None else result

    def _between_ends(self, function: Callable[..., Any], operands: list[Value]) -> Value:
        """Estimate a ball for a function that Sage has for floats only, such as ``bessel_J``."""
        if self._must_enclose:
            raise NoNumber(f"Sage cannot enclose the values of {function} in balls or intervals")
        bits, ends = self._balls.precision(), []
        for side in (-1, 1):
            # An order or a branch must stay an integer.
            balls = [x if _is_integer(x) and abs(x) <= LONG else self._ball(x) for x in operands]
            floats = [x if isinstance(x, Rational) else _end(x, side) for x in balls]
            try:
                ends.append(ComplexField(bits)(SR(function(*floats)).n(bits)))
            except _REFUSED as error:
                raise NoNumber(f"Sage finds no number for {function} here: {error}") from None
        return self._ball(ends[0]).add_error(abs(ends[0] - ends[1]) + (abs(ends[0]) >> bits - 8))

    def _max(self, function: Callable[..., Any], operands: list[Value]) -> Value:
        if all(isinstance(x, Rational) for x in operands):
            return max(operands)
        if any(isinstance(x, ComplexBall) for x in operands):
            raise NoNumber(f"{function} needs real numbers")
        return reduce(RealBall.max, map(self._ball, operands))

    def _min(self, function: Callable[..., Any], operands: list[Value]) -> Value:
        return -self._max(function, [-x for x in operands])

    def _power(self, base: Value, exponent: Value) -> Value:
        if isinstance(base, Rational) and _is_integer(exponent) and abs(base) == 1:
            return base ** (Integer(exponent) % 2)
        if self._is_exact(exponent):
            if isinstance(base, Rational):
                _require_number(abs(Integer(exponent)) * base.height().nbits())
            return base ** Integer(exponent)
        base = self._ball(base)
        if _is_integer(exponent):
            return base ** Integer(exponent)
        return _real_if_possible(self._balls.complex_field()(base) ** self._ball(exponent))

    def _binomial(self, top: Value, bottom: Value) -> Value:
        if _is_integer(top) and _is_integer(bottom) and top >= 0:
            bottom = min(bottom, top - bottom)
        if _is_integer(bottom) and bottom < 0:
            return QQ.zero()
        if not self._is_exact(bottom):
            top, bottom = self._ball(top), self._ball(bottom)
            return (top + 1).gamma() * (bottom + 1).rgamma() * (top - bottom + 1).rgamma()
        length = Integer(bottom)
        if isinstance(top, Rational):
            _require_number(length * top.height().nbits())
            if top.is_integral():
                return QQ(Integer(top).binomial(length))
        return QQ.prod(top - k for k in range(length)) / length.factorial()

    def _factorial(self, length: Value) -> Value:
        if not self._is_exact(length):
            return (self._ball(length) + 1).gamma()
        if length < 0:
            raise ZeroDivisionError
        _require_number(Integer(length) * Integer(length).nbits())
        return QQ(Integer(length).factorial())

    def _gamma(self, x: Value) -> Value:
        return self._factorial(x - 1)

    def _harmonic(self, length: Value) -> Value:
        if not self._is_exact(length) or length < 0:
            return (self._ball(length) + 1).psi() + self._balls.euler_constant()
        if length not in self._harmonic_numbers:
            _require_number(10 * Integer(length))
            self._harmonic_numbers[length] = QQ(harmonic_number(Integer(length)))
        return self._harmonic_numbers[length]

    def _delta(self, left: Value, right: Value) -> Value:
        gap = left - right
        if isinstance(gap, Rational) or not gap.contains_zero():
            return QQ(int(gap == 0))
        return self._ball(QQ.zero()).union(self._ball(QQ.one()))

    def _sum(self, tree: Tree, values: dict[str, Value]) -> Value:
        term, *bounds = tree.operands
        first, last = (_as_bound(self.value(bound, values)) for bound in bounds)
        # A sum inside another often differs from its last value by one term only.
        setting = [first, *(values[name] for name in sorted(term.symbols - {tree.label[0]}))]
        known, done, total = self._partial_sums.get(tree, ([], last + 1, None))
        if done > last or not all(map(_is_same, known, setting)):
            done, total = first - 1, QQ.zero()
        if last > done:
            repeats = self._repeats
            _require_terms(last - done, repeats)
            self._repeats *= last - done
            total += self._add_terms(tree, values, done + 1, last)
            self._repeats = repeats
            self._partial_sums[tree] = setting, last, total
        return total

    def _add_terms(self, tree: Tree, values: dict[str, Value], first: int, last: int) -> Value:
        """Add the terms by halves, and get each term's binomials from the term before."""
        index, factorials, rest = tree.label

        def at(part: Tree, k: int) -> Value:
            return self.value(part, {**values, index: QQ(k)})

        starts = [(at(x, first), step, power) for x, step, power in factorials]
        if last > first and all(_stays_natural(x, s * (last - first)) for x, s, _ in starts):
            pairs = zip(starts[::3], starts[1::3])
            scale = QQ.prod(self._binomial(x, y) ** power for (x, _, power), (y, _, _) in pairs)
        else:
            starts, scale, rest = [], 1, tree.operands[0]

        def by_halves(low: int, high: int) -> tuple[Value, Value]:
            """Return how the binomials grow over a range, and its sum over their first value."""
            checkpoint()
            if high - low == 1:
                return _growth(starts, low - first) if low < last else 1, at(rest, low)
            middle = (low + high) // 2
            (growth, left), (further, right) = by_halves(low, middle), by_halves(middle, high)
            return growth * further, left + growth * right

        return scale * by_halves(first, last + 1)[1]


def _ends_of_sums(tree: Tree) -> Iterator[Tree]:
    """Yield the bounds of the sums that stand inside no other."""
    if tree.kind == "sum":
        yield from tree.operands[1:]
    else:
        for operand in tree.operands:
            yield from _ends_of_sums(operand)


def _end(ball: RealBall | ComplexBall, side: int) -> Any:
    """Return a float at the lower or the upper end of a ball."""
    return ball.mid() + side * ball.rad().exact_rational()


def _stays_natural(start: Value, change: int) -> bool:
    return not isinstance(start, ComplexBall) and start >= 0 and start + change >= 0


def _growth(factorials: list[tuple], terms: int) -> Value:
    """Return the factor by which a product of factorials grows in the step after so many terms."""
    result = QQ.one()
    for start, step, power in factorials:
        x = start + step * terms
        for k in range(step):
            result *= (x + k + 1) ** power
        for k in range(-step):
            result /= (x - k) ** power
    return result


# The estimates are fitted to timings. They are rational, since a float could overflow.
def _require_number(bits: Integer) -> None:
    """Refuse an exact power, binomial or harmonic number of this size, if it is too costly."""
    if bits > 10**5:
        seconds = bits * bits.nbits() ** 2 / 10**9
        require("this exact value", seconds, 3 * bits, instead="floating-point numbers")


def _require_terms(terms: int, repeats: int) -> None:
    """Refuse a sum of so many terms, if to add it up ``repeats`` times is too costly."""
    if terms * repeats > 100:
        bits = 3 * Integer(terms) * terms.bit_length()
        seconds = repeats * (terms * 30_000 + bits * bits.nbits() ** 2) / 10**9
        require(f"a sum of {terms} terms", seconds, 3 * bits, instead="shorter rows")


def _precision(field: Any) -> int:
    return field.precision() if hasattr(field, "precision") else 53


def _is_enclosure(field: Field) -> bool:
    return any(word in type(field).__name__ for word in ("Ball", "Interval"))


def _real_if_possible(ball: ComplexBall) -> Value:
    return ball.real() if ball.is_real() else ball


def _is_finite(ball: Value) -> bool:
    return bool(ball.real().is_finite() and ball.imag().is_finite())


def _is_integer(value: object) -> bool:
    return isinstance(value, Rational) and value.is_integral()


def _is_same(x: Value, y: Value) -> bool:
    return x.identical(y) if type(x) is type(y) and hasattr(x, "identical") else x == y


def _as_bound(value: Value) -> int:
    if not _is_integer(value):
        raise ValueError(f"there is no value where a sum would end at {value}, which is no integer")
    return int(value)
