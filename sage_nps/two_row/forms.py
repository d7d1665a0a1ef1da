r"""
The closed forms on the shape `(a, b)`

The five ``FORMS`` of the average are from Section 6 of Schneider and Sulzgruber's paper. They are
stated here once, with Sage's own sums. :class:`~sage_nps.TwoRowNPS` evaluates these expressions,
and the proofs end with them.

EXAMPLES::

    sage: from sage_nps.two_row.forms import FORMS
    sage: FORMS["equal_rows"]
    1/2*(b_ - 2)*b_ + 2*2^(2*b_)/binomial(2*b_, b_) - harmonic_number(b_) - 2
"""

from __future__ import annotations

from functools import cache
from typing import Any

from sage.functions.generalized import kronecker_delta
from sage.functions.log import harmonic_number as H
from sage.functions.other import binomial
from sage.functions.other import symbolic_sum as Sum
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.symbolic.expression import Expression
from sage.symbolic.function import BuiltinFunction
from sage.symbolic.ring import SR

from sage_nps.complexity.average import integer_average
from sage_nps.complexity.average.two_row import single_sum, two_row_polynomial
from sage_nps.complexity.bounds import worst_complexity
from sage_nps.inputs.fillings import as_shape
from sage_nps.runtime.interrupts import symbolic_work
from sage_nps.symbolic.complexities import LONGEST_PLAIN, SHORT_ROW, as_family, closed_average
from sage_nps.symbolic.evaluation import as_rational
from sage_nps.symbolic.functions import Sums, own_symbol, repr_or_dots

a, b, delta, i, j, k = map(own_symbol, ("a", "b", "delta", "i", "j", "k"))

# Up to this difference, the closed form loses under two digits in floating point.
_SHORT_DIFFERENCE = 12

# The single sum S_0(a, b), and its value on equal rows.
TERM = (-1) ** k * binomial(b, k) / ((2 * k - 1) * binomial(a - b + 2 * k, 2 * k - 1))
SINGLE_SUM = Sum(TERM, k, 1, b)
CENTRAL = 2 ** (2 * b) / binomial(2 * b, b)
EQUAL_ROWS = 1 + H(b) / 2 - CENTRAL

# The three sums in the nested form, which have closed forms at a = b.
_outer = 2**i / (i * binomial(a + i, i))
NESTED_SUMS = (
    Sum(binomial(a + i, i) / 2**i, i, 1, b),
    Sum(_outer, i, 1, b),
    Sum(_outer * Sum(binomial(a + j, j) / 2**j, j, 1, i), i, 1, b),
)


def nested_form(first: Any, second: Any, third: Any) -> Expression:
    """Return `S_0(a, b)`, given the values of the three ``NESTED_SUMS``."""
    return (
        1
        - 2**b / binomial(a + b, b) * (1 + first)
        - (a - b + 1) / 2 * (second + third)
        + (a - b + 1) * (H(a) + H(b) / 2 - H(a - b))
    )


def _fixed_difference() -> Expression:
    r"""Return `S_0(b + \delta, b)` as sums whose terms are free of `\delta`."""

    def outer(i: Expression) -> Expression:
        return 2**i * binomial(b + i, i) / (binomial(2 * b + i, i) * (2 * b + i + 1))

    def inner(last: Expression) -> Expression:
        return Sum(binomial(2 * b + j, j) / (2**j * binomial(b + j, j) * (2 * b + j)), j, 1, last)

    excess = CENTRAL - 1
    return 2 * (b + delta + 1) * outer(delta) * (2 * b * inner(delta) - excess) + (delta + 1) * (
        excess * (1 / (2 * b + 1) + Sum(outer(i), i, 1, delta))
        - 2 * b * Sum(outer(i) * inner(i), i, 1, delta)
        + H(2 * b + delta)
        + H(b) / 2
        - H(2 * b)
        - H(delta)
    )


