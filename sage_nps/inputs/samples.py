r"""
Reading what is drawn by its entries: any tableau, or one sample of an array
"""

from __future__ import annotations

from itertools import chain
from numbers import Real
from typing import Any

from sage.rings.integer import Integer

from sage_nps import kernel
from sage_nps.inputs.fillings import as_filling, as_rows
from sage_nps.inputs.kinds import is_kind
from sage_nps.kernel.diagrams import Diagram, ShiftedDiagram

_LARGEST = 1e300


def as_values(tableau: Any) -> tuple[Diagram, Any]:
    """Return the diagram, and row after row its entries as numbers, or else their ranks."""
    kind: type[Diagram]
    if is_kind(tableau, "sage.ShiftedPrimedTableau"):
        given = [[x and int(x.integer()) - x.is_primed() / 2 for x in row] for row in tableau]
        kind = ShiftedDiagram
    else:
        given, kind = _without_padding(tableau)
    shape, rows = as_rows("the tableau", given, kind)
    if (integers := kernel.small_integers(rows, (Integer, int))) is not None:
        return shape, integers
    entries = list(chain.from_iterable(rows))
    kinds = set(map(type, entries))
    if all(issubclass(each, Real) and each is not bool for each in kinds):
        if all(-_LARGEST < entry < _LARGEST for entry in entries):
            return shape, list(map(float, entries))
    return shape, as_filling(rows, "the tableau", kind).ranks


def _without_padding(tableau: Any) -> tuple[Any, type[Diagram]]:
    r"""
    Return the rows of one sample of an array and its kind of diagram, and all else as it is.

    A NumPy array is such a sample if its zeros lie around a straight or a shifted diagram of
    positive entries that do not fall along its rows. In any other, a zero is an entry.
    """
    is_plain = not is_kind(tableau, "numpy.matrix", "numpy.MaskedArray")
    if not (is_kind(tableau, "numpy.ndarray") and is_plain and tableau.dtype.kind in "iuf"):
        return tableau, Diagram
    if tableau.ndim == 3:
        raise ValueError("the tableau must be one sample, such as A[0], but the array has 3 axes")
    if tableau.ndim == 2 and (tableau >= 0).all():
        lengths = (tableau > 0).sum(axis=1).tolist()
        for kind in Diagram, ShiftedDiagram:
            rows = [row[i * kind.indent :][:n] for i, (row, n) in enumerate(zip(tableau, lengths))]
            is_diagram = all(n and n + kind.indent <= m for m, n in zip(lengths, lengths[1:]))
            if is_diagram and list(map(len, rows)) == lengths and all(map(_is_a_row, rows)):
                return [row.tolist() for row in rows], kind
    return tableau, Diagram


def _is_a_row(row: Any) -> bool:
    return bool(row.all() and (row[:-1] <= row[1:]).all())
