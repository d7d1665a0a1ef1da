r"""
The histogram of a simulation
"""

from __future__ import annotations

from math import isqrt
from typing import Any

from sage_nps.complexity.average import nps_average_complexity
from sage_nps.complexity.distribution import nps_distribution
from sage_nps.complexity.simulation import Simulation
from sage_nps.pictures.styles import as_color, check_options, take_legend_options
from sage_nps.runtime import limits
from sage_nps.runtime.extras import needs

_MOST_BINS = 60
_SECONDS_FOR_THE_MEAN = 120
_OF_THE_BARS = (
    *(
        "bins",
        "color",
        "edgecolor",
        "facecolor",
        "alpha",
        "fill",
        "hatch",
        "linewidth",
        "linestyle",
    ),
    *("density", "cumulative", "range", "weights", "align", "rwidth", "label", "zorder"),
)


def plot_simulation(simulation: Simulation, options: dict[str, Any]) -> Any:
    r"""
    Draw the bars and the mean.

    EXAMPLES::

        sage: import sage_nps  # indirect doctest
        sage: Partition([2]).nps_simulate(10).plot(cmap="gray")
        Traceback (most recent call last):
        ...
        TypeError: the option cmap does not apply to a histogram; it takes bins, color, ...
    """
    options = {"frame": True, "axes": False, **options}
    check_options("a histogram", options, _OF_THE_BARS, legend=True)
    with needs("plotting", "passagemath-plot"):
        from sage.plot.histogram import histogram
        from sage.plot.line import line

    legend = {"loc": "upper right", "back_color": "white", "shadow": False}
    legend.update(take_legend_options(options))
    for name in ("color", "edgecolor", "facecolor"):
        if options.get(name, "none") != "none":
            options[name] = as_color(options[name])
    counts = [int(count) for count in simulation.counts]
    low, high = min(counts), max(counts)
    # Every bin covers equally many integers; otherwise the bars would show a false comb.
    width = (high - low) // min(_MOST_BINS, 2 * isqrt(len(counts))) + 1
    bins = [low - 0.5 + k * width for k in range((high - low) // width + 2)]
    style = {"bins": bins, "color": "#9ecae1", "edgecolor": "white", "axes_labels_size": 1.1}
    style["axes_labels"] = ["exchanges", "density" if options.get("density") else "fillings"]
    if not options.get("fill", True):
        style["edgecolor"] = options.get("color", "black")
    picture = histogram(counts, **{**style, **options})
    try:
        name, mean = "exact mean", _exact_mean(simulation)
    except limits.TooLargeError:
        name, mean = "sample mean", simulation.mean
    top = picture.ymax()
    mark = [(mean, 0), (mean, 1.04 * top)]
    picture += line(mark, color="crimson", thickness=2, legend_label=f"{name} {float(mean):.7g}")
    picture.ymax(1.3 * top)  # room for the legend
    picture.set_legend_options(**legend)
    return picture


def _exact_mean(simulation: Simulation) -> Any:
    with limits.change(seconds=min(_SECONDS_FOR_THE_MEAN, limits.current()["seconds"])):
        if isinstance(simulation.order, str):
            return nps_average_complexity(simulation.shape)
        # In the order of an arbitrary tableau the mean need not be C.
        distribution = nps_distribution(simulation.shape, simulation.order)
        return distribution.derivative()(1) / distribution(1)
