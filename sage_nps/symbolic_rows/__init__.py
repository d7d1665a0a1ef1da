r"""
The average on a fixed number of rows whose lengths are symbolic

- ``average`` -- reads the rows, and chooses how to write the formula
- ``sums`` -- the formula with one sum for each pair of rows
- ``rational`` -- the same formula added up, if only the first row is symbolic
"""

from sage_nps.runtime.extras import load_symbolics, needs

_NEEDS = ("a symbolic row", "passagemath-symbolics", "passagemath-flint", "passagemath-singular")

load_symbolics(*_NEEDS)
with needs(*_NEEDS):
    from sage_nps.symbolic_rows.average import average_formula

__all__ = ["average_formula"]
