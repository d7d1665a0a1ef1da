"""The proofs are true, end in the evaluated forms, and fail when any part is changed."""

import operator
import shutil
import subprocess
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import product
from math import factorial, prod
from random import Random
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import (
    QQ,
    SR,
    Partition,
    PolynomialRing,
    SkewPartition,
    StandardSkewTableaux,
    StandardTableaux,
    assume,
    assumptions,
    forget,
    latex,
)
from sage.misc.sage_unittest import TestSuite as SageTestSuite
from tree_constants import constants

from sage_nps import TwoRowNPS
from sage_nps.complexity.average import two_row as fast
from sage_nps.two_row.checker.check import check_chain, check_step
from sage_nps.two_row.checker.claims import Claim, ProofError, Step, cite, reindex
from sage_nps.two_row.checker.normal_form import leaf
from sage_nps.two_row.formulas import forms
from sage_nps.two_row.formulas import trees as ex
from sage_nps.two_row.proofs import search
from sage_nps.two_row.proofs.premises import PREMISES
from sage_nps.two_row.proofs.proof import STATEMENTS

a, b, k, m = ex.variables("a b k m")

QUICK = ("worst_case", "recurrence", "binomial_sum", "inverse_binomial_sum")


def for_statements(argument, names):
    """Parametrize over statements, with those that have long proofs marked as slow."""
    cases = [pytest.param(name, marks=() if name in QUICK else pytest.mark.slow) for name in names]
    return pytest.mark.parametrize(argument, cases)


@cache
def steps_of(*names):
    return list(dict.fromkeys(step for name in names for step in TwoRowNPS.prove(name).steps))


@pytest.fixture(params=["short proofs", pytest.param("long proofs", marks=pytest.mark.slow)])
def steps(request):
    """Every step of every proof, in one of the two cases."""
    quick = steps_of(*QUICK)
    if request.param == "short proofs":
        return quick
    return [step for step in steps_of(*STATEMENTS) if step not in quick]


# An evaluator that shares nothing with the package, and counts tableaux one by one.


def shape(*rows):
    return Partition(list(rows))


@cache
def entries(x, y):
    return Counter(
        (row + 1, column + 1, entry)
        for tableau in StandardTableaux(shape(x, y))
        for row, cells in enumerate(tableau)
        for column, entry in enumerate(cells)
    )


def average(x, y):
    exchanges = shape(x, y).nps_distribution()
    return Fraction(int(exchanges.derivative()(1)), int(exchanges(1)))


def skew_count(x, y, i, j):
    skew = SkewPartition([shape(x, y), shape(i, j)])
    return len(list(StandardSkewTableaux(skew))) if skew.size() else 1


COUNTED = {
    "C": average,
    "W": lambda x, y: int(shape(x, y).nps_distribution().degree()),
    "f": lambda x, y: len(list(StandardTableaux(shape(x, y)))),
    "g": skew_count,
    "u1": lambda x, y, column, entry: entries(x, y)[1, column, entry],
    "u2": lambda x, y, column, entry: entries(x, y)[2, column, entry],
}


def harmonic(n):
    if n < 0:
        raise ValueError(n)
    return sum(Fraction(1, i) for i in range(1, int(n) + 1))


OPERATIONS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "negative": operator.neg,
    "!": lambda n: factorial(int(n)),
    "harmonic": harmonic,
    "binomial": lambda n, r: (r >= 0) * prod((n - i) / (i + 1) for i in range(int(r))),
}


@cache
def call(function, *arguments):
    if function.body is None:
        return Fraction(COUNTED[function.name](*map(int, arguments)))
    return value(function.body, {x.label: v for x, v in zip(function.parameters, arguments)})


def value(tree, point):
    if tree.kind == "number":
        return Fraction(str(tree.label))
    if tree.kind == "variable":
        return Fraction(point[tree.label])
    *head, last = tree.operands
    if tree.kind == "when":
        return value(last, point) if all(value(c, point) for c in head) else Fraction(0)
    if tree.kind == "sum":
        indices = range(int(value(head[1], point)), int(value(head[2], point)) + 1)
        return sum((value(last, {**point, head[0].label: i}) for i in indices), Fraction(0))
    operands = [value(operand, point) for operand in tree.operands]
    if tree.kind == "call":
        return call(tree.label, *operands)
    return Fraction(OPERATIONS[tree.kind](*operands))


