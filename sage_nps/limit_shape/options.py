r"""
The options of limit shapes, and the parts of Sage that they need
"""

from __future__ import annotations

import math
from importlib import import_module
from typing import Any

from sage_nps.extras import load_symbolics, needs
from sage_nps.inputs.options import as_list


def load_numerics() -> None:
    r"""
    Import what limit shapes compute with, or say which packages to add.

    EXAMPLES::

        sage: from sage_nps.limit_shape.options import load_numerics
        sage: load_numerics()
        sage: 'scipy.integrate' in sys.modules
        True
    """
    parts = [f"passagemath-{part}" for part in ("symbolics", "pari", "singular", "repl")]
    load_symbolics("a limit shape", *parts, "scipy")
    with needs("a limit shape", *parts, "scipy"):
        import_module("sage_nps.limit_shape.models")
        # Algebraic numbers use these, and fail late and obscurely without them.
        import_module("sage.libs.pari")
        import_module("sage.rings.polynomial.multi_polynomial_libsingular")
        import_module("sage.misc.sage_eval")


def row_exponent(p: Any) -> Any:
    r"""
    Return `1/p` for a rational `p \geq 1` or `p = \infty`.

    EXAMPLES::

        sage: from sage_nps.limit_shape.options import row_exponent
        sage: row_exponent(2), row_exponent(1.5), row_exponent(oo)
        (1/2, 2/3, 0)
        sage: row_exponent(1/2)
        Traceback (most recent call last):
        ...
        ValueError: p must be a rational number from 1 up, or oo, not 1/2
    """
    from sage.rings.rational_field import QQ

    from sage_nps.limit_shape.exact import as_real

    if as_float("p", p) == math.inf:
        return QQ(0)
    value = as_real("p", p) if float(p) > 0 else 0
    if not (isinstance(value, float) or value in QQ) or QQ(value) < 1:
        raise ValueError(f"p must be a rational number from 1 up, or oo, not {p}")
    return 1 / QQ(value)


def as_tolerance(tolerance: Any) -> float:
    r"""
    Return a tolerance as a float.

    EXAMPLES::

        sage: from sage_nps.limit_shape.options import as_tolerance
        sage: as_tolerance(10^-3)
        0.001
        sage: as_tolerance(0)
        Traceback (most recent call last):
        ...
        ValueError: the tolerance must be at least 1e-14 and less than 1, not 0
    """
    if not 1e-14 <= as_float("the tolerance", tolerance) < 1:
        raise ValueError(f"the tolerance must be at least 1e-14 and less than 1, not {tolerance}")
    return float(tolerance)


def as_pair(name: str, value: Any) -> list[Any]:
    r"""
    Return the two items of a pair.

    EXAMPLES::

        sage: from sage_nps.limit_shape.options import as_pair
        sage: as_pair("a point", (1, 2, 3))
        Traceback (most recent call last):
        ...
        ValueError: a point must be a pair of numbers, not (1, 2, 3)
    """
    items = as_list(name, value)
    if len(items) != 2:
        raise ValueError(f"{name} must be a pair of numbers, not {value!r}")
    return items


def as_float(name: str, value: Any) -> float:
    r"""
    Return a real number, which may be infinite, as a float.

    EXAMPLES::

        sage: from sage_nps.limit_shape.options import as_float
        sage: as_float("p", "2")
        Traceback (most recent call last):
        ...
        TypeError: p must be a real number, not '2'
    """
    try:
        if not isinstance(value, (str, bytes, bool)):
            return float(value)
    except (TypeError, ValueError):
        pass
    raise TypeError(f"{name} must be a real number, not {value!r}")
