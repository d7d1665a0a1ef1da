"""Constructors: what they accept, what they refuse, and pickles."""

import math
import pickle
from copy import copy, deepcopy

import numpy as np
import pytest
from sage.combinat.partition import Partition
from sage.functions.min_max import max_symbolic, min_symbolic
from sage.functions.other import cases
from sage.functions.piecewise import piecewise
from sage.functions.trig import arcsin, cos
from sage.misc.functional import sqrt
from sage.misc.sage_unittest import TestSuite as SageTestSuite
from sage.rings.finite_rings.integer_mod import Mod
from sage.rings.infinity import infinity
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.symbolic.assumptions import assumptions
from sage.symbolic.constants import I, pi
from sage.symbolic.ring import SR
from support import alike

from sage_nps import limit_shape
from sage_nps.limit_shape import from_function, from_partition, from_points

x, y = SR.symbol("x"), SR.symbol("y")
ROOT = math.sqrt(2)
HALF = sqrt(2) / 2
PLANCHEREL = 2 / pi * (x * arcsin(x / sqrt(2)) + sqrt(2 - x**2))


def plancherel(x):
    return 2 / math.pi * (x * math.asin(x / ROOT) + math.sqrt(2 - x * x))


@pytest.mark.parametrize(
    "square",
    [
        sqrt(2) - abs(x),
        sqrt(2) - sqrt(y**2),
        min_symbolic(sqrt(2) + x, sqrt(2) - x),
        (sqrt(2) - max_symbolic(x, -x)).function(x),
        piecewise([((-HALF, 0), sqrt(2) + x), ((0, HALF), sqrt(2) - x)]),
        sqrt(2) - piecewise([([-1, 0], -x), ((0, 1), x)]),
        cases([(x < 0, sqrt(2) + x), (True, sqrt(2) - x)]),
        sqrt(2) - x**2 / abs(x),
        lambda x: ROOT - abs(x),
        lambda x: ROOT - np.abs(x),
        lambda x: ROOT - x * x / abs(x),
    ],
)
def test_every_way_to_write_the_square(square):
    before = assumptions()
    gamma = from_function(square, (-HALF, HALF))
    assert abs(gamma.worst_constant() - 1) < 1e-10
    assert abs(gamma.average_lower_bound() - (4 * math.log(2) - 1) / 6) < 1e-10
    assert assumptions() == before


@pytest.mark.parametrize("end", [sqrt(2), ROOT, ROOT + 4e-16, 1.41421356, 1.414214, 1.41421])
@pytest.mark.parametrize("curve", [PLANCHEREL, plancherel])
def test_rounded_ends_with_a_square_root(curve, end):
    assert abs(from_function(curve, (-end, end)).worst_constant() - 16 / (9 * math.pi)) < 1e-10


@pytest.mark.parametrize("end", [0.7071068, 0.70710678, 0.707107, 0.7071065])
def test_rounded_ends_with_a_slope_of_one(end):
    assert abs(from_function(lambda x: ROOT - abs(x), (-end, end)).worst_constant() - 1) < 1e-10


def test_an_interval_far_wider_than_the_curve():
    gamma = from_function(max_symbolic(abs(x), 1), (-1000, 5000))
    assert abs(gamma.worst_constant() - ROOT / 3) < 1e-10


def test_a_polynomial_is_a_formula():
    z = QQ["z"].gen()
    assert abs(from_function((5 - z**2) / 4, (-1, 1), True).curve(0) - 1.25 * 0.75**0.5) < 1e-12


def test_a_narrow_spike_is_seen():
    spike = [(-1, 1), (0.3, 1), (0.3004, 1.0004), (0.3008, 1), (1, 1)]
    gamma = from_function(lambda x: max(1, 1.0004 - abs(x - 0.3004)), (-1, 1), True)
    assert abs(gamma.worst_constant() - from_points(spike, True).worst_constant()) < 1e-10


def test_noise_costs_accuracy_and_says_so():
    gamma = from_function(lambda x: round(plancherel(x), 8), (-ROOT, ROOT), normalize=True)
    assert abs(gamma.worst_constant(1e-6) - 16 / (9 * math.pi)) < 1e-6
    with pytest.raises(ArithmeticError, match="misses the tolerance 1e-10"):
        gamma.worst_constant(1e-10)


