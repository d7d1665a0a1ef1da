r"""
From the kernel's ranks to Sage's shifted tableaux
"""

from __future__ import annotations

from array import array
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.inputs.costs import require_cells
from sage_nps.inputs.fillings import Filling, unchecked
from sage_nps.kernel.diagrams import Shape
from sage_nps.runtime.extras import needs
from sage_nps.runtime.limits import require
from sage_nps.runtime.progress import progress_bar


def require_shifted_cells(shape: Shape) -> None:
    r"""
    Refuse a shape whose tableau would pass the limits. Sage makes an object for each entry.

    EXAMPLES::

        sage: from sage_nps.shifted.results import require_shifted_cells
        sage: require_shifted_cells((2 * 10^7,))
        Traceback (most recent call last):
        ...
        TooLargeError: a shifted tableau of 20000000 cells needs about ... MB, above the limit ...
    """
    require_cells(shape)
    require(f"a shifted tableau of {sum(shape)} cells", 2e-6 * sum(shape), 500 * sum(shape))


def sorted_result(filling: Filling, ranks: array) -> Any:
    r"""
    Return the entries arranged by the sorted ``ranks``, in Sage's type if that can hold them.

    EXAMPLES::

        sage: from array import array
        sage: from sage_nps.inputs.fillings import as_filling
        sage: from sage_nps.shifted.results import sorted_result
        sage: [sorted_result(as_filling([row]), array("i", [1, 2])) for row in ([7, 5], [7, 0])]
        [[(5, 7)], [[0, 7]]]
    """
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
