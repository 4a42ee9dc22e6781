"""The windows that ``glshim demo`` opens."""

from __future__ import annotations

import importlib
from typing import Any

PROFILES = {
    "lines": "compat",
    "polygons": "compat",
    "compare": "compat",
    "editor": "compat",
    "hidden-lines": "core",
}


def create(name: str) -> Any:
    """Needs the demo's context to be current, since it loads PyOpenGL."""
    module = importlib.import_module(f"{__name__}.{name.replace('-', '_')}")
    return getattr(module, name.title().replace("-", ""))()
