"""
Speed of the constants of limit shapes

The baseline for a constant is the exact complexity of one partition near the
curve: the way to estimate it without integrals, and good for two digits or so.
"""

from __future__ import annotations

import random
import time
from bisect import bisect
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from sage_nps import limit_shape, nps_average_complexity, nps_lower_bound, nps_worst_complexity

_CELLS = 10**5
_CELLS_FOR_THE_AVERAGE = 2500
_NAMED = {
    "square": limit_shape.rectangle,
    "staircase": limit_shape.staircase,
    "Plancherel curve": limit_shape.plancherel,
}


def rows() -> Iterator[tuple[str, float, str, float, str]]:
    """Yield (work, seconds, baseline, baseline seconds, target); each time includes the curve."""
    limit_shape.rectangle(2).average_lower_bound()  # imports are not part of the work
    sample = _plancherel_sample(_CELLS)
    curves = {name: (make, make().partition(_CELLS)) for name, make in _NAMED.items()}
    curves["Plancherel sample of 10^5"] = (
        partial(limit_shape.from_partition, sample),
        sample,
    )
    for name, (make, shape) in curves.items():
        for methods, baseline, exact in (
            (["worst_constant"], "exact W", nps_worst_complexity),
            (["average_lower_bound"], "exact E|H|", nps_lower_bound),
            (["worst_upper_bound", "arm_integral", "leg_integral"], "sum of hooks", _sum_of_hooks),
        ):
            yield (
                f"{methods[0]}{', I1, I2' * (len(methods) > 1)}: {name}",
                _seconds(_constants, make, methods),
                f"{baseline} of 10^5 cells",
                _seconds(exact, shape),
                "about 1 s each",
            )
    for name, make in _NAMED.items():
        yield (
            f"average_constant: {name}",
            _seconds(_constants, make, ["average_constant"]),
            f"exact C of {_CELLS_FOR_THE_AVERAGE} cells",
            _seconds(nps_average_complexity, make().partition(_CELLS_FOR_THE_AVERAGE)),
            "10 s",
        )


def _constants(make: Callable[[], Any], methods: list[str]) -> None:
    gamma = make()
    for method in methods:
        getattr(gamma, method)()


def _sum_of_hooks(shape: Any) -> int:
    from sage.combinat.partition import Partition

    return sum(Partition(shape).hooks())


def _seconds(work: Callable[..., Any], *arguments: Any) -> float:
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def _plancherel_sample(n: int) -> list[int]:
    """Return the RSK shape of a random word; Sage's own sampler builds both tableaux, slowly."""
    generator = random.Random(0)
    tableau: list[list[float]] = []
    for _ in range(n):
        entry = generator.random()
        for row in tableau:
            place = bisect(row, entry)
            if place == len(row):
                row.append(entry)
                break
            row[place], entry = entry, row[place]
        else:
            tableau.append([entry])
    return [len(row) for row in tableau]
