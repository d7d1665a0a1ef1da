r"""
Loading NumPy, SciPy and the symbolic ring when the first curve is made
"""

from __future__ import annotations

import sys
from functools import cache

from sage_nps.runtime.extras import load_modules, load_symbolics, needs
from sage_nps.runtime.interrupts import in_main_thread, require_main_thread

_DISTRIBUTIONS = (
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
)


def load_numerics() -> None:
    r"""
    Import all that curves compute with, or say which packages to add.

    After this, importing a module of ``limit_shape`` loads no library.
    """
    _load_modules()
    if in_main_thread():
        _load_algebraic_numbers()


@cache
def _load_modules() -> None:
    if "sage.libs.pari" not in sys.modules:
        require_main_thread("loading PARI for the first limit shape")
    load_symbolics("a limit shape", *_DISTRIBUTIONS)
    load_modules("a limit shape", _MODULES, *_DISTRIBUTIONS)


@cache
def _load_algebraic_numbers() -> None:
    with needs("a limit shape", *_DISTRIBUTIONS):
        from sage_nps.limit_shape.polygon import preload_algebraic_numbers

        preload_algebraic_numbers()
