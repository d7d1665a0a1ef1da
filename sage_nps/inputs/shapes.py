r"""
Shapes

Inside the package a shape is a tuple of positive ``int``, weakly decreasing.
"""

from __future__ import annotations

from reprlib import repr as short_repr
from typing import Any

from sage.combinat.skew_partition import SkewPartition
from sage.rings.integer import Integer

from sage_nps.inputs.kinds import as_list, is_kind
from sage_nps.inputs.options import as_integer
from sage_nps.inputs.shifted import require_strict, unwrapped
from sage_nps.kernel.diagrams import Shape


def as_shape(shape: Any, shifted: bool = False) -> Shape:
    r"""
    Return the row lengths of a partition, of a list of parts or of a tableau.

    A ``shifted`` shape must be strict, and its tableau shifted.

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
        ValueError: the NPS algorithm is not defined on the skew shape [[3, 2], [1]]
    """
    if isinstance(shape, SkewPartition):
        if shape.inner():
            raise ValueError(f"the NPS algorithm is not defined on the skew shape {shape}")
        shape = shape.outer()
    if is_kind(shape, "sage.Tableau", "sage.SkewTableau", *["sage.ShiftedPrimedTableau"] * shifted):
        shape = unwrapped("a tableau", shape) if shifted else shape
        rows = [row if type(row) is tuple else as_list("a tableau's row", row) for row in shape]
        refuse_skew(rows)
        shape = [len(row) for row in rows]
    parts = as_list("a shape", shape)
    if set(map(type, parts)) <= {int, Integer} and min(parts, default=0) >= 0:
        parts = list(map(int, parts))
    else:
        parts = [as_integer(f"the length of row {i}", part, 0) for i, part in enumerate(parts)]
    if shifted:
        require_strict(parts)
    if parts != sorted(parts, reverse=True):
        i = next(i for i in range(1, len(parts)) if parts[i] > parts[i - 1])
        raise ValueError(
            f"row lengths must not rise, but row {i - 1} has length {parts[i - 1]} "
            f"and row {i} has length {parts[i]}"
        )
    return tuple(filter(None, parts))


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


def require_same_shape(name: str, shape: Shape, expected: Shape, name_cell: bool = False) -> None:
    r"""
    Raise if two shapes differ, and say in which row, or even in which cell.

    EXAMPLES::

        sage: from sage_nps.inputs.shapes import require_same_shape
        sage: require_same_shape("the order", (2, 1), (2, 2))
        Traceback (most recent call last):
        ...
        ValueError: the order has shape [2, 1], which differs from the shape [2, 2] in row 1
    """
    if shape != expected:
        row = next(i for i, (a, b) in enumerate(zip((*shape, 0), (*expected, 0))) if a != b)
        cell = row, min((*shape, 0)[row], (*expected, 0)[row])
        raise ValueError(
            f"{name} has shape {short_repr(list(shape))}, "
            f"which differs from the shape {short_repr(list(expected))} in row {row}"
            + f": only one has the cell {cell}"
            * name_cell
        )
