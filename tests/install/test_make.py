"""The Makefile and tools/environment.py, in a toy clone with a fake Sage and a fake pip."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from environments import CHECKOUT

FAKE_PIP = """
import json, os, pathlib, sys
if "config" in sys.argv:
    sys.exit(print(os.environ.get("FAKE_SETTINGS", "")))
with open(os.environ["FAKE_LOG"], "a") as log:
    print(json.dumps([sys.prefix, *sys.argv[1:]]), file=log)
if "--wheel-dir" in sys.argv:
    wheels = pathlib.Path(sys.argv[sys.argv.index("--wheel-dir") + 1])
    wheels.mkdir()
    (wheels / "toy.whl").touch()
sys.exit("--constraint" in sys.argv and "FAKE_OFFLINE" in os.environ)
"""
FAKE_PYTHON = """#!{python}
import runpy, sys
sys.version_info = {version}
del sys.argv[0]
runpy.run_path(sys.argv[0], run_name="__main__")
"""


def write(file, text):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text)
    file.chmod(0o755)
    return file


class Machine:
    """A clone whose demo prints its environment, and a Sage that is activated."""

    def __init__(self, folder):
        self.folder, self.clone, self.log = folder, folder / "clone", folder / "pip.log"
        for name in ("Makefile", "tools/environment.py"):
            write(self.clone / name, (CHECKOUT / name).read_text())
        for name in ("pyproject.toml", "setup.py", "MANIFEST.in", "README.md", "sage_nps/a.py"):
            write(self.clone / name, "")
        write(self.clone / "tools/readme.py", "import sys; print(sys.prefix)")
        fakes = {"pip": FAKE_PIP, "numpy": "__version__ = '1'", "sage/env": "SAGE_LOCAL = ''"}
        for name in (*fakes, "ensurepip", "sage/__init__", "sage/doctest/__main__"):
            write(folder / "modules" / f"{name}.py", fakes.get(name, ""))
        programs = folder / "sage" / "bin"
        subprocess.run([sys.executable, "-m", "venv", "--without-pip", programs.parent], check=True)
        self.sage = write(programs / "sage", f'#!/bin/sh\nexec "{programs}/python" "$@"\n')
        self.variables = {
            "PATH": f"{programs}{os.pathsep}{os.environ['PATH']}",
            "PYTHONPATH": str(folder / "modules"),
            "FAKE_LOG": str(self.log),
        }

    def python(self, *version):
        text = FAKE_PYTHON.format(python=sys.executable, version=(*version, 0))
        return f"PYTHON={write(self.folder / f'python{version[1]}', text)}"

    def run(self, *command, **variables):
        self.log.write_text("")
        variables.update(self.variables)
        return subprocess.run(
            command, cwd=self.clone, env=variables, capture_output=True, text=True, timeout=120
        )

    def pip_calls(self):
        return [json.loads(line) for line in self.log.read_text().splitlines()]

    def demo(self, *options, make="make"):
        """Check that the demo and pip stay in the clone, and return whether a wheel was built."""
        result = self.run(make, "demo", *options)
        assert result.returncode == 0, result.stderr
        self.environment = Path(result.stdout.splitlines()[-1])
        assert self.environment.parent == self.clone
        assert {call[0] for call in self.pip_calls()} <= {str(self.environment)}
        return any("wheel" in call for call in self.pip_calls())


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path.resolve())


@pytest.mark.parametrize("sage", ["sage", "wheels"])
@pytest.mark.parametrize("move", [shutil.move, lambda *ends: shutil.copytree(*ends, symlinks=True)])
def test_a_moved_or_copied_clone_gets_a_new_environment(machine, sage, move):
    assert machine.demo(f"SAGE={sage}") and not machine.demo(f"SAGE={sage}")
    machine.clone = Path(move(machine.clone, machine.folder / "the clone's new name"))
    assert machine.demo(f"SAGE={sage}") and not machine.demo(f"SAGE={sage}")


def test_a_moved_launcher_starts_nothing(machine):
    machine.demo()
    machine.clone = machine.clone.rename(machine.folder / "moved")
    result = machine.run(f"{machine.environment.name}/bin/run", "python", "-m", "pip", "install")
    assert result.returncode and "run make again" in result.stderr and not machine.pip_calls()


@pytest.mark.parametrize("lost", ["bin/python*", "bin/run", "lib/python*", "installed.json"])
def test_a_damaged_environment_is_made_again(machine, lost):
    machine.demo("SAGE=wheels")
    for path in list(machine.environment.glob(lost)):
        path.rename(path.with_name(f"lost-{path.name}"))
    assert machine.demo("SAGE=wheels")


@pytest.mark.parametrize("setting", ["global.target", "install.prefix", ":env:.root"])
def test_a_pip_that_is_set_to_install_elsewhere_is_refused(machine, setting):
    result = machine.run("make", "demo", FAKE_SETTINGS=f"{setting}='{machine.folder}'")
    assert result.returncode and setting in result.stderr and not machine.pip_calls()
    assert machine.demo()


def test_a_sage_that_keeps_bytecode_out_of_its_folders_stays_clean(machine):
    cache = machine.folder / "cache"
    write(
        machine.sage, machine.sage.read_text().replace("exec", f"PYTHONPYCACHEPREFIX={cache} exec")
    )
    assert machine.demo()
    write(machine.clone / "sage_nps" / "b.py", "")
    assert machine.demo()
    assert list(cache.rglob("pip.*.pyc")) and not list(machine.folder.glob("modules/**/*.pyc"))


@pytest.mark.parametrize("minor", [9, 10, 15])
def test_the_wheels_name_their_python_before_any_download(machine, minor):
    result = machine.run("make", "demo", "SAGE=wheels", machine.python(3, minor))
    assert result.returncode and "Python 3.11 to 3.14" in result.stderr
    assert "PYTHON=" in result.stderr and "download" not in result.stdout
    assert not machine.pip_calls() and not list(machine.clone.glob(".venv-*"))
    assert machine.demo("SAGE=wheels", machine.python(3, 12))
    # The environment has its Python now, and an installed Sage brings its own.
    assert not machine.demo("SAGE=wheels", machine.python(3, minor))
    assert machine.demo(machine.python(3, minor))


def test_a_python_too_old_for_the_tool_says_so(machine):
    result = machine.run("make", "demo", machine.python(3, 6))
    assert result.returncode and "Python 3.8 or newer" in result.stderr


def test_a_failed_first_install_is_not_reused(machine):
    assert machine.run("make", "demo", "SAGE=wheels", FAKE_OFFLINE="1").returncode
    leftover = write(machine.clone / ".venv-wheels" / "leftover", "")
    assert machine.demo("SAGE=wheels") and not leftover.exists()


def test_a_failed_update_does_not_pass_for_the_source_before_it(machine):
    machine.demo("SAGE=wheels")
    kept = write(machine.environment / "kept", "")
    source = write(machine.clone / "sage_nps" / "b.py", "")
    assert machine.run("make", "demo", "SAGE=wheels", FAKE_OFFLINE="1").returncode
    source.unlink()
    assert machine.demo("SAGE=wheels") and kept.exists()


def test_an_old_make_finds_the_sage_on_the_path(machine):
    prefix = machine.folder / "make"
    create = ["micromamba", "create", "-qy", "--prefix", prefix, "-c", "conda-forge", "make=4.2.1"]
    subprocess.run(create, check=True)
    assert machine.demo(make=prefix / "bin" / "make")
    assert machine.environment.name != ".venv-wheels"
    assert not machine.demo(f"SAGE={machine.sage}")
