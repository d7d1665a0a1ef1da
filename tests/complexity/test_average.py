import pickle
from concurrent.futures import Executor
from fractions import Fraction
from itertools import islice, permutations
from math import factorial
from random import Random

import pytest
from hypothesis import given
from sage.all import (
    QQ,
    ZZ,
    Partition,
    Partitions,
    Rational,
    StandardTableaux,
    Tableau,
    harmonic_number,
    prod,
)
from support import REFERENCE, by_definition, fill, shapes, shapes_up_to

import sage_nps
from sage_nps import HookTableaux, TooLargeError, kernel, limits, nps_entry_counts, nps_lower_bound
from sage_nps import nps_average_complexity as average
from sage_nps.complexity import moduli
from sage_nps.complexity.average import hook_expansion
from sage_nps.complexity.moduli import denominator_factors
from sage_nps.complexity.sub_shapes import count_sub_shapes, layers
from sage_nps.kernel import fourier_primes
from sage_nps.kernel.diagrams import Diagram, ShiftedDiagram


@pytest.mark.parametrize("case", REFERENCE["small"], ids=lambda case: str(case["shape"]))
def test_small_reference_values(case):
    shape = Partition(case["shape"])
    for algorithm in (None, "hook_expansion", "lattice", "row_pairs", "convolution"):
        value = shape.nps_average_complexity(algorithm)
        assert type(value) is Rational and value == QQ(case["average"])
    assert type(shape.nps_lower_bound()) is Rational
    assert shape.nps_lower_bound() == QQ(case["lower_bound"])
    assert shape.nps_worst_complexity() == case["worst"]


@pytest.mark.parametrize("algorithm", [None, "hook_expansion", "convolution"])
@pytest.mark.parametrize("case", REFERENCE["large"], ids=lambda case: str(case["shape"][:3]))
def test_large_reference_values(case, algorithm):
    value = average(case["shape"], algorithm)
    assert value % (2**61 - 1) == case["average_mod"]
    assert float(value) == pytest.approx(case["average_float"], rel=1e-15)
    assert sage_nps.nps_worst_complexity(case["shape"]) == case["worst"]


@pytest.mark.parametrize("shape", shapes_up_to(6), ids=str)
def test_enumeration_is_the_definition(shape):
    words = permutations(range(sum(shape)))
    total = sum(by_definition(fill(shape, word))[2] for word in words)
    assert average(shape, "enumeration") == QQ(Fraction(total, factorial(sum(shape))))


def test_all_algorithms_agree_and_ignore_conjugation():
    for shape in shapes_up_to(8):
        # Enumeration alone does not turn a tall shape on its side.
        expected = average(Partition(shape).conjugate(), "enumeration")
        algorithms = [None, "hook_expansion", "lattice", "enumeration"]
        algorithms += ["row_pairs", "convolution"] + ["rectangle"] * (len(set(shape)) < 2)
        algorithms += ["two_row"] * (len(shape) <= 2 or shape[0] <= 2)
        assert {average(shape, algorithm) for algorithm in algorithms} == {expected}


@pytest.mark.parametrize(
    "sizes", [(12, 1), pytest.param((16, 13), marks=pytest.mark.slow)], ids=str
)
def test_hook_expansion_is_the_general_formula_up_to_16_cells(sizes):
    prime = next(fourier_primes())
    for shape in shapes_up_to(*sizes):
        expected = average(shape, "lattice")
        assert average(shape, "hook_expansion") == average(shape) == expected
        assert kernel.average_residues(shape, (prime,), True) == [expected % prime]
        assert prod(denominator_factors(shape)) % expected.denominator() == 0


@given(shapes(5, 14, smallest=1) | shapes(3, 40, smallest=1))
def test_hook_expansion_on_random_shapes(shape):
    assert average(shape, "hook_expansion") == average(shape, "lattice")


@pytest.mark.parametrize(
    "shape",
    [[81 - 2 * i for i in range(41)], [7 * (12 - i) for i in range(12)], [64] * 20 + [16] * 30],
    ids=["one class modulo 3", "one class modulo 8", "two blocks"],
)
def test_shapes_with_large_denominators_modulo_an_unused_prime(shape):
    prime = next(islice(fourier_primes(), 200, None))
    assert [average(shape) % prime] == kernel.average_residues(tuple(shape), (prime,), True)


@pytest.mark.parametrize("shape", [(3000, 2990), (2000, 5), (400, 2, 2, 1), (60, 1, 1, 1)], ids=str)
def test_the_default_agrees_with_the_expansion_where_it_chooses_otherwise(shape):
    assert average(shape) == average(shape, "hook_expansion")


