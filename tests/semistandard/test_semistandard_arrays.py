"""Semistandard tableaux as arrays."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import SemistandardTableaux
from scipy.stats import chisquare
from support import shapes

from sage_nps import TooLargeError
from sage_nps.semistandard import nps_random_array, nps_random_tableau


@given(shapes(), st.sampled_from([6, 50, 2**30, 2**31 - 1, 2**31, 2**63 - 1]), st.integers(0, 99))
def test_sample_0_is_the_tableau_of_the_seed(shape, max_entry, seed):
    samples = nps_random_array(shape, max_entry, 2, seed)
    rows = [row[row > 0].tolist() for row in samples[0]]
    assert rows == nps_random_tableau(shape, max_entry, seed).to_list()
    assert samples.dtype == (np.int32 if max_entry < 2**31 else np.int64)


def test_the_samples_are_uniform():
    counts = Counter(tuple(x[x > 0].tolist()) for x in nps_random_array([3, 2], 4, 20000, seed=1))
    assert set(counts) == {sum(T, ()) for T in SemistandardTableaux([3, 2], max_entry=4)}
    assert chisquare(list(counts.values())).pvalue > 0.001


@pytest.mark.parametrize("max_entry, samples", [(30, 3000), (2**40, 20)])
def test_the_split_of_the_work_changes_nothing(max_entry, samples):
    alone = nps_random_array([9, 9, 4], max_entry, samples, 1, threads=1)
    with ThreadPoolExecutor(2) as pool:
        for where in ({"threads": 3}, {"executor": pool}):
            shared = nps_random_array([9, 9, 4], max_entry, samples + 7, 1, **where)
            assert np.array_equal(alone, shared[:samples])


def test_what_is_refused():
    with pytest.raises(ValueError, match=r"below 2\^63"):
        nps_random_array([2], 2**63, 1)
    with pytest.raises(ValueError, match="at least the number of rows"):
        nps_random_array([2, 1], 1, 1)
    for shape, samples in ([10**400], 1), ([100] * 100, 10**9):
        with pytest.raises(TooLargeError):
            nps_random_array(shape, 200, samples)
