r"""
Shapes

Inside the package a shape is a tuple of positive ``int``, weakly decreasing.
"""

from __future__ import annotations

from typing import Any

from sage.combinat.skew_partition import SkewPartition
from sage.combinat.tableau import Tableau

from sage_nps.inputs.options import as_integer, as_list

Shape = tuple[int, ...]


def as_shape(shape: Any) -> Shape:
    r"""
    Return the row lengths of a partition, of a list of parts or of a tableau.

    EXAMPLES::

        sage: from sage_nps.inputs.shapes import as_shape
        sage: as_shape(range(3, -1, -1))
        (3, 2, 1)
        sage: as_shape([2, 3])
        Traceback (most recent call last):
        ...
        ValueError: row lengths must not rise, but row 0 has length 2 and row 1 has length 3
        sage: as_shape(SkewPartition([[3, 2], [1]]))
        Traceback (most recent call last):
        ...
        ValueError: the NPS algorithm is not defined on the skew shape [3, 2] / [1]
    """
    if isinstance(shape, SkewPartition):
        if shape.inner():
            raise ValueError(f"the NPS algorithm is not defined on the skew shape {shape}")
        shape = shape.outer()
    if isinstance(shape, Tableau):
        refuse_skew(shape)
        shape = map(len, shape)
    parts = [
        as_integer(f"the length of row {i}", part, minimum=0)
        for i, part in enumerate(as_list("a shape", shape))
    ]
    for i in range(1, len(parts)):
        if parts[i] > parts[i - 1]:
            raise ValueError(
                f"row lengths must not rise, but row {i - 1} has length {parts[i - 1]} "
                f"and row {i} has length {parts[i]}"
            )
    return tuple(part for part in parts if part)


def refuse_skew(rows: Any) -> None:
    r"""
    Raise if a row starts with ``None``, Sage's mark for the cells that a skew shape lacks.

    EXAMPLES::

        sage: from sage_nps.inputs.shapes import refuse_skew
        sage: refuse_skew([[None, 1], [2]])
        Traceback (most recent call last):
        ...
        ValueError: the NPS algorithm is not defined on a skew shape, but cell (0, 0) is empty
    """
    for i, row in enumerate(rows):
        if row and row[0] is None:
            raise ValueError(
                f"the NPS algorithm is not defined on a skew shape, but cell ({i}, 0) is empty"
            )


def conjugate(shape: Shape) -> Shape:
    r"""
    Return the column lengths.

    EXAMPLES::

        sage: from sage_nps.inputs.shapes import conjugate
        sage: conjugate((4, 4, 2))
        (3, 3, 2, 2)
    """
    columns: list[int] = []
    for height in range(len(shape), 0, -1):
        columns += [height] * (shape[height - 1] - len(columns))
    return tuple(columns)
