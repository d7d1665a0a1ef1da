"""Objects are read by what they are, not by what iterating over them gives."""

from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy
from sage.all import (
    AA,
    GF,
    QQ,
    RSK,
    ZZ,
    Composition,
    Partition,
    PartitionTuple,
    Permutation,
    Permutations,
    Set,
    SetPartition,
    ShiftedPrimedTableau,
    SkewTableau,
    SymmetricGroup,
    Tableau,
    TableauTuple,
    Word,
    libgap,
    pari,
    pi,
    sqrt,
)
from support import by_definition, fill, run_python

import sage_nps as nps

WORD_METHODS = ["nps_sort", "nps_hook_tableau", "nps_bijection", "nps_exchanges", "nps_trace"]


@pytest.mark.parametrize(
    "word",
    [
        SymmetricGroup(3)([3, 1, 2]),
        Permutation([3, 1, 2]),
        Permutations([1, 2, 3])([3, 1, 2]),
        Word([3, 1, 2]),
        pd.Series([3, 1, 2], index=[7, 8, 9]),
        libgap([3, 1, 2]),
    ],
    ids=lambda word: type(word).__name__,
)
def test_words_are_read_in_one_line_notation(word):
    assert Partition([2, 1]).nps_sort(word).to_list() == [[1, 3], [2]]
    for name in WORD_METHODS:
        assert getattr(Partition([2, 1]), name)(word) == getattr(nps, name)([[3, 1], [2]])


def test_every_element_of_a_symmetric_group():
    for element in SymmetricGroup(4):
        rows, _, exchanges = by_definition(fill([2, 2], [element(k) for k in range(1, 5)]), "row")
        assert Partition([2, 2]).nps_sort(element, "row").to_list() == rows
        assert Partition([2, 2]).nps_exchanges(element, "row") == exchanges


@pytest.mark.parametrize(
    "word, message",
    [
        (SymmetricGroup(4)([2, 1, 4, 3]), "2 cells, but the word has 4"),
        (Set([2, 1]), "a set has no order"),
        ({2, 1}, "a set has no order"),
        ({2: 0, 1: 0}, "dict"),
        ("ab", "str"),
        (ZZ["x"]([2, 1]), "Polynomial"),
    ],
    ids=repr,
)
def test_what_is_no_word(word, message):
    for name in WORD_METHODS:
        with pytest.raises((TypeError, ValueError), match=message):
            getattr(Partition([2]), name)(word)


@pytest.mark.parametrize(
    "shape",
    [
        libgap([3, 1]),
        pari([3, 1]),
        pd.Series([3, 1], index=[5, 4]),
        pd.Index([3, 1]),
        sympy.Matrix([3, 1]),
        Composition([3, 1]),
        SkewTableau([[4, 2, 1], [3]]),
        [libgap(3), sympy.Integer(1)],
    ],
    ids=lambda shape: type(shape).__name__,
)
def test_shapes_of_other_systems(shape):
    assert nps.nps_average_complexity(shape) == QQ(3) / 2


def test_a_skew_tableau_without_an_inner_shape():
    assert nps.nps_average_complexity(SkewTableau([[2, 1]])) == QQ(1) / 2


