r"""
How many exchanges the algorithm makes
"""
