r"""
Limit shapes and the asymptotic complexity

Turn the diagram of a partition of `n` so that it stands on its corner, and
shrink it to the area 1. Its boundary is then a *limit curve*: a function
`\gamma(x) \geq |x|` with slopes between `-1` and `1` that equals `|x|` outside
an interval and encloses the area 1 with it. If the boundaries of a sequence of
partitions tend to `\gamma`, the leading terms of their complexities are
integrals over the region `D_\gamma` between `|x|` and `\gamma`.

EXAMPLES::

    sage: from sage_nps import limit_shape
    sage: staircase = limit_shape.staircase()
    sage: staircase.worst_asymptotics(var('n'))
    1/3*sqrt(2)*n^(3/2)
    sage: staircase.average_constant()  # abs tol 1e-5
    0.261723
    sage: staircase.partition(10)
    [4, 3, 2, 1]
"""

from __future__ import annotations

from typing import Any

from sage_nps.limit_shape.constructors import (
    from_function,
    from_partition,
    from_points,
    plancherel,
    rectangle,
    staircase,
    vershik,
)
from sage_nps.runtime.extras import needs
from sage_nps.runtime.interrupts import make_interruptible

__all__ = [
    "LimitShape",
    "from_function",
    "from_partition",
    "from_points",
    "plancherel",
    "rectangle",
    "staircase",
    "vershik",
]
make_interruptible(globals())


def __getattr__(name: str) -> Any:
    """Load the class ``LimitShape``, with the numerical libraries, on first use."""
    if name != "LimitShape":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    with needs("a limit shape"):
        from sage_nps.limit_shape.shape import LimitShape

    return LimitShape


def __dir__() -> list[str]:
    return list(__all__)
