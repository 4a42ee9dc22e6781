"""Putting our functions in the place of PyOpenGL's, wherever a program has imported them."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial, update_wrapper
from typing import Any

from glshim.driver import enums
from glshim.legacy import checked
from glshim.legacy.importing import stop_watching, when_imported

Function = Callable[..., Any]

_TOOLKITS = ("OpenGL.GLU", "OpenGL.GLUT", "glfw", "pygame.display")
_installed: list[Installation] = []


class Installation:
    """What `install` returns. As a context manager it uninstalls on exit."""

    def __init__(self, repair: bool) -> None:
        self._changes: list[tuple[dict[str, Any], str, object]] = []
        self._replaced: dict[int, tuple[Function, Function]] = {}
        self._repair = None
        if repair:
            from glshim.legacy.repair import Hooks

            self._repair = Hooks()
        self._patch("OpenGL.GL")
        if repair:
            self._patch("glshim.driver.calls")
            for toolkit in _TOOLKITS:
                when_imported(toolkit, self._patch)

    def __enter__(self) -> Installation:
        return self

    def __exit__(self, *error: object) -> None:
        self.uninstall()

    def uninstall(self) -> None:
        """Put PyOpenGL's own functions back."""
        if self not in _installed:
            return
        _installed.remove(self)
        stop_watching(self._patch)
        if self._repair:
            self._repair.tracker.retire()
        for namespace, name, old in self._changes:
            if id(namespace.get(name)) in self._replaced:
                namespace[name] = old
        _swap({key: old for key, (_, old) in self._replaced.items()})  # imported since
        if "glshim.gl" in sys.modules:
            vars(sys.modules["glshim.gl"]).update(checked.FUNCTIONS)

    def _patch(self, module_name: str) -> None:
        swaps: dict[int, Function] = {}
        for name, original in list(vars(sys.modules[module_name]).items()):
            if not callable(original) or id(original) in self._replaced:
                continue
            safe = checked.FUNCTIONS.get(name, original)
            ours = _warn_on_core(original) if name == "glEnable" else original
            if safe is not original:  # a copy, which `uninstall` can tell from glshim.gl's own
                ours = update_wrapper(partial(safe), safe)
            ours = self._repair.wrap(name, ours) if self._repair else ours
            if ours is not original:
                self._replaced[id(ours)] = ours, original
                for alias in (original, safe, *_raw_versions(name)):
                    swaps[id(alias)] = ours
        self._changes += _swap(swaps)


def install(repair: bool = False) -> Installation:
    """Give the whole process the checked stipple functions and, if asked, repair."""
    uninstall()
    _installed.append(Installation(repair))
    return _installed[0]


def uninstall() -> None:
    """Undo `install`."""
    for installation in list(_installed):
        installation.uninstall()


def _raw_versions(name: str) -> list[object]:
    """OpenGL.raw's function, where it takes the same arguments as ours."""
    raw = sys.modules.get("OpenGL.raw.GL.VERSION.GL_1_1")
    return [getattr(raw, name)] if name in checked.FUNCTIONS and hasattr(raw, name) else []


def _swap(swaps: dict[int, Function]) -> list[tuple[dict[str, Any], str, object]]:
    """Rebind every module global that is one of these objects, under whatever name."""
    changes = []
    for module in list(sys.modules.values()):
        namespace = (
            object.__getattribute__(module, "__dict__") if isinstance(module, type(sys)) else {}
        )
        for name, value in list(namespace.items()):
            if id(value) in swaps and value is not swaps[id(value)]:
                changes.append((namespace, name, value))
                namespace[name] = swaps[id(value)]
    return changes


def _warn_on_core(original: Function) -> Function:
    def glEnable(cap: int) -> Any:
        if cap == enums.LINE_STIPPLE or cap == enums.POLYGON_STIPPLE:
            checked.usable_context("stipple")
        return original(cap)

    return glEnable


def is_installed() -> bool:
    return bool(_installed)


def refresh(module_name: str) -> None:
    """Patch a module that was only half imported when `install` ran."""
    for installation in _installed:
        installation._patch(module_name)
