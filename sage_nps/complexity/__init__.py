r"""
How many exchanges the algorithm makes

Over the `n!` fillings of a shape, `C` is the mean number of exchanges and `W` the largest.
The *distance* of a cell `x = (i, j)` is `|x| = i + j`, with rows and columns counted from 0, and
`N(\lambda)` is the sum of the distances over the shape. An exchange takes the sliding entry
one step further out.
"""
