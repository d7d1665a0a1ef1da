"""Each loop of the sort that this processor can run, against the Python twin."""

import tracemalloc
from array import array
from zlib import crc32

import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st
from support import shapes

from sage_nps import kernel, nps_random_tableau, nps_simulate
from sage_nps.inputs.fillings import as_order
from sage_nps.inputs.seeds import as_key
from sage_nps.kernel.diagrams import ShiftedDiagram
from sage_nps.kernel.plain import sampling, slides

sorter = pytest.importorskip("sage_nps.kernel.sorting.sorter")
needs_vectors = pytest.mark.skipif(not sorter.lanes(), reason="there is neither AVX2 nor NEON")
# All examples of a test are meant to share its variant.
one_variant = settings(
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow]
)
KEY = as_key(0)
keys = st.integers().map(as_key)
hooks = st.builds(lambda arms, legs: (*(a + 3 for a in arms), *legs), shapes(3, 60), shapes(60, 3))
any_shapes = st.one_of(shapes(20, 20), shapes(3, 90), shapes(90, 3), hooks)


@pytest.fixture(params=sorter.variants())
def variant(request):
    sorter.force_variant(request.param)
    yield request.param
    sorter.force_variant(None)


def chosen(shape, order="column"):
    return sorter.Sorter(shape, as_order(shape, order)).variant


def test_the_forced_variant_runs(variant):
    assert chosen((3, 3)) == chosen((40,) * 40) == variant


@one_variant
@given(any_shapes, keys, st.integers(0, 200))
@example((), KEY, 0)
@example((1,), KEY, 0)
@example((700,), KEY, 650)  # these two fill all lanes, with one convoy after another
@example((2,) * 600, KEY, 650)
@example((40,) * 40, KEY, 41)
def test_sort_and_record(variant, shape, key, stop):
    ranks, order = kernel.random_ranks(sum(shape), key), as_order(shape, "column")
    for visits in (order[:stop], order):
        assert kernel.sort(shape, ranks, visits, True) == slides.sort(shape, ranks, visits, True)


@one_variant
@given(any_shapes, st.integers())
def test_any_order(variant, shape, seed):
    ranks = kernel.random_ranks(sum(shape), as_key(seed))
    for order in ("row", nps_random_tableau(shape, seed=seed)):
        visits = as_order(shape, order)
        assert kernel.sort(shape, ranks, visits) == slides.sort(shape, ranks, visits)


@pytest.mark.parametrize("shape", [(500,), (1,) * 500, (25,) * 25, (200, 3, *[1] * 200)], ids=sum)
@pytest.mark.parametrize("step", [1, -1], ids=["sorted", "reversed"])
def test_slides_that_all_stop_at_once_or_never(variant, shape, step):
    ranks, order = array("i", range(1, sum(shape) + 1))[::step], as_order(shape, "column")
    assert kernel.sort(shape, ranks, order, True) == slides.sort(shape, ranks, order, True)


@one_variant
@given(st.sets(st.integers(1, 30), max_size=20) | st.sets(st.integers(1, 200), max_size=3), keys)
@example({400, *range(1, 12)}, KEY)
def test_shifted_shapes(variant, parts, key):
    shape = ShiftedDiagram(sorted(parts, reverse=True))
    cells = [(i + j, i) for i, length in enumerate(shape) for j in range(length)]
    by_columns = array("i", [i for _, i in sorted(cells, reverse=True)])
    for order in (as_order(shape, "row"), by_columns):
        arguments = shape, kernel.random_ranks(sum(shape), key), order
        assert kernel.sort(*arguments) == slides.sort(*arguments)


@settings(one_variant, max_examples=15)
@given(st.sets(st.integers(1, 7), max_size=5), keys)
def test_many_small_shifted_samples(variant, parts, key):
    shape = ShiftedDiagram(sorted(parts, reverse=True))
    for order in map(as_order, [shape] * 2, ["row", "column"]):
        assert kernel.simulate(shape, order, key, 5, 75) == sampling.simulate(
            shape, order, key, 5, 75
        )


@settings(one_variant, max_examples=25)
@given(any_shapes, keys, st.integers(0, 2**40))
def test_one_sample_after_another(variant, shape, key, start):
    order = as_order(shape, "column")
    arguments = shape, order, key, start, start + 3
    assert kernel.simulate(*arguments) == sampling.simulate(*arguments)
    for visits in (order, None):
        ours = array("i", [-1]) * (3 * len(shape) * max(shape, default=0))
        theirs = ours[:]
        kernel.fill_samples(shape, visits, key, start, ours)
        sampling.fill_samples(shape, visits, key, start, theirs)
        assert ours == theirs


@pytest.mark.parametrize(
    "shape, released",
    [
        ([4, 4, 2], [2024983342, 3495692353, 2310307079]),
        ([60] * 50, [1595312878, 3669102506, 3084178923]),
        ([300] * 8 + [8] * 300, [1423990388, 3706260995, 2754630360]),
        ([2] * 400, [3762255913, 1959579770, 2585277867]),
    ],
    ids=["small", "rectangle", "thick hook", "tall"],
)
def test_released_seeds_keep_their_draws(variant, shape, released):
    draws = [[*map(list, nps_random_tableau(shape, way, 7))] for way in ("hook_walk", "nps")]
    draws.append(nps_simulate(shape, 3, seed=7).counts)
    assert [crc32(repr(draw).encode()) for draw in draws] == released


def test_progress_rises_and_can_stop_the_sort(variant):
    shape, seen = (20000,), []

    def poll(done):
        seen.append(done)
        if len(seen) == 3:
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        kernel.sort(shape, kernel.random_ranks(20000, KEY), as_order(shape, "row"), False, poll)
    assert 0 < seen[0] < seen[1] < seen[2] < 1


@pytest.mark.parametrize(
    "shape", [(9000, *[1] * 9000), (9000, *[90] * 90, *[1] * 9000), (9000,), (1,) * 9000], ids=sum
)
def test_memory_is_linear_in_the_cells(variant, shape):
    order = as_order(shape, "column")
    tracemalloc.start()
    try:
        sorter.Sorter(shape, order)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert 4 * sum(shape) < peak < 70 * sum(shape)


@needs_vectors
def test_the_choice():
    assert chosen((4, 4, 2)) == chosen((9,) * 9) == "rows"
    assert chosen((99,) * 99) == chosen((99,) * 99, "row") == chosen((2,) * 999) == "strided"
    assert chosen((999, *[1] * 999)) == "linked"


def test_an_unknown_variant_is_refused():
    with pytest.raises(ValueError, match="not 'avx9'"):
        sorter.force_variant("avx9")