def points(claim, coordinates):
    for chosen in product(coordinates, repeat=len(claim.parameters)):
        point = dict(zip(claim.parameters, chosen))
        if all(value(condition, point) for condition in claim.conditions):
            yield point


def swap(root, old, new):
    """Return a step, formula or function with one subtree replaced in all it depends on."""

    @cache
    def visit(thing):
        if thing is old:
            return new
        if isinstance(thing, tuple):
            parts = tuple(map(visit, thing))
            return thing if all(map(operator.is_, parts, thing)) else parts
        if not isinstance(thing, (ex.Tree, ex.Function, Claim)):
            return thing
        fields = {name: getattr(thing, name) for name in thing.__dataclass_fields__}
        nested = (tuple, ex.Tree, ex.Function, Claim)
        changed = {n: visit(x) for n, x in fields.items() if isinstance(x, nested)}
        changed = {n: x for n, x in changed.items() if x != fields[n]}
        return replace(thing, **changed) if changed else thing

    return visit(root)


def parts(step, *kinds):
    trees = [] if step.combination is None else ex.subexpressions(step.combination)
    return [tree for tree in trees if tree.kind in kinds]


def assert_rejected(step, match=None):
    with pytest.raises(ProofError, match=match):
        check_step(step)


def assert_true_on_small_values(claim):
    sample = list(points(claim, range(-2, 5)))
    assert sample, claim
    for point in sample:
        assert value(claim.equation, point), (claim, point)


@pytest.mark.parametrize("premise", PREMISES, ids=lambda premise: repr(premise)[:40])
def test_premise_is_true_on_small_values(premise):
    assert_true_on_small_values(premise)


def test_step_is_true_on_small_values(steps):
    for step in steps:
        assert_true_on_small_values(step)


def test_wrong_claim_is_rejected(steps):
    for step in steps:
        left, right = step.equation.operands
        assert_rejected(replace(step, equation=ex.equal(left, right + 1)))


def test_claim_that_is_wrong_at_one_far_point_is_rejected(steps):
    for step in steps:
        point = next(points(step, (1000, 1002, 1007)))
        there = [ex.equal(*ex.variables(name), coordinate) for name, coordinate in point.items()]
        left, right = step.equation.operands
        assert_rejected(replace(step, equation=ex.equal(left, right + ex.when(there, 1))))


def test_each_citation_and_change_of_index_is_needed(steps):
    for step in (step for step in steps if step.combination is not None):
        zeros = parts(step, "cite", "reindex")
        assert zeros, step
        for zero in zeros:
            source = zero.label and zero.label[0]
            if isinstance(source, Step) and source.combination is None and not source.unfold:
                continue  # plain algebra, which the checker does again where it is cited
            assert_rejected(swap(step, zero, 0 * zero))


def test_wrong_certificate_is_rejected(steps):
    telescopes = [step for step in steps if parts(step, "certificate")]
    assert telescopes
    for step in telescopes:
        (certificate,) = parts(step, "certificate")
        index = parts(step, "sum")[0].operands[0]
        for wrong in (2 * certificate, -certificate, certificate + index):
            assert_rejected(swap(step, certificate, wrong))
        assert_rejected(swap(step, certificate, certificate * (index - 2) / (index - 2)), "pole")


def test_induction_needs_its_variable(steps):
    inductions = [step for step in steps if step.induction is not None]
    assert inductions
    for step in inductions:
        assert_rejected(replace(step, induction=None), "is no induction")
        assert_rejected(replace(step, induction=-step.induction), "has no start")


@for_statements("form", forms.FORMULAS)
def test_the_proof_ends_in_the_form_that_is_evaluated(form, monkeypatch):
    theorem = TwoRowNPS.prove(form).steps[-1]
    assert theorem.equation.operands[1] is forms.FORMULAS[form]
    assert len(list(points(theorem, range(-2, 5)))) == (5 if form == "equal_rows" else 15)
    x = SR.var("x")

    def results():
        rows = TwoRowNPS(x, x)
        result = rows.worst_complexity() if form == "worst_case" else rows.average_complexity(form)
        printed = result if form == "double_sums" else result.unhold()  # Maxima would take a minute
        return QQ(result.subs({x: 3})), QQ(printed.subs({x: 3}).simplify())

    before = results()
    monkeypatch.setitem(forms.FORMULAS, form, forms.FORMULAS[form] + 1)
    assert results() == (before[0] + 1, before[1] + 1)


