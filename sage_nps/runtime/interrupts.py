r"""
Leaving Sage usable after Ctrl-C or ``alarm``
"""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from math import inf
from time import monotonic, perf_counter
from typing import Any, TypeVar

from cysignals.pysignals import getossignal, setsignal
from cysignals.signals import AlarmInterrupt, python_check_interrupt
from sage.rings.integer import Integer
from sage.version import version

from sage_nps.runtime.threads import in_main_thread
from sage_nps.runtime.wrapping import stand_in

_Function = TypeVar("_Function", bound=Callable)
_ONE_THREAD = threading.RLock()
# The tests find no such hang on 10.8 and 10.9. Versions in between keep the wrapper.
_HAS_OLD_CYSIGNALS = [int(part) for part in version.split(".")[:2]] < [10, 8]


def interruptible(function: _Function) -> _Function:
    r"""
    Make a public function safe to interrupt on an old Sage; on a new one, return it as it is.

    Cysignals remembers the exception that it raised. In version 1.11, which
    Sage 9.5 has, every ``Integer`` that is freed with that exception's
    traceback costs a full garbage collection: hours, for a large tableau.
    So the wrapper takes the traceback away, lets cysignals forget the exception,
    and raises a new one of the same type.
    """
    if not _HAS_OLD_CYSIGNALS:
        return function

    def guarded(*arguments: Any, **options: Any) -> Any:
        try:
            return function(*arguments, **options)
        except KeyboardInterrupt as interrupt:
            kind, message, traceback = type(interrupt), interrupt.args, interrupt.__traceback__
            interrupt.__traceback__ = None
        Integer(2**64)  # freeing an Integer is what makes cysignals look
        try:
            raise kind(*message).with_traceback(traceback)
        finally:
            del traceback  # this frame is in it, and the cycle would keep the memory

    return stand_in(function, guarded)


@contextmanager
def held_interrupts(when: bool = True) -> Iterator[None]:
    r"""
    Keep Ctrl-C and ``alarm`` waiting until a :func:`checkpoint` or the end of the block.

    An interrupt inside the symbolic ring, Singular or one of Sage's imports can
    crash the session, or get lost and leave a wrong value behind. This works as a
    decorator too. A hold does nothing inside another, or if ``when`` is false.

    EXAMPLES::

        sage: import signal
        sage: from sage_nps.runtime.interrupts import checkpoint, held_interrupts
        sage: try:
        ....:     with held_interrupts():
        ....:         signal.raise_signal(signal.SIGINT)
        ....:         print("still running")
        ....:         checkpoint()
        ....:         print("not reached")
        ....: except KeyboardInterrupt:
        ....:     print("interrupted")
        still running
        interrupted
    """
    if not when or _Hold.current or not in_main_thread():
        yield
        return
    hold = _Hold()
    try:
        hold.begin()
        yield
    finally:
        hold.end()
    if hold.raised:
        raise hold.raised  # something in the block has swallowed it


@contextmanager
def symbolic_work(when: bool = True) -> Iterator[None]:
    r"""
    Guard work in the symbolic ring: hold interrupts, and let one thread in at a time.

    Sage fails if two threads look for a coercion between new rings at once, and on 9.5
    the ring can stay broken. This works as a decorator too, and does nothing unless ``when``.
    """
    with _ONE_THREAD if when else nullcontext(), held_interrupts(when):
        yield


def checkpoint() -> None:
    """Answer an interrupt that :func:`held_interrupts` has kept waiting."""
    if (hold := _Hold.current) and (hold.pressed or hold.alarm_time <= monotonic()):
        released(lambda: None)


def with_checkpoints(items: Iterable[Any]) -> Iterator[Any]:
    """Yield the items, with a :func:`checkpoint` before each."""
    for item in items:
        checkpoint()
        yield item


def released(work: Callable[[], Any], is_long: bool = True) -> Any:
    r"""
    Return ``work()``, and lift a hold meanwhile if it ``is_long``.

    This is for a step that has no checkpoints, such as the product of two huge numbers.
    Never use it in code that a symbolic expression calls back, such as ``_eval_``.
    """
    hold = _Hold.current
    if not (is_long and hold and in_main_thread()):
        return work()
    # Not a context manager: one that is interrupted as it starts would hold again much later.
    try:
        hold.end()
        return work()
    except KeyboardInterrupt as interrupt:
        hold.raised = type(interrupt)
        raise
    finally:
        hold.begin()


class _Hold:
    """The state of the signals while :func:`held_interrupts` keeps them waiting."""

    # An alarm waits because its timer is stopped. To swap its handler, Python would go through
    # the default one, which ends the process if another thread gets the signal just then.
    current: _Hold | None = None

    def __init__(self) -> None:
        self.pressed, self.alarm_time, self._interval = False, inf, 0.0
        self.raised: type[KeyboardInterrupt] | None = None
        self._handlers = signal.getsignal(signal.SIGINT), getossignal(signal.SIGINT)

    def begin(self) -> None:
        if hasattr(signal, "setitimer"):
            # In its last microsecond a timer reads 0, like a stopped one. So we look twice.
            earlier, later = signal.getitimer(signal.ITIMER_REAL)[0], perf_counter() + 2e-6
            while perf_counter() < later:
                pass
            delay, self._interval = signal.setitimer(signal.ITIMER_REAL, 0)
            self.alarm_time = monotonic() + delay if earlier or delay else inf
        signal.signal(signal.SIGINT, self._note)
        _Hold.current = self

    def end(self) -> None:
        _Hold.current = None
        setsignal(signal.SIGINT, *self._handlers)
        pressed, delay = self.pressed, self.alarm_time - monotonic()
        self.pressed, self.alarm_time = False, inf
        if delay < inf:
            signal.setitimer(signal.ITIMER_REAL, max(delay, 0) or self._interval, self._interval)
        # Inside subs, a real signal would make cysignals jump over Python's frames.
        if pressed:
            if self._handlers[0] is python_check_interrupt:
                raise KeyboardInterrupt
            signal.raise_signal(signal.SIGINT)
        if delay <= 0:
            if signal.getsignal(signal.SIGALRM) is signal.SIG_DFL:  # as Python sees Sage's handler
                raise AlarmInterrupt
            signal.raise_signal(signal.SIGALRM)

    def _note(self, number: int, frame: Any) -> None:
        try:
            # Cysignals may have seen the signal as the hold began, and would raise it later.
            python_check_interrupt(number, frame)
        except AlarmInterrupt:
            self.alarm_time = -inf
            return
        except KeyboardInterrupt:
            pass
        self.pressed = True
