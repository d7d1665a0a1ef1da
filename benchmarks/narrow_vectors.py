"""The 128-bit code of arm64, compiled by Clang for x86, beside the installed kernel with AVX2

Emulation shows no speed, so this is the nearest measurement that x86 allows. It says nothing of
the speed of any arm64 processor. The times are CPU seconds on one thread. The topic needs Clang
and a processor with AVX2, and is left out without them.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import HERE

from sage_nps.kernel.modular import field

# The preferred width keeps Clang from widening a loop by itself.
FLAGS = "-fwrapv -DNDEBUG -DSAGE_NPS_128_BITS -mfma -mprefer-vector-width=128"
BUILD = """
import sys, environment, pathlib
environment.build(pathlib.Path(sys.prefix), "install", "--target", sys.argv[1])
"""
WORK = "nps_bijection, 1000x1000", "average, staircase 700"
TURN = """
import json, sys, time, zlib
sys.path[:0] = sys.argv[1:]
import sage_nps
from fillings import random_filling
from sage_nps.kernel.modular.field import variants
from sage_nps.kernel.sorting.sorter import lanes

def timed(call):
    started = time.process_time()
    result = call()
    return time.process_time() - started, zlib.crc32(str(result).encode())

filling, _ = random_filling([1000] * 1000)
calls = filling.nps_bijection, lambda: sage_nps.nps_average_complexity(range(700, 0, -1), threads=1)
print(json.dumps([[lanes(), variants()[-1]], *map(timed, calls)]))
"""


def build(clang, target):
    settings = {"CC": clang, "LDSHARED": f"{clang} -shared", "CFLAGS": FLAGS}
    variables = {**os.environ, **settings, "SAGE_NPS_REQUIRE_KERNEL": "1"}
    tools = HERE.parent / "tools"
    subprocess.run([sys.executable, "-c", BUILD, target], cwd=tools, env=variables, check=True)


def turn(vectors, *folders):
    """Return the seconds and a checksum of each work, from a process that looks in the folders."""
    command = [sys.executable, "-c", TURN, *folders, HERE]
    found, *results = json.loads(subprocess.check_output(command, cwd=tempfile.gettempdir()))
    assert found == vectors, found
    return results


def rows(long):
    clang = shutil.which("clang-19") or shutil.which("clang")
    if "avx2" not in field.variants():
        print("  Left out: this needs an x86 processor with AVX2 and FMA.")
        return
    if not clang:
        print("  Left out: this needs clang-19 or clang on the PATH; Debian's package is clang-19.")
        return
    with tempfile.TemporaryDirectory() as target:
        build(clang, target)
        turns = [(turn([4, "128-bit"], target), turn([8, "avx2"])) for _ in range(8 if long else 3)]
    for k, work in enumerate(WORK):
        narrow, wide = ([pair[side][k] for pair in turns] for side in (0, 1))
        assert len({checksum for _, checksum in narrow + wide}) == 1
        label = f"{work}, 128 bits by {Path(clang).name}"
        yield label, min(narrow)[0], "AVX2", min(wide)[0], "ratio <= 1.7"
