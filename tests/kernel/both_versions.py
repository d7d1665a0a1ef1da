"""Compare each variant of each compiled function with its Python version.

Usage: both_versions.py PACKAGE [--narrow], where PACKAGE is a folder sage_nps with a compiled
kernel. With --narrow, that kernel must have the 128-bit vectors. This needs neither Sage nor
pytest, so that tools/arm64.py can run it under emulation.

To add a function, call ``same(kernel.function, *arguments)`` in one of the functions marked with
``@case``, or in a new one. That finds the Python version and tries every variant. The run fails if
a compiled function that has a Python version was left out.
"""

import random
import sys
from array import array
from collections import Counter
from copy import deepcopy
from importlib import import_module
from inspect import signature
from math import isclose
from pathlib import Path
from types import ModuleType

if __name__ == "__main__":
    sys.modules["sage_nps"] = ModuleType("sage_nps")  # its own __init__ would start Sage
    sys.modules["sage_nps"].__path__ = [sys.argv[1]]

from sage_nps import kernel
from sage_nps.kernel import shifted_rows, tabloids
from sage_nps.kernel.diagrams import ShiftedDiagram
from sage_nps.kernel.modular import field
from sage_nps.kernel.plain import ratios, small
from sage_nps.kernel.plain.ratios import Row
from sage_nps.kernel.rows import split
from sage_nps.kernel.sorting import sorter

PRIMES = (next(kernel.fourier_primes()), 2**45 + 8 * 2**24 + 1)  # the largest and the least
CASES, COMPARED, FAULTS = [], Counter(), Counter()
draw = random.Random(1)


def case(function):
    CASES.append(function)
    return function


def record(name, variant, is_right):
    COMPARED[name] += 1
    if not is_right:
        FAULTS[f"{name} differs in the variant {variant}"] += 1


def same(function, *arguments):
    """Compare the results, and what is written into the arguments. Return the Python version's."""
    module = import_module(function.__module__.replace(".kernel.", ".kernel.plain."))
    plain, theirs = getattr(module, function.__name__), deepcopy(arguments)
    expected = plain(*theirs)
    is_modular = "variant" in signature(plain).parameters
    for variant in field.variants() if is_modular else sorter.variants():
        ours = deepcopy(arguments)
        sorter.force_variant(None if is_modular else variant)
        result = function(*ours, variant=variant) if is_modular else function(*ours)
        record(function.__name__, variant, (result, ours) == (expected, theirs))
    sorter.force_variant(None)
    return expected


