"""
Processor time against the estimate that the limits are compared with

Each row is the worst of a thin, a tall and a square rectangle.
"""

import re
from functools import partial
from time import process_time

import sage_nps as nps
from sage_nps.complexity import entry_counts


def average(algorithm):
    return partial(nps.nps_average_complexity, algorithm=algorithm, threads=1)


def in_a_random_order(shape):
    return nps.nps_average_complexity(shape, order=nps.nps_random_tableau(shape, seed=1))


# The work, and then (rows, columns) of a thin, a tall and a nearly square rectangle.
WORK = [
    ("nps_random_tableau", nps.nps_random_tableau, (1, 10**6), (10**5, 2), (1000, 1000)),
    (
        "nps_random_array(8)",
        partial(nps.nps_random_array, samples=8, threads=1),
        *((1, 200000), (10**5, 2), (500, 500)),
    ),
    (
        "nps_simulate(4)",
        partial(nps.nps_simulate, samples=4, threads=1),
        *((1, 10000), (7000, 2), (400, 400)),
    ),
    ("hook expansion", average("hook_expansion"), (3, 4000), (1500, 10), (300, 300)),
    ("convolution", average("convolution"), (3, 4000), (1500, 10), (400, 400)),
    (
        "exact=False, one more cell",
        lambda shape: nps.nps_average_complexity([*shape, 1], exact=False, threads=1),
        *((20, 50000), (20000, 100), (3000, 3000)),
    ),
    ("pairs of rows", average("row_pairs"), (3, 20000), (1000, 10), (40, 40)),
    ("rectangle", average("rectangle"), (3, 10000), (10000, 100), (5000, 5000)),
    ("sub-shapes", average("lattice"), (2, 400), (70, 3), (9, 9)),
    ("enumeration", average("enumeration"), (2, 5), (10, 1), (3, 3)),
    ("average in a random order", in_a_random_order, (2, 10), (6, 3), (4, 4)),
    ("nps_distribution", nps.nps_distribution, (1, 200), (30, 2), (5, 4)),
    ("nps_variance", nps.nps_variance, (2, 10), (100, 2), (5, 4)),
    ("nps_lower_bound", nps.nps_lower_bound, (2, 50000), (40000, 5), (1000, 1000)),
    ("nps_worst_tableau", nps.nps_worst_tableau, (1, 10**6), (10**5, 2), (1000, 1000)),
    (
        "nps_entry_counts",
        partial(nps.nps_entry_counts, i=1, j=1, threads=1),
        *((4, 600), (300, 6), (22, 22)),
    ),
    (
        "nps_drop_function",
        partial(nps.nps_drop_function, b=150, threads=1),
        *((2, 200), (100, 3), (17, 17)),
    ),
    (
        "nps_exchange_numbers",
        partial(nps.nps_exchange_numbers, threads=1),
        *((2, 700), (500, 3), (70, 70)),
    ),
]


def under_the_least_limit(call, shape):
    """Return the seconds of the call, and the least limit that admits it."""
    entry_counts._kept.clear()
    limit = 1e-9
    while True:
        started = process_time()
        try:
            with nps.limits.change(seconds=limit):
                call(shape)
        except nps.TooLargeError as error:
            limit = 1.01 * float(re.search(r"about (\S+) s,", str(error))[1])
        else:
            return process_time() - started, limit


def rows():
    for name, call, *sizes in WORK:
        costs = {f"{r}x{c}": under_the_least_limit(call, [c] * r) for r, c in sizes}
        worst = max(costs, key=lambda size: costs[size][0] / costs[size][1])
        seconds, limit = costs[worst]
        yield f"{name}, {worst}", seconds, "its estimate", limit, "ratio <= 10"
