"""Objects saved by earlier releases, on each Sage, must load whole. Never write them again."""

import pytest
from sage.all import QQ, SR, load, log, max_symbolic, save, sqrt
from sage.version import version
from support import DATA, run_python

import sage_nps as nps
from sage_nps import limit_shape
from sage_nps.limit_shape.formulas import as_formula

FOLDERS = sorted((DATA / "pickles").iterdir())
FILLING = [[7, 2, 5], [4, 6, 1], [3]]
a, b, x = SR.var("a b x")


def curve_facts(curve):
    return [repr(curve), *(round(float(v), 9) for v in (curve.curve(0.3), curve.worst_constant()))]


def simulation_facts(result):
    return result.shape, result.order, result.counts, result.mean, result.stderr


# For each file: how the object was made, and what to compare.
OBJECTS = {
    "hook_tableau": (lambda: nps.nps_hook_tableau(FILLING), lambda H: (H, H.parent(), H.norm())),
    "hook_tableaux": (lambda: nps.HookTableaux([3, 2]), list),
    "trace": (lambda: nps.nps_trace([["b", "c"], ["a"]], "row"), repr),
    "trace_in_any_order": (lambda: nps.nps_trace([[QQ(1) / 2, 0], [-1]], [[1, 3], [2]]), repr),
    "slide": (lambda: nps.nps_trace(FILLING)[-1], lambda s: (s, s.path, s.tableau, s.hook_tableau)),
    "simulation": (lambda: nps.nps_simulate([4, 4, 2], 20, "row", seed=1), simulation_facts),
    "too_large_error": (lambda: nps.TooLargeError("too large"), repr),
    "two_row": (lambda: nps.TwoRowNPS(5, 3), lambda rows: rows.average_complexity()),
    "two_row_symbolic": (lambda: nps.TwoRowNPS(b + 3, b), lambda r: str(r.average_complexity())),
    "two_row_sum": (lambda: nps.TwoRowNPS(a, b).average_complexity(), lambda C: QQ(C(a=5, b=3))),
    "proof": (lambda: nps.TwoRowNPS.prove("binomial_sum"), lambda p: (repr(p), p.verify())),
    "symbolic_proof": (lambda: nps.TwoRowNPS.prove("worst_case"), repr),
    "formula": (
        lambda: sum(nps.TwoRowNPS(a, row).average_complexity() for row in (b, 60)),
        lambda C: (type(C), repr(C), QQ(C(a=70, b=3))),
    ),
    "curve_named": (limit_shape.plancherel, curve_facts),
    "curve_of_partition": (lambda: limit_shape.from_partition([4, 2, 1]), curve_facts),
    "curve_of_points": (
        lambda: limit_shape.from_points([(-1, 1), (0, 2), (2, 2)], normalize=True),
        curve_facts,
    ),
    "curve_of_formula": (
        lambda: limit_shape.from_function(max_symbolic(abs(x), 1), (-1, 1)),
        curve_facts,
    ),
    "curve_of_vershik": (limit_shape.vershik, curve_facts),
    "level_curve": (lambda: limit_shape.rectangle(2).level_curve(0.25), curve_facts),
    "curve_of_french_points": (
        lambda: limit_shape.from_points([(0, 1.001), (2, 0)], False, "french", tolerance=0.01),
        curve_facts,
    ),
    "curve_of_french_formula": (
        lambda: limit_shape.from_function(1 - x**2, (0, 1), True, "french"),
        curve_facts,
    ),
    "two_row_result": (
        lambda: nps.TwoRowNPS(a, 50).average_complexity() + 1,
        lambda C: (type(C), QQ(C(a=60)), round(float(C(a=50.0)), 6)),
    ),
    "two_row_statement": (
        lambda: nps.TwoRowNPS.prove("worst_case").statement(),
        lambda equation: (str(equation), str(equation(a=5, b=5))),
    ),
    "shifted_tableau": (
        lambda: nps.shifted.nps_random_tableau([5, 3, 1], seed=1),
        lambda T: (repr(T), T.shape(), nps.shifted.nps_exchanges(T)),
    ),
    "hook_content_pair": (
        lambda: nps.semistandard.nps_bijection([[2, 1, -1], [3, 1]], 3),
        lambda pair: (pair, pair[0].weight(), nps.semistandard.nps_inverse(*pair, 3)),
    ),
    "shifted_trace": (lambda: nps.shifted.nps_trace([[2, 5, 1], [6, 4], [3]], "column"), repr),
    "shifted_simulation": (
        lambda: nps.shifted.nps_simulate([4, 2, 1], 20, seed=1),
        lambda result: (repr(result), *simulation_facts(result)),
    ),
    "inverse_steps": (
        lambda: nps.nps_inverse_trace(*nps.nps_bijection(FILLING, "row"), "row")[:3],
        lambda steps: (repr(steps), steps[0].candidates, steps[-1].tableau),
    ),
    "closed_constant": (
        lambda: limit_shape.rectangle(10**12).average_constant(exact=True),
        lambda constant: (type(constant), constant.n(digits=20)),
    ),
    "closed_form": (
        lambda: nps.nps_average_complexity([a, a, a]),
        lambda C: (type(C), QQ(C(a=5)), round(float(C(a=200.0)), 6)),
    ),
    "sums_of_three_rows": (
        lambda: nps.nps_average_complexity([a, b, 3]),
        lambda C: (type(C), QQ(C(a=9, b=5)), round(float(C(a=200.0, b=200.0)), 6)),
    ),
    "worst_formula": (lambda: nps.nps_worst_complexity([a, b, 2]), lambda W: W(a=9, b=5)),
    "expansion": (
        lambda: nps.nps_average_asymptotics([a, a, a]).exact_part().symbolic_expression(),
        lambda terms: round(float(terms(a=100)), 6),
    ),
    "numerical_average": (lambda: nps.nps_average_complexity([4, 4, 2], exact=False), repr),
    "proof_by_sums": (lambda: nps.TwoRowNPS.prove("single_sum"), repr),
    "too_large_error_of_format_3": (lambda: nps.TooLargeError("too large"), repr),
    "shifted_slide": (lambda: nps.shifted.nps_trace([[2, 5, 1], [6, 4], [3]])[-1], repr),
    "plane_partition": (
        lambda: nps.semistandard.random_plane_partition([2, 3, 9], seed=1),
        lambda P: (P.cells(), P.parent()),
    ),
}


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
@pytest.mark.parametrize("name", OBJECTS)
def test_saved_objects_load(name, folder):
    if name == "plane_partition" and (folder.name == "sage-9.5") != version.startswith("9."):
        pytest.skip("Sage replaced its own classes of plane partitions after 9.5")
    make, facts = OBJECTS[name]
    saved, new = load(str(folder / f"{name}.sobj")), make()
    assert isinstance(new, type(saved)) and facts(saved) == facts(new)


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_saved_formulas_of_format_2_keep_their_values(folder):
    saved, m = load(str(folder / "two_row_results.sobj")), SR.var("m")
    C, point = nps.nps_average_complexity, {a: 31, b: 30, m: 2}
    expected = dict.fromkeys(["single", "double", "nested", "difference"], C([31, 30]))
    expected.update(dict.fromkeys(["long_rational", "half"], C([31, 30])))
    expected.update(rational=C([31, 2]), factored=C([31, 2]), equal=C([2, 2]), worst_equal=4)
    expected.update(long_difference=C([22, 2]), worst=nps.nps_worst_complexity([31, 30]))
    expected.update(root=sqrt(C([31, 30])), log=log(C([31, 30])))
    expected.update(slope=nps.TwoRowNPS(a, 30).average_complexity().diff(a).subs(point))
    floats = {symbol: float(value) for symbol, value in point.items()}
    for name, value in expected.items():
        assert saved[name].subs(point) == value, name
        assert float(saved[name].subs(floats)) == pytest.approx(float(value), rel=1e-14), name
    assert saved["matrix"].subs(point).list() == [C([31, 30]), C([2, 2])]
    assert repr(saved["single"]) == repr(nps.TwoRowNPS(a, b).average_complexity())
    if not version.startswith("9."):  # which crashes on printing any stored undefined function
        assert repr(saved["recurrence"]) == repr(nps.TwoRowNPS(a, b).recurrence())
    assert float(saved["constant"]) == pytest.approx(2.39545020761503)
    with pytest.raises(ValueError, match="no partition"):
        saved["single"].subs(a=3, b=5)


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_saved_formulas_of_format_3_keep_their_values(folder):
    saved, (c, d, m) = load(str(folder / "formulas.sobj")), SR.var("c d m")
    C, point = nps.nps_average_complexity, {a: 45, b: 30, c: 7, d: 2, m: 4}
    expected = dict.fromkeys(["nested", "double", "difference"], C([45, 30]))
    expected.update(three=C([45, 30, 7]), four=C([45, 30, 7, 2]), equal=C([4, 4, 4]))
    expected.update(long_second=C([45, 31, 3]), rational=C([45, 2, 1]), closed=C([4, 4]))
    expected.update(long_difference=C([24, 4]), worst=nps.nps_worst_complexity([45, 30]))
    expected.update(log=log(C([45, 30, 7])), log_named=log(C([45, 40])))
    floats = {symbol: float(value) for symbol, value in point.items()}
    for name, value in expected.items():
        assert saved[name].subs(point) == value, name
        assert float(saved[name].subs(floats)) == pytest.approx(float(value), rel=1e-13), name
        assert "nps_" not in repr(saved[name])
    assert float(saved["float_factor"].subs(point)) == pytest.approx(float(C([45, 30])) / 2)
    assert saved["function"].subs(point) == C([45, 30])
    assert all(bool(saved[name].subs(point)) for name in ("recurrence", "statement"))
    assert bool(saved["symbolic_step"].unhold())
    k = SR.var("k_")
    assert saved["three"].subs({a: 2 * k, b: k, c: k}).subs({k: 3}) == C([6, 3, 3])


