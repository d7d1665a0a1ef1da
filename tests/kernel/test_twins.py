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
def twins(monkeypatch):
    import twins

    monkeypatch.setattr(twins, "CASES", [twins.conversions])
    monkeypatch.setattr(twins, "COMPARED", Counter())
    monkeypatch.setattr(twins, "FAULTS", Counter())
    return twins


@pytest.mark.slow
def test_every_function_agrees_with_its_twin_without_sage(twins):
    command = [sys.executable, "-I", "-S", twins.__file__, Path(sage_nps.__file__).parent]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0 and "comparisons agree" in done.stdout, done.stderr


def test_a_wrong_result_fails(twins, monkeypatch):
    right = kernel.transpose
    monkeypatch.setattr(kernel, "transpose", wraps(right)(lambda *given: right(*given)[::-1]))
    with pytest.raises(SystemExit, match="transpose differs in the variant rows"):
        twins.main([])


def test_a_function_that_is_left_out_fails(twins):
    with pytest.raises(SystemExit, match="diagonal_residues is not compared") as failure:
        twins.main([])
    assert "unsort_tabloid" in str(failure.value) and "transpose" not in str(failure.value)


@pytest.mark.parametrize("lanes, residues", [(0, ("portable", "128-bit")), (4, ("portable",))])
def test_missing_vectors_fail(twins, monkeypatch, lanes, residues):
    monkeypatch.setattr(twins.sorter, "lanes", lambda: lanes)
    monkeypatch.setattr(twins.field, "variants", lambda: residues)
    with pytest.raises(SystemExit, match="vectors are missing"):
        twins.main(["--narrow"])
