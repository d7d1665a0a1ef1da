r"""
The value of a symbolic expression, exactly or with balls

A float is taken as the rational number that it is. Rational values are computed
exactly, and others with balls whose precision is doubled until it suffices. So
the only rounding is that of the result.
"""

from __future__ import annotations

import operator
from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from typing import Any

from sage.functions.generalized import kronecker_delta
from sage.functions.log import harmonic_number
from sage.functions.other import Function_sum, binomial
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBall, RealBallField
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_nps.runtime.interrupts import checkpoint
from sage_nps.symbolic import costs
from sage_nps.symbolic.numbers import NoNumber, as_rational, common_field, precision, unrounded

_KINDS = {
    add_vararg: "+",
    mul_vararg: "*",
    operator.pow: "power",
    binomial: "binomial",
    harmonic_number: "harmonic",
    kronecker_delta: "delta",
}
# Where balls will do, they take over from exact powers, binomials and harmonic numbers here.
_LONG = 2000
# A ball around zero counts as zero once its radius is below the least double.
_NEGLIGIBLE_BITS = 1100


def numerical_value(tree: Tree, point: dict[str, Any], field: Any = None) -> Any:
    r"""
    Return the value of a tree, given a number for the name of each symbol.

    The value lies in ``field``, or else in that of the floats, balls or intervals
    among the numbers. Without any it is a rational. :class:`NoNumber` is raised
    if there is no such value.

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
    written = [*point.values(), *tree.numbers()]
    field = field or common_field(written)
    values = {name: unrounded(number) for name, number in point.items()}
    try:
        if field is None:
            return _Evaluation(None).value(tree, values)
        has_width = any(isinstance(unrounded(number), RealBall) for number in written)
        return field(_to_precision(tree, values, precision(field), has_width))
    except ZeroDivisionError:
        raise ValueError("there is no value at a pole of the formula") from None


def _to_precision(tree: Tree, values: dict[str, Any], bits: int, has_width: bool) -> Any:
    """Return a rational, or a ball that is as accurate as the input allows."""
    working = bits + 32
    while True:
        costs.require_precision(working)
        value = _Evaluation(RealBallField(working)).value(tree, values)
        if has_width or isinstance(value, Rational) or value.accuracy() > bits + 8:
            return value
        if value.rad() < QQ(2) ** -(bits + _NEGLIGIBLE_BITS):
            return value
        if not value.is_finite() and working > 16 * bits:
            raise NoNumber("the value is not a real number")
        working *= 2


@dataclass(frozen=True, eq=False)
class Tree:
    """An expression outside the symbolic ring, which is slow to walk and unsafe to interrupt."""

    kind: str
    operands: tuple[Tree, ...] = ()
    label: Any = None
    symbols: frozenset[str] = frozenset()

    def numbers(self) -> Iterator[Any]:
        """Yield the inexact numbers that are written in the expression."""
        if self.kind == "float":
            yield self.label
        for operand in self.operands:
            yield from operand.numbers()


def read(expression: Expression) -> Tree:
    """Return an expression as a tree, or raise :class:`NoNumber` if it has an unknown function."""
    head, operands = _head(expression), expression.operands()
    if expression.is_symbol():
        return Tree("symbol", (), str(expression), frozenset([str(expression)]))
    if expression.is_numeric():
        if (number := as_rational(expression)) is not None:
            return Tree("rational", (), number)
        unrounded(expression.pyobject())
        return Tree("float", (), expression.pyobject())
    if isinstance(head, Function_sum):
        return _read_sum(*operands)
    if hasattr(head, "formula_tree"):
        kind, label = "call", head.formula_tree
    elif head in _KINDS and (head != harmonic_number or as_rational(operands.pop()) == 1):
        kind, label = _KINDS[head], None
    elif not expression.variables():
        return Tree("constant", (), expression)
    else:
        raise NoNumber(f"{head} is left to Sage")
    return node(kind, tuple(map(read, operands)), label)


def node(kind: str, operands: tuple[Tree, ...], label: Any = None) -> Tree:
    """Return an operation on trees."""
    return Tree(kind, operands, label, frozenset().union(*(tree.symbols for tree in operands)))


def _head(expression: Expression) -> Any:
    return getattr(expression.operator(), "stands_for", expression.operator())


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
        if _head(base) == binomial and (power := as_rational(exponent)) in (1, -1):
            top, bottom = base.operands()
            arguments = top, bottom, top - bottom
            steps = [as_rational((x.subs({index: index + 1}) - x).expand()) for x in arguments]
            if all(step is not None and step.is_integral() for step in steps):
                factorials += zip(map(read, arguments), map(int, steps), (power, -power, -power))
                continue
        rest.append(read(factor))
    return factorials, Tree("*", tuple(rest))


class _Evaluation:
    """One evaluation. Values are rationals, or where they cannot be, elements of ``balls``."""

    def __init__(self, balls: Any) -> None:
        self._balls = balls
        self._harmonic_numbers: dict[Rational, Rational] = {}
        self._partial_sums: dict[Tree, tuple[list[Any], int, Any]] = {}
        self._repeats = 1  # how often the enclosing sums will ask for the present one

    def value(self, tree: Tree, values: dict[str, Any]) -> Any:
        kind = tree.kind
        if kind == "rational":
            return tree.label
        if kind in ("symbol", "float"):
            number = values[tree.label] if kind == "symbol" else unrounded(tree.label)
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
        if kind == "call":
            return self.value(tree.label, {f"nps_{k}": x for k, x in enumerate(operands)})
        return getattr(self, f"_{kind}")(*operands)

    def _ball(self, number: Any) -> Any:
        if self._balls is None:
            raise NoNumber("the value is not rational")
        try:
            return self._balls(number)
        except (TypeError, ValueError) as error:
            raise NoNumber(str(error)) from None

    def _is_exact(self, length: Any) -> bool:
        """Return whether to compute exactly with so many factors or terms."""
        return _is_integer(length) and (self._balls is None or abs(length) <= _LONG)

    def _power(self, base: Any, exponent: Any) -> Any:
        if isinstance(base, Rational) and _is_integer(exponent) and abs(base) == 1:
            return base ** (Integer(exponent) % 2)
        if not self._is_exact(exponent):
            return self._ball(base) ** exponent
        if isinstance(base, Rational):
            costs.require_number(abs(Integer(exponent)) * base.height().nbits())
        return base ** Integer(exponent)

    def _binomial(self, top: Any, bottom: Any) -> Any:
        if _is_integer(top) and _is_integer(bottom) and top >= 0:
            bottom = min(bottom, top - bottom)
        if _is_integer(bottom) and bottom < 0:
            return QQ.zero()
        if not self._is_exact(bottom):
            top, bottom = self._ball(top), self._ball(bottom)
            return (top + 1).gamma() * (bottom + 1).rgamma() * (top - bottom + 1).rgamma()
        length = Integer(bottom)
        if isinstance(top, Rational):
            costs.require_number(length * top.height().nbits())
            if top.is_integral():
                return QQ(Integer(top).binomial(length))
        return QQ.prod(top - k for k in range(length)) / length.factorial()

    def _harmonic(self, length: Any) -> Any:
        if not self._is_exact(length) or length < 0:
            return (self._ball(length) + 1).psi() + self._balls.euler_constant()
        if length not in self._harmonic_numbers:
            costs.require_harmonic(Integer(length))
            self._harmonic_numbers[length] = QQ(harmonic_number(Integer(length)))
        return self._harmonic_numbers[length]

    def _delta(self, left: Any, right: Any) -> Any:
        gap = left - right
        if isinstance(gap, Rational) or not gap.contains_zero():
            return QQ(int(gap == 0))
        return self._ball(0).union(self._ball(1))

    def _sum(self, tree: Tree, values: dict[str, Any]) -> Any:
        term, *bounds = tree.operands
        first, last = (_as_bound(self.value(bound, values)) for bound in bounds)
        # A sum inside another often differs from its last value by one term only.
        setting = [first, *(values[name] for name in sorted(term.symbols - {tree.label[0]}))]
        known, done, total = self._partial_sums.get(tree, ([], last + 1, None))
        if done > last or not all(map(_is_same, known, setting)):
            done, total = first - 1, QQ.zero()
        if last > done:
            repeats = self._repeats
            costs.require_terms(last - done, repeats)
            self._repeats *= last - done
            total += self._add_terms(tree, values, done + 1, last)
            self._repeats = repeats
            self._partial_sums[tree] = setting, last, total
        return total

    def _add_terms(self, tree: Tree, values: dict[str, Any], first: int, last: int) -> Any:
        """Add the terms by halves, and get each term's binomials from the term before."""
        index, factorials, rest = tree.label

        def at(part: Tree, k: int) -> Any:
            return self.value(part, {**values, index: QQ(k)})

        starts = [(at(x, first), step, power) for x, step, power in factorials]
        if last > first and all(x >= 0 and x + s * (last - first) >= 0 for x, s, _ in starts):
            pairs = zip(starts[::3], starts[1::3])
            scale = QQ.prod(self._binomial(x, y) ** power for (x, _, power), (y, _, _) in pairs)
        else:
            starts, scale, rest = [], 1, tree.operands[0]

        def by_halves(low: int, high: int) -> tuple[Any, Any]:
            """Return how the binomials grow over a range, and its sum over their first value."""
            checkpoint()
            if high - low == 1:
                return _growth(starts, low - first) if low < last else 1, at(rest, low)
            middle = (low + high) // 2
            (growth, left), (further, right) = by_halves(low, middle), by_halves(middle, high)
            return growth * further, left + growth * right

        return scale * by_halves(first, last + 1)[1]


def _growth(factorials: list[tuple], terms: int) -> Any:
    """Return the factor by which a product of factorials grows in the step after so many terms."""
    result = QQ.one()
    for start, step, power in factorials:
        x = start + step * terms
        for k in range(step):
            result *= (x + k + 1) ** power
        for k in range(-step):
            result /= (x - k) ** power
    return result


def _is_integer(value: Any) -> bool:
    return isinstance(value, Rational) and value.is_integral()


def _is_same(x: Any, y: Any) -> bool:
    return x.identical(y) if isinstance(x, RealBall) and isinstance(y, RealBall) else x == y


def _as_bound(value: Any) -> int:
    if not _is_integer(value):
        raise ValueError(f"there is no value where a sum would end at {value}, which is no integer")
    return int(value)
