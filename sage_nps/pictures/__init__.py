r"""
Plots, animations and LaTeX
"""
