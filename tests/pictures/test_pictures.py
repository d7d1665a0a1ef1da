import math
import re
import shutil
import subprocess

import numpy as np
import pytest
from drawn import count_of, labels, pixels
from PIL import Image
from sage.all import QQ, Partition, Tableaux, animate, circle, latex, pi
from support import skip_outside_ci

from sage_nps import (
    TooLargeError,
    limit_shape,
    nps_bijection,
    nps_distribution,
    nps_inverse_trace,
    nps_simulate,
    nps_trace,
    shifted,
)

HOSTILE = [[r"\input{x}", "$a$", "50%", "}{"], ["#_^~", "a&b", "é λ\n"], ["$"]]
FILLINGS = {
    "empty": [],
    "one cell": [[1]],
    "ordinary": [[12, 7, 5, 1], [2, 10, 9, 11], [13, 4], [8], [6], [3]],
    "long entries": [[2**200, QQ(-22) / 7], [pi]],
    "special characters": HOSTILE,
}
all_fillings = pytest.mark.parametrize(
    "rows",
    [
        pytest.param(rows, id=name, marks=[pytest.mark.slow] * (name == "ordinary"))
        for name, rows in FILLINGS.items()
    ],
)


@skip_outside_ci(not shutil.which("pdflatex"), "there is no pdflatex")
@pytest.mark.parametrize(
    "convention, kind", [("English", "article"), ("French", "article"), ("English", "beamer")]
)
@pytest.mark.slow
def test_latex_compiles_and_fits_the_page(convention, kind, tmp_path):
    traces = [nps_trace(rows) for rows in [*FILLINGS.values(), [range(99, 0, -1)]]]
    traces += [nps_inverse_trace(*nps_bijection(trace.filling())) for trace in traces]
    traces += [nps_trace([[3, 1], [2]], [[1, 2], [3]]), shifted.nps_trace(HOSTILE)]
    page, ending = (
        (r"\begin{frame}[fragile]{Title}", r"\end{frame}") if kind == "beamer" else ("", "")
    )
    try:
        Tableaux.options.convention = convention
        body = "\n".join(
            f"{page}\n\\[{latex(item)}\\]\n{ending}\n"
            for trace in traces
            for item in [trace, *trace[-1:]]
        )
    finally:
        Tableaux.options._reset()
    preamble = rf"\documentclass{{{kind}}}\usepackage{{amsmath}}"
    (tmp_path / "trace.tex").write_text(f"{preamble}\\begin{{document}}\n{body}\\end{{document}}")
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "trace.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert result.returncode == 0, result.stdout
    assert "Overfull" not in result.stdout and r"\input" not in body


@all_fillings
@pytest.mark.parametrize("convention", ["English", pytest.param("Russian", marks=pytest.mark.slow)])
def test_each_entry_is_drawn_in_a_closed_cell(rows, convention, tmp_path):
    from scipy import ndimage

    picture = nps_trace(rows).plot(convention, slides=1, fontsize=14)
    frames = len([word for word in labels(picture) if re.match(r"start|slide \d", word)])
    regions, _ = ndimage.label(pixels(picture, tmp_path).max(axis=2) > 200)
    sizes = np.bincount(regions.ravel())
    sizes[[0, regions[0, 0]]] = 0  # the ink, and the page around the diagrams
    cells = [regions == k for k in np.flatnonzero(sizes > 350)]  # the rest are loops of letters
    assert len(cells) == 2 * frames * sum(map(len, rows))
    assert all(ndimage.binary_fill_holes(cell).sum() > cell.sum() + 5 for cell in cells)


TRACE = nps_trace([[4, 2], [3, 1]])
PLOTS = {
    "trace": TRACE.plot,
    "slide": TRACE[3].plot,
    "animation": lambda **options: TRACE.animate(**options)[-1],
    "histogram": nps_simulate([3, 2], 200, seed=1).plot,
}
all_plots = pytest.mark.parametrize("name", PLOTS)


@pytest.mark.parametrize(
    "name", ["trace", "slide", "animation", pytest.param("histogram", marks=pytest.mark.slow)]
)
def test_the_usual_options_show(name, tmp_path):
    def drawn(**options):
        return pixels(PLOTS[name](**{"figsize": (4, 3), **options}), tmp_path)

    def ink(image):
        return (image.max(axis=2) < 100).sum()

    plain = drawn()
    assert drawn(figsize=(8, 6)).shape[1] > 1.7 * plain.shape[1]
    assert ink(drawn(fontsize=16)) > ink(drawn(fontsize=6)) + 100
    assert ink(drawn(title="A LONG TITLE")) > ink(plain) + 50
    assert count_of((0, 255, 0), drawn(color="lime")) > 200 > count_of((0, 255, 0), plain)


