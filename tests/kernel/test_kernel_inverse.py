"""The kernel's inverse: that the sort undoes it, and that it takes no step in vain."""

import random
from array import array

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import Partition
from support import shapes

from sage_nps import kernel
from sage_nps.inputs.fillings import as_order
from sage_nps.inputs.seeds import as_key
from sage_nps.kernel.plain import inverse

# Values at the ends of their ranges make candidates tie, wait and overtake each other.
PICKS = [
    lambda draw, low, high: draw.randint(low, high),
    lambda draw, low, high: draw.choice([low, 0, high]),
    lambda draw, low, high: high if draw.random() < 0.1 else 0,
    lambda draw, low, high: high,
    lambda draw, low, high: low,
]


@given(shapes(25, 25) | shapes(90, 3) | shapes(3, 90), st.sampled_from(PICKS), st.integers())
def test_any_pair_comes_from_its_inverse(shape, pick, seed):
    draw, heights = random.Random(seed), Partition(shape).conjugate()
    cells = [(i, j) for i, length in enumerate(shape) for j in range(length)]
    hooks = array("i", [pick(draw, i + 1 - heights[j], shape[i] - j - 1) for i, j in cells])
    column_by_column = {cell: k for k, cell in enumerate(sorted(cells, key=lambda c: c[::-1]), 1)}
    for ranks in (
        kernel.hook_walk(shape, as_key(seed)),
        array("i", range(1, len(cells) + 1)),
        array("i", map(column_by_column.get, cells)),
    ):
        filling = kernel.unsort(shape, ranks, hooks)
        assert filling == inverse.unsort(shape, ranks, hooks)
        assert kernel.sort(shape, filling, as_order(shape, "column"), True)[:2] == (ranks, hooks)


@pytest.mark.skipif(not kernel.COMPILED, reason="the twin reports after each cell")
@pytest.mark.parametrize("far_candidate", [False, True])
def test_the_work_on_a_tall_shape_is_linear(far_candidate):
    # The kernel reports once in 2^23 steps, and a quadratic inverse would take 10^10.
    height, reports = 200000, []
    shape, ranks = (2,) * height, array("i", range(1, 2 * height + 1))
    hooks = array("i", [0]) * (2 * height)
    hooks[-2] = far_candidate
    filling = kernel.unsort(shape, ranks, hooks, reports.append)
    assert not reports
    assert kernel.sort(shape, filling, as_order(shape, "column"), True)[:2] == (ranks, hooks)
