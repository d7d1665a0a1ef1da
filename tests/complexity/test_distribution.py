from collections import Counter
from itertools import permutations

import pytest
from sage.all import ZZ, Partition, prod
from support import REFERENCE, by_definition, fill, shapes_up_to

from sage_nps import TooLargeError, nps_distribution


@pytest.mark.parametrize("case", REFERENCE["distributions"], ids=lambda case: str(case["shape"]))
def test_reference_values(case):
    assert nps_distribution(case["shape"]).parent() is ZZ["q"]
    assert nps_distribution(case["shape"]).list() == case["coefficients"]


@pytest.mark.parametrize("order", ["column", "row", [[1, 2, 5], [3, 4, 6], [7]]], ids=str)
def test_against_sorting_every_filling(order):
    shape = (3, 3, 1)
    counts = Counter(by_definition(fill(shape, word), order)[2] for word in permutations(range(7)))
    assert nps_distribution(shape, order).dict() == counts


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
