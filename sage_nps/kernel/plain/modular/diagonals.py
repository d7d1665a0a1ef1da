r"""
The laws of the entries on one diagonal modulo primes

The manual's page on finer statistics derives these formulas.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from math import comb
from operator import mul

from sage_nps.kernel.plain.modular.polynomials import factorials, product
from sage_nps.kernel.rows import Poll

Matrix = list[list[int]]


def diagonal_residues(
    shape: tuple[int, ...],
    primes: tuple[int, ...],
    content: int,
    poll: Poll = None,
    variant: str | None = None,
) -> list[array]:
    r"""
    Return the chances that the cells of a diagonal hold at most `k`, modulo each of the primes.

    The diagonal consists of the cells `(i, j)` with `j - i` equal to ``content``, and the
    standard tableau is uniform. For each cell, from the top, `k` runs from 0 to `n`.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.modular.diagonals import diagonal_residues
        sage: [5 * x % 101 for x in diagonal_residues((3r, 2r), (101r,), -1r)[0]]
        [0, 0, 2, 4, 5, 5]
    """
    n, results = sum(shape), []
    for turn, prime in enumerate(primes):
        factorial, inverse = factorials(n, prime)
        values = []
        for row in _binomial_chances(shape, content, inverse, prime):
            values.append(row)
            if poll:
                poll((turn + len(values) / (n + 2)) / len(primes))
        chances = array("q")
        for column in zip(*values):
            powers = _interpolated(list(column), inverse, prime)
            series = [c * factorial[n - s] * inverse[n] for s, c in enumerate(powers)]
            chances.extend(
                x * y % prime for x, y in zip(product(series, inverse, prime), factorial)
            )
        results.append(chances)
    return results


def _binomial_chances(
    shape: tuple[int, ...], content: int, inverse: list[int], prime: int
) -> Iterator[list[int]]:
    # For t = 0, ..., n, the chance that each cell of the diagonal lies in the sub-shape.
    gaps, rows = [part - a for a, part in enumerate(shape)], range(len(shape))
    w = sum(gap > content for gap in gaps)
    aitken = [[inverse[gap + b] if gap + b >= 0 else 0 for b in rows] for gap in gaps]
    columns = list(zip(*_inverted(aitken, prime)))[:w]
    for t in range(len(inverse)):
        hits, misses = (
            [pow(x, s, prime) * inverse[s] for s in range(gaps[0] + len(shape))] for x in (t, 1 - t)
        )
        tails = [[_tail(hits, misses, gap + b, content + b) for b in rows] for gap in gaps[:w]]
        matrix = [[sum(map(mul, row, column)) % prime for column in columns] for row in tails]
        polynomial = _characteristic(matrix, prime)
        yield [
            (-1) ** (i + 1) * sum(comb(v - 1, i) * polynomial[w - v] for v in range(i + 1, w + 1))
            for i in range(max(-content, 0), w)
        ]


def _tail(hits: list[int], misses: list[int], trials: int, bar: int) -> int:
    return sum(hits[s] * misses[trials - s] for s in range(max(bar + 1, 0), trials + 1))


def _inverted(matrix: Matrix, prime: int) -> Matrix:
    # No pivot is 0: a leading minor is 1 over the product of the top rows' hook lengths.
    size = len(matrix)
    rows = [row + [int(a == b) for b in range(size)] for a, row in enumerate(matrix)]
    for a in range(size):
        scale = pow(rows[a][a], -1, prime)
        pivot = [x * scale % prime for x in rows[a]]
        rows = [_less(row, row[a], pivot, prime) for row in rows]
        rows[a] = pivot
    return [row[size:] for row in rows]


def _characteristic(h: Matrix, prime: int) -> list[int]:
    # Brings h to Hessenberg's form, and expands each leading block along its last column.
    size = len(h)
    for k in range(size - 2):
        found = next((i for i in range(k + 1, size) if h[i][k]), None)
        if found is None:
            continue
        h[k + 1], h[found] = h[found], h[k + 1]
        for row in h:
            row[k + 1], row[found] = row[found], row[k + 1]
        scale = pow(h[k + 1][k], -1, prime)
        factors = [row[k] * scale % prime for row in h[k + 2 :]]
        h[k + 2 :] = [_less(row, x, h[k + 1], prime) for row, x in zip(h[k + 2 :], factors)]
        for row in h:
            row[k + 1] = (row[k + 1] + sum(map(mul, row[k + 2 :], factors))) % prime
    minors = [[1] + [0] * size]
    for k in range(size):
        minor, below = [0, *minors[k][:-1]], 1
        for i in range(k, -1, -1):
            minor = _less(minor, below * h[i][k], minors[i], prime)
            below = below * h[i][i - 1] % prime
        minors.append(minor)
    return minors[size]


def _interpolated(values: list[int], inverse: list[int], prime: int) -> list[int]:
    # The coefficients of the polynomial with these values at 0, 1, 2, ..., by Newton's series.
    signed = [(-1) ** k * x for k, x in enumerate(inverse)]
    newton = product(list(map(mul, values, inverse)), signed, prime)
    powers: list[int] = []
    for k in reversed(range(len(values))):
        powers = _less([newton[k], *powers], k, [*powers, 0], prime)
    return powers


def _less(row: list[int], factor: int, other: list[int], prime: int) -> list[int]:
    return [(x - factor * y) % prime for x, y in zip(row, other)]