@pytest.mark.parametrize(
    "shape, kind",
    [
        (pd.DataFrame([3, 2]), "pandas DataFrame"),
        (pd.Series([3, 2], dtype="category"), "categorical"),
        (np.array([[3], [2]]), "2-dimensional"),
        (np.ma.array([3, 2], mask=[False, True]), "row 1"),
        (Set([3, 2]), "a set has no order"),
        (SymmetricGroup(2)([2, 1]), "SymmetricGroupElement"),
        (PartitionTuple([[3], [2]]), "PartitionTuple"),
        (ShiftedPrimedTableau([[1, 2], [3]]), "shifted"),
        (ZZ["x"]([3, 2]), "Polynomial"),
        (b"\x03\x02", "bytes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_shape(shape, kind):
    with pytest.raises(TypeError, match=kind):
        nps.nps_average_complexity(shape)


@pytest.mark.parametrize(
    "filling, kind",
    [
        (pd.DataFrame([[4, 3], [2, 1]]), "pandas DataFrame"),
        (TableauTuple([[[1, 3]], [[2]]]), "TableauTuple"),
        (RSK([3, 1, 2]), "Tableau"),
        ([Tableau([[2, 1], [3]])], "Tableau"),
        (np.arange(8).reshape(2, 2, 2), "3-dimensional"),
        ([[[2], [1]]], "list"),
        (ShiftedPrimedTableau([[1, 2, 4], [3, 5]]), r"ShiftedPrimedTableau.*sage_nps\.shifted"),
        (SetPartition([[1, 3], [2]]), "SetPartition"),
        ([Set([2, 1])], "a set has no order"),
        ([[GF(7)(2), GF(7)(1)]], "Finite Field"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_filling(filling, kind):
    for function in (nps.nps_sort, nps.nps_hook_tableau, nps.nps_exchanges, nps.nps_trace):
        with pytest.raises((TypeError, ValueError), match=kind):
            function(filling)


def test_numerals_in_another_order_than_their_numbers_are_refused():
    for filling in [["12", "7"], ["2", "10"]], [["-1", "-2"]], [[b"10", b"9.5"], [b"x"]]:
        with pytest.raises(ValueError, match="not compared as numbers"):
            nps.nps_sort(filling)
    assert nps.nps_exchanges([["09", "10"], ["b"]]) == 0


def test_a_permutation_is_no_shape():
    functions = nps.nps_average_complexity, nps.nps_worst_complexity, nps.nps_lower_bound
    for function in (*functions, nps.nps_random_tableau, nps.shifted.nps_average_complexity):
        with pytest.raises(TypeError, match="not the Permutation"):
            function(Permutation([3, 2, 1]))


@pytest.mark.parametrize("count", [1e3, QQ(1000), Fraction(1000), Decimal(1000), np.float32(1e3)])
def test_any_whole_number_is_a_count(count):
    assert nps.nps_simulate([2], count, seed=1) == nps.nps_simulate([2], 1000, seed=1)


@pytest.mark.parametrize("count", [0.5, float("inf"), float("nan"), True, "3", GF(7)(3)], ids=repr)
def test_what_is_no_count(count):
    with pytest.raises(TypeError, match="samples must be an integer"):
        nps.nps_simulate([2], count)


def test_an_order_from_an_iterator():
    order = [[1, 2, 5], [3, 4, 6]]
    rows = [[6, 2, 4], [5, 3, 1]]
    for call in (
        lambda order: nps.nps_sort(rows, order),
        lambda order: nps.nps_trace(rows, order),
        lambda order: nps.nps_distribution([3, 3], order),
        lambda order: nps.nps_simulate([3, 3], 9, order, seed=1),
    ):
        assert call(iter(order)) == call(map(iter, order)) == call(order)


def test_algebraic_entries_in_a_thread():
    rows = [[AA(2).sqrt(), pi], [sqrt(3) - 1]]
    tie = [[AA(2).sqrt() ** 2, AA(2)]]
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(nps.nps_hook_tableau, rows).result().to_list() == [[-1, 0], [0]]
        for call in ((nps.nps_sort, tie), (nps.nps_worst_complexity, pari([2, 1]))):
            with pytest.raises(RuntimeError, match="main thread"):
                thread.submit(*call).result()


@pytest.mark.slow
def test_kinds_are_told_without_importing_their_libraries():
    printed = run_python("""
import sys, sage_nps
before = set(sys.modules)
for junk in ({1}, [[object()]], 2.5):
    try:
        sage_nps.nps_sort(junk), sage_nps.nps_simulate([2], junk)
    except TypeError:
        pass
print({name.partition(".")[0] for name in set(sys.modules) - before} & {"numpy", "pandas", "sympy"})
""")
    assert printed == "set()\n"
