r"""
Reading the lengths of rows, which may be symbolic
"""

from __future__ import annotations

from contextlib import suppress
from itertools import combinations, product
from math import gcd, lcm
from operator import pow
from typing import Any

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg
from sage.symbolic.ring import SR

from sage_nps.inputs.kinds import as_integer, describe
from sage_nps.limits import require
from sage_nps.runtime.interrupts import with_checkpoints
from sage_nps.symbolic.evaluation import as_rational

# Polynomial rows are accepted unexamined if their degree is higher, or if their denominators
# leave more residue classes of the symbols to try.
_MOST_RESIDUES, _HIGHEST_DEGREE = 2000, 12
POLYNOMIALS = PolynomialRing(QQ, "x")
x = POLYNOMIALS.gen()


def as_symbolic_rows(parts: list[Any]) -> list[Expression]:
    """Return rows without the zeros at their end, unless they can never be a partition."""
    rows = [SR(row_length(f"the length of row {i}", part)) for i, part in enumerate(parts)]
    while rows and rows[-1].is_trivial_zero():
        rows.pop()
    if rows_are_never_a_partition(rows):
        raise ValueError(
            f"the rows {tuple(rows)} are no partition for any integers in place of the symbols"
        )
    return rows


def row_length(name: str, value: Any) -> Any:
    r"""
    Return a row's length as an ``Integer``, or as an expression in symbols and rationals.

    EXAMPLES::

        sage: from sage_nps.symbolic.rows import row_length
        sage: row_length("a", (x + 1)^2 - x * (x + 2)), row_length("a", polygen(QQ, "m") + 1)
        (1, m + 1)
        sage: row_length("a", x + 0.5)
        Traceback (most recent call last):
        ...
        TypeError: a must be built from symbols and rationals, but has 0.500000000000000 in it
    """
    with suppress(TypeError):
        return Integer(as_integer(name, value))
    row = None
    with suppress(TypeError):
        row = SR.coerce(value) if isinstance(value, Element) else None
    if row is not None and not row.is_relational():
        if row.variables():
            terms = _terms_when_expanded(name, row)
            require(f"expanding {name}", terms**2 / 10**5, instead="a plain symbol")
        constant = as_rational(row.expand())
        if constant is not None and constant.is_integral():
            return Integer(constant)
        if constant is None and row.variables():
            return row
    raise TypeError(
        f"{name} must be an integer or a symbolic expression of Sage, not {describe(value)}"
    )


def _terms_when_expanded(name: str, value: Expression) -> Integer:
    """Return a rough bound on the number of terms, and refuse an irrational constant."""
    head = value.operator()
    counts = [_terms_when_expanded(name, operand) for operand in value.operands()]
    if head is None and not value.is_symbol() and as_rational(value) is None:
        raise TypeError(f"{name} must be built from symbols and rationals, but has {value} in it")
    if head is pow and (exponent := as_rational(value.operands()[1])) in ZZ:
        return (counts[0] - 1 + abs(ZZ(exponent))).binomial(min(counts[0] - 1, 9))
    return ZZ.sum(counts) if head is add_vararg else ZZ.prod(counts)


def rows_are_never_a_partition(rows: list[Any]) -> bool:
    r"""
    Return whether it is certain that no integers in place of the symbols give a partition.

    The answer is exact for polynomials in one symbol, and for two linear rows. Otherwise it
    tests each pair of rows, and the rows in each single symbol together.

    EXAMPLES::

        sage: from sage_nps.symbolic.rows import rows_are_never_a_partition as never
        sage: [never(rows) for rows in [(x, 2*x + 1), (x + 1/2, 2), (x, 2*x), (x, 5, 2*x)]]
        [True, True, False, True]
    """
    symbols = [frozenset(SR(row).variables()) for row in rows]
    parts = [rows] + [
        [row for row, used in zip(rows, symbols) if used <= {symbol}]
        for symbol in frozenset().union(*symbols)
    ]
    if len(frozenset().union(*symbols)) > 1:
        parts += map(list, combinations(rows, 2))
    gaps = ([SR(a - b).expand() for a, b in zip(part, [*part[1:], 0])] for part in parts)
    return any(map(_never_natural, with_checkpoints(gaps)))


def _never_natural(lengths: list[Expression]) -> bool:
    """Return whether it is certain that these are never all integers from 0 up at once."""
    constants = [number for length in lengths if (number := as_rational(length)) is not None]
    if any(number < 0 or number not in ZZ for number in constants):
        return True
    lengths = [length for length in lengths if length.variables()]
    symbols = sorted({symbol for row in lengths for symbol in row.variables()}, key=str)
    if not symbols or not all(row.is_polynomial(s) for row in lengths for s in symbols):
        return False
    if any(row.degree(symbol) > _HIGHEST_DEGREE for row in lengths for symbol in symbols):
        return False
    ring = PolynomialRing(QQ, len(symbols), "t")
    renamed = {symbol: SR(t) for symbol, t in zip(symbols, ring.gens())}
    forms = [row.subs(renamed).polynomial(ring=ring) for row in lengths]
    period = lcm(*(int(form.denominator()) for form in forms))
    degree = max(form.degree() for form in forms)
    if period ** len(symbols) > _MOST_RESIDUES:
        return False
    if len(symbols) > 1:
        slopes = [[form.monomial_coefficient(t) for t in ring.gens()] for form in forms]
        if degree > 1 or _span_a_plane(slopes):
            residues = product(range(period), repeat=len(symbols))
            return not any(all(form(*point) in ZZ for form in forms) for point in residues)
        # All rows depend on one integer combination of the symbols, which takes every value.
        slope = next(each for each in slopes if any(each))
        place = next(place for place, c in enumerate(slope) if c)
        step = gcd(*(int(period * c) for c in slope)) / (period * slope[place])
        point = [x * step * (index == place) for index in range(len(slope))]
    else:
        point = [x]
    lines = [POLYNOMIALS(form(*point)) for form in forms]
    # Signs change only at roots, and being an integer repeats with the period.
    starts = [0, *(start for line in lines for start in _near_roots(line))]
    points = {Integer(start + step) for start in starts for step in range(-period, period + 2)}
    return not any(all(line(t) >= 0 and line(t) in ZZ for line in lines) for t in points)


def _span_a_plane(vectors: list[list[Any]]) -> bool:
    return any(
        p * s != q * r
        for two in combinations(vectors, 2)
        for (p, r), (q, s) in combinations(zip(*two), 2)
    )


def _near_roots(polynomial: Any) -> list[Integer]:
    """Return some integers, among them one within 1 of each real root."""
    if polynomial.degree() < 1:
        return []
    bound = max(map(abs, polynomial.monic())).floor() + 2
    turns = _near_roots(polynomial.derivative())
    found = sorted({-bound, bound, *turns, *(turn + 1 for turn in turns)})
    for low, high in zip(found, found[1:]):
        sign = polynomial(low).sign()
        if sign != polynomial(high).sign():
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (middle, high) if polynomial(middle).sign() == sign else (low, middle)
            turns.append(low)
    return turns
