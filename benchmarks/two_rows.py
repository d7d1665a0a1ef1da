"""
Speed of the formulas and proofs for two rows

Each is timed in a new process, since formulas and proofs are remembered.
"""

from __future__ import annotations

from collections.abc import Iterator

from measure import fresh

_SETUP = """
from sage_nps import TwoRowNPS
from sage_nps import nps_average_complexity
a, m = var("a m")

def term_by_term(b):
    t = polygen(QQ, "t")
    total, term = 0, -b / (t - b + 2)
    for k in range(1, b + 1):
        total += term
        term *= (k - b) * (2*k - 1) * 2*k / ((k + 1) * (t - b + 2*k + 1) * (t - b + 2*k + 2))
    return total
"""
# The theorem, and the longest proof.
_STATEMENTS = ("single_sum", "fixed_difference")


def rows() -> Iterator[tuple[str, float, str, float, str]]:
    """Yield (work, seconds, baseline, baseline seconds, target)."""
    yield (
        "formula for the rows (a, 500)",
        _seconds("TwoRowNPS(a, 500).average_complexity().unhold()"),
        "its sum, term by term",
        _seconds("term_by_term(500)"),
        "2 s",
    )
    for count, target in (10, "1 s"), (20, "15 s"):
        yield (
            f"closed form for {count} equal rows",
            _seconds(f"nps_average_complexity([m] * {count})"),
            f"the sums for {count} symbols, printed",
            _seconds(f"repr(nps_average_complexity(var('r', n={count})))"),
            target,
        )
    for statement in _STATEMENTS:
        work = f"TwoRowNPS.prove({statement!r})"
        check = _seconds("proof.verify()", f"proof = {work}")
        yield f"prove {statement}", _seconds(work), "its check alone", check, "10 s"


def _seconds(work: str, setup: str = "") -> float:
    return fresh(work, _SETUP + setup)[0]
