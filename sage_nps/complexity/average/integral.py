r"""
The average in floating point, as an integral without cancellation

The diagonal of content `c` has `w_c` cells, and the hooks that cross it have the reciprocal
lengths `T_c` in all. With `b_j = \arctan(j/K)/j`, :doc:`/proofs/integral` defines `q`, `P_j` and
`Y`, and proves for every `K > 0`

.. MATH::

    C = {}& \sum_c \left(w_c + \frac{|c|}{2}\right) T_c - q(0) + \frac{q(0)}{\pi K}
        - \frac{2n}{\pi^2} \left(1 - K \arctan \frac{1}{K}\right) \\
    &+ \int_0^K \left( \frac{q(0) - q(\kappa)}{\pi \kappa^2} + \frac{1}{\pi^2} \sum_j P_j(\kappa)
        \left(\frac{\pi}{2j} + b_j - \frac{\kappa^2}{j^2} \left(\frac{1}{K} - b_j\right)\right)
        \right) d\kappa \\
    &+ \frac{1}{\pi^2} \int_K^\infty \int_K^\infty \left( Y \left(1 - \frac{\eta^2}{\kappa^2}\right)
        - \frac{2n}{\kappa^2 (1 + \kappa^2)} \right) d\kappa \, d\eta.

The first integral takes a few Fourier transforms for each node, and the kernel does the second.
The numbers of nodes are fitted, so two runs with different `K` and rules estimate the error.
This module loads NumPy and SciPy, so it is imported late.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice
from math import asinh, atan, ceil, cosh, exp, fsum, log, pi, sinh, tanh
from typing import NamedTuple

import numpy as np
from scipy.fft import fft, hfft, ifft, next_fast_len, rfft
from scipy.special import log1p, roots_legendre

from sage_nps import kernel
from sage_nps.kernel.diagrams import Shape, distance_sum
from sage_nps.kernel.plain.ratios import Row
from sage_nps.runtime.workers import Workers, packed, unpacked

TOLERANCE = 1e-12
# What the two runs cannot see of each other: the rounding of the terms that they share.
_SHARED_ERROR = 1e-13
_TASK_SECONDS = 0.5

Poll = Callable[[float], None]


class _Run(NamedTuple):
    """Where a run splits the integrals, and by how much it scales all numbers of nodes."""

    split: float
    order: float


_RUNS = _Run(3.0, 1.0), _Run(2.5, 0.92)


def integrated_average(shape: Shape, workers: Workers, seconds: float, memory: float) -> float:
    """Return `C` for a nonempty shape, or raise ``ArithmeticError`` if the two runs disagree."""
    size, outer = sum(shape), [_OuterRule(shape, run) for run in _RUNS]
    rules = [_even_gauss(11 * run.order) for run in _RUNS]
    # None stands for the terms outside the integrals.
    nodes = [None, *((run.split, u, w) for run, rule in zip(_RUNS, rules) for u, w in rule)]
    jobs: dict[Callable, list] = {
        kernel.ratio_integrals: [row for rule in outer for row in rule.rows],
        _inner_nodes: nodes,
    }
    integrals, terms = map(iter, _shared_out(jobs, shape, workers, seconds, memory))
    (hooks, q_at_zero), values = next(terms), []
    for (K, _), inner_rule, outer_rule in zip(_RUNS, rules, outer):
        parts = [hooks, -q_at_zero, q_at_zero / (pi * K), -2 * size * (1 - K * atan(1 / K)) / pi**2]
        parts += [*islice(terms, len(inner_rule)), outer_rule.total(integrals) / pi**2]
        values.append(fsum(parts))
    error = 2 * abs(values[0] - values[1]) / values[0] + _SHARED_ERROR
    if not 0 < error <= TOLERANCE:
        raise ArithmeticError(
            f"the average is about {values[0]:.10g}, but its estimated relative error "
            f"{error:.1e} is above {TOLERANCE:g}; use exact=True"
        )
    return values[0]


def _shared_out(
    jobs: dict[Callable, list], shape: Shape, workers: Workers, seconds: float, memory: float
) -> list[list]:
    """Return the results of each job for its items. An item has the same result in any task."""
    sent = shape if workers.executor is None else packed(shape)
    most = max(workers.threads_for(seconds), ceil(seconds / _TASK_SECONDS / len(jobs)))
    tasks = {work: min(most, len(items)) for work, items in jobs.items()}
    parts = [(work, slice(k, None, count)) for work, count in tasks.items() for k in range(count)]
    calls = [(work, sent, jobs[work][part]) for work, part in parts]
    results = {work: list(items) for work, items in jobs.items()}
    for (work, part), result in zip(
        parts, workers.run("the average", _call, calls, seconds, memory)
    ):
        results[work][part] = result
    return list(results.values())


def _call(work: Callable, shape: Shape | bytes, items: list, poll: Poll | None = None) -> list:
    return work(unpacked(shape) if isinstance(shape, bytes) else shape, items, poll)


# --- Small kappa


def _inner_nodes(shape: Shape, nodes: list, poll: Poll | None) -> list:
    r"""Return the term of each node of the first integral, after the change `\kappa = \sinh u`."""
    results: list = []
    diagonals = _Diagonals(shape, lambda: poll(len(results) / len(nodes)) if poll else None)
    w, c = diagonals.sizes, diagonals.distances
    q_at_zero, j = float(np.sum(w * (w + c))), np.arange(1.0, len(w) + 2)
    for node in nodes:
        if node is None:
            results.append((float(np.sum((w + c / 2) * diagonals.hook_sums())), q_at_zero))
            continue
        K, u, weight = node
        kappa, arcs = sinh(asinh(K) * u), log1p(1j * j / K).imag / j
        q, P = diagonals.spectrum(kappa)
        strip = np.sum(P * (pi / (2 * j) + arcs - (kappa / j) ** 2 * (1 / K - arcs)))
        value = (q_at_zero - q) / (pi * kappa**2) + strip / pi**2
        results.append(float(weight * asinh(K) * cosh(asinh(K) * u) * value))
    return results


class _Diagonals:
    r"""The numbers `w_c`, `T_c` and `a_c(i \kappa)` for all contents, each by a few transforms."""

    # Logarithms and arctangents are SciPy's: the last bit of NumPy's depends on where an array
    # lies, and so could depend on the number of workers.

    def __init__(self, shape: Shape, look_up: Callable[[], None]) -> None:
        self._look_up, self._rows = look_up, len(shape)  # look_up answers interrupts
        # The particles less those of the empty shape, at the sites from -r on.
        self._charge = np.zeros(len(shape) + shape[0])
        self._charge[np.array(shape) + np.arange(len(shape) - 1, -1, -1)] = 1
        self._charge[: len(shape)] -= 1
        self.sizes = -np.cumsum(self._charge)[:-1]
        self.distances = np.abs(np.arange(1.0 - len(shape), shape[0]))
        self._length = next_fast_len(2 * len(self._charge), real=True)
        self._transform = fft(self._charge, self._length)
        self._steps = np.arange(1.0, len(self._charge))

    def hook_sums(self) -> np.ndarray:
        r"""Return each `T_c`, which is the derivative of `-a_c` at 0."""
        right, left = (
            self._correlated(places, 1, sums) + self._correlated(places, logs, np.ones(len(sums)))
            for places, logs, sums in self._sides(1j / self._steps)
        )
        return -np.concatenate([left[:0:-1], right]).imag

    def spectrum(self, kappa: float) -> tuple[float, np.ndarray]:
        r"""Return `q(\kappa)`, and `P_j(\kappa)` for `j = 1, 2, \ldots`."""
        right, left = (
            self._correlated(places, np.exp(logs), np.exp(sums))
            for places, logs, sums in self._sides(log1p(1j * kappa / self._steps))
        )
        a = np.concatenate([left[:0:-1], right])
        # The coefficients of |1 - z|^2 |A|^2 are the correlations of the differences of a.
        differences = fft(np.diff(a, prepend=0, append=0), self._length)
        self._look_up()
        P = 2 * rfft(differences.real**2 + differences.imag**2).real[1 : len(a) + 2] / self._length
        for side in right, left:
            P[: len(side) - 1] -= 2 * side[1:].real
        return np.sum(a.real**2 + a.imag**2 + self.distances * a.real), P

    def _sides(self, terms: np.ndarray) -> Iterator[tuple[np.ndarray, ...]]:
        r"""Yield for the arms, and then the legs: their places, `\log r_a` and `\log \gamma_j`."""
        r, span, terms = self._rows, len(self._charge), np.append(0, terms)
        self._look_up()
        field = ifft(self._transform * hfft(terms, self._length), overwrite_x=True)[:span].copy()
        # The leading bits are added up exactly, so that the errors do not accumulate.
        terms = terms[: max(r, span - r)]
        leading = np.round(terms * 2**30) / 2**30
        sums = np.cumsum(leading) + np.cumsum(terms - leading)
        arms, legs = (
            (self._charge[r:], field[r:]),
            (self._charge[:r][::-1], -field[:r][::-1].conj()),
        )
        for charge, values in arms, legs:
            places = np.flatnonzero(charge)
            yield places, values[places] - sums[places], sums[: len(charge)]

    def _correlated(
        self, places: np.ndarray, values: np.ndarray | int, sequence: np.ndarray
    ) -> np.ndarray:
        r"""For each `c \geq 0`, sum ``value * sequence[place - c]`` over the places from `c` on."""
        count = len(sequence)
        dense, length = np.zeros(count, complex), next_fast_len(2 * count)
        dense[count - 1 - places] = values
        self._look_up()
        return ifft(fft(dense, length) * fft(sequence, length), overwrite_x=True)[:count][::-1]


# --- Large kappa and eta


class _OuterRule:
    r"""One rule for both `\kappa` and `\eta`: Gauss panels in `\log \kappa`, then in `1/\kappa`."""

    def __init__(self, shape: Shape, run: _Run) -> None:
        (K, order), span, self._size = run, len(shape) + shape[0], sum(shape)
        top = K * max(span / 2, 3)
        panels = ceil(log(top / K) / 2.5)
        width = log(top / K) / panels
        self._rule = [
            (node := K * exp(width * (panel + u)), node * width * weight)
            for panel in range(panels)
            for u, weight in _gauss(order * (4 + 4.4 * width))
        ]
        self._rule += [(top / u, top * weight / u**2) for u, weight in _even_gauss(7 * order)[::-1]]

        # By symmetry only eta < kappa is needed. A small kappa takes the most points in x, but
        # adds little to C, so it gets a short rule. The constants are fitted.
        nodes, corners = [node for node, _ in self._rule], 2 * len(set(shape)) + 1
        allowed = 3000 * _SHARED_ERROR * (distance_sum(shape) + self._size)
        self.rows = []
        for i, kappa in enumerate(nodes[1:], 1):
            digits = log(max(min(span, 10 * kappa * corners) * kappa**2 / allowed, 10))
            xs, weights = zip(*_gauss(order * min(digits / 1.76 + 1, 18)))
            self.rows.append(
                Row(kappa, nodes[:i], xs, weights, min(1.6, max(0.3, exp(digits / 18) / 4)))
            )

    def total(self, integrals: Iterator) -> float:
        """Return the double integral, and take the kernel's results for the rows as they come."""
        rule = self._rule
        first, second = fsum(w for _, w in rule), fsum(w / (x**2 * (1 + x**2)) for x, w in rule)
        terms = [-2 * self._size * first * second]
        for (kappa, weight), deltas in zip(rule[1:], integrals):
            for (eta, other), delta in zip(rule, deltas):
                Y = (1 / tanh(pi * kappa) + 1 / tanh(pi * eta)) * delta / (4 * kappa * eta)
                terms.append(-weight * other * Y * (kappa / eta - eta / kappa) ** 2)
        return fsum(terms)


def _gauss(count: float) -> list[tuple[float, float]]:
    """Return the nodes and weights of the Gauss rule on `(0, 1)` with at least so many nodes."""
    return _gauss_rule(ceil(count))


@cache
def _gauss_rule(count: int) -> list[tuple[float, float]]:
    return [(float(x + 1) / 2, float(w) / 2) for x, w in zip(*roots_legendre(count))]


def _even_gauss(count: float) -> list[tuple[float, float]]:
    """Return a rule on `(0, 1)` for even functions."""
    return [(2 * x - 1, 2 * w) for x, w in _gauss(2 * ceil(count))[ceil(count) :]]
