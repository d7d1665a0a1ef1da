"""The shifted and semistandard functions under limits, interrupts, threads and forks."""

import time
from io import StringIO

import pytest
from support import run_python

from sage_nps import TooLargeError, limits, semistandard, shifted
from sage_nps.runtime import workers


@pytest.mark.parametrize(
    "call",
    [
        lambda: shifted.nps_average_complexity(range(30, 0, -1), "lattice"),
        lambda: shifted.nps_average_complexity(range(440, 0, -1), "lattice"),
        lambda: shifted.nps_average_complexity([10**400, 1], "convolution"),
        lambda: shifted.nps_random_array([10**400], 1),
        lambda: shifted.nps_random_array(range(1000, 0, -1), 10**4),
        lambda: shifted.nps_simulate([10**7], 5),
        lambda: shifted.double([10**400]),
        lambda: shifted.nps_average_complexity(range(10**4, 0, -1)),
        lambda: shifted.nps_average_complexity([10**400, 1]),
        lambda: shifted.nps_average_complexity([10**400, 10**399]),
        lambda: shifted.nps_average_complexity([90000, 80000]),
        lambda: shifted.nps_worst_tableau([10**400]),
        lambda: shifted.nps_random_tableau([10**10, 5]),
        lambda: shifted.nps_random_tableau([2 * 10**7]),
        lambda: shifted.nps_random_tableau([8 * 10**6], "nps"),
        lambda: shifted.nps_sort([range(10**12)]),
        lambda: semistandard.nps_random_tableau([10**400], 2),
        lambda: semistandard.nps_random_tableau([10**7], 2),
        lambda: semistandard.nps_random_tableau([3000] * 3000, 10**30),
        lambda: semistandard.nps_random_tableau([300] * 300, 2**10**6),
        lambda: semistandard.nps_bijection([range(10**12)], 5),
        lambda: semistandard.random_plane_partition([10**5] * 3),
        lambda: semistandard.random_plane_partition([10**400, 0, 0]),
        lambda: semistandard.random_plane_partition([10**400] * 3),
    ],
)
def test_hopeless_work_is_refused(call):
    with pytest.raises(TooLargeError):
        call()


LONG_CALLS = {
    "shifted sort": lambda: shifted.nps_sort([range(400000, 0, -1)]),
    "shifted sampler": lambda: shifted.nps_random_tableau([400000, 5], "nps"),
    "shifted tableau": lambda: shifted.nps_random_tableau(range(2500, 0, -1)),
    "shifted sub-shapes": lambda: shifted.nps_average_complexity(range(23, 0, -1), "lattice"),
    "shifted average": lambda: shifted.nps_average_complexity(range(1500, 0, -1)),
    "shifted bijection": lambda: shifted.nps_bijection([range(20000, 0, -1)]),
    "shifted array": lambda: shifted.nps_random_array(range(300, 0, -1), 3000),
    "array": lambda: semistandard.nps_random_array([100] * 100, 200, 10000),
    "bijection": lambda: semistandard.nps_bijection([range(1, -200000, -1)], 1),
    "inverse": lambda: semistandard.nps_inverse([[1] * 600000], [range(599999, -1, -1)], 1),
    "sampler": lambda: semistandard.nps_random_tableau([200000], 2),
    "huge entries": lambda: semistandard.nps_random_tableau([500] * 500, 10**30),
    "plane partition": lambda: semistandard.random_plane_partition([2000] * 3),
}


@pytest.mark.parametrize("name", LONG_CALLS)
def test_a_low_limit_on_time_holds(name):
    with limits.change(seconds=0.2), pytest.raises(TooLargeError, match="seconds=0.2"):
        LONG_CALLS[name]()


def test_sorted_input_passes_a_limit_that_random_input_would_not():
    with limits.change(seconds=1):
        assert shifted.nps_exchanges([range(1, 200000)]) == 0
        tableau, hooks = semistandard.nps_bijection([[1] * 200000], 1)
        assert semistandard.nps_inverse(tableau, hooks, 1) == tableau


def interrupt_each():
    from cysignals.alarm import AlarmInterrupt, alarm

    for name, call in LONG_CALLS.items():
        started = time.process_time()
        with pytest.raises(AlarmInterrupt):
            alarm(0.4)
            call()
        # A loop that ignored the signal would raise too, but only after all its work.
        assert time.process_time() - started < 2, name
    print(shifted.nps_average_complexity([2, 1]))


@pytest.mark.slow
def test_an_interrupt_stops_the_work():
    program = (
        "import sage_nps; from runtime.test_shifted_and_semistandard import *; interrupt_each()"
    )
    assert run_python(program) == "3/2\n"


@pytest.mark.parametrize(
    "call, label",
    [
        (lambda: shifted.nps_exchanges([range(9000, 0, -1)]), "sorting"),
        (lambda: shifted.nps_sort([[2, 7], [4]]), "building the tableau"),
        (lambda: shifted.nps_average_complexity([3, 1]), "summing over sub-shapes"),
        (lambda: semistandard.nps_bijection([range(1, -9000, -1)], 1), "sorting"),
        (lambda: semistandard.random_plane_partition([450] * 3), "sampling"),
    ],
)
def test_long_work_shows_a_bar_in_a_terminal(monkeypatch, call, label):
    class Terminal(StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(workers, "_QUIET_SECONDS", 0)
    monkeypatch.setattr("sys.stderr", screen := Terminal())
    call()
    assert f"{label} [" in screen.getvalue()


@pytest.mark.slow
def test_first_use_in_a_thread_and_then_in_forks():
    printed = run_python("""
import os, sys
from concurrent.futures import ThreadPoolExecutor
import sage_nps
print(any("shifted" == name[9:] or "semistandard" == name[9:] for name in sys.modules))
print({"shifted", "semistandard"} <= set(dir(sage_nps)))
def draws(seed=None):
    return (
        sage_nps.shifted.nps_random_tableau(range(9, 0, -1), seed=seed),
        sage_nps.semistandard.nps_random_tableau([6] * 6, 12, seed),
        sage_nps.semistandard.random_plane_partition([6] * 3, seed),
    )
def results():
    pair = sage_nps.semistandard.nps_bijection([[3, 0], [2]], 3)
    inverse = sage_nps.semistandard.nps_inverse(*pair, 3)
    return draws(1), pair, inverse, sage_nps.shifted.nps_average_complexity([5, 3])
with ThreadPoolExecutor(1) as pool:
    print(pool.submit(results).result() == results(), flush=True)
for _ in range(2):
    if not os.fork():
        print(*draws(), sep="\\n", flush=True)
        os._exit(0)
    os.wait()
""")
    lines = printed.splitlines()
    assert lines[:3] == ["False", "True", "True"]
    assert len(set(lines[3:])) == 6
