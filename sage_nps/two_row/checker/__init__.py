r"""
The checker of the proofs

Besides the premises, this code and the trees are all that a reader of a proof has to trust.
It uses exact polynomial arithmetic and exact linear programming, and never the
symbolic ring.
"""
