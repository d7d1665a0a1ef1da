"""The average in floating point against exact values, and the two tighter denominators."""

import random
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import RDF, SR, ZZ, Partition, binomial, prod
from support import shapes, shapes_up_to

from sage_nps import TooLargeError, kernel, limit_shape, limits, nps_entry_counts
from sage_nps import nps_average_complexity as average
from sage_nps.complexity.average import integral
from sage_nps.complexity.average.convolution import (
    _extremes_of_core,
    _largest_gain,
    harmonic_part,
    tight_denominator_factors,
)
from sage_nps.complexity.entry_counts import TableauCounter
from sage_nps.complexity.sub_shapes import layers
from sage_nps.kernel.diagrams import Diagram, particles
from sage_nps.kernel.plain.ratios import Row
from sage_nps.runtime.workers import Workers


def by_integral(shape):
    return integral.integrated_average(tuple(shape), Workers(1, None, False), 0, 0)


def random_shape(kind, side, draw):
    """Return a shape of one of several kinds, with about so many rows and columns."""
    if kind == "uniform parts":
        parts = [draw.randint(1, side) for _ in range(draw.randint(1, side))]
    elif kind == "steps":
        steps = range(draw.randint(1, 5))
        parts = sum(([draw.randint(1, side)] * draw.randint(1, side // 3) for _ in steps), [])
    elif kind == "staircase":
        parts = range(1, side, draw.randint(1, 7))
    elif kind == "long rows":
        parts = [draw.randint(1, 10 * side) for _ in range(draw.randint(1, 6))]
    elif kind == "thin hook":
        parts = [draw.randint(1, 3 * side) for _ in range(draw.randint(1, 3))]
        parts += [draw.randint(1, 3) for _ in range(draw.randint(1, 3 * side))]
    elif kind == "nearly a rectangle":
        parts = [side - draw.randint(0, 1) for _ in range(draw.randint(1, side))] + [1]
    elif kind == "heavy tail":
        parts = [1 + int(3 * side / k ** draw.uniform(0.6, 1.2)) for k in range(1, 2 * side)]
    else:
        parts = [*limit_shape.plancherel().partition(side**2 // 4), 3 * side, *[1] * side]
    return tuple(sorted(map(int, parts), reverse=True))


KINDS = ["uniform parts", "steps", "staircase", "long rows", "thin hook", "nearly a rectangle"]
KINDS += ["heavy tail", "typical with long arms"]


def test_the_integral_on_all_small_shapes(monkeypatch):
    monkeypatch.setattr(integral, "TOLERANCE", 1e-11)  # the estimate is cautious on so few cells
    for shape in shapes_up_to(6, smallest=2):
        assert by_integral(shape) == pytest.approx(float(average(shape, "lattice")), rel=1e-12)


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=4)
@given(side=st.integers(3, 200), seed=st.integers())
def test_the_integral_and_the_denominator_on_random_shapes(kind, side, seed):
    shape = random_shape(kind, side, random.Random(seed))
    exact = average(shape, "hook_expansion")
    assert average(shape, "convolution") == exact
    assert prod(tight_denominator_factors(shape)) * exact in ZZ
    if len(shape) + shape[0] > 8:
        assert by_integral(shape) == pytest.approx(float(exact), rel=3e-13)


@pytest.mark.slow
def test_shapes_beyond_the_general_exact_algorithms():
    for shape in [30000] * 20000, [300000, 200000], [10**5] + [1] * 10**5:
        assert by_integral(shape) == pytest.approx(float(average(shape)), rel=3e-13)
    size = 5000 * 5001 // 2
    ratio = average(range(5000, 0, -1), exact=False) / size**1.5
    assert ratio == pytest.approx(float(limit_shape.staircase().average_constant()), abs=1e-4)


@pytest.mark.parametrize("shape", [[], [1], [4, 4, 2], [10**9, 2, 1], [3] + [1] * 500, [900] * 900])
def test_an_exact_route_is_taken_where_it_is_quicker(shape, monkeypatch):
    monkeypatch.delattr(integral, "integrated_average")
    result = Partition(shape).nps_average_complexity(exact=False)
    assert result.parent() is RDF and result == RDF(average(shape))


@pytest.mark.slow
def test_any_workers_give_the_same_float(dask):
    shape = list(range(900, 0, -1))
    with ThreadPoolExecutor(3) as pool:
        ways = dict(threads=1), dict(threads=5), dict(executor=pool), dict(order="row")
        values = {average(shape, exact=False, **way) for way in ways}
    values.add(average(shape, exact=False, executor=dask.get_executor()))
    assert values == {by_integral(shape)}


def test_rules_that_are_too_short_raise(monkeypatch):
    monkeypatch.setattr(integral, "_RUNS", (integral._Run(3.0, 0.5), integral._Run(2.5, 0.45)))
    with pytest.raises(ArithmeticError, match="estimated relative error"):
        average(range(900, 0, -1), exact=False)


def test_what_has_no_float():
    for arguments, message in [
        (dict(shape=[SR.var("m")] * 3), "needs integers"),
        (dict(shape=[3, 2], algorithm="lattice"), "is exact"),
        (dict(shape=[4, 3], order=[[1, 2, 5, 7], [3, 4, 6]]), "column or row order"),
    ]:
        with pytest.raises(ValueError, match=message):
            average(**arguments, exact=False)
    with pytest.raises(OverflowError, match="beyond the range of a float"):
        average([10**200], exact=False)
    for flag in None, "no", 2:
        with pytest.raises(TypeError, match="exact must be True or False"):
            average([3, 2], exact=flag)
    with pytest.raises(TooLargeError):
        average([10**12] * 1000 + [5], exact=False)
    with limits.change(seconds=0.1), pytest.raises(TooLargeError, match="the numerical average"):
        average(range(5000, 0, -1), exact=False)


def test_a_refusal_of_the_exact_average_points_to_the_float():
    for shape in range(10**5, 0, -1), [10**7] * 10**6:
        with pytest.raises(TooLargeError, match="exact=False"):
            average(shape)


@pytest.mark.skipif(not kernel.COMPILED, reason="only the compiled kernel checks its arguments")
def test_the_kernel_refuses_a_row_that_would_not_end():
    valid = Row(4.0, [3.0], [0.5], [1.0], 1.0)
    for change in dict(kappa=0.0), dict(etas=[]), dict(etas=[float("nan")]), dict(weights=[]):
        with pytest.raises(ValueError, match="the kernel takes"):
            kernel.ratio_integrals((2, 1), [valid._replace(**change)])


def test_the_tight_denominator_on_all_small_shapes():
    for shape in shapes_up_to(14, smallest=1):
        multiple = prod(tight_denominator_factors(shape))
        assert multiple * average(shape, "lattice") in ZZ and multiple * harmonic_part(shape) in ZZ


@given(shapes(9, 14, smallest=1), st.integers(2, 30), st.integers(2, 9))
def test_the_bound_on_the_gain_against_its_definition(shape, modulus, candidates):
    places, sites = particles(shape), range(-2 * modulus, 25 + 2 * modulus)
    core = {x for x in sites if x // modulus < sum((p - x) % modulus == 0 for p in places)}
    highs, lows = ({*map(sum, combinations(each, 2))} for each in (core, set(sites) - core))
    gain = max((x - u) // modulus for x in highs for u in lows if (x - u) % modulus == 0)
    few, every = (_extremes_of_core(places, modulus, count) for count in (candidates, 99))
    assert _largest_gain(*few, modulus, least=0) >= max(gain, 0)
    assert _largest_gain(*every, modulus, least=0) == max(gain, 0)


def check_scale_of_chances(shape):
    g, size, by_size = TableauCounter(shape).content_gcd(), sum(shape), layers(Diagram(shape))
    tableaux = Partition(shape).dimension()
    for missing, (below, above) in enumerate(by_size):
        scale = g * binomial(size, missing)
        assert all(scale * below[mu] * above[mu] % tableaux == 0 for mu in above), shape


def test_the_scale_of_the_entry_counts_on_all_small_shapes():
    for shape in shapes_up_to(12, smallest=1):
        check_scale_of_chances(shape)


@settings(max_examples=12)
@given(shapes(9, 9, smallest=6), st.data())
def test_the_scale_of_the_entry_counts_on_larger_shapes(shape, data):
    check_scale_of_chances(shape)
    i = data.draw(st.integers(0, len(shape) - 1))
    j = data.draw(st.integers(0, shape[i] - 1))
    assert nps_entry_counts(shape, i, j) == nps_entry_counts(shape, i, j, "lattice")


def test_a_square_takes_the_short_scale():
    counter = TableauCounter((9,) * 9)
    assert max(counter._scales) == binomial(81, 40) < counter.tableaux
    assert nps_entry_counts([9] * 9, 4, 5) == nps_entry_counts([9] * 9, 4, 5, "lattice")
