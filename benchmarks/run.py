"""
Measure, and write the figures of the manual's page on performance into doc/measured

A topic is a module of this folder with a function rows() or rows(long), which yields
(work, seconds, baseline, baseline's seconds, target). An empty baseline is none.
A function of the topic's name in growth.py gives it a plot. The page shows every topic that has
been measured: see doc/benchmark_tables.py.
"""

import argparse
import csv
import inspect
import os
import platform
import re
import subprocess
import sys
import time
from importlib import import_module
from pathlib import Path

import sage_nps  # isort: skip  (starts Sage)

import growth
from sage.version import version

HERE = Path(__file__).resolve().parent
MEASURED = HERE.parent / "doc" / "measured"
TOPICS = [file.stem for file in sorted(HERE.glob("*.py")) if "\ndef rows(" in file.read_text()]


def machine():
    from sage_nps.kernel.sorting.sorter import lanes

    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    compiler = subprocess.check_output(["cc", "--version"], text=True).splitlines()[0]
    processor = model[1] if model else platform.machine()
    return (
        f"These figures are from Sage {version}, Python {platform.python_version()} and "
        f"``{compiler}``,\non {os.cpu_count()} cores of {processor} "
        f"{'with' if lanes() == 8 else 'without'} AVX2.\n"
    )


def figure(number):
    return f"{float(f'{number:.3g}'):.10g}"


def table(topic, long):
    rows = import_module(topic).rows
    lines = [("Work", "Seconds", "Baseline", "Ratio", "Target")]
    for work, ours, baseline, theirs, target in rows(
        *[long][: len(inspect.signature(rows).parameters)]
    ):
        ratio = figure(ours / theirs) if baseline else ""
        against = f", {ratio} of {baseline} ({figure(theirs)} s)" if baseline else ""
        print(f"  {work}: {figure(ours)} s{against}{f'; target {target}' if target else ''}")
        lines.append([*map(as_rst, (work, figure(ours), baseline, ratio, target))])
    return lines


def as_rst(text):
    text = re.sub(r"(?<=\d)x(?=\d)", "×", text.replace("ratio <= ", "≤\N{NO-BREAK SPACE}"))
    return re.sub(r'[\\*|`"]|_\b', r"\\\g<0>", text)


def points(topic):
    lines = [("Work", "Cells", "Seconds", "Megabytes")]
    for work, cells, seconds, extra in getattr(growth, topic)():
        print(f"  {work}, {cells} cells: {figure(seconds)} s, {extra / 1e6:.1f} MB more")
        lines.append((work, cells, figure(seconds), f"{extra / 1e6:.1f}"))
    return lines


def main():
    parser = argparse.ArgumentParser(description=__doc__.strip().splitlines()[0])
    parser.add_argument("topics", nargs="*", help=f"some of {', '.join(TOPICS)}; by default all")
    parser.add_argument("--long", action="store_true", help="take more rounds of the slowest work")
    parser.add_argument("--no-write", action="store_true", help="print the figures only")
    options = parser.parse_args()
    if unknown := set(options.topics) - set(TOPICS):
        parser.error(f"unknown topic {min(unknown)!r}; the choices are {', '.join(TOPICS)}")
    if not sage_nps.kernel.COMPILED:
        sys.exit("The benchmark needs the compiled kernel.")
    sys.stdout.reconfigure(line_buffering=True)
    print(description := machine(), end="")

    stored, writes = MEASURED / "machine.txt", not options.no_write
    if writes and options.topics and stored.exists() and stored.read_text("utf-8") != description:
        print("Nothing is written: the other topics were measured on another machine or Sage.")
        writes = False

    files, started = {}, time.monotonic()
    for topic in options.topics or TOPICS:
        print(f"\n{topic} (after {time.monotonic() - started:.0f} s)")
        if len(lines := table(topic, options.long)) > 1:  # no row: this machine cannot measure it
            files[f"{topic}.csv"] = lines
        if hasattr(growth, topic):
            files[f"{topic}_growth.csv"] = points(topic)
    print(f"\nThis took {time.monotonic() - started:.0f} s.")

    if writes:
        MEASURED.mkdir(exist_ok=True)
        for old in () if options.topics else MEASURED.glob("*.csv"):
            old.unlink()
        stored.write_text(description, "utf-8")
        for name, lines in files.items():
            with open(MEASURED / name, "w", encoding="utf-8", newline="") as file:
                csv.writer(file, lineterminator="\n").writerows(lines)
        print(f"The figures are in {MEASURED}")


if __name__ == "__main__":
    main()
