r"""
Hook tableaux
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain
from typing import TYPE_CHECKING, Any

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.combinat.partition import Partition
from sage.combinat.tableau import Tableau, Tableaux
from sage.misc.misc_c import prod
from sage.rings.integer import Integer

from sage_nps import kernel
from sage_nps.inputs.fillings import as_rows, as_shape, require_same_shape, unchecked
from sage_nps.inputs.kinds import as_integer, require_cells
from sage_nps.inputs.seeds import python_generator
from sage_nps.kernel.diagrams import Shape, conjugate
from sage_nps.kernel.rows import split
from sage_nps.limits import require
from sage_nps.pictures.diagrams import plot_hook

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics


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
        """Find the parent."""
        shape, values = hook_values(rows)
        is_finished = isinstance(rows, HookTableau) and rows.is_immutable()
        if is_finished and rows.parent() is HookTableaux(shape):
            return rows
        return hook_tableau_from(shape, values)

    def __reduce__(self) -> tuple:
        """Pickle as plain rows, which every version of Sage can read."""
        return HookTableau, (split(*hook_values(self)),)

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
        hook_values(self, self.parent()._shape)

    def norm(self) -> Integer:
        r"""
        Return `|H|`, the sum of the absolute values.

        A filling with this hook tableau needs at least that many exchanges.

        EXAMPLES::

            sage: from sage_nps import HookTableau
            sage: HookTableau([[-1, 1, 0], [1, 0]]).norm()
            3
        """
        return Integer(sum(map(abs, hook_values(self)[1])))

    def plot_hook(self, i: Any, j: Any, convention: Any = None, **options: Any) -> Graphics:
        r"""
        Return a picture of what the value in the cell `(i, j)` means.

        The hook of that cell is shaded, and an arrow leads to the cell that the value names: `v`
        steps along the row for a value `v \geq 0`, and `v` steps along the column for `-v`.

        INPUT:

        - ``i``, ``j`` -- the row and the column, counted from 0
        - ``convention`` -- ``"English"``, ``"French"`` or ``"Russian"``; by default
          ``Tableaux.options.convention``
        - ``color`` -- the colour of the arrow
        - ``fontsize``, ``figsize``, ``title`` and others -- as for the picture of a trace

        EXAMPLES::

            sage: from sage_nps import HookTableau
            sage: HookTableau([[-2, 1, -1], [2, 1, 0], [0]]).plot_hook(0, 0)
            Graphics object consisting of ... graphics primitives
        """
        shape, values = hook_values(self)
        i, j = as_integer("i", i), as_integer("j", j)
        if not (0 <= i < len(shape) and 0 <= j < shape[i]):
            raise ValueError(f"the hook tableau has no cell {i, j}")
        return plot_hook(split(shape, values), i, j, convention, options)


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
        """Give all spellings of a shape the same parent."""
        return cls.__classcall__(cls, tuple(as_shape(shape)))

    def __init__(self, shape: Shape) -> None:
        self._shape = shape
        super().__init__(category=FiniteEnumeratedSets())

    def __reduce__(self) -> tuple:
        """Pickle as a plain shape, which every version of Sage can read."""
        return HookTableaux, (self._shape,)

    def _repr_(self) -> str:
        return f"Hook tableaux of shape {list(self._shape)}"

    def _element_constructor_(self, rows: Any) -> HookTableau:
        return hook_tableau_from(*hook_values(rows, self._shape))

    def __contains__(self, rows: Any) -> bool:
        try:
            hook_values(rows, self._shape)
        except (TypeError, ValueError):
            return False
        return True

    def __iter__(self) -> Iterator[HookTableau]:
        # itertools.product would first spell out every range, which is quadratic on a long row.
        ranges = [values for _, _, values in _ranges(self._shape)]
        values = array("i", [cell[0] for cell in ranges])
        yield hook_tableau_from(self._shape, values)
        while _count_on(values, ranges):
            yield hook_tableau_from(self._shape, values)

    def list(self) -> Any:
        r"""
        Return all hook tableaux of the shape, if they fit in memory.

        EXAMPLES::

            sage: from sage_nps import HookTableaux
            sage: len(HookTableaux([3, 2]).list())
            24
        """
        require_listing(self._shape, int(self.cardinality()))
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

    def cardinality(self) -> Integer:
        r"""
        Return the number of hook tableaux, which is the product of the hook lengths.

        EXAMPLES::

            sage: from sage_nps import HookTableaux
            sage: HookTableaux([4, 4, 2]).cardinality() * StandardTableaux([4, 4, 2]).cardinality()
            3628800
        """
        return Integer(prod([Integer(len(values)) for _, _, values in _ranges(self._shape)]))

    def random_element(self) -> HookTableau:
        r"""
        Return a uniform hook tableau.

        EXAMPLES::

            sage: from sage_nps import HookTableaux
            sage: HookTableaux([4, 4, 2]).random_element() in HookTableaux([4, 4, 2])
            True
        """
        require_cells(self._shape)
        draw, values = python_generator().getrandbits, array("i")
        reaches = [height - j - 1 for j, height in enumerate(conjugate(self._shape))]
        for i, length in enumerate(self._shape):
            for end, reach in zip(range(length, 0, -1), reaches):
                # These are the draws of randrange, without its three layers of calls.
                hook = length - i + reach
                while (value := draw(hook.bit_length())) >= hook:
                    pass
                values.append(value + end - hook)
        return hook_tableau_from(self._shape, values)

    def rank(self, rows: Any) -> Integer | None:
        r"""
        Return the place of a hook tableau in the enumeration, or ``None`` if it has none.

        EXAMPLES::

            sage: from sage_nps import HookTableaux
            sage: HookTableaux([2, 1]).rank([[1, 0], [0]])
            2
        """
        if rows not in self:
            return None
        ranges = self._digit_ranges()
        digits = [value - cell.start for value, cell in zip(hook_values(rows)[1], ranges)]
        return number_of(digits, [len(cell) for cell in ranges])

    def unrank(self, rank: Any) -> HookTableau:
        r"""
        Return the hook tableau at this place of the enumeration, counted from 0.

        EXAMPLES::

            sage: from sage_nps import HookTableaux
            sage: tableaux = HookTableaux([6] * 6)
            sage: tableaux.rank(tableaux.unrank(10^20))
            100000000000000000000
            sage: HookTableaux([2, 1]).unrank(3)
            Traceback (most recent call last):
            ...
            ValueError: the rank must be from 0 to 2, not 3
        """
        rank, ranges, count = as_integer("the rank", rank), self._digit_ranges(), self.cardinality()
        if not 0 <= rank < count:
            raise ValueError(f"the rank must be from 0 to {count - 1}, not {Integer(rank)}")
        digits = digits_of(Integer(rank), [len(cell) for cell in ranges])
        return hook_tableau_from(self._shape, array("i", map(range.__getitem__, ranges, digits)))

    def last(self) -> HookTableau:
        r"""
        Return the last hook tableau, which has the arm of each cell as its value.

        EXAMPLES::

            sage: from sage_nps import HookTableaux
            sage: HookTableaux([3, 2]).last()
            [[2, 1, 0], [1, 0]]
        """
        values = (cell[-1] for _, _, cell in _ranges(self._shape))
        return hook_tableau_from(self._shape, array("i", values))

    def next(self, rows: Any) -> HookTableau | None:
        r"""
        Return the hook tableau that follows this one, or ``None`` after the last.

        EXAMPLES::

            sage: from sage_nps import HookTableaux
            sage: HookTableaux([2, 1]).next([[0, 0], [0]])
            [[1, 0], [0]]
        """
        values = hook_values(rows, self._shape)[1]
        has_next = _count_on(values, [cell for _, _, cell in _ranges(self._shape)])
        return hook_tableau_from(self._shape, values) if has_next else None

    def __getitem__(self, place: Any) -> Any:
        if isinstance(place, slice):
            return self.unrank_range(place.start, place.stop, place.step)
        place = as_integer("the rank", place)
        if place < -self.cardinality():
            raise IndexError(f"there is no hook tableau at the place {place}")
        return self.unrank(place + self.cardinality() if place < 0 else place)

    def iterator_range(self, start: Any = None, stop: Any = None, step: Any = None) -> Iterator:
        r"""
        Iterate over a slice of the enumeration.

        EXAMPLES::

            sage: from sage_nps import HookTableaux
            sage: next(HookTableaux([6] * 6).iterator_range(-1))[0]
            (5, 4, 3, 2, 1, 0)
        """
        return map(self.unrank, range(self.cardinality())[start:stop:step])

    def unrank_range(self, start: Any = None, stop: Any = None, step: Any = None) -> Any:
        r"""
        Return a slice of the enumeration as a list, if it fits in memory.

        EXAMPLES::

            sage: from sage_nps import HookTableaux
            sage: len(HookTableaux([6] * 6).unrank_range(10^20, 10^20 + 3))
            3
        """
        ranks = range(self.cardinality())[start:stop:step]
        count = (ranks[-1] - ranks[0]) // ranks.step + 1 if ranks else 0  # len() overflows
        require_listing(self._shape, count, by_rank=True)
        return [*map(self.unrank, ranks)]

    def _digit_ranges(self) -> Any:
        """Return the range of each cell, whose value is one digit of a hook tableau's rank."""
        require_numbering(self._shape)
        return [values for _, _, values in _ranges(self._shape)]


