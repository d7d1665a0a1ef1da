r"""
The average as a sum over all sub-shapes

With `N(\mu)` the sum of `i + j` over the cells of `\mu`, Sulzgruber's general
formula for the average becomes, after summation by parts,

.. MATH::

    C(\lambda) = \sum_{\mu \subsetneq \lambda} \frac{f^\mu f^{\lambda/\mu}}{f^\lambda}
        \frac{N(\lambda) - N(\mu)}{n - |\mu|} - N(\lambda).
"""

from __future__ import annotations

from sage.rings.rational import Rational

from sage_nps.complexity.long_numbers import sum_of_fractions
from sage_nps.complexity.sub_shapes import lattice_cost, layers
from sage_nps.kernel.diagrams import Shape, distance_sum
from sage_nps.runtime.limits import require


def lattice_average(shape: Shape, progress: bool | None = None) -> Rational:
    r"""
    Return the average complexity of a shape that is not tall, by the general formula.

    EXAMPLES::

        sage: from sage_nps.complexity.average.lattice import lattice_average
        sage: lattice_average((4, 4, 2))
        95/12
    """
    require("the general formula", *lattice_cost(shape), instead='algorithm="hook_expansion"')
    total, tableaux = distance_sum(shape), 1
    terms = []
    for left, (below, above) in enumerate(layers(shape, progress)):
        if left:
            terms.append(
                (sum(below[mu] * above[mu] * (total - distance_sum(mu)) for mu in above), left)
            )
        else:
            tableaux = below[shape]
    return sum_of_fractions(terms) / tableaux - total
