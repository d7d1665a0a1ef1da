"""Each variant of the modular kernel against its Python twin, and on wrong arguments."""

from itertools import islice

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import ZZ
from support import REFERENCE, shapes, skip_outside_ci

from sage_nps import kernel, nps_average_complexity
from sage_nps.complexity.average.convolution import harmonic_part
from sage_nps.kernel.modular.primes import root_of_unity
from sage_nps.kernel.plain.modular import convolution, diagonals, expansion

pytestmark = skip_outside_ci(not kernel.COMPILED, "there is no compiled kernel")
PRIMES = tuple(islice(kernel.fourier_primes(), 6))
# The least of the kernel's primes. With two in a call, the second reuses the memory of the first.
SMALLEST = 2**45 + 8 * 2**24 + 1
primes = st.tuples(st.sampled_from(PRIMES), st.sampled_from((SMALLEST, *PRIMES)))


@pytest.fixture(params=["portable", "128-bit", "avx2"], scope="module")
def variant(request):
    if request.param not in kernel.modular.field.variants():
        pytest.skip(f"this processor does not run {request.param}")
    return request.param


@given(shapes(12, 24, smallest=1) | shapes(3, 200, smallest=1) | shapes(20, 3, smallest=1), primes)
def test_both_ways_to_the_expansion(variant, shape, primes):
    for name in ("average_residues", "coefficient_residues"):
        expected = getattr(expansion, name)(shape, primes, True)
        for by_pairs in (True, False):
            assert getattr(kernel, name)(shape, primes, by_pairs, None, variant) == expected


def test_every_truncation_up_to_a_length(variant):
    for columns in range(2, 140):
        shape = (columns, columns - 1, 1)
        expected = expansion.coefficient_residues(shape, PRIMES[:1], True)
        for by_pairs in (True, False):
            assert (
                kernel.coefficient_residues(shape, PRIMES[:1], by_pairs, None, variant) == expected
            )


@pytest.mark.parametrize("case", REFERENCE["large"][1:4], ids=lambda case: str(case["shape"][:3]))
def test_large_grids(variant, case):
    shape, average = tuple(case["shape"]), nps_average_complexity(case["shape"])
    assert average % (2**61 - 1) == case["average_mod"]
    assert kernel.average_residues(shape, (SMALLEST,), False, None, variant) == [average % SMALLEST]


def test_transforms_that_are_cut_up_for_the_watch(variant):
    shape = (40000, 39990)
    expected = nps_average_complexity(shape, "two_row") % PRIMES[0]
    assert kernel.average_residues(shape, PRIMES[:1], True, None, variant) == [expected]


@pytest.mark.parametrize(
    "name, shape, options",
    [
        ("average_residues", (700,) * 700, [False]),
        ("average_residues", (3000,) * 30, [True]),
        ("convolution_residues", tuple(range(3000, 0, -1)), []),
    ],
    ids=["grid", "pairs", "convolution"],
)
def test_progress_rises_and_a_poll_stops_the_work(name, shape, options):
    seen = []

    def poll(fraction):
        seen.append(fraction)
        if len(set(seen)) == 3:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        getattr(kernel, name)(shape, PRIMES, *options, poll)
    assert seen == sorted(seen) and seen[0] >= 0 and seen[-1] < 1


@given(shapes(14, 24, smallest=1) | shapes(3, 200, smallest=1) | shapes(60, 3, smallest=1), primes)
def test_the_convolution(variant, shape, primes):
    expected = convolution.convolution_residues(shape, primes)
    assert kernel.convolution_residues(shape, primes, None, variant) == expected


def test_the_convolution_at_every_length_and_number_of_lanes(variant):
    for columns in range(1, 140):
        shape = (columns,) * (1 + columns % 9) + (1,) * (columns % 4)
        expected = convolution.convolution_residues(shape, PRIMES[:1])
        assert kernel.convolution_residues(shape, PRIMES[:1], None, variant) == expected


