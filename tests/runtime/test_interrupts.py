"""Each interrupt happens in a process of its own.

Hypothesis hooks into the garbage collector, and Python drops an exception raised in such a hook.
"""

import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy
import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import QQ, Partition
from support import fill, run_python

import sage_nps as nps

average = nps.nps_average_complexity


def press_control_c():
    timer = threading.Timer(0.4, os.kill, (os.getpid(), signal.SIGINT))
    timer.start()
    return timer


# Each would run for many seconds or minutes.
LONG_CALLS = {
    "sort": lambda: nps.nps_sort([range(200000, 0, -1)]),
    "inverse": lambda: nps.nps_inverse([range(600000)], [range(599999, -1, -1)]),
    "sampler": lambda: nps.nps_random_tableau([2000] * 2000, "nps"),
    "array": lambda: nps.nps_random_array([2000] * 2000, 20, "nps", threads=1),
    "array on threads": lambda: nps.nps_random_array([1000] * 1000, 150, threads=2),
    "simulation": lambda: nps.nps_simulate([2000] * 2000, 40, threads=1),
    "simulation on threads": lambda: nps.nps_simulate([2000] * 2000, 40, threads=3),
    "expansion": lambda: average([1500] * 1500, "hook_expansion", threads=1),
    "convolution on threads": lambda: average(range(2000, 0, -1), threads=2),
    "integral": lambda: average(range(10**5, 0, -1), exact=False, threads=1),
    "integral on threads": lambda: average([10**6] * 10**6, exact=False, threads=2),
    "thin expansion": lambda: average([30000, 20000, 10000, 5000], "hook_expansion"),
    "pairs of rows": lambda: average([10**9] + [10**5] * 5),
    "rectangle": lambda: average([10**5] * 10**5),
    "two rows": lambda: average([3 * 10**6] * 2),
    "lattice": lambda: average([12] * 12, "lattice"),
    "enumeration": lambda: average([5, 4, 4], "enumeration"),
    "distribution": lambda: nps.nps_distribution([6] * 6),
    "many fillings": lambda: Partition([30] * 30).nps_exchanges(
        numpy.broadcast_to(numpy.arange(900)[::-1], (10**6, 900))
    ),
    "distribution of a hook": lambda: nps.nps_distribution([700]),
    "variance": lambda: nps.nps_variance([6] * 6),
    "picture": lambda: nps.nps_trace(fill([20] * 20, range(400, 0, -1))).plot(slides=399),
    "slides of a trace": lambda: list(nps.nps_trace(fill([500] * 500, range(250000, 0, -1)))),
    "lower bound": lambda: nps.nps_lower_bound([10**6] * 10**6),
}


def interrupt(name, way):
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


def interrupt_on_a_pool():
    futures, first = [], threading.Lock()

    def stall(poll, fraction):
        # The first task to report sends the alarm, and none ends unless it is stopped.
        if first.acquire(blocking=False):
            signal.pthread_kill(threading.main_thread().ident, signal.SIGALRM)
        while True:
            poll(fraction)
            time.sleep(0.001)

    class Recording(ThreadPoolExecutor):
        def submit(self, *arguments, poll):
            futures.append(super().submit(*arguments, poll=partial(stall, poll)))
            return futures[-1]

    with Recording(2) as executor:
        with pytest.raises(AlarmInterrupt):
            nps.nps_simulate([1000] * 1000, 400, executor=executor)
        assert futures and all(future.done() for future in futures)
        assert all(future.cancelled() or future.exception() for future in futures)


@pytest.mark.parametrize("name", LONG_CALLS)
@pytest.mark.slow
def test_an_interrupt_stops_the_work_and_leaves_no_thread(name):
    calls = [f"interrupt({name!r}, {way!r})" for way in ("alarm", "control-c")]
    assert (
        run_python("; ".join(["from runtime.test_interrupts import *", *calls, "print(1)"]))
        == "1\n"
    )


@pytest.mark.slow
def test_an_interrupt_leaves_nothing_running_on_the_users_pool():
    assert (
        run_python("from runtime.test_interrupts import *; interrupt_on_a_pool(); print(1)")
        == "1\n"
    )


@pytest.mark.slow
def test_an_interrupt_while_a_thread_starts_leaves_none():
    printed = run_python("""
import signal, threading, sage_nps
start = threading.Thread.start
def interrupted_start(thread):
    start(thread)
    signal.raise_signal(signal.SIGINT)
threading.Thread.start = interrupted_start
try:
    sage_nps.nps_simulate([1000] * 1000, 40, threads=2)
except KeyboardInterrupt:
    print(threading.active_count())
""")
    assert printed == "1\n"


@pytest.mark.slow
def test_an_interrupted_integral_leaves_the_curve_usable():
    printed = run_python("""
from sage_nps import limit_shape
from interrupting import lost_interrupts
gamma = limit_shape.vershik()
gamma.average_constant(1e-2)
lost = lost_interrupts(lambda: gamma.average_constant(1e-7), [0.2])
print(lost, abs(gamma.worst_constant() - 0.8546603245534) < 1e-8)
""")
    assert printed == "0 True\n"


@pytest.mark.slow
def test_interrupted_proofs_leave_sage_usable():
    printed = run_python("""
from sage_nps import TwoRowNPS
from interrupting import lost_interrupts
delays = [0.003 * k for k in range(1, 40)]
lost = lost_interrupts(lambda: TwoRowNPS.prove("single_sum"), delays)
print(lost, TwoRowNPS.prove("single_sum").verify())
""")
    assert printed == "0 True\n"


@pytest.mark.slow
def test_interrupts_while_a_tableau_is_built_leave_sage_usable():
    # The tableau has a name because of the trap of Sage 9.5 in doc/architecture.rst.
    printed = run_python("""
import sage_nps
from interrupting import lost_interrupts
tableau = sage_nps.nps_random_tableau([20000])
def work():
    sage_nps.nps_random_tableau([20000])
    tableau.nps_bijection()
lost = lost_interrupts(work, [0.002 + k * 0.00005 for k in range(300)])
print(lost, sage_nps.nps_random_tableau([60] * 60).is_standard())
""")
    assert printed == "0 True\n"


@pytest.mark.slow
def test_no_first_call_joins_categories_where_sage_would_drop_an_interrupt():
    printed = run_python("""
import sage_nps
from sage_nps import semistandard
from sage.categories.category import Category
import sys
compare, joins = Category.is_subcategory, []
def watched(self, other):
    joins.append(sys._getframe(1).f_code.co_name in ("join", "_with_axiom"))
    return compare(self, other)
Category.is_subcategory = watched
sage_nps.nps_random_tableau([3, 2]).nps_bijection()
semistandard.nps_random_tableau([3, 1], 4)
print(any(joins))
""")
    assert printed == "False\n"