def test_the_fast_sum_and_the_proved_sum_have_one_polynomial_part(monkeypatch):
    assert forms.single_sum is fast.single_sum
    original = fast.single_sum

    def other(a, b, k):
        return a * b, -3, *original(a, b, k)[2:]

    monkeypatch.setattr(fast, "single_sum", other)
    monkeypatch.setattr(forms, "single_sum", other)
    tree = forms._average(forms.S0(a, b))
    assert Fraction(str(fast.two_row_average(50, 40))) == value(tree, {"a": 50, "b": 40})


@pytest.mark.slow
@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize("rule", ["first_term", "term_quotient"])
def test_changed_binary_splitting_fails_the_proof(rule, side, monkeypatch):
    right, original = fast.two_row_average(9, 5), getattr(fast, rule)

    def changed(*arguments):
        return tuple(x + int(place == side) for place, x in enumerate(original(*arguments)))

    monkeypatch.setattr(fast, rule, changed)
    assert fast.two_row_average(9, 5) != right
    with pytest.raises(ProofError):
        TwoRowNPS.prove("single_sum")


@pytest.mark.slow
def test_the_formula_for_a_fixed_difference_follows_the_proved_tree(monkeypatch):
    x, tree = SR.var("x"), forms.FORMULAS["fixed_difference"]
    two = next(c for c in constants(forms.FIXED_DIFFERENCE.body) if c.label == 2)
    changed = swap(tree, two, ex.number(3))
    monkeypatch.setitem(forms.FORMULAS, "fixed_difference", changed)
    plain = TwoRowNPS(x + 4, x).average_complexity().unhold()
    assert Fraction(str(plain.subs({x: 3}))) == value(changed, {"a": 7, "b": 3})
    assert value(changed, {"a": 7, "b": 3}) != value(tree, {"a": 7, "b": 3})
    proof = TwoRowNPS.prove("fixed_difference")
    with pytest.raises(ProofError):
        check_chain(proof.premises, swap(proof.steps, two, ex.number(3)), again=False)


@for_statements("name", STATEMENTS)
def test_statement(name):
    proof = TwoRowNPS.prove(name)
    relation, theorem = proof.statement(), proof.steps[-1]
    assert relation.operator() is operator.eq and "nps" not in latex(relation)
    assert tuple(map(str, relation.free_variables())) == theorem.parameters
    for point in product(range(-1, 4), repeat=len(theorem.parameters)):
        point = dict(zip(theorem.parameters, point))
        holds = all(value(condition, point) for condition in theorem.conditions)
        assert holds == all(bool(condition.subs(**point)) for condition in proof.conditions())
        if holds:
            sides = [side.subs(**point).simplify() for side in relation.operands()]
            assert {Fraction(str(side)) for side in sides} == {
                value(theorem.equation.operands[0], point)
            }


def test_sage_finds_the_papers_recurrence():
    found = search.zeilberger(forms.summand(a, b), b, k)
    assert repr(found[:2]) == "([2*(b + 1), -(a + 3*b + 3), a + b + 2], -(a + b + 2)/(a - b))"


def test_sage_finds_aperys_recurrence():
    term = (ex.binomial(m, k) * ex.binomial(m + k, k)) ** 2
    assert repr(search.zeilberger(term, m, k)[0]) == (
        "[(m + 1)^3, -(2*m + 3)*(17*m^2 + 51*m + 39), (m + 2)^3]"
    )


@for_statements("name", STATEMENTS)
def test_each_step_says_where_it_comes_from(name):
    proof = TwoRowNPS.prove(name)
    paragraphs = [" ".join(text.split()) for text in repr(proof).split("\n\n")]
    steps = [text for text in paragraphs if text.startswith("Step")]
    assert len(steps) == len(proof.steps)
    for step, text in zip(proof.steps, steps):
        assert ("Found by Sage" in text) != ("Stated" in text)
        assert "Found by Sage" in text or not parts(step, "certificate")


