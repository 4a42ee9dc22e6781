"""Warnings that point at the program's own line."""

from __future__ import annotations

import os
import sys
import warnings
from types import FrameType

from glshim.errors import StippleWarning

_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep


def warn(message: str) -> None:
    """Python shows a text once for each call site, so messages must not vary with the data."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, StippleWarning, stacklevel=level)