def hook_values(rows: Any, shape: Shape | None = None) -> tuple[Shape, array]:
    r"""
    Return the shape and the checked values of a hook tableau, which may have to be ``shape``.

    A :class:`HookTableau` is checked like any rows, since a copy of one can be changed.
    """
    found, rows = as_rows("a hook tableau", rows)
    require_same_shape("the hook tableau", found, found if shape is None else shape)
    values = kernel.small_integers(rows, (Integer, int))
    if values is None:
        values = array("i")
        for (i, j, allowed), value in zip(_ranges(found), chain.from_iterable(rows)):
            value = as_integer(f"the hook value in cell {i, j}", value)
            if value not in allowed:
                raise ValueError(
                    f"the hook value {Integer(value)} in cell {i, j} is outside its range "
                    f"from {allowed[0]} to {allowed[-1]}"
                )
            values.append(value)
    kernel.check_hooks(found, values)
    return found, values


def hook_tableau_from(shape: Shape, values: array) -> HookTableau:
    """Return the hook tableau with the kernel's values, unchecked."""
    integers = [*map(Integer, range(-len(shape), max(shape, default=0)))]
    rows = kernel.gather(shape, values, integers, -len(shape))
    return unchecked(hook_parent(shape), rows)


# Sage's own cache of parents is slow, and forgets one soon after its last element is gone.
hook_parent = lru_cache(maxsize=16)(HookTableaux)


