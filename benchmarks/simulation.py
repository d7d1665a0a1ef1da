"""The simulation against the plain C loop, and on two threads against one."""

from functools import partial

from fillings import random_filling
from measure import c_baselines, fastest, pointer
from sage.all import Partition


def rows():
    for side, samples, target in (10, 20000, 0.8), (300, 4, 0.45):
        word = random_filling([300] * 300)[1]
        plain = partial(c_baselines().slide_loop, 300, pointer(word))
        simulate = partial(Partition([side] * side).nps_simulate, samples, seed=1, threads=1)
        ours, theirs = fastest(simulate, plain, rounds=15)
        theirs *= int(sum(simulate().counts)) / plain()
        work = f"nps_simulate({samples}), {side}x{side}, one thread"
        yield work, ours, "C slide loop, as many exchanges", theirs, f"ratio <= {target}"

    simulate = partial(Partition([100] * 100).nps_simulate, 500)
    two, one = fastest(partial(simulate, threads=2), partial(simulate, threads=1), rounds=5)
    yield "nps_simulate(500), 100x100, two threads", two, "one thread", one, "ratio <= 0.625"
