r"""
What it costs to evaluate a form

The estimates are in processor seconds, fitted to timings and rounded up. They
use integers alone, since an absurd size would overflow a float.
"""

from __future__ import annotations

from sage_nps.limits import require


def require_at_integers(form: str, a: int, b: int) -> None:
    r"""
    Refuse a form other than the single sum if it is too costly on the shape `(a, b)`.

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.costs import require_at_integers
        sage: require_at_integers("equal_rows", 1000, 1000)
        sage: require_at_integers("double_sums", 10^5, 10^5)
        Traceback (most recent call last):
        ...
        TooLargeError: the form 'double_sums' needs about ...
    """
    a, b = int(a), int(b)
    n = a + b
    terms = {
        "double_sums": a * (2 * b + 1),
        "nested_sums": 4 * b,
        "fixed_difference": 4 * (a - b),
        "equal_rows": 0,
    }[form]
    bits = n if form == "double_sums" else terms * n.bit_length() // 32
    require(
        f"the form {form!r}",
        seconds=(terms * (10**5 + 60 * bits) + 10 * n * n.bit_length() ** 2) // 10**9,
        memory=n * n if form == "double_sums" else 30 * n,
        instead="the form 'single_sum'",
    )


def require_at_symbols(form: str, terms: int, largest: int) -> None:
    r"""
    Refuse a form if it is too costly at symbols.

    INPUT:

    - ``terms`` -- the length of the longest sum that has integer bounds
    - ``largest`` -- the largest integer whose harmonic number may be needed

    EXAMPLES::

        sage: from sage_nps.two_row.formulas.costs import require_at_symbols
        sage: require_at_symbols("single_sum", 10^6, 0)
        Traceback (most recent call last):
        ...
        TooLargeError: the form 'single_sum' at symbols needs about ...
    """
    terms, largest = int(terms), int(largest)
    require(
        f"the form {form!r} at symbols",
        seconds=terms**3 // (10**4 if form == "double_sums" else 10**6)
        + 20 * largest * largest.bit_length() ** 2 // 10**9,
        memory=100 * terms**2 * terms.bit_length() + 60 * largest,
        instead="integers for both rows, or symbols for both",
    )
