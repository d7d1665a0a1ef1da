"""Formulas for symbolic rows, against the sum over all sub-shapes."""

import pickle
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import QQ, RBF, RR, SR, fast_callable, latex, log, matrix, polygen, sqrt, vector
from sage.calculus.calculus import maxima
from support import shapes, shapes_up_to

from sage_nps import TooLargeError, TwoRowNPS
from sage_nps import nps_average_complexity as average
from sage_nps.symbolic.formula import Formula

a, b, c, d, m = SR.var("a b c d m")
SYMBOLS = SR.var("s", 8)


@cache
def by_sub_shapes(shape):
    return average(shape, "lattice")


@cache
def general(rows):
    return average(SYMBOLS[:rows])


@pytest.mark.parametrize("rows", range(1, 6))
def test_every_small_shape_also_with_empty_rows(rows):
    for shape in (shape for shape in shapes_up_to(8) if len(shape) <= rows):
        value = general(rows).subs(dict(zip(SYMBOLS[:rows], (*shape, *[0] * rows))))
        assert QQ(value) == by_sub_shapes(shape), shape


@given(shapes(5, 7, smallest=1), st.data())
def test_any_mixture_of_symbols_and_integers(shape, data):
    choices = st.sampled_from(["integer", "symbol", "shifted"])
    kinds = data.draw(st.lists(choices, min_size=len(shape), max_size=len(shape)))
    rows = [
        {"integer": part, "symbol": symbol, "shifted": m + part - 2}[kind]
        for part, symbol, kind in zip(shape, SYMBOLS, kinds)
    ]
    value = SR(average(rows)).subs({m: 2, **dict(zip(SYMBOLS, shape))})
    assert QQ(value) == by_sub_shapes(shape)


@pytest.mark.parametrize(
    "lower", [(2, 1), (1, 1), (5, 5, 5), (7, 3, 3, 1), (1,) * 40, (2,) * 25, (30, 12)], ids=str
)
def test_one_symbolic_row_gives_a_rational_function_that_does_not_cancel(lower):
    formula = average([a, *lower])
    assert formula.is_rational_expression() and "sum" not in repr(formula)
    for first in (lower[0], lower[0] + 1, lower[0] + 7, 200):
        expected = average([first, *lower])
        assert QQ(formula.subs(a=first)) == expected
        assert float(log(formula).subs(a=float(first))) == pytest.approx(
            float(log(expected)), abs=1e-13
        )


def test_a_long_second_row_is_written_out_on_request():
    formula = average([a, 31, 3]).simplify()
    assert formula.is_rational_expression() and "sum" not in repr(formula)
    assert QQ(formula.subs(a=40)) == average([40, 31, 3])


def test_two_rows_give_what_two_row_nps_does():
    for rows in [(a, b), (a, 2), (m, m), (m + 20, m), (a, 60), (7, b)]:
        expected = repr(TwoRowNPS(*rows).average_complexity())
        assert repr(average(rows)) == repr(average([*rows, 0])) == expected
    assert repr(average([a])) == "1/4*a^2 - 1/4*a"


def test_three_rows_give_three_sums():
    formula = average([a, b, c])
    assert type(formula) is Formula and formula.variables() == (a, b, c)
    assert repr(formula).count("sum(") == latex(formula).count(r"\sum") == 3


@pytest.mark.parametrize("shape", [(60, 60, 60), (70, 40, 9), (40, 40, 40, 40), (30, 29, 9, 9, 2)])
def test_floats(shape):
    formula, expected, symbols = general(len(shape)), average(shape), SYMBOLS[: len(shape)]
    floats = dict(zip(symbols, map(float, shape)))
    assert float(formula.subs(floats)) == float(expected)
    assert fast_callable(formula, vars=symbols, domain=float)(*shape) == float(expected)
    assert float(matrix([[formula]]).subs(floats)[0, 0]) == float(expected)
    assert float(sqrt(formula).subs(floats)) == pytest.approx(float(sqrt(expected)), rel=1e-15)
    assert float(log(formula).subs(floats)) == pytest.approx(float(log(expected)), abs=1e-13)
    assert expected in formula.subs(dict(zip(symbols, map(RBF, shape)))).pyobject()


