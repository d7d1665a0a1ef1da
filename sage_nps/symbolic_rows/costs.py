r"""
How large a formula for symbolic rows may be
"""

from __future__ import annotations

from sage.rings.integer import Integer

from sage_nps.runtime.limits import TooLargeError, require

# This many rows have 190 pairs, whose sums print as some 290,000 characters.
_MOST_ROWS = 20
_INSTEAD = "integers for the rows"


def require_sums(rows: int) -> None:
    """Refuse a formula with a sum for each pair of rows, if it is too large to be of use."""
    if rows > _MOST_ROWS:
        raise TooLargeError(
            f"a formula for {rows} rows has {rows * (rows - 1) // 2} sums, above the fixed limit "
            f"of {_MOST_ROWS} rows; use {_INSTEAD}"
        )
    require(f"a formula for {rows} rows", seconds=2e-4 * rows**3, instead=_INSTEAD)


def require_rational_function(lower_rows: list[Integer]) -> None:
    """Refuse to add up the formula if there are too many rows below the symbolic one."""
    rows, cells = len(lower_rows) + 1, int(sum(map(abs, lower_rows)))
    require(f"a formula for {rows} rows", seconds=2e-6 * rows**2 * (cells + rows), instead=_INSTEAD)
