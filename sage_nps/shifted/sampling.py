r"""
Uniform shifted standard tableaux
"""

from __future__ import annotations

from typing import Any

from sage_nps import kernel
from sage_nps.bijection.costs import require_random_sort
from sage_nps.bijection.sorting import sort_ranks
from sage_nps.inputs.fillings import Filling
from sage_nps.inputs.options import choose
from sage_nps.inputs.seeds import as_key
from sage_nps.inputs.shapes import as_shape
from sage_nps.kernel.diagrams import ShiftedDiagram
from sage_nps.runtime.interrupts import interruptible
from sage_nps.runtime.progress import progress_bar
from sage_nps.shifted import costs
from sage_nps.shifted.results import sorted_result


@interruptible
def nps_random_tableau(shape: Any, algorithm: Any = None, seed: Any = None) -> Any:
    r"""
    Return a uniformly random shifted standard tableau, as a ``ShiftedPrimedTableau``.

    INPUT:

    - ``shape`` -- a strict partition
    - ``algorithm`` -- one of

      - ``"nps"`` -- sort a random filling; about `n^{3/2}` steps on a staircase, `n^2` on a row
      - ``"hook_walk"`` -- Sagan's walk; about `n \log n` steps
      - ``None`` (default) -- the faster one, which is the hook walk

    - ``seed`` -- an integer, which leaves Sage's random state alone; by default
      the result follows ``set_random_seed``

    EXAMPLES::

        sage: from sage_nps import shifted
        sage: shifted.nps_random_tableau([5, 3, 1], seed=1)
        [(1, 2, 4, 5, 9), (3, 6, 7), (8,)]
        sage: T = shifted.nps_random_tableau([5, 3, 1], "nps")
        sage: T in ShiftedPrimedTableaux([5, 3, 1], weight=[1] * 9)
        True
        sage: shifted.nps_random_tableau(range(200, 0, -1))[-1]
        (20100,)
    """
    shape = as_shape(shape, ShiftedDiagram)
    choose("algorithm", algorithm, (None, "nps", "hook_walk"))
    costs.require_shifted_cells(shape)
    if algorithm == "nps":
        require_random_sort(shape)
        filling = Filling(shape, kernel.random_ranks(sum(shape), as_key(seed)))
        ranks = sort_ranks(filling, "row")[0]
    else:
        costs.require_hook_walk(shape)
        with progress_bar("sampling") as report:
            ranks = kernel.shifted_hook_walk(shape, as_key(seed), report)
    return sorted_result(Filling(shape, ranks), ranks)
