r"""
The Novelli--Pak--Stoyanovskii algorithm for SageMath
"""

from __future__ import annotations

from sage_nps.extras import load_sage

load_sage()

from sage_nps import limits  # noqa: E402, F401
from sage_nps.limits import TooLargeError  # noqa: E402, F401


def __getattr__(name: str) -> object:
    if name == "TwoRowNPS":
        from sage_nps.two_row import TwoRowNPS

        return TwoRowNPS
    raise AttributeError(f"module 'sage_nps' has no attribute {name!r}")
