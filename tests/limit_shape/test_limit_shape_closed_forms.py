"""Closed forms of the average: against the general integral, series, and exact averages."""

import math
from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    AA,
    QQ,
    RDF,
    SR,
    Partitions,
    RealField,
    binomial,
    catalan,
    dumps,
    factorial,
    harmonic_number,
    loads,
    pi,
    sqrt,
)
from support import by_definition, fill, shapes_up_to

from sage_nps import nps_average_complexity
from sage_nps.limit_shape import (
    from_function,
    from_partition,
    from_points,
    plancherel,
    rectangle,
    staircase,
    vershik,
)
from sage_nps.limit_shape.average import average_constant


def test_the_square_and_the_staircase():
    square = QQ((1, 3)) - QQ((4, 3)) * SR(2).log() + (12 * catalan - 2) / (3 * pi)
    assert (rectangle().average_constant(exact=True) - square).expand().is_trivial_zero()
    assert str(staircase().average_constant(exact=True).n(digits=25)).startswith(
        "0.26172339628254607737"
    )
    assert plancherel().average_constant(exact=True) == plancherel().average_constant()


@settings(max_examples=6)
@given(st.floats(-3, 3))
def test_the_general_integral_against_rectangles(exponent):
    gamma = rectangle(10**exponent)
    value, error = average_constant(gamma._model.arcs, 1e-7)
    assert abs(value - gamma.average_constant(1e-14)) < error < 1e-7 * max(1, value)


def test_the_general_integral_against_the_staircase():
    value, _ = average_constant(staircase()._model.arcs, 1e-8)
    assert abs(value - staircase().average_constant(1e-14)) < 1e-8


@pytest.mark.parametrize("exponent", [4, 8, 12, 20, 40, 150, -12])
def test_a_long_rectangle_keeps_its_digits(exponent):
    # The residues of the proof up to q^3 leave a relative error of q^5.
    gamma, p = rectangle(QQ(10) ** exponent), RealField(300)(10) ** (abs(exponent) // 2)
    q = 1 / p
    series = p / 4 - q / 4 + 128 * q**2 / (45 * pi.n(300)) - (5 + 3 * p.log()) * q**3 / 9
    closed = gamma.average_constant(exact=True)
    for value in (gamma.average_constant(1e-14), closed.n(), float(closed), RDF(closed)):
        assert abs(value / series - 1) < 1e-15 + 3 * q**5
    assert abs(loads(dumps(closed)).n(200) / series - 1) < 1e-55 + 3 * q**5


@pytest.mark.parametrize(
    "gamma, named",
    [
        (from_partition([3, 3]), rectangle(QQ((3, 2)))),
        (from_partition([2, 2, 2]), rectangle(QQ((3, 2)))),
        (from_partition([8], p=3), rectangle(16)),
        (from_points([(0, 1), (1, 1), (2, 1)], True, "french").conjugate(), rectangle(2)),
        (from_points([(-2, 2), (-1, 1), (0, 2), (1, 1)], True), rectangle()),
        (from_points([(0, 1), (sqrt(2), 1)], True, "french"), rectangle(AA(2).sqrt())),
        (from_points([(-1, 1), (0, 1), (1, 1)]), staircase()),
        (from_points([(0, pi), (pi, 0)], True, "french"), staircase()),
    ],
    ids=str,
)
def test_a_curve_is_recognised_however_it_was_made(gamma, named):
    closed = gamma.average_constant(exact=True)
    assert closed.is_exact()
    assert abs(closed.n(120) - named.average_constant(exact=True).n(120)) < 1e-33
    assert gamma.average_constant(1e-14).parent() is RDF
    assert abs(gamma.average_constant() - closed.n()) < 1e-15


def test_a_rectangle_whose_sides_are_no_radicals_in_sage():
    gamma = rectangle(AA(2) ** QQ((1, 3)))
    assert abs(gamma.average_constant(exact=True).n() - gamma.average_constant()) < 1e-15


def test_floats_get_the_number_of_the_closed_form():
    for gamma, named in [(rectangle(2.0), rectangle(2)), (from_function(1, (-1, 1)), staircase())]:
        assert abs(gamma.average_constant(1e-12) - named.average_constant()) < 1e-14
        with pytest.raises(ValueError, match="only if no float, function or level"):
            gamma.average_constant(exact=True)


@pytest.mark.parametrize(
    "gamma",
    [
        from_partition([2, 1]),
        from_partition([10**30, 10**30 - 1]),
        from_points([(0, 1), (2, 0)], convention="french"),
        vershik(),
    ],
    ids=str,
)
def test_other_curves_have_no_closed_form(gamma):
    with pytest.raises(ValueError, match="only for rectangles, the staircase and plancherel"):
        gamma.average_constant(exact=True)


@pytest.mark.parametrize("n", [1, 2, 5, 9])
def test_the_plancherel_mean(n):
    def central(j):
        return binomial(2 * j, j)

    mean = sum(p.dimension() ** 2 * nps_average_complexity(p) for p in Partitions(n))
    assert mean / factorial(n) == sum(
        (-1) ** k
        * binomial(n, k)
        * (central(k - 2) * central(k) - central(k - 1) ** 2)
        * (harmonic_number(QQ(k)) - 1)
        / factorial(k)
        for k in range(2, n + 1)
    )


@pytest.mark.parametrize("shape", shapes_up_to(6, 5))
def test_the_cancellation_is_at_most_twice_the_legs(shape):
    legs = sum(i * length for i, length in enumerate(shape))
    for word in permutations(range(sum(shape))):
        _, hooks, exchanges = by_definition(fill(shape, word))
        assert 0 <= exchanges - sum(abs(value) for row in hooks for value in row) <= 2 * legs


@pytest.mark.parametrize("shape", [(9, 3, 1), (12, 2, 1, 1, 1, 1, 1), (5, 5, 5, 1, 1, 1, 1, 1)])
def test_cutting_the_tails_changes_the_average_by_little(shape):
    side, columns = math.isqrt(sum(shape) - 1) + 1, Partitions()(shape).conjugate()
    weight = sum(length**2 for length in (*shape, *columns) if length > side)
    cut = [min(part, side) for part in shape[:side]]
    assert -4 * weight <= nps_average_complexity(shape) - nps_average_complexity(cut) <= 2 * weight
