r"""
Seeds
"""

from __future__ import annotations

import struct
from array import array
from hashlib import sha256
from typing import Any

from sage.misc.prandom import getrandbits

from sage_nps.inputs.options import as_integer


def as_key(seed: Any) -> array:
    r"""
    Return the kernel's key for an integer seed, or for ``None`` draw one from Sage's generator.

    EXAMPLES::

        sage: from sage_nps.inputs.seeds import as_key
        sage: as_key(1) == as_key(1r), as_key(None) == as_key(None)
        (True, False)
    """
    number = getrandbits(256) if seed is None else as_integer("seed", seed)
    return array("Q", struct.unpack("<4Q", sha256(hex(number).encode()).digest()))