@pytest.mark.parametrize("name", ["trace", "slide", "animation"])
def test_a_colour_map_shades_by_rank(name):
    picture = PLOTS[name](cmap=["red", "lime", "blue", "black"])
    shades = [part.options()["rgbcolor"] for part in picture if "Polygon" in repr(part)]
    assert shades[-4:] == [(1, 0, 0), (0, 0, 1), (0, 1, 0), (0, 0, 0)]  # 1 3 / 2 4


@all_plots
@pytest.mark.parametrize(
    "options, message",
    [
        ({"colour": "red"}, "colour does not apply"),
        ({"thickness": 2}, "thickness does not apply"),
        ({"ticks": 2, "frame": False}, "ticks does not apply .* without axes"),
        ({"color": "rouge"}, "unknown color 'rouge'"),
        ({"cmap": "rouge"}, "unknown cmap|cmap does not apply"),
        ({"figsize": "big"}, "figsize must be a number"),
        ({"figsize": (3, 0)}, "figsize must be positive"),
        ({"fontsize": -1}, "fontsize must be positive"),
    ],
    ids=str,
)
def test_an_option_is_never_ignored(name, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        PLOTS[name](**options)


def test_only_a_picture_with_a_legend_takes_its_options(tmp_path):
    left, right = (pixels(PLOTS["histogram"](legend_loc=at), tmp_path) for at in (2, 1))
    assert (left != right).any()
    assert PLOTS["histogram"](fontsize=20)._legend_opts["font_size"] == 20
    with pytest.raises(TypeError, match="legend_loc does not apply"):
        TRACE.plot(legend_loc=2)


@pytest.mark.parametrize("relabel", [int, lambda k: 10 * k, lambda k: chr(96 + k) * k])
def test_the_columns_of_the_text_stay_apart(relabel):
    rows = [[12, 1, 2, 3], [4, 5, 10, 11], [6, 7, 8, 9]]
    slide = nps_trace([[relabel(k) for k in row] for row in rows])[-1]
    for line, row in zip(repr(slide).splitlines()[1:], slide.tableau):
        assert [word.rstrip("*") for word in line.split("|")[0].split()] == list(map(str, row))
    assert len({line.index("|") for line in repr(slide).splitlines()[1:]}) == 1


def test_dollars_do_not_start_a_formula():
    assert r"\$a\$" in labels(nps_trace(HOSTILE).plot())


@pytest.mark.parametrize("slides", [0, 2, 4])
def test_slides_limits_the_frames(slides):
    trace = nps_trace([[5, 4, 3, 2, 1]])
    words = labels(trace.plot(slides=slides))
    assert len([word for word in words if word.startswith("slide")]) == slides
    assert (f"Shown: {slides} of the 4 slides that move." in words) == (slides < 4)
    assert len(trace.animate(slides=slides)) == 1 + slides


def test_an_unknown_convention():
    with pytest.raises(ValueError, match="unknown convention 'German'; the choices are None, 'E"):
        TRACE.plot("German")


def test_a_colour_may_be_a_triple():
    picture = TRACE[3].plot(color=(1, QQ(3) / 4, 0))
    assert (1, 0.75, 0) in [part.options()["rgbcolor"] for part in picture]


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


@pytest.mark.slow
def test_nor_do_its_parts_and_combinations(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    film, other = TRACE.animate(), animate([circle((0, 0), 1), circle((0, 0), 2)], figsize=1)
    made = [film[1:3], film + film, sum([film, film]), film[:2] * film[2:], other * film[:1]]
    for animation, frames in zip(made, [2, 4, 4, 4, 3]):
        animation.save(str(tmp_path / "part.gif"))
        assert Image.open(tmp_path / "part.gif").n_frames == frames


@pytest.mark.parametrize("iterations, repeats", [(0, 0), (1, None), (3, 2)])
def test_iterations_count_the_plays(iterations, repeats, tmp_path):
    # The file holds how often to play again, 0 for ever, and nothing to play once.
    TRACE.animate(slides=1).gif(savefile=tmp_path / "trace.gif", iterations=iterations)
    assert Image.open(tmp_path / "trace.gif").info.get("loop") == repeats


def test_a_huge_picture_is_refused():
    with pytest.raises(TooLargeError, match="heat map"):
        nps_trace(Partition([500] * 500).nps_random_tableau()).plot(fontsize=5)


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
