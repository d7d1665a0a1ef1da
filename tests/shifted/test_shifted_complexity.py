from math import factorial

import pytest
from hypothesis import given
from sage.all import QQ, ZZ
from shifted_support import (
    REFERENCE,
    all_fillings_at_once,
    by_definition,
    cells,
    strict_shapes,
    strict_shapes_up_to,
)

from sage_nps import shifted


@pytest.mark.parametrize("known", REFERENCE["shapes"], ids=lambda known: str(known["shape"]))
def test_reference_values(known):
    average = shifted.nps_average_complexity(known["shape"])
    worst = shifted.nps_worst_complexity(known["shape"])
    assert (average, worst) == (QQ(known["average"]), known["worst"])
    assert (average.parent(), worst.parent()) == (QQ, ZZ)
    if "worst_filling" in known:
        assert shifted.nps_worst_tableau(known["shape"]) == known["worst_filling"]


@pytest.mark.parametrize("size", [*range(12), pytest.param(12, marks=pytest.mark.slow)])
def test_against_all_fillings(size):
    for shape in strict_shapes_up_to(size, size):
        counts, totals, mosts = zip(*all_fillings_at_once(shape))
        assert len(set(counts)) == 1 and sum(counts) == factorial(size)
        assert shifted.nps_average_complexity(shape) == QQ(sum(totals)) / factorial(size)
        assert shifted.nps_worst_complexity(shape) == max(mosts)


def test_column_order_has_the_same_worst_case_and_first_fails_where_the_manual_says():
    not_uniform, other_average = [], []
    for shape in [*strict_shapes_up_to(10), (5, 4, 3, 1)]:
        counts, totals, mosts = zip(*all_fillings_at_once(shape, key=lambda cell: cell[::-1]))
        assert shifted.nps_worst_complexity(shape) == max(mosts)
        if len(set(counts)) > 1:
            not_uniform.append((list(shape), sorted(counts)))
        if shifted.nps_average_complexity(shape) != QQ(sum(totals)) / sum(counts):
            other_average.append(shape)
    [known] = REFERENCE["column_order"]
    assert not_uniform[0] == (known["shape"], known["hits"])
    assert other_average == [(5, 4, 3, 1)]


@given(strict_shapes(9, 25))
def test_the_worst_filling_sends_each_entry_as_far_as_it_can_go(shape):
    bound = sum(
        max(a + b for a, b in cells(shape) if a >= i and b >= j) - i - j for i, j in cells(shape)
    )
    rows = shifted.nps_worst_tableau(shape)
    assert type(rows) is list and tuple(map(len, rows)) == shape
    assert sorted(entry for row in rows for entry in row) == list(range(1, sum(shape) + 1))
    assert by_definition(rows)[1] == shifted.nps_worst_complexity(shape) == bound


def test_large_shapes():
    rows = 10**5
    # On a staircase each entry can reach the last cell.
    assert shifted.nps_worst_complexity(range(rows, 0, -1)) == (rows - 1) * rows * (rows + 1) // 2
    assert shifted.nps_average_complexity([10**20]) == QQ(10**20 * (10**20 - 1)) / 4
    shape = range(600, 0, -3)
    worst = shifted.nps_worst_tableau(shape)
    assert shifted.nps_exchanges(worst) == shifted.nps_worst_complexity(shape)
