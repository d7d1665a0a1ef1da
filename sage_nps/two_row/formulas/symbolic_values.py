r"""
The value of a formula in Sage's symbolic ring
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.functions.generalized import kronecker_delta
from sage.functions.log import harmonic_number
from sage.functions.other import binomial, symbolic_sum
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.symbolic.expression import Expression
from sage.symbolic.function import BuiltinFunction
from sage.symbolic.ring import SR

from sage_nps.complexity.average import nps_average_complexity
from sage_nps.complexity.worst import nps_worst_complexity
from sage_nps.runtime.interrupts import symbolic_work, with_checkpoints
from sage_nps.symbolic.costs import require_harmonic
from sage_nps.symbolic.functions import SHORT, finite_sum, index_symbol, lazy_binomial
from sage_nps.symbolic.numbers import as_rational
from sage_nps.two_row.formulas.exact_values import ATOMS, OPERATORS, POLYNOMIALS, WITH_ATOMS, x
from sage_nps.two_row.formulas.trees import Tree


class SymbolicEvaluator:
    r"""
    Evaluates formulas at symbolic expressions, with Sage's own sums and binomials.

    The indices of the sums get names that differ from those of the ``symbols``.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.forms import S0
        sage: from sage_nps.two_row.formulas.symbolic_values import SymbolicEvaluator
        sage: k = SR.var("k")
        sage: SymbolicEvaluator([k]).value(S0.body, {"a": k, "b": k}).operands()[1:]
        [k1_, 1, k]
    """

    def __init__(self, symbols: Iterable[Any]) -> None:
        self._symbols = list(symbols)
        self._indices: set[Expression] = set()

    def value(self, formula: Tree, values: dict[str, Any]) -> Expression:
        r"""
        Return a formula or a relation, given the values of its variables.

        EXAMPLES::

            sage: from sage_nps.two_row.formulas.forms import a, harmonic
            sage: from sage_nps.two_row.formulas.symbolic_values import SymbolicEvaluator
            sage: SymbolicEvaluator([x]).value(harmonic(a) <= a, {"a": x})
            harmonic_number(x) <= x
        """
        kind = formula.kind
        if kind in ("variable", "number"):
            return SR(values[formula.label] if kind == "variable" else formula.label)
        if kind == "sum":
            index, lower, upper, summand = formula.operands
            symbol = index_symbol(index.label, self._symbols)
            self._indices.add(symbol)
            term = self.value(summand, {**values, index.label: symbol})
            return self._sum(term, symbol, *(self.value(end, values) for end in (lower, upper)))
        if kind == "when" and [each.kind for each in formula.operands[:-1]] == ["="]:
            left, right = (self.value(side, values) for side in formula.operands[0].operands)
            gap = as_rational((left - right).expand())
            equal = kronecker_delta(left, right, hold=True) if gap is None else int(gap == 0)
            return equal * self.value(formula.operands[1], values)
        operands = [self.value(operand, values) for operand in formula.operands]
        if kind in ("binomial", "harmonic"):
            return getattr(self, f"_{kind}")(*operands)
        if kind != "call":
            return _OPERATIONS[kind](*operands)
        if formula.label.body is None:
            return _COMPLEXITIES[formula.label.name](*operands)
        names = [parameter.label for parameter in formula.label.parameters]
        return self.value(formula.label.body, dict(zip(names, operands)))

    _sum = symbolic_sum

    def _binomial(self, top: Expression, bottom: Expression) -> Expression:
        """Return Sage's binomial, held if Sage would write it out as a long polynomial."""
        length = as_rational(bottom)
        return binomial(top, bottom, hold=length not in ZZ or length > SHORT)

    def _harmonic(self, length: Expression) -> Expression:
        """Return Sage's harmonic number, held unless its length is a small integer."""
        constant = as_rational(length)
        return harmonic_number(length, hold=constant not in ZZ or constant > SHORT)


class ResultEvaluator(SymbolicEvaluator):
    """Evaluates formulas with the package's own sums, which add themselves up at numbers."""

    _sum = finite_sum

    def _binomial(self, top: Expression, bottom: Expression) -> Expression:
        gap = (top - bottom).expand()
        # Sage's binomial becomes a long polynomial once top - bottom is a number, now or after
        # a substitution.
        has_index = [any(s in self._indices for s in side.variables()) for side in (bottom, gap)]
        is_lazy = has_index == [True, False] or bottom.is_numeric() or gap.is_numeric()
        return (lazy_binomial if is_lazy else binomial)(top, bottom)

    def _harmonic(self, length: Expression) -> Expression:
        if (n := as_rational(length)) is not None:
            require_harmonic(Integer(n))
        return harmonic_number(length)


