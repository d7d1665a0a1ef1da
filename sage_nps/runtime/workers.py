r"""
Running independent tasks on threads or on any executor
"""

from __future__ import annotations

import os
import pickle
import signal
import threading
import zlib
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from itertools import accumulate
from math import ceil
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

from sage_nps.kernel.diagrams import Diagram, ShiftedDiagram, indent_of
from sage_nps.runtime.interrupts import checkpoint, held_interrupts
from sage_nps.runtime.limits import spare_memory
from sage_nps.runtime.progress import progress_bar
from sage_nps.runtime.system import usable_cores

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
        wanted = max(ceil(seconds / _TASK_SECONDS), 16 * self.threads_for(seconds))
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
    # Dask merges equal tasks, and cancelling one would cancel its twin. The name sets ours apart.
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
        with held_interrupts(when=in_process):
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
