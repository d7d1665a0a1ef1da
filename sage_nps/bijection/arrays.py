r"""
The bijection and its inverse on a NumPy array of many fillings

The array is read a piece at a time, so that the temporary arrays stay in the cache. If the kernel
or NumPy finds a fault in a piece, the reader of single fillings goes through it and words the
error.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from sage_nps import kernel
from sage_nps.bijection.maps import as_pair, typical_seconds, watched
from sage_nps.inputs.fillings import as_filling, as_order, is_row_order
from sage_nps.inputs.kinds import describe, is_kind, require_indices
from sage_nps.kernel.diagrams import Shape, conjugate
from sage_nps.kernel.rows import Poll, split
from sage_nps.limits import TooLargeError, require

_CELLS_IN_A_PIECE = 2**17


def sort_arrays(shape: Shape, fillings: np.ndarray, order: Any, *wanted: str) -> list[np.ndarray]:
    """Return the ``wanted`` arrays, of ``"tableaux"``, ``"hooks"`` and ``"exchanges"``."""
    _require_fillings("the fillings", shape, fillings, "iuf")
    types = {"tableaux": fillings.dtype, "hooks": np.dtype("i")}
    record = "hooks" in wanted
    layout = _Layout(shape, fillings, record and is_row_order(order), [*map(types.get, wanted)])
    visits = as_order(layout.shape, "column" if record else order)

    def sort(words: np.ndarray, poll: Poll) -> list[Any]:
        ranks, entries_of = _ranked(words)
        ranks, hooks, exchanges = kernel.sort_many(layout.shape, ranks, visits, record, poll)
        results: dict[str, Callable] = {
            "tableaux": lambda: entries_of(ranks),
            "hooks": lambda: layout.signed(np.asarray(hooks).reshape(words.shape)),
            "exchanges": lambda: exchanges,
        }
        return [results[name]() for name in wanted]

    return layout.run("sorting", sort, as_filling, fillings)


def invert_arrays(shape: Shape, tableaux: np.ndarray, hooks: Any, order: Any) -> np.ndarray:
    """Return the fillings that the bijection maps to these tableaux and hook tableaux."""
    _require_fillings("the tableaux", shape, tableaux, "iuf")
    _require_fillings("the hook tableaux", shape, hooks, "iu")
    if hooks.shape != tableaux.shape:
        raise ValueError(
            f"the tableaux have the axes {tableaux.shape}, but the hook tableaux {hooks.shape}"
        )
    layout = _Layout(shape, tableaux, is_row_order(order), [tableaux.dtype])

    def invert(words: np.ndarray, values: np.ndarray, poll: Poll) -> list[np.ndarray]:
        ranks, entries_of = _ranked(words)
        if max(int(values.max()), -int(values.min())) > words.shape[1]:
            raise ValueError("a hook value is out of range")  # and could wrap round in 32 bits
        flat = _flat(layout.signed(values.astype("i", copy=False)))
        return [entries_of(kernel.unsort_many(layout.shape, ranks, flat, poll))]

    return layout.run("inverting", invert, partial(as_pair, order=order), tableaux, hooks)[0]


def _require_fillings(name: str, shape: Shape, value: Any, kinds: str) -> None:
    """Raise unless this is an array of words or of padded fillings, with one of NumPy's kinds."""
    if not is_kind(value, "numpy.ndarray") or value.dtype.kind not in kinds:
        numbers = "integers or floats" if "f" in kinds else "integers"
        raise TypeError(f"{name} must be a NumPy array of {numbers}, not {describe(value)}")
    size, box = sum(shape), (len(shape), max(shape, default=0))
    if value.shape[1:] not in ((size,), box):
        raise ValueError(
            f"on this shape {name} must have the axes (N, {size}) or (N, {box[0]}, {box[1]}), "
            f"not {value.shape}"
        )


