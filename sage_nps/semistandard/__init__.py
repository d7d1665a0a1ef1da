r"""
The hook-content bijection, semistandard tableaux and plane partitions

Fix a shape and a ``max_entry`` `b` that is at least the number of rows. A *content
tabloid* has any integer from `1 + i - j` to `b` in each cell `(i, j)`, counted from 0.
Krattenthaler's variant of the NPS algorithm sorts it into a semistandard tableau with
entries up to `b`, and records the slides in a *hook tabloid*, which is a
:class:`~sage_nps.HookTableau`. Each such pair comes from exactly one content tabloid.
So there are `\prod (b + j - i) / h(i, j)` semistandard tableaux, and sorting a uniform
tabloid gives a uniform one.

EXAMPLES::

    sage: from sage_nps import semistandard
    sage: T, H = semistandard.nps_bijection([[2, 1, -1], [3, 1]], 3); T, H
    ([[1, 2, 2], [2, 3]], [[2, 1, 0], [1, 0]])
    sage: semistandard.nps_inverse(T, H, 3)
    [[2, 1, -1], [3, 1]]
"""

from sage_nps.runtime.interrupts import make_interruptible
from sage_nps.semistandard.maps import nps_bijection, nps_inverse
from sage_nps.semistandard.sampling import (
    nps_random_array,
    nps_random_tableau,
    plot_tiling,
    random_plane_partition,
)

__all__ = [
    "nps_bijection",
    "nps_inverse",
    "nps_random_array",
    "nps_random_tableau",
    "plot_tiling",
    "random_plane_partition",
]
make_interruptible(globals())


def __dir__() -> list[str]:
    return list(__all__)
