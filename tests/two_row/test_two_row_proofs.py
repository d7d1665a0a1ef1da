"""The proofs are true, end at the returned formulas, and fail when a part is changed."""

import operator
import pickle
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import product

import pytest
from sage.all import QQ, SR, Partition, binomial, latex
from sage.misc.sage_unittest import TestSuite as SageTestSuite
from sage.symbolic.expression import Expression
from support import run_python

from sage_nps import TwoRowNPS
from sage_nps.symbolic.functions import own_symbol
from sage_nps.two_row import forms
from sage_nps.two_row.proofs import proof as proofs
from sage_nps.two_row.proofs import recurrences
from sage_nps.two_row.proofs.proof import STATEMENTS, Proof
from sage_nps.two_row.proofs.steps import holds, rising


def for_statements(names):
    """Parametrize over statements; only the proof of the worst case is quick."""
    slow = pytest.mark.slow
    cases = [pytest.param(name, marks=() if name == "worst_case" else slow) for name in names]
    return pytest.mark.parametrize("name", cases)


@pytest.fixture(scope="module", autouse=True)
def check_each_relation_once():
    """The proofs, and their changed copies, share most steps; Maxima need not repeat those."""
    verdicts = {}

    def remembered(relation):
        if repr(relation) not in verdicts:
            verdicts[repr(relation)] = holds(relation)
        return verdicts[repr(relation)]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(proofs, "holds", remembered)
        yield


@cache
def proved(name):
    return TwoRowNPS.prove(name)


def all_steps():
    return {repr(s.relation): s for name in STATEMENTS for s in proved(name)._steps}


def noted(name, letter):
    """Return all that the notation of a proof calls by a letter."""
    equations = [each for step in proved(name)._steps for each in step.notation]
    return [each.rhs() for each in equations if str(each.lhs()) == f"{letter}_"]


def value(expression, point):
    """Evaluate at rationals without Maxima, and add up sums term by term."""
    operation, operands = expression.operator(), expression.operands()
    if str(operation) == "sum":
        term, index, lower, upper = operands
        indices = range(int(value(lower, point)), int(value(upper, point)) + 1)
        return QQ(sum(value(term, {**point, str(index): QQ(i)}) for i in indices))
    if str(operation) == "integrate":
        lower, upper = (value(bound, point) for bound in operands[2:])
        terms = operands[0].expand().coefficients(operands[1])
        powers = [(value(c, point), int(n) + 1) for c, n in terms]
        return sum(c * (upper**n - lower**n) / n for c, n in powers)
    if operation is None:
        return QQ(point.get(str(expression), expression))
    return QQ(operation(*(value(operand, point) for operand in operands)))


def with_one_constant_changed(expression):
    """Yield the expression with 1 added to one number, for each place that has a number."""
    operands = expression.operands()
    if expression.is_numeric():
        yield expression + 1
    for place, operand in enumerate(operands):
        is_order = str(expression.operator()) == "harmonic_number" and place == 1
        for other in () if is_order else with_one_constant_changed(operand):
            yield expression.operator()(*operands[:place], other, *operands[place + 1 :])


def points_of(step):
    """Yield the small integer points of a step's range, which include the ends of that range."""
    unknowns = {str(x.lhs()): x.rhs() for x in step.notation if str(x.lhs()).startswith("s")}
    bounded = sorted({str(s) for each in step.where for s in each.variables()})
    others = {"t_": QQ((2, 7)), "z_": QQ((3, 5)), "x_": QQ(3)}
    for numbers in product(range(-1, 6), repeat=len(bounded)):
        point = {**others, **dict(zip(bounded, map(QQ, numbers)))}
        if all(value(each.lhs(), point) <= value(each.rhs(), point) for each in step.where):
            yield {**point, **{name: value(x, point) for name, x in unknowns.items()}}


@pytest.mark.slow
def test_every_step_is_true_on_the_small_integers_of_its_range():
    steps = all_steps()
    assert len(steps) > 55
    for step in steps.values():
        assert type(step.relation) is Expression and step.relation.operator() is operator.eq
        points = list(points_of(step))
        assert points, step
        for point in points:
            assert value(step.relation.lhs(), point) == value(step.relation.rhs(), point), step


@for_statements(STATEMENTS)
def test_the_statement_is_true_wherever_its_conditions_hold(name):
    proof = proved(name)
    points = [dict(a=a, b=b) for a, b in product(range(7), repeat=2)]
    points = [p for p in points if all(bool(each.subs(**p)) for each in proof.conditions())]
    assert len(points) >= 21
    for point in points:
        equation = proof.statement().subs(**point)
        assert QQ(equation.lhs()) == QQ(equation.rhs()), point