@for_statements("form", forms.FORMULAS)
def test_changed_closed_form_is_rejected(form):
    proof = TwoRowNPS.prove(form)
    harmless = 0
    for constant in constants(forms.FORMULAS[form]):
        steps = swap(proof.steps, constant, ex.number(constant.label + 1))
        try:
            check_chain(proof.premises, steps, again=False)
        except ProofError:
            continue
        # Only a bound that drops a zero term may change without harm.
        harmless += 1
        assert all(value(steps[-1].equation, point) for point in points(steps[-1], range(5)))
    assert harmless == (2 if form == "double_sums" else 0)


@for_statements("statement", STATEMENTS)
def test_steps_chain(statement):
    proof = TwoRowNPS.prove(statement)
    used = {claim for step in proof.steps for claim in step.uses}
    assert used == {*proof.premises, *proof.steps[:-1]}
    for claim in used:
        premises, steps = (
            [each for each in claims if each is not claim]
            for claims in (proof.premises, proof.steps)
        )
        with pytest.raises(ProofError, match="neither a premise nor an earlier step"):
            check_chain(premises, steps, again=False)


@pytest.mark.slow
def test_premises():
    counts = {name: len(TwoRowNPS.prove(name).premises) for name in STATEMENTS}
    expected = {name: (name in forms.FORMS) * 5 for name in STATEMENTS}
    assert counts == expected | {"double_sums": 7, "worst_case": 1}


def test_sages_test_suite():
    SageTestSuite(TwoRowNPS.prove("recurrence")).run(raise_on_failure=True)


def test_verify_checks_again(monkeypatch):
    proof = TwoRowNPS.prove("binomial_sum")
    assert proof.verify() is True
    monkeypatch.setattr("sage_nps.two_row.checker.check.add", lambda values: {frozenset(): 1})
    with pytest.raises(ValueError, match="step 1 fails"):
        proof.verify()


def test_the_search_ignores_and_keeps_the_users_assumptions():
    expected = repr(parts(TwoRowNPS.prove("recurrence").steps[0], "certificate")[0])
    assume(SR.var("b") < 0)
    assume(SR.var("k"), "even")
    try:
        before = assumptions()
        assert repr(search.zeilberger(forms.summand(a, b), b, k)[2]) == expected
        assert assumptions() == before
    finally:
        forget()


@pytest.mark.slow
@pytest.mark.skipif(shutil.which("pdflatex") is None, reason="needs pdflatex")
def test_latex_compiles_within_the_margins(tmp_path):
    body = [str(latex(TwoRowNPS.prove(name))) for name in STATEMENTS]
    body.append(rf"\[{latex(TwoRowNPS.prove('recurrence'))}\]")
    source = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    (tmp_path / "proofs.tex").write_text("\n".join([source, *body, r"\end{document}"]))
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "proofs.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0 and r"Overfull \hbox" not in run.stdout, run.stdout


# Faults that a careless checker would let through.


def test_recurrence_is_rejected_at_its_pole():
    step = TwoRowNPS.prove("recurrence").steps[0]
    assert_rejected(replace(step, conditions=(0 <= b, b <= a)))


def test_telescope_through_a_pole_of_the_certificate():
    step = TwoRowNPS.prove("recurrence").steps[0]
    telescope = parts(step, "sum")[0]
    assert_rejected(swap(step, telescope, ex.summation(k, 1, b + 3, telescope.operands[3])), "pole")


def test_vanishing_leading_coefficient():
    u = ex.Function("u", (m,))
    start = Claim("", ex.equal(u(0), 0), ())

    def induction(leading):
        rule = Claim("", ex.equal(leading * u(m), u(m - 1)), (1 <= m,))
        later = ex.when([1 <= m], (cite(rule) + cite(None, m=m - 1)) / leading)
        combination = later + ex.when([ex.equal(m, 0)], cite(start))
        return Step("", ex.equal(u(m), 0), (0 <= m,), combination, induction=m)

    check_step(induction(m + 500))
    assert_rejected(induction(m - 500), "pole")
    assert_rejected(induction(m**2 - 250000), "pole")


def test_circular_induction():
    for argument in (m, m + 1, m - 1):
        combination = cite(None, m=argument)
        assert_rejected(Step("", ex.equal(0, 1), (0 <= m,), combination, induction=m), "needs")


