import os
import signal
import threading
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import QQ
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
        lambda: average([10**400, 2, 2]),
        lambda: average([10**4] * 10**4),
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
        lambda: nps.nps_entry_counts([20] * 20, 3, 3),
        lambda: nps.nps_worst_tableau(HUGE),
        lambda: nps.nps_distribution([6] * 6),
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


def test_only_a_filling_that_is_far_from_sorted_is_refused():
    with limits.change(seconds=0.01):
        assert nps.nps_exchanges([range(10**4)]) == 0
        with pytest.raises(TooLargeError):
            nps.nps_exchanges([range(10**4, 0, -1)])
        with pytest.raises(TooLargeError):
            nps.nps_inverse([range(10**4)], [range(10**4 - 1, -1, -1)])


@pytest.mark.skipif(not os.path.exists("/proc/self/statm"), reason="needs Linux's accounting")
def test_refusals_under_a_memory_cap():
    printed = run_python("""
import resource, sage_nps as nps
mapped = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (mapped + 300 * 2**20, resource.RLIM_INFINITY))
for call in (
    lambda: nps.nps_distribution([5] * 4),
    lambda: nps.nps_random_tableau([4000] * 4000),
    lambda: nps.nps_worst_tableau([4000] * 4000),
    lambda: nps.nps_average_complexity([12] * 12, "lattice"),
    lambda: nps.nps_simulate([2, 1], 3 * 10**7),
):
    try:
        call()
    except nps.TooLargeError as error:
        print("operating system" in str(error))
print(int(nps.nps_average_complexity([100] * 100, threads=64)))
""")
    assert printed.split() == ["True"] * 5 + ["363000"]


def press_control_c():
    timer = threading.Timer(0.4, os.kill, (os.getpid(), signal.SIGINT))
    timer.start()
    return timer


# Each would run for many seconds or minutes.
LONG_CALLS = {
    "sort": lambda: nps.nps_sort([range(200000, 0, -1)]),
    "inverse": lambda: nps.nps_inverse([range(150000)], [range(149999, -1, -1)]),
    "sampler": lambda: nps.nps_random_tableau([2000] * 2000, "nps"),
    "simulation": lambda: nps.nps_simulate([2000] * 2000, 40, threads=1),
    "simulation on threads": lambda: nps.nps_simulate([2000] * 2000, 40, threads=3),
    "expansion": lambda: average([1500] * 1500, threads=1),
    "expansion on threads": lambda: average([1500] * 1500, threads=2),
    "thin expansion": lambda: average([30000, 20000, 10000, 5000]),
    "two rows": lambda: average([3 * 10**6] * 2),
    "lattice": lambda: average([12] * 12, "lattice"),
    "enumeration": lambda: average([5, 4, 4], "enumeration"),
    "distribution": lambda: nps.nps_distribution([5] * 4),
    "lower bound": lambda: nps.nps_lower_bound([20000] * 20000),
}


@pytest.mark.parametrize("way", ["alarm", "control-c"])
@pytest.mark.parametrize("name", LONG_CALLS)
def test_an_interrupt_stops_the_work_and_leaves_no_thread(name, way):
    threads, started = set(threading.enumerate()), time.process_time()
    with pytest.raises(AlarmInterrupt if way == "alarm" else KeyboardInterrupt):
        timer = alarm(0.4) if way == "alarm" else press_control_c()
        try:
            LONG_CALLS[name]()
        finally:
            cancel_alarm() if way == "alarm" else timer.join()
    # A loop that ignored the signal would raise too, but only after all its work.
    assert time.process_time() - started < 4
    assert set(threading.enumerate()) <= threads
    assert average([4, 4, 2]) == QQ(95) / 12


def test_an_interrupt_leaves_nothing_running_on_the_users_pool():
    futures = []

    class Recording(ThreadPoolExecutor):
        def submit(self, *arguments, **options):
            futures.append(super().submit(*arguments, **options))
            return futures[-1]

    with Recording(2) as executor:
        with pytest.raises(AlarmInterrupt):
            alarm(0.5)
            nps.nps_simulate([1000] * 1000, 400, executor=executor)
        assert futures and all(future.done() for future in futures)
        assert all(future.cancelled() or future.exception() for future in futures)


def test_interrupted_proofs_leave_sage_usable():
    printed = run_python("""
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage_nps import TwoRowNPS
stopped = 0
for k in range(1, 40):
    try:
        alarm(0.003 * k)
        while True:
            TwoRowNPS.prove("fixed_difference").verify()
    except AlarmInterrupt:
        stopped += 1
print(stopped, TwoRowNPS.prove("single_sum").verify())
""")
    assert printed == "39 True\n"


def test_interrupts_while_a_tableau_is_built_leave_sage_usable():
    printed = run_python("""
from cysignals.alarm import AlarmInterrupt, alarm
import sage_nps
for k in range(300):
    try:
        alarm(0.002 + k * 0.00005)
        while True:
            sage_nps.nps_random_tableau([20000]).nps_bijection()
    except AlarmInterrupt:
        pass
print(sage_nps.nps_random_tableau([60] * 60).is_standard())
""")
    assert printed == "True\n"
