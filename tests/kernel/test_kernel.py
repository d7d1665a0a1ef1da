"""The compiled kernel against its Python twin."""

import gc
import sys
from array import array
from itertools import islice

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import fillings, run_python, shapes, shapes_up_to, skip_outside_ci

from sage_nps import kernel, nps_random_tableau
from sage_nps.inputs.fillings import as_filling, as_order
from sage_nps.inputs.seeds import as_key
from sage_nps.kernel.diagrams import Diagram, ShiftedDiagram
from sage_nps.kernel.plain import arrays, exhaustive, generator, inverse, orders, sampling, slides

pytestmark = skip_outside_ci(not kernel.COMPILED, "there is no compiled kernel")
keys = st.integers().map(as_key)
any_fillings = st.one_of(fillings(12, 12), fillings(3, 60), fillings(60, 3))


def test_the_kernel_in_use_is_compiled():
    assert kernel.COMPILED and kernel.sort is not slides.sort


@given(any_fillings, st.integers(0, 150))
def test_sort_and_inverse(rows, stop):
    shape, ranks, _ = as_filling(rows)
    order = as_order(shape, "column")
    for visits in (order[:stop], order):
        result = kernel.sort(shape, ranks, visits, True)
        assert result == slides.sort(shape, ranks, visits, True)
    assert kernel.unsort(shape, *result[:2]) == inverse.unsort(shape, *result[:2]) == ranks


@given(any_fillings, st.integers())
def test_sort_in_any_order(rows, seed):
    shape, ranks, _ = as_filling(rows)
    for order in ("row", nps_random_tableau(shape, seed=seed)):
        visits = as_order(shape, order)
        assert kernel.sort(shape, ranks, visits) == slides.sort(shape, ranks, visits)


@given(st.one_of(shapes(25, 25), shapes(2, 300), shapes(200, 2)), keys, st.integers(0, 2**40))
def test_random_draws(shape, key, start):
    assert kernel.hook_walk(shape, key) == sampling.hook_walk(shape, key)
    arguments = shape[-6:], as_order(shape[-6:], "column"), key, start, start + 2
    assert kernel.simulate(*arguments) == sampling.simulate(*arguments)


def test_shuffles_agree_where_draws_are_rejected():
    # About n^2 / 2^34 draws are rejected, so several here.
    assert kernel.random_ranks(400000, as_key(0), 5) == sampling.random_ranks(400000, as_key(0), 5)


def test_the_generator_is_xoshiro256_star_star(monkeypatch):
    states = iter([1, 2, 3, 4])
    monkeypatch.setattr(generator, "_mix", lambda word: next(states))
    published = [11520, 0, 1509978240, 1215971899390074240, 1216172134540287360]
    assert list(islice(generator.stream([0] * 4, 0), 5)) == published


@pytest.mark.parametrize("shape", shapes_up_to(6), ids=str)
def test_total_exchanges(shape):
    order = as_order(shape, "column")
    assert kernel.total_exchanges(shape, order) == exhaustive.total_exchanges(shape, order)


@pytest.mark.parametrize(
    "shape", [(), (1,), (4, 3, 1), (3, 3, 3), (22,), (19, 2), (36, 1)], ids=str
)
def test_distribution_also_beyond_64_bits(shape):
    for order in ("column", "row"):
        visits = as_order(shape, order)
        assert kernel.distribution(shape, visits) == orders.distribution(shape, visits)


@given(st.lists(st.lists(st.integers(-1, 4) | st.integers(), min_size=1).map(tuple)))
def test_arrays(rows):
    rows.sort(key=len, reverse=True)
    shape = tuple(map(len, rows))
    assert kernel.small_integers(rows, (int,)) == arrays.small_integers(rows, (int,))
    assert kernel.small_integers(rows, (str,)) == arrays.small_integers(rows, (str,))
    values = array("i", [value % 5 for row in rows for value in row])
    assert kernel.is_permutation(values) == arrays.is_permutation(values)
    assert kernel.is_sorted(shape, values) == arrays.is_sorted(shape, values)
    assert kernel.transpose(shape, values, -1) == arrays.transpose(shape, values, -1)
    assert kernel.gather(shape, values, [*"abcdef"], -1) == arrays.gather(
        shape, values, "abcdef", -1
    )


@given(any_fillings, keys)
def test_rearrange_moves_the_very_entries(rows, key):
    ranks = as_filling(rows).ranks
    rows = [tuple([rank] for rank in row) for row in rows]
    wanted = kernel.random_ranks(len(ranks), key)
    holders = [sys.getrefcount(entry) for row in rows for entry in row]
    result = kernel.rearrange(rows, ranks, wanted)
    assert result == arrays.rearrange(rows, ranks, wanted)
    assert [entry[0] for row in result for entry in row] == list(wanted)
    assert {id(e) for row in result for e in row} == {id(e) for row in rows for e in row}
    assert all(map(gc.is_tracked, result))  # lists can form cycles
    del result
    assert [sys.getrefcount(entry) for row in rows for entry in row] == holders


@pytest.mark.parametrize("size", [1, 255, 256, 257, 512, 65791, 65792, 300000])
def test_numbers(size):
    ranks = kernel.random_ranks(size, as_key(0))
    assert kernel.numbers((size,), ranks, float) == arrays.numbers((size,), ranks, float)


@pytest.mark.slow
def test_the_fallback_gives_the_same_results():
    program = """
import sys, warnings
{}
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always", RuntimeWarning)
    import sage_nps as s
    pair = s.nps_bijection([[5, 1, 3], [4, 2]], "row")
    print(pair, s.nps_inverse(*pair, "row"), s.nps_average_complexity([9, 7, 4, 4, 1]))
    print(s.nps_random_tableau([4, 2], seed=1), s.nps_simulate([4, 2], 9, seed=1).counts)
    print([s.nps_random_array([3, 1, 1], 4, way, 1).tolist() for way in ("nps", "hook_walk")])
    print(s.nps_distribution([3, 2]), s.nps_average_complexity([3, 2], "enumeration"))
print(sum("no compiled kernel" in str(warning.message) for warning in caught))
"""
    compiled = run_python(program.format("")).splitlines()
    plain = run_python(program.format("sys.modules['sage_nps.kernel.slides'] = None")).splitlines()
    assert plain[:-1] == compiled[:-1]
    assert (compiled[-1], plain[-1]) == ("0", "1")


@given(shapes(9, 9))
def test_column_orders(shape):
    for diagram in (Diagram(shape), ShiftedDiagram(sorted(set(shape), reverse=True))):
        cells = [(diagram.start(i) + j, i) for i, row in enumerate(diagram) for j in range(row)]
        expected = array("i", [i for _, i in sorted(cells, reverse=True)])
        assert kernel.column_order(diagram) == arrays.column_order(diagram) == expected
