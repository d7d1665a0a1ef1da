r"""
Uniform standard tableaux
"""

from __future__ import annotations

from typing import Any

from sage.combinat.tableau import StandardTableau

from sage_nps import kernel
from sage_nps.bijection.running import sort_ranks, typical_seconds
from sage_nps.inputs.fillings import Filling
from sage_nps.inputs.options import choose
from sage_nps.inputs.seeds import as_key
from sage_nps.inputs.shapes import as_shape, require_cells
from sage_nps.interrupts import interruptible
from sage_nps.limits import require
from sage_nps.progress import progress_bar


@interruptible
def nps_random_tableau(shape: Any, algorithm: Any = None, seed: Any = None) -> StandardTableau:
    r"""
    Return a uniformly random standard tableau of the shape.

    INPUT:

    - ``shape`` -- a partition
    - ``algorithm`` -- one of

      - ``"nps"`` -- sort a random filling; about `n^{3/2}` steps on a square, `n^2` on a row
      - ``"hook_walk"`` -- the Greene--Nijenhuis--Wilf walk; about `n \log n` steps on every shape
      - ``None`` (default) -- the faster one, which is the hook walk

    - ``seed`` -- an integer, which leaves Sage's random state alone; by default
      the result follows ``set_random_seed``

    EXAMPLES::

        sage: import sage_nps
        sage: T = Partition([4, 4, 2]).nps_random_tableau(seed=1); T
        [[1, 2, 4, 6], [3, 5, 9, 10], [7, 8]]
        sage: Partition([4, 4, 2]).nps_random_tableau("nps") in StandardTableaux([4, 4, 2])
        True
        sage: Partition([300] * 300).nps_random_tableau()[-1][-1]
        90000
    """
    shape = as_shape(shape)
    choose("algorithm", algorithm, (None, "nps", "hook_walk"))
    require_cells(shape)
    if algorithm == "nps":
        require("sorting a random filling", typical_seconds(shape), instead='algorithm="hook_walk"')
        filling = Filling(shape, kernel.random_ranks(sum(shape), as_key(seed)))
        ranks = sort_ranks(filling, "column")[0]
    else:
        require("the hook walk", seconds=50 * sum(shape) * kernel.STEP)
        with progress_bar("sampling") as report:
            ranks = kernel.hook_walk(shape, as_key(seed), report)
    return Filling(shape, ranks).tableau(ranks, is_sorted=True)
