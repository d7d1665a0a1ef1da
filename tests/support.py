"""Reference values, strategies, and a second implementation that shares no code with ours."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import strategies as st
from sage.combinat.partition import Partitions

DATA = Path(__file__).parent / "data"
# The first run and the worst fillings are figures of the paper. The small values come from the
# definitions and the general formula, the large ones from a separate program over the integers.
# "average_mod" is the average modulo 2^61 - 1.
REFERENCE = json.loads((DATA / "reference_values.json").read_text())


def skip_outside_ci(condition, reason):
    return pytest.mark.skipif(condition and not os.environ.get("CI"), reason=reason)


def shapes_up_to(size, smallest=0):
    return [tuple(map(int, shape)) for n in range(smallest, size + 1) for shape in Partitions(n)]


def slow_above(size, shapes):
    return [pytest.param(shape, marks=[pytest.mark.slow] * (sum(shape) > size)) for shape in shapes]


def fill(shape, word):
    letters = iter(word)
    return [[next(letters) for _ in range(length)] for length in shape]


def shapes(rows=6, columns=6, smallest=0):
    parts = st.lists(st.integers(1, columns), min_size=smallest, max_size=rows)
    return parts.map(lambda parts: tuple(sorted(parts, reverse=True)))


@st.composite
def fillings(draw, rows=6, columns=6):
    shape = draw(shapes(rows, columns))
    return fill(shape, draw(st.permutations(range(1, sum(shape) + 1))))


def by_definition(rows, order="column"):
    """Return the sorted rows, the hook tableau (or None) and the exchanges."""
    entry = {(i, j): x for i, row in enumerate(rows) for j, x in enumerate(row)}
    hook = dict.fromkeys(entry, 0)
    keys = {"column": lambda c: (c[1], c[0]), "row": lambda c: c}
    key = keys[order] if isinstance(order, str) else lambda c: order[c[0]][c[1]]
    exchanges = 0
    for i, j in sorted(entry, key=key, reverse=True):
        here = (i, j)
        while True:
            near = [here, (here[0] + 1, here[1]), (here[0], here[1] + 1)]
            there = min((cell for cell in near if cell in entry), key=entry.get)
            if there == here:
                break
            entry[here], entry[there] = entry[there], entry[here]
            here, exchanges = there, exchanges + 1
        if order == "column":
            hook.update({(s, j): hook[s + 1, j] - 1 for s in range(i, here[0])})
            hook[here[0], j] = here[1] - j
        elif order == "row":
            hook.update({(i, s): hook[i, s + 1] + 1 for s in range(j, here[1])})
            hook[i, here[1]] = i - here[0]
    shape = list(map(len, rows))
    hooks = fill(shape, hook.values()) if isinstance(order, str) else None
    return fill(shape, entry.values()), hooks, exchanges


def alike(first, second):
    """Compare two texts up to rounding: NumPy's last bit can depend on where an array lies."""
    texts = [re.split(r"(\d+\.\d+(?:e[-+]?\d+)?)", text) for text in (first, second)]
    these, those = ([*map(float, parts[1::2])] for parts in texts)
    return texts[0][::2] == texts[1][::2] and these == pytest.approx(those, rel=1e-11)


def run_python(program):
    """Run a program in a new process, and return what it prints."""
    # In the checkout's root, Python would import the source instead of the installed package.
    command, folder = [sys.executable, "-c", program], Path(__file__).parent
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)
    assert result.returncode == 0, result.stderr
    return result.stdout
