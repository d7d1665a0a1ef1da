r"""
The check of hook values

Python checks its own indices, so the other checks of the compiled kernel need no Python version.
"""

from __future__ import annotations

from array import array

from sage_nps.kernel.rows import split


def check_hooks(shape: tuple[int, ...], hooks: array) -> None:
    r"""
    Raise unless each hook value lies between minus the leg and the arm of its cell.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.checks import check_hooks
        sage: check_hooks((2, 1), [50, 0, 0])
        Traceback (most recent call last):
        ...
        ValueError: the hook value 50 in cell (0, 0) is outside its range from -1 to 1
    """
    heights: list[int] = []
    for height in range(len(shape), 0, -1):
        heights += [height] * (shape[height - 1] - len(heights))
    for i, row in enumerate(split(shape, hooks)):
        for j, value in enumerate(row):
            low, high = i + 1 - heights[j], len(row) - j - 1
            if not low <= value <= high:
                raise ValueError(
                    f"the hook value {value} in cell {i, j} is outside its range "
                    f"from {low} to {high}"
                )
