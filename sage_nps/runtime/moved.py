r"""
Module paths that stored objects and released programs use, and where their contents are

A path with one home is that module itself. Nothing is loaded before somebody asks for it.

EXAMPLES::

    sage: from sage_nps.complexity.lattice import nps_entry_counts
    sage: nps_entry_counts.__module__
    'sage_nps.complexity.statistics.entry_counts'
"""

from __future__ import annotations

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

HOMES = {
    **{name: [f"runtime.{name}"] for name in ("extras", "interrupts", "limits", "progress")},
    "workers": ["runtime.workers", "inputs.options"],
    "inputs.workers": ["inputs.options"],
    **{
        f"limit_shape.{name}": [f"limit_shape.geometry.{name}"]
        for name in ("arcs", "boundary", "partitions", "polygon")
    },
    **{
        f"limit_shape.{name}": [f"limit_shape.integrals.{name}"]
        for name in ("average", "potential", "quadrature")
    },
    "limit_shape.checks": ["limit_shape.fitting.validity"],
    "limit_shape.exact": ["limit_shape.geometry.exact_reals"],
    "limit_shape.formulas": ["limit_shape.arguments.stored_formulas"],
    "limit_shape.options": ["limit_shape.arguments.parameters", "inputs.options"],
    "complexity.enumeration": ["complexity.average.enumeration"],
    "complexity.hook_expansion": ["complexity.average.hook_expansion"],
    "complexity.two_row": ["complexity.average.two_row"],
    "complexity.lattice": [
        "complexity.average.lattice",
        "complexity.statistics.entry_counts",
        "complexity.sub_shapes",
    ],
    "two_row.formulas.expressions": ["two_row.formulas.trees"],
    "two_row.formulas.symbolic": ["two_row.formulas.symbolic_values"],
    "two_row.formulas.functions": ["symbolic.export", "symbolic.functions"],
    "two_row.results.closed_form": ["two_row.results.stored"],
    "two_row.results.special_function": ["two_row.results.stored"],
    "kernel.plain.residues": ["kernel.plain.modular.expansion"],
}


class _Finder:
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        package, _, rest = name.partition(".")
        loader: Any = self
        return ModuleSpec(name, loader) if package == "sage_nps" and rest in HOMES else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        paths = HOMES[module.__name__.partition(".")[2]]
        homes = [import_module(f"sage_nps.{path}") for path in paths]
        if len(homes) == 1:
            sys.modules[module.__name__] = homes[0]
        for home in homes:
            vars(module).update({k: v for k, v in vars(home).items() if not k.startswith("__")})


sys.meta_path.append(_Finder())
