import math
import shutil
import subprocess

import pytest
from PIL import Image
from sage.all import QQ, Partition, Tableaux, latex, pi
from support import skip_outside_ci

from sage_nps import TooLargeError, limit_shape, nps_distribution, nps_simulate, nps_trace

HOSTILE = [[r"\input{x}", "$a$", "50%", "}{"], ["#_^~", "a&b", "é λ\n"], ["$"]]
FILLINGS = {
    "empty": [],
    "one cell": [[1]],
    "ordinary": [[12, 7, 5, 1], [2, 10, 9, 11], [13, 4], [8], [6], [3]],
    "long entries": [[2**200, QQ(-22) / 7], [pi]],
    "special characters": HOSTILE,
}
all_fillings = pytest.mark.parametrize("rows", FILLINGS.values(), ids=FILLINGS)


def labels(picture):
    return {
        part.string: (part.x, part.y) for part in reversed(picture[:]) if hasattr(part, "string")
    }


@skip_outside_ci(not shutil.which("pdflatex"), "there is no pdflatex")
@pytest.mark.parametrize("convention", ["English", "French"])
def test_latex_compiles_and_fits_the_page(convention, tmp_path):
    traces = [nps_trace(rows) for rows in [*FILLINGS.values(), [range(99, 0, -1)]]]
    traces.append(nps_trace([[3, 1], [2]], [[1, 2], [3]]))
    try:
        Tableaux.options.convention = convention
        body = "\n".join(
            rf"\[{latex(item)}\]\par" for trace in traces for item in [trace, *trace[-1:]]
        )
    finally:
        Tableaux.options._reset()
    preamble = r"\documentclass{article}\usepackage{amsmath}"
    (tmp_path / "trace.tex").write_text(rf"{preamble}\begin{{document}}{body}\end{{document}}")
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "trace.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert result.returncode == 0, result.stdout
    assert "Overfull" not in result.stdout and r"\input" not in body


@all_fillings
@pytest.mark.parametrize("convention", ["English", "Russian"])
def test_plots_are_drawn(rows, convention, tmp_path):
    nps_trace(rows).plot(convention, slides=2).save(str(tmp_path / "trace.png"))
    darkest, _ = Image.open(tmp_path / "trace.png").convert("L").getextrema()
    assert darkest < 100


def test_dollars_do_not_start_a_formula():
    assert r"\$a\$" in labels(nps_trace(HOSTILE).plot())


def test_conventions():
    def directions(**options):
        at = labels(nps_trace([["a", "b"], ["c"]]).plot(**options))
        signs = [[round(p - q, 6) for p, q in zip(at[name], at["a"])] for name in "bc"]
        return [tuple((d > 0) - (d < 0) for d in step) for step in signs]

    assert directions() == directions(convention="English") == [(1, 0), (0, -1)]
    assert directions(convention="Russian") == [(1, 1), (-1, 1)]
    try:
        Tableaux.options.convention = "French"
        assert directions() == [(1, 0), (0, 1)]
    finally:
        Tableaux.options._reset()


@pytest.mark.parametrize("rows, frames", [([], 1), ([[4, 2], [3, 1]], 4)])
def test_an_animation_needs_no_other_program(rows, frames, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    nps_trace(rows).animate().save(str(tmp_path / "trace.gif"))
    assert Image.open(tmp_path / "trace.gif").n_frames == frames


def test_a_huge_picture_is_refused():
    with pytest.raises(TooLargeError, match="heat map"):
        nps_trace(Partition([500] * 500).nps_random_tableau()).plot()


@pytest.mark.parametrize("order", ["row", [[1, 2, 5], [3, 4, 6]]], ids=str)
def test_the_histogram_marks_the_exact_mean_of_its_order(order, tmp_path):
    result = nps_simulate([3, 3], 500, order, seed=0)
    bars, mark = picture = result.plot()
    exact = nps_distribution([3, 3], order)
    assert mark.xdata == pytest.approx([float(exact.derivative()(1) / 720)] * 2)
    assert list(bars.datalist) == result.counts
    picture.save(str(tmp_path / "histogram.png"))


def test_the_histogram_says_when_the_mean_is_not_exact():
    shape = [9] * 9
    result = nps_simulate(shape, 1, Partition(shape).nps_random_tableau(seed=0), seed=0)
    assert result.plot()[1].options()["legend_label"].startswith("sample mean")


def test_the_heat_map_puts_each_entry_in_its_cell():
    # Three cells of side 1/sqrt(3); the first row points to the upper right.
    mesh = limit_shape.staircase().plot(tableau=[[1, 3], [2]])[1]
    step, grid = 1 / 6**0.5, mesh.xy_data_array

    def value_at(x, y):
        (left, right), (bottom, top) = mesh.xrange, mesh.yrange
        row = grid[round((y - bottom) / (top - bottom) * (len(grid) - 1))]
        return row[round((x - left) / (right - left) * (len(row) - 1))]

    centres = [(0, step), (-step, 2 * step), (step, 2 * step)]
    assert [value_at(*centre) for centre in centres] == pytest.approx([1 / 3, 2 / 3, 1])
    assert math.isnan(value_at(0, 2.5 * step))
