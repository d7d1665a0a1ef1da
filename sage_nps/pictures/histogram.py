r"""
The histogram of the numbers of exchanges
"""

from __future__ import annotations

from collections.abc import Callable
from math import isqrt
from typing import Any

from sage_nps.pictures.styles import as_color, check_options, take_legend_options
from sage_nps.runtime.extras import needs

_MOST_BINS = 60
_OF_THE_BARS = (
    *("bins", "color", "edgecolor", "facecolor", "alpha", "fill", "hatch", "linewidth"),
    *("linestyle", "density", "cumulative", "range", "weights", "align", "rwidth", "label"),
    "zorder",
)


def plot_histogram(
    counts: list[int], find_mean: Callable[[], tuple[str, Any]], options: dict[str, Any]
) -> Any:
    r"""
    Draw the histogram of the counts, with a vertical line at a mean.

    ``find_mean()`` returns the name and the value of that mean. It may be slow, so it is
    called only after the options have been accepted.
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
    low, high = min(counts), max(counts)
    # Every bin covers equally many integers; otherwise some bars would stick out for no reason.
    width = (high - low) // min(_MOST_BINS, 2 * isqrt(len(counts))) + 1
    bins = [low - 0.5 + k * width for k in range((high - low) // width + 2)]
    style = {"bins": bins, "color": "#9ecae1", "edgecolor": "white", "axes_labels_size": 1.1}
    style["axes_labels"] = ["exchanges", "density" if options.get("density") else "fillings"]
    if not options.get("fill", True):
        style["edgecolor"] = options.get("color", "black")
    picture = histogram(counts, **{**style, **options})
    name, mean = find_mean()
    top = picture.ymax()
    mark = [(mean, 0), (mean, 1.04 * top)]
    picture += line(mark, color="crimson", thickness=2, legend_label=f"{name} {float(mean):.7g}")
    picture.ymax(1.3 * top)  # room for the legend
    picture.set_legend_options(**legend)
    return picture
