r"""
Reading lists, integers and choices, and naming objects in error messages

Much can be iterated over without being a list: a permutation group's element gives
its cycles, and a data frame its labels. So each kind that we read is named here.
A kind is recognized by the name of its class, so that neither NumPy nor pandas is loaded.
"""

from __future__ import annotations

import math
import operator
from array import array
from collections.abc import Collection, Iterator, Mapping, Sequence, Set, Sized, ValuesView
from concurrent.futures import Executor
from functools import lru_cache
from itertools import islice
from numbers import Real
from reprlib import repr as short_repr
from typing import Any

from sage.combinat.tableau import Tableau
from sage.structure.element import RingElement

from sage_nps.kernel.diagrams import Shape
from sage_nps.limits import TooLargeError, limit, require
from sage_nps.runtime.interrupts import in_main_thread, require_main_thread
from sage_nps.runtime.workers import Workers

_SAGE_LISTS = (
    *("sage.Partition", "sage.Composition", "sage.Core", "sage.IntegerVector", "sage.IntegerList"),
    *("sage.FreeModuleElement", "sage.IntegerRangeFinite", "sage.GapElement_List"),
)
_WORDS = ("sage.Permutation", "sage.FiniteWord_class", "sage.ParkingFunction")
_PANDAS_LISTS = ("pandas.Series", "pandas.Index", "pandas.ExtensionArray")
_OTHER_MATRICES = ("sympy.MatrixBase", "mpmath._matrix")
_INTERFACES = ("sage.GapElement_generic", "sage.GpElement")
# PARI and GAP keep their objects on the main thread's stack, so even printing one can crash.
_FOREIGN = ("cypari2.Gen", "sage.GapElement", *_INTERFACES)
# Comparing these may call PARI, GAP or Maxima.
_ALGEBRAIC = (
    *("sage.AlgebraicNumber_base", "sage.NumberFieldElement"),
    *("sage.UniversalCyclotomicFieldElement", "sage.Expression"),
)
# Sage evaluates the functions of these names without PARI.
ELEMENTARY = frozenset(
    "add_vararg mul_vararg pow lt le gt ge eq ne tuple abs max min exp log sin cos tan arcsin "
    "arccos arctan arctan2 sinh cosh tanh arcsinh arccosh arctanh cases piecewise".split()
)
_ADVICE = {
    "sage.ShiftedPrimedTableau": "sage_nps.shifted has the algorithm for shifted shapes",
    "sage.Set_generic": "a set has no order",
    "sage.FiniteEnumeratedSet": "a set has no order",
    "sympy.Set": "a set has no order",
    "pandas.DataFrame": "pass its to_numpy(), or one column",
}
# An iterator is read so many items at a time, with a check of the limits in between.
_PIECE = 2**16


def is_kind(value: Any, *kinds: str) -> bool:
    r"""
    Return whether a class of ``value`` has one of these names, each written ``package.Class``.
    """
    return not _class_names(type(value)).isdisjoint(kinds)  # type: ignore[arg-type]


def is_iterator(value: Any) -> bool:
    """Return whether iterating uses ``value`` up. A ``Permutation`` has a ``__next__`` too."""
    return isinstance(value, Iterator) and iter(value) is value


def needs_main_thread(value: Any) -> bool:
    """Return whether arithmetic on ``value`` could crash the process in this thread."""
    return is_kind(value, *_FOREIGN, *_ALGEBRAIC) and not in_main_thread()


def function_name(function: Any) -> str:
    """Return the name of the operator of a symbolic expression."""
    return getattr(function, "__name__", None) or getattr(function, "name", function.__str__)()


def describe(value: Any) -> str:
    """Return a short phrase that names the kind of ``value``, for an error message."""
    if value is None:
        return "None"
    if is_kind(value, "numpy.ndarray"):
        return f"a {value.ndim}-dimensional NumPy array of type {value.dtype}"
    kind = next(cls for cls in type(value).__mro__ if "_with_category" not in cls.__name__)
    if kind.__module__.startswith("pandas"):
        return f"a {'categorical ' * _is_categorical(value)}pandas {kind.__name__}"
    package = kind.__module__.partition(".")[0]
    name = kind.__name__ if package in ("builtins", "sage") else f"{package} {kind.__name__}"
    return f"the {name} {shown(value)}"


def shown(value: Any) -> str:
    """Return the text of ``value`` on one short line, as far as this thread may print it."""
    return " ".join(short_repr(value).split()) if in_main_thread() or _is_plain(value) else "..."


def native(value: Any) -> Any:
    """Return a number of NumPy, PARI or GAP as Python's or Sage's own, and all else as it is."""
    if is_kind(value, "numpy.generic", "numpy.ndarray") and value.ndim == 0:
        # A masked place would give its hidden value.
        return None if is_kind(value, "numpy.MaskedConstant") else value.item()
    if is_kind(value, *_FOREIGN):
        require_main_thread("reading an object of PARI or GAP")
        try:
            return value.sage()
        except (NotImplementedError, NameError, SyntaxError) as error:
            raise TypeError(f"Sage has no counterpart of {describe(value)}") from error
    return value


