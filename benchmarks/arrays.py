"""The bijection on arrays of many fillings, and other entries than 1, ..., n."""

from functools import partial

import numpy
from measure import fastest
from sage.all import RDF, Partition
from small_calls import slide_loop, visits

import sage_nps


def cut(shape, word):
    entries = iter(word)
    return [[next(entries) for _ in range(length)] for length in shape]


def rows():
    draw = numpy.random.default_rng(0)
    for parts, power, target in (
        ((4, 3, 2, 1), 6, 0.04),
        ((19, 17, 14, 14, 11, 9, 8, 5, 3), 5, 0.03),
    ):
        shape, count, cells = Partition(parts), 10**power, visits(parts)
        words = draw.random((count, sum(parts))).argsort() + 1
        few = [cut(parts, word) for word in words[: count // 100].tolist()]
        for order in "column", "row":
            pair = shape.nps_bijection(words, order)
            ours, inverse, theirs = fastest(
                partial(shape.nps_bijection, words, order),
                partial(shape.nps_inverse, *pair, order),
                lambda few=few, cells=cells: [slide_loop(filling, cells) for filling in few],
                rounds=5,
            )
            work = f"10^{power} words of {sum(parts)} cells, {order} order"
            baseline = "Python slide loop"
            yield f"nps_bijection, {work}", ours, baseline, 100 * theirs, f"ratio <= {target}"
            yield f"nps_inverse, {work}", inverse, "nps_bijection", ours, "ratio <= 2"

    shape, floats = [250] * 160, draw.random(40000)
    ranks = floats.argsort().argsort()
    words = {"floats": floats.tolist(), "RDF": map(RDF, floats), "integers from 0": ranks.tolist()}
    usual, *times = fastest(
        *(
            partial(sage_nps.nps_exchanges, cut(shape, word))
            for word in ((ranks + 1).tolist(), *words.values())
        ),
        rounds=9,
    )
    for name, ours in zip(words, times):
        yield f"nps_exchanges, 40000 {name}", ours, "the same on 1, ..., n", usual, "ratio <= 3"
