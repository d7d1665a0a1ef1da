r"""
Sums over all fillings
"""

from __future__ import annotations

from array import array
from collections import Counter
from itertools import permutations
from math import factorial

from sage_nps.kernel.plain.modular.polynomials import unpack
from sage_nps.kernel.plain.slides import sort
from sage_nps.kernel.rows import Poll, cells_in_order, slide


def total_exchanges(shape: tuple[int, ...], order: array, poll: Poll = None) -> int:
    r"""
    Sort every filling, and return the sum of the exchanges.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.exhaustive import total_exchanges
        sage: total_exchanges((2, 2), [1, 0, 1, 0])
        44
    """
    total, fillings = 0, factorial(len(order))
    for done, ranks in enumerate(permutations(range(1, len(order) + 1))):
        total += sort(shape, array("i", ranks), order)[2]
        if poll:
            poll(done / fillings)
    return total


def distribution(shape: tuple[int, ...], order: array, poll: Poll = None) -> list[int]:
    r"""
    Return how many fillings need 0, 1, 2, ... exchanges.

    After `k` slides only the relative order of the visited cells matters, and
    the next entry takes each of its `k + 1` ranks among them equally often. So
    one polynomial for each standard filling of the visited cells is enough.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.exhaustive import distribution
        sage: distribution((2, 2), [1, 0, 1, 0])
        [2, 7, 9, 5, 1]
    """
    # A polynomial is kept as its value at a power of two that exceeds every coefficient.
    width = factorial(len(order)).bit_length() // 8 + 1
    total = sum(_sort_all(shape, order, poll, 8 * width).values())
    return unpack(total, width)


def placements(
    shape: tuple[int, ...], order: array, poll: Poll = None
) -> dict[tuple[int, int, int], int]:
    r"""
    Return how many fillings end with `k` in the cell `(i, j)`, by `(k, i, j)` and without zeros.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.exhaustive import placements
        sage: placements((2, 2), [1, 0, 1, 0])[3, 0, 1]
        12
    """
    counts: Counter[tuple[int, int, int]] = Counter()
    for state, fillings in _sort_all(shape, order, poll, 0).items():
        for i, row in enumerate(state):
            for j, rank in enumerate(row):
                counts[rank + 1, i, j] += fillings
    return dict(counts)


def _sort_all(shape: tuple[int, ...], order: array, poll: Poll, bits: int) -> Counter:
    # For each result, the polynomial of its fillings at 2^bits.
    states = Counter({tuple((-1,) * length for length in shape): 1})
    for k, (i, j) in enumerate(cells_in_order(shape, order)):
        earlier, states = states, Counter()
        for seen, (state, polynomial) in enumerate(earlier.items()):
            for rank in range(k + 1):
                rows = [[entry + (entry >= rank) for entry in row] for row in state]
                rows[i][j] = rank
                exchanges = len(slide(rows, i, j)) - 1
                states[tuple(map(tuple, rows))] += polynomial << bits * exchanges
            if poll:
                poll((k + seen / len(earlier)) / len(order))
    return states
