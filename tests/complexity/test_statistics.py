"""Entry counts, the drop function, exchange numbers, and the average in any order."""

import json
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import (
    QQ,
    ZZ,
    Integer,
    Partition,
    StandardTableaux,
    Tableau,
    binomial,
    factorial,
    matrix,
)
from support import DATA, run_python, shapes, shapes_up_to

from sage_nps import (
    TooLargeError,
    kernel,
    limits,
    nps_distribution,
    nps_drop_function,
    nps_entry_counts,
    nps_exchange_numbers,
    nps_random_tableau,
)
from sage_nps import nps_average_complexity as average
from sage_nps.complexity import entry_counts
from sage_nps.complexity.distribution import drop_distances
from sage_nps.inputs.fillings import as_order

# "orders" is by brute force, the rest from separate programs. "counts_mod" is modulo 2^61 - 1.
VALUES = json.loads((DATA / "statistics_values.json").read_text())
SKEWED = [[1, 2, 5, 7], [3, 4, 6]]


def slow(shape):
    return pytest.param(shape, marks=pytest.mark.slow)


def named(case):
    return str(case["shape"][:3])


def by_brute_force(order):
    """Count the ends of slides by (entry, cell), and the exchanges by (smaller, larger)."""
    cells = sorted(order.cells(), key=order.entry, reverse=True)
    near = {(i, j): [x for x in [(i, j), (i + 1, j), (i, j + 1)] if x in cells] for i, j in cells}
    drops, exchanges = Counter(), Counter()
    for word in permutations(range(1, len(cells) + 1)):
        entry = dict(zip(cells, word))
        for here in cells:
            while (there := min(near[here], key=entry.get)) != here:
                exchanges[entry[there], entry[here]] += 1
                entry[here], entry[there], here = entry[there], entry[here], there
            drops[entry[here], here] += 1
    return drops, exchanges


@pytest.mark.parametrize("shape", [*shapes_up_to(6, smallest=1), slow((4, 3))], ids=str)
def test_every_order_against_brute_force(shape):
    n = sum(shape)
    for order in StandardTableaux(list(shape)):
        drops, exchanges = by_brute_force(order)
        numbers = nps_exchange_numbers(shape, order)
        assert exchanges == {
            (a, b): m for a, m in enumerate(numbers, 1) for b in range(a + 1, n + 1) if m
        }
        for b in range(1, n + 1):
            expected = [[drops[b, (i, j)] for j in range(row)] for i, row in enumerate(shape)]
            assert nps_drop_function(shape, b, order) == Tableau(expected)
        mean = QQ(sum(exchanges.values())) / factorial(n)
        assert average(shape, order=order) == average(shape, "enumeration", order=order) == mean


@pytest.mark.parametrize("case", VALUES["orders"], ids=named)
def test_small_reference_values(case):
    shape, order = case["shape"], case["order"]
    assert average(shape, order=order) == QQ(case["average"])
    numbers = nps_exchange_numbers(shape, order)
    assert numbers == tuple(case["exchange_numbers"]) and {*map(type, numbers)} == {Integer}
    for b, expected in enumerate(case["drop"], 1):
        drops = nps_drop_function(shape, b, order)
        assert drops == Tableau(expected) and {*map(type, drops.entries())} == {Integer}


@pytest.mark.parametrize("case", VALUES["exchange_numbers"], ids=named)
def test_large_exchange_numbers(case):
    fillings = factorial(sum(case["shape"]))
    expected = tuple(QQ(m) * fillings for m in case["exchange_numbers_over_n_factorial"])
    assert nps_exchange_numbers(case["shape"]) == expected


@pytest.mark.parametrize("case", VALUES["entry_counts"], ids=named)
def test_large_entry_counts(case):
    counts = nps_entry_counts(case["shape"], *case["cell"])
    assert list(counts) == list(range(case["smallest_entry"], case["largest_entry"] + 1))
    assert {k: counts[int(k)] % (2**61 - 1) for k in case["counts_mod"]} == case["counts_mod"]
    total = sum(k * count for k, count in counts.items())
    assert total % (2**61 - 1) == case["sum_of_k_times_count_mod"]


def test_the_determinant_on_every_cell_of_small_shapes():
    for shape in map(Partition, shapes_up_to(9, smallest=1)):
        for cell in shape.cells():
            expected = shape.nps_entry_counts(*cell, "lattice")
            assert list(shape.nps_entry_counts(*cell).items()) == list(expected.items())


@given(shapes(6, 7, smallest=1) | shapes(2, 50, smallest=1) | shapes(30, 2, smallest=1), st.data())
def test_the_determinant_on_random_shapes(shape, data):
    cell = data.draw(st.sampled_from(Partition(shape).cells()))
    assert nps_entry_counts(shape, *cell) == nps_entry_counts(shape, *cell, "lattice")


