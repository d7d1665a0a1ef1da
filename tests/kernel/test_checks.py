"""The compiled kernel on arguments that are wrong: it must raise, and never leave its arrays."""

from array import array
from copy import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import fillings, skip_outside_ci

from sage_nps import kernel
from sage_nps.inputs.fillings import as_filling, as_order
from sage_nps.inputs.seeds import as_key
from sage_nps.kernel.diagrams import ShiftedDiagram
from sage_nps.kernel.plain import arrays, checks, exhaustive, inverse, orders, sampling, slides
from sage_nps.kernel.rows import split

pytestmark = skip_outside_ci(not kernel.COMPILED, "there is no compiled kernel")
KEY = as_key(0)
wild = st.sampled_from([-(2**31), -1, 0, 50, 2**31 - 1]) | st.integers(-3, 9)


@st.composite
def damaged(draw, value):
    if draw(st.integers(0, 9)) == 0:
        return draw(st.sampled_from([None, [1], array("b", [1]), array("i"), (2**31,), (1.0,)]))
    items = list(value)
    start = draw(st.integers(0, len(items)))
    items[start : start + draw(st.integers(0, 2))] = draw(st.lists(wild, max_size=2))
    if isinstance(value, tuple):
        return tuple(min(item, 50) for item in items)
    return array(value.typecode, [abs(item) for item in items] if value is KEY else items)


def calls(rows):
    shape, ranks, _ = as_filling(rows)
    order = as_order(shape, "column")
    tableau, hooks, _ = kernel.sort(shape, ranks, order, True)
    small = shape[-2:]
    return {
        "sort": (slides, shape, ranks, order, False),
        "sort, recording": (slides, shape, ranks, order, True),
        "unsort": (inverse, shape, tableau, hooks),
        "check_hooks": (checks, shape, hooks),
        "simulate": (sampling, shape, order, KEY, 0, 2),
        "hook_walk": (sampling, shape, KEY),
        "total_exchanges": (exhaustive, small, as_order(small, "column")),
        "distribution": (orders, small, as_order(small, "row")),
        "gather": (arrays, shape, ranks, list(range(len(ranks))), 1),
        "numbers": (arrays, shape, ranks, float),
        "rearrange": (arrays, [*map(tuple, rows)], ranks, tableau),
        "is_sorted": (arrays, shape, tableau),
        "transpose": (arrays, shape, hooks),
    }


@pytest.mark.parametrize("name", calls([]))
@settings(max_examples=150)
@given(rows=fillings(4, 3), data=st.data())
def test_a_damaged_argument_is_refused_or_harmless(name, rows, data):
    twin, *arguments = calls(rows)[name]
    name = name.split(",")[0]
    places = [k for k, value in enumerate(arguments) if isinstance(value, (tuple, array))]
    place = data.draw(st.sampled_from(places))
    arguments[place] = data.draw(damaged(arguments[place]))
    try:
        result = getattr(kernel, name)(*arguments)
    except (TypeError, ValueError):
        return
    assert result == getattr(twin, name)(*arguments)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: kernel.sort((1, 2), array("i", [1, 2, 3]), array("i")), "no row of length 2"),
        (lambda: kernel.sort((2,), array("i", [1, 1]), array("i")), "each rank once"),
        (lambda: kernel.sort((1, 1), array("i", [1, 2]), array("i", [0, 1])), "too early"),
        (lambda: kernel.sort((2, 1), array("i", [1, 2, 3]), array("i", [1]), True), "column"),
        (lambda: kernel.unsort((2, 1), array("i", [1, 2, 3]), array("i", [50, 0, 0])), "50"),
        (lambda: kernel.hook_walk((2**29, 2**29), KEY), "at most 2"),
        (lambda: kernel.random_ranks(-1, KEY), "not -1"),
        (lambda: kernel.simulate((1,), array("i", [0]), KEY, 2, 1), "from 2 to 1"),
    ],
)
def test_the_door_names_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@settings(max_examples=200)
@given(rows=fillings(4, 3), by_sorting=st.booleans(), data=st.data())
def test_samples_stay_in_their_buffer(rows, by_sorting, data):
    shape = as_filling(rows).shape
    order = as_order(shape, "column") if by_sorting else None
    arguments = [shape, order, KEY, 0, array("i", [7]) * (2 * len(shape) * max(shape, default=0))]
    place = data.draw(st.sampled_from([0, 2, 4] + [1] * by_sorting))
    arguments[place] = data.draw(damaged(arguments[place]))
    expected = copy(arguments[4])
    try:
        kernel.fill_samples(*arguments)
    except (TypeError, ValueError):
        assert arguments[4] == expected
        return
    sampling.fill_samples(*arguments[:4], expected)
    assert arguments[4] == expected


@pytest.mark.parametrize(
    "out",
    [
        bytes(16),
        array("q", [0] * 4),
        memoryview(array("i", [0] * 4)).toreadonly(),
        memoryview(array("i", [0] * 8))[::2],
        memoryview(bytearray(16)).cast("i", (2, 2)),
    ],
)
def test_samples_need_a_flat_writable_buffer(out):
    with pytest.raises(TypeError, match="flat, writable"):
        kernel.fill_samples((2, 1), None, KEY, 0, out)


def test_the_buffer_cannot_shrink_while_it_is_filled():
    out = array("i", [0]) * 10**6
    with pytest.raises(BufferError):
        kernel.fill_samples((10,) * 10, None, KEY, 0, out, lambda done: out.pop())


@given(st.sets(st.integers(1, 25), max_size=12), st.integers())
def test_shifted_sorts_agree(parts, seed):
    shape = ShiftedDiagram(sorted(parts, reverse=True))
    ranks = kernel.random_ranks(sum(shape), as_key(seed))
    arguments = shape, ranks, as_order(shape, "row")
    result = kernel.sort(*arguments)
    assert result == slides.sort(*arguments)
    rows = split(shape, result[0])
    assert all(a < b for up, row in zip(rows, rows[1:]) for a, b in zip(up[1:], row))


def test_the_loops_for_straight_shapes_refuse_a_shifted_one():
    shape, key = ShiftedDiagram((2, 1)), as_key(1)
    ranks, zeros, order = array("i", [1, 2, 3]), array("i", [0] * 3), as_order(shape, "row")
    loops = kernel.tabloid_loops(5)[0]
    for function, *arguments in [
        (kernel.sort, ranks, order, True),
        (kernel.unsort, ranks, zeros),
        (kernel.hook_walk, key),
        (loops.fill_semistandard, 5, key, 0, array("i", [0] * 4)),
        *(
            (each, order)
            for each in (kernel.total_exchanges, kernel.distribution, kernel.placements)
        ),
        *((each, ranks) for each in (kernel.is_sorted, kernel.transpose)),
        (loops.sort_tabloid, ranks, 5),
        (loops.unsort_tabloid, ranks, zeros, 5),
    ]:
        with pytest.raises(ValueError, match="no shifted shape"):
            function(shape, *arguments)
