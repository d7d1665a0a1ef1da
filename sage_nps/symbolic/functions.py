r"""
Symbolic functions that stand for sums, and substitution that keeps numbers exact

Sage evaluates an expression from the inside out, and rounds at each step. So all sums that
cancel each other are one function of the rows, which evaluates itself without rounding. It
prints and exports as those sums. Their indices are no part of the expression, so they cannot
capture a symbol of the user's.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from importlib import import_module
from itertools import count
from typing import Any

from sage.functions.gamma import gamma1
from sage.functions.log import harmonic_number
from sage.functions.other import Function_sum, binomial, factorial, symbolic_sum
from sage.misc.latex import latex_variable_name
from sage.rings.rational import Rational
from sage.symbolic.expression import Expression
from sage.symbolic.expression_conversions import InterfaceInit
from sage.symbolic.function import BuiltinFunction
from sage.symbolic.operators import mul_vararg
from sage.symbolic.ring import SR

from sage_nps.runtime.extras import needs
from sage_nps.runtime.interrupts import symbolic_work
from sage_nps.symbolic.evaluation import (
    LONG,
    Field,
    NoNumber,
    Tree,
    as_rational,
    node,
    numerical_value,
    read,
    read_call,
)

Images = dict[Expression, Expression]

# A binomial with up to so many factors is written out, as Sage does.
_SHORT_BINOMIAL = 16
# Sage's own conversions of these are not valid there. Giac finds poles in empty sums.
_TEMPLATES = {
    ("giac", "sum"): "when(({3})<({2}),0,sum({0},{1},{2},{3}))",
    ("giac", "harmonic_number"): "when(({0})<1,0,sum(1/npsindex,npsindex,1,{0}))",
    ("giac", "kronecker_delta"): "(1-sign(({0})-({1}))^2)",
    ("mathematica", "harmonic_number"): "HarmonicNumber[{0}]",
    ("mathematica", "sum"): "Sum[{0}, {{{1}, {2}, {3}}}]",
    ("mathematica", "nps_C"): "npsC[{0}, {1}]",
    ("mathematica", "nps_W"): "npsW[{0}, {1}]",
    ("maple", "sum"): "sum({0}, {1}=({2})..({3}))",
    ("fricas", "sum"): "sum({0}, {1}=({2})..({3}))",
}


def subexpressions(expression: Expression) -> Iterator[Expression]:
    """Yield an expression and all its parts."""
    parts = [expression]
    while parts:
        yield (part := parts.pop())
        parts += part.operands()


def rewritten(expression: Expression, rule: Callable[[Expression], Any]) -> Expression:
    """Replace each outermost part for which ``rule`` does not return ``None``."""
    if (image := rule(expression)) is not None:
        return SR(image)
    operands = expression.operands()
    images = [rewritten(operand, rule) for operand in operands]
    if all(map(operator.is_, images, operands)):
        return expression
    return SR(expression.operator()(*images))


def substituted(expression: Expression, images: Images, postpone: bool = False) -> Expression:
    r"""
    Put exact values in for symbols, as Sage's ``subs`` does, but within the limits on time.

    With ``postpone``, powers, binomials and harmonic numbers of long numbers stay unevaluated.

    EXAMPLES::

        sage: from sage_nps.symbolic.functions import substituted
        sage: substituted(binomial(2*x, x), {x: SR(10^9)}, postpone=True)
        binomial(2000000000, 1000000000)
    """

    def rule(part: Expression) -> Expression | None:
        head = part.operator()
        if part.is_symbol():
            return images.get(part)
        if not isinstance(head, DefinedFunction) and head not in _GROWING:
            return None
        operands = [rewritten(operand, rule) for operand in part.operands()]
        return _GROWING.get(head, head).at(*operands, postpone=postpone)

    return rewritten(expression, rule)


def with_sums_shown(expression: Expression) -> Expression:
    """Return an expression as it prints: with what our functions show in place of them."""

    def rule(part: Expression) -> Expression | None:
        head = part.operator()
        if not isinstance(head, Sums) or head.printed_name:
            return None
        return head.shown(*map(with_sums_shown, part.operands()))

    return rewritten(expression, rule)


def to_latex(expression: Expression) -> str:
    """Return Sage's LaTeX, with brackets around sums and with harmonic numbers set properly."""
    text = Expression._latex_(expression)
    for part in dict.fromkeys(p for p in subexpressions(expression) if p.operands()):
        head, operands = part.operator(), part.operands()
        if head is symbolic_sum:
            # Without brackets, a power or a factor would read as a part of the summand.
            text = text.replace(part._latex_(), rf"\left({part._latex_()}\right)")
    for part in subexpressions(expression):
        head, operands = part.operator(), part.operands()
        if head == harmonic_number and as_rational(operands[1]) == 1:
            # Sage sets the index as plain text.
            text = text.replace(part._latex_(), f"H_{{{operands[0]._latex_()}}}")
    return text


