"""Build the Cython kernel. All other metadata is in pyproject.toml."""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

extensions = cythonize(
    [
        Extension(f"sage_nps.kernel.{source.stem}", [source.as_posix()], extra_compile_args=["-O3"])
        for source in sorted(Path("sage_nps/kernel").glob("*.pyx"))
    ],
    build_dir="build/cython",
    compiler_directives={
        "language_level": 3,
        "boundscheck": False,
        "wraparound": False,
        "initializedcheck": False,
        "cdivision": True,
    },
)
for extension in extensions:
    # Without a compiler the install goes on, and the package uses its Python kernel.
    extension.optional = True

setup(ext_modules=extensions)
