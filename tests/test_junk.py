"""Whatever is passed, a public function gives the right result, a ValueError or a TypeError."""

import pickle
from copy import copy, deepcopy

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from public import CALLS, call
from sage.all import (
    CC,
    GF,
    QQ,
    ZZ,
    Graph,
    Partition,
    Set,
    StandardTableau,
    Tableau,
    TableauTuple,
    dumps,
    libgap,
    loads,
    pari,
    vector,
)
from support import alike, by_definition, fillings

import sage_nps as nps


class Thing:
    """A bare object that prints like its copy: as a lone entry of a filling, it is accepted."""

    def __repr__(self):
        return "thing"


# These mean nothing as an argument, nor as a part of a shape or of a hook tableau.
MEANINGLESS = [
    *(Thing(), ..., int, float("nan"), 1j, CC(1, 1), GF(5)(2), b"\x02\x01", {2, 1}, {2: 1}),
    *(Set([2, 1]), Graph([(1, 2)]), GF(5)["x"]([2, 1]), TableauTuple([[[1]], [[2]]]), pd.NA),
    *(pd.DataFrame([2, 1]), np.array(None)),
]
# These mean nothing either, except as coordinates on a curve, which may be arrays of any dimension.
DEEP_ARRAYS = [np.ones((1, 1, 1), dtype=int), [[[[1]]]]]
numbers = st.integers(-3, 7) | st.sampled_from([2**31, -(2**31), 2**63, 2**64 + 1, -(10**30)])
atoms = (
    numbers
    | numbers.map(ZZ)
    | st.sampled_from([None, True, "", "row", "a", 0.5, 2.0, float("inf"), QQ(1) / 2, np.int8(2)])
    | st.sampled_from(MEANINGLESS + DEEP_ARRAYS)
)
junk = st.recursive(atoms, lambda inner: st.lists(inner, max_size=3), max_leaves=6)
number_lists = st.lists(numbers, max_size=4)
every_call = pytest.mark.parametrize("name", CALLS)


def changed(original, items):
    """Sage lets anyone change a copy."""
    mutant = copy(original)
    mutant[:] = items
    return mutant


def changed_partition(parts):
    mutant = Partition([1])
    mutant._list = list(parts)
    return mutant


def outcome(name, **changes):
    with nps.limits.change(seconds=0.5, memory=10**8):
        try:
            result = call(name, **changes)
        except (TypeError, ValueError):
            return "refused"
    return repr(result.tolist() if isinstance(result, np.ndarray) else result)


@every_call
def test_what_means_nothing_is_refused(name):
    assert outcome(name) != "refused"
    for parameter in CALLS[name][1]:
        is_coordinate = parameter in ("x", "y", "s", "t") and "level_curve" not in name
        values = MEANINGLESS if is_coordinate else MEANINGLESS + DEEP_ARRAYS
        accepted = [x for x in values if outcome(name, **{parameter: x}) != "refused"]
        assert not accepted, parameter


@every_call
@settings(max_examples=40)
@given(data=st.data())
def test_junk_is_read_like_its_unpickled_copy_and_left_alone(name, data):
    parameter = data.draw(st.sampled_from(sorted(CALLS[name][1]) or [None]))
    value = data.draw(junk | st.lists(number_lists, max_size=3))
    if parameter and (parameter, value is None) != ("seed", True):
        before = repr(value)
        result = outcome(name, **{parameter: value})
        assert alike(result, outcome(name, **{parameter: pickle.loads(pickle.dumps(value))}))
        assert repr(value) == before


LISTS = [tuple, iter, vector, pari, pd.Series, lambda parts: np.array(parts, dtype=object)]
LISTS += [lambda parts: libgap([*map(ZZ, parts)])]
ROWS = [
    lambda rows: map(iter, rows),
    lambda rows: changed(Tableau([[1]]), map(tuple, rows)),
    lambda rows: changed(StandardTableau([[1]]), map(tuple, rows)),
    lambda rows: changed(nps.HookTableau([[0, 0, 0], [0, 0]]), map(tuple, rows)),
    lambda rows: deepcopy([list(map(ZZ, row)) for row in rows]),
]
TAKES_ROWS = {"filling", "tableau", "hook_tableau", "rows", "order", "tabloid", "hook_tabloid"}
TAKES_LIST = {"shape", "partition", "word", "box"}
WITH_LISTS = [name for name in CALLS if (TAKES_ROWS | TAKES_LIST) & set(CALLS[name][1])]
WITH_LISTS.remove("nps_average_asymptotics")  # whose rows are those of a shape


@pytest.mark.parametrize("name", WITH_LISTS)
@settings(max_examples=25)
@given(data=st.data())
def test_a_changed_or_foreign_object_is_read_like_the_plain_list(name, data):
    for parameter, valid in CALLS[name][1].items():
        if parameter in TAKES_ROWS and isinstance(valid, list):
            # Sage's tableaux are straight, so the shifted functions refuse them.
            spellings = [ROWS[0], ROWS[-1]] if name.startswith("shifted.") else ROWS
            spellings = ROWS[:1] if isinstance(valid[0][0], list) else spellings  # rows of cells
            plain, spelling = deepcopy(valid), data.draw(st.sampled_from(spellings))
            for row in data.draw(st.lists(st.sampled_from(plain), max_size=2)):
                row[-1:] = data.draw(st.lists(numbers, max_size=2))
        elif parameter in TAKES_LIST:
            plain = data.draw(st.just(valid) | number_lists.map(lambda parts: sorted(parts)[::-1]))
            spelling = data.draw(
                st.sampled_from(LISTS + [changed_partition] * (parameter in ("shape", "partition")))
            )
        else:
            continue
        assert outcome(name, **{parameter: spelling(plain)}) == outcome(name, **{parameter: plain})


@given(rows=fillings(4, 4), data=st.data())
def test_a_changed_hook_tableau_is_inverted_or_refused(rows, data):
    tableau, hooks = nps.nps_bijection(rows)
    values = hooks.to_list()
    for row in values:
        row[data.draw(st.integers(0, len(row) - 1))] += data.draw(st.just(0) | numbers)
    columns = tableau.shape().conjugate()
    is_valid = all(
        i - columns[j] < value < len(row) - j
        for i, row in enumerate(values)
        for j, value in enumerate(row)
    )
    mutant = changed(hooks, map(tuple, values))
    if is_valid:
        filling = nps.nps_inverse(tableau, loads(dumps(mutant))).to_list()
        assert by_definition(filling)[:2] == (tableau.to_list(), values)
    else:
        for use in (lambda H: nps.nps_inverse(tableau, H), nps.HookTableau, nps.HookTableau.norm):
            with pytest.raises(ValueError, match="outside its range"):
                use(mutant)


def test_a_changed_trace_cannot_mislead_the_kernel():
    trace = nps.nps_trace([[4, 2], [3, 1]], [[1, 2], [3, 4]])
    trace._visits[0] = 10**6
    with pytest.raises((ValueError, IndexError)):
        trace[-1]
