import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import Partition, prod
from support import shapes, shapes_up_to

from sage_nps import HookTableau, HookTableaux, TooLargeError


@pytest.mark.parametrize("shape", shapes_up_to(4), ids=str)
def test_ranks_follow_the_enumeration(shape):
    tableaux = HookTableaux(shape)
    listed = list(tableaux)
    assert [tableaux.unrank(k) for k in range(len(listed))] == listed == tableaux[:]
    assert [tableaux.rank(H) for H in listed] == list(range(len(listed)))
    assert [tableaux.next(H) for H in listed] == [*listed[1:], None]
    assert (tableaux.first(), tableaux.last(), tableaux[-1]) == (listed[0], listed[-1], listed[-1])


@given(shape=shapes(12, 12), data=st.data())
def test_ranks_on_sets_too_large_to_enumerate(shape, data):
    tableaux, count = HookTableaux(shape), prod(Partition(list(shape)).hooks())
    low, high = sorted(data.draw(st.integers(0, int(count) - 1)) for _ in range(2))
    assert tableaux.rank(tableaux.unrank(high)) == high
    assert tableaux.unrank(low).to_list() <= tableaux.unrank(high).to_list()
    assert tableaux.rank(tableaux.last()) == count - 1


def test_a_slice_that_cannot_be_listed_is_refused():
    with pytest.raises(TooLargeError):
        HookTableaux([6] * 6)[::2]


def test_the_parent():
    parent = HookTableaux([2, 1, 0])
    assert parent is HookTableaux((2, 1)) is pickle.loads(pickle.dumps(parent))
    assert HookTableau([]).parent() is HookTableaux([])
    assert repr(parent) == "Hook tableaux of shape [2, 1]"
    assert repr(parent.category()) == "Category of finite enumerated sets"
    assert [x in parent for x in ([[0, 0], [0]], [[0, 0]], 0, "0")] == [True, False, False, False]
    assert parent[::-2] == parent.list()[::-2] and parent[-1] == parent.last()
