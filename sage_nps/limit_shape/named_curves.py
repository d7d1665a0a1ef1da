r"""
The curved limit shapes that have a name
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR
from scipy.special import digamma, loggamma

from sage_nps.limit_shape.fitting.chebyshev import fit_arcs
from sage_nps.limit_shape.fitting.samples import Samples
from sage_nps.limit_shape.integrals.potential import Logarithms
from sage_nps.limit_shape.models import Model
from sage_nps.runtime.interrupts import symbolic_work


def plancherel_model() -> Model:
    """Return the Plancherel curve, with the closed forms of :doc:`/proofs/limit_theorem`."""

    def height(x: Any) -> Any:
        # The usual formula would cancel at the ends.
        angle = np.arccos(np.minimum(abs(x) / math.sqrt(2), 1))
        return abs(x) + 2 * math.sqrt(2) / math.pi * (np.sin(angle) - angle * np.cos(angle))

    with symbolic_work():
        arm = 128 / (27 * pi**2)
        closed_forms = {
            "area": QQ(1),
            "arm_integral": arm,
            "leg_integral": arm,
            "worst_upper_bound": 2 * arm,
            "worst_constant": 16 / (9 * pi),
            "average_constant": 2 * arm * (5 - 6 * SR(2).log()) / 3,
        }
    arcs = fit_arcs(Samples(height, -math.sqrt(2), math.sqrt(2)), normalize=False)
    return Model(arcs, closed_forms=closed_forms, transform=_plancherel_logarithms)


def vershik_model() -> Model:
    """Return Vershik's curve, the limit shape of uniformly random partitions."""

    def height(x: Any) -> Any:
        rate = math.pi / math.sqrt(3)
        return abs(x) + 2 / rate * np.log1p(np.exp(-rate * abs(x)))

    # The tails sink below the rounding of |x| well inside this interval.
    arcs = fit_arcs(Samples(height, -30.0, 30.0), normalize=False)
    return Model(arcs, transform=_vershik_logarithms, is_bounded=False)


def _plancherel_logarithms(w: Any) -> Logarithms:
    r"""Here `\tau` is the arcsine law on `[-2, 2]`, and `F + 1/F = w`."""
    root, is_left = np.sqrt(w - 2) * np.sqrt(w + 2), w.real < 0
    f = (w + root) / 2
    logarithm = np.log(np.where(is_left, -f, f))
    return Logarithms(logarithm.real, 1.0 * is_left, logarithm.imag, -2 / f, 1 / root)


def _vershik_logarithms(w: Any) -> Logarithms:
    r"""Here `\tau` is a logistic law, and `\log F` is a digamma function."""
    unit = 2j * math.sqrt(6)
    a = 0.5 + w / unit
    psi = digamma(a)
    weighted = w * (psi - 1) - unit * (loggamma(a) - math.log(2 * math.pi) / 2)
    # SciPy has no complex trigamma function, and only Newton's steps use the derivative.
    step = 1e-6 * abs(a)
    derivative = (digamma(a + step) - psi) / (step * unit)
    return Logarithms(psi.real + math.log(abs(unit)), 0.5, psi.imag, weighted, derivative)