class _Converter(InterfaceInit):
    def __call__(self, expression: Any = None) -> str:
        system = self.interface.name()
        if template := _TEMPLATES.get((system, str(expression.operator()))):
            return template.format(*map(self, expression.operands()))
        text = super().__call__(expression)
        # To Mathematica, k_ is a pattern.
        return text[:-1] if system == "mathematica" and re.fullmatch(r"[ijk]\d*_", text) else text


@symbolic_work()
def export(expression: Expression, interface: Any) -> str:
    """Return an expression as input for the system behind one of Sage's interfaces."""
    return _Converter(interface)(expression)


def _exporter(system: str) -> Callable[..., str]:
    def method(self: DefinedFunction, *operands: Any) -> str:
        with needs(f"export to {system}", "passagemath-symbolics"):
            module = import_module(f"sage.interfaces.{system}")
        return f"({export(self._exported(*map(SR, operands)), getattr(module, system))})"

    return method


def repr_or_dots(text: Callable[[], str]) -> str:
    """Return the printed form of a symbolic function."""
    try:
        return text()
    except BaseException:  # Sage aborts if printing raises anything, even an interrupt
        return "..."


class DefinedFunction(BuiltinFunction):
    """A symbolic function that is evaluated without rounding, and exported as what it shows."""

    def __init__(self, name: str, nargs: int) -> None:
        # Maxima gets a name of ours: one of its own would confuse Sage's table of operators.
        BuiltinFunction.__init__(self, name, nargs, None, {"maxima": name}, False)

    def shown(self, *operands: Expression) -> Expression:
        """Return the same value in Sage's own functions."""
        raise NotImplementedError

    def as_tree(self, *operands: Expression) -> Tree:
        """Return what the evaluator computes for this function."""
        return read(self.shown(*operands))

    def at(self, *operands: Expression, postpone: bool = False) -> Expression:
        """Return the function at these operands, with any work that ``_eval_`` must not do."""
        return SR(self(*operands))

    @symbolic_work()
    def _value(self, operands: tuple[Any, ...], field: Field | None = None) -> Any:
        return numerical_value(self.as_tree(*map(SR, operands)), {}, field)

    def _eval_(self, *operands: Any) -> Any:
        if not any(SR(operand).variables() for operand in operands):
            with suppress(NoNumber):
                return self._value(operands)
        return None

    def _evalf_(self, *operands: Any, parent: Field | None = None, **options: Any) -> Any:
        return self._value(operands, parent)

    def _print_(self, *operands: Any) -> str:
        return repr_or_dots(lambda: self._bracketed(repr, "({})", operands))

    def _print_latex_(self, *operands: Any) -> str:
        return repr_or_dots(lambda: self._bracketed(to_latex, r"\left({}\right)", operands))

    def _bracketed(self, write: Callable[[Expression], str], brackets: str, operands: tuple) -> str:
        shown = self.shown(*map(SR, operands))
        is_one_call = isinstance(shown.operator(), BuiltinFunction)
        return write(shown) if is_one_call else brackets.format(write(shown))

    def _exported(self, *operands: Expression) -> Expression:
        return self.shown(*operands)

    def _sympy_(self, *operands: Any) -> Any:
        return self._exported(*map(SR, operands))._sympy_()

    def _maxima_init_evaled_(self, *operands: Any) -> str:
        return f"({self._exported(*map(SR, operands))._maxima_init_()})"

    _giac_init_evaled_ = _exporter("giac")
    _mathematica_init_evaled_ = _exporter("mathematica")
    _maple_init_evaled_ = _exporter("maple")
    _fricas_init_evaled_ = _exporter("fricas")


