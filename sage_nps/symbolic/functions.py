r"""
A sum that adds itself up, a binomial that stays one, and a formula under a name

They keep a result right inside any other expression, which Sage evaluates from
the inside out. Sage's own sum would stay unevaluated there, and terms that
cancel would be rounded first.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from importlib import import_module
from itertools import count
from typing import Any

from sage.functions.other import Function_sum, binomial, symbolic_sum
from sage.symbolic.expression import Expression
from sage.symbolic.function import BuiltinFunction
from sage.symbolic.ring import SR

from sage_nps.runtime.extras import needs
from sage_nps.runtime.interrupts import symbolic_work, with_checkpoints
from sage_nps.runtime.limits import require
from sage_nps.symbolic.evaluation import Tree, node, numerical_value, read
from sage_nps.symbolic.export import export
from sage_nps.symbolic.numbers import NoNumber, as_rational, without_floats

# So few terms are written out even if they have symbols; more might cancel in floating point.
_FEW_TERMS = 4
# A binomial with up to so many factors is written out, as Sage does.
SHORT = 16


def _exporter(system: str) -> Callable[..., str]:
    def method(self: DefinedFunction, *operands: Any) -> str:
        with needs(f"export to {system}", "passagemath-symbolics"):
            module = import_module(f"sage.interfaces.{system}")
        return f"({export(self.written_out(*map(SR, operands)), getattr(module, system))})"

    return method


class DefinedFunction(BuiltinFunction):
    """A symbolic function that is evaluated without rounding, and exported as its definition."""

    def __init__(self, name: str, nargs: int, latex_name: str | None = None) -> None:
        # Maxima gets a name of ours: one of its own would confuse Sage's table of operators.
        BuiltinFunction.__init__(self, name, nargs, latex_name, {"maxima": name}, False)

    def written_out(self, *operands: Expression) -> Expression:
        """Return the definition at these arguments."""
        raise NotImplementedError

    def _tree(self, *operands: Expression) -> Tree:
        return read(self.written_out(*operands))

    @symbolic_work()
    def _value(self, operands: tuple[Any, ...], field: Any = None) -> Any:
        return numerical_value(self._tree(*map(SR, operands)), {}, field)

    def _eval_(self, *operands: Any) -> Any:
        if not any(SR(operand).variables() for operand in operands):
            with suppress(NoNumber):
                return self._value(operands)
        return None

    def _evalf_(self, *operands: Any, parent: Any = None, **options: Any) -> Any:
        return self._value(operands, parent)

    def _sympy_(self, *operands: Any) -> Any:
        return self.written_out(*map(SR, operands))._sympy_()

    def _maxima_init_evaled_(self, *operands: Any) -> str:
        return f"({self.written_out(*map(SR, operands))._maxima_init_()})"

    _giac_init_evaled_ = _exporter("giac")
    _mathematica_init_evaled_ = _exporter("mathematica")
    _maple_init_evaled_ = _exporter("maple")
    _fricas_init_evaled_ = _exporter("fricas")


class FiniteSum(DefinedFunction, Function_sum):
    r"""
    Sage's symbolic sum, except that it adds itself up once it is a sum of numbers.

    EXAMPLES::

        sage: from sage_nps.symbolic.functions import finite_sum
        sage: k, m = SR.var("k m")
        sage: s = finite_sum((-1)^k * binomial(m, k) / (k + 1), k, 0, m); s
        sum((-1)^k*binomial(m, k)/(k + 1), k, 0, m)
        sage: s.subs(m=99), s.subs(m=99.0)
        (1/100, 0.0100000000000000)
    """

    def __init__(self) -> None:
        super().__init__("nps_sum", 4)

    def written_out(self, *operands: Expression) -> Expression:
        """Return Sage's own sum."""
        return symbolic_sum(*operands)

    @symbolic_work()
    def _eval_(self, *operands: Any) -> Any:
        summand, index, *bounds = map(SR, operands)
        if any(bound.variables() for bound in bounds):
            return None
        with suppress(NoNumber):
            return self._value(operands)
        first, last = (as_rational(without_floats(bound)) for bound in bounds)
        if first is None or last is None or not (first.is_integral() and last.is_integral()):
            raise ValueError(f"there is no value where a sum would run between {tuple(bounds)}")
        can_wait = set(free_symbols(summand)) - {index} or _is_known(summand)
        if can_wait and last - first >= _FEW_TERMS:
            return None
        require("this sum", max(last - first, 0) ** 2 / 10**4, instead="shorter rows")
        term, points = without_floats(summand), range(int(first), int(last) + 1)
        return SR.sum(term.subs({index: point}) for point in with_checkpoints(points))

    def _tderivative_(self, *operands: Any, diff_param: Expression) -> Any:
        if self(*operands, hold=True).has(diff_param):
            raise ValueError("a sum has a derivative only once it is written out: try simplify()")
        return 0

    def _print_(self, *operands: Any) -> str:
        return safely(lambda: "sum({}, {}, {}, {})".format(*operands))

    def _print_latex_(self, *operands: Any) -> str:
        # Without brackets, a power or a factor would read as a part of the summand.
        return safely(lambda: rf"\left({symbolic_sum._print_latex_(*operands)}\right)")

    def _maxima_init_(self, interface: Any = None) -> str:
        # With this definition Maxima can add the sum up, and hands it back as ours if it cannot.
        return (
            "(nps_sum(nps_f,nps_k,nps_m,nps_n):=if integerp(nps_m) and integerp(nps_n) "
            'then apply("+",makelist(ev(subst(nps_t,nps_k,nps_f)),nps_t,nps_m,nps_n)) '
            "else funmake(nps_sum,[nps_f,nps_k,nps_m,nps_n]),nps_sum)"
        )

    def _maxima_init_evaled_(self, *operands: Any) -> str:
        arguments = ",".join(SR(operand)._maxima_init_() for operand in operands)
        return f"({self._maxima_init_()},nps_sum({arguments}))"


