r"""
Exact numbers from the modular kernel, and long sums and products

A rational result is multiplied by a known multiple of its denominator, which gives an integer
with a proven bound. The kernel works modulo enough primes for that bound and one more, so that
a wrong residue shows as a value beyond the bound.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import compress, islice
from math import ceil, isqrt
from operator import mul
from typing import Any

from sage.arith.misc import CRT_basis
from sage.misc.misc_c import prod
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_nps import kernel
from sage_nps.inputs.kinds import clipped
from sage_nps.kernel.diagrams import Shape, particles
from sage_nps.limits import TooLargeError
from sage_nps.runtime.workers import Workers, packed, unpacked

# --- Exact integers from the modular kernel


# What a refusal of the exact average offers in its place.
ESTIMATE = "exact=False for twelve digits"


def prime_count(bits: float) -> int:
    """Return how many primes determine an integer of so many bits, with one to spare."""
    return int(bits // kernel.PRIME_BITS) + 2


def residues(
    what: str,
    task: Callable,
    shape: Shape,
    option: Any,
    bound: Integer,
    cost: tuple[float, float],
    workers: Workers,
) -> tuple[list[Integer], list[Any]]:
    r"""
    Return enough primes for integers up to ``bound``, and the result of the kernel for each.

    The kernel is called as ``task(shape, primes, option)``, without the option if that is
    ``None``. ``cost`` estimates the seconds and bytes of one prime.
    """
    count, (seconds, memory) = prime_count(int(bound.nbits())), cost
    primes = tuple(islice(kernel.fourier_primes(), count))
    if len(primes) < count:
        raise TooLargeError(
            f"{what} needs {count} primes, above the fixed limit of {len(primes)}; "
            "use a smaller shape"
        )
    tasks = task_count(count, count * seconds, workers)
    shares = [primes[k::tasks] for k in range(tasks)]
    sent = shape if workers.executor is None else packed(shape)
    options = () if option is None else (option,)
    calls = [(task, sent, share, *options) for share in shares]
    results = workers.run(what, _run, calls, count * seconds, memory)
    return (
        [Integer(prime) for share in shares for prime in share],
        [value for result in results for value in result],
    )


def lift(primes: list[Integer], values: list[int], scale: Integer, bound: Integer) -> Integer:
    r"""
    Return ``scale`` times the fraction with these residues, by the Chinese remainder theorem.

    That product must be an integer of absolute value at most ``bound``.

    EXAMPLES::

        sage: from sage_nps.complexity.moduli import lift
        sage: lift([101, 103], [-3/2 % 101, -3/2 % 103], 2, 50)
        -3
        sage: lift([101, 103], [1, 5], 2, 50)
        Traceback (most recent call last):
        ...
        ArithmeticError: the residues disagree: a worker computed wrongly
    """
    # One prime after another. On a few primes Sage's CRT_list takes as long as the kernel.
    value, modulus = values[0], primes[0]
    for prime, residue in zip(primes[1:], values[1:]):
        value += (residue - value) * modulus.inverse_mod(prime) % prime * modulus
        modulus *= prime
    return _within(value * scale, modulus, bound)


def lift_columns(
    primes: list[Integer], rows: Sequence[Iterable[int]], scales: Iterable[Integer], bound: Integer
) -> Iterator[Integer]:
    r"""
    Yield what :func:`lift` gives for each column with its scale, when there is a row for each
    prime.

    The columns share one basis. Sage's ``CRT_vectors`` does the same more slowly.
    """
    modulus, basis = prod(primes), CRT_basis(primes)
    for column, scale in zip(zip(*rows), scales):
        yield _within(sum(map(mul, basis, column)) * scale, modulus, bound)


def denominator_factors(shape: Shape) -> list[int]:
    r"""
    Return integers whose product clears the denominators in the hook expansion.

    The *particles* are `l_i = \lambda_i + r - i`, for the rows `i = 1, \ldots, r`. Each power
    `Q \leq l_1 + l_2` of a prime `p` contributes `p^{1+s}`. Here `s` is the most by which the
    number of pairs of particles that are congruent modulo `Q` can fall when two particles
    are replaced by any integers. The manual's proof of the exact average shows this.

    EXAMPLES::

        sage: from sage_nps.complexity.moduli import denominator_factors
        sage: prod(denominator_factors((3r, 3r))), Partition([3, 3]).nps_average_complexity()
        (420, 61/15)
    """
    places = particles(shape)
    degree, width = sum(places[:2]), places[0] - places[-1]
    return [
        prime ** (1 + (_saved_pairs(places, power) if power <= width else 0))
        for prime in primes_up_to(degree)
        for power in powers_up_to(prime, degree)
    ]


def _saved_pairs(places: list[int], modulus: int) -> int:
    """Return by how many the congruent pairs can fall if two particles change their classes."""
    classes: dict[int, int] = {}  # a Counter is slow to make, which tells on small shapes
    for particle in places:
        residue = particle % modulus
        classes[residue] = classes.get(residue, 0) + 1
    if len(classes) == len(places):
        return 0
    sizes = [0] * min(modulus - len(classes), 2) + sorted(classes.values())
    first = sizes[-1] - 1 - sizes[0]
    second = max(sizes[-1] - 2, sizes[-2] - 1) - min(sizes[0] + 1, sizes[1])
    return max(first, 0) + max(second, 0)


def _within(value: Integer, modulus: Integer, bound: Integer) -> Integer:
    """Return the integer from ``-bound`` to ``bound`` that is congruent to the value."""
    value = (value + bound) % modulus - bound
    if value > bound:
        raise ArithmeticError("the residues disagree: a worker computed wrongly")
    return value


def _run(task: Callable, shape: Shape | bytes, *arguments: Any, poll: Any = None) -> Any:
    """Call the kernel on a worker. For an executor the shape was packed, to keep the task small."""
    return task(unpacked(shape) if isinstance(shape, bytes) else shape, *arguments, poll)


def primes_up_to(top: int) -> Iterator[int]:
    """Yield the primes up to ``top``. Sage's ``prime_range`` needs PARI, which may be missing."""
    sieve = bytearray([0, 0]) + bytearray([1]) * (top - 1)
    for k in range(2, isqrt(top) + 1):
        sieve[k * k :: k] = bytes(len(range(k * k, top + 1, k)))
    return compress(range(top + 1), sieve)