@pytest.mark.parametrize("size", [1e-30, 1e30])
def test_normalizing_any_size(size):
    gamma = from_function(lambda x: size * plancherel(x / size), (-ROOT * size, ROOT * size), True)
    assert abs(gamma.worst_constant() - 16 / (9 * math.pi)) < 1e-10


@pytest.mark.parametrize(
    "points",
    [
        [(-HALF, HALF), (0, sqrt(2)), (HALF, HALF)],
        [(-3, 3), (-HALF, HALF), (0, sqrt(2)), (0, sqrt(2)), (HALF, HALF), (5, 5)],
        [(-AA(HALF), AA(HALF)), (0, AA(2).sqrt()), (1 / sqrt(2), sqrt(3) / sqrt(6))],
    ],
)
def test_exact_points_give_exact_results(points):
    result = from_points(points).worst_constant()
    assert result == 1 and result.parent() is QQ


def test_transcendental_and_cubic_corners():
    for side in (pi, AA(2) ** QQ((1, 3))):
        gamma = from_points([(-1, 1), (side - 1, side + 1), (side, side)], normalize=True)
        result = gamma.worst_constant()
        assert result.is_exact()
        assert abs(float(result) - (1 + float(side)) / (2 * math.sqrt(side))) < 1e-14


@pytest.mark.parametrize("sides", [4, 8, 20])
def test_corners_with_many_square_roots(sides):
    grid = [QQ(2 * k) / sides - 1 for k in range(sides + 1)]
    exact = from_points([(z, sqrt(2 - z * z)) for z in grid], True)
    rounded = from_points([(z, math.sqrt(2 - z * z)) for z in grid], True)
    assert str(exact.area()) == "1"
    assert abs(float(exact.worst_constant()) - rounded.worst_constant()) < 1e-14


def test_inexact_points():
    points = np.array([(-0.70710678, 0.70710678), (0, 1.41421356237), (0.70710678, 0.707106782)])
    result = from_points(points).worst_constant()
    assert result.parent() is RDF and abs(result - 1) < 1e-8


def test_shapes_in_any_form():
    forms = [Partition([3, 1]), (3, 1, 0), np.array([3, 1]), range(3, 0, -2)]
    assert {from_partition(form) for form in forms} == {from_partition([3, 1])}


def test_a_curve_is_a_value():
    gamma = limit_shape.rectangle(2)
    assert gamma == limit_shape.rectangle(QQ(4) / 2) != limit_shape.rectangle()
    assert copy(gamma) is deepcopy(gamma) is gamma
    SageTestSuite(limit_shape.rectangle(sqrt(3)).conjugate()).run(raise_on_failure=True)


def test_the_printed_name_has_the_exact_arguments():
    assert str(from_partition([5, 3], 1.5)) == "Limit shape of the partition [5, 3] with p = 3/2"
    golden = limit_shape.rectangle((1 + AA(5).sqrt()) / 2)
    assert str(golden) == "Limit shape of rectangles with ratio 1/2*sqrt(5) + 1/2"


TINY = QQ(1) / 10**30


