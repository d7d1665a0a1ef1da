import copy
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import (
    CC,
    GF,
    QQ,
    RDF,
    RR,
    SR,
    ZZ,
    Infinity,
    NaN,
    Partition,
    Partitions,
    SkewPartition,
    SkewTableau,
    StandardTableau,
    Tableau,
    Tableaux,
    matrix,
    pi,
    sqrt,
    vector,
)
from support import fillings

import sage_nps
from sage_nps import HookTableau, HookTableaux, nps_bijection, nps_inverse, nps_sort

SHAPE_FUNCTIONS = [
    sage_nps.nps_average_complexity,
    sage_nps.nps_worst_complexity,
    sage_nps.nps_worst_tableau,
    sage_nps.nps_lower_bound,
    sage_nps.nps_distribution,
    sage_nps.nps_variance,
    lambda shape: sage_nps.nps_entry_counts(shape, np.int8(1), ZZ(0)),
    lambda shape: sage_nps.nps_random_tableau(shape, seed=np.int64(1)),
    lambda shape: sage_nps.nps_simulate(shape, ZZ(3), seed=ZZ(1)),
    HookTableaux,
]
FILLING_FUNCTIONS = [
    nps_sort,
    nps_bijection,
    sage_nps.nps_hook_tableau,
    sage_nps.nps_exchanges,
    sage_nps.nps_trace,
    lambda rows: nps_inverse(rows, [[0]]),
]


@pytest.mark.parametrize(
    "shape",
    [
        [3, 2, 1, 0, 0],
        (3, 2, 1),
        range(3, -1, -1),
        np.array([3, 2, 1], dtype=np.uint8),
        [np.int64(3), ZZ(2), QQ(1)],
        vector([3, 2, 1]),
        Partitions(6)([3, 2, 1]),
        Partitions(6, length=3)([3, 2, 1]),
        SkewPartition([[3, 2, 1], []]),
    ],
    ids=repr,
)
def test_spellings_of_a_shape(shape):
    for function in SHAPE_FUNCTIONS:
        assert function(shape) == function([3, 2, 1])


def test_small_numpy_integers_do_not_overflow():
    assert sage_nps.nps_worst_complexity(np.array([200, 200], dtype=np.uint8)) == 200**2


def test_the_empty_shape():
    empty = Partition([])
    for algorithm in (None, "hook_expansion", "two_row", "lattice", "enumeration"):
        assert empty.nps_average_complexity(algorithm) == 0
    assert empty.nps_worst_complexity() == empty.nps_lower_bound() == 0
    assert empty.nps_distribution() == 1
    assert empty.nps_simulate(2).counts == [0, 0]
    for order in ("column", "row"):
        assert nps_bijection([], order) == (StandardTableau([]), HookTableau([]))
        assert nps_inverse([], [], order) == empty.nps_worst_tableau() == Tableau([])
    assert empty.nps_random_tableau() == empty.nps_random_tableau("nps") == empty.nps_sort([])
    assert Tableau([]).nps_exchanges([]) == 0


@pytest.mark.parametrize(
    "rows",
    [
        ((4, 3), (2, 1)),
        [range(4, 2, -1), range(2, 0, -1), []],
        np.array([[4, 3], [2, 1]]),
        np.array([[4, 3], [2, 1]]).view(np.matrix),
        [np.array([4, 3], dtype=np.uint8), [ZZ(2), 1]],
        matrix([[4, 3], [2, 1]]),
        matrix(QQ, [[4, 3], [2, 1]]),
        matrix([[4, 3], [2, 1]], sparse=True),
        SkewTableau([[4, 3], [2, 1]]),
    ],
    ids=lambda rows: type(rows).__name__,
)
def test_spellings_of_a_filling(rows):
    tableau, hooks = nps_bijection(rows)
    assert (tableau, hooks) == nps_bijection([[4, 3], [2, 1]])
    assert isinstance(tableau, StandardTableau)
    assert {type(entry) for entry in tableau.entries()} == {type(ZZ(1))}


