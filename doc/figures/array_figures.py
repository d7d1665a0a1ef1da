"""The figure of the page on experiments with NumPy."""

import numpy
from sage.all import Partition, multi_graphics

from sage_nps import limit_shape, plot_heat_map


def cell_statistics():
    shape = Partition([60] * 20 + [20] * 20)
    samples = shape.nps_random_array(2000, seed=1) / 1600
    mean, limit = samples.mean(axis=0), numpy.zeros(samples.shape[1:])
    i, j = mean.nonzero()
    limit[i, j] = limit_shape.from_partition(shape).surface(
        *numpy.array([j - i, i + j + 1]) / 3200**0.5
    )
    maps = {"mean": mean, "limit surface": limit, "variance": samples.var(axis=0)}
    return multi_graphics(
        [
            (plot_heat_map(values, title=title), (0.5 * k, 0, 0.38, 0.5))
            for k, (title, values) in enumerate(maps.items())
        ]
    )