def as_list(name: str, value: Any, word: bool = False) -> list[Any]:
    r"""
    Return the items of a sequence, a vector or an iterator as a new list.

    A ``word`` may also be a permutation, which is read in one-line notation.
    """
    if isinstance(value, (list, tuple)):
        return list(value)
    if word and is_kind(value, "sage.PermutationGroupElement"):
        return list(value.domain())
    if word and (is_kind(value, *_WORDS) or _is_arrangement(value)):
        return _spelled_out(name, value)
    if is_kind(value, *_OTHER_MATRICES) and 1 in (value.rows, value.cols):
        return _spelled_out(name, iter(value))  # these libraries have no other vectors
    if is_kind(value, *_SAGE_LISTS) and not is_kind(value, *_FOREIGN):
        return _spelled_out(name, value)
    return _as_sequence(name, value, dimensions=(1,))


def as_list_of_rows(name: str, value: Any) -> list[Any]:
    """Return the rows, still unread, of a tableau, a matrix, an array or a sequence."""
    if isinstance(value, (list, tuple, Tableau)) or is_kind(value, "sage.SkewTableau"):
        return list(value)
    if is_kind(value, "cypari2.Gen", *_INTERFACES) and is_kind(native(value), "sage.Matrix"):
        value = native(value)
    if is_kind(value, "sage.Matrix"):
        require_list(name, max(value.ncols(), 1) * value.nrows())
        return value.rows()
    if is_kind(value, *_OTHER_MATRICES):
        require_list(name, max(value.cols, 1) * value.rows)
        return value.tolist()
    return _as_sequence(name, value, dimensions=(1, 2))


def require_items(name: str, *collections: Any) -> None:
    """Refuse lazy collections, such as ranges, that are too long to spell out."""
    require_list(name, sum(map(_length, collections)))


def _as_sequence(name: str, value: Any, dimensions: tuple[int, ...]) -> list[Any]:
    if is_kind(value, "numpy.ndarray"):
        if value.ndim in dimensions and value.dtype.names is None:
            require_list(name, max(value.size, len(value)))
            return value.tolist()
    elif is_kind(value, *_PANDAS_LISTS):
        if not _is_categorical(value):  # its own order need not be that of its values
            require_list(name, len(value))
            return value.tolist()
    elif is_kind(value, *_FOREIGN):
        if type(items := native(value)) is list:
            return items
    elif isinstance(value, (Sequence, ValuesView, array)) or is_iterator(value):
        if not isinstance(value, (str, bytes, bytearray, memoryview)):
            return _spelled_out(name, value)
    advice = [text for kind, text in _ADVICE.items() if is_kind(value, kind)]
    advice += ["a set has no order"] * isinstance(value, Set)
    advice += ["pass its values(), if their order is meant"] * isinstance(value, Mapping)
    raise TypeError("; ".join([f"{name} must be a list, not {describe(value)}", *advice[:1]]))


def _spelled_out(name: str, value: Any) -> list[Any]:
    require_items(name, value)
    items: list[Any] = []
    rest = iter(value)
    while piece := list(islice(rest, _PIECE)):  # an iterator may never end
        items += piece
        require_spelled_out(name, len(items))
    return items


def _length(value: Any) -> int:
    """Return the length of a collection if it can be had without iterating, and else 0."""
    if is_kind(value, "sage.IntegerRangeFinite"):
        return int(value.cardinality())
    if not (isinstance(value, Sequence) or is_kind(value, *_SAGE_LISTS, *_WORDS, "numpy.ndarray")):
        return 0
    try:
        return len(value) if isinstance(value, Sized) and not needs_main_thread(value) else 0
    except OverflowError:
        return 2**63
    except TypeError:  # an array without dimensions
        return 0


def _is_arrangement(value: Any) -> bool:
    # The permutations of a list have classes without a name of their own.
    return is_kind(value, "sage.ClonableArray") and is_kind(value.parent(), "sage.Permutations")


def _is_categorical(value: Any) -> bool:
    return getattr(getattr(value, "dtype", None), "name", None) == "category"


def _is_plain(value: Any, depth: int = 2) -> bool:
    """Return whether printing ``value`` is certain not to call PARI, so that any thread may."""
    if type(value) in (list, tuple):
        return depth > 0 and all(_is_plain(item, depth - 1) for item in value[:7])
    numbers = ("sage.Integer", "sage.Rational", "sage.RealNumber", "sage.RealDoubleElement")
    return value is None or isinstance(value, (int, float, str)) or is_kind(value, *numbers)


@lru_cache(maxsize=256)
def _class_names(kind: type) -> frozenset[str]:
    return frozenset(f"{str(c.__module__).partition('.')[0]}.{c.__name__}" for c in kind.__mro__)