@pytest.mark.slow
def test_the_check_rejects_each_step_of_the_theorem_once_it_is_wrong():
    for relation in (*proved("equal_rows").steps, *proved("worst_case").steps):
        assert not holds(relation.lhs() == relation.rhs() + 1), relation


@pytest.mark.parametrize("rows", [(1, 0), (1, 1), (3, 2), (4, 4), (7, 3)])
def test_the_integral_that_the_proof_starts_from_is_the_average(rows):
    (a, b), t = rows, QQ["t"].gen()
    N, mean = binomial(a, 2) + binomial(b + 1, 2), 0
    for x, y in product(range(a + 2), range(b + 1)):
        weight = binomial(a + 1, x) * binomial(b, y) * t ** (x + y) * (1 - t) ** (a + b + 1 - x - y)
        mean += weight * (x - y) * (binomial(x, 2) + binomial(y, 2) + 1 - abs(x - y))
    integrand = t.parent()((N - mean / (t * (a - b + 1))) / (1 - t))
    assert integrand.integral()(1) - N == Partition([a, b]).nps_average_complexity("lattice")


@pytest.mark.slow
def test_what_is_argued_about_the_differences_holds_on_small_values():
    (T,), (Psi,) = noted("single_sum", "T"), noted("single_sum", "Psi")
    t, psi = QQ["t"].gen(), {x: x * abs(x) for x in range(-15, 16)}
    for k in range(1, 7):
        psi = {x: psi[x - 1] - 2 * psi[x] + psi[x + 1] for x in range(k - 15, 16 - k)}
        for x in psi if k >= 2 else ():
            assert psi[x] == (value(Psi, {"k_": k, "x_": x}) if abs(x) < k else 0)
        for d in range(1, 8):
            mean = sum(binomial(d, x) * t**x * (1 - t) ** (d - x) * psi[x] for x in range(d + 1))
            integral = ((t - t**2) ** (k - 1) * mean / d).integral()(1)
            assert integral == value(T, {"k_": k, "d_": d})


@for_statements([*forms.FORMS, "worst_case"])
def test_the_proof_ends_at_the_formula_that_is_returned(name):
    a, b = SR.var("b" if name == "equal_rows" else "a"), SR.var("b")
    rows, proof = TwoRowNPS(a, b), proved(name)
    result = rows.worst_complexity() if name == "worst_case" else rows.average_complexity(name)
    end = proof.steps[-1].rhs().subs({own_symbol("a"): a, own_symbol("b"): b})
    if name in ("single_sum", "nested_sums", "double_sums"):
        assert (result - proof.statement().rhs()).is_trivial_zero()
    for first, second in [(0, 0), (4, 4)] if a is b else [(0, 0), (4, 4), (3, 0), (7, 3)]:
        returned = result.subs({a: first, b: second})
        assert QQ(returned) == value(end, {"a": first, "b": second})


