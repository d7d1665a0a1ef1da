from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import ZZ, Partition, StandardTableau, StandardTableaux, random, set_random_seed
from scipy.stats import chisquare
from support import shapes

from sage_nps import nps_random_tableau, nps_simulate

both_algorithms = pytest.mark.parametrize("algorithm", ["nps", "hook_walk"])


@both_algorithms
@pytest.mark.parametrize(
    "shape", [[3, 2, 1], [4, 2, 1], [5, 1, 1, 1], [2, 2, 1, 1], [18, 2]], ids=str
)
def test_uniform(shape, algorithm):
    tableaux = StandardTableaux(shape).list()
    seeds = range(60 * len(tableaux))
    counts = Counter(nps_random_tableau(shape, algorithm, seed) for seed in seeds)
    assert set(counts) == set(tableaux)
    assert chisquare(list(counts.values())).pvalue > 0.001


@both_algorithms
def test_one_entry_of_a_larger_shape_follows_its_exact_law(algorithm):
    # Over 16 cells the hook walk draws its start from a stale list.
    shape, samples = Partition([14, 9, 9, 4, 2, 1]), 8000
    exact = shape.nps_entry_counts(2, 8)
    set_random_seed(2)
    seen = Counter(max(shape.nps_random_tableau(algorithm)[2][8], 32) for _ in range(samples))
    expected = Counter()
    for entry, count in exact.items():
        expected[max(entry, 32)] += float(samples * count / shape.dimension())
    assert chisquare([seen[entry] for entry in expected], list(expected.values())).pvalue > 0.001


@both_algorithms
@given(shape=shapes(15, 15), seed=st.integers())
def test_results_are_standard(shape, seed, algorithm):
    tableau = nps_random_tableau(shape, algorithm, seed)
    assert isinstance(tableau, StandardTableau)
    assert tableau.is_standard() and tableau.shape() == list(shape)


@pytest.mark.parametrize(
    "shape", [[300000], [10**5] + [1] * 10**5, [10**5, 10**5]], ids=["row", "hook", "two rows"]
)
def test_long_thin_shapes(shape):
    tableau = nps_random_tableau(shape, seed=0)
    assert [len(row) for row in tableau] == shape and tableau.nps_exchanges() == 0


@pytest.mark.parametrize(
    "draw",
    [
        lambda seed: nps_random_tableau([6, 5, 4], seed=seed),
        lambda seed: nps_random_tableau([6, 5, 4], "nps", seed),
        lambda seed: nps_simulate([6, 5, 4], 20, seed=seed),
    ],
)
def test_seeds(draw):
    set_random_seed(5)
    first, second = draw(None), draw(None)
    set_random_seed(5)
    assert draw(None) == first != second

    set_random_seed(5)
    untouched = random(), ZZ.random_element(10**9)
    set_random_seed(5)
    assert draw(1) == draw(1) != draw(-1) != draw(2**64 - 1)
    assert (random(), ZZ.random_element(10**9)) == untouched
