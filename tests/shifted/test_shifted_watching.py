"""Traces, simulations and arrays on shifted shapes."""

from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import dumps, latex, loads
from scipy.stats import chisquare
from shifted_support import (
    by_definition,
    cells,
    plain,
    shifted_fillings,
    standard_tableaux,
    strict_shapes,
)

from sage_nps import nps_simulate, nps_trace, shifted


@given(shifted_fillings(), st.sampled_from(["row", "column", None]))
def test_slides_replay_the_run(rows, order):
    shape = list(map(len, rows))
    order = order or plain(shifted.nps_random_tableau(shape, seed=0))
    trace = shifted.nps_trace(rows, order)
    state = dict(zip(cells(shape), (entry for row in rows for entry in row)))
    for slide in trace:
        assert state[slide.path[0]] == slide.entry and slide.hook_tableau is None
        for here, there in zip(slide.path, slide.path[1:]):
            assert np.subtract(there, here).tolist() in ([0, 1], [1, 0])
            state[here], state[there] = state[there], state[here]
        found = slide.tableau if slide.number + 1 < len(trace) else plain(slide.tableau)
        assert [entry for row in found for entry in row] == list(state.values())
    expected, exchanges = by_definition(rows, order)
    assert list(state.values()) == [entry for row in expected for entry in row]
    assert sum(len(slide.path) - 1 for slide in trace) == exchanges
    assert loads(dumps(trace)) == trace != nps_trace(rows) and trace.filling() == rows


def test_text_latex_and_pictures_are_indented():
    slide = shifted.nps_trace([["a", "c", "d"], ["b", "e"], ["f"]])[4]
    assert repr(slide).splitlines()[1:] == [" a  b* d", "    c* e", "       f"]
    assert latex(slide).count(r"\cline{2-3}") == 1 and r"\cline{3-3}" in latex(slide)
    at = {part.string: (part.x, part.y) for part in slide.plot() if hasattr(part, "string")}
    assert at["b"][0] == at["c"][0] and at["d"][0] == at["e"][0] == at["f"][0]


def test_a_simulation():
    result = shifted.nps_simulate([5, 3, 1], 20000, seed=1)
    assert abs(result.mean - shifted.nps_average_complexity([5, 3, 1])) < 3 * result.stderr
    assert result.counts[:50] == shifted.nps_simulate([5, 3, 1], 50, seed=1, threads=1).counts
    assert loads(dumps(result)) == result and "shifted shape [5, 3, 1]" in repr(result)
    assert shifted.nps_simulate([3], 5, seed=1) != nps_simulate([3], 5, "row", seed=1)
    assert result.plot()[1].options()["legend_label"].startswith("exact mean 8.09")
    by_columns = shifted.nps_simulate([5, 4, 3, 1], 9, "column").plot()
    assert by_columns[1].options()["legend_label"].startswith("sample mean")


@given(strict_shapes(8, 12), st.sampled_from([None, "nps"]), st.integers(0, 99))
def test_sample_0_is_the_tableau_of_the_seed(shape, algorithm, seed):
    samples = shifted.nps_random_array(shape, 3, algorithm, seed)
    expected = np.zeros((len(shape), max(shape, default=0)), int)
    for i, row in enumerate(plain(shifted.nps_random_tableau(shape, algorithm, seed))):
        expected[i, i : i + len(row)] = row
    assert samples.dtype == np.int32 and np.array_equal(samples[0], expected)


@pytest.mark.parametrize("algorithm", [None, "nps"])
def test_the_samples_are_uniform(algorithm):
    samples = shifted.nps_random_array([5, 3, 1], 20000, algorithm, seed=1)
    counts = Counter(tuple(sample[sample > 0].tolist()) for sample in samples)
    assert set(counts) == {sum(rows, ()) for rows in standard_tableaux((5, 3, 1))}
    assert chisquare(list(counts.values())).pvalue > 0.001


@pytest.mark.slow
def test_the_split_of_the_work_changes_nothing():
    shape = range(30, 0, -1)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        for where in ({"threads": 3}, {"executor": pool}):
            for algorithm in (None, "nps"):
                alone = shifted.nps_random_array(shape, 900, algorithm, 1, threads=1)
                shared = shifted.nps_random_array(shape, 999, algorithm, 1, **where)
                assert np.array_equal(alone, shared[:900])
            alone = shifted.nps_simulate(shape, 900, seed=1, threads=1)
            assert shifted.nps_simulate(shape, 900, seed=1, **where) == alone
