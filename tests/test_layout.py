"""The rules of the source tree."""

import inspect
import re
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import sage_nps
from sage_nps.bijection import inverse_trace, steps

ROOT = Path(__file__).parents[1]
SOURCE = ROOT / "sage_nps"
LAYERS = [
    *(["kernel"], ["limits"], ["runtime"], ["inputs"], ["pictures"], ["bijection"], ["complexity"]),
    *(["shifted", "semistandard", "symbolic"], ["two_row"], ["average_and_worst", "limit_shape"]),
    ["_saved"],
]
IMPORT = re.compile(r"^ *from (sage_nps[\w.]*) c?import (\([^)]*\)|.*)", re.M)


def sources():
    texts = {}
    for file in SOURCE.rglob("*"):
        if file.suffix in (".py", ".pyx", ".pxd"):
            module = ".".join(file.relative_to(ROOT).with_suffix("").parts)
            module = module.removesuffix(".__init__")
            texts[module] = texts.get(module, "") + file.read_text()
    return texts


def imports(texts):
    graph = {module: set() for module in texts}
    for module, text in texts.items():
        assert not re.search(r"^ *(c?import sage_nps|from \.)", text, re.M), module
        for source, names in IMPORT.findall(text):
            paths = [f"{source}.{name}" for name in re.findall(r"(?<!as )\b\w+", names)]
            graph[module] |= {p if p in texts else source for p in paths if p[-3:] != ".as"}
    return {module: used - {module} for module, used in graph.items()}


def upward(graph):
    height = {name: k for k, layer in enumerate(LAYERS) for name in layer}
    found = []
    for module, used in graph.items():
        for other in used if module != "sage_nps" else ():
            own, theirs = (f"{name}.".split(".")[1] for name in (module, other))
            if own != theirs and height.get(theirs, len(LAYERS)) >= height[own]:
                found.append((module, other))
    return found


def test_imports_point_down_and_form_no_circle():
    graph = imports(sources())
    assert len(graph) > 100 and "sage_nps.kernel.checks" in graph["sage_nps.kernel.inverse"]
    assert not upward(graph)
    TopologicalSorter(graph).prepare()


def test_a_wrong_import_would_be_seen():
    texts = sources()
    texts["sage_nps.inputs.kinds"] += "from sage_nps.inputs import fillings\n"
    with pytest.raises(CycleError):
        TopologicalSorter(imports(texts)).prepare()
    texts["sage_nps.inputs.kinds"] += "from sage_nps.pictures.text import slide_text\n"
    assert upward(imports(texts)) == [("sage_nps.inputs.kinds", "sage_nps.pictures.text")]


def test_the_kernel_knows_no_sage():
    for module, text in sources().items():
        if module.startswith("sage_nps.kernel"):
            assert not re.search(r"^ *(from|c?import) sage\b", text, re.M), module


def test_each_twin_has_its_compiled_module():
    compiled = {file.stem for file in SOURCE.rglob("*") if file.suffix in (".pyx", ".pxd")}
    twins = {file.stem for file in (SOURCE / "kernel" / "plain").rglob("[a-z]*.py")}
    assert twins - compiled <= {"polynomials"}  # what the twins use in place of transforms


def test_tests_mirror_the_source():
    def folders(root):
        return {file.parent.name for file in root.glob("*/*.py")}

    assert folders(ROOT / "tests") - {"install"} == folders(SOURCE)


def public_objects():
    import sage_nps.two_row.proofs.proof

    for module in (sage_nps, sage_nps.limit_shape, sage_nps.shifted, sage_nps.semistandard):
        yield from (getattr(module, name) for name in module.__all__)
    yield from (sage_nps.limits.change, sage_nps.limits.current, sage_nps.TwoRowNPS)
    yield from (sage_nps.bijection.trace.Trace, sage_nps.bijection.trace.Slide)
    yield from (steps.Steps.plot, steps.Steps.animate, steps.Step.plot, steps.Excerpt)
    yield from (inverse_trace.InverseTrace, inverse_trace.InverseStep)
    yield from (sage_nps.complexity.simulation.Simulation, sage_nps.two_row.proofs.proof.Proof)


def test_every_public_name_has_examples():
    objects = list(public_objects())
    for cls in filter(inspect.isclass, list(objects)):
        methods = (x for name, x in vars(cls).items() if name[0] != "_")
        objects += filter(inspect.isfunction, methods)
    assert len(objects) > 80
    assert not [each for each in objects if "sage:" not in (each.__doc__ or "")]


def test_the_reference_lists_every_public_name():
    reference = "".join(file.read_text() for file in (ROOT / "doc" / "reference").glob("*.rst"))
    listed = set(re.findall(r"\w+", " ".join(re.findall(r"(?:auto\w+:|members):.*", reference))))
    for module in (sage_nps, sage_nps.limit_shape, sage_nps.shifted, sage_nps.semistandard):
        assert set(module.__all__) <= listed
