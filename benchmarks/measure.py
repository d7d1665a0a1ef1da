"""Clocks, and the C baselines."""

import ctypes
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

FRESH = """
import json, resource, sys, time
from sage.all import *
def peak():
    try:
        return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) * 1024
    except OSError:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
{setup}
before, started = peak(), time.perf_counter()
result = {work}
print(json.dumps([time.perf_counter() - started, peak() - before, peak()]))
"""


def fastest(*calls, rounds):
    """Return the best time of each call. They take turns, so that a busy spell hits all."""
    best = [float("inf")] * len(calls)
    for _ in range(rounds):
        for k, call in enumerate(calls):
            started = time.perf_counter()
            result = call()
            best[k] = min(best[k], time.perf_counter() - started)
            del result
    return best


def fresh(work, setup="import sage_nps"):
    """Return the seconds, the growth of peak memory and the peak, in a new Sage process."""
    program = FRESH.format(setup=setup, work=work)
    # Elsewhere than in the checkout, so that the installed package is measured.
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=tempfile.gettempdir())
    return json.loads(printed)


def c_baselines():
    with tempfile.TemporaryDirectory() as folder:
        source, library = Path(__file__).with_name("baselines.c"), f"{folder}/baselines.so"
        subprocess.run(["cc", "-O2", "-shared", "-fPIC", source, "-o", library], check=True)
        loops = ctypes.CDLL(library)
    loops.slide_loop.restype = ctypes.c_int64
    return loops


def pointer(values):
    return ctypes.c_void_p(values.buffer_info()[0])
