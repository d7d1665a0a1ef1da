"""Where the exact results run, what they refuse, and by which paths they are imported."""

import pickle
from concurrent.futures import ProcessPoolExecutor

import pytest
from sage.all import QQ, Partition
from support import run_python

import sage_nps as nps
from sage_nps import TooLargeError, limits
from sage_nps.complexity import entry_counts

average = nps.nps_average_complexity
RESULTS = """
import sage_nps as nps
shape, order = [9, 7, 7, 4], [[1, 2, 5, 7], [3, 4, 6]]
def results():
    return [
        [nps.nps_average_complexity([5, 3], way) for way in ("two_row", "lattice", "enumeration")],
        nps.nps_average_complexity([40] * 30),
        [nps.nps_average_complexity(shape, way) for way in ("row_pairs", "convolution")],
        nps.nps_average_complexity([4, 3], order=order),
        nps.nps_distribution([4, 3], order),
        [nps.nps_distribution([2] * 8), nps.nps_variance([2] * 8), nps.nps_variance([4, 1])],
        nps.nps_lower_bound(shape),
        nps.nps_worst_complexity(shape),
        nps.nps_worst_tableau(shape),
        [nps.nps_entry_counts(shape, 1, 2, way) for way in ("determinant", "lattice")],
        [nps.nps_drop_function(shape, 9), nps.nps_drop_function([4, 3], 5, order)],
        [nps.nps_exchange_numbers(shape), nps.nps_exchange_numbers([4, 3], order)],
    ]
"""


def expected_results():
    exec(RESULTS, names := {})
    return f"{names['results']()}\n"


@pytest.mark.slow
def test_every_function_starts_in_another_thread():
    program = "import threading; threading.Thread(target=lambda: print(results())).start()"
    assert run_python(RESULTS + program) == expected_results()


@pytest.mark.slow
def test_a_build_without_the_modular_extensions_warns_and_works():
    program = f"""
import sys, warnings
sys.modules["sage_nps.kernel.modular.expansion"] = None
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    import sage_nps
assert len([w for w in caught if "has no compiled" in str(w.message)]) == 1
{RESULTS}
print(results())
"""
    assert run_python(program) == expected_results()


@pytest.mark.slow
def test_a_fresh_dask_worker(dask, monkeypatch):
    def results(**where):
        monkeypatch.setattr(entry_counts, "_kept", {})
        shape = Partition([14, 12, 12, 7, 5, 5, 2, 1])
        return (
            shape.nps_entry_counts(2, 3, **where),
            shape.nps_drop_function(20, **where),
            shape.nps_exchange_numbers(**where),
            average([300, 3, 2] + [1] * 290, **where),
        )

    assert results(executor=dask.get_executor()) == results(threads=1)


@pytest.mark.parametrize(
    "call",
    [
        lambda **where: average(range(2000, 0, -1), **where),
        lambda **where: average([3] * 60000, "hook_expansion", **where),
        lambda **where: nps.nps_exchange_numbers([3] * 3000, **where),
        lambda **where: nps.nps_entry_counts([3000] + [1] * 2000, 1, 0, **where),
        lambda **where: nps.nps_drop_function([2] * 500, 400, **where),
    ],
)
def test_tasks_are_small(monkeypatch, call):
    class Inspecting(ProcessPoolExecutor):
        def submit(self, *task):
            raise InterruptedError(len(pickle.dumps(task)))

    monkeypatch.setattr(entry_counts, "_kept", {})
    with Inspecting(1) as executor, pytest.raises(InterruptedError) as caught:
        call(executor=executor)
    assert caught.value.args[0] < 3000


def random_order(shape):
    return average(shape, order=nps.nps_random_tableau(shape, seed=1))


@pytest.mark.parametrize(
    "call, quick, slow",
    [
        (nps.nps_lower_bound, [10**9] + [100] * 100, [10**300, 5000]),
        (nps.nps_lower_bound, [1] * 10**4, [2] * 200000),
        (nps.nps_distribution, [50], [2] + [1] * 300),
        (nps.nps_distribution, [2] * 12, [5] * 6),
        (nps.nps_variance, [2] * 25, [2] * 100),
        (random_order, [40, 2], [6, 5, 4, 3, 2, 1]),
        (lambda shape: average(shape, "lattice"), [60] + [1] * 20, [300000]),
        (lambda shape: nps.nps_entry_counts(shape, 0, 0), [100] * 100, [900] * 900),
        (lambda shape: nps.nps_entry_counts(shape, 1, 1), [2] * 300, [30] * 30),
        (lambda shape: nps.nps_drop_function(shape, 100), [5000], [3] * 400),
        (nps.nps_exchange_numbers, [30] * 30, [2] * 1500),
    ],
)
def test_a_short_limit_tells_quick_shapes_from_slow_ones(call, quick, slow):
    with limits.change(seconds=0.1):
        assert call(quick)
        with pytest.raises(TooLargeError, match="seconds=0.1"):
            call(slow)


def test_long_fractions_are_added_like_short_ones(monkeypatch):
    expected = nps.nps_lower_bound([10**9, 50, 7])
    monkeypatch.setattr("sage_nps.complexity.moduli._QUICK_BITS", 0)
    assert nps.nps_lower_bound([10**9, 50, 7]) == expected
    assert nps.nps_lower_bound([4, 4, 2]) == QQ(109) / 15
