r"""
The proofs of the formulas on two rows, as relations of Sage's symbolic ring

- ``proof`` -- :class:`~sage_nps.two_row.proofs.proof.Proof`, which collects and checks the steps
- ``single_sum`` -- the theorem, from an integral over two binomial variables
- ``recurrences`` -- the other forms of the single sum, and three auxiliary sums
- ``general_formulas`` -- the double sums and the worst case, from the formulas for any shape
- ``steps`` -- what a step is, and the one way in which all are checked
- ``printing`` -- a proof as text and as LaTeX
"""
