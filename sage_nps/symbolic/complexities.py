r"""
The average and the worst case on symbolic rows

The *particles* of a shape with `r` rows are `\lambda_i + r - i`, for `i = 1, \ldots, r`. A pair
of them is written `a > b`, with `z = a - b`, and `w` runs over the others. `\kappa` is the sum of
the contents `j - i`. :doc:`/proofs/any_shape` proves the formulas with sums, and
:doc:`/proofs/families` those without.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations
from typing import Any, NamedTuple

from sage.functions.log import harmonic_number
from sage.functions.min_max import max_symbolic
from sage.functions.other import binomial, symbolic_sum
from sage.rings.fraction_field_element import FractionFieldElement as Fraction
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_nps.complexity.average import integer_average
from sage_nps.complexity.average.row_pairs import polynomial_part
from sage_nps.kernel.diagrams import particles
from sage_nps.limits import TooLargeError, require
from sage_nps.runtime.interrupts import with_checkpoints
from sage_nps.symbolic.evaluation import Tree, as_rational, read
from sage_nps.symbolic.families import FRACTIONS, Combination, reduced_average
from sage_nps.symbolic.formula import as_formula
from sage_nps.symbolic.functions import Sums, own_symbol
from sage_nps.symbolic.rows import POLYNOMIALS, x

# This many rows have 190 pairs, whose sums print as some 290,000 characters.
_MOST_ROWS = 20
# Under one symbolic row, a longer second row than this would make a single fraction cancel.
SHORT_ROW = 5
# With a longer constant row or difference, the powers in a closed form would overflow a double.
LONGEST_PLAIN = 30
# With a longer one, the closed form is too long to read, and the formula prints as its sums.
_LONGEST_SHOWN = 100
# Sage's own evaluation of a closed form may lose this factor of a double's accuracy.
_MOST_CANCELLATION = 10**4


def average_formula(rows: list[Expression]) -> Expression:
    """Return the average on three or more rows, of which some are symbolic."""
    if (family := as_family(rows)) is None or family.length > _LONGEST_SHOWN:
        _require_sums(len(rows))
    elif family.length > LONGEST_PLAIN:
        _combination(*family[1:])  # here, so that any refusal comes now and not in printing
    return as_formula(average_function(len(rows)).at(*rows), [tuple(rows)])


def worst_formula(rows: list[Expression]) -> Expression:
    r"""
    Return the worst case, with rows counted from 0 and `\lambda_r = 0`:

    .. MATH::

        W = \sum_{0 \leq i \leq k < r} (\lambda_k - \lambda_{k+1})
            \max_{i \leq p \leq k} (\lambda_p + p - 1)
            - \sum_i \left( \binom{\lambda_i}{2} + i \lambda_i \right).
    """
    require(f"a formula for {len(rows)} rows", 2e-6 * len(rows) ** 3, instead="integer rows")
    terms = [-row * (row - 1) / 2 - i * row for i, row in enumerate(rows)]
    gaps = [(row - below).expand() for row, below in zip(rows, [*rows[1:], 0])]
    for k, width in enumerate(gaps):
        if width.is_trivial_zero():
            continue
        # Only a positive width counts.
        known = [width - 1, *gaps]
        ends: list[Expression] = []  # those of the rows from i to k that may be the highest
        for i in with_checkpoints(range(k, -1, -1)):
            end = (rows[i] + i - 1).expand()
            if not any(_is_at_least(other, end, known) for other in ends):
                ends = [end, *(other for other in ends if not _is_at_least(end, other, known))]
            terms.append(width * (max_symbolic(*ends) if len(ends) > 1 else ends[0]))
    return as_formula(SR.sum(terms).expand(), [tuple(rows)])


def _is_at_least(first: Expression, second: Expression, known: list[Expression]) -> bool:
    """Return whether this follows from one of the ``known`` expressions being at least 0."""
    difference = (first - second).expand()
    if (constant := as_rational(difference)) is not None:
        return constant >= 0
    symbol = difference.variables()[0]
    for bound in known:
        slope = as_rational(bound.diff(symbol))
        if slope and (factor := as_rational(difference.diff(symbol) / slope)):
            rest = as_rational((difference - factor * bound).expand())
            if factor > 0 and rest is not None and rest >= 0:
                return True
    return False


@cache
def average_function(rows: int) -> Average:
    """Return the symbolic function for so many rows. Saved formulas name this function."""
    return Average(rows)


class Average(Sums):
    r"""
    The average as a symbolic function of three or more rows.

    EXAMPLES::

        sage: from sage_nps.symbolic.complexities import average_function
        sage: average_function(3)(4, 4, 2), average_function(3)(x, 1, 1)
        (95/12, (1/4*(x^3 + x^2 - 4*x + 20)/(x + 2)))
    """

    def __init__(self, rows: int) -> None:
        super().__init__(f"average_of_{rows}_rows", rows)

    def __reduce__(self) -> tuple[Any, ...]:
        return average_function, (self.number_of_arguments(),)

    def definition(self) -> tuple[tuple[Expression, ...], Expression]:
        """Return symbols for the rows, and the formula with one sum for each pair of them."""
        return _definition(self.number_of_arguments())

    def at_integers(self, *rows: int) -> Rational:
        """Return the average by the fastest algorithm."""
        if min(rows) < 0 or list(rows) != sorted(rows, reverse=True):
            raise ValueError(f"there is no value at the rows {rows}, which are no partition")
        return integer_average(tuple(filter(None, rows)))

    def closed_form(self, *rows: Expression) -> Expression | None:
        """Return the formula without sums, if the rows have one."""
        return (family := as_family(rows)) and closed_average(family)

    def at(self, *rows: Expression, postpone: bool = False) -> Expression:
        """Return the closed form if it does not cancel in floating point, or else this function."""
        family = as_family(rows)
        if family and family.length <= LONGEST_PLAIN:
            for variant in family.variants():
                if _cancellation(variant) <= _MOST_CANCELLATION:
                    return _written(variant)
        return SR(self(*rows))

    def shown(self, *rows: Expression) -> Expression:
        """Return the closed form if there is a short one, or else the sums."""
        return closed_average(family) if (family := _shown_family(rows)) else super().shown(*rows)

    def as_tree(self, *rows: Expression) -> Tree:
        """Return the tree of a short closed form, which takes any real numbers, or else a call."""
        return read(self.shown(*rows)) if _shown_family(rows) else super().as_tree(*rows)

    def _exported(self, *rows: Expression) -> Expression:
        return self.shown(*rows)

    def _maxima_init_evaled_(self, *rows: Any) -> str:
        if _shown_family([*map(SR, rows)]):
            return f"({self.shown(*map(SR, rows))._maxima_init_()})"
        return super()._maxima_init_evaled_(*rows)


def _require_sums(rows: int) -> None:
    """Refuse a formula with a sum for each pair of rows, if it is too large to be of use."""
    instead = "integers for the rows"
    if rows > _MOST_ROWS:
        raise TooLargeError(
            f"a formula for {rows} rows has {rows * (rows - 1) // 2} sums, above the fixed limit "
            f"of {_MOST_ROWS} rows; use {instead}"
        )
    require(f"a formula for {rows} rows", seconds=2e-4 * rows**3, instead=instead)


@cache
def _definition(count: int) -> tuple[tuple[Expression, ...], Expression]:
    _require_sums(count)
    rows = [own_symbol(f"row{i}") for i in range(count)]
    return tuple(rows), (_three_row_sums if count == 3 else _pair_sums)(rows)


def _three_row_sums(rows: list[Expression]) -> Expression:
    r"""
    Return `C = \kappa/2 - 1 - \sum_{a > b} (w z / Q + 2 \sum_{k=1}^b s_k (1 - a k / Q))`.

    Here `Q = (a - w)(b - w)`, and `s_k` is term `k` of the single sum on two rows.
    """
    k, total = own_symbol("k"), polynomial_part(rows).expand() + 3
    for a, b, (w,) in _pairs(particles(rows)):
        z, Q = a - b, (a - w) * (b - w)
        s = (-1) ** k * binomial(b, k) / ((2 * k - 1) * binomial(z + 2 * k - 1, 2 * k - 1))
        total -= w * z / Q + 2 * symbolic_sum(s * (1 - a * k / Q), k, 1, b)
    return total


def _pair_sums(rows: list[Expression]) -> Expression:
    """Return the formula of :mod:`sage_nps.complexity.average.row_pairs`."""
    k, places = own_symbol("k"), particles(rows)
    terms = [polynomial_part(rows).expand()]
    for i, a in enumerate(places):
        eta = SR.sum(1 / (a - w) for w in places[:i] + places[i + 1 :])
        terms.append(SR.sum(a - b for b in places[i + 1 :]) * eta)
    for a, b, others in with_checkpoints(_pairs(places)):
        z = a - b
        # As a sum, H_a - H_z has b terms however long the upper row is.
        terms.append(-z * symbolic_sum(1 / (z + k), k, 1, b))
        term = binomial(b, k) / binomial(a + k, k) * (z + 2 * k) ** 2 / (k * (z + k))
        for w in others:
            term *= (a + k - w) * (b - k - w) / ((a - w) * (b - w))
        terms.append(symbolic_sum(term, k, 1, b))
    return SR.sum(terms)


def _pairs(places: list[Expression]) -> Iterator[tuple[Expression, Expression, list[Expression]]]:
    """Yield each pair of particles, the larger first, with the list of the others."""
    for i, j in combinations(range(len(places)), 2):
        yield places[i], places[j], [w for n, w in enumerate(places) if n not in (i, j)]


class Family(NamedTuple):
    """Rows that are ``symbol`` plus each of the ``offsets``, above rows that are ``constants``."""

    symbol: Expression
    offsets: tuple[int, ...]
    constants: tuple[int, ...]

    @property
    def length(self) -> int:
        """The longest constant row or difference, to which the degrees are proportional."""
        return max((self.offsets[0] - self.offsets[-1], *self.constants))

    def variants(self) -> Iterator[Family]:
        """Yield the same rows in powers of `m`, if they are `m` plus constants, and as they are."""
        terms = self.symbol.operands() if len(self.symbol.operands()) == 2 else []
        for term in terms:
            shift = as_rational(self.symbol - term)
            if shift and shift.is_integral() and abs(shift) <= SHORT_ROW and len(self.offsets) > 1:
                yield Family(term, tuple(n + int(shift) for n in self.offsets), self.constants)
        yield self


def as_family(rows: Sequence[Expression]) -> Family | None:
    """Return the rows as a family, if the first differ by integers and the others are integers."""
    growing = [row for row in rows if row.variables()]
    if not growing:
        return None
    offsets = [as_rational((row - growing[-1]).expand()) for row in growing]
    constants = [as_rational(row) for row in rows[len(growing) :]]
    for numbers in offsets, constants:
        if not all(n is not None and n.is_integral() and n >= 0 for n in numbers):
            return None
        if any(map(Rational.__lt__, numbers, numbers[1:])):
            return None
    return Family(growing[-1], tuple(map(Integer, offsets)), tuple(filter(None, constants)))


def _shown_family(rows: Sequence[Expression]) -> Family | None:
    family = as_family(rows)
    return family if family and family.length <= _LONGEST_SHOWN else None


def closed_average(family: Family) -> Expression:
    r"""
    Return `C` as `R_0 + R_1 H_n + R_2 \cdot 4^n / \binom{2n}{n}`, with rational functions `R_i`.

    EXAMPLES::

        sage: from sage_nps.symbolic.complexities import as_family, closed_average
        sage: closed_average(as_family([x + 1, x]))
        1/2*x^2 - 1/2*x + 4*2^(2*x)*x/((2*x + 1)*binomial(2*x, x)) - 2*harmonic_number(x)
    """
    return _written(next(family.variants()))


@lru_cache(maxsize=16)
def _combination(offsets: tuple[int, ...], constants: tuple[int, ...]) -> Combination:
    return reduced_average([*(x + offset for offset in offsets), *map(POLYNOMIALS, constants)])


def _terms(family: Family) -> Iterator[tuple[Fraction, Expression]]:
    """Yield each rational function of the closed form with its factor, in the symbol ``x_``."""
    rational, harmonic, central = _combination(*family[1:])
    is_long = max(family.constants, default=0) in range(SHORT_ROW + 1, LONGEST_PLAIN + 1)
    parts = _without_positive_poles(rational) if is_long and not central else [rational]
    yield from ((FRACTIONS(part), SR.one()) for part in parts)
    for index in central:
        n = _at_symbol(index, own_symbol("x"))
        yield harmonic[index], harmonic_number(n)
        yield central[index], 2 ** (2 * n) / binomial(2 * n, n)


def _without_positive_poles(fraction: Fraction) -> list[Any]:
    r"""
    Return a rational function as a polynomial, simple fractions, and one more fraction.

    The simple fractions take the poles `p \geq 0`, which are simple under one symbolic row. It
    is these poles that make the coefficients of the numerator alternate and cancel.
    """
    above, below = fraction.numerator(), fraction.denominator()
    poles = [-factor[0] / factor[1] for factor in _linear_factors(below)[:-1] if factor[0] <= 0]
    terms = [above // below, *(above(p) / below.derivative()(p) / (x - p) for p in poles)]
    return [*terms, fraction - sum(terms)]


def _cancellation(family: Family) -> float:
    """Return how much larger than the value its terms are, at the first `x` with a partition."""
    first = max(family.constants, default=0) - family.offsets[-1]
    ratios = []
    for point in map(Integer, range(first, first + 3)):
        value = size = 0
        for fraction, factor in _terms(family):
            scale = QQ(factor.subs({own_symbol("x"): point})) / fraction.denominator()(point)
            value += scale * fraction.numerator()(point)
            size += abs(scale) * fraction.numerator().map_coefficients(abs)(abs(point))
        ratios.append(size / max(value, 1))
    return max(ratios)


def _written(family: Family) -> Expression:
    """Return the closed form, with the linear factors of each fraction in sight."""
    terms = []
    for fraction, factor in _terms(family):
        above, below = fraction.numerator(), fraction.denominator()
        *numerators, rest = _linear_factors(above) if factor.variables() else [above]
        *denominators, last = _linear_factors(below)
        rest /= last.leading_coefficient()
        term = _at_symbol(rest.numerator(), family.symbol) / rest.denominator()
        term *= SR.prod(_at_symbol(each, family.symbol) for each in numerators)
        term /= SR.prod(_at_symbol(each, family.symbol) for each in (*denominators, last.monic()))
        terms.append(term * factor.subs({own_symbol("x"): family.symbol}))
    return SR.sum(terms)


def _at_symbol(polynomial: Polynomial, symbol: Expression) -> Expression:
    return SR.sum([c * symbol**power for power, c in enumerate(polynomial.list())])


def _linear_factors(polynomial: Polynomial) -> list[Polynomial]:
    r"""
    Return a polynomial as a product, with a factor for each small root in `\frac12 \mathbb{Z}`.

    The denominators of the closed forms have no other roots. General factoring would cost more
    than the rest of the work, and would call PARI, which only the main thread may.
    """
    factors, reach = [], 4 * polynomial.degree() + 4 * LONGEST_PLAIN
    doubles = sorted(range(-reach, reach), key=lambda twice: (twice % 2, abs(twice)))
    for twice in with_checkpoints(doubles):
        root = QQ((twice, 2))
        while polynomial.degree() > 0 and not polynomial(root):
            factors.append(POLYNOMIALS([-root.numerator(), root.denominator()]))
            polynomial //= factors[-1]
    return [*factors, polynomial]