class Postponed(DefinedFunction):
    r"""
    One of Sage's functions whose exact values grow fast, left unevaluated where they are long.

    Sage would compute `2^{10^{12}}`, write ``binomial(x + n, x)`` out as `n` factors once `n` is
    a number, and raise an error for the binomial of two fractions.

    EXAMPLES::

        sage: from sage_nps.symbolic.functions import lazy_binomial
        sage: lazy_binomial(x + 10^9, x), lazy_binomial(x + 10^9, x).subs(x=1)
        (binomial(x + 1000000000, x), 1000000001)
    """

    def __init__(self, name: str) -> None:
        self._short_name, self._original = name, _ORIGINALS[name]
        super().__init__(f"nps_{name}", 1 if name in ("factorial", "gamma") else 2)

    def __reduce__(self) -> tuple[Any, ...]:
        return Postponed, (self._short_name,)

    def shown(self, *operands: Expression) -> Expression:
        """Return Sage's own function, unevaluated."""
        function = Expression.power if self._original is operator.pow else self._original
        return function(*operands, hold=True)

    def as_tree(self, *operands: Expression) -> Tree:
        """Return the tree of Sage's own function."""
        return read_call(self._original, list(operands))

    def at(self, *operands: Expression, postpone: bool = False) -> Expression:
        """Return Sage's own function if that is safe, or the exact value, or else this function."""
        if not self._is_long(*operands):
            is_binomial = self._original is binomial
            if not is_binomial or all(part.variables() for part in _two_sides(*operands)):
                return SR(self._original(*operands))
        elif not postpone:
            with suppress(NoNumber):
                return SR(self._value(operands))
        return SR(self(*operands))

    def _is_long(self, *operands: Expression) -> bool:
        """Return whether these are numbers at which the exact value would be long."""
        if self._original is binomial:
            sizes = [as_rational(side) for side in _two_sides(*operands)]
            return None not in sizes and min(map(_size, sizes)) > LONG
        if self._original is operator.pow:
            base, exponent = operands
            return not base.variables() and _size(as_rational(exponent)) > LONG
        return _size(as_rational(operands[0])) > LONG

    def _eval_(self, *operands: Any) -> Any:
        top, *rest = operands = tuple(map(SR, operands))
        if self._original is binomial and top.variables():
            bottom, gap = (as_rational(side) for side in _two_sides(top, *rest))
            for length, most in (bottom, _SHORT_BINOMIAL), (gap, 2):
                if length is not None and length.is_integral() and 0 <= length <= most:
                    return binomial(top, length)
        return None if self._is_long(*operands) else super()._eval_(*operands)

    def _tderivative_(self, *operands: Any, diff_param: Expression) -> Any:
        if not any(SR(operand).has(diff_param) for operand in operands):
            return 0
        return self.shown(*map(SR, operands)).diff(diff_param)


def _two_sides(top: Expression, bottom: Expression) -> tuple[Expression, Expression]:
    return bottom, (top - bottom).expand()


def _size(number: Rational | None) -> Rational | int:
    return 0 if number is None else abs(number)


_ORIGINALS = {
    "binomial": binomial,
    "factorial": factorial,
    "gamma": gamma1,
    "harmonic_number": harmonic_number,
    "power": operator.pow,
}
# All are made now: a new function must not be registered while Sage evaluates another.
_GROWING: dict[Any, Any] = {original: Postponed(name) for name, original in _ORIGINALS.items()}
lazy_binomial = _GROWING[binomial]


class Sums(DefinedFunction):
    r"""
    A formula with sums, as one function of its parameters.

    A subclass gives the :meth:`definition`. The function prints as that formula, unless it has
    a ``printed_name``.
    """

    def __init__(self, name: str, nargs: int, printed_name: str | None = None) -> None:
        self.printed_name = printed_name
        super().__init__(f"nps_{name}", nargs)

    def definition(self) -> tuple[tuple[Expression, ...], Expression]:
        """Return the parameters, and the formula in them with Sage's own sums."""
        raise NotImplementedError

    def at_integers(self, *operands: int) -> Rational | None:
        """Return the value by a faster route than adding up the sums, if there is one."""
        return None

    def closed_form(self, *operands: Expression) -> Expression | None:
        """Return the value without sums, if there is such a formula."""
        return None

    def unnamed(self, *operands: Expression) -> Expression:
        """Return the same value by a function that prints as its sums."""
        return self(*operands)

    @cached_property
    def defining_tree(self) -> tuple[list[str], Tree]:
        """The names of the parameters, and the definition as a tree."""
        parameters, formula = self.definition()
        return list(map(str, parameters)), read(formula)

    def shown(self, *operands: Expression) -> Expression:
        """Return the definition at these operands, with indices that print unlike their symbols."""
        parameters, formula = self.definition()
        images = dict(zip(parameters, operands))
        result = substituted(
            formula, {**_fresh_indices(formula, operands), **images}, postpone=True
        )
        return rewritten(result, _tidied_sum)

    def as_tree(self, *operands: Expression) -> Tree:
        """Return a call of this function."""
        return node("call", tuple(map(read, operands)), self)

    def _exported(self, *operands: Expression) -> Expression:
        closed = self.closed_form(*operands)
        return self.shown(*operands) if closed is None else closed

    def _derivative_(self, *operands: Any, diff_param: int) -> Expression:
        raise ValueError(
            "a sum has a derivative only once it is written out; if its length is known, "
            "unhold() does that"
        )

    def _print_(self, *operands: Any) -> str:
        if self.printed_name is None:
            return super()._print_(*operands)
        return repr_or_dots(lambda: f"{self.printed_name}({', '.join(map(str, operands))})")

    def _print_latex_(self, *operands: Any) -> str:
        if self.printed_name is None:
            return super()._print_latex_(*operands)
        name, listed = latex_variable_name(self.printed_name), map(to_latex, map(SR, operands))
        return repr_or_dots(lambda: rf"{name}\left({', '.join(listed)}\right)")

    def _maxima_init_evaled_(self, *operands: Any) -> str:
        # Maxima can evaluate this at integers. Elsewhere it hands the call back unchanged.
        parameters, formula = self.definition()
        names = [parameter._maxima_init_() for parameter in parameters]
        are_integers = " and ".join(f"integerp({name})" for name in names)
        name, listed = self.name(), ",".join(names)
        return (
            f"({name}({listed}):=if {are_integers} then ev({formula._maxima_init_()},nouns) "
            f"else funmake({name},[{listed}]),"
            f"{name}({','.join(SR(operand)._maxima_init_() for operand in operands)}))"
        )


