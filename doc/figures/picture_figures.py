"""The figures of the pages on the inverse and on pictures."""

import numpy
from sage.all import Partition, Tableau

from sage_nps import nps_inverse_trace, nps_trace, plot_heat_map


def _inverse():
    return nps_inverse_trace(*Tableau([[7, 2, 5], [4, 6, 1], [3]]).nps_bijection())


def inverse_step():
    return _inverse()[0].plot(fontsize=17)


def inverse_trace():
    return _inverse().plot(columns=2)


def chosen_slides():
    trace = nps_trace([[12, 7, 5, 1], [2, 10, 9, 11], [13, 4], [8], [6], [3]])
    return trace.plot("Russian", slides=[6, 12], columns=3, hook_tableau=False, figsize=8)


def large_slide():
    filling = numpy.random.default_rng(1).permutation(10**4).reshape(100, 100)
    return nps_trace(filling)[5987].plot(figsize=7)


def heat_map():
    return plot_heat_map(
        Partition([900] * 300 + [300] * 300).nps_random_array(1, seed=1)[0], "French"
    )