@given(
    rows=fillings(4, 4),
    relabel=st.sampled_from(
        [
            lambda k: k - 1,
            lambda k: ZZ(k) - 100,
            lambda k: QQ(k) / 7,
            lambda k: Fraction(k, 3),
            lambda k: RR(k).sqrt(),
            lambda k: float(k),
            lambda k: k + 2**32,
            lambda k: k + 2**200,
            lambda k: np.uint64(2**62 + k) if k % 2 else np.int64(2**62 + k),
            lambda k: f"{k:03}",
            lambda k: (k // 3, k % 3),
        ]
    ),
)
def test_only_the_order_of_the_entries_counts(rows, relabel):
    def relabelled(rows):
        return [[relabel(int(entry)) for entry in row] for row in rows]

    tableau, hooks = nps_bijection(rows)
    ours = nps_bijection(relabelled(rows))
    assert (ours[0].to_list(), ours[1]) == (relabelled(tableau), hooks)
    assert nps_inverse(*ours).to_list() == relabelled(rows)


def test_symbolic_and_infinite_entries():
    assert nps_sort([[Infinity, pi, sqrt(2), 2]]).to_list() == [[sqrt(2), 2, pi, Infinity]]
    assert nps_sort([[ZZ(10) ** 400, 0.5]]).to_list() == [[0.5, 10**400]]


def test_long_fillings_are_ranked_across_pieces():
    values = np.random.default_rng(0).permutation(40000).reshape(200, 200)
    assert sage_nps.nps_hook_tableau(values / 7) == sage_nps.nps_hook_tableau(values + 1)


def test_conventions_change_no_result():
    rows = [[5, 1, 3], [4, 2]]
    english = [result.to_list() for result in nps_bijection(rows)]
    try:
        Tableaux.options.convention = "French"
        assert [result.to_list() for result in nps_bijection(rows)] == english
    finally:
        Tableaux.options._reset()


def test_arguments_are_not_modified():
    arguments = [[[5, 1, 3], [4, 2]], [[1, 2, 3], [4, 5]], [[1, 0, 0], [1, 0]], [3, 2, 0]]
    rows, order, hooks, shape = before = copy.deepcopy(arguments)
    nps_sort(rows, order), list(sage_nps.nps_trace(rows)), nps_inverse(order, hooks, "row")
    for function in SHAPE_FUNCTIONS:
        function(shape)
    assert before == arguments


@pytest.mark.parametrize(
    "shape, error, message",
    [
        ([2, 3], ValueError, "row 0 has length 2 and row 1 has length 3"),
        ([2, 0, 1], ValueError, "must not rise"),
        ([2, -1], ValueError, "row 1 must be at least 0"),
        ([2.0, 1], TypeError, "row 0 must be an integer"),
        ([QQ(5) / 2], TypeError, "row 0 must be an integer"),
        ([SR(5) / 2], TypeError, "row 0 must be an integer"),
        ([GF(7)(3)], TypeError, "row 0 must be an integer"),
        ([True], TypeError, "row 0 must be an integer"),
        ("321", TypeError, "must be a list"),
        ({3, 2}, TypeError, "must be a list"),
        (ZZ(5), TypeError, "must be a list"),
        (SkewPartition([[3, 2], [1]]), ValueError, "skew"),
    ],
    ids=repr,
)
def test_bad_shapes(shape, error, message):
    for function in SHAPE_FUNCTIONS:
        with pytest.raises(error, match=message):
            function(shape)


def test_only_the_average_and_the_worst_case_take_a_symbolic_row():
    for function in set(SHAPE_FUNCTIONS) - {
        sage_nps.nps_average_complexity,
        sage_nps.nps_worst_complexity,
    }:
        with pytest.raises(TypeError, match="row 0 must be an integer"):
            function([SR.var("x")])


@pytest.mark.parametrize(
    "rows, error, message",
    [
        ([[1, 7], [7]], ValueError, r"7 is repeated, in cells \(0, 1\) and \(1, 0\)"),
        ([[2, 2.0]], ValueError, "repeated"),
        ([["a", "b"], ["a"]], ValueError, r"'a' is repeated, in cells \(0, 0\) and \(1, 0\)"),
        ([[1, "a"]], TypeError, r"cell \(0, 0\) and 'a' in cell \(0, 1\) do not compare"),
        ([[1, SR.var("x")]], ValueError, "do not compare"),
        ([[{1}, {2}]], ValueError, "do not compare"),
        ([[1, None]], ValueError, r"cell \(0, 1\) does not compare"),
        ([[1, 1j]], ValueError, r"cell \(0, 1\) does not compare"),
        ([[1, CC(1, 1)]], ValueError, r"cell \(0, 1\) does not compare"),
        *(
            (rows, ValueError, r"cell \(0, 0\) does not compare")
            for nan in (float("nan"), np.float32("nan"), RR("nan"), RDF("nan"), NaN)
            for rows in ([[nan]], [[nan, 1], [2]])
        ),
        ([[1], [2, 3]], ValueError, "must not rise"),
        ([[], [1]], ValueError, "must not rise"),
        (SkewTableau([[None, 1], [2]]), ValueError, "skew"),
        ([1, 2, 3], TypeError, "row 0 of .* must be a list"),
        (["ab"], TypeError, "row 0 of .* must be a list"),
        (None, TypeError, "must be a list"),
    ],
    ids=repr,
)
def test_bad_fillings(rows, error, message):
    for function in FILLING_FUNCTIONS:
        with pytest.raises(error, match=message):
            function(rows)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: nps_sort([[1]], "rows"), "choices are 'column', 'row' and a standard tableau"),
        (lambda: nps_sort([[1]], None), "unknown order None"),
        (lambda: nps_sort([[1, 2]], [[1], [2]]), r"shape \[1, 1\], which differs"),
        (lambda: nps_sort([[1, 2]], [[2, 1]]), r"falls from cell \(0, 0\) to cell \(0, 1\)"),
        (lambda: nps_sort([[1, 2]], [[1, 3]]), "entries 1 to 2"),
        (lambda: nps_bijection([[1]], [[1]]), "only for the orders 'column' and 'row'"),
        (lambda: nps_inverse([[1]], [[0]], "rows"), "choices are 'column', 'row'"),
        (lambda: nps_inverse([[2], [1]], [[0], [0]]), r"falls from cell \(0, 0\) to cell \(1, 0\)"),
        (lambda: nps_inverse([[1, 2]], [[2, 0]]), r"2 in cell \(0, 0\) is outside .* 0 to 1"),
        (lambda: nps_inverse([[1], [2]], [[0], [-1]]), r"-1 in cell \(1, 0\) is outside"),
        (lambda: nps_inverse([[1]], [[2**70]]), "outside its range"),
        (lambda: nps_inverse([[1, 2]], [[0], [0]]), "differs from the shape"),
        (lambda: HookTableau([[0.5]]), r"cell \(0, 0\) must be an integer"),
        (lambda: HookTableaux([2])([[0]]), "differs from the shape"),
        (lambda: Partition([2]).nps_sort([1]), "2 cells, but the word has 1"),
        (lambda: Partition([2]).nps_average_complexity("fast"), "'hook_expansion', 'two_row'"),
        (lambda: Partition([2]).nps_random_tableau("fast"), "None, 'nps', 'hook_walk'"),
        (lambda: Partition([2]).nps_random_tableau(seed="a"), "seed must be an integer"),
        (lambda: Partition([2]).nps_entry_counts(0, -1), "not a cell"),
        (lambda: Partition([2]).nps_simulate(0), "samples must be at least 1"),
        (lambda: Partition([2]).nps_simulate(1, threads=0), "threads must be at least 1"),
        (lambda: Partition([2]).nps_simulate(1, executor=2), "concurrent.futures.Executor"),
        (lambda: Partition([2]).nps_simulate(1, progress="yes"), "None, True, False"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
