r"""
Ranking entries of any kind that has an order
"""

from __future__ import annotations

import heapq
import re
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from math import inf
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.real_double import RDF
from sage.structure.element import RingElement, parent

from sage_nps.inputs.kinds import (
    ELEMENTARY,
    describe,
    function_name,
    is_kind,
    is_residue,
    native,
    needs_main_thread,
    require_ranking,
    shown,
)
from sage_nps.runtime.extras import needs
from sage_nps.runtime.interrupts import (
    checkpoint,
    require_main_thread,
    symbolic_work,
    with_checkpoints,
)

# Gives the cell of the entry at a place, for an error message.
CellAt = Callable[[int], tuple[int, int]]

# Python cannot be interrupted inside one sort, so long lists are sorted in pieces.
_PIECE = 2**14
# A float with a larger exponent would fill the memory as a rational. It is left as it is.
_LARGEST_EXPONENT = 10**6
_ORDERED = {Integer, Rational, str}
# These compare item by item, but they stand here by mistake: the filling has a level too many.
_CONTAINERS = (
    *("builtins.list", "numpy.ndarray", "pandas.NDFrame", "sage.FreeModuleElement", "sage.Matrix"),
    *("sage.Tableau", "sage.SkewTableau", "sage.TableauTuple", "sage.ShiftedPrimedTableau"),
)
# Their "<" holds only where it is certain, although they need not convert to a float.
_CAUTIOUS = ("sage.Expression", "sage.RealIntervalFieldElement", "sage.RealBall")
_NUMERAL = re.compile(r"\s*[-+]?(\d+/0*[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,9})?)\s*")


def as_entry(entry: Any) -> Any:
    r"""
    Return a number of NumPy, PARI or GAP as Python's or Sage's, and any integer as Sage's.
    """
    if type(entry) in _ORDERED:
        return entry
    # NumPy's scalars compare through floats, which would merge large integers.
    entry = entry if type(entry) in (int, float) else native(entry)
    return Integer(entry) if type(entry) is int else entry


def exact_value(entry: Any) -> Any:
    r"""
    Return a fraction or a float of any library as a Sage rational, and all else as it is.

    Two kinds of number compare through a common type that rounds, or refuse to compare, or
    crash. As rationals they all compare rightly.

    EXAMPLES::

        sage: from decimal import Decimal
        sage: from sage_nps.inputs.entries import exact_value
        sage: [exact_value(x) for x in (0.1, Decimal("0.1"), float("-inf"), pi, "0.1")]
        [3602879701896397/36028797018963968, 1/10, -Infinity, pi, '0.1']
    """
    if type(entry) in (Integer, Rational):
        return entry
    if type(entry) is tuple:
        return tuple(map(exact_value, entry))
    if is_kind(entry, "sage.Expression"):
        return exact_value(entry.pyobject()) if entry.is_numeric() else entry
    if is_kind(entry, "sage.ComplexNumber", "sage.ComplexDoubleElement") and not entry.imag():
        return exact_value(entry.real())
    with suppress(TypeError, ValueError, ArithmeticError):  # an infinity or a NaN
        if ratio := _integer_ratio(entry):
            return Rational(tuple(map(int, ratio)))
    with suppress(TypeError, ValueError, ArithmeticError):
        if hasattr(entry, "__float__") and abs(float(entry)) == inf and entry == float(entry):
            return Infinity if float(entry) > 0 else -Infinity
    return entry


def _integer_ratio(number: Any) -> tuple[Any, Any] | None:
    """Return the numerator and the denominator, or ``None`` if there are none within reach."""
    if is_kind(number, "sympy.Rational"):
        return number.p, number.q
    if is_kind(number, "numpy.integer"):
        return number, 1
    if is_kind(number, "sympy.Float", "mpmath.mpf", "mpmath._mpf", "sage.mpf"):
        is_negative, mantissa, exponent, _ = number._mpf_
        if abs(exponent) > _LARGEST_EXPONENT or not mantissa and exponent:  # or it is not finite
            return None
        return (-1) ** is_negative * (mantissa << max(exponent, 0)), 1 << max(-exponent, 0)
    if isinstance(number, Decimal) and abs(number.adjusted()) > _LARGEST_EXPONENT:
        return None
    if is_kind(number, "sage.RealNumber"):
        is_huge = number and abs(number.sign_mantissa_exponent()[2]) > _LARGEST_EXPONENT
        return None if is_huge else number.exact_rational().as_integer_ratio()
    return number.as_integer_ratio() if hasattr(number, "as_integer_ratio") else None


def rising_places(cell_at: CellAt, entries: list[Any]) -> list[int]:
    r"""
    Return the places of the entries, smallest first, or raise unless they are in a strict order.
    """
    require_ranking(len(entries))
    kinds = {type(entry): entry for entry in entries}
    is_symbolic = any(is_kind(entry, "sage.Expression") for entry in kinds.values())
    with symbolic_work(when=is_symbolic):
        # Numbers of one kind and one precision compare exactly as they are.
        is_mixed = is_symbolic or tuple in kinds or len({id(parent(x)) for x in entries}) > 1
        values = list(map(exact_value, with_checkpoints(entries))) if is_mixed else entries
        if any(map(needs_main_thread, kinds.values())):
            return _rising_by_intervals(values)
        if set(kinds) - _ORDERED:
            _require_ordered(cell_at, entries)
        rising = _rising_by_comparison(cell_at, entries, values, is_symbolic)
    if any(issubclass(kind, (str, bytes)) for kind in kinds):
        _refuse_misordered_numerals([entries[place] for place in rising])
    return rising


