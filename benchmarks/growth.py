"""
How time and memory grow with the shape

Each function has the name of a topic, and yields (work, cells, seconds, extra bytes).
Each point is one call in a process of its own, after a call on a small shape.
"""

from measure import forked

SETUP = """
from array import array
from fillings import random_filling
from measure import c_baselines, pointer
for side in (5, {side}):
    shape = Partition({shape})
    {prepare}
    if side == 5:
        {work}
"""
SQUARE, STAIRCASE, TWO_ROWS = "[side] * side", "range(side, 0, -1)", "[side] * 2"
FILLING = "filling, word = random_filling(shape)"
LOOPS = "loops = c_baselines()"


def series(name, work, sides, prepare="pass", shape=SQUARE):
    for side in sides:
        setup = SETUP.format(side=side, shape=shape, prepare=prepare, work=work)
        yield name, sum(eval(shape, {"side": side})), *forked(work, setup)[:2]


def bijection():
    sides, inverted = (100, 300, 1000), f"{FILLING}; pair = filling.nps_bijection()"
    yield from series("nps_bijection", "filling.nps_bijection()", sides, FILLING)
    yield from series("nps_inverse", "sage_nps.nps_inverse(*pair)", sides, inverted)
    work = "loops.slide_loop(side, pointer(word))"
    yield from series("C slide loop", work, sides, f"{FILLING}; {LOOPS}")


def sampling():
    sides = 200, 600, 2000
    yield from series("nps_random_tableau", "shape.nps_random_tableau()", sides)
    yield from series("nps_random_array(1)", "shape.nps_random_array(1)", sides)
    work = "(cells := array('i', [0]) * side**2, loops.hook_walk(side, pointer(cells)))"
    yield from series("C hook walk", work, sides, LOOPS)


def simulation():
    for threads, name in (1, "one thread"), (2, "two threads"):
        work = f"shape.nps_simulate(16, threads={threads})"
        yield from series(f"nps_simulate(16), {name}", work, (100, 220, 500))


def exact():
    work = "shape.nps_average_complexity({})".format
    yield from series("nps_average_complexity", work(""), (6, 10, 30, 100, 300))
    yield from series('algorithm="lattice"', work("'lattice'"), (6, 8, 9))
    for name, sides in ("nps_distribution", (10, 20, 40)), ("nps_variance", (20, 50, 120)):
        yield from series(f"{name}, two columns", f"shape.{name}()", sides, shape="[2] * side")


def average():
    work = "shape.nps_average_complexity({})".format
    yield from series("square", work(""), (125, 500, 2000, 8000))
    # Pairs on either side of a power of two, where a transform's length could make a stair.
    sides = 125, 130, 250, 260, 500, 520
    yield from series("staircase", work(""), sides, shape=STAIRCASE)
    yield from series("staircase, hook expansion", work("'hook_expansion'"), sides, shape=STAIRCASE)


def finer_statistics():
    work = "shape.nps_entry_counts(3, 3, {})".format
    yield from series("nps_entry_counts", work(""), (6, 9, 14, 22))
    yield from series('algorithm="lattice"', work("'lattice'"), (6, 8, 9))


def two_rows():
    work = "shape.nps_average_complexity({})".format
    yield from series("average, two equal rows", work(""), (500, 5000, 50000), shape=TWO_ROWS)
    name = 'algorithm="hook_expansion"'
    yield from series(name, work("'hook_expansion'"), (500, 1500, 5000), shape=TWO_ROWS)


def limit_shapes():
    for method in "worst_constant", "average_lower_bound":
        work = f"sage_nps.limit_shape.from_partition(shape).{method}()"
        yield from series(f"{method}, staircase", work, (30, 100, 300), shape=STAIRCASE)


def relatives():
    work = "sage_nps.shifted.nps_random_tableau(shape)"
    yield from series("shifted tableau, staircase", work, (70, 250, 850), shape=STAIRCASE)
    work = "sage_nps.semistandard.nps_random_tableau(shape, 2 * side)"
    yield from series("semistandard tableau, square", work, (50, 170, 600))
