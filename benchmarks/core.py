"""The bijection, the samplers and the complexities against their baselines."""

import random
from array import array

from measure import c_baselines, fastest, fresh, pointer
from sage.all import ZZ, Partition, StandardTableaux, Tableau


def random_square(side):
    word = random.Random(side).sample(range(1, side * side + 1), side * side)
    return Tableau([map(ZZ, word[k : k + side]) for k in range(0, len(word), side)]), array(
        "i", word
    )


def bijection_rows(loops, side, rounds):
    filling, word = random_square(side)
    assert loops.slide_loop(side, pointer(word)) == filling.nps_exchanges()
    ours, theirs = fastest(
        filling.nps_bijection, lambda: loops.slide_loop(side, pointer(word)), rounds=rounds
    )
    yield f"nps_bijection, {side}x{side}", ours, "C slide loop", theirs, "ratio <= 1.5"
    if side == 300:
        tableau, hooks = filling.nps_bijection()
        times = fastest(lambda: tableau.nps_inverse(hooks), filling.nps_bijection, rounds=rounds)
        yield "nps_inverse, 300x300", times[0], "nps_bijection", times[1], "ratio <= 6"


def sampler_rows(loops):
    samplers = [Partition([100] * 100).nps_random_tableau] * 6
    *times, sage = fastest(*samplers, StandardTableaux([100] * 100).random_element, rounds=5)
    ours = min(times)
    yield "nps_random_tableau, 100x100", ours, "Sage's sampler", sage, "ratio <= 0.001"
    square, cells = Partition([1000] * 1000), array("i", [0]) * 10**6
    times = fastest(
        square.nps_random_tableau, lambda: loops.hook_walk(1000, pointer(cells)), rounds=9
    )
    yield "nps_random_tableau, 1000x1000", times[0], "C hook walk", times[1], "ratio <= 2.5"
    for name, shape in {"one row": [10**6], "hook": [500000] + [1] * 500000}.items():
        [ours] = fastest(Partition(shape).nps_random_tableau, rounds=3)
        yield (
            f"nps_random_tableau, {name} of 10^6 cells",
            ours,
            "on 1000x1000",
            times[0],
            "near-linear",
        )
    square = Partition([100] * 100)
    two, one = fastest(
        *(lambda t=t: square.nps_simulate(1000, threads=t) for t in (2, 1)), rounds=5
    )
    yield "nps_simulate, 100x100, two threads", two, "one thread", one, "ratio <= 0.625"


def exact_rows(long):
    [baseline] = fastest(lambda: Partition([9] * 9).nps_average_complexity("lattice"), rounds=3)
    average = "Partition({}).nps_average_complexity()".format
    cases = [
        ("average, 100x100", average("[100] * 100"), "ratio <= 1"),
        ("average, 300x300", average("[300] * 300"), "60 s, 2 GB"),
        *[("average, 1000x1000", average("[1000] * 1000"), "900 s, 4 GB")] * long,
        ("average, (1000,800,500)", average("[1000, 800, 500]"), "5 s"),
        ("average, (100000,99993)", average("[100000, 99993]"), "5 s"),
        (
            "average, all partitions of 30",
            "[p.nps_average_complexity() for p in Partitions(30)]",
            "5 s",
        ),
        ("nps_distribution, (5,5,5,5)", "Partition([5] * 4).nps_distribution()", "60 s, 4 GB"),
    ]
    for name, work, target in cases:
        seconds, _, peak = fresh(work)
        yield (
            f"{name} (peak {peak / 1e9:.2f} GB)",
            seconds,
            "general formula, 9x9",
            baseline,
            target,
        )
    ours = min(fresh("__import__('sage_nps')", setup="")[0] for _ in range(3))
    yield "import sage_nps", ours, "general formula, 9x9", baseline, "0.05 s"


def rows(long):
    loops = c_baselines()
    yield from bijection_rows(loops, 300, rounds=15)
    yield from bijection_rows(loops, 1000, rounds=3)
    yield from sampler_rows(loops)
    yield from exact_rows(long)


def growth_rows():
    """Yield the work, the side of the square, the seconds and the extra bytes."""
    shuffled = "import numpy, sage_nps\nT = Tableau(numpy.random.permutation(range(1, {0}**2 + 1))"
    shuffled += ".reshape({0}, {0}).tolist())"
    for side in (100, 300, 1000):
        yield "nps_sort", side, *fresh("T.nps_sort()", shuffled.format(side))[:2]
    for method, sides in (
        ("nps_random_tableau", (200, 600, 2000)),
        ("nps_average_complexity", (50, 150, 500)),
    ):
        for side in sides:
            yield method, side, *fresh(f"Partition([{side}] * {side}).{method}()")[:2]
