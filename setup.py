"""Build the Cython kernel. All other metadata is in pyproject.toml."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.sdist import sdist

KERNEL = Path("sage_nps/kernel")
# Python's own flags ask for debugging symbols, which slow the build down.
FLAGS = ["-O3"] if "-g" in os.environ.get("CFLAGS", "").split() else ["-O3", "-g0"]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
}


class BuildKernel(build_ext):
    """Generate the C only when it is to be compiled: pip runs this file several times."""

    def build_extensions(self):
        folder = os.path.join(self.get_finalized_command("build").build_base, "cython")
        generated = cythonize(self.extensions, build_dir=folder, compiler_directives=DIRECTIVES)
        sources = {extension.name: extension.sources for extension in generated}
        for extension in self.extensions:
            extension.sources = sources[extension.name]
        super().build_extensions()


class FreshSdist(sdist):
    """Setuptools would add the files of its last list, and those of an interrupted run."""

    def run(self):
        metadata = Path(self.get_finalized_command("egg_info").egg_info)
        (metadata / "SOURCES.txt").unlink(missing_ok=True)
        shutil.rmtree(self.distribution.get_fullname(), ignore_errors=True)
        super().run()


extensions = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        include_dirs=[source.parent.as_posix()],
        depends=[header.as_posix() for header in source.parent.glob("*.h")],
        extra_compile_args=FLAGS,
        # Without a compiler the install goes on, and the package uses its Python kernel.
        optional=os.environ.get("SAGE_NPS_REQUIRE_KERNEL", "") in ("", "0"),
    )
    # A Python file with types beside it is compiled too.
    for source in sorted(KERNEL.rglob("*.py*"))
    if source.suffix == ".pyx" or source.suffix == ".py" and source.with_suffix(".pxd").exists()
]

with tempfile.TemporaryDirectory() as empty:
    # A wheel takes all that lies in the build folder, even modules whose source is gone.
    is_wheel = "bdist_wheel" in sys.argv or "editable_wheel" in sys.argv
    setup(
        ext_modules=extensions,
        cmdclass={"build_ext": BuildKernel, "sdist": FreshSdist},
        options={
            "build": {"build_base": empty if is_wheel else "build"},
            "build_ext": {"parallel": min(os.cpu_count() or 1, 4)},
        },
    )
