"""The average on large shapes of several kinds, beside one sort in C."""

import random
from array import array
from functools import partial

from measure import c_baselines, fastest, pointer
from sage.all import Partition

import sage_nps


def rows(long):
    loops, word = c_baselines(), array("i", random.Random(0).sample(range(1, 10**6 + 1), 10**6))
    typical = sage_nps.limit_shape.plancherel().partition
    shapes = [
        ("1000x1000", [1000] * 1000, 0.1),
        ("10000x10000", [10000] * 10000, 3),
        ("(1000,1000,2,...,2), 1000 rows", [1000, 1000] + [2] * 998, 0.3),
        ("(1000,2,1,...,1), 1000 rows", [1000, 2] + [1] * 998, 0.1),
        ("(10^9,2,1)", [10**9, 2, 1], 0.01),
        ("1000x1000 less one cell", [1000] * 999 + [999], 0.8),
        ("Plancherel shape, 10^5 cells", typical(10**5), 1.3),
    ]
    if long:
        shapes.append(("Plancherel shape, 10^6 cells", typical(10**6), 9))
    unit, *times = fastest(
        lambda: loops.slide_loop(1000, pointer(word)),
        *(partial(sage_nps.nps_average_complexity, Partition(shape)) for _, shape, _ in shapes),
        rounds=2,
    )
    for (name, _, target), seconds in zip(shapes, times):
        yield f"average, {name}", seconds, "C slide loop, 1000x1000", unit, f"ratio <= {target}"

    large = [
        ("Plancherel shape, 10^6 cells", typical(10**6), 0.6),
        ("L shape, 10^10 cells", [115470] * 57735 + [57735] * 57735, 2),
    ]
    if long:
        parts = sorted(random.Random(0).choices(range(1, 141001), k=141000), reverse=True)
        large.append(("141000 random parts, 10^10 cells", parts, 30))
    for name, shape, target in large:
        call = partial(sage_nps.nps_average_complexity, shape, exact=False)
        [seconds] = fastest(call, rounds=1 if target > 2 else 2)
        yield f"exact=False, {name}", seconds, "C slide loop, 1000x1000", unit, f"ratio <= {target}"
