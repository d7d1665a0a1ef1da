r"""
Finding Sage, and importing its optional parts

The package requires no particular Sage, so a missing one has to be explained
at import, and a missing part of a modular one at first use. No advice may put
one Sage over another: they all install into the same folder.
"""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from importlib import import_module
from importlib.util import find_spec

# The whole library if it is there, else the smallest part that has tableaux.
_ENTRY_POINTS = ("sage.all", "sage.all__sagemath_combinat")
_MISSING = "needs a part of Sage that is missing"
# The ``needs`` blocks that have run to their end.
_imported: set[tuple] = set()


def load_sage() -> None:
    """Initialize the Sage library, whose modules cannot be imported in any order."""
    if find_spec("sage") is None:
        raise ImportError(
            "sage_nps needs SageMath, and this Python has none. Install sage_nps into your Sage, "
            "with 'sage -pip install .' in a clone, or 'pip install .' in its conda environment. "
            "Or give this Python Sage's wheels with 'pip install passagemath-standard'; "
            "'pip install passagemath-combinat' is enough for the sort and the complexities."
        )
    name = next(filter(find_spec, _ENTRY_POINTS), None)
    if name is None:
        raise ImportError(_missing("sage_nps", "its tableaux", ("passagemath-combinat",)))
    if name not in sys.modules and threading.current_thread() is not threading.main_thread():
        # The attempt would fail halfway, and on the wheels spoil every later one.
        raise ImportError("Sage can only start in the main thread; import sage_nps there first")
    import_module(name)
    import_module("sage.combinat.tableau")
    # Partitions and tableaux would import these on first use, where an interrupt could break them.
    import_module("sage.combinat.partition_tuple")
    import_module("sage.categories.facade_sets")


def load_symbolics(feature: str, *distributions: str) -> None:
    r"""
    Initialize the symbolic part of a modular Sage, which fails obscurely if it is just imported.

    The arguments are those of :func:`needs`.
    """
    if "sage.all" not in sys.modules:
        with needs(feature, *distributions):
            import_module("sage.all__sagemath_symbolics")


def needs(feature: str, *distributions: str) -> AbstractContextManager[None]:
    r"""
    Guard a block of late imports. Every import inside a function stands in such a block.

    An interrupt waits for the block's end, since a module that is imported by half
    stays broken. A failed import becomes an error that names what to install.

    INPUT:

    - ``feature`` -- what the user asked for
    - ``distributions`` -- the packages that it takes on a modular Sage
    """
    # Swapping signal handlers is slow and not atomic, so only a block's first run does it.
    caller = sys._getframe(1)
    block = (caller.f_code.co_filename, caller.f_lineno, feature)
    return nullcontext() if block in _imported else _first_run(block, feature, distributions)


def load_modules(feature: str, names: Iterable[str], *distributions: str) -> None:
    """Import the modules as :func:`needs` would, but let an interrupt in between two of them."""
    for name in names:
        if (name,) not in _imported:
            with _first_run((name,), feature, distributions):
                import_module(name)


@contextmanager
def _first_run(block: tuple, feature: str, distributions: tuple[str, ...]) -> Iterator[None]:
    from sage_nps.runtime.interrupts import deferred_interrupts

    with deferred_interrupts():
        try:
            yield
        except ImportError as error:
            if not distributions or _MISSING in str(error):
                raise  # there is nothing to advise, or an inner block has done so
            raise ImportError(_missing(feature, str(error), distributions)) from error
    _imported.add(block)


def _follows_release(distribution: str) -> bool:
    # The wrapper of PPL has version numbers of its own.
    return distribution.startswith("passagemath-") and distribution != "passagemath-ppl"


def _missing(feature: str, cause: str, distributions: tuple[str, ...]) -> str:
    from importlib.metadata import PackageNotFoundError, version

    try:
        release = version("passagemath-environment")
    except PackageNotFoundError:
        advice = "the package manager that installed your Sage"
    else:
        # Without the pin, pip would replace the parts that are there by their newest release.
        pinned = [name + f"=={release}" * _follows_release(name) for name in distributions]
        advice = f"'pip install {' '.join(pinned)}'"
    return f"{feature} {_MISSING} ({cause}); add it with {advice}"
