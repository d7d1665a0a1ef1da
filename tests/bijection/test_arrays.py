"""Arrays of many fillings, and the compiled entry for small ones, against the general reader."""

from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import RDF, ZZ, Partition, Permutation, StandardTableau, Tableau
from support import shapes

import sage_nps
from sage_nps import HookTableau, TooLargeError, limits
from sage_nps.bijection import arrays, maps
from sage_nps.kernel.rows import split

TYPES = "i1", "u1", "i2", ">i4", "i4", "i8", "u8", "f2", "f4", ">f8", "f8", "g"
SHAPE = Partition([3, 2])


def by_definition(shape, word, order="column"):
    """Return the sorted word and the exchanges, with no code of the package."""
    cells = [(i, j) for i, length in enumerate(shape) for j in range(length)]
    at, count = dict(zip(cells, word)), 0
    key = {"column": lambda cell: cell[::-1], "row": None}.get(
        str(order), lambda c: order[c[0]][c[1]]
    )
    for i, j in sorted(cells, key=key, reverse=True):
        while (low := min({(i, j), (i + 1, j), (i, j + 1)} & at.keys(), key=at.get)) != (i, j):
            at[i, j], at[low], (i, j), count = at[low], at[i, j], low, count + 1
    return [at[cell] for cell in cells], count


def padded(shape, words, outside=0):
    result = np.full((len(words), len(shape), max(shape, default=0)), outside, words.dtype)
    result[:, np.arange(result.shape[2]) < np.array(shape)[:, None]] = words
    return result


def random_words(count, size, seed=0):
    return np.random.default_rng(seed).random((count, size)).argsort()


def flat(tableau):
    return [entry for row in tableau for entry in row]


