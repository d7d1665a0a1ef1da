"""
The figures of the page on limit shapes
"""

from __future__ import annotations

from typing import Any

from sage_nps import limit_shape, nps_average_complexity, nps_worst_complexity


def limit_shape_cells() -> Any:
    """Return the Plancherel curve with a partition near it and one hook."""
    gamma = limit_shape.plancherel()
    return gamma.plot(gamma.partition(150), hook=(0.15, 0.45), figsize=(6.5, 3.6))


def limit_shape_distance() -> Any:
    """Return the heat map of the distance on a shape with three corners."""
    return limit_shape.from_partition([7, 4, 4, 1]).plot(heat_map="distance", figsize=(7, 4))


def limit_shape_levels() -> Any:
    """Return five level curves over a sampled tableau."""
    steps = limit_shape.from_partition([4, 2, 1])
    tableau = steps.partition(44800).nps_random_tableau(seed=1)
    return steps.plot(tableau=tableau, levels=[0.1, 0.3, 0.5, 0.7, 0.9], figsize=7.5)


def limit_shape_surface() -> Any:
    """Return the limit surface of a shape on which it jumps."""
    return limit_shape.from_partition([9, 3]).plot(heat_map="surface", figsize=7)


def limit_shape_ratios() -> Any:
    """Return the exact C/W against n for three families, each with its limit."""
    from sage.plot.line import line

    sides = [3, 4, 6, 8, 11, 16, 23, 32, 45, 64, 90]
    families = [
        ("staircases", limit_shape.staircase(), [k * (2 * k + 1) for k in sides[:-1]], "#d55e00"),
        ("Plancherel shapes", limit_shape.plancherel(), [k * k for k in sides], "#009e73"),
        ("squares", limit_shape.rectangle(), [k * k for k in sides], "#0072b2"),
    ]
    ends = (8, 10**4)
    style = {"scale": "semilogx", "frame": True, "axes": False, "figsize": (7, 4.5)}
    labels = {"axes_labels": ["cells $n$", "$C / W$"], "axes_labels_size": 1.1}
    picture = line([(n, 0.5) for n in ends], color="black", legend_label="1/2", **style, **labels)
    for (name, gamma, sizes, color), marker in zip(families, "^os"):
        shapes = [gamma.partition(n) for n in sizes]
        ratios = [float(nps_average_complexity(s) / nps_worst_complexity(s)) for s in shapes]
        limit = float(gamma.average_constant(1e-4)) / float(gamma.worst_constant())
        picture += line(list(zip(sizes, ratios)), color=color, marker=marker, legend_label=name)
        picture += line([(n, limit) for n in ends], color=color, linestyle="--")
    picture.set_legend_options(loc="upper right", ncol=2, shadow=False, handlelength=2)
    picture.set_axes_range(*ends, 0.35, 0.66)
    return picture
