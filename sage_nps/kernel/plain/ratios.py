r"""
The integrals over `x` in the numerical average

Count the sites from the diagram's corner. The empty shape has its particles at the negative
integers. Against it, a shape has the *charge* 1 at each arm `a` of Frobenius's notation, and `-1`
at `-1 - b` for each leg `b`. With `q = (\kappa - \eta)/2`, let `R_\lambda(x)` be the product over
all particles `w` of `1 / (1 + \kappa \eta / ((x - w)^2 + q^2))`. :doc:`/proofs/integral` needs the
integral of `R_\lambda - R_\emptyset`, plus the same for the conjugate shape.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import atan, exp, expm1, fsum, log, log1p, pi, sin
from typing import NamedTuple

from sage_nps.kernel.diagrams import conjugate
from sage_nps.kernel.rows import Poll

# The coefficients of Stirling's series, from that of z^-13 to that of 1/z.
STIRLING = (1 / 156, -691 / 360360, 1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12)


class Row(NamedTuple):
    r"""One `\kappa \geq 1` with rising `\eta` between 0 and `\kappa`, and the rule for them."""

    kappa: float
    etas: Sequence[float]
    nodes: Sequence[float]  # of a rule on (0, 1)
    weights: Sequence[float]
    # The compiled version takes a group of charges as a whole at so many times its width.
    apart: float


def ratio_integrals(
    shape: tuple[int, ...], rows: Sequence[Row], poll: Poll = None
) -> list[list[float]]:
    r"""
    Return `\Delta_\lambda + \Delta_{\lambda'}` for each `\eta` of each row.

    This version adds up all charges at each point. The compiled one agrees with it up to rounding
    and the error of its groups.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.ratios import Row, ratio_integrals
        sage: midpoints = [(k + 0.5r) / 50r for k in range(50r)]
        sage: ratio_integrals((2r, 1r), [Row(4.0r, [3.0r], midpoints, [0.02r] * 50r, 1.0r)])
        [[-0.8018...]]
    """
    arms = [part - i - 1 for i, part in enumerate(shape) if part > i]
    legs = [part - i - 1 for i, part in enumerate(conjugate(shape)) if part > i]
    charges = {**dict.fromkeys(arms, 1), **{-1 - leg: -1 for leg in legs}}
    steps = (w + step for w in charges for step in (0, 1))
    corners = sorted({w - 0.5 for w in steps if charges.get(w - 1) != charges.get(w)} | {-0.5})
    results: list[list[float]] = []
    for row in rows:
        totals = [0.0] * len(row.etas)
        for x, weight in _points(corners, row):
            squares = [((x - w) ** 2, charge) for w, charge in charges.items()]
            for j, eta in enumerate(row.etas):
                q, excess = (row.kappa - eta) / 2, row.kappa * eta
                potential = fsum(c * log1p(excess / (square + q * q)) for square, c in squares)
                totals[j] += weight * _integrand(x, q, eta, potential)
            if poll:
                poll(len(results) / len(rows))
        results.append(totals)
    return results


def _points(corners: list[float], row: Row) -> Iterator[tuple[float, float]]:
    r"""Yield the nodes and weights of panels, which are longer than `\kappa` far from corners."""
    far = 3 * (corners[-1] - corners[0]) + row.kappa * (1 + row.etas[-1] / 4)
    x, ahead = -far, 0
    while x < far:
        while ahead < len(corners) and corners[ahead] < x:
            ahead += 1
        room = (corners[ahead] - x) * 2 / 3 if ahead < len(corners) else 2 * far
        if ahead:
            room = min(room, 2 * (x - corners[ahead - 1]))
        end = min(far, x + max(row.kappa, room))
        yield from ((x + (end - x) * u, (end - x) * w) for u, w in zip(row.nodes, row.weights))
        x = end
    for u, w in zip(row.nodes, row.weights):  # the two tails, in the variable 1/x
        yield from ((side * far / u, far * w / (u * u)) for side in (-1, 1))


def _integrand(x: float, q: float, eta: float, potential: float) -> float:
    r"""Return the integrand, given the ``potential`` `\log(R_\emptyset / R_\lambda)`."""
    # The sum over all integers is a quotient of sines, and that over the far half is _half_line.
    whole = 2 * pi * eta
    if q < 6:
        wave, a = sin(pi * (x - round(x))) ** 2, exp(-2 * pi * q)
        b = a * exp(-whole)
        whole += log(((1 - b) ** 2 + 4 * b * wave) / ((1 - a) ** 2 + 4 * a * wave))
    half = _half_line(0.5 + abs(x + 0.5), q, eta)
    particles, holes = (whole - half, half) if x < -0.5 else (half, whole - half)
    return _change(particles, potential) + _change(holes, -potential)


def _half_line(z: float, q: float, eta: float) -> float:
    r"""Return `2 \log |\Gamma(z + iq) / \Gamma(z + ip)|` for `p = q + \eta`, without cancelling."""
    p, total = q + eta, 0.0
    excess = eta * (p + q)
    while z * z + q * q < 100:
        total, z = total + log1p(excess / (z * z + q * q)), z + 1
    total += 2 * (eta * atan(p / z) + q * atan(eta * z / (z * z + p * q)))
    total -= (z - 0.5) * log1p(excess / (z * z + q * q))
    return total + 2 * (_stirling(complex(z, q)) - _stirling(complex(z, p)))


def _stirling(z: complex) -> float:
    total = 0j
    for coefficient in STIRLING:
        total = total / (z * z) + coefficient
    return (total / z).real


def _change(a: float, b: float) -> float:
    """Return `e^{-a-b} - e^{-a}`, without cancelling or overflowing."""
    return exp(-a) * expm1(-b) if b > 0 else -exp(-a - b) * expm1(b)
