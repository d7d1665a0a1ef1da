r"""
Objects that a notebook shows as their picture, in Sage's kernel and in Python's
"""

from __future__ import annotations

import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sage.structure.sage_object import SageObject

from sage_nps.runtime.progress import in_notebook


class Pictured(SageObject):
    """An object with a method ``plot``, whose result stands for it if ``_is_a_picture``."""

    plot: Any

    def _is_a_picture(self) -> bool:
        raise NotImplementedError

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        """Return the picture for Sage's kernel; elsewhere return ``None``."""
        if _wants_text() or not in_notebook() or not self._is_a_picture():
            return None
        return self.plot()._rich_repr_(display_manager, **options)

    def _repr_png_(self) -> bytes | None:
        """Return the picture for Python's kernel, if this Sage can plot."""
        if _wants_text() or not self._is_a_picture():
            return None
        try:
            picture = self.plot()
        except ImportError:
            return None
        with TemporaryDirectory() as folder:
            picture.save(f"{folder}/picture.png")
            return Path(folder, "picture.png").read_bytes()


def _wants_text() -> bool:
    module = sys.modules.get("sage.repl.rich_output.display_manager")
    style = module and module.get_display_manager().preferences.text
    return style in ("plain", "ascii_art", "unicode_art")
