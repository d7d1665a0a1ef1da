"""Functions with steps, and functions that only Sage can evaluate."""

import math
import pickle
import warnings

import numpy as np
import pytest
import sage.all as sage
from sage.all import QQ, SR
from scipy.integrate import quad
from support import run_python

from sage_nps import TooLargeError, limits
from sage_nps.limit_shape import from_function, from_partition, from_points, rectangle, staircase

X, Y, K = map(SR.symbol, "xyk")
HALF = QQ((1, 2))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("steps", [70, 100, pytest.param(1000, marks=pytest.mark.slow)])
def test_steps_are_no_noise(steps):
    parts = list(range(steps, 0, -1))
    exact = from_partition(parts)
    for f in (sage.ceil(steps - X), lambda u: math.floor(steps + 1 - u)):
        gamma = from_function(f, (0, steps), True, "french")
        assert abs(gamma.worst_constant() - float(exact.worst_constant())) < 1e-12
        assert gamma.partition(sum(parts)) == parts
        xs = np.linspace(-1, 1, 777)
        assert abs(gamma.curve(xs) - exact.curve(xs)).max() < 1e-11


@pytest.mark.slow
def test_steps_beside_a_slope_and_terraces_in_russian_coordinates():
    corners = [(k + step, 200 - k) for k in range(100) for step in (0, 1)]
    exact = from_points([*corners, (100, 100), (200, 0)], True, "french")
    gamma = from_function(
        lambda u: max(math.ceil(200 - u) * (u < 100), 200 - u), (0, 200), True, "french"
    )
    assert abs(gamma.worst_constant() - float(exact.worst_constant())) < 1e-12

    terraces = [(10 * k - 1000 + run, 1000 + k + run // 10) for k in range(220) for run in (0, 9)]
    terraces = [*terraces, (1219, 1219)]
    gamma = from_function(lambda x: np.interp(x, *zip(*terraces)), (-1000, 1219), True)
    assert abs(gamma.worst_constant() - float(from_points(terraces, True).worst_constant())) < 1e-10


def test_no_answer_comes_silently_from_a_smoothed_curve():
    smoothed = from_function(sage.ceil(10**5 - X), (0, 10**5), True, "french")
    calls = dict.fromkeys(["arm", "leg", "distance", "hook_coordinates", "point"], (0, 0.5))
    for name, arguments in {**calls, "curve": [0], "partition": [10], "plot": []}.items():
        with pytest.warns(UserWarning, match="from a smoothed curve"):
            getattr(smoothed.conjugate(), name)(*arguments)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert abs(smoothed.worst_constant(1e-2) - math.sqrt(2) / 3) < 1e-4


@pytest.mark.parametrize("step", [sage.heaviside, sage.unit_step, lambda z: (1 + sage.sgn(z)) / 2])
def test_a_jump_in_an_integrand(step):
    for f in (step(Y - HALF), lambda x, y: step(y - 0.5)):
        assert abs(staircase().integrate(f, 1e-4) - 0.75) < 1e-4
    assert abs(staircase().integrate(step(Y - HALF)) - 0.75) < 1e-8


@pytest.mark.slow
@pytest.mark.parametrize(
    "f",
    [
        sage.hypergeometric([1, 1], [2], Y / 2),
        sage.harmonic_number(Y),
        sage.harmonic_number(Y, 2),
        sage.psi(Y + 1) + sage.psi(1, Y + 1),
        sage.gamma(Y + 1) + sage.gamma(2, Y),
        sage.lambert_w(Y) + sage.polylog(3, Y / 2),
        sage.function("doubled", nargs=1, evalf_func=lambda _, z, **__: 2 * z)(Y),
    ],
)
def test_special_functions_against_sage(f):
    expected = quad(lambda y: 2 * y * float(f.subs(y=y).n().real()), 0, 1)[0]
    assert abs(staircase().integrate(f) - expected) < 1e-8


@pytest.mark.slow
def test_harmonic_numbers_in_a_new_sage():
    printed = run_python("""
from sage.all import *
from sage_nps.limit_shape import staircase
print(f"{float(staircase().integrate(harmonic_number(var('y')))):.10f}")
""")
    assert printed == "0.7393385985\n"


@pytest.mark.slow
def test_a_curve_that_only_sage_can_evaluate():
    gamma = from_function(sage.hypergeometric([-2, 3], [3], X) + 1 - X, (0, 1), True, "french")
    plain = from_function((1 - X) ** 2 + 1 - X, (0, 1), True, "french")
    assert abs(gamma.worst_constant() - plain.worst_constant()) < 1e-8
    assert pickle.loads(pickle.dumps(gamma._description)) == gamma._description


@pytest.mark.parametrize(
    "f, message",
    [
        (sage.dirac_delta(Y - HALF), "dirac_delta"),
        (sage.function("undefined")(Y), "no finite real value"),
        (K * sage.hypergeometric([1, 1], [2], Y / 2), "unknown variable k"),
    ],
)
def test_what_has_no_values_is_refused(f, message):
    with pytest.raises(ValueError, match=message):
        staircase().integrate(f)


def test_the_estimate_for_a_tall_partition():
    with limits.change(seconds=1):
        assert rectangle(1e-6).partition(10**6) == [1] * 10**6
        with pytest.raises(TooLargeError, match=r"needs about 1\.\d* s"):
            rectangle(1e-6).partition(10**9)
