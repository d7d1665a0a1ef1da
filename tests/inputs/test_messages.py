"""An error names its cause, in these words."""

import pytest
from sage.all import GF, QQ, ShiftedPrimedTableau, SkewPartition, Tableau, TableauTuple

import sage_nps as nps
from sage_nps import semistandard, shifted

sort, worst = nps.nps_sort, nps.nps_worst_complexity
MESSAGES = {
    "row 0 of a filling must be a list, not the set": (sort, [{1, 2}]),
    r"must be a list, not the TableauTuple \(": (sort, TableauTuple([[[1]], [[2]]])),
    "with 1000000000000 items needs about 4e": (sort, [range(10**12)]),
    r"entry 5 is repeated, in cells \(0, 1\) and \(1, 0\)": (sort, [[1, 5], [5]]),
    r"1 in cell \(0, 0\) and 'a' in cell \(0, 1\) do not compare": (sort, [[1, "a"]]),
    "Finite Field of size 7 has no order": (sort, [[GF(7)(3), GF(7)(5)]]),
    r"skew shape, but cell \(1, 0\) is empty": (sort, [[1, 2], [None, 3]]),
    r"not defined on the skew shape \[\[3, 2\], \[1\]\]": (worst, SkewPartition([[3, 2], [1]])),
    "row 0 has length 2 and row 1 has length 3": (worst, [2, 3]),
    r"falls from cell \(0, 0\) to cell \(1, 0\)": (nps.nps_inverse, [[2, 3], [1]], [[0, 0], [0]]),
    r"order has shape \[2\], which differs from the shape \[1, 1\]": (sort, [[1], [2]], [[1, 2]]),
    "exist only for the orders 'column' and 'row'": (nps.nps_bijection, [[1, 2]], [[1, 2]]),
    "unknown order 'rows'; the choices are 'column', 'row'": (nps.nps_bijection, [[1]], "rows"),
    "'row' is no algorithm; pass an order as order=": (nps.nps_average_complexity, [2], "row"),
    r"2\]\] is no algorithm; pass an order as order=": (nps.nps_average_complexity, [2], [[1, 2]]),
    "samples must be an integer, not 2.5": (nps.nps_simulate, [2], 2.5),
    "samples must be at least 1, not 0": (nps.nps_simulate, [2], 0),
    "executor must be a concurrent.futures.Executor": (nps.nps_simulate, [2], 1, "row", 1, None, 4),
    r"value in cell \(0, 0\) must be an integer": (nps.HookTableaux([2]), [[QQ(1) / 2, 0]]),
    r"must be shifted, but the Tableau \[\[1, 2\]\] is": (shifted.nps_sort, Tableau([[1, 2]])),
    r"cell \(0, 1\) holds 2'": (shifted.nps_sort, ShiftedPrimedTableau([[1, "2p"]])),
    "given without their indentation": (shifted.nps_sort, [[1, 2], [None, 3]]),
    r"so cell \(2, 3\) has no cell above it": (shifted.nps_worst_complexity, [4, 2, 2]),
    "a shifted tableau of 20000000 cells needs": (shifted.nps_random_tableau, [2 * 10**7]),
    r"cell \(2, 0\) needs an entry of at least 3": (semistandard.nps_random_tableau, [2, 1, 1], 2),
    "is outside its range from 0 to 4": (semistandard.nps_bijection, [[1, -1], [3]], 4),
    "not larger than the one above": (semistandard.nps_inverse, [[2, 2], [2]], [[0, 0], [0]], 4),
}


@pytest.mark.parametrize("message", MESSAGES)
def test_the_message(message):
    function, *arguments = MESSAGES[message]
    with pytest.raises((TypeError, ValueError), match=message):
        function(*arguments)