class LazyBinomial(DefinedFunction):
    r"""
    Sage's binomial, except that it never turns into a long polynomial.

    Sage writes ``binomial(x + n, x)`` out as `n` factors once `n` is a number, and
    raises if that number is a float.

    EXAMPLES::

        sage: from sage_nps.symbolic.functions import lazy_binomial
        sage: lazy_binomial(x + 10^9, x), lazy_binomial(x + 10^9, x).subs(x=1)
        (binomial(x + 1000000000, x), 1000000001)
    """

    stands_for = binomial

    def __init__(self) -> None:
        super().__init__("nps_binomial", 2)

    def written_out(self, *operands: Expression) -> Expression:
        """Return Sage's own binomial."""
        return binomial(*operands, hold=True)

    def _eval_(self, *operands: Any) -> Any:
        top, length = SR(operands[0]), as_rational(operands[1])
        if top.variables() and length is not None and length.is_integral() and length <= SHORT:
            return binomial(top, length)
        return super()._eval_(*operands)

    def _tderivative_(self, *operands: Any, diff_param: Expression) -> Any:
        return self.written_out(*operands).diff(diff_param)

    def _print_(self, *operands: Any) -> str:
        return safely(lambda: "binomial({}, {})".format(*operands))

    def _print_latex_(self, *operands: Any) -> str:
        return safely(lambda: self.written_out(*operands)._latex_())


finite_sum, lazy_binomial = FiniteSum(), LazyBinomial()


class NamedFormula(DefinedFunction):
    r"""
    A formula whose terms would cancel, as a function that prints under its ``name``.

    A subclass gives the formula as ``with_sums``.
    """

    def __init__(self, name: str, nargs: int, latex_name: str) -> None:
        self._printed_name = name
        super().__init__(f"nps_{name}", nargs, latex_name)

    def with_sums(self, *operands: Expression) -> Expression:
        """Return the formula at these arguments."""
        raise NotImplementedError

    @cached_property
    def formula_tree(self) -> Tree:
        """The formula, in the symbols ``nps_0``, ``nps_1``, and so on."""
        symbols = (SR.symbol(f"nps_{k}") for k in range(self.number_of_arguments()))
        return read(self.with_sums(*symbols))

    def _tree(self, *operands: Expression) -> Tree:
        trees = tuple(map(read, operands))
        return node("call", trees, self.formula_tree)

    def _print_(self, *operands: Any) -> str:
        return safely(lambda: f"{self._printed_name}({', '.join(map(str, operands))})")


def index_symbol(name: str, symbols: Iterable[Any]) -> Expression:
    """Return a symbol for the index of a sum, which prints unlike any of the ``symbols``."""
    taken = {str(symbol).rstrip("_") for symbol in symbols}
    suffix = next(n for n in count() if f"{name}{n or ''}" not in taken)
    # The underscore keeps a user's own k, with its assumptions, out of the sum.
    latex_name = f"{name}_{{{suffix}}}" if suffix else name
    return SR.symbol(f"{name}{suffix or ''}_", latex_name=latex_name)


def subexpressions(expression: Expression) -> Iterator[Expression]:
    """Yield an expression and all its parts."""
    yield expression
    for operand in expression.operands():
        yield from subexpressions(operand)


def free_symbols(expression: Expression) -> tuple[Expression, ...]:
    """Return the symbols of an expression, without the indices of our sums."""
    symbols = Expression.variables(expression)
    if not expression.has(_ANY_SUM):
        return symbols
    parts = map(set, map(free_symbols, operands := expression.operands()))
    if expression.operator() == finite_sum:
        summand, _, lower, upper = parts
        free = summand - {operands[1]} | lower | upper
    else:
        free = set().union(*parts)
    return tuple(symbol for symbol in symbols if symbol in free)


_ANY_SUM = finite_sum(*map(SR.wild, range(4)), hold=True)


def _is_known(expression: Expression) -> bool:
    """Return whether balls can evaluate an expression."""
    with suppress(NoNumber):
        return bool(read(expression))
    return False


def safely(text: Callable[[], str]) -> str:
    """Return the printed form of a symbolic function."""
    try:
        return text()
    except BaseException:  # Sage aborts if printing raises anything, even an interrupt
        return "..."
