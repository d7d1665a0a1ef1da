r"""
Options, integers and sequences
"""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping, Set, Sized
from reprlib import repr as short_repr
from typing import Any

from sage.structure.element import RingElement

from sage_nps.limits import require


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
    raise ValueError(f"unknown {name} {short_repr(value)}; the choices are {listed}")


def as_integer(name: str, value: Any, minimum: int | None = None) -> int:
    r"""
    Return a Python, Sage or NumPy integer as an ``int``.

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
    try:
        number = None if isinstance(value, bool) else operator.index(value)
        # A symbolic 5/2 and a residue class have an __index__ too.
        if number is not None and (number != value or _is_residue(value)):
            number = None
    except (TypeError, ValueError):
        number = None
    if number is None:
        raise TypeError(f"{name} must be an integer, not {short_repr(value)}")
    if minimum is not None and number < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {number}")
    return number


def as_list(name: str, value: Any) -> list[Any]:
    r"""
    Return the items of an ordered collection as a new list.

    EXAMPLES::

        sage: from sage_nps.inputs.options import as_list
        sage: as_list("a row", range(3))
        [0, 1, 2]
        sage: as_list("a row", {1, 2})
        Traceback (most recent call last):
        ...
        TypeError: a row must be a list, not {1, 2}
    """
    if isinstance(value, (list, tuple)):
        return list(value)
    try:
        items = None if isinstance(value, (str, bytes, Set, Mapping)) else iter(value)
    except TypeError:
        items = None
    if items is None:
        raise TypeError(f"{name} must be a list, not {short_repr(value)}")
    require_items(name, value)
    # A row of a NumPy matrix is a matrix again, so iterating would not reach the entries.
    return value.tolist() if type(value).__module__.startswith("numpy") else list(items)


def require_items(name: str, *collections: Any) -> None:
    r"""
    Refuse lazy collections, such as ranges, that are too long to spell out.

    EXAMPLES::

        sage: from sage_nps.inputs.options import require_items
        sage: require_items("a row", range(10^12))
        Traceback (most recent call last):
        ...
        TooLargeError: a row with 1000000000000 items needs about 4e+07 MB, above the limit ...
    """
    try:
        count = sum(len(items) for items in collections if isinstance(items, Sized))
    except OverflowError:
        count = 2**63
    require(f"{name} with {count} items", memory=40 * count)


def _is_residue(value: Any) -> bool:
    return isinstance(value, RingElement) and value.parent().characteristic() != 0
