r"""
The average and the worst case on shifted shapes, and the doubled shape
"""

from __future__ import annotations

from array import array
from collections import Counter
from math import log2
from typing import Any

from sage.combinat.partition import Partition
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.complexity.bounds import worst_complexity as straight_worst_complexity
from sage_nps.complexity.moduli import (
    lift,
    powers_up_to,
    prime_count,
    primes_up_to,
    product,
    residues,
)
from sage_nps.complexity.sub_shapes import lattice_average, lattice_average_cost
from sage_nps.inputs.fillings import as_shape
from sage_nps.inputs.kinds import as_workers, choose, clipped, require_cells, require_list
from sage_nps.kernel.diagrams import Diagram, Shape, ShiftedDiagram, conjugate
from sage_nps.kernel.rows import flatten
from sage_nps.limits import TooLargeError, has_room, require
from sage_nps.runtime.workers import Workers

# --- The exact average on shifted shapes


def nps_average_complexity(
    shape: Any,
    algorithm: Any = None,
    threads: Any = None,
    executor: Any = None,
    progress: Any = None,
) -> Rational:
    r"""
    Return `C`, the exact mean number of exchanges in row order on the shifted shape.

    INPUT:

    - ``shape`` -- a strict partition, or a shifted tableau for its shape
    - ``algorithm`` -- one of

      - ``None`` (default) -- the faster one
      - ``"convolution"`` -- :doc:`products of polynomials </proofs/shifted_average>` modulo
        primes; the time is about cubic in the first row, however many rows there are
      - ``"lattice"`` -- a sum over all strict sub-shapes; quick under a long first row, if the
        others are few or short

    - ``threads``, ``executor``, ``progress`` -- as for :func:`sage_nps.nps_simulate`;
      only ``"convolution"`` shares out its work

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: shifted.nps_average_complexity([4, 2, 1])
        208/35
        sage: [shifted.nps_average_complexity([7, 5, 3, 1], a) for a in ("convolution", "lattice")]
        [312166/15015, 312166/15015]
        sage: shifted.nps_average_complexity(range(100, 0, -1)).n()
        184202.560236690

    .. SEEALSO:: :func:`~sage_nps.shifted.nps_worst_complexity`, :func:`~sage_nps.shifted.double`
    """
    choose("algorithm", algorithm, (None, "convolution", "lattice"))
    workers, shape = as_workers(threads, executor, progress), as_shape(shape, ShiftedDiagram)
    if not shape or (len(shape) == 1 and algorithm is None):
        return Rational((sum(shape) * (sum(shape) - 1), 4))  # an insertion sort
    if (algorithm or fastest_algorithm(shape)) == "lattice":
        return lattice_average(shape, progress, "algorithm=None")
    return _convolved_average(shape, workers)


def _convolved_average(shape: Shape, workers: Workers) -> Rational:
    require_convolution(shape)  # before the denominator, which takes long on a huge shape
    denominator = product(denominator_factors(shape))
    cost = require_convolution(shape, int(denominator.nbits()))
    bound = denominator * nps_worst_complexity(shape)
    task = kernel.shifted_residues
    primes, values = residues("the shifted average", task, shape, None, bound, cost, workers)
    return lift(primes, values, denominator, bound) / denominator


# --- A multiple of the denominator of the shifted average


def denominator_factors(shape: Shape) -> list[int]:
    r"""
    Return prime powers whose product is `\gcd(2 d^2, g) \operatorname{lcm}(1, \ldots, K)`.

    Here `g` counts the standard tableaux, and `K` is the sum of the four largest parts.
    :doc:`/proofs/shifted_average` defines `d`, and proves that this clears the denominator.

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: from sage_nps.shifted.complexity import denominator_factors
        sage: prod(denominator_factors((3r, 2r))), shifted.nps_average_complexity([3, 2])
        (120, 103/30)
    """
    first, degree = shape[0], sum(shape[:4])
    particles = [*shape, *(-j for j in set(range(1, first + 1)) - set(shape))]
    factors = []
    for prime in primes_up_to(max(degree, 2 * first)):
        in_d = sum(_spread(particles, power) for power in powers_up_to(prime, 2 * first))
        in_gcd = 2 * in_d + (prime == 2)
        if in_gcd:
            in_gcd = min(in_gcd, _exponent_in_count(shape, prime))
        factors.append(prime ** (in_gcd + len(powers_up_to(prime, degree))))
    return factors


def _spread(particles: list[int], modulus: int) -> int:
    """Return by how many the congruent pairs can fall if one particle changes its class."""
    sizes = Counter([particle % modulus for particle in particles]).values()
    return max(max(sizes) - 1 - (min(sizes) if len(sizes) == modulus else 0), 0)


def _exponent_in_count(shape: Shape, prime: int) -> int:
    r"""Return the exponent of a prime in `g = n! \prod 1/l_i! \prod (l_i - l_j)/(l_i + l_j)`."""
    size, exponent = sum(shape), 0
    for power in powers_up_to(prime, max(size, 2 * shape[0])):
        seen: Counter[int] = Counter()
        exponent += size // power
        for part in shape:
            exponent += seen[part % power] - seen[-part % power] - part // power
            seen[part % power] += 1
    return exponent


# --- The worst case on shifted shapes


