"""The closed forms against the general formula, at integers and at symbols."""

import copy
import pickle
from fractions import Fraction
from functools import cache, partial
from math import comb, factorial

import numpy
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sage.all import (
    GF,
    QQ,
    SR,
    ZZ,
    I,
    Partition,
    Rational,
    assume,
    assumptions,
    binomial,
    forget,
    harmonic_number,
    latex,
    matrix,
    oo,
    pari,
    pi,
    polygen,
    vector,
)
from sage.functions.other import symbolic_sum
from sage.misc.sage_unittest import TestSuite as SageTestSuite

from sage_nps import TooLargeError, TwoRowNPS, nps_average_complexity
from sage_nps.complexity.average.two_row import two_row_average
from sage_nps.symbolic.functions import subexpressions

FORMS = ["single_sum", "double_sums", "nested_sums", "fixed_difference"]
SHAPES = [(x, y) for x in range(26) for y in range(x + 1)]
a, b, m = SR.var("a b m")
# The default form is the quick case.
every_form = pytest.mark.parametrize(
    "form", [None, *(pytest.param(form, marks=pytest.mark.slow) for form in FORMS)]
)


@cache
def general(x, y):
    return nps_average_complexity([x, y], algorithm="lattice")


def shapes(form):
    return [(x, y) for x, y in SHAPES if form != "double_sums" or x <= 14 or x == y == 25]


def at(expression, **values):
    """Substitute, and insist on an exact number."""
    number = expression.subs({SR.var(name): value for name, value in values.items()}).pyobject()
    assert number.parent() in (ZZ, QQ)
    return number


def heads(expression):
    inner = [heads(operand) for operand in expression.operands()]
    return {expression.operator()}.union(*inner)


def has_sum(expression):
    return "sum(" in repr(expression)


def printed_sum(x, y):
    """The single sum as the paper prints it, with a rising factorial."""
    total = Fraction(0)
    for k in range(1, y + 1):
        rising = comb(x - y + 2 * k, 2 * k - 1) * factorial(2 * k - 1)
        total += Fraction((-1) ** k * comb(y, k) * factorial(2 * k - 2), rising)
    return QQ((total.numerator, total.denominator))


@pytest.mark.parametrize("form", [None, *FORMS])
def test_integers(form):
    for x, y in shapes(form):
        value = TwoRowNPS(x, y).average_complexity(form)
        assert isinstance(value, Rational) and value == general(x, y), (x, y)


def test_equal_rows():
    closed = TwoRowNPS(m, m).average_complexity("equal_rows")
    for y in range(26):
        value = TwoRowNPS(y, y).average_complexity("equal_rows")
        assert isinstance(value, Rational) and value == at(closed, m=y) == general(y, y)


@every_form
def test_two_symbols(form):
    expression = TwoRowNPS(a, b).average_complexity(form)
    shown = expression.unhold() if form == "fixed_difference" else expression
    assert has_sum(shown) and r"\sum" in latex(shown)
    assert expression.free_variables() == (a, b)
    for x, y in shapes(form):
        assert at(expression, a=x, b=y) == general(x, y), (x, y)


@pytest.mark.parametrize("y", range(26))
def test_known_second_row_gives_a_rational_function(y):
    expression = TwoRowNPS(a, y).average_complexity()
    assert expression.is_rational_expression()
    assert all(at(expression, a=x) == general(x, y) for x in range(y, 26))


@pytest.mark.parametrize("gap", range(26))
def test_known_difference_gives_a_closed_form(gap):
    expression = TwoRowNPS(m + gap, m).average_complexity()
    assert (f"D(m, {gap})" in repr(expression)) == (gap > 12)
    shown = expression.unhold() if gap > 12 else expression
    assert not has_sum(shown) and {harmonic_number, binomial} <= heads(shown)
    assert "H_{m}" in latex(shown)
    for y in range(26 - gap):
        assert at(expression, m=y) == at(shown, m=y) == general(y + gap, y)


