"""Loops over all fillings or all partitions of a small size, against plain Python and Sage."""

from itertools import permutations

from measure import fastest
from sage.all import ZZ, Partition, Partitions, Permutations, StandardTableau, Tableau

SHAPE = (3, 2, 2)


def visits(shape):
    cells = [(i, j) for i, length in enumerate(shape) for j in range(length)]
    return sorted(cells, key=lambda cell: cell[::-1], reverse=True)


CELLS = visits(SHAPE)


def slide_loop(filling, cells=CELLS):
    """Return the sorted rows and the exchanges, as a user would compute them without us."""
    rows, exchanges = [list(row) for row in filling], 0
    for i, j in cells:
        while True:
            a, b = i, j
            if j + 1 < len(rows[i]) and rows[i][j + 1] < rows[a][b]:
                a, b = i, j + 1
            if i + 1 < len(rows) and j < len(rows[i + 1]) and rows[i + 1][j] < rows[a][b]:
                a, b = i + 1, j
            if (a, b) == (i, j):
                break
            rows[i][j], rows[a][b] = rows[a][b], rows[i][j]
            i, j, exchanges = a, b, exchanges + 1
    return rows, exchanges


def rows():
    words = permutations(map(ZZ, range(1, 8)))
    fillings = [Tableau([word[:3], word[3:5], word[5:]]) for word in words]
    assert [T.nps_exchanges() for T in fillings] == [slide_loop(T)[1] for T in fillings]
    shape, orders = Partition(SHAPE), list(Permutations(7))
    ours, by_rows, on_words, theirs = fastest(
        lambda: [T.nps_exchanges() for T in fillings],
        lambda: [T.nps_exchanges("row") for T in fillings],
        lambda: [shape.nps_exchanges(word) for word in orders],
        lambda: [slide_loop(T)[1] for T in fillings],
        rounds=15,
    )
    against = "Python slide loop", theirs, "ratio <= 0.5"
    yield "nps_exchanges, all fillings of (3,2,2)", ours, *against
    yield "the same in row order", by_rows, *against
    yield "the same from permutations", on_words, *against

    ours, theirs = fastest(
        lambda: [T.nps_bijection() for T in fillings],
        lambda: [StandardTableau(slide_loop(T)[0]) for T in fillings],
        rounds=9,
    )
    baseline = "that loop and StandardTableau"
    yield "nps_bijection, all fillings of (3,2,2)", ours, baseline, theirs, "ratio <= 0.3"

    shape = [12, 10, 9, 7, 7, 4, 1]
    filling, cells = Partition(shape).nps_worst_tableau(), visits(shape)

    def by_hand():
        tableaux = [filling]
        for cell in cells:
            tableaux.append(Tableau(slide_loop(tableaux[-1], [cell])[0]))

    ours, theirs = fastest(lambda: [s.tableau for s in filling.nps_trace()], by_hand, rounds=15)
    yield "the tableau of each slide, 50 cells", ours, "that loop and Tableau", theirs, ""

    shapes = list(Partitions(22))
    ours, theirs = fastest(
        lambda: [shape.nps_average_complexity() for shape in shapes],
        lambda: [shape.dimension() for shape in shapes],
        rounds=9,
    )
    work = "nps_average_complexity, all partitions of 22"
    yield work, ours, "Partition.dimension", theirs, "ratio <= 3"