@pytest.mark.parametrize(
    "shape",
    [slow((11,) * 11), (14, 12, 12, 7, 5, 5, 2, 1), slow((60, 30, 10)), (20, 2) + (1,) * 25],
    ids=len,
)
def test_the_two_polynomial_routes_agree(shape):
    n, cells = sum(shape), Partition(shape).cells()
    numbers = nps_exchange_numbers(shape)
    assert sum((n - a) * m for a, m in enumerate(numbers, 1)) == factorial(n) * average(shape)
    distances = []
    for b in range(1, n + 1):
        drops = nps_drop_function(shape, b)
        assert sum(drops.entries()) == factorial(n)
        distances.append(sum((i + j) * drops[i][j] for i, j in cells))
    assert numbers == tuple(y - x for x, y in zip(distances, distances[1:]))


@pytest.mark.parametrize("shape", [(4, 4, 3), (19, 3), (30, 1, 1)], ids=str)
def test_the_exponential_route_also_beyond_64_bits(shape):
    distances = drop_distances(shape, as_order(shape, "column"), None)
    assert nps_exchange_numbers(shape) == tuple(y - x for x, y in zip(distances, distances[1:]))
    order = nps_random_tableau(shape, seed=1)
    law = nps_distribution(shape, order)
    assert average(shape, order=order) == law.derivative()(1) / law(1)


@pytest.mark.parametrize("shape, c", [((4, 3, 1), 0), ((3, 3, 2), -1), ((5, 2), 2)], ids=str)
def test_the_determinant_of_the_manual(shape, c):
    ring, rows, n = QQ["t, z"], range(len(shape)), sum(shape)
    t, z = ring.gens()

    def entry(d, bar):
        terms = (t**s * (1 - t) ** (d - s) * z ** (s > bar) * binomial(d, s) for s in range(d + 1))
        return sum(terms) / factorial(d) if d >= 0 else 0

    m = matrix(ring, [[entry(shape[a] - a + b, c + b) for b in rows] for a in rows])
    expected = 0
    for tableau in StandardTableaux(list(shape)):
        for k in range(n + 1):
            mu = tableau.restriction_shape(k)
            beyond = sum(mu.get_part(a) - a > c for a in rows)
            expected += binomial(n, k) * t**k * (1 - t) ** (n - k) * z**beyond
    assert m.det() * factorial(n) == expected


def test_a_diagonal_is_computed_once_and_old_ones_are_dropped(monkeypatch):
    calls, compiled = [], kernel.diagonal_residues
    monkeypatch.setattr(entry_counts, "_kept", {})
    monkeypatch.setattr(kernel, "diagonal_residues", lambda *x: calls.append(x) or compiled(*x))
    shape = (7, 6, 4, 4)
    first = nps_entry_counts(shape, 1, 2, threads=1)
    expected, calls[:] = dict(first), []
    first.clear()
    assert nps_entry_counts(shape, 1, 2) == expected
    assert nps_entry_counts(shape, 2, 3) == nps_entry_counts(shape, 2, 3, "lattice")
    assert nps_entry_counts(Partition(shape).conjugate(), 2, 1) == expected and not calls
    monkeypatch.setattr(entry_counts, "_KEPT_BYTES", 1)
    nps_entry_counts(shape, 1, 1)
    assert calls and len(entry_counts._kept) == 1


@pytest.mark.parametrize(
    "name, call",
    [
        ("diagonal_residues", lambda: nps_entry_counts([5] * 5, 2, 2)),
        ("coefficient_residues", lambda: nps_exchange_numbers([5] * 5)),
    ],
)
def test_a_wrong_residue_is_noticed(monkeypatch, name, call):
    compiled = getattr(kernel, name)

    def wrong(*arguments):
        rows = compiled(*arguments)
        rows[0][:] = type(rows[0])("q", [x + 1 for x in rows[0]])
        return rows

    monkeypatch.setattr(entry_counts, "_kept", {})
    monkeypatch.setattr(kernel, name, wrong)
    with pytest.raises(ArithmeticError, match="disagree"):
        call()


def test_other_threads_and_executors_change_nothing(monkeypatch):
    def results(**where):
        monkeypatch.setattr(entry_counts, "_kept", {})
        shape = [12, 11, 11, 9, 9, 5, 2]
        numbers = nps_exchange_numbers(shape, **where), nps_entry_counts(shape, 3, 3, **where)
        return numbers, nps_drop_function(shape, 30, **where), nps_drop_function([4, 3], 5, SKEWED)

    with ThreadPoolExecutor(2) as pool:
        assert results(threads=1) == results(executor=pool) == pool.submit(results).result()