@every_form
@pytest.mark.parametrize(
    "rows",
    [(m, 0), (m, 1), (m, 4), (7, m), (0, m), (m, m), (m + 2, m), (m, m - 3), (2 * m, m)]
    + [(m**2, 2), (9 - m, m), ((m + 1) ** 2, m**2 + 2 * m), (m / 2 + 1, m / 2)],
    ids=str,
)
def test_every_form_at_every_kind_of_argument(rows, form):
    expression = TwoRowNPS(*rows).average_complexity(form)
    assert expression.variables() == (m,) and "nps_" not in f"{expression} {latex(2 * expression)}"
    points = [(n, *(QQ(SR(row).subs({m: n})) for row in rows)) for n in range(9)]
    points = [(n, x, y) for n, x, y in points if 25 >= x >= y >= 0 and x in ZZ and y in ZZ]
    assert points
    for n, x, y in points:
        assert at(expression, m=n) == general(x, y), n


@pytest.mark.parametrize("form", FORMS)
def test_substitution_in_two_stages(form):
    expression = TwoRowNPS(a, b).average_complexity(form)
    for x, y in [(0, 0), (3, 0), (1, 1), (4, 4), (6, 3)]:
        assert at(expression.subs({a: x}), b=y) == at(expression.subs({b: y}), a=x) == general(x, y)
        assert at(expression.subs({a: b + x - y}), b=y) == general(x, y)


@given(st.integers(0, 10**12), st.integers(0, 120))
def test_binary_splitting_against_the_printed_formula(gap, y):
    x = y + gap
    assert two_row_average(x, y) == QQ((x * (x - 1) + y * (y - 3), 4)) - 2 * printed_sum(x, y)


@pytest.mark.slow
@given(st.integers(0, 150), st.integers(0, 150))
def test_forms_agree_on_longer_rows(gap, y):
    shape = TwoRowNPS(y + gap, y)
    values = {shape.average_complexity(form) for form in ("nested_sums", "fixed_difference")}
    assert values == {Partition([y + gap, y]).nps_average_complexity()}


def test_long_rows_against_the_hook_expansion():
    expected = nps_average_complexity([1000, 993], algorithm="hook_expansion")
    assert TwoRowNPS(1000, 993).average_complexity() == expected
    assert at(TwoRowNPS(m + 7, m).average_complexity(), m=993) == expected


@pytest.mark.slow
def test_worst_complexity():
    symbolic = TwoRowNPS(a, b).worst_complexity()
    for x, y in SHAPES:
        expected = Partition([x, y]).nps_worst_complexity()
        assert TwoRowNPS(x, y).worst_complexity() == at(symbolic, a=x, b=y) == expected
        assert at(TwoRowNPS(a, y).worst_complexity(), a=x) == expected
        assert at(TwoRowNPS(m + x - y, m).worst_complexity(), m=y) == expected


@pytest.mark.parametrize("x, y", [(x, y) for x, y in SHAPES if x + y <= 7])
def test_against_all_fillings(x, y):
    exchanges = Partition([x, y]).nps_distribution()
    assert TwoRowNPS(x, y).worst_complexity() == exchanges.degree()
    assert TwoRowNPS(x, y).average_complexity() == exchanges.derivative()(1) / exchanges(1)


def test_recurrence():
    symbolic = TwoRowNPS(a, b).recurrence()
    loaded = pickle.loads(pickle.dumps(symbolic))
    calls = [part for part in subexpressions(loaded) if str(part).startswith("S0")]
    assert len(calls) == 3 and repr(loaded) == repr(symbolic)
    for x, y in [(x, y) for x, y in SHAPES if y < x <= 12]:
        assert {at(call, a=x, b=y) for call in calls} == {printed_sum(x, y + n) for n in range(3)}
        for equation in (loaded.subs({a: x, b: y}), TwoRowNPS(x, y).recurrence()):
            assert bool(equation) and QQ(equation.lhs()) == QQ(equation.rhs()) != 0
    assert bool(TwoRowNPS(a, 2).recurrence())


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("names", ["k j", "i k", "j i", "k_ j_", "i_ i1_", "b a", "x delta"])
def test_arguments_are_not_captured(names, form):
    first, second = names.split()
    expression = TwoRowNPS(*SR.var(names)).average_complexity(form)
    assert at(expression, **{first: 5, second: 3}) == general(5, 3)