# --- Reading choices, integers, and where to run


def choose(name: str, value: Any, choices: Collection[Any]) -> Any:
    """Return ``value`` if it is one of the ``choices``, which are strings or ``None``."""
    if (value is None or isinstance(value, str)) and value in choices:
        return value
    listed = ", ".join(map(repr, choices))
    raise ValueError(f"unknown {name} {shown(value)}; the choices are {listed}")


def as_flag(name: str, value: Any) -> bool:
    """Return a truth value, which may be given as 0, 1 or ``None``."""
    kinds = "builtins.int", "sage.Integer", "numpy.integer", "numpy.bool", "numpy.bool_"
    if value is None or (is_kind(value, *kinds) and value in (0, 1)):
        return bool(value)
    raise TypeError(f"{name} must be True or False, not {shown(value)}")


def as_integer(name: str, value: Any, minimum: int | None = None) -> int:
    """Return an integer of any kind as an ``int``."""
    number = value if type(value) is int else _integer(native(value))
    if number is None:
        is_clear = isinstance(value, (str, Real))
        raise TypeError(
            f"{name} must be an integer, not {(shown if is_clear else describe)(value)}"
        )
    if minimum is not None and number < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {number}")
    return number


def as_count(name: str, value: Any, minimum: int | None = None) -> int:
    """Return an integer as an ``int``, also if it is given as a real number such as ``1e6``."""
    value = native(value)
    is_number = isinstance(value, Real) or is_kind(value, "decimal.Decimal", "sage.AlgebraicReal")
    if is_number and not isinstance(value, int) and not is_residue(value):
        if needs_main_thread(value):
            require_main_thread(f"reading an algebraic number as {name}")
        try:
            # By difference, since SymPy's floats equal no integer.
            if math.isfinite(value) and not value - int(value):
                value = int(value)
        except (TypeError, ValueError, ArithmeticError):
            pass
    return as_integer(name, value, minimum)


def is_residue(value: Any) -> bool:
    """Return whether ``value`` lies in a ring of positive characteristic."""
    if not isinstance(value, RingElement):
        return False
    try:
        return bool(value.parent().characteristic() != 0)
    except (AttributeError, NotImplementedError):
        return False


def _integer(value: Any) -> int | None:
    if isinstance(value, bool) or is_residue(value):
        return None
    if is_kind(value, "sage.Expression"):
        return _integer(value.pyobject()) if value.is_numeric() else None
    try:
        number = operator.index(value)
    except (TypeError, ValueError):
        return None
    return number if number == value else None


def as_workers(threads: Any, executor: Any, progress: Any) -> Workers:
    """Check the arguments ``threads``, ``executor`` and ``progress``."""
    if progress is not None and not isinstance(progress, bool):
        raise ValueError(f"unknown progress {shown(progress)}; the choices are None, True, False")
    if executor is not None:
        if not isinstance(executor, Executor):
            raise TypeError(
                "executor must be a concurrent.futures.Executor, "
                f"such as a Dask client's get_executor(), not {describe(executor)}"
            )
        if threads is not None:
            raise ValueError("give threads or executor, not both: an executor has its own workers")
    if threads is not None:
        threads = as_count("threads", threads, minimum=1)
    return Workers(threads, executor, progress)


# --- Limits on the size of what is read


def clipped(shape: Shape) -> Shape:
    """Return the shape with absurdly long rows cut, so that no estimate overflows a float."""
    return tuple(min(part, 10**20) for part in shape)


def require_cells(shape: Shape) -> None:
    """Refuse a shape whose tableaux would pass the limits, or the kernel's 32-bit indices."""
    size = sum(shape)
    # No shape of this size costs more than one column, and most are far below the limits.
    if size < 10**4 and size * 1.3e-6 <= limit("seconds") and 300 * size <= limit("memory"):
        return
    instead = "a smaller shape, or nps_worst_complexity, which builds no tableau"
    seconds = min(size + 10 * len(shape) + 2 * max(shape, default=0), 10**20) * 1e-7
    require(f"a tableau of {size} cells", seconds, 150 * (size + len(shape)), instead)
    require_indices(size, instead)


def require_indices(size: int, instead: str) -> None:
    """Refuse more cells than the kernel's 32-bit indices can reach, whatever the limits."""
    if size > 2**29:
        raise TooLargeError(f"{size} cells are above the fixed limit of 2^29; use {instead}")


def require_list(name: str, length: int) -> None:
    """Refuse to make a list of this length, if it would pass the limit on memory."""
    require(f"{name} with {length} items", 0, 40 * length)


def require_spelled_out(name: str, length: int) -> None:
    """Refuse to read on from an iterator that has given so many items."""
    require(f"{name} with at least {length} items", length / 10**7, 150 * length)


def require_ranking(count: int) -> None:
    """Refuse to sort so many entries by comparison, if that would pass the limit on time."""
    require(f"ranking {count} entries", count * 8e-7)
