r"""
Loops on flat integer arrays

The kernel knows nothing of Sage. A compiled function first checks whatever it will
use as an index or a size (``checks.pyx``). The conventions:

- ``shape`` is a tuple of positive row lengths, or a ``Diagram``; only ``sort``, ``simulate`` and
  ``shifted_hook_walk`` take a ``ShiftedDiagram``;
- ``ranks`` and ``hooks`` are arrays of type ``"i"``, row after row, the ranks being `1, \ldots, n`;
- ``order`` gives the row of each cell to visit, which is the last unvisited cell of that row;
- ``entries`` of a tabloid are an array of type ``"i"`` if ``max_entry`` is at most
  ``LARGEST_ENTRY``, and else a list, which only the twins take;
- ``key`` is an array of four 64-bit words that selects the random streams;
- ``poll`` is ``None`` or a function that is called now and then with the fraction done, and
  stops the work if it raises.

Each compiled function has a twin in :mod:`sage_nps.kernel.plain` that returns the same.
"""

import warnings
from pathlib import Path
from types import ModuleType

from sage_nps.kernel.plain import tabloids as _plain_tabloids
from sage_nps.kernel.plain.tabloids import LARGEST_ENTRY

try:
    from sage_nps.kernel import tabloids as _compiled_tabloids
    from sage_nps.kernel.arrays import (
        column_order,
        gather,
        is_permutation,
        is_sorted,
        numbers,
        rearrange,
        small_integers,
        transpose,
    )
    from sage_nps.kernel.checks import check_hooks
    from sage_nps.kernel.exhaustive import distribution, placements, total_exchanges
    from sage_nps.kernel.inverse import unsort
    from sage_nps.kernel.sampling import fill_samples, hook_walk, random_ranks, simulate
    from sage_nps.kernel.shifted_walk import shifted_hook_walk
    from sage_nps.kernel.slides import sort
    from sage_nps.kernel.sorting.sorter import variants as _variants

    COMPILED = True
except ImportError as error:
    from sage_nps.kernel.plain.arrays import (
        column_order,
        gather,
        is_permutation,
        is_sorted,
        numbers,
        rearrange,
        small_integers,
        transpose,
    )
    from sage_nps.kernel.plain.checks import check_hooks
    from sage_nps.kernel.plain.exhaustive import distribution, placements, total_exchanges
    from sage_nps.kernel.plain.inverse import unsort
    from sage_nps.kernel.plain.sampling import fill_samples, hook_walk, random_ranks, simulate
    from sage_nps.kernel.plain.shifted_walk import shifted_hook_walk
    from sage_nps.kernel.plain.slides import sort

    COMPILED = False
    _remedy = (
        "this is the source folder, so start Sage elsewhere to get the installed package"
        if Path(__file__).with_name("slides.pyx").exists()
        else "reinstall it with a C compiler and Python's headers present"
    )
    warnings.warn(
        f"sage_nps has no compiled kernel ({error}) and uses its Python version, which gives the "
        f"same results far more slowly; {_remedy}",
        RuntimeWarning,
        stacklevel=2,
    )

# Seconds for one step of an inner loop, and for one exchange among the many of a large filling.
# They only feed cost estimates.
STEP = 2e-9 if COMPILED else 4e-7
EXCHANGE = 1.25e-9 if COMPILED and "strided" in _variants() else 1.5 * STEP


def tabloid_loops(max_entry: int) -> tuple[ModuleType, float]:
    """Return the fastest module ``tabloids`` for such entries, and its seconds for one move."""
    if COMPILED and max_entry <= LARGEST_ENTRY:
        return _compiled_tabloids, 5e-9
    return _plain_tabloids, 3e-7 + 1e-10 * max_entry.bit_length()


__all__ = [
    "COMPILED",
    "EXCHANGE",
    "LARGEST_ENTRY",
    "STEP",
    "check_hooks",
    "column_order",
    "distribution",
    "fill_samples",
    "gather",
    "hook_walk",
    "is_permutation",
    "is_sorted",
    "numbers",
    "placements",
    "random_ranks",
    "rearrange",
    "shifted_hook_walk",
    "simulate",
    "small_integers",
    "sort",
    "tabloid_loops",
    "total_exchanges",
    "transpose",
    "unsort",
]
