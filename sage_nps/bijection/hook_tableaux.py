r"""
Hook tableaux
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from itertools import chain
from typing import Any

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.combinat.partition import Partition
from sage.combinat.tableau import Tableau, Tableaux
from sage.misc.misc_c import prod
from sage.misc.prandom import randrange
from sage.rings.integer import Integer

from sage_nps import kernel
from sage_nps.inputs.fillings import as_rows
from sage_nps.inputs.options import as_integer
from sage_nps.inputs.shapes import Shape, as_shape, conjugate, require_cells, require_same_shape
from sage_nps.interrupts import interruptible
from sage_nps.limits import require


class HookTableau(Tableau):
    r"""
    A tableau whose value in each cell is an integer from minus its leg to its arm.

    INPUT:

    - ``rows`` -- a list of rows of integers

    EXAMPLES::

        sage: from sage_nps import HookTableau
        sage: H = HookTableau([[-1, 1, 0], [1, 0]]); H.pp()
         -1  1  0
          1  0
        sage: H.parent()
        Hook tableaux of shape [3, 2]
        sage: HookTableau([[0, 2, 0], [0, 0]])
        Traceback (most recent call last):
        ...
        ValueError: the hook value 2 in cell (0, 1) is outside its range from -1 to 1

    TESTS::

        sage: TestSuite(H).run()
    """

    @staticmethod
    def __classcall_private__(cls: type, rows: Any) -> HookTableau:
        r"""
        Find the parent.

        TESTS::

            sage: from sage_nps import HookTableau, HookTableaux
            sage: HookTableau([]).parent() is HookTableaux([])
            True
        """
        if isinstance(rows, HookTableau):
            return rows
        shape, rows = as_rows("a hook tableau", rows)
        return HookTableaux(shape)(rows)

    def __reduce__(self) -> tuple:
        r"""
        Pickle as plain rows, which every version of Sage can read.

        TESTS::

            sage: from sage_nps import HookTableau
            sage: loads(dumps(HookTableau([[1, 0]]))).norm()
            1
        """
        return HookTableau, ([[int(value) for value in row] for row in self],)

    def check(self) -> None:
        r"""
        Raise unless the shape is the parent's and each value is in its range.

        EXAMPLES::

            sage: from sage_nps import HookTableau  # indirect doctest
            sage: with HookTableau([[1, 0]]).clone() as H:
            ....:     H[0] = (1, 1)
            Traceback (most recent call last):
            ...
            ValueError: the hook value 1 in cell (0, 1) is outside its range from 0 to 0
        """
        shape = self.parent()._shape
        require_same_shape("the hook tableau", tuple(map(len, self)), shape)
        for (i, j, values), value in zip(_ranges(shape), chain.from_iterable(self)):
            if not values.start <= _hook_value(value, i, j) < values.stop:
                raise ValueError(
                    f"the hook value {value} in cell {i, j} is outside its range "
                    f"from {values[0]} to {values[-1]}"
                )

    def norm(self) -> Integer:
        r"""
        Return `|H|`, the sum of the absolute values.

        A filling with this hook tableau needs at least that many exchanges.

        EXAMPLES::

            sage: from sage_nps import HookTableau
            sage: HookTableau([[-1, 1, 0], [1, 0]]).norm()
            3
        """
        return Integer(sum(sum(map(abs, row)) for row in self))


class HookTableaux(Tableaux):
    r"""
    The hook tableaux of one shape.

    INPUT:

    - ``shape`` -- a partition

    EXAMPLES::

        sage: from sage_nps import HookTableaux
        sage: HookTableaux([2, 1]).list()
        [[[-1, 0], [0]], [[0, 0], [0]], [[1, 0], [0]]]
        sage: [[1, 0], [0]] in HookTableaux([2, 1]), [[2, 0], [0]] in HookTableaux([2, 1])
        (True, False)

    TESTS::

        sage: TestSuite(HookTableaux([3, 2])).run()
        sage: TestSuite(HookTableaux([])).run()
    """

    Element = HookTableau

    @staticmethod
    def __classcall_private__(cls: Any, shape: Any) -> HookTableaux:
        r"""
        Give all spellings of a shape the same parent.

        TESTS::

            sage: from sage_nps import HookTableaux
            sage: HookTableaux([2, 1, 0]) is HookTableaux(Partition([2, 1]))
            True
        """
        return cls.__classcall__(cls, as_shape(shape))

    def __init__(self, shape: Shape) -> None:
        r"""
        TESTS::

            sage: from sage_nps import HookTableaux
            sage: HookTableaux([2, 1]).category()
            Category of finite enumerated sets
        """
        self._shape = shape
        super().__init__(category=FiniteEnumeratedSets())

    def __reduce__(self) -> tuple:
        r"""
        Pickle as a plain shape, which every version of Sage can read.

        TESTS::

            sage: from sage_nps import HookTableaux
            sage: loads(dumps(HookTableaux([2, 1]))) is HookTableaux([2, 1])
            True
        """
        return HookTableaux, (self._shape,)

    def _repr_(self) -> str:
        r"""
        TESTS::

            sage: from sage_nps import HookTableaux
            sage: HookTableaux([2, 1])
            Hook tableaux of shape [2, 1]
        """
        return f"Hook tableaux of shape {list(self._shape)}"

    @interruptible
    def _element_constructor_(self, rows: Any) -> HookTableau:
        r"""
        TESTS::

            sage: from sage_nps import HookTableaux
            sage: HookTableaux([2])([[1/2, 0]])
            Traceback (most recent call last):
            ...
            TypeError: the hook value in cell (0, 0) must be an integer, not 1/2
        """
        rows = [
            [_hook_value(value, i, j) for j, value in enumerate(row)]
            for i, row in enumerate(as_rows("a hook tableau", rows)[1])
        ]
        return self.element_class(self, rows)

    def __contains__(self, rows: Any) -> bool:
        r"""
        TESTS::

            sage: from sage_nps import HookTableaux
            sage: [x in HookTableaux([1]) for x in ([[0]], [[0, 0]], 0, "0")]
            [True, False, False, False]
        """
        try:
            self(rows)
        except (TypeError, ValueError):
            return False
        return True

    def __iter__(self) -> Iterator[HookTableau]:
        r"""
        TESTS::

            sage: from sage_nps import HookTableaux
            sage: list(HookTableaux([1, 1]))
            [[[-1], [0]], [[0], [0]]]
        """
        # itertools.product would first spell out every range, which is quadratic on a long row.
        ranges = [values for _, _, values in _ranges(self._shape)]
        values = array("i", [cell[0] for cell in ranges])
        while True:
            yield hook_tableau_from(self._shape, values)
            place = len(values) - 1
            while place >= 0 and values[place] == ranges[place][-1]:
                values[place] = ranges[place][0]
                place -= 1
            if place < 0:
                return
            values[place] += 1

    @interruptible
    def list(self) -> Any:
        r"""
        Return all hook tableaux of the shape, if they fit in memory.

        EXAMPLES::

            sage: from sage_nps import HookTableaux
            sage: len(HookTableaux([3, 2]).list())
            24
        """
        count = int(self.cardinality())
        memory = count * (250 + 8 * sum(self._shape) + 50 * len(self._shape))
        require(
            "listing these hook tableaux", count // 10**5, memory, "iteration or random_element"
        )
        return [*self]

    def shape(self) -> Partition:
        r"""
        Return the common shape.

        EXAMPLES::

            sage: from sage_nps import HookTableaux
            sage: HookTableaux((2, 1, 0)).shape()
            [2, 1]
        """
        return Partition([Integer(part) for part in self._shape])

    @interruptible
    def cardinality(self) -> Integer:
        r"""
        Return the number of hook tableaux, which is the product of the hook lengths.

        EXAMPLES::

            sage: from sage_nps import HookTableaux
            sage: HookTableaux([4, 4, 2]).cardinality() * StandardTableaux([4, 4, 2]).cardinality()
            3628800
        """
        return Integer(prod([Integer(len(values)) for _, _, values in _ranges(self._shape)]))

    @interruptible
    def random_element(self) -> HookTableau:
        r"""
        Return a uniform hook tableau.

        EXAMPLES::

            sage: from sage_nps import HookTableaux
            sage: HookTableaux([4, 4, 2]).random_element() in HookTableaux([4, 4, 2])
            True
        """
        values = (randrange(cell.start, cell.stop) for _, _, cell in _ranges(self._shape))
        return hook_tableau_from(self._shape, array("i", values))


def hook_tableau_from(shape: Shape, values: array) -> HookTableau:
    r"""
    Return the hook tableau with the kernel's values, unchecked.

    EXAMPLES::

        sage: from array import array
        sage: from sage_nps.bijection.hook_tableaux import hook_tableau_from
        sage: hook_tableau_from((2, 1), array("i", [-1, 0, 0]))
        [[-1, 0], [0]]
    """
    parent = HookTableaux(shape)
    integers = [Integer(k) for k in range(-len(shape), max(shape, default=0))]
    rows = kernel.gather(shape, values, integers, -len(shape))
    return parent.element_class(parent, rows, check=False)


def _hook_value(value: Any, i: int, j: int) -> Integer:
    if type(value) is Integer:
        return value
    return Integer(
        value if type(value) is int else as_integer(f"the hook value in cell {i, j}", value)
    )


def _ranges(shape: Shape) -> Iterator[tuple[int, int, range]]:
    require_cells(shape)
    heights = conjugate(shape)
    for i, length in enumerate(shape):
        for j in range(length):
            yield i, j, range(i + 1 - heights[j], length - j)
