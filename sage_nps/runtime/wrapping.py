r"""
Wrappers that show the help of what they wrap
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import TypeVar, cast

from sage.misc.decorators import sage_wraps

_Function = TypeVar("_Function", bound=Callable)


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
