"""Semistandard tableaux and plane partitions against Sage's, and shifted against straight."""

from functools import partial

from measure import fastest, fresh
from sage.all import PlanePartitions, SemistandardTableaux

from sage_nps import kernel, nps_random_array, nps_random_tableau, nps_sort, semistandard, shifted
from sage_nps.inputs.fillings import as_order
from sage_nps.inputs.seeds import as_key
from sage_nps.kernel import shifted_hook_walk
from sage_nps.kernel.diagrams import ShiftedDiagram
from sage_nps.kernel.rows import split

SQUARE = (1000,) * 1000
STAIRCASE = ShiftedDiagram(range(1414, 0, -1))  # 1000405 cells


def semistandard_rows():
    draw = partial(semistandard.nps_random_tableau, [100] * 100, 200)
    theirs = SemistandardTableaux([100] * 100, max_entry=200).random_element
    *times, sage = fastest(*[draw] * 5, theirs, rounds=3)
    work = "semistandard tableau, 100x100, entries to 200"
    yield work, min(times), "Sage's sampler", sage, "ratio <= 0.1"

    ours, theirs = fastest(
        partial(semistandard.nps_random_array, [500] * 300, 600, 4, threads=1),
        partial(nps_random_array, [500] * 300, 4, "nps", threads=1),
        rounds=3,
    )
    yield (
        "semistandard array, 300x500",
        ours,
        "the standard one, by sorting",
        theirs,
        "ratio <= 1.5",
    )

    draw = partial(semistandard.random_plane_partition, [10] * 3)
    *times, sage = fastest(*[draw] * 20, PlanePartitions([10] * 3).random_element, rounds=1)
    target = "ratio <= 0.0001 on passagemath"
    yield "plane partition, 10x10x10", min(times), "Sage's sampler", sage, target

    setup = "from sage_nps.semistandard import random_plane_partition as draw; draw([2] * 3)"
    for side, target in (500, "3 s"), (1000, "memory linear in the base"):
        seconds, extra, _ = fresh(f"draw([{side}] * 3)", setup)
        yield (
            f"plane partition, {side}x{side}x{side} ({extra / 1e6:.0f} MB)",
            seconds,
            "",
            0,
            target,
        )


def shifted_rows():
    key, shapes = as_key(1), (STAIRCASE, SQUARE)
    words = [kernel.random_ranks(sum(shape), key) for shape in shapes]
    sorts = [
        partial(kernel.sort, STAIRCASE, words[0], as_order(STAIRCASE, "row")),
        partial(kernel.sort, SQUARE, words[1], as_order(SQUARE, "column")),
    ]
    exchanges = [sort()[2] for sort in sorts]
    ours, theirs = fastest(*sorts, rounds=3)
    theirs *= exchanges[0] / exchanges[1]
    work = "shifted sort, staircase of 10^6 cells"
    yield f"{work}, kernel", ours, "as many exchanges on 1000x1000", theirs, "ratio <= 2"
    fillings = [split(shape, word) for shape, word in zip(shapes, words)]
    ours, theirs = fastest(*map(partial, (shifted.nps_sort, nps_sort), fillings), rounds=2)
    yield f"{work}, whole call", ours, "nps_sort, 1000x1000", theirs, ""

    walks = partial(shifted_hook_walk, STAIRCASE, key), partial(kernel.hook_walk, SQUARE, key)
    ours, theirs = fastest(*walks, rounds=9)
    work = "shifted sampler, staircase of 10^6 cells"
    yield f"{work}, kernel", ours, "hook walk, 1000x1000", theirs, "ratio <= 2"
    samplers = shifted.nps_random_tableau, nps_random_tableau
    ours, theirs = fastest(*map(partial, samplers, shapes), rounds=2)
    yield f"{work}, whole call", ours, "nps_random_tableau, 1000x1000", theirs, ""

    for work, function in (
        ("case", shifted.nps_worst_complexity),
        ("filling", shifted.nps_worst_tableau),
    ):
        ours, theirs = fastest(
            partial(function, STAIRCASE), partial(function, range(447, 0, -1)), rounds=3
        )
        work = f"shifted worst {work}, staircase of 10^6 cells"
        yield work, ours, "on 10^5 cells", theirs, "linear, which is a ratio near 10"


def rows():
    yield from semistandard_rows()
    yield from shifted_rows()
