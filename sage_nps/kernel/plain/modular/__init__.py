r"""
The Python versions of :mod:`sage_nps.kernel.modular`
"""
