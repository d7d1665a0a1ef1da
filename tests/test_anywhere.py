"""Every public function in a new process, where nothing has been loaded for it yet."""

import pytest
from support import run_python

pytestmark = pytest.mark.slow

EVERYTHING = """
import tempfile
from public import CALLS, call
import sage_nps as nps
from sage.all import latex, sqrt

folder = tempfile.TemporaryDirectory()
work = {name: lambda name=name: call(name) for name in CALLS}
trace = nps.nps_trace([[4, 2], [3, 1]])
work.update(
    text=lambda: repr(trace),
    latex=lambda: latex(trace),
    ranks=lambda: nps.HookTableaux([3, 2]).unrank(7),
    two_rows=lambda: nps.TwoRowNPS(7, 4).average_complexity("double_sums"),
    proof=lambda: nps.TwoRowNPS.prove("binomial_sum").verify(),
    picture=lambda: trace.plot(cmap="gray").save(f"{folder.name}/a.png"),
    film=lambda: trace.animate(slides=1).save(f"{folder.name}/a.gif"),
    heat_map=lambda: nps.plot_heat_map([[1, 2]], "Russian").save(f"{folder.name}/a.png"),
    tiling=lambda: nps.semistandard.plot_tiling([[1]]).save(f"{folder.name}/a.png"),
    image=lambda: nps.nps_trace([range(40)])[-1].plot().save(f"{folder.name}/a.png"),
    histogram=lambda: nps.nps_simulate([3, 2], 9, seed=1).plot().save(f"{folder.name}/a.png"),
)
"""


def test_in_a_thread():
    printed = run_python(f"""{EVERYTHING}
from concurrent.futures import ThreadPoolExecutor
from sage.all import AA, SR
with ThreadPoolExecutor(1) as thread:
    futures = {{name: thread.submit(task) for name, task in work.items()}}
from support import alike
for name, future in futures.items():
    if isinstance(future.exception(), RuntimeError) and "main thread" in str(future.exception()):
        print(name)
    elif not alike(repr(there := future.result()), repr(here := work[name]())):
        # Only the main thread may use PARI to write sqrt(2)*sqrt(5) as sqrt(10).
        assert name.startswith("limit_shape.") and there in SR and AA(there - here) == 0, name
""")
    assert {name.partition(".")[0] for name in printed.split()} <= {
        "limit_shape",
        "proof",
        "nps_average_asymptotics",
    }


def test_no_import_can_be_cut_short():
    printed = run_python(f"""
import signal, sys
import sage.all, sage_nps
from sage.misc.sageinspect import sage_getargspec

class Spy:
    def find_spec(self, name, *_):
        is_held = signal.getsignal(signal.SIGINT) is not usual
        is_standard = name.partition(".")[0] in getattr(sys, "stdlib_module_names", [name])
        if not is_held and not is_standard and name != "public":
            unheld.append(name)

usual, unheld = signal.getsignal(signal.SIGINT), []
sys.meta_path.insert(0, Spy())
{EVERYTHING}
for name, task in work.items():
    task()
    for module in filter(sys.modules.get, unheld):
        print(name, module)
    unheld.clear()
""")
    assert printed == ""
