r"""
Checks of the parameters of limit shapes: scalings, tolerances and levels
"""

from __future__ import annotations

import math
from typing import Any

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Expression

from sage_nps.inputs.kinds import as_list, shown
from sage_nps.inputs.options import choose
from sage_nps.limit_shape.arguments.reals import as_float, as_real
from sage_nps.limit_shape.geometry.exact_reals import sign, simplified
from sage_nps.runtime.interrupts import symbolic_work


@symbolic_work()
def row_exponent(p: Any) -> Any:
    r"""Return `1/p` for a rational `p \geq 1` or `p = \infty`."""
    size = as_float("p", p)
    if size == math.inf:
        return QQ(0)
    value = simplified(as_real("p", p)) if size > 0 else 0
    if not isinstance(value, (float, Rational)) or QQ(value) < 1:
        raise ValueError(f"p must be a rational number from 1 up, or oo, not {p}")
    return 1 / QQ(value)


@symbolic_work()
def as_size(n: Any) -> Any:
    """Return the number of cells in a leading term: a formula, or a real number from 0 up."""
    if isinstance(n, Expression) and n.variables():
        if n.is_relational():
            raise TypeError(f"n must be a number or a formula, not the relation {n}")
        return n
    if sign(n := as_real("n", n)) < 0:
        raise ValueError(f"n must not be negative, but is {n}")
    return n


def as_tolerance(tolerance: Any) -> float:
    """Return a tolerance as a float, from `10^{-14}` up to but not including 1."""
    if not 1e-14 <= as_float("the tolerance", tolerance) < 1:
        raise ValueError(f"the tolerance must be at least 1e-14 and less than 1, not {tolerance}")
    return float(tolerance)


def as_pair(name: str, value: Any) -> list[Any]:
    """Return the two items of a pair."""
    items = as_list(name, value)
    if len(items) != 2:
        raise ValueError(f"{name} must be a pair of numbers, not {shown(value)}")
    return items


def as_level(t: Any) -> float:
    r"""Return a level `0 < t \leq 1`: the share of the entries that a level curve encloses."""
    level = as_float("a level", t)
    if not 0 < level <= 1:
        raise ValueError(f"a level t must have 0 < t <= 1, unlike {t}")
    return level


def is_french(convention: Any) -> bool:
    """Return whether a convention is ``"french"`` or else ``"russian"``, in upper or lower case."""
    name = convention.lower() if isinstance(convention, str) else convention
    return choose("convention", name, ["russian", "french"]) == "french"
