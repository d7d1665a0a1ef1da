r"""
What a picture costs
"""

from __future__ import annotations

from sage_nps.runtime.limits import require

# Matplotlib's cost of one label.
_LABEL_SECONDS, _LABEL_BYTES = 0.004, 12000


def require_frames(frames: int, cells: int) -> None:
    """Refuse to plot too many frames. Each cell has two labels, its entry and its hook value."""
    labels = 2 * frames * cells
    instead = "fewer slides, or a heat map from LimitShape.plot(tableau=...)"
    require("this picture", labels * _LABEL_SECONDS, labels * _LABEL_BYTES, instead)
