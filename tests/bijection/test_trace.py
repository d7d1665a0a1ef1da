import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import Tableaux, dumps, latex, loads
from support import by_definition, fillings

from sage_nps import kernel, nps_random_tableau, nps_trace


@given(fillings(5, 5), st.sampled_from(["column", "row", None]))
def test_slides_replay_the_run(rows, order):
    order = order or nps_random_tableau([len(row) for row in rows], seed=0).to_list()
    trace, state = nps_trace(rows, order), [list(row) for row in rows]
    for slide in trace:
        assert state[slide.path[0][0]][slide.path[0][1]] == slide.entry
        for (a, b), (c, d) in zip(slide.path, slide.path[1:]):
            assert (c - a, d - b) in ((0, 1), (1, 0))
            state[a][b], state[c][d] = state[c][d], state[a][b]
        assert slide.tableau.to_list() == state
        assert trace[slide.number].path == slide.path
    expected, hooks, exchanges = by_definition(rows, order)
    assert (state, sum(len(slide.path) - 1 for slide in trace)) == (expected, exchanges)
    assert len(trace) == sum(map(len, rows))
    if rows:
        assert (hooks and trace[-1].hook_tableau.to_list()) == hooks
    assert loads(dumps(trace)) == trace


def test_the_hook_tableau_grows_as_in_the_papers_figure():
    trace = nps_trace([[12, 7, 5, 1], [2, 10, 9, 11], [13, 4], [8], [6], [3]])
    moving = [slide for slide in trace if len(slide.path) > 1]
    assert [slide.entry for slide in moving] == [5, 10, 7, 6, 8, 13, 12]
    assert moving[2].hook_tableau.to_list() == [[0, 2, 1, 0], [0, -1, 0, 0], [0, 0], [0], [0], [0]]
    assert [row[0] for row in moving[4].hook_tableau] == [0, 0, 0, -2, -1, 0]


@given(st.slices(9))
def test_slices(part):
    trace = nps_trace([[9, 2, 7], [4, 8, 1], [6, 3, 5]])
    assert trace[part] == list(trace)[part]


def test_a_long_trace_is_lazy_and_prints_abridged(monkeypatch):
    sort, slides = kernel.sort, []

    def counting(shape, ranks, order, *arguments):
        slides.append(len(order))
        return sort(shape, ranks, order, *arguments)

    monkeypatch.setattr(kernel, "sort", counting)
    trace = nps_trace([range(-400 * i, -400 * (i + 1), -1) for i in range(400)])
    assert repr(trace) == "NPS trace in column order: 160000 slides"
    assert len(trace[30].path) == 31
    assert max(slides) == 30


def test_text_follows_the_convention():
    slide = nps_trace([[3, 1], [2]])[2]
    english = repr(slide).splitlines()
    assert english[1:] == [" 1* 3*  |   1  0", " 2      |   0"]
    try:
        Tableaux.options.convention = "French"
        assert repr(slide).splitlines()[1:] == english[:0:-1]
    finally:
        Tableaux.options._reset()


def test_an_index_must_be_an_integer():
    with pytest.raises(TypeError, match="must be an integer"):
        nps_trace([[1]])["0"]


def test_an_index_must_be_in_the_trace():
    with pytest.raises(IndexError, match="there is no slide 1 in a trace of length 1"):
        nps_trace([[1]])[1]


def test_equality_and_hashes():
    trace = nps_trace([[3, 1], [2]])
    assert trace == nps_trace([[3, 1], [2]]) != nps_trace([[3, 1], [2]], "row")
    assert len({trace, nps_trace([[3, 1], [2]])}) == 1
    assert trace[0] == trace[-3] != trace[1] and len({*trace, *trace}) == 3


def test_pickles_keep_the_order_and_the_path():
    trace = nps_trace([[3, 1], [2]], [[1, 2], [3]])
    assert loads(dumps(trace)).order().to_list() == [[1, 2], [3]]
    assert loads(dumps(trace[2])).path == [(0, 0), (0, 1)]


def test_an_entry_that_stays_and_is_no_number():
    trace = nps_trace([["b", "a"]])
    assert [slide.entry for slide in trace] == ["a", "b"]
    assert repr(trace[0]) == "slide 0: a stays at (0, 1)\n b  a*  |   0  0"


def test_a_large_filling_shows_its_paths_only():
    trace = nps_trace([range(100, 0, -1)], "row")
    lines = repr(trace).splitlines()
    assert lines[:2] == [
        "NPS trace in row order: 100 slides",
        "slide 10: 11 moves (0, 89) -> (0, 90) -> ... -> (0, 99)",
    ]
    assert lines[-1] == "Shown: 10 of the 99 slides that move."
    assert latex(trace[5]) == r"\text{slide 5: } 6 \text{ from } (0, 94) \text{ to } (0, 99)"


def test_latex_has_titles_and_escapes_entries():
    assert re.findall(r"\\text{(.*?)}", latex(nps_trace([[2, 1]]))) == [
        *("start", "slide 1", "Slides that move nothing are left out.")
    ]
    assert r"\texttt{50\symbol{37}}" in latex(nps_trace([["50%"]])[0])


def test_outside_a_notebook_a_trace_is_text():
    from sage.repl.rich_output import get_display_manager

    assert nps_trace([[2, 1]])._rich_repr_(get_display_manager()) is None
