"""
A Sphinx extension that shows the files which the benchmark writes into doc/measured

The line ".. measured:: TOPIC" becomes that topic's table and plot. ".. measured:: *" becomes a
section for each topic that the page does not name, opened by the docstring of its benchmark. The
tables leave out the benchmark's targets.
"""

import ast
import csv
import re
from pathlib import Path

HERE = Path(__file__).parent
MEASURED = HERE / "measured"
MARK = re.compile(r"^\.\. measured:: (\S+)$", re.M)
TABLE = """
.. list-table::
   :header-rows: 1

{rows}
"""
PLOT = """
.. image:: /_figures/growth_{topic}.png
   :alt: time and memory against the number of cells
"""


def table_rows(topic):
    """Return the rows of a list table, without the targets and without any empty column."""
    lines = (MEASURED / f"{topic}.csv").read_text("utf-8").splitlines()
    columns = [each for each in zip(*csv.reader(lines)) if each[0] != "Target" and any(each[1:])]
    return "\n".join("   * - " + "\n     - ".join(row) for row in zip(*columns))


def figures(topic):
    has_plot = (MEASURED / f"{topic}_growth.csv").exists()
    return (TABLE + PLOT * has_plot).format(topic=topic, rows=table_rows(topic))


def section(topic):
    title = topic.replace("_", " ").capitalize()
    source = (HERE.parent / "benchmarks" / f"{topic}.py").read_text("utf-8")
    summary, _, details = ast.get_docstring(ast.parse(source)).partition("\n\n")
    return f"\n{title}\n{'~' * len(title)}\n\n{summary.rstrip('.')}.\n{details}\n{figures(topic)}"


def expand(app, page, source):
    measured = {file.stem.removesuffix("_growth") for file in MEASURED.glob("*.csv")}
    others = sorted(measured - set(MARK.findall(source[0])))
    source[0] = MARK.sub(
        lambda mark: "".join(map(section, others)) if mark[1] == "*" else figures(mark[1]),
        source[0],
    )


def setup(app):
    app.connect("source-read", expand)
