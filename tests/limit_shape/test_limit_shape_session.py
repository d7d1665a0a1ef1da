"""Threads and the first call, each in a new process, since a failure would end it."""

import pytest
from support import run_python

pytestmark = pytest.mark.slow

EVERY_CALL = """
def every_call(make):
    yield make
    gamma = make()
    for name in (
        "area arm_integral leg_integral worst_constant worst_upper_bound conjugate __repr__"
    ).split():
        yield getattr(gamma, name)
    yield lambda: gamma.average_lower_bound(1e-4)
    yield lambda: gamma.worst_asymptotics(10**40 + 1, 3)
    yield lambda: gamma.average_asymptotics(12, 1.5)
    yield lambda: gamma.partition(20)
    yield lambda: gamma.integrate(1, 1e-3)
    yield lambda: pickle.loads(pickle.dumps(gamma)) == gamma
    for x, y in ((0, QQ((1, 10**9))), (0.0, 1e-9), ([0], [1e-9])):
        for name in ("arm", "leg", "distance", "hook_coordinates", "point"):
            yield lambda: getattr(gamma, name)(x, y)
        yield lambda: gamma.curve(y)
"""


def test_a_thread_gets_the_value_or_a_clear_error():
    printed = run_python(f"""
import gc, pickle
from concurrent.futures import ThreadPoolExecutor
from sage.all import AA, QQ, SR, QuadraticField, gamma as Gamma, pari, pi, sqrt, zeta
from sage_nps.limit_shape import from_function, from_partition, plancherel, rectangle
from sage_nps.limit_shape import from_points, staircase, vershik
{EVERY_CALL}
x, root, cubic = SR.symbol("x"), AA(2).sqrt(), AA(2) ** QQ((1, 3))
field, half, special = QuadraticField(2).gen(), pari(1) / 2, zeta(3)
hump, surd = Gamma(2 - x / 2), sqrt(2) + sqrt(3)
makers = {{
    "staircase": staircase, "plancherel": plancherel, "vershik": vershik,
    "rational": lambda: rectangle(QQ((10**9 + 7, 3**17))), "surd": lambda: rectangle(surd),
    "pi": lambda: rectangle(pi), "partition": lambda: from_partition([40, 7, 2], 3),
    "points": lambda: from_points([(-1, 1), (0, 2), (2, 2)], True),
    "formula": lambda: from_function(1 - x**2, (0, 1), True, "french"),
    "level": lambda: rectangle(2).level_curve(0.5),
    "root": lambda: rectangle(root), "cubic": lambda: rectangle(cubic),
    "field": lambda: rectangle(field), "pari": lambda: rectangle(half),
    "zeta": lambda: rectangle(special),
    "special": lambda: from_function(hump, (0, 1), True, "french"),
}}
pool = ThreadPoolExecutor(1)
gc.disable()  # or the collector could free the main thread's PARI objects in the other

def same(a, b):
    if isinstance(a, tuple):
        return all(map(same, a, b))
    return str(a) == str(b) or abs(float(a) / float(b) - 1) < 1e-12

def agrees(call):
    try:
        value = pool.submit(call).result()
    except RuntimeError as error:
        assert "main thread only" in str(error), error
        return False
    assert same(value, call()), value
    return True

staircase()
for name, make in makers.items():
    if all([agrees(call) for call in every_call(make)]):
        print(name)
assert not agrees(lambda: rectangle(root).worst_constant())
assert abs(float(rectangle(root).worst_constant()) - 1.01505) < 1e-5
assert agrees(lambda: rectangle(2).average_constant())
assert agrees(lambda: rectangle(2).plot([2, 1], hook=(0, 0.5), levels=1, heat_map="arm"))
""")
    assert set(printed.split()) >= {"staircase", "plancherel", "vershik", "formula", "level"}


def test_no_import_of_a_first_call_or_plot_can_be_cut_short():
    # An interrupt can only split an import that starts while Sage's own handler is in place.
    printed = run_python(f"""
import pickle, signal, sys, tempfile
import sage_nps
from sage.rings.rational_field import QQ
from sage_nps.limit_shape import from_function, from_partition, plancherel, rectangle
from sage_nps.limit_shape import from_points, staircase, vershik
{EVERY_CALL}
assert "sage_nps.limit_shape.models" not in sys.modules
usual, exposed, held = signal.getsignal(signal.SIGINT), [], []

class Watcher:
    def find_spec(self, name, path=None, target=None):
        (exposed if signal.getsignal(signal.SIGINT) is usual else held).append(name)
        if name in ("sage_nps.limit_shape.models", "sage_nps.pictures.charts"):
            if held.count(name) == 1:
                signal.raise_signal(signal.SIGINT)

sys.meta_path.insert(0, Watcher())
for first in (staircase, lambda: staircase().plot()):
    try:
        first()
    except KeyboardInterrupt:
        print("interrupted")
print(staircase().worst_constant())
makers = [plancherel, lambda: from_partition([4, 2, 1], 3), lambda: rectangle(2).level_curve(0.5)]
makers += [lambda: from_function(1, (0, 1), convention="french")]
for make in makers:
    for call in every_call(make):
        call()
rectangle().average_constant()
with tempfile.TemporaryDirectory() as folder:
    picture = vershik().plot([2, 1], hook=(0, 0.5), levels=1, tableau=[[1]], legend_label="A")
    picture.save(folder + "/picture.png", dpi=30)
print(*[name for name in exposed if name in sys.modules and name not in held])
""")
    assert printed.splitlines() == ["interrupted", "interrupted", "1/3*sqrt(2)", ""]


def test_a_missing_module_is_named():
    printed = run_python("""
import sys, sage_nps
sys.modules["scipy.interpolate"] = None
try:
    sage_nps.limit_shape.staircase()
except ImportError as error:
    print(error)
""")
    assert "a limit shape needs a part of Sage that is missing" in printed
    assert "scipy.interpolate" in printed


@pytest.mark.slow
def test_the_first_curves_in_several_threads():
    printed = run_python("""
import sys
from concurrent.futures import ThreadPoolExecutor
from sage.all import QQ, SR, sqrt
from sage_nps import limit_shape, nps_sort
sys.setswitchinterval(1e-5)

def work(k):
    curve, point = limit_shape.from_partition([k + 3, 2, 1]), QQ((1, 7))
    exact = [curve.worst_constant(), curve.arm(0, point), curve.worst_asymptotics(100)]
    exact += [limit_shape.rectangle(k + 2).conjugate().leg_integral(), *nps_sort([[sqrt(2), 1]])[0]]
    inexact = [curve.average_lower_bound(), limit_shape.rectangle(k + 0.5).worst_constant()]
    return [round(float(x), 9) for x in exact + inexact], curve.partition(20)

with ThreadPoolExecutor(4) as pool:
    print(list(pool.map(work, range(8))) == [work(k) for k in range(8)])
""")
    assert printed == "True\n"