@pytest.mark.parametrize("shape", [(40000, 39990), tuple(range(300, 0, -1))], ids=len)
def test_large_convolutions_against_the_expansion(variant, shape):
    [expected] = kernel.average_residues(shape, (SMALLEST,), len(shape) == 2)
    [found] = kernel.convolution_residues(shape, (SMALLEST,), None, variant)
    assert (harmonic_part(shape) + found) % SMALLEST == expected


@given(shapes(9, 9, smallest=1) | shapes(2, 40, smallest=1), primes, st.data())
def test_diagonals(variant, shape, primes, data):
    content = data.draw(st.integers(1 - len(shape), shape[0] - 1))
    expected = diagonals.diagonal_residues(shape, primes, content)
    assert kernel.diagonal_residues(shape, primes, content, None, variant) == expected


def test_a_large_diagonal_is_symmetric_under_a_half_turn(variant):
    # The rows are longer than those after which a scalar product reduces its sum.
    side, n = 37, 37**2
    [chances] = kernel.diagonal_residues((side,) * side, (SMALLEST,), 0, None, variant)
    assert len(set(chances)) > n
    assert {(x + y) % SMALLEST for x, y in zip(chances, reversed(chances))} == {1}


@pytest.mark.parametrize("content", [-2, 3, 2**40, -(2**63)])
def test_a_diagonal_outside_the_shape(content):
    with pytest.raises(ValueError, match="no diagonal"):
        kernel.diagonal_residues((3, 1), PRIMES, content)


CALLS = [
    (kernel.average_residues, [True]),
    (kernel.average_residues, [False]),
    (kernel.coefficient_residues, [False]),
    (kernel.convolution_residues, []),
    (kernel.diagonal_residues, [0]),
]


@pytest.mark.parametrize("function, options", CALLS)
@pytest.mark.parametrize(
    "shape, primes, name, message",
    [
        ([2, 1], PRIMES, None, "as a tuple"),
        ((1, 2), PRIMES, None, "no row of length 2"),
        ((2, 0), PRIMES, None, "no row of length 0"),
        ((2.0,), PRIMES, None, "integers"),
        ((), PRIMES, None, "empty shape"),
        ((2**28, 1), PRIMES, None, "at most 2.24 points"),
        ((2, 1), list(PRIMES), None, "primes as a tuple"),
        ((2, 1), PRIMES, "sse", "not 'sse'"),
        *[
            ((2, 1), (PRIMES[0], wrong), None, "only its own primes")
            for wrong in (0, -1, 101, None, float(PRIMES[0]), 2**45 + 1, 2**61 - 1)
        ],
    ],
)
def test_the_door_names_the_cause(function, options, shape, primes, name, message):
    with pytest.raises((TypeError, ValueError), match=message):
        function(shape, primes, *options, None, name)


@pytest.mark.parametrize("function, options", CALLS)
@given(
    st.lists(st.integers(-1, 9) | st.sampled_from([2**31, -(2**63), None, 1.5]), max_size=4),
    st.lists(st.sampled_from([*PRIMES, PRIMES[0] + 2, 2**64]), max_size=2),
)
def test_wild_arguments_are_refused_or_harmless(function, options, parts, primes):
    twin = (vars(convolution) | vars(diagonals) | vars(expansion))[function.__name__]
    try:
        result = function(tuple(parts), tuple(primes), *options)
    except (TypeError, ValueError):
        return
    assert result == twin(tuple(parts), tuple(primes), *options)


def test_the_primes_are_prime_and_long_enough():
    many = list(islice(kernel.fourier_primes(), 300))
    assert many == sorted(set(many), reverse=True)
    for prime in (*many, SMALLEST):
        assert ZZ(prime).is_prime() and prime >> kernel.PRIME_BITS == 1
        assert pow(root_of_unity(prime), kernel.LONGEST // 2, prime) == prime - 1
