r"""
Symbolic results that give right numbers

A result is an ordinary expression of Sage. Nothing here depends on the number of rows.

- ``formula`` -- the type of a result, which evaluates itself without rounding errors
- ``functions`` -- a sum that adds itself up, and a formula under a name
- ``evaluation`` -- the value of an expression, exactly or with balls
- ``numbers`` -- Sage's kinds of numbers, as rationals and balls
- ``export`` -- an expression as input for another system
"""
