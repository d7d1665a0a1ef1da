r"""
What Sage cannot do in several threads
"""

from __future__ import annotations

import threading

# Sage fails if two threads look for a coercion between new rings at once.
ONE_THREAD = threading.RLock()
