import json
from collections import Counter
from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, ZZ, Partition, StandardTableaux, prod
from support import DATA, REFERENCE, by_definition, fill, shapes, shapes_up_to

from sage_nps import TooLargeError, kernel, limits, nps_distribution, nps_variance
from sage_nps.complexity.distribution import (
    choose_method,
    count_patterns,
    counts_by_patterns,
    hook_counts,
    taylor_by_patterns,
)
from sage_nps.inputs.fillings import as_order
from sage_nps.kernel.diagrams import conjugate

# From a separate program, on FLINT's polynomials.
VALUES = json.loads((DATA / "distribution_values.json").read_text())


def quiet(done):
    pass


def by_states(shape, order):
    return kernel.distribution(shape, as_order(shape, order), None)


def variance_of(counts):
    total = sum(counts)
    mean = QQ(sum(e * count for e, count in enumerate(counts))) / total
    return sum(count * (e - mean) ** 2 for e, count in enumerate(counts)) / total


@pytest.mark.parametrize("case", REFERENCE["distributions"], ids=lambda case: str(case["shape"]))
def test_reference_values(case):
    assert nps_distribution(case["shape"]).parent() is ZZ["q"]
    assert nps_distribution(case["shape"]).list() == case["coefficients"]


@pytest.mark.parametrize("order", ["column", "row", [[1, 2, 5], [3, 4, 6], [7]]], ids=str)
def test_against_sorting_every_filling(order):
    shape = (3, 3, 1)
    counts = Counter(by_definition(fill(shape, word), order)[2] for word in permutations(range(7)))
    assert nps_distribution(shape, order).dict() == counts
    variance = nps_variance(shape, order)
    assert variance.parent() is QQ
    assert variance == variance_of([counts[e] for e in range(max(counts) + 1)])


@pytest.mark.parametrize(
    "case",
    [pytest.param(x, marks=[pytest.mark.slow] * (len(x["shape"]) > 4)) for x in VALUES],
    ids=lambda case: f"{case['shape']} {case['order']}",
)
def test_values_of_a_separate_program(case):
    assert nps_variance(case["shape"], case["order"]) == QQ(case["variance"])
    if "counts" in case:
        assert nps_distribution(case["shape"], case["order"]).list() == case["counts"]


def test_patterns_against_sorting_every_filling():
    for shape in shapes_up_to(6):
        words = permutations(range(sum(shape)))
        counts = Counter(by_definition(fill(shape, word), "row")[2] for word in words)
        assert dict(enumerate(counts_by_patterns(shape, quiet))) == counts


@settings(max_examples=25)
@given(shapes(4, 4).filter(lambda shape: sum(shape) <= 12), st.sampled_from(["column", "row"]))
def test_patterns_against_states(shape, order):
    lines, counts = shape if order == "row" else conjugate(shape), by_states(shape, order)
    assert counts_by_patterns(lines, quiet) == counts
    shifted = ZZ["q"](counts)(ZZ["q"]([1, 1]))
    assert taylor_by_patterns(lines, quiet) == (shifted[0], shifted[1], shifted[2])
    assert nps_variance(shape, order) == variance_of(counts)


def test_long_runs_of_equal_letters():
    assert counts_by_patterns((19, 2), quiet) == by_states((19, 2), "row")


def test_the_pfaffian_counts_the_patterns_that_the_sweep_meets():
    for shape in [*shapes_up_to(8, smallest=1), (5, 4, 2, 2, 1)]:
        reports = []
        taylor_by_patterns(shape, reports.append)
        count = count_patterns(shape)
        assert reports == [k / count for k in range(1, count)]


@pytest.mark.parametrize("arm, leg", [(0, 0), (4, 0), (0, 3), (1, 1), (3, 2), (2, 4)])
def test_hooks_in_every_order(arm, leg):
    shape = (arm + 1,) + (1,) * leg
    for order in StandardTableaux(shape):
        counts = by_states(shape, order)
        assert nps_distribution(shape, order).list() == counts
        assert nps_variance(shape, order) == variance_of(counts)


def test_a_large_hook():
    shape, reports = Partition([41] + [1] * 25), []
    distribution = ZZ["q"](hook_counts(40, 25, reports.append))
    assert reports == sorted(reports) and reports[-1] == 1
    assert distribution.derivative()(1) / ZZ(66).factorial() == shape.nps_average_complexity()
    assert variance_of(distribution.list()) == shape.nps_variance()
    n = ZZ(10) ** 400
    assert nps_variance([n]) == n * (n - 1) * (2 * n + 5) / 72


def test_the_empty_shape():
    assert (nps_distribution([]), nps_variance([])) == (1, 0)


def test_row_and_column_order_are_known_as_tableaux_too():
    rows = fill((20, 20), range(1, 41))
    expected = nps_distribution([20, 20], "row")
    assert nps_distribution([20, 20], iter(rows)) == expected
    assert nps_distribution([2] * 20, list(zip(*rows))) == expected
    rows[0][-1], rows[1][0] = rows[1][0], rows[0][-1]
    with pytest.raises(TooLargeError, match="use nps_simulate"):
        nps_variance([20, 20], rows)


@pytest.mark.parametrize("function", [nps_distribution, nps_variance])
@pytest.mark.parametrize("shape", [[3, 1], [3, 2]], ids=str)
def test_a_wrong_order_is_refused_by_every_method(function, shape):
    with pytest.raises(ValueError, match="unknown order"):
        function(shape, "diagonal")
    with pytest.raises(ValueError, match="shape"):
        function(shape, [[1, 2]])


def method(shape, whole=True):
    try:
        return choose_method(shape, conjugate(shape), whole)
    except TooLargeError:
        return None


@pytest.mark.skipif(not kernel.COMPILED, reason="the manual gives the compiled kernel's reach")
@pytest.mark.slow
def test_the_choice_and_the_reach_are_as_the_manual_says(monkeypatch):
    monkeypatch.setattr(limits, "free_memory", lambda: float("inf"))
    assert (method((10, 10)), method((2,) * 10)) == ("states", "patterns")
    assert all(map(method, shapes_up_to(22, smallest=22)))
    assert all(method(shape, whole=False) for shape in shapes_up_to(23, smallest=23))
    assert method((1200,)) == "hook" and not method((1300,))
    for whole, rows, columns in [
        *((True, 100, 2), (True, 25, 3), (True, 12, 4), (True, 7, 5)),
        *((False, 905, 2), (False, 64, 3), (False, 18, 4), (False, 6, 6)),
    ]:
        assert method((columns,) * rows, whole) and not method((columns,) * (rows + 1), whole)
    assert method((13, 13)) and not method((14, 14))
    assert all(choose_method(shape, None, True) for shape in shapes_up_to(17, smallest=17))


@pytest.mark.parametrize("order", ["column", "row"])
def test_mean_degree_and_constant_term(order):
    for shape in map(Partition, [*shapes_up_to(10), (4, 4, 4, 4), (20, 3), (25, 1, 1)]):
        distribution = shape.nps_distribution(order)
        assert distribution(1) == ZZ(shape.size()).factorial()
        assert distribution.derivative()(1) / distribution(1) == shape.nps_average_complexity()
        assert distribution.degree() == shape.nps_worst_complexity()
        assert distribution[0] == shape.dimension()


def test_one_row_counts_inversions():
    assert nps_distribution([40]) == prod(ZZ["q"]([1] * k) for k in range(1, 41))


def test_the_fixed_limit_on_cells():
    with pytest.raises(TooLargeError, match="fixed limit of 32768 cells; use nps_simulate"):
        nps_distribution([10**6])
