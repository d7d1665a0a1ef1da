r"""
The number of exchanges on random fillings
"""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from itertools import chain, islice
from math import sqrt
from typing import TYPE_CHECKING, Any

from sage.combinat.partition import Partition
from sage.rings.integer import Integer
from sage.rings.real_double import RDF
from sage.structure.sage_object import SageObject

from sage_nps import kernel, limits
from sage_nps.bijection.maps import typical_seconds
from sage_nps.complexity.average import integer_average
from sage_nps.inputs.fillings import as_order, as_shape, plain_order
from sage_nps.inputs.kinds import as_count, as_integer, as_workers, require_cells
from sage_nps.inputs.seeds import as_key
from sage_nps.kernel.diagrams import Diagram, Shape
from sage_nps.runtime.extras import needs
from sage_nps.runtime.workers import Workers, packed, unpacked

if TYPE_CHECKING:
    from numpy import ndarray
    from sage.plot.graphics import Graphics
    from sage.rings.rational import Rational

_SECONDS_FOR_THE_MEAN = 120


def nps_simulate(
    shape: Any,
    samples: Any,
    order: Any = "column",
    seed: Any = None,
    threads: Any = None,
    executor: Any = None,
    progress: Any = None,
) -> Simulation:
    r"""
    Sort uniformly random fillings of the shape, and count the exchanges of each.

    INPUT:

    - ``shape`` -- a partition
    - ``samples`` -- how many fillings, at least one
    - ``order`` -- as for :func:`~sage_nps.nps_sort`
    - ``seed`` -- as for :func:`~sage_nps.nps_random_tableau`
    - ``threads`` -- how many threads; by default one for each core that the
      process may use, and at most ``SAGE_NUM_THREADS``
    - ``executor`` -- a ``concurrent.futures.Executor`` to use instead of
      threads; its workers need ``sage_nps`` installed
    - ``progress`` -- ``True`` or ``False``; by default a bar appears after two
      seconds, in a terminal or in Jupyter

    OUTPUT:

    A :class:`~sage_nps.complexity.simulation.Simulation`. Its `k`-th count
    depends on the shape, the order, the seed and `k` alone. If a worker fails,
    its error is raised.

    EXAMPLES::

        sage: import sage_nps
        sage: result = Partition([4, 4, 2]).nps_simulate(1000, seed=1); result
        1000 random fillings of shape [4, 4, 2]: mean 7.799 exchanges, standard error 0.069
        sage: abs(result.mean - 95/12) < 3 * result.stderr
        True
        sage: result.counts[:5] == Partition([4, 4, 2]).nps_simulate(5, seed=1, threads=1).counts
        True
    """
    return simulate(Simulation, shape, samples, order, seed, threads, executor, progress)


def simulate(
    result: type[Simulation], shape: Any, samples: float, order: Any, seed: Any, *where: Any
) -> Simulation:
    """Do the work of ``nps_simulate``, on the kind of shape that the class ``result`` has."""
    shape, samples = as_shape(shape, result._kind), as_count("samples", samples, minimum=1)
    workers = as_workers(*where)
    require_cells(shape)
    seconds = min(samples, 10**280) * typical_seconds(shape)
    limits.require("the simulation", seconds, memory=90 * samples, instead="fewer samples")
    order = plain_order(shape, order)
    common = (
        packed(shape),
        order if isinstance(order, str) else as_order(shape, order),
        as_key(seed),
    )
    calls = [(*common, *part) for part in workers.share_out(samples, seconds)]
    batches = workers.run("simulating", _counts, calls, seconds, 24 * sum(shape))
    return result(shape, order, chain.from_iterable(batches))


def _counts(
    packed_shape: bytes, order: str | array, key: array, start: int, stop: int, poll: Any = None
) -> array:
    """Return the numbers of exchanges of the samples ``start`` to ``stop - 1``, on a worker."""
    shape = unpacked(packed_shape)
    # An order with a name is sent as that name, which keeps the task small.
    visits = as_order(shape, order) if isinstance(order, str) else order
    return kernel.simulate(shape, visits, key, start, stop, poll=poll)


