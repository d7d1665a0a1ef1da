"""A build ships nothing of an earlier one. The build files are ours, the package is a toy."""

import os
import shutil
import tarfile
import zipfile

import pytest
from environments import CHECKOUT

TOY = {
    "sage_nps/__init__.py": "__version__ = '1'",
    "sage_nps/plain.py": "VALUE = 1",
    "sage_nps/gone.py": "",
    "sage_nps/kernel/__init__.py": "",
    "sage_nps/kernel/gone.pyx": "",
    "sage_nps/kernel/value.h": "#define TENS 10\n",
    "sage_nps/kernel/value.pyx": 'cdef extern from "value.h":\n    int TENS\nVALUE = TENS + 1\n',
}
VALUES = "from sage_nps import plain, kernel; import sage_nps.kernel.value as v; "
VALUES += "print(plain.VALUE, v.VALUE)"


@pytest.fixture(scope="module")
def builder(new_environment):
    with new_environment() as user:
        user.install("build", "setuptools>=70.1", "--upgrade", "Cython")
        yield user


@pytest.fixture
def clone(tmp_path):
    folder = tmp_path / "clone"
    write(folder, TOY)
    for name in ("setup.py", "pyproject.toml", "MANIFEST.in", "README.md"):
        shutil.copy(CHECKOUT / name, folder)
    return folder


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
        os.utime(folder / name, (1e9, 1e9))  # as from an archive: older than any build


def build(builder, clone, kind, **variables):
    shutil.rmtree(clone / "dist", ignore_errors=True)
    builder.run("python", "-m", "build", "--no-isolation", f"--{kind}", clone, **variables)
    [file] = (clone / "dist").iterdir()
    return file


def modules(wheel):
    with zipfile.ZipFile(wheel) as archive:
        return {name.partition(".")[0] for name in archive.namelist() if "dist-info" not in name}


def test_a_wheel_has_only_the_source_of_today(builder, clone, tmp_path):
    builder.run("sh", "-c", 'cd "$0" && python setup.py build build_ext --inplace', clone)
    [old] = clone.glob("build/lib*")
    assert list(old.glob("sage_nps/kernel/gone.*.so")) and list(clone.glob("build/**/value.c"))
    for name in ("gone.py", "kernel/gone.pyx"):
        (clone / "sage_nps" / name).unlink()
    changed = [name for name in TOY if "value" in name or "plain" in name]
    write(clone, {name: TOY[name].replace("1", "2") for name in changed})

    wheel = build(builder, clone, "wheel")
    plain = {"sage_nps/__init__", "sage_nps/plain", "sage_nps/kernel/__init__"}
    assert modules(wheel) == {*plain, "sage_nps/kernel/value"}
    shutil.unpack_archive(wheel, tmp_path / "site", "zip")
    assert builder.run("python", "-c", VALUES, PYTHONPATH=str(tmp_path / "site")).stdout == "2 22\n"
    # If the compiler fails, the kernel of an earlier build must not stand in.
    assert modules(build(builder, clone, "wheel", CC="false")) == plain


def test_an_sdist_has_only_the_source_of_today(builder, clone):
    def listing():
        with tarfile.open(build(builder, clone, "sdist")) as archive:
            return {member.name.partition("/")[2] for member in archive if member.isfile()}

    clean = listing()
    assert clean >= set(TOY) and not [name for name in clean if name.endswith(".c")]
    manifest = (clone / "MANIFEST.in").read_text()
    write(clone, {"MANIFEST.in": f"{manifest}include notes.txt\n", "notes.txt": ""})
    assert listing() == {*clean, "notes.txt"}
    leftovers = [
        *("sage_nps-1/interrupted.py", "build/cython/old.c", "sage_nps/kernel/old.so"),
        *("tests/.hypothesis/a/b", "tests/.pytest_cache/c", "doc/_build/d"),
    ]
    write(clone, {"MANIFEST.in": manifest, **dict.fromkeys(leftovers, "")})
    assert listing() == clean