class _Layout:
    r"""
    Where the cells lie in the arrays, and the loop over their pieces.

    The kernel records in column order only. Row order is column order on the ``transposed`` shape,
    with hook values of the other sign. A result of the type ``None`` has a count for each filling.
    """

    def __init__(self, shape: Shape, given: np.ndarray, transposed: bool, types: list[Any]) -> None:
        size, count = sum(shape), len(given)
        require_indices(size, "a smaller shape")
        memory = sum(8 * count if kind is None else kind.itemsize * given.size for kind in types)
        require("this array of fillings", count * size * 1e-8, memory + 80 * size, "fewer fillings")
        self.shape = conjugate(shape) if transposed else shape
        self._given_shape, self._transposed, self._types = shape, transposed, types
        self._places: Any = slice(None)
        if given.ndim == 3 and size < len(shape) * max(shape, default=0):
            self._places = np.flatnonzero(np.arange(shape[0]) < np.array(shape)[:, None])
        self._rows = self._places
        if transposed and size:
            places = np.arange(given[:1].size)[self._places] if count else np.arange(size)
            self._places = places[kernel.transpose(shape, _flat(np.arange(size)))]

    def signed(self, hooks: np.ndarray) -> np.ndarray:
        """Turn the hook values of the order into the kernel's, or back."""
        return -hooks if self._transposed else hooks

    def run(self, label: str, work: Callable, read: Callable, *given: Any) -> list[np.ndarray]:
        """Return the results of ``work`` on each piece; ``read`` checks one filling's rows."""
        axes, count = given[0].shape, len(given[0])
        results = [
            np.zeros(count, np.int64) if kind is None else np.zeros(axes, kind)
            for kind in self._types
        ]
        if not given[0].size:
            return results
        step = max(_CELLS_IN_A_PIECE * count // given[0].size, 1)
        step -= step % 64 if step > 64 else 0  # the kernel sorts 64 small fillings at a time
        seconds = count * typical_seconds(self.shape)
        with watched(f"{label} these fillings", label, seconds, "fewer fillings") as poll:

            def report(done: float) -> None:
                poll((start + done * length) / count)

            for start in range(0, count, step):
                length = min(step, count - start)
                pieces = [each[start : start + step].reshape(length, -1) for each in given]
                try:
                    report(0)
                    parts = work(*map(self._words, pieces), report)
                except TooLargeError:
                    raise
                except ValueError:
                    self._name_the_fault(read, start, pieces)
                    raise
                for result, part in zip(results, parts):
                    if result.ndim == 1:
                        result[start : start + step] = part
                    else:
                        result[start : start + step].reshape(length, -1)[:, self._places] = part
        return results

    def _words(self, piece: np.ndarray) -> np.ndarray:
        words = piece[:, self._places]
        if hasattr(words, "mask") and np.any(words.mask):
            raise ValueError("an entry is masked")
        return np.asarray(words)

    def _name_the_fault(self, read: Callable, start: int, pieces: Sequence[np.ndarray]) -> None:
        for k, words in enumerate(zip(*(piece[:, self._rows].tolist() for piece in pieces)), start):
            try:
                read(*(split(self._given_shape, word) for word in words))
            except (TypeError, ValueError) as error:
                raise type(error)(f"in filling {k}, {error}") from None


def _ranked(words: np.ndarray) -> tuple[array, Callable[[array], np.ndarray]]:
    """Return the ranks within each word, and a function from other such ranks to their entries."""
    size = words.shape[1]
    if (
        words.dtype.kind != "f"
        and 0 <= (low := int(words.min())) == int(words.max()) - size + 1 < 2
    ):
        # These are ranks as they stand, or the kernel finds an entry twice.
        return _flat(
            words if low else words.astype("i") + 1
        ), lambda ranks: np.asarray(ranks).reshape(words.shape) - (1 - low)
    firsts = np.arange(0, words.size, size)[:, None]
    places = words.argsort() + firsts
    entries = words.ravel()[places]
    if not (entries[:, :-1] < entries[:, 1:]).all() or np.isnan(entries[:, -1]).any():
        raise ValueError("the entries are not distinct numbers")
    ranks = np.empty(words.size, "i")
    ranks[places] = np.arange(1, size + 1, dtype="i")
    return _flat(ranks), lambda ranks: entries.ravel()[
        np.asarray(ranks).reshape(words.shape) + (firsts - 1)
    ]


def _flat(values: np.ndarray) -> array:
    flat = array("i")
    flat.frombytes(np.ascontiguousarray(values, "i").data.cast("B"))
    return flat
