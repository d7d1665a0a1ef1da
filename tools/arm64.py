"""Build the kernel with Clang for arm64, and compare it with its Python versions under QEMU.

Usage: arm64.py FOLDER, where FOLDER is an environment of environment.py.
It needs Debian 12 with clang-19 and lld-19. QEMU and a Python for arm64 are unpacked into a
temporary folder, and nothing is installed.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from environment import ROOT, build, output

PYTHON = "python3.11"
FOR_ARM64 = (
    *("libc6", "libc6-dev", "linux-libc-dev", "zlib1g", "libexpat1", f"{PYTHON}-minimal"),
    *(f"lib{PYTHON}-{part}" for part in ("minimal", "stdlib", "dev")),
)
# Apple's processor and its signed char. Clang fuses products with sums, as it does by default.
FLAGS = "-fwrapv -DNDEBUG -mcpu=apple-m1 -fsigned-char"


def unpack(root: Path) -> None:
    """Fill a folder with QEMU and with a system for arm64."""
    downloads = root / "downloads"
    (downloads / "lists" / "partial").mkdir(parents=True)
    options = (
        f"Dir::State::Lists={downloads / 'lists'}",
        f"Dir::Cache={downloads}",
        f"APT::Sandbox::User={output('id', '-un')}",  # apt's own user cannot enter this folder
        f"APT::Architectures::={output('dpkg', '--print-architecture')}",
        "APT::Architectures::=arm64",
        "Acquire::Retries=3",
    )
    apt = ["apt-get", "-qq", *(f"-o{option}" for option in options)]
    packages = ["qemu-user-static", *(f"{name}:arm64" for name in FOR_ARM64)]
    subprocess.run([*apt, "update"], check=True)
    subprocess.run([*apt, "download", *packages], cwd=downloads, check=True)
    for package in downloads.glob("*.deb"):
        subprocess.run(["dpkg", "--extract", package, root], check=True)


def cross_build(folder: Path, root: Path, target: Path) -> None:
    clang = f"clang-19 --target=aarch64-linux-gnu --sysroot={root}"
    os.environ.update(
        # Here, so that these headers come before those of the Python that builds.
        CC=f"{clang} -I{root}/usr/include/{PYTHON}",
        CFLAGS=FLAGS,
        LDSHARED=f"{clang} -shared -nostdlib -fuse-ld=lld-19",
        SETUPTOOLS_EXT_SUFFIX=".so",
        SAGE_NPS_REQUIRE_KERNEL="1",
    )
    build(folder, "install", "--target", target)


def main(folder_name: str) -> None:
    if missing := [name for name in ("apt-get", "clang-19", "ld.lld-19") if not shutil.which(name)]:
        sys.exit(f"This needs Debian 12 with clang-19 and lld-19, and finds no {missing[0]}.")
    with tempfile.TemporaryDirectory() as scratch:
        root, target = Path(scratch, "root"), Path(scratch, "target")
        unpack(root)
        cross_build(Path(folder_name).absolute(), root, target)
        programs = root / "usr" / "bin"
        python = [programs / "qemu-aarch64-static", "-L", root, programs / PYTHON, "-I", "-S"]
        compare = [ROOT / "tests" / "kernel" / "both_versions.py", target / "sage_nps", "--narrow"]
        # A wrong wavefront may never end.
        sys.exit(subprocess.run([*python, *compare], timeout=600).returncode)


if __name__ == "__main__":
    main(*sys.argv[1:])
