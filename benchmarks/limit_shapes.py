"""Limit shapes: curves as papers give them, and long polygons."""

import math
from functools import partial

import numpy as np
from measure import fastest
from sage.all import QQ, SR, arccos, arcsin, log, pi, piecewise, sqrt

from sage_nps import (
    limit_shape,
    nps_average_complexity,
    nps_lower_bound,
    nps_random_array,
    nps_worst_complexity,
)
from sage_nps.limit_shape import from_function, from_points

X = SR.symbol("x")
ROOT = math.sqrt(2)


def plancherel(x):
    return 2 / pi * (x * arcsin(x / sqrt(2)) + sqrt(2 - x**2))


def pittel_romik(x, t=0.8):
    root = math.sqrt(max(2 * t * (1 - t) - x * x, 0))
    first, second = math.atan2((2 * t - 1) * x, root), math.atan2(ROOT * root, 2 * t - 1)
    return ROOT - (2 * x * first + ROOT * second) / math.pi


def schur_weyl():
    """Biane's curve for c = 2, which has a corner, a straight side and two square-root ends."""
    twice = 2 * sqrt(1 + 2 * X)
    arc = X * arcsin((X + 2) / twice) + (arccos((2 * X - 2) / twice) + sqrt(4 * X - X**2)) / 2
    return piecewise([((-QQ(1) / 2, 0), X + 1), ([0, 4], 2 * arc / pi)])


CURVES = {
    "Plancherel, an expression": (plancherel(X), (-ROOT, ROOT)),
    "Plancherel, a function with symbolic constants": (plancherel, (-ROOT, ROOT)),
    "Pittel-Romik, a function of floats": (pittel_romik, (-ROOT / 2, ROOT / 2), True),
    "Schur-Weyl, piecewise": (schur_weyl(), (-0.5, 4), True),
    "Vershik, in French coordinates": (-log(1 - (-X).exp()), (0, 40), True, "french"),
}


def rows():
    limit_shape.staircase()  # imports are not part of the work
    for name, arguments in CURVES.items():
        (seconds,) = fastest(partial(from_function, *arguments), rounds=2)
        yield f"from_function: {name}", seconds, "", 0, "1 s"

    # Without the integrals, a constant is estimated from one partition, to two digits or so.
    curves = [from_function(*arguments) for arguments in CURVES.values()]
    for method, exact, name, cells in (
        ("worst_constant", nps_worst_complexity, "W", 10**6),
        ("average_lower_bound", nps_lower_bound, "E|H|", 10**6),
        ("average_constant", nps_average_complexity, "C", 2500),
    ):
        times = fastest(*(getattr(gamma, method) for gamma in curves), rounds=2)
        shape = curves[times.index(max(times))].partition(cells)
        (theirs,) = fastest(partial(exact, shape), rounds=1)
        baseline = f"the exact {name} of {cells} cells"
        yield f"{method}: the slowest of these curves", max(times), baseline, theirs, "2 s"

    (seconds,) = fastest(from_points(arch(2001), True).average_lower_bound, rounds=2)
    yield "average_lower_bound: a polygon of 2001 points", seconds, "", 0, "2 s"
    small, large = fastest(partial(polygon, arch(10**4)), partial(polygon, arch(10**5)), rounds=1)
    yield "from_points, area and worst constant: 100000 points", large, "10000 points", small, "5 s"
    (seconds,) = fastest(partial(limit_shape.rectangle().level_curve, 0.3), rounds=2)
    yield "level_curve: the square", seconds, "", 0, ""

    for name, gamma, target in (
        ("the shape (4, 2, 1)", limit_shape.from_partition([4, 2, 1]), "2 s"),
        ("Plancherel's curve", limit_shape.plancherel(), "10 s"),
        ("Vershik's curve", limit_shape.vershik(), "10 s"),
    ):
        xs, shares = np.linspace(-0.8, 1, 200), np.linspace(0, 1, 200)[:, None]
        ys = abs(xs) + shares * (gamma.curve(xs) - abs(xs))
        shape = gamma.partition(10**4)
        sampled = partial(nps_random_array, shape, 1000, seed=1)
        ours, theirs = fastest(partial(gamma.surface, xs, ys), sampled, rounds=2)
        baseline = "1000 tableaux of 10000 cells"
        yield f"surface: 200×200 points inside {name}", ours, baseline, theirs, target


def arch(count):
    x = np.linspace(-1, 1, count)
    return np.transpose([x, 1 + (1 - x * x) * (1 + np.sin(9 * x)) / 12]).tolist()


def polygon(points):
    gamma = from_points(points, normalize=True)
    return gamma.area(), gamma.worst_constant()
