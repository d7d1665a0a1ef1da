r"""
The proofs, none of which is trusted until the checker has passed it
"""
