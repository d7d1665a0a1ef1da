r"""
The module paths that saved objects name, and where their contents are now

This module stands in ``sys.modules`` under each old path, and loads a name when it is asked for.
Sage's ``register_unpickle_override`` cannot serve: ``load`` imports the old module before this
package has had a chance to register anything, and ``pickle.load`` ignores it.
"""

from __future__ import annotations

import sys
from importlib import import_module
from typing import Any

_OLD_PATHS = """
    runtime.limits limit_shape.arguments.stored_formulas two_row.proofs.symbolic.proof
    two_row.formulas.functions two_row.formulas.symbolic two_row.formulas.symbolic_values
    two_row.results.closed_form two_row.results.named two_row.results.special_function
    two_row.results.stored
"""
_HOMES = {
    "TooLargeError": "limits.TooLargeError",
    "SageFormula": "limit_shape.formulas.SageFormula",
    "SymbolicProof": "two_row.proofs.proof.Proof",
    "Complexity": "two_row.forms.Complexity",
    **{name: f"two_row.saved.{name}" for name in ("ClosedForm", "NamedSum", "Part")},
    **{name: f"symbolic.functions.{name}" for name in ("FiniteSum", "LazyBinomial")},
}

sys.modules.update({f"sage_nps.{path}": sys.modules[__name__] for path in _OLD_PATHS.split()})


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(name)
    module, _, attribute = _HOMES[name].rpartition(".")
    return getattr(import_module(f"sage_nps.{module}"), attribute)
