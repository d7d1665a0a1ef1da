import json
import random
from itertools import product

import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import (
    GF,
    QQ,
    Integer,
    SemistandardTableau,
    SemistandardTableaux,
    Tableau,
    dumps,
    loads,
    matrix,
    oo,
    randint,
    set_random_seed,
)
from support import DATA, fill, shapes, shapes_up_to, slow_above

from sage_nps import HookTableau, HookTableaux
from sage_nps.semistandard import nps_bijection, nps_inverse, nps_random_tableau

# From a separate program.
REFERENCE = json.loads((DATA / "semistandard_values.json").read_text())


def ranges(shape, max_entry):
    return [range(1 + i - j, max_entry + 1) for i, n in enumerate(shape) for j in range(n)]


def random_tabloid(shape, max_entry, draw):
    return fill(shape, (draw(cell.start, max_entry) for cell in ranges(shape, max_entry)))


@pytest.mark.parametrize("run", REFERENCE["runs"])
def test_reference_runs(run):
    tableau, hooks = nps_bijection(run["content_tabloid"], run["max_entry"])
    assert (tableau, hooks) == (Tableau(run["tableau"]), HookTableau(run["hook_tabloid"]))
    tabloid = nps_inverse(run["tableau"], run["hook_tabloid"], run["max_entry"])
    assert tabloid == Tableau(run["content_tabloid"])


@pytest.mark.parametrize("shape", slow_above(4, shapes_up_to(6, 1)), ids=str)
def test_a_bijection_on_every_tabloid(shape):
    for max_entry in range(len(shape), len(shape) + (3 if sum(shape) < 5 else 2)):
        pairs = []
        for word in product(*ranges(shape, max_entry)):
            tabloid = fill(shape, word)
            pairs.append(nps_bijection(tabloid, max_entry))
            assert nps_inverse(*pairs[-1], max_entry).to_list() == tabloid
        tableaux = SemistandardTableaux(shape, max_entry=max_entry)
        assert len(pairs) == tableaux.cardinality() * HookTableaux(shape).cardinality()
        assert set(pairs) == set(product(tableaux, HookTableaux(shape)))


@given(shapes(9, 9, 1), st.integers(0, 12), st.integers(0, 10**6))
def test_sages_sampler_sorts_alike(shape, spare, seed):
    max_entry = len(shape) + spare
    set_random_seed(seed)
    expected = SemistandardTableaux(shape, max_entry=max_entry).random_element()
    set_random_seed(seed)
    assert nps_bijection(random_tabloid(shape, max_entry, randint), max_entry)[0] == expected


@pytest.mark.parametrize("spare", [0, 3, 1000, 2**30 - 200, 2**31 - 200, 2**32, 10**30])
@pytest.mark.parametrize(
    "shape", [[60] * 60, range(70, 0, -1), [200, 150], [2] * 200, [90] + [1] * 90], ids=len
)
def test_round_trips_on_large_shapes(shape, spare):
    max_entry = len(shape) + spare
    tabloid = random_tabloid(shape, max_entry, random.Random(spare).randint)
    tableau, hooks = nps_bijection(tabloid, max_entry)
    assert tableau.is_semistandard() and tableau[0][0] >= 1 and hooks in HookTableaux(shape)
    assert nps_inverse(tableau, hooks, max_entry).to_list() == tabloid
    set_random_seed(spare)
    pair = nps_random_tableau(shape, max_entry), HookTableaux(shape).random_element()
    assert nps_bijection(nps_inverse(*pair, max_entry), max_entry) == pair


@pytest.mark.parametrize("lift", [2**30 - 7, 2**30 - 6, 2**31 - 8, 2**31, 2**64])
def test_adding_a_constant_commutes_with_the_maps(lift):
    def lifted(rows):
        return Tableau([[entry + lift for entry in row] for row in rows])

    run = REFERENCE["runs"][3]
    tabloid, tableau = lifted(run["content_tabloid"]), lifted(run["tableau"])
    for max_entry in (7 + lift, 10**40):
        assert nps_bijection(tabloid, max_entry) == (tableau, HookTableau(run["hook_tabloid"]))
        assert nps_inverse(tableau, run["hook_tabloid"], max_entry) == tabloid


