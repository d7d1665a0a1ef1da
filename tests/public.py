"""Every public function and constructor, and the methods of a limit shape, with valid arguments."""

from functools import cache

from sage.all import QQ, polygen
from sage.misc.sageinspect import sage_getargspec

import sage_nps

FILLING, TABLEAU, HOOKS = [[5, 1, 3], [4, 2]], [[1, 3, 5], [2, 4]], [[2, 0, 0], [1, 0]]
BY_NAME = {
    **dict(shape=[3, 2], filling=FILLING, tableau=TABLEAU, hook_tableau=HOOKS, rows=HOOKS),
    **dict(samples=3, seed=1, i=1, j=0, a=3, b=2, word=[5, 1, 3, 4, 2]),
    **dict(tabloid=[[2, 1, -1], [3, 1]], hook_tabloid=HOOKS, max_entry=5, box=[2, 3, 2]),
    **dict(plane_partition=[[2, 1, 1], [1, 0]]),
    **dict(points=[[-1, 1], [1, 1]], f=1, interval=[-1, 1], x=0, y=0.5, s=-0.25, t=0.5, n=10),
    **dict(partition=[3, 2]),
}
CONSTRUCTORS = {
    "HookTableau": ["rows"],
    "HookTableaux": ["shape"],
    "TwoRowNPS": ["a", "b"],
}
EXCEPTIONS = {
    "nps_average_asymptotics": dict(rows=[polygen(QQ, "m")] * 2),
    "shifted.nps_inverse": dict(
        tableau=[[1, 2, 4], [3, 5]], tabloid=[[[1, 2], [0, 1], [1, 2]], [[1, 1], [1, 2]]]
    ),
    "limit_shape.LimitShape.average_constant": dict(tolerance=0.01),
    "limit_shape.LimitShape.average_asymptotics": dict(tolerance=0.01),
    "limit_shape.LimitShape.plot": dict(tableau=None),  # a heat map is slow
    "limit_shape.LimitShape.plot3d": dict(plot_points=3),
}


def _functions():
    for name in sage_nps.__all__:
        if name != "TooLargeError" and callable(value := getattr(sage_nps, name)):
            yield name, value
    for name in sage_nps.bijection.words.__all__:
        yield f"Partition.{name}", getattr(sage_nps.bijection.words, name)
    for module in ("shifted", "semistandard", "limit_shape"):
        for name in sorted({*getattr(sage_nps, module).__all__} - {"LimitShape"}):
            yield f"{module}.{name}", getattr(getattr(sage_nps, module), name)
    for name, method in vars(sage_nps.limit_shape.LimitShape).items():
        if not name.startswith("_"):
            yield f"limit_shape.LimitShape.{name}", method


@cache
def _curve():
    return sage_nps.limit_shape.from_partition([3, 2])


def _arguments(name, function):
    if name in CONSTRUCTORS:
        return {parameter: BY_NAME[parameter] for parameter in CONSTRUCTORS[name]}
    parameters, _, _, defaults = sage_getargspec(function)[:4]
    given = {**dict(zip(parameters[::-1], (defaults or ())[::-1])), **BY_NAME}
    given.update(EXCEPTIONS.get(name, {}))
    return {parameter: given[parameter] for parameter in parameters if parameter != "self"}


CALLS = {name: (function, _arguments(name, function)) for name, function in _functions()}


def call(name, **changes):
    function, arguments = CALLS[name]
    curve = [_curve()] if name.startswith("limit_shape.LimitShape.") else []
    return function(*curve, *{**arguments, **changes}.values())
