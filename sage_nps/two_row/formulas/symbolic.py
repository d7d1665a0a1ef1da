r"""
The value of a formula in Sage's symbolic ring
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import count
from math import prod
from typing import Any

from sage.functions.log import harmonic_number
from sage.functions.other import Function_sum, binomial
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.symbolic.expression import Expression as Symbolic
from sage.symbolic.function import BuiltinFunction
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from sage_nps.limits import require
from sage_nps.two_row.formulas.exact import Exact
from sage_nps.two_row.formulas.expressions import Expression

_SPECIAL = {"^": operator.pow, "binomial": binomial, "harmonic": harmonic_number}


class FiniteSum(Function_sum):
    r"""
    Sage's symbolic sum, except that it adds itself up once its bounds are integers.

    Sage's own sum stays as it is after ``subs``, and Maxima cannot always finish it.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.symbolic import finite_sum
        sage: k, m = SR.var("k m")
        sage: s = finite_sum(1 / k, k, 1, m); s
        sum(1/k, k, 1, m)
        sage: s.subs(m=3), s.subs(m=0)
        (11/6, 0)
    """

    def __init__(self) -> None:
        r"""
        TESTS::

            sage: from sage_nps.two_row.formulas.symbolic import finite_sum
            sage: k, m = SR.var("k m")
            sage: loads(dumps(finite_sum(k, k, 1, m))).subs(m=4)
            10
        """
        # No conversions: they would replace Sage's own sum in the table of symbols.
        BuiltinFunction.__init__(self, "nps_sum", nargs=4)

    def _eval_(self, summand: Any, index: Any, lower: Any, upper: Any) -> Any:
        r"""
        TESTS::

            sage: from sage_nps.two_row.formulas.symbolic import finite_sum
            sage: k, m = SR.var("k m")
            sage: finite_sum(m^k, k, 1, 2)
            m^2 + m
            sage: finite_sum(1 / k, k, 1, 10^12)
            Traceback (most recent call last):
            ...
            TooLargeError: a symbolic sum of 1000000000000 terms needs about ...
        """
        first, last = as_rational(lower), as_rational(upper)
        if first is None or last is None:
            return None
        if not (first.is_integral() and last.is_integral()):
            raise ValueError(f"the bounds of a sum must be integers, not {first} and {last}")
        points = range(Integer(first), Integer(last) + 1)
        length, summand = max(points.stop - points.start, 0), SR(summand)
        inner = _inner_sums(summand)
        rational = set(_free_symbols(summand)) <= {index}
        require(
            f"a symbolic sum of {length} terms",
            seconds=length ** (2 + bool(inner) + (not rational)) // 10**6,
            instead="TwoRowNPS with the numbers in place of the symbols",
        )
        if rational:
            term = _compile(summand)
            return sum((term({index: Integer(point)}) for point in points), Integer(0))
        return SR.sum(summand.subs({index: point}) for point in points)

    def _print_(self, *operands: Any) -> str:
        r"""
        TESTS::

            sage: from sage_nps.two_row.formulas.symbolic import finite_sum
            sage: finite_sum(*SR.var("f k l m"))
            sum(f, k, l, m)
        """
        return f"sum({', '.join(map(repr, operands))})"

    def _print_latex_(self, summand: Any, index: Any, lower: Any, upper: Any) -> str:
        r"""
        TESTS::

            sage: from sage_nps.two_row.formulas.symbolic import finite_sum
            sage: k, m = SR.var("k m")
            sage: latex(finite_sum(k + 1, k, 1, m))
            \left(\sum_{k=1}^{m} \left(k + 1\right)\right)
        """
        term, index, lower, upper = (SR(x)._latex_() for x in (summand, index, lower, upper))
        if SR(summand).operator() is add_vararg:
            term = rf"\left({term}\right)"
        # Sage may print further factors to the right, which are not part of the sum.
        return rf"\left(\sum_{{{index}={lower}}}^{{{upper}}} {term}\right)"

    def _maxima_init_evaled_(self, *operands: Any) -> str:
        r"""
        TESTS::

            sage: from sage_nps.two_row.formulas.symbolic import finite_sum
            sage: k, m = SR.var("k m")
            sage: finite_sum(1 / k, k, 1, m).simplify()  # indirect doctest
            sum(1/k, k, 1, m)
        """
        return f"'sum({','.join(SR(x)._maxima_init_() for x in operands)})"


finite_sum = FiniteSum()


class InSymbolicRing(Exact):
    r"""
    Evaluates formulas at symbolic expressions, with indices that are none of their ``symbols``.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.forms import S0
        sage: from sage_nps.two_row.formulas.symbolic import InSymbolicRing
        sage: k = SR.var("k")
        sage: InSymbolicRing([k]).value(S0.body, {"a": k, "b": k}).operands()[1:]
        [k1_, 1, k]
    """

    def __init__(self, symbols: Iterable[Symbolic]) -> None:
        r"""
        TESTS::

            sage: from sage_nps.two_row.formulas.symbolic import InSymbolicRing
            sage: sorted(InSymbolicRing(SR.var("k j_"))._taken)
            ['j', 'k']
        """
        super().__init__()
        self._taken = {str(symbol).rstrip("_") for symbol in symbols}

    def special(self, kind: str, *operands: Any) -> Any:
        r"""
        Return a power, a binomial coefficient or a harmonic number.

        EXAMPLES::

            sage: from sage_nps.two_row.formulas.symbolic import InSymbolicRing
            sage: InSymbolicRing([]).special("harmonic", x)
            harmonic_number(x)
        """
        return _SPECIAL[kind](*map(SR, operands))

    def sum(self, formula: Expression, values: dict[str, Any]) -> Any:
        r"""
        Return a symbolic sum.

        EXAMPLES::

            sage: from sage_nps.two_row.formulas.forms import S0
            sage: from sage_nps.two_row.formulas.symbolic import InSymbolicRing
            sage: InSymbolicRing([x]).sum(S0.body, {"a": x, "b": 1})
            -1/(x + 1)
        """
        index, lower, upper, summand = formula.operands
        suffix = next(n for n in count() if f"{index.label}{n or ''}" not in self._taken)
        # The underscore keeps a user's own k, with its assumptions, out of the sum.
        symbol = SR.symbol(
            f"{index.label}{suffix or ''}_",
            latex_name=f"{index.label}_{{{suffix}}}" if suffix else index.label,
        )
        term = self.value(summand, {**values, index.label: symbol})
        return finite_sum(term, symbol, self.value(lower, values), self.value(upper, values))


def as_rational(value: Any) -> Any:
    r"""
    Return a symbolic expression as a rational number, or ``None`` if it is not one as written.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.symbolic import as_rational
        sage: [as_rational(value) for value in (SR(1/2), x, pi, SR(0.5))]
        [1/2, None, None, None]
    """
    value = SR(value)
    if value.is_numeric() and value.is_exact() and value.pyobject() in QQ:
        return QQ(value.pyobject())
    return None


def _inner_sums(expression: Symbolic) -> list[Symbolic]:
    r"""
    Return the outermost sums in an expression.

    TESTS::

        sage: from sage_nps.two_row.formulas.symbolic import _inner_sums, finite_sum
        sage: _inner_sums(1 + finite_sum(*SR.var("f k l m")))
        [sum(f, k, l, m)]
    """
    if isinstance(expression.operator(), FiniteSum):
        return [expression]
    return [inner for operand in expression.operands() for inner in _inner_sums(operand)]


def _free_symbols(expression: Symbolic) -> set[Symbolic]:
    r"""
    Return the symbols of an expression, without the indices of its sums.

    TESTS::

        sage: from sage_nps.two_row.formulas.symbolic import _free_symbols, finite_sum
        sage: k, m = SR.var("k m")
        sage: _free_symbols(finite_sum(k, k, 1, m))
        {m}
    """
    return set(expression.variables()) - {inner.operands()[1] for inner in _inner_sums(expression)}


def _compile(expression: Symbolic) -> Callable[[dict[Symbolic, Any]], Any]:
    r"""
    Return an expression as a function of its symbols' values; ``subs`` is far slower.

    TESTS::

        sage: from sage_nps.two_row.formulas.symbolic import _compile
        sage: _compile(binomial(2 * x, x) / x)({x: 3})
        20/3
    """
    head = expression.operator()
    if expression.is_symbol():
        return operator.itemgetter(expression)
    if head is None or not expression.variables():
        constant = expression.pyobject() if expression.is_numeric() else expression
        return lambda values: constant
    parts = [_compile(operand) for operand in expression.operands()]
    if head is add_vararg:
        return lambda values: sum([part(values) for part in parts])
    if head is mul_vararg:
        return lambda values: prod([part(values) for part in parts])
    if isinstance(head, FiniteSum):
        index, (term, _, lower, upper) = expression.operands()[1], parts
        return lambda values: (
            sum(
                term({**values, index: Integer(point)})
                for point in range(Integer(lower(values)), Integer(upper(values)) + 1)
            )
            + Integer(0)
        )
    remembered = lru_cache(maxsize=1024)(head)
    return lambda values: remembered(*[part(values) for part in parts])
