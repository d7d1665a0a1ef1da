r"""
Sums over all fillings
"""

from __future__ import annotations

from array import array
from collections import Counter
from itertools import permutations
from math import factorial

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


def placements(
    shape: tuple[int, ...], order: array, poll: Poll = None
) -> dict[tuple[int, int, int], int]:
    r"""
    Return how many fillings end with `k` in the cell `(i, j)`, by `(k, i, j)` and without zeros.

    After `k` slides only the relative order of the visited cells matters, and the next entry takes
    each of its `k + 1` ranks among them equally often. So one count for each standard filling of
    the visited cells is enough.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.exhaustive import placements
        sage: placements((2, 2), [1, 0, 1, 0])[3, 0, 1]
        12
    """
    states = Counter({tuple((-1,) * length for length in shape): 1})
    for k, (i, j) in enumerate(cells_in_order(shape, order)):
        earlier, states = states, Counter()
        for seen, (state, fillings) in enumerate(earlier.items()):
            for rank in range(k + 1):
                rows = [[entry + (entry >= rank) for entry in row] for row in state]
                rows[i][j] = rank
                slide(rows, i, j)
                states[tuple(map(tuple, rows))] += fillings
            if poll:
                poll((k + seen / len(earlier)) / len(order))
    counts: Counter[tuple[int, int, int]] = Counter()
    for state, fillings in states.items():
        for i, ranks in enumerate(state):
            for j, rank in enumerate(ranks):
                counts[rank + 1, i, j] += fillings
    return dict(counts)
