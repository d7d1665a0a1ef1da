"""A sample of ``nps_random_array`` is read as its tableau, and never as a larger filling."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import Partition
from support import by_definition, fillings, shapes

import sage_nps as nps
from sage_nps import semistandard, shifted


def padded(rows, outside=0, indent=0):
    width = len(rows[0])
    return np.array(
        [
            ([outside] * i * indent + [*row] + [outside] * width)[:width]
            for i, row in enumerate(rows)
        ]
    )


@given(fillings().filter(lambda rows: len(rows) > 1), st.sampled_from([0, 1, -7, np.nan]))
def test_a_method_of_a_partition_ignores_what_is_outside(rows, outside):
    shape, array = Partition(list(map(len, rows))), padded(rows, outside)
    tableau, hooks, exchanges = by_definition(rows)
    assert shape.nps_exchanges(array) == exchanges
    assert (
        shape.nps_sort(array).to_list() == shape.nps_trace(array)[-1].tableau.to_list() == tableau
    )
    assert shape.nps_hook_tableau(array).to_list() == hooks
    assert [each.to_list() for each in shape.nps_bijection(array)] == [tableau, hooks]


@given(fillings().filter(lambda rows: rows and (padded(rows) == 0).sum() != 1))
def test_a_function_reads_two_or_more_zeros_as_padding(rows):
    tableau, hooks, exchanges = by_definition(rows)
    for array in padded(rows), padded(rows).astype(float), np.asmatrix(padded(rows)):
        assert nps.nps_exchanges(array) == exchanges
        assert [each.to_list() for each in nps.nps_bijection(array)] == [tableau, hooks]
    assert nps.nps_inverse(padded(tableau), hooks).to_list() == rows


@given(shapes(smallest=1), st.integers(0, 99))
def test_a_sample_takes_no_exchanges_or_is_refused(shape, seed):
    [sample] = nps.nps_random_array(shape, 1, seed=seed)
    if (sample == 0).sum() == 1:
        with pytest.raises(ValueError, match=r"row\[row > 0\].*tolist"):
            nps.nps_exchanges(sample)
        assert nps.nps_exchanges(sample.tolist()) == by_definition(sample.tolist())[2]
        sample = [row[row > 0] for row in sample]
    assert nps.nps_exchanges(sample) == 0
    strict = sorted(set(shape), reverse=True)
    [sample] = shifted.nps_random_array(strict, 1, seed=seed)
    assert shifted.nps_sort(sample) == shifted.nps_random_tableau(strict, seed=seed)


@given(shapes(smallest=1), st.integers(0, 99))
def test_a_semistandard_sample(shape, seed):
    [sample] = semistandard.nps_random_array(shape, 8, 1, seed=seed)
    tableau = semistandard.nps_random_tableau(shape, 8, seed=seed)
    hooks = [[0] * length for length in shape]
    assert semistandard.nps_inverse(sample, hooks, 8) == semistandard.nps_inverse(tableau, hooks, 8)
    if (sample == 0).sum() == 1:
        with pytest.raises(ValueError, match="padding or an entry"):
            semistandard.nps_bijection(sample, 8)
    else:
        assert semistandard.nps_bijection(sample, 8)[0] == tableau


def test_zeros_that_are_entries():
    tabloid = [[3, 1, 0, 0], [2, 1, 0, 0]]
    assert semistandard.nps_bijection(np.array(tabloid), 3) == semistandard.nps_bijection(
        tabloid, 3
    )
    generator = np.random.default_rng(1)
    arrays = [generator.permutation(100).reshape(10, 10), np.arange(100)[::-1].reshape(10, 10)]
    for array in *arrays, np.array([[1, 2, 0]]), np.array([[1], [0]]):
        assert nps.nps_exchanges(array) == by_definition(array.tolist())[2]
    assert nps.HookTableau(np.array([[1, 0], [0, 0]])).shape() == [2, 2]
    with pytest.raises(ValueError, match="the entry 0 is repeated"):
        nps.nps_exchanges(np.array([[1, 0, 2], [3, 4, 0]]))
