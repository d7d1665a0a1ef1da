"""Make a local virtual environment with a Sage and this checkout, unless it is up to date.

Usage: environment.py SAGE FOLDER [EXTRA ...], where SAGE is a command or "wheels".
The folder's bin gets three launchers: "run" for any command, "run-sage" and "run-doctests".
"""

# Annotations are quoted, so that even Python 3.6 gets as far as saying that it is too old.
import hashlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD_FILES = ("pyproject.toml", "setup.py", "MANIFEST.in", "README.md")
DOWNLOADS = {
    "passagemath": "1.3 GB (4.5 GB on disk)",
    "test": "25 MB",
    "doc": "30 MB",
    "lint": "40 MB",
}
# "sage -c" is the one option that every Sage has.
ASK_SAGE = """
import importlib.util, json, numpy, os, sage.env, site, sys
print(json.dumps(dict(
    python=sys.executable,
    folders=[folder for folder in site.getsitepackages() if os.path.isdir(folder)],
    path=os.environ["PATH"].split(os.pathsep),
    numpy=numpy.__version__,
    home=sage.env.SAGE_LOCAL,
    bytecode=sys.pycache_prefix,
    runs_doctests=importlib.util.find_spec("sage.doctest.__main__") is not None,
)))
"""
WHEELS = {"command": "wheels", "python": sys.executable, "folders": [], "runs_doctests": True}
# The Pythons for which the passagemath of pyproject.toml has wheels.
OLDEST, NEWEST = (3, 11), (3, 14)
LINKS = "sage_of_the_user.pth"
ASK_VENV = "import sysconfig; print(sysconfig.get_path('purelib'))"
# In a moved folder, a launcher's PATH would lead to some other Python, such as the user's Sage.
LAUNCHER = """#!/bin/sh
[ "$0" -ef {file} ] || {{ echo "$0 was moved or copied; run make again." >&2; exit 1; }}
{exports}
exec {command} "$@"
"""


def output(*command: "str | Path") -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


def ask(sage: str) -> dict:
    answer = subprocess.run([sage, "-c", ASK_SAGE], capture_output=True, text=True)
    for line in answer.stdout.splitlines():
        if line.startswith('{"python"'):
            return json.loads(line)
    sys.exit(f"{answer.stderr}{sage} did not start as a Sage; try SAGE=wheels.")


def examine(sage: str) -> dict:
    """Return what a new environment needs to know of its Sage, or say why none can be made."""
    if sage != "wheels":
        sage = shutil.which(sage) or sys.exit(f"There is no Sage at {sage!r}; try SAGE=wheels.")
        return {**ask(sage), "command": str(Path(sage).absolute())}
    if not OLDEST <= sys.version_info[:2] <= NEWEST:
        oldest, newest, ours = (f"{v[0]}.{v[1]}" for v in (OLDEST, NEWEST, sys.version_info))
        sys.exit(
            f"The passagemath wheels need Python {oldest} to {newest}, and {sys.executable} is "
            f"{ours}.\nName another, as with PYTHON=python{oldest}, or a Sage with SAGE=/my/sage."
        )
    return WHEELS


def is_intact(folder: Path) -> bool:
    """Return whether the launcher still starts the Python that the folder was made with."""
    try:
        answer = subprocess.run([folder / "bin/run", "python", "-c", ASK_VENV], capture_output=True)
    except OSError:
        return False
    packages = Path(os.fsdecode(answer.stdout).strip())
    return folder.resolve() in packages.resolve().parents and (packages / LINKS).exists()


def create(facts: dict, folder: Path) -> None:
    if facts.get("bytecode"):
        # The macOS app keeps Python's caches out of its bundle, whose signature they would break.
        os.environ["PYTHONPYCACHEPREFIX"] = facts["bytecode"]
    subprocess.run([facts["python"], "-m", "venv", "--clear", "--without-pip", folder], check=True)
    python = str(folder / "bin" / "python")
    packages = Path(output(python, "-c", ASK_VENV))
    # Debian leaves ensurepip out of Python, but the pip beside a Sage serves as well.
    has_pip = subprocess.run([python, "-m", "ensurepip"], capture_output=True).returncode == 0
    # --system-site-packages would miss a Sage that is itself in a virtual environment.
    # Pip's isolated build must not see it, or it would take Sage's old Cython.
    building = "'pip-build-env' in os.environ.get('PYTHONPATH', '')"
    links = [
        f"import os, site; {building} or site.addsitedir({path!r})\n" for path in facts["folders"]
    ]
    (packages / LINKS).write_text("".join(links))
    if not has_pip and subprocess.run([python, "-m", "pip", "-V"], capture_output=True).returncode:
        sys.exit("This Python has neither ensurepip nor pip; on Debian, install python3-venv.")
    # A newer NumPy would hide the one that this Sage was compiled against.
    pin = f"numpy=={facts['numpy']}\n" if "numpy" in facts else ""
    (folder / "constraints.txt").write_text(pin)
    write_launchers(facts["command"], facts, folder / "bin", packages)


def hide_pytest(environment: Path) -> Path:
    """Return a folder that makes pytest look absent when it comes first on PYTHONPATH."""
    folder = environment / "without_pytest"
    folder.mkdir()
    (folder / "pytest.py").write_text("raise ModuleNotFoundError(name='pytest')\n")
    return folder


