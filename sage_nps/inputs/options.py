r"""
Options and integers
"""

from __future__ import annotations

import math
import operator
from collections.abc import Iterable
from concurrent.futures import Executor
from numbers import Real
from typing import Any

from sage.structure.element import RingElement

from sage_nps.inputs.kinds import describe, is_kind, native, needs_main_thread, shown
from sage_nps.runtime.system import usable_cores
from sage_nps.runtime.threads import require_main_thread
from sage_nps.runtime.workers import Workers


def choose(name: str, value: Any, choices: Iterable[Any]) -> Any:
    r"""
    Return ``value`` if it is one of the ``choices``, which are strings or ``None``.

    EXAMPLES::

        sage: from sage_nps.inputs.options import choose
        sage: choose("order", "row", ["column", "row"])
        'row'
        sage: choose("order", "rows", ["column", "row"])
        Traceback (most recent call last):
        ...
        ValueError: unknown order 'rows'; the choices are 'column', 'row'
    """
    choices = list(choices)
    if (value is None or isinstance(value, str)) and value in choices:
        return value
    listed = ", ".join(map(repr, choices))
    raise ValueError(f"unknown {name} {shown(value)}; the choices are {listed}")


def as_integer(name: str, value: Any, minimum: int | None = None) -> int:
    r"""
    Return an integer of any kind as an ``int``.

    EXAMPLES::

        sage: from sage_nps.inputs.options import as_integer
        sage: as_integer("samples", 6 / 2, minimum=1)
        3
        sage: as_integer("samples", 2.5)
        Traceback (most recent call last):
        ...
        TypeError: samples must be an integer, not 2.50000000000000
        sage: as_integer("samples", 0, minimum=1)
        Traceback (most recent call last):
        ...
        ValueError: samples must be at least 1, not 0
    """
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
    r"""
    Return any real number that is exactly an integer as an ``int``.

    EXAMPLES::

        sage: from sage_nps.inputs.options import as_count
        sage: as_count("samples", 1e3)
        1000
        sage: as_count("samples", 1e-3)
        Traceback (most recent call last):
        ...
        TypeError: samples must be an integer, not 0.00100000000000000
    """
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
    r"""
    Return whether ``value`` lies in a ring of positive characteristic.

    EXAMPLES::

        sage: from sage_nps.inputs.options import is_residue
        sage: is_residue(mod(3, 7)), is_residue(3), is_residue(oo)
        (True, False, False)
    """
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
    threads = usable_cores() if threads is None else as_count("threads", threads, minimum=1)
    return Workers(threads, executor, progress)