def test_a_wrong_residue_is_noticed(monkeypatch):
    right, first = kernel.average_residues, next(fourier_primes())

    def wrong(shape, primes, *arguments):
        return [x + (prime == first) for prime, x in zip(primes, right(shape, primes, *arguments))]

    monkeypatch.setattr(kernel, "average_residues", wrong)
    with pytest.raises(ArithmeticError, match="disagree"):
        average([9, 9, 9])


def test_a_task_is_small_and_carries_the_shape(monkeypatch):
    class Stopped(Exception):
        pass

    class Inspecting(Executor):
        def submit(self, task, *arguments, **options):
            assert len(pickle.dumps((task, arguments, options))) < 20000
            raise Stopped(arguments[3])

    # The shape is far beyond the limits, and even its denominator would take seconds.
    monkeypatch.setattr(hook_expansion, "require", lambda *cost, instead: None)
    monkeypatch.setattr(hook_expansion, "denominator_factors", lambda shape: [1])
    shape = tuple(sorted(Random(0).choices(range(1, 30000), k=20000), reverse=True))
    with pytest.raises(Stopped) as caught:
        average(shape, "hook_expansion", executor=Inspecting())
    assert moduli._run(lambda shape, poll: shape, *caught.value.args) == shape


def test_a_shape_of_many_rows():
    shape = (400, 3, 2) + (1,) * 300
    prime = next(islice(fourier_primes(), 200, None))
    assert [average(shape) % prime] == kernel.average_residues(shape, (prime,), False)


@pytest.mark.parametrize(
    "shape",
    [(9000, 2) + (1,) * 9000, (10**6, 10**5, 10**5), (4,) * 10**5, (900,) * 899 + (1,)],
    ids=len,
)
def test_long_work_is_refused_under_a_short_limit(shape):
    with limits.change(seconds=1), pytest.raises(TooLargeError, match="seconds=1"):
        average(shape)


@pytest.mark.parametrize("kind", [Diagram, ShiftedDiagram])
def test_sub_shapes_are_walked_and_counted_as_sage_lists_them(kind):
    def listed(shape):
        bounds = {"outer": list(shape), "max_slope": -kind.indent}
        sizes = range(sum(shape), -1, -1)
        return [
            {(*mu, *[0] * (len(shape) - len(mu))) for mu in Partitions(k, **bounds)} for k in sizes
        ]

    for shape in (5,), (3, 2), (7, 2, 1), (6, 5, 3, 1):
        assert [set(below) for below, _ in layers(kind(shape))] == listed(shape)
        counts = tuple(sum(map(len, listed(rows))) for rows in (shape, shape[1:]))
        assert count_sub_shapes(kind(shape)) == counts


def test_what_the_single_sum_refuses():
    with pytest.raises(TooLargeError, match="the exact average on two rows needs about"):
        average([10**9, 10**9])


def test_lower_bound_with_equality_exactly_on_hooks():
    for shape in shapes_up_to(13):
        gap = average(shape, "lattice") - nps_lower_bound(shape)
        assert gap >= 0 and (gap == 0) == (len(shape) < 2 or shape[1] == 1)


@pytest.mark.parametrize("shape", shapes_up_to(6), ids=str)
def test_lower_bound_is_the_mean_norm(shape):
    norms = [hooks.norm() for hooks in HookTableaux(shape)]
    assert nps_lower_bound(shape) == sum(norms) / len(norms)


def test_one_long_row_is_insertion_sort():
    n = 10**30
    assert average([n]) == nps_lower_bound([n]) == n * (n - 1) // 4


@pytest.mark.parametrize("shape", [(1,), (4, 2, 1), (2, 2, 2, 1), (3, 3, 2)], ids=str)
def test_entry_counts_and_the_general_formula_as_published(shape):
    tableaux, n = StandardTableaux(list(shape)).list(), ZZ(sum(shape))
    total = 0
    for i, j in Partition(shape).cells():
        entries = [tableau[i][j] for tableau in tableaux]
        counts = nps_entry_counts(shape, i, j)
        assert list(counts.items()) == [(k, entries.count(k)) for k in sorted(set(entries))]
        for k, count in counts.items():
            total += (i + j) * count * (harmonic_number(n) - harmonic_number(n - k) - 1)
    assert total / len(tableaux) == average(shape)


def test_a_tableau_has_the_complexities_of_its_shape():
    tableau = Tableau([[1, 1, 1, 1], [2, 2, 2, 2], [3, 3]])
    assert (tableau.nps_average_complexity(), tableau.nps_worst_complexity()) == (QQ(95) / 12, 17)
