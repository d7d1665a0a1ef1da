"""The four rules of a formula, over many functions, kinds of number and rewritings."""

import copy
import pickle
from functools import cache

import mpmath
import numpy
import pytest
from sage.all import (
    CC,
    CDF,
    QQ,
    RBF,
    RDF,
    RIF,
    RR,
    SR,
    RealField,
    arctan,
    bessel_J,
    cases,
    erf,
    exp,
    factorial,
    fast_callable,
    floor,
    function,
    gamma,
    harmonic_number,
    log,
    matrix,
    max_symbolic,
    piecewise,
    plot,
    sin,
    sqrt,
    vector,
    zeta,
)
from sage.misc.sage_unittest import TestSuite as SageTestSuite
from sage.symbolic.expression import Expression

from sage_nps import TwoRowNPS, nps_worst_complexity
from sage_nps import nps_average_complexity as C
from sage_nps.symbolic.formula import Formula

a, b, c, m, n, x = SR.var("a b c m n x")
r = SR.var("r", 10)
slow = pytest.mark.slow

# The rows, and a point at which the terms of their formula cancel or overflow.
CASES = {
    "equal": ([m, m], {m: 600}),
    "three equal": ([m] * 3, {m: 5}),
    "twelve equal": ([m] * 12, {m: 200}),
    "above constants": ([m, m, 30], {m: 30}),
    "rational": ([a, 30, 12], {a: 30}),
    "long second": ([a, 100], {a: 105}),
    "long difference": ([m + 40, m], {m: 1}),
    "long second of three": ([a, 150, 2], {a: 150}),
    "two symbols": ([a, b], {a: 100, b: 100}),
    "three symbols": ([a, b, c], {a: 70, b: 70, c: 69}),
    "ten symbols": (r, dict.fromkeys(r, 200)),
}
every_case = pytest.mark.parametrize("case", CASES)


@cache
def made(case):
    """Return the formula, the point, and the value there by the integer routes."""
    rows, point = CASES[case]
    return C(rows), point, C([SR(row).subs(point) for row in rows])


def as_kind(kind, point):
    return {symbol: kind(value) for symbol, value in point.items()}


def reference(function, value):
    with mpmath.workprec(300):
        return float(function(mpmath.mpf(int(value.numerator())) / int(value.denominator())))


def assert_close(number, expected, digits=14):
    assert complex(number) == pytest.approx(complex(expected), rel=10.0**-digits, abs=0)


@every_case
@pytest.mark.parametrize("kind", [float, numpy.float64, RDF, RR, RealField(90), CDF, CC, complex])
def test_a_float_is_rounded_once_whatever_else_the_expression_has(case, kind):
    formula, point, value = made(case)
    floats, first = as_kind(kind, point), next(iter(point))
    assert_close(formula.subs(floats), value)
    with_symbol = (formula / n).subs(floats)
    assert with_symbol.variables() == (n,)
    assert_close(with_symbol.subs(n=2), value / 2)
    assert_close((formula / log(first + 1)).subs(floats), value / log(point[first] + 1).n(99))
    assert_close((formula * x).subs(floats).subs(x=CDF(1, 2)), value * CDF(1, 2))
    assert_close((kind(0.5) * formula).subs(point), value / 2)
    for symbol, number in floats.items():
        formula = formula.subs({symbol: number})
    assert_close(formula, value)


@every_case
@pytest.mark.parametrize(
    "ours, theirs",
    [
        (log, mpmath.log),
        (sqrt, mpmath.sqrt),
        (sin, mpmath.sin),
        (arctan, mpmath.atan),
        (lambda t: exp(-1 / t), lambda t: mpmath.exp(-1 / t)),
        (lambda t: gamma(1 + 1 / t), lambda t: mpmath.gamma(1 + 1 / t)),
        (lambda t: zeta(1 + 1 / t), lambda t: mpmath.zeta(1 + 1 / t)),
        (lambda t: t * erf(1 / t), lambda t: t * mpmath.erf(1 / t)),
        (lambda t: t * bessel_J(1, 1 / t), lambda t: t * mpmath.besselj(1, 1 / t)),
        (lambda t: t - floor(t), lambda t: t - mpmath.floor(t)),
        (lambda t: t + max_symbolic(t, 3), lambda t: 2 * t),
    ],
)
def test_any_function_is_applied_to_balls(case, ours, theirs):
    formula, point, value = made(case)
    assert type(ours(formula)) is Formula
    assert_close(ours(formula).subs(as_kind(float, point)), reference(theirs, value))


@every_case
def test_balls_and_intervals_enclose_the_value_of_a_function(case):
    formula, point, value = made(case)
    for kind in RBF, RIF:
        enclosure = RIF(log(formula).subs(as_kind(kind, point)).pyobject())
        assert log(value).n(200) in enclosure and enclosure.relative_diameter() < 1e-12


def test_plots_have_the_right_points():
    E = C([m, m])
    for formula, exact in (
        (E - m**2 / 2 + m + log(m), 84.272193694),
        (log(E), log(C([600, 600])).n()),
    ):
        [line] = plot(formula, (m, 500, 700), plot_points=3, randomize=False)
        assert dict(line)[600] == pytest.approx(exact, rel=1e-8)
    assert len(plot(log(E), (m, 1, 100), plot_points=20)[0]) >= 20


