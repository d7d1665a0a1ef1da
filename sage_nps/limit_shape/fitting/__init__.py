r"""
From a user's points or function to a checked curve

Points become a polygon in ``points``. A function is made to work on arrays in ``compiler``,
sampled in ``samples`` or ``french``, and fitted with polynomial arcs in ``chebyshev``. Both
ways use the conditions of ``validity``.
"""

from sage_nps.limit_shape.fitting.chebyshev import fit_arcs

__all__ = ["fit_arcs"]  # released programs import it from here
