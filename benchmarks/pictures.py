"""Large pictures, each made and saved as PNG."""

from tempfile import TemporaryDirectory

from fillings import random_filling
from measure import fastest
from sage.all import matrix_plot

from sage_nps import nps_random_array, nps_random_tableau, plot_heat_map, semistandard


def rows():
    with TemporaryDirectory() as folder:

        def seconds(*pictures, rounds=3):
            saves = [lambda each=each: each().save(f"{folder}/picture.png") for each in pictures]
            return fastest(*saves, rounds=rounds)

        square = [1000] * 1000
        tableau, [sample] = nps_random_tableau(square, seed=1), nps_random_array(square, 1, seed=1)
        *ours, theirs = seconds(
            lambda: plot_heat_map(tableau, "Russian"),
            lambda: plot_heat_map(sample, "Russian"),
            lambda: matrix_plot(sample),
        )
        for name, time in zip(("a tableau", "a sample"), ours):
            work = f"plot_heat_map, {name} of 1000x1000"
            yield work, time, "Sage's matrix_plot of the sample", theirs, "5 s"

        small, large = (semistandard.random_plane_partition([side] * 3, 1) for side in (30, 200))
        ours, largest = seconds(*(lambda P=P: semistandard.plot_tiling(P) for P in (small, large)))
        [theirs] = seconds(small.plot, rounds=1)
        yield "plot_tiling, a box of side 30", ours, "Sage's plot", theirs, ""
        yield "plot_tiling, a box of side 200", largest, "Sage's plot of side 30", theirs, "5 s"

        small, large = (random_filling([side] * side)[0].nps_trace() for side in (10, 100))
        ours, theirs = seconds(lambda: large[-1].plot(), lambda: small[-1].plot())
        yield "the last slide of 100x100", ours, "that of 10x10", theirs, "2 s"