def test_citation_outside_its_range():
    lemma = Claim("", ex.equal(ex.when([ex.equal(m, 0)], 1), 0), (1 <= m,))
    assert_rejected(Step("", lemma.equation, (0 <= m,), cite(lemma)), "needs")
    u = ex.Function("u", (m,))
    rule = Claim("", ex.equal(u(m), 0), (1 <= m,))
    assert_rejected(Step("", rule.equation, (0 <= m,), unfold=(rule,)), "needs")


def test_combination_that_is_not_zero():
    assert_rejected(Step("", ex.equal(m, 0), (), m), "not known to be zero")


def test_change_of_index_that_loses_terms():
    ones = ex.summation(k, 1, 2, 1)
    assert_rejected(Step("", ex.equal(2, 1), (), reindex(ones, 2 * k)), "do not permute")
    assert_rejected(Step("", ex.equal(2, 1), (), reindex(ones, k / 2)), "not linear")


def test_empty_range():
    assert_rejected(Step("", ex.equal(0, 1), (m < m,)), "no integers")


def test_index_of_a_sum_is_not_captured():
    lemma = Claim("", ex.equal(ex.summation(k, 1, 2, m), 2 * m), ())
    wrong = ex.equal(ex.summation(k, 1, 2, k), 2 * k)
    assert_rejected(Step("", wrong, (), cite(lemma, m=k)), "differ")


SHIFTS = st.integers(-1, 1)
SUMMANDS = st.sampled_from(
    [
        lambda k: ex.binomial(m, k),
        lambda k: (-1) ** k * ex.binomial(m + 1, k + 1),
        lambda k: ex.harmonic(k + 1) * ex.binomial(b, k),
        lambda k: 2**k / ex.factorial(k + 1),
        lambda k: 1 / (m + 1 - k),
        lambda k: ex.when([k <= b], k),
    ]
)


@pytest.mark.slow
def test_whatever_is_accepted_is_true():
    verdicts = Counter()

    @given(SUMMANDS, st.lists(SHIFTS, min_size=3, max_size=3), SHIFTS)
    def check(term, shifts, start):
        lower, upper, shift = shifts
        left = ex.summation(k, lower, m + upper, term(k))
        shifted = ex.summation(k, lower - shift, m + upper - shift - 1, term(k + shift))
        for error in (-1, 0, 1):
            claim = ex.equal(left, shifted + term(m + upper + error))
            step = Step("", claim, (start <= m, 0 <= b), reindex(left, k + shift))
            try:
                check_step(step)
            except ProofError:
                verdicts[False] += 1
            else:
                verdicts[True] += 1
                assert all(value(claim, point) for point in points(step, range(-1, 6)))

    check()
    assert min(verdicts[True], verdicts[False]) >= 10


EMPTY = ex.summation(k, 1, m, 1)
RECIPROCAL = ex.Function("u", (m,), 1 / m)


@pytest.mark.parametrize("empty", [EMPTY, ex.when([1 <= m], 1), EMPTY * EMPTY, m], ids=repr)
@pytest.mark.parametrize(
    "pole",
    [1 / m, ex.factorial(m - 1), ex.harmonic(m - 1), m**-1, 0 ** (m - 1), RECIPROCAL(m)]
    + [ex.summation(k, 0, 1, 1 / k), 1 / ex.binomial(m, 1), (1 / m) ** 2],
    ids=repr,
)
def test_a_pole_beside_an_empty_sum(empty, pole):
    for side in (empty * pole, pole * empty, empty / (1 + pole), (pole - pole) * empty):
        for equation in (ex.equal(side, 0), ex.equal(0, side), ex.equal(side, side)):
            assert_rejected(Step("", equation, (m >= 0, m <= 0)))


def test_a_pole_inside_an_empty_sum_is_harmless():
    for side in (ex.summation(k, 1, m, 1 / m), ex.when([1 <= m], RECIPROCAL(m))):
        step = Step("", ex.equal(side, 0), (m >= 0, m <= 0))
        assert check_step(step) is None
        assert_rejected(replace(step, equation=ex.equal(EMPTY / m, 0)), "pole")


