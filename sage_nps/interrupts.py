r"""
Leaving Sage usable after Ctrl-C or ``alarm``
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar, cast

from sage.misc.decorators import sage_wraps
from sage.rings.integer import Integer

_Function = TypeVar("_Function", bound=Callable)


def interruptible(function: _Function) -> _Function:
    r"""
    Let an interrupt leave the function as a new exception of the same type.

    Cysignals remembers the exception that it raised. In version 1.11, which
    Sage 9.5 has, every ``Integer`` that is freed with that exception's
    traceback costs a full garbage collection: hours, for a large tableau.
    So we take the traceback away and let cysignals forget the exception first.

    EXAMPLES::

        sage: from sage_nps.interrupts import interruptible
        sage: @interruptible
        ....: def hoard():
        ....:     integers = srange(10^5)
        ....:     alarm(0.01)
        ....:     while True:
        ....:         sleep(0.01)
        sage: hoard()
        Traceback (most recent call last):
        ...
        AlarmInterrupt
    """

    @sage_wraps(function)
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

    return cast(_Function, guarded)
