"""The sums for pairs of rows, their convolution and the rectangle's sum, and the choice of one."""

from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import QQ, Partition, binomial, harmonic_number
from support import shapes

from sage_nps import TooLargeError, kernel, limits
from sage_nps import nps_average_complexity as average
from sage_nps.complexity.average import fastest_algorithm
from sage_nps.complexity.average.convolution import harmonic_part

ROUTES = ("row_pairs", "convolution", "rectangle")
# Each part with its multiplicity, and the average modulo 2^61 - 1, from a separate program.
VALUES = [
    ([(7, 3)], 654761898112469958),
    ([(9, 4)], 85152709770743910),
    ([(12, 12)], 687178852412142813),
    ([(30, 30)], 1053112760000075139),
    ([(100, 100)], 269364557122745430),
    ([(37, 211)], 87521664338603583),
    ([(1000, 1000)], 203123161899056178),
    ([(50, 1), (31, 1), (7, 1)], 857628956119617486),
    ([(400, 2), (399, 1)], 2018358149530443122),
    ([(900, 1), (500, 1), (100, 1)], 1953105194211876275),
    ([(40, 5), (5, 35)], 143892797311234562),
    ([(300, 1), (298, 1), (3, 1), (2, 250), (1, 40)], 2108743372065830053),
    ([(300, 1), (174, 1), (170, 1), (159, 1), (155, 1), (34, 2), (2, 1)], 1769726365131416162),
    ([(1000, 2), (2, 998)], 569721691136891500),
    ([(3000, 3000)], 1620253464562897749),
]


@pytest.mark.parametrize("parts, residue", VALUES, ids=lambda value: str(value)[:24])
def test_reference_values(parts, residue):
    shape = [part for part, times in parts for _ in range(times)]
    algorithms = [None] + ["convolution"] * (sum(shape) < 10**5)
    algorithms += ["row_pairs"] * (len(shape) <= 40) + ["rectangle"] * (len(parts) == 1)
    assert {average(shape, algorithm) % (2**61 - 1) for algorithm in algorithms} == {residue}


@given(shapes(14, 30) | shapes(4, 150) | shapes(60, 5))
def test_three_routes_agree_on_random_shapes(shape):
    expected = average(shape, "hook_expansion")
    assert average(shape, "row_pairs") == average(shape, "convolution") == expected


@given(st.integers(0, 70), st.integers(1, 70))
def test_random_rectangles(rows, columns):
    assert average([columns] * rows, "rectangle") == average([columns] * rows, "hook_expansion")


@given(shapes(9, 30, smallest=1))
def test_the_harmonic_part_is_its_definition(shape):
    particles = [part + len(shape) - i for i, part in enumerate(shape, 1)]
    expected = QQ(sum(j - i for i, j in Partition(shape).cells())) / 2 - binomial(len(shape) + 1, 3)
    for a, b in combinations(particles, 2):
        eta = sum(1 / QQ(a - w) for w in particles if w != a)
        expected -= (a - b) * (harmonic_number(QQ(a)) - harmonic_number(QQ(a - b)) - eta)
    assert harmonic_part(shape) == expected


@pytest.mark.parametrize("first", [10**9, 10**400], ids=["10^9", "10^400"])
def test_a_first_row_of_any_length(first):
    # Below a given body the average is a rational function of the first row, of low degree.
    points = [(a, average([a, 2, 1], "lattice")) for a in range(2, 30)]
    ring = QQ["a"]
    below = ring.prod(ring.gen() + k for k in range(-1, 4))
    above = ring.lagrange_polynomial([(a, value * below(a)) for a, value in points])
    assert above.degree() == below.degree() + 2
    assert average([first, 2, 1]) == above(QQ(first)) / below(QQ(first))
    assert average([first, 50], "row_pairs") == average([first, 50], "two_row")


@pytest.mark.parametrize(
    "shape, expected",
    [
        ((1000,) * 1000, "rectangle"),
        ((10**9, 2, 1), "row_pairs"),
        ((30000, 20000, 10000), "row_pairs"),
        ((1000, 2) + (1,) * 998, "convolution"),
        (tuple(range(300, 0, -1)), "convolution"),
    ],
    ids=lambda value: str(value[:3]),
)
def test_the_choice_follows_the_shape(shape, expected):
    assert fastest_algorithm(shape) == expected


def test_a_rectangle_is_required():
    with pytest.raises(ValueError, match="equal length, but the first has 2 cells and the last 1"):
        average([2, 2, 1], "rectangle")


@pytest.mark.parametrize("algorithm", ROUTES)
def test_limits(algorithm):
    for shape in [10**400] * 3, [10**7] * 1000:
        with pytest.raises(TooLargeError, match="limit"):
            average(shape, algorithm)
    for limit in {"seconds": 0.01}, {"memory": 10**5}:
        with limits.change(**limit), pytest.raises(TooLargeError, match=next(iter(limit))):
            average([5000] * 5, algorithm)


@pytest.mark.parametrize("algorithm", ROUTES)
def test_progress(algorithm, capsys):
    average([40] * 5, algorithm, progress=True)
    assert "100%" in capsys.readouterr().err


def test_the_convolution_on_threads_and_executors():
    shape = range(150, 0, -1)
    with ThreadPoolExecutor(2) as executor:
        places = {"threads": 1}, {"threads": 3}, {"executor": executor}
        values = {average(shape, "convolution", **where) for where in places}
    assert values == {average(shape, "hook_expansion")}


def test_a_wrong_residue_of_the_convolution_is_noticed(monkeypatch):
    right = kernel.convolution_residues

    def wrong(*arguments):
        first, *others = right(*arguments)
        return [first + 1, *others]

    monkeypatch.setattr(kernel, "convolution_residues", wrong)
    with pytest.raises(ArithmeticError, match="disagree"):
        average([9, 9, 8], "convolution")
