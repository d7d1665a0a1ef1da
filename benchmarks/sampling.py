"""The uniform samplers against the hook walk in plain C, and against Sage's own."""

from array import array
from functools import partial

from measure import c_baselines, fastest, pointer
from sage.all import Partition, StandardTableaux

from sage_nps import HookTableaux


def rows():
    loops, cells = c_baselines(), array("i", [0]) * 10**6
    walk = partial(loops.hook_walk, 100, pointer(cells))
    square = Partition([100] * 100)
    *times, sage = fastest(
        *[square.nps_random_tableau] * 9, StandardTableaux(square).random_element, rounds=2
    )
    yield "nps_random_tableau, 100x100", min(times), "Sage's sampler", sage, "ratio <= 0.001"

    shape = Partition(range(200, 0, -2))
    calls = {
        "nps_random_tableau": (shape.nps_random_tableau, "ratio <= 2"),
        "nps_worst_tableau": (shape.nps_worst_tableau, ""),
        "nps_lower_bound": (shape.nps_lower_bound, ""),
        "HookTableaux.random_element": (HookTableaux(shape).random_element, ""),
    }
    for name, (call, target) in calls.items():
        ours, theirs = fastest(call, partial(shape.nps_random_array, 1), rounds=15)
        yield f"{name}, (200,198,...,2)", ours, "one sample of an array", theirs, target

    ours, theirs = fastest(
        partial(square.nps_random_array, 200, threads=2),
        lambda: [walk() for _ in range(200)],
        rounds=9,
    )
    work = "nps_random_array(200), 100x100, two threads"
    yield work, ours, "200 C hook walks", theirs, "ratio <= 0.75"

    walk = partial(loops.hook_walk, 1000, pointer(cells))
    on_square, theirs = fastest(Partition([1000] * 1000).nps_random_tableau, walk, rounds=9)
    yield "nps_random_tableau, 1000x1000", on_square, "C hook walk", theirs, "ratio <= 2"
    for name, shape in {"row": [10**6], "hook": [500000] + [1] * 500000}.items():
        [ours] = fastest(Partition(shape).nps_random_tableau, rounds=3)
        work = f"nps_random_tableau, {name} of 10^6 cells"
        yield work, ours, "the same on 1000x1000", on_square, "near-linear"
