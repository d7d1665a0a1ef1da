r"""
Formulas for symbolic rows, and their evaluation without rounding errors

Each module imports only those below it:

- ``asymptotics`` -- the expansion of the average on rows that are linear in one symbol
- ``complexities`` -- the average and the worst case on symbolic rows, as formulas
- ``families`` -- the algebra behind the closed forms and the expansions
- ``rows`` -- reads and checks symbolic rows
- ``formula`` -- the type of a symbolic result
- ``functions`` -- symbolic functions that stand for sums
- ``evaluation`` -- the value of an expression, exactly or with balls
"""

from sage_nps.runtime.extras import load_modules, load_symbolics

_NEEDS = ("passagemath-symbolics", "passagemath-flint", "passagemath-singular")

load_symbolics("a symbolic formula", *_NEEDS)
# Sage would import the last in the middle of a substitution, where an interrupt is not safe.
load_modules(
    "a symbolic formula",
    [
        "sage.rings.complex_arb",
        "sage.rings.polynomial.multi_polynomial_libsingular",
        "sage.arith.numerical_approx",
    ],
    *_NEEDS,
)
