r"""
A progress bar for long work
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from time import monotonic

from sage_nps.runtime.interrupts import checkpoint

_QUIET_SECONDS = 2.0
_REDRAW_SECONDS = 0.2
_WIDTH = 24


def in_notebook() -> bool:
    """Return whether this process is a Jupyter kernel."""
    return type(sys.stdout).__module__.startswith("ipykernel")


class progress_bar:
    r"""
    A context manager that gives a function, which takes the fraction done and draws a bar.

    INPUT:

    - ``label`` -- the work in hand
    - ``progress`` -- ``True`` or ``False``; with ``None`` the bar appears after
      two seconds, in a terminal or in Jupyter only, and is erased at the end
    """

    def __init__(self, label: str, progress: bool | None = None) -> None:
        self._label, self._progress, self._started = label, progress, monotonic()
        self._due = self._started + (0 if progress else _QUIET_SECONDS)
        self._width_drawn = 0

    def __enter__(self) -> Callable[[float], None]:
        return self._report

    def __exit__(self, failure: type | None, *details: object) -> None:
        if self._progress and failure is None:
            self._draw(1.0)
        if self._width_drawn:
            _write("\n" if self._progress else f"\r{' ' * self._width_drawn}\r")

    def _report(self, done: float) -> None:
        checkpoint()
        if self._progress is not False and monotonic() >= self._due:
            self._due = monotonic() + _REDRAW_SECONDS
            if self._progress or in_notebook() or sys.stderr is not None and sys.stderr.isatty():
                self._draw(done)

    def _draw(self, done: float) -> None:
        bar, seconds = "#" * int(done * _WIDTH), monotonic() - self._started
        line = f"{self._label} [{bar:.<{_WIDTH}}] {done:4.0%} {seconds:.0f} s"
        self._width_drawn = len(line)
        _write(f"\r{line}")


def _write(text: str) -> None:
    # A notebook shows the error stream as an alarm, and a script's output must stay clean.
    print(text, end="", file=sys.stdout if in_notebook() else sys.stderr, flush=True)
