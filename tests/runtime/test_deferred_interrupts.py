"""Sage's symbolic ring can crash on an interrupt, or lose it, so our work there holds them."""

import signal
import time
from contextlib import suppress

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from interrupting import lost_interrupts
from sage.all import QQ, SR, erf, latex, pi, sin, sqrt
from support import alike, run_python

import sage_nps
from sage_nps.runtime.interrupts import checkpoint, deferred_interrupts, with_interrupts_enabled


def two_row_work():
    T, (a, b) = sage_nps.TwoRowNPS, SR.var("a b")
    longer, half = b + 9, QQ(1) / 2
    rows, C, R = T(longer, b), T(a, b).average_complexity(), T(a, 12).average_complexity()
    double = T(a, b).average_complexity("double_sums")
    return {
        "rows": lambda: (repr(rows), latex(rows), rows == rows),
        "two symbols": lambda: T(a, b).average_complexity("nested_sums"),
        "one symbol": lambda: (T(a, 20).average_complexity(), rows.average_complexity()),
        "integers": lambda: T(9, 4).average_complexity("double_sums"),
        "worst": T(a, b).worst_complexity,
        "subs of a symbol": lambda: C.subs(a=longer),
        "subs of numbers": lambda: (double.subs(a=12, b=9), R(a=13.5)),
        "printing": lambda: (repr(C.subs(b=3)), latex(C), C._mathematica_init_()),
        "arithmetic": lambda: ((C * half + R) / a, R.diff(a)),
    }


def limit_shape_work():
    shapes, (x, n) = sage_nps.limit_shape, SR.var("x n")
    two, half, special = sqrt(2), QQ(1) / 2, erf(x)
    points, gamma = [(-two, two), (0, sqrt(3)), (two, two)], shapes.rectangle(two)
    entries = [[pi, two, sqrt(3) + 1], [sin(1), two / 2]]
    return {
        "constructor": lambda: repr(shapes.rectangle(two)),
        "partition": lambda: shapes.from_partition([5, 3, 2]).worst_constant(),
        "points": lambda: shapes.from_points(points, normalize=True).conjugate(),
        "pointwise": lambda: gamma.arm(0, half),
        "asymptotics": lambda: (gamma.worst_asymptotics(n), gamma.worst_asymptotics(10)),
        "special function": lambda: gamma.integrate(special, 1e-2),
        "entries": lambda: sage_nps.nps_sort(entries),
    }


def interrupt_often(works):
    for name, work in works.items():
        expected = repr(work())
        assert lost_interrupts(work, [0.0001 + 0.00003 * k for k in range(150)]) == 0, name
        assert alike(repr(work()), expected), name


@pytest.mark.slow
def test_symbolic_results_for_two_rows():
    in_a_process("interrupt_often(two_row_work())")


@pytest.mark.slow
def test_exact_limit_shapes_and_symbolic_entries():
    in_a_process("interrupt_often(limit_shape_work())")


def interrupt_long_substitutions():
    a, b = SR.var("a b")
    average = sage_nps.TwoRowNPS(a, b).average_complexity
    double, by_shape = average("double_sums"), sage_nps.TwoRowNPS.prove().statement().lhs()
    equal = sage_nps.TwoRowNPS(b, b).average_complexity()
    # Each would run for ten seconds or more.
    for work, delays in [
        (lambda: double.subs(a=600, b=600), [0.005] * 150),
        (lambda: by_shape.subs(a=30000, b=20000), [0.5]),
        (lambda: equal.subs(b=3 * 10**7), [0.5]),
    ]:
        started = time.process_time()
        assert lost_interrupts(work, delays) == 0
        assert time.process_time() - started < 8
    assert double.subs(a=5, b=3) == by_shape.subs(a=5, b=3) == QQ(897) / 140


def an_alarm_at_any_moment_of_a_deferral_arrives():
    def hold():
        with deferred_interrupts():
            with_interrupts_enabled(lambda: None)

    assert lost_interrupts(hold, [0.0001 + 1e-7 * k for k in range(3000)]) == 0


def a_later_alarm_keeps_its_time():
    alarm(1000)
    with deferred_interrupts():
        time.sleep(0.05)
    assert 900 < signal.getitimer(signal.ITIMER_REAL)[0] < 999.96
    cancel_alarm()


def an_alarm_waits_for_the_checkpoint():
    def work():
        with deferred_interrupts():
            time.sleep(0.6)
            seen.append("slept")
            checkpoint()
            seen.append("went on")

    seen = []
    assert lost_interrupts(work, [0.5]) == 0
    assert seen == ["slept"]


def a_swallowed_interrupt_is_raised_again():
    with pytest.raises(KeyboardInterrupt) as raised, deferred_interrupts():
        signal.raise_signal(signal.SIGINT)
        with suppress(BaseException):
            checkpoint()
    assert not isinstance(raised.value, AlarmInterrupt)


def a_handler_that_raises_nothing_lets_the_work_go_on():
    def handler(number, frame):
        seen.append(number)

    seen = []
    signal.signal(signal.SIGINT, handler)
    with deferred_interrupts():
        signal.raise_signal(signal.SIGINT)
        seen.append("held")
        checkpoint()
        seen.append("went on")
    assert seen == ["held", signal.SIGINT, "went on"]
    assert signal.getsignal(signal.SIGINT) is handler


@pytest.mark.parametrize(
    "check",
    [
        interrupt_long_substitutions,
        an_alarm_at_any_moment_of_a_deferral_arrives,
        a_later_alarm_keeps_its_time,
        an_alarm_waits_for_the_checkpoint,
        a_swallowed_interrupt_is_raised_again,
        a_handler_that_raises_nothing_lets_the_work_go_on,
    ],
)
@pytest.mark.slow
def test_deferring(check):
    in_a_process(f"{check.__name__}()")


def in_a_process(call):
    assert run_python(f"from runtime.test_deferred_interrupts import *; {call}; print(1)") == "1\n"


def test_long_rows_are_computed_outside_subs_to_the_same_value():
    m, long = SR.var("m"), 100001
    C = sage_nps.TwoRowNPS(m, m).average_complexity()
    values = [sage_nps.nps_average_complexity([long + k] * 2) for k in (0, 1)]
    assert QQ(C.subs(m=long)) == values[0]
    assert QQ((C.subs(m=m + 1) - C).subs(m=long)) == values[1] - values[0]