def powers_up_to(prime: int, top: int) -> list[int]:
    """Return the powers of a prime up to ``top``, from the first."""
    powers = [prime]
    while powers[-1] <= top:
        powers.append(powers[-1] * prime)
    return powers[:-1]


# --- Long sums and products that can be interrupted
#
# Sage's ``balanced_sum`` and ``prod`` also combine terms of equal length, but cannot be
# interrupted within one long addition or multiplication.


# Fractions of this length are added in a tenth of a second.
_QUICK_BITS = 10**6


def product(factors: Iterable[Any]) -> Integer:
    """Return the product of integers, multiplied by halves to keep the numbers short."""
    return _by_halves(Integer._mul_, list(map(Integer, factors)) or [Integer(1)])


def sum_of_fractions(fractions: list[tuple[int, int]]) -> Rational:
    r"""
    Return the sum of pairs (numerator, denominator), added by halves to keep the numbers short.
    """
    return sum_of_rationals([Rational(fraction) for fraction in fractions])


def sum_of_rationals(terms: list[Rational]) -> Rational:
    """Return the sum, added by halves to keep the numbers short."""
    return _by_halves(_add, terms or [Rational(0)])


def quotient(top: Integer, bottom: Integer) -> Rational:
    """Return the reduced fraction."""
    # Of all Sage's ways to reduce a fraction, only the method _mul_ can be interrupted.
    return Rational(top)._mul_(~Rational(bottom))


def _add(x: Rational, y: Rational) -> Rational:
    if max(x.denominator().nbits(), y.denominator().nbits()) < _QUICK_BITS:
        return x + y
    top = x.numerator() * y.denominator() + y.numerator() * x.denominator()
    return quotient(top, x.denominator() * y.denominator())


def _by_halves(combine: Callable, terms: list) -> Any:
    """Combine neighbouring terms in pairs, until one is left."""
    while len(terms) > 1:
        unpaired = terms[-1:] if len(terms) % 2 else []
        terms = [combine(x, y) for x, y in zip(terms[::2], terms[1::2])] + unpaired
    return terms[0]


# --- Estimates of cost, fitted to timings

# A task takes several primes, which share its memory, but stays short and small.
_TASK_SECONDS = 0.5
_SHORTEST_TASK_SECONDS = 0.002
_TASK_PRIMES = 256


def task_count(primes: int, seconds: float, workers: Workers) -> int:
    """Return among how many tasks to share out the primes, which take ``seconds`` in all."""
    tasks = ceil(max(seconds / _TASK_SECONDS, primes / _TASK_PRIMES))
    if seconds > 2 * _SHORTEST_TASK_SECONDS:
        threads = workers.threads_for(seconds)
        tasks = threads * ceil(tasks / threads)
    return min(tasks, primes)


def fewest_primes(shape: Shape) -> float:
    """Return how many primes the smallest denominator takes, that of a rectangle."""
    # lcm(1, ..., m) has about m / log(2) bits.
    return prime_count((2 * len(shape) + sum(clipped(shape[:2]))) / 0.7)


def require_transforms(what: str, shape: Shape, instead: str) -> None:
    if 2 * (len(shape) + shape[0]) > kernel.LONGEST:
        raise TooLargeError(f"{what} has a fixed limit of 2^23 rows and columns; use {instead}")
