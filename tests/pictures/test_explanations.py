"""The pictures of single exchanges, hooks and many paths, and how a long trace is abridged."""

import re
import shutil
import subprocess
import textwrap
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.backends.backend_agg import FigureCanvasAgg
from sage.all import SR, Partition, latex
from support import shapes, skip_outside_ci

import sage_nps
from sage_nps import HookTableau, limit_shape, nps_inverse_trace, nps_trace, shifted
from sage_nps.kernel.rows import split
from sage_nps.pictures.primitives import Label, Stroke


def filling(shape, seed=1):
    return split(shape, (np.random.default_rng(seed).permutation(sum(shape)) + 1).tolist())


def words(picture):
    return [part.string for part in picture if isinstance(part, Label)]


def traces(shape, seed, order):
    rows = filling(shape, seed)
    yield nps_trace(rows, order)
    yield nps_inverse_trace(*sage_nps.nps_bijection(rows, order), order)
    yield shifted.nps_trace(filling(sorted(set(shape), reverse=True), seed), order)


any_run = given(shapes(5, 5, smallest=1), st.integers(0, 999), st.sampled_from(["column", "row"]))


@any_run
def test_a_loop_goes_on_from_the_last_state_and_agrees_with_the_kernel(shape, seed, order):
    for trace in traces(shape, seed, order):
        assert [step._state for step in trace] == [trace._after(k + 1) for k in range(len(trace))]
        assert trace._moving == [step.number for step in trace if len(step.path) > 1]


@any_run
def test_each_frame_is_one_exchange_with_the_right_neighbour(shape, seed, order):
    for trace in traces(shape, seed, order):
        frames, way = trace._exchanges(list(trace), {}), trace._direction
        assert len(frames) == 1 + sum(len(step.path) - 1 for step in trace)
        cells = [
            {(i, j): x for i, row in enumerate(f.rows) for j, x in enumerate(row, i * f.indent)}
            for f in frames
        ]
        for frame, before, after in zip(frames, cells, cells[1:]):
            (i, j), winner = frame.path[-1], frame.compared[0]
            assert after == {**before, (i, j): before[winner], winner: before[i, j]}
            assert winner == min(frame.compared, key=lambda cell: way * before[cell])
            neighbours = {(i + way, j), (i, j + way)} & before.keys()
            assert set(frame.compared) <= neighbours and (
                way < 0 or len(frame.compared) == len(neighbours)
            )
        assert [*map(list, frames[-1].rows)] == [
            *map(list, trace._filling.arranged(trace[-1]._state[0]))
        ]


def test_the_animation_by_exchanges():
    trace = nps_trace([[4, 2], [3, 1]])
    titles = [words(frame)[0] for frame in trace.animate(by="exchange")]
    assert titles[2:] == ["slide 3: exchange 4 and 1", "slide 3: exchange 4 and 3", "result"]
    assert (
        len(trace[3:].animate(by="exchange")) == 3 == len(trace.animate(slides=[3], by="exchange"))
    )
    assert len(nps_trace([]).animate(by="exchange")) == 1
    with pytest.raises(ValueError, match="unknown by"):
        trace.animate(by="move")
    with pytest.raises(sage_nps.TooLargeError, match="fewer slides"):
        nps_trace(filling([30] * 30)).animate(slides=900, by="exchange")


@any_run
def test_the_faint_ways_are_those_of_the_rule(shape, seed, order):
    for step in [*traces(shape, seed, order)][1]:
        frame, home = step._frame(True), step.path[-1]
        back = {a: b for way in (frame.path, *frame.faint) for a, b in zip(way, way[1:])}
        for cell in step.candidates:
            while cell != home:
                (i, j), cell = cell, back[cell]
                allowed = [
                    (a, b) for a, b in ((i - 1, j), (i, j - 1)) if a >= home[0] and b >= home[1]
                ]
                assert cell == max(allowed, key=lambda x: frame.rows[x[0]][x[1]])