def _double_sums() -> tuple[Expression, ...]:
    """Return the five double sums, over the columns `j` and the entries `k`."""
    first_row = (j - 1) * (2 * j - k) / k * binomial(k, j)
    second_row = j * (k - 2 * j + 2) / k * binomial(k, j - 1)
    rest = a + b - k
    return tuple(
        Sum(Sum(row * binomial(rest, bottom) * H(rest), k, *entries), j, *columns)
        for columns, entries, row, bottom in (
            ((1, b), (j, 2 * j - 1), first_row, a - j),
            ((1, b), (j, 2 * j - 1), first_row, b - j - 1),
            ((b + 1, a), (j, b + j), first_row, a - j),
            ((1, b), (2 * j, a + j), second_row, b - j),
            ((1, b), (2 * j, b + j), second_row, a - j + 1),
        )
    )


NESTED, FIXED_DIFFERENCE = nested_form(*NESTED_SUMS), _fixed_difference()
DOUBLE_SUMS = _s1, _s2, _s3, _s4, _s5 = _double_sums()

FORMS = {
    "single_sum": two_row_polynomial(a, b) - 2 * SINGLE_SUM,
    "double_sums": (binomial(a, 2) + binomial(b + 1, 2)) * (H(a + b) - 1)
    - (a + 1) / ((a - b + 1) * binomial(a + b, b)) * (_s1 - _s2 + _s3 + _s4 - _s5),
    "nested_sums": two_row_polynomial(a, b) - 2 * NESTED,
    "fixed_difference": two_row_polynomial(a, b) - 2 * FIXED_DIFFERENCE.subs({delta: a - b}),
    "equal_rows": b * (b - 2) / 2 - 2 * EQUAL_ROWS,
}
WORST_CASE = a * (a - 1) / 2 + b * (b - 1) / 2 + b * kronecker_delta(a, b, hold=True)
# These forms are functions of b and a - b, and any sums in them run up to a - b.
BY_DIFFERENCE = ("fixed_difference", "equal_rows")

# The coefficients of S_0(a, b), S_0(a, b + 1) and S_0(a, b + 2), and the right side.
RECURRENCE = (2 * (b + 1), -(a + 3 * b + 3), a + b + 2), -(a + b + 2) / (a - b)

# Three sums at a = b, and their values.
POWERS = Sum(2**k / k, k, 1, b)
AUXILIARY_SUMS = {
    "binomial_sum": (Sum(binomial(b + k, k) / 2**k, k, 1, b), 2**b - 1),
    "inverse_binomial_sum": (Sum(2**k / (k * binomial(b + k, k)), k, 1, b), POWERS / 2**b),
    "nested_binomial_sum": (NESTED_SUMS[2].subs({a: b}), 2 * H(b) - POWERS / 2**b),
}


def average_form(form: str, first: Expression, second: Expression) -> Expression:
    """Return a form of the average on these rows, written so that its terms do not cancel."""
    if form == "double_sums":
        return two_row_sum(form)(first, second)
    by_difference = form in BY_DIFFERENCE
    operands = (second, (first - second).expand()) if by_difference else (first, second)
    length = as_rational(operands[1])
    longest = _SHORT_DIFFERENCE if by_difference else LONGEST_PLAIN
    if length is not None and length <= longest and (family := as_family([first, second])):
        return closed_average(family)
    name = "D" if by_difference else form if length is None else "S0"
    return two_row_polynomial(first, second) - 2 * two_row_sum(name)(*operands)


def worst_case(first: Expression, second: Expression) -> Expression:
    """Return the worst case on these rows, with the Kronecker delta decided if they decide it."""
    gap = as_rational((first - second).expand())
    equal = kronecker_delta(first, second, hold=True) if gap is None else int(gap == 0)
    formula = WORST_CASE.subs({kronecker_delta(a, b, hold=True): delta})
    return formula.subs({a: first, b: second, delta: equal}).expand()


