"""Symbolic results under floats, Sage's operations, export, threads and interrupts."""

import re
import shutil
import subprocess
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from math import comb, factorial, prod

import mpmath
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sage.all import (
    CBF,
    CDF,
    QQ,
    RBF,
    RDF,
    RIF,
    RR,
    SR,
    RealField,
    fast_callable,
    forget,
    harmonic_number,
    latex,
    limit,
    load,
    log,
    matrix,
    oo,
    pi,
    plot,
    sage_eval,
    sqrt,
)
from sage.calculus.calculus import maxima
from sage.symbolic.expression import Expression
from support import DATA, run_python

from sage_nps import TooLargeError, TwoRowNPS, limits, nps_average_complexity
from sage_nps.two_row.proofs.proof import Proof

FORMS = ["single_sum", "double_sums", "nested_sums", "fixed_difference"]
a, b, m = SR.var("a b m")


def average(x, y, form=None):
    return TwoRowNPS(x, y).average_complexity(form)


def general(x, y):
    return nps_average_complexity([x, y], algorithm="hook_expansion")


def close(number, expected):
    return abs(complex(number) - float(expected)) <= abs(float(expected)) * 2**-50


# A result, a point, and the rows there. The terms of each cancel badly.
CASES = [
    ((a, 5), None, {a: 5}, (5, 5)),
    ((a, 30), None, {a: 30}, (30, 30)),
    ((m + 12, m), None, {m: 1}, (13, 1)),
    ((a, b), None, {a: 61, b: 60}, (61, 60)),
    ((a, 50), None, {a: 50}, (50, 50)),
    ((a, 60), None, {a: 60}, (60, 60)),
    ((a, 120), None, {a: 121}, (121, 120)),
    ((a, 40), "nested_sums", {a: 41}, (41, 40)),
    ((m + 60, m), None, {m: 1}, (61, 1)),
    ((m, m), None, {m: 600}, (600, 600)),
    ((m, m), "equal_rows", {m: 1500}, (1500, 1500)),
    ((a, b), None, {a: 5, b: 3}, (5, 3)),
    ((a, b), None, {a: 1, b: 0}, (1, 0)),
    *(pytest.param((a, b), f, {a: 70, b: 20}, (70, 20), marks=pytest.mark.slow) for f in FORMS),
]


@pytest.mark.parametrize("rows, form, point, shape", CASES, ids=str)
def test_every_numerical_way_in(rows, form, point, shape):
    result, expected = average(*rows, form), general(*shape)
    for field in (float, RDF, RR, CDF):
        assert close(result.subs({s: field(v) for s, v in point.items()}), expected)
        assert close(fast_callable(result, vars=[*point], domain=field)(*point.values()), expected)
    floats = {symbol: float(value) for symbol, value in point.items()}
    for same in (result + m - m, sqrt(result) ** 2):
        assert close(same.subs(floats), expected)
    assert close(sqrt(result).subs(floats), sqrt(expected))
    assert close(matrix([[result]]).subs(floats)[0, 0], expected)
    assert close(result.function(*point)(*floats.values()), expected)
    assert close(result.subs(point).n(), expected) and close(float(result.subs(point)), expected)
    precise = result.subs({s: RealField(200)(v) for s, v in point.items()}).pyobject()
    assert abs(RealField(300)(precise) - expected) <= expected / 2**197
    for field in (RIF, RBF):
        enclosure = RIF(result.subs({s: field(v) for s, v in point.items()}).pyobject())
        assert enclosure.lower() <= expected <= enclosure.upper()
        assert enclosure.absolute_diameter() < 1e-8


@pytest.mark.parametrize("rows, form, point, shape", CASES, ids=str)
def test_floats_inside_another_expression(rows, form, point, shape):
    inside, expected = log(average(*rows, form) + 1), log(general(*shape) + 1)
    for field in (RR, float, RDF):
        value = inside.subs({s: field(v) for s, v in point.items()})
        assert float(value) == pytest.approx(float(expected), abs=2e-14)
    if len(point) == 1:
        value = fast_callable(inside, vars=[*point], domain=float)(*point.values())
        assert value == pytest.approx(float(expected), abs=2e-14)
    assert inside.subs(point) == expected


