r"""
The Python versions of the compiled functions

They are the readable definition, the tests' oracle and the fallback.
"""
