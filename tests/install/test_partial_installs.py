import re

CORE = """
from sage_nps import *
from sage_nps import kernel
from sage.combinat.partition import Partition
from sage.combinat.tableau import Tableau
T = Tableau([[4, 2], [3, 1]])
print(kernel.COMPILED, T.nps_sort(), T.nps_hook_tableau(), nps_inverse(*T.nps_bijection()))
for shape in ([4, 4, 2], [3, 3], [5, 1, 1], [7] * 7):
    print(Partition(shape).nps_average_complexity(), Partition(shape).nps_worst_complexity())
for way in ("rectangle", "row_pairs", "convolution"):
    assert Partition([7] * 7).nps_average_complexity(way) * 42493880 == 5025674757
square = Partition([2, 2])
size = square.nps_random_tableau().size()
print(square.nps_distribution(), square.nps_simulate(4, seed=1).mean, size)
print(len(repr(T.nps_trace()).splitlines()), T.nps_trace()._repr_png_())
print(shifted.nps_average_complexity([3, 2], "convolution"), shifted.nps_hook_tableau([[2, 1]]))
"""
RESULTS = """[[1, 3], [2, 4]] [[0, -1], [1, 0]] [[4, 2], [3, 1]]
95/12 17
61/15 9
75/14 11
5025674757/42493880 294
q^4 + 5*q^3 + 9*q^2 + 7*q + 2 9/4 4
19 None
103/30 [[(0, 1), (0, 1)]]
"""
NEEDING_MORE = [
    "assert nps_random_array([2, 1], 3).shape == (3, 2, 2)",
    "assert TwoRowNPS(3, 2).average_complexity('double_sums') * 15 == 34",
    "from sage.symbolic.ring import SR; a = SR.var('a')\n"
    "assert TwoRowNPS(a, 2).average_complexity().subs(a=3) * 15 == 34",
    "assert TwoRowNPS.prove().verify()",
    "assert limit_shape.staircase().worst_constant() ** 2 * 9 == 2",
    "nps_trace([[2, 1]]).plot().save('trace.png'); nps_trace([[2, 1]]).animate().save('trace.gif')",
    "plot_heat_map([[1]]).save('map.png'); semistandard.plot_tiling([[1]]).save('tiling.png')",
    "nps_simulate([2], 5).plot().save('bars.png')",
    "limit_shape.plancherel().plot().save('curve.png')",
]


def test_no_sage_and_then_only_combinat(new_environment, distributions):
    with new_environment() as user:
        user.install(distributions[1])
        error = user.python("import sage_nps", check=False).stderr.splitlines()[-1]
        assert error.startswith("ImportError: sage_nps needs SageMath")
        assert "pip install passagemath-standard" in error and "sage -pip install ." in error

        user.install("passagemath-combinat")
        result = user.python(CORE)
        assert (result.stdout, result.stderr) == (f"True {RESULTS}", "")

        # Each error's advice has to be enough for its feature.
        advised = []
        for feature in NEEDING_MORE:
            program = "from sage_nps import *\n"
            program += "from sage_nps import TwoRowNPS\n" * ("TwoRowNPS" in feature) + feature
            if (result := user.python(program, check=False)).returncode:
                advice = re.search(r"^ImportError: .*'pip install (.*)'$", result.stderr, re.M)
                assert advice, result.stderr
                advised += [name.partition("==")[0] for name in advice[1].split()]
                before = user.packages()
                user.install(*advice[1].split())
                assert not [name for name in before - user.packages() if "passagemath" in name]
                user.python(program)
        assert {"passagemath-symbolics", "passagemath-plot"} <= set(advised)


def test_no_compiler(new_environment, distributions):
    with new_environment() as user:
        user.install("passagemath-combinat")
        line = ["pip", "install", "--no-cache-dir", distributions[0]]
        broken = {"CC": str(user.folder / "no-compiler")}
        refused = user.run(*line, check=False, SAGE_NPS_REQUIRE_KERNEL="1", **broken)
        assert refused.returncode and "no-compiler" in refused.stdout + refused.stderr
        user.run(*line, **broken)
        result = user.python(CORE)
        assert result.stdout == f"False {RESULTS}"
        assert result.stderr.count("Warning") == result.stderr.count("no compiled kernel") == 1
