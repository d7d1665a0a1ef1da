"""Closed forms, expansions and the worst case on families of shapes, against integer rows."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, SR, ZZ, binomial, harmonic_number, max_symbolic
from support import shapes, shapes_up_to

from sage_nps import TooLargeError, TwoRowNPS, nps_average_asymptotics, nps_worst_complexity
from sage_nps import nps_average_complexity as average
from sage_nps.symbolic.functions import subexpressions

m = SR.var("m")
SYMBOLS = SR.var("s", 5)


def partitions_of(rows, points):
    for point in points:
        parts = [QQ(SR(row).subs(m=point)) for row in rows]
        if all(p.is_integer() for p in parts) and sorted([*parts, 0], reverse=True) == [*parts, 0]:
            yield point, parts


def check_closed_form(rows):
    formula = average(rows)
    assert "sum" not in repr(formula)
    printed = SR(repr(formula))
    cases = list(partitions_of(rows, range(-4, 14)))
    assert cases
    for point, parts in cases:
        expected = average(parts, "hook_expansion")
        assert QQ(formula.subs(m=point)) == QQ(printed.subs(m=point)) == expected, point


@pytest.mark.parametrize(
    "rows",
    [[m] * 10, [m + 2, m + 1, m], [m, m - 1, m - 2], [2 * m, 2 * m], [m, m, 2, 1], [m + 3] * 3]
    + [[m / 2 + 1, m / 2, m / 2], [m**2] * 3, [9 - m] * 3, [m + 9, m, m - 7, 4], [m, m, 10]],
    ids=str,
)
def test_a_closed_form_is_right_at_every_partition(rows):
    check_closed_form(rows)


@settings(max_examples=25)
@given(st.lists(st.integers(-4, 4), min_size=1, max_size=4), shapes(2, 5))
def test_random_families(offsets, constants):
    check_closed_form([m + offset for offset in sorted(offsets, reverse=True)] + list(constants))


def test_three_equal_rows_are_three_terms():
    by_hand = (3 * m**3 - 6 * m**2 - 35 * m - 30) / (4 * (m + 1)) - 4 * harmonic_number(m)
    by_hand += 3 * (9 * m + 5) / (2 * (2 * m + 1)) * 2 ** (2 * m) / binomial(2 * m, m)
    formula = average([m] * 3)
    assert len(formula.operands()) == 3 and (formula - by_hand).is_trivial_zero()


def test_other_rows_keep_their_sums():
    for rows in [5, m, m], [2 * m, m, m], SYMBOLS[:3]:
        assert "sum" in repr(average(rows))


def check_expansion(rows, precision):
    """A long expansion must start like a short one, and leave just its next terms."""
    point = ZZ(1200)
    exact = average([SR(row).subs(m=point) for row in rows])
    short, long, longer = (nps_average_asymptotics(rows, precision + more) for more in (0, 8, 10))
    error = (short.parent().gen() ** -precision).O()
    assert repr(short).endswith(repr(error)) and repr(long + error) == repr(short)

    def at_point(expansion):
        return SR(expansion.exact_part().subs(m=point)).n(400)

    next_terms = at_point(longer) - at_point(long)
    assert abs(exact - at_point(long) - next_terms) <= abs(next_terms) / 30 < 1e-10


@pytest.mark.parametrize(
    "rows",
    [[m], [m, m], [m, m, m], [3 * m, 2 * m, m], [2 * m, m, m], [2 * m + 1, 2 * m - 3, m + 2, m, 3]]
    + [[m, m / 2], [m, 4, 1], [m / 2 + 1, m / 2, m / 6], [3 * m, 3 * m, 2 * m, 2 * m, m, m]],
    ids=str,
)
@pytest.mark.parametrize("precision", [-1, 1, QQ((3, 2))], ids=str)
def test_the_remainder_of_an_expansion(rows, precision):
    check_expansion(rows, precision)


@pytest.mark.slow
@settings(max_examples=20)
@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3)), min_size=1, max_size=5))
def test_random_expansions(pairs):
    check_expansion([s * m + d for s, d in sorted([(1, 0), *pairs], reverse=True)], 1)


def test_the_leading_term_is_that_of_the_paper():
    for slopes in (5, 3, 3, 1), (2, 1), (1, 1, 1, 1):
        leading = nps_average_asymptotics([s * m for s in slopes], -1).exact_part()
        assert leading.subs(m=ZZ(2)) == sum(s**2 for s in slopes)


@pytest.mark.parametrize(
    "rows, message",
    [
        ([m**2, m], "linear in m"),
        ([SYMBOLS[0], m], "2 symbols"),
        ([4, 2], "linear in one symbol"),
        ([m - m + 3], "linear in one symbol"),
        ([m + 5, 2 * m], "no partition for large m"),
        ([9 - m], "no partition for large m"),
        ([m + QQ((1, 2)), m], "no partition"),
    ],
    ids=str,
)
def test_rows_without_an_expansion(rows, message):
    with pytest.raises(ValueError, match=message):
        nps_average_asymptotics(rows)


def test_hopeless_expansions_are_refused():
    for rows, precision in ([m, m], 10**7), ([2 * m, m], 10**6), ([m] * 10**4, 1), ([m, 10**9], 1):
        with pytest.raises(TooLargeError):
            nps_average_asymptotics(rows, precision)


def test_the_worst_case_on_symbols():
    formula = nps_worst_complexity(SYMBOLS)
    for shape in (shape for shape in shapes_up_to(11) if len(shape) <= 5):
        point = dict(zip(SYMBOLS, (*shape, *[0] * 5)))
        assert formula.subs(point) == nps_worst_complexity(shape), shape
    ours, theirs = nps_worst_complexity(SYMBOLS[:2]), TwoRowNPS(*SYMBOLS[:2]).worst_complexity()
    for rows in (shape for shape in shapes_up_to(9) if len(shape) == 2):
        point = dict(zip(SYMBOLS, rows))
        assert ours.subs(point) == theirs.subs(point)


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(-2, 3)), min_size=1, max_size=5))
def test_the_worst_case_on_linear_rows(pairs):
    rows = [s * m + d for s, d in sorted([(1, 0), *pairs], reverse=True) if (s, d) > (0, 0)]
    formula = nps_worst_complexity(rows)
    for point, parts in partitions_of(rows, range(-3, 9)):
        assert formula.subs(m=point) == nps_worst_complexity(parts)


def test_the_worst_case_is_a_polynomial_where_the_rows_decide():
    for rows in [m] * 4, [m + 2, m + 2, m], [3 * m, 2 * m, m]:
        assert nps_worst_complexity(rows).is_polynomial(m)
    assert max_symbolic in [p.operator() for p in subexpressions(nps_worst_complexity([m, 3, 3]))]
