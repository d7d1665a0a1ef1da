r"""
Seeds

A forked process inherits Sage's random state, so all children of one parent would draw
alike. Until a child sets a seed of its own, its place among the forks goes into each key.
"""

from __future__ import annotations

import os
import struct
from array import array
from hashlib import sha256
from random import Random
from typing import Any

from sage import env
from sage.misc import randstate
from sage.misc.prandom import getrandbits

from sage_nps.inputs.kinds import as_count, is_kind


def as_key(seed: Any) -> array:
    """Return the kernel's key for a seed, or for ``None`` draw one from Sage's generator."""
    if seed is None:
        text = hex(getrandbits(256)) + _forks.salt()
    elif is_kind(seed, "numpy.Generator", "numpy.RandomState"):
        text = seed.bytes(32).hex()
    elif is_kind(seed, "numpy.SeedSequence"):
        text = str(seed.generate_state(8).tolist())
    else:
        text = hex(as_count("seed", seed))
    return array("Q", struct.unpack("<4Q", sha256(text.encode()).digest()))


def python_generator() -> Random:
    """Return Sage's own generator, or a new one in a forked process that has set no seed."""
    if _forks.salt():
        return Random(as_key(None).tobytes())
    return randstate.current_randstate().python_random()


def _forked_since_sage_started() -> bool:
    # Sage notes "host.pid" as it starts, on every system.
    pid = str(os.getpid())
    return getattr(env, "LOCAL_IDENTIFIER", pid).rpartition(".")[2] != pid


class _Forks:
    """Where this process stands among the forks, and which random states it has inherited."""

    # set_random_seed makes a new state object, so identity tells whether a child has called it.

    def __init__(self) -> None:
        self.inherited: list[Any] = []
        self.path = ""
        self.counted, self.count = None, 0
        # If the fork came before this import, only a long seed tells that the child set none.
        if _forked_since_sage_started() and int(randstate.initial_seed()).bit_length() > 96:
            self.inherited, self.path = [randstate.current_randstate()], f"/pid {os.getpid()}"

    def salt(self) -> str:
        """Return the path of forks, such as ``"/2/1"``, while an inherited state is in use."""
        state = randstate.current_randstate()
        return self.path if any(state is old for old in self.inherited) else ""

    def before_fork(self) -> None:
        # Counting from the last seed makes a seeded study repeatable.
        state = randstate.current_randstate()
        self.counted, self.count = state, self.count + 1 if state is self.counted else 1

    def in_child(self) -> None:
        self.path, self.count = f"{self.salt()}/{self.count}", 0
        self.inherited = [randstate.current_randstate(), *randstate.randstate_stack]


_forks = _Forks()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_forks.before_fork, after_in_child=_forks.in_child)
