r"""
The Novelli--Pak--Stoyanovskii algorithm for SageMath

The NPS algorithm sorts any filling of a Young diagram into a standard tableau. It visits
the cells column by column from the right, each column from the bottom. The entry of the
visited cell *slides*: it is exchanged with the smaller of its neighbours below and to the
right, for as long as that neighbour is smaller than it.

The *hook tableau* records where the slides end. It has an integer in each cell that names a
cell of its hook: `v \geq 0` the one `v` steps to the right, and `-v` the one `v` steps down.
Fillings correspond one to one to pairs of a standard tableau and a hook tableau. This proves
the hook-length formula, and shows that a uniform filling sorts to a uniform tableau.

The *average complexity* `C(\lambda)` is the mean number of exchanges over all `n!` fillings of
the shape `\lambda`, and the *worst complexity* `W(\lambda)` is their largest number.

Importing this package adds methods that start with ``nps_`` to Sage's ``Partition`` and
``Tableau``. They are also functions here, which take lists.

EXAMPLES:

In this filling 2 slides one step down, 3 one step right, and 4 right and then down::

    sage: import sage_nps
    sage: T = Tableau([[4, 2], [3, 1]])
    sage: T.nps_bijection(), T.nps_exchanges()
    (([[1, 3], [2, 4]], [[0, -1], [1, 0]]), 4)

No filling of this shape needs more exchanges, and the 24 of them need 44 in all::

    sage: shape = Partition([2, 2])
    sage: sum(shape.nps_exchanges(word) for word in Permutations(4))
    44
    sage: shape.nps_average_complexity(), shape.nps_worst_complexity()
    (11/6, 4)

.. SEEALSO::

    :func:`nps_sort`, :func:`nps_bijection`, :func:`nps_average_complexity`,
    :func:`nps_worst_complexity`, :mod:`sage_nps.shifted`, :mod:`sage_nps.semistandard`

REFERENCES:

- J.-C. Novelli, I. Pak and A. V. Stoyanovskii, *A direct bijective proof of the
  hook-length formula*, Discrete Math. Theor. Comput. Sci. 1 (1997), 53--67.
- C. Schneider and R. Sulzgruber, *Asymptotic and exact results on the complexity of the
  Novelli--Pak--Stoyanovskii algorithm*, arXiv:1606.07597.
"""

# ruff: noqa: E402  (Sage has to be started before any of its modules is imported)
from __future__ import annotations

import sys as _sys
import warnings as _warnings
from typing import Any as _Any

from sage_nps.runtime.extras import load_modules as _load_modules
from sage_nps.runtime.extras import load_sage as _load_sage
from sage_nps.runtime.extras import needs as _needs

_load_sage()

from sage.combinat.partition import Partition as _Partition
from sage.combinat.tableau import Tableau as _Tableau

from sage_nps import _saved, limit_shape, limits  # noqa: F401  (_saved registers old module paths)
from sage_nps.average_and_worst import (
    nps_average_asymptotics,
    nps_average_complexity,
    nps_worst_complexity,
)
from sage_nps.bijection import inverse_trace as _inverse
from sage_nps.bijection import steps as _steps
from sage_nps.bijection import trace as _trace
from sage_nps.bijection import words as _words
from sage_nps.bijection.hook_tableaux import HookTableau, HookTableaux
from sage_nps.bijection.inverse_trace import nps_inverse_trace
from sage_nps.bijection.maps import (
    nps_bijection,
    nps_exchanges,
    nps_hook_tableau,
    nps_inverse,
    nps_sort,
)
from sage_nps.bijection.sampling import nps_random_array, nps_random_tableau
from sage_nps.bijection.trace import nps_trace
from sage_nps.complexity.bounds import nps_lower_bound, nps_worst_tableau
from sage_nps.complexity.distribution import nps_distribution, nps_variance
from sage_nps.complexity.entry_counts import nps_entry_counts
from sage_nps.complexity.simulation import Simulation as _Simulation
from sage_nps.complexity.simulation import nps_simulate
from sage_nps.complexity.statistics import nps_drop_function, nps_exchange_numbers
from sage_nps.limits import TooLargeError
from sage_nps.pictures.diagrams import plot_heat_map
from sage_nps.runtime.interrupts import Method as _Method
from sage_nps.runtime.interrupts import make_interruptible as _make_interruptible

__version__ = "0.3.0"

__all__ = [
    "HookTableau",
    "HookTableaux",
    "TooLargeError",
    "limit_shape",
    "limits",
    "nps_average_asymptotics",
    "nps_average_complexity",
    "nps_bijection",
    "nps_distribution",
    "nps_drop_function",
    "nps_entry_counts",
    "nps_exchange_numbers",
    "nps_exchanges",
    "nps_hook_tableau",
    "nps_inverse",
    "nps_inverse_trace",
    "nps_lower_bound",
    "nps_random_array",
    "nps_random_tableau",
    "nps_simulate",
    "nps_sort",
    "nps_trace",
    "nps_variance",
    "nps_worst_complexity",
    "nps_worst_tableau",
    "plot_heat_map",
    "semistandard",
    "shifted",
]
# A star import has to work on a Sage without symbolics too.
if "sage.symbolic.ring" in _sys.modules:
    __all__.append("TwoRowNPS")


def __getattr__(name: str) -> _Any:
    """Load ``shifted``, ``semistandard`` or ``TwoRowNPS``, with its symbolic ring, on first use."""
    if name in ("semistandard", "shifted"):
        _load_modules(f"sage_nps.{name}", [f"sage_nps.{name}"])
        return _sys.modules[f"sage_nps.{name}"]
    if name != "TwoRowNPS":
        raise AttributeError(f"module 'sage_nps' has no attribute {name!r}")
    with _needs("TwoRowNPS"):
        from sage_nps.two_row import TwoRowNPS

    return TwoRowNPS


def __dir__() -> list[str]:
    """List the public names, for tab completion."""
    return list(__all__)


def _attach(cls: type, *functions: _Any, **renamed: _Any) -> None:
    """Make the functions methods of the class, but keep a method that is somebody else's."""
    for name, function in {**{f.__name__: f for f in functions}, **renamed}.items():
        owner = getattr(getattr(cls, name, function), "__module__", None) or ""
        if owner.startswith("sage_nps."):
            setattr(cls, name, _Method(function))
        else:
            message = f"{cls.__name__} already has a method {name}, which sage_nps leaves alone"
            _warnings.warn(message, stacklevel=2)


_make_interruptible(globals(), vars(_words), HookTableau, HookTableaux, _Simulation)
_make_interruptible(_steps.Steps, _steps.Step, _steps.Excerpt, _trace.Trace, _trace.Slide)
_make_interruptible(_inverse.InverseTrace, _inverse.InverseStep)

_attach(_Tableau, nps_sort, nps_hook_tableau, nps_bijection, nps_inverse, nps_exchanges, nps_trace)
_attach(_Tableau, nps_inverse_trace, nps_average_complexity, nps_worst_complexity)
_attach(_Partition, nps_average_complexity, nps_worst_complexity, nps_worst_tableau)
_attach(_Partition, nps_lower_bound, nps_entry_counts, nps_distribution, nps_variance)
_attach(_Partition, nps_drop_function, nps_exchange_numbers)
_attach(_Partition, nps_random_tableau, nps_random_array, nps_simulate)
_attach(_Partition, _words.nps_sort, _words.nps_hook_tableau, _words.nps_bijection)
_attach(_Partition, _words.nps_inverse, _words.nps_exchanges, _words.nps_trace)
