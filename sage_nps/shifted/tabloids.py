r"""
Reading hook tabloids of shifted shapes
"""

from __future__ import annotations

from typing import Any

from sage_nps.inputs.kinds import as_list, as_list_of_rows, is_kind, require_items, shown
from sage_nps.inputs.options import as_integer
from sage_nps.inputs.shapes import require_same_shape
from sage_nps.kernel.diagrams import Diagram


def as_tabloid(tabloid: Any, shape: Diagram) -> list[list[tuple[int, int]]]:
    """Return the rows of a hook tabloid of this shape, after checking each cell that it names."""
    name = "the hook tabloid"
    rows = as_list_of_rows(name, tabloid)
    require_items(name, *rows)
    rows = [
        as_list_of_rows(name, row)
        if is_kind(row, "numpy.ndarray")
        else as_list(f"row {i} of {name}", row)
        for i, row in enumerate(rows)
    ]
    while rows and not rows[-1]:
        rows.pop()
    require_same_shape(name, tuple(map(len, rows)), shape, name_cell=True)
    return [
        [_named_cell(shape, i, j, item) for j, item in enumerate(row, i)]
        for i, row in enumerate(rows)
    ]


def _named_cell(shape: Diagram, i: int, j: int, item: Any) -> tuple[int, int]:
    place = f"cell {i, j} of the hook tabloid"
    pair = as_list(f"the cell named in {place}", item)
    if len(pair) != 2:
        raise ValueError(f"{place} must name a cell (row, column), not {shown(item)}")
    a, b = (as_integer(f"a coordinate in {place}", z) for z in pair)
    is_cell = 0 <= a < len(shape) and a <= b < a + shape[a]
    if not (is_cell and ((a == i and b >= j) or (b == j and a >= i) or a == j + 1)):
        raise ValueError(f"{place} names {shown((a, b))}, which is not in its hook")
    return a, b