def shapes(*boxes):
    """Yield three random shapes in each box of so many rows and columns."""
    for rows, columns in boxes * 3:
        lengths = [draw.randint(1, columns) for _ in range(draw.randint(1 + rows // 2, rows))]
        yield tuple(sorted(lengths, reverse=True))


def new_key():
    return array("Q", [draw.getrandbits(64) for _ in range(4)])


def row_order(shape):
    return array("i", [i for i in reversed(range(len(shape))) for _ in range(shape[i])])


@case
def sort_and_inverse():
    # The last three fill all lanes, with one convoy after another, or have two long arms.
    for shape in (*shapes((20, 20), (3, 90), (90, 3)), (600,), (2,) * 400, (90, 3, *[1] * 90)):
        ranks = same(kernel.random_ranks, sum(shape), new_key())
        order = same(kernel.column_order, shape)
        result, hooks, _ = same(kernel.sort, shape, ranks, order, True)
        same(kernel.sort, shape, ranks, order[: len(order) // 2], True)
        same(kernel.sort, shape, ranks, row_order(shape))
        same(kernel.slide_ends, shape, ranks, order)
        same(kernel.check_hooks, shape, hooks)
        same(kernel.unsort, shape, result, hooks)


@case
def many_fillings():
    for shape in shapes((4, 5), (2, 9), (9, 2)):
        key, order = new_key(), kernel.column_order(shape)
        ranks = sum((kernel.random_ranks(sum(shape), key, k) for k in range(70)), array("i"))
        result, hooks, _ = same(kernel.sort_many, shape, ranks, order, True)
        same(kernel.sort_many, shape, ranks, row_order(shape))
        same(kernel.unsort_many, shape, result, hooks)
        same(kernel.simulate, shape, order, key, 3, 73)
        same(
            kernel.fill_samples,
            shape,
            order,
            key,
            5,
            array("i", [-1]) * (70 * len(shape) * shape[0]),
        )


@case
def small_fillings():
    sorters = [each.SmallSorter((int, float), list, list, list) for each in (kernel, small)]
    for shape in shapes((4, 5), (12, 12)):
        ranks = kernel.random_ranks(sum(shape), new_key())
        for word in [*ranks], [k / 3 for k in ranks], [k // 2 for k in ranks], [*ranks, 0]:
            for arguments in (word, "column", shape), (split(shape, word), "row"):
                ours, theirs = ((s.bijection(*arguments), s.exchanges(*arguments)) for s in sorters)
                record("SmallSorter", "compiled", ours == theirs)
            same(kernel.rank_numbers, [tuple(word)], (int, float), (0, 1, 2))


@case
def samples():
    for shape in shapes((20, 20), (3, 60), (60, 3)):
        key, order = new_key(), kernel.column_order(shape)
        same(kernel.simulate, shape, order, key, 2**40, 2**40 + 2)
        same(kernel.hook_walk, shape, key)
        for visits in (order, None):
            out = array("i", [-1]) * (2 * len(shape) * shape[0])
            same(kernel.fill_samples, shape, visits, key, 5, out)


@case
def conversions():
    for shape in shapes((9, 9)):
        ranks = kernel.random_ranks(sum(shape), new_key())
        standard = kernel.hook_walk(shape, new_key())
        for values in (ranks, standard, ranks[:1] * len(ranks)):
            same(kernel.is_sorted, shape, values)
            same(kernel.is_permutation, values)
        same(kernel.transpose, shape, ranks, -1)
        same(kernel.gather, shape, ranks, [*map(str, standard)], 1)
        rows = same(kernel.numbers, shape, ranks, int)
        same(kernel.rearrange, rows, ranks, standard)
        for entry in (-1, 2**40):
            same(kernel.small_integers, [*rows, (entry,)], (int,))


@case
def shifted_shapes():
    for parts in shapes((20, 30), (3, 120)):
        shape, key = ShiftedDiagram(sorted(set(parts), reverse=True)), new_key()
        same(kernel.sort, shape, kernel.random_ranks(sum(shape), key), row_order(shape))
        same(kernel.simulate, shape, row_order(shape), key, 0, 2)
        ranks = kernel.random_ranks(sum(shape), key)
        result, named = shifted_rows.shifted_bijection(shape, ranks)
        is_sorted = result == kernel.sort(shape, ranks, row_order(shape))[0]
        is_undone = shifted_rows.shifted_inverse(shape, result, named) == ranks
        record("shifted_rows", "compiled", is_sorted and is_undone)
        same(kernel.shifted_hook_walk, shape, key)
        same(kernel.shifted_residues, ShiftedDiagram((31, *(p for p in shape if p < 31))), PRIMES)
        for visits in (row_order(shape), None):
            out = array("i", [-1]) * (2 * len(shape) * shape[0])
            same(kernel.fill_samples, shape, visits, key, 5, out)


@case
def content_tabloids():
    for shape in shapes((12, 12), (3, 60)):
        for bound in (len(shape) + 5, kernel.LARGEST_ENTRY):
            entries = same(tabloids.random_tabloid, shape, bound, new_key())
            same(tabloids.first_fault, shape, entries, bound, True)
            result, hooks, _ = same(tabloids.sort_tabloid, shape, entries, bound, True)
            same(tabloids.unsort_tabloid, shape, result, hooks, bound)
            out = array("i", [-1]) * (2 * len(shape) * shape[0])
            same(tabloids.fill_semistandard, shape, bound, new_key(), 5, out)


@case
def all_fillings():
    for shape in (3, 2, 1), (4, 3, 1), (22,), (19, 2), (36, 1):
        same(kernel.placements, shape, kernel.column_order(shape))
        for whole in True, False:
            same(kernel.distribution, shape, kernel.column_order(shape), whole)
    same(kernel.total_exchanges, (3, 2, 1), kernel.column_order((3, 2, 1)))


@case
def residues():
    for shape in shapes((12, 24), (3, 200), (20, 3)):
        same(kernel.convolution_residues, shape, PRIMES)
        for by_pairs in (True, False):
            same(kernel.average_residues, shape, PRIMES, by_pairs)
            same(kernel.coefficient_residues, shape, PRIMES, by_pairs)
    same(kernel.convolution_residues, (250, 90, 9, 9, 5, *[2] * 200), PRIMES)  # takes no sweep
    for shape in shapes((9, 9), (2, 40)):
        same(kernel.diagonal_residues, shape, PRIMES, draw.randint(1 - len(shape), shape[0] - 1))


@case
def integrals():
    """Floats agree up to rounding, and groups of charges add an error of their own."""
    rows = [Row(kappa, (3.0, 0.9 * kappa), (0.2, 0.7), (0.4, 0.6), 1.6) for kappa in (4.0, 50.0)]
    for shape in (1,), *shapes((5, 9), (60, 70)):
        results = (module.ratio_integrals(shape, rows) for module in (kernel, ratios))
        pairs = zip(*(sum(result, []) for result in results))
        is_close = all(isclose(x, y, rel_tol=1e-10, abs_tol=1e-11) for x, y in pairs)
        record("ratio_integrals", "compiled", is_close)


@case
def residues_beyond_the_plain():
    """Long transforms: the two routes to the average agree, and a square has its half turn."""
    shape, prime = (150,) * 100 + (70,) * 20, PRIMES[1]
    expected = kernel.average_residues(shape, PRIMES, True, variant="portable")
    for variant in field.variants():
        result = kernel.average_residues(shape, PRIMES, False, variant=variant)
        record("a large average", variant, result == expected)
        [chances] = kernel.diagonal_residues((37,) * 37, (prime,), 0, variant=variant)
        sums = {(x + y) % prime for x, y in zip(chances, reversed(chances))}
        record("a large diagonal", variant, sums == {1})


def left_out():
    """Return the functions that are compiled, have a Python version, and have not been compared."""
    folder, names = Path(kernel.__file__).parent, set()
    for file in folder.glob("plain/**/[a-z]*.py"):
        path = ".".join(file.relative_to(folder / "plain").with_suffix("").parts)
        if compiled := sys.modules.get(f"sage_nps.kernel.{path}"):
            plain = import_module(f"sage_nps.kernel.plain.{path}")
            for name, value in vars(compiled).items():
                if getattr(value, "__module__", None) == compiled.__name__ and hasattr(plain, name):
                    names.add(name)
    return sorted(names - set(COMPARED))


def main(options):
    print(f"The sort has {sorter.lanes()} lanes, and the residues have {field.variants()}.")
    if not kernel.COMPILED:
        sys.exit("The kernel is not compiled.")
    if "--narrow" in options and (sorter.lanes() != 4 or "128-bit" not in field.variants()):
        sys.exit("The 128-bit vectors are missing.")
    for function in CASES:
        function()
    faults = [f"{fault}, {count} times" for fault, count in FAULTS.items()]
    faults += [f"{name} is not compared: add it to {__file__}" for name in left_out()]
    if faults:
        sys.exit("\n".join(faults))
    print(f"All {sum(COMPARED.values())} comparisons agree.")


if __name__ == "__main__":
    main(sys.argv[2:])
