r"""
The kernel in plain Python: the readable definition, the tests' oracle and the fallback
"""

from collections.abc import Callable
from typing import Optional

Poll = Optional[Callable[[float], None]]