def test_assumptions_are_neither_used_nor_left():
    k = SR.var("k")
    before = assumptions()
    assume(k, "even")
    try:
        during = assumptions()
        expression = TwoRowNPS(a, b).average_complexity()
        assert at(expression.subs({k: 1}), a=5, b=3) == general(5, 3)
        assert at(expression.subs({a: k + 2, b: k}), k=4) == general(6, 4)
        assert assumptions() == during and latex(k) == "k"
    finally:
        forget()
    assert assumptions() == before


def test_sages_own_sum_is_untouched():
    TwoRowNPS(a, b).average_complexity().simplify()
    assert symbolic_sum(1 / m, m, 1, a).simplify().operator() is symbolic_sum


@pytest.mark.parametrize(
    "five", [5, sympy.Integer(5), pari(5), ZZ(5), QQ(5), SR(5), numpy.int8(5), (m + 5) - m]
)
def test_kinds_of_integer(five):
    assert TwoRowNPS(five, five) == TwoRowNPS(5, 5)
    assert TwoRowNPS(five, 3).average_complexity() == general(5, 3)


def test_one_partition_gives_both_rows():
    for shape, rows in [(Partition([5, 3]), (5, 3)), ([5], (5, 0)), ([], (0, 0)), ((a, 2), (a, 2))]:
        assert TwoRowNPS(shape) == TwoRowNPS(*rows)
    with pytest.raises(ValueError, match="more than two rows"):
        TwoRowNPS(Partition([5, 3, 1]))
    with pytest.raises(TypeError, match="b must be given unless a is a partition"):
        TwoRowNPS(5)


def test_a_polynomial_is_a_symbol():
    assert TwoRowNPS(polygen(QQ, "m") + 1, 1) == TwoRowNPS(m + 1, 1)


@pytest.mark.parametrize(
    "rows", [(2, 3), (-1, -2), (3, -1), (a, -1), (-1, b), (m, m + 1), (m - 2, m)], ids=str
)
def test_not_a_partition(rows):
    with pytest.raises(ValueError, match="are no partition"):
        TwoRowNPS(*rows)


@pytest.mark.parametrize(
    "bad",
    [2.0, 2.5, QQ((5, 2)), SR(2.0), SR(5) / 2, pi, I, oo, "3", "a", None, [3], True, a == 1]
    + [GF(7)(3), float("nan"), a + 0.5, a + I, a + pi],
    ids=repr,
)
def test_not_an_integer(bad):
    with pytest.raises(TypeError, match="^a must be"):
        TwoRowNPS(bad, 0)
    with pytest.raises(TypeError, match="^b must be"):
        TwoRowNPS(b, bad)


def test_a_refusal_names_the_type():
    with pytest.raises(TypeError, match="not the sympy Symbol a"):
        TwoRowNPS(sympy.Symbol("a"), 2)


JUNK = [None, True, 1.5, 1j, "x", b"x", [], [1, 2], {}, {1}, object(), int, Ellipsis, oo, -1]
JUNK += [
    numpy.arange(3),
    numpy.array("a"),
    matrix([[1]]),
    vector([a, b]),
    ZZ,
    a > 0,
    Partition([1]),
]
JUNK += [GF(3)["t"].gen(), sympy.Rational(1, 2), sympy.Symbol("a"), Fraction(1, 2), SR(oo)]


@pytest.mark.parametrize("junk", JUNK, ids=lambda junk: type(junk).__name__)
def test_junk(junk):
    calls = [
        partial(TwoRowNPS, junk, 0),
        partial(TwoRowNPS, a, junk),
        partial(TwoRowNPS.prove, junk),
    ]
    if junk is not None:
        calls.append(partial(TwoRowNPS(a, b).average_complexity, junk))
    for call in calls:
        with pytest.raises((TypeError, ValueError)):
            call()


@pytest.mark.parametrize(
    "rows",
    [(m, 2 * m + 1), (m + QQ((1, 2)), 2), (a + b, 2 * a + 2 * b + 1), (-(m**2) - 1, 0)]
    + [(1 - 3 * m, 3 * m - 1), (a + QQ((1, 2)), b), ((m**2 + 1) / 3, 0), (m**2, m**4 + 1)],
    ids=str,
)
def test_rows_that_are_never_a_partition(rows):
    with pytest.raises(ValueError, match="no partition for any integers"):
        TwoRowNPS(*rows)