def write_launchers(sage: str, facts: dict, folder: Path, packages: Path) -> None:
    programs = [str(folder)]
    if sage == "wheels":
        start = ["sage"]
    else:
        # A conda environment that is not activated has its programs beside its Python.
        inherited = os.environ["PATH"].split(os.pathsep)
        programs += [path for path in facts["path"] if path not in inherited]
        programs.append(str(Path(facts["python"]).parent))
        # An installed Sage ignores our environment unless PYTHONPATH names it.
        start = ["env", f"PYTHONPATH={packages}", sage]
    if facts["runs_doctests"]:
        doctests = ["python", "-m", "sage.doctest"]
    else:
        # "sage -t" hands its files on to pytest, which fails on the Cython ones.
        doctests = ["env", f"PYTHONPATH={hide_pytest(folder.parent)}:{packages}", sage, "-t"]
    path = f'export PATH={shlex.quote(os.pathsep.join(programs))}:"$PATH"'
    if facts.get("home"):
        # Sage 9.5 would look for GAP's files in our environment, and crash without them.
        path += f" SAGE_LOCAL={shlex.quote(facts['home'])}"
    if facts.get("bytecode"):
        path += f" PYTHONPYCACHEPREFIX={shlex.quote(facts['bytecode'])}"
    for name, command in {"run": [], "run-sage": start, "run-doctests": doctests}.items():
        file = shlex.quote(str(folder / name))
        text = LAUNCHER.format(file=file, exports=path, command=shlex.join(command))
        (folder / name).write_text(text)
        (folder / name).chmod(0o755)


def sources() -> "list[Path]":
    kinds = (".py", ".pyx", ".pxd", ".h", ".typed")
    package = [file for file in sorted((ROOT / "sage_nps").rglob("*")) if file.suffix in kinds]
    return [*package, *(ROOT / name for name in BUILD_FILES)]


def fingerprint(files: "list[Path]") -> str:
    digest = hashlib.sha256()
    for file in files:
        digest.update(str(file).encode() + file.read_bytes())
    return digest.hexdigest()


def pip(folder: Path, command: str, *arguments: "str | Path") -> None:
    # The full path, so that no search can end at another Python.
    python = [folder / "bin" / "run", folder / "bin" / "python"]
    program = [*python, "-m", "pip", "--disable-pip-version-check", command, "--quiet"]
    subprocess.run([*program, *["--no-user"] * (command == "install"), *arguments], check=True)


def check_pip_settings(folder: Path) -> None:
    settings = output(folder / "bin" / "run", "python", "-m", "pip", "config", "list")
    elsewhere = r"^(global|install|:env:)\.(target|prefix|root|python)='.+"
    found = re.search(elsewhere, settings, re.MULTILINE)
    if found:
        sys.exit(f"Pip's setting {found[0]} would install outside {folder.name}; turn it off.")


def build(folder: Path, command: str, *options: "str | Path") -> None:
    # In a copy, so that no earlier build gets packaged and several Sages can build at once.
    with tempfile.TemporaryDirectory() as copy:
        for file in sources():
            target = copy / file.relative_to(ROOT)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, target)
        pip(folder, command, *options, copy)


def install(folder: Path, extras: "set[str]", is_new: bool) -> None:
    check_pip_settings(folder)
    # The wheel is kept, so that one more extra compiles nothing.
    wheels = folder / "wheel"
    if is_new or not any(wheels.glob("*.whl")):
        shutil.rmtree(wheels, ignore_errors=True)
        build(folder, "wheel", "--wheel-dir", wheels)
        pip(folder, "install", "--force-reinstall", *wheels.glob("*.whl"))
    if extras:
        [wheel] = wheels.glob("*.whl")
        wanted = f"{wheel}[{','.join(sorted(extras))}]"
        pip(folder, "install", "--constraint", folder / "constraints.txt", wanted)


def main(sage: str, folder_name: str, *extras: str) -> None:
    folder = Path(folder_name).absolute()
    record = folder / "installed.json"
    if not folder.name.startswith(".venv-"):
        sys.exit(f"{folder} may be emptied, so its name must start with .venv-")
    done = json.loads(record.read_text()) if record.exists() else {}
    needed = {"passagemath"} if sage == "wheels" else set()
    is_usable = (
        "links" in done
        and needed <= set(done["extras"])
        and all(map(os.path.exists, done["links"]))  # an upgrade of Sage can take them away
        and is_intact(folder)
    )
    if not is_usable:
        facts = examine(sage)
        done = {"source": None, "extras": [], "links": facts["folders"]}
    wanted = {*extras, *needed}
    missing = sorted(wanted - set(done["extras"]))
    source = fingerprint(sources())
    if not missing and done["source"] == source:
        return

    using = "the passagemath wheels" if sage == "wheels" else f"your Sage ({sage})"
    sizes = ["5 MB of build tools"] * (done["source"] != source)
    sizes += [f"{DOWNLOADS[extra]} for {extra}" for extra in missing]
    print(f"Installing sage_nps into {folder_name} with {using}.", flush=True)
    print(f"This downloads about {', '.join(sizes)}.", flush=True)
    if not is_usable:
        create(facts, folder)
    elif done["source"] != source:
        # If a step fails, nobody knows which source is installed.
        record.write_text(json.dumps({**done, "source": None}))
    install(folder, wanted, done["source"] != source)
    record.write_text(json.dumps({**done, "source": source, "extras": done["extras"] + missing}))


if __name__ == "__main__":
    if sys.version_info < (3, 8):  # noqa: UP036
        sys.exit("This takes Python 3.8 or newer; name one, as with PYTHON=python3.11.")
    try:
        main(*sys.argv[1:])
    except subprocess.CalledProcessError as error:
        sys.exit(f"This step failed: {shlex.join(map(str, error.cmd))}")
