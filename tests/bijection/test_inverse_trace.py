"""The steps of the inverse against the slides, and against the rule that the manual states."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import Tableau, dumps, loads
from support import fillings

from sage_nps import nps_bijection, nps_inverse_trace, nps_trace

PAPER = [[12, 7, 5, 1], [2, 10, 9, 11], [13, 4], [8], [6], [3]]


@given(fillings(5, 5), st.sampled_from(["column", "row"]))
def test_the_steps_undo_the_slides(rows, order):
    slides, trace = nps_trace(rows, order), nps_inverse_trace(*nps_bijection(rows, order), order)
    assert len(trace) == len(slides) and trace.filling().to_list() == rows
    for step, slide in zip(trace, slides[::-1]):
        assert (step.entry, step.path) == (slide.entry, slide.path[::-1])
        assert step == trace[step.number] == loads(dumps(step))
        if slide.number:
            earlier = slides[slide.number - 1]
            assert (step.tableau, step.hook_tableau) == (earlier.tableau, earlier.hook_tableau)
        (i, j), hooks = slide.path[0], slide.hook_tableau
        if order == "column":
            named = [(a, j + row[j]) for a, row in enumerate(hooks) if a >= i and row[j:] >= (0,)]
        else:
            named = [(i - value, b) for b, value in enumerate(hooks[i]) if b >= j and value <= 0]
        assert step.candidates == named and step.path[0] in named


@given(fillings(6, 6))
def test_the_winner_has_the_way_furthest_to_the_upper_right(rows):
    tableau, hooks = nps_bijection(rows)
    for step in nps_inverse_trace(tableau, hooks):
        i, j = step.path[-1]

        def turns(cell, T=tableau, i=i, j=j):
            """The way, read from its start: 2 for a step right, 0 for one down, 1 for its end."""
            (a, b), way = cell, [1]
            while (a, b) != (i, j):
                is_left = a == i or (b > j and T[a][b - 1] > T[a - 1][b])
                a, b, way = a - (not is_left), b - is_left, [2 * is_left, *way]
            return way

        assert step.path[0] == max(step.candidates, key=turns)
        tableau = step.tableau


def test_text():
    lines = repr(Tableau(PAPER).nps_sort().nps_inverse_trace(nps_bijection(PAPER)[1])).splitlines()
    assert lines[0] == "NPS inverse trace in column order: 13 steps"
    assert lines[2].endswith("(0, 1) -> (0, 0); candidates (1, 3), (5, 0)")
    assert lines[8] == " 13?              |   0" and lines[-9] == "result"


def test_a_large_trace_prints_abridged():
    lines = repr(nps_inverse_trace(*nps_bijection([range(900, 0, -1)]))).splitlines()
    assert lines[1].startswith("step 0: 900 goes back (0, 899) -> (0, 898) -> ... -> (0, 0)")
    assert len(lines) == 12 and lines[-1] == "Shown: 10 of the 899 steps that move."


@pytest.mark.parametrize("rows", [[], [[1]], [["a", "b"], ["c"]], [range(1, 50)]], ids=str)
def test_a_trace_in_which_nothing_moves(rows):
    trace = nps_inverse_trace(*nps_bijection(rows))
    assert "Shown" not in repr(trace) and len(trace.animate()) == 1 and trace._latex_()


def test_bad_input_is_refused_at_once():
    with pytest.raises(ValueError, match="must rise along rows"):
        nps_inverse_trace([[2, 1]], [[0, 0]])
    with pytest.raises(ValueError, match="outside its range"):
        nps_inverse_trace([[1, 2]], [[2, 0]])
    with pytest.raises(ValueError, match="only for the orders"):
        nps_inverse_trace([[1, 2]], [[0, 0]], [[1, 2]])
    with pytest.raises(IndexError, match="no step 2"):
        nps_inverse_trace([[1, 2]], [[0, 0]])[2]