@given(
    shapes(6, 7, smallest=1),
    st.sampled_from([1, 3, 70]),
    st.sampled_from(TYPES),
    st.sampled_from([(1, 0), (1, 1), (2, 5)]),
    st.sampled_from(["column", "row"]),
    st.integers(0, 999),
)
def test_arrays_agree_with_single_fillings(shape, count, kind, scale, order, seed):
    shape = Partition(shape)
    words = (random_words(count, sum(shape), seed) * scale[0] + scale[1]).astype(kind)
    before, (P, H) = words.copy(), shape.nps_bijection(words, order)
    exchanges = shape.nps_exchanges(words, order)
    assert (P.dtype, H.dtype, exchanges.dtype) == (words.dtype, np.int32, np.int64)
    for k in {0, count // 2, count - 1}:
        word = words[k].astype(int).tolist()
        assert (P[k].tolist(), exchanges[k]) == by_definition(shape, word, order)
        assert H[k].tolist() == flat(sage_nps.nps_trace(split(shape, word), order)[-1].hook_tableau)
    assert (shape.nps_sort(words, order) == P).all()
    assert (shape.nps_hook_tableau(words, order) == H).all()
    back = shape.nps_inverse(P, H, order)
    assert back.dtype == words.dtype and (back == before).all() and (words == before).all()

    boxes = np.asfortranarray(padded(shape, words, 99)[::-1])[::-1]
    Q, K = shape.nps_bijection(boxes, order)
    assert np.array_equal(Q, padded(shape, P)) and np.array_equal(K, padded(shape, H))
    back = shape.nps_inverse(padded(shape, P, 7), padded(shape, H.astype("i1"), -99), order)
    assert np.array_equal(back, padded(shape, words))


@given(shapes(5, 6, smallest=1), st.integers(0, 999))
def test_any_order(shape, seed):
    shape, words = Partition(shape), random_words(80, sum(shape), seed)
    order = shape.nps_random_tableau(seed=seed)
    ours = zip(shape.nps_sort(words, order).tolist(), shape.nps_exchanges(words, order))
    assert [*ours][-9:] == [by_definition(shape, word, order) for word in words[-9:].tolist()]


def test_all_fillings_give_all_pairs_and_the_exact_law(monkeypatch):
    monkeypatch.setattr(arrays, "_CELLS_IN_A_PIECE", 1000)
    shape, words = Partition([3, 2, 1]), np.array([*permutations(range(1, 7))])
    P, H = shape.nps_bijection(words)
    assert [len(np.unique(x, axis=0)) for x in (P, H, np.hstack([P, H]))] == [16, 45, 720]
    assert np.bincount(shape.nps_exchanges(words)).tolist() == shape.nps_distribution().list()


@pytest.mark.parametrize("shape", [[400], [1] * 400, [40] * 30, [200, 2] + [1] * 200], ids=len)
def test_long_slides_and_counts_beyond_16_bits(shape):
    shape, size = Partition(shape), sum(shape)
    words = random_words(70 if sage_nps.kernel.COMPILED else 2, size) + 1
    words[-1] = flat(shape.nps_worst_tableau())
    assert shape.nps_exchanges(words)[-1] == shape.nps_worst_complexity()
    P, H = shape.nps_bijection(words)
    assert (P[0].tolist(), H[0].tolist()) == tuple(map(flat, shape.nps_bijection(words[0])))
    assert (shape.nps_inverse(P, H) == words).all()


def test_extreme_entries_keep_their_order():
    big = np.array([[2**64 - 1, 2**64 - 2, 0, 2**63, 2**53 + 1]], "u8")
    low = np.array([[-(2**63), 2**63 - 1, -(2**63) + 1, 0, -1]])
    for words in big, low, np.array([[np.inf, -np.inf, 5e-324, 0, -5e-324]]):
        assert SHAPE.nps_sort(words)[0].tolist() == by_definition(SHAPE, words[0].tolist())[0]
    wide = np.arange(-100, 100, dtype="i1")[None, ::-1]
    assert (Partition([200]).nps_sort(wide) == wide[:, ::-1]).all()


def test_no_filling_and_no_cell():
    for shape, axes in ([3, 2], (0, 5)), ([3, 2], (0, 2, 3)), ([], (4, 0)), ([], (4, 0, 0)):
        words, shape = np.zeros(axes), Partition(shape)
        P, H = shape.nps_bijection(words, "row")
        assert P.shape == H.shape == shape.nps_inverse(P, H, "row").shape == axes
        assert shape.nps_exchanges(words).tolist() == [0] * axes[0]


def test_one_filling_gives_the_objects_of_sage():
    A = SHAPE.nps_random_array(3, seed=1)
    assert SHAPE.nps_sort(A[0]) == SHAPE.nps_random_tableau(seed=1)
    assert Partition([3]).nps_sort(np.array([[2, 1, 3]])).tolist() == [[1, 2, 3]]
    words = np.array([[5, 1, 3, 4, 2]])
    (P, H), (Q, K) = SHAPE.nps_bijection(words), SHAPE.nps_bijection(padded(SHAPE, words))
    T, hooks = SHAPE.nps_bijection(words[0])
    for pair in (P[0], H[0]), (Q[0], K[0]), (T, hooks), (T.to_list(), flat(hooks)):
        assert SHAPE.nps_inverse(*pair) == Tableau([[5, 1, 3], [4, 2]])
    with pytest.raises(ValueError, match=r"differs from the shape \[2, 2, 1\]"):
        Partition([2, 2, 1]).nps_inverse(T, hooks)


@pytest.mark.parametrize("order", ["column", "row"])
@pytest.mark.parametrize("layout", [lambda words: words, lambda words: padded(SHAPE, words)])
def test_an_error_names_the_filling_and_the_cell(order, layout, monkeypatch):
    monkeypatch.setattr(arrays, "_CELLS_IN_A_PIECE", 400)

    def changed(word, place, value, kind="i8"):
        words = np.array([word] * 200, kind)
        words[150, place] = value
        return layout(words)

    P, H = [1, 2, 3, 4, 5], [0] * 5
    for words, message in [
        (changed(P, 3, 2), r"the entry 2 is repeated, in cells \(0, 1\) and \(1, 0\)"),
        (changed([0.0, 2, 3, 4, 5], 4, -0.0, "f8"), r"repeated, in cells \(0, 0\) and \(1, 1\)"),
        (changed(P, 2, np.nan, "f4"), r"the entry nan in cell \(0, 2\)"),
        (np.ma.masked_equal(changed(P, 4, 9), 9), r"None in cell \(1, 1\)"),
    ]:
        with pytest.raises(ValueError, match="^in filling 150, .*" + message):
            SHAPE.nps_bijection(words, order)
    for pair, message in [
        ((changed(P, 1, 9), changed(H, 0, 0)), r"falls from cell \(0, 1\) to cell \(0, 2\)"),
        ((changed(P, 0, 1), changed(H, 3, -1)), r"value -1 in cell \(1, 0\) is outside"),
        ((changed(P, 0, 1), changed(H, 1, 2**32)), r"value 4294967296 in cell \(0, 1\)"),
    ]:
        with pytest.raises(ValueError, match="^in filling 150, .*" + message):
            SHAPE.nps_inverse(*pair, order)


def test_arrays_that_hold_no_fillings():
    words = np.array([[1, 2, 3, 4, 5]])
    for kind in bool, complex, object, str:
        with pytest.raises(TypeError, match="array of integers or floats"):
            SHAPE.nps_sort(words.astype(kind))
    for axes in (4, 6), (4, 3, 2), (1, 4, 2, 3):
        with pytest.raises(ValueError, match=r"axes \(N, 5\) or \(N, 2, 3\)"):
            SHAPE.nps_sort(np.zeros(axes))
    with pytest.raises(TypeError, match="hook tableaux must be a NumPy array of integers"):
        SHAPE.nps_inverse(words, 0.0 * words)
    with pytest.raises(ValueError, match=r"but the hook tableaux \(2, 5\)"):
        SHAPE.nps_inverse(words, np.zeros((2, 5), int))
    with pytest.raises(ValueError, match="in filling 0, the entry nan"):
        Partition([1]).nps_sort(np.array([[np.nan]]))
    with pytest.raises(TypeError, match="use the method of their shape"):
        sage_nps.nps_sort(padded(SHAPE, words))
    with pytest.raises(TooLargeError, match="fewer fillings"):
        SHAPE.nps_exchanges(np.broadcast_to(words, (10**12, 5)))
    with limits.change(memory=10**5), pytest.raises(TooLargeError, match="memory"):
        SHAPE.nps_sort(np.broadcast_to(words, (10**4, 5)))


numbers = st.integers(-5, 40) | st.floats() | st.integers(2**53 - 3, 2**53 + 3) | st.integers()
numbers |= st.integers(-5, 40).map(ZZ) | st.floats().map(RDF)


def outcome(function, *arguments):
    try:
        result = function(*arguments)
    except (TypeError, ValueError) as error:
        return repr(error)
    if type(result) is not tuple:
        return result, type(result)
    return [(T.parent(), [(type(x), x) for x in flat(T)], T.shape()) for T in result]


@given(shapes(4, 4), st.sampled_from(["column", "row"]), st.data())
def test_machine_numbers_get_what_the_general_reader_gives(shape, order, data):
    size = sum(shape)
    usual = st.permutations(range(1, size + 1)) | st.permutations([*map(ZZ, range(size))])
    word = data.draw(usual | st.lists(numbers, min_size=size, max_size=size))
    rows = split(shape, word)
    calls = [(sage_nps.nps_bijection, rows), (sage_nps.nps_exchanges, rows)]
    calls += [(Partition(shape).nps_bijection, word), (Partition(shape).nps_exchanges, word)]
    quick = [outcome(*call, order) for call in calls]
    with pytest.MonkeyPatch.context() as patch:
        # Only a str itself is taken as an order by the small entry.
        order = type("Order", (str,), {})(order)
        ranked = [outcome(*call, order) for call in calls]
        patch.setattr(sage_nps.kernel, "rank_numbers", lambda *_: None)
        assert quick == ranked == [outcome(*call, order) for call in calls]


def test_what_the_small_entry_takes():
    T, word = Tableau([[5, 1, 3], [4, 2]]), Permutation([5, 1, 3, 4, 2])
    assert maps.SMALL.exchanges(T, "column") == maps.SMALL.exchanges(word, "column", SHAPE) == 3
    P, H = T.nps_bijection()
    assert isinstance(P, StandardTableau) and isinstance(H, HookTableau)
    assert maps.SMALL.exchanges([range(128, 0, -1)], "row") is None
    assert maps.SMALL.exchanges([[*range(128, 0, -1)]], "row") == 128 * 127 // 2
    for rows in [[*range(129)]], [[1], [2, 3]], [[1], []], [[True]], [], [[1] * 100] * 100:
        assert maps.SMALL.bijection(rows, "column") is None
    for shape in [3, 3], [2, 3], [5, 0], [3.0, 2.0], [2**32 + 3, 2], [1] * 200:
        assert maps.SMALL.bijection(word, "column", shape) is None


def test_many_machine_numbers_are_ranked():
    shape, floats = [90] * 20 + [7] * 9, np.random.default_rng(1).normal(size=1863)
    ranks = floats.argsort().argsort()
    expected = sage_nps.nps_hook_tableau(split(shape, (ranks + 1).tolist()))
    for word in floats.tolist(), [*map(RDF, floats)], ranks.tolist(), [*map(ZZ, 7**9 * ranks)]:
        P, H = sage_nps.nps_bijection(split(shape, word))
        assert H == expected and flat(P.nps_inverse(H)) == word
