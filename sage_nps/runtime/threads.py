r"""
What Sage cannot do in several threads
"""

from __future__ import annotations

import threading


def in_main_thread() -> bool:
    """Return whether this is the thread that gets the signals, and that may call PARI."""
    return threading.current_thread() is threading.main_thread()


def require_main_thread(work: str) -> None:
    """Refuse ``work``, which may call PARI, in any thread but the main one."""
    if not in_main_thread():
        raise RuntimeError(
            f"{work} is possible in the main thread only, since PARI crashes in any other; "
            "do it there, use processes, or pass floats"
        )
