r"""
The average as a sum over all sub-shapes

Let `f^\mu` count the standard tableaux of shape `\mu`, and let `N(\mu)` be the sum of `i + j`
over its cells. Sulzgruber's general formula for the average becomes, after summation by parts,

.. MATH::

    C(\lambda) = \sum_{\mu \subsetneq \lambda} \frac{f^\mu f^{\lambda/\mu}}{f^\lambda}
        \frac{N(\lambda) - N(\mu)}{n - |\mu|} - N(\lambda).
"""

from __future__ import annotations

from sage.rings.rational import Rational

from sage_nps.complexity.costs import lattice_cost
from sage_nps.complexity.long_numbers import sum_of_fractions
from sage_nps.complexity.sub_shapes import layers
from sage_nps.kernel.diagrams import Diagram, Shape, distance_sum
from sage_nps.runtime.limits import require


def lattice_average(shape: Shape, progress: bool | None = None) -> Rational:
    r"""
    Return `C` by the general formula, for a shape with no more rows than columns.

    EXAMPLES::

        sage: from sage_nps.complexity.average.lattice import lattice_average
        sage: lattice_average((4, 4, 2))
        95/12
    """
    require("the general formula", *lattice_cost(shape), instead="algorithm=None")
    by_size = layers(Diagram(shape), progress)
    tableaux, total = next(by_size)[0][shape], distance_sum(shape)
    terms = [
        (sum(below[mu] * above[mu] * (total - distance_sum(mu)) for mu in above), missing)
        for missing, (below, above) in enumerate(by_size, 1)
    ]
    return sum_of_fractions(terms) / tableaux - total
