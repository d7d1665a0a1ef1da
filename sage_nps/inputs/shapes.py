r"""
Reading shapes
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from reprlib import repr as short_repr
from typing import Any

from sage.combinat.partition import Partition
from sage.combinat.skew_partition import SkewPartition
from sage.rings.integer import Integer

from sage_nps.inputs.kinds import as_list, describe, is_kind
from sage_nps.inputs.options import as_integer
from sage_nps.kernel.diagrams import Diagram, Shape, indent_of

_INTEGERS = {int, Integer}


def as_shape(shape: Any, kind: type[Diagram] = Diagram) -> Diagram:
    """Return the diagram of a partition, of a list of parts or of a tableau."""
    parts = list(shape) if isinstance(shape, (list, tuple, Partition)) else _parts_of(shape, kind)
    if set(map(type, parts)) <= _INTEGERS and min(parts, default=0) >= 0:
        return as_diagram(list(map(int, parts)), kind)
    lengths = [as_integer(f"the length of row {i}", part, 0) for i, part in enumerate(parts)]
    return as_diagram(lengths, kind)


def rereadable(shape: Any) -> Any:
    """Return an iterator as a list, and all else as it is."""
    return as_list("a shape", shape) if isinstance(shape, Iterator) else shape


def symbolic_rows(shape: Any) -> list[Any] | None:
    """Return the items of a list or a vector if one of them has a variable, and else ``None``."""
    if not (isinstance(shape, (list, tuple)) or is_kind(shape, "sage.FreeModuleElement")):
        return None
    rows = as_list("a shape", shape)
    others = (row for row in rows if type(row) not in _INTEGERS)
    kinds = "sage.Expression", "sage.Polynomial", "sage.MPolynomial"
    return rows if any(is_kind(row, *kinds) and row.variables() for row in others) else None


def as_diagram(lengths: list[int], kind: type[Diagram]) -> Diagram:
    """Return the diagram with rows of these lengths, if they fall as they must."""
    if kind.indent:
        _require_strict(lengths)
    if lengths != sorted(lengths, reverse=True):
        i = next(i for i in range(1, len(lengths)) if lengths[i] > lengths[i - 1])
        raise ValueError(
            f"row lengths must not rise, but row {i - 1} has length {lengths[i - 1]} "
            f"and row {i} has length {lengths[i]}"
        )
    return kind(filter(None, lengths))


def _parts_of(shape: Any, kind: type[Diagram]) -> list[Any]:
    if isinstance(shape, SkewPartition):
        if shape.inner():
            raise ValueError(f"the NPS algorithm is not defined on the skew shape {shape}")
        return list(shape.outer())
    if kind.indent:
        refuse_straight("a tableau", shape)
    classes = ["sage.ShiftedPrimedTableau"] if kind.indent else ["sage.Tableau", "sage.SkewTableau"]
    if not is_kind(shape, *classes):
        return as_list("a shape", shape)
    rows = [row if type(row) is tuple else as_list("a tableau's row", row) for row in shape]
    refuse_skew(rows)
    return [len(row) for row in rows]


def refuse_straight(name: str, value: Any) -> None:
    """Raise if ``value`` is one of Sage's straight tableaux, where a shifted one is wanted."""
    if is_kind(value, "sage.Tableau", "sage.SkewTableau"):
        raise TypeError(
            f"{name} must be shifted, but {describe(value)} is straight; "
            "pass list(...) of it to indent its rows"
        )


def refuse_skew(rows: Any, kind: type[Diagram] = Diagram) -> None:
    """Raise if a row starts with ``None``, Sage's mark for the cells that a skew shape lacks."""
    for row in rows:
        if row and row[0] is None:
            i = next(i for i, each in enumerate(rows) if each is row)
            raise ValueError(
                f"row {i} starts with None, but the NPS algorithm is not defined on a skew shape, "
                "and shifted rows are given without their indentation"
                if kind.indent
                else f"the NPS algorithm is not defined on a skew shape, but cell ({i}, 0) is empty"
            )


def require_same_shape(name: str, shape: Shape, expected: Shape, name_cell: bool = False) -> None:
    """Raise if two shapes differ, and say in which row, or even in which cell."""
    if shape != expected:
        row = next(i for i, (a, b) in enumerate(zip((*shape, 0), (*expected, 0))) if a != b)
        cell = row, row * indent_of(expected) + min((*shape, 0)[row], (*expected, 0)[row])
        raise ValueError(
            f"{name} has shape {short_repr(list(shape))}, "
            f"which differs from the shape {short_repr(list(expected))} in row {row}"
            + f": only one has the cell {cell}"
            * name_cell
        )


def _require_strict(parts: Sequence[int]) -> None:
    """Raise unless the parts fall strictly, but for zeros at the end."""
    for i, (above, part) in enumerate(zip(parts, parts[1:]), 1):
        if part and part >= above:
            raise ValueError(
                f"a shifted shape must be strict, but row {i - 1} has length {above} and "
                f"row {i} has length {part}, so cell {i, i + part - 1} has no cell above it"
            )
