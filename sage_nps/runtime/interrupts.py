r"""
Leaving Sage usable after Ctrl-C or ``alarm``, and in several threads
"""

from __future__ import annotations

import inspect
import re
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from functools import update_wrapper
from math import inf
from time import monotonic, perf_counter
from types import FunctionType, MethodType
from typing import Any, NoReturn, TypeVar, cast

from cysignals.pysignals import getossignal, setsignal
from cysignals.signals import AlarmInterrupt, python_check_interrupt
from sage.misc.decorators import sage_wraps
from sage.misc.sageinspect import sage_getargspec
from sage.rings.integer import Integer
from sage.version import version

_ONE_THREAD = threading.RLock()
# The tests find no such hang on 10.8 and 10.9. Versions in between keep the wrapper.
_HAS_OLD_CYSIGNALS = [int(part) for part in version.split(".")[:2]] < [10, 8]
_CALLED_BY_SAGE = ("__getitem__", "__iter__", "_repr_", "_latex_", "_element_constructor_")


def make_interruptible(*owners: type | dict[str, Any]) -> None:
    r"""
    Make public functions safe to interrupt on an old Sage; on a new one, do nothing.

    An owner is a class, or the namespace of a module with an ``__all__``.

    Cysignals remembers the exception that it raised. In version 1.11, which Sage 9.5 has, every
    ``Integer`` that is freed with that exception's traceback costs a full garbage collection:
    hours, for a large tableau. So a wrapper takes the traceback away, lets cysignals forget the
    exception, and raises a new one of the same type.
    """
    for owner in owners if _HAS_OLD_CYSIGNALS else ():
        if isinstance(owner, type):
            for name, member in list(vars(owner).items()):
                if not name.startswith("_") or name in _CALLED_BY_SAGE:
                    if isinstance(member, property):
                        setattr(owner, name, property(_guarded(member.fget), doc=member.__doc__))
                    elif isinstance(member, FunctionType):
                        setattr(owner, name, _guarded(member))
            continue
        for name in owner["__all__"]:
            if isinstance(function := owner.get(name), FunctionType):
                owner[name] = _guarded(function)
                # A function pickles only if its own module has the same object.
                setattr(sys.modules[function.__module__], name, owner[name])


def _guarded(function: Any) -> Any:
    def call(*arguments: Any, **options: Any) -> Any:
        try:
            return function(*arguments, **options)
        except KeyboardInterrupt as interrupt:
            parts = _taken_apart(interrupt)
        _raise_anew(parts)

    def iterate(*arguments: Any) -> Iterator[Any]:
        try:
            for item in function(*arguments):  # noqa: UP028  (so that it resumes inside the try)
                yield item
            return
        except KeyboardInterrupt as interrupt:
            parts = _taken_apart(interrupt)
        _raise_anew(parts)

    return stand_in(function, iterate if function.__name__ == "__iter__" else call)


def _taken_apart(interrupt: KeyboardInterrupt) -> list[Any]:
    parts = [type(interrupt), interrupt.args, interrupt.__traceback__]
    interrupt.__traceback__ = None
    return parts


def _raise_anew(parts: list[Any]) -> NoReturn:
    Integer(2**64)  # freeing an Integer is what makes cysignals look
    # The traceback leaves the list, since it has the caller's frame: a cycle would keep the memory.
    raise parts[0](*parts[1]).with_traceback(parts.pop())


@contextmanager
def deferred_interrupts(when: bool = True) -> Iterator[None]:
    r"""
    Keep Ctrl-C and ``alarm`` waiting until a :func:`checkpoint` or the end of the block.

    An interrupt inside the symbolic ring, Singular or one of Sage's imports can
    crash the session, or get lost and leave a wrong value behind. This works as a
    decorator too. It does nothing inside another such block, or if ``when`` is false.

    EXAMPLES::

        sage: import signal
        sage: from sage_nps.runtime.interrupts import checkpoint, deferred_interrupts
        sage: try:
        ....:     with deferred_interrupts():
        ....:         signal.raise_signal(signal.SIGINT)
        ....:         print("still running")
        ....:         checkpoint()
        ....:         print("not reached")
        ....: except KeyboardInterrupt:
        ....:     print("interrupted")
        still running
        interrupted
    """
    if not when or _Deferral.current or not in_main_thread():
        yield
        return
    deferral = _Deferral()
    try:
        deferral.begin()
        yield
    finally:
        deferral.end()
    if deferral.raised:
        raise deferral.raised  # something in the block has swallowed it