def test_an_order_is_read_once():
    assert average([4, 3], order=iter(SKEWED)) == QQ(4049) / 840
    assert average([4, 3], "enumeration", order=map(iter, SKEWED)) == QQ(4049) / 840
    assert nps_exchange_numbers([4, 3], iter(SKEWED)) == nps_exchange_numbers([4, 3], SKEWED)
    assert nps_drop_function([4, 3], 6, iter(SKEWED)) == nps_drop_function([4, 3], 6, SKEWED)


def test_row_order_as_a_tableau_takes_polynomial_time():
    order = [range(8 * i + 1, 8 * i + 9) for i in range(8)]
    assert average([8] * 8, "hook_expansion", order=order) == average([8] * 8)


def test_the_smallest_and_thinnest_shapes():
    assert nps_exchange_numbers([]) == nps_exchange_numbers([1]) == ()
    assert average([], order=[]) == 0
    assert nps_exchange_numbers([300]) == (factorial(300) // 2,) * 299
    assert nps_entry_counts([10**5], 0, 77) == {78: 1}
    assert nps_entry_counts([5000, 1], 1, 0) == dict.fromkeys(ZZ.range(2, 5002), 1)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: nps_drop_function([3, 2], 6), "from 1 to the number of cells, 5, not 6"),
        (lambda: nps_drop_function([], 1), "number of cells, 0"),
        (lambda: nps_drop_function([3, 2], 2.5), "must be an integer"),
        (lambda: nps_drop_function([3, 2], 2, "rows"), "unknown order 'rows'"),
        (lambda: nps_exchange_numbers([1], "rows"), "unknown order 'rows'"),
        (lambda: nps_exchange_numbers([3, 2], None), "unknown order None"),
        (lambda: nps_exchange_numbers([3, 2], SKEWED), "differs from the shape"),
        (lambda: average([10**30], order="diagonal"), "unknown order"),
        (lambda: average([4, 3], "two_row", order=SKEWED), "needs column or row order"),
        (lambda: nps_entry_counts([3, 2], 0, 0, "fast"), "'determinant', 'lattice'"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: nps_entry_counts([10**400] * 2, 1, 1),
        lambda: nps_entry_counts([200] * 200, 3, 3),
        lambda: nps_entry_counts([10**6] * 2, 1, 3),
        lambda: nps_entry_counts([20] * 20, 3, 3, "lattice"),
        lambda: nps_entry_counts([10**30], 0, 0),
        lambda: nps_drop_function([10**400] * 2, 1),
        lambda: nps_drop_function([1000] * 1000, 1),
        lambda: nps_drop_function([100] * 100, 5000),
        lambda: nps_exchange_numbers([10**400] * 2),
        lambda: nps_exchange_numbers([500] * 500),
        lambda: average([6] * 6, order=nps_random_tableau([6] * 6, seed=1)),
    ],
)
def test_refusals(call):
    with pytest.raises(TooLargeError, match="limit.*; use "):
        call()


def test_kept_diagonals_take_a_quarter_of_the_memory_at_most():
    with limits.change(memory=1000):
        assert entry_counts.kept_bytes() == 250


def test_a_kept_diagonal_is_not_refused():
    expected = nps_entry_counts([12] * 12, 5, 5)
    with limits.change(seconds=1e-3):
        assert nps_entry_counts([12] * 12, 5, 5) == expected


@pytest.mark.slow
def test_interrupts_and_the_fallback():
    program = """
import sys, time, warnings
warnings.simplefilter("ignore")
{}
import sage_nps
from cysignals.alarm import AlarmInterrupt, alarm
from sage_nps import nps_drop_function as drops, nps_exchange_numbers as numbers
order = sage_nps.nps_random_tableau([6, 5, 4, 3], seed=1)
side = 50 if sage_nps.kernel.COMPILED else 18
for call in (
    lambda: sage_nps.nps_entry_counts([side] * side, 9, 9),
    lambda: drops([side // 5 * 4] * (side // 5 * 4), side**2 // 3),
    lambda: numbers([6, 5, 4, 3], order),
):
    started = time.process_time()
    try:
        alarm(0.2)
        call()
    except AlarmInterrupt:
        print(time.process_time() - started < 2)
print(drops([5, 4, 4, 1], 7), numbers([5, 4, 4, 1]), numbers([3, 2], [[1, 2, 5], [3, 4]]))
"""
    compiled = run_python(program.format(""))
    assert compiled.split()[:3] == ["True"] * 3
    assert run_python(program.format("sys.modules['sage_nps.kernel.slides'] = None")) == compiled
