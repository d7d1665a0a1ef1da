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
def test_children_that_import_the_package_themselves():
    printed = run_python("""
from sage.all import parallel
def draw():
    import sage_nps
    return str(sage_nps.nps_random_tableau([6] * 6))
print(len({result for _, result in parallel(ncpus=2)(draw)([()] * 3)}))
""")
    assert printed == "3\n"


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