REWRITINGS = "simplify factor expand partial_fraction unhold normalize combine".split()
REWRITINGS += "simplify_rational collect_common_factors".split()
SLOW_REWRITINGS = "simplify_full simplify_factorial canonicalize_radical".split()


@pytest.mark.parametrize(
    "case",
    [
        case if "equal" in case or "two" in case else pytest.param(case, marks=slow)
        for case in CASES
    ],
)
@pytest.mark.parametrize(
    "method", REWRITINGS + [pytest.param(x, marks=slow) for x in SLOW_REWRITINGS]
)
def test_a_rewriting_keeps_the_type_and_the_value(case, method):
    formula, point, value = made(case)
    if case.startswith("long") and method not in ("simplify", "unhold", "expand"):
        formula, value = C([a, 31]), C([31, 31])  # Maxima takes long on the high degrees
        point = {a: 31}
    arguments = [next(iter(point))] * (method == "partial_fraction")
    result = getattr(formula, method)(*arguments)
    assert type(result) is Formula and result.subs(point) == value
    assert_close(result.subs(as_kind(float, point)), value)
    with pytest.raises(ValueError, match="no partition"):
        result.subs({symbol: -1 for symbol in point})


@every_case
@pytest.mark.parametrize("kind", [RR, RDF, float])
def test_what_leaves_the_class_is_right_or_fails_visibly(case, kind):
    formula, point, value = made(case)
    for bare in x.parent()(1) * Expression.__copy__(formula), max_symbolic(formula, 0):
        assert type(bare) is Expression
        try:
            number = float(bare.subs(as_kind(kind, point)))
        except (OverflowError, ValueError, RuntimeError):
            number = float("nan")
        if numpy.isfinite(number):
            assert_close(number, value, digits=10)
        else:
            assert kind is not RR and max(point.values()) >= 512  # 4^m overflows a double
    for holder in matrix([[formula]]), vector([formula]):
        assert_close(holder.subs(as_kind(kind, point)).list()[0], value)


@every_case
def test_fast_callable_of_a_function_of_a_formula(case):
    formula, point, value = made(case)
    compiled = fast_callable(log(formula), vars=[*point], domain=float)
    assert_close(compiled(*point.values()), reference(mpmath.log, value))


@pytest.mark.parametrize(
    "name", ["k_", "k", "k1_", "i_", "j_", "a_", "b_", "row0_", "x_", "nps_part0"]
)
def test_no_symbol_is_captured(name):
    k = SR.var(name)
    formulas = [TwoRowNPS(a, b).average_complexity(f) for f in ("single_sum", "nested_sums")]
    for formula, lower in *((each, []) for each in formulas), (C([a, b, 2]), [2]):
        inserted = formula.subs({a: 2 * k, b: k})
        for same in inserted, inserted.simplify(), Expression.subs(formula, {a: 2 * k, b: k}):
            assert same.subs({k: 6}) == C([12, 6, *lower])
        assert inserted._sympy_().subs({k._sympy_(): 3}).doit() == C([6, 3, *lower]) or not lower
    assert C([k, k, k]).subs({k: 4}) == C([4, 4, 4])


def test_what_the_copy_would_lose_gives_an_ordinary_expression():
    f, formula = function("f"), C([a, 1])
    others = f(a), f(a).diff(a), SR.wild(0), piecewise([((0, 9), a)], var=a), cases([(a > 0, a)])
    for other in others:
        for result in (
            formula + other,
            other + formula,
            formula * other,
            (formula + x).subs(x=other),
        ):
            assert type(result) is Expression and str(other) in str(result)
    assert (formula + f(a)).coefficient(f(a)) == 1
    assert (formula + f(a)).substitute_function(f, sqrt).subs(a=9) == C([9, 1]) + 3


@every_case
def test_sages_test_suite_and_copies(case):
    formula, point, value = made(case)
    if len(point) < 10:
        SageTestSuite(formula).run(raise_on_failure=True)
    for same in copy.copy(formula), copy.deepcopy(formula), pickle.loads(pickle.dumps(formula)):
        assert type(same) is Formula and same.subs(point) == value


def test_the_worst_case_follows_the_rules_too():
    W = nps_worst_complexity([a, b, c])
    assert type(W) is Formula and W.subs(a=5.0, b=5.0, c=4.0) == nps_worst_complexity([5, 5, 4])
    assert QQ(W.expand().simplify().subs(a=5, b=5, c=4)) == nps_worst_complexity([5, 5, 4])


@slow
@pytest.mark.parametrize("method", ["simplify_full", "simplify_factorial"])
def test_a_simplified_formula_has_a_value_at_the_smallest_rows(method):
    for offsets in (1, 0), (4, 0), (0, 0, 0), (2, 1, 0), (0, -1, -2):
        simplified = getattr(C([m + offset for offset in offsets]), method)()
        for point in range(-offsets[-1], 4):
            assert simplified.subs(m=point) == C([point + offset for offset in offsets])
    by_hand = (
        m**2 / 2 - m - 2 - harmonic_number(m) + 2 * 4**m * factorial(m) ** 2 / factorial(2 * m)
    )
    assert (C([m, m]) - by_hand).simplify_full().canonicalize_radical().is_trivial_zero()
