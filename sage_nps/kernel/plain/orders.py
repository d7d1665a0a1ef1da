r"""
The distribution of the exchanges, by a sweep over the orders that remain
"""

from __future__ import annotations

from array import array
from functools import cache
from itertools import accumulate
from math import factorial, log2

from sage_nps.kernel.plain.modular.polynomials import unpack
from sage_nps.kernel.rows import Poll

# A state has a byte for the row of each cell, and the compiled limbs need room for their carries.
MOST_ROWS, MOST_CELLS = 255, 2**15


def distribution(
    shape: tuple[int, ...],
    order: array,
    whole: bool = True,
    memory: float = 1e300,
    poll: Poll = None,
) -> list[int]:
    r"""
    Return how many fillings need 0, 1, 2, ... exchanges.

    Unless ``whole``, return only the first three Taylor coefficients of that polynomial at `q = 1`.
    Raise a ``MemoryError`` if the states would take more bytes than ``memory``.

    Taking the smallest entry away leaves a smaller skew shape with another order of visits, as
    :doc:`/proofs/distribution` shows. A state is that order: the row of each cell, from the last
    visited to the first. It carries the polynomial of all the ways in which it has arisen.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.orders import distribution
        sage: distribution((2r, 2r), [1, 0, 1, 0]), distribution((2r, 2r), [1, 0, 1, 0], False)
        ([2, 7, 9, 5, 1], [24, 44, 30])
    """
    # A polynomial is kept as its value at a power of two that exceeds every coefficient.
    size = sum(shape)
    width = (factorial(size) * size**4).bit_length() // 8 + 1
    base = 1 << 8 * width

    @cache
    def factor(steps: int, length: int) -> int:
        powers = range(steps, steps + length)
        return sum(base**e if whole else pow(1 + base, e, base**3) for e in powers)

    level, mask = {bytes([*order][::-1]): 1}, -1 if whole else base**3 - 1
    for done in range(size):
        earlier, level, count = level, {}, len(level)
        while earlier:
            state, value = earlier.popitem()
            for key, steps, length in erasures(shape, state):
                level[key] = level.get(key, 0) + (value * factor(steps, length) & mask)
            if (len(earlier) + len(level)) * (150 + size + value.bit_length() / 7.5) > memory:
                raise MemoryError
            if poll:
                poll((done + 1 - (len(earlier) + 1) / count) / size)
    counts = unpack(level[b""] & mask, width)
    return counts if whole else [*counts, 0, 0][:3]


def erasures(shape: tuple[int, ...], state: bytes) -> list[tuple[bytes, int, int]]:
    r"""
    Return for each run of cells the order that is left, the steps of the first hole, and its
    length.

    A *run* consists of cells that are visited in turn and touch. A hole in any of them first moves
    along the run, so all leave the same order.
    """
    unplaced, label = list(shape), {}
    for k in reversed(range(len(state))):
        unplaced[state[k]] -= 1
        label[state[k], unplaced[state[k]]] = k
    runs: list[tuple[bytes, int, int]] = []
    for (i, j), k in reversed(label.items()):
        if k and k - 1 in (label.get((i - 1, j)), label.get((i, j - 1))):
            runs[-1] = (*runs[-1][:2], runs[-1][2] + 1)
            continue
        moved, distance = bytearray(state[:k] + state[k + 1 :]), i + j
        while max(up := label.get((i - 1, j), -1), left := label.get((i, j - 1), -1)) >= 0:
            if up > left:
                moved[up] += 1
            i, j = (i - 1, j) if up > left else (i, j - 1)
        runs.append((bytes(moved), distance - i - j, 1))
    return runs


def level_sizes(shape: tuple[int, ...], whole: bool) -> tuple[int, list[tuple[int, int]]]:
    r"""
    Return the bits of a limb in the compiled sweep, and the terms and limbs of each level.

    A limb has room for all that can arrive: an order arises from at most `rn` holes, given by the
    row in which the hole ended and by its former label. The first `k` holes start at most at the
    largest distance `i + j`, and end in `k` different cells, which bounds the degree.
    """
    size = sum(shape)
    distances = sorted(i + j for i, length in enumerate(shape) for j in range(length))
    longest = max(distances, default=0)
    weight = 2 if whole else 1 + longest + longest**2 // 2
    bits = 62 - (len(shape) * size * weight).bit_length()
    spare = 1 if whole else 1 + 2 * log2(1 + size * longest)
    logs = accumulate(map(log2, range(size, 0, -1)), initial=spare)
    degrees = accumulate((longest - distance for distance in distances), initial=0)
    return bits, [(d + 2 if whole else 3, int(log // bits) + 1) for d, log in zip(degrees, logs)]