@pytest.mark.slow
@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_each_saved_object_is_the_first_use_in_a_new_process(folder):
    names = "formulas two_row_results symbolic_proof too_large_error_of_format_3".split()
    printed = run_python(f"""
from sage.all import load
curve = load("{folder}/curve_of_sage_formula.sobj")
print(round(float(curve.worst_constant()), 7))
print(len([load(f"{folder}/{{name}}.sobj") for name in {names}]))
""")
    assert printed == "0.4714045\n4\n"


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_saved_pictures_can_be_drawn(folder, tmp_path):
    if version.startswith("9.") and folder.name != "sage-9.5":
        pytest.skip("NumPy 1.24 cannot read the arrays of NumPy 2")
    names = ["picture_of_trace", "animation", "picture_of_paths", "picture_of_curve"]
    if folder.name == "sage-9.5" and not version.startswith("9."):
        names.pop()  # Matplotlib cannot draw with a colour map that its version 3.6 has saved
    for name in names:
        file = "a.gif" if name == "animation" else "a.png"
        load(str(folder / f"{name}.sobj")).save(str(tmp_path / file))
        assert (tmp_path / file).stat().st_size > 500


@pytest.mark.slow
def test_our_formula_as_a_curve_stores_it_opens_in_a_new_process(tmp_path):
    file = str(tmp_path / "stored.sobj")
    save(as_formula(nps.TwoRowNPS(x + 40, 40).average_complexity(), ["x"]), file)
    printed = run_python(f"from sage.all import load; print(load({file!r})(1.0))")
    assert float(printed) == pytest.approx(float(nps.nps_average_complexity([41, 40])))


def test_every_sage_is_represented():
    assert {"sage-9.5", "sage-10.9", "passagemath-10.8"} <= {folder.name for folder in FOLDERS}
