import multiprocessing
import pickle
import tracemalloc
from collections import Counter
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import ZZ, Partition, StandardTableau, StandardTableaux, random, set_random_seed
from scipy.stats import chisquare
from support import shapes

from sage_nps import TooLargeError, limits, nps_random_array, nps_random_tableau, nps_simulate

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
        lambda seed: nps_random_array([6, 5, 4], 3, seed=seed).tolist(),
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


def rows_of(sample):
    return [row[row > 0].tolist() for row in sample]


@both_algorithms
@given(shape=shapes(12, 12), samples=st.integers(1, 40), seed=st.integers())
def test_an_array_holds_standard_tableaux(shape, samples, seed, algorithm):
    result = nps_random_array(shape, samples, algorithm, seed)
    assert result.dtype == np.int32 and result.flags.c_contiguous and result.flags.writeable
    assert result.shape == (samples, len(shape), max(shape, default=0))
    inside = np.arange(result.shape[2]) < np.array(shape).reshape(-1, 1)
    assert ((result != 0) == inside).all()
    assert rows_of(result[0]) == nps_random_tableau(shape, algorithm, seed).to_list()
    assert StandardTableau(rows_of(result[-1])).shape() == list(shape)
    assert np.array_equal(
        nps_random_array(shape, samples // 2, algorithm, seed), result[: samples // 2]
    )


@both_algorithms
def test_neighbours_in_an_array_are_uniform_and_independent(algorithm):
    pairs = Partition([3, 2, 1]).nps_random_array(40000, algorithm, seed=1).reshape(20000, -1)
    counts = np.unique(pairs, axis=0, return_counts=True)[1]
    assert len(counts) == 16**2 and chisquare(counts).pvalue > 0.001


def assert_same_array(**where):
    for algorithm in ("nps", "hook_walk"):
        arguments = [30, 25, 25, 9, 2], 3001, algorithm, 7
        expected = nps_random_array(*arguments, threads=1)
        assert np.array_equal(nps_random_array(*arguments, **where), expected)


@pytest.mark.parametrize("threads", [None, 2, 7])
def test_threads_change_no_array(threads):
    assert_same_array(threads=threads)


@pytest.mark.slow
def test_executors_change_no_array():
    spawn = multiprocessing.get_context("spawn")
    for executor in (ThreadPoolExecutor(3), ProcessPoolExecutor(1, mp_context=spawn)):
        with executor:
            assert_same_array(executor=executor)


@pytest.mark.slow
def test_an_array_from_a_local_dask_cluster(dask):
    # First, while the worker has not started Sage, a task whose answer is large.
    large = nps_random_array([300] * 300, 2, "nps", 1, executor=dask.get_executor())
    assert np.array_equal(large, nps_random_array([300] * 300, 2, "nps", 1))
    assert_same_array(executor=dask.get_executor())


@both_algorithms
def test_the_tasks_of_an_array_are_small(algorithm):
    sizes = []

    class Measuring(Executor):
        def submit(self, task, *arguments):
            sizes.append(len(pickle.dumps((task, arguments))))
            future = Future()
            future.set_result(task(*arguments))
            return future

    nps_random_array(range(200, 0, -1), 3, algorithm, executor=Measuring())
    assert len(sizes) == 3 and max(sizes) < 1000


@both_algorithms
@pytest.mark.parametrize("pool", [False, True], ids=["threads", "executor"])
@pytest.mark.parametrize(
    "shape, samples",
    [([10] * 10, 10**4), ([220] * 220, 1), ([30000], 1), ([2] * 3000, 1), ([500] + [1] * 500, 2)],
    ids=["many", "square", "row", "tall", "hook"],
)
def test_an_array_keeps_to_the_limit_on_memory(shape, samples, pool, algorithm):
    def peak_within(memory):
        tracemalloc.start()
        try:
            with limits.change(memory=memory), ThreadPoolExecutor(1) as executor:
                nps_random_array(shape, samples, algorithm, executor=executor if pool else None)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    nps_random_array([1], 1)  # what a first call imports is no part of the array
    peak = peak_within(10**9)
    assert peak_within(4 * peak) > 4 * samples * len(shape) * shape[0]
    with pytest.raises(TooLargeError, match="an array of .* above the limit memory"):
        peak_within(0.9 * peak)


@pytest.mark.parametrize(
    "shape, samples, algorithm",
    [
        ([100] * 100, 10**6, None),
        ([10**5] + [1] * 10**5, 1, None),  # few cells in a large box
        ([3, 2], 10**400, None),
        ([], 10**400, None),
        ([10**400], 0, None),
        ([10**7], 1, "nps"),
    ],
    ids=["many", "hook", "countless", "empty", "long", "slow"],
)
def test_a_refused_array_allocates_and_draws_nothing(shape, samples, algorithm):
    set_random_seed(1)
    expected = nps_random_tableau([9, 9, 9])
    set_random_seed(1)
    tracemalloc.start()
    try:
        with pytest.raises(TooLargeError, match="limit.*; use "):
            nps_random_array(shape, samples, algorithm)
        assert tracemalloc.get_traced_memory()[1] < 10**7
    finally:
        tracemalloc.stop()
    assert nps_random_tableau([9, 9, 9]) == expected


@pytest.mark.parametrize(
    "arguments, error, message",
    [
        ((-1,), ValueError, "samples must be at least 0"),
        ((2.5,), TypeError, "samples must be an integer"),
        ((1, "fast"), ValueError, "unknown algorithm"),
        ((1, None, "a"), TypeError, "seed must be an integer"),
        ((1, None, 1, 0), ValueError, "threads must be at least 1"),
    ],
)
def test_bad_arguments_of_an_array(arguments, error, message):
    with pytest.raises(error, match=message):
        nps_random_array([2, 1], *arguments)


def test_numpy_seeds():
    def draw(seed):
        return nps_random_array([6, 5, 4], 1e1, seed=seed).tolist()

    generator, sequence = np.random.default_rng(1), np.random.SeedSequence(1)
    assert draw(np.random.default_rng(1)) == draw(generator) != draw(generator)
    assert draw(sequence) == draw(sequence) != draw(sequence.spawn(1)[0])
