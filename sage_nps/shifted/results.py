r"""
From the kernel's ranks to Sage's shifted tableaux
"""

from __future__ import annotations

from array import array
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps.inputs.fillings import Filling, unchecked
from sage_nps.runtime.extras import needs
from sage_nps.runtime.progress import progress_bar


def plain_rows(filling: Filling, ranks: array) -> list[list[Any]]:
    """Return the entries arranged by ``ranks``. Sage has no type for an unsorted filling."""
    return [list(row) for row in filling.arranged(ranks)]


def sorted_result(filling: Filling, ranks: array) -> Any:
    """Return the entries arranged by the sorted ``ranks``, in Sage's type if that can hold them."""
    if not all(map(_is_positive_integer, filling.entries or ())):
        return plain_rows(filling, ranks)
    rows = filling.arranged(ranks)
    with needs("shifted tableaux", "passagemath-combinat"):
        from sage.combinat.shifted_primed_tableau import PrimedEntry, ShiftedPrimedTableaux

    done = 0
    with progress_bar("building the tableau") as report:
        for i, row in enumerate(rows):
            rows[i] = tuple([PrimedEntry(None, entry + entry) for entry in row])
            done += len(row)
            report(done / len(ranks))
    return unchecked(ShiftedPrimedTableaux(), rows, preprocessed=True)


def _is_positive_integer(entry: Any) -> bool:
    return type(entry) in (Integer, Rational) and entry > 0 and entry.denominator() == 1
