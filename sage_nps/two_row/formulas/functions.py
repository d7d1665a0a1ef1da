r"""
Symbolic sums and binomials that become numbers under ``subs``
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from functools import lru_cache
from math import prod
from typing import Any

from sage.functions.other import Function_sum, binomial
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.symbolic.expression import Expression as Symbolic
from sage.symbolic.function import BuiltinFunction
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from sage_nps.limits import require

# A binomial with a longer product than this is not written out as a polynomial.
_SHORT = 16


class FiniteSum(Function_sum):
    r"""
    Sage's symbolic sum, except that it adds itself up once its bounds are integers.

    Sage's own sum stays as it is after ``subs``, and Maxima cannot always finish it.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.functions import finite_sum
        sage: k, m = SR.var("k m")
        sage: s = finite_sum(1 / k, k, 1, m); s
        sum(1/k, k, 1, m)
        sage: s.subs(m=3), s.subs(m=0)
        (11/6, 0)
    """

    def __init__(self) -> None:
        r"""
        TESTS::

            sage: from sage_nps.two_row.formulas.functions import finite_sum
            sage: k, m = SR.var("k m")
            sage: loads(dumps(finite_sum(k, k, 1, m))).subs(m=4)
            10
        """
        # No conversions: they would replace Sage's own sum in the table of symbols.
        BuiltinFunction.__init__(self, "nps_sum", nargs=4)

    def _eval_(self, summand: Any, index: Any, lower: Any, upper: Any) -> Any:
        r"""
        TESTS::

            sage: from sage_nps.two_row.formulas.functions import finite_sum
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
        summand = SR(summand)
        if _free_symbols(summand) <= {index}:
            points = _points(first, last, 2 + len(_inner_sums(summand)))
            term = _compile(summand)
            return sum((term({index: point}) for point in points), Integer(0))
        return SR.sum(summand.subs({index: point}) for point in _points(first, last, 3))

    def _print_(self, *operands: Any) -> str:
        r"""
        TESTS::

            sage: from sage_nps.two_row.formulas.functions import finite_sum
            sage: finite_sum(*SR.var("f k l m"))
            sum(f, k, l, m)
        """
        return f"sum({', '.join(map(repr, operands))})"

    def _print_latex_(self, summand: Any, index: Any, lower: Any, upper: Any) -> str:
        r"""
        TESTS::

            sage: from sage_nps.two_row.formulas.functions import finite_sum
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

            sage: from sage_nps.two_row.formulas.functions import finite_sum
            sage: k, m = SR.var("k m")
            sage: finite_sum(1 / k, k, 1, m).simplify()  # indirect doctest
            sum(1/k, k, 1, m)
        """
        return f"'sum({','.join(SR(x)._maxima_init_() for x in operands)})"


class LazyBinomial(BuiltinFunction):
    r"""
    Sage's binomial, except that it does not turn into a long polynomial.

    Sage writes ``binomial(n + k, k)`` out as soon as ``n`` is an integer, which
    for a long first row does not end.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.functions import lazy_binomial
        sage: c = lazy_binomial(x + 10^9, x); c
        binomial(x + 1000000000, x)
        sage: c.subs(x=1)
        1000000001
    """

    def __init__(self) -> None:
        r"""
        TESTS::

            sage: from sage_nps.two_row.formulas.functions import lazy_binomial
            sage: loads(dumps(lazy_binomial(2 * x, x))).subs(x=2)
            6
        """
        BuiltinFunction.__init__(self, "nps_binomial", nargs=2)

    def _eval_(self, top: Any, bottom: Any) -> Any:
        r"""
        TESTS::

            sage: from sage_nps.two_row.formulas.functions import lazy_binomial
            sage: lazy_binomial(x, 2), lazy_binomial(x, 100), lazy_binomial(200, 199)
            (1/2*(x - 1)*x, binomial(x, 100), 200)
        """
        length = as_rational(bottom)
        if length is not None and (length <= _SHORT or as_rational(top) is not None):
            return binomial(SR(top), SR(bottom))
        return None

    def _print_(self, top: Any, bottom: Any) -> str:
        r"""
        TESTS::

            sage: from sage_nps.two_row.formulas.functions import lazy_binomial
            sage: lazy_binomial(2 * x, x)
            binomial(2*x, x)
        """
        return f"binomial({top}, {bottom})"

    def _print_latex_(self, top: Any, bottom: Any) -> str:
        r"""
        TESTS::

            sage: from sage_nps.two_row.formulas.functions import lazy_binomial
            sage: latex(lazy_binomial(2 * x, x))
            \binom{2 \, x}{x}
        """
        return rf"\binom{{{SR(top)._latex_()}}}{{{SR(bottom)._latex_()}}}"

    def _maxima_init_evaled_(self, *operands: Any) -> str:
        r"""
        TESTS::

            sage: from sage_nps.two_row.formulas.functions import lazy_binomial
            sage: lazy_binomial(x + 1, x).simplify()  # indirect doctest
            x + 1
        """
        return f"binomial({','.join(SR(x)._maxima_init_() for x in operands)})"

    def _sympy_(self, top: Any, bottom: Any) -> Any:
        r"""
        TESTS::

            sage: from sage_nps.two_row.formulas.functions import lazy_binomial
            sage: lazy_binomial(2 * x, x)._sympy_()
            binomial(2*x, x)
        """
        return binomial(SR(top), SR(bottom), hold=True)._sympy_()


