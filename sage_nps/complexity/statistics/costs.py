r"""
What the entry counts, the drop function and the exchange numbers cost

The constants are fitted to timings. An estimate is a pair of seconds and bytes. A diagonal is
given by the range of the rows that it crosses.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import lgamma, log, log2

from sage_nps import kernel
from sage_nps.complexity.average.costs import ExpansionCost
from sage_nps.complexity.moduli import prime_count
from sage_nps.inputs.costs import clipped
from sage_nps.kernel.diagrams import Shape
from sage_nps.runtime.limits import current, require

# Going through the hook lengths must not delay a refusal.
_COUNTED_CELLS = 10**5
_KEPT_BYTES = 2**27


def require_pass_over_cells(what: str, shape: Shape, instead: str) -> None:
    """Refuse a shape that has too many cells to go through them once."""
    require(what, 1e-6 * sum(clipped(shape)), 150 * sum(shape), instead=instead)


def tableaux_bits(shape: Shape, heights: Shape, hook_lengths: Iterable[int]) -> float:
    """Bound the bits of the number of standard tableaux; ``heights`` is the conjugate shape."""
    size = sum(shape)
    if size <= _COUNTED_CELLS:
        divisor = sum(map(log, hook_lengths))
    else:
        # The rows of its entries determine a tableau, so a multinomial coefficient bounds their
        # number. The same holds for the columns.
        divisor = max(sum(lgamma(part + 1) for part in parts) for parts in (shape, heights))
    return max(lgamma(size + 1) - divisor, 0) / log(2)


def determinant_cost(shape: Shape, size: int, diagonal: range) -> tuple[float, float]:
    """Estimate the cost of the determinant of a diagonal modulo one prime."""
    rows, span = len(shape), len(shape) + shape[0]
    order, cells = diagonal.stop, len(diagonal)
    if not kernel.COMPILED:
        point = order * rows * (span + order) / 4 + order**3 / 2 + span + size * cells / 4 + 50
        return (rows**3 + size * point) * kernel.RESIDUE_STEP, 100 * (rows**2 + size * (cells + 8))
    matrix = order * (order + 3)
    inverting = 5000 + rows * (size / 3 + rows * (order + 12) / 3)
    point = 0.45 * order**3 + 18 * order**2 + 200 * order + (cells + 7) * log2(2 * size) + 100
    steps = inverting + rows * shape[0] * (matrix + 40 * order) / 2 + size * point
    memory = 8 * rows * (rows + order + 6) + 24 * span * matrix + 48 * size * (cells + 8)
    return steps * kernel.RESIDUE_STEP, memory


def diagonal_cost(shape: Shape, size: int, diagonal: range, bits: float) -> tuple[float, float]:
    """Estimate the cost of the exact counts of a diagonal, which have up to so many bits."""
    seconds, memory = determinant_cost(shape, size, diagonal)
    primes, values = prime_count(bits), size * len(diagonal)
    combining = values * (1e-6 + primes * (6e-8 + 4e-10 * primes))
    held = values * (100 + 22 * primes) + 6 * primes**2
    return primes * seconds + combining + 1e-6 * size, memory + held


def diagonal_bytes(rows: int, counts: int, primes: int) -> float:
    """Estimate the memory that the counts of a diagonal take while they are kept."""
    return counts * (100 + 6 * primes) + 40 * rows + 500


def kept_bytes() -> float:
    """Return how many bytes the diagonals that are kept may take together."""
    return min(_KEPT_BYTES, current()["memory"] / 4)


def require_drops(
    what: str, size: int, instead: str, diagonals: Iterable[tuple[float, float, int]] = ()
) -> list[float]:
    r"""
    Refuse a drop function that is too costly; else return the seconds for each of its diagonals.

    ``diagonals`` yields the seconds and the bytes of each, and how many of its cells are needed.
    It is read only up to a refusal.
    """
    product = _factorial_bytes(size) ** 1.4 * 2e-10
    # Equal counts share their memory, but not once they are printed or saved.
    seconds, output = 2e-6 * size + 10 * product, _output_bytes(size)
    require(what, seconds, output, instead=instead)
    shares, largest, kept = [], 0.0, 0.0
    for counting, memory, cells in diagonals:
        shares.append(counting + product * cells)
        seconds += shares[-1]
        largest, kept = max(largest, memory), min(kept + memory / 2, kept_bytes())
        require(what, seconds, output + largest + kept, instead=instead)
    return shares


def require_exchange_table(what: str, shape: Shape, degree: int, instead: str) -> None:
    """Refuse a shape whose exchange numbers are too costly even with their polynomial at hand."""
    size = sum(clipped(shape))
    seconds = size * (min(degree, size) * 1e-7 + _factorial_bytes(size) * 1e-9)
    require(what, seconds, _output_bytes(size), instead=instead)


def require_exchange_numbers(
    what: str, shape: Shape, degree: int, bits: int, expansion: ExpansionCost, instead: str
) -> None:
    """Refuse exchange numbers that are too costly, if the coefficients have so many bits."""
    size, primes = sum(shape), prime_count(bits)
    combining = degree * primes * (1e-7 + 1e-9 * primes)
    each = degree * (1e-7 + 5e-10 * primes) + _factorial_bytes(size) * (2e-9 + 6e-11 * primes)
    seconds = primes * expansion.seconds + combining + size * each
    held = expansion.memory + primes * (30 * degree + 16 * (len(shape) + shape[0]) + 6 * primes)
    require(what, seconds, _output_bytes(size) + held, instead=instead)


def _factorial_bytes(size: int) -> float:
    return lgamma(size + 1) / log(2**8)


def _output_bytes(size: int) -> float:
    """Estimate the memory of `n` integers as long as `n!`."""
    return size * (_factorial_bytes(size) + 100)
