import numpy as np
import pytest
from support import run_python

import sage_nps as nps

SHAPE = [6] * 6
FORKING = """
import multiprocessing, sage_nps as nps
from sage.all import parallel, set_random_seed

def draw(own_seed=None, seed=None):
    if own_seed is not None:
        set_random_seed(own_seed)
    return (
        str(nps.nps_random_tableau([6] * 6, seed=seed)),
        str(nps.nps_simulate([6] * 6, 20, seed=seed).counts),
        str(nps.HookTableaux([6] * 6).random_element()) * (seed is None),
    )

def by_parallel(*arguments):
    return [result for _, result in parallel(ncpus=2)(draw)([arguments] * 6)]

def by_pool(*arguments):
    with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
        return pool.starmap(draw, [arguments] * 6, chunksize=1)
"""
STUDY = """
import multiprocessing, sys, sage_nps as nps
from sage.misc.randstate import initial_seed, set_random_seed

def draw(seed=None):
    return str(nps.nps_random_tableau([6] * 6, seed=seed))

def task(k):
    unseeded, inherited = draw(), initial_seed() == 1
    set_random_seed(k)
    return unseeded, (draw(), draw(k)), inherited

if __name__ == "__main__":
    set_random_seed(1)
    with multiprocessing.get_context(sys.argv[1]).Pool(1, maxtasksperchild=1) as pool:
        unseeded, seeded, inherited = zip(*pool.map(task, [2, 3], chunksize=1))
    print(len({draw(), *unseeded}), seeded == (task(2)[1], task(3)[1]), any(inherited))
"""


@pytest.mark.parametrize("children", ["by_parallel", "by_pool"])
@pytest.mark.slow
def test_forked_workers_draw_apart_unless_they_have_a_seed(children):
    printed = run_python(f"""{FORKING}
set_random_seed(1)
draws = {children}() + {children}() + [draw()]
print(*(len(set(kind)) for kind in zip(*draws)), draws[-1] == draw(1))
print(set({children}(5)) == {{draw(5)}}, set({children}(None, 5)) == {{draw(None, 5)}})
set_random_seed(1)
print(set({children}(1)) == {{draw(1)}})
""")
    assert printed == "13 13 13 True\nTrue True\nTrue\n"


@pytest.mark.slow
def test_a_seeded_study_on_forks_can_be_repeated():
    printed = run_python(f"""{FORKING}
studies = []
for seed in (1, 1, 2):
    set_random_seed(seed)
    studies.append(sorted(by_parallel()))
print(studies[0] == studies[1], set(studies[0]) & set(studies[2]))
""")
    assert printed == "True set()\n"


@pytest.mark.slow
def test_children_that_import_the_package_themselves_need_no_proc():
    printed = run_python("""
import sys
from sage.all import parallel, set_random_seed

def hide_proc(event, arguments):
    if event == "open" and str(arguments[0]).startswith("/proc"):
        raise FileNotFoundError(arguments[0])

def draw(own_seed=None):
    if own_seed is not None:
        set_random_seed(own_seed)
    import sage_nps
    return str(sage_nps.nps_random_tableau([6] * 6))

sys.addaudithook(hide_proc)
unseeded, seeded = ({x for _, x in parallel(ncpus=2)(draw)([a] * 3)} for a in [(), (5,)])
print(len(unseeded), seeded == {draw(5)})
""")
    assert printed == "3 True\n"


@pytest.mark.slow
def test_a_long_seed_before_the_import_counts_in_the_process_that_started_sage():
    printed = run_python("""
import os
if os.fork():
    raise SystemExit(os.wait()[1] != 0)
from sage.all import set_random_seed
set_random_seed(2**127)
import sage_nps
first = sage_nps.nps_random_tableau([6] * 6)
set_random_seed(2**127)
print(first == sage_nps.nps_random_tableau([6] * 6))
""")
    assert printed == "True\n"


@pytest.mark.slow
@pytest.mark.parametrize("method", ["forkserver", "spawn"])
def test_workers_that_are_not_forks_of_the_parent(method, tmp_path):
    script = tmp_path / "study.py"
    script.write_text(STUDY)
    printed = run_python(f"import os, sys; os.execl(*[sys.executable] * 2, '{script}', '{method}')")
    assert printed == "3 True False\n"


@pytest.mark.parametrize("kind", [np.random.default_rng, np.random.RandomState])
def test_a_numpy_generator_is_a_seed_that_moves_on(kind):
    first, second = kind(1), kind(1)
    draws = [nps.nps_random_tableau(SHAPE, seed=first) for _ in range(3)]
    assert draws == [nps.nps_random_tableau(SHAPE, seed=second) for _ in range(3)]
    assert len(set(draws)) == 3


def test_a_seed_sequence_is_a_seed_that_stays():
    sequence = np.random.SeedSequence(1)
    draws = [nps.nps_random_tableau(SHAPE, seed=s) for s in [sequence] * 2 + sequence.spawn(2)]
    assert draws[0] == draws[1] and len(set(draws)) == 3
