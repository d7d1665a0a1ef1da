import os

import pytest
from support import run_python

from sage_nps import limits
from sage_nps.inputs.kinds import as_workers


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """Eight cores and no caps, until a test writes a file of a control group."""
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    monkeypatch.setattr(limits, "_PROCESS", tmp_path / "self")
    monkeypatch.setattr(limits, "_GROUPS", tmp_path)
    for name in ("SAGE_NUM_THREADS", "SAGE_NUM_THREADS_PARALLEL"):
        monkeypatch.delenv(name, raising=False)

    def write(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)

    return write


def default_threads():
    return as_workers(None, None, None).threads_for(seconds=1)


@pytest.mark.parametrize(
    "wanted, parallel, threads",
    [("3", None, 3), ("1", None, 1), ("1", "1", 1), ("1", "8", 8), ("99", None, 8), ("x", None, 8)],
)
def test_sage_num_threads(machine, monkeypatch, wanted, parallel, threads):
    monkeypatch.setenv("SAGE_NUM_THREADS", wanted)
    if parallel:
        monkeypatch.setenv("SAGE_NUM_THREADS_PARALLEL", parallel)
    assert default_threads() == threads


def test_affinity(machine, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {2, 5}, raising=False)
    assert default_threads() == 2


@pytest.mark.parametrize(
    "files, threads",
    [
        ({"cpu.max": "max 100000\n"}, 8),
        ({"cpu.max": "250000 100000\n"}, 3),
        ({"self/cgroup": "0::/a/b\n", "a/cpu.max": "50000 100000", "a/b/cpu.max": "max 1"}, 1),
        ({"cpu/cpu.cfs_quota_us": "200000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 2),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, 8),
    ],
)
def test_a_containers_quota(machine, files, threads):
    machine(files)
    assert default_threads() == threads


def test_a_containers_memory(machine):
    machine({"memory.max": "12345678\n"})
    assert limits.free_memory() == 12345678


@pytest.mark.slow
def test_without_the_resource_module():
    printed = run_python("""
import sys, sage.all
sys.modules["resource"] = None
import sage_nps
print(sage_nps.nps_random_tableau([400] * 400).size())
""")
    assert printed == "160000\n"