def test_what_cannot_be_decided_is_a_proof_error():
    u, true = ex.Function("u", (m,)), ex.equal(m, m)
    endless = Claim("", ex.equal(u(m), u(m) + 1), ())
    for step in [
        Step("", true, (m + 1,)),
        Step("", true, (m,)),
        Step("", true, (True,)),
        Step("", true, (m * m >= 0,)),
        Step("", m, ()),
        Step("", None, ()),
        Step("", true, (), 0),
        Step("", true, (), unfold=(3,)),
        Step("", ex.equal(cite(None), 0), (0 <= m,), induction=m),
        Step("", ex.equal(u(m), 0), (), unfold=(endless,)),
        Step("", ex.equal(ex.factorial(m + 10**12), 0), (0 <= m,)),
        Step("", ex.equal(2 ** (m + 10**12), 0), ()),
        Step("", ex.equal(m ** (10**12), 0), ()),
    ]:
        assert_rejected(step)
        with pytest.raises(ProofError):
            check_chain([], [step])


ONE, TRUE, ONES = ex.number(1), ex.equal(m, m), ex.summation(k, 1, 2, 1)
WELL_FORMED = [
    *(ONE, m, leaf(QQ["x", "y"].gen()), -m, ex.factorial(m), ex.harmonic(m), ONES),
    *(m + b, m - b, m * b, m / b, m**b, ex.binomial(m, b), TRUE, m < b, m <= b),
    *(ex.node("certificate", m), RECIPROCAL(m), cite(None, m=b)),
]


def test_a_third_operand_does_not_prove_that_one_is_zero():
    for kind in "+-":
        with pytest.raises(ValueError, match="cannot have 3 operands"):
            ex.node(kind, 1, 1, 5)
    with pytest.raises(ValueError, match="cannot have 1 operands"):
        ex.node("+", 0)


@pytest.mark.parametrize("tree", WELL_FORMED, ids=lambda tree: tree.kind)
def test_changed_arity_or_label_is_refused(tree):
    assert replace(tree).operands == tree.operands
    changes = [{"operands": (*tree.operands, ONE)}, {"operands": list(tree.operands)}]
    changes += [{"label": label} for label in (0.5, "1 + m", (None, ("m", "m")))]
    if tree.operands:
        changes += [{"operands": tree.operands[:-1] + end} for end in ((), (1,), (TRUE,))]
    if tree.label is not None:
        changes.append({"label": None})
    for change in changes:
        with pytest.raises(ValueError, match="malformed formula"):
            replace(tree, **change)


@pytest.mark.parametrize(
    "kind, operands",
    [
        *((kind, (m, b)) for kind in ("all", ">=", "", None, ["+"])),
        ("sum", (k + 1, ONE, m, k)),
        ("sum", (ONE, ONE, m, k)),
        ("when", ()),
        ("when", (m + 1, ONE)),
        ("when", (TRUE, TRUE)),
        ("+", (ex.number(0), TRUE)),
        ("reindex", (ONES,)),
        ("reindex", (m, k + 1)),
    ],
    ids=repr,
)
def test_malformed_tree_is_refused(kind, operands):
    for make in (lambda: ex.Tree(kind, operands), lambda: ex.node(kind, *operands)):
        with pytest.raises(ValueError, match="malformed formula"):
            make()


def test_malformed_function_is_refused():
    for parameters in ((m, m), (m + 1,), [m], ("m",)):
        with pytest.raises(ValueError, match="parameter"):
            ex.Function("u", parameters)
    for body in (m + b, TRUE, 1):
        with pytest.raises(ValueError, match="not a formula in its parameters"):
            replace(RECIPROCAL, body=body)


def test_only_a_claim_can_be_cited():
    u = ex.Function("u", (m,))
    unlisted = SimpleNamespace(equation=ex.equal(u(m), 0), conditions=())
    assert_rejected(Step("", unlisted.equation, (), cite(unlisted)), "not a claim")
    assert_rejected(Step("", unlisted.equation, (), unfold=(unlisted,)), "nor a claim")


def test_a_leaf_cannot_capture_the_index_of_a_sum():
    index = leaf(PolynomialRing(QQ, "index1, index2, index3").gen())
    assert_rejected(Step("", ex.equal(2, 0), (), index * reindex(ONES, k + 1)), "leaf")


