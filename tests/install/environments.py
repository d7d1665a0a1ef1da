"""Virtual environments made from nothing, used from a folder outside the checkout."""

import os
import subprocess
import sys
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]


class Environment:
    def __init__(self, folder, python=sys.executable, *options):
        self.folder = folder
        self.bin = folder / "venv" / "bin"
        self.variables = {name: os.environ[name] for name in os.environ.keys() - {"PYTHONPATH"}}
        self.variables.update(
            PATH=f"{self.bin}{os.pathsep}{os.environ['PATH']}",
            DOT_SAGE=str(folder / "dot_sage"),
            IPYTHONDIR=str(folder / "ipython"),
        )
        self.run(python, "-m", "venv", *options, folder / "venv")

    def run(self, *command, check=True, **variables):
        result = subprocess.run(
            command,
            cwd=self.folder,
            env={**self.variables, **variables},
            capture_output=True,
            text=True,
            timeout=1800,
        )
        assert not check or result.returncode == 0, result.stdout + result.stderr
        return result

    def install(self, *targets, **variables):
        self.run(self.bin / "pip", "install", "--quiet", *targets, **variables)

    def python(self, program, check=True):
        return self.run(self.bin / "python", "-c", program, check=check)