def in_users_symbols(relation: Tree) -> Expression:
    """Return a relation in the plain symbols, such as ``a`` and ``b``, that name its variables."""
    symbols = {name: SR.symbol(name) for name in relation.free_variables}
    return ResultEvaluator(symbols.values()).value(relation, symbols)


class Complexity(BuiltinFunction):
    r"""
    The symbolic function `C(a, b)` or `W(a, b)`.

    At integers it is computed as for any other shape, without the formulas for two rows.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.symbolic_values import Complexity
        sage: Complexity("C")(x, 2), Complexity("C")(3, 2)
        (C(x, 2), 34/15)
    """

    def __init__(self, letter: str) -> None:
        self._letter, name = letter, f"nps_{letter}"
        super().__init__(name, nargs=2, latex_name=letter, conversions={"maxima": name})

    def __reduce__(self) -> tuple[Any, ...]:
        return Complexity, (self._letter,)

    @symbolic_work()
    def _eval_(self, *rows: Any) -> Any:
        shape = [as_rational(row) for row in rows]
        if None in shape:
            return None
        if self._letter == "W":
            return nps_worst_complexity(shape)
        return nps_average_complexity(shape, "hook_expansion")

    def _print_(self, a: Any, b: Any) -> str:
        return f"{self._letter}({a}, {b})"


def from_exact(value: Any, symbol: Expression) -> Expression:
    r"""
    Return a value of ``ExactEvaluator`` as an expression, with ``symbol`` in the place of `x`.

    It has one fraction for each product of atoms, with its denominator factored.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.exact_values import WITH_ATOMS, x
        sage: from sage_nps.two_row.formulas.symbolic_values import from_exact
        sage: from_exact(WITH_ATOMS.gen(1) / (x^2 + x / 2), SR.var("m"))
        2*harmonic_number(m)/((2*m + 1)*m)
    """

    def at_symbol(polynomial: Any) -> Expression:
        return SR.sum([c * symbol**power for power, c in enumerate(polynomial.list())])

    result = SR.zero()
    for exponents, fraction in WITH_ATOMS(value).dict().items():
        *factors, rest = _linear_factors(fraction.denominator())
        above = fraction.numerator() * ~rest.leading_coefficient()
        term = at_symbol(above.numerator()) / above.denominator()
        term /= SR.prod(map(at_symbol, [*factors, rest.monic()]))
        for (kind, forms, sign), power in zip(ATOMS, exponents):
            if power:
                term *= _OPERATIONS[kind](*map(at_symbol, forms)) ** (sign * power)
        result += term
    return result


def without_positive_poles(value: Any, symbol: Expression) -> Expression:
    r"""
    Return an exact rational function as a polynomial, simple fractions, and one more fraction.

    The simple fractions take the poles `p \geq 0`, which must be simple. In the average
    it is these poles that make the coefficients of the numerator alternate and cancel.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.exact_values import x as t
        sage: from sage_nps.two_row.formulas.symbolic_values import without_positive_poles
        sage: without_positive_poles(t^4 / ((t - 1) * (t + 1) * (t + 2)), x)
        x + 1/6*(29*x + 26)/((x + 2)*(x + 1)) + 1/6/(x - 1) - 2
    """
    fraction = WITH_ATOMS(value).constant_coefficient()
    above, below = fraction.numerator(), fraction.denominator()
    poles = [-factor[0] / factor[1] for factor in _linear_factors(below)[:-1] if factor[0] <= 0]
    terms = [above // below, *(above(p) / below.derivative()(p) / (x - p) for p in poles)]
    return SR.sum(from_exact(term, symbol) for term in [*terms, fraction - sum(terms)])


def _linear_factors(polynomial: Any) -> list[Any]:
    r"""
    Return a polynomial as a product, with a factor for each small root in `\frac12 \mathbb{Z}`.

    The denominators of the closed forms have no other roots, and general
    factoring would cost more than the rest of the work.
    """
    factors, reach = [], 4 * polynomial.degree() + 4
    doubles = sorted(range(-reach, reach), key=lambda twice: (twice % 2, abs(twice)))
    for twice in with_checkpoints(doubles):
        root = QQ((twice, 2))
        while not polynomial(root):
            factors.append(POLYNOMIALS([-root.numerator(), root.denominator()]))
            polynomial //= factors[-1]
    return [*factors, polynomial]


_OPERATIONS: Any = {**OPERATORS, "^": pow, "binomial": binomial, "harmonic": harmonic_number}
_COMPLEXITIES = {letter: Complexity(letter) for letter in "CW"}