def random_step(random):
    """Return a step that is a rule of algebra, perhaps with a slip, on a random range."""

    def form(*indices):
        return random.choice([m, b, m - b, -m, *indices, *indices]) + random.randint(-1, 2)

    def tree(depth, *indices):
        leaves = [
            lambda: form(*indices),
            lambda: 1 / form(*indices),
            lambda: ex.factorial(form(*indices)),
            lambda: ex.harmonic(form(*indices)),
            lambda: ex.binomial(form(*indices), form(*indices)),
            lambda: random.choice([-1, 2]) ** form(*indices),
            lambda: RECIPROCAL(form(*indices)),
        ]
        branches = [
            lambda: tree(depth - 1, *indices) * tree(depth - 1, *indices),
            lambda: tree(depth - 1, *indices) + tree(depth - 1, *indices),
            lambda: tree(depth - 1, *indices) / form(*indices),
            lambda: ex.when([0 <= form(*indices)], tree(depth - 1, *indices)),
            lambda: ex.summation(k, random.randint(0, 1), form(), tree(depth - 1, k)),
        ]
        return random.choice(branches if depth else leaves)()

    x, y, n, r, term = tree(1), tree(0), form(), form(), tree(1, k)
    slip = random.choice([0, 0, 1, -1])
    sums = ex.summation(k, 1, n, term)
    left, right, *combination = random.choice(
        [
            (x * y, y * x + ex.when([ex.equal(r, 0)], slip)),
            (ex.summation(k, 1, n, x) * y, 0),
            (y * ex.when([1 <= n], x), ex.when([1 + slip <= n], x * y)),
            (sums / r, ex.summation(k, 1, n + slip, term / r)),
            (sums, ex.summation(k, 1, r, term) + ex.summation(k, r + 1 + slip, n, term)),
            (sums, ex.summation(k, 0, n - 1 + slip, ex.substitute(term, k, k + 1)))
            + (reindex(sums, k + 1),),
            (ex.binomial(n + 1, r), ex.binomial(n, r) + ex.binomial(n, r - 1 + slip)),
            (ex.binomial(n, r), ex.binomial(n, n - r + slip)),
            (ex.factorial(n + 1), (n + 1 + slip) * ex.factorial(n)),
            (ex.harmonic(n + 1), ex.harmonic(n + slip) + 1 / (n + 1)),
        ]
    )
    conditions = []
    for variable in (m, b):
        low = random.randint(-2, 2)
        conditions += [low <= variable, variable <= low + random.randint(0, 2)]
        if random.random() < 0.3:
            conditions.pop()
    return Step("", ex.equal(left, right), tuple(conditions), *combination)


def random_citation(random):
    """Return a step that cites a true lemma or itself, perhaps out of range or through a pole."""

    def form():
        return random.choice([m, b, m - b, -m, 2 * m]) + random.randint(-1, 2)

    low, slip = random.randint(0, 2), random.choice([0, 0, 0, 1, -1])
    conditions = (random.randint(-1, 1) <= m, random.randint(-1, 1) <= b)
    conditions += random.choice([(), (m <= 2,), (ex.equal(2 * m, 3 * b),), (b <= m,)])
    if random.random() < 0.4:
        n, factor = form(), random.choice([1 / form(), ex.factorial(form()), 2 ** form()])
        lemma = Claim("", ex.equal(EMPTY, m), (0 <= m,))
        equation = ex.equal(ex.summation(k, 1, n, factor), ex.when([low <= n], n * factor))
        return Step("", equation, conditions, ex.when([slip <= n], factor * cite(lemma, m=n)))
    u = random.choice([ex.harmonic, ex.factorial, lambda x: ex.binomial(x, b), lambda x: 2**x / x])
    equation = ex.equal(
        ex.summation(k, low, m, u(k) - u(k - 1)), u(m) - u(ex.number(low - 1 + slip))
    )
    hypothesis = cite(None, m=m - random.choice([1, 1, 1, 0, 2]))
    combination = ex.when([low + random.randint(-1, 1) <= m], hypothesis)
    return Step("", equation, conditions, combination, induction=m)


@pytest.mark.parametrize("count", [50, pytest.param(400, marks=pytest.mark.slow)])
@pytest.mark.parametrize("make", [random_step, random_citation])
def test_random_steps_that_are_accepted_are_true(make, count):
    random, accepted = Random(0), 0
    for _ in range(count):
        step = make(random)
        try:
            check_step(step)
        except ProofError:
            continue
        accepted += 1
        for point in points(step, range(-2, 5)):
            assert value(step.equation, point), (step, point)
    assert count / 10 < accepted < 3 * count / 4