@pytest.mark.parametrize("rows, max_entry", [([], 0), ([], 10**30), ([[2, 0], [2]], 2), ([[9]], 9)])
def test_results_are_sages_own(rows, max_entry):
    tableau, hooks = nps_bijection(rows, max_entry)
    tabloid = nps_inverse(tableau, hooks, max_entry)
    for result, kind in (tableau, SemistandardTableau), (hooks, HookTableau), (tabloid, Tableau):
        checked = kind(result.to_list())
        assert result.parent() is checked.parent() and hash(result) == hash(checked)
        assert loads(dumps(result)) == checked
        assert all(type(entry) is Integer for row in result for entry in row)


def test_input_of_every_kind():
    rows = [[3, 0], [2, 3]]
    expected = nps_bijection(rows, 3)
    for tabloid in Tableau(rows), matrix(QQ, rows), numpy.array(rows), iter([*rows, []]):
        assert nps_bijection(tabloid, 3.0) == expected
    assert rows == [[3, 0], [2, 3]]


@pytest.mark.parametrize(
    "tabloid, max_entry, error, message",
    [
        ([[1], [2], [3]], 2, ValueError, r"number of rows: cell \(2, 0\)"),
        ([], -1, ValueError, "max_entry must be at least 0"),
        ([[1]], oo, TypeError, "max_entry must be an integer"),
        ([[1]], None, TypeError, "max_entry must be an integer"),
        ([[1, 4]], 3, ValueError, r"4 in cell \(0, 1\) is outside its range from 0 to 3"),
        ([[1, 1], [1]], 3, ValueError, r"1 in cell \(1, 0\) is outside its range from 2 to 3"),
        ([[1, 2**32 + 1]], 3, ValueError, r"4294967297 in cell \(0, 1\) is outside"),
        ([[1, -(2**64)]], 10**30, ValueError, r"\(0, 1\) is outside its range from 0 to 10{30}$"),
        ([[1, 2**65]], 2**64, ValueError, r"\(0, 1\) is outside"),
        ([[1, QQ(1) / 2]], 3, TypeError, r"cell \(0, 1\) must be an integer"),
        ([[1, GF(5)(2)]], 3, TypeError, r"cell \(0, 1\) must be an integer"),
        ([["1"]], 3, TypeError, r"cell \(0, 0\) must be an integer"),
        ([[None, 1], [2]], 3, ValueError, "skew"),
        ([[1], [2, 2]], 3, ValueError, "must not rise"),
    ],
)
def test_bad_tabloids(tabloid, max_entry, error, message):
    with pytest.raises(error, match=message):
        nps_bijection(tabloid, max_entry)


@pytest.mark.parametrize(
    "tableau, hooks, message",
    [
        ([[2, 1]], [[0, 0]], r"1 in cell \(0, 1\) is smaller than the one to its left"),
        ([[1, 2], [2, 2]], [[0, 0], [0, 0]], r"cell \(1, 1\) is not larger than the one above"),
        ([[0, 1]], [[0, 0]], r"cell \(0, 0\) is outside its range from 1 to 3"),
        ([[1, 4]], [[0, 0]], r"cell \(0, 1\) is outside its range from 1 to 3"),
        ([[1, 2]], [[0, 1]], r"hook value 1 in cell \(0, 1\)"),
        ([[1, 2]], [[0, 0, 0]], r"only one has the cell \(0, 2\)"),
        ([[1, 2], [3]], HookTableau([[0, 0]]), r"only one has the cell \(1, 0\)"),
    ],
)
def test_bad_pairs(tableau, hooks, message):
    with pytest.raises(ValueError, match=message):
        nps_inverse(tableau, hooks, 3)