def _ranges(shape: Shape) -> Iterator[tuple[int, int, range]]:
    """Yield the row and the column of each cell, and the values from minus its leg to its arm."""
    require_cells(shape)
    heights = conjugate(shape)
    for i, length in enumerate(shape):
        for j in range(length):
            yield i, j, range(i + 1 - heights[j], length - j)


# --- Numbers whose digits each have a base of their own
#
# Both directions split the digits in halves, since one digit at a time is quadratic.


def _count_on(digits: array, ranges: list[range]) -> bool:
    """Step to the next digits in place, and return whether there are any."""
    for place in reversed(range(len(digits))):
        if digits[place] < ranges[place][-1]:
            digits[place] += 1
            return True
        digits[place] = ranges[place][0]
    return False


def number_of(digits: list[int], bases: list[int]) -> Integer:
    r"""
    Return the number with these digits, the leading one first.

    EXAMPLES::

        sage: from sage_nps.bijection.hook_tableaux import number_of
        sage: number_of([1, 0, 5], [24, 60, 60])
        3605
    """
    if len(bases) < 2:
        return Integer(sum(digits))
    half = len(bases) // 2
    high, low = number_of(digits[:half], bases[:half]), number_of(digits[half:], bases[half:])
    return high * _product(bases[half:]) + low


def digits_of(number: Integer, bases: list[int]) -> list[int]:
    """Undo :func:`number_of`."""
    if len(bases) < 2:
        return [int(number)] * len(bases)
    half = len(bases) // 2
    high, low = number.quo_rem(_product(bases[half:]))
    return digits_of(high, bases[:half]) + digits_of(low, bases[half:])


def _product(bases: list[int]) -> Integer:
    return prod([*map(Integer, bases)])


# --- Estimates of cost, fitted to timings


def require_numbering(shape: Shape) -> None:
    """Refuse to rank or unrank hook tableaux of too many cells."""
    require_cells(shape)
    require("numbering these hook tableaux", sum(shape) * 1e-5, instead="iteration")


def require_listing(shape: Shape, count: int, by_rank: bool = False) -> None:
    """Refuse too long a list of hook tableaux; to find each one ``by_rank`` is ten times slower."""
    size = 250 + 8 * sum(shape) + 50 * len(shape)
    seconds = min(count * size * (10 if by_rank else 1), 10**300) / (3 * 10**7)
    require("listing these hook tableaux", seconds, count * size, "iteration or random_element")
