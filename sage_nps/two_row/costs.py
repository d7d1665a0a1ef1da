r"""
Estimates of time and memory for the formulas and proofs on two rows

Each function raises ``TooLargeError`` if the work exceeds the limits. The constants are fitted to
timings. The estimates are rational numbers, since a float could overflow.
"""

from __future__ import annotations

from typing import Any

from sage.rings.integer import Integer

from sage_nps.runtime.limits import require
from sage_nps.two_row.formulas.forms import S0
from sage_nps.two_row.formulas.trees import subexpressions

# On longer rows, one operation of a formula can take too long for an interrupt to wait for it.
LONGEST_ROW_TO_HOLD = 10**5


def require_expansion(name: str, terms: Integer) -> None:
    """Refuse to expand a symbolic row length if the result could have too many terms."""
    require(f"expanding {name}", terms**2 / 10**5, instead="a plain symbol")


def require_proof(symbolic: bool = False) -> None:
    """Refuse to find or check a proof if the limit on time is too short for one."""
    require("a proof", seconds=10 if symbolic else 1, instead="the formula alone")


def require_at_integers(form: str, a: Integer, b: Integer) -> None:
    """Refuse a form other than the single sum if it is too costly on the shape `(a, b)`."""
    n = a + b
    terms = {
        "double_sums": a * (2 * b + 1),
        "nested_sums": 4 * b,
        "fixed_difference": 4 * (a - b),
        "equal_rows": 0,
    }[form]
    bits = n if form == "double_sums" else terms * n.nbits() // 32
    require(
        f"the form {form!r}",
        seconds=(terms * (10**5 + 60 * bits) + 10 * n * n.nbits() ** 2) / 10**9,
        memory=n * n if form == "double_sums" else 30 * n,
        instead="the form 'single_sum'",
    )


def require_without_sums(formula: Any, length: Any) -> None:
    """Refuse to add up the sums of a formula with a symbol in it, if they are too long."""
    n = Integer(length)
    is_single_sum = any(part.label is S0 for part in subexpressions(formula))
    require(
        "this formula without sums",
        seconds=n**3 / (10**8 if is_single_sum else 10**6),
        memory=100 * n**2 * n.nbits(),
        instead="integers for both rows, or symbols for both",
    )
