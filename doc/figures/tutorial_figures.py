"""The figures of the tutorial and the README."""

from sage.all import Partition, Tableau

from sage_nps import limit_shape


def first_trace():
    return Tableau([[7, 2, 5], [4, 6, 1], [3]]).nps_trace().plot()


def histogram():
    return Partition([20] * 20).nps_simulate(10000, seed=1).plot()


def random_tableau():
    curve = limit_shape.plancherel()
    return curve.plot(tableau=curve.partition(20000).nps_random_tableau(seed=1))
