"""The shifted average in polynomial time, its denominator, and the double."""

import math
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import pytest
from hypothesis import given
from sage.all import QQ, Partition, prod
from shifted_support import REFERENCE, strict_shapes, strict_shapes_up_to

from sage_nps import kernel, limit_shape, nps_worst_complexity, shifted
from sage_nps.kernel.diagrams import ShiftedDiagram
from sage_nps.kernel.plain.modular.shifted import shifted_residues
from sage_nps.shifted.complexity import denominator_factors, fastest_algorithm

average = shifted.nps_average_complexity


def test_every_small_shape_against_the_sub_shapes():
    for shape in strict_shapes_up_to(18):
        assert average(shape, "convolution") == average(shape, "lattice") == average(shape)


@given(strict_shapes(4, 24).filter(bool))
def test_both_kernels_and_the_denominator(shape):
    expected, prime = average(shape, "lattice"), next(kernel.fourier_primes())
    assert kernel.shifted_residues(ShiftedDiagram(shape), (prime,)) == [expected % prime]
    assert shifted_residues(shape, (101,)) == [expected % 101]
    assert (expected * prod(denominator_factors(shape))).is_integer()


@pytest.mark.parametrize("known", REFERENCE["averages"], ids=lambda known: str(known["shape"][:4]))
def test_reference_values(known):
    assert average(known["shape"], "convolution") == QQ(known["average"])
    assert prod(denominator_factors(known["shape"])) == int(known["denominator_multiple"])


@pytest.mark.slow
@pytest.mark.parametrize("known", REFERENCE["large_averages"])
def test_large_reference_values(known):
    shape = known.get("shape") or range(known["staircase"], 0, -1)
    assert average(shape) % (2**61 - 1) == int(known["average_mod"])


def test_the_default_follows_the_shape():
    assert fastest_algorithm(ShiftedDiagram(range(30, 0, -1))) == "convolution"
    assert fastest_algorithm(ShiftedDiagram((5000, 3, 1))) == "lattice"
    with pytest.raises(ValueError, match="unknown algorithm 'row'"):
        average([2, 1], "row")


@pytest.mark.slow
def test_threads_and_processes_agree():
    shape = range(90, 0, -2)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert (
            average(shape, executor=pool) == average(shape, threads=1) == average(shape, threads=3)
        )


@given(strict_shapes(8, 20))
def test_the_double(shape):
    double = shifted.double(shape)
    assert double == Partition(frobenius_coordinates=(list(shape), [part - 1 for part in shape]))
    assert 0 <= nps_worst_complexity(double) - 2 * shifted.nps_worst_complexity(shape) <= sum(shape)


@pytest.mark.parametrize(
    "shape, curve",
    [
        (range(80, 0, -1), limit_shape.rectangle),
        (range(80, 40, -1), lambda: limit_shape.from_partition([2, 1])),
        (range(79, 0, -2), limit_shape.staircase),
    ],
)
def test_the_limits_are_those_of_the_double(shape, curve):
    scale = sum(shape) ** 1.5 * math.sqrt(2)
    assert abs(float(average(shape)) / scale - curve().average_constant()) < 1e-3
    assert (
        abs(int(shifted.nps_worst_complexity(shape)) / scale - float(curve().worst_constant()))
        < 0.02
    )