def test_rows_that_are_a_partition_only_far_away():
    assert at(TwoRowNPS(1 - (m - 10**9) ** 2, 1).average_complexity(), m=10**9) == general(1, 1)
    far = 6 * a + 10 * b - 10**9
    assert at(TwoRowNPS(2 - far, far + 2).worst_complexity(), a=0, b=10**8) == 4


@given(st.lists(st.integers(-4, 4), min_size=6, max_size=6), st.integers(1, 3))
def test_polynomial_rows_are_refused_exactly_if_a_search_finds_nothing(c, denominator):
    def rows(t):
        first = QQ((1, denominator)) * (c[0] * t**2 + c[1] * t + c[2])
        return first, c[3] * t**2 + c[4] * t + c[5]

    found = any(x in ZZ and x >= y >= 0 for x, y in map(rows, range(-40, 41)))
    try:
        TwoRowNPS(*rows(m))
    except (TypeError, ValueError):
        assert not found
    else:
        assert found


def test_rows_that_cannot_both_be_integers():
    with pytest.raises(TypeError, match="^a - b must be"):
        TwoRowNPS(m + QQ((1, 2)), m)


def test_form_that_does_not_apply():
    for rows in [(3, 2), (a, b), (m + 1, m), (a, 3)]:
        with pytest.raises(ValueError, match="needs a = b"):
            TwoRowNPS(*rows).average_complexity("equal_rows")
    for rows in [(0, 0), (m, m)]:
        with pytest.raises(ValueError, match="needs a > b"):
            TwoRowNPS(*rows).recurrence()
    with pytest.raises(ValueError, match="the choices are 'single_sum', 'double_sums'"):
        TwoRowNPS(3, 2).average_complexity("sum")


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("n", [10**10, 10**400], ids=["large", "absurd"])
def test_hopeless_sizes_are_refused(form, n):
    with pytest.raises(TooLargeError):
        TwoRowNPS(n, n).average_complexity(form)
    with pytest.raises(TooLargeError):
        TwoRowNPS(a, n).average_complexity(form).subs(a=n)


def test_more_hopeless_sizes():
    with pytest.raises(TooLargeError):
        TwoRowNPS(10**10, 10**10).average_complexity("equal_rows")
    with pytest.raises(TooLargeError):
        TwoRowNPS(m + 10**6, m).average_complexity().unhold()
    with pytest.raises(TooLargeError):
        TwoRowNPS(10**10, m).average_complexity("nested_sums").subs(m=10**9)
    with pytest.raises(TooLargeError):
        TwoRowNPS(a, b).average_complexity().subs({a: 10**9, b: 10**9})


def test_a_long_first_row_is_cheap():
    expected = two_row_average(10**30, 3)
    assert at(TwoRowNPS(a, b).average_complexity(), a=10**30, b=3) == expected
    assert at(TwoRowNPS(10**30, b).average_complexity(), b=3) == expected


@pytest.mark.parametrize("rows", [(5, 3), (a, 4), (m + 3, m), (a, b)], ids=str)
def test_pickles(rows):
    shape = TwoRowNPS(*rows)
    SageTestSuite(shape).run(raise_on_failure=True)
    loaded = pickle.loads(pickle.dumps(shape))
    assert loaded == shape and hash(loaded) == hash(shape)
    value = SR(pickle.loads(pickle.dumps(shape.average_complexity())))
    assert repr(value) == repr(copy.copy(value)) == repr(shape.average_complexity())
    assert at(value, a=7, b=4, m=4) == general(*(at(SR(row), a=7, b=4, m=4) for row in rows))


def test_pickles_of_the_first_release_load():
    shape = b"csage_nps.two_row.two_row_nps\nTwoRowNPS\n(I5\nI3\ntR."
    assert pickle.loads(shape) == TwoRowNPS(5, 3)
    proof = b"csage_nps.two_row.proofs.proof\nProof\n(Vrecurrence\ntR."
    assert pickle.loads(proof) == TwoRowNPS.prove("recurrence")
