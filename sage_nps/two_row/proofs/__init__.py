r"""
The proofs: those in ``symbolic`` for Sage to check, and the others for the checker
"""
