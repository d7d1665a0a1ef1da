"""The figures of the pages on shifted and semistandard tableaux."""

from sage.all import circle

from sage_nps import plot_heat_map, semistandard, shifted


def shifted_trace():
    return shifted.nps_trace([[3, 9, 8, 6], [1, 2, 5], [4, 7]]).plot(columns=5, figsize=8)


def shifted_staircase():
    return plot_heat_map(shifted.nps_random_array(range(300, 0, -1), 1, seed=1)[0], figsize=5.5)


def lozenge_tiling():
    partition = semistandard.random_plane_partition([100] * 3, seed=1)
    arctic = circle((0, 0), 50 * 3**0.5, color="black", thickness=1.5)
    return semistandard.plot_tiling(partition, figsize=(8, 8), dpi=130) + arctic
