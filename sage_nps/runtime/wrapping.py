r"""
Copies and wrappers of a function that show its help
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import update_wrapper
from types import FunctionType, MethodType
from typing import Any, TypeVar, cast

from sage.misc.decorators import sage_wraps
from sage.misc.sageinspect import sage_getargspec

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

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        return self._function if instance is None else MethodType(self._bound, instance)

    def _later_arguments(self) -> tuple:
        names, *others = sage_getargspec(self._function)
        return (names[1:], *others)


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
