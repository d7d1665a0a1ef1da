r"""
The closed forms as trees, and the ways to evaluate and print a tree
"""