@pytest.mark.parametrize(
    "make, message",
    [
        (lambda: from_partition([]), "empty partition"),
        (lambda: from_partition([2, 1], p=0.5), "p must be"),
        (lambda: from_partition([2, 1], p=-infinity), "p must be"),
        (lambda: from_partition([2, 1], p=math.nan), "p must be"),
        (lambda: from_partition([2, 1], p=sqrt(2)), "p must be"),
        (lambda: limit_shape.rectangle(0), "ratio must be positive"),
        (lambda: limit_shape.rectangle(infinity), "ratio must be finite"),
        (lambda: limit_shape.rectangle(10**400), "too thin"),
        (lambda: limit_shape.rectangle(QQ(1) / 10**400), "too thin"),
        (lambda: from_partition([10**400]), "too thin"),
        (lambda: from_points([(0, 0)]), "at least two"),
        (lambda: from_points([(-1, 1), (1, 1, 1)]), "point 1 must be a pair"),
        (lambda: from_points([(1, 1), (-1, 1)]), "x = -1 follows x = 1"),
        (lambda: from_points([(-1, 1), (0, 2 + TINY), (1, 1)], True), "x = -1 and x = 0"),
        (lambda: from_points([(-1, 1), (-1, 2), (2, 2)], True), "jumps by 1 at x = -1"),
        (lambda: from_points([(-1, 1), (1, 0), (2, 2)], True), r"below \|x\|: at x = 1 it is 0"),
        (lambda: from_points([(-1, 1), (1, 1 + TINY)], True), "right end: at x = 1"),
        (lambda: from_points([(-1 - TINY, 1 + TINY), (1, 1)]), "area .* not 1"),
        (lambda: from_points([(-1, 1), (0, 0), (1, 1)], True), "no area"),
        (lambda: from_points([(1, 1), (2, 2)], True), "no area"),
        (lambda: from_points([(-1.0, 1), (0, 0), (1, 1)], True), "no area"),
        (lambda: from_points([(-1, 1), (1, math.nan)]), "point 1 must be finite"),
        (lambda: from_function(2, (-2, 2)), "area .* is 4, not 1"),
        (lambda: from_function(1.000001, (-1.000001, 1.000001)), "is 1.000002, not 1"),
        (lambda: from_function(1, (-2, 1)), r"below \|x\|: at x = -2 it is 1"),
        (lambda: from_function(1, (-0.999, 1), True), "left end: at x = -0.999"),
        (lambda: from_function(1 + sqrt(1 - x**2), (-1, 1), True), "steeper .* x = -1 "),
        (lambda: from_function(2.001 - 1.001 * abs(x), (-1, 1), True), "slope 1.001 between"),
        (
            lambda: from_function(lambda x: 1 + 1e-5 * (abs(x) < 0.3), (-1, 1), True),
            "jumps by 1e-05 at x = -0.3",
        ),
        (lambda: from_function(sqrt(1 + x**2), (-infinity, infinity)), "unbounded"),
        (lambda: from_function(1, (1, -1)), "a < 0 < b"),
        (lambda: from_function(abs(x), (-1, 1), True), "no area"),
        (lambda: from_function(sqrt(x**2 - 0.25), (-1, 1)), "no real value at x = 0"),
        (lambda: from_function(x * y, (-1, 1)), "not of x, y"),
        (lambda: limit_shape.rectangle().worst_asymptotics(-1), "n must not be negative"),
        (lambda: limit_shape.staircase().point([0, 1], 0.5), "unlike s = 1.0 and t = 0.5"),
    ],
)
def test_bad_curves_say_where(make, message):
    with pytest.raises(ValueError, match=message):
        make()


@pytest.mark.parametrize(
    "make, message",
    [
        (lambda: from_function("1", (-1, 1)), "must be a real number"),
        (lambda: from_function(lambda x: None, (-1, 1)), r"f\(-1\) must be a number"),
        (lambda: from_function(x == 1, (-1, 1)), "not the relation"),
        (lambda: from_points({(-1, 1), (1, 1)}), "a set has no order"),
        (lambda: from_points([(-1, 1), {1, 2}]), "a set has no order"),
        (lambda: from_points([(-1, 1), (1, 1)], "french"), "normalize must be True or False"),
        (lambda: from_function(QQ, (-1, 1)), "must be a real number"),
        (lambda: limit_shape.rectangle(True), "ratio must be a real number"),
        (lambda: from_function(1, 1), "the interval must be a list"),
        (lambda: from_points([(-1, 1), (1, I)]), "point 1 must be a real number"),
        (lambda: limit_shape.rectangle(x), "ratio must be a real number"),
        (lambda: limit_shape.staircase().arm(0, "1"), "y must be a real number"),
        (lambda: from_partition([2, 1], Mod(2, 5)), "p must be a real number"),
        (lambda: limit_shape.staircase().worst_asymptotics(x == 1), "not the relation"),
        (lambda: limit_shape.staircase().partition(2.5), "n must be an integer"),
    ],
)
def test_bad_types(make, message):
    with pytest.raises(TypeError, match=message):
        make()