@pytest.mark.parametrize(
    "n",
    [*range(6), *(pytest.param(n, marks=pytest.mark.slow) for n in (*range(6, 14), 20, 30, 31))],
)
def test_no_way_of_writing_a_result_cancels(n):
    for k in [*range(8), 100]:
        for result, x, shape in [
            (average(m, n), n + k, (n + k, n)),
            (average(m + n, m), k, (k + n, k)),
        ]:
            value = Expression.subs(result, m=RR(x))
            assert float(value) == pytest.approx(float(general(*shape)), rel=2e-14, abs=1e-15)


@pytest.mark.parametrize("field", [RBF, RIF, CBF])
def test_balls_and_intervals_give_an_enclosure(field):
    x = 60 + pi
    for result in (
        average(a, 2),
        average(a, 20),
        average(a, 60),
        average(a, a),
        average(a + 20, a),
    ):
        enclosure = RIF(result.subs(a=field(x)).pyobject().real())
        assert result.subs(a=x).n(200) in enclosure and enclosure.relative_diameter() < 1e-6
    wide = RIF(average(a, 2).subs(a=field(RIF(5, 6))).pyobject().real())
    assert general(5, 2) in wide and general(6, 2) in wide


def test_a_result_is_the_formula_that_it_prints():
    x, worst = SR.var("x"), TwoRowNPS(a, a).worst_complexity()
    assert worst.leading_coeff(a) == 1 and repr(worst.subs({a**2: x})) == "x"
    assert repr(worst.gosper_sum(a)) == repr((a**2).gosper_sum(a))
    with_log = average(m, m).subs({harmonic_number(m): log(m)})
    assert repr(with_log) == repr(average(m, m)).replace("harmonic_number", "log")
    root = (((average(a, 2) - 10) ** 2) ** QQ((1, 2))).canonicalize_radical()
    assert root.subs(a=3) == SR(repr(root)).subs(a=3)


def outcome(expression, name, arguments):
    try:
        result = getattr(expression, name)(*arguments)
        if name.startswith(("real", "imag")):  # which Sage writes in two ways for one square
            result = result.subs(u=3)
        return repr(list(result) if isinstance(result, Iterator) else result)
    except Exception as error:
        return TypeError if isinstance(error, TypeError) else type(error)


# These draw, write files, change the session or search for ever.
NOT_CALLED = {"assume", "forget", "dump", "save", "show", "plot", "rename", "db", "dumps"}
NOT_CALLED.add("solve_diophantine")
# On a formula, these keep the binomials that Maxima would turn into factorials.
NOT_CALLED |= {"factorial_simplify", "simplify_factorial", "full_simplify", "simplify_full"}


@pytest.mark.slow
@pytest.mark.parametrize("second_row", [None, 1])
@pytest.mark.parametrize("method", ["average_complexity", "worst_complexity"])
def test_every_method_of_sage_acts_as_on_the_bare_formula(method, second_row, request):
    request.addfinalizer(forget)  # some methods leave an assumption behind
    u = SR.var("u")

    def both():
        result = getattr(TwoRowNPS(u, second_row or u), method)()
        return result, sage_eval(repr(result), {"u": u})

    result, bare = both()
    assert type(bare) is Expression and bare.is_trivially_equal(result)
    names = {name for name in dir(Expression) if name[0] != "_"} - NOT_CALLED
    assert len(names) > 200
    for name, arguments in product(sorted(names), [(), (u,), (u, 2)]):
        if arguments and "hold=True" in (getattr(Expression, name).__doc__ or ""):
            continue  # the argument would be the flag hold, which a formula cannot keep
        if name != "series" or len(arguments) == 2:  # twenty terms take minutes
            # Where Sage puts a constant factor varies from call to call, on a bare formula too.
            outcomes = ({outcome(x, name, arguments) for x in both()} for _ in range(30))
            assert any(len(different) == 1 for different in outcomes), name