def _require_ordered(cell_at: CellAt, entries: list[Any]) -> None:
    """Raise unless each entry is of a kind that has an order."""
    for place, entry in enumerate(entries):
        if type(entry) is float and entry == entry:
            continue
        checkpoint()
        if is_kind(entry, *_CONTAINERS):
            raise TypeError(f"cell {cell_at(place)} holds {describe(entry)}, not one entry")
        if (reason := _why_unordered(entry)) is not None:
            raise ValueError(
                f"the entry {shown(entry)} in cell {cell_at(place)} "
                f"does not compare with anything{reason}"
            )


def _rising_by_comparison(
    cell_at: CellAt, entries: list[Any], values: list[Any], is_symbolic: bool
) -> list[int]:
    """Return the places by rising ``values``; an error names the ``entries`` at fault."""

    def at(place: int) -> str:
        return f"{shown(entries[place])} in cell {cell_at(place)}"

    def incomparable(*places: int) -> str:
        first, second = map(at, sorted(places))
        return f"the entries {first} and {second} do not compare"

    class Compared(int):
        def __lt__(self, other: Any) -> bool:
            checkpoint()
            try:
                return bool(values[self] < values[other])
            except (TypeError, ValueError, ArithmeticError, NotImplementedError) as error:
                raise TypeError(incomparable(int(self), int(other))) from error

    try:
        rising = _sorted_places(len(entries), Compared if is_symbolic else values.__getitem__)
    except (TypeError, ValueError, ArithmeticError, NotImplementedError):
        rising = _sorted_places(len(entries), Compared)  # slower, but it names the cells
    pairs = zip(rising, rising[1:])
    for low, high in with_checkpoints(pairs) if is_symbolic else pairs:
        if not values[low] < values[high]:
            if values[low] == values[high]:
                first, second = (cell_at(place) for place in sorted((low, high)))
                raise ValueError(
                    f"the entry {shown(entries[low])} is repeated, in cells {first} and {second}"
                )
            raise ValueError(incomparable(low, high))
    return rising


def _sorted_places(count: int, key: Any) -> list[int]:
    places = range(count)
    pieces = [sorted(places[k : k + _PIECE], key=key) for k in places[::_PIECE]]
    return list(heapq.merge(*pieces, key=key))


def _why_unordered(entry: Any) -> str | None:
    """Return ``None`` if an entry can be compared, and else the end of the error message."""
    if type(entry) in _ORDERED:
        return None
    if entry is None or is_kind(entry, "pandas.NAType", "pandas.NaTType"):
        return ""
    # Sage gives many rings an arbitrary "<", so that their elements can be listed.
    is_in_ring = isinstance(entry, RingElement) and not is_kind(entry, *_CAUTIOUS)
    is_in_field = is_kind(entry, "sage.NumberFieldElement")
    if is_residue(entry) or is_in_field and not RDF.has_coerce_map_from(entry.parent()):
        return f": {entry.parent()} has no order"
    if not (is_in_ring or hasattr(entry, "__float__") or isinstance(entry, complex)):
        return None
    try:
        number = complex(entry)
    except OverflowError:
        return None
    except (TypeError, ValueError, ArithmeticError, NotImplementedError):
        return f": {entry.parent()} has no order" if is_in_ring else None
    # Some of Sage's NaNs equal themselves, and its complex numbers compare as pairs.
    imag = getattr(entry, "imag", number.imag)
    is_complex = number.imag != 0 and bool((imag() if callable(imag) else imag) != 0)
    return "" if number != number or is_complex else None


def _rising_by_intervals(entries: list[Any]) -> list[int]:
    """Rank algebraic numbers outside the main thread, by intervals: these settle all but ties."""
    with needs("comparing algebraic numbers"):
        from sage.rings.real_mpfi import RealIntervalField

    if all(map(_has_enclosure, entries)):
        try:
            intervals = [*map(RealIntervalField(256), entries)]
        except (TypeError, ValueError):
            pass
        else:
            rising = _sorted_places(len(entries), intervals.__getitem__)
            is_strict = all(intervals[a] < intervals[b] for a, b in zip(rising, rising[1:]))
            if is_strict and not any(interval.is_NaN() for interval in intervals):
                return rising
    require_main_thread("comparing these entries")
    raise AssertionError("only other threads rank by intervals")


def _has_enclosure(entry: Any) -> bool:
    """Return whether an entry converts to an interval without a call of PARI."""
    if not is_kind(entry, "sage.Expression"):
        reals = ("sage.Integer", "sage.Rational", "sage.RealNumber", "sage.RealDoubleElement")
        return is_kind(entry, *reals, "builtins.float", "sage.AlgebraicReal")
    if entry.operator() is None:
        return not entry.is_numeric() or _has_enclosure(entry.pyobject())
    is_elementary = function_name(entry.operator()) in ELEMENTARY
    return is_elementary and all(map(_has_enclosure, entry.operands()))


def _refuse_misordered_numerals(rising: list[Any]) -> None:
    """Raise if strings such as ``"10"`` and ``"9"`` are ordered otherwise than their numbers."""
    last = None
    for entry in rising:
        text = entry.decode("latin-1") if isinstance(entry, bytes) else entry
        if not isinstance(text, str) or len(text) > 1000 or not _NUMERAL.fullmatch(text):
            continue
        number: Any = Fraction(text) if "/" in text else Decimal(text)
        if last is not None and not last[1] < number:
            raise ValueError(
                f"the entries are strings, and these numerals are not compared as numbers: "
                f"{shown(last[0])} comes before {shown(entry)}; convert them first, as with ZZ"
            )
        last = entry, number
