r"""
Reading what a picture colours by its values: a tableau of any kind, or an array
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from math import nan
from numbers import Real
from typing import Any, NamedTuple

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.inputs.entries import as_entry, exact_value, rising_places
from sage_nps.inputs.fillings import as_rows, is_numeric_table, rows_within, smallest_diagram
from sage_nps.inputs.kinds import is_kind, require_cells, require_list, shown
from sage_nps.kernel.diagrams import Diagram, ShiftedDiagram

# Values beyond this, or all below its inverse, are too near the end of a double's range to draw.
_LARGEST = 10**300


class Values(NamedTuple):
    """A diagram, and its ``numbers`` row after row, in units of `10^{exponent}`. NaN is blank."""

    shape: Diagram
    numbers: Sequence[float]
    exponent: int = 0


def as_values(tableau: Any) -> Values:
    """Return the diagram and its entries as floats, or as their ranks if they are no numbers."""
    if is_kind(tableau, "numpy.ndarray") and tableau.ndim == 3:
        raise ValueError("the tableau must be one sample, such as A[0], but the array has 3 axes")
    if is_numeric_table(tableau):
        shape = _diagram_of_array(tableau)
        require_cells(shape)
        rows: Any = rows_within(tableau, shape, shape.indent)
    elif is_kind(tableau, "sage.ShiftedPrimedTableau"):
        rows = [[x and int(x.integer()) - x.is_primed() / 2 for x in row] for row in tableau]
        shape = ShiftedDiagram(map(len, rows))
    else:
        shape, rows = as_rows("the tableau", tableau, may_be_skew=True)
    if (integers := kernel.small_integers(list(map(tuple, rows)), (Integer, int))) is not None:
        return Values(shape, integers)
    entries = [nan if entry is None else entry for entry in chain.from_iterable(rows)]
    if all(issubclass(each, Real) and each is not bool for each in set(map(type, entries))):
        return _scaled(shape, entries)
    return Values(shape, _ranks(shape, entries))


def _diagram_of_array(table: Any) -> Diagram:
    """Return the smallest diagram that holds the unmasked values, or else the nonzero ones."""
    require_list("the array", table.size)
    if is_kind(table, "numpy.MaskedArray"):
        is_used = ~(table.mask | (table.data != table.data))
    elif (is_blank := table.__array__() != table.__array__())[-1:, :1].any() or is_blank[
        -1:, -1:
    ].any():
        is_used = ~is_blank  # padded with NaN, so a zero is a value
    else:
        is_used = table.__array__() != 0
    diagrams = (smallest_diagram(is_used, kind) for kind in (Diagram, ShiftedDiagram))
    return min((each for each in diagrams if each is not None), key=sum)


def _scaled(shape: Diagram, entries: list[Any]) -> Values:
    """Return real numbers as floats, divided by a power of ten if they are too large or small."""
    # Some of Sage's NaNs equal themselves, but none is at least 0 in absolute value.
    sizes = [size for size in map(abs, entries) if size >= 0 and size == size]
    largest = exact_value(as_entry(max(sizes, default=0)))
    if not isinstance(largest, (Integer, Rational)):
        place = next(k for k, entry in enumerate(entries) if abs(entry) == max(sizes))
        raise ValueError(
            f"the value {shown(entries[place])} in cell {shape.cell_at(place)} has no colour; "
            "mask it, or put NaN in its place"
        )
    if not largest or 1 / Integer(_LARGEST) < largest < _LARGEST:
        return Values(shape, list(map(float, entries)))
    exponent = largest.numerator().ndigits() - largest.denominator().ndigits()
    exact, unit = (exact_value(as_entry(entry)) for entry in entries), Integer(10) ** exponent
    scaled = [float(x / unit) if isinstance(x, (Integer, Rational)) else nan for x in exact]
    return Values(shape, scaled, int(exponent))


def _ranks(shape: Diagram, entries: list[Any]) -> list[float]:
    """Return the rank of each entry from 1, and NaN for a blank one."""
    places = [k for k, entry in enumerate(entries) if entry is not nan]
    rising = rising_places(
        lambda k: shape.cell_at(places[k]), [as_entry(entries[k]) for k in places]
    )
    ranks = [nan] * len(entries)
    for rank, k in enumerate(rising, 1):
        ranks[places[k]] = rank
    return ranks
