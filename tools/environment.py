"""Make a local virtual environment with a Sage and this checkout, unless it is up to date.

Usage: environment.py SAGE FOLDER [EXTRA ...], where SAGE is a command or "wheels".
"""

from __future__ import annotations

import hashlib
import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD_FILES = ("pyproject.toml", "setup.py", "MANIFEST.in", "README.md")
DOWNLOADS = {
    "passagemath": "1.3 GB (4.5 GB on disk)",
    "test": "10 MB",
    "doc": "30 MB",
    "lint": "40 MB",
}
ASK_SAGE = "import json, site, sys; print(json.dumps([sys.executable, site.getsitepackages()]))"
ASK_VENV = "import sysconfig; print(sysconfig.get_path('purelib'))"


def output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


def create(sage: str, folder: Path) -> None:
    python, sage_folders = sys.executable, []
    if sage != "wheels":
        sage = shutil.which(sage) or sys.exit(f"There is no Sage at {sage!r}; try SAGE=wheels.")
        sage = str(Path(sage).absolute())
        python, sage_folders = json.loads(output(sage, "-python", "-c", ASK_SAGE).splitlines()[-1])
    subprocess.run([python, "-m", "venv", "--clear", "--without-pip", folder], check=True)
    python = str(folder / "bin" / "python")
    packages = Path(output(python, "-c", ASK_VENV))
    # Debian leaves ensurepip out of Python, but the pip beside a Sage serves as well.
    has_pip = subprocess.run([python, "-m", "ensurepip"], capture_output=True).returncode == 0
    # --system-site-packages would miss a Sage that is itself in a virtual environment.
    # Pip's isolated build must not see it, or it would take Sage's old Cython.
    building = "'pip-build-env' in os.environ.get('PYTHONPATH', '')"
    links = [f"import os, site; {building} or site.addsitedir({path!r})\n" for path in sage_folders]
    (packages / "sage_of_the_user.pth").write_text("".join(links))
    if not has_pip and subprocess.run([python, "-m", "pip", "-V"], capture_output=True).returncode:
        sys.exit("This Python has neither ensurepip nor pip; on Debian, install python3-venv.")

    # An installed Sage ignores the environment unless PYTHONPATH names it.
    launcher = folder / "bin" / "run-sage"
    if sage == "wheels":
        command = f'PATH={shlex.quote(str(folder / "bin"))}:"$PATH" exec sage'
    else:
        command = f"PYTHONPATH={shlex.quote(str(packages))} exec {shlex.quote(sage)}"
    launcher.write_text(f'#!/bin/sh\n{command} "$@"\n')
    launcher.chmod(0o755)


def fingerprint() -> str:
    digest = hashlib.sha256()
    sources = [
        *sorted((ROOT / "sage_nps").rglob("*.p[xy]*")),
        *(ROOT / name for name in BUILD_FILES),
    ]
    for file in sources:
        if file.suffix != ".pyc":
            digest.update(str(file).encode() + file.read_bytes())
    return digest.hexdigest()


def main(sage: str, folder_name: str, *extras: str) -> None:
    folder = Path(folder_name).absolute()
    record = folder / "installed.json"
    if not folder.name.startswith(".venv-"):
        sys.exit(f"{folder} may be emptied, so its name must start with .venv-")
    done = json.loads(record.read_text()) if record.exists() else {"source": None, "extras": []}
    wanted = {*extras, *["passagemath"] * (sage == "wheels")}
    missing = sorted(wanted - set(done["extras"]))
    if not missing and done["source"] == fingerprint():
        return

    using = "the passagemath wheels" if sage == "wheels" else f"your Sage ({sage})"
    sizes = ["5 MB of build tools", *(f"{DOWNLOADS[extra]} for {extra}" for extra in missing)]
    print(f"Installing sage_nps into {folder_name} with {using}.", flush=True)
    print(f"This downloads about {', '.join(sizes)}.", flush=True)
    if not (folder / "bin" / "run-sage").exists():
        create(sage, folder)
    # Setuptools would package what an earlier build left behind.
    shutil.rmtree(ROOT / "build", ignore_errors=True)
    target = f"{ROOT}[{','.join(sorted(wanted))}]" if wanted else ROOT
    pip = [folder / "bin" / "python", "-m", "pip", "--disable-pip-version-check"]
    subprocess.run([*pip, "install", "--quiet", target], check=True)
    record.write_text(json.dumps({"source": fingerprint(), "extras": done["extras"] + missing}))


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except subprocess.CalledProcessError as error:
        sys.exit(f"This step failed: {shlex.join(map(str, error.cmd))}")
