"""The compiled count of results in any order against its Python twin."""

from array import array

import pytest
from support import skip_outside_ci

from sage_nps import kernel, nps_random_tableau
from sage_nps.inputs.fillings import as_order
from sage_nps.kernel import placements
from sage_nps.kernel.plain import exhaustive

pytestmark = skip_outside_ci(not kernel.COMPILED, "there is no compiled kernel")


@pytest.mark.parametrize(
    "shape", [(), (1,), (4, 3, 1), (3, 3, 3), (22,), (19, 2), (36, 1)], ids=str
)
def test_placements_also_beyond_64_bits(shape):
    assert placements is not exhaustive.placements
    for order in ("column", nps_random_tableau(shape, seed=1)):
        visits = as_order(shape, order)
        assert placements(shape, visits) == exhaustive.placements(shape, visits)


@pytest.mark.parametrize(
    "shape, visits, message",
    [
        ((1, 2), array("i", [1, 1, 0]), "no row of length 2"),
        ((1, 1), array("i", [0, 1]), "too early"),
        ((2, 1), array("i", [0, 50, 0]), "rows to visit"),
        ((2, 1), array("i", [0]), "expects 3 visits"),
        ((2, 1), None, "array"),
        ((70000,), array("i", [0]) * 70000, "16 bits"),
    ],
)
def test_the_door_names_the_cause(shape, visits, message):
    with pytest.raises((TypeError, ValueError), match=message):
        placements(shape, visits)