def test_long_rows():
    assert QQ(general(4).subs(dict(zip(SYMBOLS, (10**12, 3, 2, 1))))) == QQ(
        average([a, 3, 2, 1]).subs(a=10**12)
    )
    assert average([a, 45, 2]).subs(a=RR(50)) == RR(average([50, 45, 2]))


@pytest.mark.parametrize("rows", [[a, b, c], [a, b, c, d], [a, 3, 2], [a, b, 2, 1]], ids=str)
def test_stored_and_exported(rows):
    formula, point = average(rows), {a: 5, b: 3, c: 2, d: 1}
    expected, loaded = by_sub_shapes((5, 3, 2, 1)[: len(rows)]), pickle.loads(pickle.dumps(formula))
    assert repr(loaded) == repr(formula) and QQ(loaded.subs(point)) == expected
    with pytest.raises(ValueError, match="no partition"):
        loaded.subs({**point, a: 2})
    assert formula._sympy_().subs({s._sympy_(): v for s, v in point.items()}).doit() == expected
    values = ", ".join(f"_SAGE_VAR_{symbol}={value}" for symbol, value in point.items())
    assert SR(maxima(f"ev({formula._maxima_init_()}, {values})")) == expected
    assert formula._mathematica_init_().count("Sum[") == repr(formula).count("sum(")


def test_kinds_of_rows():
    expected = repr(average([m, 2, 1]))
    for rows in [(m, 2, 1, 0), vector([m, 2, 1]), iter([m, 2, 1]), [polygen(QQ, "m"), 2, 1]]:
        assert repr(average(rows)) == repr(average([m, 2, 1], order="row")) == expected
    assert average([(m + 1) ** 2 - m**2 - 2 * m + 2, 2, 1]) == by_sub_shapes((3, 2, 1))
    k = SR.var("k_")
    assert QQ(average([k, b, c]).subs({k: 5, b: 3, c: 2})) == by_sub_shapes((5, 3, 2))


@pytest.mark.parametrize(
    "rows",
    [[a, 1, 2], [a, b, a + 1], [a, b, -1], [m, 5, 2 * m], [m, 5, 2 * m, b], [a, 0, b + 1, b]]
    + [[a, m + QQ((1, 2)), m], [2, a, b, 3], [m, m + 1]],
    ids=str,
)
def test_rows_that_are_never_a_partition(rows):
    with pytest.raises((ValueError, TypeError), match="no partition|must be an integer"):
        average(rows)


def test_other_refusals():
    for rows in ([a, 2.5, 1], [a + 0.5, 2, 1], [a, "2", 1], [a == 1, 1, 1]):
        with pytest.raises(TypeError, match="the length of row"):
            average(rows)
    with pytest.raises(ValueError, match="needs integers"):
        average([a, 2, 1], "lattice")
    with pytest.raises(TypeError, match="threads"):
        average([a, 2, 1], threads="2")
    with pytest.raises(ValueError, match="column or row order"):
        average([a, 1], order=[[1, 2], [3]])
    for rows in (SR.var("t", 21), [a] + [2] * 10**5, [m] * 10**4):
        with pytest.raises(TooLargeError):
            average(rows)


@pytest.mark.parametrize("last", [1, 2, 3])
def test_short_sums_are_printed_as_their_terms(last):
    first, second = SR.var("a b")
    formula = average([first, second, last])
    assert repr(formula).count("sum(") == (1 if last < 3 else 3) and "sum(-" not in repr(formula)
    printed = formula._sympy_().subs({"a": 9, "b": 5}).doit()
    assert printed._sage_() == average([9, 5, last])
