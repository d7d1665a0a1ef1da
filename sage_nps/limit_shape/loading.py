r"""
Loading the numerical part of the package when it is first used
"""

from __future__ import annotations

import sys
from functools import cache
from typing import Any

from sage_nps.runtime.extras import load_modules, load_symbolics, needs
from sage_nps.runtime.threads import in_main_thread, require_main_thread

DISTRIBUTIONS = (
    *(f"passagemath-{part}" for part in ("symbolics", "pari", "singular", "repl")),
    "scipy",
)
_MODULES = (
    # Algebraic numbers use these, and fail late and obscurely without them.
    "sage.libs.pari",
    "sage.rings.polynomial.multi_polynomial_libsingular",
    "sage.misc.sage_eval",
    "numpy",
    "scipy.linalg",
    "scipy.special",
    "scipy.optimize",
    "scipy.interpolate",
    "sage_nps.limit_shape.toolbox",
)


def numerics() -> Any:
    r"""
    Return the module :mod:`~sage_nps.limit_shape.toolbox`, or say which packages to add.

    EXAMPLES::

        sage: from sage_nps.limit_shape.loading import numerics
        sage: numerics().as_tolerance(1/4)
        0.25
    """
    return _rehearsed() if in_main_thread() else _loaded()


@cache
def _rehearsed() -> Any:
    toolbox = _loaded()
    with needs("a limit shape", *DISTRIBUTIONS):
        toolbox.rehearse()
    return toolbox


@cache
def _loaded() -> Any:
    if "sage.libs.pari" not in sys.modules:
        require_main_thread("loading PARI for the first limit shape")
    load_symbolics("a limit shape", *DISTRIBUTIONS)
    load_modules("a limit shape", _MODULES, *DISTRIBUTIONS)
    return sys.modules[_MODULES[-1]]
