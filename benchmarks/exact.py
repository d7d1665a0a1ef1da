"""Exact results against the slower way to the same result, on shapes that it can still do."""

from measure import forked


def rows():
    average = "Partition({}).nps_average_complexity({})".format
    warm = f"{average([3] * 3, '')}; Partition([2, 1]).nps_distribution()"
    ours, lattice = (forked(average("[9] * 9", way), warm)[0] for way in ("", "'lattice'"))
    yield "average, 9x9", ours, 'algorithm="lattice"', lattice, ""
    one_by_one = "[Partition([3, 2, 2]).nps_exchanges(w) for w in Permutations(7)]"
    at_once = "Partition([3, 2, 2]).nps_distribution()"
    ours, theirs = (forked(work, warm)[0] for work in (at_once, one_by_one))
    yield "nps_distribution, (3,2,2)", ours, "nps_exchanges on all 7! fillings", theirs, ""
    distribution = "Partition({}).nps_distribution()".format
    states = "sage_nps.kernel.distribution({0}, sage_nps.kernel.column_order({0}), None)".format
    for shape, target in ((4, 4, 4, 4), ""), ((10, 10), "no slower"):
        ours, theirs = (forked(work(shape), warm)[0] for work in (distribution, states))
        name = f"nps_distribution, {str(shape).replace(' ', '')}"
        yield name, ours, "the sweep over standard fillings", theirs, target

    every_shape = "[p.nps_average_complexity() for p in Partitions(30)]"
    for name, work, target in [
        ("average, 300x300", average("[300] * 300", ""), "60 s, 2 GB"),
        ("average, (1000,800,500)", average("[1000, 800, 500]", ""), "5 s"),
        ("average, (100000,99993)", average("[100000, 99993]", ""), "5 s"),
        ("average, all partitions of 30", every_shape, "5 s"),
        ("nps_distribution, (5,5,5,5)", distribution("[5] * 4"), "1 s, 100 MB"),
        ("nps_distribution, 5x5", distribution("[5] * 5"), "10 s"),
        ("nps_variance, 100 rows of 2", "Partition([2] * 100).nps_variance()", "2 s"),
    ]:
        seconds, extra, _ = forked(work, warm)
        memory = f" ({extra / 1e6:.0f} MB)" if "B" in target else ""
        yield name + memory, seconds, "", 0, target
