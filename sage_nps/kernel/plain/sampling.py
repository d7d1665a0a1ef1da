r"""
Random fillings and the hook walk
"""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate
from typing import Any

from sage_nps.kernel.diagrams import indent_of
from sage_nps.kernel.plain.generator import below, stream
from sage_nps.kernel.plain.shifted_walk import shifted_walk
from sage_nps.kernel.plain.slides import sort
from sage_nps.kernel.rows import Poll, flatten, split


def random_ranks(size: int, key: array, number: int = 0) -> array:
    r"""
    Return a uniform permutation of ``1, ..., size`` from one stream of the key.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.sampling import random_ranks
        sage: sorted(random_ranks(4r, [1, 2, 3, 4]))
        [1, 2, 3, 4]
    """
    words = stream(key, number)
    ranks = array("i", [0]) * size
    for k in range(size):
        other = below(words, k + 1)
        ranks[k] = ranks[other]
        ranks[other] = k + 1
    return ranks


def simulate(
    shape: tuple[int, ...], order: array, key: array, start: int, stop: int, poll: Poll = None
) -> array:
    r"""
    Return the exchanges that the random fillings numbered ``start, ..., stop - 1`` need.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.sampling import simulate
        sage: sorted(set(simulate((2, 1), [0, 1, 0], [1, 2, 3, 4], 0, 50)))
        [0, 1]
    """
    counts = array("Q")

    def report(done: float) -> None:
        if poll:
            poll((len(counts) + done) / (stop - start))

    for number in range(start, stop):
        counts.append(sort(shape, random_ranks(len(order), key, number), order, poll=report)[2])
    return counts


def hook_walk(shape: tuple[int, ...], key: array, poll: Poll = None) -> array:
    r"""
    Return the ranks of a uniform standard tableau, by the Greene--Nijenhuis--Wilf walk.

    From a uniform empty cell, jump to a uniform other cell of its hook until a
    corner is reached. That corner gets the largest rank left.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.sampling import hook_walk
        sage: list(hook_walk((2, 2), [1, 2, 3, 4])) in ([1, 2, 3, 4], [1, 3, 2, 4])
        True
    """
    return _walk(shape, stream(key, 0), poll)


def fill_samples(
    shape: tuple[int, ...], order: array | None, key: array, start: int, out: Any, poll: Poll = None
) -> None:
    r"""
    Write the uniform tableaux numbered from ``start`` into ``out``, each in its bounding box.

    They come from sorting in this order, or without one from the hook walk.
    ``out`` is a flat buffer of type ``"i"``. It keeps what it holds outside the diagrams.

    EXAMPLES::

        sage: from array import array
        sage: from sage_nps.kernel.plain.sampling import fill_samples
        sage: out = array("i", [0] * 8)
        sage: fill_samples((2r, 1r), None, [1r, 2r, 3r, 4r], 0r, out)
        sage: out[0::4], out[3::4]
        (array('i', [1, 1]), array('i', [0, 0]))
    """
    walk = shifted_walk if indent_of(shape) else _walk

    def draw(k: int, report: Poll) -> array:
        if order is None:
            return walk(shape, stream(key, start + k), report)
        return sort(shape, random_ranks(len(order), key, start + k), order, poll=report)[0]

    fill_boxes(shape, draw, out, poll)


def fill_boxes(
    shape: tuple[int, ...], draw: Callable[[int, Poll], Iterable[int]], out: Any, poll: Poll
) -> None:
    """Write the entries ``draw(k, report)`` into the `k`-th bounding box of ``out``, for all."""
    width, indent = max(shape, default=0), indent_of(shape)
    samples = len(out) // (len(shape) * width) if shape else 0

    def report(done: float) -> None:
        if poll:
            poll((k + done) / samples)

    for k in range(samples):
        for i, row in enumerate(split(shape, draw(k, report))):
            for place, entry in enumerate(row, (k * len(shape) + i) * width + i * indent):
                out[place] = entry


def _walk(shape: tuple[int, ...], words: Iterator[int], poll: Poll) -> array:
    lengths, heights = list(shape), [0] * max(shape, default=0)
    for length in shape:
        for j in range(length):
            heights[j] += 1
    rows = [[0] * length for length in shape]
    size, total = sum(shape), 0
    for left in range(size, 0, -1):
        # The start is drawn from a slightly stale list of cells, and again if it is filled.
        if total == 0 or left < total - total // 16:
            total, first = left, [0, *accumulate(lengths[: heights[0]])]
        while True:
            cell = below(words, total)
            i = bisect_right(first, cell) - 1
            j = cell - first[i]
            if j < lengths[i]:
                break
        while hook := (arm := lengths[i] - j - 1) + heights[j] - i - 1:
            step = below(words, hook) + 1
            i, j = (i + step - arm, j) if step > arm else (i, j + step)
        rows[i][j] = left
        lengths[i] -= 1
        heights[j] -= 1
        if poll:
            poll(1 - left / size)
    return flatten(rows)
