"""The kernels for shifted and semistandard tableaux: twins, exact laws, and the checks."""

from array import array
from collections import Counter
from fractions import Fraction
from math import factorial, prod

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from sage.all import SemistandardTableaux
from support import shapes, shapes_up_to, skip_outside_ci
from test_checks import KEY, damaged

from sage_nps import kernel
from sage_nps.inputs.seeds import as_key
from sage_nps.kernel import LARGEST_ENTRY, shifted_hook_walk, tabloid_loops
from sage_nps.kernel.diagrams import ShiftedDiagram
from sage_nps.kernel.plain import shifted_walk, tabloids

compiled = tabloid_loops(1)[0]
needs_compiled = skip_outside_ci(not kernel.COMPILED, "there is no compiled kernel")
keys = st.integers().map(as_key)
strict_shapes = st.sets(st.integers(1, 40), max_size=20).map(
    lambda s: ShiftedDiagram(sorted(s)[::-1])
)
any_shapes = st.one_of(shapes(14, 14), shapes(3, 70), shapes(70, 3))


@needs_compiled
@given(strict_shapes, keys)
@example(ShiftedDiagram(range(60, 0, -1)), KEY)
@example(ShiftedDiagram((3000, 2, 1)), KEY)
def test_the_shifted_walks_agree(shape, key):
    assert shifted_hook_walk(shape, key) == shifted_walk.shifted_hook_walk(shape, key)


@needs_compiled
@settings(max_examples=150)
@given(any_shapes, st.sampled_from([0, 1, 5, 100, LARGEST_ENTRY]), keys)
def test_the_loops_on_tabloids_agree(shape, spare, key):
    bound = min(len(shape) + spare, LARGEST_ENTRY)
    entries = compiled.random_tabloid(shape, bound, key)
    assert entries == tabloids.random_tabloid(shape, bound, key)
    for record in (False, True):
        result = compiled.sort_tabloid(shape, entries, bound, record)
        assert result == tabloids.sort_tabloid(shape, entries, bound, record)
    for loops in (compiled, tabloids):
        assert loops.unsort_tabloid(shape, *result[:2], bound) == entries


def exact_law(monkeypatch, module, draw):
    """Run ``draw`` once for each way in which the module's random choices can fall."""
    law, choices = Counter(), []

    def below(words, bound):
        nonlocal used
        used += 1
        if used > len(choices):
            choices.append([0, bound])
        return choices[used - 1][0]

    monkeypatch.setattr(module, "below", below)
    while choices or not law:
        used = 0
        outcome = draw()
        law[outcome] += Fraction(1, prod(bound for _, bound in choices))
        while choices and choices[-1][0] + 1 == choices[-1][1]:
            choices.pop()
        if choices:
            choices[-1][0] += 1
    return law


def shifted_count(parts):
    """Schur's product formula, which is 0 unless the parts are distinct."""
    parts = [part for part in parts if part]
    pairs = (Fraction(a - b, a + b) for k, a in enumerate(parts) for b in parts[k + 1 :])
    return factorial(sum(parts)) * prod(pairs, start=Fraction(1)) / prod(map(factorial, parts))


@pytest.mark.parametrize("shape", [(3, 1), (4, 1), (3, 2)], ids=str)
def test_the_shifted_walk_is_exactly_uniform(monkeypatch, shape):
    walk = shifted_walk.shifted_hook_walk
    law = exact_law(monkeypatch, shifted_walk, lambda: tuple(walk(shape, KEY)))
    assert set(law.values()) == {1 / shifted_count(shape)}


