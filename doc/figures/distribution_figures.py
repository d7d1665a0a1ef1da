"""The figures of the page on the distribution."""

from math import sqrt
from statistics import NormalDist

from sage.all import Partition, plot


def normal_curve():
    square = Partition([30] * 30)
    result = square.nps_simulate(50000, seed=1)
    mean, deviation = float(square.nps_average_complexity()), sqrt(result.variance)
    window = mean - 4 * deviation, mean + 4 * deviation
    curve = plot(NormalDist(mean, deviation).pdf, window, color="black", legend_label="normal law")
    title = "50000 fillings of a 30 × 30 square"
    return result.plot(density=True, title=title, figsize=(6.4, 4)) + curve
