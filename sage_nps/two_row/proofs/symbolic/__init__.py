r"""
Proofs whose steps are relations of Sage's symbolic ring

- ``proof`` -- :class:`SymbolicProof`, which checks and prints them
- ``single_sum`` -- the theorem, from an integral over two binomial variables
- ``other_forms`` -- the other forms of the average, from recurrences for the single sum
- ``worst_case`` -- the worst case, from its general formula
- ``steps`` -- what a step is, and the one way in which all are checked
"""

from sage_nps.two_row.proofs.symbolic.proof import SymbolicProof

__all__ = ["SymbolicProof"]
