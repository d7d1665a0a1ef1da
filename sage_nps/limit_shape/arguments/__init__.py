r"""
Checking what users pass to limit shapes: numbers, formulas, points and parameters
"""