def _tidied_sum(part: Expression) -> Expression | None:
    """Write a sum of up to two terms out, and take the minus sign out of any other."""
    if part.operator() is not symbolic_sum:
        return None
    summand, index, low, high = part.operands()
    first, last = as_rational(low), as_rational(high)
    if first is not None and last is not None and last - first < 2 and last.is_integral():
        places = range(int(first), int(last) + 1)
        return SR(sum(substituted(summand, {index: SR(k)}, postpone=True) for k in places))
    if summand.operator() is mul_vararg and (as_rational(summand.operands()[-1]) or 0) < 0:
        return -symbolic_sum(-summand, index, low, high)
    return None


def own_symbol(name: str) -> Expression:
    """Return a symbol that is typeset as ``name``, but that no assumption of the user's reaches."""
    return SR.symbol(f"{name}_", latex_name=latex_variable_name(name))


def _fresh_indices(formula: Expression, operands: tuple[Expression, ...]) -> Images:
    """Return for each index in a formula one that prints unlike the symbols of the operands."""
    taken = {str(symbol).rstrip("_") for operand in operands for symbol in operand.variables()}
    sums = (part for part in subexpressions(formula) if part.operator() is symbolic_sum)
    images = {}
    for index in {part.operands()[1] for part in sums}:
        letter = str(index).removeprefix("nps_").rstrip("_")
        names = (f"{letter}{number or ''}" for number in count())
        images[index] = own_symbol(next(name for name in names if name not in taken))
    return images


class FiniteSum(DefinedFunction, Function_sum):
    """The sum in formulas that were saved with their indices. It adds itself up at numbers."""

    def __init__(self) -> None:
        super().__init__("nps_sum", 4)

    def shown(self, *operands: Expression) -> Expression:
        """Return Sage's own sum."""
        formula, index = symbolic_sum(*operands), operands[1]
        others = tuple(symbol for symbol in formula.variables() if symbol not in {index})
        return substituted(formula, _fresh_indices(formula, others), postpone=True)

    def as_tree(self, *operands: Expression) -> Tree:
        """Return the tree of the sum."""
        return read_call(self, list(operands))

    def _eval_(self, *operands: Any) -> Any:
        summand, index, *bounds = map(SR, operands)
        if not str(index).startswith("nps_"):  # the saved name could be that of a user's symbol
            hidden = SR.symbol(f"nps_{index}")
            # Sage's own binomial would fail once a float is put in.
            summand = rewritten(summand.subs({index: hidden}), _as_lazy_binomial)
            return self(summand, hidden, *bounds)
        if not any(bound.variables() for bound in bounds):
            with suppress(NoNumber):
                return self._value(operands)
        return None

    def _tderivative_(self, *operands: Any, diff_param: Expression) -> Any:
        if any(SR(operand).has(diff_param) for operand in operands):
            raise ValueError("a sum has no derivative")
        return 0


def _as_lazy_binomial(part: Expression) -> Expression | None:
    return lazy_binomial(*part.operands()) if part.operator() is binomial else None


def LazyBinomial() -> Postponed:
    """Return the binomial of saved formulas, which name it so."""
    return lazy_binomial
