"""What importing does, and the rules of the source tree."""

import re
from pathlib import Path

import pytest
from sage.all import Partition, Partitions, StandardTableau, Tableau, dumps, loads
from sage.misc.sageinspect import (
    sage_getargspec,
    sage_getdef,
    sage_getdoc,
    sage_getfile,
    sage_getsource,
)
from support import run_python

import sage_nps

CITATION = Path(__file__).parents[1] / "CITATION.cff"


@pytest.mark.slow
def test_import_adds_methods_and_nothing_else():
    printed = run_python("""
import importlib, warnings
import sage.all
from sage.combinat.partition import Partition
from sage.combinat.tableau import Tableau
Partition.nps_lower_bound = lambda self: "theirs"
before = [dict(vars(cls)) for cls in (Partition, Tableau)]
with warnings.catch_warnings(record=True) as caught:
    import sage_nps
assert "Partition already has a method nps_lower_bound" in str([str(w.message) for w in caught])
importlib.reload(sage_nps)
for cls, old in zip((Partition, Tableau), before):
    assert all(vars(cls)[name] is value for name, value in old.items())
    print(*sorted(name.removeprefix("nps_") for name in set(vars(cls)) - set(old)))
""")
    partition, tableau = map(str.split, printed.splitlines())
    core = ["average_complexity", "worst_complexity"]
    core += ["bijection", "exchanges", "hook_tableau", "inverse", "sort", "trace"]
    extra = ["distribution", "entry_counts", "random_tableau", "simulate", "worst_tableau"]
    extra += ["drop_function", "exchange_numbers", "random_array", "variance"]
    assert partition == sorted(core + extra)
    assert tableau == sorted([*core, "inverse_trace"])


@pytest.mark.slow
def test_import_asks_for_nothing_heavy():
    # Sage's own start loads some of these, so we record who asks, not what is there.
    printed = run_python("""
import builtins, sys
plain = builtins.__import__
def recording(name, names=None, *others, **options):
    if (names or {}).get("__name__", "").startswith("sage_nps"):
        print(name)
    return plain(name, names, *others, **options)
builtins.__import__ = recording
import sage.all
modules = set(sys.modules)
import sage_nps
print(*{sys.modules[name].__name__ for name in set(sys.modules) - modules})
""")
    heavy = r"numpy|scipy|matplotlib|PIL|sympy|pandas|sage\.(plot|symbolic|calculus|libs|functions)"
    assert "sage.combinat.tableau" in printed.split()
    assert not [name for name in printed.split() if re.match(rf"{heavy}|sage_nps\.two_row", name)]


def test_one_function_serves_as_method():
    assert Tableau.nps_sort is sage_nps.nps_sort
    assert Partition.nps_simulate is sage_nps.nps_simulate
    assert loads(dumps(Partition([2]).nps_worst_complexity))() == 1
    assert Partitions(3).first().nps_worst_complexity() == 3
    assert StandardTableau([[1, 2]]).nps_exchanges() == 0


def methods():
    for owner in (Partition([2]), Tableau([[1]])):
        yield from (getattr(owner, name) for name in dir(owner) if name.startswith("nps_"))


def test_help_shows_the_call_and_the_file():
    assert len(list(methods())) > 20
    for method in methods():
        name, function = method.__name__, getattr(type(method.__self__), method.__name__)
        first, *later = sage_getargspec(function)[0]
        assert first in ("shape", "filling", "tableau")
        assert re.findall(r"[( ](\w+)(?=[=,)])", sage_getdef(method, name)) == later, name
        assert f"def {name}(" in Path(sage_getfile(method)).read_text()
        assert f"def {name}(" in sage_getsource(method) and "sage:" in sage_getdoc(method)
        listed = "".join(re.findall(r"^ *- (``.*``) -- ", method.__doc__, flags=re.M))
        assert f"``{first}``" not in listed and all(f"``{each}``" in listed for each in later), name


def test_the_citation_has_our_version():
    assert f"\nversion: {sage_nps.__version__}\n" in CITATION.read_text()


def test_tab_completion_lists_the_names_that_load_late():
    assert {"TwoRowNPS", "shifted", "semistandard"} <= set(dir(sage_nps))


@pytest.mark.parametrize(
    "name", ["nps_sort", "nps_bijection", "nps_average_complexity", "nps_worst_complexity"]
)
def test_the_main_help_defines_the_algorithm_and_cites_it(name):
    for text in (sage_nps.__doc__, getattr(sage_nps, name).__doc__):
        words = " ".join(text.split())
        assert "neighbours" in words and "SEEALSO" in words and "I. Pak and A. V." in words


def test_tab_completion_shows_public_names_only():
    for module in sage_nps.limits, sage_nps.shifted, sage_nps.semistandard, sage_nps.limit_shape:
        assert dir(module) == sorted(module.__all__)


def test_public_functions_pickle_for_other_processes():
    for function in sage_nps.nps_sort, sage_nps.shifted.nps_sort, sage_nps.limit_shape.rectangle:
        assert loads(dumps(function)) is function