def test_latex():
    mu = SR.var("mu")
    assert r"H_{\mu}" in latex(average(mu, mu))
    assert r"H_{2 \, \mu}" in latex(average(2 * mu, 2 * mu))
    assert r"\left({\sum_{k=1}^{b}" in (square := latex((average(a, b) ** 2).expand()))
    assert r"}}}\right)^{2}" in square and r"S_{0}\left(a, 60\right)" in latex(average(a, 60))


@pytest.mark.slow
def test_a_limit_leaves_sages_own_sum_working():
    printed = run_python(
        """
from sage.all import *
from sage_nps import TwoRowNPS
a, b, k, n = var("a b k n")
limit(TwoRowNPS(a, b).average_complexity(), b=2), limit(TwoRowNPS(a, 60).average_complexity(), a=99)
print(sum(sin(k) / k, k, 1, n))
"""
    )
    assert printed == "sum(sin(k)/k, k, 1, n)\n"


@pytest.mark.slow
@given(st.integers(0, 60), st.floats(0, 1e6, width=32))
def test_a_real_first_row(y, gap):
    x = y + gap
    u = Fraction(x)
    total = sum(
        (-1) ** k * comb(y, k) * factorial(2 * k - 2) / prod(u - y + i for i in range(2, 2 * k + 1))
        for k in range(1, y + 1)
    )
    expected = float(u * (u - 1) / 4 + Fraction(y * (y - 3), 4) - 2 * total)
    assert float(average(a, b).subs(a=x, b=y)) == pytest.approx(expected, rel=1e-14, abs=1e-15)


@pytest.mark.parametrize("point", [QQ((1, 2)), QQ((11, 8)), QQ(10**9), pi], ids=str)
def test_a_real_second_row(point):
    result = average(m + 60, m)
    with mpmath.workprec(500):
        formula = sympy.lambdify(m._sympy_(), result._sympy_(), "mpmath")
        expected = formula(mpmath.mpf(str(RealField(400)(point))))
    assert close(result.subs(m=RR(point)), expected)
    assert point == 10**9 or close(result.subs(m=point).n(), expected)


@pytest.mark.parametrize("number", [QQ, RR, float])
def test_no_value(number):
    results = [(average(a, b, form), {a: 2, b: 3}) for form in FORMS]
    results += [(average(a, b), {a: 2, b: -1}), (average(a, b), {b: -1})]
    results += [(average(a, 50), {a: 10}), (average(a, 0), {a: -1}), (average(m, m), {m: -1})]
    results += [(average(a, 2) / a, {a: 1})]
    results += [(TwoRowNPS(a, b).worst_complexity(), {a: 2, b: 3})]
    results += [(average(a, b), {a: 5, b: 2.5}), (average(a, b, "double_sums"), {a: 5.5, b: 2})]
    for result, point in results:
        point = {symbol: number(value) for symbol, value in point.items()}
        with pytest.raises(ValueError, match="there is no value"):
            result.subs(point)
    with pytest.raises(ValueError, match="there is no value"):
        fast_callable(average(a, 50), vars=[a], domain=number)(10)


def test_no_value_off_the_real_line():
    for point in (CDF(5, 1), 5 + 1j):
        with pytest.raises(ValueError, match="no partition"):
            average(a, 2).subs(a=point)


@pytest.mark.parametrize("method", ["factor", "expand", "simplify", "simplify_full"])
def test_rewriting(method):
    for form in FORMS[: 1 if method == "simplify_full" else None]:  # it is slow on double sums
        assert getattr(average(a, b, form), method)().subs(a=5, b=3) == QQ((897, 140))
    assert getattr(average(a, 20), method)().subs(a=20) == general(20, 20)
    assert getattr(average(m + 15, m), method)().subs(m=1) == general(16, 1)


def test_arithmetic_and_substitution_keep_the_values_and_the_refusal():
    for result in (1 - (1 - 2 * average(a, 30)) / 2 - QQ((1, 2)), average(a, b).subs(b=30)):
        assert close(result.subs(a=30.0), general(30, 30))
        at_constant = result.subs(a=10 * pi)
        expected = QQ(RealField(300)(average(a, 30).factor().subs(a=RealField(300)(10 * pi))))
        assert close(at_constant.n(), expected) and close(float(at_constant), expected)
        with pytest.raises(ValueError, match="there is no value"):
            result.subs(a=29)