def recurrence(first: Any, second: Any) -> Expression:
    """Return the recurrence of the single sum in the second row, as an equation."""
    coefficients, right = RECURRENCE
    left = SR.sum(c * two_row_sum("S0")(a, b + shift) for shift, c in enumerate(coefficients))
    return (left == right).subs({a: first, b: second})


@cache
def two_row_sum(name: str) -> TwoRowSum:
    """Return the symbolic function of this name. Saved formulas name this function."""
    return TwoRowSum(name)


class TwoRowSum(Sums):
    r"""
    The sums of a form as one symbolic function.

    That of ``"double_sums"`` is the average, and those of the other forms are `S_0`. ``"S0"`` and
    ``"D"`` are ``"single_sum"`` and ``"fixed_difference"``, but print under these short names.

    EXAMPLES::

        sage: from sage_nps.two_row.forms import two_row_sum
        sage: S0, D = two_row_sum("S0"), two_row_sum("D")
        sage: S0(x, 1), S0(9, 1), D(1, 8), S0(9.0, 1)
        (S0(x, 1), -1/10, -1/10, -0.100000000000000)
    """

    _LONG_NAMES = {"S0": "single_sum", "D": "fixed_difference"}
    _DEFINITIONS = {
        "single_sum": ((a, b), SINGLE_SUM),
        "double_sums": ((a, b), FORMS["double_sums"]),
        "nested_sums": ((a, b), NESTED),
        "fixed_difference": ((b, delta), FIXED_DIFFERENCE),
        "powers": ((b,), POWERS),
        **{name: ((b,), sides[0]) for name, sides in AUXILIARY_SUMS.items()},
    }

    def __init__(self, name: str) -> None:
        self._given_name, self._form = name, self._LONG_NAMES.get(name, name)
        printed_name = name if name in self._LONG_NAMES else None
        super().__init__(name, len(self.definition()[0]), printed_name)

    def __reduce__(self) -> tuple[Any, ...]:
        return two_row_sum, (self._given_name,)

    def definition(self) -> tuple[tuple[Expression, ...], Expression]:
        """Return the parameters and the sums."""
        return self._DEFINITIONS[self._form]

    def at_integers(self, *operands: int) -> Rational | None:
        """Return the single sum on a partition by binary splitting."""
        is_fast = self._form == "single_sum" and operands[0] >= operands[1] >= 0
        return single_sum(*operands) if is_fast else None

    def closed_form(self, *operands: Expression) -> Expression | None:
        """Return the value without sums, if the second row or the difference is an integer."""
        if self._form not in FORMS:
            return None
        x, y = operands
        rows = [x + y, x] if self._form in BY_DIFFERENCE else [x, y]
        if (family := as_family(rows)) is None:
            return None
        average = closed_average(family)
        return average if self._form == "double_sums" else (two_row_polynomial(*rows) - average) / 2

    def at(self, *operands: Expression, postpone: bool = False) -> Expression:
        """Return this function, or the closed form in place of a sum of a few terms."""
        length = as_rational(operands[-1])
        is_short = not self.printed_name and length is not None and length <= SHORT_ROW
        closed = self.closed_form(*operands) if is_short else None
        return SR(self(*operands)) if closed is None else closed

    def unnamed(self, *operands: Expression) -> Expression:
        """Return the same value by the function that prints as its sums."""
        return two_row_sum(self._form)(*operands)


class Complexity(BuiltinFunction):
    r"""
    The symbolic function `C(a, b)` or `W(a, b)`.

    At integers it is computed as for any other shape, without the formulas for two rows.

    EXAMPLES::

        sage: from sage_nps.two_row.forms import Complexity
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
        lengths = [as_rational(row) for row in rows]
        if None in lengths:
            return None
        if self._letter == "W":
            return Integer(worst_complexity(as_shape(lengths)))
        return integer_average(as_shape(lengths), "hook_expansion")

    def _print_(self, *rows: Any) -> str:
        return repr_or_dots(lambda: f"{self._letter}({rows[0]}, {rows[1]})")
