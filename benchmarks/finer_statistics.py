"""Entry counts, the drop function and exchange numbers, beside the sum over sub-shapes."""

from measure import fastest
from sage.all import Partition

from sage_nps.complexity import entry_counts


def square(side):
    return Partition([side] * side)


def afresh(function, *arguments):
    def call():
        entry_counts._kept.clear()
        return function(*arguments)

    return call


def rows(long):
    ours, lattice = fastest(
        afresh(square(9).nps_entry_counts, 4, 4),
        lambda: square(9).nps_entry_counts(4, 4, "lattice"),
        rounds=3,
    )
    yield "nps_entry_counts, 9x9", ours, "over sub-shapes", lattice, ""
    for side, target in ((20, "5 s"), (30, "60 s")):
        first, second = fastest(
            afresh(square(side).nps_entry_counts, side // 2, side // 2),
            lambda side=side: square(side).nps_entry_counts(7, 7),
            rounds=2,
        )
        name = f"nps_entry_counts, {side}x{side}"
        yield name, first, "", 0, target
        yield f"{name}, second cell", second, "first cell", first, "ratio <= 0.01"
    if long:
        [ours] = fastest(afresh(square(50).nps_entry_counts, 25, 25), rounds=1)
        yield "nps_entry_counts, 50x50", ours, "", 0, ""
    drops, numbers = fastest(
        afresh(square(20).nps_drop_function, 200), square(50).nps_exchange_numbers, rounds=2
    )
    yield "nps_drop_function, 20x20", drops, "", 0, ""
    yield "nps_exchange_numbers, 50x50", numbers, "", 0, "10 s"
    shape = Partition([5, 4, 4, 3])
    order = shape.nps_random_tableau(seed=1)
    ours, theirs = fastest(
        lambda: shape.nps_average_complexity(order=order),
        lambda: shape.nps_exchange_numbers(order),
        rounds=2,
    )
    yield "average in a random order, (5,4,4,3)", ours, "nps_exchange_numbers in it", theirs, ""
