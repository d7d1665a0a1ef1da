"""Exact results against the slower way to the same result, on shapes that it can still do."""

from fillings import random_filling
from measure import c_baselines, fastest, forked, pointer


def rows(long):
    average = "Partition({}).nps_average_complexity({})".format
    warm = f"{average([3] * 3, '')}; Partition([2, 1]).nps_distribution()"
    ours, lattice = (forked(average("[9] * 9", way), warm)[0] for way in ("", "'lattice'"))
    yield "average, 9x9", ours, 'algorithm="lattice"', lattice, ""
    one_by_one = "[Partition([3, 2, 2]).nps_exchanges(w) for w in Permutations(7)]"
    at_once = "Partition([3, 2, 2]).nps_distribution()"
    ours, theirs = (forked(work, warm)[0] for work in (at_once, one_by_one))
    yield "nps_distribution, (3,2,2)", ours, "nps_exchanges on all 7! fillings", theirs, ""
    distribution = "Partition({}).nps_distribution()".format

    every_shape = "[p.nps_average_complexity() for p in Partitions(30)]"
    for name, work, target in [
        ("average, 300x300", average("[300] * 300", ""), "60 s, 2 GB"),
        ("average, (1000,800,500)", average("[1000, 800, 500]", ""), "5 s"),
        ("average, (100000,99993)", average("[100000, 99993]", ""), "5 s"),
        ("average, all partitions of 30", every_shape, "5 s"),
        ("nps_distribution, (5,5,5,5)", distribution("[5] * 4"), "1 s, 100 MB"),
        ("nps_distribution, (11,11)", distribution("[11, 11]"), "20 MB"),
        ("nps_variance, 100 rows of 2", "Partition([2] * 100).nps_variance()", "2 s"),
    ]:
        seconds, extra, _ = forked(work, warm)
        memory = f" ({extra / 1e6:.0f} MB)" if "B" in target else ""
        yield name + memory, seconds, "", 0, target

    loops, word = c_baselines(), random_filling([1000] * 1000)[1]
    [unit] = fastest(lambda: loops.slide_loop(1000, pointer(word)), rounds=2)
    variance, steps = "sage_nps.nps_variance({})".format, "[6, 5, 4, 3, 2, 1]"
    in_any_order = variance(f"{steps}, sage_nps.nps_random_tableau({steps}, seed=1)")
    for name, work, target in [
        ("nps_distribution, 5x5", distribution("[5] * 5"), 0.3),
        ("nps_variance, (7,5,3,2,1)", variance([7, 5, 3, 2, 1]), 0.02),
        ("nps_variance, (14,14)", variance([14, 14]), 0.5),
        ("nps_variance, staircase of 21 cells, random order", in_any_order, 3),
        *[("nps_variance, 6x6", variance([6] * 6), 40)] * long,
    ]:
        yield name, forked(work, warm)[0], "C slide loop, 1000x1000", unit, f"ratio <= {target}"