def test_a_rational_function_stays_one():
    assert (average(a, 1) + 1).denominator() == 4 * a + 4
    assert average(a, b).subs(a=m + 1, b=1).denominator() == 4 * m + 8
    assert repr(average(a, 5) - average(a, 5, "nested_sums")) == "0"


@pytest.mark.parametrize("point", [pi, oo, SR(-1).sqrt() + 9], ids=str)
def test_no_value_at_a_constant(point):
    with pytest.raises(ValueError, match="there is no value"):
        average(a, 4).subs(a=point)


def test_a_stored_sum_at_floats():
    assert close(stored().subs(a=61.0, b=60.0), general(61, 60))


def test_limits_below_a_second_hold():
    calls = [average(a, 400).unhold, average(m + 90, m).unhold, lambda: average(10**5, 10**4)]
    calls += [lambda: average(60, 60, "double_sums"), TwoRowNPS.prove]
    calls += [lambda: TwoRowNPS((a + b + m) ** 40, 0)]
    with limits.change(seconds=0.01):
        for call in calls:
            with pytest.raises(TooLargeError):
                call()


def test_a_rational_function_reads_as_one():
    result, printed = average(a, 1), (a**3 - 3 * a + 6) / (4 * a + 4)
    assert bool(result == printed) and (result - printed).simplify_full().is_trivial_zero()
    assert (result.numerator() / result.denominator() - printed).normalize().is_trivial_zero()
    field = QQ["a"].fraction_field()
    assert field(result) == field(printed)
    assert limit(result / a**2, a=oo) == QQ((1, 4)) and limit(result, a=3) == 3 / 2


def test_derivatives():
    result = average(a, 30)
    for order in (1, 2):
        expected = QQ["a"].fraction_field()(result).derivative(order)(30)
        assert result.diff(a, order).subs(a=30) == expected
        assert float(result.diff(a, order).subs(a=30.0)) == pytest.approx(
            float(expected), rel=1e-13
        )
    assert TwoRowNPS(m, m).worst_complexity().diff(m) == 2 * m
    for result, symbol in [(average(a, b), a), (average(a, b), b), (average(a, 60), a)]:
        with pytest.raises(ValueError, match="derivative"):
            result.diff(symbol)


def test_plot():
    (line,) = plot(average(a, 60), (a, 60, 70), plot_points=11, randomize=False)
    heights = dict(line)
    assert all(close(heights[x], general(x, 60)) for x in range(60, 71))


def stored():
    return load(str(DATA / "pickles/sage-9.5/two_row_sum.sobj"))


def exported():
    results = [*(average(a, b, form) for form in FORMS), stored(), average(a, 3), average(b + 2, b)]
    return [(result, QQ((897, 140))) for result in results] + [
        (TwoRowNPS(a, b).worst_complexity(), 13)
    ]


def added_up(expression):
    """SymPy's own doit leaves sums whose inner bounds depend on the outer index."""
    if isinstance(expression, sympy.Sum):
        *inner, (index, first, last) = expression.limits
        term = sympy.Sum(expression.function, *inner) if inner else expression.function
        return sum(added_up(term.subs(index, point)) for point in range(first, last + 1))
    return expression.func(*map(added_up, expression.args)) if expression.args else expression


def test_export_to_sympy():
    for result, expected in exported():
        assert added_up(result._sympy_().subs({a._sympy_(): 5, b._sympy_(): 3})) == expected


def test_export_to_maxima():
    for result, expected in exported():
        program = f"ev({result._maxima_init_()}, _SAGE_VAR_a=5, _SAGE_VAR_b=3, nouns)"
        assert SR(maxima(program)) == expected


