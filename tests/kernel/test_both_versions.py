"""The comparison that "make test-arm64" runs under emulation: here it must pass, and can fail."""

import subprocess
import sys
from collections import Counter
from functools import wraps
from pathlib import Path

import pytest
from support import skip_outside_ci

import sage_nps
from sage_nps import kernel

pytestmark = skip_outside_ci(not kernel.COMPILED, "there is no compiled kernel")


@pytest.fixture
def script(monkeypatch):
    import both_versions as script

    monkeypatch.setattr(script, "CASES", [script.conversions])
    monkeypatch.setattr(script, "COMPARED", Counter())
    monkeypatch.setattr(script, "FAULTS", Counter())
    return script


@pytest.mark.slow
def test_every_function_agrees_with_its_python_version_without_sage(script):
    command = [sys.executable, "-I", "-S", script.__file__, Path(sage_nps.__file__).parent]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0 and "comparisons agree" in done.stdout, done.stderr


def test_a_wrong_result_fails(script, monkeypatch):
    right = kernel.transpose
    monkeypatch.setattr(kernel, "transpose", wraps(right)(lambda *given: right(*given)[::-1]))
    with pytest.raises(SystemExit, match="transpose differs in the variant rows"):
        script.main([])


def test_a_function_that_is_left_out_fails(script):
    with pytest.raises(SystemExit, match="diagonal_residues is not compared") as failure:
        script.main([])
    assert "unsort_tabloid" in str(failure.value) and "transpose" not in str(failure.value)


@pytest.mark.parametrize("lanes, residues", [(0, ("portable", "128-bit")), (4, ("portable",))])
def test_missing_vectors_fail(script, monkeypatch, lanes, residues):
    monkeypatch.setattr(script.sorter, "lanes", lambda: lanes)
    monkeypatch.setattr(script.field, "variants", lambda: residues)
    with pytest.raises(SystemExit, match="vectors are missing"):
        script.main(["--narrow"])
