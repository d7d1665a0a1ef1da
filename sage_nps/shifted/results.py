r"""
From the kernel's ranks to Sage's shifted tableaux
"""

from __future__ import annotations

from array import array
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.inputs.fillings import Filling, unchecked
from sage_nps.runtime.extras import needs
from sage_nps.runtime.progress import progress_bar


def sorted_result(filling: Filling, ranks: array) -> Any:
    """Return the entries arranged by the sorted ``ranks``, in Sage's type if that can hold them."""
    shape, _, entries = filling
    if entries is None:
        rows = kernel.numbers(shape, ranks, Integer)
    else:
        rows = kernel.gather(shape, ranks, entries, 1)
        if not all(map(_is_positive_integer, entries)):
            return [list(row) for row in rows]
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
