import asyncio
import os
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from support import run_python

import sage_nps as nps
from sage_nps import TooLargeError, limits

HUGE = [10**9, 10**9]
average = nps.nps_average_complexity


@pytest.mark.parametrize(
    "call",
    [
        lambda: average(HUGE),
        lambda: average([10**400] * 3),
        lambda: average([10**400] * 3, "lattice"),
        lambda: average([10**400, 10**9, 2]),
        lambda: average(range(3 * 10**4, 0, -1)),
        lambda: average(HUGE, "hook_expansion"),
        lambda: average([15] * 15, "lattice"),
        lambda: average([900] * 900, "lattice"),
        lambda: average(HUGE, "lattice"),
        lambda: average([10**9], "lattice"),
        lambda: average([4] * 4, "enumeration"),
        lambda: average(HUGE, "enumeration"),
        lambda: average(range(10**10, 0, -1)),
        lambda: average(range(10**30, 0, -1)),
        lambda: nps.nps_lower_bound(HUGE),
        lambda: nps.nps_lower_bound([10**400] * 2),
        lambda: nps.nps_entry_counts([200] * 200, 3, 3),
        lambda: nps.nps_worst_tableau(HUGE),
        lambda: nps.nps_distribution([7] * 7),
        lambda: nps.nps_variance([7] * 7),
        lambda: nps.nps_variance([180] * 180),
        lambda: nps.nps_variance(HUGE),
        lambda: nps.nps_distribution([3000]),
        lambda: nps.nps_distribution(HUGE),
        lambda: nps.nps_random_tableau(HUGE),
        lambda: nps.nps_random_tableau([10**7], "nps"),
        lambda: nps.nps_simulate(HUGE, 1),
        lambda: nps.nps_simulate([3, 2], 10**400),
        lambda: nps.nps_simulate([1000] * 1000, 10**6),
        lambda: nps.nps_sort([range(10**10)]),
        lambda: nps.nps_sort([range(10**6)] * 10**4),
        lambda: nps.HookTableaux(HUGE).random_element(),
        lambda: nps.HookTableaux(HUGE).cardinality(),
        lambda: nps.HookTableaux([5] * 5).list(),
    ],
)
def test_refused_before_allocating(call):
    tracemalloc.start()
    try:
        with pytest.raises(TooLargeError, match="limit.*; use ") as caught:
            call()
        assert tracemalloc.get_traced_memory()[1] < 10**7
    finally:
        tracemalloc.stop()
    assert isinstance(caught.value, ValueError)


def test_the_limits_can_be_changed_and_are_restored():
    before = limits.current()
    with limits.change(seconds=1e-4):
        with pytest.raises(TooLargeError, match="seconds=0.0001"):
            average([7] * 7, "lattice")
        with limits.change(seconds=10):
            assert average([7] * 7, "lattice") == average([7] * 7)
    assert limits.current() == before


def test_a_block_belongs_to_its_thread():
    inside, checked = threading.Event(), threading.Event()

    def strict():
        with limits.change(seconds=1e-9):
            inside.set()
            checked.wait(60)
            return limits.current()["seconds"]

    with ThreadPoolExecutor(1) as thread:
        seen = thread.submit(strict)
        inside.wait(60)
        try:
            assert limits.current()["seconds"] == 3600 and average([7] * 7) > 0
        finally:
            checked.set()
        assert seen.result() == 1e-9


def test_a_block_belongs_to_its_asyncio_task():
    async def seen(seconds):
        with limits.change(seconds=seconds):
            await asyncio.sleep(0)
            return limits.current()["seconds"]

    async def both():
        return await asyncio.gather(seen(1), seen(2))

    assert asyncio.run(both()) == [1, 2]


def test_a_bare_change_holds_in_every_thread_and_prints_the_limits():
    try:
        assert repr(limits.change(seconds=5)) == "limits: seconds=5, memory=4294.97 MB"
        limits.change(seconds=6)
        with ThreadPoolExecutor(1) as thread:
            assert thread.submit(limits.current).result()["seconds"] == 6
    finally:
        limits.change(seconds=3600)


def test_a_histogram_leaves_other_threads_their_limit(monkeypatch):
    from sage_nps.complexity import simulation

    def elsewhere(*arguments, **options):
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(limits.current).result()["seconds"]

    monkeypatch.setattr(simulation, "integer_average", elsewhere)
    assert nps.nps_simulate([2], 2).plot()[1].xdata == [3600, 3600]


@pytest.mark.parametrize("sides", [(5, 100000), (100000, 5)], ids=["thin", "tall"])
@pytest.mark.parametrize(
    "call",
    [nps.nps_sort, nps.nps_bijection, lambda rows: nps.nps_trace(rows, "row")[-1]],
    ids=["sort", "bijection", "late slide"],
)
@pytest.mark.slow
def test_the_estimate_follows_the_shape(sides, call):
    ranks = np.random.default_rng(0).permutation(500000) + 1
    with limits.change(seconds=0.3), pytest.raises(TooLargeError, match="sorting this filling"):
        call(ranks.reshape(sides))


def test_only_a_filling_that_is_far_from_sorted_is_refused():
    with limits.change(seconds=0.01):
        assert nps.nps_exchanges([range(10**4)]) == 0
        with pytest.raises(TooLargeError):
            nps.nps_exchanges([range(10**4, 0, -1)])
        with pytest.raises(TooLargeError):
            nps.nps_inverse([range(10**4)], [range(10**4 - 1, -1, -1)])


@pytest.mark.skipif(not os.path.exists("/proc/self/statm"), reason="needs Linux's accounting")
@pytest.mark.slow
def test_refusals_under_a_memory_cap():
    printed = run_python("""
import resource, sage_nps as nps
mapped = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (mapped + 300 * 2**20, resource.RLIM_INFINITY))
for call in (
    lambda: nps.nps_distribution([2] * 75),
    lambda: nps.nps_random_tableau([4000] * 4000),
    lambda: nps.nps_worst_tableau([4000] * 4000),
    lambda: nps.nps_entry_counts([12] * 12, 1, 1, "lattice"),
    lambda: nps.nps_simulate([2, 1], 3 * 10**7),
):
    try:
        call()
    except nps.TooLargeError as error:
        print("operating system" in str(error))
print(int(nps.nps_average_complexity([100] * 100, "convolution", threads=64)))
""")
    assert printed.split() == ["True"] * 5 + ["363000"]


def test_a_change_holds_at_once_and_keeps_no_thread_waiting():
    with ThreadPoolExecutor(1) as thread:
        first = limits.change(seconds=5)
        assert thread.submit(limits.current).result()["seconds"] == 5
        second = thread.submit(limits.change, seconds=6).result()
        # Entered in the order of their making, neither may leave the other's value behind.
        with first:
            assert thread.submit(limits.current).result()["seconds"] == 6
            with second:
                assert thread.submit(limits.current).result()["seconds"] == 3600
    assert limits.current()["seconds"] == 3600


def test_small_work_is_refused_too_under_a_small_limit():
    for name, value in (("seconds", 1e-9), ("memory", 100)):
        with limits.change(**{name: value}), pytest.raises(TooLargeError, match=name):
            nps.nps_exchanges([[*range(129)]])


def test_an_estimate_beyond_every_float():
    with pytest.raises(TooLargeError, match=r"needs over 1e\+300 s, above the limit seconds=3600"):
        limits.require("counting", seconds=10**400)