class Simulation(SageObject):
    r"""
    The result of :func:`~sage_nps.nps_simulate`, on a straight or a shifted shape.

    It has these attributes:

    - ``shape``, ``order`` -- what was simulated
    - ``counts`` -- the list of the numbers of exchanges, one for each sample
    - ``mean`` -- their mean, a ``Rational``
    - ``variance`` -- their sample variance, with the divisor ``len(counts) - 1``; a ``Rational``,
      or ``NaN`` for one sample
    - ``stderr`` -- the standard error of the mean, in ``RDF``; ``NaN`` for one sample

    EXAMPLES::

        sage: import sage_nps
        sage: result = Partition([2, 2]).nps_simulate(4, seed=1)
        sage: result.counts, result.mean, result.stderr
        ([4, 1, 2, 2], 9/4, 0.6291528696058958)
        sage: len(result), result.variance
        (4, 19/12)
        sage: import numpy
        sage: numpy.asarray(result)
        array([4, 1, 2, 2])

    TESTS::

        sage: TestSuite(result).run()
    """

    _kind: type[Diagram] = Diagram

    def __init__(self, shape: Shape, order: Any, counts: Iterable[int]) -> None:
        self.shape = Partition([Integer(part) for part in as_shape(shape, self._kind)])
        self.order = order
        self.counts: list[Integer] = []
        # Equal counts share one Integer, which is slow to make and large to keep.
        integer = cache(lambda count: Integer(as_integer("a count", count, minimum=0)))
        total = squares = 0
        rest = iter(counts)
        while piece := list(islice(rest, 2**18)):  # an interrupt waits for one piece at most
            times = Counter(piece)
            self.counts += map({count: integer(count) for count in times}.__getitem__, piece)
            total += sum(int(count) * k for count, k in times.items())
            squares += sum(int(count) ** 2 * k for count, k in times.items())
        n = len(self.counts)
        if not n:
            raise ValueError("a simulation has at least one count")
        self.mean = Integer(total) / n
        self.variance = Integer(n * squares - total**2) / (n * (n - 1)) if n > 1 else RDF("nan")
        self.stderr = RDF(sqrt((n * squares - total**2) / (n * n * (n - 1))) if n > 1 else "nan")

    def __reduce__(self) -> tuple:
        """Pickle as plain integers, which every version of Sage can read."""
        return type(self), (tuple(map(int, self.shape)), self.order, list(map(int, self.counts)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Simulation) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash((*self.shape, *self.counts))

    def __len__(self) -> int:
        return len(self.counts)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> ndarray:
        with needs("an array", "numpy"):
            import numpy

        if copy is False:
            raise ValueError("the counts are a list, so an array of them is always a copy")
        return numpy.array(
            list(map(int, self.counts)), dtype=numpy.int64 if dtype is None else dtype
        )

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        r"""
        Pass the counts to NumPy's functions; ``numpy.mean`` would call our attribute instead.
        """

        def plain(value: Any) -> Any:
            if type(value) in (list, tuple):
                return type(value)(map(plain, value))
            return value.__array__() if isinstance(value, Simulation) else value

        return function(*plain(arguments), **{name: plain(v) for name, v in options.items()})

    def plot(self, **options: Any) -> Graphics:
        r"""
        Return the histogram of the counts, with the exact mean marked.

        If the exact mean would take over two minutes, the sample's mean is marked
        instead, and the legend says so. The options are those of Sage's ``histogram``
        and ``show``, such as ``bins``, ``color``, ``figsize``, ``fontsize``, ``title``
        and ``legend_loc``. One that would have no effect is an error.

        EXAMPLES::

            sage: import sage_nps
            sage: picture = Partition([4, 4, 2]).nps_simulate(1000, seed=1).plot(color="gray")
            sage: picture[1].options()["legend_label"]
            'exact mean 7.916667'
        """
        with needs("plotting", "passagemath-plot"):
            from sage_nps.pictures.charts import plot_histogram

        return plot_histogram(list(map(int, self.counts)), self._mean_to_mark, options)

    def _mean_to_mark(self) -> tuple[str, Rational]:
        """Return the name and the value of the exact mean if it is in reach, else the sample's."""
        seconds = min(_SECONDS_FOR_THE_MEAN, limits.current()["seconds"])
        with suppress(limits.TooLargeError), limits.change(seconds=seconds):
            if (mean := self._exact_mean()) is not None:
                return "exact mean", mean
        return "sample mean", self.mean

    def _exact_mean(self) -> Rational:
        return integer_average(as_shape(self.shape), None, Workers(None, None, None), self.order)

    def _repr_(self) -> str:
        n = len(self.counts)
        shape = self.shape if len(self.shape) <= 10 else f"{str(self.shape[:10])[:-1]}, ...]"
        return (
            f"{n} random filling{'s' * (n > 1)} of {'shifted ' * self._kind.indent}shape {shape}: "
            f"mean {float(self.mean):.10g} exchanges, standard error {float(self.stderr):.3g}"
        )
