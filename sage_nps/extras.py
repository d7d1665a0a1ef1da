r"""
Finding Sage and its optional parts

The package requires no particular Sage, so a missing one has to be explained
at import, and a missing part of a modular one at first use.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec

# The whole library if it is there, else the smallest part that has tableaux.
_ENTRY_POINTS = ("sage.all", "sage.all__sagemath_combinat")


def load_sage() -> None:
    r"""
    Initialize the Sage library, whose modules cannot be imported in any order.

    EXAMPLES::

        sage: from sage_nps.extras import load_sage
        sage: load_sage()
        sage: 'sage.combinat.tableau' in sys.modules
        True
    """
    if find_spec("sage") is not None:
        for name in _ENTRY_POINTS:
            if find_spec(name) is not None:
                import_module(name)
                import_module("sage.combinat.tableau")
                return
    raise ImportError(
        "sage_nps needs SageMath, and this Python has none. Install sage_nps into your Sage "
        "(sagemath-standard), or add Sage's wheels with 'pip install passagemath-standard'; "
        "'pip install passagemath-combinat' is enough for the sort and the complexities."
    )


def load_symbolics(feature: str, *distributions: str) -> None:
    r"""
    Initialize the symbolic part of a modular Sage, which fails obscurely if it is just imported.

    The arguments are those of :func:`needs`.

    EXAMPLES::

        sage: from sage_nps.extras import load_symbolics
        sage: load_symbolics("calculus", "passagemath-symbolics")
        sage: 'sage.symbolic.ring' in sys.modules
        True
    """
    if "sage.all" not in sys.modules:
        with needs(feature, *distributions):
            import_module("sage.all__sagemath_symbolics")


@contextmanager
def needs(feature: str, *distributions: str) -> Iterator[None]:
    r"""
    Turn a failed import into an error that names what to install.

    INPUT:

    - ``feature`` -- what the user asked for
    - ``distributions`` -- the packages that it takes

    EXAMPLES::

        sage: from sage_nps.extras import needs
        sage: with needs("plotting", "passagemath-plot"):
        ....:     import sage.no_such_module
        Traceback (most recent call last):
        ...
        ImportError: plotting needs a part of Sage that is missing (No module named
        'sage.no_such_module'); add it with 'pip install passagemath-plot'
    """
    try:
        yield
    except ImportError as error:
        raise ImportError(
            f"{feature} needs a part of Sage that is missing ({error}); "
            f"add it with 'pip install {' '.join(distributions)}'"
        ) from error