@for_statements(["single_sum", "equal_rows"])
def test_each_changed_coefficient_of_a_form_fails_the_proof(name, monkeypatch):
    polynomial = SR.sum(term for term in forms.FORMS[name].operands() if "sum" not in str(term))
    changes = [other - polynomial for other in with_one_constant_changed(polynomial)]
    assert len(changes) >= 4
    for wrong in [forms.FORMS[name] + change for change in changes]:
        monkeypatch.setitem(forms.FORMS, name, wrong)
        with pytest.raises(ValueError, match=r"step \d+ fails"):
            TwoRowNPS.prove(name)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name, constant, wrong",
    [
        ("single_sum", "TERM", forms.TERM * (forms.k + 1) / 2),
        ("worst_case", "WORST_CASE", forms.WORST_CASE + forms.b),
        ("nested_sums", "NESTED", forms.NESTED + forms.b * (forms.b - 1)),
        ("fixed_difference", "FIXED_DIFFERENCE", forms.FIXED_DIFFERENCE + forms.b),
        ("equal_rows", "EQUAL_ROWS", forms.EQUAL_ROWS + 1),
        ("double_sums", "DOUBLE_SUMS", forms.DOUBLE_SUMS[::-1]),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_changed_closed_form_fails_the_proof(name, constant, wrong, monkeypatch):
    monkeypatch.setattr(forms, constant, wrong)
    with pytest.raises(ValueError, match=r"step \d+ fails"):
        TwoRowNPS.prove(name)


def with_steps(steps):
    proof = Proof("recurrence")
    proof._steps = tuple(steps)
    return proof


@pytest.mark.slow
def test_each_changed_part_of_a_recurrence_fails():
    rule, b = recurrences.BINOMIAL, forms.b
    assert with_steps(recurrences.closed_form(rule, 2**b - 1)).verify()
    changes = [
        dict(coefficients=(-3, 1)),
        dict(right=SR(2)),
        dict(certificate=2 * rule.certificate),
    ]
    wrong = [recurrences.recurrence(rule._replace(**change)) for change in changes]
    wrong += [recurrences.closed_form(rule, x) for x in (2 ** (b + 1) - 1, 2**b - 1 + b * (b - 1))]
    for steps in wrong:
        with pytest.raises(ValueError, match="Sage does not confirm"):
            with_steps(steps).verify()


@pytest.mark.slow
def test_a_range_with_a_pole_or_a_vanishing_leading_coefficient_fails():
    b, rule = forms.b, recurrences.BINOMIAL
    with_pole = recurrences.IN_SECOND_ROW._replace(where=rising(b, forms.a))
    vanishing = rule._replace(
        coefficients=tuple((b - 1000) * c for c in rule.coefficients),
        right=(b - 1000) * rule.right,
        certificate=(b - 1000) * rule.certificate,
    )
    assert with_steps(recurrences.recurrence(vanishing)).verify()
    for steps in recurrences.recurrence(with_pole), recurrences.closed_form(vanishing, 2**b - 1):
        with pytest.raises(ValueError, match="is 0 within its range"):
            with_steps(steps).verify()


def test_verify_checks_again():
    proof = TwoRowNPS.prove("worst_case")
    assert proof.verify() is True
    first, second, *rest = proof._steps
    proof._steps = (first, second._replace(relation=second.relation.lhs() == 0), *rest)
    with pytest.raises(ValueError, match="step 2 fails"):
        proof.verify()


def test_all_ten_statements_and_no_other():
    assert len(STATEMENTS) == 10 and set(forms.FORMS) < set(STATEMENTS)
    with pytest.raises(ValueError, match="unknown statement"):
        TwoRowNPS.prove("theorem")


def test_another_thread_is_refused():
    with ThreadPoolExecutor(1) as pool, pytest.raises(RuntimeError, match="main thread only"):
        pool.submit(proved("worst_case").verify).result()


def test_a_pickle_is_a_call_of_the_constructor():
    proof = proved("worst_case")
    assert proof.__reduce__() == (Proof, ("worst_case",))
    loaded = pickle.loads(pickle.dumps(proof))
    assert loaded == proof != Proof("recurrence") and repr(loaded) == repr(proof)
    SageTestSuite(proof).run(raise_on_failure=True)


@pytest.mark.slow
def test_the_users_sage_neither_changes_the_proof_nor_is_changed():
    script = """
from sage.all import *
from sage.interfaces.maxima_lib import maxima_lib
from sage_nps import TwoRowNPS
a, d = SR.var("a", domain="positive"), SR.var("d", domain="integer", latex_name="D")
b, k, n, t, x = SR.var("b k n t x")
assume(b < 0, d < 0, t > 1, x < 0)
assume(k, "even")
def state():
    facts = [(s.is_positive(), s.is_integer(), s.is_real(), latex(s)) for s in (a, b, d, k, t, x)]
    sums = sum(sin(n) / n, n, 1, k), sum(binomial(a, n), n, 0, a), sqrt(b**2).simplify()
    return repr((assumptions(), maxima_lib("facts()"), facts, sums))
before = state()
proof = TwoRowNPS.prove("equal_rows")
proof.statement(), proof.conditions(), latex(proof)
assert state() == before, (state(), before)
print(proof)
"""
    assert run_python(script) == f"{proved('equal_rows')}\n"


@for_statements(STATEMENTS)
def test_the_text_says_what_is_not_checked(name):
    text = repr(proved(name))
    headings = [paragraph.split(".")[0] for paragraph in text.split("\n\n")]
    assert headings[0] == "Theorem" and {"Method", "Argued"} <= set(headings)
    assert ("Start" in headings) == ("Premise 1" in headings) == bool(proved(name).premises)
    steps = [heading for heading in headings if heading.startswith("Step")]
    assert len(steps) == len(proved(name).steps)
    assert max(map(len, text.splitlines())) <= 100 and not set(text) & set("$\\{}")


def test_latex_has_brackets_around_a_summand_of_several_terms():
    assert r"^{b} \biggl(b - j\biggr)" in latex(proved("worst_case"))


@pytest.mark.slow
@pytest.mark.skipif(shutil.which("pdflatex") is None, reason="needs pdflatex")
def test_latex_compiles_within_the_margins(tmp_path):
    body = [str(latex(proved(name))) for name in STATEMENTS]
    body.append(rf"\[{latex(proved('worst_case'))}\]")
    source = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    (tmp_path / "proofs.tex").write_text("\n".join([source, *body, r"\end{document}"]))
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "proofs.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0 and r"Overfull \hbox" not in run.stdout, run.stdout
