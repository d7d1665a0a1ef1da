import json
from collections import Counter
from itertools import permutations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, ZZ, Partition, StandardTableaux, prod
from support import DATA, REFERENCE, by_definition, fill, shapes, shapes_up_to

from sage_nps import (
    TooLargeError,
    kernel,
    limits,
    nps_distribution,
    nps_random_tableau,
    nps_variance,
)
from sage_nps.complexity.distribution import (
    count_patterns,
    hook_counts,
    sweep_cost,
)
from sage_nps.inputs.fillings import as_order
from sage_nps.kernel.diagrams import conjugate
from sage_nps.kernel.plain import orders

# From a separate program, on FLINT's polynomials.
VALUES = json.loads((DATA / "distribution_values.json").read_text())


def by_sweep(shape, order):
    return kernel.distribution(shape, as_order(shape, order))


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


def test_all_small_shapes_against_sorting_every_filling():
    for shape in shapes_up_to(6):
        for order in "row", nps_random_tableau(shape, seed=1):
            words = permutations(range(sum(shape)))
            counts = Counter(by_definition(fill(shape, word), order)[2] for word in words)
            assert dict(enumerate(by_sweep(shape, order))) == counts


@settings(max_examples=25)
@given(shapes(5, 5, smallest=1).filter(lambda shape: sum(shape) <= 12), st.integers())
def test_any_order_against_the_average_and_the_plain_sweep(shape, seed):
    order = nps_random_tableau(shape, seed=seed)
    distribution = nps_distribution(shape, order)
    assert distribution.list() == orders.distribution(shape, as_order(shape, order))
    mean = distribution.derivative()(1) / distribution(1)
    # The exchange numbers come from following every standard filling, and not from the sweep.
    numbers = Partition(shape).nps_exchange_numbers(order)[::-1]
    assert mean * distribution(1) == sum(k * number for k, number in enumerate(numbers, 1))
    assert mean == Partition(shape).nps_average_complexity(order=order)
    assert nps_variance(shape, order) == variance_of(distribution.list())


@pytest.mark.parametrize("shape", [(2,) * 30, (3,) * 9, (300, 2), (2, 2) + (1,) * 300], ids=sum)
def test_long_numbers_and_more_than_255_rows(shape):
    for order in ["column", "row"] if sum(shape) > 300 else ["column"]:
        if sum(shape) < 100:
            counts = nps_distribution(shape, order).list()
            assert sum(counts) == ZZ(sum(shape)).factorial()
            assert nps_variance(shape, order) == variance_of(counts)
        wide = max(shape, tuple(map(int, Partition(shape).conjugate())))
        fillings, first, _ = kernel.distribution(wide, as_order(wide, "row"), False)
        assert QQ(first) / fillings == Partition(shape).nps_average_complexity()
        assert nps_variance(shape, order) > 0
    with pytest.raises(TooLargeError, match="255 rows or columns"):
        nps_variance([300, 2] + [1] * 300)


def test_the_pfaffian_counts_the_patterns():
    for shape in shapes_up_to(5, smallest=1):
        rows = [
            [row for row in product(range(length + 1), repeat=i + 1) if [*row] == sorted(row)]
            for i, length in enumerate(shape)
        ]
        valid = (
            all(x <= y for above, row in zip(b, b[1:]) for x, y in zip(row[1:], above))
            for b in product(*rows)
        )
        assert count_patterns(shape) == sum(valid)


@pytest.mark.skipif(not kernel.COMPILED, reason="this takes minutes in plain Python")
def test_a_sweep_that_outgrows_its_estimate_is_stopped():
    shape, order = (12, 12), nps_random_tableau([12, 12], seed=1)
    memory = 1.01 * sweep_cost(shape, as_order(shape, order), False)[1]
    with limits.change(memory=memory), pytest.raises(TooLargeError, match="needs over"):
        nps_variance(shape, order)


@pytest.mark.parametrize("arm, leg", [(0, 0), (4, 0), (0, 3), (1, 1), (3, 2), (2, 4)])
def test_hooks_in_every_order(arm, leg):
    shape = (arm + 1,) + (1,) * leg
    for order in StandardTableaux(shape):
        counts = by_sweep(shape, order)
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


@pytest.mark.parametrize("function", [nps_distribution, nps_variance])
@pytest.mark.parametrize("shape", [[3, 1], [3, 2]], ids=str)
def test_a_wrong_order_is_refused_by_every_method(function, shape):
    with pytest.raises(ValueError, match="unknown order"):
        function(shape, "diagonal")
    with pytest.raises(ValueError, match="shape"):
        function(shape, [[1, 2]])


def is_admitted(shape, whole, order="column"):
    if order == "column" and len(shape) > shape[0]:  # the sweep takes the transpose
        shape, order = conjugate(shape), "row"
    seconds, memory = sweep_cost(shape, as_order(shape, order), whole)
    return seconds <= 3600 and memory <= 2**32


@pytest.mark.skipif(not kernel.COMPILED, reason="the manual gives the compiled kernel's reach")
@pytest.mark.slow
def test_the_reach_is_as_the_manual_says():
    assert all(is_admitted(shape, True) for shape in shapes_up_to(29, smallest=29))
    assert all(is_admitted(shape, False) for shape in shapes_up_to(33, smallest=33))
    for shape in shapes_up_to(21, smallest=21):
        assert is_admitted(shape, True, nps_random_tableau(shape, seed=1))
    for whole, rows, columns in [
        *((True, 100, 2), (True, 26, 3), (True, 12, 4), (True, 6, 6), (True, 2, 17)),
        *((False, 1000, 2), (False, 66, 3), (False, 21, 4), (False, 6, 6), (False, 2, 21)),
    ]:
        assert is_admitted((columns,) * rows, whole), (rows, columns)
    for shape in [7] * 7, [100] * 100, [30, 30], [2] * 3000, [1300]:
        with pytest.raises(TooLargeError, match="use nps_simulate"):
            nps_distribution(shape)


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
