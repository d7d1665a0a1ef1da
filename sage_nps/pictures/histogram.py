r"""
The histogram of a simulation
"""

from __future__ import annotations

from math import isqrt
from typing import Any

from sage_nps import limits
from sage_nps.complexity.average import nps_average_complexity
from sage_nps.complexity.distribution import nps_distribution
from sage_nps.complexity.simulation import Simulation
from sage_nps.extras import needs

_MOST_BINS = 60
_SECONDS_FOR_THE_MEAN = 120


def plot_simulation(self: Simulation, **options: Any) -> Any:
    r"""
    Return the histogram of the counts, with the exact mean marked.

    If the exact mean would take over two minutes, the sample's mean is marked
    instead, and the legend says so. ``options`` are those of Sage's ``histogram``.

    EXAMPLES::

        sage: import sage_nps  # indirect doctest
        sage: picture = Partition([4, 4, 2]).nps_simulate(1000, seed=1).plot()
        sage: picture[1].options()["legend_label"]
        'exact mean 7.916667'
    """
    with needs("plotting", "passagemath-plot"):
        from sage.plot.histogram import histogram
        from sage.plot.line import line

    counts = [int(count) for count in self.counts]
    low, high = min(counts), max(counts)
    # Every bin covers equally many integers; otherwise the bars would show a false comb.
    width = (high - low) // min(_MOST_BINS, 2 * isqrt(len(counts))) + 1
    bins = [low - 0.5 + k * width for k in range((high - low) // width + 2)]
    style = {"bins": bins, "color": "#9ecae1", "edgecolor": "white", "frame": True, "axes": False}
    picture = histogram(counts, **{**style, "axes_labels": ["exchanges", "fillings"], **options})
    try:
        name, mean = "exact mean", _exact_mean(self)
    except limits.TooLargeError:
        name, mean = "sample mean", self.mean
    mark = [(mean, 0), (mean, 1.12 * picture.ymax())]
    picture += line(mark, color="crimson", thickness=2, legend_label=f"{name} {float(mean):.7g}")
    picture.axes_labels_size(1.1)
    picture.set_legend_options(loc="upper right", back_color="white", shadow=False)
    return picture


def _exact_mean(simulation: Simulation) -> Any:
    with limits.change(seconds=min(_SECONDS_FOR_THE_MEAN, limits.current()["seconds"])):
        if isinstance(simulation.order, str):
            return nps_average_complexity(simulation.shape)
        # In the order of an arbitrary tableau the mean need not be C.
        distribution = nps_distribution(simulation.shape, simulation.order)
        return distribution.derivative()(1) / distribution(1)
