"""Making PyOpenGL see our contexts, whichever of the two was imported first."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager

from glshim.driver import binding, library


@contextmanager
def aware_of(handle: int, system: str) -> Iterator[None]:
    """PyOpenGL keeps vertex arrays alive per context, and asks one window system which that is.

    It picks that system at import, by guessing. Ours asks them all.
    """
    if system == "OSMesa" and library.find("GL") is None:
        os.environ.setdefault("PYOPENGL_PLATFORM", "osmesa")
    from OpenGL import contextdata, platform

    for owner in (platform, platform.PLATFORM):
        owner.GetCurrentContext = owner.CurrentContextIsValid = binding.current_handle
    try:
        yield
    finally:
        contextdata.cleanupContext(handle)