@contextmanager
def symbolic_work(when: bool = True) -> Iterator[None]:
    r"""
    Guard work in the symbolic ring: defer interrupts, and let one thread in at a time.

    Sage fails if two threads look for a coercion between new rings at once, and on 9.5
    the ring can stay broken. This works as a decorator too, and does nothing unless ``when``.
    """
    with _ONE_THREAD if when else nullcontext(), deferred_interrupts(when):
        yield


def checkpoint() -> None:
    """Answer an interrupt that :func:`deferred_interrupts` has kept waiting."""
    if (deferral := _Deferral.current) and (deferral.pressed or deferral.alarm_time <= monotonic()):
        with_interrupts_enabled(lambda: None)


def with_checkpoints(items: Iterable[Any]) -> Iterator[Any]:
    """Yield the items, with a :func:`checkpoint` before each."""
    for item in items:
        checkpoint()
        yield item


def with_interrupts_enabled(work: Callable[[], Any], is_long: bool = True) -> Any:
    r"""
    Return ``work()``, with interrupts enabled meanwhile if it ``is_long``.

    This is for a step that has no checkpoints, such as the product of two huge numbers.
    Never use it in code that a symbolic expression calls back, such as ``_eval_``.
    """
    deferral = _Deferral.current
    if not (is_long and deferral and in_main_thread()):
        return work()
    # Not a context manager: one that is interrupted as it starts would defer them again much later.
    try:
        deferral.end()
        return work()
    except KeyboardInterrupt as interrupt:
        deferral.raised = type(interrupt)
        raise
    finally:
        deferral.begin()


class _Deferral:
    """The state of the signals while :func:`deferred_interrupts` keeps them waiting."""

    # An alarm waits because its timer is stopped. To swap its handler, Python would go through
    # the default one, which ends the process if another thread gets the signal just then.
    current: _Deferral | None = None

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
        _Deferral.current = self

    def end(self) -> None:
        _Deferral.current = None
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
            # Cysignals may have seen the signal as the deferral began, and would raise it later.
            python_check_interrupt(number, frame)
        except AlarmInterrupt:
            self.alarm_time = -inf
            return
        except KeyboardInterrupt:
            pass
        self.pressed = True


# --- What Sage cannot do in several threads


def in_main_thread() -> bool:
    """Return whether this is the thread that gets the signals, and that may call PARI."""
    return threading.current_thread() is threading.main_thread()


def require_main_thread(work: str) -> None:
    """Refuse ``work``, which may call PARI, in any thread but the main one."""
    if not in_main_thread():
        raise RuntimeError(
            f"{work} is possible in the main thread only, since PARI crashes in any other; "
            "do it there, use processes, or pass floats"
        )


# --- Copies and wrappers of a function that show its help


_Function = TypeVar("_Function", bound=Callable)


class Method:
    r"""
    A function as a method, whose help leaves out the first argument.

    Sage 10 would list it, as it lists ``self``, and ``shape`` reads as if it had to be passed.
    """

    def __init__(self, function: Any) -> None:
        self._function = function
        # A copy, since a wrapper would slow every call.
        parts = function.__globals__, None, function.__defaults__, function.__closure__
        self._bound = update_wrapper(FunctionType(function.__code__, *parts), function)
        vars(self._bound)["_sage_argspec_"] = self._later_arguments
        self._bound.__doc__ = without_first_input(function, function.__doc__ or "")

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        return self._function if instance is None else MethodType(self._bound, instance)

    def _later_arguments(self) -> tuple:
        names, *others = sage_getargspec(self._function)
        return (names[1:], *others)


def without_first_input(function: Callable, text: str) -> str:
    """Return a function's docstring without the item of its list of inputs that a method lacks."""
    first = inspect.unwrap(function).__code__.co_varnames[0]
    text = re.sub(rf"^( *)- ``{first}`` -- .*\n(?:\1  .*\n)*", "", text, flags=re.M)
    text = text.replace(f"- ``{first}``, ", "- ")
    return re.sub(r"^ *INPUT:\n\n\n", "", text, flags=re.M)


def stand_in(function: _Function, call: Callable) -> _Function:
    r"""
    Return a function that runs ``call``, but shows the help, source and file of ``function``.
    """
    # Sage takes the file from the code object. On one line, so that a traceback points at the def.
    wrapper = lambda *arguments, **options: call(*arguments, **options)  # noqa: E731
    code = inspect.unwrap(function).__code__
    wrapper.__code__ = wrapper.__code__.replace(
        co_filename=code.co_filename, co_firstlineno=code.co_firstlineno, co_name=code.co_name
    )
    return cast(_Function, sage_wraps(function)(wrapper))