def test_a_long_trace_is_shown_from_start_to_end():
    rows = filling([60] * 50)
    trace, pair = nps_trace(rows), sage_nps.nps_bijection(rows)
    frames, remark = trace._frames(11, True)
    numbers = [int(frame.title.split()[1]) for frame in frames[1:]]
    assert frames[-1].rows == list(pair[0]) and 200 < min(np.diff([0, *numbers])) < 300
    assert remark == f"Shown: 11 of the {len(trace._moving)} slides that move."
    frames, _ = nps_inverse_trace(*pair)._frames(11, True)
    assert frames[0].rows == list(pair[0]) and [*map(list, frames[-1].rows)] == rows
    worst = Partition([4] * 4).nps_worst_tableau().nps_trace()
    assert re.findall(r"text{slide (\d+)", latex(worst))[-1] == "15"
    assert words(nps_trace([[2, 1]]).plot()).count("Slides that move nothing are left out.") == 1


@pytest.mark.parametrize("convention", ["English", "French", "Russian"])
def test_many_paths(convention):
    for trace in nps_trace(filling([40] * 35)), shifted.nps_trace(filling(range(6, 0, -1))):
        numbers = trace._moving[-3:]
        picture = trace.plot_paths(convention, slides=numbers, color="red")
        [line] = [p for p in picture if isinstance(p, Stroke) and p.options()["zorder"] == 4]
        assert np.isfinite(line.xdata).sum() == sum(len(trace[k].path) for k in numbers)
    assert words(nps_trace(filling([40] * 35)).plot_paths(convention))[0].startswith("Shown: 24 of")
    assert not words(nps_trace([[1]]).plot_paths(convention))
    with pytest.raises(TypeError, match="not both"):
        trace.plot_paths(color="red", cmap="Blues")


def test_a_hook_value_names_a_cell():
    H = HookTableau([[-2, 1, -1], [2, 1, 0], [0]])
    for cell, named in ((0, 0), (2, 0)), ((1, 0), (1, 2)), ((1, 2), (1, 2)):
        title, *values = words(H.plot_hook(*cell))
        assert title.endswith(f"names the cell {named}") and values == "-2 1 -1 2 1 0 0".split()
    assert len(words(sage_nps.HookTableaux([40] * 40).last().plot_hook(3, 4))) == 1
    for cell in (2, 1), (-1, 0), (3, 0):
        with pytest.raises(ValueError, match="has no cell"):
            H.plot_hook(*cell)


@pytest.mark.parametrize("size", [3.3, (6, 6)], ids=str)
def test_the_colour_bar_and_the_ticks_fit_a_limit_shape(size):
    picture = limit_shape.staircase().plot(heat_map="arm")
    kept = {key: picture._extra_kwds[key] for key in ("frame", "axes", "ticks")}
    figure = picture.matplotlib(figsize=size, **kept)
    FigureCanvasAgg(figure).draw()
    [plot], [bar] = figure.axes, figure.axes[0].child_axes
    assert 0.9 < bar.bbox.height / plot.bbox.height <= 1
    for labels in plot.get_xticklabels(), plot.get_yticklabels(), bar.get_yticklabels():
        boxes = [label.get_window_extent().padded(2) for label in labels]
        assert len(boxes) > 1 and not any(a.overlaps(b) for a, b in zip(boxes, boxes[1:]))


@skip_outside_ci(not shutil.which("pdflatex"), "there is no pdflatex")
def test_the_guide_breaks_a_long_formula_over_lines(tmp_path):
    guide = (Path(__file__).parents[2] / "doc/guide/average.rst").read_text()
    recipe = textwrap.dedent(re.search(r" *\\begin{flushleft}.*?end{flushleft}", guide, re.S)[0])
    before, after = re.split("%.*", recipe)
    a, b, c = SR.var("a b c")
    rows = [a, b, 1], [a, a, b], [a, b, c], [a, b, 2], [a] * 4
    formulas = [str(latex(sage_nps.nps_average_complexity(each))) for each in rows]
    assert formulas[0].count(r"\sum") == 1 and r"{2 \, k}{2 \, k - 1}" not in formulas[1]
    body = "\n".join(before + formula + after for formula in formulas)
    start = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    (tmp_path / "formulas.tex").write_text(f"{start}\n{body}\n\\end{{document}}\n")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "formulas.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert "Overfull" not in log
