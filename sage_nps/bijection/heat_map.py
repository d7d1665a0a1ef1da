r"""
A tableau of any size as a picture
"""

from __future__ import annotations

from typing import Any

from sage_nps.inputs.samples import as_values
from sage_nps.pictures.styles import load_plotting
from sage_nps.runtime.extras import needs
from sage_nps.runtime.interrupts import interruptible


@interruptible
def plot_heat_map(tableau: Any, convention: Any = None, **options: Any) -> Any:
    r"""
    Return a picture of a tableau in which each cell is coloured by its entry.

    INPUT:

    - ``tableau`` -- a straight or semistandard tableau, a list of rows, a
      ``ShiftedPrimedTableau``, or one sample or the mean of an array from any ``nps_random_array``
    - ``convention`` -- ``"English"``, ``"French"`` or ``"Russian"``; by default
      ``Tableaux.options.convention``
    - ``cmap`` -- (default: ``"YlGnBu"``) a colour map
    - ``colorbar`` -- (default: ``True``) whether to show the scale of the colours
    - ``figsize``, ``title`` and others -- as for Sage's ``show``; one that would have no effect
      is an error

    A primed entry `k'` counts as `k - 1/2`. Entries that are no floating-point numbers or
    rationals, such as strings, must be distinct and are coloured by their rank. A side of over
    2000 cells is sampled.

    OUTPUT:

    A ``Graphics`` object in which a cell is a unit square, and the diagram's corner is the origin.

    EXAMPLES::

        sage: import sage_nps
        sage: sage_nps.plot_heat_map(Partition([300] * 300).nps_random_tableau(), "Russian")
        Graphics object consisting of 2 graphics primitives
        sage: samples = sage_nps.shifted.nps_random_array(range(50, 0, -1), 100)
        sage: sage_nps.plot_heat_map(samples.mean(axis=0), cmap="magma", colorbar=False)
        Graphics object consisting of 2 graphics primitives

    .. SEEALSO:: :meth:`sage_nps.limit_shape.LimitShape.plot`, which adds the level curves
    """
    shape, values = as_values(tableau)
    load_plotting()
    with needs("plotting", "passagemath-plot"):
        from sage_nps.pictures.heat_maps import plot_values

    return plot_values(shape, shape.indent, values, convention, options)