def nps_worst_complexity(shape: Any) -> Integer:
    r"""
    Return `W`, the most exchanges that the NPS algorithm makes on a filling of the shifted shape.

    It is the same in every order.

    INPUT:

    - ``shape`` -- a strict partition, or a shifted tableau for its shape

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: shifted.nps_worst_complexity([4, 2, 1])
        12
        sage: shifted.nps_worst_complexity([10^9, 10^9 - 1])
        999999999000000001

    ALGORITHM:

    Filling the indentation with cells gives a straight shape, in which the old cells
    can slide just as far. From its worst case we take the share of the new cells.
    The time is linear in the number of rows.
    """
    shape = as_shape(shape, ShiftedDiagram)
    furthest = surplus = 0
    for i in reversed(range(len(shape))):
        furthest = max(furthest, 2 * i + shape[i] - 1)
        surplus += i * (furthest - i) - i * (i - 1) // 2
    return Integer(
        straight_worst_complexity(tuple(i + length for i, length in enumerate(shape))) - surplus
    )


def nps_worst_tableau(shape: Any) -> list[list[Integer]]:
    r"""
    Return the rows of a shifted filling on which row order makes `W` exchanges.

    They are plain lists, since ``ShiftedPrimedTableau`` refuses a filling that is not sorted.

    INPUT:

    - ``shape`` -- a strict partition, or a shifted tableau for its shape

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: rows = shifted.nps_worst_tableau([4, 2, 1]); rows
        [[6, 5, 4, 7], [3, 2], [1]]
        sage: shifted.nps_exchanges(rows)
        12

    ALGORITHM:

    Take the furthest empty cell. The empty cells weakly above and left of it get the next
    entries, rising in the order of their visit, so that each slides to that cell. Repeat.
    """
    shape = as_shape(shape, ShiftedDiagram)
    require_cells(shape)
    rows = [array("i") for _ in shape]
    used = 0
    for bottom in sorted(range(len(shape)), key=lambda i: -2 * i - shape[i]):
        for i in range(bottom, -1, -1):
            count = bottom + shape[bottom] - i - len(rows[i])
            if count <= 0:
                break
            rows[i].extend(range(used + count, used, -1))
            used += count
    return [list(row) for row in kernel.numbers(shape, flatten(rows), Integer)]


# --- The straight shape that consists of two copies of a shifted one


def double(shape: Any) -> Partition:
    r"""
    Return the straight partition with the Frobenius coordinates `(\lambda_i \mid \lambda_i - 1)`.

    It has the two cells `(i, j + 1)` and `(j, i)` for each cell `(i, j)` of the shifted shape.
    To leading order, a large shifted shape needs half the exchanges of its double, on average
    and at worst; see :doc:`/guide/shifted`.

    INPUT:

    - ``shape`` -- a strict partition, or a shifted tableau for its shape

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: shifted.double([3, 2, 1]), shifted.double([5, 2])
        ([4, 4, 4], [6, 4, 2, 1, 1])
        sage: shifted.double([5, 2]).frobenius_coordinates()
        ([5, 2], [4, 1])
    """
    shape = as_shape(shape, ShiftedDiagram)
    require_list("the double", max(shape, default=0))
    ends = tuple(i + length for i, length in enumerate(shape))
    parts = [end + 1 for end in ends] + list(conjugate(ends)[len(shape) :])
    return Partition([Integer(part) for part in parts])


# --- Estimates of cost, fitted to timings


_AVERAGE, _INSTEAD = "the shifted average", "nps_simulate, or limit_shape on the double"


def fastest_algorithm(shape: Diagram) -> str:
    """Return the name of the faster algorithm for the average of a nonempty shape."""
    seconds, _, memory = _convolution_cost(shape, None)
    costs = {"convolution": (seconds, memory), "lattice": lattice_average_cost(shape)}
    return min(costs, key=lambda name: (not has_room(costs[name][1]), costs[name][0]))


def require_convolution(shape: Shape, bits: int | None = None) -> tuple[float, float]:
    r"""
    Return the seconds and the bytes for one prime, or refuse the convolution.

    Without the ``bits`` of the denominator, this counts with the fewest primes.
    """
    seconds, each, memory = _convolution_cost(shape, bits)
    require(_AVERAGE, seconds, memory, _INSTEAD)
    if 4 * shape[0] >= kernel.LONGEST:
        raise TooLargeError(f"{_AVERAGE} has a fixed limit of 2^22 columns; use {_INSTEAD}")
    return each, memory


def _convolution_cost(shape: Shape, bits: int | None) -> tuple[float, float, float]:
    """Estimate the seconds in all, those of one prime, and the bytes."""
    rows, first, degree = len(shape), *map(float, clipped((shape[0], sum(shape[:4]))))
    if kernel.COMPILED:
        steps = 2000 + first * (
            400 + 10 * rows + (16 * first + 5 * degree) * 0.19 * log2(4 * first)
        )
    else:
        steps = first * (rows + first * (50 + first**0.6))
    each = steps * kernel.RESIDUE_STEP
    once = 1.5e-4 + 3e-7 * first**2 / log2(1 + first)  # the denominator
    # lcm(1, ..., K) has about K / log(2) bits.
    return once + prime_count(bits or degree / 0.7) * each, each, 6000 * first
