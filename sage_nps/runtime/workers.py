r"""
Sharing work out among threads or an executor, and showing its progress
"""

from __future__ import annotations

import os
import pickle
import signal
import sys
import threading
import zlib
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from itertools import accumulate
from math import ceil
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any, NamedTuple

from sage_nps.kernel.diagrams import Diagram, ShiftedDiagram, indent_of
from sage_nps.limits import spare_memory, usable_cores
from sage_nps.runtime.interrupts import checkpoint, deferred_interrupts

# --- Running independent tasks on threads or on any executor


# Below this many seconds of work, starting threads costs more than it saves.
_WORTH_A_THREAD = 0.005
# A thread's stack and its own heap, which count under a cap on address space.
_THREAD_BYTES = 80 * 2**20
# Dask unpacks a large message in a side thread, where Sage cannot start.
_SMALL_TASK_BYTES = 20000
# A task is long enough to be worth sending to a cluster, and short enough to wait for.
_TASK_SECONDS = 0.25
_MOST_TASKS = 4096


class Workers(NamedTuple):
    """Where to run tasks, and whether to show progress."""

    threads: int | None  # None for all usable cores
    executor: Any
    progress: bool | None

    def threads_for(self, seconds: float) -> int:
        """Return how many threads to use. For brief work the system is not asked for its cores."""
        return self.threads or usable_cores() if seconds > _WORTH_A_THREAD else 1

    def run(
        self, label: str, task: Callable, calls: Sequence[tuple], seconds: float, memory: float
    ) -> list[Any]:
        r"""
        Return ``[task(*arguments) for arguments in calls]``, or raise the first failure.

        ``seconds`` estimates all calls and ``memory`` one call. The task must
        pickle and take the kernel's keyword ``poll``. When this ends, in any
        way, no task runs in this process any more. Another process finishes
        the task that it has begun, and the rest are cancelled.
        """
        threads = min(self.threads_for(seconds), len(calls))
        if threads > 1:
            threads = min(threads, int(spare_memory() // (memory + _THREAD_BYTES)))
        with progress_bar(label, self.progress) as report:
            if self.executor is not None:
                if _would_be_large(self.executor, calls):
                    _run_on(self.executor, _start_sage, [()] * len(calls), lambda done: None)
                return _run_on(self.executor, task, calls, report)
            if threads > 1:
                with ThreadPoolExecutor(threads, "sage_nps", _leave_signals_alone) as pool:
                    return _run_on(pool, task, calls, report)
            results: list[Any] = []

            def poll(fraction: float) -> None:
                report((len(results) + fraction) / len(calls))

            for arguments in calls:
                poll(0)
                results.append(task(*arguments, poll=poll))
            return results

    def share_out(self, samples: int, seconds: float) -> list[tuple[int, int]]:
        """Cut samples that take ``seconds`` in all into tasks; return each one's start and stop."""
        # A task of under a millisecond would spend most of it on getting ready.
        wanted = max(ceil(seconds / _TASK_SECONDS), 16 * self.threads_for(seconds))
        wanted = min(wanted, 1 + int(1000 * seconds))
        tasks = min(samples, _MOST_TASKS, wanted)
        return [(samples * k // tasks, samples * (k + 1) // tasks) for k in range(tasks)]


class _Stopped(Exception):
    pass


def _leave_signals_alone() -> None:
    # Sage's handlers assume the main thread.
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGALRM, signal.SIGINT, signal.SIGHUP})


def _would_be_large(executor: Any, calls: Sequence[tuple]) -> bool:
    is_remote = not isinstance(executor, ThreadPoolExecutor)
    return is_remote and len(pickle.dumps(calls[:1])) > _SMALL_TASK_BYTES


def _start_sage() -> None:
    pass  # unpickling this function has imported the package


def _own_task(name: bytes, task: Callable, *arguments: Any, **options: Any) -> Any:
    # Dask merges equal tasks, and cancelling one would cancel both. The name sets ours apart.
    return task(*arguments, **options)


def _run_on(
    executor: Any, task: Callable, calls: Sequence[tuple], report: Callable[[float], None]
) -> list[Any]:
    in_process = isinstance(executor, ThreadPoolExecutor)
    stop = threading.Event()
    done = [0.0] * len(calls)
    finished: SimpleQueue[int] = SimpleQueue()
    futures = []

    def poll(number: int, fraction: float) -> None:
        if stop.is_set():
            raise _Stopped
        done[number] = fraction

    try:
        # An interrupt inside submit could leave a thread or a task that nobody waits for.
        with deferred_interrupts(when=in_process):
            for number, arguments in enumerate(calls):
                checkpoint()
                options = {"poll": partial(poll, number)} if in_process else {}
                name = os.urandom(16)
                futures.append(executor.submit(_own_task, name, task, *arguments, **options))
                futures[-1].add_done_callback(lambda _, number=number: finished.put(number))
        missing = len(calls)
        while missing:
            try:
                # An endless wait would not notice a signal that another thread received.
                number = finished.get(timeout=0.05)
            except Empty:
                pass
            else:
                futures[number].result()
                done[number] = 1.0
                missing -= 1
            report(sum(done) / len(calls))
        return [future.result() for future in futures]
    finally:
        stop.set()
        running = [future for future in reversed(futures) if not future.cancel()]
        if in_process:
            wait(running)


def packed(shape: tuple[int, ...]) -> bytes:
    """Return a straight or shifted shape in few bytes, to send it to a worker."""
    steps = (part - above for above, part in zip((0, *shape), shape))
    return zlib.compress(" ".join(map(str, (indent_of(shape), *steps))).encode())


def unpacked(data: bytes) -> Diagram:
    """Undo :func:`packed`."""
    indent, *steps = map(int, zlib.decompress(data).split())
    return (ShiftedDiagram if indent else Diagram)(accumulate(steps))


# --- A progress bar for long work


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
