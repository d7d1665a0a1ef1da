r"""
Loops on flat integer arrays

The kernel knows nothing of Sage. A compiled function first checks whatever it will
use as an index or a size (``checks.pyx``). The conventions:

- ``shape`` is a tuple of positive row lengths, or a ``Diagram``; only ``sort``, ``simulate``,
  ``fill_samples`` and the functions called ``shifted_...`` take a ``ShiftedDiagram``;
- ``ranks`` and ``hooks`` are arrays of type ``"i"``, row after row, the ranks being `1, \ldots, n`;
- ``order`` gives the row of each cell to visit, which is the last unvisited cell of that row;
- ``entries`` of a tabloid are an array of type ``"i"`` if ``max_entry`` is at most
  ``LARGEST_ENTRY``, and else a list, which only the Python versions take;
- ``key`` is an array of four 64-bit words that selects the random streams;
- ``poll`` is ``None`` or a function that is called now and then with the fraction done, and
  stops the work if it raises.

Each compiled function has a Python version in :mod:`sage_nps.kernel.plain` that returns the same,
up to rounding in ``ratio_integrals``. Only ``shifted_rows.py`` is one source for both.
This module is the one switch between them: if any compiled part is missing, all Python versions
are used.
"""

import warnings
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from sage_nps.kernel.modular.primes import LONGEST, PRIME_BITS, fourier_primes
from sage_nps.kernel.plain import tabloids as _plain_tabloids
from sage_nps.kernel.plain.tabloids import LARGEST_ENTRY

# Mypy skips the compiled modules, and so takes all types from the Python versions.
COMPILED = True
_compiled_tabloids: ModuleType
_sort_lanes: Callable[[], int]
_residue_variants: Callable[[], list[str]]
if not TYPE_CHECKING:
    try:
        from sage_nps.kernel import tabloids as _compiled_tabloids
        from sage_nps.kernel.arrays import (
            column_order,
            gather,
            is_permutation,
            is_sorted,
            numbers,
            rank_numbers,
            rearrange,
            small_integers,
            transpose,
        )
        from sage_nps.kernel.checks import check_hooks
        from sage_nps.kernel.exhaustive import placements, total_exchanges
        from sage_nps.kernel.inverse import unsort, unsort_many
        from sage_nps.kernel.modular.convolution import convolution_residues
        from sage_nps.kernel.modular.diagonals import diagonal_residues
        from sage_nps.kernel.modular.expansion import average_residues, coefficient_residues
        from sage_nps.kernel.modular.field import variants as _residue_variants
        from sage_nps.kernel.modular.shifted import shifted_residues
        from sage_nps.kernel.orders import distribution
        from sage_nps.kernel.ratios import ratio_integrals
        from sage_nps.kernel.sampling import fill_samples, hook_walk, random_ranks, simulate
        from sage_nps.kernel.shifted_walk import shifted_hook_walk
        from sage_nps.kernel.slides import slide_ends, sort, sort_many
        from sage_nps.kernel.small import SmallSorter
        from sage_nps.kernel.sorting.sorter import lanes as _sort_lanes
    except ImportError as error:
        COMPILED = False
        _remedy = (
            "this is the source folder, so start Sage elsewhere to get the installed package"
            if Path(__file__).with_name("slides.pyx").exists()
            else "reinstall it with a C compiler and Python's headers present"
        )
        warnings.warn(
            f"sage_nps has no compiled kernel ({error}) and uses its Python version, which "
            f"gives the same results far more slowly; {_remedy}",
            RuntimeWarning,
            stacklevel=2,
        )
if TYPE_CHECKING or not COMPILED:
    from sage_nps.kernel.plain.arrays import (
        column_order,
        gather,
        is_permutation,
        is_sorted,
        numbers,
        rank_numbers,
        rearrange,
        small_integers,
        transpose,
    )
    from sage_nps.kernel.plain.checks import check_hooks
    from sage_nps.kernel.plain.exhaustive import placements, total_exchanges
    from sage_nps.kernel.plain.inverse import unsort, unsort_many
    from sage_nps.kernel.plain.modular.convolution import convolution_residues
    from sage_nps.kernel.plain.modular.diagonals import diagonal_residues
    from sage_nps.kernel.plain.modular.expansion import average_residues, coefficient_residues
    from sage_nps.kernel.plain.modular.shifted import shifted_residues
    from sage_nps.kernel.plain.orders import distribution
    from sage_nps.kernel.plain.ratios import ratio_integrals
    from sage_nps.kernel.plain.sampling import fill_samples, hook_walk, random_ranks, simulate
    from sage_nps.kernel.plain.shifted_walk import shifted_hook_walk
    from sage_nps.kernel.plain.slides import slide_ends, sort, sort_many
    from sage_nps.kernel.plain.small import SmallSorter

# For the estimates of cost: the seconds of one step of an inner loop, of one exchange among the
# many of a large filling, and of a few operations on residues.
# Those of arm64 allow for what its 128-bit code takes on x86, beside AVX2.
STEP = 2e-9 if COMPILED else 4e-7
EXCHANGE = {8: 1.25e-9, 4: 1.5e-9}.get(_sort_lanes() if COMPILED else 0, 1.5 * STEP)
RESIDUE_STEP = (
    {"avx2": 1e-9, "128-bit": 1.9e-9, "portable": 5e-9}[_residue_variants()[-1]]
    if COMPILED
    else STEP
)


def tabloid_loops(max_entry: int) -> tuple[ModuleType, float]:
    """Return the fastest module ``tabloids`` for such entries, and its seconds for one move."""
    if COMPILED and max_entry <= LARGEST_ENTRY:
        return _compiled_tabloids, 5e-9
    return _plain_tabloids, 3e-7 + 1e-10 * max_entry.bit_length()


__all__ = [
    "COMPILED",
    "EXCHANGE",
    "LARGEST_ENTRY",
    "LONGEST",
    "PRIME_BITS",
    "RESIDUE_STEP",
    "STEP",
    "average_residues",
    "check_hooks",
    "coefficient_residues",
    "column_order",
    "convolution_residues",
    "diagonal_residues",
    "distribution",
    "fill_samples",
    "fourier_primes",
    "gather",
    "hook_walk",
    "is_permutation",
    "is_sorted",
    "numbers",
    "placements",
    "random_ranks",
    "ratio_integrals",
    "rearrange",
    "shifted_hook_walk",
    "shifted_residues",
    "simulate",
    "small_integers",
    "slide_ends",
    "sort",
    "tabloid_loops",
    "total_exchanges",
    "transpose",
    "unsort",
    "unsort_many",
    "sort_many",
    "rank_numbers",
    "SmallSorter",
]
