r"""
Reading symbolic rows, and the choice of a formula for them
"""

from __future__ import annotations

from typing import Any

from sage.rings.integer import Integer
from sage.symbolic.ring import SR

from sage_nps.complexity.average import nps_average_complexity
from sage_nps.runtime.interrupts import symbolic_work
from sage_nps.symbolic.formula import Formula
from sage_nps.symbolic_rows import costs
from sage_nps.symbolic_rows.rational import rational_average
from sage_nps.symbolic_rows.sums import pair_sums, three_row_sums
from sage_nps.two_row.formulas.symbolic_values import from_exact, without_positive_poles
from sage_nps.two_row.results import LONGEST_RATIONAL, SHORT_ROW
from sage_nps.two_row.rows import row_length, rows_are_never_a_partition
from sage_nps.two_row.two_row_nps import TwoRowNPS


def average_formula(parts: list[Any]) -> Any:
    """Return the average as a formula in the symbols of the rows."""
    with symbolic_work():
        rows = [row_length(f"the length of row {i}", part) for i, part in enumerate(parts)]
        while rows and isinstance(rows[-1], Integer) and not rows[-1]:
            rows.pop()
        if any(not isinstance(row, Integer) for row in rows):
            return TwoRowNPS(rows).average_complexity() if len(rows) < 3 else _formula(rows)
    return nps_average_complexity(rows)  # the symbols have cancelled


def _formula(rows: list[Any]) -> Formula:
    first, *lower = rows
    is_rational = all(isinstance(row, Integer) for row in lower) and lower[0] <= LONGEST_RATIONAL
    if is_rational:
        costs.require_rational_function(lower)
    else:
        costs.require_sums(len(rows))
    if rows_are_never_a_partition(rows):
        raise ValueError(
            f"the rows {tuple(rows)} are no partition for any integers in place of the symbols"
        )
    if is_rational:
        write = from_exact if lower[0] <= SHORT_ROW else without_positive_poles
        expression = write(rational_average(lower), first)
    else:
        expression = (three_row_sums if len(rows) == 3 else pair_sums)([*map(SR, rows)])
    return Formula(expression, [tuple(rows)])
