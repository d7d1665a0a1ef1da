"""The average, the bijection and arrays on shifted staircases."""

from functools import partial

from fillings import random_filling
from measure import c_baselines, fastest, fresh, pointer

import sage_nps
from sage_nps import kernel, nps_random_array, shifted
from sage_nps.inputs.seeds import as_key
from sage_nps.kernel.rows import split


def rows():
    loops, word = c_baselines(), random_filling([1000] * 1000)[1]
    [sort] = fastest(partial(loops.slide_loop, 1000, pointer(word)), rounds=3)
    baseline = "C slide loop, 1000x1000"
    setup = "from sage_nps.shifted import nps_average_complexity as C; C(range(30, 0, -1))"
    for side, target in (100, "0.1"), (300, "1"), (1000, "15, in under 300 MB"):
        seconds, extra, _ = fresh(f"C(range({side}, 0, -1))", setup)
        work = f"average, {side} rows ({extra / 1e6:.0f} MB)"
        yield work, seconds, baseline, sort, f"ratio <= {target}"

    shape = range(120, 0, -1)
    filling = split(shape, kernel.random_ranks(sum(shape), as_key(1)))
    times = fastest(
        *(partial(module.nps_bijection, filling) for module in (shifted, sage_nps)),
        *(partial(m.nps_inverse, *m.nps_bijection(filling)) for m in (shifted, sage_nps)),
        rounds=5,
    )
    yield "nps_bijection, 120 rows", times[0], "the straight one", times[1], "ratio <= 8"
    yield "nps_inverse, 120 rows", times[2], "the straight one", times[3], "ratio <= 25"

    shape = range(141, 0, -1)
    ours, theirs = fastest(
        partial(shifted.nps_random_tableau, shape),
        partial(shifted.nps_random_array, shape, 1),
        rounds=15,
    )
    yield "nps_random_tableau, 141 rows", ours, "one sample of an array", theirs, "ratio <= 3"

    # Each staircase has as many cells as its square.
    for side, square, samples in (8, 6, 10**5), (49, 35, 4000), (1681, 1189, 4):
        ours, theirs = fastest(
            partial(shifted.nps_random_array, range(side, 0, -1), samples),
            partial(nps_random_array, [square] * square, samples),
            rounds=5,
        )
        work = f"nps_random_array, {samples} of {side} rows"
        yield work, ours, f"as many of {square}x{square}", theirs, "ratio <= 2"
