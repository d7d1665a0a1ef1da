"""A plot growth_TOPIC for each file TOPIC_growth.csv that the benchmark wrote."""

import csv
from itertools import groupby
from pathlib import Path
from types import SimpleNamespace

from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, LogLocator, NullFormatter


def _plotter(file):
    def draw():
        figure = Figure(figsize=(8, 3.3), dpi=100)
        figure.subplots_adjust(left=0.09, right=0.98, bottom=0.15, top=0.87, wspace=0.25)
        time, memory = figure.subplots(1, 2, sharex=True)
        points = csv.DictReader(file.read_text("utf-8").splitlines())
        for marker, (work, series) in zip("os^vD", groupby(points, lambda point: point["Work"])):
            cells, seconds, megabytes = zip(
                *[[float(p[key]) for key in ("Cells", "Seconds", "Megabytes")] for p in series]
            )
            time.loglog(cells, seconds, marker=marker, label=work)
            memory.semilogx(cells, megabytes, marker=marker)
        time.set(xlabel="cells", ylabel="seconds")
        memory.set(xlabel="cells", ylabel="extra memory in MB")
        memory.set_ylim(0, max(1, memory.get_ylim()[1]))
        lines, labels = time.get_legend_handles_labels()
        figure.legend(lines, labels, frameon=False, loc="upper center", ncol=3)
        if len(labels) > 3:
            figure.subplots_adjust(top=0.82)
        for axes in (time, memory):
            axes.grid(alpha=0.3)
            axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
            axes.xaxis.set_major_formatter(EngFormatter(sep=""))
            axes.xaxis.set_minor_formatter(NullFormatter())
        return SimpleNamespace(save=figure.savefig)

    return draw


for _file in (Path(__file__).parents[1] / "measured").glob("*_growth.csv"):
    globals()[f"growth_{_file.stem.removesuffix('_growth')}"] = _plotter(_file)
