r"""
The average on a shifted shape modulo primes, by products of polynomials

The names are those of the manual's proof. Each polynomial there is multiplied by a power of `t`,
so that one rule serves all indices: `u_x = t^x a_x`, `v_x = t^{x+1} b_x`, and `t^{x+y} A(x, y)`.
The sum over `y` then gives `t^2 F`.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

from sage_nps.kernel.plain.modular.polynomials import factorials, product
from sage_nps.kernel.rows import Poll


def shifted_residues(
    shape: tuple[int, ...],
    primes: tuple[int, ...],
    poll: Poll = None,
    variant: str | None = None,
) -> list[int]:
    r"""
    Return `C` for a nonempty shifted shape modulo each prime above four times its first row.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.modular.shifted import shifted_residues
        sage: shifted_residues((3r, 2r), (101r,)), 103/30 % 101
        ([27], 27)
    """

    def report(done: float) -> None:
        if poll:
            poll((len(results) + done) / len(primes))

    results: list[int] = []
    for prime in primes:
        results.append(_average(shape, prime, report))
    return results


def one_row_values(shape: tuple[int, ...], prime: int) -> list[int]:
    r"""Return `e_0, \ldots, e_m` for the first row `m`."""
    e = [1] + [0] * shape[0]
    for part in shape:
        earlier, e = e, [1]
        for p in range(shape[0]):
            e.append((earlier[p + 1] + (part + p) * earlier[p] + (part - p) * e[p]) % prime)
    return e


def _average(shape: tuple[int, ...], prime: int, report: Callable[[float], None]) -> int:
    m, e = shape[0], one_row_values(shape, prime)
    factorial, inverse_factorial = factorials(4 * m, prime)
    inverse = [0, *(a * b % prime for a, b in zip(factorial, inverse_factorial[1:]))]

    @lru_cache(maxsize=8)
    def u(x: int) -> list[int]:
        terms = (e[j] * inverse_factorial[j - x] if j >= x else 0 for j in range(m + 1))
        return [-term if (j - x) % 2 else term for j, term in enumerate(terms)]

    def v(x: int) -> list[int]:
        return [(j - 1) * a + b for j, (a, b) in enumerate(zip([0, *u(x)], [*u(x + 1), 0]))]

    def pair(x: int, y: int) -> list[int]:
        products = product(u(x), v(y), prime), product(v(x), u(y), prime)
        right, s, result = [a - b for a, b in zip(*products)], x + y, [0] * (2 * m + 2)
        for j in range(2 * m, 0, -1):
            result[j] = (right[j + 1] + (j + 1 - s) * result[j + 1]) * inverse[j] % prime
        result[0] = right[0] * pow(s, -1, prime) % prime
        return result[:-1]

    total, t, before = [0] * (4 * m + 1), [0] * (2 * m + 1), pair(1, 0)
    for y in range(1, m):
        now = pair(y + 1, -y)
        t = [((1 - j) * a - b) % prime for j, (a, b) in enumerate(zip(before, t))]
        z = [-(a + b) * weight for a, b, weight in zip(now, before, inverse)]
        z[0] = (-1) ** (y + 1)
        factors = (t, z), (now, before), (pair(y + 1, y), pair(1 - y, -y))
        terms = zip(total, *(product(a, b, prime) for a, b in factors))
        total, before = [old + a - b - c for old, a, b, c in terms], now
        report(y / m)
    result = harmonic = 0
    for k in range(2, 4 * m + 1):
        harmonic += inverse[k]
        result += total[k] * harmonic * inverse[k] * inverse[k - 1]
    return result * inverse[2] % prime
