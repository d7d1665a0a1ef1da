r"""
The commonest small fillings, read and sorted in one call
"""

from __future__ import annotations

from array import array
from typing import Any

from sage_nps.kernel.diagrams import conjugate
from sage_nps.kernel.plain.arrays import column_order, gather, rank_numbers, transpose
from sage_nps.kernel.plain.slides import sort
from sage_nps.kernel.rows import split

_MOST = 128


class SmallSorter:
    r"""
    Sorts a filling of at most 128 machine numbers in column or row order.

    Its methods return ``None`` for all other input, valid or not. The general reader then takes
    over, so that the rules and the messages stand in one place.

    ``kinds`` is as for ``rank_numbers``. The other classes are read like lists: a ``tableau`` as
    rows, a ``partition`` as a shape, and a ``permutation`` as the word that fills a given shape.

    EXAMPLES::

        sage: from sage_nps.kernel.plain.small import SmallSorter
        sage: small = SmallSorter((Integer, float), list, list, list)
        sage: small.bijection([4, 2, 3, 1], "column", [2, 2])
        ((2, 2), [(1, 3), (2, 4)], True, [(0, -1), (1, 0)])
        sage: small.exchanges([[4, 2], [3, 1]], "row"), small.exchanges([[1, 1]], "row")
        (3, None)
    """

    def __init__(self, kinds: tuple, tableau: type, partition: type, permutation: type) -> None:
        self._kinds, self._tableau = kinds, tableau
        self._partition, self._permutation = partition, permutation

    def exchanges(self, filling: Any, order: Any, shape: Any = None) -> Any:
        """Return the number of exchanges."""
        result = self._sorted(filling, order, shape)
        return result and self._kinds[0](result[-1])

    def bijection(self, filling: Any, order: Any, shape: Any = None) -> tuple | None:
        """Return the shape, the sorted rows, whether they are standard, and the hook values."""
        result = self._sorted(filling, order, shape)
        return result and result[:-1]

    def _sorted(self, filling: Any, order: Any, parts: Any) -> tuple | None:
        rows = self._rows(filling, parts)
        if not rows or type(order) is not str or order not in ("column", "row"):
            return None
        shape = tuple(map(len, rows))
        if not shape[-1] or sum(shape) > _MOST or [*shape] != sorted(shape, reverse=True):
            return None
        if not (ranked := rank_numbers([*map(tuple, rows)], self._kinds)):
            return None
        (ranks, rising), integer, flipped = ranked, self._kinds[0], conjugate(shape)
        hooks: Any
        if order == "column":
            ranks, hooks, count = sort(shape, ranks, column_order(shape), True)
        else:
            ranks, hooks, count = sort(
                flipped, transpose(shape, ranks), column_order(flipped), True
            )
            ranks, hooks = transpose(flipped, ranks), transpose(flipped, array("i", hooks), -1)
        is_standard = all(type(x) is integer and x == k for k, x in enumerate(rising, 1))
        hook_rows = [*map(tuple, split(shape, map(integer, hooks)))]
        return shape, gather(shape, ranks, rising, 1), is_standard, hook_rows, count

    def _rows(self, filling: Any, parts: Any) -> Any:
        if parts is None:
            return _is_short(filling, self._tableau) and all(map(_is_short, filling)) and [*filling]
        if not (_is_short(parts, self._partition) and _is_short(filling, self._permutation)):
            return None
        if not all(type(part) in (int, self._kinds[0]) and part > 0 for part in parts):
            return None
        return sum(parts) == len(filling) and split(tuple(map(int, parts)), filling)


def _is_short(items: Any, *classes: type) -> bool:
    return (type(items) in (tuple, list) or isinstance(items, classes)) and len(items) <= _MOST
