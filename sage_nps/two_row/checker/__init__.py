r"""
The checker: all that a reader of a proof has to trust, besides its premises

It uses exact polynomial arithmetic and exact linear programming, and never the
symbolic ring.
"""
