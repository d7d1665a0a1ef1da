import random
from collections import Counter
from itertools import permutations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import (
    Integer,
    Partition,
    Permutation,
    StandardTableau,
    StandardTableaux,
    Tableau,
    dumps,
    loads,
    set_random_seed,
)
from sage.all import TestSuite as SageSuite
from support import REFERENCE, by_definition, fill, fillings, run_python, shapes_up_to, slow_above

from sage_nps import (
    HookTableau,
    HookTableaux,
    nps_bijection,
    nps_exchanges,
    nps_inverse,
    nps_random_tableau,
    nps_sort,
)

both_orders = pytest.mark.parametrize("order", ["column", "row"])


@both_orders
@pytest.mark.parametrize("run", REFERENCE["runs"])
def test_reference_runs(run, order):
    filling, expected = Tableau(run["filling"]), run[order]
    assert filling.nps_sort(order).to_list() == expected["sorted"]
    assert filling.nps_hook_tableau(order).to_list() == expected["hook_tableau"]
    assert filling.nps_exchanges(order) == expected["exchanges"]
    assert nps_inverse(expected["sorted"], expected["hook_tableau"], order) == filling


@both_orders
@pytest.mark.parametrize("shape", slow_above(5, shapes_up_to(7)), ids=str)
def test_bijection_onto_all_pairs(shape, order):
    images = {}
    for word in permutations(range(1, sum(shape) + 1)):
        images[nps_bijection(fill(shape, word), order)] = fill(shape, word)
    pairs = list(product(StandardTableaux(list(shape)), HookTableaux(shape)))
    assert len(images) == len(pairs) == Integer(sum(shape)).factorial()
    for pair in pairs:
        assert nps_inverse(*pair, order).to_list() == images[pair]


@both_orders
@given(rows=fillings(9, 9))
def test_agrees_with_the_definition(rows, order):
    tableau, hooks = nps_bijection(rows, order)
    ours = tableau.to_list(), hooks.to_list(), nps_exchanges(rows, order)
    assert ours == by_definition(rows, order)
    assert hooks.norm() <= ours[2]


@given(rows=fillings(9, 9), seed=st.integers())
def test_any_standard_tableau_is_an_order(rows, seed):
    order = nps_random_tableau([len(row) for row in rows], seed=seed).to_list()
    ours = nps_sort(rows, order).to_list(), None, nps_exchanges(rows, order)
    assert ours == by_definition(rows, order)


@both_orders
@pytest.mark.parametrize(
    "shape",
    [[120] * 120, range(150, 0, -1), [3000, 2000, 5], [2] * 1500, [900] + [1] * 900],
    ids=["square", "staircase", "flat", "tall", "hook"],
)
def test_round_trips_on_large_shapes(shape, order):
    rows = fill(shape, random.Random(1).sample(range(1, sum(shape) + 1), sum(shape)))
    tableau, hooks = nps_bijection(rows, order)
    assert tableau.is_standard()
    hooks.check()
    assert tableau.nps_inverse(hooks, order).to_list() == rows

    set_random_seed(1)
    pair = nps_random_tableau(shape), HookTableaux(shape).random_element()
    assert nps_inverse(*pair, order).nps_bijection(order) == pair


@pytest.mark.slow
def test_counts_pass_32_bits():
    n = 93000
    assert nps_exchanges([range(n, 0, -1)]) == n * (n - 1) // 2 > 2**32


@pytest.mark.slow
def test_a_long_hook_does_not_allocate_its_box():
    printed = run_python("""
import tracemalloc, sage_nps
n = 10**5
rows = [[2 * n + 1, *range(1, n + 1)], *([k] for k in range(n + 1, 2 * n + 1))]
tracemalloc.start()
for order in ("column", "row"):
    assert sage_nps.nps_inverse(*sage_nps.nps_bijection(rows, order), order).to_list() == rows
print(sage_nps.nps_exchanges(rows), tracemalloc.get_traced_memory()[1])
""")
    exchanges, peak = map(int, printed.split())
    assert exchanges == 10**5
    assert peak < 10**8


def test_result_types():
    tableau, hooks = nps_bijection([[2, 3], [1]])
    assert isinstance(tableau, StandardTableau) and isinstance(hooks, HookTableau)
    assert {type(x) for x in [*tableau.entries(), *hooks.entries(), hooks.norm()]} == {Integer}
    assert type(nps_exchanges([[2, 1]])) is Integer
    assert not isinstance(nps_sort([[2, 0], [1]]), StandardTableau)
    assert not isinstance(nps_inverse(tableau, hooks), StandardTableau)


@both_orders
@pytest.mark.parametrize("kind", [Integer, int, lambda k: Integer(k) if k < 4 else k])
def test_entries_of_either_kind_come_back_as_sage_integers(kind, order):
    plain = [[5, 1, 3], [2, 4]]
    rows = [[kind(entry) for entry in row] for row in plain]
    tableau, hooks = nps_bijection(rows, order)
    back = nps_inverse(tableau, hooks, order)
    assert tableau.to_list() == by_definition(plain, order)[0] and back.to_list() == plain == rows
    assert {type(entry) for entry in [*tableau.entries(), *back.entries()]} == {Integer}


def test_a_partition_is_filled_row_by_row():
    word = Permutation([5, 1, 3, 4, 2])
    for order in ("column", "row"):
        shape = Partition([3, 2])
        ours = shape.nps_sort(word, order), shape.nps_hook_tableau(list(word), order)
        assert ours == nps_bijection([[5, 1, 3], [4, 2]], order)


@pytest.mark.parametrize("shape", [[], [1], [3], [1, 1, 1], [3, 2], [2, 2, 1]], ids=str)
def test_hook_tableaux_are_a_sage_parent(shape):
    parent = HookTableaux(shape)
    SageSuite(parent).run(raise_on_failure=True)
    assert loads(dumps(parent)) is parent
    assert parent.cardinality() == len(set(parent)) == Partition(shape).hook_product(1)
    for element in parent:
        assert element in parent and element.to_list() in parent
        assert loads(dumps(element)) == element and loads(dumps(element)).parent() is parent
        assert element not in HookTableaux([4, 1])


def test_random_hook_tableaux_are_uniform():
    set_random_seed(0)
    counts = Counter(HookTableaux([2, 2]).random_element() for _ in range(2400))
    assert set(counts) == set(HookTableaux([2, 2]))
    assert sum((count - 200) ** 2 / 200 for count in counts.values()) < 31.3  # 11 degrees, 0.999
