r"""
The Novelli--Pak--Stoyanovskii bijection

A *filling* of a Young diagram has distinct, comparable entries in any
arrangement. The algorithm visits the cells column by column from the right,
each column from the bottom. The entry of the visited cell *slides*: it changes
places with the smaller of its neighbours below and to the right, until neither
is smaller. At the end the filling rises along rows and columns.

A second array `H`, at first zero, records the slides. After a slide from
`(i, j)` to `(i', j')`, set `H(s, j) = H(s+1, j) - 1` for `s = i, \ldots, i'-1`,
then `H(i', j) = j' - j`. Each value of this *hook tableau* lies between minus
the leg and the arm of its cell. Novelli, Pak and Stoyanovskii proved that each
pair of a standard tableau and a hook tableau comes from exactly one filling
with `1, \ldots, n`. So `n! = f^\lambda \prod h(i, j)`, the hook-length formula.

EXAMPLES::

    sage: import sage_nps
    sage: T = Tableau([[4, 2], [3, 1]])
    sage: P, H = T.nps_bijection(); P, H
    ([[1, 3], [2, 4]], [[0, -1], [1, 0]])
    sage: P.nps_inverse(H)
    [[4, 2], [3, 1]]
"""