@pytest.mark.parametrize(
    "shape", [(4, 2, 1), (5, 3, 1), (6, 4, 1), (5, 3, 2, 1), (5, 4, 2, 1), (7, 4, 2)], ids=str
)
def test_the_first_shifted_walk_ends_in_each_corner_as_often_as_it_must(monkeypatch, shape):
    def row_of_the_largest():
        first = shifted_walk.below

        def stop_choosing(done):
            shifted_walk.below = lambda words, bound: 0

        place = shifted_walk.shifted_hook_walk(shape, KEY, stop_choosing).index(sum(shape))
        shifted_walk.below = first
        return next(i for i in range(len(shape)) if place < sum(shape[: i + 1]))

    law = exact_law(monkeypatch, shifted_walk, row_of_the_largest)
    for i in range(len(shape)):
        smaller = (*shape[:i], shape[i] - 1, *shape[i + 1 :])
        assert law[i] == shifted_count(smaller) / shifted_count(shape)


@pytest.mark.parametrize("shape", shapes_up_to(5, 1), ids=str)
def test_the_semistandard_sampler_is_exactly_uniform(monkeypatch, shape):
    bound = len(shape) + 1

    def draw():
        entries = tabloids.random_tabloid(shape, bound, KEY)
        return tuple(compiled.sort_tabloid(shape, entries, bound)[0])

    words = [sum(tableau, ()) for tableau in SemistandardTableaux(shape, max_entry=bound)]
    assert exact_law(monkeypatch, tabloids, draw) == dict.fromkeys(words, Fraction(1, len(words)))


def calls(shape, key):
    bound = len(shape) + 3
    entries = tabloids.random_tabloid(shape, bound, key)
    tableau, hooks, _ = tabloids.sort_tabloid(shape, entries, bound, True)
    return {
        "first_fault": [shape, entries, bound, False],
        "first_fault, semistandard": [shape, tableau, bound, True],
        "random_tabloid": [shape, bound, KEY],
        "sort_tabloid": [shape, entries, bound, True],
        "unsort_tabloid": [shape, tableau, hooks, bound],
        "shifted_hook_walk": [ShiftedDiagram(sorted(set(shape))[::-1]), KEY],
    }


@needs_compiled
@pytest.mark.parametrize("name", calls((), KEY))
@settings(max_examples=150)
@given(shape=shapes(4, 4), key=keys, data=st.data())
def test_a_damaged_argument_is_refused_or_harmless(name, shape, key, data):
    arguments, name = calls(shape, key)[name], name.split(",")[0]
    places = [k for k, value in enumerate(arguments) if type(value) is not bool]
    value = arguments[(place := data.draw(st.sampled_from(places)))]
    bounds = st.sampled_from([-(2**31), -1, 0, 2, 2**30, 2**30 + 1, 2**31 - 1, 2**31, None])
    arguments[place] = data.draw(bounds if type(value) is int else damaged(value))
    is_walk = name == "shifted_hook_walk"
    if is_walk and type(arguments[0]) is tuple:
        arguments[0] = ShiftedDiagram(arguments[0])
    try:
        result = (shifted_hook_walk if is_walk else getattr(compiled, name))(*arguments)
    except (TypeError, ValueError, OverflowError):
        return
    assert result == getattr(shifted_walk if is_walk else tabloids, name)(*arguments)


@needs_compiled
@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: shifted_hook_walk(ShiftedDiagram((2, 2)), KEY), "no row of length 2"),
        (lambda: compiled.random_tabloid((1, 1), 1, KEY), "max_entry from 2"),
        (lambda: compiled.random_tabloid((1,), 2**30 + 1, KEY), "max_entry from 1"),
        (lambda: compiled.sort_tabloid((2,), array("i", [1, 2**31 - 1]), 5), r"cell \(0, 1\)"),
        (lambda: compiled.sort_tabloid((2,), array("i", [1]), 5), "expects 2 entries"),
        (lambda: compiled.unsort_tabloid((1,), array("i", [0]), array("i", [0]), 5), "cell"),
        (lambda: compiled.unsort_tabloid((1,), array("i", [1]), array("i", [9]), 5), "hook"),
    ],
)
def test_a_check_names_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()
