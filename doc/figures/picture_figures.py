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


def one_exchange():
    return nps_trace([[7, 2, 5], [4, 6, 1], [3]]).animate(by="exchange", fontsize=17)[4]


def one_hook():
    return Tableau([[7, 2, 5], [4, 6, 1], [3]]).nps_hook_tableau().plot_hook(0, 0, fontsize=17)


def _large():
    return nps_trace(numpy.random.default_rng(1).permutation(10**4).reshape(100, 100))


def large_slide():
    return _large()[5987].plot(figsize=7)


def many_paths():
    return _large().plot_paths(figsize=5.5)


def heat_map():
    return plot_heat_map(
        Partition([900] * 300 + [300] * 300).nps_random_array(1, seed=1)[0], "French"
    )
