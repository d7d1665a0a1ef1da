"""The shifted bijection: on all small fillings, and by round trips both ways."""

import random
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from shifted_support import (
    REFERENCE,
    by_definition,
    cells,
    plain,
    shifted_fillings,
    strict_shapes,
    strict_shapes_up_to,
)
from support import fill, slow_above

from sage_nps import TooLargeError, limits, shifted


def hook(shape, i, j):
    return [(a, b) for a, b in cells(shape) if a == i and b >= j or b == j and a >= i or a == j + 1]


@pytest.mark.parametrize("shape", slow_above(6, strict_shapes_up_to(8)), ids=str)
def test_every_filling(shape):
    hooks, images = [set(hook(shape, *cell)) for cell in cells(shape)], set()
    for word in permutations(range(1, sum(shape) + 1)):
        rows = fill(shape, word)
        tableau, tabloid = shifted.nps_bijection(rows)
        named = [cell for row in tabloid for cell in row]
        assert all(cell in own for cell, own in zip(named, hooks))
        assert plain(tableau) == by_definition(rows)[0]
        assert shifted.nps_inverse(tableau, tabloid) == rows
        images.add((*map(tuple, plain(tableau)), *named))
    tableaux = {image[: len(shape)] for image in images}
    assert len(images) == len(tableaux) * np.prod([len(own) for own in hooks])


@pytest.mark.parametrize("known", REFERENCE["bijection"])
def test_reference_values(known):
    tableau, tabloid = shifted.nps_bijection(known["filling"])
    assert plain(tableau) == known["tableau"]
    assert [list(map(list, row)) for row in tabloid] == known["tabloid"]
    assert shifted.nps_hook_tableau(known["filling"]) == tabloid


@given(strict_shapes(12, 16), st.randoms(use_true_random=True))
def test_every_pair_comes_from_a_filling(shape, draw):
    tableau = shifted.nps_random_tableau(shape, seed=draw.getrandbits(30))
    tabloid = fill(shape, [draw.choice(hook(shape, *cell)) for cell in cells(shape)])
    assert shifted.nps_bijection(shifted.nps_inverse(tableau, tabloid)) == (tableau, tabloid)


@pytest.mark.parametrize("shape", [range(100, 0, -1), range(80, 40, -1), [300, 299, 5]], ids=str)
def test_large_round_trips(shape):
    rows = fill(shape, random.Random(1).sample(range(1, sum(shape) + 1), sum(shape)))
    tableau, tabloid = shifted.nps_bijection(rows)
    assert tableau == shifted.nps_sort(rows) and shifted.nps_inverse(tableau, tabloid) == rows


@given(shifted_fillings())
def test_only_the_order_of_the_entries_counts(rows):
    words = [[f"w{entry:02}" for entry in row] for row in rows]
    tableau, tabloid = shifted.nps_bijection(words)
    assert tabloid == shifted.nps_hook_tableau(rows)
    assert shifted.nps_inverse(tableau, [np.array(row) for row in tabloid]) == words


@pytest.mark.parametrize(
    "tabloid, error, message",
    [
        ([[(0, 0), (0, 1), (0, 2)], [(0, 1), (1, 2)]], ValueError, r"\(1, 1\) .* names \(0, 1\)"),
        ([[(1, 0), (0, 1), (0, 2)], [(1, 1), (1, 2)]], ValueError, r"\(0, 0\) .* names \(1, 0\)"),
        ([[(0, 0), (1, 2), (0, 2)], [(1, 1), (1, 2)]], ValueError, r"\(0, 1\) .* not in its hook"),
        ([[(0, 0), (0, 1), (0, 3)], [(1, 1), (1, 2)]], ValueError, r"\(0, 2\) .* not in its hook"),
        ([[(0, 0), (0, 1), (0, 2)], [(1, 1)]], ValueError, r"only one has the cell \(1, 2\)"),
        ([[(0, 0), (0, 1)], [(1, 1), (1, 2)]], ValueError, r"only one has the cell \(0, 2\)"),
        ([[(0, 0), (0, 1), (0, 2)]], ValueError, r"only one has the cell \(1, 1\)"),
        ([[(0, 0), (0, 1), (0, 2)], [(1, 1), (1,)]], ValueError, r"\(1, 2\) .* must name a cell"),
        ([[(0, 0), (0, 1), (0, 2)], [(1, 1), (1, 2.5)]], TypeError, r"coordinate in cell \(1, 2\)"),
        ([[0, 0, 0], [0, 0]], TypeError, r"cell \(0, 0\)"),
    ],
)
def test_a_bad_tabloid_names_the_cell(tabloid, error, message):
    with pytest.raises(error, match=message):
        shifted.nps_inverse([[1, 2, 3], [4, 5]], tabloid)


def test_a_tableau_that_is_not_sorted():
    with pytest.raises(ValueError, match=r"falls from cell \(0, 1\) to cell \(1, 1\)"):
        shifted.nps_inverse([[1, 3], [2]], [[(0, 0), (0, 1)], [(1, 1)]])


def test_long_work_is_refused():
    row = list(range(1, 20000))
    with limits.change(seconds=0.1):
        with pytest.raises(TooLargeError):
            shifted.nps_bijection([row[::-1]])
        with pytest.raises(TooLargeError):
            shifted.nps_inverse([row], [[(0, j) for j in range(len(row))]])