finite_sum, lazy_binomial = FiniteSum(), LazyBinomial()


def as_rational(value: Any) -> Any:
    r"""
    Return a symbolic expression as a rational number, or ``None`` if it is not one as written.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.functions import as_rational
        sage: [as_rational(value) for value in (SR(1/2), x, pi, SR(0.5))]
        [1/2, None, None, None]
    """
    value = SR(value)
    if value.is_numeric() and isinstance(value.pyobject(), (int, Integer, Rational)):
        return QQ(value.pyobject())
    return None


def _points(first: Any, last: Any, growth: int) -> Iterable[Integer]:
    r"""
    Return the range of a sum that takes about ``length^growth`` microseconds.

    TESTS::

        sage: from sage_nps.two_row.formulas.functions import _points
        sage: list(_points(1, 3, 2))
        [1, 2, 3]
        sage: _points(1, 5/2, 2)
        Traceback (most recent call last):
        ...
        ValueError: the bounds of a sum must be integers, not 1 and 5/2
    """
    if first not in ZZ or last not in ZZ:
        raise ValueError(f"the bounds of a sum must be integers, not {first} and {last}")
    length = max(int(last - first) + 1, 0)
    require(
        f"a symbolic sum of {length} terms",
        seconds=length**growth // 10**6,
        instead="TwoRowNPS with the numbers in place of the symbols",
    )
    return map(Integer, range(int(first), int(last) + 1))


def _inner_sums(expression: Symbolic) -> list[Symbolic]:
    r"""
    Return the outermost sums in an expression.

    TESTS::

        sage: from sage_nps.two_row.formulas.functions import _inner_sums, finite_sum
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

        sage: from sage_nps.two_row.formulas.functions import _free_symbols, finite_sum
        sage: k, m = SR.var("k m")
        sage: _free_symbols(finite_sum(k, k, 1, m))
        {m}
    """
    return set(expression.variables()) - {inner.operands()[1] for inner in _inner_sums(expression)}


def _compile(expression: Symbolic) -> Callable[[dict[Symbolic, Any]], Any]:
    r"""
    Return an expression as a function of its symbols' values; ``subs`` is far slower.

    TESTS::

        sage: from sage_nps.two_row.formulas.functions import _compile
        sage: _compile(binomial(2 * x, x) / x)({x: 3})
        20/3
    """
    head = expression.operator()
    if expression.is_symbol():
        return operator.itemgetter(expression)
    if head is None or not expression.variables():
        # A Python integer, left by ``subs``, would turn quotients into floats.
        exact = as_rational(expression)
        constant = expression if exact is None else ZZ(exact) if exact in ZZ else exact
        return lambda values: constant
    parts = [_compile(operand) for operand in expression.operands()]
    if head is add_vararg:
        return lambda values: sum([part(values) for part in parts])
    if head is mul_vararg:
        return lambda values: prod([part(values) for part in parts])
    if isinstance(head, FiniteSum):
        index, (term, _, lower, upper) = expression.operands()[1], parts
        return lambda values: sum(
            (term({**values, index: x}) for x in _points(lower(values), upper(values), 2)),
            Integer(0),
        )
    remembered = lru_cache(maxsize=1024)(binomial if isinstance(head, LazyBinomial) else head)
    return lambda values: remembered(*[part(values) for part in parts])
