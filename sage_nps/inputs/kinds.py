r"""
Reading lists, and naming objects in error messages

Much can be iterated over without being a list: a permutation group's element gives
its cycles, and a data frame its labels. So each kind that we read is named here.
A kind is recognized by the name of its class, so that neither NumPy nor pandas is loaded.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence, Set, Sized, ValuesView
from functools import lru_cache
from itertools import islice
from reprlib import repr as short_repr
from typing import Any

from sage.combinat.tableau import Tableau

from sage_nps.inputs.costs import require_list, require_spelled_out
from sage_nps.runtime.threads import in_main_thread, require_main_thread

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


def needs_main_thread(value: Any) -> bool:
    """Return whether arithmetic on ``value`` could crash the process in this thread."""
    return is_kind(value, *_FOREIGN, *_ALGEBRAIC) and not in_main_thread()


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
    elif isinstance(value, (Sequence, ValuesView, Iterator)) or is_kind(value, "array.array"):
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