@pytest.mark.slow
@pytest.mark.skipif(shutil.which("giac") is None, reason="needs Giac")
def test_export_to_giac(tmp_path):
    pytest.importorskip("sage.interfaces.giac")
    for result, expected in exported():
        (tmp_path / "input").write_text(f"sageVARa:=5:;sageVARb:=3:;{result._giac_init_()};")
        run = subprocess.run(["giac", "input"], cwd=tmp_path, capture_output=True, text=True)
        assert re.split(r"[\s,]+", run.stdout.strip())[-1] == str(expected), run.stdout


@pytest.mark.slow
@pytest.mark.skipif(shutil.which("giac") is None, reason="needs Giac")
@pytest.mark.parametrize("form", FORMS)
def test_giac_adds_up_empty_sums(form, tmp_path):
    pytest.importorskip("sage.interfaces.giac")
    shapes, text = [(0, 0), (1, 0), (1, 1), (3, 0), (3, 3)], average(a, b, form)._giac_init_()
    calls = ",".join(f"f{shape}" for shape in shapes)
    (tmp_path / "input").write_text(f"f(sageVARa,sageVARb):={text}:;[{calls}];")
    run = subprocess.run(["giac", "input"], cwd=tmp_path, capture_output=True, text=True)
    assert f"[{','.join(str(general(*shape)) for shape in shapes)}]" in run.stdout


def test_export_to_mathematica():
    for result, _ in exported():
        text = result._mathematica_init_()
        written = result.unhold() if "D(" in str(result) else result
        heads = set(re.findall(r"(\w+)\[", text))
        assert heads <= {"Sum", "Binomial", "HarmonicNumber", "KroneckerDelta"} and "_" not in text
        assert (
            text.count("Sum[") == len(re.findall(r", \{[ijk], ", text)) == str(written).count("sum")
        )


@pytest.mark.slow
def test_export_of_a_statement():
    text = Proof("nested_sums").statement()._mathematica_init_()
    assert set(re.findall(r"(\w+)\[", text)) == {"npsC", "Sum", "Binomial", "HarmonicNumber"}
    assert text.count("Sum[") == len(re.findall(r", \{[ij], ", text)) == 4


WORK = """
import sage.all
import sage_nps
from sage.all import SR, RealField, fast_callable, latex

def work(form="nested_sums"):
    T, (a, b) = sage_nps.TwoRowNPS, SR.var("a b")
    C = T(a, b).average_complexity()
    return repr([
        [T(9, 4).average_complexity(f) for f in (None, "double_sums", form)],
        T(a, 20).average_complexity(), latex(C), round(float(C.subs(a=60.0, b=60.0)), 6),
        T(b + 9, b).average_complexity().subs(b=RealField(900)(1.5)).n(30),
        round(fast_callable(C, vars=[a, b], domain=float)(9, 4), 6),
        T(a**2 / 2, a).worst_complexity(), T(a, b).recurrence(),
        sage_nps.nps_average_complexity([a + 1, a, a, 2]), sage_nps.nps_worst_complexity([a, b, 1]),
    ])
"""


@pytest.mark.slow
def test_first_use_in_threads():
    printed = run_python(
        WORK
        + """
from concurrent.futures import ThreadPoolExecutor
names = ["fixed_difference", "nested_sums"]
results = list(ThreadPoolExecutor(2).map(work, names))
print(results == [work(name) for name in names])
"""
    )
    assert printed == "True\n"


@pytest.mark.slow
def test_interrupts_from_the_first_call_on():
    printed = run_python(
        WORK
        + """
from interrupting import lost_interrupts
a, b = SR.var("a b")
longer = b + 9
def calls():
    T = sage_nps.TwoRowNPS
    T(a, b).recurrence(), T(a, 40).average_complexity(), T(longer, b).average_complexity()
    T(a, b).average_complexity("nested_sums").subs(a=90.0, b=40), T(a, b).worst_complexity()
    sage_nps.nps_average_complexity([longer, b, b, 3]), sage_nps.nps_average_asymptotics([2*b, b])
assert lost_interrupts(calls, [0.002 * k for k in range(1, 40)]) == 0
print(work())
"""
    )
    namespace = {}
    exec(WORK, namespace)
    assert printed == namespace["work"]() + "\n"
