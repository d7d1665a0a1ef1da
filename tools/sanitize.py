"""Run the kernel's tests on a build with AddressSanitizer and UBSan.

Usage: sanitize.py FOLDER, where FOLDER is an environment of environment.py with the test extra.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from environment import ROOT, build, output

# Python's own flags make signed overflow legal, and so hide it. Without __int128 the
# portable products are compiled, which no other build on a 64-bit machine reaches.
FLAGS = "-fsanitize=address,undefined -fno-sanitize-recover=all -fno-wrapv -g -U__SIZEOF_INT128__"
IS_SANITIZED = """
from sage_nps.kernel import checks
assert b"__asan_report" in open(checks.__file__, "rb").read(), checks.__file__
"""


def main(folder_name: str) -> None:
    folder = Path(folder_name).absolute()
    with tempfile.TemporaryDirectory() as target:
        os.environ.update(CC="gcc", CFLAGS=FLAGS, LDFLAGS=FLAGS, SAGE_NPS_REQUIRE_KERNEL="1")
        build(folder, "install", "--target", target)
        runtimes = [output("gcc", f"-print-file-name=lib{name}.so") for name in ("asan", "stdc++")]
        os.environ.update(
            LD_PRELOAD=" ".join(runtimes),
            # Cysignals cannot import while another handler holds these signals.
            ASAN_OPTIONS="detect_leaks=0:handle_segv=0:handle_sigbus=0:handle_sigfpe=0",
            PYTHONMALLOC="malloc",  # Python's pools would hide an overrun of a small array
            PYTHONPATH=target,
        )
        python = [folder / "bin" / "run", "python"]
        subprocess.run([*python, "-c", IS_SANITIZED], cwd=folder, check=True)
        tests = ROOT / "tests" / "kernel"
        sys.exit(subprocess.run([*python, "-m", "pytest", "-qs", tests], cwd=folder).returncode)


if __name__ == "__main__":
    main(*sys.argv[1:])
