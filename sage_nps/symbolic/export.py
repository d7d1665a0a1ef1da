r"""
An expression as input for another system
"""

from __future__ import annotations

import re
from typing import Any

from sage.symbolic.expression import Expression
from sage.symbolic.expression_conversions import InterfaceInit

from sage_nps.runtime.interrupts import symbolic_work

# Sage's own conversions of these are not valid there. Giac finds poles in empty sums.
_TEMPLATES = {
    ("giac", "sum"): "when(({3})<({2}),0,sum({0},{1},{2},{3}))",
    ("giac", "harmonic_number"): "when(({0})<1,0,sum(1/npsindex,npsindex,1,{0}))",
    ("giac", "kronecker_delta"): "(1-sign(({0})-({1}))^2)",
    ("mathematica", "harmonic_number"): "HarmonicNumber[{0}]",
    ("mathematica", "sum"): "Sum[{0}, {{{1}, {2}, {3}}}]",
    ("mathematica", "nps_C"): "npsC[{0}, {1}]",
    ("mathematica", "nps_W"): "npsW[{0}, {1}]",
    ("maple", "sum"): "sum({0}, {1}=({2})..({3}))",
    ("fricas", "sum"): "sum({0}, {1}=({2})..({3}))",
}


class _Converter(InterfaceInit):
    def __call__(self, expression: Any = None) -> str:
        system = self.interface.name()
        if template := _TEMPLATES.get((system, str(expression.operator()))):
            return template.format(*map(self, expression.operands()))
        text = super().__call__(expression)
        # To Mathematica, k_ is a pattern.
        return text[:-1] if system == "mathematica" and re.fullmatch(r"[ijk]\d*_", text) else text


@symbolic_work()
def export(expression: Expression, interface: Any) -> str:
    """Return an expression as input for the system behind one of Sage's interfaces."""
    return _Converter(interface)(expression)
