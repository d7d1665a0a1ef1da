import multiprocessing
import pickle
import statistics
import sys
import threading
from collections import Counter
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial

import numpy as np
import pytest
from sage.all import QQ, Integer
from scipy.stats import chisquare

from sage_nps import (
    kernel,
    nps_average_complexity,
    nps_distribution,
    nps_random_tableau,
    nps_simulate,
)
from sage_nps.runtime import workers

SHAPE = [30, 25, 25, 9, 2]


def test_agrees_with_the_exact_average_on_a_large_shape():
    shape = [90] * 40 + [50] * 30
    result = nps_simulate(shape, 1000, seed=1)
    assert abs(result.mean - nps_average_complexity(shape)) < 3.5 * result.stderr
    assert result.stderr < result.mean / 1000


@pytest.mark.parametrize("order", ["column", "row", [[1, 2, 5], [3, 4]]], ids=str)
def test_counts_follow_the_exact_distribution(order):
    samples = 1200000  # enough to tell the two named orders apart
    seen = Counter(nps_simulate([3, 2], samples, order, seed=3).counts)
    expected = [samples * int(count) / 120 for count in nps_distribution([3, 2], order)]
    assert chisquare([seen[k] for k in range(5)], expected).pvalue > 0.001


def test_summary():
    result = nps_simulate(SHAPE, 50, seed=2)
    counts = [int(count) for count in result.counts]
    assert len(counts) == 50 and {type(count) for count in result.counts} == {Integer}
    assert result.mean.parent() is QQ and result.mean == QQ(sum(counts)) / 50
    assert float(result.stderr) == pytest.approx(statistics.stdev(counts) / 50**0.5)
    assert result.variance.parent() is QQ
    assert float(result.variance) == pytest.approx(statistics.variance(counts))
    assert len(result) == 50 and np.asarray(result).tolist() == counts
    assert np.asarray(result).dtype == np.int64 and np.mean(result) == sum(counts) / 50
    assert np.concatenate([result, result]).tolist() == 2 * counts
    assert len({result, nps_simulate(SHAPE, 50, seed=2), nps_simulate(SHAPE, 50, seed=3)}) == 2


def test_a_single_sample():
    result = nps_simulate([1], 1)
    assert repr(result) == "1 random filling of shape [1]: mean 0 exchanges, standard error nan"
    assert np.asarray(result, dtype=float).dtype == float


def test_a_pickle_keeps_the_order_and_the_counts():
    result = nps_simulate([2, 2], 1e3, "row")
    copy = pickle.loads(pickle.dumps(result))
    assert (len(copy), copy.order, copy.counts) == (1000, "row", result.counts)


def assert_same_results(**where):
    assert nps_simulate(SHAPE, 9001, seed=7, **where) == nps_simulate(
        SHAPE, 9001, seed=7, threads=1
    )
    assert nps_average_complexity([50] * 40 + [9], **where) == nps_average_complexity(
        [50] * 40 + [9], threads=1
    )


@pytest.mark.parametrize("threads", [None, 2, 7])
def test_threads_change_nothing(threads):
    assert_same_results(threads=threads)


@pytest.mark.parametrize(
    "pool",
    [
        pytest.param(partial(ThreadPoolExecutor, 3), id="threads"),
        pytest.param(
            partial(ProcessPoolExecutor, 2, multiprocessing.get_context("spawn")),
            id="processes",
            marks=pytest.mark.slow,
        ),
    ],
)
def test_executors_change_nothing_and_stay_open(pool):
    with pool() as executor:
        assert_same_results(executor=executor)
        assert executor.submit(abs, -1).result() == 1


@pytest.mark.parametrize(
    "shape, order", [([300] * 300, "row"), ([300] * 300, None)], ids=["named", "tableau"]
)
@pytest.mark.slow
def test_a_large_shape_on_a_worker_that_has_imported_nothing(dask, shape, order):
    order = order or nps_random_tableau(shape, seed=0)
    [count] = nps_simulate(shape, 1, order, seed=1, executor=dask.get_executor()).counts
    assert [count] == nps_simulate(shape, 1, order, seed=1).counts


@pytest.mark.slow
def test_a_local_dask_cluster(dask):
    assert_same_results(executor=dask.get_executor())


@pytest.mark.slow
def test_a_stopped_call_cancels_only_its_own_tasks(dask, monkeypatch):
    def simulate():
        return nps_simulate([60] * 60, 1500, seed=1, executor=dask.get_executor())

    @contextmanager
    def stopping(label, progress):
        def report(done):
            if threading.current_thread() is threading.main_thread():
                raise KeyboardInterrupt

        yield report

    with ThreadPoolExecutor(1) as thread, monkeypatch.context() as patch:
        patch.setattr(workers, "progress_bar", stopping)
        twin = thread.submit(simulate)
        with pytest.raises(KeyboardInterrupt):
            simulate()
        retry = thread.submit(simulate)
    assert twin.result() == retry.result() == nps_simulate([60] * 60, 1500, seed=1)


def test_tasks_are_small():
    sizes = []

    class Measuring(Executor):
        def submit(self, task, *arguments):
            sizes.append(len(pickle.dumps((task, arguments))))
            future = Future()
            future.set_result(task(*arguments))
            return future

    for shape in ([300] * 300, range(400, 0, -1), [1] * 20000):
        nps_simulate(shape, 1, executor=Measuring())
    assert len(sizes) == 3 and max(sizes) < 2000


def test_a_failing_worker_is_raised(monkeypatch):
    simulate = kernel.simulate

    def failing(shape, order, key, start, stop, poll=None):
        if start <= 5000 < stop:
            raise OSError("the worker's disk is full")
        return simulate(shape, order, key, start, stop, poll)

    monkeypatch.setattr(kernel, "simulate", failing)
    with ThreadPoolExecutor(2) as executor:
        for where in ({"threads": 1}, {"threads": 2}, {"executor": executor}):
            with pytest.raises(OSError, match="disk is full"):
                nps_simulate(SHAPE, 9001, **where)


def test_threads_and_executor_exclude_each_other():
    with ThreadPoolExecutor(1) as executor, pytest.raises(ValueError, match="not both"):
        nps_simulate(SHAPE, 1, threads=2, executor=executor)


@pytest.mark.parametrize(
    "option, terminal, is_long, shown",
    [
        (None, True, True, True),
        (None, True, False, False),
        (None, False, True, False),
        (False, True, True, False),
        (True, False, False, True),
    ],
)
def test_when_the_progress_bar_shows(option, terminal, is_long, shown, monkeypatch, capsys):
    monkeypatch.setattr(workers, "_QUIET_SECONDS", 0 if is_long else 10**6)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    nps_simulate(SHAPE, 10, progress=option)
    nps_average_complexity(SHAPE, progress=option)
    out, err = capsys.readouterr()
    assert out == ""
    assert ("simulating [" in err and "hook expansion [" in err) if shown else err == ""
