"""
Speed of the formulas and proofs for two rows

Each is timed in a new process, since formulas and proofs are remembered.
"""

from __future__ import annotations

from collections.abc import Iterator

from measure import fresh

_SETUP = """
from sage_nps import TwoRowNPS
from sage_nps.two_row.formulas.exact_values import ExactEvaluator, x as unknown
from sage_nps.two_row.formulas.forms import SINGLE_SUM
a = var("a")
"""
# The theorem, and the longest proof.
_STATEMENTS = ("single_sum", "fixed_difference")


def rows() -> Iterator[tuple[str, float, str, float, str]]:
    """Yield (work, seconds, baseline, baseline seconds, target)."""
    yield (
        "formula for the rows (a, 500)",
        _seconds("TwoRowNPS(a, 500).average_complexity().unhold()"),
        "its sum, term by term",
        _seconds("ExactEvaluator().value(SINGLE_SUM, {'a': unknown, 'b': Integer(500)})"),
        "2 s",
    )
    for statement in _STATEMENTS:
        work = f"TwoRowNPS.prove({statement!r})"
        check = _seconds("proof.verify()", f"proof = {work}")
        yield f"prove {statement}", _seconds(work), "its check alone", check, "10 s"


def _seconds(work: str, setup: str = "") -> float:
    return fresh(work, _SETUP + setup)[0]
