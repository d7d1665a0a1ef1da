r"""
Reading choices, integers, and where to run
"""

from __future__ import annotations

import math
import operator
from collections.abc import Collection
from concurrent.futures import Executor
from numbers import Real
from typing import Any

from sage.structure.element import RingElement

from sage_nps.inputs.kinds import describe, is_kind, native, needs_main_thread, shown
from sage_nps.runtime.threads import require_main_thread
from sage_nps.runtime.workers import Workers


def choose(name: str, value: Any, choices: Collection[Any]) -> Any:
    """Return ``value`` if it is one of the ``choices``, which are strings or ``None``."""
    if (value is None or isinstance(value, str)) and value in choices:
        return value
    listed = ", ".join(map(repr, choices))
    raise ValueError(f"unknown {name} {shown(value)}; the choices are {listed}")


def as_flag(name: str, value: Any) -> bool:
    """Return a truth value, which may be given as 0, 1 or ``None``."""
    kinds = "builtins.int", "sage.Integer", "numpy.integer", "numpy.bool", "numpy.bool_"
    if value is None or (is_kind(value, *kinds) and value in (0, 1)):
        return bool(value)
    raise TypeError(f"{name} must be True or False, not {shown(value)}")


def as_integer(name: str, value: Any, minimum: int | None = None) -> int:
    """Return an integer of any kind as an ``int``."""
    number = value if type(value) is int else _integer(native(value))
    if number is None:
        is_clear = isinstance(value, (str, Real))
        raise TypeError(
            f"{name} must be an integer, not {(shown if is_clear else describe)(value)}"
        )
    if minimum is not None and number < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {number}")
    return number


def as_count(name: str, value: Any, minimum: int | None = None) -> int:
    """Return an integer as an ``int``, also if it is given as a real number such as ``1e6``."""
    value = native(value)
    is_number = isinstance(value, Real) or is_kind(value, "decimal.Decimal", "sage.AlgebraicReal")
    if is_number and not isinstance(value, int) and not is_residue(value):
        if needs_main_thread(value):
            require_main_thread(f"reading an algebraic number as {name}")
        try:
            # By difference, since SymPy's floats equal no integer.
            if math.isfinite(value) and not value - int(value):
                value = int(value)
        except (TypeError, ValueError, ArithmeticError):
            pass
    return as_integer(name, value, minimum)


def is_residue(value: Any) -> bool:
    """Return whether ``value`` lies in a ring of positive characteristic."""
    if not isinstance(value, RingElement):
        return False
    try:
        return bool(value.parent().characteristic() != 0)
    except (AttributeError, NotImplementedError):
        return False


def _integer(value: Any) -> int | None:
    if isinstance(value, bool) or is_residue(value):
        return None
    if is_kind(value, "sage.Expression"):
        return _integer(value.pyobject()) if value.is_numeric() else None
    try:
        number = operator.index(value)
    except (TypeError, ValueError):
        return None
    return number if number == value else None


def as_workers(threads: Any, executor: Any, progress: Any) -> Workers:
    """Check the arguments ``threads``, ``executor`` and ``progress``."""
    if progress is not None and not isinstance(progress, bool):
        raise ValueError(f"unknown progress {shown(progress)}; the choices are None, True, False")
    if executor is not None:
        if not isinstance(executor, Executor):
            raise TypeError(
                "executor must be a concurrent.futures.Executor, "
                f"such as a Dask client's get_executor(), not {describe(executor)}"
            )
        if threads is not None:
            raise ValueError("give threads or executor, not both: an executor has its own workers")
    if threads is not None:
        threads = as_count("threads", threads, minimum=1)
    return Workers(threads, executor, progress)