@pytest.mark.parametrize(
    "junk",
    [None, "1", b"1", 1j, I, math.nan, {1, 2}, {1: 2}, object(), x, QQ, [[None]], np.eye(3) * 1j],
    ids=lambda junk: type(junk).__name__,
)
def test_junk_is_refused_in_every_place(junk):
    gamma, line = limit_shape.staircase(), [(-1, 1), (1, 1)]
    calls = [
        *(limit_shape.rectangle, from_partition, from_points, gamma.curve, gamma.level_curve),
        *(gamma.partition, gamma.worst_constant, gamma.average_constant),
        lambda z: from_partition([1], z),
        lambda z: from_points([(-1, 1), (1, z)]),
        lambda z: from_points(line, convention=z),
        lambda z: from_points(line, tolerance=z),
        lambda z: from_function(z, (-1, 1)),
        lambda z: from_function(1, z),
        lambda z: gamma.distance(0, z),
        lambda z: gamma.worst_asymptotics(4, z),
        lambda z: gamma.plot(levels=[z]),
    ]
    for call in calls:
        with pytest.raises((TypeError, ValueError)):
            call(junk)


PICKLED = {
    "rectangle": lambda: limit_shape.rectangle(sqrt(3)).conjugate(),
    "staircase": limit_shape.staircase,
    "plancherel": limit_shape.plancherel,
    "partition": lambda: from_partition([4, 4, 1], p=3),
    "points": lambda: from_points([(-1, 1), (pi - 1, pi + 1), (pi, pi)], True),
    "algebraic": lambda: limit_shape.rectangle(AA(2) ** QQ((1, 3))),
    "vershik": limit_shape.vershik,
    "level": lambda: limit_shape.rectangle(2).level_curve(0.3).conjugate(),
    "french": lambda: from_function(1 - x**2, (0, 1), True, "french"),
    "measured": lambda: from_points([(0, 1.001), (1, 1.002)], convention="french", tolerance=0.01),
    "floats": lambda: from_points([(-1.0, 1), (1, 1)]),
    "formula": lambda: from_function(1 + cos(pi * x / 2) / 2, (-1, 1), True),
    "piecewise": lambda: from_function(piecewise([([-1, 1], 1)], var=x), (-1, 1)),
}


class PlainUnpickler(pickle.Unpickler):
    def find_class(self, module, name):
        assert (module, name) == ("sage_nps.limit_shape.shape", "LimitShape")
        return super().find_class(module, name)


@pytest.mark.parametrize("name", PICKLED)
def test_pickles_hold_plain_data_only(name, tmp_path):
    gamma = PICKLED[name]()
    gamma.worst_constant()
    path = tmp_path / "shape"
    path.write_bytes(pickle.dumps(gamma))
    with path.open("rb") as file:
        loaded = PlainUnpickler(file).load()
    assert loaded == gamma
    assert alike(str(loaded.arm_integral()), str(gamma.arm_integral()))


@pytest.mark.parametrize(
    "description, arm_integral",
    [
        (("staircase", (), False), ROOT / 3),
        (("plancherel", (), False), 128 / (27 * math.pi**2)),
        (("rectangle", (("rational", 4, 1),), True), 1 / 4),
        (("rectangle", (("^", ("constant", "pi"), ("rational", 2, 1)),), False), math.pi / 2),
        (("rectangle", (("algebraic", 1, *[("rational", k, 1) for k in (-16, 0, 1)]),), False), 1),
        (("vershik", (), False), 1.2020569031595942 * (6 / math.pi**2) ** 1.5),
        (("level", (("rectangle", (1.0,), False), 0.5), False), ROOT / 3),
        (("points", (((0.0, 0.5), (2.0, 0.5)), False, "french", 0.0), False), 1),
        (("function", (0.5, 0.0, 2.0, False, "french"), False), 1),
        (("partition", ((3, 1), ("rational", 1, 1)), False), 5 / 16),
        (("points", (((-2.0, 2.0), (2.0, ("rational", 2, 1))), True), False), ROOT / 3),
        (
            ("function", (("piecewise", ("variable", 0), ((-1.0, 1.0), 1.0)), -1.0, 1.0, False), 0),
            ROOT / 3,
        ),
    ],
)
def test_stored_descriptions_stay_readable(description, arm_integral):
    assert abs(float(limit_shape.LimitShape(*description).arm_integral()) - arm_integral) < 1e-10
